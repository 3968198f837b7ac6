//! The commands that write pictures, meshes and films. Each prints the paths that it wrote.

use super::{
    args::{Export, FilmArgs, ForestArgs, PictureArgs},
    listing, load, notify, tell,
};
use crate::{
    animation::Motion,
    describe,
    export::{self, film::Film, naming},
    forest::Forest,
    pedigree::Poster,
    source::{Plant, Source},
    style::{Progress, Style},
};
use anyhow::{Context, Result, bail, ensure};
use cultivar_breeder::Breeder;
use cultivar_genome::{Genome, text::same_name};
use cultivar_render::Size;
use indicatif::{ProgressBar, ProgressStyle};
use std::{
    ffi::{OsStr, OsString},
    path::Path,
};

impl PictureArgs {
    pub(super) fn style(&self, width: u32, height: u32) -> Style {
        let size = self.size.unwrap_or(Size::nearest(width, height));
        Style {
            view: self.view.unwrap_or_default(),
            shaded: self.shaded || self.light.is_some() || self.quality.is_some() || self.shadow,
            light: self.light.unwrap_or_default(),
            quality: self.quality.unwrap_or_default(),
            keeps_shadow: self.shadow,
            ..Style::new(size, self.background)
        }
    }

    /// Applies `--set`. Among plants of several plans, a gene changes in those that have it.
    fn change(&self, genomes: &mut [&mut Genome]) -> Result<()> {
        for (name, value) in &self.set {
            let any_has_it = genomes.iter().any(|genome| genome.plan().gene(name).is_ok());
            for genome in genomes.iter_mut() {
                if same_name(name, "seed") {
                    **genome = genome.clone().with_seed(
                        value
                            .trim()
                            .parse()
                            .ok()
                            .context("--set: seed must be a whole number, 0 or more")?,
                    );
                } else if same_name(name, "cuts") {
                    ensure!(same_name(value, "none"), "--set: cuts can only be \"none\"");
                    **genome = genome.clone().unpruned();
                } else if genome.plan().gene(name).is_ok() || !any_has_it {
                    let value = genome.plan().gene(name).and_then(|gene| gene.parse(value));
                    value.and_then(|value| genome.set(name, value)).context("--set")?;
                }
            }
        }
        Ok(())
    }

    /// A population gives its current generation, or all its `starred` individuals.
    fn plants(&self, specs: &[OsString], starred: bool) -> Result<Vec<Plant>> {
        let mut plants = Vec::new();
        for spec in specs {
            match load(spec)? {
                Source::Population(_, population, None) if starred => plants.extend(
                    population.individuals().iter().filter(|one| one.starred).map(Plant::from),
                ),
                source => plants.extend(source.plants()),
            }
        }
        ensure!(!plants.is_empty(), "--starred: no individual has a star");
        self.change(&mut plants.iter_mut().map(|plant| &mut plant.genome).collect::<Vec<_>>())?;
        Ok(plants)
    }

    fn one_genome(&self, spec: OsString) -> Result<Genome> {
        let typed = spec.to_string_lossy().into_owned();
        match <[Plant; 1]>::try_from(self.plants(&[spec], false)?) {
            Ok([plant]) => Ok(plant.genome),
            Err(plants) => {
                bail!("{typed}: it holds {} plants; name one as {typed}@ID", plants.len())
            }
        }
    }
}

