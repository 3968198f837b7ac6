//! Lines for a pen plotter or a cutter, in the order that it should draw them.
//!
//! This module is public for the project's own crates, and is no stable interface.

mod centre_lines;
mod route;

pub use route::{routed, straightened};

use crate::{
    Picture, Size,
    svg::{self, pair},
};
use cultivar_growth::common::hex;
use glam::Vec2;
use std::io::{self, Write};
use tiny_skia::{FillRule, LineCap, LineJoin, Paint, PathBuilder, Transform};

/// SVG has 96 pixels to the inch.
const MM_PER_PX: f32 = 25.4 / 96.0;
const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// The pen stays down through these points.
pub type Stroke = Vec<Vec2>;

pub struct Plot {
    pub kind: Kind,
    pub size: Vec2,
    /// Of every pen.
    pub width: f32,
    pub pens: Vec<Pen>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    InPixels,
    InMillimetres,
    /// In millimetres. Its strokes are closed, and bound one piece.
    Cut,
}

pub struct Pen {
    pub name: &'static str,
    pub ink: [u8; 3],
    pub strokes: Vec<Stroke>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Lengths {
    pub strokes: usize,
    pub drawn_mm: f32,
    /// From each stroke to the next of its pen.
    pub travelled_mm: f32,
}

impl Plot {
    pub fn lengths(&self) -> Lengths {
        let mm = if self.kind == Kind::InPixels { MM_PER_PX } else { 1.0 };
        let strokes = self.pens.iter().flat_map(|pen| &pen.strokes);
        let steps = strokes.clone().flat_map(|stroke| stroke.array_windows());
        let moves = self.pens.iter().flat_map(|pen| pen.strokes.array_windows());
        let drawn: f64 = steps.map(|[a, b]| f64::from(a.distance(*b))).sum();
        let travelled: f64 = moves.map(|[a, b]| f64::from(a[a.len() - 1].distance(b[0]))).sum();
        // A sum of nothing is minus zero.
        Lengths {
            strokes: strokes.count(),
            drawn_mm: mm * drawn.abs() as f32,
            travelled_mm: mm * travelled.abs() as f32,
        }
    }

    /// Each pen is a numbered Inkscape layer. `genome` is kept as text in the metadata.
    pub fn write_svg(&self, name: &str, genome: &str, out: &mut impl Write) -> io::Result<()> {
        let unit = if self.kind == Kind::InPixels { "" } else { "mm" };
        svg::start(
            self.size,
            unit,
            &format!(r#" xmlns:inkscape="{INKSCAPE}""#),
            name,
            genome,
            out,
        )?;
        for (Pen { name, ink, strokes }, number) in self.pens.iter().zip(1..) {
            writeln!(
                out,
                r#"<g id="{name}" inkscape:groupmode="layer" inkscape:label="{number} {name}" fill="none" stroke="{}" stroke-width="{:.2}" stroke-linecap="round" stroke-linejoin="round">"#,
                hex(*ink),
                self.width
            )?;
            if self.kind == Kind::Cut {
                let loops: Vec<String> =
                    strokes.iter().map(|stroke| data(&stroke[..stroke.len() - 1]) + "Z").collect();
                writeln!(out, r#"<path fill-rule="evenodd" d="{}"/>"#, loops.join("\n"))?;
            } else {
                strokes
                    .iter()
                    .try_for_each(|stroke| writeln!(out, r#"<path d="{}"/>"#, data(stroke)))?;
            }
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }

    /// The page as the pens would leave it, or the piece that is cut out of it.
    pub fn draw(&self, size: Size, paper: Option<[u8; 3]>) -> Picture {
        let (mut picture, scale) =
            (Picture::filled(size, paper), (size.vector() / self.size).min_element());
        let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
        let nib = tiny_skia::Stroke {
            width: self.width.max(0.24 / scale),
            line_cap,
            line_join,
            ..Default::default()
        };
        let (mut paint, place) = (Paint::default(), Transform::from_scale(scale, scale));
        for pen in &self.pens {
            if self.kind == Kind::Cut {
                paint.set_color_rgba8(60, 48, 38, 255);
                let piece = path(&pen.strokes);
                piece.inspect(|piece| {
                    picture.0.fill_path(piece, &paint, FillRule::EvenOdd, place, None)
                });
                continue;
            }
            paint.set_color_rgba8(pen.ink[0], pen.ink[1], pen.ink[2], 255);
            for strokes in pen.strokes.chunks(16).filter_map(path) {
                picture.0.stroke_path(&strokes, &paint, &nib, place, None);
            }
        }
        picture
    }
}

fn data(stroke: &[Vec2]) -> String {
    let commands = std::iter::once('M').chain(std::iter::repeat('L'));
    commands.zip(stroke).map(|(command, at)| format!("{command}{}", pair(at.x, at.y))).collect()
}

fn path(strokes: &[Stroke]) -> Option<tiny_skia::Path> {
    let mut path = PathBuilder::new();
    for stroke in strokes {
        path.move_to(stroke[0].x, stroke[0].y);
        stroke[1..].iter().for_each(|at| path.line_to(at.x, at.y));
    }
    path.finish()
}
