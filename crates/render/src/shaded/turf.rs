//! Grass, flowers and fallen leaves. They are scattered over the screen, a tile at a time, so that there are
//! as many as can be seen and no more.

use super::{geometry::Geometry, litter::Litter};
use crate::{
    Scene,
    camera::Lens,
    landscape::Landscape,
    noise::{cell_luck, noise, step},
};
use cultivar_growth::{Leaf, Shape, Skeleton};
use cultivar_mesh::srgb_from_linear;
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, vec2, vec3};
use std::f32::consts::TAU;

/// In plant sizes: the height of the grass, and the width of a blade.
const HEIGHT: f32 = 0.0082;
const WIDTH: f32 = 0.00055;
/// How many blades deep the grass is, as it is seen.
const DEPTH: f32 = 1.6;
/// In heights of the grass: how far anything reaches up from its root, and to the side.
const MOST_RISE: f32 = 9.0;
const MOST_LEAN: f32 = 2.2;
const WEED: Vec3 = vec3(0.022, 0.048, 0.014);
const STRAW: Vec3 = vec3(0.3, 0.26, 0.12);
/// The flowers to a blade of grass, where they are thickest.
const FLOWERS: f32 = 0.06;
/// No blade is taller than this share of the picture, however near.
const TALLEST: f32 = 0.2;
/// Leaves make a skirt below this share of their plant's size.
const SKIRT: f32 = 0.16;
const MOST_FEET: usize = 20;

pub(super) struct Turf {
    lens: Lens,
    /// The way to the sun over the ground.
    sun: Vec2,
    litter: Litter,
    /// The middle and radius of what no mower or sheep reaches: the nearest plants' feet, and their skirts.
    feet: Vec<(Vec3, f32)>,
}

/// Where a plant stands, and how far from there it has wood or leaves near the ground.
fn footprint(plant: &Skeleton) -> Option<(Vec3, f32)> {
    let (foot, leaves, size) = (plant.points().first()?, plant.leaves(), plant.size());
    // A weighted mean, so that it does not jump as a plant grows. A stray leaf or two count for little.
    let (mut sum, mut weight) = (0.0, 0.005 * leaves.len() as f32 + 1e-9);
    for leaf in leaves {
        let off = leaf.position - foot.position;
        let lowness = step(SKIRT, 0.0, off.y / size);
        (sum, weight) = (sum + lowness * off.xz().length(), weight + lowness);
    }
    Some((foot.position, foot.radius + 1.5 * sum / weight))
}

impl Turf {
    pub fn new(scene: &Scene<'_>, geometry: &Geometry) -> Self {
        let lens = scene.lens();
        let mut feet: Vec<(Vec3, f32)> = scene.plants.iter().filter_map(footprint).collect();
        feet.sort_by(|a, b| lens.eye.distance(a.0).total_cmp(&lens.eye.distance(b.0)));
        feet.truncate(MOST_FEET);
        Self { lens, sun: scene.daylight().sun.xz(), litter: Litter::new(scene, geometry), feet }
    }

