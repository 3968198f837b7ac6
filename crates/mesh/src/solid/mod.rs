//! A plant as one watertight solid, in millimetres with Z up.
//!
//! The plant is redrawn as a figure of parts that a printer can make. Their distances are sampled
//! on a grid, and the skin of that field is meshed and then simplified.

mod clumps;
mod crown;
mod field;
mod figure;
mod islands;
mod leaves;
mod limbs;
mod part;
mod simplify;
mod skin;

use crate::{Mesh, Print, Vertex};
use cultivar_growth::Skeleton;
use field::Field;
use figure::Figure;
use glam::{Vec2, Vec3, vec3};
use skin::Skin;

type Progress<'a> = &'a (dyn Fn(f32) -> bool + Sync);

pub struct Solid {
    skin: Skin,
    thinnest_mm: f32,
}

/// What a person wants to know before printing.
#[derive(Clone, Copy, Debug)]
pub struct Measures {
    pub size_mm: Vec3,
    pub volume_mm3: f32,
    /// Places where a layer starts in mid-air.
    pub islands: usize,
    /// It differs from the thickness that was asked for only where the size does not allow that.
    pub thinnest_mm: f32,
}

impl Solid {
    /// `progress` hears the share that is done, and cancels by returning false.
    pub fn new(skeleton: &Skeleton, print: Print, progress: Progress<'_>) -> Option<Self> {
        let figure = Figure::new(skeleton, print);
        let field = Field::of(&figure, &|share| progress(0.05 + 0.35 * share))?;
        let mut skin = Skin::of(&field, &|share| progress(0.4 + 0.55 * share))?;
        // The figure's top is right to within a part of a cell.
        let top = bounds(skin.corners.iter().copied()).1.z;
        skin.corners.iter_mut().for_each(|corner| corner.z = corner.z / top * print.height_mm);
        Some(Self { skin, thinnest_mm: figure.grain.thinnest })
    }

    pub(crate) fn of(skeleton: &Skeleton, print: Print) -> Self {
        Self::new(skeleton, print, &|_| true).expect("nothing cancels it")
    }

    pub(crate) fn facets(&self) -> impl ExactSizeIterator<Item = [Vec3; 3]> + '_ {
        self.skin.triangles.iter().map(|triangle| self.skin.facet(*triangle))
    }

    pub fn measures(&self) -> Measures {
        let (low, high) = bounds(self.skin.corners.iter().copied());
        Measures {
            size_mm: high - low,
            volume_mm3: self.facets().map(skin::volume_under).sum::<f64>() as f32,
            islands: islands::count(&self.skin),
            thinnest_mm: self.thinnest_mm,
        }
    }

    /// In one plain colour, set where the plant stands.
    pub fn mesh(&self, skeleton: &Skeleton) -> Mesh {
        Mesh::plaster(&self.skin.corners, self.skin.triangles.clone(), skeleton)
    }
}

impl Mesh {
    /// The model that [`write_stl`](crate::write_stl) writes, in one plain colour, set where the plant stands.
    pub fn printed(skeleton: &Skeleton, print: Print) -> Self {
        Solid::of(skeleton, print).mesh(skeleton)
    }

    /// A model that has Z up, in one plain colour and as high as the plant.
    pub(crate) fn plaster(corners: &[Vec3], triangles: Vec<[u32; 3]>, skeleton: &Skeleton) -> Self {
        let turned = corners.iter().map(|at| vec3(at.x, at.z, -at.y));
        let ((low, high), (least, most)) = (skeleton.bounds(), bounds(turned.clone()));
        let scale = (high.y - low.y) / (most.y - least.y);
        let vertex = |at: Vec3| Vertex {
            position: (at - least.midpoint(most)) * scale + low.midpoint(high),
            normal: Vec3::ZERO,
            tangent: Vec3::X,
            uv: Vec2::ZERO,
            colour: [150, 146, 138],
            shape: None,
        };
        let mut vertices: Vec<Vertex> = turned.map(vertex).collect();
        // The sole is never seen, and its large facets would turn the normals of the rim.
        let is_seen = |triangle: &&[u32; 3]| triangle.iter().any(|i| corners[*i as usize].z > 0.0);
        for triangle in triangles.iter().filter(is_seen) {
            let [a, b, c] = triangle.map(|index| vertices[index as usize].position / scale);
            triangle.iter().for_each(|i| vertices[*i as usize].normal += (b - a).cross(c - a));
        }
        for vertex in &mut vertices {
            vertex.normal = vertex.normal.normalize_or(Vec3::Y);
            vertex.tangent = vertex.normal.any_orthonormal_vector();
        }
        Self { wood: crate::Surface { vertices, triangles }, ..Self::default() }
    }
}

fn bounds(points: impl Iterator<Item = Vec3>) -> (Vec3, Vec3) {
    points.map(|at| (at, at)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}
