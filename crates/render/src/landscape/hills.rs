//! Low hills beyond the woods, with fields and copses on them, that fade into the haze.

use super::{DRY, LUSH};
use crate::{
    light::Daylight,
    noise::{billows, cell_luck, noise, step},
};
use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

/// The usual sine of each ridge's height above the horizon, and its haze. The farthest is first.
const RIDGES: [(f32, f32); 3] = [(0.023, 0.86), (0.017, 0.68), (0.0115, 0.52)];
/// No ridge is higher than this many times its usual height.
const MOST_RISE: f32 = 2.0;
const COPSE: Vec3 = vec3(0.009, 0.017, 0.008);

/// Lays them over the `sky` that is seen towards the unit vector `way`, in a pixel `blur` radians wide.
pub(super) fn before(sky: Vec3, way: Vec3, blur: f32, day: &Daylight, shift: Vec2) -> Vec3 {
    let (mut light, round) = (sky, way.xz());
    for (height, haze) in RIDGES.into_iter().filter(|(height, _)| way.y < MOST_RISE * height) {
        let own = shift + 900.0 * height;
        let crest = height * (0.75 + 1.1 * billows(round * 5.0 + own, 3.0, 0.4));
        let bumps = billows(round * 480.0 + vec2(0.6, 0.8) * (480.0 * way.y), 2.0, 0.6);
        // Fields are seen at a slant, and follow the slope. Their pattern has no seam all the way round.
        let slope = round * (26.0 + 330.0 * (way.y - 0.6 * crest)) + own;
        let copse = step(-0.16, 0.16, billows(slope, 3.0, 0.6) + 0.4 * bumps);
        let cover = step(blur, -blur, way.y - crest - 0.0007 * bumps * copse);
        let field = slope + 0.4 * noise(slope * 0.7);
        let (cell, within) = (field.floor().as_ivec2(), field - field.floor());
        let crop = (LUSH * 1.3).lerp(DRY * 1.5, cell_luck(cell.x, cell.y, 1).powi(2));
        // A field's colour gives way to its hedge on every side, and air blurs both.
        let hedge = step(0.24, -0.04, within.min(1.0 - within).min_element() + 0.3 * bumps);
        let land =
            crop.lerp(COPSE * (2.0 + 3.0 * bumps).max(0.3), copse.max(hedge)) * day.on_ground();
        let air = day.haze().lerp(sky, haze.powi(4));
        light = light.lerp(land.lerp(air, haze), cover);
    }
    light
}
