//! Keeps a second writer out of a population file, and lets readers in.

use crate::Error;
use std::{
    fs::{File, OpenOptions, TryLockError},
    io::{self, Read},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

/// How long a writer waits for another to finish.
pub(crate) const PATIENCE: Duration = Duration::from_millis(1500);
/// How many times it waits that long, behind writers that are getting on.
const MOST_TURNS: u32 = 20;
/// Windows' error for a file that another process has open and does not share.
const SHARING_VIOLATION: i32 = 32;

/// A population file that is open for writing.
#[derive(Debug)]
pub(crate) struct Locked {
    pub file: File,
    /// Holds the lock instead, where one on the file itself would keep readers out.
    beside: Option<File>,
}

/// Closing is not enough. A lock lasts while any copy of its descriptor is open, and a process
/// that another thread is starting holds one until its program loads.
impl Drop for Locked {
    fn drop(&mut self) {
        // The file goes first, so that whoever gets the one beside it finds both free.
        for file in [&self.file].into_iter().chain(&self.beside) {
            let _ = file.unlock();
        }
    }
}

pub(crate) fn lock(path: &Path, patience: Duration) -> Result<Locked, Error> {
    let length = || path.metadata().map(|about| about.len()).ok();
    let (start, mut last_change) = (Instant::now(), (Instant::now(), length()));
    loop {
        if let Some(locked) = try_lock(path, keeps_readers_out).map_err(Error::io(path))? {
            return Ok(locked);
        }
        // While the file grows, the queue of writers is moving.
        if length() != last_change.1 {
            last_change = (Instant::now(), length());
        }
        if last_change.0.elapsed() > patience || start.elapsed() > MOST_TURNS * patience {
            return Err(Error::Busy { path: path.into() });
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Whether the lock just taken is a mandatory one, as on an SMB share.
fn keeps_readers_out(path: &Path) -> bool {
    let read = File::open(path).and_then(|mut file| file.read(&mut [0]));
    read.is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
}

/// It stays once it is made: removing it would let two writers each lock a file of that name.
fn lock_file(path: &Path) -> io::Result<PathBuf> {
    Ok(path.canonicalize()?.with_added_extension("lock"))
}

/// `None` if another writer has it.
fn try_lock(path: &Path, keeps_readers_out: fn(&Path) -> bool) -> io::Result<Option<Locked>> {
    let mut options = OpenOptions::new();
    options.read(true).write(true);
    // A lock on Windows would keep readers out too, so there the file is shared for reading only.
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 1);
    let file = match options.open(path) {
        Err(error) if cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION) => {
            return Ok(None);
        }
        Ok(file) if cfg!(windows) => return Ok(Some(Locked { file, beside: None })),
        other => other?,
    };
    // Some network file systems have no locks. Appending checks the file's length too.
    let take = |file: &File| !matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    // That one comes first, as even a moment's mandatory lock would fail its holder's writes.
    let mut locked = Locked { file, beside: options.open(lock_file(path)?).ok() };
    if !locked.beside.iter().chain([&locked.file]).all(take) {
        return Ok(None);
    }
    if keeps_readers_out(path) {
        if locked.beside.is_none() {
            locked.beside = Some(options.create(true).open(lock_file(path)?)?);
            if !locked.beside.iter().all(take) {
                return Ok(None);
            }
        }
        locked.file.unlock()?;
    }
    Ok(Some(locked))
}

#[cfg(all(test, unix))]
mod tests {
    use super::{Locked, try_lock};
    use std::{fs::File, process::Command};

    #[test]
    fn where_locks_are_mandatory_the_file_is_left_unlocked_and_writers_still_take_turns() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("pop.jsonl");
        std::fs::write(&path, "text").unwrap();
        let probe = || Locked { file: File::open(&path).unwrap(), beside: None };
        let is_locked = || probe().file.try_lock().is_err();

        let usual = try_lock(&path, super::keeps_readers_out).unwrap();
        assert!(usual.is_some() && is_locked() && folder.path().read_dir().unwrap().count() == 1);
        drop(usual);

        let first = try_lock(&path, |_| true).unwrap();
        assert!(first.is_some() && !is_locked());
        assert!(try_lock(&path, |_| true).unwrap().is_none());
        assert!(try_lock(&path, |_| false).unwrap().is_none());
        drop(first);
        assert!(try_lock(&path, |_| true).unwrap().is_some());
    }

    /// A process that is being started holds a copy of every descriptor until its program loads.
    #[test]
    fn a_lock_ends_with_its_holder_while_other_programs_are_being_started() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("pop.jsonl");
        std::fs::write(&path, "text").unwrap();
        for keeps_readers_out in [|_: &_| false, |_: &_| true] {
            let starter = std::thread::spawn(|| {
                (0..50).for_each(|_| assert!(Command::new("true").status().unwrap().success()));
            });
            while !starter.is_finished() {
                assert!(try_lock(&path, keeps_readers_out).unwrap().is_some());
            }
            starter.join().unwrap();
        }
    }
}
