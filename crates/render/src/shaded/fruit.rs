//! The skin of a fruit, which is a plain ball in its mesh.

use crate::{
    film::luminance,
    noise::{billows, step},
};
use cultivar_growth::common::hash;
use glam::{Vec2, Vec3, Vec3Swizzles, vec3};
use std::f32::consts::TAU;

/// The linear colour of a cheek that the sun has missed, for a luminance of 1, and that of the stalk and the eye.
const UNRIPE: Vec3 = vec3(1.35, 1.0, 0.16);
const STALK: Vec3 = vec3(0.03, 0.02, 0.01);

/// The colour and normal where a ball that hangs along x has the normal `round`.
pub(super) fn skin(colour: Vec3, round: Vec3, luck: u32) -> (Vec3, Vec3) {
    let luck = |draw: u32| hash(luck.wrapping_mul(5).wrapping_add(draw));
    // No two hang quite alike.
    let pole = vec3(1.0, 1.2 * luck(0) - 0.6, 1.2 * luck(1) - 0.6).normalize();
    let (down, cheek) = (round.dot(pole), Vec2::from_angle(TAU * luck(2)));
    let across = round - pole * down;
    let way = across.yz().normalize_or(Vec2::X);
    let streaks = billows(way * 3.5 + 0.7 * down + 90.0 * luck(3), 3.0, 0.65);
    let pallor = across.yz().dot(cheek) - 0.35 * down + 0.7 * streaks + 0.9 * luck(4);
    let unripe = UNRIPE * (1.5 * luminance(colour)).min(0.45);
    let colour = colour.lerp(unripe, 0.75 * step(0.3, 1.7, pallor)) * (0.9 + 0.45 * streaks);
    let (hollow, stalk) = (step(0.78, 0.97, down.abs()), step(0.975, 0.995, down.abs()));
    let normal = (round - across * (1.9 * hollow)).normalize_or(round);
    ((colour * (1.0 - 0.4 * hollow)).lerp(STALK, stalk), normal)
}
