//! Files that appear whole or not at all.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// The files that are being written aside.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every half-written file, and begins no other while `end` ends the process.
#[doc(hidden)]
pub fn abandon_writes(end: impl FnOnce()) {
    let paths = unfinished();
    paths.iter().for_each(|path| _ = fs::remove_file(path));
    end();
}

/// Writes a file aside and then renames it, so that a failure leaves any old file whole.
///
/// The old file's permissions are kept, and a symbolic link is written through.
pub fn write_whole(
    path: &Path,
    overwrite: bool,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let old = fs::metadata(path).ok().filter(|_| overwrite);
    // A pipe or a device is there to be written to, and renaming would destroy it.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&OpenOptions::new().write(true).open(path)?, write);
    }
    let path = if overwrite { behind_links(path)? } else { path.into() };
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opening it ourselves gives it the usual permissions, and keeps its name out of messages.
    let create = |aside: &Path| {
        let mut paths = unfinished();
        let file = OpenOptions::new().write(true).create_new(true).open(aside)?;
        paths.push(aside.into());
        Ok(file)
    };
    let aside = tempfile::Builder::new().prefix(".cultivar-").make_in(folder, create)?;
    let name = aside.path().to_owned();
    let finish = || -> io::Result<()> {
        old.iter().for_each(|old| inherit(aside.as_file(), old));
        fill(aside.as_file(), write)?;
        aside.as_file().sync_all()?;
        if overwrite { aside.persist(&path) } else { aside.persist_noclobber(&path) }?;
        Ok(())
    };
    let result = finish();
    unfinished().retain(|other| *other != name);
    result?;
    // The new name is durable once its folder is synced, where the system allows that.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    out.flush()
}

/// Unlike `canonicalize`, it also follows a link to a file that does not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// As far as it can: a memory stick has no permissions, and only the superuser gives a file away.
fn inherit(file: &File, old: &fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    let _ = file.set_permissions(old.permissions());
}
