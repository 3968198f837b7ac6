//! Wavefront OBJ, with its MTL file and textures.

use crate::{
    Mesh, Surface, Vertex, linear_from_srgb,
    textures::{Atlas, BarkImages, srgb, wood_colour},
};
use cultivar_growth::common::fnv_1a;
use glam::Vec2;
use std::io::{self, Write};

/// The names of the files that may belong beside an OBJ file: its three images, then its materials.
#[doc(hidden)]
pub fn obj_companions(stem: &str) -> [String; 4] {
    // OBJ cannot quote these, a web page reads them as parts of a URL, and a dash starts an option.
    let is_unsafe = |c: char| c.is_whitespace() || c.is_control() || "#\\/%?".contains(c);
    let mut safe = stem.replace(is_unsafe, "_").trim_start_matches('-').to_owned();
    if safe != stem {
        // A hash of the true name keeps "a b" apart from "a_b".
        safe += &format!("_{:08x}", fnv_1a(stem));
    }
    ["bark.png", "bark-normal.png", "foliage.png", "mtl"].map(|ending| format!("{safe}.{ending}"))
}

/// Writes the OBJ file, and gives the name and bytes of each file that belongs beside it.
/// Their names start with `stem`, or, if OBJ cannot quote that, with a safe form of it.
pub fn write_obj(
    mesh: &Mesh,
    name: &str,
    stem: &str,
    out: &mut impl Write,
) -> io::Result<Vec<(String, Vec<u8>)>> {
    let [colour, normal, leaves, materials] = obj_companions(stem);
    // The quotes keep a name with a line break, or a closing backslash, inside its comment.
    writeln!(out, "# {name:?}, grown by Cultivar. Metres, +Y up.\nmtllib {materials}")?;

    // Readers multiply a vertex's colour into the texture, so it holds only what that lacks.
    let (base, varies) = wood_colour(mesh);
    let tint = |vertex: &Vertex| match vertex.shape {
        None => varies.then(|| srgb(linear_from_srgb(vertex.colour) / base)),
        Some(_) => varies.then_some([255; 3]),
    };
    let images = BarkImages::new(mesh, base)?;
    // Blender takes a normal map from `map_Bump`, at no strength unless told, and three.js from `norm`.
    let mut library =
        material("bark", &colour) + &format!("map_Bump -bm 1 {normal}\nnorm {normal}\n");
    let mut files = vec![(colour, images.colour), (normal, images.normal)];
    writeln!(out, "o wood\nusemtl bark")?;
    write_surface(&mesh.wood, mesh.wood.vertices.iter().map(|vertex| vertex.uv), 1, tint, out)?;

    if !mesh.foliage.triangles.is_empty() {
        let (atlas, first) = (Atlas::new(mesh)?, 1 + mesh.wood.vertices.len() as u32);
        library += &material("foliage", &leaves);
        writeln!(out, "o foliage\nusemtl foliage")?;
        write_surface(&mesh.foliage, atlas.uvs.into_iter(), first, tint, out)?;
        files.push((leaves, atlas.image));
    }
    files.push((materials, library.into_bytes()));
    Ok(files)
}

/// `Kd` multiplies the texture, so it is white.
fn material(name: &str, texture: &str) -> String {
    format!("newmtl {name}\nKd 1 1 1\nKs 0 0 0\nillum 1\nmap_Kd {texture}\n")
}

fn write_surface(
    surface: &Surface,
    uvs: impl Iterator<Item = Vec2>,
    first: u32,
    tint: impl Fn(&Vertex) -> Option<[u8; 3]>,
    out: &mut impl Write,
) -> io::Result<()> {
    for (vertex, uv) in surface.vertices.iter().zip(uvs) {
        let (p, n) = (vertex.position, vertex.normal);
        write!(out, "v {} {} {}", p.x, p.y, p.z)?;
        if let Some(tint) = tint(vertex) {
            let [red, green, blue] = tint.map(|byte| f32::from(byte) / 255.0);
            write!(out, " {red:.3} {green:.3} {blue:.3}")?;
        }
        writeln!(out, "\nvt {:.4} {:.4}\nvn {:.3} {:.3} {:.3}", uv.x, 1.0 - uv.y, n.x, n.y, n.z)?;
    }
    for triangle in &surface.triangles {
        let [a, b, c] = triangle.map(|index| index + first);
        writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
    }
    Ok(())
}
