//! The tone curve from linear light to sRGB: a toe that deepens shade, and a long shoulder.

use glam::{Vec3, vec3};
use std::sync::LazyLock;

const STEPS: usize = 4096;
/// The curve is tabled over the square root of light, up to this.
const TOP: f32 = 3.0;
/// Light above this is eased towards white instead of being clipped.
const SHOULDER: f32 = 0.45;
const TOE: f32 = 0.045;
/// What is left of the faintest light, and what makes up for the toe in the middle tones.
const FAINTEST: f32 = 0.3;
const EXPOSURE: f32 = 1.36;

static CURVE: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let step = |i: usize| {
        let light = (TOP * i as f32 / STEPS as f32).powi(2);
        let (light, room) =
            (EXPOSURE * light * (light + FAINTEST * TOE) / (light + TOE), 1.0 - SHOULDER);
        let over = (light - SHOULDER).max(0.0) / room;
        let shown = light.min(SHOULDER) + room * over / (1.0 + over * over).sqrt();
        // The sRGB transfer function.
        255.0 * (1.055 * shown.powf(1.0 / 2.4) - 0.055).max(12.92 * shown.min(0.003))
    };
    (0..STEPS).map(step).collect()
});

/// sRGB from 0 to 255.
#[inline]
pub(crate) fn develop(light: Vec3) -> Vec3 {
    let curve = &**CURVE;
    light.map(|part| curve[((part.sqrt() * (STEPS as f32 / TOP)) as usize).min(STEPS - 1)])
}

#[inline]
pub(crate) fn luminance(light: Vec3) -> f32 {
    light.dot(vec3(0.2126, 0.7152, 0.0722))
}
