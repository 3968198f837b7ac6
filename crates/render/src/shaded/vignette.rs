//! Ends a shadow before the picture does, as a plain backdrop has no horizon.

use crate::{Scene, noise::step};
use glam::{Vec2, Vec3, Vec3Swizzles, vec2};

/// A shadow fades out within these shares of the picture's width and height.
const EDGE_FADES: Vec2 = vec2(0.2, 0.035);
/// The same from above, where the ground is not foreshortened.
const PLAN_FADES: Vec2 = vec2(0.2, 0.2);
/// The same for one that is framed whole, and so ends before the margin.
const MARGIN_FADES: Vec2 = vec2(0.05, 0.035);
/// How much sooner its flanks fade than its middle, in widths of the fade, so that its end is round.
const ROUNDING: f32 = 0.9;

/// The line along which a lone plant's shadow falls, on the ground.
struct Fall {
    start: Vec2,
    way: Vec2,
    half_width: f32,
}

pub(super) struct Vignette {
    size: Vec2,
    fades: Vec2,
    /// From 1 for a whole plant to 0 in a close-up, where the ground fills the picture to its edge.
    wholeness: f32,
    fall: Option<Fall>,
}

impl Fall {
    fn new(scene: &Scene<'_>) -> Option<Self> {
        let ([plant], day) = (scene.plants, scene.daylight()) else {
            return None;
        };
        let way = (-day.sun.xz()).try_normalize().filter(|_| !day.is_overcast)?;
        let root = plant.root().xz();
        let across = plant.points().iter().map(|point| way.perp_dot(point.position.xz() - root));
        let (left, right) = across.fold((0.0, 0.0), |(low, high), at| (at.min(low), at.max(high)));
        let half_width = (right - left) / 2.0 + 0.04 * plant.size();
        Some(Self { start: root + way.perp() * ((left + right) / 2.0), way, half_width })
    }

    /// From 0 on the line, and sunward of the plant, to 1 at the shadow's flanks.
    #[inline]
    fn flank(&self, point: Vec3) -> f32 {
        let from = (point.xz() - self.start) / self.half_width;
        self.way.perp_dot(from).powi(2).min(1.0) * step(-0.3, 0.7, self.way.dot(from))
    }
}

impl Vignette {
    pub fn new(scene: &Scene<'_>) -> Self {
        let is_whole = scene.camera.holds_shadows();
        let lens = scene.lens();
        let fades = EDGE_FADES.lerp(PLAN_FADES, lens.forward.y.powi(2));
        Self {
            size: lens.size,
            fades: if is_whole { MARGIN_FADES } else { fades },
            wholeness: step(1.6, 1.0, scene.camera.magnification()),
            fall: if is_whole { None } else { Fall::new(scene) },
        }
    }

    /// The share of the shadow that is left in a pixel, which shows this point of the ground.
    #[inline]
    pub fn left(&self, pixel: Vec2, point: Vec3) -> f32 {
        let edge = pixel.min(self.size - pixel) / self.size / self.fades;
        let flank = self.fall.as_ref().map_or(0.0, |fall| fall.flank(point));
        let left = step(0.0, 1.0, edge.x - ROUNDING * flank) * step(0.0, 1.0, edge.y);
        1.0 - self.wholeness * (1.0 - left)
    }
}
