//! Starts a population, from a picture of each kind of plant.

use super::buttons;
use crate::{
    species,
    window::{
        action::Action,
        kinds,
        theme::{self, GAP},
        views::Cx,
        widgets::{self, tile::Tile},
    },
};
use cultivar_breeder::Stock;
use cultivar_genome::Plan;
use egui::{Label, RichText, Sense, Ui, vec2};

const COLUMNS: usize = 3;
const WIDTH: f32 = 216.0;
const HEIGHT: f32 = 160.0;

#[derive(Default)]
pub struct New {
    name: String,
    rolls_dice: bool,
}

impl New {
    /// False once it has closed.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) -> bool {
        ui.set_width(COLUMNS as f32 * (WIDTH + GAP) - GAP);
        ui.horizontal(|ui| {
            ui.heading("New population");
            ui.add_space(GAP);
            widgets::name_field(ui, "Name of the population", &mut self.name, 260.0);
        });
        ui.weak(
            "What would you like to breed? Your present one stays under File > Recent populations.",
        );
        ui.add_space(4.0);
        let each = Plan::all().map(|plan| (kinds::of(plan), vec![plan]));
        let (all, mut chosen): (Vec<_>, _) =
            (each.chain([(kinds::MIX, Plan::all().collect())]).collect(), None);
        for row in all.chunks(COLUMNS) {
            ui.horizontal_top(|ui| {
                for (kind, plans) in row {
                    if ui.vertical(|ui| card(ui, cx, kind, plans)).inner {
                        chosen = Some(plans.clone());
                    }
                }
            });
            ui.add_space(GAP / 2.0);
        }
        let dice = |ui: &mut Ui| {
            ui.checkbox(&mut self.rolls_dice, "Surprise me: random plants, not known species");
        };
        let stays = !buttons(ui, dice, |ui| ui.button("Cancel").clicked()) && chosen.is_none();
        let stock = if self.rolls_dice { Stock::Dice } else { Stock::Species };
        cx.actions.extend(chosen.map(|plans| Action::New(stock(plans), self.name.clone())));
        stays
    }
}

/// Gives whether it was clicked. A mix shows a plant of each of its first plans.
fn card(ui: &mut Ui, cx: &mut Cx<'_>, kind: &kinds::Kind, plans: &[Plan]) -> bool {
    ui.set_width(WIDTH);
    ui.spacing_mut().item_spacing.y = 2.0;
    let (rect, _) = ui.allocate_exact_size(vec2(WIDTH, HEIGHT), Sense::hover());
    widgets::card(ui, rect, None);
    let shown = &plans[..plans.len().min(4)];
    let across = shown.len().isqrt();
    let cell = rect.size() / across as f32;
    for (index, plan) in shown.iter().enumerate() {
        let corner = rect.min + cell * vec2((index % across) as f32, (index / across) as f32);
        if let Some(genome) = species::named(kinds::of(*plan).species) {
            Tile::new(genome, String::new()).paint(
                ui,
                cx.pictures,
                egui::Rect::from_min_size(corner, cell),
            );
        }
    }
    let button = widgets::picture_button(ui, rect, kind.title);
    ui.add(Label::new(RichText::new(kind.title).size(16.0).color(theme::palette(ui).text)));
    ui.add(Label::new(RichText::new(kind.about).small().weak()).truncate());
    button.clicked()
}
