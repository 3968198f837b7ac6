//! Fits a grid to a picture, for the window and the command line.

use crate::species;
use anyhow::Result;
use cultivar_breeder::{Request, Round};
use cultivar_genome::{Genome, Plan, interpolate};
use cultivar_likeness::{Finding, Likeness, Search};
use cultivar_population::{Breeding, Cell, Event, Id, Operator, Population, Target};

/// What a population's file calls a generation that was fitted to a picture.
const STRATEGY: &str = "like";

/// A grid to fit, apart from its population, so that it can be worked on in any thread.
pub struct Fit {
    pub target: Target,
    /// Its picks are pulled towards the picture. With none, the species are.
    request: Request,
    round: Option<Round>,
    from: u32,
    size: usize,
    plans: Vec<Plan>,
}

impl Fit {
    /// A population's first grid.
    pub fn first(target: Target, plans: Vec<Plan>, size: usize, seed: u64) -> Self {
        Self { target, request: Request::new(&[], seed), round: None, from: 0, size, plans }
    }

    /// A population's next grid.
    pub fn next(population: &Population, target: Target, request: Request) -> Result<Self> {
        let step = population.step_showing(&request.picks)?;
        let round =
            (!request.picks.is_empty()).then(|| Round::new(population, &request)).transpose()?;
        let size = round.as_ref().map_or(step.grid.len(), Round::room);
        Ok(Self { target, request, round, from: step.number, size, plans: Plan::all().collect() })
    }

    fn parents(&self) -> &[(Id, Genome)] {
        self.round.as_ref().map_or(&[], Round::parents)
    }

    pub fn search(&self, found: &Finding) -> Result<Search, cultivar_likeness::Error> {
        let founders = species::all()
            .iter()
            .filter(|one| one.is_founder && self.plans.contains(&one.genome.plan()));
        let species: Vec<Genome> = founders.map(|one| one.genome.clone()).collect();
        let parents: Vec<Genome> =
            self.parents().iter().map(|(_, genome)| genome.clone()).collect();
        let Request { locks, seed, .. } = &self.request;
        match parents.is_empty() {
            true => Search::new(found, &species, self.size, *seed),
            false => Search::pulling(found, &parents, &species, locks, self.size, *seed),
        }
    }

    /// The whole grid. Below the usual strength, children go only part of the way from their parents.
    pub fn cells(&self, plants: Vec<Likeness>) -> Vec<Cell> {
        let way = self.request.strength / Request::DEFAULT_STRENGTH;
        let cell = |Likeness { genome, parent, .. }: Likeness| {
            let Some((id, parent)) = parent.map(|index| &self.parents()[index]) else {
                return Cell::new(genome, Operator::Likeness, &[]);
            };
            let between = interpolate(&[parent.clone(), genome.clone()], way);
            Cell::new(
                between.map_or(genome, |between| between.to).with_name(""),
                Operator::Likeness,
                &[*id],
            )
        };
        match &self.round {
            Some(round) => round.brood(plants.into_iter().map(cell)).cells().to_vec(),
            None => plants.into_iter().map(cell).collect(),
        }
    }

    /// The event that adds its grid.
    pub fn event(&self, population: &Population, cells: Vec<Cell>) -> Event {
        let Request { strength, locks, seed, .. } = &self.request;
        let picks: Vec<Id> = self.parents().iter().map(|(id, _)| *id).collect();
        let breeding = Breeding::new(STRATEGY, *strength, locks.names(), *seed);
        population.generation(self.from, &picks, breeding, cells).fitted_to(self.target.clone())
    }
}
