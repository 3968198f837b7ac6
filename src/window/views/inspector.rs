//! The side panel: the tree under the pointer or else the focused one, large, with its name and story.

use super::{
    Cx,
    glance::Glance,
    naming::{self, NameField},
    picture, side,
};
use crate::{
    describe,
    window::{
        action::{Action, Command},
        theme::{self, GAP},
        widgets::{RightEnd, viewport::Viewport},
    },
};
use cultivar_genome::Genome;
use cultivar_population::{Id, Individual};
use cultivar_render::View;
use egui::{Button, Label, Rect, Sense, Ui, vec2};

const LINE: f32 = 19.0;
const NAME_ROW: f32 = 50.0;

#[derive(Default)]
pub struct Inspector {
    pub viewport: Viewport,
    shown: Option<Id>,
    pub glance: Glance<Id>,
    name: NameField,
    /// The height that the story and the view's controls last took. The picture gets the rest.
    controls_height: f32,
}

pub fn panel(ui: &mut Ui) -> Ui {
    side(ui, "inspector", (ui.available_width() * 0.29).clamp(300.0, 520.0))
}

/// A large view at the top of the panel, which leaves so much `room_below`.
pub fn large_view(
    ui: &mut Ui,
    cx: &mut Cx<'_>,
    viewport: &mut Viewport,
    genome: &Genome,
    room_below: f32,
) {
    let height = (ui.available_height() - room_below).clamp(120.0, ui.available_width() * 1.25);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    viewport
        .show(ui, cx, "Large view", genome, rect)
        .on_hover_text("Drag to turn it, scroll to zoom");
    let corner = Rect::from_min_size(rect.left_top() + vec2(6.0, 6.0), vec2(rect.width(), 22.0));
    let mut corner = ui.new_child(egui::UiBuilder::new().max_rect(corner));
    theme::compact(&mut corner);
    let shaded = corner.add(Button::new("Shaded").selected(cx.settings.shaded).small());
    cx.settings.shaded ^= shaded.on_hover_text("True leaves and bark, under sun and sky").clicked();
    ui.add_space(2.0);
}

impl Inspector {
    /// It lists up to `genes` changes of gene from the parent. `more` adds the view's own controls.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &mut Cx<'_>,
        genes: usize,
        more: impl FnOnce(&mut Ui, &mut Cx<'_>),
    ) {
        if self.shown.replace(cx.focus) != Some(cx.focus) {
            self.viewport.frame(View::FRONT);
        }
        let glanced =
            self.glance.follow(ui, Some(cx.focus)).and_then(|id| cx.population.get(id).ok());
        let one = glanced.unwrap_or(cx.focused());
        // The family tree lists genes instead.
        if genes == 0 {
            picture::strip(ui, cx);
        }
        let story_height = LINE * (genes + 2) as f32;
        // The focused tree keeps its camera while another is glanced at.
        let viewport =
            if one.id == cx.focus { &mut self.viewport } else { &mut Viewport::default() };
        large_view(ui, cx, viewport, &one.genome, NAME_ROW + self.controls_height);
        ui.horizontal(|ui| self.name_row(ui, cx, one));
        let controls = egui::ScrollArea::vertical().show(ui, |ui| {
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                // A fixed height keeps the controls below from jumping as the focus moves.
                ui.set_min_height(story_height);
                ui.add(
                    Label::new(format!("No. {}: {}", one.id, describe::origin(cx.population, one)))
                        .truncate(),
                );
                let words = describe::words(cx.notes.changes(one.id), 4);
                ui.add(Label::new(words).truncate());
                for change in describe::gene_changes(cx.population, one, genes) {
                    ui.add(Label::new(egui::RichText::new(change).weak()).truncate());
                }
            });
            ui.add_space(GAP / 2.0);
            more(ui, cx);
        });
        if (controls.content_size.y - self.controls_height).abs() > 1.0 {
            self.controls_height = controls.content_size.y;
            ui.ctx().request_repaint();
        }
    }

    fn name_row(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, one: &Individual) {
        let end = RightEnd::of(ui, "name row");
        self.name.show(ui, cx, one, ui.available_width());
        end.show(|ui| {
            if naming::star(ui, one) {
                cx.actions.push(Action::Star(one.id, !one.starred));
            }
            let export = ui.button(Command::Export.label());
            if export.on_hover_text("As a picture, a 3D model or a genome").clicked() {
                cx.actions.push(Action::Export(one.into()));
            }
        });
    }
}
