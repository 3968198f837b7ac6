//! Models under a game's plain light: one sun, the sky, and no cast shadows.

use crate::{
    canvas::{Patch, Texel, Window},
    snapshot::Sitter,
};
use cultivar_mesh::{
    model::{Model, bounds},
    srgb_from_linear,
};
use cultivar_render::{Picture, Size};
use glam::{Mat3, Vec2, Vec3, vec3};
use rayon::prelude::*;

const SUN: Vec3 = vec3(-0.57, 0.67, 0.48);
/// The share of its picture that the first model fills.
const FILL: f32 = 0.94;

/// The models side by side, each of this size, and all framed as the first is.
pub fn preview(models: &[Model], size: Size, backdrop: Option<[u8; 3]>) -> Picture {
    let texels @ [width, _] = [size.width(), size.height()].map(|side| side as usize);
    let (low, high) = bounds(models[0].corners());
    let (shape, middle) =
        (Vec2::from(texels.map(|side| side as f32)), low.midpoint(high).truncate());
    let half = shape * (((high - low).truncate() / shape).max_element() / (2.0 * FILL));
    let window = Window { low: middle - half, high: middle + half, texels };
    let snapshot = |model: &Model| Sitter::new(model).snapshot(Mat3::IDENTITY, window, 3, |_| true);
    let patches: Vec<Patch> = models.par_iter().map(snapshot).collect();
    let size = Size::nearest((width * models.len()) as u32, size.height());
    let mut picture = Picture::filled(size, backdrop);
    for (y, row) in picture.pixels_mut().chunks_mut(size.width() as usize).enumerate() {
        let texels = patches.iter().flat_map(|patch| &patch.texels[y * width..][..width]);
        for (pixel, texel) in row.iter_mut().zip(texels) {
            for (own, new) in
                pixel.iter_mut().zip(srgb_from_linear(lit(texel)).into_iter().chain([255]))
            {
                *own = (f32::from(*own) + (f32::from(new) - f32::from(*own)) * texel.cover + 0.5)
                    as u8;
            }
        }
    }
    picture
}

/// Linear.
pub(crate) fn lit(texel: &Texel) -> Vec3 {
    let normal = texel.normal.normalize_or(Vec3::Z);
    texel.colour * (0.85 * normal.dot(SUN).max(0.0) + 0.32 + 0.16 * normal.y)
}
