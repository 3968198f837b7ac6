//! A coarse grid over a plant: how crowded each place is with sprays, and how much sky it sees.

use crate::Skeleton;
use glam::{IVec3, UVec3, Vec3, Vec4, ivec3, uvec3};

/// The cells along a side.
const CELLS: i32 = 26;

/// What it is like at one place.
pub(super) struct Place {
    /// With the usual spray's as 1.
    pub crowding: f32,
    /// The share of the sky that it sees, and the unit vector to where most of that is.
    pub sky: f32,
    pub light: Vec3,
}

pub(super) struct Air {
    low: Vec3,
    size: f32,
    crowds: Vec<f32>,
    usual: f32,
    /// The mean of each direction times its light, then the mean light.
    skies: Vec<Vec4>,
}

fn index(cell: IVec3) -> usize {
    ((cell.x * CELLS + cell.y) * CELLS + cell.z) as usize
}

/// The corners of the cell round a place from 0 to 1, each with its share.
fn corners(at: Vec3) -> impl Iterator<Item = (usize, f32)> {
    let at = at.clamp(Vec3::ZERO, Vec3::ONE) * (CELLS as f32 - 1.001);
    let (low, part) = (at.as_uvec3(), at - at.as_uvec3().as_vec3());
    (0..8).map(move |bits: u32| {
        let step = uvec3(bits & 1, bits >> 1 & 1, bits >> 2);
        let shares = Vec3::select(step.cmpeq(UVec3::ONE), part, 1.0 - part);
        (index((low + step).as_ivec3()), shares.element_product())
    })
}

/// Carries light in from each neighbour of a cell that is not below it. `hides` is the share of a
/// cell that one spray hides.
fn skies(crowds: &[f32], hides: f32) -> Vec<Vec4> {
    let steps = (0..18).map(|n| ivec3(n % 3 - 1, n / 9, n / 3 % 3 - 1));
    let steps: Vec<IVec3> = steps.filter(|step| *step != IVec3::ZERO).collect();
    let (mut skies, mut passed) = (vec![Vec4::ZERO; crowds.len()], vec![1.0; crowds.len()]);
    for step in &steps {
        let (way, length) = step.as_vec3().normalize_and_length();
        let weight = way.extend(1.0) / steps.len() as f32;
        for n in 0..CELLS.pow(3) {
            let cell = ivec3(n / (CELLS * CELLS), n / CELLS % CELLS, n % CELLS);
            let cell = IVec3::select(step.cmpgt(IVec3::ZERO), CELLS - 1 - cell, cell);
            let (own, from) = (index(cell), cell + step);
            let is_inside = from.min_element() >= 0 && from.max_element() < CELLS;
            let light = if is_inside { passed[index(from)] } else { 1.0 };
            skies[own] += weight * light;
            passed[own] = light / (1.0 + crowds[own] * hides * length) + 1e-9;
        }
    }
    skies
}

impl Air {
    /// The skeleton must have leaves.
    pub fn round(skeleton: &Skeleton) -> Self {
        let (low, size, count) = (skeleton.bounds.0, skeleton.size(), skeleton.leaves.len() as f32);
        let (mut crowds, mut area) = (vec![0.0; CELLS.pow(3) as usize], 0.0);
        for spray in &skeleton.leaves {
            corners((spray.position - low) / size).for_each(|(cell, share)| crowds[cell] += share);
            area += (spray.axis / size).cross(spray.side / size).length() * spray.shape.fill();
        }
        let usual = crowds.iter().map(|crowd| crowd * crowd).sum::<f32>() / count;
        let skies = skies(&crowds, area / count * (CELLS * CELLS) as f32);
        Self { low, size, crowds, usual, skies }
    }

    pub fn at(&self, point: Vec3) -> Place {
        let (mut crowd, mut sky) = (0.0, Vec4::ZERO);
        for (cell, share) in corners((point - self.low) / self.size) {
            (crowd, sky) = (crowd + self.crowds[cell] * share, sky + self.skies[cell] * share);
        }
        let light = (sky.truncate() * Vec3::new(1.5, 1.0, 1.5)).normalize_or(Vec3::Y);
        Place { crowding: crowd / self.usual, sky: sky.w, light }
    }
}
