//! sRGB colours, with channels from 0 to 1, in the spaces in which they are compared and named.

use glam::{Vec3, vec3};

/// The cube roots of three mixtures of a colour's light.
fn responses(colour: Vec3, mixtures: [[f32; 3]; 3]) -> Vec3 {
    let light = colour.map(|level| libm::powf((level + 0.055) / 1.055, 2.4));
    Vec3::from_array(mixtures.map(|weights| libm::cbrtf(light.dot(weights.into()))))
}

/// The space of the colour genes. The matrices are those of Björn Ottosson's definition.
pub fn oklab(colour: Vec3) -> Vec3 {
    let cones =
        responses(colour, [[0.412, 0.536, 0.051], [0.212, 0.681, 0.107], [0.088, 0.282, 0.63]]);
    let axes = [[0.21, 0.794, -0.004], [1.978, -2.429, 0.451], [0.026, 0.783, -0.809]];
    Vec3::from_array(axes.map(|weights| cones.dot(weights.into())))
}

/// CIELAB under D65, without the straight toe that only the darkest colours reach.
pub(crate) fn cielab(colour: Vec3) -> Vec3 {
    let Vec3 { x, y, z } =
        responses(colour, [[0.434, 0.376, 0.19], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]]);
    vec3(116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z))
}
