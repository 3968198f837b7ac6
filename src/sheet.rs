//! A labelled contact sheet.

use crate::{
    source::Plant,
    style::{Progress, Style, report},
};
use ab_glyph::{Font, FontRef, ScaleFont, point};
use anyhow::{Context, Result};
use cultivar_render::{Picture, Size};
use rayon::prelude::*;

/// Each plant comes with the words for what changed in it. `style` is that of one cell.
pub fn sheet(plants: &[(Plant, String)], style: &Style, progress: Progress<'_>) -> Result<Picture> {
    let columns = (plants.len() as f32).sqrt().ceil().max(1.0) as usize;
    let (width, height) = (style.size.width() as usize, style.size.height() as usize);
    let text_px = (width as f32 / 17.0).clamp(11.0, 64.0);
    let (stride, row_height) = (columns * width, height + (text_px * 1.7) as usize);
    let side = |pixels: usize| u32::try_from(pixels).unwrap_or(u32::MAX);
    let size = Size::new(side(stride), side(plants.len().div_ceil(columns) * row_height))
        .context("the sheet is too large; lower --size")?;
    let mut sheet = Picture::filled(size, style.backdrop.colour());
    let font = FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT)?;
    let is_dark = style.backdrop.colour().is_some_and(|[_, green, _]| green < 128);
    let ink = if is_dark { [225, 225, 220, 255] } else { [40, 40, 36, 255] };
    for (index, (band, row)) in
        sheet.pixels_mut().chunks_mut(stride * row_height).zip(plants.chunks(columns)).enumerate()
    {
        report(progress, (index * columns) as f32 / plants.len() as f32)?;
        let cells: Vec<Picture> = row
            .par_iter()
            .map(|(plant, _)| style.portrait(&plant.genome, &|_| true))
            .collect::<Result<_, _>>()?;
        for (column, (cell, (plant, words))) in cells.iter().zip(row).enumerate() {
            for (line, pixels) in band.chunks_mut(stride).zip(cell.pixels().chunks(width)) {
                line[column * width..][..width].copy_from_slice(pixels);
            }
            write(&font, &caption(plant, words), text_px, width, |x, y, coverage| {
                if let Some(pixel) = band.get_mut((height + y) * stride + column * width + x) {
                    *pixel = std::array::from_fn(|i| {
                        (f32::from(pixel[i]) * (1.0 - coverage) + ink[i] as f32 * coverage + 0.5)
                            as u8
                    });
                }
            });
        }
    }
    Ok(sheet)
}

/// The id comes first, as it is what `breed --pick` takes.
fn caption(plant: &Plant, words: &str) -> String {
    match (plant.id, plant.genome.name()) {
        (Some(id), Some(name)) => format!("{id}  {name}"),
        (Some(id), None) => format!("{id}  {words}").trim_end().into(),
        _ => plant.label(),
    }
}

/// Centres as much of one line of text as fits in `width`.
fn write(
    font: &FontRef<'_>,
    text: &str,
    size_px: f32,
    width: usize,
    mut plot: impl FnMut(usize, usize, f32),
) {
    let (scaled, mut glyphs, mut pen) = (font.as_scaled(size_px), Vec::new(), 0.0);
    for character in text.chars().map(|c| if c.is_control() { ' ' } else { c }) {
        let glyph = scaled.scaled_glyph(character);
        let advance = scaled.h_advance(glyph.id);
        if pen + advance > width as f32 - 4.0 {
            break;
        }
        glyphs.push((pen, glyph));
        pen += advance;
    }
    for (offset, mut glyph) in glyphs {
        glyph.position = point((width as f32 - pen) / 2.0 + offset, scaled.ascent());
        if let Some(outline) = font.outline_glyph(glyph) {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                plot(
                    ((corner.x + x as f32) as usize).min(width - 1),
                    (corner.y + y as f32) as usize,
                    coverage.min(1.0),
                )
            });
        }
    }
}
