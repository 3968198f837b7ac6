//! Occlusion: how much of the sky each part of a crown sees through the rest.

use super::Geometry;
use glam::{IVec3, Vec3, ivec3};

pub(super) struct SkyGrid {
    cells: IVec3,
    origin: Vec3,
    /// A cell's width in metres.
    pub cell: f32,
    open: Vec<f32>,
}

impl SkyGrid {
    pub fn new(geometry: &Geometry, (low, high): (Vec3, Vec3), longest_side: usize) -> Self {
        let cell = (high - low).max_element().max(1e-9) / longest_side as f32;
        let mut grid = Self {
            cells: ((high - low) / cell).as_ivec3() + 5,
            origin: low - 2.0 * cell,
            cell,
            open: Vec::new(),
        };
        let count = grid.cells.element_product() as usize;
        let mut area = vec![0.0_f32; count];
        for triangle in &geometry.triangles {
            let [a, b, c] = triangle
                .map(|index| (geometry.vertices[index as usize].position - grid.origin) / cell);
            // A tube shows a quarter of its surface on average, and a sheet half of its own.
            let shown =
                if geometry.vertices[triangle[0] as usize].shape.is_some() { 0.25 } else { 0.1 };
            let (longest, whole) =
                (a.distance(b).max(a.distance(c)), (b - a).cross(c - a).length() * shown);
            let far = if a.distance_squared(b) > a.distance_squared(c) { b } else { c };
            let pieces = longest as usize + 1;
            for piece in 0..pieces {
                let at = if pieces == 1 {
                    (a + b + c) / 3.0
                } else {
                    a.lerp(far, (piece as f32 + 0.5) / pieces as f32)
                };
                area[grid.index(at.as_ivec3())] += whole / pieces as f32;
            }
        }
        let clear: Vec<f32> = area.iter().map(|area| (-area).exp()).collect();
        let (mut open, mut through, mut total) = (vec![0.0; count], vec![1.0_f32; count], 0.0);
        let ways = (0..18)
            .map(|i| ivec3(i % 3 - 1, i / 9, i / 3 % 3 - 1))
            .filter(|way| *way != IVec3::ZERO);
        for way in ways {
            let (weight, step) = (if way.y > 0 { 1.0 } else { 0.6 }, grid.offset(way));
            // Each cell follows its neighbour towards that part of the sky. The border is empty, so
            // a step that wraps round it finds clear sky too.
            for i in (0..count).map(|i| if step > 0 { count - 1 - i } else { i }) {
                let before = i.checked_add_signed(step).filter(|before| *before < count);
                through[i] = match before {
                    Some(before) if !grid.is_border(i) => through[before] * clear[before],
                    _ => 1.0,
                };
                open[i] += weight * through[i];
            }
            total += weight;
        }
        grid.open = open.into_iter().map(|sum| sum / total).collect();
        grid
    }

    fn offset(&self, by: IVec3) -> isize {
        ((by.z * self.cells.y + by.y) * self.cells.x + by.x) as isize
    }

    #[inline]
    fn index(&self, at: IVec3) -> usize {
        self.offset(at.clamp(IVec3::ZERO, self.cells - 1)) as usize
    }

    #[inline]
    fn is_border(&self, index: usize) -> bool {
        let (row, x) = (index as i32 / self.cells.x, index as i32 % self.cells.x);
        x == 0 || x == self.cells.x - 1 || row % self.cells.y == self.cells.y - 1
    }

    /// From 0 where no sky is seen to 1 in the open.
    #[inline]
    pub fn openness(&self, point: Vec3) -> f32 {
        let at = ((point - self.origin) / self.cell - 0.5)
            .clamp(Vec3::ZERO, self.cells.as_vec3() - 1.001);
        let corner = at.as_ivec3();
        let (t, first) = (at - corner.as_vec3(), self.index(corner));
        let (row, layer) = (self.cells.x as usize, (self.cells.x * self.cells.y) as usize);
        let mix = |a: f32, b: f32, t: f32| a + (b - a) * t;
        let line = |i: usize| mix(self.open[i], self.open[i + 1], t.x);
        let plane = |i: usize| mix(line(i), line(i + row), t.y);
        mix(plane(first), plane(first + layer), t.z)
    }
}
