//! Grass and fallen leaves. They are scattered over the screen, a tile at a time, so that there are
//! as many as can be seen and no more.

use crate::{
    Scene,
    camera::Lens,
    landscape::Landscape,
    noise::{billows, cell_luck, noise, step},
};
use cultivar_growth::{Leaf, Point, Shape, Skeleton};
use cultivar_mesh::srgb_from_linear;
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, vec2, vec3};
use std::f32::consts::TAU;

/// In plant sizes: the height of the grass, and the width of a blade.
const HEIGHT: f32 = 0.0075;
const WIDTH: f32 = 0.0005;
/// How many blades deep the grass is, as it is seen.
const DEPTH: f32 = 1.6;
const WEED: Vec3 = vec3(0.022, 0.048, 0.014);
const STRAW: Vec3 = vec3(0.3, 0.26, 0.12);
/// No blade is taller than this share of the picture, however near.
const TALLEST: f32 = 0.1;

pub(super) struct Turf {
    lens: Lens,
    /// Leaves of the kinds that have fallen, and the middle and radius of each crown that shed them.
    shed: Vec<Leaf>,
    crowns: Vec<(Vec2, f32)>,
    /// The first trunk's foot, where no mower or sheep reaches.
    foot: Option<Point>,
}

impl Turf {
    /// Plants shed their petals, and leaves that have turned.
    pub fn new(scene: &Scene<'_>, leaves: &[Leaf]) -> Self {
        let falls = |leaf: &&Leaf| {
            let [red, green, _] = leaf.colour;
            leaf.shape == Shape::Blossom || (leaf.shape.is_sheet() && red > green)
        };
        let shed = leaves.iter().step_by(leaves.len() / 400 + 1).filter(falls).copied().collect();
        let crown = |plant: &Skeleton| {
            let (low, high) = plant.bounds();
            (low.midpoint(high).xz(), 0.5 * (high - low).xz().max_element().max(0.5 * plant.size()))
        };
        let foot = scene.plants.first().and_then(|plant| plant.points().first()).copied();
        let crowns = scene.plants.iter().take(60).map(crown).collect();
        Self { lens: scene.lens(), shed, crowns, foot }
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
            let height_px = (HEIGHT * land.scale / pixel).min(0.4 * tallest);
            let reach = (2.5 * height_px) as i32 + 2;
            if height_px < 1.0 || row < corner.y - reach || row > corner.y + size.y + reach {
                continue;
            }
            let width_px = (WIDTH * land.scale / pixel).clamp(0.6, 0.02 * tallest + 0.6);
            let spacing = (height_px * width_px * 0.6 / DEPTH).max(2.0);
            let slant = (lens.eye.y - middle.y) / lens.eye.distance(middle);
            let columns = [corner.x - reach, corner.x + size.x + reach]
                .map(|x| (x as f32 / spacing).floor() as i32);
            for column in columns[0]..=columns[1] {
                let luck = |draw: u32| cell_luck(column, row, draw);
                let at = vec2((column as f32 + luck(1)) * spacing, row as f32 + luck(2));
                let Some(root) = land.ground_at(at) else { continue };
                let fallen = self.fallen(
                    land,
                    root,
                    pixel * pixel * spacing / slant,
                    height_px * pixel,
                    luck,
                );
                turf.push(fallen.unwrap_or_else(|| {
                    self.blade(land, root, [height_px * pixel, width_px * pixel], luck)
                }));
            }
        }
    }

    fn blade(
        &self,
        land: &Landscape,
        root: Vec3,
        [height, width]: [f32; 2],
        luck: impl Fn(u32) -> f32,
    ) -> Leaf {
        let at = root.xz() / land.scale;
        let tuft = step(0.1, 0.8, noise(at * 42.0)) * (0.6 + 0.6 * noise(at * 5.0));
        // Docks and coarse grass stand above the rest, in drifts.
        let weed = step(0.55, 0.8, noise(at * 23.0 + 7.0)) * step(-0.1, 0.5, noise(at * 2.3 + 3.0));
        let beside = |foot: Point| root.distance(foot.position) - 1.2 * foot.radius;
        let rank = self.foot.map_or(0.0, |foot| step(0.035, 0.0, beside(foot) / land.scale));
        let tuft = tuft.max(rank * (0.85 + 0.8 * noise(at * 60.0)).min(1.4)).max(1.4 * weed);
        let lean = Vec2::from_angle(TAU * luck(3)) * (0.15 + 0.7 * luck(4) * luck(4));
        let axis = vec3(lean.x, 1.0, lean.y).normalize()
            * (height * ((0.45 + 0.6 * luck(5)) * (1.0 - 0.7 * land.bareness(root)) + tuft));
        let side = (self.lens.right + self.lens.right.cross(Vec3::Y) * (2.0 * luck(6) - 1.0))
            * (0.5 * width);
        let colour = land.meadow(root, 4.0 * width) * (0.8 + 0.5 * luck(7)) * (1.0 - 0.25 * tuft);
        let colour = colour.lerp(WEED, 0.7 * weed);
        let colour = if luck(8) < 0.05 { colour.lerp(STRAW, 0.6) } else { colour };
        Leaf::loose([root, axis, side], srgb_from_linear(colour), Shape::Willow)
    }

    /// A leaf that lies on the grass, by the chance that one falls on `area` of ground there.
    fn fallen(
        &self,
        land: &Landscape,
        root: Vec3,
        area: f32,
        height: f32,
        luck: impl Fn(u32) -> f32,
    ) -> Option<Leaf> {
        let mut leaf = *self.shed.get((luck(9) * 400.0) as usize)?;
        let out = self.crowns.iter().map(|(middle, radius)| root.xz().distance(*middle) / radius);
        let drift = 0.6 * billows(root.xz() / land.scale * 6.0, 2.0, 0.6);
        let cover = 0.01 + 0.75 * step(1.35, 0.3, out.fold(f32::MAX, f32::min) + drift).powi(2);
        let (length, width) = (leaf.axis.length(), leaf.side.length());
        if luck(10) > (cover * area / (length * width)).min(0.75 * cover.sqrt()) {
            return None;
        }
        let way = Vec2::from_angle(TAU * luck(3));
        leaf.axis = vec3(way.x, 0.7 * luck(4), way.y).normalize() * length.min(2.0 * height);
        leaf.side = vec3(-way.y, luck(5) - 0.5, way.x).reject_from(leaf.axis).normalize()
            * width.min(height);
        leaf.position = root + Vec3::Y * (0.6 * height * luck(6));
        leaf.luck |= 1;
        Some(leaf)
    }
}
