//! The traits, as a few large sliders. Each moves several genes, from where they were when the plant came in.

use crate::window::painting::hash_of;
use cultivar_breeder::Trait;
use cultivar_genome::{Genome, Plan, Scale};
use egui::{Align, Layout, Slider, Ui, WidgetInfo, vec2};
use std::{collections::HashMap, sync::Arc};

/// The two ends of each. A plan gets the first [`MOST`] that suit it.
const ENDS: [[&str; 2]; 12] = [
    ["fewer-rings", "more-rings"],
    ["finer-rings", "larger-rings"],
    ["rounder", "lobed"],
    ["face-on", "edge-on"],
    ["narrower", "wider"],
    ["shorter-trunk", "taller-trunk"],
    ["slimmer", "stouter"],
    ["airier", "denser"],
    ["pointed", "flat-topped"],
    ["upswept", "weeping"],
    ["balanced", "windswept"],
    ["straighter", "gnarled"],
];
const MOST: usize = 7;
/// Bold steps from the middle to an end.
const REACH: f32 = 1.6;
const WORD_WIDTH: f32 = 86.0;

/// Where the sliders stand, and the plant that they started from.
#[derive(Clone)]
pub struct Dials {
    base: Arc<Genome>,
    amounts: [f32; MOST],
}

/// The sliders of each plant that has been made here, so that Back and Forward move them too.
#[derive(Default)]
pub struct DialMemory(HashMap<u64, Dials>);

fn key(genome: &Genome) -> u64 {
    hash_of(genome.clone().with_name(""))
}

impl DialMemory {
    pub fn recall(&self, genome: &Genome) -> Dials {
        let fresh = || Dials { base: Arc::new(genome.clone()), amounts: [0.0; MOST] };
        self.0.get(&key(genome)).cloned().unwrap_or_else(fresh)
    }

    pub fn note(&mut self, genome: &Genome, dials: Dials) {
        self.0.insert(key(genome), dials);
    }
}

fn ends(plan: Plan) -> impl Iterator<Item = [Trait; 2]> {
    let named =
        ENDS.iter().filter_map(|[low, high]| Some([Trait::named(low)?, Trait::named(high)?]));
    named.filter(move |ends| ends.iter().all(|one| one.suits(plan))).take(MOST)
}

impl Dials {
    fn plant(&self) -> Genome {
        let turn = |genome: Genome, ([low, high], amount): ([Trait; 2], f32)| match amount {
            0.0 => genome,
            ..0.0 => low.applied(&genome, -amount),
            _ => high.applied(&genome, amount),
        };
        ends(self.base.plan()).zip(self.amounts).fold(Genome::clone(&self.base), turn)
    }

    /// Moves one slider. A gene that was set by hand moves from where it was put.
    fn turn(&mut self, index: usize, amount: f32, genome: &mut Genome) {
        let before = self.plant();
        self.amounts[index] = amount;
        for ((gene, from), (_, to)) in before.genes().zip(self.plant().genes()) {
            let Some(own) = genome.get(gene.name).filter(|_| from != to) else { continue };
            let value = match gene.scale {
                _ if own == from => to,
                Scale::Log => gene.round(own * to / from),
                _ => gene.round(own + to - from),
            };
            genome.set(gene.name, value).expect("rounding keeps it in range");
        }
    }

    pub fn show(&mut self, ui: &mut Ui, genome: &mut Genome) {
        let spacing = ui.spacing_mut();
        (spacing.slider_rail_height, spacing.item_spacing.y) = (8.0, 3.0);
        ui.visuals_mut().slider_trailing_fill = false;
        ui.spacing_mut().slider_width =
            ui.available_width() - 2.0 * (WORD_WIDTH + ui.spacing().item_spacing.x);
        for (index, [low, high]) in ends(genome.plan()).enumerate() {
            // A plant with no wind has none to lose, so that slider starts at its end.
            let reach =
                |one: Trait| if one.applied(&self.base, REACH) == *self.base { 0.0 } else { REACH };
            let (range, mut amount) = (-reach(low)..=reach(high), self.amounts[index]);
            ui.horizontal(|ui| {
                word(ui, low, Layout::right_to_left(Align::Center));
                let slider = ui.add(
                    Slider::new(&mut amount, range)
                        .show_value(false)
                        .smart_aim(false)
                        .step_by(0.02),
                );
                let label = format!("From {} to {}", low.label(), high.label());
                slider.widget_info(|| WidgetInfo::slider(true, amount.into(), &label));
                if slider.changed() {
                    self.turn(index, (amount * 50.0).round() / 50.0, genome);
                }
                word(ui, high, Layout::left_to_right(Align::Center));
            });
        }
    }
}

fn word(ui: &mut Ui, one: Trait, layout: Layout) {
    ui.allocate_ui_with_layout(vec2(WORD_WIDTH, ui.spacing().interact_size.y), layout, |ui| {
        ui.set_min_width(WORD_WIDTH);
        ui.label(one.label()).on_hover_text(one.about());
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_plan_has_sliders_that_change_its_species_and_come_back() {
        assert!(ENDS.as_flattened().iter().all(|name| Trait::named(name).is_some()));
        for species in crate::species::all() {
            let (start, count) = (&species.genome, ends(species.genome.plan()).count());
            assert!(count >= 5, "{}", species.name);
            let (mut dials, mut genome) = (DialMemory::default().recall(start), start.clone());
            for index in 0..count {
                let mut at = |amount| {
                    dials.turn(index, amount, &mut genome);
                    genome.clone()
                };
                assert!(at(-REACH) != at(REACH), "{} {index}", species.name);
            }
            (0..count).for_each(|index| dials.turn(index, 0.0, &mut genome));
            assert_eq!(&genome, start);
        }
    }
}
