//! Smooth, repeatable noise for ground, cloud and bark.

use cultivar_growth::common::hash;
use glam::{Vec2, vec2};

/// From 0 to 1, and the same for the same cell and `salt`.
#[inline]
pub(crate) fn cell_luck(x: i32, y: i32, salt: u32) -> f32 {
    hash((x as u32).wrapping_mul(0x1f12_3bb5) ^ (y as u32).wrapping_mul(0x5f35_6495) ^ salt << 24)
}

/// From -1 to 1, with features about one unit wide.
#[inline]
pub(crate) fn noise(at: Vec2) -> f32 {
    let floor = |x: f32| x as i32 - i32::from(x < 0.0);
    let at = at.clamp(Vec2::splat(-1e9), Vec2::splat(1e9));
    let (x, y) = (floor(at.x), floor(at.y));
    let t = at - vec2(x as f32, y as f32);
    let t = t * t * (3.0 - 2.0 * t);
    let row = |y: i32| cell_luck(x, y, 0) * (1.0 - t.x) + cell_luck(x + 1, y, 0) * t.x;
    2.0 * (row(y) * (1.0 - t.y) + row(y + 1) * t.y) - 1.0
}

/// Octaves of [`noise`], each `gain` as high as the last. A fraction of an octave fades the last.
#[inline]
pub(crate) fn billows(mut at: Vec2, octaves: f32, gain: f32) -> f32 {
    let (mut sum, mut height, mut left) = (0.0, 1.0 - gain, octaves);
    while left > 0.0 {
        sum += noise(at) * height * left.min(1.0);
        (at, height, left) = (at.rotate(vec2(1.75, 1.2)) + 7.3, height * gain, left - 1.0);
    }
    sum
}

/// From 0 below `from` to 1 above `to`, smoothly.
#[inline]
pub(crate) fn step(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
