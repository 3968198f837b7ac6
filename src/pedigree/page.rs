//! Plants, lines and words on one sheet, drawn as a picture or written as SVG.

use crate::{
    lettering::{EM, Lettering, inks_on},
    sheet::paste,
    style::{Cancelled, Progress, Style, grow, report},
};
use cultivar_genome::Genome;
use cultivar_growth::common::hex;
use cultivar_render::{Picture, Size, svg};
use glam::{UVec2, Vec2};
use rayon::prelude::*;
use std::{
    io::{self, Write},
    sync::atomic::{AtomicU64, Ordering},
};
use tiny_skia::{Paint, PathBuilder, PixmapMut, Stroke, Transform};

/// Smaller words are left out.
const LEAST_TEXT_PX: f32 = 3.0;

/// The plants of an SVG share the detail of a picture of this side, by their areas. Every twig and leaf
/// is a path, and with all of them a poster is too large for an editor.
const SVG_DETAIL_PX: f32 = 160.0;
/// A plant of many has at least the detail of this share of its own side.
const LEAST_SVG_DETAIL: f32 = 0.1;

pub struct Portrait<'a> {
    genome: &'a Genome,
    corner: UVec2,
    size: Size,
}

impl<'a> Portrait<'a> {
    pub fn new(genome: &'a Genome, corner: Vec2, size: Vec2) -> Self {
        Self {
            genome,
            corner: corner.as_uvec2(),
            size: Size::nearest(size.x as u32, size.y as u32),
        }
    }

    fn area(&self) -> u64 {
        u64::from(self.size.width()) * u64::from(self.size.height())
    }
}

/// One line, centred in its room and as high as that.
pub struct Words {
    pub text: String,
    pub corner: Vec2,
    pub room: Vec2,
    pub colour: [u8; 3],
}

pub struct Page<'a> {
    style: Style,
    paper: Option<[u8; 3]>,
    title: &'a str,
    /// The plant that a file of it opens as.
    pub genome: &'a Genome,
    pub portraits: Vec<Portrait<'a>>,
    /// Each with its width and colour.
    pub lines: Vec<(Vec<Vec2>, f32, [u8; 3])>,
    pub words: Vec<Words>,
}

impl<'a> Page<'a> {
    pub fn new(style: Style, paper: Option<[u8; 3]>, title: &'a str, genome: &'a Genome) -> Self {
        Self {
            style,
            paper,
            title,
            genome,
            portraits: Vec::new(),
            lines: Vec::new(),
            words: Vec::new(),
        }
    }

    /// For words, faint words, lines and the lit line.
    pub fn inks(&self) -> [[u8; 3]; 4] {
        inks_on(self.paper)
    }

    /// Of all the portraits.
    fn area(&self) -> u64 {
        self.portraits.iter().map(Portrait::area).sum()
    }

    /// Makes something of each portrait, on all cores.
    fn each<T: Send>(
        &self,
        progress: Progress<'_>,
        make: impl Fn(usize, &Portrait<'_>, Style, Progress<'_>) -> Result<T, Cancelled> + Sync,
    ) -> Result<Vec<T>, Cancelled> {
        let (done, all) = (AtomicU64::new(0), self.area());
        let progress = |_: f32| progress(done.load(Ordering::Relaxed) as f32 / all as f32);
        let one = |(index, portrait): (usize, &Portrait<'_>)| {
            report(&progress, 0.0)?;
            let made =
                make(index, portrait, Style { size: portrait.size, ..self.style }, &progress);
            done.fetch_add(portrait.area(), Ordering::Relaxed);
            made
        };
        self.portraits.par_iter().enumerate().map(one).collect()
    }

    fn legible_words(&self) -> impl Iterator<Item = &Words> {
        self.words.iter().filter(|words| words.room.y >= LEAST_TEXT_PX && !words.text.is_empty())
    }

