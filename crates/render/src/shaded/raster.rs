//! Finds the nearest thing at sixteen places in each pixel, all at once.

use fearless_simd::{f32x16, prelude::*, u32x16};
use glam::{IVec2, Vec2, Vec3, ivec2, vec2};

pub(super) const SAMPLES: usize = 16;
/// Where a pixel's samples are. No two share a row or a column, which suits needles and twigs.
/// They are a lattice, which keeps them apart.
pub(super) const SAMPLE_X: [f32; SAMPLES] = sixteenths(7);
pub(super) const SAMPLE_Y: [f32; SAMPLES] = sixteenths(5);

/// The first is in the middle.
const fn sixteenths(stride: usize) -> [f32; SAMPLES] {
    let (mut shares, mut i) = ([0.0; SAMPLES], 0);
    while i < SAMPLES {
        shares[i] = (((8 + i * stride) % SAMPLES) as f32 + 0.5) / SAMPLES as f32;
        i += 1;
    }
    shares
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Samples<T>(pub [T; SAMPLES]);

/// A rectangle of pixels. Nearness is 0 where there is nothing.
pub(super) struct Canvas<'a> {
    pub corner: IVec2,
    pub size: IVec2,
    pub nearness: &'a mut [Samples<f32>],
    /// Empty if only the nearness is wanted.
    pub things: &'a mut [Samples<u32>],
}

impl Canvas<'_> {
    /// Corners are a pixel and a nearness, and may wind either way.
    #[inline(always)]
    pub fn triangle<S: Simd>(&mut self, simd: S, [a, b, c]: [Vec3; 3], thing: u32) {
        let (corner, size) = (self.corner.as_vec2(), self.size);
        let least = |a: f32, b: f32, c: f32| {
            if a < b && a < c {
                a
            } else if b < c {
                b
            } else {
                c
            }
        };
        let low = vec2(least(a.x, b.x, c.x), least(a.y, b.y, c.y)) - corner;
        let high = -vec2(least(-a.x, -b.x, -c.x), least(-a.y, -b.y, -c.y)) - corner + 1.0;
        let (from, to) = (low.as_ivec2().max(IVec2::ZERO), high.as_ivec2().min(size));
        let (ab, ac) = (b - a, c - a);
        let area = ab.x * ac.y - ab.y * ac.x;
        if from.x >= to.x || from.y >= to.y || area.abs() < 1e-9 {
            return;
        }
        // The weights of b and c change by so much from pixel to pixel.
        let (of_b, of_c) = (vec2(ac.y, -ac.x) / area, vec2(-ab.y, ab.x) / area);
        let origin = corner - a.truncate();
        let (x, y) = (f32x16::from_slice(simd, &SAMPLE_X), f32x16::from_slice(simd, &SAMPLE_Y));
        let (within_b, within_c) = (x.mul_add(of_b.x, y * of_b.y), x.mul_add(of_c.x, y * of_c.y));
        for row in from.y..to.y {
            let start = origin + Vec2::Y * row as f32;
            let (row_b, row_c) = (start.dot(of_b), start.dot(of_c));
            let mut columns = ivec2(from.x, to.x);
            if to.x - from.x > 8 {
                for (weight, per) in
                    [(row_b, of_b), (row_c, of_c), (1.0 - row_b - row_c, -of_b - of_c)]
                {
                    let edge = (-(weight + per.max(Vec2::ZERO).element_sum()) / per.x)
                        .clamp(-1.0, 1e6) as i32;
                    if per.x > 0.0 {
                        columns.x = columns.x.max(edge);
                    } else if per.x < 0.0 {
                        columns.y = columns.y.min(edge + 1);
                    }
                }
            }
            for column in columns.x..columns.y {
                let index = (row * size.x + column) as usize;
                let b = within_b + (row_b + of_b.x * column as f32);
                let c = within_c + (row_c + of_c.x * column as f32);
                let (new, slot) =
                    (b.mul_add(ab.z, c.mul_add(ac.z, a.z)), &mut self.nearness[index].0);
                let old = f32x16::from_slice(simd, slot);
                // The slack keeps a sample from falling between two triangles.
                let wins = b.min(c).min(-b - c + 1.0).simd_gt(-1e-5) & new.simd_gt(old);
                wins.select(new, old).store_slice(slot);
                if let Some(Samples(slot)) = self.things.get_mut(index) {
                    wins.select(u32x16::splat(simd, thing), u32x16::from_slice(simd, slot))
                        .store_slice(slot);
                }
            }
        }
    }
}
