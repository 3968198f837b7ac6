//! The Family tree tab: its controls, and who is in it.

use super::{
    Cx, bar, centre,
    family_canvas::Canvas,
    inspector::{self, Inspector},
    replay_button,
};
use crate::{
    pedigree::Pedigree,
    window::{
        action::{Action, Command, Tab},
        painting::hash_of,
        widgets::{self, RightEnd},
    },
};
use egui::{Key, Ui};

#[derive(Default)]
pub struct Family {
    pub siblings: bool,
    /// What the canvas's pedigree was made from.
    stamp: u64,
    canvas: Canvas,
}

impl Family {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, inspector: &mut Inspector) {
        let mut zoom = 1.0;
        bar(ui, "family bar", |ui| zoom = self.toolbar(ui, cx));
        let mut side = inspector::panel(ui);
        self.refresh(cx);
        centre(ui, |ui| self.canvas.show(ui, cx, zoom, &mut inspector.glance));
        inspector.show(&mut side, cx, 6, |ui, cx| {
            ui.horizontal(|ui| {
                replay_button(ui, cx);
                if ui.button("Edit in Studio").clicked() {
                    cx.run(Command::Show(Tab::Studio));
                }
                let recall = ui.button("To the grid");
                if recall
                    .on_hover_text("Put it in the current grid, to cross it with others")
                    .clicked()
                {
                    cx.actions.push(Action::Recall(cx.focus));
                }
            });
        });
    }

    /// Gives the zoom that was asked for.
    fn toolbar(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) -> f32 {
        ui.heading(format!("{} individuals", cx.population.individuals().len()));
        let toggled = ui.checkbox(&mut self.siblings, "Show unpicked siblings").changed();
        if toggled || cx.pressed(ui, Key::S) {
            self.siblings ^= !toggled;
            self.canvas.start_afresh();
        }
        RightEnd::of(ui, "family bar").show(|ui| {
            let zooms_out = ui.button("Zoom out").clicked() || cx.pressed(ui, Key::Minus);
            let zooms_in = ui.button("Zoom in").clicked()
                || cx.pressed(ui, Key::Plus)
                || cx.pressed(ui, Key::Equals);
            if ui.button("Fit").on_hover_text("Show it all (F)").clicked() || cx.pressed(ui, Key::F)
            {
                self.canvas.fit();
            }
            if ui.button("Poster…").on_hover_text("Export the family tree as PNG or SVG").clicked()
            {
                cx.run(Command::Poster);
            }
            let breed = widgets::primary(ui, "Breed from this", true)
                .on_hover_text("Starts a side branch. Nothing is overwritten.");
            if breed.clicked() || cx.pressed(ui, Key::Enter) {
                cx.actions.push(Action::Breed(vec![cx.focus]));
            }
            1.5_f32.powi(i32::from(zooms_in) - i32::from(zooms_out))
        })
    }

    fn refresh(&mut self, cx: &Cx<'_>) {
        let (population, step) = (cx.population, cx.population.current());
        let counts = (population.individuals().len(), population.steps().len());
        let stamp = hash_of((counts, step.number, self.siblings));
        if stamp != self.stamp || !self.canvas.has(cx.focus) {
            self.canvas.set(Pedigree::of_population(population, self.siblings, cx.focus));
            self.stamp = stamp;
        }
    }

    /// Who is in it is settled on the way in, so that a click or a star moves nothing.
    pub fn enter(&mut self) {
        self.stamp = 0;
        self.canvas.start_afresh();
    }
}
