//! The light that is baked into a model: how dark each place in the crown is, and which way is out.

use cultivar_growth::Skeleton;
use cultivar_mesh::model::Part;
use cultivar_render::Shelter;
use glam::Vec3;

/// What is left of a colour in the deepest shade. An engine's own shadows add to it.
const DEEPEST: f32 = 0.19;
/// The share of the plant that counts as fully lit.
const LIT: f32 = 0.08;

pub(crate) struct Light {
    shelter: Shelter,
    /// The light that gives a colour in full.
    full: f32,
    /// The crown as an ellipsoid.
    middle: Vec3,
    spread: Vec3,
}

impl Light {
    pub fn new(plant: &Skeleton) -> Self {
        let places: Vec<Vec3> = match plant.leaves() {
            [] => plant.points().iter().map(|point| point.position).collect(),
            leaves => leaves.iter().map(|leaf| leaf.centre()).collect(),
        };
        let (shelter, count) = (Shelter::new(plant), places.len() as f32);
        let sample = places.iter().step_by(places.len() / 2000 + 1);
        let mut lights: Vec<f32> = sample.map(|at| shelter.at(*at).0).collect();
        lights.sort_by(|a, b| b.total_cmp(a));
        let middle = places.iter().sum::<Vec3>() / count;
        let squares: Vec3 = places.iter().map(|at| (*at - middle) * (*at - middle)).sum();
        let spread = (squares / count).map(f32::sqrt).max(Vec3::splat(0.08 * plant.size()));
        Self { shelter, full: lights[(LIT * lights.len() as f32) as usize], middle, spread }
    }

    /// What a linear colour is multiplied by.
    pub fn shade(&self, at: Vec3) -> f32 {
        let share = (self.shelter.at(at).0 / self.full).min(1.0);
        DEEPEST + (1.0 - DEEPEST) * share * share
    }

    /// The normal of the crown as a whole, with its clumps.
    pub fn outward(&self, at: Vec3) -> Vec3 {
        let offset = (at - self.middle) / self.spread;
        let round = (offset / self.spread).normalize_or_zero() * (0.5 * offset.length()).min(1.0);
        (0.5 * round + 2.0 * self.shelter.at(at).1).normalize_or(Vec3::Y)
    }

    /// Darkens wood within the crown.
    pub fn darken(&self, wood: &mut Part) {
        for corner in &mut wood.corners {
            corner.tint *=
                self.shade(corner.position + corner.normal * self.shelter.reach()).sqrt();
        }
    }
}