/// Shows a progress bar while a job runs, if stderr is a terminal.
pub fn with_bar<T>(job: impl FnOnce(Progress<'_>) -> Result<T>) -> Result<T> {
    let bar = ProgressBar::new(1000)
        .with_style(ProgressStyle::with_template("{wide_bar} {percent:>3}% {eta}")?);
    let result = job(&|share| {
        bar.set_position((share * 1000.0) as u64);
        true
    });
    bar.finish_and_clear();
    result
}

fn written(path: &Path) -> String {
    format!("{}\n", path.display())
}

pub fn export(args: Export) -> Result<String> {
    notify(&args.idle_flags()?);
    notify(naming::unfilled(&args.out, args.turntable.is_some()).as_slice());
    let plants = args.picture.plants(&args.sources, args.starred)?;
    let options = args.options();
    let exported = with_bar(|progress| export::export(&plants, &args.out, &options, progress))?;
    exported.notes.iter().for_each(|note| tell("note", note));
    notify(&exported.notices);
    Ok(exported.paths.iter().map(|path| written(path)).collect())
}

pub fn sheet(sources: &[OsString], out: &Path, picture: &PictureArgs) -> Result<String> {
    let (breeder, mut plants) = (Breeder::default(), Vec::new());
    for spec in sources {
        let source = load(spec)?;
        // `--set` draws other plants than those that were bred.
        let words = |plant: &Plant| match (&source, plant.id) {
            (Source::Population(_, population, _), Some(id)) if picture.set.is_empty() => Ok(
                describe::words(&describe::changes(&breeder, population, population.get(id)?), 2),
            ),
            _ => anyhow::Ok(String::new()),
        };
        for plant in source.plants() {
            let words = words(&plant)?;
            plants.push((plant, words));
        }
    }
    picture
        .change(&mut plants.iter_mut().map(|(plant, _)| &mut plant.genome).collect::<Vec<_>>())?;
    let sheet =
        with_bar(|progress| crate::sheet::sheet(&plants, &picture.style(256, 256), progress))?;
    export::save_png(&sheet, None, out, &|_| true)?;
    Ok(written(out))
}

pub fn forest(ForestArgs { sources, out, count, starred, picture }: &ForestArgs) -> Result<String> {
    let mut plants = picture.plants(sources, *starred)?;
    let (kinds, most) = (plants.len(), Forest::MAX_COUNT);
    ensure!(kinds <= most, "the sources hold {kinds} plants, and a forest has at most {most}");
    let count = count.unwrap_or(Forest::USUAL_COUNT.max(kinds));
    ensure!(
        count >= kinds,
        "--count: {count} is too few for the {kinds} plants that the sources hold"
    );
    let companions = plants.drain(1..).map(|plant| plant.genome).collect();
    let forest = Forest { plant: plants.remove(0), companions, count };
    let view = picture.view.unwrap_or(Forest::view(picture.background));
    let style = Style { view, ..picture.style(Forest::USUAL_SIZE.0, Forest::USUAL_SIZE.1) };
    with_bar(|progress| export::save_forest(&forest, &style, out, progress))?;
    Ok(written(out))
}

pub fn poster(individual: &OsStr, out: &Path, picture: &PictureArgs) -> Result<String> {
    let source = load(individual)?;
    let (population, subject) = listing::individual(&source)?;
    let mut poster = Poster::of_ancestors(population, subject);
    picture.change(&mut poster.genomes_mut())?;
    let style = picture.style(Poster::USUAL_SIZE.0, Poster::USUAL_SIZE.1);
    if style.shaded && naming::ends_with(out, ".svg") {
        tell("warning", "an SVG is never shaded; name a .png for that");
    }
    with_bar(|progress| export::save_poster(&poster, &style, out, progress))?;
    Ok(written(out))
}

pub fn replay(individual: &OsStr, args: &FilmArgs) -> Result<String> {
    let source = load(individual)?;
    let (population, winner) = listing::individual(&source)?;
    let mut motion = Motion::replay(population, winner);
    if let Motion::Morph(keys) = &mut motion {
        args.picture.change(&mut keys.iter_mut().collect::<Vec<_>>())?;
    }
    film(&motion, args)
}

pub fn morph(sources: &[OsString], args: &FilmArgs) -> Result<String> {
    let keys: Vec<Genome> =
        args.picture.plants(sources, false)?.into_iter().map(|plant| plant.genome).collect();
    ensure!(keys.len() > 1, "a morph needs two plants or more");
    film(&Motion::Morph(keys), args)
}

pub fn grow(source: OsString, args: &FilmArgs) -> Result<String> {
    film(&Motion::Grow(args.picture.one_genome(source)?), args)
}

fn film(motion: &Motion, args: &FilmArgs) -> Result<String> {
    let film = Film {
        motion,
        frames: args.frames.unwrap_or(motion.usual_frames()),
        style: args.picture.style(512, 512),
    };
    notify(with_bar(|progress| film.save(&args.out, progress))?.as_slice());
    Ok(written(&args.out))
}
