//! An individual's name and star, wherever it is shown large.

use super::Cx;
use crate::window::{
    action::Action,
    widgets::{self, icon::Icon},
};
use cultivar_population::{Id, Individual};
use egui::Ui;

#[derive(Default)]
pub struct NameField {
    /// The name being typed, and whose it is.
    typing: Option<(Id, String)>,
}

impl NameField {
    /// Gives the new name in the frame in which the typing ends.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &mut Cx<'_>,
        one: &Individual,
        width: f32,
    ) -> Option<String> {
        let (id, mut name) =
            self.typing.take().unwrap_or((one.id, one.genome.name().unwrap_or_default().into()));
        let field = widgets::name_field(ui, "Name", &mut name, width);
        // Closing the window ends the typing too.
        if field.has_focus() && !ui.input(|input| input.viewport().close_requested()) {
            self.typing = Some((id, name));
            return None;
        }
        cx.population
            .get(id)
            .ok()
            .filter(|named| named.genome.name().unwrap_or_default() != name)?;
        cx.actions.insert(0, Action::Name(id, name.clone()));
        Some(name)
    }
}

/// Gives whether it was clicked.
pub fn star(ui: &mut Ui, one: &Individual) -> bool {
    let (icon, label) =
        if one.starred { (Icon::Star, "Unstar") } else { (Icon::EmptyStar, "Star") };
    icon.button(ui, label, true).on_hover_text("Starred trees are kept in the Collection").clicked()
}
