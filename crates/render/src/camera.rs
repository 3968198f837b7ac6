use crate::{Light, Size, ground, light::Daylight};
use cultivar_growth::Skeleton;
use glam::{Mat3, Vec2, Vec3, vec2, vec3};
use std::f32::consts::TAU;

/// The tangent of half the angle that a picture spans along its shorter side.
const HALF_VIEW: f32 = 0.22;
/// The share of the picture that a framed plant fills.
const FILL: f32 = 0.88;
/// In plant sizes: the height of a standing viewer's eye, and the room left for ground below a foot.
const EYE_HEIGHT: f32 = 0.115;
const FOREGROUND: f32 = 0.035;
/// How far roots may reach, in radii of the trunk's foot.
const ROOT_REACH: f32 = 1.7;
/// How far a spray may open beyond the tip of the leaf that stands for it, in lengths of that.
const OPENED: f32 = 1.2;
/// Sprays up to this share of their plant open within the margin. So do those that a thumbnail
/// enlarges, which keeps it framed as the large picture is.
const LONG_SPRAY: f32 = 0.035;
/// In plant sizes: the least margin that holds those.
const FRINGE: f32 = 0.055;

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
    /// From the eye to the point that it orbits.
    distance: f32,
    /// That distance when it was framed. It sets the pace of flight and the limits of zoom.
    home: f32,
    /// Picks the country under a sky. It goes with the camera, so that it holds still while a plant changes.
    site: u32,
}

impl Camera {
    /// The camera that shows these plants whole and as large as fits.
    pub fn framing(plants: &[Skeleton], view: View, size: Size) -> Self {
        let mut fit = Fit::new(view, size);
        plants.iter().for_each(|plant| fit.add_plant(plant));
        fit.camera()
    }

    /// The same with room for their shadows, unless the sun is so low that those would dwarf them.
    pub fn framing_shadows(plants: &[Skeleton], view: View, size: Size, light: Light) -> Self {
        let (mut fit, level, fall) =
            (Fit::new(view, size), ground::level(plants), fall(light, view));
        for plant in plants {
            fit.add_plant(plant);
            for point in plant.points() {
                let shadow = point.position - fall * (point.position.y - level);
                fit.add(shadow.with_y(level), 0.03 * plant.size());
            }
        }
        fit.camera()
    }

    /// The camera that shows a plant whole however far it is [`circled`](Self::circled) about its root,
    /// with room for its shadow under a `light`.
    #[doc(hidden)]
    pub fn for_circling(plant: &Skeleton, view: View, size: Size, light: Option<Light>) -> Self {
        const TIERS: usize = 64;
        const ROUND: usize = 48;
        let ((low, high), root) = (plant.bounds(), plant.root());
        let (tier, mut reaches) = ((high.y - low.y) / TIERS as f32 + 1e-30, [0.0_f32; TIERS + 1]);
        let opened = if plant.spray() > 1.0 { 1.4 } else { 1.0 };
        let points = plant.points().iter().map(|point| (point.position, ROOT_REACH * point.radius));
        let tips = plant.leaves().iter().map(|leaf| (leaf.position + leaf.axis * opened, 0.0));
        for (at, radius) in points.chain(tips) {
            let reach = &mut reaches[(((at.y - low.y) / tier + 0.5) as usize).min(TIERS)];
            *reach = reach.max((at - root).with_y(0.0).length() + radius);
        }
        let (mut fit, level) = (Fit::new(view, size), ground::level(std::slice::from_ref(plant)));
        fit.fringe = fringe(plant);
        for (index, reach) in reaches.into_iter().enumerate() {
            for step in 0..ROUND {
                let turn = Mat3::from_rotation_y(
                    view.yaw_deg.to_radians() + TAU * step as f32 / ROUND as f32,
                );
                let at = (root + turn.x_axis * reach).with_y(low.y + tier * index as f32);
                fit.add(at, 0.0);
                if let Some(light) = light {
                    let shadow = at - fall(light, view) * (at.y - level);
                    fit.add(shadow.with_y(level), 0.03 * plant.size());
                }
            }
        }
        fit.camera()
    }

