use crate::{
    Error, Event, Population,
    header::{self, Header},
    read::{self, MAX_BYTES},
};
use cultivar_genome::text::Encoding;
use std::{
    fs::{self, File, OpenOptions},
    io::{self, BufWriter, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

/// How long a writer waits for another to finish.
const PATIENCE: Duration = Duration::from_millis(1500);

/// A population together with its file. Only one process at a time has a store that can write.
#[derive(Debug)]
pub struct Store {
    population: Population,
    path: PathBuf,
    /// Or why there is none.
    writer: Result<Writer, String>,
    /// Lines that have been applied but are not on disk yet.
    unsaved: Lines,
}

#[derive(Debug, Default)]
struct Lines {
    text: String,
    /// The format version that they need.
    version: u32,
}

#[derive(Debug)]
struct Writer {
    file: File,
    header: Header,
    encoding: Encoding,
    sound_bytes: u64,
    /// What is in the file past its sound bytes.
    torn: Vec<u8>,
    ends_in_newline: bool,
}

impl Store {
    /// Writes a new file. It never overwrites one.
    pub fn create(path: &Path, population: Population) -> Result<Self, Error> {
        let writer = Ok(Writer::create(path, &population)?);
        Ok(Self { population, path: path.into(), writer, unsaved: Lines::default() })
    }

    /// Opens a file for writing, with any notices. Nothing in it changes until an event is recorded.
    pub fn open(path: &Path) -> Result<(Self, Vec<String>), Error> {
        let mut file = lock(path)?;
        let read::Contents {
            population,
            notices,
            header,
            encoding,
            sound_bytes,
            torn,
            ends_in_newline,
        } = read::contents(&mut file, path)?;
        let writer = Ok(Writer { file, header, encoding, sound_bytes, torn, ends_in_newline });
        Ok((Self { population, path: path.into(), writer, unsaved: Lines::default() }, notices))
    }

    /// A store that keeps its events in memory until it is [saved elsewhere](Self::save_as),
    /// because `path` cannot be written for the reason given.
    pub fn detached(path: &Path, population: Population, reason: &str) -> Self {
        Self {
            population,
            path: path.into(),
            writer: Err(reason.into()),
            unsaved: Lines::default(),
        }
    }

    pub fn population(&self) -> &Population {
        &self.population
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether every event recorded so far is on disk.
    pub fn is_saved(&self) -> bool {
        self.unsaved.text.is_empty()
    }

    /// Applies an event and puts it on disk. If only the writing fails, the event stays applied in
    /// memory and is written with the next one.
    pub fn record(&mut self, event: Event) -> Result<(), Error> {
        let (line, version) = (event.line(), event.format_version());
        self.population.apply(event)?;
        self.unsaved.text += &line;
        self.unsaved.version = self.unsaved.version.max(version);
        self.flush()
    }

    /// Tries again to write what is not on disk.
    pub fn flush(&mut self) -> Result<(), Error> {
        let writer =
            self.writer.as_mut().map_err(|reason| Error::refused(&self.path, reason.clone()))?;
        writer.append(&self.path, &self.unsaved).map_err(Error::io(&self.path))?;
        self.unsaved = Lines::default();
        Ok(())
    }

    /// Writes everything to a new file, and carries on there. It never overwrites one.
    pub fn save_as(&mut self, path: &Path) -> Result<(), Error> {
        self.writer = Ok(Writer::create(path, &self.population)?);
        self.path = path.into();
        self.unsaved = Lines::default();
        Ok(())
    }
}

fn lock(path: &Path) -> Result<File, Error> {
    let mut options = OpenOptions::new();
    options.read(true).write(true);
    // A lock on Windows would keep readers out too, so there the file is shared for reading only.
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 1);
    let start = Instant::now();
    loop {
        match options.open(path) {
            Err(error) if cfg!(windows) && error.raw_os_error() == Some(32) => {}
            Err(error) => return Err(Error::io(path)(error)),
            Ok(file) if cfg!(windows) => return Ok(file),
            // Some network file systems have no locks. Appending checks the file's length too.
            Ok(file) if !matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) => {
                return Ok(file);
            }
            Ok(_) => {}
        }
        if start.elapsed() > PATIENCE {
            return Err(Error::Busy { path: path.into() });
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Writer {
    fn create(path: &Path, population: &Population) -> Result<Self, Error> {
        write_whole(path, false, |out| write_events(population, out)).map_err(
            |error| match error.kind() {
                io::ErrorKind::AlreadyExists => {
                    Error::refused(path, "it already exists, and a population is never overwritten")
                }
                _ => Error::io(path)(error),
            },
        )?;
        let file = lock(path)?;
        let sound_bytes = file.metadata().map_err(Error::io(path))?.len();
        let header = Header::parse(header::line(population.format_version()).as_bytes());
        Ok(Self {
            file,
            header: header.expect("our own header"),
            encoding: Encoding::Utf8,
            sound_bytes,
            torn: Vec::new(),
            ends_in_newline: true,
        })
    }

    fn append(&mut self, path: &Path, lines: &Lines) -> io::Result<()> {
        if !is_same_file(
            &fs::metadata(path)?,
            &self.file.metadata()?,
            self.sound_bytes + self.torn.len() as u64,
        ) {
            return Err(io::Error::other("another program has changed or replaced it"));
        }
        let bytes = self.encoding.encode(&if self.ends_in_newline {
            lines.text.clone()
        } else {
            format!("\n{}", lines.text)
        });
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
            self.file.set_len(self.sound_bytes)?;
            self.torn.clear();
        }
        // The version is on disk before any line that needs it, so an earlier release never meets one.
        let before = self.header.version;
        let written = self
            .set_version(before.max(lines.version))
            .and_then(|()| self.write_at(self.sound_bytes, &bytes));
        if let Err(error) = written {
            // If this fails too, the next reader sets the part-written line aside.
            let cut = self.file.set_len(self.sound_bytes).and_then(|()| self.file.sync_data());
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
        self.file.seek(SeekFrom::Start(place))?;
        self.file.write_all(bytes)?;
        self.file.sync_data()
    }
}

fn is_same_file(at_path: &fs::Metadata, held: &fs::Metadata, length: u64) -> bool {
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::ino(at_path) != std::os::unix::fs::MetadataExt::ino(held) {
        return false;
    }
    held.len() == length && at_path.is_file()
}

pub(crate) fn write_events(population: &Population, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(header::line(population.format_version()).as_bytes())?;
    population.events().try_for_each(|event| out.write_all(event.line().as_bytes()))
}

/// Writes a file aside and then renames it, so that a failure leaves any old file whole.
pub fn write_whole(
    path: &Path,
    overwrite: bool,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opening it ourselves gives it the usual permissions, and keeps its name out of messages.
    let create = |aside: &Path| OpenOptions::new().write(true).create_new(true).open(aside);
    let aside = tempfile::Builder::new().prefix(".cultivar-").make_in(folder, create)?;
    let mut out = BufWriter::with_capacity(1 << 16, aside.as_file());
    write(&mut out)?;
    out.into_inner().map_err(io::IntoInnerError::into_error)?.sync_all()?;
    if overwrite { aside.persist(path) } else { aside.persist_noclobber(path) }?;
    // The new name is durable once its folder is synced, where the system allows that.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}