    pub fn draw(&self, progress: Progress<'_>) -> Result<Picture, Cancelled> {
        let pictures = self.each(progress, |_, portrait, style, progress| {
            style.portrait(portrait.genome, progress)
        })?;
        let (size, mut lettering) = (self.style.size, Lettering::default());
        let mut sheet = Picture::filled(size, self.paper);
        self.portraits
            .iter()
            .zip(pictures)
            .for_each(|(portrait, picture)| paste(&mut sheet, &picture, portrait.corner));
        let canvas = PixmapMut::from_bytes(
            sheet.pixels_mut().as_flattened_mut(),
            size.width(),
            size.height(),
        );
        let mut canvas = canvas.expect("a picture has its size");
        for (points, width, [red, green, blue]) in &self.lines {
            let (mut path, mut paint) = (PathBuilder::new(), Paint::default());
            path.move_to(points[0].x, points[0].y);
            points[1..].iter().for_each(|to| path.line_to(to.x, to.y));
            paint.set_color_rgba8(*red, *green, *blue, 255);
            if let Some(path) = path.finish() {
                let stroke = Stroke { width: *width, ..Stroke::default() };
                canvas.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
            }
        }
        for Words { text, corner, room, colour } in self.legible_words() {
            lettering.write(&mut sheet, text, corner.as_uvec2(), *room, *colour);
        }
        Ok(sheet)
    }

    /// Each plant's part of an SVG, which is the slow part of writing one.
    pub fn svg_plants(&self, progress: Progress<'_>) -> Result<Vec<Vec<u8>>, Cancelled> {
        let area = self.area();
        self.each(progress, |index, portrait, style, progress| {
            let share = (portrait.area() as f32 / area as f32).sqrt();
            let least = LEAST_SVG_DETAIL * style.size.height() as f32;
            let growth = style.growth().for_pixels((SVG_DETAIL_PX * share).max(least));
            let style = Style { shaded: false, ..style };
            let (plants, mut out) = ([grow(portrait.genome, &growth, progress)?], Vec::new());
            let scene = style.scene(&plants, style.framing(&plants));
            scene
                .write_svg_inset(portrait.corner.into(), &format!("p{index}-"), &mut out)
                .expect("memory takes it");
            Ok(out)
        })
    }

    /// `genome` is the text for its metadata.
    pub fn write_svg(
        &self,
        plants: &[Vec<u8>],
        genome: &str,
        mut out: &mut dyn Write,
    ) -> io::Result<()> {
        let size = UVec2::new(self.style.size.width(), self.style.size.height());
        svg::start(size.as_vec2(), "", "", self.title, genome, &mut out)?;
        if let Some(paper) = self.paper {
            writeln!(
                out,
                r#"<rect id="paper" width="100%" height="100%" fill="{}"/>"#,
                hex(paper)
            )?;
        }
        plants.iter().try_for_each(|plant| out.write_all(plant))?;
        writeln!(out, r#"<g id="lines" fill="none">"#)?;
        for (points, width, colour) in &self.lines {
            let points: Vec<String> = points.iter().map(|at| svg::pair(at.x, at.y)).collect();
            writeln!(
                out,
                r#"<polyline points="{}" stroke="{}" stroke-width="{width:.2}"/>"#,
                points.join(" "),
                hex(*colour)
            )?;
        }
        writeln!(
            out,
            r#"</g><g id="words" font-family="Ubuntu, sans-serif" font-weight="300" text-anchor="middle">"#
        )?;
        let mut lettering = Lettering::default();
        for Words { text, corner, room, colour } in self.legible_words() {
            // A long name is set smaller, as it must stay whole. Another font may be wider than ours.
            let size = EM * room.y * (0.88 * room.x / lettering.width(text, room.y)).min(1.0);
            let Vec2 { x, y } = *corner + *room * Vec2::new(0.5, 0.85);
            let (colour, text) = (hex(*colour), svg::escaped(text));
            writeln!(
                out,
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{size:.1}" fill="{colour}">{text}</text>"#
            )?;
        }
        writeln!(out, "</g>\n</svg>")
    }
}
