//! The woods on the horizon: rings of trees, dabbed into a strip of the picture a little out of focus.

use crate::{
    camera::Lens,
    light::Daylight,
    noise::{noise, step},
};
use cultivar_growth::common::hash;
use glam::{Vec2, Vec3, Vec4, vec2, vec3};
use std::f32::consts::TAU;

/// Each ring's distance in plant sizes, the height of its trees, the share of it that is wooded,
/// and its haze. The farthest is first.
const RINGS: [(f32, f32, f32, f32); 6] = [
    (90.0, 2.2, 1.3, 0.3),
    (42.0, 1.4, 0.85, 0.11),
    (24.0, 1.15, 0.66, 0.045),
    (9.5, 1.05, 0.42, 0.022),
    (8.5, 0.3, 0.42, 0.018),
    (6.0, 0.2, 0.25, 0.012),
];
const LOBES: u32 = 52;
/// The strip has at most so many texels to a focal length.
const MOST_FOCAL: f32 = 2600.0;
const GREENS: [Vec3; 2] = [vec3(0.026, 0.048, 0.016), vec3(0.075, 0.105, 0.028)];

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

    /// A crown is lobes, the far ones first, and a lobe is tufts of dabs round a dark heart. `middle`
    /// and `height` are in texels.
    fn dab_tree(
        &mut self,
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
            self.dab(at, 0.014 * height * (1.0 - out * out), lit(GREENS[0], Vec3::Y, 1.6));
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
                    self.dab(at.with_y(at.y.min(foot)), 0.55 * tuft, lit(colour, normal, shade));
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
