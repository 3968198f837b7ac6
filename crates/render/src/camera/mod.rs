mod depths;
mod framing;

pub use depths::Depths;

use crate::{Size, noise::step};
use glam::{Mat3, Vec2, Vec3, vec2, vec3};

/// The tangent of half the angle that a picture spans along its shorter side.
const HALF_VIEW: f32 = 0.22;
/// The same from straight above, where tall trees must not splay. It starts to narrow at this pitch.
const PLAN_HALF_VIEW: f32 = 0.018;
const NARROWS_FROM_DEG: f32 = 65.0;
/// The share of the picture that a framed plant fills.
const FILL: f32 = 0.88;

/// Where a plant is seen from: round to the right, and up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct View {
    pub yaw_deg: f32,
    pub pitch_deg: f32,
}

impl View {
    pub const FRONT: Self = Self { yaw_deg: 0.0, pitch_deg: 0.0 };
    pub const SIDE: Self = Self { yaw_deg: 90.0, pitch_deg: 0.0 };
    pub const TOP: Self = Self { yaw_deg: 0.0, pitch_deg: 90.0 };

    /// Unit vectors right, up and forward. Forward is (cos φ sin θ, sin φ, −cos φ cos θ), with
    /// θ = −yaw and φ = −pitch. Right depends on θ alone, so looking straight down is no special case.
    fn axes(self) -> [Vec3; 3] {
        let (sin_theta, cos_theta) = (-self.yaw_deg.to_radians()).sin_cos();
        let (sin_phi, cos_phi) = (-self.pitch_deg.to_radians()).sin_cos();
        let forward = vec3(cos_phi * sin_theta, sin_phi, -cos_phi * cos_theta);
        let right = vec3(cos_theta, 0.0, sin_theta);
        [right, right.cross(forward), forward]
    }

    fn half_view(self) -> f32 {
        let steepness = step(NARROWS_FROM_DEG, 90.0, self.pitch_deg);
        HALF_VIEW + (PLAN_HALF_VIEW - HALF_VIEW) * steepness
    }

    fn turned(self, yaw_deg: f32, pitch_deg: f32) -> Self {
        Self {
            yaw_deg: (self.yaw_deg + yaw_deg) % 360.0,
            pitch_deg: (self.pitch_deg + pitch_deg).clamp(-90.0, 90.0),
        }
    }
}

/// A perspective camera that can orbit a point in front of it, or fly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    eye: Vec3,
    view: View,
    /// That of the view it was framed from, until it leaves a plan.
    half_view: f32,
    /// From the eye to the point that it orbits.
    distance: f32,
    /// That distance when it was framed. It sets the pace of flight and the limits of zoom.
    home: f32,
    /// Picks the country under a sky. It goes with the camera, so that it holds still while a plant changes.
    site: u32,
    /// Whether it was framed on the plants' whole shadows.
    holds_shadows: bool,
}

impl Camera {
    /// Carried round the vertical through a point, which so keeps its place in the picture.
    #[doc(hidden)]
    pub fn circled(self, about: Vec3, yaw_deg: f32) -> Self {
        let eye = about + Mat3::from_rotation_y(yaw_deg.to_radians()) * (self.eye - about);
        Self { eye, view: self.view.turned(yaw_deg, 0.0), ..self }
    }

    /// Lifted to this height, if it is below it.
    #[doc(hidden)]
    pub fn no_lower_than(self, height: f32) -> Self {
        Self { eye: self.eye.with_y(self.eye.y.max(height)), ..self }
    }

    /// Where a point in front of it is in a picture, from the top left.
    #[doc(hidden)]
    pub fn pixel_of(&self, point: Vec3, size: Size) -> [f32; 2] {
        let lens = self.lens(size);
        lens.screen_from_view(lens.view_from_world(point)).0.to_array()
    }

