//! What is round the plants in a shaded picture: open country, or a backdrop that takes their shadow.

use super::{
    geometry::Geometry,
    lighting::{Lighting, Spot},
    turf::Turf,
    veil::Veil,
};
use crate::{
    Backdrop, Scene,
    camera::Lens,
    film::develop,
    ground::{self, Shadow},
    landscape::{Landscape, MEADOW},
    tone::{Tone, channels},
};
use cultivar_growth::Leaf;
use fearless_simd::Simd;
use glam::{IVec2, Vec2, Vec3, Vec4, vec2, vec3};

/// The linear colour of the ground that throws light up at a plant on a plain backdrop.
const FLOOR: Vec3 = vec3(0.22, 0.21, 0.15);

pub(super) struct Setting {
    lens: Lens,
    tone: Tone,
    level: f32,
    country: Option<(Landscape, Turf)>,
    /// Premultiplied sRGB, and the shadow on it.
    backdrop: Vec4,
    shadow: Option<Veil>,
}

impl Setting {
    pub fn new(scene: &Scene<'_>, geometry: &Geometry) -> Self {
        let colour = scene.backdrop.colour();
        Self {
            lens: scene.lens(),
            tone: Tone::new(scene),
            level: ground::level(scene.plants),
            country: (scene.backdrop == Backdrop::Sky)
                .then(|| (Landscape::new(scene), Turf::new(scene, geometry))),
            backdrop: colour.map_or(Vec4::ZERO, |colour| channels(colour).extend(255.0)),
            shadow: Veil::new(scene),
        }
    }

    /// The linear colour of the ground.
    pub fn floor(scene: &Scene<'_>) -> Vec3 {
        if scene.backdrop == Backdrop::Sky { MEADOW } else { FLOOR }
    }

    pub fn scatter(&self, corner: IVec2, size: IVec2, blades: &mut Vec<Leaf>) {
        if let Some((land, turf)) = &self.country {
            turf.scatter(land, corner, size, blades);
        }
    }

    /// The nearness of the ground in a row of the screen, if it hides what is under it.
    pub fn floor_nearness(&self, y: f32) -> f32 {
        let point = self.country.as_ref().and_then(|(land, _)| land.ground_at(vec2(0.0, y)));
        point.map_or(0.0, |point| 0.9999 / self.lens.view_from_world(point).z)
    }

    #[inline(always)]
    pub fn through_air(&self, light: Vec3, point: Vec3) -> Vec3 {
        match &self.country {
            Some((land, _)) => land.through_air(light, point),
            None => light,
        }
    }

    /// A pixel in which things that send this light from this depth cover a share. It is
    /// premultiplied sRGB from 0 to 255.
    #[inline(always)]
    pub fn finish<S: Simd>(
        &self,
        simd: S,
        lighting: &Lighting,
        [pixel, spin]: [Vec2; 2],
        (light, depth, cover): (Vec3, f32, f32),
    ) -> Vec4 {
        // A forest fades into a plain backdrop.
        let plant = match &self.country {
            _ if cover == 0.0 => Vec4::ZERO,
            Some(_) => develop(light).extend(255.0),
            None => self.tone.hazed(develop(light), depth).extend(255.0),
        };
        if cover == 1.0 {
            return plant;
        }
        let ground = self
            .lens
            .on_level(pixel, self.level)
            .filter(|_| self.shadow.is_some() || self.country.is_some());
        let spot = ground.map(|position| Spot { position, to_eye: Vec3::Y, pixel: 0.0, spin });
        if let Some((land, _)) = &self.country {
            let day = &lighting.day;
            let (sun, ambient) = match &spot {
                Some(spot) => {
                    (lighting.soft_sun(simd, spot, Vec3::Y), lighting.ambient_on_ground(spot))
                }
                None => (1.0, Vec3::ZERO),
            };
            // Grass stands up to a low sun, and catches more of it than level ground would.
            let on_grass = day.sunlight * (sun * (0.2 + 0.7 * day.sun.y)) + ambient;
            // Light is mixed before the tone curve, so that the sky eats into thin leaves as it does
            // in a camera. A little grain keeps it from banding.
            let light = land.colour(pixel, on_grass).lerp(light, cover);
            return (develop(light) + 0.6 * spin.x).extend(255.0);
        }
        let shadow = match self.shadow.as_ref().zip(spot) {
            Some((shadow, spot)) => shadow.opacity(simd, lighting, pixel, &spot),
            None => return self.backdrop.lerp(plant, cover),
        };
        self.backdrop.lerp(channels(Shadow::COLOUR).extend(255.0), shadow).lerp(plant, cover)
    }
}
