//! A labelled contact sheet.

use crate::{
    lettering::{Lettering, inks_on},
    source::Plant,
    style::{Progress, Style, report},
};
use anyhow::{Context, Result};
use cultivar_render::{Picture, Size};
use glam::{UVec2, uvec2, vec2};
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
    let (mut lettering, [ink, ..]) = (Lettering::default(), inks_on(style.backdrop.colour()));
    for (index, row) in plants.chunks(columns).enumerate() {
        report(progress, (index * columns) as f32 / plants.len() as f32)?;
        let cells: Vec<Picture> = row
            .par_iter()
            .map(|(plant, _)| style.portrait(&plant.genome, &|_| true))
            .collect::<Result<_, _>>()?;
        for (column, (cell, (plant, words))) in cells.iter().zip(row).enumerate() {
            let corner = uvec2(side(column * width), side(index * row_height));
            paste(&mut sheet, cell, corner);
            let (below, room) = (corner + uvec2(0, side(height)), vec2(width as f32, text_px));
            lettering.write(&mut sheet, &caption(plant, words), below, room, ink);
        }
    }
    Ok(sheet)
}

/// Puts a picture in place of a part of a sheet. What overhangs is left off.
pub fn paste(sheet: &mut Picture, picture: &Picture, corner: UVec2) {
    let [stride, width] = [&*sheet, picture].map(|one| one.size().width() as usize);
    let lines = sheet.pixels_mut().chunks_mut(stride).skip(corner.y as usize);
    for (line, pixels) in lines.zip(picture.pixels().chunks(width)) {
        line.iter_mut().skip(corner.x as usize).zip(pixels).for_each(|(to, from)| *to = *from);
    }
}

/// The id comes first, as it is what `breed --pick` takes.
fn caption(plant: &Plant, words: &str) -> String {
    match (plant.id, plant.genome.name()) {
        (Some(id), Some(name)) => format!("{id}  {name}"),
        (Some(id), None) => format!("{id}  {words}").trim_end().into(),
        _ => plant.label(),
    }
}
