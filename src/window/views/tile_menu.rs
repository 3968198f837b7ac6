//! What can be done with the plant on a tile. A right-click opens it, and so do the tile's dots.

use super::Cx;
use crate::{
    source::Plant,
    window::{
        action::{Action, Command, Tab},
        theme,
        widgets::icon::Icon,
    },
};
use cultivar_population::Individual;
use egui::{
    Popup, Rect, Response, Sense, SetOpenCommand, Ui, Vec2, WidgetInfo, accesskit::Role, vec2,
};

const DOTS_SIDE: f32 = 24.0;

/// Shows the menu's `entries` while it is open. Gives whether it has just opened.
pub fn attach(ui: &Ui, tile: &Response, entries: impl FnOnce(&mut Ui)) -> bool {
    let is_open = Popup::is_id_open(ui.ctx(), Popup::default_response_id(tile));
    if !is_open && !tile.contains_pointer() && !tile.secondary_clicked() {
        return false;
    }
    let opens = (tile.rect.size().min_elem() > 3.0 * DOTS_SIDE && dots(ui, tile).clicked())
        || tile.secondary_clicked();
    let menu = Popup::context_menu(tile);
    if opens { menu.open_memory(SetOpenCommand::Bool(true)) } else { menu }.show(|ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        entries(ui)
    });
    opens
}

fn dots(ui: &Ui, tile: &Response) -> Response {
    let centre = tile.rect.right_bottom() - Vec2::splat(DOTS_SIDE / 2.0) - vec2(4.0, 4.0);
    let rect = Rect::from_center_size(centre, Vec2::splat(DOTS_SIDE));
    let (dots, colours) =
        (ui.interact(rect, tile.id.with("dots"), Sense::CLICK), theme::palette(ui));
    dots.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Menu"));
    let fill = if dots.hovered() { colours.line } else { colours.panel };
    ui.painter().circle_filled(centre, DOTS_SIDE / 2.0, fill);
    Icon::Dots.paint(ui.painter(), centre, 7.0, colours.text);
    dots.on_hover_text("Star, export, edit or copy it")
}

/// The menu of one of the population's own. Opening it in the grid gives that one the focus.
pub fn of_individual(ui: &Ui, cx: &mut Cx<'_>, tile: &Response, one: &Individual) {
    let entries = |ui: &mut Ui| {
        if ui.button(star(one.starred)).clicked() {
            cx.actions.push(Action::Star(one.id, !one.starred));
        }
        if ui.button(STUDIO).clicked() {
            cx.actions.extend([Action::Focus(one.id), Action::Run(Command::Show(Tab::Studio))]);
        }
        outlets(ui, cx, || one.into());
    };
    if attach(ui, tile, entries) && cx.population.current().grid.contains(&one.id) {
        cx.actions.push(Action::Focus(one.id));
    }
}

pub fn star(is_starred: bool) -> &'static str {
    if is_starred { "Remove its star" } else { "Star it" }
}

pub const STUDIO: &str = "Edit or prune in the Studio";

/// The entries that need no more than a plant.
pub fn outlets(ui: &mut Ui, cx: &mut Cx<'_>, plant: impl Fn() -> Plant) {
    type Outlet = fn(Plant) -> Action;
    let entries: [(Command, Outlet); 4] = [
        (Command::Forest, Action::Forest),
        (Command::Export, Action::Export),
        (Command::CopyPicture, Action::CopyPicture),
        (Command::Copy, Action::CopyCode),
    ];
    for (command, action) in entries {
        if ui.button(command.label()).clicked() {
            cx.actions.push(action(plant()));
        }
    }
}
