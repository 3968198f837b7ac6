//! Brings out the clumps of a finished picture's foliage, which are too small for the sky's grid.
//!
//! Neighbouring leaves pass colour to each other, and a clump shades the hollow beside it. Without those
//! a crown is an even speckle. Each leaf keeps its edges and its own lightness.

use crate::{Picture, tone::LUMA};
use glam::{Vec2, Vec3, Vec4, Vec4Swizzles, vec2};
use rayon::prelude::*;

/// The cells along a picture. One is a few leaves wide.
const CELLS: f32 = 330.0;
/// The weights of the cells in a row of a clump's surroundings.
const SURROUNDINGS: [f32; 11] = [0.09, 0.22, 0.43, 0.69, 0.91, 1.0, 0.91, 0.69, 0.43, 0.22, 0.09];
/// How far a leaf takes its neighbours' hue.
const SHARED_HUE: f32 = 0.8;
/// How much more a clump stands out from its surroundings.
const RELIEF: f32 = 0.45;

/// Colours times their weights, then the weights.
struct Cells {
    width: usize,
    sums: Vec<Vec4>,
}

impl Cells {
    fn of(picture: &Picture, leafiness: &[u8], side: usize) -> Self {
        let across = picture.size().width() as usize;
        let width = across.div_ceil(side);
        let band = |(pixels, leafiness): (&[[u8; 4]], &[u8])| {
            let mut sums = vec![Vec4::ZERO; width];
            for (pixels, leafiness) in pixels.chunks(across).zip(leafiness.chunks(across)) {
                for x in (0..across).filter(|x| leafiness[*x] == u8::MAX) {
                    sums[x / side] += Vec4::from(pixels[x].map(f32::from)).with_w(1.0);
                }
            }
            sums
        };
        let bands =
            picture.pixels().par_chunks(across * side).zip(leafiness.par_chunks(across * side));
        Self { width, sums: bands.flat_map_iter(band).collect() }
    }

    /// The nearest cell, for a place beyond the edge.
    #[inline]
    fn get(&self, x: usize, y: usize) -> Vec4 {
        let row = (y * self.width).min(self.sums.len() - self.width);
        self.sums[row + x.min(self.width - 1)]
    }

    fn widened(&self, [right, down]: [usize; 2]) -> Self {
        let cell = |index: usize| {
            let moved = |from: usize, by: usize, tap: usize| {
                (from + by * tap).saturating_sub(by * (SURROUNDINGS.len() / 2))
            };
            let (x, y) = (index % self.width, index / self.width);
            let taps = SURROUNDINGS.iter().enumerate();
            taps.map(|(tap, weight)| self.get(moved(x, right, tap), moved(y, down, tap)) * weight)
                .sum()
        };
        Self { width: self.width, sums: (0..self.sums.len()).into_par_iter().map(cell).collect() }
    }

    /// The mean colour at a place, unless no leaves are near.
    #[inline]
    fn mean_at(&self, at: Vec2) -> Option<Vec3> {
        let (x, y) = (at.x as usize, at.y as usize);
        let row = |y: usize| self.get(x, y).lerp(self.get(x + 1, y), at.x - x as f32);
        let sum = row(y).lerp(row(y + 1), at.y - y as f32);
        (sum.w > 0.0).then(|| sum.xyz() / sum.w)
    }
}

/// `leafiness` is the share of each pixel that leaves fill, out of 255. Other pixels do not change.
pub(super) fn bring_out(picture: &mut Picture, leafiness: &[u8]) {
    let width = picture.size().width() as usize;
    let side = ((leafiness.len() as f32).sqrt() / CELLS).round().max(1.0);
    let near = Cells::of(picture, leafiness, side as usize);
    let wide = near.widened([1, 0]).widened([0, 1]);
    let rows = picture.pixels_mut().par_chunks_mut(width).zip(leafiness.par_chunks(width));
    rows.enumerate().for_each(|(y, (pixels, leafiness))| {
        for (x, (pixel, share)) in
            pixels.iter_mut().zip(leafiness).enumerate().filter(|(_, (_, share))| **share > 0)
        {
            let at = ((vec2(x as f32, y as f32) + 0.5) / side - 0.5).max(Vec2::ZERO);
            let Some((near, wide)) = near.mean_at(at).zip(wide.mean_at(at)) else { continue };
            let own = Vec4::from(pixel.map(f32::from));
            let (lightness, usual) = (own.xyz().dot(LUMA), near.dot(LUMA));
            let lift = RELIEF * f32::from(*share) / 255.0 * (usual - wide.dot(LUMA));
            let mut colour = own.xyz();
            // At the edge of a leaf, some of the colour is the backdrop's.
            if *share == u8::MAX {
                // A bright leaf takes more of the hue, though not in proportion, or it would be chalky or lurid.
                let hue = (near - usual) * ((lightness + 8.0) / (usual + 8.0)).sqrt();
                colour = colour.lerp(hue + lightness, SHARED_HUE);
            }
            colour += lift;
            *pixel = (colour + 0.5).min(Vec3::splat(own.w)).extend(own.w).as_u8vec4().into();
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Size;

    #[test]
    fn leaves_share_hue_and_clumps_stand_out_but_edges_stay_and_nothing_else_changes() {
        const SIDE: usize = 1320;
        let mut picture = Picture::filled(Size::nearest(SIDE as u32, SIDE as u32), None);
        let is_leaf = |index: usize| index % SIDE < 1000;
        let is_in_clump = |index: usize| (500..516).contains(&(index % SIDE));
        for (index, pixel) in picture.pixels_mut().iter_mut().enumerate() {
            let lift = if is_in_clump(index) { 50 } else { 0 };
            let [r, g, b] = [[110, 120, 30], [30, 60, 60]][index % 2].map(|level| level + lift);
            *pixel = [r, g, b, 255];
        }
        let before = picture.pixels().to_vec();
        let leafiness =
            Vec::from_iter((0..SIDE * SIDE).map(|index| 255 * u8::from(is_leaf(index))));
        bring_out(&mut picture, &leafiness);
        let [before, after] = [&before[..], picture.pixels()]
            .map(|pixels| move |x: usize| Vec4::from(pixels[600 * SIDE + x].map(f32::from)).xyz());
        let step = |of: &dyn Fn(usize) -> Vec3| of(200) - of(201);
        let (was, is) = (step(&before), step(&after));
        assert!(is.dot(LUMA) > 0.8 * was.dot(LUMA), "{was} to {is}");
        assert!((is - is.dot(LUMA)).length() < 0.45 * (was - was.dot(LUMA)).length());
        let gain = |x: usize| (after(x) + after(x + 1) - before(x) - before(x + 1)).dot(LUMA) / 2.0;
        assert!(gain(508) > 5.0 && gain(494) < -2.0 && gain(200).abs() < 1.0);
        assert!((1000..SIDE).all(|x| after(x) == before(x)));
    }
}
