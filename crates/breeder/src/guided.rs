//! Guided breeding: make many hidden candidates, and show a set that is promising and varied.

use crate::{
    Breeder, Request, Round,
    breeder::{Candidate, Parent},
    look::Look,
    plain,
    steering::Steering,
    taste::{self, Prior, Wish, k},
};
use cultivar_genome::Dice;
use cultivar_population::Operator;
use rayon::prelude::*;
use std::sync::Arc;

/// How many of the latest choices are learned from.
pub(crate) const MEMORY: usize = 20;
/// Finding a parent's steering costs a sketch for each gene, so only the first few get one.
const MOST_STEERED: usize = 3;
const WISHES: usize = 160;

struct Entry {
    candidate: Candidate,
    look: Look,
}

pub(crate) fn children(
    breeder: &Breeder,
    round: &Round,
    parents: &[Parent],
    count: usize,
    dice: &mut Dice,
) -> Vec<Candidate> {
    let (request, plan) = (&round.request, parents[0].genome.plan());
    let choice = |shown: &Vec<_>| {
        let looks = breeder.looks_of(shown.iter().map(|(genome, _)| genome));
        looks.into_iter().zip(shown.iter().map(|(_, liked)| *liked)).collect()
    };
    let choices: Vec<Vec<(Arc<Look>, bool)>> = round.choices.iter().map(choice).collect();
    let wishes =
        taste::wishes(&breeder.priors.get(&plan, || Prior::new(plan)), &choices, WISHES, dice);
    let steering =
        |parent: &Parent| breeder.steerings.get(&parent.genome, || Steering::new(&parent.genome));
    let steerings: Vec<Arc<Steering>> = parents.iter().take(MOST_STEERED).map(steering).collect();

    let nursery = Nursery { parents, steerings: &steerings, request };
    let seeds: Vec<u64> = (0..k("POOL", 40.0) as usize + 2 * count).map(|_| dice.seed()).collect();
    let propose = |(turn, seed): (usize, &u64)| {
        nursery.propose(turn, &wishes[turn % WISHES], &mut Dice::new(*seed))
    };
    let pool: Vec<Entry> = seeds.par_iter().enumerate().flat_map_iter(propose).collect();

    let mut chosen = choose(pool, parents, &wishes, count, plain::least_difference(request));
    // Locks or a low strength can leave too few that differ.
    chosen.extend(plain::children(parents, request, count - chosen.len(), dice));
    // The order of merit would put the best guess in the same corner every time.
    for index in 1..chosen.len() {
        chosen.swap(index, dice.below(index + 1));
    }
    chosen
}

struct Nursery<'a> {
    parents: &'a [Parent],
    steerings: &'a [Arc<Steering>],
    request: &'a Request,
}

impl Nursery<'_> {
    /// A random mutant or cross, and the same steered towards one wish.
    fn propose(&self, turn: usize, wish: &Wish, dice: &mut Dice) -> Vec<Entry> {
        let (request, which) = (self.request, turn % self.parents.len());
        let (parent, steering) = (&self.parents[which], self.steerings.get(which));
        let reach = k("REACH", 0.9) * request.strength * (0.6 + 0.9 * request.strength);
        let mut start = plain::cross(self.parents, turn, request, dice);
        let is_cross = start.parents.len() > 1;
        let strength =
            plain::strength_for(&start, request) * (k("MUT0", 0.4) + k("MUT1", 0.8) * dice.unit());
        start.genome = match steering {
            Some(steering) => steering.mutant(&start.genome, strength, &request.locks, dice),
            None => start.genome.mutate(strength, &request.locks, dice),
        };
        let Some(look) = Look::of_candidate(&start.genome) else { return Vec::new() };
        let steered = steering.and_then(|steering| {
            let genome = steering.towards(
                &start.genome,
                &look,
                wish,
                reach * (0.4 + 0.6 * dice.unit()),
                &request.locks,
                dice,
            );
            let operator = if is_cross { start.operator } else { Operator::Guided };
            Some(Entry {
                look: Look::of_candidate(&genome)?,
                candidate: Candidate { genome, operator, parents: start.parents.clone() },
            })
        });
        let fits = |entry: &Entry| {
            plain::is_viable(&entry.look, parent)
                && (is_cross || entry.look.distance(&parent.look) <= k("CAP", 1.15) * reach)
        };
        std::iter::once(Entry { candidate: start, look }).chain(steered).filter(fits).collect()
    }
}

/// Adds, one at a time, the entry that most improves the best on show, summed over the wishes. The
/// last cells go to surprises: whatever is least like the rest.
fn choose(
    pool: Vec<Entry>,
    parents: &[Parent],
    wishes: &[Wish],
    count: usize,
    least_difference: f32,
) -> Vec<Candidate> {
    struct Rated {
        entry: Entry,
        /// From each wish.
        distances: Vec<f32>,
        /// From the nearest plant on show.
        gap: f32,
    }
    let nearest = |distance: &dyn Fn(&Look) -> f32| {
        parents.iter().map(|parent| distance(&parent.look)).fold(f32::MAX, f32::min)
    };
    let rate = |entry: Entry| Rated {
        distances: wishes.iter().map(|wish| wish.distance(&entry.look)).collect(),
        gap: nearest(&|look| look.distance(&entry.look)),
        entry,
    };
    let mut pool: Vec<Rated> = pool.into_par_iter().map(rate).collect();
    let mut best: Vec<f32> =
        wishes.iter().map(|wish| nearest(&|look| wish.distance(look))).collect();
    let (mut chosen, surprises) = (Vec::new(), (count + 1) / 8);
    while chosen.len() < count {
        pool.retain(|rated| rated.gap > least_difference);
        let merit = |rated: &Rated| match chosen.len() + surprises < count {
            true => {
                rated
                    .distances
                    .iter()
                    .zip(&best)
                    .map(|(own, best)| (best - own).max(0.0))
                    .sum::<f32>()
                    + 0.01 * rated.gap
            }
            false => rated.gap,
        };
        let Some((_, index)) = pool.iter().map(merit).zip(0..).max_by(|a, b| a.0.total_cmp(&b.0))
        else {
            break;
        };
        let winner = pool.swap_remove(index);
        best.iter_mut().zip(&winner.distances).for_each(|(best, own)| *best = best.min(*own));
        pool.iter_mut().for_each(|rated| {
            rated.gap = rated.gap.min(rated.entry.look.distance(&winner.entry.look))
        });
        chosen.push(winner.entry.candidate);
    }
    chosen
}
