//! The open country of [`Backdrop::Sky`](crate::Backdrop::Sky): sky, cloud, a fenced meadow, far woods and hills.
//!
//! Its lengths are shares of the plant's size, so that any plant stands in it as a tree would.

mod clouds;
mod fence;
mod hills;
mod strip;
mod woods;

use crate::{
    Picture, Scene,
    camera::Lens,
    film::{develop, luminance},
    ground,
    light::Daylight,
    noise::{billows, noise, step},
};
use clouds::Clouds;
use cultivar_growth::common::hash;
use fence::Fence;
use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};
use strip::Strip;
use woods::Woods;

/// The linear colours of the meadow.
const LUSH: Vec3 = vec3(0.036, 0.071, 0.016);
const DRY: Vec3 = vec3(0.103, 0.101, 0.044);
const CLOVER: Vec3 = vec3(0.03, 0.061, 0.021);
const LITTER: Vec3 = vec3(0.042, 0.033, 0.022);
const PATH: Vec3 = vec3(0.135, 0.118, 0.085);
pub(crate) const MEADOW: Vec3 = vec3(0.072, 0.087, 0.029);
/// In plant sizes: how far off the air hides two thirds of a thing.
const VISIBILITY: f32 = 260.0;
/// The haze on even the nearest things, which keeps the deepest shade from being black.
const GLARE: f32 = 0.004;

/// Where the woods, hills and clouds are laid out.
struct Site {
    centre: Vec3,
    /// The plant's size.
    size: f32,
    /// Moves their patterns, so that each seed has a country of its own.
    shift: Vec2,
}

impl Site {
    /// The ground towards `way`, so many plant sizes further out than the eye is. A viewer who stands
    /// far back, as for a forest, is then still in the meadow.
    fn beyond_viewer(&self, lens: &Lens, way: Vec2, distance: f32) -> Vec3 {
        let back = (lens.eye - self.centre).xz().length();
        self.centre + vec3(way.x, 0.0, way.y) * (back + self.size * distance)
    }
}

pub(crate) struct Landscape {
    lens: Lens,
    day: Daylight,
    /// The middle of the ground, and the plant's size.
    pub centre: Vec3,
    pub scale: f32,
    shift: Vec2,
    /// A forest has no path, as its trees would stand on it, nor one bare patch.
    is_lone: bool,
    /// The woods and the fence.
    strip: Strip,
    clouds: Clouds,
}

impl Landscape {
    pub fn new(scene: &Scene<'_>) -> Self {
        let (lens, day) = (scene.lens(), scene.daylight());
        let first = scene.plants.first();
        let centre =
            first.map_or(Vec3::ZERO, |plant| plant.root()).with_y(ground::level(scene.plants));
        // A lone plant may grow or morph before a camera that holds still, and so must the land.
        let scale = match scene.plants {
            [_, _, ..] => ground::scale(scene.plants),
            _ => 0.9 * scene.camera.framed_size(),
        };
        let shift = Vec2::from([0, 1].map(|axis| 200.0 * hash(scene.camera.site() ^ axis << 31)));
        let site = Site { centre, size: scale, shift };
        let (woods, fence) = (Woods::new(&lens, &site), Fence::new(&lens, &site));
        let mut strip = Strip::over(&lens, woods.rows().chain(fence.rows()));
        woods.paint(&mut strip, &lens, &day);
        fence.paint(&mut strip, &lens, &day);
        let (clouds, is_lone) = (Clouds::new(&lens, &day, shift), scene.plants.len() < 2);
        Self { lens, day, centre, scale, shift, is_lone, strip, clouds }
    }

    /// The point of the ground that a pixel shows.
    #[inline]
    pub fn ground_at(&self, pixel: Vec2) -> Option<Vec3> {
        self.lens.on_level(pixel, self.centre.y)
    }

    /// Whether the woods or the fence hide the ground at a pixel.
    #[inline]
    pub fn is_hidden(&self, pixel: Vec2) -> bool {
        self.strip.at(pixel).1 < 0.5
    }

