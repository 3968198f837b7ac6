//! Binary glTF 2.0.

use crate::{
    Mesh, Surface, linear_from_srgb,
    textures::{Atlas, BarkImages, wood_colour},
};
use glam::Vec3;
use serde_json::{Value, json};
use std::io::{self, Read, Write};

const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
/// Our own JSON chunk holds a genome of at most 1 MiB, escaped, and little else.
const MOST_JSON_BYTES: u32 = 8 << 20;

#[derive(Default)]
struct Document {
    binary: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    images: Vec<Value>,
    materials: Vec<Value>,
    meshes: Vec<Value>,
}

/// Writes a mesh with its materials and textures. `genome` is kept as text in `asset.extras`.
pub fn write_glb(mesh: &Mesh, name: &str, genome: &str, out: &mut impl Write) -> io::Result<()> {
    if mesh.wood.triangles.is_empty() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "glTF cannot hold an empty mesh"));
    }
    let mut document = Document::default();
    document.add_wood(mesh)?;
    document.add_foliage(mesh)?;
    let Document { mut binary, views, accessors, images, materials, meshes } = document;
    binary.resize(binary.len().next_multiple_of(4), 0);
    let mut nodes = vec![json!({"name": name, "children": (1..=meshes.len()).collect::<Vec<_>>()})];
    nodes.extend(
        meshes.iter().enumerate().map(|(index, mesh)| json!({"name": mesh["name"], "mesh": index})),
    );
    let mut text = serde_json::to_vec(&json!({
        "asset": {"version": "2.0", "generator": "Cultivar", "extras": {"cultivar-genome": genome}},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": nodes,
        "meshes": meshes,
        "materials": materials,
        "samplers": [{"magFilter": 9729, "minFilter": 9987}],
        "textures": (0..images.len()).map(|source| json!({"source": source, "sampler": 0})).collect::<Vec<_>>(),
        "images": images,
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{"byteLength": binary.len()}],
    }))?;
    text.resize(text.len().next_multiple_of(4), b' ');
    let total = u32::try_from(28 + text.len() + binary.len()).map_err(|_| {
        io::Error::other("the mesh is past the 4 GiB that GLB can hold; set a triangle budget")
    })?;
    out.write_all(&[*b"glTF", 2_u32.to_le_bytes(), total.to_le_bytes()].concat())?;
    for (kind, chunk) in [(b"JSON", &text), (b"BIN\0", &binary)] {
        out.write_all(&[(chunk.len() as u32).to_le_bytes(), *kind].concat())?;
        out.write_all(chunk)?;
    }
    Ok(())
}

/// The genome text that [`write_glb`] stored, if this GLB file has one. Reads only its first chunk.
pub fn genome_in_glb(mut file: impl Read) -> io::Result<Option<String>> {
    let mut header = [0; 20];
    file.read_exact(&mut header)?;
    let length = u32::from_le_bytes([header[12], header[13], header[14], header[15]]);
    if length > MOST_JSON_BYTES {
        return Err(io::Error::other("its JSON chunk is past the limit of 8 MiB"));
    }
    let mut text = Vec::new();
    file.take(length.into()).read_to_end(&mut text)?;
    let document: Value = serde_json::from_slice(&text)?;
    Ok(document["asset"]["extras"]["cultivar-genome"].as_str().map(str::to_owned))
}

impl Document {
    fn add_wood(&mut self, mesh: &Mesh) -> io::Result<()> {
        let (base, varies) = wood_colour(mesh);
        let (images, vertices) = (BarkImages::new(mesh, base)?, || mesh.wood.vertices.iter());
        let mut attributes = json!({
            "TANGENT": self.floats(vertices().map(|vertex| vertex.tangent.extend(-1.0).to_array())),
            "TEXCOORD_0": self.floats(vertices().map(|vertex| vertex.uv.to_array())),
        });
        if varies {
            attributes["COLOR_0"] = self
                .floats(
                    vertices().map(|vertex| (linear_from_srgb(vertex.colour) / base).to_array()),
                )
                .into();
        }
        let material = json!({
            "name": "bark",
            "pbrMetallicRoughness": {"baseColorTexture": self.texture(&images.colour), "metallicFactor": 0, "roughnessFactor": 0.9},
            "normalTexture": self.texture(&images.normal),
        });
        self.add_surface("wood", &mesh.wood, attributes, material);
        Ok(())
    }

    fn add_foliage(&mut self, mesh: &Mesh) -> io::Result<()> {
        if mesh.foliage.triangles.is_empty() {
            return Ok(());
        }
        let atlas = Atlas::new(mesh)?;
        let attributes =
            json!({"TEXCOORD_0": self.floats(atlas.uvs.iter().map(|uv| uv.to_array()))});
        let material = json!({
            "name": "foliage",
            "doubleSided": true,
            "pbrMetallicRoughness": {"baseColorTexture": self.texture(&atlas.image), "metallicFactor": 0, "roughnessFactor": 0.7},
        });
        self.add_surface("foliage", &mesh.foliage, attributes, material);
        Ok(())
    }

    fn add_surface(
        &mut self,
        name: &str,
        surface: &Surface,
        mut attributes: Value,
        material: Value,
    ) {
        let positions = || surface.vertices.iter().map(|vertex| vertex.position);
        let position = self.floats(positions().map(|position| position.to_array()));
        self.accessors[position]["min"] = json!(positions().fold(Vec3::MAX, Vec3::min).to_array());
        self.accessors[position]["max"] = json!(positions().fold(Vec3::MIN, Vec3::max).to_array());
        attributes["POSITION"] = position.into();
        attributes["NORMAL"] =
            self.floats(surface.vertices.iter().map(|vertex| vertex.normal.to_array())).into();
        let words = surface.triangles.as_flattened().iter().map(|index| index.to_le_bytes());
        let indices = self.accessor(words, 1, UNSIGNED_INT, ELEMENT_ARRAY_BUFFER);
        let primitive =
            json!({"attributes": attributes, "indices": indices, "material": self.materials.len()});
        self.materials.push(material);
        self.meshes.push(json!({"name": name, "primitives": [primitive]}));
    }

    fn floats<const N: usize>(&mut self, items: impl Iterator<Item = [f32; N]>) -> usize {
        self.accessor(items.flatten().map(f32::to_le_bytes), N, FLOAT, ARRAY_BUFFER)
    }

    fn accessor(
        &mut self,
        words: impl Iterator<Item = [u8; 4]>,
        width: usize,
        component: u32,
        target: u32,
    ) -> usize {
        let (view, length) =
            self.view(|binary| words.for_each(|word| binary.extend_from_slice(&word)));
        self.views[view]["target"] = target.into();
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][width - 1];
        self.accessors.push(json!({"bufferView": view, "componentType": component, "count": length / 4 / width, "type": kind}));
        self.accessors.len() - 1
    }

    fn texture(&mut self, png: &[u8]) -> Value {
        let (view, _) = self.view(|binary| binary.extend_from_slice(png));
        self.images.push(json!({"bufferView": view, "mimeType": "image/png"}));
        json!({"index": self.images.len() - 1})
    }

    /// A view of what `fill` appends, and its length in bytes.
    fn view(&mut self, fill: impl FnOnce(&mut Vec<u8>)) -> (usize, usize) {
        let start = self.binary.len().next_multiple_of(4);
        self.binary.resize(start, 0);
        fill(&mut self.binary);
        let length = self.binary.len() - start;
        self.views.push(json!({"buffer": 0, "byteOffset": start, "byteLength": length}));
        (self.views.len() - 1, length)
    }
}
