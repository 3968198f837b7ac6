use crate::quick::{exp2, log2};
use glam::{Vec3, vec3};

/// An OKLCH colour as sRGB. One that a screen cannot show loses chroma until it fits.
pub fn oklch_to_srgb(lightness: f32, chroma: f32, hue_deg: f32) -> [u8; 3] {
    srgb(oklab(lightness, chroma, hue_deg))
}

pub(crate) fn oklab(lightness: f32, chroma: f32, hue_deg: f32) -> Vec3 {
    let (sin, cos) = libm::sincosf(hue_deg.to_radians());
    vec3(lightness.clamp(0.0, 1.0), chroma * cos, chroma * sin)
}

pub(crate) fn srgb(mut oklab: Vec3) -> [u8; 3] {
    let mut rgb = linear(oklab);
    for _ in 0..24 {
        if rgb.min_element() > -0.004 && rgb.max_element() < 1.02 {
            break;
        }
        oklab *= vec3(1.0, 0.92, 0.92);
        rgb = linear(oklab);
    }
    rgb.clamp(Vec3::ZERO, Vec3::ONE).to_array().map(|light| {
        let coded = match light < 0.003_130_8 {
            true => 12.92 * light,
            false => 1.055 * exp2(log2(light) / 2.4) - 0.055,
        };
        (coded * 255.0 + 0.5) as u8
    })
}

/// The matrices are those of Björn Ottosson's definition of Oklab.
fn linear(oklab: Vec3) -> Vec3 {
    let cones = vec3(
        oklab.dot(vec3(1.0, 0.396_337_8, 0.215_803_76)),
        oklab.dot(vec3(1.0, -0.105_561_346, -0.063_854_17)),
        oklab.dot(vec3(1.0, -0.089_484_18, -1.291_485_5)),
    );
    let cones = cones * cones * cones;
    vec3(
        cones.dot(vec3(4.076_741_7, -3.307_711_6, 0.230_969_94)),
        cones.dot(vec3(-1.268_438, 2.609_757_4, -0.341_319_4)),
        cones.dot(vec3(-0.004_196_086, -0.703_418_6, 1.707_614_7)),
    )
}
