//! The forms that real trees take, as ranges for dice. The numbers were chosen by eye.
//!
//! Genes rolled each on its own seldom agree: they put needles on a lollipop, or blossom among autumn
//! leaves. So a rolled tree draws a form and a season, and rolls again the genes that those name.

use super::{pick, set, set_leaf};
use cultivar_genome::{Dice, Genome};

/// Genes, each with the least and the most that it may roll.
type Ranges = &'static [(&'static str, f32, f32)];

struct Form {
    /// Its share of the rolls.
    share: f32,
    leaves: &'static [&'static str],
    /// Later ranges replace earlier ones.
    ranges: &'static [Ranges],
    is_evergreen: bool,
}

const FORMS: &[Form] = &[
    Form {
        share: 0.45,
        leaves: &["broad", "oak", "maple", "birch", "ginkgo", "pinnate"],
        ranges: &[ROOMY],
        is_evergreen: false,
    },
    Form {
        share: 0.17,
        leaves: &["broad", "maple", "pinnate", "palm"],
        ranges: &[FREE],
        is_evergreen: false,
    },
    Form { share: 0.08, leaves: &["willow"], ranges: &[FREE, WEEPING], is_evergreen: false },
    Form { share: 0.07, leaves: &["birch"], ranges: &[ROOMY, VEILED], is_evergreen: false },
    Form { share: 0.08, leaves: &["pine"], ranges: &[ROOMY, PINE], is_evergreen: true },
    Form { share: 0.09, leaves: &["fir"], ranges: &[CONIFER, FIR], is_evergreen: true },
    Form { share: 0.06, leaves: &["scale"], ranges: &[CONIFER, PLUME], is_evergreen: true },
];

/// What every form starts from.
const TREE: Ranges = &[
    ("stagger", 1.0, 1.0),
    ("branches", 1.0, 1.0),
    ("branches_spread", 0.0, 0.0),
    ("whorl", 1.0, 2.0),
    ("orders", 16.0, 16.0),
    ("cutoff_spread", 0.0, 0.0),
    ("curl", -2.0, 2.0),
    ("thickness", 0.013, 0.024),
    ("pipe_power", 1.7, 1.95),
    ("taper", 0.0, 0.0),
    ("flare", 0.25, 0.55),
    ("links", 2.0, 2.0),
    ("spray", 20.0, 28.0),
    ("leaf_width", 0.9, 1.25),
    ("leaf_rows", 0.0, 0.0),
    ("wood_chroma", 0.008, 0.028),
    ("bark_ridges", 20.0, 34.0),
    ("dip", 0.85, 0.95),
    ("dip_lightness", 0.28, 0.38),
    ("dip_chroma", 0.012, 0.03),
    ("dip_hue", 45.0, 85.0),
];

/// Limbs that each seek their own mass of foliage.
const ROOMY: Ranges = &[
    ("room", 1.0, 1.0),
    ("stem_ratio", 0.8, 0.85),
    ("branch_ratio", 0.53, 0.6),
    ("curl_spread", 14.0, 30.0),
    ("crown", 0.5, 1.5),
    ("reach", 0.65, 1.6),
    ("rounding", 0.0, 0.0),
    ("droop", -0.1, 0.1),
    ("bare_trunk", 0.0, 0.14),
    ("cutoff", 0.052, 0.066),
    ("twig_length", 1.8, 2.2),
    ("leaves", 1.3, 1.9),
    ("leaf_size", 0.016, 0.019),
    ("leaf_reach", 0.25, 0.4),
];

/// The paper's plain recursion, which keeps the outline that dice gave it.
const FREE: Ranges = &[
    ("stem_ratio", 0.82, 0.86),
    ("branch_ratio", 0.53, 0.6),
    ("curl_spread", 10.0, 20.0),
    ("whorl", 2.0, 2.0),
    ("crown", 0.6, 1.5),
    ("billow", 0.6, 1.0),
    ("rounding", 0.2, 0.6),
    ("droop", -0.3, 0.15),
    ("cutoff", 0.062, 0.075),
    ("twig_length", 1.4, 2.0),
    ("leaves", 2.0, 3.0),
    ("leaf_size", 0.016, 0.019),
    ("leaf_reach", 0.15, 0.3),
];

