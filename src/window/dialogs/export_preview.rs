//! The picture in the export dialog: what the file would hold.

use crate::{
    animation::Motion,
    export::{Format, Options},
    source::Plant,
    style::Style,
    window::{painting::Subject, pictures::Pictures, theme, widgets},
};
use cultivar_render::{Backdrop, Size};
use egui::{Sense, Ui, Vec2, vec2};
use std::sync::Arc;

pub const SIDE: f32 = 300.0;

pub enum Target {
    Plant(Plant),
    Film(Arc<Motion>),
}

/// Gives the model's triangles, once they are known.
pub fn show(
    ui: &mut Ui,
    pictures: &mut Pictures,
    target: &Target,
    format: Option<Format>,
    options: Options,
) -> Option<usize> {
    let (area, _) = ui.allocate_exact_size(Vec2::splat(SIDE), Sense::hover());
    let style = match format {
        Some(Format::Svg) if options.plotter => {
            Style { backdrop: Backdrop::PAPER, ..options.style }
        }
        None | Some(Format::Png | Format::Svg) => options.style,
        Some(_) => Style::new(Size::nearest(1, 1), theme::palette(ui).backdrop),
    };
    let shape = vec2(style.size.width() as f32, style.size.height() as f32);
    let (rect, size) = widgets::physical(
        ui,
        egui::Rect::from_center_size(area.center(), shape * (SIDE / shape.max_elem())),
    );
    let subject = match target {
        Target::Plant(plant) => {
            Subject::Export(plant.genome.clone(), format.unwrap_or(Format::Png), options)
        }
        Target::Film(motion) => Subject::Frame(motion.clone(), 1.0),
    };
    let shown = pictures.live("Export preview", subject, Style { size, ..style });
    let picture = shown.map(|shown| (shown.texture.id(), shown.texture.size_vec2()));
    if style.backdrop == Backdrop::Transparent {
        chequers(ui, rect);
        picture.into_iter().for_each(|picture| egui::Image::new(picture).paint_at(ui, rect));
    } else {
        widgets::card(ui, rect, picture);
    }
    shown?.facts?.triangles
}

/// The pattern that stands for transparency.
fn chequers(ui: &Ui, rect: egui::Rect) {
    let (colours, painter, side) = (theme::palette(ui), ui.painter_at(rect), 15.0);
    let across = (SIDE / side) as usize;
    painter.rect_filled(rect, 0.0, colours.card);
    for (x, y) in
        (0..across * across).map(|i| (i % across, i / across)).filter(|(x, y)| (x + y) % 2 == 0)
    {
        painter.rect_filled(
            egui::Rect::from_min_size(
                rect.min + vec2(x as f32, y as f32) * side,
                Vec2::splat(side),
            ),
            0.0,
            colours.line.gamma_multiply(0.3),
        );
    }
}
