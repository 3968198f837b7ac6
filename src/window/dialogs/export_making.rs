//! The export dialog's rows for plotters, cutters and printers.

use super::export_options::{choose, number, picture_options, row, view_options};
use crate::export::{FOLIAGES, Format, Lines, Options, PEN_MM};
use cultivar_mesh::Print;
use cultivar_plot::Page;
use cultivar_render::View;
use egui::Ui;
use glam::Vec2Swizzles;
use std::ops::RangeInclusive;

pub const HEIGHT_MM: RangeInclusive<f32> = 5.0..=5000.0;
pub const THICKNESS_MM: RangeInclusive<f32> = 0.05..=50.0;
pub const LINES: [(&str, Lines); 4] = [
    ("pen and ink", Lines::Drawing),
    ("centre lines", Lines::Centres),
    ("picture", Lines::None),
    ("cut", Lines::Cut),
];

pub fn svg_options(ui: &mut Ui, options: &mut Options, shown: View) {
    if matches!(options.lines, Lines::Drawing | Lines::Centres) {
        row(ui, "Style", |ui| choose(ui, &mut options.lines, &LINES[..2]));
    }
    if !options.has_page() {
        return picture_options(ui, &mut options.style, shown);
    }
    page_options(ui, &mut options.page);
    if options.lines == Lines::Cut {
        part_options(ui, &mut options.print, true);
    } else {
        row(ui, "Pen", |ui| number(ui, "Pen in mm", &mut options.pen_mm, PEN_MM, " mm"));
    }
    view_options(ui, &mut options.style, shown);
}

pub fn print_options(ui: &mut Ui, print: &mut Print, format: Format) {
    row(ui, "Height", |ui| number(ui, "Height in mm", &mut print.height_mm, HEIGHT_MM, " mm"));
    part_options(ui, print, format == Format::Stl);
}

fn part_options(ui: &mut Ui, print: &mut Print, has_foliage: bool) {
    row(ui, "Thinnest part", |ui| {
        number(ui, "Thickness in mm", &mut print.min_thickness_mm, THICKNESS_MM, " mm")
    });
    if has_foliage {
        row(ui, "Foliage", |ui| choose(ui, &mut print.foliage, &FOLIAGES));
    }
}

fn page_options(ui: &mut Ui, page: &mut Page) {
    row(ui, "Page", |ui| {
        let mut is_wide = page.size_mm.x > page.size_mm.y;
        let named = Page::NAMED.map(|(name, size)| (name, if is_wide { size.yx() } else { size }));
        choose(ui, &mut page.size_mm, &named);
        if ui.checkbox(&mut is_wide, "Landscape").changed() {
            page.size_mm = page.size_mm.yx();
        }
    });
    row(ui, "Size", |ui| {
        number(ui, "Page width in mm", &mut page.size_mm.x, Page::LEAST_MM..=Page::MOST_MM, "");
        ui.label("×");
        number(ui, "Page height in mm", &mut page.size_mm.y, Page::LEAST_MM..=Page::MOST_MM, "");
        ui.label("mm, with a margin of");
        let mut margin = page.margin();
        number(ui, "Margin in mm", &mut margin, 0.0..=page.widest_margin(), " mm");
        if margin != page.margin() {
            page.margin_mm = Some(margin);
        }
    });
}
