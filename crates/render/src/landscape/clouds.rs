//! Fair-weather cloud: heaps with flat bases, in a layer that curves down to the horizon.

use crate::{
    camera::Lens,
    light::Daylight,
    noise::{billows, noise, step},
};
use glam::{Vec2, Vec3, Vec3Swizzles, vec2};

/// Cloud is soft, so its picture has at most so many texels along the longer side.
const MOST_TEXELS: f32 = 560.0;
/// The levels at which a ray is tried on its way up through the layer.
const LEVELS: usize = 20;

pub(super) struct Clouds {
    /// Texels in a pixel.
    scale: f32,
    width: usize,
    /// The share of a texel that cloud covers, and that times how sunlit it is.
    texels: Vec<Vec2>,
}

impl Clouds {
    pub fn new(lens: &Lens, day: &Daylight, shift: Vec2) -> Self {
        let scale = (MOST_TEXELS / lens.size.max_element()).min(1.0);
        let [width, height] = (lens.size * scale + 2.0).to_array().map(|side| side as usize);
        let texel = |index: usize| {
            let pixel = vec2((index % width) as f32, (index / width) as f32) / scale;
            let way = lens.ray(pixel).normalize();
            if way.y > 0.0 && !day.is_overcast { along(way, day.sun, shift) } else { Vec2::ZERO }
        };
        Self { scale, width, texels: (0..width * height).map(texel).collect() }
    }

    #[inline]
    pub fn at(&self, pixel: Vec2) -> Vec2 {
        let at = pixel * self.scale;
        let (x, y) = (at.x as usize, at.y as usize);
        let row = |first: usize| self.texels[first].lerp(self.texels[first + 1], at.x - x as f32);
        row(y * self.width + x).lerp(row((y + 1) * self.width + x), at.y - y as f32)
    }
}

fn along(way: Vec3, sun: Vec3, shift: Vec2) -> Vec2 {
    // Cloud drifts as the day goes on.
    let (base, drift) = (way.xz() * (3.2 / (way.y + 0.13)), shift + sun.y * vec2(17.0, 5.0));
    // There is more of it low down, where it does not compete with the crown.
    let cover = 0.22 * noise((base + drift) * 0.23) + 0.55 * step(0.4, 0.0, way.y) - 0.92;
    // Curls are laid over the sky as it is seen, so that they are round. The zenith is near the middle
    // of their map, which so has no seam.
    let downward = way.xz().normalize_or_zero();
    let seen = downward * (64.0 - 10.0 * (way.y + 0.13).ln() - 62.0 * way.y);
    let mut curls = None;
    let (mut clear, mut lit) = (1.0, 0.0);
    let mut levels = 0..LEVELS;
    while let Some(level) = levels.next() {
        let height = (level as f32 + 0.5) / LEVELS as f32;
        let at = base * (1.0 + 0.13 * height) + drift;
        let heap = billows(at, 2.0, 0.4);
        let bulk = heap + cover - 0.42 * height * height;
        // Far from any cloud, a ray takes longer steps.
        levels.start += (-6.0 * bulk - 1.0) as usize;
        let bulk = bulk - 0.25 * step(0.15, 0.0, height);
        if bulk < -0.15 {
            continue;
        }
        let (curl, relief) = *curls.get_or_insert_with(|| {
            let curl = billows(seen, 4.0, 0.58);
            (curl, curl - billows(seen + downward.rotate(vec2(-0.35, 0.25)), 3.0, 0.58))
        });
        let hides = 0.45 * step(0.0, 0.26, bulk + curl * (0.14 + 0.16 * height));
        let sunward = heap - billows(at + sun.xz() * 0.3, 2.0, 0.4);
        lit += clear
            * hides
            * (0.1 + 1.4 * height + 1.2 * sunward + 0.35 * relief - 1.2 * bulk).clamp(0.0, 1.0);
        clear *= 1.0 - hides;
    }
    vec2(1.0 - clear, lit) * step(0.0, 0.05, way.y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::vec3;

    #[test]
    fn no_cloud_is_cut_where_the_way_round_the_sky_closes() {
        let (sun, mut cloudy) = (vec3(-0.7, 0.64, 0.3), 0);
        for number in 0..4000 {
            let (shift, up) = (vec2(number as f32 * 0.37, 3.0), 0.05 + 0.02 * (number % 10) as f32);
            for ahead in [-1.0, 1.0] {
                let [left, right] =
                    [-1e-6, 1e-6].map(|x| along(vec3(x, up, ahead).normalize(), sun, shift));
                assert!(left.distance(right) < 0.05, "{left} beside {right}");
                cloudy += u32::from(left.x > 0.2);
            }
        }
        assert!(cloudy > 100, "{cloudy}");
    }
}
