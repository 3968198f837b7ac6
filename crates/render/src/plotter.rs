//! SVG for pen plotters and cutters: centre lines only, one unbroken stroke for each limb.

use crate::{
    Picture, Scene,
    camera::span_within,
    svg::pair,
    vector::{self, Form, Mark},
};
use cultivar_growth::{Limb, Skeleton, common::hex};
use glam::{Vec2, Vec3};
use std::io::{self, Write};

/// Each group's id, its ink, and whether it is the foliage.
const PENS: [(&str, [u8; 3], bool); 2] =
    [("wood", [0, 0, 0], false), ("foliage", [46, 125, 50], true)];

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
        for (id, ink, is_foliage) in PENS {
            writeln!(out, "{}", group(id, &hex(ink)))?;
            self.strokes(is_foliage).try_for_each(|stroke| write_stroke(&stroke, out))?;
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }

    /// What the plotter would draw, on the backdrop.
    pub fn draw_plot(&self) -> Picture {
        let mut picture = Picture::filled(self.size, self.backdrop.colour());
        for (_, colour, is_foliage) in PENS {
            let mark = |[from, to]: [Vec2; 2]| Mark {
                from,
                to,
                girth: Vec2::splat(0.12),
                colour,
                form: Form::Limb,
            };
            vector::paint(
                &self.strokes(is_foliage).flatten().map(mark).collect::<Vec<Mark>>(),
                &mut picture,
            );
        }
        picture
    }

    /// For each limb or leaf, the pieces of its line that are on the page.
    fn strokes(&self, is_foliage: bool) -> impl Iterator<Item = Vec<[Vec2; 2]>> + '_ {
        let (lens, near) = (self.lens(), 1e-3 * self.depths().1.abs());
        let on_page = move |ends: &[Vec3; 2]| {
            let [a, b] = lens.clip(ends.map(|point| (lens.view_from_world(point), 0.0)), near)?;
            let (start, end) = span_within(a.at, b.at, Vec2::ZERO, lens.size)?;
            Some([start, end].map(|share| a.at.lerp(b.at, share)))
        };
        let lines = move |plant: &Skeleton| -> Vec<Vec<Vec3>> {
            let centre_line = |limb: &Limb| {
                let points = plant.points_of(limb);
                points
                    .iter()
                    .chain(points.first().filter(|_| limb.closed))
                    .map(|point| point.position)
                    .collect()
            };
            match is_foliage {
                true => plant
                    .leaves()
                    .iter()
                    .map(|leaf| vec![leaf.position, leaf.position + leaf.axis])
                    .collect(),
                false => plant.limbs().iter().map(centre_line).collect(),
            }
        };
        self.plants
            .iter()
            .flat_map(lines)
            .map(move |line| line.array_windows().filter_map(on_page).collect())
    }
}

/// The pen lifts only where the line leaves the page.
fn write_stroke(pieces: &[[Vec2; 2]], out: &mut impl Write) -> io::Result<()> {
    let (mut data, mut pen) = (String::new(), None);
    for piece in pieces {
        let [from, to] = piece.map(|at| pair(at.x, at.y));
        if pen.as_ref() != Some(&from) {
            data += &format!("M{from}");
        }
        data += &format!("L{to}");
        pen = Some(to);
    }
    if data.is_empty() { Ok(()) } else { writeln!(out, r#"<path d="{data}"/>"#) }
}
