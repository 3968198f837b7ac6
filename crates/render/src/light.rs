//! The time of day, and the sun and sky that it gives.

use crate::View;
use glam::{Vec3, vec3};

/// The sine of the lowest sun that casts a framed shadow, which is the morning's.
const LOWEST_FRAMED: f32 = 0.34;

/// Where the sun stands, and whether cloud hides it. It keeps its place as the viewer circles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    round_deg: f32,
    up_deg: f32,
    is_overcast: bool,
}

impl Default for Light {
    fn default() -> Self {
        Self::DAY
    }
}

impl Light {
    /// Over the viewer's left shoulder, which shows a crown's form best.
    pub const DAY: Self = Self::sun_at(-68.0, 40.0);
    pub const MORNING: Self = Self::sun_at(-72.0, 20.0);
    pub const NOON: Self = Self::sun_at(-25.0, 68.0);
    pub const EVENING: Self = Self::sun_at(62.0, 9.0);
    pub const OVERCAST: Self = Self { is_overcast: true, ..Self::DAY };

    /// The sun so far round to the right from behind the viewer, and from 2° to 90° high.
    pub const fn sun_at(round_deg: f32, up_deg: f32) -> Self {
        Self { round_deg, up_deg: up_deg.clamp(2.0, 90.0), is_overcast: false }
    }

    /// The unit vector towards the sun.
    pub(crate) fn sun(self, view: View) -> Vec3 {
        let (round, up) = ((view.yaw_deg + self.round_deg).to_radians(), self.up_deg.to_radians());
        vec3(round.sin() * up.cos(), up.sin(), round.cos() * up.cos())
    }
}

/// Linear light, in which a white sheet that faces a source shows that source's value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Daylight {
    pub sun: Vec3,
    pub sunlight: Vec3,
    pub skylight: Vec3,
    /// The sky as it is seen, high up and low down.
    zenith: Vec3,
    pub horizon: Vec3,
    /// What it pales to on the way down.
    pale: Vec3,
    pub is_overcast: bool,
    /// From 0 for a high sun to 1 for one that the air has reddened.
    pub lowness: f32,
}

impl Daylight {
    pub fn new(light: Light, view: View) -> Self {
        let sun = light.sun(view);
        if light.is_overcast {
            let (zenith, horizon) = (vec3(0.72, 0.76, 0.82), vec3(0.86, 0.87, 0.88));
            let skylight = vec3(2.3, 2.35, 2.45);
            return Self {
                sun,
                sunlight: Vec3::ZERO,
                skylight,
                zenith,
                horizon,
                pale: horizon,
                is_overcast: true,
                lowness: 0.0,
            };
        }
        // The air takes blue from a low sun, and the exposure makes up most of the loss.
        let air = 1.0 / (sun.y + 0.04);
        let low = ((air - 1.4) / 4.0).clamp(0.0, 1.0);
        let pale = vec3(0.565, 0.72, 0.915);
        Self {
            sun,
            sunlight: (vec3(0.0, -0.06, -0.2) * air.min(9.0)).exp() * (4.2 + 0.4 * low),
            skylight: vec3(0.62, 0.72, 0.92) * (1.0 - 0.1 * low),
            zenith: vec3(0.178, 0.323, 0.68).lerp(vec3(0.13, 0.22, 0.46), low),
            horizon: pale.lerp(vec3(1.15, 0.78, 0.5), low * low.sqrt()),
            pale: pale.lerp(vec3(0.74, 0.8, 0.62), low * low.sqrt()),
            is_overcast: false,
            lowness: low,
        }
    }

    /// What casts a framed shadow in place of a low sun, whose own would dwarf the plant.
    pub fn framed_sun(&self) -> Option<Vec3> {
        let level =
            self.sun.with_y(0.0).normalize_or_zero() * (1.0 - LOWEST_FRAMED * LOWEST_FRAMED).sqrt();
        (!self.is_overcast && self.sun.y < LOWEST_FRAMED).then_some(level.with_y(LOWEST_FRAMED))
    }

    /// How bright the sky is towards `way`, as a share of the mean.
    pub fn sky_towards(&self, way: Vec3) -> f32 {
        match self.is_overcast {
            true => 0.35 + 1.0 * way.y,
            false => 0.85 + 0.45 * way.dot(self.sun),
        }
    }

    /// The cloudless sky, from 0 at the zenith to 1 deep in the air's haze. It pales before it glows, as
    /// blue mixed straight with orange would be mauve.
    pub fn sky_at(&self, depth: f32) -> Vec3 {
        self.zenith.lerp(self.pale.lerp(self.horizon, depth * depth), depth)
    }

    /// What far woods and hills fade to.
    pub fn haze(&self) -> Vec3 {
        self.horizon * vec3(0.585, 0.68, 0.81)
    }

    /// What open, level ground gets.
    pub fn on_ground(&self) -> Vec3 {
        self.sunlight * self.sun.y + self.skylight
    }
}
