//! What opens over the window. One dialog shows at a time.

mod easel;
mod export;
mod export_job;
mod export_making;
mod export_memory;
mod export_options;
mod export_preview;
mod export_target;
mod export_uses;
mod help;
mod marking;
mod new;
mod pad;
mod path_field;
mod recent;

pub use export_memory::Remembered;
pub use export_target::Target;
pub use pad::Drawing;

use super::{
    action::{Action, Command},
    desktop,
    settings::Settings,
    views::Cx,
    widgets::{self, RightEnd},
};
use crate::style::Style;
use egui::{Context, Ui};
use export::Export;
use path_field::{PathField, Purpose};
use std::path::{Path, PathBuf};

pub enum Dialog {
    New(new::New),
    Recent(recent::Recent),
    Open(PathField),
    SaveAs(PathField),
    Export(Box<Export>),
    Draw(Box<pad::Pad>),
    Mark(Box<marking::Marking>),
    /// Asks before an action that would lose unsaved work.
    Unsaved(Box<Action>),
    Help,
}

impl Dialog {
    /// The system's own dialog opens with it. If that never appears, a path can still be typed.
    pub fn open(context: &Context, has_system_dialogs: bool) -> Self {
        let mut field = PathField::new(Path::new(""), Purpose::Open, has_system_dialogs);
        field.browse(context);
        Self::Open(field)
    }

    pub fn new_population() -> Self {
        Self::New(new::New::default())
    }

    pub fn recent(context: &Context, paths: Vec<PathBuf>) -> Self {
        Self::Recent(recent::Recent::new(context, paths))
    }

    pub fn save_as(suggestion: &Path, has_system_dialogs: bool) -> Self {
        Self::SaveAs(PathField::new(suggestion, Purpose::Save, has_system_dialogs))
    }

    /// It starts from the view and shading of what is `shown`.
    pub fn export(
        target: Target,
        shown: Style,
        settings: &Settings,
        has_system_dialogs: bool,
    ) -> Self {
        Self::Export(Box::new(Export::new(target, shown, settings, has_system_dialogs)))
    }

    pub fn draw(drawing: Drawing) -> Self {
        Self::Draw(Box::new(pad::Pad::new(drawing)))
    }

    pub fn mark(target: cultivar_population::Target) -> Self {
        Self::Mark(Box::new(marking::Marking::new(target)))
    }

    pub fn is_working(&self) -> bool {
        match self {
            Self::Export(export) => export.is_working(),
            Self::Recent(recent) => recent.is_reading(),
            Self::Draw(pad) => pad.is_working(),
            Self::Mark(marking) => marking.is_working(),
            _ => false,
        }
    }

    /// False once it has closed.
    pub fn show(&mut self, context: &Context, cx: &mut Cx<'_>) -> bool {
        let frame =
            egui::Frame::popup(&context.global_style()).inner_margin(18.0).corner_radius(12.0);
        let modal = egui::Modal::new(egui::Id::unique("dialog")).frame(frame).show(context, |ui| match self {
            Self::New(new) => new.show(ui, cx),
            Self::Recent(recent) => recent.show(ui, cx),
            Self::Open(field) => {
                title(ui, "Open", "A picture of any tree, to grow trees like it. Or a population, a genome, a driver table, or a PNG, SVG, GLB or glTF made by Cultivar.");
                ui.weak(match desktop::takes_drops() {
                    true => "You can also drop files on the window.",
                    false => "Dropping files on the window needs XWayland, which is not in use.",
                });
                ask_path(ui, field, "Open", |path| cx.actions.push(Action::Open(vec![path.into()])))
            }
            Self::SaveAs(field) => {
                title(ui, "Save As", "The whole population goes to a new file, and is saved there from now on.");
                ask_path(ui, field, "Save", |path| cx.actions.push(Action::SaveAs(path.into())))
            }
            Self::Export(export) => export.show(ui, cx),
            Self::Draw(pad) => pad.show(ui, cx),
            Self::Mark(marking) => marking.show(ui, cx),
            Self::Unsaved(action) => unsaved(ui, cx, action),
            Self::Help => help::show(ui),
        });
        // A stray click beside the dialog must not cancel a long export, or lose marks.
        let is_kept = match self {
            Self::Draw(_) | Self::Mark(_) => modal.backdrop_response.clicked(),
            _ => self.is_working(),
        };
        let stays = modal.inner && (is_kept || !modal.should_close());
        // However it closes, a name that is being typed is kept.
        let is_ending = !stays || context.input(|input| input.viewport().close_requested());
        if let Self::Recent(recent) = self
            && (is_ending || !context.text_edit_focused())
        {
            recent.rename(cx);
        }
        stays
    }
}

fn title(ui: &mut Ui, heading: &str, about: &str) {
    ui.set_width(580.0);
    ui.heading(heading);
    ui.weak(about);
    ui.add_space(8.0);
}

/// The last row: a remark, and buttons at the right.
fn buttons<T>(ui: &mut Ui, remark: impl FnOnce(&mut Ui), contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.add_space(8.0);
    let row = ui.horizontal(|ui| {
        let end = RightEnd::of(ui, "dialog");
        remark(ui);
        end.show(contents)
    });
    row.inner
}

/// A last row with Cancel and a button that goes ahead. Gives whether each was clicked.
fn cancel_or(ui: &mut Ui, verb: &str, is_enabled: bool) -> (bool, bool) {
    buttons(
        ui,
        |_| {},
        |ui| (ui.button("Cancel").clicked(), widgets::primary(ui, verb, is_enabled).clicked()),
    )
}

/// A last row with one button, and whether it was clicked.
fn leave(ui: &mut Ui, verb: &str) -> bool {
    buttons(ui, |_| {}, |ui| ui.button(verb).clicked())
}

fn ask_path(ui: &mut Ui, field: &mut PathField, verb: &str, accept: impl FnOnce(&Path)) -> bool {
    let is_given = field.show(ui) || field.take_chosen();
    let path = field.path();
    let can_go = !path.as_os_str().is_empty();
    let (is_cancelled, is_clicked) = cancel_or(ui, verb, can_go);
    let goes = is_clicked || (is_given && can_go);
    if goes {
        accept(&path);
    }
    !is_cancelled && !goes
}

fn unsaved(ui: &mut Ui, cx: &mut Cx<'_>, action: &Action) -> bool {
    title(
        ui,
        "Some of your work is not saved",
        "Its file cannot be written. Save it somewhere else first, or it is lost.",
    );
    buttons(
        ui,
        |_| {},
        |ui| {
            let before = cx.actions.len();
            if ui.button("Lose it and go on").clicked() {
                cx.actions.push(Action::Discarding(Box::new(action.clone())));
            }
            let is_cancelled = ui.button("Cancel").clicked();
            if widgets::primary(ui, "Save somewhere else…", true).clicked() {
                cx.run(Command::SaveAs);
            }
            cx.actions.len() == before && !is_cancelled
        },
    )
}
