//! Writes a plant as a PNG or SVG, or as one for each view of a turntable.

use super::{
    format::{Format, Options},
    save::{embedded, save, save_png},
};
use crate::{source::Plant, style::Progress};
use anyhow::Result;
use cultivar_growth::Skeleton;
use cultivar_render::Scene;
use std::path::PathBuf;

/// There is a path for each view. For a turntable, it gives where the root is in them.
pub fn save_views(
    plants: &[Skeleton; 1],
    plant: &Plant,
    format: Format,
    paths: &[PathBuf],
    options: &Options,
    progress: Progress<'_>,
) -> Result<Option<String>> {
    let mut style = options.style;
    style.shaded &= format == Format::Png;
    let (first, root, views) =
        (options.framing(&style, plants), plants[0].root(), paths.len() as f32);
    for (index, path) in paths.iter().enumerate() {
        let camera =
            if index == 0 { first } else { first.circled(root, 360.0 * index as f32 / views) };
        let progress = |share: f32| progress((index as f32 + share) / views);
        if format == Format::Png {
            let picture = style.paint(plants, camera, &|share| progress(0.1 + 0.7 * share))?;
            save_png(&picture, Some(&plant.genome), path, &|share| progress(0.8 + 0.2 * share))?;
            continue;
        }
        let scene = Scene::new(plants, camera, style.size, style.backdrop);
        let (name, json) = (plant.label(), embedded(&plant.genome));
        save(path, &progress, |mut out| match options.plotter {
            true => scene.write_plotter_svg(&name, &json, &mut out),
            false => scene.write_svg(&name, &json, &mut out),
        })?;
    }
    let [x, y] = first.pixel_of(root, style.size);
    Ok(options.turntable.map(|_| {
        format!("in every view the root is {x:.0} pixels from the left and {y:.0} from the top")
    }))
}
