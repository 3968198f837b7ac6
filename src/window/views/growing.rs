//! Stands in for the Breed tab while its grid is being fitted to a picture.

use super::{
    Cx, bar,
    breed::{self, Breed},
    centre, history_buttons, inspector,
    layout::Cells,
    picture,
};
use crate::window::{
    action::Action,
    theme,
    widgets::{self, RightEnd, tile::Tile, viewport::Viewport},
};
use cultivar_genome::Genome;
use cultivar_population::{Cell, Population};
use egui::{Key, ProgressBar, Ui};

fn genome_in<'a>(cell: &'a Cell, population: &'a Population) -> Option<&'a Genome> {
    cell.new_genome().or_else(|| Some(&population.get(cell.kept_id()?).ok()?.genome))
}

pub fn show(ui: &mut Ui, cx: &mut Cx<'_>, large: &mut Viewport, breed: &mut Breed) {
    let Some((shown, progress)) =
        cx.fitting.as_ref().map(|fitting| (fitting.shown.clone(), fitting.progress))
    else {
        return;
    };
    bar(ui, "breed bar", |ui| {
        history_buttons(ui, cx);
        ui.heading("Growing trees like yours");
        RightEnd::of(ui, "growing bar").show(|ui| {
            ui.add(ProgressBar::new(progress).desired_width(220.0).desired_height(6.0));
            let stop =
                widgets::primary(ui, "Stop", true).on_hover_text("Keep them as they are now (Esc)");
            if stop.clicked() || cx.pressed(ui, Key::Escape) {
                cx.actions.push(Action::StopFit(None));
            }
        });
    });
    let mut side = inspector::panel(ui);
    breed::line_row(ui);
    centre(ui, |ui| {
        let hint = match shown.is_empty() {
            true => "Looking for the tree…",
            false => "They are still improving. Click one to stop and pick it.",
        };
        breed::hint_row(ui, |ui| drop(ui.weak(hint)));
        breed.last_clicked = grid(ui, cx, &shown);
    });
    picture::strip(&mut side, cx);
    if let Some(best) = shown.iter().find_map(Cell::new_genome) {
        let rect = side.available_rect_before_wrap();
        let rect = rect.with_max_y(rect.max.y.min(rect.min.y + 1.25 * rect.width()));
        large.show(&side, cx, "Large view", best, rect);
    }
}

/// Gives the cell that was clicked, if one was.
fn grid(ui: &mut Ui, cx: &mut Cx<'_>, shown: &[Cell]) -> Option<usize> {
    let mut clicked = None;
    let (population, cells) = (cx.population, Cells::new(ui, shown.len()));
    for (index, cell) in shown.iter().enumerate() {
        let Some(genome) = genome_in(cell, population) else { continue };
        let tile = Tile {
            has_strip: cells.has_strip,
            caption: if cell.kept_id().is_some() { "Parent" } else { "" },
            ..Tile::new(genome, format!("Growing tree {}", index + 1))
        };
        if tile.show(ui, cx.pictures, cells.rect(index)).clicked() {
            cx.actions.push(Action::StopFit(Some(index)));
            clicked = Some(index);
        }
    }
    // A better grid takes over only once it is drawn, and never between a press and its click.
    let fitting = cx.fitting.as_mut()?;
    let (size, backdrop) = (cells.picture_size(ui), theme::palette(ui).backdrop);
    let next = fitting.next.iter().flatten().filter_map(|cell| genome_in(cell, population));
    let missing = next.filter(|genome| cx.pictures.ahead(genome, size, backdrop).is_none()).count();
    if fitting.next.is_some()
        && missing == 0
        && cx.actions.is_empty()
        && !ui.input(|input| input.pointer.any_down())
    {
        fitting.show_next();
        ui.ctx().request_repaint();
    }
    clicked
}
