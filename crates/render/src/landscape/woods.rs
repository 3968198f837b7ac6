//! The woods on the horizon: rings of trees and hedges.

use super::{Site, strip::Strip};
use crate::{
    camera::Lens,
    light::Daylight,
    noise::{noise, step},
};
use cultivar_growth::common::hash;
use glam::{Vec2, Vec3, vec2, vec3};
use std::f32::consts::TAU;

/// Each ring's distance in plant sizes, the height of its trees, the share of it that is wooded,
/// and its haze. The farthest is first. Trees any nearer would be seen to be dabs.
const RINGS: [(f32, f32, f32, f32); 6] = [
    (230.0, 2.4, 1.1, 0.38),
    (115.0, 1.65, 0.85, 0.22),
    (66.0, 1.35, 0.66, 0.11),
    (27.0, 1.05, 0.38, 0.055),
    (25.5, 0.36, 0.3, 0.05),
    (18.0, 0.24, 0.12, 0.035),
];
const LOBES: u32 = 52;
const GREENS: [Vec3; 2] = [vec3(0.028, 0.045, 0.02), vec3(0.075, 0.099, 0.037)];

/// A tree as it is seen, in pixels.
struct Tree {
    number: u32,
    middle: Vec2,
    height: f32,
    haze: f32,
}

pub(super) struct Woods(Vec<Tree>);

impl Woods {
    pub fn new(lens: &Lens, site: &Site) -> Self {
        let mut trees = Vec::new();
        for (ring, (distance, height, wooded, haze)) in (0..).zip(RINGS) {
            let count = (TAU * distance / (0.3 * height)) as u32;
            for index in 0..count {
                let (number, turn) = (ring * 4096 + index, TAU * index as f32 / count as f32);
                let luck = |draw: u32| hash(number * 8 + draw);
                let way = Vec2::from_angle(turn + 2.0 * luck(0) / count as f32 * TAU);
                let lie = noise(way * (9.0 + 4.0 / height) + site.shift + 0.05 * distance);
                let height = site.size * height * (0.45 + 0.6 * luck(1) * luck(1) + 0.25 * lie);
                let foot = site.beyond_viewer(lens, way, distance * (0.85 + 0.3 * luck(2)));
                let seen = lens.view_from_world(foot + Vec3::Y * (0.5 * height));
                let (middle, per_metre) = lens.screen_from_view(seen);
                let height = height * per_metre;
                let outside = ((middle - lens.size * 0.5).abs() - lens.size * 0.5).max_element();
                if seen.z > site.size && outside < height && 0.5 + 0.75 * lie > 1.0 - wooded {
                    trees.push(Tree { number, middle, height, haze });
                }
            }
        }
        Self(trees)
    }

    /// The rows of pixels that they reach.
    pub fn rows(&self) -> impl Iterator<Item = f32> {
        self.0.iter().flat_map(|tree| [-0.7, 0.6].map(|down| tree.middle.y + down * tree.height))
    }

    pub fn paint(&self, strip: &mut Strip, lens: &Lens, day: &Daylight) {
        let (sun, up) = (lens.turn(day.sun), Vec3::NEG_Y);
        for &Tree { number, middle, height, haze } in &self.0 {
            let lit = |colour: Vec3, normal: Vec3, depth: f32| {
                let sky = day.skylight * (0.36 + 0.26 * normal.dot(up));
                let light = (sky + day.sunlight * (0.75 * normal.dot(sun) + 0.05).max(0.0)) * depth;
                (colour * light).lerp(day.haze(), haze)
            };
            dab_tree(strip, number, strip.place(middle), height * strip.scale, lit);
        }
    }
}

/// A crown is lobes, the far ones first, and a lobe is tufts of dabs round a dark heart. `middle`
/// and `height` are in texels.
fn dab_tree(
    strip: &mut Strip,
    number: u32,
    middle: Vec2,
    height: f32,
    lit: impl Fn(Vec3, Vec3, f32) -> Vec3,
) {
    let luck = |draw: u32| hash(number * 8 + draw);
    let colour = GREENS[0].lerp(GREENS[1], luck(3)) * vec3(0.88 + 0.22 * luck(7), 1.0, 1.0);
    let (radii, foot) = (vec2(0.24 + 0.36 * luck(4), 0.46) * height, middle.y + 0.5 * height);
    let tuft = (0.011 * height).max(1.3);
    // Its shadow lies flat on the grass.
    for column in 0..(2.2 * radii.x) as u32 {
        let out = column as f32 / (1.1 * radii.x) - 1.0;
        let at = vec2(middle.x + 1.1 * radii.x * out, foot);
        strip.dab(at, 0.014 * height * (1.0 - out * out), lit(GREENS[0], Vec3::Y, 1.6));
    }
    for index in 0..LOBES {
        let key = number.wrapping_mul(977).wrapping_add(index * 4);
        let facing = (index as f32 + 0.5) / LOBES as f32;
        let out = Vec2::from_angle(2.4 * index as f32 + 1.5 * hash(key + 1))
            * (1.0 - facing * facing).sqrt();
        let lumps = 0.8 + 0.28 * noise(out * 1.7 + 100.0 * luck(5));
        let narrowing = vec2(1.0 + 0.6 * luck(6) * out.y, 1.0);
        let centre = middle + out * radii * narrowing * lumps + Vec2::Y * (0.08 * height);
        let lobe = (0.07 + 0.08 * hash(key + 2)) * height;
        let tufts = (0.85 * (lobe / tuft).powi(2)) as u32 + 2;
        for tuft_index in 0..tufts {
            let luck =
                |draw: u32| hash(key.wrapping_mul(4099).wrapping_add(tuft_index * 16 + draw));
            let front = tuft_index as f32 / tufts as f32;
            let within = Vec2::from_angle(TAU * luck(1)) * luck(0).powf(0.7) * 1.15;
            let at = centre + within * vec2(1.25, 0.85) * lobe;
            let stray = vec2(luck(2), luck(3)) - 0.5;
            let normal =
                (0.8 * out + within + 1.3 * stray).extend(-0.5 * facing - 0.35).normalize();
            // Tufts are shaded by those in front, and all are near the ground.
            let open = step(0.15, 0.75, front + 0.5 * stray.x - 0.3 * within.y)
                * (0.45 + 0.75 * hash(key + 3));
            let shade = (0.1 + open) * (0.15 + 3.5 * (foot - at.y) / height).clamp(0.15, 1.0);
            for draw in [4, 6, 8, 10] {
                let at = at + (vec2(luck(draw), luck(draw + 1)) - 0.5) * vec2(2.2, 1.5) * tuft;
                strip.dab(at.with_y(at.y.min(foot)), 0.55 * tuft, lit(colour, normal, shade));
            }
        }
    }
}
