//! Nudges a billboard's planes while that brings its outline nearer to the plant's.

use super::slices::Slices;
use cultivar_growth::common::hash;
use glam::{Mat3, Vec3, vec3};
use std::f32::consts::PI;

/// Round half the circle, as an outline is the same from behind.
const VIEWS: usize = 8;
const TRIES: u32 = 500;

/// A row of bits for each height.
type Outline = [u64; 64];

/// Points of a plant, and its outlines.
pub(super) struct Judge<'a> {
    points: &'a [Vec3],
    size: f32,
    low: f32,
    /// The way right, in cells to a metre.
    rights: [Vec3; VIEWS],
    truth: [Outline; VIEWS],
}

impl<'a> Judge<'a> {
    pub fn new(points: &'a [Vec3]) -> Self {
        let low = points.iter().map(|at| at.y).fold(f32::MAX, f32::min);
        let span = |at: &Vec3| (at.y - low).max(2.0 * at.with_y(0.0).length());
        let size = 1.15 * points.iter().map(span).fold(1e-9, f32::max);
        let right = |view: usize| Mat3::from_rotation_y(PI * view as f32 / VIEWS as f32).x_axis;
        let rights = std::array::from_fn(|view| right(view) * (64.0 / size));
        let judge = Self { points, size, low, rights, truth: [[0; 64]; VIEWS] };
        Self { truth: judge.outlines(points.iter().copied()), ..judge }
    }

    /// The best of these pairs, improved.
    pub fn polish(&self, pairs: impl Iterator<Item = [Slices; 2]>) -> Option<[Slices; 2]> {
        let scored = pairs.map(|pair| (pair, self.score(&pair.map(|one| self.pressed(&one)))));
        let (mut pair, mut best) = scored.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let mut outlines = pair.map(|one| self.pressed(&one));
        for step in 0..TRIES {
            let (way, plane) = (step as usize % 2, step as usize % 3);
            let luck = Vec3::from([0, 1, 2].map(|axis| hash(3 * step + axis) - 0.5));
            // The middle plane stays on the trunk, and the others pivot about their middle height.
            let nudge = match plane {
                1 => luck * vec3(0.5, 0.0, 0.0),
                _ => {
                    luck * vec3(0.5, 0.5, 0.1 * self.size)
                        - Vec3::Z * (0.5 * luck.y * (self.low + 0.4 * self.size))
                }
            };
            let (mut slices, mut tried) = (pair[way], outlines);
            slices.planes[plane] += nudge * (1.0 - 0.8 * step as f32 / TRIES as f32);
            tried[way] = self.pressed(&slices);
            let score = self.score(&tried);
            if score > best && slices.planes[plane].truncate().abs().max_element() < 0.7 {
                (pair[way], outlines, best) = (slices, tried, score);
            }
        }
        Some(pair)
    }

    fn pressed(&self, slices: &Slices) -> [Outline; VIEWS] {
        self.outlines(self.points.iter().map(|at| {
            let at = slices.axes.transpose() * *at;
            slices.axes * slices.on(slices.nearest(at), at.truncate())
        }))
    }

    /// Each point covers three cells each way, which closes small gaps.
    fn outlines(&self, points: impl Iterator<Item = Vec3>) -> [Outline; VIEWS] {
        let mut outlines = [[0; 64]; VIEWS];
        for at in points {
            let row = (((at.y - self.low) * 64.0 / self.size) as usize).min(63);
            for (outline, right) in outlines.iter_mut().zip(&self.rights) {
                outline[row] |= 7 << ((at.dot(*right) + 31.0) as u32).min(61);
            }
        }
        let grown = |rows: Outline| {
            std::array::from_fn(|y: usize| {
                rows[y.saturating_sub(1)] | rows[y] | rows[(y + 1).min(63)]
            })
        };
        outlines.map(grown)
    }

    /// The worst views count most.
    fn score(&self, [one, other]: &[[Outline; VIEWS]; 2]) -> f32 {
        let miss = |view: usize| {
            let rows = (0..64).map(|y| (one[view][y] | other[view][y], self.truth[view][y]));
            let wrong: u32 = rows.clone().map(|(own, truth)| (own ^ truth).count_ones()).sum();
            let all: u32 = rows.map(|(own, truth)| (own | truth).count_ones()).sum();
            (wrong as f32 / all as f32).powi(2)
        };
        -(0..VIEWS).map(miss).sum::<f32>()
    }
}
