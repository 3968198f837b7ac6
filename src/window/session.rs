//! Finds, opens and starts the population that the window works on.

use super::settings::Settings;
use crate::{
    source::{self, NoGenome, Source},
    species,
};
use anyhow::{Context, Result};
use cultivar_breeder::Stock;
use cultivar_genome::{Dice, Genome, Plan};
use cultivar_population::{Error, Operator, Population, Store, Target};
use std::{
    ffi::OsString,
    io::ErrorKind,
    path::{Path, PathBuf},
};

pub const USUAL_GRID: usize = 16;

/// A population to switch to.
pub enum Garden {
    /// Its file, and why that cannot be written, if it cannot.
    Stored(Store, Option<String>),
    /// It has no file yet; this is what to call one.
    Fresh(Population, &'static str),
}

/// What came of opening some files.
#[derive(Default)]
pub struct Opened {
    pub garden: Option<Garden>,
    pub plants: Vec<(Genome, Operator)>,
    /// A picture with no genome in it.
    pub picture: Option<Target>,
    pub notices: Vec<String>,
    /// Why each file that could not be read could not.
    pub errors: Vec<String>,
}

/// All that the window needs to open. Loading it writes nothing of the person's.
pub struct Start {
    pub(super) folder: PathBuf,
    pub(super) settings: Settings,
    pub(super) garden: Garden,
    /// All else that came of the files.
    pub(super) opened: Opened,
}

impl Start {
    /// Opens `files`. Unless one is a population, it resumes the last one in the data `folder`.
    /// A file that cannot be read is reported in the window, as there may be no terminal.
    pub fn load(folder: &Path, files: &[OsString]) -> Result<Self> {
        let (settings, mut opened) = (Settings::load(folder), Opened::load(files, None));
        let last = || Garden::resume(known(folder, &settings).first()?, &mut opened.notices);
        let garden = match opened.garden.take().or_else(last) {
            Some(garden) => garden,
            None => {
                let stock = Stock::Species(vec![Plan::default()]);
                Garden::Fresh(
                    species::breeder().found(&stock, USUAL_GRID, Dice::fresh_seed())?,
                    "garden",
                )
            }
        };
        Ok(Self { folder: folder.into(), settings, garden, opened })
    }
}

/// The populations opened lately, then any others in the data folder, newest first.
pub fn known(folder: &Path, settings: &Settings) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder.join("populations")).into_iter().flatten().flatten();
    let mut kept: Vec<_> = entries
        .filter(|entry| {
            entry.path().extension().is_some_and(|ending| ending == "jsonl")
                && !settings.recent.contains(&entry.path())
        })
        .map(|entry| (entry.metadata().and_then(|about| about.modified()).ok(), entry.path()))
        .collect();
    kept.sort();
    settings
        .recent
        .iter()
        .filter(|path| path.is_file())
        .cloned()
        .chain(kept.into_iter().rev().map(|(_, path)| path))
        .collect()
}

impl Opened {
    /// The last population among `files` is the one that opens. `current` is open already.
    pub fn load(files: &[OsString], current: Option<&Path>) -> Self {
        let (mut opened, mut held) = (Self::default(), Vec::from_iter(current.map(Path::to_owned)));
        for path in files.iter().map(Path::new) {
            if held.iter().any(|other| is_same_file(other, path)) {
                opened.notices.push(format!("{} is already open", path.display()));
                continue;
            }
            let added = if source::is_population(path) {
                opened.add_garden(path).inspect(|()| held.push(path.into()))
            } else {
                opened.add_plants(path)
            };
            opened.errors.extend(added.err().map(|error| format!("{error:#}")));
        }
        opened
    }

    fn add_garden(&mut self, path: &Path) -> Result<()> {
        self.garden = Some(Garden::open(path, &mut self.notices)?);
        Ok(())
    }

    fn add_picture(&mut self, path: &Path) -> Result<()> {
        match self.picture {
            Some(_) => self.notices.push(format!(
                "{}: passed over, as trees grow from one picture at a time",
                path.display()
            )),
            None => {
                self.picture = Some(
                    cultivar_likeness::read(path, None)
                        .with_context(|| path.display().to_string())?,
                )
            }
        }
        Ok(())
    }

