//! Colours in Oklab, the space of the colour genes, scaled so that white has a lightness of 100.

use glam::Vec3;

/// Of an sRGB colour with channels from 0 to 1.
pub(crate) fn lab(colour: Vec3) -> Vec3 {
    cultivar_breeder::oklab(colour) * 100.0
}

pub(crate) fn chroma(lab: Vec3) -> f32 {
    lab.y.hypot(lab.z)
}

/// As a hue gene has it.
pub(crate) fn hue_deg(lab: Vec3) -> f32 {
    lab.z.atan2(lab.y).to_degrees().rem_euclid(360.0)
}

/// From olive to blue-green, and not grey.
pub(crate) fn is_green(lab: Vec3) -> bool {
    chroma(lab) > 1.8 && (100.0..200.0).contains(&hue_deg(lab))
}
