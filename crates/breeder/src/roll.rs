//! Founders from dice.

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

/// A roll whose leaves are sprays of a real kind. [`Genome::roll`] keeps to the first release's genes.
fn roll(plan: Plan, dice: &mut Dice) -> Genome {
    let mut genome = Genome::roll(plan, dice);
    let (Ok(shape), Ok(spray)) = (plan.gene("leaf_shape"), plan.gene("spray")) else {
        return genome;
    };
    if !genome.shows(spray) {
        return genome;
    }
    // Its own dice, so that the rolls after it do not depend on whether it has leaves.
    let (mut dice, own) =
        (Dice::new(genome.seed()), |name: &str| genome.get(name).unwrap_or_default());
    let kinds = REAL_LEAVES[own("leaf_shape") as usize];
    let green = if (110.0..175.0).contains(&own("leaf_hue")) { 1.0 } else { 0.0 };
    let values = [
        ("leaf_shape", shape.parse(kinds[dice.below(kinds.len())]).expect("a declared shape")),
        ("spray", (spray.dice.0 + (spray.dice.1 - spray.dice.0) * dice.unit()).round()),
        ("leaf_size", own("leaf_size") * SPRAY_LENGTH),
        ("leaves", own("leaves") * SPRAYS_PER_LEAF),
        ("leaf_hue", own("leaf_hue") + green * 0.6 * (REAL_GREEN[0] - own("leaf_hue"))),
        ("leaf_chroma", own("leaf_chroma") + green * 0.7 * (REAL_GREEN[1] - own("leaf_chroma"))),
    ];
    for (name, value) in values {
        let rounded = plan.gene(name).map(|gene| gene.round(value));
        rounded.and_then(|value| genome.set(name, value)).expect("a rounded value is in range");
    }
    genome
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
