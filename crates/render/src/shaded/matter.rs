//! What leaves, petals, fruit and wood do with the light that falls on them.
//!
//! A genome's colour is how a thing looks in daylight. These shares of it were chosen by eye.

use crate::film::luminance;
use cultivar_growth::Shape;
use glam::{Vec3, vec3};

#[derive(Clone, Copy)]
pub(super) struct Matter {
    /// The shares of light that it scatters back, and lets through.
    pub reflects: Vec3,
    pub transmits: Vec3,
    /// How much of a mirror its skin is, with a leaf's wax at 1.
    pub gloss: f32,
}

impl Matter {
    /// `shape` is none for wood, and `colour` is linear.
    #[inline(always)]
    pub fn of(shape: Option<Shape>, colour: Vec3) -> Self {
        // Light that has been through a leaf is deeper in colour, and yellower.
        let deepened = colour * (0.45 + 0.55 * colour / colour.max_element().max(1e-4));
        // A vivid leaf would otherwise pass on nearly all its light, and its crown would glow.
        let muted = match shape {
            None | Some(Shape::Blossom) => 1.0,
            _ => 1.1 / (1.0 + 0.8 * colour.max_element()),
        };
        let (reflects, transmits, gloss) = match shape {
            None | Some(Shape::Twiglet) => (0.56, Vec3::ZERO, 0.15),
            Some(Shape::Berry) => (0.75, Vec3::ZERO, 1.1),
            Some(Shape::Blossom) => (0.5, Vec3::splat(0.34), 0.25),
            Some(shape) if shape.is_shoot() => (0.8, vec3(0.3, 0.29, 0.15), 0.4),
            Some(_) => (0.62, vec3(0.5, 0.44, 0.17), 1.0),
        };
        Self {
            reflects: colour * (reflects * muted),
            transmits: deepened * transmits * muted,
            gloss,
        }
    }

    /// The back of a leaf is paler and has less wax.
    #[inline(always)]
    pub fn underside(self) -> Self {
        let grey = Vec3::splat(1.25 * luminance(self.reflects));
        Self { reflects: self.reflects.lerp(grey, 0.16), gloss: 0.35 * self.gloss, ..self }
    }
}

/// The share of light that a thing passes on, either way.
pub(super) fn passed_on(shape: Option<Shape>, colour: Vec3) -> Vec3 {
    let matter = Matter::of(shape, colour);
    (matter.reflects + matter.transmits + 0.015 * matter.gloss).min(Vec3::splat(0.95))
}
