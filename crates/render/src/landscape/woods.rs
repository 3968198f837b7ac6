//! The woods on the horizon: rings of trees, dabbed into a strip of the picture a little out of focus.

use crate::{camera::Lens, light::Daylight, noise::noise};
use cultivar_growth::common::hash;
use glam::{Vec2, Vec3, Vec4, vec2, vec3};
use std::f32::consts::TAU;

/// Each ring's distance in plant sizes, the height of its trees, the share of it that is wooded,
/// and its haze. The farthest is first.
const RINGS: [(f32, f32, f32, f32); 4] = [
    (60.0, 1.5, 1.0, 0.34),
    (34.0, 1.0, 0.85, 0.17),
    (22.0, 0.9, 0.5, 0.085),
    (21.0, 0.4, 0.6, 0.075),
];
const CLUMPS: u32 = 34;
/// The strip has at most so many texels to a focal length.
const MOST_FOCAL: f32 = 2600.0;
const GREENS: [Vec3; 2] = [vec3(0.035, 0.065, 0.02), vec3(0.1, 0.125, 0.028)];

pub(super) struct Woods {
    /// Texels in a pixel, and the strip's first row in pixels.
    scale: f32,
    top: f32,
    width: usize,
    /// Premultiplied linear light.
    texels: Vec<Vec4>,
}

impl Woods {
    pub fn new(lens: &Lens, day: &Daylight, centre: Vec3, size: f32) -> Self {
        let (mut trees, mut rows) = (Vec::new(), (lens.size.y, 0.0_f32));
        // A viewer who stands far back, as for a forest, must not be among them.
        let back = (lens.eye - centre).with_y(0.0).length();
        for (ring, (distance, height, wooded, haze)) in (0..).zip(RINGS) {
            let count = (TAU * distance / (0.42 * height)) as u32;
            for index in 0..count {
                let (number, turn) = (ring * 4096 + index, TAU * index as f32 / count as f32);
                let luck = |draw: u32| hash(number * 8 + draw);
                let way = Vec2::from_angle(turn + 2.0 * luck(0) / count as f32 * TAU);
                let lie = noise(way * 13.0 + distance.round() * 0.05 * Vec2::X);
                let height = size * height * (0.55 + 0.45 * luck(1) + 0.25 * lie);
                let foot = centre
                    + vec3(way.x, 0.0, way.y) * (back + size * distance * (0.95 + 0.1 * luck(2)));
                let seen = lens.view_from_world(foot + Vec3::Y * (0.5 * height));
                let (at, per_metre) = lens.screen_from_view(seen);
                let reach = height * per_metre;
                let shows = ((at - lens.size * 0.5).abs() - lens.size * 0.5).max_element() < reach;
                if seen.z > size && shows && 0.5 + 0.75 * lie > 1.0 - wooded {
                    rows = (rows.0.min(at.y - 0.7 * reach), rows.1.max(at.y + 0.6 * reach));
                    trees.push((number, at, reach, haze));
                }
            }
        }
        let scale = (MOST_FOCAL / lens.focal_px).min(1.0);
        let (top, width) = (rows.0.max(-2.0), (lens.size.x * scale) as usize + 2);
        let height = ((rows.1.min(lens.size.y + 2.0) - top) * scale + 2.0) as usize;
        let mut woods = Self { scale, top, width, texels: vec![Vec4::ZERO; width * height] };
        let (sun, up) = (lens.turn(day.sun), Vec3::NEG_Y);
        for (number, at, reach, haze) in trees {
            let lit = |colour: Vec3, normal: Vec3, depth: f32| {
                let sky = day.skylight * (0.36 + 0.26 * normal.dot(up));
                let light = (sky + day.sunlight * (0.75 * normal.dot(sun) + 0.05).max(0.0)) * depth;
                (colour * light).lerp(day.horizon * vec3(0.62, 0.7, 0.8), haze)
            };
            woods.dab_tree(number, (at - Vec2::Y * top) * scale, reach * scale, lit);
        }
        woods
    }

    /// A crown is clumps of dabs, the far ones first. `middle` and `height` are in texels.
    fn dab_tree(
        &mut self,
        number: u32,
        middle: Vec2,
        height: f32,
        lit: impl Fn(Vec3, Vec3, f32) -> Vec3,
    ) {
        let colour = GREENS[0].lerp(GREENS[1], hash(number * 8 + 3));
        let radii = vec2(0.3 + 0.22 * hash(number * 8 + 4), 0.44) * height;
        let (clump, dab) = (0.13 * height, (0.011 * height).max(0.8));
        let dabs = (1.3 * (clump / dab).powi(2)) as u32 + 2;
        for index in 0..CLUMPS {
            let key = number.wrapping_mul(977) + index;
            let facing = (index as f32 + 0.5) / CLUMPS as f32;
            let out = Vec2::from_angle(index as f32 * 2.4 + number as f32)
                * (1.0 - facing * facing).sqrt();
            let centre =
                middle + out * radii * (0.65 + 0.4 * hash(key)) + Vec2::Y * (0.05 * height);
            for dab_index in 0..dabs {
                let luck =
                    |draw: u32| hash(key.wrapping_mul(4099).wrapping_add(dab_index * 3 + draw));
                let squared = luck(0);
                let within = Vec2::from_angle(TAU * luck(1)) * squared.sqrt();
                let normal = (out.extend(-facing) + within.extend(-(1.0 - squared).sqrt()) * 0.9)
                    .normalize_or(Vec3::Y);
                let depth = (0.45 + 0.9 * luck(2)) * (0.85 - 0.4 * out.y);
                let at = centre + within * vec2(1.15, 0.8) * clump;
                if at.y < middle.y + 0.5 * height {
                    self.dab(at, dab, lit(colour, normal, depth));
                }
            }
        }
    }

    fn dab(&mut self, at: Vec2, radius: f32, colour: Vec3) {
        let (low, high) = (at - radius, at + radius + 1.0);
        for y in low.y as usize..(high.y as usize).min(self.texels.len() / self.width) {
            for x in low.x as usize..(high.x as usize).min(self.width) {
                let cover =
                    (radius + 0.3 - at.distance(vec2(x as f32, y as f32) + 0.5)).clamp(0.0, 1.0);
                let texel = &mut self.texels[y * self.width + x];
                *texel = texel.lerp(colour.extend(1.0), cover);
            }
        }
    }

    /// Their light at a pixel, and the share of it that they leave clear.
    #[inline]
    pub fn at(&self, pixel: Vec2) -> (Vec3, f32) {
        let at = ((pixel - Vec2::Y * self.top) * self.scale - 0.5).max(vec2(0.0, -1.0));
        let (x, y) = (at.x as usize, at.y as usize);
        let first = y * self.width + x;
        if at.y < 0.0 || first + self.width + 1 >= self.texels.len() {
            return (Vec3::ZERO, 1.0);
        }
        let row = |i: usize| self.texels[i].lerp(self.texels[i + 1], at.x - x as f32);
        let texel = row(first).lerp(row(first + self.width), at.y - y as f32);
        (texel.truncate(), 1.0 - texel.w)
    }
}
