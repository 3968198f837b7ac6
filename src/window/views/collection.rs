//! The starred trees and the built-in species. Any of them can be sent into the grid.

use super::{Cx, bar, centre};
use crate::{
    source::Plant,
    species,
    window::{action::Action, theme::GAP, widgets::tile::Tile},
};
use cultivar_genome::{Genome, Plan};
use cultivar_population::{Id, Operator};
use egui::{Key, Panel, Rect, Sense, Ui, Vec2, vec2};

const LEAST_SIDE: f32 = 150.0;
/// The strip under a thumbnail that holds its name.
const NAME_HEIGHT: f32 = 22.0;

#[derive(Default)]
pub struct Collection {
    /// The keyboard's place among all the tiles, once it has been used.
    cursor: Option<usize>,
}

struct Item<'a> {
    genome: &'a Genome,
    name: String,
    /// `None` for a species.
    id: Option<Id>,
}

impl Collection {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) {
        let starred = cx.population.individuals().iter().filter(|one| one.starred);
        let starred = starred.map(|one| Item {
            genome: &one.genome,
            name: Plant::from(one).label(),
            id: Some(one.id),
        });
        let mut shelves: Vec<(String, &str, Vec<Item<'_>>)> =
            vec![("Starred".into(), "Trees that you star are kept here", starred.collect())];
        for plan in Plan::all() {
            let own = species::all().iter().filter(|one| one.genome.plan() == plan);
            let items = own.map(|one| Item {
                genome: &one.genome,
                name: one.genome.name().unwrap_or(one.name).into(),
                id: None,
            });
            shelves.push((
                format!("Species of the {} plan", plan.name()),
                plan.about(),
                items.collect(),
            ));
        }
        bar(ui, Panel::top("collection bar"), |ui| {
            ui.weak("Click a plant to send it into the grid, picked and ready to breed.");
        });
        centre(ui, |ui| {
            let width = ui.available_width() - GAP / 2.0;
            let columns = (width / LEAST_SIDE).max(1.0) as usize;
            let has_moved = self.follow_keys(
                cx.arrows(ui),
                columns,
                &shelves.iter().map(|shelf| shelf.2.len()).collect::<Vec<_>>(),
            );
            let is_sent = cx.pressed(ui, Key::Enter) || cx.pressed(ui, Key::Space);
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                let (side, mut number) = ((width / columns as f32).floor(), 0);
                for (title, about, items) in &shelves {
                    ui.horizontal(|ui| (ui.heading(title), ui.weak(*about)));
                    let cell = vec2(side, side + NAME_HEIGHT);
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
                        let label = item.id.map_or_else(
                            || format!("Species {}", item.name),
                            |id| format!("Starred {id}"),
                        );
                        let tile = Tile {
                            caption: &item.name,
                            is_focused,
                            is_starred: item.id.is_some(),
                            ..Tile::new(item.genome, label)
                        };
                        if tile.show(ui, cx.pictures, rect).clicked() || (is_focused && is_sent) {
                            cx.actions.push(item.id.map_or_else(
                                || Action::Add(item.genome.clone(), Operator::Species),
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

    /// Moves the cursor through shelves of these lengths, and says whether it moved.
    fn follow_keys(
        &mut self,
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
        self.cursor = Some(self.cursor.and_then(moved).unwrap_or(0));
        true
    }
}
