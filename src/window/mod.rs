pub fn open(_: &[std::ffi::OsString]) -> anyhow::Result<()> {
    Ok(())
}
