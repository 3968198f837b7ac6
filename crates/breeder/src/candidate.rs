//! Parents, and the plants that may be shown as their children.

use crate::{Request, linkage, look::Look};
use cultivar_genome::{Crossing, Dice, Genome, recombine};
use cultivar_population::{Cell, Id, Operator};

pub(crate) struct Parent {
    pub id: Id,
    pub genome: Genome,
    pub look: Look,
}

impl Parent {
    pub fn new(id: Id, genome: &Genome) -> Self {
        Self { id, genome: genome.clone(), look: Look::of(genome) }
    }
}

/// A plant that may be shown.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub genome: Genome,
    pub operator: Operator,
    pub parents: Vec<Id>,
}

impl From<Candidate> for Cell {
    fn from(candidate: Candidate) -> Self {
        Self::new(candidate.genome, candidate.operator, &candidate.parents)
    }
}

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
    let family: Vec<&Parent> = std::iter::once(first).chain(mates).collect();
    let genomes: Vec<&Genome> = family.iter().map(|parent| &parent.genome).collect();
    let mut genome = recombine(&first.genome, &genomes[1..], crossing, &request.locks, dice);
    if crossing == Crossing::ByGene {
        linkage::unite_sets(&mut genome, &genomes, &request.locks);
    }
    linkage::unite_build(&mut genome, &genomes, &request.locks);
    Candidate { genome, operator, parents: family.iter().map(|parent| parent.id).collect() }
}
