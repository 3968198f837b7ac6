//! Marks that are large enough to have a shape, which tiny-skia draws.
//!
//! It looks a gradient up afresh for every pixel on an edge, which costs more than all else in a
//! tube. So a tube is drawn into a mask, and coloured from there.

use super::{
    blocks::{COLUMN, ROW, blend, span},
    mark::{Fill, Mark},
};
use crate::{Picture, tone::channels};
use fearless_simd::{f32x16, i32x16, prelude::*, u32x16};
use glam::{Vec2, vec2};
use tiny_skia::{FillRule, Mask, PathBuilder, Transform};

#[derive(Default)]
pub(super) struct Brush {
    path: PathBuilder,
    /// As large as the picture, and clear between marks.
    mask: Option<Mask>,
}

impl Brush {
    #[inline(always)]
    pub fn paint<S: Simd>(&mut self, simd: S, mark: &Mark, picture: &mut Picture) {
        let (size, (low, high)) = (picture.size(), mark.bounds());
        let [left, columns] =
            span(f32x16::splat(simd, low.x), f32x16::splat(simd, high.x), size.width());
        let [top, rows] =
            span(f32x16::splat(simd, low.y), f32x16::splat(simd, high.y), size.height());
        let fits = left[0] >= 0 && top[0] >= 0;
        let Some((Fill::Across(from, to, stops), mask)) = self.trace(mark, fits, picture) else {
            return;
        };

        let (from, across) = (Vec2::from(from), Vec2::from(to) - Vec2::from(from));
        let (per_px, width) = (across / across.length_squared(), size.width() as usize);
        let within = f32x16::from_slice(simd, &COLUMN) * per_px.x
            + f32x16::from_slice(simd, &ROW) * per_px.y;
        for y in (0..rows[0]).map(|row| top[0] + 4 * row) {
            for x in (0..columns[0]).map(|column| left[0] + 4 * column) {
                let mut bytes = [[0; 4]; 4];
                for (row, bytes) in (y as usize..).zip(&mut bytes) {
                    bytes.swap_with_slice(&mut mask[row * width + x as usize..][..4]);
                }
                if bytes == [[0; 4]; 4] {
                    continue;
                }
                let mut cover = [0.0; 16];
                for (share, byte) in cover.iter_mut().zip(bytes.as_flattened()) {
                    *share = f32::from(*byte);
                }
                let place = within + (vec2(x as f32, y as f32) + 0.5 - from).dot(per_px);
                let cover = f32x16::from_slice(simd, &cover) * (1.0 / 255.0);
                blend(picture, [x, y], gradient(&stops, place), cover);
            }
        }
    }

    /// Draws a tube into the mask if it `fits` in whole blocks, and gives its fill. Any other mark
    /// goes straight into the picture.
    fn trace(
        &mut self,
        mark: &Mark,
        fits: bool,
        picture: &mut Picture,
    ) -> Option<(Fill, &mut [u8])> {
        let path = std::mem::take(&mut self.path);
        if !fits || !mark.is_tube() {
            self.path = mark.paint(path, 1.0, picture);
            return None;
        }
        if self.mask.is_none() {
            self.mask = Mask::new(picture.size().width(), picture.size().height());
        }
        let (mask, mut last) = (self.mask.as_mut()?, None);
        self.path = mark.layers(path, |path, fill| {
            mask.fill_path(path, FillRule::Winding, true, Transform::identity());
            last = Some(fill);
        });
        Some((last?, mask.data_mut()))
    }
}

/// The opaque colours at these shares of the way through the stops.
#[inline(always)]
fn gradient<S: Simd>(stops: &[(f32, [u8; 3]); 4], place: f32x16<S>) -> u32x16<S> {
    let (zero, first) = (f32x16::splat(place.simd, 0.0), channels(stops[0].1) + 0.5);
    let mut sums = [zero + first.x, zero + first.y, zero + first.z];
    for [(start, from), (end, to)] in stops.array_windows() {
        let share = ((place - *start) * (1.0 / (end - start))).max(0.0).min(1.0);
        for (sum, step) in sums.iter_mut().zip((channels(*to) - channels(*from)).to_array()) {
            *sum = share.mul_add(step, *sum);
        }
    }
    let mut colours = u32x16::splat(place.simd, u32::from_ne_bytes([0, 0, 0, 255]));
    for (sum, ones) in sums.into_iter().zip([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]) {
        colours |= sum.to_int::<i32x16<S>>().bitcast::<u32x16<S>>() * u32::from_ne_bytes(ones);
    }
    colours
}
