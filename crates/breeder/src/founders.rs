//! First grids.

use crate::{
    candidate::Candidate,
    choice::Choice,
    look::{CloseLooks, Look},
    roll::viable_roll,
};
use cultivar_genome::{Dice, Genome, Plan};
use cultivar_population::Operator;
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

pub(crate) struct Founders<'a> {
    pub species: &'a [Genome],
    pub looks: &'a CloseLooks,
}

impl Founders<'_> {
    /// For "none of these" before anything has been picked: founders unlike those turned down.
    pub fn afresh(mut self, choices: &[Choice], count: usize, dice: &mut Dice) -> Vec<Candidate> {
        let refused: Vec<&Genome> =
            choices.iter().flat_map(|choice| choice.plants(|_| true)).collect();
        let plans: Vec<Plan> = Plan::all()
            .filter(|plan| refused.iter().any(|genome| genome.plan() == *plan))
            .collect();
        // Someone who began with dice, or with their own plant, did not ask for our species.
        if !refused.iter().any(|genome| self.species.contains(genome)) {
            self.species = &[];
        }
        self.varied(&plans, &refused, count, dice)
    }

    /// Plans take turns. Each gives the plant that is farthest from all chosen or refused so far: a
    /// species while it has any, then a dice roll.
    pub fn varied(
        &self,
        plans: &[Plan],
        refused: &[&Genome],
        count: usize,
        dice: &mut Dice,
    ) -> Vec<Candidate> {
        let mut pools: Vec<Vec<(Candidate, Arc<Look>)>> = Vec::new();
        for plan in plans {
            let share = count.div_ceil(plans.len());
            let own: Vec<&Genome> = self
                .species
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
                .zip(self.looks.of_each(own.iter().copied()))
                .collect();
            let seeds: Vec<u64> =
                (0..3 * share.saturating_sub(own.len())).map(|_| dice.seed()).collect();
            pool.par_extend(seeds.par_iter().map(|seed| {
                let (genome, look) = viable_roll(*plan, &mut Dice::new(*seed));
                (candidate(genome, Operator::Dice), Arc::new(look))
            }));
            pools.push(pool);
        }
        let mut taken = self.looks.of_each(refused.iter().copied());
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
}
