//! What the grid shows, judged from its pictures.

use crate::support::{
    breed,
    eye::{self, Glance},
    from, input, litter_of, neutral,
    ruler::Wish,
    species, with,
};
use cultivar_breeder::{Breeder, Stock, Strategy};
use cultivar_genome::{Dice, Genome, Group, Locks, Plan};
use cultivar_population::{Event, Id, Population};
use glam::Vec2;
use rayon::prelude::*;

/// Two glances nearer than this are hard to tell apart. Unrelated trees are about 1 apart.
const HARD_TO_TELL: f32 = 0.06;

#[test]
fn dice_rolls_are_viable_and_differ_in_form() {
    for plan in Plan::all() {
        let grids = (0..10)
            .map(|seed| Breeder::default().found(&Stock::Dice(vec![plan]), 50, seed).unwrap());
        let rolls: Vec<Genome> =
            grids.flat_map(|grid| grid.individuals().to_vec()).map(|one| one.genome).collect();
        let flaws: Vec<_> = rolls.par_iter().filter_map(eye::flaw).collect();
        let glances: Vec<Glance> = rolls[..100].par_iter().map(Glance::at).collect();
        let variety = eye::median(glances.array_windows().map(|[a, b]| a.shape_distance(b)));
        println!(
            "{plan:?}: {} of 500 viable, median shape distance {variety:.2}",
            500 - flaws.len()
        );
        assert!(flaws.len() <= 10 && variety > 0.6, "{plan:?}: {flaws:?}, variety {variety}");
    }
}

#[test]
fn children_are_no_copies_and_plain_ones_resemble_their_parent() {
    let breeder = cultivar::species::breeder();
    for (plan, strategy) in
        Plan::all().flat_map(|plan| Strategy::ALL.iter().map(move |strategy| (plan, *strategy)))
    {
        let founders = breeder.found(&Stock::Species(vec![plan]), 16, 7).unwrap();
        let glances: Vec<Glance> =
            founders.individuals().par_iter().map(|one| Glance::at(&one.genome)).collect();
        let judge = |index: usize| {
            let children = breed(&breeder, &mut founders.clone(), &[index as Id + 1], |request| {
                request.strategy = strategy
            });
            let verdict = |child: &Genome| {
                let child = Glance::at(child);
                let own = child.distance(&glances[index]);
                (glances.iter().all(|other| child.distance(other) >= own), own < HARD_TO_TELL)
            };
            children.iter().map(verdict).collect::<Vec<_>>()
        };
        let verdicts: Vec<(bool, bool)> = (0..16).into_par_iter().flat_map_iter(judge).collect();
        let (near, copies) =
            (verdicts.iter().filter(|v| v.0).count(), verdicts.iter().filter(|v| v.1).count());
        println!(
            "{plan:?} {strategy:?}: of {}, {near} nearest to the parent, {copies} hard to tell",
            verdicts.len()
        );
        assert!(
            (strategy == Strategy::Guided || near * 100 >= verdicts.len() * 95)
                && copies * 16 <= verdicts.len(),
            "{plan:?} {strategy:?}: {near}, {copies} of {}",
            verdicts.len()
        );
    }
}

#[test]
fn fifty_generations_of_random_picks_stay_viable() {
    let runs: Vec<_> = Plan::all()
        .flat_map(|plan| Strategy::ALL.iter().map(move |strategy| (plan, *strategy)))
        .collect();
    runs.par_iter().for_each(|(plan, strategy)| {
        let (breeder, mut dice) = (cultivar::species::breeder(), Dice::new(4));
        let mut population = breeder.found(&Stock::Species(vec![*plan]), 16, 4).unwrap();
        for _ in 0..50 {
            let picks: Vec<Id> =
                (0..1 + dice.below(2)).map(|_| population.current().grid[dice.below(16)]).collect();
            breed(&breeder, &mut population, &picks, |request| request.strategy = *strategy);
        }
        let flaws: Vec<_> = population
            .grid(population.current())
            .filter_map(|one| eye::flaw(&one.genome))
            .collect();
        assert!(flaws.is_empty(), "{plan:?} {strategy:?}: {flaws:?}");
    });
}

#[test]
fn parents_stay_in_their_cells_and_children_record_them() {
    let (breeder, mut population) =
        (Breeder::default(), from(&[species("birch"), species("red-coral"), species("palm")]));
    breed(&breeder, &mut population, &[3, 2], |_| {});
    assert_eq!(population.current().grid[1..3], [2, 3]);
    let children = &population.individuals()[16..];
    assert_eq!(children.len(), 14);
    assert!(children.iter().filter(|child| child.parents.len() == 2).count() >= 10);
    assert_eq!(children.iter().filter(|child| child.parents[0] == 2).count(), 7);
    for child in children {
        let first = &population.get(child.parents[0]).unwrap().genome;
        assert!(child.parents.iter().all(|id| [2, 3].contains(id)));
        assert_eq!((child.genome.plan(), child.genome.seed()), (first.plan(), first.seed()));
    }
    breed(&breeder, &mut population, &[], |_| {});
    assert_eq!(
        (&population.current().grid[1..3], population.individuals().len()),
        (&[2, 3][..], 44)
    );
}

