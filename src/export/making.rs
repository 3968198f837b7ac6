//! Plots, cuts and solids, and what a person wants to know before making one.

use super::format::{Lines, Options};
use crate::style::{Cancelled, Progress};
use anyhow::Result;
use cultivar_growth::Skeleton;
use cultivar_mesh::Measures;
use cultivar_plot::Stage;
use cultivar_render::{
    Backdrop, Camera, Scene,
    plot::{Kind, Lengths, Plot},
};
use std::fmt;

#[derive(Clone, Copy, Debug)]
pub enum Report {
    Plot(Lengths),
    Cut(Lengths),
    Solid(Measures),
}

impl Report {
    pub fn of(plot: &Plot) -> Self {
        if plot.kind == Kind::Cut { Self::Cut(plot.lengths()) } else { Self::Plot(plot.lengths()) }
    }

    /// Says if the thickness that was asked for could not be had.
    pub fn notice(&self, options: &Options) -> Option<String> {
        let Self::Solid(Measures { thinnest_mm: real, .. }) = *self else { return None };
        let asked = options.print.min_thickness_mm;
        let cause = if real > asked { "is too large for parts" } else { "is too low for parts" };
        (real != asked)
            .then(|| format!("the model {cause} of {asked} mm, so its thinnest are {real:.2} mm"))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let so_many = |count: usize, what: &str| {
            format!("{count} {what}{}", if count == 1 { "" } else { "s" })
        };
        match *self {
            Self::Plot(Lengths { strokes, drawn_mm, travelled_mm }) => write!(
                f,
                "{}, with {:.1} m drawn and {:.1} m travelled",
                so_many(strokes, "stroke"),
                drawn_mm / 1000.0,
                travelled_mm / 1000.0
            ),
            Self::Cut(Lengths { strokes, drawn_mm, travelled_mm }) => write!(
                f,
                "{}, with {:.1} m cut and {:.1} m travelled",
                so_many(strokes, "closed path"),
                drawn_mm / 1000.0,
                travelled_mm / 1000.0
            ),
            Self::Solid(Measures { size_mm: size, volume_mm3, islands, .. }) => write!(
                f,
                "{:.0} × {:.0} × {:.0} mm and {:.*} cm³, with {} to support",
                size.x,
                size.y,
                size.z,
                if volume_mm3 < 1000.0 { 2 } else { 1 },
                volume_mm3 / 1000.0,
                so_many(islands, "island")
            ),
        }
    }
}

pub fn stage<'a>(
    plants: &'a [Skeleton; 1],
    camera: Camera,
    options: &Options,
) -> Result<Stage<'a>> {
    Ok(Stage::new(plants, camera, options.page, options.turntable.is_some())?)
}

/// None for an SVG that is a picture.
pub fn plot(
    plants: &[Skeleton; 1],
    camera: Camera,
    options: &Options,
    progress: Progress<'_>,
) -> Result<Option<Plot>> {
    let Options { style, pen_mm, print, .. } = *options;
    let plot = match options.lines {
        Lines::None => return Ok(None),
        Lines::Centres => {
            Some(Scene::new(plants, camera, style.size, Backdrop::PAPER).centre_lines())
        }
        Lines::Drawing => {
            cultivar_plot::drawing(&stage(plants, camera, options)?, pen_mm, progress)
        }
        Lines::Cut => cultivar_plot::cut(
            &stage(plants, camera, options)?,
            print.min_thickness_mm,
            print.foliage,
            progress,
        ),
    };
    Ok(Some(plot.ok_or(Cancelled)?))
}
