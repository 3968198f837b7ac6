//! A labelled contact sheet.

use crate::{
    lettering::Lettering,
    source::Plant,
    style::{Progress, Style, report},
};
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
    let mut lettering = Lettering::new(text_px);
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
            let letters = lettering.line(&caption(plant, words), width, row_height - height);
            let lines = band.chunks_mut(stride).skip(height).zip(letters.chunks(width));
            for (line, coverages) in lines {
                for (pixel, coverage) in line[column * width..].iter_mut().zip(coverages) {
                    let share = f32::from(*coverage) / 255.0;
                    *pixel = std::array::from_fn(|i| {
                        (f32::from(pixel[i]) * (1.0 - share) + ink[i] as f32 * share + 0.5) as u8
                    });
                }
            }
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
