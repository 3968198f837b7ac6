//! Reads a line drawing: a closed line is a crown, and open strokes are trunk and limbs.

use crate::{
    colour::chroma,
    mask::Mask,
    plane::{Area, Plane, quantile},
};
use glam::{Vec3, vec2};

/// Half the gaps that a line may have and still be closed, as shares of the drawing's size.
const GAPS: [f32; 5] = [0.006, 0.015, 0.03, 0.05, 0.08];
/// A space is closed if it is so many times as wide as its gap. That between two limbs is not.
const ROOMINESS: f32 = 1.7;

/// The drawing with its closed lines filled in; `None` if it is no line drawing.
pub(super) fn filled(cover: &Plane<f32>, lab: &Plane<Vec3>) -> Option<Plane<f32>> {
    let ink = cover.map(|cover| cover > 0.4);
    let (area, depths) = (ink.bounds()?, ink.inverse().distances());
    let edge = depths.cells.iter().filter(|depth| (0.5..1.2).contains(*depth)).count();
    let pen = 2.0 * ink.count() as f32 / edge.max(1) as f32;
    let deepest = |rows: std::ops::Range<usize>| {
        rows.flat_map(|y| depths.row(y)).copied().fold(0.0, f32::max)
    };
    let has_thin_foot = deepest(area.y.end - area.y.len() / 6..area.y.end) < 1.2 * pen + 1.0;
    let inks = || ink.places().filter(|(_, _, is_ink)| *is_ink).map(|(x, y, _)| lab[(x, y)]);
    let is_grey = quantile(inks().map(chroma), 0.75) < 2.0;
    let solid = enclosed(&with_foot_closed(&ink, &area, pen), area.side(), pen);
    let room = solid.without(&ink).pieces().sizes.into_iter().max().unwrap_or(0);
    let is_drawn = pen < 0.05 * area.side() && (room > ink.count() || (has_thin_foot && is_grey));
    is_drawn.then(|| solid.map(f32::from))
}

/// People draw a trunk as two lines, and leave it open at the ground.
fn with_foot_closed(ink: &Mask, area: &Area, pen: f32) -> Mask {
    let mut closed = ink.clone();
    let is_two_lines = |y: &usize| {
        let span = ink.span(*y).unwrap_or_default();
        ink.row(*y)[span.clone()].contains(&false) && span.len() < area.x.len() / 2
    };
    let rows = (area.y.end - area.y.len() / 5..area.y.end).filter(is_two_lines);
    let width = |y: &usize| ink.span(*y).map_or(0, |span| span.len());
    // A hook at the end of one line is not two.
    let usual = quantile(rows.clone().map(|y| width(&y) as f32), 0.7);
    let lowest = rows.rev().find(|y| width(y) as f32 > 0.6 * usual);
    if let Some((span, y)) = lowest.and_then(|y| ink.span(y)).zip(lowest) {
        closed.stroke(
            [span.start, span.end - 1].map(|x| vec2(x as f32, y as f32)),
            pen / 2.0,
            true,
        );
        // One line of the two may go on further.
        closed
            .cells
            .iter_mut()
            .skip((y + 1 + pen as usize) * ink.width)
            .for_each(|cell| *cell = false);
    }
    closed
}

/// Each gap that is closed helps to close the wider ones.
fn enclosed(ink: &Mask, side: f32, pen: f32) -> Mask {
    let margin = (GAPS[GAPS.len() - 1] * side) as usize + 3;
    let mut solid = ink.padded(margin).filled();
    for radius in GAPS.map(|gap| gap * side) {
        let distances = solid.distances();
        let near = distances.map(|distance| distance <= radius);
        let cores = near
            .filled()
            .without(&near)
            .pieces()
            .with_any(|x, y| distances[(x, y)] > ROOMINESS * radius);
        if cores.count() > 0 {
            solid = solid.or(&cores.grown(radius + pen / 2.0)).filled();
        }
    }
    // A trunk's two lines, which nearly meet the crown, are too near each other to pass as roomy.
    let stem = ink.bounds().map_or(0, |area| margin + area.y.end - area.y.len() / 8);
    let between = solid.outline(GAPS[2] * side).without(&solid).pieces();
    solid.or(&between.with_any(|_, y| y >= stem)).unpadded(margin)
}
