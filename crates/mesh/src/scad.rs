//! OpenSCAD source: parameters, the plant as data, and the few functions that give it a surface.

use crate::{
    Mesh, Print,
    armature::{Armature, Rod},
};
use cultivar_growth::Skeleton;
use glam::Vec3;
use std::{
    f32::consts::TAU,
    io::{self, Write},
};

pub fn write_scad(
    skeleton: &Skeleton,
    name: &str,
    print: Print,
    out: &mut impl Write,
) -> io::Result<()> {
    let armature = Armature::new(skeleton);
    let vector = |v: Vec3| format!("[{:.4},{:.4},{:.4}]", v.x, v.y, v.z);
    // OpenSCAD looks for `include <…>` and `use <…>` before it parses, so no bracket is left.
    let name = format!("{name:?}").replace('<', "\\u003c");
    writeln!(out, "// {name}, grown by Cultivar\n")?;
    writeln!(out, "// Height with the base\nheight_mm = {};", print.height_mm)?;
    writeln!(
        out,
        "// Nothing is made thinner than this\nmin_thickness_mm = {};",
        print.min_thickness_mm
    )?;
    writeln!(out, "// 0 for no base\nbase_mm = {};", print.base_mm())?;
    out.write_all(include_bytes!("plant.scad"))?;
    writeln!(out, "\nfunction base_radius() = {:.4};", armature.base_radius)?;
    writeln!(
        out,
        "\n// From, to, and the radius at each. The plant is one unit high.\nfunction rods() = ["
    )?;
    for [a, b] in armature.rods.iter().flat_map(Rod::segments) {
        writeln!(
            out,
            "[{},{},{:.5},{:.5}],",
            vector(a.position),
            vector(b.position),
            a.radius,
            b.radius
        )?;
    }
    writeln!(
        out,
        "];\n\n// Base, tip, and the vector from midrib to edge.\nfunction blades() = ["
    )?;
    for blade in &armature.blades {
        writeln!(out, "[{},{},{}],", vector(blade.start), vector(blade.tip), vector(blade.side))?;
    }
    writeln!(out, "];")
}

impl Mesh {
    /// Much what OpenSCAD makes of [`write_scad`]'s source, set where the plant stands.
    #[doc(hidden)]
    pub fn as_in_openscad(skeleton: &Skeleton, print: Print) -> Self {
        let (armature, base, least) =
            (Armature::new(skeleton), print.base_mm(), print.min_thickness_mm / 2.0);
        let tall = print.height_mm - 0.6 * base - least;
        let place = |at: Vec3| at * tall + Vec3::Z * (0.6 * base);
        let (mut corners, mut triangles) = (Vec::new(), Vec::new());
        // As there, a part is two rings between two end points. A ring is its centre and two radii.
        let mut add = |rings: [[Vec3; 3]; 2], ends: [Vec3; 2], sides: u32| {
            let (first, last) = (corners.len() as u32, corners.len() as u32 + 2 * sides);
            for [centre, u, v] in rings {
                let turns = (0..sides).map(|side| (TAU * side as f32 / sides as f32).sin_cos());
                corners.extend(turns.map(|(sin, cos)| centre + u * cos + v * sin));
            }
            corners.extend(ends);
            for (i, j) in (0..sides).map(|side| (first + side, first + (side + 1) % sides)) {
                let (k, l) = (i + sides, j + sides);
                triangles.extend([[i, l, k], [i, j, l], [last, j, i], [last + 1, k, l]]);
            }
        };
        for [a, b] in armature.rods.iter().flat_map(Rod::segments) {
            let heading = (b.position - a.position).normalize_or(Vec3::Z);
            let u = heading.any_orthonormal_vector();
            let [a, b] = [a, b].map(|node| (place(node.position), (node.radius * tall).max(least)));
            let rings = [a, b].map(|(at, radius)| [at, u * radius, heading.cross(u) * radius]);
            add(rings, [a.0 - heading * (0.7 * a.1), b.0 + heading * (0.7 * b.1)], 6);
        }
        for blade in &armature.blades {
            let (start, heading) =
                (place(blade.start), (blade.tip - blade.start).normalize_or(Vec3::Z));
            let axis = heading * (blade.tip.distance(blade.start) * tall).max(3.0 * least);
            let face = heading.cross(blade.side).normalize_or(heading.any_orthonormal_vector());
            let side = face.cross(heading) * (blade.side.length() * tall).max(least);
            add(
                [0.25, 0.6].map(|share| [start + axis * share, side, face * least]),
                [start, start + axis],
                4,
            );
        }
        let (radius, ends) =
            ((armature.base_radius * tall).max(6.0 * least), [Vec3::ZERO, Vec3::Z * base]);
        add(ends.map(|centre| [centre, Vec3::X * radius, Vec3::Y * radius]), ends, 64);
        let facets = triangles.as_flattened().iter().map(|corner| corners[*corner as usize]);
        let facets: Vec<Vec3> = facets.map(|at: Vec3| at.with_z(at.z.max(0.0))).collect();
        let apart =
            (0..triangles.len() as u32).map(|index| [0, 1, 2].map(|corner| 3 * index + corner));
        Self::plaster(&facets, apart.collect(), skeleton)
    }
}
