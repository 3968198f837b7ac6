//! Means over the parts of a picture, at any breadth.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};
use rayon::prelude::*;

/// The weights of the cells in a row of one's surroundings.
const SURROUNDINGS: [f32; 11] = [0.09, 0.22, 0.43, 0.69, 0.91, 1.0, 0.91, 0.69, 0.43, 0.22, 0.09];

/// Square cells of values times their weights, then the weights.
pub(super) struct Cells {
    width: usize,
    /// Of a cell, in pixels.
    side: usize,
    sums: Vec<Vec4>,
}

impl Cells {
    /// `weighed` gives a pixel's part by its index.
    pub fn of(
        [across, down]: [usize; 2],
        side: usize,
        weighed: impl Fn(usize) -> Vec4 + Sync,
    ) -> Self {
        let width = across.div_ceil(side);
        let mut sums = vec![Vec4::ZERO; width * down.div_ceil(side)];
        sums.par_chunks_mut(width).enumerate().for_each(|(band, sums)| {
            for y in band * side..down.min((band + 1) * side) {
                for (sum, first) in sums.iter_mut().zip((0..).step_by(side)) {
                    *sum += (first..across.min(first + side))
                        .map(|x| weighed(y * across + x))
                        .sum::<Vec4>();
                }
            }
        });
        Self { width, side, sums }
    }

    /// The same in cells so many times as wide.
    pub fn coarsened(&self, by: usize) -> Self {
        let shape = [self.width, self.sums.len() / self.width];
        Self { side: self.side * by, ..Self::of(shape, by, |index| self.sums[index]) }
    }

    /// Each cell with its surroundings.
    pub fn widened(&self) -> Self {
        self.smeared([1, 0]).smeared([0, 1])
    }

    fn smeared(&self, [right, down]: [usize; 2]) -> Self {
        let cell = |index: usize| {
            let moved = |from: usize, by: usize, tap: usize| {
                (from + by * tap).saturating_sub(by * (SURROUNDINGS.len() / 2))
            };
            let (x, y) = (index % self.width, index / self.width);
            let taps = SURROUNDINGS.iter().enumerate();
            taps.map(|(tap, weight)| self.get(moved(x, right, tap), moved(y, down, tap)) * weight)
                .sum()
        };
        Self { sums: (0..self.sums.len()).into_par_iter().map(cell).collect(), ..*self }
    }

    /// The same cells, with what `value` gives at the middle of each.
    pub fn filled(&self, value: impl Fn(Vec2) -> Option<Vec3> + Sync) -> Self {
        let cell = |index: usize| {
            let corner = Vec2::new((index % self.width) as f32, (index / self.width) as f32);
            value((corner + 0.5) * self.side as f32).map_or(Vec4::ZERO, |value| value.extend(1.0))
        };
        Self { sums: (0..self.sums.len()).into_par_iter().map(cell).collect(), ..*self }
    }

    /// The nearest cell, for a place beyond the edge.
    #[inline]
    fn get(&self, x: usize, y: usize) -> Vec4 {
        let row = (y * self.width).min(self.sums.len() - self.width);
        self.sums[row + x.min(self.width - 1)]
    }

    /// The mean at a place in the picture, unless nothing near it has weight.
    #[inline]
    pub fn mean_at(&self, pixel: Vec2) -> Option<Vec3> {
        let at = (pixel / self.side as f32 - 0.5).max(Vec2::ZERO);
        let (x, y) = (at.x as usize, at.y as usize);
        let row = |y: usize| self.get(x, y).lerp(self.get(x + 1, y), at.x - x as f32);
        let sum = row(y).lerp(row(y + 1), at.y - y as f32);
        (sum.w > 0.0).then(|| sum.xyz() / sum.w)
    }
}
