//! The plant as each format holds it.

use super::format::{Format, Options};
use crate::style::{Cancelled, Progress, Style, grow};
use anyhow::Result;
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton};
use cultivar_mesh::Mesh;
use cultivar_render::Picture;

/// The skeleton, and what the person should know about it.
pub fn grown(
    genome: &Genome,
    format: Format,
    options: &Options,
    progress: Progress<'_>,
) -> Result<(Skeleton, Option<String>), Cancelled> {
    let Options { style, print, triangles, .. } = options;
    let (growth, triangles) = match format {
        Format::Png | Format::Svg | Format::Genome => (style.growth(), None),
        // Parts far smaller than the thinnest wall would only merge into lumps.
        Format::Stl | Format::Scad => {
            (Growth::default().for_pixels(0.7 * print.height_mm / print.min_thickness_mm), None)
        }
        Format::Glb | Format::Obj => (Growth::default(), *triangles),
        Format::Skeleton => (Growth::default(), None),
    };
    let mut plant = grow(genome, &growth, progress)?;
    let mut notice = plant.is_cut_short().then(|| {
        let limit = match format {
            Format::Png | Format::Svg => {
                "has more segments than this picture has pixels, or than the limit of 2,000,000"
            }
            _ => "is past the limit of 2,000,000 segments",
        };
        format!("the plant {limit}, and was grown to the finest level that fits")
    });
    while let Some(triangles) = triangles.filter(|budget| !Mesh::holds_rings(&plant, *budget)) {
        let coarser = grow(genome, &growth.coarser_than(&plant), progress)?;
        if !(1..plant.segment_count()).contains(&coarser.segment_count()) {
            break;
        }
        plant = coarser;
        notice = Some(format!(
            "{triangles} triangles cannot hold every ring, so the finest levels are left out"
        ));
    }
    Ok((plant, notice))
}

/// A picture of what an export would hold, and its triangles if it is a model.
pub fn preview(
    genome: &Genome,
    format: Format,
    options: &Options,
    progress: Progress<'_>,
) -> Result<(Picture, Option<usize>)> {
    let plants = [grown(genome, format, options, progress)?.0];
    let style = Style { shaded: options.style.shaded && format == Format::Png, ..options.style };
    let scene = style.scene(&plants, style.framing(&plants));
    let mesh = match format {
        Format::Glb | Format::Obj => mesh(&plants[0], options)?,
        Format::Stl | Format::Scad => Mesh::printed(&plants[0], options.print),
        Format::Svg if options.plotter => return Ok((scene.draw_plot(), None)),
        _ if style.shaded => return Ok((scene.shade(progress).ok_or(Cancelled)?, None)),
        _ => return Ok((scene.draw_while(progress).ok_or(Cancelled)?, None)),
    };
    let triangles = mesh.triangle_count();
    Ok((scene.shade_mesh(mesh, progress).ok_or(Cancelled)?, Some(triangles)))
}

pub fn mesh(skeleton: &Skeleton, options: &Options) -> Result<Mesh> {
    Ok(options
        .triangles
        .map_or_else(|| Ok(Mesh::new(skeleton)), |budget| Mesh::within(skeleton, budget))?)
}
