//! Writes a plant as GLB or OBJ, in one file or in one for each level of detail.

use super::{
    format::{Format, Options},
    growing::{coarse_enough, growth_for},
    save::{embedded, save},
};
use crate::{
    source::Plant,
    style::{Progress, report},
};
use anyhow::Result;
use cultivar_genome::Genome;
use cultivar_growth::Skeleton;
use cultivar_mesh::{Mesh, model::Model};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// The top level first.
pub fn models(
    genome: &Genome,
    skeleton: &Skeleton,
    options: &Options,
    progress: Progress<'_>,
) -> Result<Vec<Model>> {
    let growth = growth_for(Format::Glb, options);
    let mesh_within = |triangles: usize| {
        let coarser = coarse_enough(genome, &growth, skeleton, triangles, progress).ok().flatten();
        Mesh::within_any(coarser.as_ref().unwrap_or(skeleton), triangles)
    };
    let models = options.recipe.make(skeleton, &mesh_within)?;
    report(progress, 0.5)?;
    Ok(models)
}

/// There is a path for each model.
pub fn save_models(
    models: &[Model],
    plant: &Plant,
    format: Format,
    paths: &[PathBuf],
    progress: Progress<'_>,
) -> Result<()> {
    let (name, json) = (plant.label(), embedded(&plant.genome));
    models.par_iter().zip(paths).try_for_each(|(model, path)| match format {
        Format::Obj => save_obj(model, &name, path, progress),
        _ => save(path, progress, |mut out| model.write_glb(&name, &json, &mut out)),
    })
}

fn save_obj(model: &Model, name: &str, path: &Path, progress: Progress<'_>) -> Result<()> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    save(path, progress, |mut out| {
        let beside = model.write_obj(name, &stem, &mut out)?;
        // A full disk or a cancel must show before any old companion is replaced.
        out.flush()?;
        beside.iter().try_for_each(|(name, bytes)| {
            let path = path.with_file_name(name);
            cultivar_population::write_whole(&path, true, |out| out.write_all(bytes))
        })
    })
}
