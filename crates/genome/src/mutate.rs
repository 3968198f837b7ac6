use crate::{Dice, Gene, Genome, Locks, Plan, Scale};

impl Genome {
    /// Rolls every gene in its dice range.
    pub fn roll(plan: Plan, dice: &mut Dice) -> Self {
        let mut genome = Self::new(plan).with_seed(dice.seed());
        for (value, gene) in genome.values.iter_mut().zip(plan.genes()) {
            if gene.is_dormant(*value) || dice.unit() >= gene.chance {
                continue;
            }
            let (low, high) = gene.dice;
            *value = match gene.scale {
                Scale::Integer | Scale::Choice(_) => {
                    low + dice.below((high - low) as usize + 1) as f32
                }
                _ => gene.round(gene.at_axis(gene.to_axis(low) + dice.unit() * gene.span())),
            };
        }
        genome
    }

    /// A child with the same seed and no name. `strength` runs from 0 (a copy) to 1 (wild).
    ///
    /// Each step is as likely up as down, and reflects at the gene's bounds.
    pub fn mutate(&self, strength: f32, locks: &Locks, dice: &mut Dice) -> Self {
        let strength = strength.clamp(0.0, 1.0);
        let share = 0.2 + 0.4 * strength;
        let size = strength * (0.1 + 0.6 * strength);
        let mut child = self.clone().with_name("");
        for (index, (gene, value)) in self.genes().enumerate() {
            if gene.is_dormant(value) {
                continue;
            }
            let (luck, step, rounding) = (dice.unit(), dice.normal() * size, dice.unit());
            if luck >= share * self.mutability(gene, locks) || step == 0.0 {
                continue;
            }
            child.values[index] = match gene.scale {
                Scale::Choice(names) if rounding < size * 0.5 => {
                    // Chance alone never makes a genome too new for a release that could read it.
                    let known = match gene.later_choices {
                        Some((first, since)) if self.format_version() < since => first,
                        _ => names.len(),
                    };
                    ((value as usize + 1 + dice.below(known - 1)) % known) as f32
                }
                Scale::Choice(_) => value,
                // Rounding at random lets a step smaller than one count sometimes.
                Scale::Integer => reflect(gene, value + (step * gene.span() + rounding).floor()),
                // Dice may roll round the whole circle, but a step that wide would be another colour.
                Scale::Angle => reflect(gene, value + step * gene.span().min(120.0)),
                _ => reflect(gene, gene.to_axis(value) + step * gene.span()),
            };
        }
        child
    }

    /// How readily breeding changes a gene here: 0 if it is locked, fixed or hidden, 1 as a rule,
    /// and between for a rare trait that this genome lacks.
    pub fn mutability(&self, gene: &Gene, locks: &Locks) -> f32 {
        let value = self.get(gene.name);
        let is_fixed = gene.span() == 0.0
            || gene.chance == 0.0
            || value.is_some_and(|value| gene.is_dormant(value));
        if is_fixed || locks.holds(gene) || !self.shows(gene) {
            0.0
        } else if gene.chance < 1.0 && value == Some(gene.neutral) {
            gene.chance
        } else {
            1.0
        }
    }

    /// A child with each gene moved by its entry in `steps`, which are in table order and in
    /// widths of the dice range. A step stops at the gene's bounds.
    pub fn stepped(&self, steps: &[f32]) -> Self {
        let mut child = self.clone().with_name("");
        for ((value, gene), step) in child.values.iter_mut().zip(self.plan.genes()).zip(steps) {
            if *step != 0.0 && step.is_finite() {
                *value = gene.round(gene.at_axis(gene.to_axis(*value) + step * gene.span()));
            }
        }
        child
    }
}

/// The value at a place on a gene's axis, folded back into range as between two mirrors.
fn reflect(gene: &Gene, place: f32) -> f32 {
    if gene.scale == Scale::Angle {
        return gene.round(gene.at_axis(place));
    }
    let low = gene.to_axis(gene.range.0);
    let width = gene.to_axis(gene.range.1) - low;
    let folded = width - ((place - low).rem_euclid(2.0 * width) - width).abs();
    gene.round(gene.at_axis(low + folded))
}
