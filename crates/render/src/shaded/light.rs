//! The colour of bark, leaves, twigs and ground under a warm sun and a cool sky.
//!
//! Light is linear, with white at 1. Its strengths were chosen by eye, to match the vector picture.

use super::{Geometry, sky::SkyGrid, sun::SunMap};
use crate::{Scene, camera::Lens, ground, tone::Tone};
use cultivar_growth::{Point, Shape};
use cultivar_mesh::{BarkMap, Vertex, leaf_markings, linear_from_srgb};
use glam::{Vec2, Vec3, vec2, vec3};

const SUNLIGHT: Vec3 = vec3(1.62, 1.48, 1.22);
const SKYLIGHT: Vec3 = vec3(0.66, 0.73, 0.86);
/// Light from the ground, on surfaces that face down.
const BOUNCE: Vec3 = vec3(0.4, 0.37, 0.3);
/// The sides of the bark's tiles: fine for a thick trunk, coarse for a slim branch.
const BARK_PX: [usize; 3] = [1024, 256, 64];
const CURVE_STEPS: usize = 2048;
/// Light above this is eased towards white instead of being clipped.
const SHOULDER: f32 = 0.6;
/// The cells along the side of the grid that says how much sky a place sees.
const SKY_CELLS: usize = 52;
const FOREST_SKY_CELLS: usize = 112;
/// The exponent of the highlight: broad, as on wax.
const SHININESS: i32 = 24;
/// Bark shows its full relief on a limb this many pixels round.
const FULL_BARK_PX: f32 = 50.0;
/// How much of the ground's light a full shadow takes.
const GROUND_SHADOW: f32 = 0.24;
/// That shadow fades out within a seventh of the picture's width and a 25th of its height.
const EDGE_FADES: Vec2 = vec2(7.0, 25.0);

pub(super) struct Light {
    lens: Lens,
    tone: Tone,
    sun: Vec3,
    shadows: SunMap,
    sky: SkyGrid,
    /// Tiles from fine to coarse, each with its side and the reciprocal of its mean shade.
    barks: Vec<(f32, BarkMap, f32)>,
    /// From the square root of linear light, 0 to 2, to sRGB with a soft shoulder.
    curve: Vec<f32>,
    spins: [Vec2; 64],
    middle: Vec3,
    extent: f32,
}

impl Light {
    pub fn new(scene: &Scene<'_>, geometry: &Geometry) -> Self {
        let (bounds, sun, lens) = (scene.bounds(), scene.camera.sun(), scene.lens());
        let side_px = lens.size.max_element() * scene.camera.magnification().max(1.0);
        let bark = scene.plants.first().map(|plant| plant.bark()).unwrap_or_default();
        let tile = |side: &usize| {
            let map = BarkMap::new(bark, *side);
            let gain = 1.0 / map.mean_shade();
            (*side as f32, map, gain)
        };
        let (shadows, (sky, barks)) = rayon::join(
            || SunMap::new(geometry, bounds, sun, (side_px as usize).clamp(512, 2560)),
            || {
                let tiles =
                    BARK_PX.iter().filter(|side| **side as f32 <= side_px.max(256.0)).map(tile);
                (
                    SkyGrid::new(
                        geometry,
                        bounds,
                        if scene.plants.len() > 1 { FOREST_SKY_CELLS } else { SKY_CELLS },
                    ),
                    tiles.collect(),
                )
            },
        );
        let curve = |i: usize| {
            let light = (2.0 * i as f32 / CURVE_STEPS as f32).powi(2);
            let room = 1.0 - SHOULDER;
            let shouldered = if light < SHOULDER {
                light
            } else {
                1.0 - room * ((SHOULDER - light) / room).exp()
            };
            // The sRGB transfer function.
            255.0 * (1.055 * shouldered.powf(1.0 / 2.4) - 0.055).max(12.92 * shouldered.min(0.003))
        };
        Self {
            lens,
            tone: Tone::new(scene),
            sun,
            shadows,
            sky,
            barks,
            curve: (0..CURVE_STEPS).map(curve).collect(),
            spins: std::array::from_fn(|i| {
                Vec2::from_angle(i as f32 * std::f32::consts::TAU / 64.0)
            }),
            middle: (bounds.0 + bounds.1) / 2.0,
            extent: (bounds.1 - bounds.0).max_element(),
        }
    }

