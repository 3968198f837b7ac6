//! The grid: pick the trees that you like, and breed.

use super::{
    Cx, asking, bar, centre, foot, forest_button,
    glance::Glance,
    history_buttons,
    inspector::{self, Inspector},
    layout::Cells,
    picture, replay_button, tile_menu,
};
use crate::{
    describe,
    source::Plant,
    window::{
        action::{Action, Command},
        theme::{self, GAP},
        widgets::{self, RightEnd, icon::Icon, tile::Tile},
    },
};
use cultivar_breeder::Brood;
use cultivar_genome::Group;
use cultivar_population::{Cell, Id, Individual};
use egui::{Align, Key, Layout, RichText, Sense, Slider, Ui, Vec2, WidgetInfo, vec2};

const ANCESTOR_SIDE: f32 = 46.0;

#[derive(Default)]
pub struct Breed {
    /// The cell, so that two quick clicks on two trees are not taken for a double-click.
    pub last_clicked: Option<usize>,
}

impl Breed {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, inspector: &mut Inspector) {
        bar(ui, "breed bar", |ui| toolbar(ui, cx));
        let (mut side, mut foot) = (inspector::panel(ui), line_row(ui));
        centre(ui, |ui| {
            hint_row(ui, |ui| {
                let end = RightEnd::of(ui, "hint");
                hint(ui, cx);
                end.show(|ui| match cx.notes.likes() {
                    None if cx.population.target().is_none() => picture::invitation(ui, cx),
                    _ => asking::likes(ui, cx),
                });
            });
            self.grid(ui, cx, &mut inspector.glance);
        });
        ancestors(&mut foot, cx, &mut inspector.glance);
        inspector.show(&mut side, cx, 0, breeding_options);
    }

    fn grid(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, glance: &mut Glance<Id>) {
        let (population, step) = (cx.population, cx.population.current());
        let cells = Cells::new(ui, step.grid.len());
        for (index, one) in population.grid(step).enumerate() {
            let words = describe::words(cx.notes.changes(one.id), 2);
            let parent = one.parents.first().and_then(|id| population.get(*id).ok());
            let is_pruned =
                parent.is_some_and(|parent| parent.genome.cuts().len() < one.genome.cuts().len());
            let words = if is_pruned { "pruned".into() } else { words };
            let tile = Tile {
                caption: if step.parents.contains(&one.id) {
                    "Parent"
                } else {
                    one.genome.name().unwrap_or(&words)
                },
                parent: parent.map(|parent| &parent.genome),
                has_strip: cells.has_strip,
                is_picked: step.selected.contains(&one.id),
                is_focused: one.id == cx.focus,
                ..Tile::of(one, "Tree")
            };
            let response = tile.show(ui, cx.pictures, cells.rect(index));
            glance.notice(ui, response.rect, one.id);
            tile_menu::of_individual(ui, cx, &response, one);
            if cx.had_menu {
                continue;
            }
            if response.double_clicked() && self.last_clicked == Some(index) {
                cx.actions.push(Action::Breed(vec![one.id]));
                self.last_clicked = None;
            } else if response.clicked() {
                cx.actions.extend([Action::Focus(one.id), Action::TogglePick(one.id)]);
                self.last_clicked = Some(index);
            }
        }

        // The likely next grid is drawn ahead too, so that it can appear at once.
        let size = cells.picture_size(ui);
        for genome in cx.ahead.into_iter().flat_map(Brood::children).filter_map(Cell::new_genome) {
            cx.pictures.ahead(genome, size, theme::palette(ui).backdrop);
        }

        let (right, down) = cx.arrows(ui);
        let mut cell = step.grid.iter().position(|id| *id == cx.focus);
        if (right, down) != (0, 0) {
            let moved = cell.map_or(Some(0), |cell| {
                cell.checked_add_signed(right + down * cells.columns as isize)
            });
            cell = moved.filter(|cell| *cell < step.grid.len()).or(cell);
            cx.actions.extend(cell.map(|cell| Action::Focus(step.grid[cell])));
        }
        let (mut picks, focus) = (step.selected.clone(), cell.map(|cell| step.grid[cell]));
        if let Some(id) = focus.filter(|_| cx.pressed(ui, Key::Space)) {
            cx.actions.push(Action::TogglePick(id));
            if picks.contains(&id) { picks.retain(|other| *other != id) } else { picks.push(id) }
        }
        if cx.pressed(ui, Key::Enter) {
            cx.actions.push(Action::Breed(if picks.is_empty() {
                vec![focus.unwrap_or(cx.focus)]
            } else {
                picks
            }));
        }
    }
}

