//! The top bar: menus, tabs, and whether the work is saved.

use super::{
    action::{Action, Command, Tab},
    recents,
    settings::ThemeChoice,
    theme,
    views::Cx,
    widgets::RightEnd,
};
use egui::{Button, Ui, vec2};
use std::path::Path;

const GRID_SIZES: [usize; 6] = [9, 12, 16, 25, 36, 64];

pub fn bar(ui: &mut Ui, cx: &mut Cx<'_>, tab: Tab, file: &Path, is_saved: bool) {
    egui::Panel::top("menu").show(ui, |ui| {
        ui.add_space(2.0);
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 8.0;
            for (title, commands) in Command::MENUS {
                ui.menu_button(title, |ui| {
                    commands.iter().for_each(|command| item(ui, cx, *command))
                });
            }
            ui.add_space(24.0);
            ui.spacing_mut().button_padding.x = 14.0;
            for other in [Tab::Breed, Tab::Studio, Tab::Family, Tab::Collection] {
                if ui.selectable_label(tab == other, Command::Show(other).label()).clicked() {
                    cx.run(Command::Show(other));
                }
            }
            RightEnd::of(ui, "menu").show(|ui| {
                let name = Button::new(recents::name_of(Some(cx.population), file))
                    .frame_when_inactive(false)
                    .truncate();
                let name =
                    ui.allocate_ui(vec2(200.0, ui.available_height()), |ui| ui.add(name)).inner;
                if name.on_hover_text("Rename this population, or go to another").clicked() {
                    cx.run(Command::Recent);
                }
                let colours = theme::palette(ui);
                let (colour, text) = if is_saved {
                    (colours.faint, "Saved")
                } else {
                    (colours.warning, "Not saved")
                };
                ui.colored_label(colour, text).on_hover_text(format!(
                    "Every step is written as it happens to {}",
                    file.display()
                ));
            });
        });
        ui.add_space(2.0);
    });
}

/// One command, and the submenus that belong after it.
fn item(ui: &mut Ui, cx: &mut Cx<'_>, command: Command) {
    let step = cx.population.current();
    let is_enabled = match command {
        Command::Back => step.from.is_some() || cx.fitting.is_some(),
        Command::Forward => step.next.is_some(),
        _ => true,
    };
    if matches!(command, Command::Quit | Command::Copy | Command::Replay) {
        ui.separator();
    }
    if ui
        .add_enabled(
            is_enabled,
            Button::new(command.entry())
                .shortcut_text(ui.ctx().format_shortcut(&command.shortcut())),
        )
        .clicked()
    {
        cx.run(command);
    }
    match command {
        Command::Draw if ui.button("Start from a picture…").clicked() => cx.run(Command::Open),
        Command::Recent
            if ui
                .button("Open the example")
                .on_hover_text("A copy of a population with a line worth replaying")
                .clicked() =>
        {
            cx.actions.push(Action::OpenExample)
        }
        Command::Morph => {
            ui.separator();
            ui.menu_button("Grid size", |ui| {
                for size in GRID_SIZES {
                    if ui.radio(step.grid.len() == size, format!("{size} trees")).clicked() {
                        cx.actions.push(Action::Resize(size));
                    }
                }
            });
            ui.menu_button("Theme", |ui| {
                for (look, label) in [
                    (ThemeChoice::System, "As the system"),
                    (ThemeChoice::Light, "Light"),
                    (ThemeChoice::Dark, "Dark"),
                ] {
                    ui.radio_value(&mut cx.settings.theme, look, label);
                }
            });
        }
        _ => {}
    }
}
