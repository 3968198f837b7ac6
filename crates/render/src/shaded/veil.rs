//! The plants' shadow on a plain backdrop, or as a dark veil on none.

use super::{
    lighting::{Lighting, Spot},
    pools::Pools,
    sun::SunMap,
    vignette::Vignette,
};
use crate::{Backdrop, Scene, camera::Lens, ground, noise::step, tone::luma};
use cultivar_growth::Point;
use fearless_simd::Simd;
use glam::{Vec2, Vec3};

/// How dark a backdrop gets with no sun, and with no sky.
const SUN_SHADOW: f32 = 0.3;
const SKY_SHADOW: f32 = 0.42;
const FAINTEST: f32 = 0.015;
/// The most places in a pixel at which the sun is looked for.
const MOST_LOOKS: f32 = 6.0;

pub(super) struct Veil {
    lens: Lens,
    strength: f32,
    pools: Pools,
    vignette: Vignette,
    /// The first plant's foot, where the ground is darker than any grid could show.
    foot: Point,
}

/// How strong a scene's veil is, or 0 if it has none.
pub(super) fn strength(scene: &Scene<'_>) -> f32 {
    let full = match scene.backdrop {
        Backdrop::Colour(colour) => 2.0 - luma(colour),
        Backdrop::Transparent if scene.keeps_shadow => 1.15,
        _ => 0.0,
    };
    full * scene.plants.first().map_or(0.0, ground::standing)
}

impl Veil {
    /// None if the scene has no such shadow.
    pub fn new(scene: &Scene<'_>) -> Option<Self> {
        let (plant, strength) = (scene.plants.first()?, strength(scene));
        let mut foot = *plant.points().first().filter(|_| strength > 0.0)?;
        foot.radius = foot.radius.max(plant.stool());
        let (pools, vignette) = (Pools::new(scene), Vignette::new(scene));
        Some(Self { lens: scene.lens(), strength, pools, vignette, foot })
    }

    /// The share of the sun that a pixel's ground sees. From a low eye or in a small picture that ground spans
    /// several texels, and one look at its middle would break a thin shadow into dashes.
    #[inline(always)]
    fn sun<S: Simd>(&self, simd: S, map: &SunMap, pixel: Vec2, spot: &Spot) -> f32 {
        let at = spot.position;
        if map.is_clear_of(at) {
            return 1.0;
        }
        let Some(nearer) = self.lens.on_level(pixel + Vec2::Y, at.y) else { return 1.0 };
        let width = self.lens.view_from_world(at).z / self.lens.focal_px;
        let (down, across) = (nearer - at, self.lens.right * width);
        let looks = (map.looks_along(down) * map.looks_along(across) + 0.3).min(MOST_LOOKS) as u32;
        let mut sum = 0.0;
        for look in 0..looks {
            let y = (look as f32 + 0.5) / looks as f32 - 0.5;
            // Steps of the golden ratio spread any number of looks evenly.
            let x = (0.5 + 0.618 * look as f32).fract() - 0.5;
            sum += map.soft(simd, at + down * y + across * x, Vec3::Y, spot.spin);
        }
        sum / looks as f32
    }

    /// From 0 to 1, in a pixel that shows this spot of the ground.
    #[inline(always)]
    pub fn opacity<S: Simd>(&self, simd: S, lighting: &Lighting, pixel: Vec2, spot: &Spot) -> f32 {
        let at = spot.position;
        let pool = self.pools.at(at);
        let hidden = if pool > 0.0 { pool * (1.0 - lighting.ambient.on_ground(at).1) } else { 0.0 };
        let shade = match lighting.raised_sun.as_ref().or(lighting.sun.as_ref()) {
            Some(map) => {
                let sun = self.sun(simd, map, pixel, spot);
                SUN_SHADOW * (1.0 - sun) + SKY_SHADOW * hidden * (1.0 - 0.75 * sun)
            }
            None => (SUN_SHADOW + SKY_SHADOW) * hidden,
        };
        let near_foot = step(3.2, 0.4, at.distance(self.foot.position) / self.foot.radius).powi(3);
        let shade = shade + (1.0 - shade) * 0.5 * near_foot;
        // The faintest shade is dropped, or it would veil a cut-out to its corners.
        if shade <= FAINTEST {
            return 0.0;
        }
        (self.strength * (shade - FAINTEST)).min(1.0) * self.vignette.left(pixel, at)
    }
}
