//! The changes that a line tries.

use crate::tailor::LEVELS;
use cultivar_genome::{Dice, Gene, Genome, Group, Locks, Scale};

/// Genes that no front view can tell the worth of, or that make something else of a plant.
const LEFT_ALONE: [&str; 9] = [
    "length",
    "length_spread",
    "symmetry",
    "links",
    "leaf_shape",
    "spray",
    "leaf_rows",
    "blossom",
    "berries",
];

/// Genes of a tree that do much together, and would seldom be rolled together. The steps are in widths
/// of their dice ranges.
const CHORDS: [&[(&str, f32)]; 7] = [
    &[
        ("branch_ratio_spread", -0.35),
        ("stem_ratio_spread", -0.35),
        ("branch_angle_spread", -0.25),
        ("curl_spread", -0.2),
        ("rounding", 0.3),
    ],
    &[("whorl", 0.5), ("cutoff", 0.15)],
    &[("whorl", 1.0), ("reach", -0.15), ("cutoff", 0.2)],
    &[("stem_ratio", 0.25), ("branch_ratio", -0.2), ("cutoff", 0.1)],
    &[("rounding", 0.4), ("reach", 0.15)],
    &[("crown", 0.25), ("billow", 0.2)],
    &[("leaves", 0.3), ("leaf_reach", 0.4)],
];

pub(crate) fn is_form(gene: &Gene) -> bool {
    matches!(gene.group, Group::Shape | Group::Wood | Group::Foliage)
        && !LEFT_ALONE.contains(&gene.name)
}

fn is_outline(gene: &Gene) -> bool {
    gene.name
        .split_once('_')
        .is_some_and(|(kind, level)| ["width", "offset"].contains(&kind) && LEVELS.contains(&level))
}

/// A step for each gene, most of them 0, as [`Genome::stepped`] takes them.
pub(crate) fn random(genome: &Genome, locks: &Locks, dice: &mut Dice) -> Vec<f32> {
    let genes: Vec<(&Gene, f32)> = genome.genes().collect();
    let is_free = |index: &usize| {
        let (gene, value) = genes[*index];
        let would_leaf = gene.name == "leaves" && value == 0.0;
        is_form(gene)
            && !would_leaf
            && !matches!(gene.scale, Scale::Choice(_))
            && !locks.holds(gene)
            && genome.shows(gene)
    };
    let free: Vec<usize> = (0..genes.len()).filter(is_free).collect();
    let mut steps = vec![0.0; genes.len()];
    if dice.unit() < 0.3 {
        let way = if dice.unit() < 0.75 { 1.0 } else { -1.0 };
        for (name, step) in CHORDS[dice.below(CHORDS.len())] {
            free.iter()
                .filter(|index| genes[**index].0.name == *name)
                .for_each(|index| steps[*index] = way * step);
        }
    }
    // The form of the limbs counts for most.
    let weight = |index: &usize| {
        if genes[*index].0.group == Group::Shape && !is_outline(genes[*index].0) { 3 } else { 1 }
    };
    let lots: Vec<usize> = free.iter().flat_map(|index| vec![*index; weight(index)]).collect();
    let count = if steps.iter().any(|step| *step != 0.0) || lots.is_empty() {
        0
    } else {
        1 + dice.below(3)
    };
    for _ in 0..count {
        let index = lots[dice.below(lots.len())];
        let ((gene, value), step) = (genes[index], dice.normal() * [0.6, 1.0, 2.0][dice.below(3)]);
        steps[index] = match gene.scale {
            Scale::Integer => gene.change(value, value + step.signum()),
            _ if is_outline(gene) => 0.12 * step,
            _ => 0.3 * step,
        };
    }
    steps
}