    /// The meadow's linear colour, with no detail finer than `blur` metres.
    #[inline]
    pub fn meadow(&self, point: Vec3, blur: f32) -> Vec3 {
        let at = (point - self.centre).xz() / self.scale;
        let octaves = |across: f32| (self.scale / (across * blur)).log2().clamp(0.0, 5.0);
        let dryness = 0.52
            + 0.86 * billows(at * 1.3, octaves(1.3), 0.72)
            + billows(at * 0.13, octaves(0.13).min(2.0), 0.5);
        let clover = step(0.12, 0.4, billows(at * 4.0 + 31.0, octaves(4.0).min(3.0), 0.6));
        let grass = LUSH.lerp(DRY, dryness.clamp(0.0, 1.2)).lerp(CLOVER, 0.6 * clover);
        grass.lerp(LITTER, self.bareness(point)).lerp(PATH, self.path(point))
            * self.tussocks(point, octaves(22.0))
            * (0.88 + 0.6 * billows(at * 2.4 + 11.0, octaves(2.4).min(2.0), 0.6))
            * (1.0 + 0.45 * billows(at * 16.0, octaves(16.0).min(2.0), 0.7))
            * (1.0 + 0.55 * billows(at * 130.0, octaves(130.0).min(2.0), 0.9))
    }

    /// Where a point is for a pattern that stands up, as grass does: in plant sizes across the view, and
    /// as it is foreshortened away from a low eye. A flat pattern would be seen in streaks.
    #[inline]
    fn upright(&self, point: Vec3) -> Vec2 {
        let off = (point - self.lens.eye) / self.scale;
        vec2(off.dot(self.lens.right), off.y * off.length().ln())
    }

    /// Light and shade on rank grass.
    #[inline]
    fn tussocks(&self, point: Vec3, octaves: f32) -> f32 {
        let (seen, dip) = (self.upright(point), (self.lens.eye - point).normalize().y);
        let swells = billows(seen * vec2(22.0, 90.0), (octaves + 1.5).min(3.0), 0.65);
        let level = step(0.4, 0.15, dip);
        let from_above = if level < 1.0 { self.mounds(point) } else { 0.0 };
        1.0 + level * (0.6 * swells + 0.35 * noise(seen * vec2(60.0, 420.0)))
            + (1.0 - level) * from_above
    }

    /// The same from above, where a tussock is a mound with a side to the sun and a dark one.
    fn mounds(&self, point: Vec3) -> f32 {
        let at = (point - self.centre).xz() / self.scale + self.shift;
        let pixels = self.scale * self.lens.focal_px / self.lens.eye.distance(point);
        let rank = 0.35 + step(-0.4, 0.5, noise(at * 2.7) + 0.5 * noise(at * 7.0));
        let sunward = if self.day.is_overcast { Vec2::ZERO } else { self.day.sun.xz() * 0.5 };
        let relief = |across: f32| {
            let (at, shows) = (at * across, step(1.0, 2.5, pixels / across));
            if shows > 0.0 { shows * (1.4 * noise(at) - noise(at + sunward)) } else { 0.0 }
        };
        let octaves = [(23.0, 0.12), (57.0, 0.19), (131.0, 0.34), (290.0, 0.4)];
        (rank * octaves.iter().map(|(across, height)| height * relief(*across)).sum::<f32>())
            .max(-0.75)
    }

    /// From -1 in the gaps between tufts of grass to 1 in their middles.
    #[inline]
    pub fn tufts(&self, point: Vec3) -> f32 {
        let seen = match (self.lens.eye - point).normalize().y < 0.3 {
            true => self.upright(point),
            false => (point - self.centre).xz() / self.scale,
        } * 240.0;
        noise(seen + noise(seen * 0.6 + 9.0))
    }

    /// From 0 in the grass to 1 on the footpath that winds past behind the plant.
    #[inline]
    pub fn path(&self, point: Vec3) -> f32 {
        let at = (point - self.centre).xz() / self.scale;
        let off = at.y + 1.7 + 0.9 * at.x;
        if off.abs() > 0.6 || !self.is_lone {
            return 0.0;
        }
        let off = off + 0.35 * noise(Vec2::splat(at.x * 0.9 + 3.0));
        step(0.14, 0.07, off.abs() + 0.12 * billows(at * 9.0, 3.0, 0.7))
    }

    /// From 0 in the open to nearly 1 under a lone plant, where little grass grows.
    #[inline]
    pub fn bareness(&self, point: Vec3) -> f32 {
        let at = (point - self.centre).xz() / self.scale;
        if at.length_squared() > 0.16 || !self.is_lone {
            return 0.0;
        }
        0.95 * step(0.27, 0.07, at.length() + 0.2 * billows(at * 11.0, 3.0, 0.7))
    }