const WEEPING: Ranges = &[
    ("branch_angle", 38.0, 55.0),
    ("crown", 0.9, 1.3),
    ("reach", 1.15, 1.5),
    ("forking", 0.4, 0.7),
    ("lift", 0.2, 0.45),
    ("flatten", 0.0, 0.0),
    ("flat_top", 0.0, 0.0),
    ("bare_trunk", 0.08, 0.2),
    ("orders", 3.0, 3.0),
    ("cutoff", 0.085, 0.1),
    ("droop", 0.35, 0.55),
    ("veil", 0.25, 0.5),
    ("twig_length", 2.6, 3.8),
    ("leaves", 2.4, 3.0),
    ("leaf_size", 0.02, 0.023),
    ("leaf_width", 1.5, 1.8),
    ("leaf_reach", 0.7, 0.8),
    ("leaf_angle", 24.0, 34.0),
    ("leaf_droop", 0.7, 1.0),
];

/// Slender and pale, with twigs that hang.
const VEILED: Ranges = &[
    ("stem_ratio", 0.87, 0.89),
    ("branch_ratio", 0.41, 0.45),
    ("curl_spread", 11.0, 17.0),
    ("cutoff", 0.08, 0.09),
    ("forking", 0.0, 0.4),
    ("billow", 0.3, 0.65),
    ("branch_angle", 36.0, 48.0),
    ("crown", 0.7, 1.1),
    ("reach", 0.65, 0.95),
    ("lift", 0.4, 0.7),
    ("flatten", 0.0, 0.0),
    ("flat_top", 0.0, 0.0),
    ("veil", 0.1, 0.22),
    ("thickness", 0.0095, 0.013),
    ("pipe_power", 1.55, 1.7),
    ("leaf_size", 0.012, 0.014),
    ("leaf_droop", 0.7, 1.0),
    ("wood_lightness", 0.66, 0.8),
    ("bark_depth", 0.05, 0.15),
    ("bark_marks", 0.6, 0.85),
];

const PINE: Ranges = &[
    ("branch_angle", 70.0, 88.0),
    ("reach", 0.8, 1.3),
    ("billow", 0.8, 1.0),
    ("flatten", 0.6, 0.9),
    ("bare_trunk", 0.12, 0.36),
    ("cutoff", 0.064, 0.074),
    ("thickness", 0.012, 0.019),
    ("leaves", 1.8, 2.4),
    ("leaf_reach", 0.15, 0.25),
    ("leaf_droop", -0.5, -0.2),
    ("wood_chroma", 0.02, 0.045),
];

const CONIFER: Ranges = &[
    ("spire", 0.85, 1.0),
    ("dieback", 0.05, 0.3),
    ("orders", 1.0, 1.0),
    ("stem_ratio_spread", 0.004, 0.01),
    ("branch_ratio_spread", 0.03, 0.05),
    ("curl", 0.0, 0.0),
    ("curl_spread", 7.0, 14.0),
    ("twist_spread", 30.0, 50.0),
    ("angle_by_order", -40.0, -34.0),
    ("angle_by_height", -62.0, -45.0),
    ("crown", 0.75, 1.1),
    ("billow", 0.0, 0.0),
    ("rounding", 0.0, 0.0),
    ("flat_top", 0.0, 0.0),
    ("forking", 0.0, 0.0),
    ("lean", -2.0, 2.0),
    ("upright", 0.85, 1.0),
    ("twig_length", 1.0, 1.0),
    ("thickness", 0.009, 0.012),
    ("taper", 0.1, 0.35),
    ("flare", 0.2, 0.3),
    ("links", 1.0, 1.0),
    ("leaf_reach", 0.55, 0.7),
];

const FIR: Ranges = &[
    ("stem_ratio", 0.92, 0.94),
    ("branches", 4.0, 5.0),
    ("whorl", 6.0, 8.0),
    ("branch_ratio", 0.31, 0.37),
    ("branch_angle", 92.0, 110.0),
    ("reach", 0.8, 1.2),
    ("flatten", 1.0, 1.0),
    ("lift", -0.22, 0.0),
    ("droop", -0.12, -0.03),
    ("veil", 0.0, 0.16),
    ("trunks", 1.0, 1.0),
    ("bare_trunk", 0.02, 0.14),
    ("cutoff", 0.04, 0.046),
    ("width_top", 0.55, 0.8),
    ("leaves", 0.5, 0.65),
    ("leaf_size", 0.03, 0.035),
    ("spray", 70.0, 95.0),
    ("leaf_angle", 50.0, 60.0),
    ("leaf_droop", 0.05, 0.35),
    ("leaf_rows", 0.8, 0.8),
];

