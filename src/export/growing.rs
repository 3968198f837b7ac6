//! Grows a plant as finely as its format can hold.

use super::format::{Format, Lines, Options};
use crate::style::{Cancelled, Progress, grow};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton};
use cultivar_mesh::Mesh;

/// Cards show no more twigs than this, and more would only take longer.
const CARD_SEGMENTS: usize = 300_000;
/// A page or a solid is made from no more than these, and thinned from there.
const MADE_SEGMENTS: usize = 300_000;

/// For a page or a solid: how many of its thinnest lines or parts would span it, and the segments of rings
/// that the square of that has room for. Rings cannot be thinned, so their finest levels are left out.
fn fineness(format: Format, options: &Options) -> Option<(f32, f32)> {
    let (Options { page, print, .. }, side) = (options, options.page.size_mm.min_element());
    let room = side - 2.0 * page.margin();
    match (format, options.lines) {
        (Format::Stl, _) => Some((print.height_mm / print.min_thickness_mm, 3.0)),
        (Format::Svg, Lines::Cut) => Some((room / print.min_thickness_mm, 0.4)),
        (Format::Svg, Lines::Drawing) => Some((room / options.pen_mm, 0.2)),
        _ => None,
    }
}

pub fn growth_for(format: Format, options: &Options) -> Growth {
    let Options { style, print, recipe, .. } = options;
    if let Some((across, _)) = fineness(format, options) {
        return Growth::default().for_pixels((3.0 * across).max(200.0)).within(MADE_SEGMENTS);
    }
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
    let (mut plant, fineness) = (grow(genome, &growth, progress)?, fineness(format, options));
    if let Some(room) = fineness.map(|(across, each)| (each * across * across) as usize)
        && plant.limbs().first().is_some_and(|limb| limb.closed)
        && plant.segment_count() > room
    {
        plant = grow(genome, &growth.within(room), progress)?;
    }
    if let Some(triangles) = recipe.budget().filter(|_| format.is_model() && !recipe.cards)
        && let Some(coarser) = coarse_enough(genome, &growth, &plant, triangles, progress)?
    {
        let notice = "triangles cannot hold every ring, so the finest levels are left out";
        return Ok((coarser, Some(format!("{triangles} {notice}"))));
    }
    let notice = plant.is_cut_short().then(|| {
        let limit = match format {
            _ if fineness.is_some() => "has more segments than can be made at this size",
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
