//! The paper's breeding: roll the dice of mutation, and leave the selecting to the person.

use crate::{
    Request,
    breeder::{Candidate, Parent},
    look::{ALIKE, Look},
};
use cultivar_genome::{Crossing, Dice, Genome, recombine};
use cultivar_population::Operator;
use rayon::prelude::*;

const TRIES: usize = 12;

/// Parents take turns to give a child its body. With several, most children are crosses.
pub(crate) fn cross(
    parents: &[Parent],
    turn: usize,
    request: &Request,
    dice: &mut Dice,
) -> Candidate {
    let first = &parents[turn % parents.len()];
    let mut others: Vec<&Parent> = parents.iter().filter(|other| other.id != first.id).collect();
    if others.is_empty() || dice.unit() < 0.15 {
        return Candidate {
            genome: first.genome.clone(),
            operator: Operator::Mutation,
            parents: vec![first.id],
        };
    }
    let count = if others.len() > 1 && dice.unit() < 0.3 { 2 } else { 1 };
    let mates: Vec<&Parent> =
        (0..count).map(|_| others.swap_remove(dice.below(others.len()))).collect();
    let (crossing, operator) = [
        (Crossing::ByGene, Operator::CrossByGene),
        (Crossing::ByGroup, Operator::CrossByGroup),
        (Crossing::Blend, Operator::Blend),
    ][dice.below(3)];
    let genomes: Vec<&Genome> = mates.iter().map(|mate| &mate.genome).collect();
    Candidate {
        genome: recombine(&first.genome, &genomes, crossing, &request.locks, dice),
        operator,
        parents: std::iter::once(first).chain(mates).map(|parent| parent.id).collect(),
    }
}

/// A cross is varied already, so it mutates less.
pub(crate) fn strength_for(candidate: &Candidate, request: &Request) -> f32 {
    request.strength * if candidate.parents.len() > 1 { 0.6 } else { 1.0 }
}

/// How far a child must be from its parents and siblings to be worth a cell.
pub(crate) fn least_difference(request: &Request) -> f32 {
    ALIKE * (request.strength / Request::DEFAULT_STRENGTH).min(1.0)
}

/// How far a mutant's look may be from its parent's.
pub(crate) fn reach(request: &Request) -> f32 {
    request.strength * (0.48 + 0.85 * request.strength)
}

/// Whether a child is viable and a recognisable child of `parent`. A cross may be anywhere between
/// its parents.
pub(crate) fn admits(child: &Candidate, look: &Look, parent: &Parent, request: &Request) -> bool {
    let is_near = child.parents.len() > 1 || look.distance(&parent.look) <= reach(request);
    is_near && look.flaws.is_no_worse_than(parent.look.flaws)
}

pub(crate) fn children(
    parents: &[Parent],
    request: &Request,
    count: usize,
    dice: &mut Dice,
) -> Vec<Candidate> {
    let seeds: Vec<u64> = (0..count).map(|_| dice.seed()).collect();
    seeds
        .par_iter()
        .enumerate()
        .map(|(turn, seed)| child(parents, turn, request, &mut Dice::new(*seed)))
        .collect()
}

/// The first child that is admitted and no copy, or else the best of a few tries.
pub(crate) fn child(
    parents: &[Parent],
    turn: usize,
    request: &Request,
    dice: &mut Dice,
) -> Candidate {
    let mut attempt = || {
        let mut child = cross(parents, turn, request, dice);
        child.genome = child.genome.mutate(strength_for(&child, request), &request.locks, dice);
        let look = Look::of_candidate(&child.genome)
            .filter(|look| admits(&child, look, &parents[turn % parents.len()], request));
        let nearest = |look: Look| {
            parents.iter().map(|parent| parent.look.distance(&look)).fold(f32::MAX, f32::min)
        };
        (look.map_or(-1.0, nearest), child)
    };
    let mut best = attempt();
    for _ in 1..TRIES {
        if best.0 >= least_difference(request) {
            break;
        }
        best = std::cmp::max_by(attempt(), best, |a, b| a.0.total_cmp(&b.0));
    }
    best.1
}
