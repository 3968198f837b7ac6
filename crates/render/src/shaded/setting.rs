//! What is round the plants in a shaded picture: open country, or a backdrop that takes their shadow.

use super::{
    lighting::{Lighting, Spot},
    turf::Turf,
    vignette::Vignette,
};
use crate::{
    Backdrop, Scene,
    camera::Lens,
    film::develop,
    ground::{self, Shadow},
    landscape::{Landscape, MEADOW},
    noise::step,
    tone::{Tone, channels, luma},
};
use cultivar_growth::{Leaf, Point};
use fearless_simd::Simd;
use glam::{IVec2, Vec2, Vec3, Vec4, vec2, vec3};

/// The linear colour of the ground that throws light up at a plant on a plain backdrop.
const FLOOR: Vec3 = vec3(0.22, 0.21, 0.15);
/// How dark a plain backdrop gets with no sun, and with no sky.
const SUN_SHADOW: f32 = 0.3;
const SKY_SHADOW: f32 = 0.42;
const FAINTEST: f32 = 0.015;

pub(super) struct Setting {
    lens: Lens,
    tone: Tone,
    level: f32,
    country: Option<(Landscape, Turf)>,
    /// Premultiplied sRGB, and how strong the shadow on it is.
    backdrop: Vec4,
    shadow: f32,
    vignette: Vignette,
    /// The foot of a lone plant, where the ground is darker than any grid could show.
    foot: Option<Point>,
}

impl Setting {
    pub fn new(scene: &Scene<'_>, leaves: &[Leaf]) -> Self {
        let colour = scene.backdrop.colour();
        let standing = scene.plants.first().map_or(0.0, ground::standing);
        let strength = match colour {
            Some(colour) => 2.0 - luma(colour),
            None if scene.keeps_shadow => 1.15,
            None => 0.0,
        };
        Self {
            lens: scene.lens(),
            tone: Tone::new(scene),
            level: ground::level(scene.plants),
            country: (scene.backdrop == Backdrop::Sky)
                .then(|| (Landscape::new(scene), Turf::new(scene, leaves))),
            backdrop: colour.map_or(Vec4::ZERO, |colour| channels(colour).extend(255.0)),
            shadow: strength * standing,
            vignette: Vignette::new(scene),
            foot: scene.plants.first().and_then(|plant| plant.points().first()).copied(),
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
            .filter(|_| self.shadow > 0.0 || self.country.is_some());
        let spot = ground.map(|position| Spot { position, to_eye: Vec3::Y, pixel: 0.0, spin });
        let sun = match &spot {
            Some(spot) => lighting.soft_sun(simd, spot, Vec3::Y),
            None => 1.0,
        };
        let (day, (ambient, sky)) =
            (&lighting.day, ground.map_or((Vec3::ZERO, 1.0), |at| lighting.ambient.on_ground(at)));
        if let Some((land, _)) = &self.country {
            // Grass stands up to a low sun, and catches more of it than level ground would.
            let on_grass = day.sunlight * (sun * (0.2 + 0.7 * day.sun.y)) + ambient;
            // Light is mixed before the tone curve, so that the sky eats into thin leaves as it does
            // in a camera. A little grain keeps it from banding.
            let light = land.colour(pixel, on_grass).lerp(light, cover);
            return (develop(light) + 0.6 * spin.x).extend(255.0);
        }
        let shade = match day.is_overcast {
            true => (SUN_SHADOW + SKY_SHADOW) * (1.0 - sky),
            false => SUN_SHADOW * (1.0 - sun) + SKY_SHADOW * (1.0 - sky) * (1.0 - 0.75 * sun),
        };
        let near_foot = ground.zip(self.foot).map_or(0.0, |(at, foot)| {
            step(3.2, 0.4, at.distance(foot.position) / foot.radius).powi(3)
        });
        let shade = shade + (1.0 - shade) * 0.5 * near_foot;
        // The faintest shade is dropped, or it would veil a cut-out to its corners.
        if shade <= FAINTEST {
            return self.backdrop.lerp(plant, cover);
        }
        let left = ground.map_or(0.0, |at| self.vignette.left(pixel, at));
        let shadow = (self.shadow * (shade - FAINTEST)).clamp(0.0, 1.0) * left;
        self.backdrop.lerp(channels(Shadow::COLOUR).extend(255.0), shadow).lerp(plant, cover)
    }
}
