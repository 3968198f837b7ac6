//! What the lines of a search start from.

use crate::{
    aim::Look,
    editor::Editor,
    habit::{has_needles, is_palm},
    line::{Line, Terms},
    moves,
    plane::ramp,
};
use cultivar_genome::{Dice, Genome, Group, Plan, interpolate};
use rayon::prelude::*;

/// Kinds that clash with the picture's by this much more than the best does are not tried.
const HOPELESS: f32 = 0.7;
/// The ways in which a parent is led towards a species: the share of its form, and which species.
const PULLS: [(f32, usize); 6] = [(0.0, 0), (0.5, 0), (1.0, 0), (0.75, 1), (1.0, 1), (0.75, 2)];
/// A date palm, and one of a few arching fronds, as people draw.
const PALMS: [&[(&str, f32)]; 2] = [
    &[
        ("lift", -0.08),
        ("droop", 0.0),
        ("leaf_droop", 0.15),
        ("leaf_angle", 45.0),
        ("branch_angle", 98.0),
        ("angle_by_height", -120.0),
    ],
    &[
        ("whorl", 0.0),
        ("branch_angle", 85.0),
        ("angle_by_height", -70.0),
        ("leaf_size", 0.05),
        ("leaves", 1.6),
        ("leaf_angle", 35.0),
        ("leaf_width", 0.7),
    ],
];
/// Leaf colours for a picture that has none, as lightness, chroma and hue: spring, gold and red.
const SEASONS: [[f32; 3]; 3] = [[0.58, 0.1, 122.0], [0.76, 0.14, 85.0], [0.58, 0.17, 38.0]];
const SUMMER: [f32; 3] = [0.47, 0.075, 126.0];
/// The most `leaf_variety` for that. With an autumn tree's, greens run from lime to teal.
const SUMMER_VARIETY: f32 = 0.2;

/// Each species that might do, roughly fitted, the best first.
pub(crate) fn fitted(terms: &Terms, species: &[Genome]) -> Vec<Line> {
    let habit = terms.aim.habit;
    let mut origins = species.to_vec();
    if habit.bare > 0.2 {
        origins.extend(species.iter().filter_map(|one| in_winter(terms, one)));
    }
    if habit.palm > 0.2 {
        origins.extend(
            species.iter().filter(|one| is_palm(one)).flat_map(|palm| other_palms(terms, palm)),
        );
    }
    let least = origins.iter().map(|one| habit.clash(one)).fold(1.0, f32::min);
    origins.retain(|one| habit.clash(one) < least + HOPELESS);
    let mut lines: Vec<Line> =
        origins.into_par_iter().filter_map(|one| start(terms, one)).collect();
    lines.sort_by(|a, b| a.miss.total_cmp(&b.miss));
    lines
}

/// The picture may be of this very plant, or of its child, and then any change is for the worse.
fn start(terms: &Terms, origin: Genome) -> Option<Line> {
    let altered = Line::start(terms, on_its_trunk(terms, &origin));
    let mut plain = Line::dressed(terms, origin);
    if let Some(plain) = &mut plain
        && altered.as_ref().is_none_or(|altered| plain.miss < altered.miss + 0.15)
    {
        plain.tailor(terms, 2);
    }
    altered.into_iter().chain(plain).min_by(|a, b| a.miss.total_cmp(&b.miss))
}

/// A leafy tree without its leaves, and with about as many twigs as the picture has.
fn in_winter(terms: &Terms, tree: &Genome) -> Option<Genome> {
    let mut plant = Editor::new(tree, &terms.locks);
    if tree.plan() != Plan::default() || is_palm(tree) {
        return None;
    }
    plant.set("leaves", 0.0);
    plant.set("dip", 0.0);
    let close = terms.aim.figure(Look::Close);
    let coarseness = (1.1 / close.laciness).clamp(0.6, 3.0);
    plant.set("cutoff", 0.085 * coarseness.powf(1.25));
    plant.set("pipe_power", 2.05 * coarseness.max(1.0).powf(0.45));
    // With few limbs, each is seen to rise and wander.
    let few = ramp(coarseness, 1.0, 2.2);
    for (name, gaunt) in [
        ("whorl", 0.0),
        ("flatten", 0.0),
        ("flat_top", 0.0),
        ("spire", 0.0),
        ("billow", 0.2),
        ("rounding", 0.2),
        ("curl_spread", 20.0),
        ("lift", 0.3),
        ("droop", -0.1),
        ("veil", 0.0),
        ("twig_length", 1.2),
        ("stem_ratio", 0.8),
        ("branches", 1.0),
        ("branch_ratio", 0.68),
    ] {
        plant.set(name, plant.get(name) + (gaunt - plant.get(name)) * few);
    }
    Some(plant.genome)
}

