//! How much light reaches each part of a crown.
//!
//! The leaves' area is gathered in a grid that faces the sun, then summed along the sunlight.

use crate::scramble;
use cultivar_growth::{Leaf, Skeleton};
use glam::{Mat3, Vec3, vec3};

const SIDE: usize = 32;
/// How strongly a given area of leaves shades what is behind it.
const OPACITY: f32 = 1.6;

pub(super) struct Canopy {
    grid_from_world: Mat3,
    centre: Vec3,
    per_half_extent: Vec3,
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
            grid_from_world: Mat3::from_cols(across, sun.cross(across), -sun).transpose() / cell,
            centre: (low + high) / 2.0,
            per_half_extent: 2.0 / (high - low).max(Vec3::splat(0.3 * plant.size())),
            per_cell_area: OPACITY / (cell * cell),
            cells: vec![0.0; SIDE * SIDE * SIDE],
        }
    }

    #[inline]
    fn place(&self, point: Vec3) -> Vec3 {
        self.grid_from_world * (point - self.centre) + (SIDE as f32 / 2.0)
    }

    #[inline]
    fn index(x: f32, y: f32, z: f32) -> usize {
        let cell = |at: f32| (at as i32).clamp(0, SIDE as i32 - 1) as usize;
        (cell(z) * SIDE + cell(y)) * SIDE + cell(x)
    }

    /// A point's cell. It is dithered by `number`, so that the cells' edges do not show.
    #[inline]
    pub fn cell(&self, point: Vec3, number: u32) -> u16 {
        let [_, x, y, z] =
            scramble(number).to_le_bytes().map(|byte| f32::from(byte) * (1.0 / 255.0) - 0.5);
        let at = self.place(point) + vec3(x, y, z);
        Self::index(at.x, at.y, at.z) as u16
    }

    /// Adds a leaf, and gives its cell and how squarely it faces the sun, from 0 to 1.
    #[inline]
    pub fn add(&mut self, leaf: &Leaf, sun: Vec3, fill: f32) -> (u16, f32) {
        let normal = leaf.axis.cross(leaf.side);
        let (area, shown) = (normal.length() + 1e-30, normal.dot(sun).abs());
        let cell = self.cell(
            leaf.centre(),
            (leaf.axis.x.to_bits() >> 23) ^ u32::from(leaf.colour[0]) ^ (leaf.limb << 8),
        );
        self.cells[usize::from(cell)] += area * fill;
        (cell, shown / area)
    }

    #[inline]
    pub fn add_area(&mut self, point: Vec3, number: u32, area: f32) {
        let cell = usize::from(self.cell(point, number));
        self.cells[cell] += area;
    }

    /// Turns the areas into sunlight. A cell is not shaded by itself, and only half by the one before.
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
    pub fn sunlight(&self, cell: u16) -> f32 {
        self.cells[usize::from(cell)]
    }

    /// The sunlight at a point, varying smoothly.
    pub fn smooth_sunlight(&self, point: Vec3) -> f32 {
        let at = (self.place(point) - 0.5).max(Vec3::ZERO);
        let t = at - at.as_ivec3().as_vec3();
        let mix = |a: f32, b: f32, t: f32| a + (b - a) * t;
        let row = |y: f32, z: f32| {
            mix(self.cells[Self::index(at.x, y, z)], self.cells[Self::index(at.x + 1.0, y, z)], t.x)
        };
        let layer = |z: f32| mix(row(at.y, z), row(at.y + 1.0, z), t.y);
        mix(layer(at.z), layer(at.z + 1.0), t.z)
    }

    /// From 0 deep inside and under the crown to 1 on its outside and top.
    #[inline]
    pub fn openness(&self, point: Vec3) -> f32 {
        let place = (point - self.centre) * self.per_half_extent;
        (0.3 + 0.75 * place.length_squared() + 0.25 * place.y).min(1.0)
    }
}
