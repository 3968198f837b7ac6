//! Soft cast shadows, from a map of what the sun sees first.

use super::{Geometry, raster};
use cultivar_growth::common::hash;
use glam::{Mat3, Vec2, Vec3};

const TAPS: usize = 14;
/// How much a shadow's edge widens with distance from what casts it.
const PENUMBRA: f32 = 0.022;

pub(super) struct SunMap {
    side: usize,
    map_from_world: Mat3,
    centre: Vec3,
    /// How far towards the sun the first surface is, in cells.
    heights: Vec<f32>,
    /// Points spread evenly over a unit disc.
    taps: [Vec2; TAPS],
    /// A cell's width in metres.
    pub cell: f32,
}

impl SunMap {
    pub fn new(geometry: &Geometry, (low, high): (Vec3, Vec3), sun: Vec3, side: usize) -> Self {
        let across = sun.cross(Vec3::Y).normalize();
        let up = sun.cross(across);
        let cell = 1.05 * (high - low).dot(across.abs()).max((high - low).dot(up.abs())).max(1e-9)
            / side as f32;
        let tap =
            |i: usize| Vec2::from_angle(i as f32 * 2.4) * ((i as f32 + 0.5) / TAPS as f32).sqrt();
        let mut map = Self {
            side,
            map_from_world: Mat3::from_cols(across, up, sun).transpose() / cell,
            centre: (low + high) / 2.0,
            heights: Vec::new(),
            taps: std::array::from_fn(tap),
            cell,
        };
        let mut heights = vec![f32::MIN; side * side];
        let mut raise =
            |x: usize, y: usize, z: f32| heights[y * side + x] = heights[y * side + x].max(z);
        let corners: Vec<Vec3> =
            geometry.vertices.iter().map(|vertex| map.place(vertex.position)).collect();
        for triangle in &geometry.triangles {
            raster::triangle(
                triangle.map(|index| corners[index as usize]),
                side,
                0..side,
                &mut raise,
            );
        }
        // A twig is narrower than a cell, so it fills only its share of those that it crosses.
        for (index, [a, b]) in geometry.twigs.iter().enumerate() {
            let (from, to) = (map.place(a.position), map.place(b.position));
            let wanted =
                from.truncate().distance(to.truncate()) * ((a.radius + b.radius) / cell).min(1.0);
            let count = (wanted + hash(index as u32)) as usize;
            for at in (0..count).map(|i| from.lerp(to, (i as f32 + 0.5) / count as f32)) {
                raise((at.x as usize).min(side - 1), (at.y as usize).min(side - 1), at.z);
            }
        }
        map.heights = heights;
        map
    }

    #[inline]
    fn place(&self, point: Vec3) -> Vec3 {
        self.map_from_world * (point - self.centre)
            + Vec2::splat(self.side as f32 / 2.0).extend(0.0)
    }

    /// The share of the sun that a point sees. `spin` turns and scales the pattern of
    /// taps, so that neighbouring pixels do not band.
    #[inline]
    pub fn sunlight(&self, point: Vec3, spin: Vec2) -> f32 {
        let (at, side) = (self.place(point), self.side as f32);
        let widest = side * 0.012;
        if at.truncate().min_element() < -widest || at.truncate().max_element() > side + widest {
            return 1.0;
        }
        // How far above the point the map is at an offset, less what the point's own slope explains.
        let above = |tap: &Vec2, radius: f32| {
            let offset = spin.rotate(*tap) * radius;
            let [x, y] = (at.truncate() + offset)
                .to_array()
                .map(|place| (place as i32).clamp(0, self.side as i32 - 1) as usize);
            self.heights[y * self.side + x] - at.z - 1.5 - 1.2 * offset.abs().max_element()
        };
        let probes = [
            above(&Vec2::ZERO, 0.0),
            above(&self.taps[1], widest),
            above(&self.taps[3], widest),
            above(&self.taps[5], widest),
            above(&self.taps[8], widest),
        ];
        let (sum, count) = probes
            .iter()
            .filter(|gap| **gap > 0.0)
            .fold((0.0, 1e-6), |(sum, count), gap| (sum + gap, count + 1.0));
        let radius = (sum / count * PENUMBRA).clamp(1.2, widest.max(1.2));
        self.taps.iter().filter(|tap| above(tap, radius) <= 0.0).count() as f32 / TAPS as f32
    }
}