/// Upright leaders in one bush, as in juniper and cypress.
const PLUME: Ranges = &[
    ("stem_ratio", 0.95, 0.96),
    ("branches", 0.0, 0.0),
    ("whorl", 3.0, 4.0),
    ("branch_ratio", 0.46, 0.52),
    ("branch_angle", 80.0, 96.0),
    ("reach", 0.6, 0.85),
    ("flatten", 0.0, 0.0),
    ("lift", -0.2, 0.0),
    ("droop", -0.32, -0.2),
    ("trunks", 3.0, 6.0),
    ("fork_angle", 12.0, 38.0),
    ("bare_trunk", 0.0, 0.03),
    ("cutoff", 0.058, 0.066),
    ("leaves", 0.85, 1.1),
    ("leaf_size", 0.024, 0.028),
    ("leaf_width", 0.45, 0.6),
    ("leaf_angle", 28.0, 38.0),
    ("leaf_droop", -0.3, 0.0),
];

/// Each with its share of the trees that shed their leaves.
const SEASONS: &[(f32, Ranges)] = &[(0.45, SUMMER), (0.14, GOLD), (0.2, RED), (0.21, SPRING)];

const SUMMER: Ranges = &[
    ("blossom", 0.0, 0.0),
    ("leaf_lightness", 0.42, 0.56),
    ("leaf_chroma", 0.06, 0.095),
    ("leaf_hue", 117.0, 136.0),
    ("leaf_variety", 0.15, 0.3),
];
const GOLD: Ranges = &[
    ("blossom", 0.0, 0.0),
    ("leaf_lightness", 0.62, 0.76),
    ("leaf_chroma", 0.11, 0.14),
    ("leaf_hue", 72.0, 100.0),
    ("leaf_variety", 0.18, 0.4),
];
const RED: Ranges = &[
    ("blossom", 0.0, 0.0),
    ("leaf_lightness", 0.42, 0.62),
    ("leaf_chroma", 0.09, 0.15),
    ("leaf_hue", 18.0, 58.0),
    ("leaf_variety", 0.2, 0.45),
];
const SPRING: Ranges = &[
    ("blossom", 0.86, 1.0),
    ("berries", 0.0, 0.0),
    ("bloom_lightness", 0.68, 0.9),
    ("bloom_chroma", 0.03, 0.13),
    ("leaf_lightness", 0.5, 0.62),
    ("leaf_chroma", 0.07, 0.1),
    ("leaf_hue", 112.0, 130.0),
];
const EVERGREEN: Ranges = &[
    ("blossom", 0.0, 0.0),
    ("berries", 0.0, 0.0),
    ("leaf_lightness", 0.39, 0.5),
    ("leaf_chroma", 0.03, 0.052),
    ("leaf_hue", 120.0, 146.0),
    ("leaf_variety", 0.15, 0.25),
    ("bark_marks", 0.0, 0.0),
];

/// The choice on which the dice fall, by its share. Those add up to 1.
fn draw<'a, T>(choices: &'a [T], share: impl Fn(&T) -> f32, dice: &mut Dice) -> &'a T {
    let mut left = dice.unit();
    let falls = |choice: &&T| {
        left -= share(choice);
        left < 0.0
    };
    choices.iter().find(falls).unwrap_or(&choices[0])
}

/// Gives a roll of the tree plan a form and a season.
pub(super) fn shape(genome: &mut Genome, dice: &mut Dice) {
    let form = draw(FORMS, |form| form.share, dice);
    let season = match form.is_evergreen {
        true => EVERGREEN,
        false => draw(SEASONS, |(share, _)| *share, dice).1,
    };
    set_leaf(genome, pick(form.leaves, dice));
    for &(name, least, most) in [&[TREE], form.ranges, &[season]].concat().into_iter().flatten() {
        set(genome, name, least + (most - least) * dice.unit());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use cultivar_genome::Plan;

    #[test]
    fn shares_add_up_and_every_range_is_within_its_gene() {
        let forms: f32 = FORMS.iter().map(|form| form.share).sum();
        let seasons: f32 = SEASONS.iter().map(|(share, _)| share).sum();
        assert!((forms - 1.0).abs() < 1e-4 && (seasons - 1.0).abs() < 1e-4);
        let of_forms = FORMS.iter().flat_map(|form| form.ranges);
        let all =
            of_forms.chain(SEASONS.iter().map(|(_, ranges)| ranges)).chain(&[TREE, EVERGREEN]);
        let mut genome = Genome::new(Plan::default());
        for &(name, least, most) in all.copied().flatten() {
            assert!(least <= most, "{name}");
            assert_eq!((genome.set(name, least), genome.set(name, most)), (Ok(()), Ok(())));
        }
    }
}
