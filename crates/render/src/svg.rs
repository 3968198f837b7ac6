//! The vector picture as SVG.
//!
//! Wood and leaves alternate in depth, but an editor wants them in groups. So the file has the wood
//! as one group between two of foliage, and each leaf goes where it changes the picture less.

use crate::{
    Backdrop, Scene,
    ground::{self, Shadow},
    landscape::Landscape,
    vector::{self, Fill, Mark},
};
use cultivar_growth::common::hex;
use glam::Vec2;
use std::{
    fmt::Write as _,
    io::{self, Write},
};
use tiny_skia::{Path, PathBuilder, PathSegment};

/// The side of the grid on which leaves are judged.
const JUDGING_PX: f32 = 1024.0;

impl Scene<'_> {
    /// Writes the picture that [`draw`](Self::draw) makes. `genome` is kept as text in its metadata.
    pub fn write_svg(&self, name: &str, genome: &str, out: &mut impl Write) -> io::Result<()> {
        start(self.size.vector(), "", "", name, genome, out)?;
        self.write_groups("", out)
    }

    /// Writes it as a part of a larger SVG, in which no other part's ids have this `prefix`.
    #[doc(hidden)]
    pub fn write_svg_inset(
        &self,
        [x, y]: [u32; 2],
        prefix: &str,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let (width, height) = (self.size.width(), self.size.height());
        writeln!(
            out,
            r#"<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
        )?;
        self.write_groups(prefix, out)
    }

    /// All that follows the opening tag.
    fn write_groups(&self, prefix: &str, out: &mut impl Write) -> io::Result<()> {
        if let Some(colour) = self.backdrop.colour() {
            writeln!(
                out,
                r#"<g id="{prefix}backdrop"><rect width="100%" height="100%" fill="{}"/>"#,
                hex(colour)
            )?;
            if self.backdrop == Backdrop::Sky {
                self.write_country(prefix, out)?;
            }
            for (index, shadow) in ground::shadows(self).iter().enumerate() {
                write_shadow(shadow, &format!("{prefix}shadow{index}"), out)?;
            }
            writeln!(out, "</g>")?;
        }
        let marks = vector::marks(self);
        let in_front = leaves_in_front(&marks, self.size.vector());
        let (mut builder, mut text, mut gradients) = (PathBuilder::new(), String::new(), 0);
        for (id, class, front) in [
            ("foliage-behind", "foliage", false),
            ("wood", "wood", false),
            ("foliage", "foliage", true),
        ] {
            writeln!(out, r#"<g id="{prefix}{id}" class="{class}">"#)?;
            for (mark, in_front) in marks.iter().zip(&in_front) {
                if mark.is_foliage() == (class == "foliage") && *in_front == front {
                    text.clear();
                    builder = mark.layers(builder, |path, fill| {
                        write_path(path, fill, prefix, &mut gradients, &mut text)
                    });
                    out.write_all(text.as_bytes())?;
                }
            }
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }

    /// Sky and meadow as one gradient down the picture, with no clouds or woods.
    fn write_country(&self, prefix: &str, out: &mut impl Write) -> io::Result<()> {
        write!(out, r#"<linearGradient id="{prefix}country" x2="0" y2="1">"#)?;
        for (share, colour) in Landscape::new(self).stripes() {
            write!(out, r#"<stop offset="{share:.4}" stop-color="{}"/>"#, hex(colour))?;
        }
        writeln!(
            out,
            r#"</linearGradient><rect width="100%" height="100%" fill="url(#{prefix}country)"/>"#
        )
    }
}

/// The opening tag, with any more `attributes`, then the title and the genome.
pub fn start(
    size: Vec2,
    unit: &str,
    attributes: &str,
    name: &str,
    genome: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    let [width, height] = size.to_array();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg"{attributes} width="{width}{unit}" height="{height}{unit}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, "<title>{}</title>", escaped(name))?;
    writeln!(
        out,
        r#"<metadata><cultivar-genome xmlns="urn:cultivar">{}</cultivar-genome></metadata>"#,
        escaped(genome)
    )
}

/// Text as XML content. Characters that XML cannot hold at all become U+FFFD.
pub fn escaped(text: &str) -> String {
    let forbidden =
        |c: char| (c < ' ' && c != '\n' && c != '\t') || c == '\u{fffe}' || c == '\u{ffff}';
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(forbidden, "\u{fffd}")
}

/// Rounded to a hundredth, with no trailing zeros.
pub fn pair(x: f32, y: f32) -> String {
    format!("{} {}", (x * 100.0).round() / 100.0, (y * 100.0).round() / 100.0)
}

fn write_shadow(shadow: &Shadow, id: &str, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"<radialGradient id="{id}">"#)?;
    for at in (0..=8).map(|step| step as f32 / 8.0) {
        let (colour, opacity) = (hex(Shadow::COLOUR), shadow.opacity_at(at * at));
        write!(out, r#"<stop offset="{at}" stop-color="{colour}" stop-opacity="{opacity:.3}"/>"#)?;
    }
    let (Vec2 { x, y }, radii) = (shadow.centre, shadow.radii);
    writeln!(
        out,
        r#"</radialGradient><ellipse cx="{x:.2}" cy="{y:.2}" rx="{:.2}" ry="{:.2}" fill="url(#{id})"/>"#,
        radii.x, radii.y
    )
}

fn write_path(path: &Path, fill: Fill, prefix: &str, gradients: &mut usize, text: &mut String) {
    let paint = match fill {
        Fill::Flat(colour) => hex(colour),
        Fill::Across([x1, y1], [x2, y2], stops) => {
            *gradients += 1;
            let stops = stops
                .map(|(at, colour)| {
                    format!(r#"<stop offset="{at}" stop-color="{}"/>"#, hex(colour))
                })
                .concat();
            *text += &format!(
                r#"<linearGradient id="{prefix}g{gradients}" gradientUnits="userSpaceOnUse" x1="{x1:.2}" y1="{y1:.2}" x2="{x2:.2}" y2="{y2:.2}">{stops}</linearGradient>"#
            );
            format!("url(#{prefix}g{gradients})")
        }
    };
    *text += r#"<path d=""#;
    for segment in path.segments() {
        let (command, points) = match segment {
            PathSegment::MoveTo(to) => ('M', vec![to]),
            PathSegment::LineTo(to) => ('L', vec![to]),
            PathSegment::QuadTo(a, to) => ('Q', vec![a, to]),
            PathSegment::CubicTo(a, b, to) => ('C', vec![a, b, to]),
            PathSegment::Close => ('Z', vec![]),
        };
        text.push(command);
        *text += &points.iter().map(|point| pair(point.x, point.y)).collect::<Vec<_>>().join(" ");
    }
    let _ = writeln!(text, r#"" fill="{paint}"/>"#);
}

/// For each mark, whether it is a leaf that belongs in front of the wood.
///
/// Leaves are judged from near to far. In front, a leaf would wrongly cover any nearer wood, and
/// any nearer leaf that went behind. Behind, it would be wrongly covered by any farther wood.
fn leaves_in_front(marks: &[Mark], size: Vec2) -> Vec<bool> {
    #[derive(Clone, Copy, PartialEq)]
    enum Top {
        Nothing,
        Wood,
        Leaf { in_front: bool },
    }
    let scale = JUDGING_PX / size.max_element();
    let count = (JUDGING_PX * JUDGING_PX) as usize;
    let (mut has_wood, mut tops, mut cells) =
        (vec![false; count], vec![Top::Nothing; count], Vec::new());
    for mark in marks.iter().filter(|mark| !mark.is_foliage()) {
        footprint(mark, scale, &mut cells);
        cells.iter().for_each(|cell| has_wood[*cell] = true);
    }
    let mut in_front = vec![false; marks.len()];
    for (mark, in_front) in marks.iter().zip(&mut in_front).rev() {
        footprint(mark, scale, &mut cells);
        let vote = |cell: &usize| match tops[*cell] {
            Top::Nothing if has_wood[*cell] => 2,
            Top::Wood => -2,
            Top::Leaf { in_front: false } => -1,
            _ => 0,
        };
        *in_front = mark.is_foliage() && cells.iter().map(vote).sum::<i32>() > 0;
        let top = if mark.is_foliage() { Top::Leaf { in_front: *in_front } } else { Top::Wood };
        for cell in &cells {
            if tops[*cell] == Top::Nothing {
                tops[*cell] = top;
            }
        }
    }
    in_front
}

/// Sets `cells` to those of the judging grid whose centres a mark covers, roughly.
fn footprint(mark: &Mark, scale: f32, cells: &mut Vec<usize>) {
    let (from, axis, girth) =
        (mark.from * scale, (mark.to - mark.from) * scale, mark.girth * scale);
    let pad = if mark.is_foliage() { girth.abs() } else { Vec2::splat(girth.max_element()) };
    let [low, high] = [from.min(from + axis) - pad, from.max(from + axis) + pad + 1.0]
        .map(|at| at.clamp(Vec2::ZERO, Vec2::splat(JUDGING_PX)));
    cells.clear();
    for y in low.y as usize..high.y as usize {
        for x in low.x as usize..high.x as usize {
            let offset = Vec2::new(x as f32, y as f32) + 0.5 - from;
            let inside = if mark.is_foliage() {
                let (along, across) = (offset.perp_dot(girth), axis.perp_dot(offset));
                let (along, across) = (along / axis.perp_dot(girth), across / axis.perp_dot(girth));
                across.abs() < 4.0 * along * (1.0 - along)
            } else {
                let along = (offset.dot(axis) / axis.length_squared()).clamp(0.0, 1.0);
                offset.distance(axis * along) < girth.x + (girth.y - girth.x) * along
            };
            if inside {
                cells.push(y * JUDGING_PX as usize + x);
            }
        }
    }
}
