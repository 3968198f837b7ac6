//! Wavefront OBJ, with its MTL file and textures.

use crate::{
    Mesh,
    model::{Model, Part, Stuff},
    textures::srgb,
};
use cultivar_growth::common::fnv_1a;
use std::io::{self, Write};

/// The name and bytes of each file that belongs beside an OBJ file.
type Companions = Vec<(String, Vec<u8>)>;

/// The names of the files that may belong beside an OBJ file: its images, then its materials.
#[doc(hidden)]
pub fn obj_companions(stem: &str) -> [String; 6] {
    // OBJ cannot quote these, a web page reads them as parts of a URL, and a dash starts an option.
    let is_unsafe = |c: char| c.is_whitespace() || c.is_control() || "#\\/%?".contains(c);
    let mut safe = stem.replace(is_unsafe, "_").trim_start_matches('-').to_owned();
    if safe != stem {
        // A hash of the true name keeps "a b" apart from "a_b".
        safe += &format!("_{:08x}", fnv_1a(stem));
    }
    ["bark.png", "bark-normal.png", "foliage.png", "foliage-normal.png", "foliage-mask.png", "mtl"]
        .map(|ending| format!("{safe}.{ending}"))
}

/// Writes the OBJ file, and gives the name and bytes of each file that belongs beside it.
/// Their names start with `stem`, or, if OBJ cannot quote that, with a safe form of it.
pub fn write_obj(
    mesh: &Mesh,
    name: &str,
    stem: &str,
    out: &mut impl Write,
) -> io::Result<Vec<(String, Vec<u8>)>> {
    Model::of_mesh(mesh).write_obj(name, stem, out)
}

impl Model {
    /// OBJ has no place for a rig.
    pub fn write_obj(
        &self,
        name: &str,
        stem: &str,
        out: &mut impl Write,
    ) -> io::Result<Companions> {
        let [bark, bark_normal, foliage, foliage_normal, mask, materials] = obj_companions(stem);
        // The quotes keep a name with a line break, or a closing backslash, inside its comment.
        writeln!(out, "# {name:?}, grown by Cultivar. Metres, +Y up.\nmtllib {materials}")?;
        if let Some(level) = self.level {
            let word = name.replace(|c: char| !c.is_alphanumeric(), "_");
            writeln!(out, "o {word}_LOD{level}")?;
        }
        let is_tinted = self.parts.iter().any(Part::is_tinted);
        let (mut library, mut files, mut first) = (String::new(), Vec::new(), 1);
        for part in &self.parts {
            let [object, material] = part.stuff.names();
            let [colour, normal] = match part.stuff {
                Stuff::Wood => [&bark, &bark_normal],
                _ => [&foliage, &foliage_normal],
            };
            let (colours, normals) = part.encoded_images()?;
            // `Kd` multiplies the texture, so it is white.
            library +=
                &format!("newmtl {material}\nKd 1 1 1\nKs 0 0 0\nillum 1\nmap_Kd {colour}\n");
            files.push((colour.clone(), colours));
            if let Some(normals) = normals {
                // Blender takes a normal map from `map_Bump`, at no strength unless told, and three.js from `norm`.
                library += &format!("map_Bump -bm 1 {normal}\nnorm {normal}\n");
                files.push((normal.clone(), normals));
            }
            if let Some(cutoff) = part.stuff.cutoff() {
                library += &format!("map_d {mask}\n# Clip the alpha at {cutoff:.2}.\n");
                files.push((mask.clone(), part.colours.mask().png()?));
            }
            if self.level.is_none() {
                writeln!(out, "o {object}")?;
            }
            writeln!(out, "usemtl {material}")?;
            write_part(part, first, is_tinted, out)?;
            first += part.corners.len() as u32;
        }
        files.push((materials, library.into_bytes()));
        Ok(files)
    }
}

fn write_part(part: &Part, first: u32, is_tinted: bool, out: &mut impl Write) -> io::Result<()> {
    for corner in &part.corners {
        let (p, n, uv) = (corner.position, corner.normal, corner.uv);
        write!(out, "v {} {} {}", p.x, p.y, p.z)?;
        if is_tinted {
            let [red, green, blue] = srgb(corner.tint).map(|byte| f32::from(byte) / 255.0);
            write!(out, " {red:.3} {green:.3} {blue:.3}")?;
        }
        writeln!(out, "\nvt {:.4} {:.4}\nvn {:.3} {:.3} {:.3}", uv.x, 1.0 - uv.y, n.x, n.y, n.z)?;
    }
    for triangle in &part.triangles {
        let [a, b, c] = triangle.map(|index| index + first);
        writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
    }
    Ok(())
}