    /// Carried round the vertical through a point, which so keeps its place in the picture.
    #[doc(hidden)]
    pub fn circled(self, about: Vec3, yaw_deg: f32) -> Self {
        let eye = about + Mat3::from_rotation_y(yaw_deg.to_radians()) * (self.eye - about);
        Self { eye, view: self.view.turned(yaw_deg, 0.0), ..self }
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

    /// Like [`framing`](Self::framing), with room for sky and ground. A level view becomes that of someone who stands there.
    pub(crate) fn standing_before(plants: &[Skeleton], view: View, size: Size) -> Self {
        let (level, scale) = (ground::level(plants), plants.first().map_or(1.0, Skeleton::size));
        let framed = |view: View| {
            let mut fit = Fit::new(view, size);
            for plant in plants {
                fit.add_plant(plant);
                fit.add(plant.root().with_y(level - FOREGROUND * scale), 0.0);
            }
            fit.camera_with_room_above(0.5 + 0.3 * view.pitch_deg.to_radians().cos())
        };
        let mut camera = framed(view);
        for _ in (0..3).filter(|_| view.pitch_deg == 0.0) {
            let rise = (level + EYE_HEIGHT * scale - camera.eye.y) / camera.distance;
            camera = framed(camera.view.turned(0.0, rise.atan().to_degrees()));
        }
        Self { site: plants.first().map_or(0, Skeleton::site), ..camera }
    }

    /// The camera that shows these points and no more.
    pub fn framing_points(
        points: impl IntoIterator<Item = [f32; 3]>,
        view: View,
        size: Size,
    ) -> Self {
        let mut fit = Fit::new(view, size);
        points.into_iter().for_each(|point| fit.add(point.into(), 0.0));
        fit.camera()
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
    }

    /// Turns on the spot, to look right and up.
    pub fn look(&mut self, right_deg: f32, up_deg: f32) {
        self.view = self.view.turned(-right_deg, -up_deg);
    }

    /// Slides sideways, by shares of the picture's shorter side.
    pub fn pan(&mut self, right: f32, up: f32) {
        let [x, y, _] = self.view.axes();
        self.eye += (x * right + y * up) * (2.0 * HALF_VIEW * self.distance);
    }

    /// Moves towards the point that it looks at, so that things there grow by `factor`.
    pub fn zoom(&mut self, factor: f32) {
        let distance = (self.distance / factor).clamp(self.home / 200.0, self.home * 10.0);
        self.eye += self.view.axes()[2] * (self.distance - distance);
        self.distance = distance;
    }

    /// Moves along its own axes, by about so many plant sizes.
    pub fn fly(&mut self, right: f32, up: f32, forward: f32) {
        let ([x, y, z], pace) = (self.view.axes(), 2.0 * HALF_VIEW * self.home);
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
        2.0 * HALF_VIEW * FILL * self.home
    }

    pub(crate) fn site(&self) -> u32 {
        self.site
    }

    pub(crate) fn lens(&self, size: Size) -> Lens {
        let ([right, up, forward], extent) = (self.view.axes(), size.vector());
        Lens {
            eye: self.eye,
            right,
            up,
            forward,
            focal_px: extent.min_element() / (2.0 * HALF_VIEW),
            size: extent,
        }
    }
}

/// The way back from a shadow to what casts it, for each metre of height, as far as framing heeds it.
fn fall(light: Light, view: View) -> Vec3 {
    let day = Daylight::new(light, view);
    if day.is_overcast { Vec3::Y } else { day.sun / day.sun.y.max(0.5) }
}

/// Finds how far out each of the four sides of the view must stand to clear every point.
struct Fit {
    view: View,
    slopes: Vec2,
    /// The outward normals of the right, left, top and bottom sides, as x, y and z of each.
    normals: [[f32; 4]; 3],
    reach: [f32; 4],
    depth: (f32, f32),
    forward: Vec3,
    /// How far things reach that are drawn and were not added. They may use the margin, but a narrow picture has little.
    fringe: f32,
}

fn fringe(plant: &Skeleton) -> f32 {
    (FRINGE * plant.size() * (plant.spray() - 1.0).min(1.0)).max(plant.twig_reach())
}

impl Fit {
    fn new(view: View, size: Size) -> Self {
        let [right, up, forward] = view.axes();
        let slopes = size.vector() / size.vector().min_element() * (HALF_VIEW * FILL);
        let sides = [
            right - forward * slopes.x,
            -right - forward * slopes.x,
            up - forward * slopes.y,
            -up - forward * slopes.y,
        ];
        let normals = [0, 1, 2].map(|axis| sides.map(|side| side[axis]));
        let (reach, depth) = ([f32::MIN; 4], (f32::MAX, f32::MIN));
        Self { view, slopes, normals, reach, depth, forward, fringe: 0.0 }
    }

