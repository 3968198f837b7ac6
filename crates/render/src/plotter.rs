//! SVG for pen plotters and cutters: centre lines only, one unbroken stroke for each limb.

use crate::{Scene, camera::span_within, svg::pair};
use glam::{Vec2, Vec3};
use std::io::{self, Write};

impl Scene<'_> {
    /// Writes every limb's centre line and every leaf's midrib, with no fills and no backdrop.
    pub fn write_plotter_svg(
        &self,
        name: &str,
        genome: &str,
        out: &mut impl Write,
    ) -> io::Result<()> {
        self.start_svg(name, genome, out)?;
        let pen = self.size.vector().max_element() / 1500.0;
        let group = |id: &str, ink: &str| {
            format!(
                r#"<g id="{id}" fill="none" stroke="{ink}" stroke-width="{pen:.2}" stroke-linecap="round" stroke-linejoin="round">"#
            )
        };
        writeln!(out, "{}", group("wood", "#000000"))?;
        for plant in self.plants {
            for limb in plant.limbs() {
                let points = plant.points_of(limb);
                let line = points.iter().chain(points.first().filter(|_| limb.closed));
                self.write_line(&line.map(|point| point.position).collect::<Vec<Vec3>>(), out)?;
            }
        }
        writeln!(out, "</g>\n{}", group("foliage", "#2e7d32"))?;
        for leaf in self.plants.iter().flat_map(|plant| plant.leaves()) {
            self.write_line(&[leaf.position, leaf.position + leaf.axis], out)?;
        }
        writeln!(out, "</g>\n</svg>")
    }

    /// The pen stays on the page: it lifts wherever the line leaves the picture.
    fn write_line(&self, line: &[Vec3], out: &mut impl Write) -> io::Result<()> {
        let (lens, near) = (self.lens(), 1e-3 * self.depths().1.abs());
        let (mut data, mut pen) = (String::new(), None);
        for ends in line.array_windows::<2>() {
            let Some([a, b]) =
                lens.clip(ends.map(|point| (lens.view_from_world(point), 0.0)), near)
            else {
                continue;
            };
            let Some((start, end)) = span_within(a.at, b.at, Vec2::ZERO, lens.size) else {
                continue;
            };
            let [from, to] =
                [start, end].map(|share| a.at.lerp(b.at, share)).map(|at| pair(at.x, at.y));
            if pen.as_ref() != Some(&from) {
                data += &format!("M{from}");
            }
            data += &format!("L{to}");
            pen = Some(to);
        }
        if data.is_empty() { Ok(()) } else { writeln!(out, r#"<path d="{data}"/>"#) }
    }
}