    /// Light that has come from a point through the air.
    #[inline]
    pub fn through_air(&self, light: Vec3, point: Vec3) -> Vec3 {
        let eye = self.lens.eye;
        let far = (eye.distance(point) - eye.distance(self.centre)).max(0.0)
            / (VISIBILITY * self.scale)
            + GLARE;
        light.lerp(self.day.horizon * 0.8, far / (1.0 + far))
    }

    /// The linear light of a pixel. `light` is what falls on the ground there.
    #[inline]
    pub fn colour(&self, pixel: Vec2, light: Vec3) -> Vec3 {
        let (nearer, clear) = self.strip.at(pixel);
        if clear < 0.004 {
            return nearer;
        }
        let behind = match self.ground_at(pixel) {
            Some(point) => {
                let (way, height) = (self.lens.eye.distance(point), self.lens.eye.y - point.y);
                let blur = way / self.lens.focal_px * (way / height).sqrt().sqrt();
                self.through_air(self.meadow(point, blur) * light, point)
            }
            None => {
                let way = self.lens.ray(pixel).normalize();
                hills::before(
                    self.sky(pixel, way),
                    way,
                    1.0 / self.lens.focal_px,
                    &self.day,
                    self.shift,
                )
            }
        };
        nearer + behind * clear
    }

    /// The cloudless sky, and from 0 to 1 how deep in the air's haze it is.
    fn clear_sky(&self, way: Vec3) -> (Vec3, f32) {
        let (day, up) = (&self.day, way.y.max(0.0));
        let depth = 1.0 / (1.0 + up * (5.5 + 26.0 * up));
        let glare = 0.2 * (0.5 + 0.5 * way.dot(day.sun)).powi(8);
        (day.sky_at(depth) + day.sunlight * glare, depth)
    }

    fn sky(&self, pixel: Vec2, way: Vec3) -> Vec3 {
        let (day, up, (clear, depth)) = (&self.day, way.y.max(0.0), self.clear_sky(way));
        let layer = way.xz() * (1.3 / (up + 0.16)) + self.shift;
        if day.is_overcast {
            return clear * (1.0 + 0.4 * billows(layer + 9.0, 5.0, 0.5) * step(0.0, 0.15, up));
        }
        let bright = day.sunlight * 0.22 + day.skylight * 0.42;
        let shaded = day.horizon * 0.42 + luminance(bright) * 0.1;
        // High cloud is combed out by the wind.
        let combed =
            layer.rotate(vec2(0.8, 0.6)) * vec2(0.9, 1.6) + 0.6 * billows(layer * 1.3, 2.0, 0.5);
        let veil = 0.6
            * step(-0.15, 0.8, billows(combed + 4.0, 6.0, 0.66))
            * step(-0.6, 0.6, noise(layer * 0.5 + 2.0));
        let Vec2 { x: cover, y: lit } = self.clouds.at(pixel);
        let cloud = (shaded * (cover - lit) + bright * lit).lerp(day.horizon * cover, 0.75 * depth);
        clear.lerp(bright, veil * (1.0 - depth)) * (1.0 - cover) + cloud
    }

    /// The plain colour of sky or meadow at shares of the way down the picture.
    pub fn stripes(&self) -> Vec<(f32, [u8; 3])> {
        let lens = &self.lens;
        let horizon = 0.5 + lens.forward.y / lens.up.y.max(1e-6) * lens.focal_px / lens.size.y;
        let mut shares: Vec<f32> = (0..=12).map(|step| step as f32 / 12.0).collect();
        shares.extend([-0.001, 0.001, 0.01].map(|by| (horizon + by).clamp(0.0, 1.0)));
        shares.sort_by(f32::total_cmp);
        let colour = |pixel: Vec2| match self.ground_at(pixel) {
            Some(point) => self.through_air(MEADOW * self.day.on_ground(), point),
            None => self.clear_sky(lens.ray(pixel).normalize()).0,
        };
        let stripe =
            |share: f32| (share, develop(colour(lens.size * vec2(0.5, share))).as_u8vec3().into());
        shares.into_iter().map(stripe).collect()
    }

    pub fn paint(&self, picture: &mut Picture) {
        let (width, open) = (picture.size().width() as usize, self.day.on_ground());
        for (index, pixel) in picture.pixels_mut().iter_mut().enumerate() {
            let at = vec2((index % width) as f32, (index / width) as f32) + 0.5;
            *pixel = (develop(self.colour(at, open)) + 0.5).extend(255.0).as_u8vec4().into();
        }
    }
}