    fn add_plant(&mut self, plant: &Skeleton) {
        self.fringe = self.fringe.max(fringe(plant));
        plant.points().iter().for_each(|point| self.add(point.position, point.radius));
        if let Some(foot) = plant.points().first().filter(|foot| foot.position == plant.root()) {
            self.add(foot.position, ROOT_REACH * foot.radius);
        }
        if self.forward.y.abs() > 0.5 {
            // From above, a slim tree fills the picture and no leaf is small. A loose spray opens wider still.
            let opened = if plant.spray() > 1.0 { 2.0 * OPENED } else { 0.0 };
            for leaf in plant.leaves() {
                self.add(leaf.position + leaf.axis, opened * leaf.axis.length());
            }
            return;
        }
        // Small leaves reach only a little way into the margin, so they need not be visited.
        let (small, leaves) = ((0.02 * plant.size()).powi(2), plant.leaves());
        let mut sample = leaves.iter().step_by(leaves.len() / 64 + 1);
        if sample.any(|leaf| leaf.axis.length_squared() > small) {
            let excess = |axis: Vec3| 1.0 - (small / axis.length_squared()).min(1.0);
            let opened =
                if plant.has_fronds() { 0.0 } else { OPENED * (plant.spray() - 1.0).min(1.0) };
            for leaf in leaves {
                let beyond = (leaf.axis.length() - LONG_SPRAY * plant.size()).max(0.0);
                self.add(leaf.position + leaf.axis * excess(leaf.axis), opened * beyond);
            }
        }
    }

    #[inline]
    fn add(&mut self, point: Vec3, radius: f32) {
        let [x, y, z] = self.normals;
        // A trunk's end is cut flat, so it needs less room below than at its sides.
        let margins = [1.0, 1.0, 0.6, 0.6];
        for (i, reach) in self.reach.iter_mut().enumerate() {
            let out = x[i] * point.x + y[i] * point.y + z[i] * point.z + radius * margins[i];
            *reach = if out > *reach { out } else { *reach };
        }
        let depth = point.dot(self.forward);
        self.depth = (self.depth.0.min(depth - radius), self.depth.1.max(depth + radius));
    }

    fn camera(self) -> Camera {
        self.camera_with_room_above(0.5)
    }

    /// Of any height to spare, `share` is above the points.
    fn camera_with_room_above(mut self, share: f32) -> Camera {
        if self.depth.0 > self.depth.1 {
            self.add(Vec3::ZERO, 1.0);
        }
        let ([right, left, top, bottom], [x, y, z]) = (self.reach, self.view.axes());
        let middle = (self.depth.0 + self.depth.1) / 2.0;
        let backs = vec2(right + left, top + bottom) / (2.0 * self.slopes);
        let fringed = FILL * (backs + middle + self.fringe / self.slopes) - middle;
        let back = backs.max(fringed).max_element();
        // A plant that points straight at the camera must not touch it.
        let back = back.max(0.3 * (self.depth.1 - self.depth.0) - self.depth.0 + 1e-9);
        let distance = back + middle;
        let spare = 2.0 * self.slopes.y * back - (top + bottom);
        let eye = x * ((right - left) / 2.0) + y * ((top - bottom) / 2.0 + (share - 0.5) * spare)
            - z * back;
        Camera { eye, view: self.view, distance, home: distance, site: 0 }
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
