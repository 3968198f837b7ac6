//! Finds, opens and starts the population that the window works on.

use super::settings::Settings;
use crate::{source::Source, species};
use anyhow::Result;
use cultivar_breeder::Stock;
use cultivar_genome::{Dice, Genome, Plan};
use cultivar_population::{Error, Operator, Population, Store};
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
    pub notices: Vec<String>,
}

/// All that the window needs to open. Loading it writes nothing of the person's.
pub struct Start {
    pub(super) folder: PathBuf,
    pub(super) settings: Settings,
    pub(super) garden: Garden,
    pub(super) plants: Vec<(Genome, Operator)>,
    pub(super) notices: Vec<String>,
}

impl Start {
    /// Opens `files`. Unless one is a population, it resumes the last one in the data `folder`.
    pub fn load(folder: &Path, files: &[OsString]) -> Result<Self> {
        let settings = Settings::load(folder);
        let Opened { mut garden, plants, mut notices } = Opened::load(files, None)?;
        if let Some(last) = known(folder, &settings).first().filter(|_| garden.is_none()) {
            garden = match Garden::open(last, &mut notices) {
                Ok(garden) => Some(garden),
                Err(error) => {
                    notices.push(error.to_string());
                    let Error::Damaged { recovered: Some(copy), .. } = error else {
                        return Self::fresh(folder, settings, plants, notices);
                    };
                    Garden::open(&copy, &mut notices).ok()
                }
            };
        }
        match garden {
            Some(garden) => Ok(Self { folder: folder.into(), settings, garden, plants, notices }),
            None => Self::fresh(folder, settings, plants, notices),
        }
    }

    fn fresh(
        folder: &Path,
        settings: Settings,
        plants: Vec<(Genome, Operator)>,
        notices: Vec<String>,
    ) -> Result<Self> {
        let population = species::breeder().found(
            &Stock::Species(vec![Plan::default()]),
            USUAL_GRID,
            Dice::fresh_seed(),
        )?;
        Ok(Self {
            folder: folder.into(),
            settings,
            garden: Garden::Fresh(population, "garden"),
            plants,
            notices,
        })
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
    pub fn load(files: &[OsString], current: Option<&Path>) -> Result<Self> {
        let mut opened = Self::default();
        for file in files {
            let path = Path::new(file);
            if current.is_some_and(|current| matches!((current.canonicalize(), path.canonicalize()), (Ok(a), Ok(b)) if a == b)) {
                opened.notices.push(format!("{} is already open", path.display()));
            } else if crate::source::is_population(path) {
                opened.garden = None;
                opened.garden = Some(Garden::open(path, &mut opened.notices)?);
            } else {
                let source = Source::load(file, &mut opened.notices)?;
                let operator = if let Source::Plant(_, operator) = source { operator } else { Operator::Import };
                opened.plants.extend(source.plants().into_iter().map(|plant| (plant.genome, operator)));
            }
        }
        Ok(opened)
    }
}

impl Garden {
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
        let path = unused(&folder, stem, ".jsonl");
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
