//! Bark at any distance, and the weathering that no tile could hold.

use super::geometry::Geometry;
use crate::{
    Scene, ground,
    noise::{billows, step},
};
use cultivar_growth::{Bark, Skeleton};
use cultivar_mesh::BarkMap;
use glam::{Vec2, Vec3, vec2, vec3};

/// What linear colour is multiplied by where lichen grows, where the foot is damp, where the skin has peeled, and on a scar.
const LICHEN: Vec3 = vec3(1.25, 1.5, 1.35);
const DAMP: Vec3 = vec3(0.72, 0.82, 0.58);
const PEELED: Vec3 = vec3(0.99, 0.92, 0.84);
const SCAR: Vec3 = vec3(0.135, 0.11, 0.09);

/// Bark gains its scars as its marks go from the one to the other.
const SCARRED: [f32; 2] = [0.4, 0.6];
/// In plant sizes: the radius past which a trunk's stains and scars grow no larger.
const STOUTEST: f32 = 0.04;

/// The bark of every plant. Those of a kind share the first one's.
pub(super) struct Rinds {
    kinds: Vec<Rind>,
    /// For each plant: where its triangles end, and its kind.
    ends: Vec<(usize, usize)>,
}

impl Rinds {
    pub fn new(scene: &Scene<'_>, geometry: &Geometry) -> Self {
        let (lens, level) = (scene.lens(), ground::level(scene.plants));
        let mut all = Self { kinds: Vec::new(), ends: Vec::new() };
        for (index, part) in geometry.parts.iter().enumerate() {
            let kind = all.kinds.iter().position(|rind| rind.bark == part.bark);
            all.ends.push((part.triangles.end, kind.unwrap_or(all.kinds.len())));
            if kind.is_none() {
                let plant = scene.plants.get(index);
                let distance = plant.map_or(1.0, |plant| lens.eye.distance(plant.root()));
                all.kinds.push(Rind::new(plant, part.bark, level, distance / lens.focal_px));
            }
        }
        all
    }

    #[inline]
    pub fn of(&self, triangle: usize) -> &Rind {
        &self.kinds[self.ends[self.ends.partition_point(|(end, _)| *end <= triangle)].1]
    }
}

pub(super) struct Rind {
    bark: Bark,
    /// Tiles from fine to coarse, each with its side. A texel is two slopes and a shade of mean 1.
    tiles: Vec<(usize, Vec<Vec3>)>,
    /// The ground's height and the trunk's radius, within a limit.
    ground: f32,
    girth: f32,
}

impl Rind {
    /// `pixel` is the width in metres of the finest detail that can show.
    fn new(plant: Option<&Skeleton>, bark: Bark, ground: f32, pixel: f32) -> Self {
        let girth =
            plant.and_then(|plant| plant.points().first()).map_or(1.0, |point| point.radius);
        let side = ((7.0 * girth / pixel).clamp(256.0, 1024.0) as usize).next_power_of_two();
        let map = BarkMap::new(bark, side);
        let girth = girth.min(plant.map_or(girth, |plant| STOUTEST * plant.size()));
        let gain = 1.0 / map.mean_shade();
        let texel = |i: usize| {
            let (slope, shade) =
                map.sample(vec2((i % side) as f32, (i / side) as f32) / side as f32);
            slope.extend(shade * gain)
        };
        let mut tiles = vec![(side, (0..side * side).map(texel).collect::<Vec<Vec3>>())];
        while let Some((side @ 8.., fine)) = tiles.last() {
            let mean = |i: usize| {
                let first = 2 * (i / (side / 2) * side + i % (side / 2));
                (fine[first] + fine[first + 1] + fine[first + side] + fine[first + side + 1]) * 0.25
            };
            tiles.push((side / 2, (0..side * side / 4).map(mean).collect()));
        }
        Self { bark, tiles, ground, girth }
    }

    /// The slope and shade at a place in a tile that is `tile_px` wide on the screen.
    #[inline]
    pub fn relief(&self, uv: Vec2, tile_px: f32) -> (Vec2, f32) {
        // More than two texels to a pixel would sparkle.
        let fits = |(side, _): &&(usize, Vec<Vec3>)| (*side as f32) < 1.7 * tile_px;
        let Some((side, texels)) = self.tiles.iter().find(fits) else { return (Vec2::ZERO, 1.0) };
        let at = (uv + 64.0) * *side as f32;
        let (x, y) = (at.x as usize, at.y as usize);
        let texel = |x: usize, y: usize| texels[(y & (side - 1)) * side + (x & (side - 1))];
        let row = |y: usize| texel(x, y).lerp(texel(x + 1, y), at.x - x as f32);
        let texel = row(y).lerp(row(y + 1), at.y - y as f32);
        (texel.truncate(), texel.z)
    }

    /// What the colour is multiplied by at a point: stains, lichen, and a birch's black scars.
    #[inline]
    pub fn weathering(&self, point: Vec3, shade: f32) -> Vec3 {
        let Bark { depth, marks, is_ringed, .. } = self.bark;
        if depth + marks == 0.0 {
            return Vec3::ONE;
        }
        let at = vec2(point.x + 0.6 * point.z, point.y + 0.3 * point.z) / self.girth;
        let (stain, blotch) =
            (billows(at * vec2(1.6, 0.5), 3.0, 0.55), billows(at * 2.3 + 9.0, 4.0, 0.68));
        let height = (point.y - self.ground).abs() / self.girth;
        let lichen = step(0.1, 0.3, blotch + 0.3 * stain) * step(0.7, 1.2, shade) * depth * 0.7;
        let damp = step(0.9, -0.3, height + 1.5 * blotch) * (depth + marks).min(1.0);
        // Stains are wider than a limb, which would look smooth without finer ones.
        let mottle = billows(at * vec2(5.0, 3.5) + 4.0, 3.0, 0.75);
        Vec3::ONE.lerp(LICHEN, lichen)
            * Vec3::ONE.lerp(DAMP, damp)
            * (1.0 + depth.max(0.7 * marks) * (0.75 * stain + mottle)).max(0.2)
            * if marks > SCARRED[0] && !is_ringed { scars(at, height, marks) } else { Vec3::ONE }
    }
}

/// Old birch bark splits from the foot up, and is scarred where branches fell. Lengths are the trunk's radii.
#[inline]
fn scars(at: Vec2, height: f32, marks: f32) -> Vec3 {
    let ragged = billows(at * vec2(9.0, 3.0), 3.0, 0.7);
    let fissures = billows(at * vec2(2.6, 0.6), 2.0, 0.6) + 0.5 - 0.07 * height;
    let patches = billows(at * vec2(0.9, 0.8) + 3.0, 2.0, 0.5) - 0.04;
    let scar = step(0.12, 0.42, fissures.max(patches) + 0.6 * ragged);
    let peeled = step(-0.1, 0.45, billows(at * vec2(0.5, 0.35) + 7.0, 3.0, 0.6));
    let skin = Vec3::ONE.lerp(PEELED, peeled).lerp(SCAR * (1.0 + 1.6 * ragged).max(0.3), scar);
    Vec3::ONE.lerp(skin, step(SCARRED[0], SCARRED[1], marks))
}