    /// Gives the pixel of any point that is in front of it, and the pixels in a metre there.
    #[doc(hidden)]
    pub fn sight(&self, size: Size) -> impl Fn(Vec3) -> Option<([f32; 2], f32)> + use<> {
        let (lens, near) = (self.lens(size), 0.004 * self.framed_size());
        move |point| {
            let seen = Some(lens.view_from_world(point)).filter(|seen| seen.z > near)?;
            let (pixel, scale) = lens.screen_from_view(seen);
            Some((pixel.to_array(), scale))
        }
    }

    pub fn view(&self) -> View {
        self.view
    }

    pub fn eye(&self) -> Vec3 {
        self.eye
    }

    /// Circles the point that it looks at.
    pub fn orbit(&mut self, yaw_deg: f32, pitch_deg: f32) {
        let pivot = self.eye + self.view.axes()[2] * self.distance;
        self.view = self.view.turned(yaw_deg, pitch_deg);
        self.eye = pivot - self.view.axes()[2] * self.distance;
        self.widen(self.view.half_view());
    }

    /// Takes a wider lens, and comes so much nearer that what it looks at keeps its size.
    fn widen(&mut self, half_view: f32) {
        if half_view > self.half_view {
            let share = self.half_view / half_view;
            self.eye += self.view.axes()[2] * (self.distance * (1.0 - share));
            (self.distance, self.home) = (self.distance * share, self.home * share);
            self.half_view = half_view;
        }
    }

    /// Takes the usual lens, as a plan's is too long to fly with.
    #[doc(hidden)]
    pub fn leave_plan(&mut self) {
        self.widen(HALF_VIEW);
    }

    /// Turns on the spot, to look right and up.
    pub fn look(&mut self, right_deg: f32, up_deg: f32) {
        self.view = self.view.turned(-right_deg, -up_deg);
    }

    /// Slides sideways, by shares of the picture's shorter side.
    pub fn pan(&mut self, right: f32, up: f32) {
        let [x, y, _] = self.view.axes();
        self.eye += (x * right + y * up) * (2.0 * self.half_view * self.distance);
    }

    /// Moves towards the point that it looks at, so that things there grow by `factor`.
    pub fn zoom(&mut self, factor: f32) {
        let distance = (self.distance / factor).clamp(self.home / 200.0, self.home * 10.0);
        self.eye += self.view.axes()[2] * (self.distance - distance);
        self.distance = distance;
    }

    /// Zooms on what is at an `offset` right and down from the middle, in shares of the picture's shorter
    /// side. That keeps its place, and is never reached. `seen` may be from a picture a moment old.
    #[doc(hidden)]
    pub fn zoom_at(&mut self, offset: [f32; 2], factor: f32, seen: Option<&Depths>) {
        let (lens, offset) = (self.lens(Size::nearest(1, 1)), Vec2::from(offset));
        let depth =
            seen.and_then(|seen| seen.point_at(offset)).map(|at| lens.view_from_world(at).z);
        let depth = depth.filter(|depth| *depth > 0.0).unwrap_or(self.distance);
        let before = *self;
        self.zoom(factor);
        self.eye =
            before.eye + lens.ray(0.5 + offset) * (depth * (1.0 - self.distance / before.distance));
    }

    /// Moves along its own axes, by about so many plant sizes.
    pub fn fly(&mut self, right: f32, up: f32, forward: f32) {
        if forward > 0.0 {
            self.leave_plan();
        }
        let ([x, y, z], pace) = (self.view.axes(), 2.0 * self.half_view * self.home);
        self.eye += (x * right + y * up + z * forward) * pace;
        self.distance = (self.distance - forward * pace)
            .clamp(self.distance.min(0.1 * self.home), self.home * 10.0);
    }

    /// About how many times larger than when framed it shows what it looks at.
    pub fn magnification(&self) -> f32 {
        self.home / self.distance
    }

    /// About the size of what it was framed on.
    pub(crate) fn framed_size(&self) -> f32 {
        2.0 * self.half_view * FILL * self.home
    }

    pub(crate) fn site(&self) -> u32 {
        self.site
    }

    pub(crate) fn holds_shadows(&self) -> bool {
        self.holds_shadows
    }

