//! Writes plants to files.

pub mod film;
mod format;
mod model;
pub mod naming;
pub mod png_file;
mod save;

pub use format::{Format, Options};
pub use model::preview;
pub use save::save_png;

use crate::{
    source::Plant,
    style::{Progress, report},
};
use anyhow::{Context, Result, bail};
use cultivar_render::Scene;
use model::mesh;
use save::{embedded, save};
use std::path::{Path, PathBuf};

/// What an export wrote, and what the person should know about it.
#[derive(Debug, Default)]
pub struct Exported {
    pub paths: Vec<PathBuf>,
    pub notices: Vec<String>,
}

/// Writes each plant to the path that `template` gives it.
pub fn export(
    plants: &[Plant],
    template: &Path,
    options: &Options,
    progress: Progress<'_>,
) -> Result<Exported> {
    let format = Format::of(template).with_context(|| template.display().to_string())?;
    let mut exported = Exported { paths: naming::paths(template, plants)?, notices: Vec::new() };
    for (index, (plant, path)) in plants.iter().zip(&exported.paths).enumerate() {
        let progress = |share: f32| progress((index as f32 + share) / plants.len() as f32);
        report(&progress, 0.0)?;
        naming::make_folder(template, path)?;
        let notice = export_one(plant, format, path, options, &progress)?;
        exported.notices.extend(notice.map(|notice| format!("{}: {notice}", path.display())));
    }
    Ok(exported)
}

/// Gives what the person should know about the file.
fn export_one(
    plant: &Plant,
    format: Format,
    path: &Path,
    options: &Options,
    progress: Progress<'_>,
) -> Result<Option<String>> {
    let (Options { style, print, .. }, genome) = (options, &plant.genome);
    if format == Format::Genome {
        return save(path, progress, |out| out.write_all(genome.to_json().as_bytes()))
            .map(|()| None);
    }
    format.companions(path).iter().try_for_each(|path| save::check(path))?;
    let (skeleton, mut notice) = model::grown(genome, format, options, progress)?;
    if skeleton.segment_count() == 0 {
        let cause = format!("{} grows nothing: no branch of it takes a step", plant.label());
        if !matches!(format, Format::Png | Format::Svg | Format::Skeleton) {
            bail!("{}: {cause}, so there is no model to write", path.display());
        }
        notice = Some(cause);
    }
    let plants = [skeleton];
    let (skeleton, name, json) = (&plants[0], plant.label(), embedded(genome));
    report(progress, 0.1)?;
    match format {
        Format::Png => {
            let picture = style
                .paint(&plants, style.framing(&plants), &|share| progress(0.1 + 0.7 * share))?;
            save_png(&picture, Some(genome), path, &|share| progress(0.8 + 0.2 * share))?;
        }
        Format::Svg => {
            let scene = Scene::framed(&plants, style.view, style.size, style.backdrop);
            save(path, progress, |mut out| match options.plotter {
                true => scene.write_plotter_svg(&name, &json, &mut out),
                false => scene.write_svg(&name, &json, &mut out),
            })?;
        }
        Format::Glb => {
            let mesh = mesh(skeleton, options)?;
            save(path, progress, |mut out| {
                cultivar_mesh::write_glb(&mesh, &name, &json, &mut out)
            })?;
        }
        Format::Obj => {
            let (mesh, stem) =
                (mesh(skeleton, options)?, path.file_stem().unwrap_or_default().to_string_lossy());
            save(path, progress, |mut out| {
                let beside = cultivar_mesh::write_obj(&mesh, &name, &stem, &mut out)?;
                // A full disk or a cancel must show before any old companion is replaced.
                out.flush()?;
                beside.iter().try_for_each(|(name, bytes)| {
                    cultivar_population::write_whole(&path.with_file_name(name), true, |out| {
                        out.write_all(bytes)
                    })
                })
            })?;
        }
        Format::Stl => {
            save(path, progress, |mut out| cultivar_mesh::write_stl(skeleton, *print, &mut out))?
        }
        Format::Scad => save(path, progress, |mut out| {
            cultivar_mesh::write_scad(skeleton, &name, *print, &mut out)
        })?,
        Format::Skeleton | Format::Genome => {
            save(path, progress, |mut out| skeleton.write_json(&mut out))?
        }
    }
    Ok(notice)
}
