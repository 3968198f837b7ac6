//! Grows a plant as finely as its format can hold.

use super::format::{Format, Options};
use crate::style::{Cancelled, Progress, grow};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton};
use cultivar_mesh::Mesh;

/// Cards show no more twigs than this, and more would only take longer.
const CARD_SEGMENTS: usize = 300_000;

pub fn growth_for(format: Format, options: &Options) -> Growth {
    let Options { style, print, recipe, .. } = options;
    match format {
        Format::Png | Format::Svg | Format::Genome => style.growth(),
        // Parts far smaller than the thinnest wall would only merge into lumps.
        Format::Stl | Format::Scad => {
            Growth::default().for_pixels(0.7 * print.height_mm / print.min_thickness_mm)
        }
        Format::Glb | Format::Obj if recipe.cards => Growth::default().within(CARD_SEGMENTS),
        Format::Glb | Format::Obj | Format::Skeleton => Growth::default(),
    }
}

/// The skeleton, and what the person should know about it.
pub fn grown(
    genome: &Genome,
    format: Format,
    options: &Options,
    progress: Progress<'_>,
) -> Result<(Skeleton, Option<String>), Cancelled> {
    let (growth, recipe) = (growth_for(format, options), options.recipe);
    let plant = grow(genome, &growth, progress)?;
    if let Some(triangles) = recipe.budget().filter(|_| format.is_model() && !recipe.cards)
        && let Some(coarser) = coarse_enough(genome, &growth, &plant, triangles, progress)?
    {
        let notice = "triangles cannot hold every ring, so the finest levels are left out";
        return Ok((coarser, Some(format!("{triangles} {notice}"))));
    }
    let notice = plant.is_cut_short().then(|| {
        let limit = match format {
            Format::Png | Format::Svg => {
                "has more segments than this picture has pixels, or than the limit of 2,000,000"
            }
            Format::Glb | Format::Obj if recipe.cards => {
                "is past the 300,000 segments that cards show"
            }
            _ => "is past the limit of 2,000,000 segments",
        };
        format!("the plant {limit}, and was grown to the finest level that fits")
    });
    Ok((plant, notice))
}

/// The plant with fewer levels, if a budget cannot hold all its rings.
pub fn coarse_enough(
    genome: &Genome,
    growth: &Growth,
    plant: &Skeleton,
    triangles: usize,
    progress: Progress<'_>,
) -> Result<Option<Skeleton>, Cancelled> {
    let mut coarsest = None;
    loop {
        let plant = coarsest.as_ref().unwrap_or(plant);
        if Mesh::holds_rings(plant, triangles) {
            return Ok(coarsest);
        }
        let coarser = grow(genome, &growth.coarser_than(plant), progress)?;
        if !(1..plant.segment_count()).contains(&coarser.segment_count()) {
            return Ok(coarsest);
        }
        coarsest = Some(coarser);
    }
}