    /// Neighbouring pixels get very different spins, so that the noise is too fine to see.
    #[inline]
    fn spin(&self, pixel: Vec2) -> Vec2 {
        // 39/64 is nearly the golden ratio, and 27/64 is far from any simple multiple of it.
        self.spins[(pixel.x as usize * 39 + pixel.y as usize * 27) % 64]
    }

    #[inline]
    fn finish(&self, light: Vec3, gain: f32, depth: f32) -> Vec3 {
        let coded = light.map(|part| {
            self.curve
                [((part.sqrt() * gain * (CURVE_STEPS / 2) as f32) as usize).min(CURVE_STEPS - 1)]
        });
        self.tone.hazed(coded, depth)
    }

    #[inline]
    fn ambient(&self, position: Vec3, normal: Vec3) -> (Vec3, f32) {
        // Each look at the sky or the sun starts a little off the surface, or that would shade itself.
        let open = self.sky.openness(position + normal * (0.6 * self.sky.cell));
        (BOUNCE.lerp(SKYLIGHT, 0.55 + 0.45 * normal.y), open)
    }

    /// The sRGB colour of a triangle at a place on the screen.
    pub fn surface(&self, vertices: [&Vertex; 3], corners: [Vec3; 3], at: Vec2) -> Vec3 {
        let [a, b, c] = corners.map(|corner| corner.truncate() - at);
        let weights = vec3(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)).abs()
            * Vec3::from_array(corners.map(|corner| corner.z))
            + 1e-20;
        let weights = weights / weights.element_sum();
        let mix = |of: fn(&Vertex) -> Vec3| {
            of(vertices[0]) * weights.x + of(vertices[1]) * weights.y + of(vertices[2]) * weights.z
        };
        let (position, uv) =
            (mix(|vertex| vertex.position), mix(|vertex| vertex.uv.extend(0.0)).truncate());
        let mut normal = mix(|vertex| vertex.normal).normalize_or(Vec3::Y);
        let colour = mix(|vertex| linear_from_srgb(vertex.colour));
        let (depth, to_eye) = (
            self.lens.view_from_world(position).z,
            (self.lens.eye - position).normalize_or(Vec3::Z),
        );
        let gleam = |normal: Vec3| {
            normal.dot((self.sun + to_eye).normalize_or(normal)).max(0.0).powi(SHININESS)
        };