#[test]
fn locks_and_strength_rule_both_strategies() {
    let (parent, breeder) = (species("birch"), Breeder::default());
    let (population, own) = (from(std::slice::from_ref(&parent)), Glance::at(&parent));
    for strategy in Strategy::ALL {
        let with = |strength: f32, locks: &[&str]| {
            breed(&breeder, &mut population.clone(), &[1], |request| {
                (request.strategy, request.strength, request.locks) =
                    (*strategy, strength, Locks::parse(locks.iter().copied()).unwrap());
            })
        };
        for child in with(0.8, &["shape", "leaf_hue"]) {
            assert!(
                child
                    .genes()
                    .all(|(gene, value)| (gene.group != Group::Shape && gene.name != "leaf_hue")
                        || parent.get(gene.name) == Some(value))
            );
        }
        let spread = |strength| {
            eye::median(with(strength, &[]).iter().map(|child| Glance::at(child).distance(&own)))
        };
        assert!(
            spread(0.0) == 0.0
                && spread(0.15) * 1.3 < spread(0.45)
                && spread(0.45) * 1.2 < spread(1.0),
            "{strategy:?}"
        );
    }
}

/// Someone wants more of a score for three rounds, then less for three. For each wish, over four
/// sessions: the share of children that are plainly on the liked side of their parent, and how far
/// the best of its last grid is from where the wish began.
fn change_of_mind(score: fn(&Genome) -> f32, strategy: Strategy, learns: bool) -> [Vec2; 2] {
    // A kept file, as the figures are for this plant and the built-in species may change.
    let poplar =
        Genome::from_json(std::str::from_utf8(&input("slim-poplar.json")).unwrap()).unwrap();
    let session = |seed: u64| {
        // Each has its own first grid, or one lucky or unlucky first pick would decide them all.
        let breeder = Breeder::default();
        let mut population =
            breeder.found(&Stock::Genomes(vec![poplar.clone()]), 16, seed).unwrap();
        let mut start = score(&poplar);
        [1.0, -1.0].map(|sign| {
            let best = |population: &Population| {
                let grid = population.grid(population.current());
                let scores = grid.map(|one| (sign * score(&one.genome), one.id));
                scores.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
            };
            let round = |_| {
                let (own, pick) = best(&population);
                let children = breed(&breeder, &mut population, &[pick], |request| {
                    (request.strategy, request.learns, request.seed) = (strategy, learns, seed)
                });
                children.iter().filter(|child| sign * score(child) > own + 0.2).count()
            };
            let share = (0..3).map(round).sum::<usize>() as f32 / 45.0;
            let end = sign * best(&population).0;
            Vec2::new(share, sign * (end - std::mem::replace(&mut start, end))) / 4.0
        })
    };
    let sessions: Vec<[Vec2; 2]> = (0..4).into_par_iter().map(session).collect();
    [0, 1].map(|wish| sessions.iter().map(|session| session[wish]).sum())
}

#[test]
fn guided_breeding_follows_the_picks_and_then_a_change_of_mind() {
    let width = |genome: &Genome| Wish::Wide.score(genome);
    let [guided, unlearned, plain] =
        [(Strategy::Guided, true), (Strategy::Guided, false), (Strategy::Plain, true)]
            .map(|(strategy, learns)| change_of_mind(width, strategy, learns).map(|wish| wish.x));
    println!("{guided:?} against {unlearned:?} and {plain:?}");
    for wish in 0..2 {
        assert!(guided[wish] > plain[wish] + 0.15, "{guided:?} against {plain:?}");
        assert!(guided[wish] > unlearned[wish] + 0.05, "{guided:?} against {unlearned:?}");
    }

    // Both strategies reach a full red, and no child can be redder. What counts is the way back.
    let redness = |genome: &Genome| eye::tint(genome, 32, [1.0, -1.0, 0.0]);
    let [guided, plain] = [Strategy::Guided, Strategy::Plain]
        .map(|strategy| change_of_mind(redness, strategy, true).map(|wish| wish.y));
    println!("{guided:?} against {plain:?}");
    assert!(guided[0] > 0.4 && guided[1] > 1.3 * plain[1], "{guided:?}, {plain:?}");
}

#[test]
fn the_model_is_a_function_of_the_population() {
    let (veteran, mut population) = (Breeder::default(), from(&[species("apple")]));
    breed(&veteran, &mut population, &[3], |_| {});
    let straight = breed(&Breeder::default(), &mut population.clone(), &[20], |_| {});
    breed(&veteran, &mut population, &[25], |_| {});
    population.apply(Event::go_to(1)).unwrap();
    assert_eq!(breed(&veteran, &mut population, &[20], |_| {}), straight);
}

#[test]
fn none_of_these_at_the_start_brings_other_founders() {
    let breeder = cultivar::species::breeder();
    let mut population = breeder.found(&Stock::Species(vec![Plan::default()]), 16, 1).unwrap();
    let first: Vec<Genome> =
        population.individuals().iter().map(|one| one.genome.clone()).collect();
    let second = breed(&breeder, &mut population, &[], |_| {});
    assert!(first.iter().all(|genome| genome.name().is_some()));
    assert!(second.len() == 16 && second.iter().all(|genome| !first.contains(genome)));
}

#[test]
fn a_bare_stem_and_a_vast_plant_can_still_be_bred() {
    for parent in
        [species("spiral"), with(neutral("tree"), &[("branch_ratio", 0.75), ("cutoff", 0.01)])]
    {
        let children = litter_of(&parent, |_| {});
        assert!(
            children.len() == 15
                && children.iter().all(|child| {
                    !child.changes_from(&parent).is_empty() || child.seed() != parent.seed()
                })
        );
    }
}
