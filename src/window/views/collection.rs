//! The starred trees and the built-in species. Any of them can be sent into the grid.

use super::{Cx, bar, centre};
use crate::{
    source::Plant,
    species,
    window::{action::Action, settings::Settings, task::Task, theme::GAP, widgets::tile::Tile},
};
use cultivar_genome::{Genome, Plan};
use cultivar_population::{Id, Operator};
use egui::{Key, Rect, Sense, Ui, Vec2, vec2};

use std::path::{Path, PathBuf};

const LEAST_SIDE: f32 = 150.0;

#[derive(Default)]
pub struct Collection {
    /// The keyboard's place among all the tiles, once it has been used.
    cursor: Option<usize>,
    /// What is starred in the other recent populations.
    elsewhere: Vec<Plant>,
    looking: Option<Task<Vec<Plant>>>,
}

struct Item<'a> {
    genome: &'a Genome,
    name: String,
    /// What a screen reader says.
    label: String,
    /// How it would join the population, or its id if it is in it.
    origin: Result<Id, Operator>,
}

impl Collection {
    pub fn look_elsewhere(&mut self, context: &egui::Context, settings: &Settings, open: &Path) {
        let open = std::path::absolute(open).unwrap_or_default();
        let others: Vec<PathBuf> =
            settings.recent.iter().filter(|path| **path != open).cloned().collect();
        let stars = |path: &PathBuf| {
            let (population, _) = cultivar_population::read(path).ok()?;
            Some(
                population
                    .individuals()
                    .iter()
                    .filter(|one| one.starred)
                    .map(Plant::from)
                    .collect::<Vec<Plant>>(),
            )
        };
        self.looking =
            Some(Task::spawn(context, move || others.iter().filter_map(stars).flatten().collect()));
    }

    pub fn is_looking(&self) -> bool {
        self.looking.is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) {
        if let Some(found) = Task::finish(&mut self.looking) {
            self.elsewhere = found;
        }
        let starred = cx.population.individuals().iter().filter(|one| one.starred);
        let starred = starred.map(|one| Item {
            genome: &one.genome,
            name: Plant::from(one).label(),
            label: format!("Starred {}", one.id),
            origin: Ok(one.id),
        });
        let mut shelves: Vec<(String, &str, Vec<Item<'_>>)> =
            vec![("Starred".into(), "Trees that you star are kept here", starred.collect())];
        if !self.elsewhere.is_empty() {
            let items = self.elsewhere.iter().zip(1..).map(|(plant, number)| Item {
                genome: &plant.genome,
                name: plant.label(),
                label: format!("Starred elsewhere {number}"),
                origin: Err(Operator::Import),
            });
            shelves.push((
                "Starred earlier".into(),
                "From your other recent populations",
                items.collect(),
            ));
        }
        for plan in Plan::all() {
            let own = species::all().iter().filter(|one| one.genome.plan() == plan);
            let items = own.map(|one| Item {
                genome: &one.genome,
                name: one.genome.name().unwrap_or(one.name).into(),
                label: format!("Species {}", one.genome.name().unwrap_or(one.name)),
                origin: Err(Operator::Species),
            });
            shelves.push((
                format!("Species of the {} plan", plan.name()),
                plan.about(),
                items.collect(),
            ));
        }
        bar(ui, "collection bar", |ui| {
            ui.weak("Click a plant to send it into the grid, picked and ready to breed.");
        });
        centre(ui, |ui| {
            let width = ui.available_width() - GAP / 2.0;
            let columns = (width / LEAST_SIDE).max(1.0) as usize;
            let has_moved = follow_keys(
                &mut self.cursor,
                cx.arrows(ui),
                columns,
                &shelves.iter().map(|shelf| shelf.2.len()).collect::<Vec<_>>(),
            );
            let is_sent = cx.pressed(ui, Key::Enter) || cx.pressed(ui, Key::Space);
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                let (side, mut number) = ((width / columns as f32).floor(), 0);
                for (title, about, items) in &shelves {
                    ui.horizontal(|ui| (ui.heading(title), ui.weak(*about)));
                    let cell = vec2(side, side * 1.1);
                    let (area, _) = ui.allocate_exact_size(
                        vec2(width, cell.y * items.len().div_ceil(columns) as f32 + GAP),
                        Sense::hover(),
                    );
                    for (index, item) in items.iter().enumerate() {
                        let corner = area.min
                            + cell * vec2((index % columns) as f32, (index / columns) as f32)
                            + Vec2::splat(3.0);
                        let (rect, is_focused) = (
                            Rect::from_min_size(corner, cell - Vec2::splat(GAP)),
                            self.cursor == Some(number),
                        );

                        let tile = Tile {
                            caption: &item.name,
                            has_strip: true,
                            is_focused,
                            is_starred: item.origin != Err(Operator::Species),
                            ..Tile::new(item.genome, item.label.clone())
                        };
                        if tile.show(ui, cx.pictures, rect).clicked() || (is_focused && is_sent) {
                            cx.actions.push(item.origin.map_or_else(
                                |operator| Action::Add(item.genome.clone(), operator),
                                Action::Recall,
                            ));
                        }
                        if is_focused && has_moved {
                            ui.scroll_to_rect(rect.expand(40.0), None);
                        }
                        number += 1;
                    }
                }
            });
        });
    }
}

/// Moves the cursor through shelves of these lengths, and says whether it moved.
fn follow_keys(
    cursor: &mut Option<usize>,
    (right, down): (isize, isize),
    columns: usize,
    shelves: &[usize],
) -> bool {
    if (right, down) == (0, 0) {
        return false;
    }
    let lengths = shelves.iter().flat_map(|count| {
        (0..*count).step_by(columns).map(move |first| columns.min(count - first))
    });
    let rows: Vec<std::ops::Range<usize>> = lengths
        .scan(0, |next, length| Some(std::mem::replace(next, *next + length)..*next))
        .collect();
    let moved = |cursor: usize| {
        let row = rows.iter().position(|row| row.contains(&cursor))?;
        let to = &rows[row.saturating_add_signed(down).min(rows.len() - 1)];
        let cursor =
            (to.start + cursor - rows[row].start).min(to.end - 1).saturating_add_signed(right);
        Some(cursor.min(rows.last()?.end - 1))
    };
    *cursor = Some(cursor.and_then(moved).unwrap_or(0));
    true
}
