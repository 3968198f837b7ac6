//! Writes the pictures that hold several plants. Each carries the genome of the one that it is about.

use super::{
    Format,
    save::{check, embedded, save, save_png},
};
use crate::{
    forest::Forest,
    pedigree::Poster,
    style::{Progress, Style},
};
use anyhow::{Result, bail};
use std::path::Path;

pub fn save_poster(
    poster: &Poster,
    style: &Style,
    path: &Path,
    progress: Progress<'_>,
) -> Result<()> {
    check(path)?;
    let (page, drawing) = (poster.page(style), |share: f32| progress(0.9 * share));
    match Format::of(path) {
        Ok(Format::Png) => save_png(&page.draw(&drawing)?, Some(page.genome), path, &|share| {
            progress(0.9 + 0.1 * share)
        }),
        Ok(Format::Svg) => {
            let plants = page.svg_plants(&drawing)?;
            save(path, &|_| progress(0.9), |out| {
                page.write_svg(&plants, &embedded(page.genome), out)
            })
        }
        _ => bail!("{}: the name of a poster must end in .png or .svg", path.display()),
    }
}

pub fn save_forest(
    forest: &Forest,
    style: &Style,
    path: &Path,
    progress: Progress<'_>,
) -> Result<()> {
    if Format::of(path).ok() != Some(Format::Png) {
        bail!("{}: the name of a forest must end in .png", path.display());
    }
    check(path)?;
    let picture = forest.paint(style, style.size, &|share| progress(0.9 * share))?;
    save_png(&picture, Some(&forest.plant.genome), path, &|share| progress(0.9 + 0.1 * share))
}