    /// All that may reach into a rectangle of the screen.
    pub fn scatter(&self, land: &Landscape, corner: IVec2, size: IVec2, turf: &mut Vec<Leaf>) {
        let (lens, tallest) = (&self.lens, TALLEST * self.lens.size.y);
        let mut row = (corner.y as f32 - tallest) as i32;
        while (row as f32) < (corner.y + size.y) as f32 + tallest {
            row += 1;
            let Some(middle) = land.ground_at(vec2(0.5 * lens.size.x, row as f32 + 0.5)) else {
                continue;
            };
            let pixel = lens.view_from_world(middle).z / lens.focal_px;
            let height_px = (HEIGHT * land.scale / pixel).min(tallest / MOST_RISE);
            let [rise, reach] = [MOST_RISE, MOST_LEAN].map(|most| (most * height_px) as i32 + 2);
            let slant = (lens.eye.y - middle.y) / lens.eye.distance(middle);
            // Only from above is a blade seen to lean down the screen.
            let above = (reach as f32 * slant) as i32 + 2;
            if height_px < 1.0 || row < corner.y - above || row > corner.y + size.y + rise + above {
                continue;
            }
            let width_px = (WIDTH * land.scale / pixel).clamp(0.6, 0.01 * tallest + 0.6);
            let spacing = (height_px * width_px * 0.6 / DEPTH).max(2.0);
            let shortest = (row - above - corner.y - size.y) as f32 * pixel;
            let columns = [corner.x - reach, corner.x + size.x + reach]
                .map(|x| (x as f32 / spacing).floor() as i32);
            for column in columns[0]..=columns[1] {
                let luck = |draw: u32| cell_luck(column, row, draw);
                let at = vec2((column as f32 + luck(1)) * spacing, row as f32 + luck(2));
                let Some(root) = land.ground_at(at).filter(|_| !land.is_hidden(at)) else {
                    continue;
                };
                let fallen = self.litter.fallen(
                    land,
                    root,
                    pixel * pixel * spacing / slant,
                    height_px * pixel,
                    luck,
                );
                self.add_weed(land, root, height_px * pixel, luck, turf);
                turf.extend(self.flower(land, root, height_px * pixel, luck));
                turf.extend(fallen.or_else(|| {
                    self.blade(land, root, [height_px * pixel, width_px * pixel, shortest], luck)
                }));
            }
        }
    }

    /// None if it would be no taller than `shortest`.
    fn blade(
        &self,
        land: &Landscape,
        root: Vec3,
        [height, width, shortest]: [f32; 3],
        luck: impl Fn(u32) -> f32,
    ) -> Option<Leaf> {
        let at = root.xz() / land.scale;
        let rough = step(-0.35, 0.45, noise(at * 3.1 + 17.0) + 0.5 * noise(at * 8.0));
        let tussock = |at: Vec2| {
            step(0.0, 0.8, noise(at * 34.0) + 0.3 * noise(at * 90.0)) * (0.25 + 2.0 * rough)
        };
        let (tuft, fine) = (tussock(at), land.tufts(root));
        if luck(14) < land.path(root) {
            return None;
        }
        let rank = self.nearness_to_foot(land, root, 0.1);
        let rank = if rank > 0.0 {
            rank * (3.4 + 3.6 * self.patches(at, vec2(90.0, 25.0), 0.0)).max(0.0)
                * (0.3 + 0.8 * luck(11) * luck(11))
        } else {
            0.0
        };
        let is_stalk = luck(8) < 0.01 + 0.045 * rough + 0.07 * rank;
        let tall = tuft.max(rank) + if is_stalk { 0.9 * luck(12) } else { 0.0 };
        let length = ((0.55 + 0.45 * fine + 0.4 * luck(5)) * (1.0 - 0.7 * land.bareness(root))
            + tall)
            .min(MOST_RISE);
        if height * length <= shortest {
            return None;
        }
        let lean = Vec2::from_angle(TAU * luck(3))
            * (0.15 + 0.9 * luck(4) * luck(4)).min(MOST_LEAN / length);
        let axis = vec3(lean.x, 1.0, lean.y).normalize() * (height * length);
        let side = (self.lens.right + self.lens.right.cross(Vec3::Y) * (2.0 * luck(6) - 1.0))
            * (0.5 * width);
        // A tussock shades the grass behind it.
        let shade = (tussock(at + self.sun * 0.012) - tuft).clamp(-0.35, 0.8);
        let colour = land.meadow(root, 4.0 * width)
            * (0.75 + luck(7) * luck(7))
            * (1.0 + 0.8 * fine)
            * (1.0 - 0.85 * shade);
        let colour = colour.lerp(WEED * 1.3, (0.25 * rank).min(0.8));
        let colour = if is_stalk { colour.lerp(STRAW, 0.5) } else { colour };
        Some(Leaf::loose([root, axis, side], srgb_from_linear(colour), Shape::Willow))
    }

