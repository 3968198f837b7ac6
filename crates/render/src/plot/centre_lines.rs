//! The plainest plot: the centre line of each limb, and the midrib of each leaf.

use super::{Kind, Pen, Plot, Stroke, routed};
use crate::{Picture, Scene, camera::span_within};
use cultivar_growth::{Limb, Skeleton};
use glam::{Vec2, Vec3};
use std::io::{self, Write};

/// Each pen's name, its ink, and whether it is the foliage.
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
        self.centre_lines().write_svg(name, genome, out)
    }

    /// What the plotter would draw, on the backdrop.
    pub fn draw_plot(&self) -> Picture {
        self.unordered().draw(self.size, self.backdrop.colour())
    }

    #[doc(hidden)]
    pub fn centre_lines(&self) -> Plot {
        let mut plot = self.unordered();
        plot.pens
            .iter_mut()
            .for_each(|pen| pen.strokes = routed(std::mem::take(&mut pen.strokes), 0.0));
        plot
    }

    fn unordered(&self) -> Plot {
        let pen = |(name, ink, is_foliage): (&'static str, [u8; 3], bool)| Pen {
            name,
            ink,
            strokes: self.strokes(is_foliage).flat_map(|pieces| joined(&pieces)).collect(),
        };
        let size = self.size.vector();
        Plot {
            kind: Kind::InPixels,
            size,
            width: size.max_element() / 1500.0,
            pens: PENS.map(pen).into(),
        }
    }

    /// For each limb or leaf, the pieces of its line that are on the page.
    fn strokes(&self, is_foliage: bool) -> impl Iterator<Item = Vec<[Vec2; 2]>> + '_ {
        let (lens, near) = (self.lens(), 1e-3 * self.depths().1.abs());
        let on_page = move |ends: &[Vec3; 2]| {
            let [a, b] = lens.clip(ends.map(|point| (lens.view_from_world(point), 0.0)), near)?;
            let (start, end) = span_within(a.at, b.at, Vec2::ZERO, lens.size)?;
            // As the file has them, so that lines which meet there are joined.
            Some([start, end].map(|share| (a.at.lerp(b.at, share) * 100.0).round() / 100.0))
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
fn joined(pieces: &[[Vec2; 2]]) -> Vec<Stroke> {
    let runs = pieces.chunk_by(|[_, end], [start, _]| end == start);
    runs.map(|run| [run[0][0]].into_iter().chain(run.iter().map(|[_, to]| *to)).collect()).collect()
}
