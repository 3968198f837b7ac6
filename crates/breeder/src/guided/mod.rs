//! Guided breeding: make many hidden candidates, and show a set that is promising and varied.

use crate::{
    Breeder, Request, Round,
    breeder::{Candidate, Parent},
    look::Look,
    plain,
    steering::Steering,
    taste::{self, Prior, Wish},
};
use cultivar_genome::Dice;
use cultivar_population::Operator;
use rayon::prelude::*;
use std::sync::Arc;

/// How many of the latest choices are learned from.
pub(crate) const MEMORY: usize = 14;
/// Finding a parent's steering costs a sketch for each gene, so only the first few get one.
const MOST_STEERED: usize = 3;
const WISHES: usize = 160;
/// Steering is only roughly right, so the best candidates are steered again, this many times.
const REFINEMENTS: usize = 2;

struct Entry {
    candidate: Candidate,
    look: Look,
    /// The index of its first parent.
    parent: usize,
}

pub(crate) fn children(
    breeder: &Breeder,
    round: &Round,
    parents: &[Parent],
    count: usize,
    dice: &mut Dice,
) -> Vec<Candidate> {
    let (request, wishes) = (&round.request, wishes(breeder, round, &parents[0], dice));
    let steering =
        |parent: &Parent| breeder.steerings.get(&parent.genome, || Steering::new(&parent.genome));
    let nursery = Nursery {
        parents,
        steerings: parents.iter().take(MOST_STEERED).map(steering).collect(),
        request,
    };
    let mut jobs = |count: usize| -> Vec<(&Wish, Dice)> {
        (0..count).map(|_| (&wishes[dice.below(WISHES)], Dice::new(dice.seed()))).collect()
    };

    let propose = |(turn, (wish, mut dice)): (usize, (&Wish, Dice))| {
        let mutant = nursery.mutant(turn, &mut dice);
        [mutant.as_ref().and_then(|mutant| nursery.steered(mutant, wish, &mut dice)), mutant]
    };
    let mut pool: Vec<Entry> =
        jobs(10 + 2 * count).into_par_iter().enumerate().flat_map_iter(propose).flatten().collect();
    pool.retain(|entry| nursery.admits(entry));
    for _ in 0..REFINEMENTS {
        let refine = |(wish, mut dice): (&Wish, Dice)| {
            let (_, best) = pool
                .iter()
                .map(|entry| (wish.distance(&entry.look), entry))
                .min_by(|a, b| a.0.total_cmp(&b.0))?;
            nursery.steered(best, wish, &mut dice).filter(|entry| nursery.admits(entry))
        };
        let refined: Vec<Entry> = jobs(5 + count).into_par_iter().filter_map(refine).collect();
        pool.extend(refined);
    }

    let mut chosen = choose(pool, parents, &wishes, count, plain::least_difference(request));
    // Locks or a low strength can leave too few that differ.
    chosen.extend(plain::children(parents, request, count - chosen.len(), dice));
    // The order of merit would put the best guess in the same corner every time.
    for index in 1..chosen.len() {
        chosen.swap(index, dice.below(index + 1));
    }
    chosen
}

fn wishes(breeder: &Breeder, round: &Round, parent: &Parent, dice: &mut Dice) -> Vec<Wish> {
    let choice = |shown: &Vec<_>| {
        let looks = breeder.looks_of(shown.iter().map(|(genome, _)| genome));
        looks.into_iter().zip(shown.iter().map(|(_, liked)| *liked)).collect()
    };
    let choices: Vec<Vec<(Arc<Look>, bool)>> = round.choices.iter().map(choice).collect();
    let plan = parent.genome.plan();
    let mut wishes =
        taste::wishes(&breeder.priors.get(&plan, || Prior::new(plan)), &choices, WISHES, dice);
    // Taste is learned from close looks, but candidates get quick ones, which err as the parent's does.
    let error = &parent.look.features - &breeder.look(&parent.genome).features;
    wishes.iter_mut().for_each(|wish| wish.ideal += &error);
    wishes
}

struct Nursery<'a> {
    parents: &'a [Parent],
    steerings: Vec<Arc<Steering>>,
    request: &'a Request,
}

impl Nursery<'_> {
    /// A random mutant or cross.
    fn mutant(&self, turn: usize, dice: &mut Dice) -> Option<Entry> {
        let (request, parent) = (self.request, turn % self.parents.len());
        let mut candidate = plain::cross(self.parents, turn, request, dice);
        let strength = plain::strength_for(&candidate, request) * (0.55 + 0.8 * dice.unit());
        candidate.genome = match self.steerings.get(parent) {
            Some(steering) => steering.mutant(&candidate.genome, strength, &request.locks, dice),
            None => candidate.genome.mutate(strength, &request.locks, dice),
        };
        Some(Entry { look: Look::of_candidate(&candidate.genome)?, candidate, parent })
    }

    fn steered(&self, from: &Entry, wish: &Wish, dice: &mut Dice) -> Option<Entry> {
        let (Candidate { genome, operator, parents }, reach) =
            (&from.candidate, plain::reach(self.request) * (0.4 + 0.6 * dice.unit()));
        let genome = self.steerings.get(from.parent)?.towards(
            genome,
            &from.look,
            wish,
            reach,
            &self.request.locks,
            dice,
        );
        let (look, operator) = (
            Look::of_candidate(&genome)?,
            if parents.len() > 1 { *operator } else { Operator::Guided },
        );
        Some(Entry {
            candidate: Candidate { genome, operator, parents: parents.clone() },
            look,
            parent: from.parent,
        })
    }

    fn admits(&self, entry: &Entry) -> bool {
        plain::admits(&entry.candidate, &entry.look, &self.parents[entry.parent], self.request)
    }
}

/// An entry's distance from each wish, and from the nearest plant on show.
struct Rated {
    entry: Entry,
    distances: Vec<f32>,
    gap: f32,
}

/// Adds, one at a time, the entry that most improves the best on show, summed over the wishes. One
/// cell in eight goes to a surprise: whatever is least like the rest.
///
/// Someone who picks several parents wants to see them mixed, whatever they liked before. So then
/// the parents take turns, and half the cells are surprises.
fn choose(
    pool: Vec<Entry>,
    parents: &[Parent],
    wishes: &[Wish],
    count: usize,
    least_difference: f32,
) -> Vec<Candidate> {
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
    let (mut chosen, surprises) =
        (Vec::new(), if parents.len() > 1 { count / 2 } else { (count + 2) / 8 });
    while chosen.len() < count {
        pool.retain(|rated| rated.gap > least_difference);
        let is_surprise = chosen.len() + surprises >= count;
        let merit = |rated: &Rated| {
            let gains = rated.distances.iter().zip(&best).map(|(own, best)| (best - own).max(0.0));
            if is_surprise { rated.gap } else { gains.sum::<f32>() + 0.01 * rated.gap }
        };
        let rank =
            |rated: &Rated| (rated.entry.parent == chosen.len() % parents.len(), merit(rated));
        let ranked = pool
            .iter()
            .map(rank)
            .zip(0..)
            .max_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let Some((_, index)) = ranked else { break };
        let winner = pool.swap_remove(index);
        best.iter_mut().zip(&winner.distances).for_each(|(best, own)| *best = best.min(*own));
        for rated in &mut pool {
            rated.gap = rated.gap.min(rated.entry.look.distance(&winner.entry.look));
        }
        chosen.push(winner.entry.candidate);
    }
    chosen
}
