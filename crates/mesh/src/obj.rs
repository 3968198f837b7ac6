//! Wavefront OBJ, with its MTL file and textures.

use crate::{
    Mesh, Surface, linear_from_srgb,
    textures::{Atlas, BarkImages, wood_colour},
};
use glam::{Vec2, Vec3};
use std::io::{self, Write};

/// Writes the OBJ file, and gives the name and bytes of each file that belongs beside it.
/// Their names start with `stem`, less the characters that OBJ cannot quote.
pub fn write_obj(
    mesh: &Mesh,
    name: &str,
    stem: &str,
    out: &mut impl Write,
) -> io::Result<Vec<(String, Vec<u8>)>> {
    let unsafe_in_obj = |c: char| c.is_whitespace() || c.is_control() || "#\\/".contains(c);
    let stem = stem.replace(unsafe_in_obj, "_");
    // The quotes keep a name with a line break, or a closing backslash, inside its comment.
    writeln!(out, "# {name:?}, grown by Cultivar. Metres, +Y up.\nmtllib {stem}.mtl")?;

    let (_, varies) = wood_colour(mesh);
    let wood = mean_colour(&mesh.wood);
    let images = BarkImages::new(mesh, wood)?;
    let [colour, normal, leaves] =
        ["bark", "bark-normal", "foliage"].map(|part| format!("{stem}.{part}.png"));
    let mut library = material("bark", wood, &colour) + &format!("map_Bump {normal}\n");
    let mut files = vec![(colour, images.colour), (normal, images.normal)];
    writeln!(out, "o wood\nusemtl bark")?;
    write_surface(&mesh.wood, mesh.wood.vertices.iter().map(|vertex| vertex.uv), 1, varies, out)?;

    if !mesh.foliage.triangles.is_empty() {
        let atlas = Atlas::new(mesh)?;
        library += &material("foliage", mean_colour(&mesh.foliage), &leaves);
        writeln!(out, "o foliage\nusemtl foliage")?;
        write_surface(
            &mesh.foliage,
            atlas.uvs.into_iter(),
            1 + mesh.wood.vertices.len() as u32,
            varies,
            out,
        )?;
        files.push((leaves, atlas.image));
    }
    files.push((format!("{stem}.mtl"), library.into_bytes()));
    Ok(files)
}

fn material(name: &str, Vec3 { x, y, z }: Vec3, texture: &str) -> String {
    format!("newmtl {name}\nKd {x:.4} {y:.4} {z:.4}\nKs 0 0 0\nillum 1\nmap_Kd {texture}\n")
}

/// The linear colour, weighted by area.
fn mean_colour(surface: &Surface) -> Vec3 {
    let (sum, area) =
        surface.triangles.iter().fold((Vec3::ZERO, 1e-30), |(sum, total), triangle| {
            let [a, b, c] = triangle.map(|index| &surface.vertices[index as usize]);
            let area = (b.position - a.position).cross(c.position - a.position).length();
            (sum + linear_from_srgb(a.colour) * area, total + area)
        });
    sum / area
}

fn write_surface(
    surface: &Surface,
    uvs: impl Iterator<Item = Vec2>,
    first: u32,
    coloured: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    for (vertex, uv) in surface.vertices.iter().zip(uvs) {
        let (p, n) = (vertex.position, vertex.normal);
        write!(out, "v {} {} {}", p.x, p.y, p.z)?;
        if coloured {
            let [red, green, blue] = vertex.colour.map(|byte| f32::from(byte) / 255.0);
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
