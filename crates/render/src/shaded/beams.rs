//! Light that crosses a grid of cells which each stop some of it, as the leaves in a crown do.
//!
//! Parallel beams from many directions are carried through the grid a level at a time. So the
//! result has no noise, and its cost does not grow with the number of leaves.

use fearless_simd::{Level, dispatch};
use glam::{IVec3, Vec2, Vec3, Vec3Swizzles, vec3};
use rayon::prelude::*;

/// The mean of the light from all directions, then the mean of each direction times its light.
pub(super) type Moments = [f32; 4];

/// What a surface with this normal gets.
#[inline(always)]
pub(super) fn falling_on(moments: &[f32], normal: Vec3) -> f32 {
    (moments[0] + 2.0 * Vec3::from_slice(&moments[1..4]).dot(normal)).max(0.1 * moments[0])
}

/// Cells in rows along x, then z, in levels from the ground up.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub cells: IVec3,
    pub origin: Vec3,
    /// A cell's width in metres.
    pub cell: f32,
}

impl Grid {
    /// About `side` cubed cells.
    pub fn new(low: Vec3, high: Vec3, side: f32) -> Self {
        let longest = (high - low).max_element().max(1e-9);
        let volume = ((high - low) / longest).max(Vec3::splat(0.1)).element_product();
        let cell = longest * volume.cbrt().max(0.5) / side;
        Self { cells: ((high - low) / cell).as_ivec3() + 2, origin: low, cell }
    }

    pub fn count(&self) -> usize {
        self.cells.element_product() as usize
    }

    pub fn level(&self) -> usize {
        (self.cells.x * self.cells.z) as usize
    }

    #[inline(always)]
    fn index_of(&self, at: IVec3) -> usize {
        ((at.y * self.cells.z + at.z) * self.cells.x + at.x) as usize
    }

    #[inline]
    pub fn index(&self, point: Vec3) -> usize {
        self.index_of(
            ((point - self.origin) / self.cell).as_ivec3().clamp(IVec3::ZERO, self.cells - 1),
        )
    }

    pub fn middle(&self, index: usize) -> Vec3 {
        let (row, x) = (index as i32 / self.cells.x, index as i32 % self.cells.x);
        self.origin
            + (IVec3::new(x, row / self.cells.z, row % self.cells.z).as_vec3() + 0.5) * self.cell
    }

    /// From 0 at the grid's sides to 1 at `depth` of the way in.
    #[inline(always)]
    pub fn inside(&self, point: Vec3, depth: f32) -> f32 {
        let share = (point - self.origin).xz() / (self.cell * self.cells.xz().as_vec2());
        (share.min(1.0 - share).min_element() / depth).clamp(0.0, 1.0)
    }

    /// The cells' values at a point, varying smoothly.
    #[inline(always)]
    pub fn sample<const N: usize>(&self, values: &[[f32; N]], point: Vec3) -> [f32; N] {
        let at = ((point - self.origin) / self.cell - 0.5)
            .clamp(Vec3::ZERO, self.cells.as_vec3() - 1.001);
        let corner = at.as_ivec3();
        let (t, first, mut sum) = (at - corner.as_vec3(), self.index_of(corner), [0.0; N]);
        for (level, y) in [(0, 1.0 - t.y), (self.level(), t.y)] {
            for (row, z) in [(0, 1.0 - t.z), (self.cells.x as usize, t.z)] {
                let pair = &values[first + level + row..][..2];
                for i in 0..N {
                    sum[i] += (pair[0][i] + (pair[1][i] - pair[0][i]) * t.x) * (y * z);
                }
            }
        }
        sum
    }
}

/// Unit vectors spread evenly over the upper half of the sky. The lowest are raised a little, as
/// they would take many steps to cross a level.
pub(super) fn ways(count: usize) -> impl Iterator<Item = Vec3> {
    (0..count).map(move |i| {
        let up = ((i as f32 + 0.5) / count as f32).max(0.17);
        let round = Vec2::from_angle(i as f32 * 2.4) * (1.0 - up * up).sqrt();
        vec3(round.x, up, round.y)
    })
}

