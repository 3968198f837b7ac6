//! One line of text as pixels, in any script that the system has a font for.

use cultivar_render::Picture;
use epaint_default_fonts::UBUNTU_LIGHT;
use glam::{UVec2, Vec2};
use parley::{
    FontContext, FontFamily, GlyphRun, Layout, LayoutContext, PositionedLayoutItem, StyleProperty,
    fontique::{Blob, Collection, CollectionOptions, SourceCache},
};
use skrifa::{
    FontRef, GlyphId, MetadataProvider,
    instance::{LocationRef, NormalizedCoord, Size},
    outline::{DrawSettings, OutlinePen},
};
use std::{panic, sync::Arc};
use tiny_skia::{FillRule, Mask, PathBuilder, Transform};

const FAMILIES: &str = "Ubuntu, sans-serif";
/// A font's size is that of its em, which is this share of a line's height.
pub const EM: f32 = 0.87;

/// The system's fonts, if they can be listed. fontique panics where fontconfig knows of none.
pub fn system_fonts() -> Option<Collection> {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let listed = panic::catch_unwind(|| Collection::new(CollectionOptions::default()));
    panic::set_hook(usual_hook);
    listed.ok()
}

fn with_built_in(mut collection: Collection) -> FontContext {
    collection.register_fonts(Blob::new(Arc::new(UBUNTU_LIGHT)), None);
    FontContext { collection, source_cache: SourceCache::default() }
}

/// What shows on a paper, or on none: for words, faint words, lines and a lit line.
pub fn inks_on(paper: Option<[u8; 3]>) -> [[u8; 3]; 4] {
    match paper {
        Some([_, ..128, _]) => [[225, 225, 220], [160, 166, 168], [90, 98, 106], [112, 204, 152]],
        _ => [[40, 40, 36], [104, 102, 92], [186, 180, 164], [32, 110, 76]],
    }
}

pub struct Lettering {
    fonts: FontContext,
    has_looked: bool,
    layouts: LayoutContext<()>,
}

impl Default for Lettering {
    fn default() -> Self {
        let fonts = with_built_in(Collection::new(CollectionOptions {
            shared: false,
            system_fonts: false,
        }));
        Self { fonts, has_looked: false, layouts: LayoutContext::new() }
    }
}

impl Lettering {
    /// Writes as much of the text as fits, centred in its `room` and as high as that.
    pub fn write(
        &mut self,
        picture: &mut Picture,
        text: &str,
        corner: UVec2,
        room: Vec2,
        ink: [u8; 3],
    ) {
        let (width, stride) = ((room.x as usize).max(1), picture.size().width() as usize);
        let (letters, ink) = (self.line(text, width, room.y), [ink[0], ink[1], ink[2], 255]);
        let lines = picture.pixels_mut().chunks_mut(stride).skip(corner.y as usize);
        for (line, coverages) in lines.zip(letters.chunks(width)) {
            for (pixel, coverage) in line.iter_mut().skip(corner.x as usize).zip(coverages) {
                let share = f32::from(*coverage) / 255.0;
                *pixel = std::array::from_fn(|i| {
                    (f32::from(pixel[i]) * (1.0 - share) + f32::from(ink[i]) * share + 0.5) as u8
                });
            }
        }
    }

    pub fn width(&mut self, text: &str, height_px: f32) -> f32 {
        self.find_fonts(text);
        self.lay_out(text, height_px).width()
    }

    /// The coverage of each pixel, row by row, with room below for the tails of letters.
    fn line(&mut self, text: &str, width: usize, height_px: f32) -> Vec<u8> {
        let Some(mut mask) = Mask::new(width as u32, (1.7 * height_px) as u32) else {
            return Vec::new();
        };
        let blank = |c: char| c.is_control() || c.is_whitespace();
        let mut text: String =
            text.chars().take(width).map(|c| if blank(c) { ' ' } else { c }).collect();
        self.find_fonts(&text);
        let mut layout = self.lay_out(&text, height_px);
        while layout.width() > width as f32 - 4.0 && text.pop().is_some() {
            layout = self.lay_out(&text, height_px);
        }
        let (mut pen, left) = (Pen::default(), (width as f32 - layout.full_width()) / 2.0);
        for item in layout.lines().take(1).flat_map(|line| line.items()) {
            if let PositionedLayoutItem::GlyphRun(run) = item {
                pen.trace(&run);
            }
        }
        if let Some(path) = pen.path.finish() {
            let place = Transform::from_translate(left, (0.85 * height_px).round());
            mask.fill_path(&path, FillRule::Winding, true, place);
        }
        mask.take()
    }

    /// Listing the system's fonts takes time, so it waits for a letter that needs them.
    fn find_fonts(&mut self, text: &str) {
        let has =
            |c: char| FontRef::new(UBUNTU_LIGHT).is_ok_and(|font| font.charmap().map(c).is_some());
        if !self.has_looked && !text.chars().all(has) {
            self.has_looked = true;
            if let Some(collection) = system_fonts() {
                self.fonts = with_built_in(collection);
            }
        }
    }

    fn lay_out(&mut self, text: &str, height_px: f32) -> Layout<()> {
        let mut builder = self.layouts.ranged_builder(&mut self.fonts, text, 1.0, true);
        builder.push_default(StyleProperty::FontFamily(FontFamily::from(FAMILIES)));
        builder.push_default(StyleProperty::FontSize(EM * height_px));
        let mut layout = builder.build(text);
        layout.break_all_lines(None);
        layout
    }
}

/// Gathers glyphs into one path, with the baseline at 0 and y downwards.
#[derive(Default)]
struct Pen {
    path: PathBuilder,
    x: f32,
    y: f32,
}

impl Pen {
    fn trace(&mut self, glyphs: &GlyphRun<'_, ()>) {
        let run = glyphs.run();
        let Ok(font) = FontRef::from_index(run.font().data.as_ref(), run.font().index) else {
            return;
        };
        let axes: Vec<NormalizedCoord> =
            run.normalized_coords().iter().copied().map(NormalizedCoord::from_bits).collect();
        let outlines = font.outline_glyphs();
        for glyph in glyphs.positioned_glyphs() {
            (self.x, self.y) = (glyph.x, glyph.y - glyphs.baseline());
            let settings =
                DrawSettings::unhinted(Size::new(run.font_size()), LocationRef::new(&axes));
            // A glyph that its font cannot draw is left as a gap.
            let _ =
                outlines.get(GlyphId::new(glyph.id)).map(|outline| outline.draw(settings, self));
        }
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.x + x, self.y - y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.x + x, self.y - y);
    }

    fn quad_to(&mut self, x0: f32, y0: f32, x: f32, y: f32) {
        self.path.quad_to(self.x + x0, self.y - y0, self.x + x, self.y - y);
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.cubic_to(
            self.x + x0,
            self.y - y0,
            self.x + x1,
            self.y - y1,
            self.x + x,
            self.y - y,
        );
    }

    fn close(&mut self) {
        self.path.close();
    }
}
