//! A GLB file, read by a parser that we did not write.

use glam::{Vec2, Vec3};

pub struct Glb(pub gltf::Gltf);

pub struct Primitive {
    pub material: String,
    pub cutoff: Option<f32>,
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    pub tints: Vec<f32>,
    pub triangles: Vec<[usize; 3]>,
    /// The side and texels of its colour image.
    pub image: (usize, Vec<[u8; 4]>),
}

impl Glb {
    pub fn new(bytes: &[u8]) -> Self {
        Self(gltf::Gltf::from_slice(bytes).unwrap())
    }

    pub fn primitives(&self) -> Vec<Primitive> {
        let all = self.0.meshes().flat_map(|mesh| mesh.primitives());
        all.map(|primitive| self.read(&primitive)).collect()
    }

    pub fn triangle_count(&self) -> usize {
        let all = self.0.meshes().flat_map(|mesh| mesh.primitives());
        all.map(|primitive| primitive.indices().unwrap().count() / 3).sum()
    }

    pub fn bounds(&self) -> (Vec3, Vec3) {
        let boxes =
            self.0.meshes().flat_map(|mesh| mesh.primitives()).map(|one| one.bounding_box());
        boxes.fold((Vec3::MAX, Vec3::MIN), |(low, high), own| {
            (low.min(own.min.into()), high.max(own.max.into()))
        })
    }

    fn read(&self, primitive: &gltf::Primitive) -> Primitive {
        let (reader, material) =
            (primitive.reader(|_| self.0.blob.as_deref()), primitive.material());
        let indices: Vec<usize> =
            reader.read_indices().unwrap().into_u32().map(|index| index as usize).collect();
        let texture = material.pbr_metallic_roughness().base_color_texture().unwrap().texture();
        let gltf::image::Source::View { view, .. } = texture.source().source() else { panic!() };
        let bytes = &self.0.blob.as_ref().unwrap()[view.offset()..][..view.length()];
        let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::ALPHA);
        let mut image = decoder.read_info().unwrap();
        let mut texels = vec![0; image.output_buffer_size().unwrap()];
        let side = image.next_frame(&mut texels).unwrap().width as usize;
        let tints = reader.read_colors(0).into_iter().flat_map(|colours| colours.into_rgb_f32());
        let is_masked = material.alpha_mode() == gltf::material::AlphaMode::Mask;
        Primitive {
            material: material.name().unwrap().into(),
            cutoff: material.alpha_cutoff().filter(|_| is_masked),
            positions: reader.read_positions().unwrap().map(Vec3::from).collect(),
            normals: reader.read_normals().unwrap().map(Vec3::from).collect(),
            uvs: reader.read_tex_coords(0).unwrap().into_f32().map(Vec2::from).collect(),
            tints: tints.map(|[_, green, _]| green).collect(),
            triangles: indices.as_chunks().0.to_vec(),
            image: (side, texels.as_chunks().0.to_vec()),
        }
    }
}
