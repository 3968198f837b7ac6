//! Fits three planes to a model each way, so that every point of it is near one of them.

use super::polish::Judge;
use crate::matrix::square;
use cultivar_mesh::model::{Model, Stuff, bounds};
use glam::{Mat3, Vec2, Vec3, vec3};
use std::f32::consts::FRAC_PI_2;

const MOST_POINTS: usize = 1500;
const YAWS: usize = 6;
const ROUNDS: usize = 10;
/// How hard a plane is to turn from its view, and to lean.
const STIFFNESS: [f32; 2] = [2.0, 0.02];
/// How much more the foot of a trunk shows, out of place, than the same area of foliage.
const TRUNK_WEIGHT: f32 = 15.0;

/// The planes that are seen from one side, and from the opposite one.
#[derive(Clone, Copy)]
pub(super) struct Slices {
    pub axes: Mat3,
    /// The far one, the one through the root and the near one. Each gives z by its product with x, y and 1.
    pub planes: [Vec3; 3],
}

impl Slices {
    /// Two sets that are square to each other.
    pub fn fitted(model: &Model) -> [Self; 2] {
        let (mut points, step) = (Vec::new(), (model.triangle_count() / MOST_POINTS) | 1);
        let (low, high) = bounds(model.corners());
        for part in &model.parts {
            points.extend(part.triangles.iter().step_by(step).map(|triangle| {
                let [a, b, c] = triangle.map(|index| part.corners[index as usize].position);
                let at = (a + b + c) / 3.0;
                let lowness = (1.0 - at.length() / (high - low).max_element()).max(0.0).powi(4);
                let weight =
                    if part.stuff == Stuff::Wood { 2.0 + TRUNK_WEIGHT * lowness } else { 1.0 };
                (at, weight * (b - a).cross(c - a).length())
            }));
        }
        let both = |turn: usize| {
            let yaw = FRAC_PI_2 * turn as f32 / YAWS as f32;
            [yaw, yaw + FRAC_PI_2].map(|yaw| Self::at(yaw, &points))
        };
        let places: Vec<Vec3> = points.iter().map(|(at, _)| *at).collect();
        Judge::new(&places).polish((0..YAWS).map(both)).unwrap_or_else(|| both(0))
    }

    /// The same planes from the opposite side.
    pub fn reversed(self) -> Self {
        let Mat3 { x_axis, y_axis, z_axis } = self.axes;
        let [far, middle, near] = self.planes.map(|plane| plane * vec3(1.0, -1.0, -1.0));
        Self { axes: Mat3::from_cols(-x_axis, y_axis, -z_axis), planes: [near, middle, far] }
    }

    /// The point of a plane that is seen at a place, in these axes.
    pub fn on(&self, plane: usize, place: Vec2) -> Vec3 {
        place.extend(self.planes[plane].dot(place.extend(1.0)))
    }

    /// The plane that a point in these axes is pressed on.
    #[inline]
    pub fn nearest(&self, point: Vec3) -> usize {
        let gaps = self.planes.map(|plane| (plane.dot(point.with_z(1.0)) - point.z).abs());
        // The middle one takes a little more, so that a trunk stays whole.
        if 0.7 * gaps[1] <= gaps[0].min(gaps[2]) { 1 } else { 2 * usize::from(gaps[2] < gaps[0]) }
    }

    /// The best planes for a view.
    fn at(yaw: f32, points: &[(Vec3, f32)]) -> Self {
        let axes = Mat3::from_rotation_y(yaw);
        let whole: f32 = points.iter().map(|(_, weight)| weight).sum::<f32>() + 1e-30;
        let points: Vec<(Vec3, f32)> =
            points.iter().map(|(at, weight)| (axes.transpose() * *at, weight / whole)).collect();
        let squares: Vec3 = points.iter().map(|(at, weight)| at * at * weight).sum();
        let planes = [-1.0, 0.0, 1.0].map(|side| Vec3::Z * side * squares.z.sqrt());
        let mut slices = Self { axes, planes };
        let stiffness = vec3(STIFFNESS[0], STIFFNESS[1], 0.0) * squares.x.max(0.1 * squares.y);
        for _ in 0..ROUNDS {
            // Least squares, with a pull towards facing the view.
            let mut sums = [(Mat3::ZERO, Vec3::ZERO); 3];
            for (at, weight) in &points {
                let (row, sum) = (at.with_z(1.0), &mut sums[slices.nearest(*at)]);
                *sum = (sum.0 + square(row) * *weight, sum.1 + row * (at.z * weight));
            }
            for (index, (matrix, moments)) in sums.into_iter().enumerate() {
                let pull = stiffness.with_z(if index == 1 { 1e4 } else { 0.0 }) * matrix.z_axis.z;
                let plane = (matrix + Mat3::from_diagonal(pull)).inverse() * moments;
                if plane.is_finite() {
                    slices.planes[index] = plane;
                }
            }
        }
        slices
    }
}
