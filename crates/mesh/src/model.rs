//! What a GLB or OBJ file holds: triangles with their images, and perhaps bones.

use crate::{
    Mesh, Surface, linear_from_srgb,
    textures::{self, Atlas, Image},
};
use glam::{Quat, Vec2, Vec3, Vec4};

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub position: Vec3,
    pub normal: Vec3,
    /// Where `uv.x` grows. Up the image is the normal crossed with it, times `w`.
    pub tangent: Vec4,
    /// y runs down the image.
    pub uv: Vec2,
    /// What the image's linear colour is multiplied by.
    pub tint: Vec3,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stuff {
    Wood,
    /// Leaves as geometry.
    Leaves,
    /// These two are clear where their image's alpha is below the cutoff.
    Cards {
        cutoff: f32,
    },
    Billboard {
        cutoff: f32,
    },
}

impl Stuff {
    /// The names of the object and of its material.
    pub(crate) fn names(self) -> [&'static str; 2] {
        match self {
            Self::Wood => ["wood", "bark"],
            Self::Leaves | Self::Cards { .. } => ["foliage"; 2],
            Self::Billboard { .. } => ["billboard"; 2],
        }
    }

    pub fn cutoff(self) -> Option<f32> {
        match self {
            Self::Wood | Self::Leaves => None,
            Self::Cards { cutoff } | Self::Billboard { cutoff } => Some(cutoff),
        }
    }

    /// Engines reverse the normal on the back of a face, so a card has a face for each side instead.
    pub fn is_two_sided(self) -> bool {
        matches!(self, Self::Leaves | Self::Billboard { .. })
    }
}

/// The triangles of one material.
#[derive(Clone, Debug)]
pub struct Part {
    pub stuff: Stuff,
    pub corners: Vec<Corner>,
    pub triangles: Vec<[u32; 3]>,
    pub colours: Image,
    pub normals: Option<Image>,
}

#[derive(Clone, Debug)]
pub struct Bone {
    pub name: String,
    /// An earlier bone. Only the first has none.
    pub parent: Option<usize>,
    pub pivot: Vec3,
    /// Evenly spaced through the loop, with the first repeated last. A still bone has none.
    pub turns: Vec<Quat>,
}

/// How the wind moves one corner.
#[derive(Clone, Copy, Debug)]
pub struct Hold {
    pub bones: [u8; 4],
    pub weights: [f32; 4],
    /// For shaders, from 0 to 1: how far it bends, and the phase of its bough.
    pub bend: f32,
    pub phase: f32,
}

#[derive(Clone, Debug)]
pub struct Rig {
    pub bones: Vec<Bone>,
    pub loop_seconds: f32,
    /// For each corner of each part.
    pub holds: Vec<Vec<Hold>>,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    /// None is empty.
    pub parts: Vec<Part>,
    pub rig: Option<Rig>,
    /// Which of a set of detail levels it is.
    pub level: Option<usize>,
}

impl Model {
    pub fn of_mesh(mesh: &Mesh) -> Self {
        let parts = [Part::wood(mesh, mesh.triangle_count()), Part::leaves(mesh)];
        Self { parts: parts.into_iter().flatten().collect(), ..Self::default() }
    }

    pub fn triangle_count(&self) -> usize {
        self.parts.iter().map(|part| part.triangles.len()).sum()
    }

    pub fn corners(&self) -> impl Iterator<Item = &Corner> + Clone {
        self.parts.iter().flat_map(|part| &part.corners)
    }
}

/// The least and greatest corner of the box round them.
pub fn bounds<'a>(corners: impl IntoIterator<Item = &'a Corner>) -> (Vec3, Vec3) {
    let positions = corners.into_iter().map(|corner| corner.position);
    positions.fold((Vec3::MAX, Vec3::MIN), |(low, high), at| (low.min(at), high.max(at)))
}

impl Part {
    /// Its bark suits a model of so many `triangles` in all.
    pub fn wood(mesh: &Mesh, triangles: usize) -> Option<Self> {
        let (vertices, first) = (&mesh.wood.vertices, mesh.wood.vertices.first()?.colour);
        // A tint can only darken, so the image has the brightest of the wood's colours.
        let colours = vertices.iter().map(|vertex| linear_from_srgb(vertex.colour));
        let base = colours.fold(Vec3::splat(1e-4), Vec3::max);
        let varies = vertices.iter().any(|vertex| vertex.colour != first);
        let [colours, normals] = textures::bark(mesh.bark, base, triangles);
        let mut part = Self::of_surface(Stuff::Wood, &mesh.wood, colours);
        for (corner, vertex) in part.corners.iter_mut().zip(vertices).filter(|_| varies) {
            corner.tint = linear_from_srgb(vertex.colour) / base;
        }
        Some(Self { normals: Some(normals), ..part })
    }

    fn leaves(mesh: &Mesh) -> Option<Self> {
        mesh.foliage.triangles.first()?;
        let Atlas { image, uvs } = Atlas::new(mesh);
        let mut part = Self::of_surface(Stuff::Leaves, &mesh.foliage, image);
        part.corners.iter_mut().zip(uvs).for_each(|(corner, uv)| corner.uv = uv);
        Some(part)
    }

    fn of_surface(stuff: Stuff, surface: &Surface, colours: Image) -> Self {
        let corners = surface.vertices.iter().map(|vertex| Corner {
            position: vertex.position,
            normal: vertex.normal,
            tangent: vertex.tangent.extend(-1.0),
            uv: vertex.uv,
            tint: Vec3::ONE,
        });
        let (corners, triangles) = (corners.collect(), surface.triangles.clone());
        Self { stuff, corners, triangles, colours, normals: None }
    }

    /// The corners are counter-clockwise. Its diagonal runs from the first.
    pub fn add_quad(&mut self, corners: [Corner; 4]) {
        let first = self.corners.len() as u32;
        self.corners.extend(corners);
        self.triangles.extend([[0, 1, 2], [0, 2, 3]].map(|half| half.map(|index| first + index)));
    }

    pub(crate) fn is_tinted(&self) -> bool {
        self.corners.iter().any(|corner| corner.tint != Vec3::ONE)
    }
}
