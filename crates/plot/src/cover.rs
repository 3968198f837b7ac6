//! The depth of the nearest thing at each place on a page, which says what is hidden.

use glam::{UVec2, Vec2, Vec3, uvec2};

pub struct Cover {
    pub cell: f32,
    size: UVec2,
    depths: Vec<f32>,
}

impl Cover {
    pub fn new(page: Vec2, cell: f32) -> Self {
        let size = (page / cell).ceil().as_uvec2();
        Self { cell, size, depths: vec![f32::INFINITY; size.element_product() as usize] }
    }

    fn cell_of(&self, at: Vec2) -> UVec2 {
        (at / self.cell).as_uvec2().min(self.size - 1)
    }

    fn index(&self, cell: UVec2) -> usize {
        (cell.y * self.size.x + cell.x) as usize
    }

    /// Infinite where there is nothing.
    pub fn depth(&self, at: Vec2) -> f32 {
        self.depths[self.index(self.cell_of(at))]
    }

    /// Brings each place in a box forward to a depth, where `depth` gives one.
    fn cover(&mut self, low: Vec2, high: Vec2, depth: impl Fn(Vec2) -> Option<f32>) {
        let (low, high) = (self.cell_of(low), self.cell_of(high));
        for cell in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| uvec2(x, y))) {
            if let Some(depth) = depth((cell.as_vec2() + 0.5) * self.cell) {
                let index = self.index(cell);
                self.depths[index] = self.depths[index].min(depth);
            }
        }
    }

    /// The near side of a tapered rod with round ends.
    pub fn add_rod(&mut self, [a, b]: [Vec3; 2], [from, to]: [f32; 2]) {
        let (start, end) = (a.truncate(), b.truncate());
        let (chord, squared) = (end - start, start.distance_squared(end).max(1e-12));
        self.cover((start - from).min(end - to), (start + from).max(end + to), |at| {
            let share = ((at - start).dot(chord) / squared).clamp(0.0, 1.0);
            let radius = (from + (to - from) * share).max(0.0);
            let rise = radius * radius - (at - start).distance_squared(chord * share);
            (rise > 0.0).then(|| a.z + (b.z - a.z) * share - rise.sqrt())
        });
    }

    /// A flat shape, by its corners.
    pub fn add_patch(&mut self, corners: &[Vec2], depth: f32) {
        let (low, high) =
            corners.iter().fold((Vec2::MAX, Vec2::MIN), |(a, b), at| (a.min(*at), b.max(*at)));
        let mut crossings = Vec::new();
        for y in self.cell_of(low).y..=self.cell_of(high).y {
            let level = (y as f32 + 0.5) * self.cell;
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            let crossing = edges.filter(|(a, b)| (a.y > level) != (b.y > level));
            crossings.clear();
            crossings
                .extend(crossing.map(|(a, b)| a.x + (b.x - a.x) * (level - a.y) / (b.y - a.y)));
            crossings.sort_by(f32::total_cmp);
            for ends in crossings.as_chunks::<2>().0 {
                let [from, to] = ends
                    .map(|x| self.index(uvec2(((x / self.cell + 0.5) as u32).min(self.size.x), y)));
                self.depths[from..to].iter_mut().for_each(|own| *own = own.min(depth));
            }
        }
    }
}
