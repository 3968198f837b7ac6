use super::{
    action::{Action, Command, Tab},
    clipboard::Copying,
    dialogs::{Dialog, Drawing},
    fitting::Fitting,
    menu,
    notes::Notes,
    nursery::Nursery,
    pictures::Pictures,
    session::{self, Opened, Start},
    settings::{Settings, ThemeChoice},
    task::Task,
    theme::{self, GAP},
    tracing::Tracing,
    views::{Cx, Views},
    widgets,
};
use crate::{source::Plant, style::Style};
use cultivar_population::{Cell, Id, Population, Store, Target};
use cultivar_render::Size;
use egui::{Align2, Context, RichText, ThemePreference, Ui, ViewportCommand};
use std::{collections::VecDeque, path::PathBuf};

/// A line for the person to read. It goes when they next do something.
pub(super) struct Message {
    pub text: String,
    pub is_error: bool,
}

pub struct App {
    pub(super) context: Context,
    pub(super) folder: PathBuf,
    pub(super) settings: Settings,
    saved_settings: Settings,
    pub(super) store: Store,
    /// Why the population is not being saved, if it is not.
    pub(super) problem: Option<String>,
    pub(super) nursery: Nursery,
    pub(super) notes: Notes,
    pictures: Pictures,
    pub(super) opening: Option<Task<anyhow::Result<Opened>>>,
    /// New plants for a grid that is growing.
    pub(super) filling: Option<Task<anyhow::Result<Vec<Cell>>>>,
    pub(super) fitting: Option<Fitting>,
    /// A change to a population that is not the open one.
    pub(super) amending: Option<Task<anyhow::Result<()>>>,
    pub(super) copying: Option<Copying>,
    /// Of the picture on show.
    pub(super) tracing: Tracing,
    /// What was last on the drawing pad.
    pub(super) drawing: Drawing,
    /// The last drawing that plants were grown from.
    pub(super) sketch: Option<Target>,
    /// Actions that wait their turn behind that work.
    pub(super) waiting: VecDeque<Action>,
    pub(super) tab: Tab,
    pub(super) focus: Id,
    pub(super) views: Views,
    pub(super) dialog: Option<Dialog>,
    pub(super) message: Option<Message>,
    pub(super) has_system_dialogs: bool,
    pub(super) may_close: bool,
    /// Whether a widget had the keyboard when the last frame ended.
    widget_had_keys: bool,
}

impl App {
    pub fn new(context: &Context, start: Start) -> Self {
        theme::install(context);
        let (store, problem) = start.garden.settle(&start.folder);
        let mut app = Self {
            context: context.clone(),
            folder: start.folder,
            saved_settings: start.settings.clone(),
            settings: start.settings,
            store,
            problem,
            nursery: Nursery::default(),
            notes: Notes::default(),
            pictures: Pictures::new(context),
            opening: None,
            filling: None,
            fitting: None,
            amending: None,
            copying: None,
            tracing: Tracing::default(),
            drawing: Drawing::default(),
            sketch: None,
            waiting: VecDeque::new(),
            tab: Tab::Breed,
            focus: 0,
            views: Views::default(),
            dialog: None,
            message: None,
            has_system_dialogs: false,
            may_close: false,
            widget_had_keys: false,
        };
        app.arrive();
        app.take_in(start.opened);
        app
    }

    /// Lets it open the system's file dialogs.
    pub(super) fn with_system_dialogs(mut self) -> Self {
        self.has_system_dialogs = true;
        self
    }

    pub fn population(&self) -> &Population {
        self.store.population()
    }

    pub fn focus(&self) -> Id {
        self.focus
    }

    /// Whether nothing is being bred, drawn, opened or exported.
    pub fn is_idle(&self) -> bool {
        let is_working = self.nursery.is_wanted()
            || self.nursery.is_running()
            || self.notes.is_working()
            || self.opening.is_some()
            || self.filling.is_some()
            || self.fitting.is_some()
            || self.copying.is_some()
            || self.amending.is_some()
            || self.tracing.is_working()
            || !self.waiting.is_empty()
            || self.views.is_working(self.tab);
        !is_working
            && self.pictures.is_settled()
            && !self.dialog.as_ref().is_some_and(Dialog::is_working)
    }

    /// The focused plant, or the Collection's.
    pub(super) fn large_plant(&self) -> anyhow::Result<Plant> {
        let focused = self.population().get(self.focus)?;
        Ok(self.views.collected(self.tab).cloned().unwrap_or_else(|| focused.into()))
    }

    /// How a plant is drawn in the large view, or would be. Its size is for the caller to set.
    pub(super) fn style_on_show(&self, plant: &Plant) -> Style {
        let (viewport, plain) = (self.views.viewport(self.tab), self.plain_style());
        if viewport.shows(&plant.genome) { viewport.applied_to(plain) } else { plain }
    }

    pub(super) fn plain_style(&self) -> Style {
        let backdrop = theme::palette_of(&self.context).backdrop;
        Style { shaded: self.settings.shaded, ..Style::new(Size::nearest(1, 1), backdrop) }
    }

