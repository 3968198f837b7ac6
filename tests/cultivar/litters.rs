//! One parent's guided litter: every child a different tree, and a sound one.

use crate::support::{breed, eye, from, litter::Variety, litter_of, species, whole};
use cultivar_breeder::{Breeder, Request, Stock, Strategy};
use cultivar_genome::{Dice, Genome, Group, Plan};
use rayon::prelude::*;

#[test]
fn children_differ_in_outline_as_much_as_the_variation_asks() {
    let breeder = cultivar::species::breeder();
    for plan in Plan::all() {
        for stock in [Stock::Species(vec![plan]), Stock::Dice(vec![plan])] {
            // The usual variation has the narrowest margins, so it gets a whole grid of parents.
            let [subtle, usual, wild] = [(8, 0.1), (16, Request::DEFAULT_STRENGTH), (8, 1.0)]
                .map(|(parents, strength)| Variety::of(&breeder, &stock, parents, strength, 5));
            let report = format!("{stock:?}: {subtle:?}, {usual:?}, {wild:?}");
            println!("{report}");
            assert!(subtle.parent_overlap >= 0.8 && usual.same_colours >= 2.0 / 3.0, "{report}");
            assert!(usual.flawed <= 0.02, "{report}");
            // A ring's outline is a disc or a band, whatever its rings do.
            let most = if plan.name() == "torus" { [0.72, 0.66, 0.66] } else { [0.68, 0.6, 0.55] };
            let overlaps = [usual.parent_overlap, usual.sibling_overlap, wild.parent_overlap];
            assert!(overlaps.iter().zip(most).all(|(overlap, most)| *overlap <= most), "{report}");
        }
    }
}

#[test]
fn a_few_children_change_colour_one_is_another_individual_and_the_rest_keep_their_coat() {
    for parent in ["oak", "spruce", "cherry", "willow"].map(species) {
        let children = litter_of(&parent, |_| {});
        let count =
            |is_one: &dyn Fn(&Genome) -> bool| children.iter().filter(|it| is_one(it)).count();
        let recoloured = count(&|child| {
            child.get("leaves") == Some(0.0)
                || child
                    .changes_from(&parent)
                    .iter()
                    .any(|(gene, _)| gene.group == Group::Colour || gene.name == "blossom")
        });
        let reseeded = count(&|child| child.seed() != parent.seed());
        let releaved = count(&|child| child.get("leaf_shape") != parent.get("leaf_shape"));
        assert!(
            (2..=3).contains(&recoloured) && (1..=2).contains(&reseeded) && releaved <= 1,
            "{:?}: {recoloured}, {reseeded}, {releaved}",
            parent.name()
        );
    }
}

/// The limbs that hang below the foot, as a share of the height; and the least sine at which a
/// trunk that is stout enough to show its end rises from the ground.
fn footing(genome: &Genome) -> (f32, f32) {
    let plant = whole(genome);
    let lowest = plant.points().iter().map(|point| point.position.y).fold(0.0, f32::min);
    let trunks = plant.limbs().iter().filter(|limb| limb.parent.is_none());
    let rises = trunks
        .map(|limb| plant.points_of(limb))
        .filter(|trunk| trunk[0].radius > 0.012 * plant.size())
        .map(|trunk| (trunk[1].position - trunk[0].position).normalize().y);
    (-lowest / plant.bounds().1.y, rises.fold(1.0, f32::min))
}

#[test]
fn wild_lines_keep_their_footing_and_gain_no_unseen_blossom() {
    let starts = ["willow", "juniper", "oak", "coastal-pine"];
    let runs = starts.iter().flat_map(|name| Strategy::ALL.iter().map(move |it| (name, *it)));
    runs.collect::<Vec<_>>().par_iter().for_each(|(name, strategy)| {
        let (breeder, mut dice) = (Breeder::default(), Dice::new(2));
        let (mut population, mut pick) = (from(&[species(name)]), 1);
        for round in 0..8 {
            let children = breed(&breeder, &mut population, &[pick], |request| {
                (request.strategy, request.strength) = (*strategy, 0.9);
            });
            for child in &children {
                let (sinking, rise) = footing(child);
                assert!(
                    sinking < 0.06 && rise > 0.65,
                    "{name} {strategy:?} {round}: {sinking}, {rise}"
                );
                let blossom = child.get("blossom").unwrap();
                assert!(
                    *strategy == Strategy::Plain || blossom == 0.0 || blossom >= 0.25,
                    "{name}"
                );
            }
            pick = population.current().grid[dice.below(16)];
        }
        assert_eq!(eye::flaw(&population.get(pick).unwrap().genome), None, "{name} {strategy:?}");
    });
}
