use crate::{Error, Event, Individual, Population, lock::PATIENCE, writer::Writer};
use std::{
    path::{Path, PathBuf},
    time::Duration,
};

/// A population together with its file. Only one process at a time has a store that can write.
#[derive(Debug)]
pub struct Store {
    population: Population,
    path: PathBuf,
    /// Or why there is none.
    writer: Result<Writer, String>,
    /// Events that have been applied but are not on disk yet.
    unsaved: Vec<Event>,
}

impl Store {
    /// Writes a new file. It never overwrites one.
    pub fn create(path: &Path, population: Population) -> Result<Self, Error> {
        let writer = Ok(Writer::create(path, &population)?);
        Ok(Self { population, path: path.into(), writer, unsaved: Vec::new() })
    }

    /// Opens a file for writing, with any notices. Nothing in it changes until an event is recorded.
    pub fn open(path: &Path) -> Result<(Self, Vec<String>), Error> {
        let (writer, population, notices) = Writer::open(path, PATIENCE)?;
        let writer = Ok(writer);
        Ok((Self { population, path: path.into(), writer, unsaved: Vec::new() }, notices))
    }

    /// A store that keeps its events in memory until it is [saved elsewhere](Self::save_as),
    /// because `path` cannot be written for the reason given.
    pub fn detached(path: &Path, population: Population, reason: &str) -> Self {
        Self { population, path: path.into(), writer: Err(reason.into()), unsaved: Vec::new() }
    }

    pub fn population(&self) -> &Population {
        &self.population
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether every event recorded so far is on disk.
    pub fn is_saved(&self) -> bool {
        self.unsaved.is_empty()
    }

    /// Applies an event and puts it on disk. If only the writing fails, the event stays applied in
    /// memory and is written with the next one.
    pub fn record(&mut self, event: Event) -> Result<(), Error> {
        self.population.apply(event.clone())?;
        self.unsaved.push(event);
        self.flush()
    }

    /// Tries again to write what is not on disk.
    pub fn flush(&mut self) -> Result<(), Error> {
        let writer =
            self.writer.as_mut().map_err(|reason| Error::refused(&self.path, reason.clone()))?;
        writer.append(&self.path, &self.unsaved).map_err(Error::io(&self.path))?;
        self.unsaved = Vec::new();
        Ok(())
    }

    /// Like [`flush`](Self::flush), but it first takes up a file that it does not hold: one that
    /// another writer has let go of, one that was replaced, or one that is missing. What is unsaved
    /// goes after whatever the file has gained. If both have gained grids, it changes nothing.
    pub fn reconnect(&mut self) -> Result<(), Error> {
        let path = self.path.clone();
        if !path.exists() {
            let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
            return folder.map_err(Error::io(&path)).and_then(|()| self.save_as(&path));
        }
        if !self.writer.as_ref().is_ok_and(|writer| writer.holds(&path).unwrap_or(false)) {
            self.writer = Err("another program has changed or replaced it".into());
            let opened = Writer::open(&path, Duration::ZERO).and_then(|(writer, theirs, _)| {
                let joined = self.joined_to(theirs).ok_or_else(|| {
                    Error::refused(
                        &path,
                        "it now holds other trees than these, so save these elsewhere",
                    )
                })?;
                Ok((writer, joined))
            });
            let named = format!("{}: ", path.display());
            let (writer, joined) = opened
                .inspect_err(|error| self.writer = Err(error.to_string().replace(&named, "")))?;
            (self.writer, self.population) = (Ok(writer), joined);
        }
        self.flush()
    }

    /// The file's population with the unsaved events applied, if that holds all of this one.
    fn joined_to(&self, mut theirs: Population) -> Option<Population> {
        self.unsaved.iter().try_for_each(|event| theirs.apply(event.clone())).ok()?;
        let unnamed = |one: &Individual| one.genome.clone().with_name("");
        let has =
            |own: &Individual| theirs.get(own.id).is_ok_and(|one| unnamed(one) == unnamed(own));
        self.population.individuals().iter().all(has).then_some(theirs)
    }

    /// Writes everything to a new file, and carries on there. It never overwrites one.
    pub fn save_as(&mut self, path: &Path) -> Result<(), Error> {
        self.writer = Ok(Writer::create(path, &self.population)?);
        self.path = path.into();
        self.unsaved = Vec::new();
        Ok(())
    }
}