    /// A stem of the nettles and docks that stand round the foot and in drifts, among grass of this height.
    fn add_weed(
        &self,
        land: &Landscape,
        root: Vec3,
        height: f32,
        luck: impl Fn(u32) -> f32,
        turf: &mut Vec<Leaf>,
    ) {
        let at = root.xz() / land.scale;
        let stray = 0.62 * step(0.55, 0.95, self.patches(at, vec2(17.0, 9.0), 7.0));
        let stray = if stray > 0.0 { stray * step(-0.3, 0.3, noise(at * 2.3 + 3.0)) } else { 0.0 };
        let near = self.nearness_to_foot(land, root, 0.14).max(stray);
        if near == 0.0 {
            return;
        }
        let clump = near * (0.8 + 0.9 * self.patches(at, vec2(44.0, 9.0), 5.0)).clamp(0.0, 1.3);
        let (tall, count) =
            (6.4 * height * clump * (0.35 + 0.65 * luck(13)), (10.0 * clump * clump) as u32);
        turf.extend((0..count).map(|number| {
            let luck = |draw: u32| luck(16 + 4 * number + draw);
            let (up, way) =
                ((number as f32 + luck(0)) / count as f32, Vec2::from_angle(TAU * luck(1)));
            let axis = vec3(way.x, 1.2 * luck(2) - 0.5, way.y).normalize() * (0.55 * height);
            let side = vec3(-way.y, 1.6 * luck(3) - 0.8, way.x) * (0.13 * height);
            let colour = srgb_from_linear(WEED.lerp(STRAW, 0.11 * up) * (0.25 + 2.0 * up * up));
            Leaf::loose([root + Vec3::Y * (tall * up), axis, side], colour, Shape::Broad)
        }));
    }

    /// A flower or a seed head that stands clear of grass of this height.
    fn flower(
        &self,
        land: &Landscape,
        root: Vec3,
        height: f32,
        luck: impl Fn(u32) -> f32,
    ) -> Option<Leaf> {
        if luck(15) > FLOWERS {
            return None;
        }
        let at = root.xz() / land.scale;
        let drift = noise(at * vec2(7.0, 4.0) + 41.0) + 0.5 * noise(at * 23.0);
        let colour = if drift > 0.0 { [205, 205, 180] } else { [125, 115, 80] };
        let size = height * (0.1 + 0.16 * luck(3) * luck(3));
        let head = [
            root + Vec3::Y * (height * (1.0 + 1.2 * luck(4))),
            self.lens.right * size * 1.3,
            (Vec3::Y + self.lens.forward * 0.8) * (0.35 * size),
        ];
        (luck(15) < FLOWERS * step(0.1, 1.1, drift.abs()) * (1.0 - land.bareness(root)))
            .then(|| Leaf::loose(head, colour, Shape::Broad))
    }

    /// Noise with so many patches to a plant size, across and in depth. A low eye foreshortens deep ones into clumps.
    /// From above they would be streaks, so there they are round.
    fn patches(&self, at: Vec2, counts: Vec2, shift: f32) -> f32 {
        let is_from_above = self.lens.forward.y < -0.25;
        noise(at * if is_from_above { Vec2::splat(counts.x) } else { counts } + shift)
    }

    /// From 1 at a plant's foot or skirt to 0 so many plant sizes away.
    fn nearness_to_foot(&self, land: &Landscape, root: Vec3, within: f32) -> f32 {
        let beside = |(middle, radius): &(Vec3, f32)| root.distance(*middle) - radius;
        let nearest = self.feet.iter().map(beside).reduce(f32::min);
        nearest.map_or(0.0, |way| step(within, 0.0, way / land.scale))
    }
}
