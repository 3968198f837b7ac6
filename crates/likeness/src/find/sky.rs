//! The sky in a photo: the smooth expanse at the top, and all that has its colours.

use super::odds;
use crate::{
    colour::{chroma, is_green},
    mask::Mask,
    plane::{Plane, quantile},
};
use glam::{Vec3, vec4};

/// The most that sky changes from pixel to pixel, on average.
const SMOOTH: f32 = 1.5;

pub(super) fn of(lab: &Plane<Vec3>, roughness: &Plane<f32>) -> Mask {
    let may_be = |lab: Vec3| lab.x > 35.0 && !(is_green(lab) && lab.z > 3.5);
    let smooth = lab.zip(roughness, |lab, roughness| roughness < SMOOTH && may_be(lab));
    let is_skylike = |lab: Vec3| lab.z < -2.0 || (lab.x > 80.0 && chroma(lab) < 3.0);
    let pieces = smooth.pieces();
    let is_large =
        |x: usize, y: usize| pieces.sizes[pieces.numbers[(x, y)] as usize] * 400 > lab.cells.len();
    let open = pieces.with_any(|x, y| {
        is_large(x, y) && (y < lab.height / 25 || (y < lab.height / 2 && is_skylike(lab[(x, y)])))
    });
    let dimmest = quantile(
        open.places().filter(|(_, _, is_open)| *is_open).map(|(x, y, _)| lab[(x, y)].x),
        0.02,
    );
    // Clouds have edges, but are no darker than the sky.
    let is_cloud = lab.map(|lab| lab.x > dimmest.max(70.0) && is_skylike(lab));
    let near = open.grown(0.015 * lab.area().side());
    let weights = lab.like(|x, y| {
        if open[(x, y)] {
            1.0
        } else if near[(x, y)] || is_cloud[(x, y)] {
            0.0
        } else {
            -1.0
        }
    });
    let looks = lab.like(|x, y| lab[(x, y)].extend(y as f32 / lab.height as f32));
    let odds = odds::of(&looks, &weights, vec4(62.0, 0.0, -2.0, 0.5), vec4(6.5, 2.0, 2.5, 0.17));
    let lowest = open.bounds().map_or(0, |area| area.y.end + lab.height / 8);
    lab.like(|x, y| open[(x, y)] || (y < lowest && (odds[(x, y)] > 0.5 || is_cloud[(x, y)])))
}
