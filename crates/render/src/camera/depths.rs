//! How far off a plant is in each part of a picture, so that a zoom can head for what is there.

use super::{Camera, Lens};
use crate::Size;
use cultivar_growth::Skeleton;
use glam::{IVec2, Vec2, Vec3};

const CELLS: usize = 32;
/// No more leaves than this are looked at, nor more limbs.
const MOST: usize = 10_000;
/// The most balls that stand for one segment.
const BEADS: f32 = 24.0;

/// The depth of the nearest thing in each cell of a coarse grid.
#[derive(Clone, Copy, Debug)]
pub struct Depths {
    lens: Lens,
    cells: [[f32; CELLS]; CELLS],
}

impl Depths {
    pub fn new(plant: &Skeleton, camera: Camera, size: Size) -> Self {
        let mut depths = Self { lens: camera.lens(size), cells: [[f32::INFINITY; CELLS]; CELLS] };
        let (leaves, limbs) = (plant.leaves(), plant.limbs());
        for leaf in leaves.iter().step_by(leaves.len() / MOST + 1) {
            depths.add(leaf.centre(), 0.5 * leaf.axis.length());
        }
        for limb in limbs.iter().step_by(limbs.len() / MOST + 1) {
            for [from, to] in plant.points_of(limb).array_windows() {
                let gap = from.radius.max(0.01 * plant.size());
                let beads = (from.position.distance(to.position) / gap).ceil().min(BEADS);
                for bead in 0..beads as u32 {
                    depths.add(from.position.lerp(to.position, bead as f32 / beads), from.radius);
                }
            }
        }
        depths
    }

    fn cell(&self, pixel: Vec2) -> IVec2 {
        (pixel / self.lens.size * CELLS as f32).floor().as_ivec2()
    }

    fn add(&mut self, centre: Vec3, radius: f32) {
        let seen = self.lens.view_from_world(centre);
        if seen.z <= radius {
            return;
        }
        let (pixel, scale) = self.lens.screen_from_view(seen);
        let low = self.cell(pixel - radius * scale).max(IVec2::ZERO);
        let high = self.cell(pixel + radius * scale).min(IVec2::splat(CELLS as i32 - 1));
        for (x, y) in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| (x, y))) {
            let cell = &mut self.cells[y as usize][x as usize];
            *cell = cell.min(seen.z - radius);
        }
    }

    /// What the picture shows at an `offset` right and down from its middle, in shares of its shorter side.
    pub(super) fn point_at(&self, offset: Vec2) -> Option<Vec3> {
        let pixel = 0.5 * self.lens.size + offset * self.lens.size.min_element();
        let cell = self.cell(pixel).clamp(IVec2::ZERO, IVec2::splat(CELLS as i32 - 1));
        let depth = self.cells[cell.y as usize][cell.x as usize];
        depth.is_finite().then(|| self.lens.eye + self.lens.ray(pixel) * depth)
    }
}
