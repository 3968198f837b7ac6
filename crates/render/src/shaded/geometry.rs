//! Everything in a scene that can be seen or cast a shadow.

use super::quality::Effort;
use crate::Scene;
use cultivar_growth::{Bark, Leaf, Point, Skeleton};
use cultivar_mesh::{Mesh, Surface, Vertex};
use std::ops::Range;

/// Limbs that start thinner than this radius are plain strips.
const TWIG_PX: f32 = 0.7;

#[derive(Default)]
pub(super) struct Geometry {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    pub twigs: Vec<[Point; 2]>,
    pub leaves: Vec<Leaf>,
    /// One for each plant, in their order.
    pub parts: Vec<Part>,
}

/// What is one plant's own.
pub(super) struct Part {
    pub bark: Bark,
    pub triangles: Range<usize>,
    pub leaves: Range<usize>,
}

/// One part of a geometry, or of the turf, by its index.
#[derive(Clone, Copy)]
pub(super) enum Thing {
    Triangle(usize),
    Twig(usize),
    Leaf(usize),
    Turf(usize),
}

impl Thing {
    /// The code of a sample that shows no thing.
    pub const NONE: u32 = u32::MAX;

    #[inline]
    pub fn code(self) -> u32 {
        let (kind, index) = match self {
            Self::Triangle(index) => (0, index),
            Self::Twig(index) => (1, index),
            Self::Leaf(index) => (2, index),
            Self::Turf(index) => (3, index),
        };
        (index as u32) << 2 | kind
    }

    #[inline]
    pub fn of_code(code: u32) -> Self {
        let index = (code >> 2) as usize;
        match code & 3 {
            0 => Self::Triangle(index),
            1 => Self::Twig(index),
            2 => Self::Leaf(index),
            _ => Self::Turf(index),
        }
    }
}

impl Geometry {
    pub fn of_mesh(mesh: Mesh) -> Self {
        let mut all = Self::default();
        all.add(mesh.foliage);
        all.add(mesh.wood);
        all.end_part(mesh.bark);
        all
    }

    /// Each plant has the detail that shows where it stands.
    pub fn of_scene(scene: &Scene<'_>, effort: &Effort) -> Self {
        let (lens, mut all) = (scene.lens(), Self::default());
        let pixel_of = |plant: &Skeleton| {
            let (low, high) = plant.bounds();
            let nearest = lens.eye.distance(lens.eye.clamp(low, high)).max(0.1 * plant.size());
            nearest.midpoint(lens.eye.distance(low.midpoint(high))) / lens.focal_px
        };
        // A far plant has less than its area's share of the leaves, as near ones hide much of it.
        let finest = scene.plants.iter().map(pixel_of).fold(f32::MAX, f32::min);
        let share_of =
            |plant: &Skeleton| (plant.size() / pixel_of(plant)).powi(2) * finest / pixel_of(plant);
        let shares: f32 = scene.plants.iter().map(share_of).sum();
        for plant in scene.plants {
            let pixel = pixel_of(plant);
            let most = (effort.leaves as f32 * share_of(plant) / shares) as usize;
            let (wood, leaves) = rayon::join(
                || Mesh::leafless(plant, 0.12 * pixel, TWIG_PX * pixel).wood,
                || plant.true_leaves(effort.shortest_leaf_px * pixel, most).into_owned(),
            );
            all.add(wood);
            if all.leaves.is_empty() {
                all.leaves = leaves
            } else {
                all.leaves.extend(leaves)
            }
            all.end_part(plant.bark());
            all.twigs.extend(plant.fine_twigs(effort.shortest_leaf_px * pixel, most));
            for limb in plant.limbs() {
                let points = plant.points_of(limb);
                if points[0].radius < TWIG_PX * pixel {
                    let closing = limb.closed.then(|| [points[points.len() - 1], points[0]]);
                    all.twigs.extend(points.array_windows().copied().chain(closing));
                }
            }
        }
        all
    }

    /// All the triangles and leaves since the last part are the next.
    fn end_part(&mut self, bark: Bark) {
        let (triangle, leaf) =
            self.parts.last().map_or((0, 0), |last| (last.triangles.end, last.leaves.end));
        let (triangles, leaves) = (triangle..self.triangles.len(), leaf..self.leaves.len());
        self.parts.push(Part { bark, triangles, leaves });
    }

    fn add(&mut self, surface: Surface) {
        let first = self.vertices.len() as u32;
        let triangles = surface.triangles.iter();
        self.triangles.extend(triangles.map(|triangle| triangle.map(|index| index + first)));
        if first == 0 {
            self.vertices = surface.vertices
        } else {
            self.vertices.extend(surface.vertices)
        }
    }

    #[inline]
    pub fn corners(&self, triangle: usize) -> [&Vertex; 3] {
        let [a, b, c] = self.triangles[triangle];
        [&self.vertices[a as usize], &self.vertices[b as usize], &self.vertices[c as usize]]
    }
}
