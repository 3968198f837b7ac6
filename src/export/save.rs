//! Each file is written aside and renamed, so a failure leaves the old one.

use super::png_file;
use crate::style::{Cancelled, Progress, report};
use anyhow::{Context, Result, bail};
use cultivar_genome::Genome;
use cultivar_render::Picture;
use std::{
    io::{self, Write},
    path::Path,
};

/// A genome's JSON in plain ASCII, which every container holds unchanged.
pub fn embedded(genome: &Genome) -> String {
    let json = serde_json::to_string(genome).expect("keys are strings");
    let unit = |unit: u16| {
        if unit < 0x7f { char::from(unit as u8).to_string() } else { format!("\\u{unit:04x}") }
    };
    json.encode_utf16().map(unit).collect()
}

pub fn save_png(
    picture: &Picture,
    genome: Option<&Genome>,
    path: &Path,
    progress: Progress<'_>,
) -> Result<()> {
    save(path, &|_| true, |out| png_file::write(picture, genome.map(embedded), out, progress))
}

/// Gives up between writes once the job is cancelled.
struct Cancellable<'a>(&'a mut dyn Write, Progress<'a>);

impl Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        report(self.1, 0.6).map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Refuses a path that must not be written, or cannot be.
pub fn check(path: &Path) -> Result<()> {
    if path.is_dir() {
        bail!("{}: this is a folder; choose another name", path.display());
    }
    if crate::source::is_population(path) {
        bail!(
            "{}: this is a population, which is never overwritten; choose another name",
            path.display()
        );
    }
    if let Some(folder) =
        path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.exists())
    {
        bail!("{}: there is no folder {}; make it first", path.display(), folder.display());
    }
    Ok(())
}

pub fn save(
    path: &Path,
    progress: Progress<'_>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    check(path)?;
    let written = cultivar_population::write_whole(path, true, |out| {
        let mut out = io::BufWriter::with_capacity(1 << 18, Cancellable(out, progress));
        write(&mut out).and_then(|()| out.flush())
    });
    match written {
        Err(error) if error.get_ref().is_some_and(|cause| cause.is::<Cancelled>()) => {
            Err(Cancelled.into())
        }
        other => other.with_context(|| format!("{}: cannot write it", path.display())),
    }
}
