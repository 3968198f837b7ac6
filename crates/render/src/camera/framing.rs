//! Where a camera must stand to show plants whole.

use super::{Camera, FILL, View};
use crate::{Backdrop, Light, Size, ground, light::Daylight};
use cultivar_growth::Skeleton;
use glam::{Mat3, Vec2, Vec3, vec2};
use std::f32::consts::TAU;

/// In plant sizes: the height of a standing viewer's eye, the room left for ground below a foot, and the lowest eye.
const EYE_HEIGHT: f32 = 0.115;
const FOREGROUND: f32 = 0.035;
const LOWEST_EYE: f32 = 0.04;
/// How far roots may reach, in radii of the trunk's foot.
const ROOT_REACH: f32 = 1.7;
/// How far a spray may open beyond the tip of the leaf that stands for it, in lengths of that.
const OPENED: f32 = 1.2;
/// Sprays up to this share of their plant open within the margin. So do those that a thumbnail
/// enlarges, which keeps it framed as the large picture is.
const LONG_SPRAY: f32 = 0.035;
/// In plant sizes: the least margin that holds those.
const FRINGE: f32 = 0.055;

impl Camera {
    /// The camera that shows these plants whole and as large as fits.
    pub fn framing(plants: &[Skeleton], view: View, size: Size) -> Self {
        let mut fit = Fit::new(view, size);
        plants.iter().for_each(|plant| fit.add_plant(plant));
        fit.camera()
    }

    /// The same with room for their shadows. A sun below the morning's casts them no longer than that does.
    pub fn framing_shadows(plants: &[Skeleton], view: View, size: Size, light: Light) -> Self {
        let (mut fit, level) = (Fit::new(view, size), ground::level(plants));
        for plant in plants {
            fit.add_plant(plant);
            fit.add_shadows(plant, plant.points().iter().map(|point| point.position), light, level);
        }
        fit.camera()
    }

    /// The camera that shows a plant whole however far it is [`circled`](Self::circled) about its root,
    /// with room for its shadow under a `light`.
    #[doc(hidden)]
    pub fn for_circling(
        plant: &Skeleton,
        view: View,
        size: Size,
        backdrop: Backdrop,
        light: Option<Light>,
    ) -> Self {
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
        let ring = |(index, reach): (usize, f32)| {
            (0..ROUND).map(move |step| {
                let turn = view.yaw_deg.to_radians() + TAU * step as f32 / ROUND as f32;
                let at = root + Mat3::from_rotation_y(turn).x_axis * reach;
                at.with_y(low.y + tier * index as f32)
            })
        };
        let swept: Vec<Vec3> = reaches.into_iter().enumerate().flat_map(ring).collect();
        let plants = std::slice::from_ref(plant);
        let add = |fit: &mut Fit| {
            fit.fringe = fringe(plant);
            swept.iter().for_each(|at| fit.add(*at, 0.0));
            if let Some(light) = light {
                fit.add_shadows(plant, swept.iter().copied(), light, ground::level(plants));
            }
        };
        if backdrop == Backdrop::Sky {
            return Self::outdoors(plants, view, size, add);
        }
        let mut fit = Fit::new(view, size);
        add(&mut fit);
        fit.camera()
    }

    /// Like [`framing`](Self::framing), with room for sky and ground.
    pub(crate) fn standing_before(plants: &[Skeleton], view: View, size: Size) -> Self {
        let add = |fit: &mut Fit| plants.iter().for_each(|plant| fit.add_plant(plant));
        Self::outdoors(plants, view, size, add)
    }

    /// The height of an eye that just clears the grass under a sky.
    #[doc(hidden)]
    pub fn lowest_outdoors(plants: &[Skeleton]) -> f32 {
        ground::level(plants) + LOWEST_EYE * ground::scale(plants)
    }

    /// Frames what `add` adds. A level view becomes that of someone who stands there, and so does a lower one than theirs.
    fn outdoors(plants: &[Skeleton], view: View, size: Size, add: impl Fn(&mut Fit)) -> Self {
        let (level, scale) = (ground::level(plants), ground::scale(plants));
        let framed = |view: View| {
            let mut fit = Fit::new(view, size);
            add(&mut fit);
            for plant in plants {
                fit.add(plant.root().with_y(level - FOREGROUND * scale), 0.0);
            }
            fit.camera_with_room_above(0.5 + 0.3 * view.pitch_deg.to_radians().cos())
        };
        let (mut camera, eye_level) = (framed(view), level + EYE_HEIGHT * scale);
        let is_too_low = view.pitch_deg < 0.0 && camera.eye.y < eye_level;
        if is_too_low {
            camera = framed(View { pitch_deg: 0.0, ..view });
        }
        for _ in (0..3).filter(|_| view.pitch_deg == 0.0 || is_too_low) {
            let rise = (eye_level - camera.eye.y) / camera.distance;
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
    holds_shadows: bool,
}

fn fringe(plant: &Skeleton) -> f32 {
    (FRINGE * plant.size() * (plant.spray() - 1.0).min(1.0)).max(plant.twig_reach())
}

impl Fit {
    fn new(view: View, size: Size) -> Self {
        let [right, up, forward] = view.axes();
        let slopes = size.vector() / size.vector().min_element() * (view.half_view() * FILL);
        let sides = [
            right - forward * slopes.x,
            -right - forward * slopes.x,
            up - forward * slopes.y,
            -up - forward * slopes.y,
        ];
        let normals = [0, 1, 2].map(|axis| sides.map(|side| side[axis]));
        let (reach, depth) = ([f32::MIN; 4], (f32::MAX, f32::MIN));
        Self { view, slopes, normals, reach, depth, forward, fringe: 0.0, holds_shadows: false }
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
            let opened = OPENED * (plant.spray() - 1.0).min(1.0);
            for leaf in leaves {
                let beyond = (leaf.axis.length() - LONG_SPRAY * plant.size()).max(0.0);
                self.add(leaf.position + leaf.axis * excess(leaf.axis), opened * beyond);
            }
        }
    }

    /// Adds the shadows that these points of a plant cast on ground at this level. One that does not stand casts none.
    fn add_shadows(
        &mut self,
        plant: &Skeleton,
        points: impl Iterator<Item = Vec3>,
        light: Light,
        level: f32,
    ) {
        if ground::standing(plant) == 0.0 {
            return;
        }
        let day = Daylight::new(light, self.view);
        // The way back from a shadow to what casts it, for each metre of height.
        let sun = day.framed_sun().unwrap_or(day.sun);
        let fall = if day.is_overcast { Vec3::Y } else { sun / sun.y };
        for at in points {
            self.add((at - fall * (at.y - level)).with_y(level), 0.03 * plant.size());
        }
        // Under cloud, shade spreads far beyond the crown.
        self.holds_shadows = !day.is_overcast;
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
        Camera {
            eye,
            view: self.view,
            half_view: self.view.half_view(),
            distance,
            home: distance,
            site: 0,
            holds_shadows: self.holds_shadows,
        }
    }
}
