//! The paper's breeding: roll the dice of mutation, and leave the selecting to the person.

use crate::{
    Request,
    candidate::{Candidate, Parent, cross},
    look::{ALIKE, CloseLooks, Look},
};
use cultivar_genome::Dice;
use rayon::prelude::*;

const TRIES: usize = 12;
const CLOSE_TRIES: usize = 4;

/// A cross is varied already, so it mutates less.
fn strength_for(candidate: &Candidate, request: &Request) -> f32 {
    request.strength * if candidate.parents.len() > 1 { 0.6 } else { 1.0 }
}

/// How far a child must be from its parents and siblings to be worth a cell.
fn least_difference(request: &Request) -> f32 {
    ALIKE * (request.strength / Request::DEFAULT_STRENGTH).min(1.0)
}

/// How far a mutant's look may be from its parent's.
fn reach(request: &Request) -> f32 {
    request.strength * (0.48 + 0.85 * request.strength)
}

/// Whether a child is viable and a recognisable child of `parent`. A cross may be anywhere between
/// its parents.
fn admits(child: &Candidate, look: &Look, parent: &Parent, request: &Request) -> bool {
    let is_near = child.parents.len() > 1 || look.distance(&parent.look) <= reach(request);
    is_near && look.flaws.is_no_worse_than(parent.look.flaws)
}

pub(crate) fn children(
    looks: &CloseLooks,
    parents: &[Parent],
    request: &Request,
    count: usize,
    dice: &mut Dice,
) -> Vec<Candidate> {
    let seeds: Vec<u64> = (0..count).map(|_| dice.seed()).collect();
    seeds
        .par_iter()
        .enumerate()
        .map(|(turn, seed)| standing_child(looks, parents, turn, request, &mut Dice::new(*seed)))
        .collect()
}

/// A sketch lacks the fine twigs that may hang below the ground, so the choice gets a close look too.
fn standing_child(
    looks: &CloseLooks,
    parents: &[Parent],
    turn: usize,
    request: &Request,
    dice: &mut Dice,
) -> Candidate {
    let first = &parents[turn % parents.len()].genome;
    let (before, mut tries) = (looks.of(first).flaws, 1);
    loop {
        let child = child(parents, turn, request, dice);
        if looks.of(&child.genome).flaws.stands_like(before) {
            return child;
        } else if tries == CLOSE_TRIES {
            return Candidate { genome: first.clone().with_name(""), ..child };
        }
        tries += 1;
    }
}

/// The first child that is admitted and no copy, or else the best of a few tries.
fn child(parents: &[Parent], turn: usize, request: &Request, dice: &mut Dice) -> Candidate {
    let mut attempt = || {
        let mut child = cross(parents, turn, request, dice);
        child.genome = child.genome.mutate(strength_for(&child, request), &request.locks, dice);
        let (look, first) = (Look::of_candidate(&child.genome), &parents[turn % parents.len()]);
        if look.as_ref().is_some_and(|look| !look.flaws.stands_like(first.look.flaws)) {
            // Even a copy is better than a plant that has lost its footing.
            return (-2.0, Candidate { genome: first.genome.clone().with_name(""), ..child });
        }
        let look = look.filter(|look| admits(&child, look, first, request));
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
