//! The four tabs, and the player or forest that stands in for them while it is open.

mod asking;
mod breed;
mod collection;
mod family;
mod family_canvas;
mod glance;
mod growing;
mod inspector;
mod layout;
mod naming;
mod picture;
mod player;
mod shelves;
mod studio;
mod tile_menu;
mod wood;

pub use player::Player;
use wood::Wood;

use super::{
    action::{Action, Command, Tab},
    fitting::Fitting,
    notes::Notes,
    pictures::Pictures,
    settings::Settings,
    theme::GAP,
    tracing::Tracing,
};
use crate::source::Plant;
use cultivar_population::{Id, Individual, Population};
use egui::{Frame, Margin, Ui};

/// What a view may read, and how it asks for changes.
pub struct Cx<'a> {
    pub population: &'a Population,
    pub settings: &'a mut Settings,
    pub pictures: &'a mut Pictures,
    pub actions: &'a mut Vec<Action>,
    pub focus: Id,
    pub notes: &'a Notes,
    pub fitting: Option<&'a mut Fitting>,
    /// Of the picture on show.
    pub tracing: &'a Tracing,
    /// Whether that picture came from the drawing pad.
    pub is_drawn: bool,
    /// The likely next generation.
    pub ahead: Option<&'a cultivar_breeder::Brood>,
    /// Whether plain keys are the view's. They are not while a widget or dialog has the keyboard.
    pub has_keys: bool,
    /// Whether a menu was open when the frame began. A click then only closes that.
    pub had_menu: bool,
}

impl<'a> Cx<'a> {
    pub fn run(&mut self, command: Command) {
        self.actions.push(Action::Run(command));
    }

    pub fn focused(&self) -> &'a Individual {
        self.population.get(self.focus).unwrap_or(&self.population.individuals()[0])
    }

    pub fn pressed(&self, ui: &Ui, key: egui::Key) -> bool {
        self.has_keys && super::widgets::pressed(ui, key)
    }

    pub fn arrows(&self, ui: &Ui) -> (isize, isize) {
        if self.has_keys { super::widgets::arrows(ui) } else { (0, 0) }
    }
}

#[derive(Default)]
pub struct Views {
    inspector: inspector::Inspector,
    breed: breed::Breed,
    studio: studio::Studio,
    family: family::Family,
    collection: collection::Collection,
    pub stage: Option<Stage>,
    /// The forest as it was left.
    last_wood: Option<Wood>,
}

pub enum Stage {
    Player(Player),
    Wood(Box<Wood>),
}

impl Stage {
    pub fn export(&mut self) -> Action {
        match self {
            Self::Player(player) => player.export(),
            Self::Wood(wood) => wood.export(),
        }
    }
}

impl Views {
    /// `file` is that of the open population.
    pub fn entered(
        &mut self,
        tab: Tab,
        context: &egui::Context,
        settings: &Settings,
        file: &std::path::Path,
    ) {
        match tab {
            Tab::Family => self.family.enter(),
            Tab::Collection => {
                self.collection.stock = shelves::Stock::gather(context, &settings.recent, file)
            }
            Tab::Breed | Tab::Studio => {}
        }
    }

    /// The plant that the Collection shows large, while that is on show.
    pub fn collected(&self, tab: Tab) -> Option<&crate::source::Plant> {
        self.collection.shown.as_ref().filter(|_| tab == Tab::Collection)
    }

    /// Where the large plant is seen.
    pub fn viewport(&self, tab: Tab) -> &super::widgets::viewport::Viewport {
        match tab {
            Tab::Studio => self.studio.viewport(),
            Tab::Breed | Tab::Family => &self.inspector.viewport,
            Tab::Collection => &self.collection.viewport,
        }
    }

    /// The individual that is shown large in place of the focused one.
    pub fn glanced(&self, tab: Tab) -> Option<Id> {
        let has_inspector = matches!(tab, Tab::Breed | Tab::Family) && self.stage.is_none();
        self.inspector.glance.at().filter(|_| has_inspector)
    }

    pub fn shows_siblings(&self) -> bool {
        self.family.siblings
    }

    pub fn is_working(&self, tab: Tab) -> bool {
        match tab {
            Tab::Collection => self.collection.stock.is_looking(),
            Tab::Studio => self.studio.is_working(),
            Tab::Breed | Tab::Family => false,
        }
    }

