//! Keeps things apart, by marking the space that each has taken.

use glam::{UVec3, Vec3};

const MOST_CELLS: f32 = 3e7;

pub struct Room {
    corner: Vec3,
    cell: f32,
    size: UVec3,
    taken: Vec<bool>,
}

impl Room {
    /// The room round some points, for gaps of about this size. It is flat if they are.
    pub fn round(points: impl Iterator<Item = Vec3>, gap: f32) -> Self {
        let boxes = points.map(|at| (at, at));
        let (low, high) = boxes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let mut cell = gap / if low.z == high.z { 5.0 } else { 3.0 };
        while ((high - low) / cell + 1.0).element_product() > MOST_CELLS {
            cell *= 1.25;
        }
        let size = ((high - low) / cell + 1.5).as_uvec3();
        Self { corner: low, cell, size, taken: vec![false; size.element_product() as usize] }
    }

    fn cell_of(&self, at: Vec3) -> UVec3 {
        ((at - self.corner) / self.cell + 0.5).as_uvec3().min(self.size - 1)
    }

    fn index(&self, cell: UVec3) -> usize {
        ((cell.z * self.size.y + cell.y) * self.size.x + cell.x) as usize
    }

    pub(crate) fn span(&self) -> f32 {
        self.size.max_element() as f32 * self.cell
    }

    pub fn is_free(&self, at: Vec3) -> bool {
        !self.taken[self.index(self.cell_of(at))]
    }

    /// Takes a ball.
    pub fn claim(&mut self, at: Vec3, radius: f32) {
        let (low, high) = (self.cell_of(at - radius), self.cell_of(at + radius));
        for (y, z) in (low.z..=high.z).flat_map(|z| (low.y..=high.y).map(move |y| (y, z))) {
            let row = UVec3::new(0, y, z);
            let aside = (self.corner + row.as_vec3() * self.cell - at).with_x(0.0);
            if let half @ 0.0.. = radius * radius - aside.length_squared() {
                let [from, to] = [-1.0, 1.0].map(|way: f32| {
                    self.index(row.with_x(self.cell_of(at + Vec3::X * (way * half.sqrt())).x))
                });
                self.taken[from..=to].fill(true);
            }
        }
    }
}
