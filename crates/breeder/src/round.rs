//! What goes into one round of breeding, and what comes out.

use crate::{Error, Request, Strategy, Trait, choice::Choice};
use cultivar_genome::Genome;
use cultivar_population::{Breeding, Cell, Event, Id, Invalid, MAX_GRID, Population};
use std::collections::HashSet;

/// All that one round of breeding needs from a population, so that it can run on another thread.
pub struct Round {
    pub(crate) from: u32,
    pub(crate) size: usize,
    pub(crate) grid: Vec<Id>,
    pub(crate) parents: Vec<(Id, Genome)>,
    /// Oldest first, ending with this round's.
    pub(crate) choices: Vec<Choice>,
    pub(crate) request: Request,
}

/// The next grid, ready to join the population that its [`Round`] came from.
pub struct Brood {
    pub(crate) from: u32,
    pub(crate) request: Request,
    pub(crate) cells: Vec<Cell>,
    /// A trait that was asked for, and that no child has more of.
    pub(crate) unmet: Option<Trait>,
}

impl Round {
    pub fn new(population: &Population, request: &Request) -> Result<Self, Error> {
        let mut request = request.clone();
        let (mut picks, mut traits) = (HashSet::new(), HashSet::new());
        request.picks.retain(|id| picks.insert(*id));
        request.toward.retain(|one| traits.insert(*one));
        let step = population.step_showing(&request.picks)?;
        let size = request.size.unwrap_or(step.grid.len().max(2));
        if !(1..=MAX_GRID).contains(&size) {
            return Err(Error::Size(size));
        }
        if request.picks.len() >= size {
            return Err(Error::NoRoom { picks: request.picks.len(), size });
        }
        let ids = if request.picks.is_empty() { &step.parents } else { &request.picks };
        let parents =
            ids.iter().take(size - 1).map(|id| Ok((*id, population.get(*id)?.genome.clone())));
        let parents: Vec<(Id, Genome)> = parents.collect::<Result<_, Invalid>>()?;
        check_traits(&request, &parents)?;
        let mut choices = Choice::leading_to(population, step);
        choices.push(Choice::new(population, step, &request.picks, request.toward.clone()));
        Ok(Self { from: step.number, size, grid: step.grid.clone(), parents, choices, request })
    }

    #[doc(hidden)]
    pub fn parents(&self) -> &[(Id, Genome)] {
        &self.parents
    }

    /// How many children there is room for.
    #[doc(hidden)]
    pub fn room(&self) -> usize {
        self.size - self.parents.len()
    }

    /// The grid of these children, with each parent in the cell that it had.
    #[doc(hidden)]
    pub fn brood(&self, children: impl Iterator<Item = Cell>) -> Brood {
        let parents = self.parents.iter().map(|(id, _)| id);
        let stays = |id: &&Id| parents.clone().any(|parent| parent == *id);
        let kept: Vec<Option<&Id>> =
            (0..self.size).map(|cell| self.grid.get(cell).filter(stays)).collect();
        let homeless = parents.clone().filter(|parent| !kept.contains(&Some(parent)));
        let mut others = homeless.copied().map(Cell::kept).chain(children);
        let cell = |kept: &Option<&Id>| kept.copied().map(Cell::kept).or_else(|| others.next());
        let cells = kept.iter().filter_map(cell).collect();
        Brood { from: self.from, request: self.request.clone(), cells, unmet: None }
    }
}

fn check_traits(request: &Request, parents: &[(Id, Genome)]) -> Result<(), Error> {
    for &one in &request.toward {
        if request.strategy == Strategy::Plain {
            return Err(Error::Unguided(one));
        }
        if parents.is_empty() {
            return Err(Error::NoParent(one));
        }
        if let Some((_, genome)) = parents.iter().find(|(_, genome)| !one.suits(genome.plan())) {
            return Err(Error::Unsuited(one, genome.plan()));
        }
        if let Some(other) = request.toward.iter().find(|other| one.opposes(**other)) {
            return Err(Error::Opposed(one, *other));
        }
    }
    Ok(())
}

impl Brood {
    #[doc(hidden)]
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// Its grid, without the parents.
    pub fn children(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| cell.kept_id().is_none())
    }

    /// Itself, unless it fails to go toward a trait that was asked for.
    pub fn checked(self) -> Result<Self, Error> {
        let has_locks = self.request.locks.names().next().is_some();
        self.unmet.map_or(Ok(self), |toward| Err(Error::AtLimit { toward, has_locks }))
    }

    /// The event that adds it.
    pub fn event(self, population: &Population) -> Event {
        let Request { picks, seed, strength, locks, strategy, toward, .. } = self.request;
        let mut breeding = Breeding::new(strategy.name(), strength, locks.names(), seed);
        breeding.toward = toward.iter().map(|one| one.name().into()).collect();
        population.generation(self.from, &picks, breeding, self.cells)
    }
}
