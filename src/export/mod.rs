//! Writes plants to files.

pub mod film;
mod format;
mod growing;
mod making;
mod model;
pub mod naming;
pub mod png_file;
mod preview;
mod save;
mod scenes;
mod views;

pub use format::{FOLIAGES, Format, Lines, MAX_VARIANTS, MAX_VIEWS, Options, PEN_MM};
pub use making::Report;
pub use preview::{Contents, Triangles, preview};
pub use save::save_png;
pub use scenes::{save_forest, save_poster};

use crate::{
    source::Plant,
    style::{Cancelled, Progress, grow, report},
};
use anyhow::{Context, Result, bail};
use cultivar_growth::Growth;
use cultivar_mesh::Solid;
use save::save;
use std::path::{Path, PathBuf};

/// What an export wrote, and what the person should know about it.
#[derive(Debug, Default)]
pub struct Exported {
    pub paths: Vec<PathBuf>,
    pub notices: Vec<String>,
    /// Facts that are no fault.
    pub notes: Vec<String>,
}

/// Each plant or variant, and the files that `template` gives it: its levels, its views, or just one.
pub fn plan(
    plants: &[Plant],
    template: &Path,
    options: &Options,
) -> Result<Vec<(Plant, Vec<PathBuf>)>> {
    let format = Format::of(template).with_context(|| template.display().to_string())?;
    options.for_name(template).check_page().with_context(|| template.display().to_string())?;
    let views = options.turntable.filter(|_| format.is_picture());
    let needs = [
        (options.variants > 1, "variants need", naming::SEED),
        (views.is_some(), "a turntable needs", naming::FRAME),
    ];
    if let Some((_, who, word)) =
        needs.iter().find(|(needs, _, word)| *needs && !naming::holds(template, word))
    {
        bail!("{}: {who} {word} in the name", template.display());
    }
    let variants = plants.iter().flat_map(|plant| {
        let seeds = (1..options.variants as u64).map(|step| plant.genome.seed().wrapping_add(step));
        let other =
            |seed: u64| Plant { id: plant.id, genome: plant.genome.clone().with_seed(seed) };
        // The first is not seeded anew, as it would lose any blend of seeds.
        [plant.clone()].into_iter().chain(seeds.map(other))
    });
    let plants: Vec<Plant> = variants.collect();
    let files = |path: PathBuf| match views {
        Some(views) => (1..=views).map(|view| naming::frame(&path, view, views)).collect(),
        None if format.is_model() => naming::levels(path),
        None => vec![path],
    };
    let paths = naming::paths(template, &plants)?.into_iter().map(files);
    Ok(plants.into_iter().zip(paths).collect())
}

/// Writes each plant to the paths that `template` gives it.
pub fn export(
    plants: &[Plant],
    template: &Path,
    options: &Options,
    progress: Progress<'_>,
) -> Result<Exported> {
    let (jobs, format) = (plan(plants, template, options)?, Format::of(template)?);
    let (options, mut exported) = (options.for_name(template), Exported::default());
    for (index, (plant, paths)) in jobs.iter().enumerate() {
        let progress = |share: f32| progress((index as f32 + share) / jobs.len() as f32);
        report(&progress, 0.0)?;
        for path in paths {
            naming::make_folder(template, path)?;
            save::check(path)?;
            format.companions(path).iter().try_for_each(|path| save::check(path))?;
        }
        let (mut notices, notes) = export_one(plant, format, paths, &options, &progress)?;
        if index % options.variants == 1 && are_alike(&jobs[index - 1].0, plant, &progress)? {
            notices.push(
                "nothing in this plant is left to chance, so its variants are all alike".into(),
            );
        }
        let named = |text: &String| format!("{}: {text}", paths[0].display());
        exported.notices.extend(notices.iter().map(named));
        exported.notes.extend(notes.iter().map(named));
        exported.paths.extend(paths.iter().cloned());
    }
    if let Some(views) = options.turntable.filter(|_| format.is_picture()) {
        let plants: Vec<Plant> = jobs.into_iter().map(|(plant, _)| plant).collect();
        let templates = naming::paths(template, &plants)?;
        exported.notices.extend(
            templates.iter().filter_map(|template| naming::old_tail(template, views, "turntable")),
        );
    }
    Ok(exported)
}

fn are_alike(one: &Plant, other: &Plant, progress: Progress<'_>) -> Result<bool> {
    let growth = Growth::default().for_pixels(128.0);
    let [one, other] =
        [grow(&one.genome, &growth, progress)?, grow(&other.genome, &growth, progress)?];
    Ok(one.points() == other.points()
        && one
            .leaves()
            .iter()
            .map(|leaf| leaf.axis)
            .eq(other.leaves().iter().map(|leaf| leaf.axis)))
}

/// Gives what the person should know about the files: notices, and notes.
fn export_one(
    plant: &Plant,
    format: Format,
    paths: &[PathBuf],
    options: &Options,
    progress: Progress<'_>,
) -> Result<(Vec<String>, Vec<String>)> {
    let (genome, path, print) = (&plant.genome, &paths[0], options.print);
    if format == Format::Genome {
        save(path, progress, |out| out.write_all(genome.to_json().as_bytes()))?;
        return Ok(Default::default());
    }
    let (skeleton, mut notice) = growing::grown(genome, format, options, progress)?;
    if skeleton.segment_count() == 0 {
        let cause = format!("{} grows nothing: no branch of it takes a step", plant.label());
        if !format.is_picture() && format != Format::Skeleton || options.lines == Lines::Cut {
            bail!("{}: {cause}, so there is no model to write", path.display());
        }
        notice = Some(cause);
    }
    let (plants, mut notices, mut notes) = ([skeleton], Vec::from_iter(notice), Vec::new());
    let skeleton = &plants[0];
    match format {
        Format::Png | Format::Svg => {
            notes = views::save_views(&plants, plant, format, paths, options, progress)?
        }
        Format::Glb | Format::Obj => {
            report(progress, 0.1)?;
            let models = model::models(genome, skeleton, options, progress)?;
            model::save_models(&models, plant, format, paths, progress)?
        }
        Format::Stl => {
            let solid = Solid::new(skeleton, print, progress).ok_or(Cancelled)?;
            save(path, &|_| progress(1.0), |mut out| solid.write_stl(&mut out))?;
            let report = Report::Solid(solid.measures());
            notices.extend(report.notice(options));
            notes.push(report.to_string());
        }
        Format::Scad => save(path, progress, |mut out| {
            cultivar_mesh::write_scad(skeleton, &plant.label(), print, &mut out)
        })?,
        Format::Skeleton | Format::Genome => {
            save(path, progress, |mut out| skeleton.write_json(&mut out))?
        }
    }
    Ok((notices, notes))
}