    fn add_plants(&mut self, path: &Path) -> Result<()> {
        let source = match Source::load(path.as_os_str(), &mut self.notices) {
            Err(error) if error.is::<NoGenome>() && source::is_picture(path) => {
                return self.add_picture(path);
            }
            other => other?,
        };
        let operator =
            if let Source::Plant(_, operator) = source { operator } else { Operator::Import };
        self.plants.extend(source.plants().into_iter().map(|plant| (plant.genome, operator)));
        Ok(())
    }
}

impl Garden {
    /// The population last worked on or, if that is damaged, its recovered copy.
    fn resume(path: &Path, notices: &mut Vec<String>) -> Option<Self> {
        match Self::open(path, notices).inspect_err(|error| notices.push(error.to_string())) {
            Err(Error::Damaged { recovered: Some(copy), .. }) => Self::open(&copy, notices).ok(),
            other => other.ok(),
        }
    }

    /// A file that can be read but not written still opens.
    fn open(path: &Path, notices: &mut Vec<String>) -> Result<Self, Error> {
        let reason = match Store::open(path) {
            Ok((store, mut said)) => {
                notices.append(&mut said);
                return Ok(Self::Stored(store, None));
            }
            Err(Error::Busy { .. }) => "another Cultivar is writing to it",
            Err(Error::Io { cause, .. })
                if matches!(
                    cause.kind(),
                    ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem
                ) =>
            {
                "it is read-only"
            }
            Err(error) => return Err(error),
        };
        let (population, mut said) = cultivar_population::read(path)?;
        notices.append(&mut said);
        Ok(Self::Stored(
            Store::detached(path, population, reason),
            Some(format!("{}: {reason}", path.display())),
        ))
    }

    /// Its store, and why that is not saving, if it is not. A fresh one gets a file in `folder`.
    pub fn settle(self, folder: &Path) -> (Store, Option<String>) {
        let (population, stem) = match self {
            Self::Stored(store, problem) => return (store, problem),
            Self::Fresh(population, stem) => (population, stem),
        };
        let folder = folder.join("populations");
        let path = unused(&folder, &stem.to_lowercase().replace(' ', "-"), ".jsonl");
        let made = std::fs::create_dir_all(&folder).map_err(|error| error.to_string());
        let named = format!("{}: ", path.display());
        match made.and_then(|()| {
            Store::create(&path, population.clone())
                .map_err(|error| error.to_string().replace(&named, ""))
        }) {
            Ok(store) => (store, None),
            Err(reason) => (Store::detached(&path, population, &reason), Some(named + &reason)),
        }
    }
}

/// Saves work that would be lost when there is no time to ask where. The next start finds it in the
/// data `folder`, if that can be written.
pub fn rescue(store: &mut Store, folder: &Path, settings: &mut Settings) {
    let own = folder.join("populations");
    let _ = std::fs::create_dir_all(&own);
    let places = [own, usual_folder(settings), std::env::temp_dir()];
    if places.iter().any(|place| store.save_as(&unused(place, "rescued", ".jsonl")).is_ok()) {
        settings.remember(store.path());
        let _ = settings.save(folder);
    }
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// A path in `folder` that no file has yet.
pub fn unused(folder: &Path, stem: &str, ending: &str) -> PathBuf {
    let name = |number: u32| {
        if number == 1 { format!("{stem}{ending}") } else { format!("{stem}-{number}{ending}") }
    };
    (1..).map(|number| folder.join(name(number))).find(|path| !path.exists()).unwrap_or_default()
}

/// Where exports and copies go until the person chooses.
pub fn usual_folder(settings: &Settings) -> PathBuf {
    let own = directories::UserDirs::new().map(|dirs| {
        dirs.picture_dir()
            .filter(|pictures| pictures.is_dir())
            .unwrap_or(dirs.home_dir())
            .to_owned()
    });
    settings.export_folder.clone().filter(|folder| folder.is_dir()).or(own).unwrap_or_default()
}
