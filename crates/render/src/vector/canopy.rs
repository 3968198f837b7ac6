//! How much light reaches each part of a crown.
//!
//! The leaves' area is gathered in a grid that faces the sun, then summed along the sunlight.

use cultivar_growth::Skeleton;
use glam::Vec3;

pub(super) const SIDE: usize = 32;
const CELLS: usize = SIDE * SIDE * SIDE;
/// How strongly a given area of leaves shades what is behind it.
const OPACITY: f32 = 1.6;
/// Openness at the middle of the crown, and what it gains towards the outside and the top.
pub(super) const OPENNESS: [f32; 3] = [0.3, 0.75, 0.25];

pub(super) struct Canopy {
    /// Cells in a metre across, across again, and along the sunlight.
    pub axes: [Vec3; 3],
    pub centre: Vec3,
    pub per_half_extent: Vec3,
    per_cell_area: f32,
    /// The area in each cell; then, once it is [`closed`](Self::close), the sunlight there.
    cells: Vec<f32>,
}

impl Canopy {
    pub fn new(plant: &Skeleton, sun: Vec3) -> Self {
        let (low, high) = plant.bounds();
        let across = sun.cross(Vec3::Y).normalize();
        let cell = 1.15 * plant.size() / SIDE as f32;
        Self {
            axes: [across, sun.cross(across), -sun].map(|axis| axis / cell),
            centre: (low + high) / 2.0,
            per_half_extent: 2.0 / (high - low).max(Vec3::splat(0.3 * plant.size())),
            per_cell_area: OPACITY / (cell * cell),
            cells: vec![0.0; CELLS],
        }
    }

    #[inline]
    pub fn add(&mut self, cell: i32, area: f32) {
        self.cells[cell as usize % CELLS] += area;
    }

    /// Turns the areas into sunlight. A cell is not shaded by itself, and only half by the one before.
    #[inline(always)]
    pub fn close(&mut self) {
        let (mut above, mut last) = ([0.0_f32; SIDE * SIDE], [0.0_f32; SIDE * SIDE]);
        for layer in self.cells.as_chunks_mut::<{ SIDE * SIDE }>().0 {
            for ((cell, above), last) in layer.iter_mut().zip(&mut above).zip(&mut last) {
                let depth = *above - 0.5 * *last;
                *last = *cell * self.per_cell_area;
                *above += *last;
                *cell = 1.0 / (1.0 + depth * (1.0 + 0.5 * depth));
            }
        }
    }

    #[inline]
    pub fn sunlight(&self, cell: i32) -> f32 {
        self.cells[cell as usize % CELLS]
    }

    /// The sunlight at a point, varying smoothly.
    pub fn smooth_sunlight(&self, point: Vec3) -> f32 {
        let at = Vec3::from_array(self.axes.map(|axis| axis.dot(point - self.centre)))
            + (SIDE as f32 / 2.0 - 0.5);
        let at = at.clamp(Vec3::ZERO, Vec3::splat(SIDE as f32 - 1.001));
        let (corner, row) = (at.as_ivec3(), SIDE as i32);
        let (t, first) = (at - corner.as_vec3(), (corner.z * row + corner.y) * row + corner.x);
        let mix = |a: f32, b: f32, t: f32| a + (b - a) * t;
        let line = |cell: i32| mix(self.sunlight(cell), self.sunlight(cell + 1), t.x);
        let plane = |cell: i32| mix(line(cell), line(cell + row), t.y);
        mix(plane(first), plane(first + row * row), t.z)
    }

    /// From 0 deep inside and under the crown to 1 on its outside and top.
    pub fn openness(&self, point: Vec3) -> f32 {
        let place = (point - self.centre) * self.per_half_extent;
        (OPENNESS[0] + OPENNESS[1] * place.length_squared() + OPENNESS[2] * place.y).min(1.0)
    }
}