fn toolbar(ui: &mut Ui, cx: &mut Cx<'_>) {
    let step = cx.population.current();
    history_buttons(ui, cx);
    ui.heading(match step.parents.is_empty() && cx.population.target().is_some() {
        true => "From your picture".into(),
        false => format!("Generation {}", step.generation),
    });
    RightEnd::of(ui, "breed bar").show(|ui| {
        ui.label("Variation");
        ui.weak("subtle");
        ui.spacing_mut().slider_width = 130.0;
        let slider = ui.add(
            Slider::new(&mut cx.settings.strength, 0.05..=1.0).show_value(false).step_by(0.01),
        );
        slider.widget_info(|| WidgetInfo::slider(true, cx.settings.strength.into(), "Variation"));
        slider.on_hover_text("How far children stray from their parents (strength)");
        ui.weak("wild");
        ui.add_space(2.0 * GAP);
        if ui
            .button(Command::NoneOfThese.label())
            .on_hover_text("Keep the parents and try again")
            .clicked()
        {
            cx.run(Command::NoneOfThese);
        }
        let picks = step.selected.len();
        let button = widgets::primary(
            ui,
            &if picks == 0 { "Breed from picks".into() } else { format!("Breed from {picks}") },
            picks > 0,
        );
        if button
            .on_hover_text("Enter")
            .on_disabled_hover_text("Click a tree or two first")
            .clicked()
        {
            cx.actions.push(Action::Breed(step.selected.clone()));
        }
    });
}

/// The line above the grid.
pub fn hint_row(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let size = vec2(ui.available_width(), 17.0);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), contents);
}

/// The row under the grid. It is there before any tree has ancestors, so that the grid keeps its size.
pub fn line_row(ui: &mut Ui) -> Ui {
    foot(ui, "ancestors", ANCESTOR_SIDE)
}

/// One line that says what to do next.
fn hint(ui: &mut Ui, cx: &Cx<'_>) {
    let step = cx.population.current();
    let text = match (step.selected.len(), step.generation) {
        (0, 0) => "Click the trees you like, then Breed. Or double-click one.",
        (0, _) => "Click the best, or double-click one.",
        (1, _) => "Enter breeds it. Or pick a second.",
        _ => "Enter crosses them.",
    };
    let colours = theme::palette(ui);
    ui.add(
        egui::Label::new(RichText::new(text).color(if step.generation == 0 {
            colours.accent
        } else {
            colours.faint
        }))
        .truncate(),
    );
}

fn breeding_options(ui: &mut Ui, cx: &mut Cx<'_>) {
    asking::traits(ui, cx);
    ui.weak("Keep fixed");
    ui.horizontal_wrapped(|ui| {
        theme::compact(ui);
        for group in Group::ALL {
            let button = ui
                .add(egui::Button::new(group.name()).selected(cx.settings.locks.has(group.name())));
            if button
                .on_hover_text(format!("Children keep their parent's {} genes", group.name()))
                .clicked()
            {
                cx.settings.locks.toggle(group.name());
            }
        }
    });
    let genes: Vec<&str> = cx
        .settings
        .locks
        .names()
        .filter(|name| Group::ALL.iter().all(|group| group.name() != *name))
        .collect();
    if !genes.is_empty()
        && ui
            .link(format!("Free the {} locked in the Studio", genes.len()))
            .on_hover_text(genes.join(", "))
            .clicked()
    {
        genes.into_iter().for_each(|name| cx.settings.locks.toggle(name));
    }
    ui.checkbox(&mut cx.settings.guided, "Learn from my picks")
        .on_hover_text("On: guided breeding, which takes clear steps and offers more of what you pick. Off: plain, purely random variation.");
}

/// The focused tree's line. If it is long, the founder and the latest.
fn ancestors(ui: &mut Ui, cx: &mut Cx<'_>, glance: &mut Glance<Id>) {
    let end = RightEnd::of(ui, "ancestors");
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.weak("Ancestors");
    ui.add_space(GAP);
    let room = ((ui.available_width() - 8.0) / (ANCESTOR_SIDE + 16.0)).max(2.0) as usize;
    let mut line: Vec<&Individual> = cx.population.line(cx.focused()).collect();
    let hidden = line.len().saturating_sub(room);
    line.drain(line.len() - hidden - 1..line.len() - 1);
    for (index, one) in line.iter().rev().enumerate() {
        if index == 1 && hidden > 0 {
            ui.weak("…").on_hover_text(format!("{hidden} more, in the Family tree"));
        } else if index > 0 {
            let (rect, _) = ui.allocate_exact_size(vec2(12.0, 12.0), Sense::hover());
            Icon::Forward.paint(ui.painter(), rect.center(), 5.0, theme::palette(ui).line);
        }
        let (rect, _) = ui.allocate_exact_size(Vec2::splat(ANCESTOR_SIDE), Sense::hover());
        let tip = format!(
            "{}, generation {}. Click to bring it back into the grid.",
            Plant::from(*one).label(),
            one.generation
        );
        let tile = Tile::of(one, "Ancestor").show(ui, cx.pictures, rect).on_hover_text(tip);
        glance.notice(ui, rect.expand2(vec2(GAP / 2.0, 0.0)), one.id);
        tile_menu::of_individual(ui, cx, &tile, one);
        if tile.clicked() && !cx.had_menu {
            cx.actions.push(Action::Recall(one.id));
        }
    }
    if cx.focused().parents.is_empty() {
        ui.add_space(GAP);
        ui.add(egui::Label::new(RichText::new("Its line starts here.").weak()).truncate());
    }
    end.show(|ui| {
        replay_button(ui, cx);
        forest_button(ui, cx);
    });
}
