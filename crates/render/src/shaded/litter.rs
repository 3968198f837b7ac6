//! What plants shed on the grass: their petals, and leaves that have turned.

use super::geometry::{Geometry, Part};
use crate::{
    Scene,
    ground::crown_disc,
    landscape::Landscape,
    noise::{billows, step},
};
use cultivar_growth::{Leaf, Shape, Skeleton};
use cultivar_mesh::{linear_from_srgb, srgb_from_linear};
use glam::{Vec2, Vec3, Vec3Swizzles, vec3};
use std::f32::consts::TAU;

const WITHERED: Vec3 = vec3(0.2, 0.11, 0.05);
/// The leaves of a plant that are looked at.
const SAMPLE: usize = 400;
const MOST_CROWNS: usize = 60;

struct Crown {
    middle: Vec2,
    radius: f32,
    /// Those of its sample that fall.
    shed: Vec<Leaf>,
}

pub(super) struct Litter {
    crowns: Vec<Crown>,
    most_shed: usize,
}

impl Litter {
    pub fn new(scene: &Scene<'_>, geometry: &Geometry) -> Self {
        let falls = |leaf: &&Leaf| {
            let [red, green, _] = leaf.colour;
            leaf.shape == Shape::Blossom || (leaf.shape.is_sheet() && red > green)
        };
        let crown = |(plant, part): (&Skeleton, &Part)| {
            let (leaves, (middle, radius)) =
                (&geometry.leaves[part.leaves.clone()], crown_disc(plant, 0.25));
            let shed: Vec<Leaf> =
                leaves.iter().step_by(leaves.len() / SAMPLE + 1).filter(falls).copied().collect();
            (!shed.is_empty()).then_some(Crown { middle, radius, shed })
        };
        let crowns: Vec<Crown> =
            scene.plants.iter().zip(&geometry.parts).filter_map(crown).take(MOST_CROWNS).collect();
        Self { most_shed: crowns.iter().map(|crown| crown.shed.len()).max().unwrap_or(0), crowns }
    }

    /// A leaf that lies on grass of this height, by the chance that one falls on `area` of ground there.
    pub fn fallen(
        &self,
        land: &Landscape,
        root: Vec3,
        area: f32,
        height: f32,
        luck: impl Fn(u32) -> f32,
    ) -> Option<Leaf> {
        let pick =
            Some((luck(9) * SAMPLE as f32) as usize).filter(|pick| *pick < self.most_shed)?;
        let within = |crown: &Crown| {
            Some((*crown.shed.get(pick)?, root.xz().distance(crown.middle) / crown.radius))
        };
        let (mut leaf, out) =
            self.crowns.iter().filter_map(within).min_by(|a, b| a.1.total_cmp(&b.1))?;
        let out = out + 0.6 * billows(root.xz() / land.scale * 6.0, 2.0, 0.6);
        let cover = 0.035 * step(2.4, 0.9, out) + 0.75 * step(1.5, 0.3, out).powi(2);
        let (length, width) = (leaf.axis.length(), leaf.side.length());
        if luck(10) >= (cover * area / (length * width)).min(0.75 * cover.sqrt()) {
            return None;
        }
        let way = Vec2::from_angle(TAU * luck(3));
        leaf.axis = vec3(way.x, 0.7 * luck(4), way.y).normalize() * length.min(2.0 * height);
        leaf.side = vec3(-way.y, luck(5) - 0.5, way.x).reject_from(leaf.axis).normalize()
            * width.min(height);
        leaf.position = root + Vec3::Y * (0.6 * height * luck(6));
        let withering = 0.7 * luck(11).powi(3);
        leaf.colour = srgb_from_linear(linear_from_srgb(leaf.colour).lerp(WITHERED, withering));
        leaf.luck |= 1;
        Some(leaf)
    }
}
