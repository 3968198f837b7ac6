//! One tile of the picture: find the nearest thing at each sample, and light each once a pixel.

use super::{
    geometry::{Geometry, Thing},
    lighting::{Lighting, Spot},
    raster::{Canvas, SAMPLE_X, SAMPLE_Y, SAMPLES, Samples},
    setting::Setting,
    sight::Sight,
};
use crate::camera::Lens;
use cultivar_growth::{Leaf, Shape};
use fearless_simd::{Level, Simd, dispatch, prelude::*, u32x16};
use glam::{IVec2, Vec2, Vec3, Vec4, ivec2, vec2};

/// What all tiles share.
pub(super) struct Shot<'a> {
    pub lens: Lens,
    pub sight: Sight,
    pub geometry: &'a Geometry,
    pub lighting: Lighting,
    pub setting: Setting,
    pub most_things: usize,
}

/// A worker's buffers.
#[derive(Default)]
pub(super) struct Tile {
    nearness: Vec<Samples<f32>>,
    things: Vec<Samples<u32>>,
    turf: Vec<Leaf>,
    /// Row by row: premultiplied sRGB from 0 to 255, and the share of the pixel that leaves fill.
    pub pixels: Vec<(Vec4, f32)>,
}

impl Tile {
    pub fn draw(&mut self, shot: &Shot<'_>, things: &[u32], corner: IVec2, size: IVec2) {
        let count = size.element_product() as usize;
        self.turf.clear();
        shot.setting.scatter(corner, size, &mut self.turf);
        self.nearness.clear();
        self.things.clear();
        if !things.is_empty() || !self.turf.is_empty() {
            for row in corner.y..corner.y + size.y {
                let floor = SAMPLE_Y.map(|y| shot.setting.floor_nearness(row as f32 + y));
                self.nearness.extend(std::iter::repeat_n(Samples(floor), size.x as usize));
            }
            self.things.resize(count, Samples([Thing::NONE; SAMPLES]));
            let mut canvas =
                Canvas { corner, size, nearness: &mut self.nearness, things: &mut self.things };
            shot.sight.draw(shot.geometry, things, &self.turf, &mut canvas);
        }
        self.pixels.clear();
        dispatch!(Level::new(), simd => self.light(simd, shot, corner, size));
    }

    #[inline(always)]
    fn light<S: Simd>(&mut self, simd: S, shot: &Shot<'_>, corner: IVec2, size: IVec2) {
        for y in 0..size.y {
            for x in 0..size.x {
                let pixel = self.pixel(simd, shot, (y * size.x + x) as usize, corner + ivec2(x, y));
                self.pixels.push(pixel);
            }
        }
    }

    #[inline(always)]
    fn pixel<S: Simd>(&self, simd: S, shot: &Shot<'_>, index: usize, pixel: IVec2) -> (Vec4, f32) {
        let (lens, lighting, spin) = (&shot.lens, &shot.lighting, spin(pixel));
        let codes = self.things.get(index).map_or(&[Thing::NONE; SAMPLES], |things| &things.0);
        let things = u32x16::from_slice(simd, codes);
        let mut left = !things.simd_eq(Thing::NONE).to_bitmask() as u16;
        let cover = left.count_ones() as f32 / SAMPLES as f32;
        let (mut sum, mut weight, mut depth, mut on_ground) = (Vec3::ZERO, 0.0, 0.0, None);
        let mut leafy = 0.0;
        for lit in 0..shot.most_things {
            // A last sample or two would barely change the mean.
            if left.count_ones() <= lit as u32 {
                break;
            }
            let sample = left.trailing_zeros() as usize % SAMPLES;
            let own = things.simd_eq(codes[sample]).to_bitmask() as u16;
            left &= !own;
            let ray = lens.ray(pixel.as_vec2() + vec2(SAMPLE_X[sample], SAMPLE_Y[sample]));
            depth = 1.0 / self.nearness[index].0[sample];
            let spot = Spot {
                position: lens.eye + ray * depth,
                to_eye: -ray.normalize(),
                pixel: depth / lens.focal_px,
                spin,
            };
            let light = match Thing::of_code(codes[sample]) {
                Thing::Leaf(index) => lighting.leaf(simd, &shot.geometry.leaves[index], &spot),
                Thing::Twig(index) => lighting.twig(simd, &shot.geometry.twigs[index], &spot),
                Thing::Triangle(index) => lighting.triangle(simd, shot.geometry, index, &spot),
                Thing::Turf(index) => {
                    let light = match on_ground {
                        Some(light) => light,
                        None => lighting.on_ground(simd, &spot),
                    };
                    on_ground = Some(light);
                    lighting.turf(&self.turf[index], &spot, light)
                }
            };
            let count = own.count_ones() as f32;
            let shape = match Thing::of_code(codes[sample]) {
                Thing::Leaf(index) => Some(shot.geometry.leaves[index].shape),
                Thing::Triangle(index) => shot.geometry.corners(index)[0].shape,
                Thing::Turf(index) => {
                    Some(self.turf[index].shape).filter(|shape| *shape == Shape::Willow)
                }
                Thing::Twig(_) => None,
            };
            // Fruit and flowers, in the crown or in the grass, keep their own colour.
            if shape.is_some_and(|shape| !matches!(shape, Shape::Blossom | Shape::Berry)) {
                leafy += count;
            }
            (sum, weight) =
                (sum + shot.setting.through_air(light, spot.position) * count, weight + count);
        }
        let weight = f32::max(weight, 1.0);
        let things = (sum / weight, depth, cover);
        (
            shot.setting.finish(simd, lighting, [pixel.as_vec2() + 0.5, spin], things),
            cover * leafy / weight,
        )
    }
}

/// Neighbouring pixels get very different spins, so that the noise is too fine to see.
#[inline(always)]
fn spin(pixel: IVec2) -> Vec2 {
    // These are the steps of the R2 sequence, which are far from any simple fraction of a turn.
    let number = (pixel.x as u32)
        .wrapping_mul(0xc13f_a9a9)
        .wrapping_add((pixel.y as u32).wrapping_mul(0x91e1_0da5));
    let t = (number << 1 >> 8) as f32 / (1 << 23) as f32 - 1.0;
    // A half circle, drawn without sines.
    vec2(1.0 - t * t, 2.0 * t) / (1.0 + t * t) * if number >> 31 == 0 { 1.0 } else { -1.0 }
}
