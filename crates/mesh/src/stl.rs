//! Binary STL for printing.

use crate::{Print, Solid};
use cultivar_growth::Skeleton;
use std::io::{self, Write};

/// Writes one watertight solid on a round base, in millimetres with Z up.
pub fn write_stl(skeleton: &Skeleton, print: Print, out: &mut impl Write) -> io::Result<()> {
    Solid::of(skeleton, print).write_stl(out)
}

impl Solid {
    pub fn write_stl(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(format!("{:<80}", "Grown by Cultivar. Millimetres, Z up.").as_bytes())?;
        out.write_all(&(self.facets().len() as u32).to_le_bytes())?;
        for [a, b, c] in self.facets() {
            let normal = (b.as_dvec3() - a.as_dvec3())
                .cross(c.as_dvec3() - a.as_dvec3())
                .normalize_or_zero()
                .as_vec3();
            let words = [normal, a, b, c].map(|vector| vector.to_array().map(f32::to_le_bytes));
            out.write_all(words.as_flattened().as_flattened())?;
            out.write_all(&[0, 0])?;
        }
        Ok(())
    }
}
