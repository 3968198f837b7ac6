//! The smooth closed line round a point that takes in the most gain.

use crate::{mask::Mask, plane::Plane};
use glam::{Vec2, vec2};
use std::f32::consts::TAU;

const RAYS: usize = 96;
const STEPS: usize = 72;
/// The most steps by which one ray is longer than the next, and the cost of the square of that.
const LEAP: usize = 5;
const STIFFNESS: f32 = 0.55;

/// All within that line, which reaches at most `radii` from `centre`.
pub(super) fn best(gain: &Plane<f32>, centre: Vec2, radii: Vec2) -> Mask {
    let totals = |ray: usize| {
        let (way, mut total) = (Vec2::from_angle(TAU * ray as f32 / RAYS as f32) * radii, 0.0);
        std::array::from_fn(|step| {
            let share = step as f32 / STEPS as f32;
            let at = centre + way * share;
            total += gain.at(at.x, at.y).unwrap_or(-0.5) * (0.3 + 1.4 * share);
            total
        })
    };
    let rays: Vec<[f32; STEPS]> = (0..RAYS).map(totals).collect();
    // Twice round, so that the line in the middle of the run meets itself.
    let (mut best, mut came_from) = ([0.0_f32; STEPS], Vec::new());
    for ray in rays.iter().cycle().take(2 * RAYS) {
        let options: [(f32, usize); STEPS] = std::array::from_fn(|step| {
            let reach =
                |from: usize| (best[from] - STIFFNESS * (from.abs_diff(step).pow(2) as f32), from);
            let near = step.saturating_sub(LEAP)..(step + LEAP + 1).min(STEPS);
            near.map(reach).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
        });
        best = std::array::from_fn(|step| options[step].0 + ray[step]);
        came_from.push(options.map(|(_, from)| from));
    }
    let mut step = (0..STEPS).max_by(|a, b| best[*a].total_cmp(&best[*b])).unwrap_or(0);
    let mut lengths = [0.0; RAYS];
    for ray in (RAYS / 2..2 * RAYS).rev() {
        lengths[ray % RAYS] = (step as f32 + 0.5) / STEPS as f32;
        step = came_from[ray][step];
    }
    gain.like(|x, y| {
        let offset = (vec2(x as f32, y as f32) - centre) / radii;
        let ray = (offset.to_angle() / TAU + 1.0) * RAYS as f32;
        let [before, after] = [0, 1].map(|next| lengths[(ray as usize + next) % RAYS]);
        offset.length() < before + (after - before) * ray.fract()
    })
}
