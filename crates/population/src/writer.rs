//! Appends to a population file, so that a crash or a full disk at any moment loses nothing.

use crate::{
    Error, Event, Population,
    header::{self, Header},
    lock::{Locked, PATIENCE, lock},
    read::{self, MAX_BYTES},
    write_whole,
};
use cultivar_genome::text::Encoding;
use std::{
    fs::{self, OpenOptions},
    io::{self, Seek, SeekFrom, Write},
    path::Path,
    time::Duration,
};

#[derive(Debug)]
pub(crate) struct Writer {
    locked: Locked,
    header: Header,
    encoding: Encoding,
    sound_bytes: u64,
    /// What is in the file past its sound bytes.
    torn: Vec<u8>,
    ends_in_newline: bool,
}

impl Writer {
    /// With what the file holds, and any notices.
    pub fn open(path: &Path, patience: Duration) -> Result<(Self, Population, Vec<String>), Error> {
        let mut locked = lock(path, patience)?;
        let read::Contents {
            population,
            notices,
            header,
            encoding,
            sound_bytes,
            torn,
            ends_in_newline,
        } = read::contents(&mut locked.file, path)?;
        Ok((
            Self { locked, header, encoding, sound_bytes, torn, ends_in_newline },
            population,
            notices,
        ))
    }

    pub fn create(path: &Path, population: &Population) -> Result<Self, Error> {
        write_whole(path, false, |out| population.write_to(out)).map_err(|error| {
            match error.kind() {
                io::ErrorKind::AlreadyExists => {
                    Error::refused(path, "it already exists, and a population is never overwritten")
                }
                _ => Error::io(path)(error),
            }
        })?;
        let locked = lock(path, PATIENCE)?;
        let sound_bytes = locked.file.metadata().map_err(Error::io(path))?.len();
        let header = Header::parse(header::line(population.format_version()).as_bytes());
        Ok(Self {
            locked,
            header: header.expect("our own header"),
            encoding: Encoding::Utf8,
            sound_bytes,
            torn: Vec::new(),
            ends_in_newline: true,
        })
    }

    /// Whether the file at `path` is still the one that it holds, as it left it.
    pub fn holds(&self, path: &Path) -> io::Result<bool> {
        let length = self.sound_bytes + self.torn.len() as u64;
        Ok(is_same_file(&fs::metadata(path)?, &self.locked.file.metadata()?, length))
    }

    pub fn append(&mut self, path: &Path, events: &[Event]) -> io::Result<()> {
        if !self.holds(path)? {
            return Err(io::Error::other("another program has changed or replaced it"));
        }
        let lines: String = events.iter().map(Event::line).collect();
        let bytes =
            self.encoding.encode(&if self.ends_in_newline { lines } else { format!("\n{lines}") });
        if self.sound_bytes + bytes.len() as u64 > MAX_BYTES {
            return Err(io::Error::other(
                "it has reached the limit of 1 GiB for a population; start a new one from it",
            ));
        }
        if !self.torn.is_empty() {
            let mut aside = OpenOptions::new()
                .create(true)
                .append(true)
                .open(path.with_added_extension("torn"))?;
            aside.write_all(&[&self.torn, &self.encoding.encode("\n")[..]].concat())?;
            self.locked.file.set_len(self.sound_bytes)?;
            self.torn.clear();
        }
        // The version is on disk before any line that needs it, so an earlier release never meets one.
        let before = self.header.version;
        let written = self
            .set_version(events.iter().map(Event::format_version).fold(before, u32::max))
            .and_then(|()| self.write_at(self.sound_bytes, &bytes));
        if let Err(error) = written {
            // If this fails too, the next reader sets the part-written line aside.
            let cut = self
                .locked
                .file
                .set_len(self.sound_bytes)
                .and_then(|()| self.locked.file.sync_data());
            let _ = cut.and_then(|()| self.set_version(before));
            return Err(error);
        }
        self.sound_bytes += bytes.len() as u64;
        self.ends_in_newline = true;
        Ok(())
    }

    /// Changes the digit where it stands. Writing a new file instead would leave the lock, and any
    /// writer that waits for it, on the old one.
    fn set_version(&mut self, version: u32) -> io::Result<()> {
        if version != self.header.version {
            let spelling = self.header.spelling(version, self.encoding);
            self.write_at(self.header.place.start as u64, &spelling)?;
            self.header.version = version;
        }
        Ok(())
    }

    fn write_at(&mut self, place: u64, bytes: &[u8]) -> io::Result<()> {
        self.locked.file.seek(SeekFrom::Start(place))?;
        self.locked.file.write_all(bytes)?;
        self.locked.file.sync_data()
    }
}

fn is_same_file(at_path: &fs::Metadata, held: &fs::Metadata, length: u64) -> bool {
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::ino(at_path) != std::os::unix::fs::MetadataExt::ino(held) {
        return false;
    }
    held.len() == length && at_path.is_file()
}
