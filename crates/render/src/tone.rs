//! Exposure that keeps a plant distinct from its backdrop, and the haze of distance.

use crate::{Backdrop, Scene};
use cultivar_growth::Skeleton;
use glam::{Vec3, vec3};

/// How much each sRGB channel adds to lightness.
pub(crate) const LUMA: Vec3 = vec3(0.3, 0.59, 0.11);

/// How light an sRGB colour looks, from 0 to 1.
pub(crate) fn luma(colour: [u8; 3]) -> f32 {
    channels(colour).dot(LUMA) / 255.0
}

#[inline]
pub(crate) fn channels(colour: [u8; 3]) -> Vec3 {
    Vec3::from_array(colour.map(f32::from))
}

/// What sRGB colours are multiplied by, and then mixed with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tone {
    pub wood_gain: f32,
    pub foliage_gain: f32,
    pub haze: Vec3,
    pub haze_from: f32,
    pub haze_per_metre: f32,
    pub most_haze: f32,
}

impl Tone {
    pub fn new(scene: &Scene<'_>) -> Self {
        let (wood, foliage) = scene.plants.first().map_or((0.5, 0.5), lightness);
        let gain = |own: f32, contrast: f32| match scene.backdrop.colour().map(luma) {
            None => 1.0,
            // On a light backdrop, dark leaves let a white trunk stay white.
            Some(light) if light > 0.5 => ((light - 0.17) / wood.min(foliage)).clamp(0.6, 1.0),
            Some(dark) => ((dark + contrast) / own).clamp(1.06, 1.8),
        };
        let (near, far) = scene.depths();
        let most_haze = match scene.backdrop {
            _ if scene.plants.len() < 2 => 0.0,
            Backdrop::Colour(_) => 0.6,
            // More would make a tree in the meadow paler than the woods beyond it.
            Backdrop::Sky => 0.05,
            _ => 0.2,
        };
        // From above, no tree is further off than another.
        let most_haze = most_haze * scene.lens().up.y.max(0.0).powi(2);
        let haze_from = near + (far - near) * 0.12;
        Self {
            // Wood that has foliage to show it off may stay darker.
            wood_gain: gain(wood, if wood == foliage { 0.32 } else { 0.2 }),
            foliage_gain: gain(foliage, 0.32),
            haze: channels(scene.backdrop.colour().unwrap_or([190, 198, 200])),
            haze_from,
            haze_per_metre: most_haze / (far - haze_from),
            most_haze,
        }
    }

    /// A lit colour, from 0 to 255, as it looks from `depth` away.
    #[inline]
    pub fn hazed(&self, colour: Vec3, depth: f32) -> Vec3 {
        colour
            + (self.haze - colour)
                * ((depth - self.haze_from) * self.haze_per_metre).clamp(0.0, self.most_haze)
    }
}

/// The mean lightness of a plant's wood and of its foliage, or the wood's again if it has none.
fn lightness(plant: &Skeleton) -> (f32, f32) {
    fn mean<T>(all: &[T], measure: impl Fn(&T) -> ([u8; 3], f32)) -> Option<f32> {
        let sample = all.iter().step_by(all.len() / 600 * 2 + 1).map(measure);
        let (sum, weight) = sample.fold((0.0, 0.0), |(sum, total), (colour, weight)| {
            (sum + luma(colour) * weight, total + weight)
        });
        (weight > 0.0).then(|| (sum / weight).max(0.02))
    }
    let wood = mean(plant.points(), |point| (point.colour, point.radius)).unwrap_or(0.5);
    (wood, mean(plant.leaves(), |leaf| (leaf.colour, 1.0)).unwrap_or(wood))
}
