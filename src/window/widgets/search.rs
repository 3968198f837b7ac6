//! A field that narrows a list as it is typed in.

use egui::{TextEdit, Ui, WidgetInfo, accesskit::Role, vec2};

#[derive(Default)]
pub struct Search {
    text: String,
}

impl Search {
    /// Gives whether its text changed.
    pub fn show(&mut self, ui: &mut Ui, label: &str, width: f32) -> bool {
        let row = ui.horizontal(|ui| {
            let field =
                TextEdit::singleline(&mut self.text).hint_text(label).margin(vec2(6.0, 4.0));
            let field = ui.add(field.desired_width(width - 66.0));
            field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, label));
            let clears =
                ui.add_enabled(!self.text.is_empty(), egui::Button::new("Clear")).clicked();
            if clears {
                self.text.clear();
            }
            clears || field.changed()
        });
        row.inner
    }

    pub fn is_in_use(&self) -> bool {
        !self.text.trim().is_empty()
    }

    /// Whether each word that was typed is in one of these texts.
    pub fn finds<'a>(&self, texts: impl IntoIterator<Item = &'a str>) -> bool {
        let all = texts.into_iter().map(folded).collect::<Vec<_>>().join(" ");
        folded(&self.text).split_whitespace().all(|word| all.contains(word))
    }

    /// Whether any word that was typed is in this text.
    pub fn touches(&self, text: &str) -> bool {
        folded(&self.text).split_whitespace().any(|word| folded(text).contains(word))
    }
}

/// Letter case does not matter, nor how "colour" is spelled.
fn folded(text: &str) -> String {
    text.to_lowercase().replace("colour", "color")
}
