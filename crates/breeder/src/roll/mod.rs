//! Founders from dice.

mod forms;

use crate::look::Look;
use cultivar_genome::{Dice, Genome, Plan};

/// The rolls of the dice before an unviable plant has to do.
const MOST_ROLLS: usize = 50;
/// The real leaves that each of the plain shapes may become, in the order of those.
const REAL_LEAVES: [&[&str]; 4] = [
    &["broad", "broad", "birch", "birch", "ginkgo", "willow"],
    &["pine", "fir", "scale"],
    &["pinnate", "pinnate", "palm"],
    &["oak", "maple"],
];
/// A spray is so many times as long as the single leaf that dice would give. It covers more, so
/// there are fewer.
const SPRAY_LENGTH: f32 = 1.3;
const SPRAYS_PER_LEAF: f32 = 0.7;
/// The hue and chroma that a roll's green is drawn towards, as lime and teal look painted.
const REAL_GREEN: [f32; 2] = [127.0, 0.095];

/// A roll that uses today's genes. [`Genome::roll`] keeps to the first release's.
pub(crate) fn roll(plan: Plan, dice: &mut Dice) -> Genome {
    let mut genome = Genome::roll(plan, dice);
    // Its own dice, so that the rolls after it do not depend on how many it takes.
    let mut dice = Dice::new(genome.seed());
    if plan == Plan::default() {
        forms::shape(&mut genome, &mut dice);
    } else if let Some(spray) = plan.gene("spray").ok().filter(|spray| genome.shows(spray)) {
        open_leaves(&mut genome, spray.dice, &mut dice);
    }
    genome
}

/// Makes a plant's plain leaves real sprays, each with from `least` to `most` more leaves.
fn open_leaves(genome: &mut Genome, (least, most): (f32, f32), dice: &mut Dice) {
    let [shape, size, leaves, hue, chroma] =
        ["leaf_shape", "leaf_size", "leaves", "leaf_hue", "leaf_chroma"]
            .map(|name| genome.get(name).unwrap_or_default());
    set_leaf(genome, pick(REAL_LEAVES[shape as usize], dice));
    set(genome, "spray", (least + (most - least) * dice.unit()).round());
    set(genome, "leaf_size", size * SPRAY_LENGTH);
    set(genome, "leaves", leaves * SPRAYS_PER_LEAF);
    if (110.0..175.0).contains(&hue) {
        set(genome, "leaf_hue", hue + 0.6 * (REAL_GREEN[0] - hue));
        set(genome, "leaf_chroma", chroma + 0.7 * (REAL_GREEN[1] - chroma));
    }
}

fn pick(names: &[&'static str], dice: &mut Dice) -> &'static str {
    names[dice.below(names.len())]
}

fn set(genome: &mut Genome, name: &str, value: f32) {
    let rounded = genome.plan().gene(name).map(|gene| gene.round(value));
    rounded.and_then(|value| genome.set(name, value)).expect("a rounded value is in range");
}

fn set_leaf(genome: &mut Genome, shape: &str) {
    let value = genome.plan().gene("leaf_shape").map(|gene| gene.parse(shape));
    set(genome, "leaf_shape", value.ok().and_then(Result::ok).expect("a declared shape"));
}

pub(crate) fn viable_roll(plan: Plan, dice: &mut Dice) -> (Genome, Look) {
    for _ in 0..MOST_ROLLS {
        let genome = roll(plan, dice);
        if let Some(look) = Look::of_candidate(&genome).filter(|look| look.flaws.is_viable()) {
            return (genome, look);
        }
    }
    let genome = roll(plan, dice);
    let look = Look::of(&genome);
    (genome, look)
}
