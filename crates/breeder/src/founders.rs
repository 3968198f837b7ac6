//! First grids.

use crate::{
    Breeder, Error, Request,
    breeder::{Candidate, Parent},
    look::Look,
    plain,
};
use cultivar_genome::{Dice, Genome, Plan};
use cultivar_population::{Cell, Operator, Population};
use rayon::prelude::*;
use std::sync::Arc;

/// What a population starts from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stock {
    /// The breeder's species of these plans, and dice rolls where those run out.
    Species(Vec<Plan>),
    /// Dice rolls alone.
    Dice(Vec<Plan>),
    /// These genomes, and their children in the cells that are left.
    Genomes(Vec<Genome>),
}

pub(crate) fn found(
    breeder: &Breeder,
    stock: &Stock,
    size: usize,
    dice: &mut Dice,
) -> Result<Population, Error> {
    let founders = match stock {
        Stock::Species(plans) => varied(breeder, plans, breeder.species(), &[], size, dice),
        Stock::Dice(plans) => varied(breeder, plans, &[], &[], size, dice),
        Stock::Genomes(genomes) => family(genomes, size, dice),
    };
    if founders.is_empty() {
        return Err(Error::NoStock);
    }
    Ok(Population::new(founders.into_iter().map(Cell::from).collect())?)
}

/// For "none of these" before anything has been picked: founders unlike those turned down.
pub(crate) fn afresh(
    breeder: &Breeder,
    choices: &[Vec<(Genome, bool)>],
    count: usize,
    dice: &mut Dice,
) -> Vec<Candidate> {
    let refused: Vec<&Genome> = choices.iter().flatten().map(|(genome, _)| genome).collect();
    let plans: Vec<Plan> =
        Plan::all().filter(|plan| refused.iter().any(|genome| genome.plan() == *plan)).collect();
    // Someone who began with dice, or with their own plant, did not ask for our species.
    let has_species = refused.iter().any(|genome| breeder.species().contains(genome));
    varied(
        breeder,
        &plans,
        if has_species { breeder.species() } else { &[] },
        &refused,
        count,
        dice,
    )
}

fn family(genomes: &[Genome], size: usize, dice: &mut Dice) -> Vec<Candidate> {
    let founder = |genome: &Genome| Candidate {
        genome: genome.clone(),
        operator: Operator::Import,
        parents: Vec::new(),
    };
    let mut grid: Vec<Candidate> = genomes.iter().map(founder).collect();
    let parents: Vec<Parent> = genomes
        .iter()
        .zip(1..)
        .map(|(genome, id)| Parent { id, genome: genome.clone(), look: Arc::new(Look::of(genome)) })
        .collect();
    if !parents.is_empty() {
        grid.extend(plain::children(
            &parents,
            &Request::new(&[], 0),
            size.saturating_sub(grid.len()),
            dice,
        ));
    }
    grid
}

/// Plans take turns. Each gives the plant that is farthest from all chosen or refused so far: a
/// species while it has any, then a dice roll.
fn varied(
    breeder: &Breeder,
    plans: &[Plan],
    species: &[Genome],
    refused: &[&Genome],
    count: usize,
    dice: &mut Dice,
) -> Vec<Candidate> {
    let mut pools: Vec<Vec<(Candidate, Arc<Look>)>> = Vec::new();
    for plan in plans {
        let share = count.div_ceil(plans.len());
        let own: Vec<&Genome> = species
            .iter()
            .filter(|genome| genome.plan() == *plan && !refused.contains(genome))
            .collect();
        let candidate = |genome: Genome, operator: Operator| Candidate {
            genome,
            operator,
            parents: Vec::new(),
        };
        let mut pool: Vec<_> = own
            .iter()
            .map(|genome| candidate((*genome).clone(), Operator::Species))
            .zip(breeder.looks_of(own.iter().copied()))
            .collect();
        let seeds: Vec<u64> =
            (0..3 * share.saturating_sub(own.len())).map(|_| dice.seed()).collect();
        pool.par_extend(seeds.par_iter().map(|seed| {
            let (genome, look) = viable_roll(*plan, &mut Dice::new(*seed));
            (candidate(genome, Operator::Dice), Arc::new(look))
        }));
        pools.push(pool);
    }
    let mut taken = breeder.looks_of(refused.iter().copied());
    let mut grid = Vec::new();
    for turn in (0..pools.len()).cycle().take(count) {
        let pool = &mut pools[turn];
        let merit = |(index, (candidate, look)): (usize, &(Candidate, Arc<Look>))| {
            let nearest = taken.iter().map(|other| other.distance(look)).fold(10.0, f32::min);
            // A little luck, so that two first grids are not the same.
            (
                nearest * (0.85 + 0.15 * dice.unit())
                    + if candidate.operator == Operator::Species { 100.0 } else { 0.0 },
                index,
            )
        };
        if let Some((_, best)) =
            pool.iter().enumerate().map(merit).max_by(|a, b| a.0.total_cmp(&b.0))
        {
            let (candidate, look) = pool.swap_remove(best);
            grid.push(candidate);
            taken.push(look);
        }
    }
    grid
}

pub(crate) fn viable_roll(plan: Plan, dice: &mut Dice) -> (Genome, Look) {
    for _ in 0..50 {
        let genome = Genome::roll(plan, dice);
        if let Some(look) = Look::of_candidate(&genome).filter(|look| look.flaws.is_viable()) {
            return (genome, look);
        }
    }
    let genome = Genome::roll(plan, dice);
    let look = Look::of(&genome);
    (genome, look)
}