    pub(crate) fn lens(&self, size: Size) -> Lens {
        let ([right, up, forward], extent) = (self.view.axes(), size.vector());
        Lens {
            eye: self.eye,
            right,
            up,
            forward,
            focal_px: extent.min_element() / (2.0 * self.half_view),
            size: extent,
        }
    }
}

/// A camera made ready for one picture size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lens {
    pub eye: Vec3,
    pub right: Vec3,
    pub up: Vec3,
    pub forward: Vec3,
    pub focal_px: f32,
    pub size: Vec2,
}

impl Lens {
    /// A direction as right, down and depth.
    #[inline]
    pub fn turn(&self, direction: Vec3) -> Vec3 {
        vec3(direction.dot(self.right), -direction.dot(self.up), direction.dot(self.forward))
    }

    #[inline]
    pub fn view_from_world(&self, point: Vec3) -> Vec3 {
        self.turn(point - self.eye)
    }

    /// The pixel of a point in front of the eye, and the pixels in a metre there.
    #[inline]
    pub fn screen_from_view(&self, point: Vec3) -> (Vec2, f32) {
        let scale = self.focal_px / point.z;
        (vec2(point.x, point.y) * scale + self.size * 0.5, scale)
    }

    /// The direction through a pixel, one unit deep.
    #[inline]
    pub fn ray(&self, pixel: Vec2) -> Vec3 {
        let slope = (pixel - self.size * 0.5) / self.focal_px;
        self.forward + self.right * slope.x - self.up * slope.y
    }

    /// The point that a pixel shows of a level plane below the eye.
    #[inline]
    pub fn on_level(&self, pixel: Vec2, height: f32) -> Option<Vec3> {
        let ray = self.ray(pixel);
        (ray.y < -1e-6 && self.eye.y > height)
            .then(|| self.eye + ray * ((height - self.eye.y) / ray.y))
    }

    /// The part of a segment that can be seen, as two ends with their radii in pixels and depths.
    /// Whatever the camera, the numbers stay within a few picture sizes, which rasterisers need.
    #[inline]
    pub fn clip(&self, ends: [(Vec3, f32); 2], near: f32) -> Option<[End; 2]> {
        let [mut a, mut b] = ends;
        let near = near + 1.5 * a.1.max(b.1);
        if a.0.z < near || b.0.z < near {
            if a.0.z < near && b.0.z < near {
                return None;
            }
            let t = (near - a.0.z) / (b.0.z - a.0.z);
            let cut = (a.0.lerp(b.0, t).with_z(near), a.1 + (b.1 - a.1) * t);
            if a.0.z < near { a = cut } else { b = cut }
        }
        let [a, b] = [a, b].map(|(point, radius)| {
            let (at, scale) = self.screen_from_view(point);
            End { at, radius_px: radius * scale, depth: point.z }
        });
        let pad = a.radius_px.max(b.radius_px) + 2.0;
        let (low, high) = (Vec2::splat(-pad), self.size + pad);
        if a.at.min(b.at).cmpge(low).all() && a.at.max(b.at).cmple(high).all() {
            return Some([a, b]);
        }
        let (from, to) = span_within(a.at, b.at, low, high)?;
        Some([a.towards(b, from), a.towards(b, to)])
    }
}

/// The shares of the way from `a` to `b` between which the line is inside a rectangle.
pub(crate) fn span_within(a: Vec2, b: Vec2, low: Vec2, high: Vec2) -> Option<(f32, f32)> {
    let (one, other) = ((low - a) / (b - a), (high - a) / (b - a));
    let (from, to) = (one.min(other).max_element().max(0.0), one.max(other).min_element().min(1.0));
    (from < to).then_some((from, to))
}

/// One end of a segment on the screen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub at: Vec2,
    pub radius_px: f32,
    pub depth: f32,
}

impl End {
    #[inline]
    pub fn towards(self, other: Self, share: f32) -> Self {
        Self {
            at: self.at.lerp(other.at, share),
            radius_px: self.radius_px + (other.radius_px - self.radius_px) * share,
            depth: self.depth + (other.depth - self.depth) * share,
        }
    }
}
