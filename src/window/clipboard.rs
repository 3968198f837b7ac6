//! Draws the picture that goes on the system's clipboard.

use super::{
    painting::image_of,
    task::{Task, guarded},
};
use crate::{source::Plant, style::Style};
use anyhow::{Context as _, Result};
use cultivar_render::Size;
use egui::ColorImage;

const SIDE_PX: u32 = 1200;

/// Gives the picture, and what to say once it is copied.
pub type Copying = Task<Result<(ColorImage, String)>>;

pub fn draw(context: &egui::Context, plant: Plant, style: Style) -> Copying {
    let style = Style { size: Size::nearest(SIDE_PX, SIDE_PX), ..style };
    Task::spawn(context, move || {
        let picture = guarded(|| style.portrait(&plant.genome, &|_| true));
        let picture = picture.context("Cannot copy the picture")??;
        Ok((image_of(&picture), format!("Copied a picture of {}.", plant.label())))
    })
}