/// The light from one direction, on the level that it has reached.
pub(super) struct Beam {
    /// Towards its source.
    way: Vec3,
    /// With a border of the light outside the grid.
    light: Vec<f32>,
    next: Vec<f32>,
    /// Half-way through the last level.
    within: Vec<f32>,
}

impl Beam {
    /// `entering` is the light in each cell of the first level, where that is not as outside.
    pub fn new(grid: &Grid, way: Vec3, outside: f32, entering: &[f32]) -> Self {
        let width = grid.cells.x as usize;
        let mut light = vec![outside; (width + 2) * (grid.cells.z as usize + 2)];
        for (row, entering) in light.chunks_mut(width + 2).skip(1).zip(entering.chunks(width)) {
            row[1..=width].copy_from_slice(entering);
        }
        Self { way, next: light.clone(), light, within: vec![0.0; grid.level()] }
    }

    #[inline(always)]
    fn cross(&mut self, width: usize, density: &[f32], glow: &[f32]) {
        let slope = self.way.xz() / self.way.y.abs();
        let steps = slope.abs().max_element().ceil().max(1.0);
        let (shift, length) = (slope / steps, 1.0 / (self.way.y.abs() * steps));
        let t = shift + Vec2::select(shift.cmplt(Vec2::ZERO), Vec2::ONE, Vec2::ZERO);
        let (stride, share) = (width + 2, 0.5 / steps);
        let corner = usize::from(shift.x >= 0.0) + stride * usize::from(shift.y >= 0.0);
        self.within.fill(0.0);
        for _ in 0..steps as usize {
            for z in 0..density.len() / width {
                let (near, far) = (
                    &self.light[corner + z * stride..][..=width],
                    &self.light[corner + (z + 1) * stride..][..=width],
                );
                let (density, glow) = (&density[z * width..][..width], &glow[z * width..][..width]);
                let (next, within) = (
                    &mut self.next[(z + 1) * stride + 1..][..width],
                    &mut self.within[z * width..][..width],
                );
                for x in 0..width {
                    let (near, far) = (
                        near[x] + (near[x + 1] - near[x]) * t.x,
                        far[x] + (far[x + 1] - far[x]) * t.x,
                    );
                    let (before, depth) = (near + (far - near) * t.y, density[x] * length);
                    // The small term keeps the numbers from growing so tiny that they are slow.
                    next[x] =
                        glow[x] + (before - glow[x]) / (1.0 + depth * (1.0 + 0.5 * depth)) + 1e-12;
                    within[x] += share * (before + next[x]);
                }
            }
            std::mem::swap(&mut self.light, &mut self.next);
        }
    }
}

/// Adds the light of beams that all come from above, or all from below. `density` is the share of
/// a cell that its contents hide, and `glow` the light that they give, if any.
pub(super) fn shine(
    grid: &Grid,
    density: &[f32],
    glow: Option<&[f32]>,
    mut beams: Vec<Beam>,
    sums: &mut [Moments],
) {
    let (level, width, weight) = (grid.level(), grid.cells.x as usize, 0.5 / beams.len() as f32);
    let (dark, levels) = (vec![0.0; level], grid.cells.y as usize);
    for step in 0..levels {
        let first = level * if beams[0].way.y > 0.0 { levels - 1 - step } else { step };
        let (density, glow) =
            (&density[first..][..level], glow.map_or(&dark[..], |glow| &glow[first..][..level]));
        let at_once = 1 + 20_000 / level;
        beams.par_iter_mut().with_min_len(at_once).for_each(|beam| {
            dispatch!(Level::new(), _simd => beam.cross(width, density, glow));
        });
        sums[first..][..level].par_chunks_mut(1024).enumerate().for_each(|(part, sums)| {
            for beam in &beams {
                let terms = [1.0, beam.way.x, beam.way.y, beam.way.z].map(|term| term * weight);
                for (sum, light) in sums.iter_mut().zip(&beam.within[part * 1024..]) {
                    (0..4).for_each(|i| sum[i] += terms[i] * light);
                }
            }
        });
    }
}
