//! OpenSCAD source: parameters, the plant as data, and the few functions that give it a surface.

use crate::{Print, armature::Armature};
use cultivar_growth::Skeleton;
use glam::Vec3;
use std::io::{self, Write};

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
    for rod in &armature.rods {
        let ends = rod.nodes.iter().zip(rod.nodes.iter().cycle().skip(1));
        for (a, b) in ends.take(rod.nodes.len() - usize::from(!rod.closed)) {
            writeln!(
                out,
                "[{},{},{:.5},{:.5}],",
                vector(a.position),
                vector(b.position),
                a.radius,
                b.radius
            )?;
        }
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
