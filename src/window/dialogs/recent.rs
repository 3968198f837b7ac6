//! The populations worked on lately, each with a picture, a date and a name that can be changed.

use super::{buttons, title};
use crate::window::{
    action::{Action, Command},
    recents::{self, Summary},
    task::Task,
    theme::{self, GAP},
    views::Cx,
    widgets::{self, tile::Tile},
};
use cultivar_population::Event;
use egui::{Label, RichText, ScrollArea, Sense, Ui, vec2};
use std::path::PathBuf;

const COLUMNS: usize = 4;
const SIDE: f32 = 170.0;
const MOST: usize = 40;
/// The height of all else in the dialog, and of its margins.
const FURNITURE: f32 = 190.0;

pub struct Recent {
    reading: Option<Task<Vec<Summary>>>,
    /// Each with its name as it is being typed.
    cards: Vec<(Summary, String)>,
    rows: usize,
}

impl Recent {
    pub fn new(context: &egui::Context, mut paths: Vec<PathBuf>) -> Self {
        paths.truncate(MOST);
        let rows = paths.len().div_ceil(COLUMNS).max(1);
        Self { reading: Some(recents::read(context, paths)), cards: Vec::new(), rows }
    }

    pub fn is_reading(&self) -> bool {
        self.reading.is_some()
    }

    /// False once it has closed.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) -> bool {
        for summary in Task::finish(&mut self.reading).into_iter().flatten() {
            let name = summary.name.clone();
            self.cards.push((summary, name));
        }
        title(
            ui,
            "Recent populations",
            "Click a picture to go on with it, or a name to change it.",
        );
        ui.set_width(COLUMNS as f32 * (SIDE + GAP) + GAP);
        let height =
            (self.rows as f32 * (SIDE + 62.0)).min(ui.ctx().content_rect().height() - FURNITURE);
        let (mut stays, area) = (true, ScrollArea::vertical().auto_shrink(false));
        area.min_scrolled_height(height).max_height(height).show(ui, |ui| {
            for (index, row) in self.cards.chunks_mut(COLUMNS).enumerate() {
                ui.horizontal_top(|ui| {
                    for (column, (summary, typed)) in row.iter_mut().enumerate() {
                        let number = index * COLUMNS + column + 1;
                        stays &= !ui.vertical(|ui| card(ui, cx, summary, typed, number)).inner;
                    }
                });
                ui.add_space(GAP / 2.0);
            }
        });
        buttons(
            ui,
            |_| {},
            |ui| {
                for command in [Command::New, Command::Open] {
                    if ui.button(command.label()).clicked() {
                        cx.run(command);
                    }
                }
                stays &= !ui.button("Close").clicked();
            },
        );
        stays
    }

    /// Asks for the names that were typed, before any other action, which may open one of these.
    pub fn rename(&mut self, cx: &mut Cx<'_>) {
        for (summary, typed) in
            self.cards.iter_mut().filter(|(summary, typed)| summary.name != *typed)
        {
            cx.actions.insert(0, Action::Amend(summary.path.clone(), Event::title(typed)));
            if typed.trim().is_empty() {
                *typed = recents::name_of(None, &summary.path);
            }
            summary.name.clone_from(typed);
        }
    }
}

/// Gives whether it was chosen.
fn card(
    ui: &mut Ui,
    cx: &mut Cx<'_>,
    summary: &Summary,
    typed: &mut String,
    number: usize,
) -> bool {
    ui.set_width(SIDE);
    ui.spacing_mut().item_spacing.y = 4.0;
    let (rect, _) = ui.allocate_exact_size(vec2(SIDE, SIDE), Sense::hover());
    let date =
        summary.changed.map(|date| date.format("%-d %b %Y, %H:%M").to_string()).unwrap_or_default();
    let (remark, tip) = match &summary.contents {
        Ok(contents) => {
            Tile::new(&contents.cover, String::new()).paint(ui, cx.pictures, rect);
            (
                RichText::new(date).weak(),
                format!("Generation {}\n{}", contents.generation, summary.path.display()),
            )
        }
        Err(error) => {
            widgets::card(ui, rect, None);
            (RichText::new("It cannot be read").color(theme::palette(ui).warning), error.clone())
        }
    };
    let is_chosen = widgets::picture_button(ui, rect, &format!("Open {}", summary.name))
        .on_hover_text(tip)
        .clicked();
    ui.add_enabled_ui(summary.contents.is_ok(), |ui| {
        widgets::name_field(ui, &format!("Name of population {number}"), typed, SIDE)
    });
    ui.add(Label::new(remark.small()).truncate());
    if is_chosen {
        cx.actions.push(Action::Open(vec![summary.path.clone().into()]));
    }
    is_chosen
}
