//! The starred trees and the built-in species, with a search. Any of them can be sent into the grid.

use super::{
    Cx, bar, centre,
    glance::Glance,
    inspector,
    shelves::{Item, Origin, Shelf, Stock},
    tile_menu,
};
use crate::source::Plant;
use crate::window::{
    action::Tab,
    theme::GAP,
    widgets::{self, RightEnd, Search, icon::Icon, tile::Tile, viewport::Viewport},
};
use cultivar_render::View;
use egui::{Key, Label, Rect, RichText, Sense, Ui, UiBuilder, Vec2, vec2};

const SEND: &str = "Send to the grid";
const LEAST_SIDE: f32 = 140.0;
/// What the panel has under its picture.
const CAPTION_HEIGHT: f32 = 70.0;

#[derive(Default)]
pub struct Collection {
    pub stock: Stock,
    search: Search,
    /// The keyboard's place among all the tiles, once it has been used.
    cursor: Option<usize>,
    glance: Glance<usize>,
    /// The tile that is shown large: the last that the pointer or the keys were on.
    large: usize,
    pub viewport: Viewport,
    /// The plant on that tile.
    pub shown: Option<Plant>,
}

impl Collection {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) {
        bar(ui, "collection bar", |ui| {
            if self.search.show(ui, "Search by name or kind", 320.0) {
                (self.cursor, self.large) = (None, 0);
            }
            ui.add(
                Label::new(
                    RichText::new(
                        "Click a species to send it into the grid. Right-click for more.",
                    )
                    .weak(),
                )
                .truncate(),
            );
        });
        let (shelves, mut side) =
            (self.stock.shelves(cx.population, &self.search), inspector::panel(ui));
        centre(ui, |ui| self.browse(ui, cx, &shelves));
        let large = self.glance.follow(ui, self.cursor).unwrap_or(self.large);
        if std::mem::replace(&mut self.large, large) != large {
            self.viewport.frame(View::FRONT);
        }
        let item = shelves.iter().flat_map(|shelf| &shelf.items).nth(self.large);
        self.shown = item.map(|item| item.plant.clone());
        if let Some(item) = item {
            inspector::large_view(
                &mut side,
                cx,
                &mut self.viewport,
                &item.plant.genome,
                CAPTION_HEIGHT,
            );
            side.horizontal(|ui| {
                let end = RightEnd::of(ui, "collection panel");
                ui.add(Label::new(RichText::new(&item.name).heading()).truncate());
                if end.show(|ui| widgets::primary(ui, SEND, true)).clicked() {
                    cx.actions.push(item.send());
                }
            });
            side.add(Label::new(RichText::new(&item.home).weak()).truncate());
        }
    }

    fn browse(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, shelves: &[Shelf]) {
        let width = ui.available_width() - GAP / 2.0;
        let columns = (width / LEAST_SIDE).max(1.0) as usize;
        let lengths: Vec<usize> = shelves.iter().map(|shelf| shelf.items.len()).collect();
        let has_moved = follow_keys(&mut self.cursor, cx.arrows(ui), columns, &lengths);
        self.large = self.cursor.filter(|_| has_moved).unwrap_or(self.large);
        let is_sent = cx.pressed(ui, Key::Enter) || cx.pressed(ui, Key::Space);
        if shelves.is_empty() {
            ui.weak("No plant has such a name.");
        }
        egui::ScrollArea::vertical().id_salt(self.search.is_in_use()).auto_shrink(false).show(
            ui,
            |ui| {
                let (cell, mut number) = (vec2(1.0, 1.1) * (width / columns as f32).floor(), 0);
                for Shelf { title, about, items } in shelves {
                    ui.horizontal(|ui| (ui.heading(*title), ui.weak(*about)));
                    let height = cell.y * items.len().div_ceil(columns) as f32 + GAP;
                    let (area, _) = ui.allocate_exact_size(vec2(width, height), Sense::hover());
                    for (index, item) in items.iter().enumerate() {
                        let corner = area.min
                            + cell * vec2((index % columns) as f32, (index / columns) as f32)
                            + Vec2::splat(3.0);
                        let (rect, is_focused) = (
                            Rect::from_min_size(corner, cell - Vec2::splat(GAP)),
                            self.cursor == Some(number),
                        );
                        self.glance.notice(ui, rect, number);
                        let is_clicked = self.tile(ui, cx, item, rect, is_focused);
                        if is_clicked && item.plant.id.is_some() {
                            cx.actions.extend(item.open_in(Tab::Family));
                        } else if is_clicked || (is_focused && is_sent) {
                            cx.actions.push(item.send());
                        }
                        if is_focused && has_moved {
                            ui.scroll_to_rect(rect.expand(40.0), None);
                        }
                        number += 1;
                    }
                }
            },
        );
    }

    /// Gives whether it was clicked.
    fn tile(
        &mut self,
        ui: &mut Ui,
        cx: &mut Cx<'_>,
        item: &Item,
        rect: Rect,
        is_focused: bool,
    ) -> bool {
        let tile = Tile {
            caption: &item.name,
            has_strip: true,
            is_focused,
            ..Tile::new(&item.plant.genome, item.label.clone())
        };
        let (tile, is_species) =
            (tile.show(ui, cx.pictures, rect), matches!(item.origin, Origin::Species));
        let (icon, verb) =
            if item.is_starred { (Icon::Star, "Unstar") } else { (Icon::EmptyStar, "Star") };
        let mut is_toggled = false;
        if !is_species {
            let mut corner =
                ui.new_child(UiBuilder::new().id_salt(&item.label).max_rect(rect.shrink(4.0)));
            let star = icon.button(&mut corner, &format!("{verb} {}", item.name), true);
            is_toggled = star
                .on_hover_text(if item.is_starred { "Remove its star" } else { "Star it again" })
                .clicked();
        }
        tile_menu::attach(ui, &tile, |ui| {
            is_toggled |= !is_species && ui.button(tile_menu::star(item.is_starred)).clicked();
            if ui.button(SEND).clicked() {
                cx.actions.push(item.send());
            }
            if ui.button(tile_menu::STUDIO).clicked() {
                cx.actions.extend(item.open_in(Tab::Studio));
            }
            tile_menu::outlets(ui, cx, || item.plant.clone());
        });
        if is_toggled {
            cx.actions.extend(self.stock.toggle_star(item));
        }
        tile.clicked() && !cx.had_menu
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
