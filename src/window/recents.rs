//! What is known of the other populations, read in the background.

use super::task::Task;
use crate::source::Plant;
use anyhow::Result;
use chrono::{DateTime, Local};
use cultivar_genome::Genome;
use cultivar_population::{Event, Id, Population, Store};
use std::path::{Path, PathBuf};

pub struct Summary {
    pub path: PathBuf,
    pub name: String,
    pub changed: Option<DateTime<Local>>,
    /// Or why it cannot be read.
    pub contents: Result<Contents, String>,
}

pub struct Contents {
    /// The plant that it would open on.
    pub cover: Genome,
    pub generation: u32,
    pub starred: Vec<Plant>,
}

/// Its own name, or else that of its file.
pub fn name_of(population: Option<&Population>, path: &Path) -> String {
    let stem = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    population.and_then(Population::title).map_or_else(stem, String::from)
}

/// The individual that a population opens on.
pub fn first_focus(population: &Population) -> Id {
    let step = population.current();
    let shown = |ids: &[Id]| ids.iter().copied().rfind(|id| step.grid.contains(id));
    shown(&step.selected).or(shown(&step.parents)).unwrap_or(step.grid[0])
}

pub fn read(context: &egui::Context, paths: Vec<PathBuf>) -> Task<Vec<Summary>> {
    Task::spawn(context, move || paths.into_iter().map(summary).collect())
}

fn summary(path: PathBuf) -> Summary {
    let read = cultivar_population::read(&path).map(|(population, _)| population);
    let contents = |population: Population| {
        let starred =
            population.individuals().iter().filter(|one| one.starred).map(Plant::from).collect();
        let cover = population.get(first_focus(&population)).map_err(|error| error.to_string())?;
        Ok(Contents {
            cover: cover.genome.clone(),
            generation: population.current().generation,
            starred,
        })
    };
    Summary {
        name: name_of(read.as_ref().ok(), &path),
        changed: path.metadata().and_then(|about| about.modified()).ok().map(DateTime::from),
        contents: read.map_err(|error| error.to_string()).and_then(contents),
        path,
    }
}

/// Adds an event to a population that is not the open one.
pub fn amend(path: &Path, event: Event) -> Result<()> {
    Ok(Store::open(path)?.0.record(event)?)
}