/// Other palms, from one that hangs as a coconut palm does.
fn other_palms(terms: &Terms, palm: &Genome) -> [Genome; 2] {
    PALMS.map(|changes| {
        let mut plant = Editor::new(palm, &terms.locks);
        changes.iter().for_each(|(name, value)| plant.set(name, *value));
        plant.genome
    })
}

/// A tree with the picture's lean and bow, and with one trunk if that has one.
fn on_its_trunk(terms: &Terms, tree: &Genome) -> Genome {
    let (mut plant, wanted) = (Editor::new(tree, &terms.locks), terms.aim.figure(Look::Close));
    let Some(trunk) = wanted.trunk.filter(|_| tree.plan() == Plan::default()) else {
        return plant.genome;
    };
    if trunk.spread < 1.3 * trunk.width + 0.01 {
        plant.set("trunks", 1.0);
    }
    // A short trunk is too little to go by.
    let (rise, trust) = (0.36 * wanted.crown_base, ramp(wanted.crown_base, 0.1, 0.45));
    let [low, high] = [0, 1]
        .map(|part| trust * (trunk.line[part + 1] - trunk.line[part]).atan2(rise).to_degrees());
    plant.set("lean", low.clamp(-30.0, 30.0));
    if is_palm(tree) {
        plant.set("curl", (0.5 * (low - high)).clamp(-8.0, 8.0));
        plant.set("upright", 0.05);
    }
    plant.genome
}

/// A parent, and the same led more and more towards the `models` that fit best.
pub(crate) fn pulled(terms: &Terms, parent: &Genome, models: &[Line]) -> Vec<Line> {
    let models: Vec<&Genome> = models
        .iter()
        .map(|line| &line.origin)
        .filter(|model| model.plan() == parent.plan())
        .collect();
    let led = |(share, model): &(f32, usize)| {
        let mut plant = Editor::new(parent, &terms.locks);
        match models.get(*model) {
            _ if *share == 0.0 => {}
            Some(model) if parent.drivers().is_none() => {
                let between = interpolate(&[parent.clone(), (*model).clone()], *share)?.to;
                let is_form =
                    |group: Group| matches!(group, Group::Shape | Group::Wood | Group::Foliage);
                for (gene, value) in
                    between.genes().filter(|(gene, _)| is_form(gene.group) && gene.name != "length")
                {
                    plant.set(gene.name, value);
                }
            }
            _ => return None,
        }
        start(terms, plant.genome)
    };
    PULLS.par_iter().filter_map(led).collect()
}

/// Another line of the same kind, which sets out from somewhere else.
pub(crate) fn sibling(terms: &Terms, line: &Line, reseeds: bool, dice: &mut Dice) -> Option<Line> {
    let genome = (0..3).fold(line.genome.clone(), |genome, _| {
        genome.stepped(&moves::random(&genome, &terms.locks, dice))
    });
    let genome = if reseeds { genome.with_seed(dice.seed()) } else { genome };
    let mut other = line.restarted(terms, genome, Look::Quick)?;
    other.tailor(terms, 2);
    Some(other)
}

/// A line's plant as the grid shows it. Where the picture has no colours, it has its kind's own,
/// or now and then those of another season. The best for a silhouette stays dark.
pub(crate) fn coloured(terms: &Terms, line: &Line, is_best: bool, number: usize) -> Genome {
    let mut plant = Editor::new(&line.genome, &terms.locks);
    if terms.aim.palette.is_some_and(|palette| !palette.is_silhouette() || is_best) {
        return plant.genome;
    }
    let is_colour =
        |name: &str, group: Group| group == Group::Colour || ["blossom", "berries"].contains(&name);
    for (gene, value) in line.origin.genes().filter(|(gene, _)| is_colour(gene.name, gene.group)) {
        plant.set(gene.name, value);
    }
    let is_green = (100.0..170.0).contains(&plant.get("leaf_hue")) && plant.get("blossom") < 0.5;
    let sheds = terms.aim.habit.spire.max(terms.aim.habit.palm) < 0.5 && !has_needles(&line.genome);
    let colour = match is_best {
        // Most people have a green tree in mind.
        true if !is_green => {
            plant.set("blossom", 0.0);
            plant.set("leaf_variety", plant.get("leaf_variety").min(SUMMER_VARIETY));
            Some(SUMMER)
        }
        false if is_green && sheds && number % 4 == 3 => Some(SEASONS[number / 4 % SEASONS.len()]),
        _ => None,
    };
    for (name, value) in
        ["leaf_lightness", "leaf_chroma", "leaf_hue"].into_iter().zip(colour.into_iter().flatten())
    {
        plant.set(name, value);
    }
    plant.genome
}
