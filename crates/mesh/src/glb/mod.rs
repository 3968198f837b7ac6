//! Binary glTF 2.0.

mod buffer;
mod genome;
mod skin;

pub use genome::{genome_in_glb, genomes_in_glb, genomes_in_gltf};

use crate::{
    Mesh,
    model::{Model, Part, Stuff, bounds},
};
use buffer::Buffer;
use serde_json::{Value, json};
use std::io::{self, Write};

/// The share of the usual gleam that masked foliage has. All of it would grey the crown's shade.
const MASKED_GLEAM: f32 = 0.2;

/// Writes a mesh with its materials and textures. `genome` is kept as text in `asset.extras`, and
/// in those of the first node.
pub fn write_glb(mesh: &Mesh, name: &str, genome: &str, out: &mut impl Write) -> io::Result<()> {
    Model::of_mesh(mesh).write_glb(name, genome, out)
}

impl Model {
    pub fn write_glb(&self, name: &str, genome: &str, out: &mut impl Write) -> io::Result<()> {
        if self.parts.is_empty() {
            let cause = "glTF cannot hold an empty mesh";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let (mut buffer, mut primitives, mut materials) = (Buffer::default(), vec![], vec![]);
        for (index, part) in self.parts.iter().enumerate() {
            let mut attributes = attributes(part, &mut buffer);
            if let Some(rig) = &self.rig {
                skin::add_holds(&rig.holds[index], &mut attributes, &mut buffer);
            }
            let indices = buffer.indices(part.triangles.as_flattened(), part.corners.len());
            primitives
                .push(json!({"attributes": attributes, "indices": indices, "material": index}));
            materials.push(material(part, &mut buffer)?);
        }
        let extras = json!({genome::KEY: genome});
        let (nodes, meshes) = self.objects(name, primitives);
        let mut document = json!({
            "asset": {"version": "2.0", "generator": "Cultivar", "extras": extras},
            "scene": 0,
            "scenes": [{"nodes": [0]}],
            "nodes": nodes,
            "meshes": meshes,
            "materials": materials,
        });
        // Blender drops the asset's extras, but keeps a node's.
        document["nodes"][0]["extras"] = extras;
        if self.parts.iter().any(|part| part.stuff.cutoff().is_some()) {
            document["extensionsUsed"] = json!(["KHR_materials_specular"]);
        }
        if let Some(rig) = &self.rig {
            skin::add_bones(rig, &mut document, &mut buffer);
        }
        let binary = buffer.finish(&mut document);
        write_chunks(serde_json::to_vec(&document)?, binary, out)
    }

    /// The nodes and meshes. Engines swap a level as one object, and a mesh with bones must have no
    /// parent, so those have all their parts in one.
    fn objects(&self, name: &str, primitives: Vec<Value>) -> (Vec<Value>, Vec<Value>) {
        if self.level.is_some() || self.rig.is_some() {
            let name = self.level.map_or(name.into(), |level| format!("{name}_LOD{level}"));
            let mesh = json!({"name": name, "primitives": primitives});
            return (vec![json!({"name": name, "mesh": 0})], vec![mesh]);
        }
        let children: Vec<usize> = (1..=self.parts.len()).collect();
        let (mut nodes, mut meshes) = (vec![json!({"name": name, "children": children})], vec![]);
        for (part, primitive) in self.parts.iter().zip(primitives) {
            let [name, _] = part.stuff.names();
            nodes.push(json!({"name": name, "mesh": meshes.len()}));
            meshes.push(json!({"name": name, "primitives": [primitive]}));
        }
        (nodes, meshes)
    }
}

fn attributes(part: &Part, buffer: &mut Buffer) -> Value {
    let corners = || part.corners.iter();
    let position = buffer.attribute(corners().map(|corner| corner.position.to_array()));
    let (low, high) = bounds(corners());
    buffer.bound(position, &low.to_array(), &high.to_array());
    let mut attributes = json!({
        "POSITION": position,
        "NORMAL": buffer.attribute(corners().map(|corner| corner.normal.to_array())),
        "TEXCOORD_0": buffer.attribute(corners().map(|corner| corner.uv.to_array())),
    });
    if part.normals.is_some() {
        attributes["TANGENT"] =
            buffer.attribute(corners().map(|corner| corner.tangent.to_array())).into();
    }
    if part.is_tinted() {
        attributes["COLOR_0"] =
            buffer.attribute(corners().map(|corner| corner.tint.to_array())).into();
    }
    attributes
}

fn material(part: &Part, buffer: &mut Buffer) -> io::Result<Value> {
    let (colours, normals) = part.encoded_images()?;
    let mut material = json!({
        "name": part.stuff.names()[1],
        "pbrMetallicRoughness": {
            "baseColorTexture": buffer.texture(&colours),
            "metallicFactor": 0,
            "roughnessFactor": if part.stuff == Stuff::Leaves { 0.7 } else { 0.9 },
        },
    });
    if let Some(normals) = normals {
        material["normalTexture"] = buffer.texture(&normals);
    }
    if part.stuff.is_two_sided() {
        material["doubleSided"] = true.into();
    }
    if let Some(cutoff) = part.stuff.cutoff() {
        material["alphaMode"] = "MASK".into();
        material["alphaCutoff"] = cutoff.into();
        material["extensions"] =
            json!({"KHR_materials_specular": {"specularFactor": MASKED_GLEAM}});
    }
    Ok(material)
}

fn write_chunks(mut text: Vec<u8>, binary: Vec<u8>, out: &mut impl Write) -> io::Result<()> {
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
