//! Writes a plant as a PNG or SVG, or as one for each view of a turntable.

use super::{
    format::{Format, Options},
    making::{self, Report},
    save::{embedded, save, save_png},
};
use crate::{source::Plant, style::Progress};
use anyhow::Result;
use cultivar_growth::Skeleton;
use cultivar_render::Scene;
use std::path::PathBuf;

/// There is a path for each view. It gives notes: the lengths of the first plot, and where a turntable's root is.
pub fn save_views(
    plants: &[Skeleton; 1],
    plant: &Plant,
    format: Format,
    paths: &[PathBuf],
    options: &Options,
    progress: Progress<'_>,
) -> Result<Vec<String>> {
    let mut style = options.style;
    style.shaded &= format == Format::Png;
    let (first, root, views) =
        (options.framing(&style, plants), plants[0].root(), paths.len() as f32);
    let mut notes = Vec::new();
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
        let plot = making::plot(plants, camera, options, &|share| progress(0.8 * share))?;
        save(path, &progress, |mut out| match &plot {
            Some(plot) => plot.write_svg(&name, &json, &mut out),
            None => scene.write_svg(&name, &json, &mut out),
        })?;
        notes.extend(plot.filter(|_| index == 0).map(|plot| Report::of(&plot).to_string()));
    }
    if options.turntable.is_some() {
        let ([x, y], unit) = match options.has_page() {
            true => (making::stage(plants, first, options)?.root_mm().into(), "mm"),
            false => (first.pixel_of(root, style.size), "pixels"),
        };
        notes.push(format!(
            "in every view the root is {x:.0} {unit} from the left and {y:.0} from the top"
        ));
    }
    Ok(notes)
}