    pub fn close_stage(&mut self) {
        if let Some(Stage::Wood(wood)) = self.stage.take() {
            self.last_wood = Some(*wood);
        }
    }

    pub fn plant_forest(&mut self, plant: Plant, population: &Population) {
        self.close_stage();
        let wood = Wood::new(plant, self.last_wood.take(), population);
        self.stage = Some(Stage::Wood(Box::new(wood)));
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, tab: Tab) {
        if let Some(stage) = &mut self.stage {
            let stays = match stage {
                Stage::Player(player) => player.show(ui, cx),
                Stage::Wood(wood) => wood.show(ui, cx),
            };
            if !stays {
                self.close_stage();
            }
            return;
        }
        match tab {
            Tab::Breed if cx.fitting.is_some() => {
                growing::show(ui, cx, &mut self.inspector.viewport, &mut self.breed)
            }
            Tab::Breed => self.breed.show(ui, cx, &mut self.inspector),
            Tab::Studio => self.studio.show(ui, cx),
            Tab::Family => self.family.show(ui, cx, &mut self.inspector),
            Tab::Collection => self.collection.show(ui, cx),
        }
    }
}

fn frame(ui: &Ui) -> Frame {
    Frame::new()
        .fill(ui.visuals().panel_fill)
        .inner_margin(Margin::symmetric(GAP as i8, GAP as i8 / 2))
}

const BAR_MARGIN: Margin = Margin::symmetric(GAP as i8, 6);

/// The row of controls along the top, with no line under it.
fn bar(ui: &mut Ui, name: &'static str, contents: impl FnOnce(&mut Ui)) {
    let panel = egui::Panel::top(name).frame(frame(ui).inner_margin(BAR_MARGIN));
    panel.show_separator_line(false).resizable(false).show(ui, |ui| ui.horizontal(contents));
}

/// The row under the plants. It is filled after them, as Tab follows the order of filling.
fn foot(ui: &mut Ui, name: &'static str, height: f32) -> Ui {
    let panel = egui::Panel::bottom(name).frame(frame(ui).inner_margin(BAR_MARGIN));
    let row = egui::Layout::left_to_right(egui::Align::Center);
    room_of(ui, panel.exact_size(height + BAR_MARGIN.sum().y), row)
}

/// The column beside the plants, which is filled last.
fn side(ui: &mut Ui, name: &'static str, width: f32) -> Ui {
    let panel = egui::Panel::right(name).frame(frame(ui));
    room_of(ui, panel.exact_size(width), egui::Layout::top_down(egui::Align::Min))
}

fn room_of(ui: &mut Ui, panel: egui::Panel, layout: egui::Layout) -> Ui {
    let room = |ui: &mut Ui| {
        let room = ui.new_child(egui::UiBuilder::new().layout(layout));
        ui.take_available_space();
        room
    };
    panel.show_separator_line(false).resizable(false).show(ui, room).inner
}

fn centre(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    egui::CentralPanel::no_frame().frame(frame(ui)).show(ui, contents);
}

/// The Back and Forward buttons.
fn history_buttons(ui: &mut Ui, cx: &mut Cx<'_>) {
    use super::widgets::icon::Icon;
    let step = cx.population.current();
    let (back, forward) =
        if cx.fitting.is_some() { (Some(step.number), None) } else { (step.from, step.next) };
    for (icon, command, to) in
        [(Icon::Back, Command::Back, back), (Icon::Forward, Command::Forward, forward)]
    {
        let tip =
            format!("{} ({})", command.entry(), ui.ctx().format_shortcut(&command.shortcut()));
        if icon.button(ui, command.label(), to.is_some()).on_hover_text(tip).clicked() {
            cx.run(command);
        }
    }
}

fn replay_button(ui: &mut Ui, cx: &mut Cx<'_>) {
    if ui.button("Replay").on_hover_text("Watch how this tree came to be").clicked() {
        cx.run(Command::Replay);
    }
}

fn shaded_box(ui: &mut Ui, cx: &mut Cx<'_>) {
    ui.checkbox(&mut cx.settings.shaded, "Shaded")
        .on_hover_text("Bark, lit leaves and cast shadows, while the picture is still (L)");
    cx.settings.shaded ^= cx.pressed(ui, egui::Key::L);
}

fn forest_button(ui: &mut Ui, cx: &mut Cx<'_>) {
    if ui.button("Forest").on_hover_text("Plant a forest of this tree").clicked() {
        cx.run(Command::Forest);
    }
}
