//! The woods on the horizon: rings of trees, dabbed into a strip of the picture a little out of focus.

use crate::{camera::Lens, light::Daylight, noise::noise};
use cultivar_growth::common::hash;
use glam::{Vec2, Vec3, Vec4, vec2, vec3};
use std::f32::consts::TAU;

/// Each ring's distance in plant sizes, the height of its trees, the share of it that is wooded,
/// and its haze. The farthest is first.
const RINGS: [(f32, f32, f32, f32); 6] = [
    (90.0, 2.2, 1.3, 0.3),
    (48.0, 1.3, 0.75, 0.13),
    (29.0, 1.15, 0.55, 0.06),
    (17.0, 1.15, 0.3, 0.03),
    (16.5, 0.36, 0.42, 0.03),
    (12.0, 0.2, 0.36, 0.025),
];
const CLUMPS: u32 = 90;
/// The strip has at most so many texels to a focal length.
const MOST_FOCAL: f32 = 2600.0;
const GREENS: [Vec3; 2] = [vec3(0.018, 0.036, 0.012), vec3(0.06, 0.082, 0.02)];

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
            let count = (TAU * distance / (0.3 * height)) as u32;
            for index in 0..count {
                let (number, turn) = (ring * 4096 + index, TAU * index as f32 / count as f32);
                let luck = |draw: u32| hash(number * 8 + draw);
                let way = Vec2::from_angle(turn + 2.0 * luck(0) / count as f32 * TAU);
                let lie = noise(way * (9.0 + 4.0 / height) + distance.round() * 0.05 * Vec2::X);
                let height = size * height * (0.45 + 0.6 * luck(1) * luck(1) + 0.25 * lie);
                let foot = centre
                    + vec3(way.x, 0.0, way.y) * (back + size * distance * (0.85 + 0.3 * luck(2)));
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
        let luck = |draw: u32| hash(number * 8 + draw);
        let colour = GREENS[0].lerp(GREENS[1], luck(3));
        let (radii, foot) = (vec2(0.3 + 0.42 * luck(4), 0.5) * height, middle.y + 0.5 * height);
        let dab = (0.006 * height).max(0.75);
        for index in 0..CLUMPS {
            let key = number.wrapping_mul(977).wrapping_add(index * 4);
            let facing = (index as f32 + 0.5) / CLUMPS as f32;
            let out = Vec2::from_angle(TAU * hash(key + 1)) * (1.0 - facing * facing).sqrt();
            let lumps = 0.85 + 0.3 * noise(out * 1.7 + 100.0 * luck(5));
            let narrowing = vec2(1.0 + 0.6 * luck(6) * out.y, 1.0);
            let centre = middle + out * radii * narrowing * lumps + Vec2::Y * (0.1 * height);
            let clump = (0.04 + 0.06 * hash(key + 2)) * height;
            // Some clumps are in the shade of others, and all are near the ground.
            let shade =
                (0.25 + 1.1 * hash(key + 3)) * (0.15 + 2.2 * (foot - centre.y) / height).min(1.0);
            for dab_index in 0..(1.2 * (clump / dab).powi(2)) as u32 + 1 {
                let luck =
                    |draw: u32| hash(key.wrapping_mul(4099).wrapping_add(dab_index * 3 + draw));
                let within = Vec2::from_angle(TAU * luck(1)) * luck(0).powf(0.65);
                let normal = (out + within).extend(-facing - 0.4).normalize();
                let at = centre + within * vec2(1.5, 0.9) * clump;
                self.dab(
                    at.with_y(at.y.min(foot)),
                    dab,
                    lit(colour, normal, shade.max(0.1) * (0.4 + 1.2 * luck(2))),
                );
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