    fn show(&mut self, ui: &mut Ui) {
        self.pictures.begin_frame();
        self.collect_finished_work();
        let is_typing = ui.ctx().text_edit_focused();
        let mut actions = self.input(ui, is_typing);
        let (is_drawn, had_menu) = (self.is_drawn(), egui::Popup::is_any_open(ui.ctx()));
        let mut cx = Cx {
            population: self.store.population(),
            settings: &mut self.settings,
            pictures: &mut self.pictures,
            actions: &mut actions,
            focus: self.focus,
            notes: &self.notes,
            fitting: self.fitting.as_mut(),
            tracing: &self.tracing,
            is_drawn,
            ahead: self.nursery.ahead(),
            has_keys: self.dialog.is_none() && !self.widget_had_keys && !had_menu,
            had_menu,
        };
        menu::bar(ui, &mut cx, self.tab, self.store.path(), self.problem.is_none());
        if let Some(problem) = &self.problem {
            unsaved_banner(ui, problem, cx.actions);
        }
        self.views.show(ui, &mut cx, self.tab);
        if self.dialog.as_mut().is_some_and(|dialog| !dialog.show(ui.ctx(), &mut cx)) {
            self.dialog = None;
        }
        self.show_message(ui);
        self.widget_had_keys = ui.memory(|memory| memory.focused().is_some());
        self.pictures.end_frame(self.nursery.is_running() || self.fitting.is_some());

        if !actions.is_empty() {
            self.message = None;
            ui.ctx().request_repaint();
        }
        self.waiting.extend(actions);
        self.collect_finished_work();
        if let Some(failure) = self.pictures.take_failure() {
            self.report(Err(failure));
        }
        self.keep_settings(ui);
    }

    /// The actions that come from shortcuts, the clipboard, dropped files and the close button.
    fn input(&self, ui: &Ui, is_typing: bool) -> Vec<Action> {
        let mut actions = Vec::new();
        if ui.input(|input| input.viewport().close_requested())
            && !self.store.is_saved()
            && !self.may_close
        {
            ui.ctx().send_viewport_cmd(ViewportCommand::CancelClose);
            actions.push(Action::Run(Command::Quit));
        }
        ui.input(|input| {
            if !input.raw.dropped_files.is_empty() {
                actions.push(Action::Open(
                    input.raw.dropped_files.iter().map(|file| file.path().into()).collect(),
                ));
            }
            if self.dialog.is_none() && !is_typing {
                for command in Command::pressed(input) {
                    // A shortcut means the plant that is shown large.
                    let glanced =
                        self.views.glanced(self.tab).filter(|_| command.is_about_a_plant());
                    actions.extend(
                        glanced.map(Action::Focus).into_iter().chain([Action::Run(command)]),
                    );
                }
                let pasted = |event: &egui::Event| match event {
                    egui::Event::Paste(text) => Some(Action::Paste(text.clone())),
                    egui::Event::PasteImage(image) => Some(Action::PastePicture(image.clone())),
                    _ => None,
                };
                actions.extend(input.events.iter().filter_map(pasted));
            }
        });
        actions
    }

    fn show_message(&mut self, ui: &Ui) {
        let Some(Message { text, is_error }) = &self.message else { return };
        let colours = theme::palette(ui);
        // It covers no tile of the grid, and none of the controls under another view.
        let (rise, side_panel) = match self.tab {
            _ if self.views.stage.is_some() => (52.0, 0.0),
            Tab::Breed => (6.0, 300.0),
            Tab::Studio => (52.0, 372.0),
            Tab::Family | Tab::Collection => (12.0, 300.0),
        };
        let area = egui::Area::new(ui.scope_id().with("message"))
            .anchor(Align2::CENTER_BOTTOM, [-side_panel / 2.0, -rise])
            .order(egui::Order::Tooltip);
        let is_dismissed = area.show(ui.ctx(), |ui| {
            let frame = egui::Frame::popup(ui.style()).inner_margin(10.0).fill(colours.card);
            frame
                .show(ui, |ui| {
                    ui.set_max_width(
                        (ui.ctx().content_rect().width() - side_panel - 40.0).min(640.0),
                    );
                    ui.horizontal_wrapped(|ui| {
                        ui.label(RichText::new(text).color(if *is_error {
                            colours.warning
                        } else {
                            colours.text
                        }));
                        ui.button("OK").clicked()
                    })
                    .inner
                })
                .inner
        });
        if is_dismissed.inner || ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.message = None;
        }
    }

    fn keep_settings(&mut self, ui: &Ui) {
        let preference = match self.settings.theme {
            ThemeChoice::System => ThemePreference::System,
            ThemeChoice::Light => ThemePreference::Light,
            ThemeChoice::Dark => ThemePreference::Dark,
        };
        if ui.ctx().options(|options| options.theme_preference) != preference {
            ui.ctx().set_theme(preference);
            ui.ctx().request_repaint();
        }
        self.settings.window.follow(ui.ctx());
        if self.settings != self.saved_settings && !ui.input(|input| input.pointer.any_down()) {
            // A folder that cannot be written is reported for the population, which matters more.
            let _ = self.settings.save(&self.folder);
            self.saved_settings = self.settings.clone();
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    /// The system can end the window with no question asked, as macOS's Dock does.
    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.finish_amending();
        if !self.store.is_saved() && !self.may_close {
            session::rescue(&mut self.store, &self.folder, &mut self.settings);
        }
    }
}

fn unsaved_banner(ui: &mut Ui, problem: &str, actions: &mut Vec<Action>) {
    let colours = theme::palette(ui);
    egui::Panel::top("unsaved")
        .frame(egui::Frame::new().fill(colours.card).inner_margin(GAP))
        .show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                if widgets::primary(ui, Command::SaveAs.label(), true).clicked() {
                    actions.push(Action::Run(Command::SaveAs));
                }
                if ui.button("Try again").clicked() {
                    actions.push(Action::Retry);
                }
                ui.colored_label(
                    colours.warning,
                    format!(
                        "Cannot save to {problem}. Your work is kept while this window is open."
                    ),
                );
            });
        });
}
