use crate::{
    leaves,
    tube::{Tubes, is_rib},
};
use cultivar_growth::{Bark, Shape, Skeleton};
use glam::{Vec2, Vec3};

/// How far a full mesh may stray from the skeleton, as a share of the plant's size.
pub(crate) const FINE: f32 = 1.0 / 4000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// The unit vector along which `uv.x` grows.
    pub tangent: Vec3,
    /// On wood, x runs round the limb and y along it at the same scale. A trunk takes one whole
    /// tile of bark, and a slimmer limb less. On foliage, it is a place in the leaf's outline.
    pub uv: Vec2,
    /// sRGB.
    pub colour: [u8; 3],
    /// `None` on wood.
    pub shape: Option<Shape>,
}

/// Triangles that are counter-clockwise seen from outside.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Surface {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
}

/// A plant as triangles, in metres with +Y up.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    pub wood: Surface,
    /// Leaves, flowers and fine twigs are single sheets, to be seen from both sides.
    pub foliage: Surface,
    pub bark: Bark,
}

impl Mesh {
    /// Every limb and leaf.
    pub fn new(skeleton: &Skeleton) -> Self {
        Self::with_detail(skeleton, skeleton.uncut().size() * FINE, 0.0)
    }

    /// A mesh that strays by about `tolerance` at most, and leaves out limbs that start with a
    /// radius below `thinnest`. A bare tree keeps its fine twigs only if that is 0.
    pub fn with_detail(skeleton: &Skeleton, tolerance: f32, thinnest: f32) -> Self {
        let mut mesh = Self::leafless(skeleton, tolerance, thinnest);
        let most = if skeleton.spray() > 1.0 { leaves::SPRAY_TRIANGLES } else { usize::MAX };
        leaves::add_all(skeleton, tolerance, most, &mut mesh.foliage);
        if thinnest == 0.0 {
            leaves::add_twigs(skeleton, tolerance, usize::MAX, &mut mesh.foliage);
        }
        mesh
    }

    /// The wood of [`Self::with_detail`].
    #[doc(hidden)]
    pub fn leafless(skeleton: &Skeleton, tolerance: f32, thinnest: f32) -> Self {
        let mut mesh = Self { bark: skeleton.bark(), ..Self::default() };
        mesh.wood.vertices.reserve(skeleton.points().len() * 5);
        mesh.wood.triangles.reserve(skeleton.points().len() * 6);
        let mut tubes = Tubes::new(tolerance, 3);
        for (index, limb) in skeleton.limbs().iter().enumerate() {
            if skeleton.points_of(limb)[0].radius >= thinnest || is_rib(skeleton, limb) {
                tubes.trace_limb(skeleton, limb, 0.0);
                tubes.add_limb(skeleton, index, &mut mesh.wood);
            }
        }
        mesh
    }

    pub fn triangle_count(&self) -> usize {
        self.wood.triangles.len() + self.foliage.triangles.len()
    }
}