        let Some(shape) = vertices[0].shape else {
            let sunlight =
                self.shadows.sunlight(position + normal * (1.5 * self.shadows.cell), self.spin(at));
            let tangent = mix(|vertex| vertex.tangent);
            let uv_area =
                (vertices[1].uv - vertices[0].uv).perp_dot(vertices[2].uv - vertices[0].uv).abs();
            let (slope, shade) =
                self.bark(uv, ((b - a).perp_dot(c - a).abs() / (uv_area + 1e-12)).sqrt());
            let bumped =
                (normal - tangent * slope.x - normal.cross(tangent) * slope.y).normalize_or(normal);
            let (ambient, open) = self.ambient(position, normal.lerp(bumped, 0.7));
            // A bump cannot catch the sun once the limb itself has turned away from it.
            let facing =
                bumped.dot(self.sun).max(0.0) * (normal.dot(self.sun) * 5.0 + 0.5).clamp(0.0, 1.0);
            // A soft light from the sun's side keeps the relief in the shade too.
            let fill = 0.22 * (0.5 + 0.5 * bumped.dot(self.sun)).powi(2);
            let light = ambient * (0.2 + 0.8 * open)
                + SUNLIGHT * (facing * sunlight + fill * (0.4 + 0.6 * open));
            // Only smooth, pale ridges gleam.
            let sheen = SUNLIGHT
                * (0.1 * gleam(bumped) * sunlight * shade * shade
                    / (1.0 + 30.0 * slope.length_squared()));
            return self.finish(colour * shade * light + sheen, self.tone.wood_gain, depth);
        };
        if normal.dot(to_eye) < 0.0 {
            normal = -normal;
        }
        let colour = colour * leaf_markings(shape, uv);
        let sunlight =
            self.shadows.sunlight(position + self.sun * (2.0 * self.shadows.cell), self.spin(at));
        let (ambient, open) = self.ambient(position, normal * 0.5);
        let facing = normal.dot(self.sun);
        // Light passes through a leaf, and is passed on from one to the next in its own colour.
        let own_hue = colour / colour.max_element().max(1e-4);
        let (through, passed_on, gloss) = match shape {
            Shape::Blossom => (0.5, 0.33, 0.0),
            Shape::Berry => (0.0, 0.15, 0.7),
            _ => (0.55, 0.2, 0.05),
        };
        let direct =
            Vec3::splat(0.1 + 0.75 * facing.max(0.0)) + own_hue * (through * (-facing).max(0.0));
        let light = ambient * (0.1 + 1.1 * open)
            + own_hue * (passed_on * (1.0 - open))
            + SUNLIGHT * direct * sunlight;
        self.finish(
            colour * light + SUNLIGHT * (gloss * gleam(normal) * sunlight),
            self.tone.foliage_gain,
            depth,
        )
    }

    /// The bark's slope and shade, from the tile that suits a limb this many pixels round.
    #[inline]
    fn bark(&self, uv: Vec2, girth_px: f32) -> (Vec2, f32) {
        let Some((_, map, gain)) =
            // More than three texels to a pixel would sparkle.
            self.barks.iter().find(|(side, ..)| *side < 3.0 * girth_px).or(self.barks.last())
        else {
            return (Vec2::ZERO, 1.0);
        };
        let ((slope, shade), shows) = (map.sample(uv), (girth_px / FULL_BARK_PX).min(1.0));
        (slope * shows, 1.0 + (shade * gain - 1.0) * shows)
    }

    /// The sRGB colour of a limb too thin for a mesh: that of a tube, averaged across it.
    pub fn twig(&self, [a, b]: &[Point; 2], depth: f32) -> Vec3 {
        let (middle, heading) =
            (a.position.midpoint(b.position), (b.position - a.position).normalize_or_zero());
        let sunlight =
            self.shadows.sunlight(middle + self.sun * (2.0 * self.shadows.cell), Vec2::X);
        let (ambient, open) = self.ambient(middle, Vec3::ZERO);
        let light = ambient * (0.2 + 0.8 * open)
            + SUNLIGHT * (0.1 + 0.45 * heading.cross(self.sun).length() * sunlight);
        self.finish(linear_from_srgb(b.colour) * light, self.tone.wood_gain, depth)
    }

    /// Darkens the rows from `top` on where they show ground at `height` that is in shadow. The
    /// shadow fades with distance and towards the picture's edges, as the backdrop has no horizon.
    pub fn shade_ground(
        &self,
        pixels: &mut [[u8; 4]],
        width: usize,
        top: usize,
        height: f32,
        strength: f32,
    ) {
        for (index, pixel) in pixels.iter_mut().enumerate() {
            let at = vec2((index % width) as f32, (top + index / width) as f32) + 0.5;
            let ray = self.lens.ray(at);
            let distance = (height - self.lens.eye.y) / ray.y;
            let point = self.lens.eye + ray * distance;
            let away =
                (point - self.middle).with_y(0.0).length_squared() / (self.extent * self.extent);
            if ray.y < 0.0 && distance > 0.0 && away < 1.0 {
                let edge = (at.min(self.lens.size - at) / self.lens.size * EDGE_FADES)
                    .min_element()
                    .min(1.0);
                // Grain shows most on plain ground, so a shadow there gets more taps.
                let first = self.shadows.sunlight(point, self.spin(at));
                let more = |turn: usize| {
                    self.shadows.sunlight(
                        point,
                        self.spin(at).rotate(self.spins[turn * 16]) * (1.0 - 0.08 * turn as f32),
                    )
                };
                let shade = if first < 1.0 {
                    1.0 - (first + (1..4).map(more).sum::<f32>()) / 4.0
                } else {
                    0.0
                };
                ground::darken(
                    pixel,
                    GROUND_SHADOW * strength * shade * (1.0 - away) * edge * (2.0 - edge),
                );
            }
        }
    }
}
