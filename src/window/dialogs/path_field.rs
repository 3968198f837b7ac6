//! A path that can be typed, or chosen in the system's dialog. That dialog runs on its own thread.

use crate::window::{task::Task, widgets};
use egui::{Context, Key, TextEdit, Ui, WidgetInfo, accesskit::Role, vec2};
use std::{
    ops::Range,
    path::{Path, PathBuf},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Save,
}

pub struct PathField {
    text: String,
    purpose: Purpose,
    has_system_dialogs: bool,
    browsing: Option<Task<Option<PathBuf>>>,
    was_chosen: bool,
    chose_nothing: bool,
    wants_keys: bool,
}

impl PathField {
    pub fn new(path: &Path, purpose: Purpose, has_system_dialogs: bool) -> Self {
        Self {
            text: path.display().to_string(),
            purpose,
            has_system_dialogs,
            browsing: None,
            was_chosen: false,
            chose_nothing: false,
            wants_keys: true,
        }
    }

    /// What is typed, less the quotes that file managers add, with `~` as the home folder.
    pub fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        match (text.strip_prefix("~/"), directories::UserDirs::new()) {
            (Some(rest), Some(user)) => user.home_dir().join(rest),
            _ => text.into(),
        }
    }

    pub fn set(&mut self, path: &Path) {
        self.text = path.display().to_string();
    }

    /// Whether a path has just come from the system's dialog.
    pub fn take_chosen(&mut self) -> bool {
        std::mem::take(&mut self.was_chosen)
    }

    pub fn browse(&mut self, context: &Context) {
        let (path, purpose) = (self.path(), self.purpose);
        let choose = move || {
            let mut dialog = rfd::FileDialog::new();
            if let (Some(folder), Some(name)) = (path.parent(), path.file_name()) {
                dialog = dialog.set_directory(folder).set_file_name(name.to_string_lossy());
            }
            if purpose == Purpose::Open { dialog.pick_file() } else { dialog.save_file() }
        };
        if self.has_system_dialogs && self.browsing.is_none() {
            self.browsing = Some(Task::spawn(context, choose));
        }
    }

    /// True if Enter was pressed in it.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        match Task::finish(&mut self.browsing) {
            Some(Some(path)) => {
                self.set(&path);
                self.was_chosen = true;
            }
            Some(None) => self.chose_nothing = true,
            None => {}
        }
        let row = ui.horizontal(|ui| {
            let field = TextEdit::singleline(&mut self.text)
                .hint_text("Type or paste a path")
                .margin(vec2(6.0, 4.0));
            let field = ui.add(field.desired_width(ui.available_width() - 92.0));
            field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, "Path"));
            if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_keys) {
                field.request_focus();
                widgets::select(ui, &field, self.stem());
            }
            if ui
                .add_enabled(
                    self.has_system_dialogs && self.browsing.is_none(),
                    egui::Button::new("Browse…"),
                )
                .clicked()
            {
                self.browse(ui.ctx());
            }
            field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
        });
        if self.chose_nothing {
            ui.weak("No file was chosen. If no chooser appeared, type the path here.");
        }
        row.inner
    }

    /// The characters between the folder and the ending, which are what people want to replace.
    fn stem(&self) -> Range<usize> {
        let start = self.text.rfind(['/', '\\']).map_or(0, |at| at + 1);
        let end = self.text.rfind('.').filter(|dot| *dot >= start).unwrap_or(self.text.len());
        self.text[..start].chars().count()..self.text[..end].chars().count()
    }
}
