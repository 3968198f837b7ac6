use crate::{
    Request, Stock, Strategy, founders, guided, look::Look, plain, steering::Steering, taste::Prior,
};
use cultivar_genome::{Dice, Genome, Plan};
use cultivar_population::{
    Breeding, Cell, Event, Id, Invalid, MAX_GRID, Operator, Population, Step,
};
use rayon::prelude::*;
use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Arc, Mutex, PoisonError},
};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Invalid(#[from] Invalid),
    #[error("{picks} parents leave no room for children in a grid of {size}; pick fewer")]
    NoRoom { picks: usize, size: usize },
    #[error("a generation of {0} is outside the limit of 1 to {MAX_GRID} individuals")]
    Size(usize),
    #[error("there is nothing to start from")]
    NoStock,
}

/// Remembers results, and forgets them all when it is full.
pub(crate) struct Memo<K, V, const MOST: usize>(Mutex<HashMap<K, Arc<V>>>);

impl<K, V, const MOST: usize> Default for Memo<K, V, MOST> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Clone + Eq + Hash, V, const MOST: usize> Memo<K, V, MOST> {
    pub fn get(&self, key: &K, make: impl FnOnce() -> V) -> Arc<V> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = known().get(key) {
            return value.clone();
        }
        let value = Arc::new(make());
        let mut known = known();
        if known.len() >= MOST {
            known.clear();
        }
        known.insert(key.clone(), value.clone());
        value
    }
}

/// Founds and breeds populations.
#[derive(Default)]
pub struct Breeder {
    species: Vec<Genome>,
    looks: Memo<Genome, Look, 3000>,
    pub(crate) steerings: Memo<Genome, Steering, 64>,
    pub(crate) priors: Memo<Plan, Prior, 16>,
}

/// A plant that may be shown.
pub(crate) struct Candidate {
    pub genome: Genome,
    pub operator: Operator,
    pub parents: Vec<Id>,
}

pub(crate) struct Parent {
    pub id: Id,
    pub genome: Genome,
    pub look: Arc<Look>,
}

/// All that one round of breeding needs from a population, so that it can run on another thread.
pub struct Round {
    from: u32,
    size: usize,
    grid: Vec<Id>,
    /// The parents, with their genomes.
    parents: Vec<(Id, Genome)>,
    /// The latest choices, oldest first: each plant shown, and whether it was preferred.
    pub(crate) choices: Vec<Vec<(Genome, bool)>>,
    pub(crate) request: Request,
}

/// The next grid, ready to join the population that its [`Round`] came from.
pub struct Brood {
    from: u32,
    request: Request,
    cells: Vec<Cell>,
}

impl Round {
    pub fn new(population: &Population, request: &Request) -> Result<Self, Error> {
        let mut request = request.clone();
        let mut seen = std::collections::HashSet::new();
        request.picks.retain(|id| seen.insert(*id));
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

        // With no pick, the last parents beat all their children.
        let choice = |shown: &Step, picked: &[Id]| -> Vec<(Genome, bool)> {
            let liked = if picked.is_empty() { &shown.parents } else { picked };
            population
                .grid(shown)
                .map(|one| (one.genome.clone(), liked.contains(&one.id)))
                .collect()
        };
        let bred = population.history(step).filter(|step| step.breeding.is_some());
        let earlier =
            bred.filter_map(|next| Some(choice(population.step(next.from?).ok()?, &next.picked)));
        let mut choices: Vec<_> = std::iter::once(choice(step, &request.picks))
            .chain(earlier)
            .take(guided::MEMORY)
            .collect();
        choices.reverse();
        Ok(Self {
            from: step.number,
            size,
            grid: step.grid.clone(),
            parents: parents.collect::<Result<_, Invalid>>()?,
            choices,
            request,
        })
    }
}

impl Brood {
    /// Its grid, without the parents.
    pub fn children(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| cell.kept_id().is_none())
    }

    /// The event that adds it.
    pub fn event(self, population: &Population) -> Event {
        let Request { picks, seed, strength, locks, strategy, .. } = self.request;
        population.generation(
            self.from,
            &picks,
            Breeding::new(strategy.name(), strength, locks.names(), seed),
            self.cells,
        )
    }
}

impl Breeder {
    /// A breeder that draws on these species for new founders.
    pub fn new(species: Vec<Genome>) -> Self {
        Self { species, ..Self::default() }
    }

    /// A new population of `size` founders, spread widely in appearance.
    pub fn found(&self, stock: &Stock, size: usize, seed: u64) -> Result<Population, Error> {
        if !(1..=MAX_GRID).contains(&size) {
            return Err(Error::Size(size));
        }
        founders::found(self, stock, size, &mut Dice::new(seed))
    }

    /// The event that adds the next generation. Picked parents stay in their cells.
    pub fn breed(&self, population: &Population, request: &Request) -> Result<Event, Error> {
        Ok(self.run(Round::new(population, request)?).event(population))
    }

    /// The slow part of [`breed`](Self::breed).
    pub fn run(&self, round: Round) -> Brood {
        let mut dice = Dice::new(round.request.seed ^ u64::from(round.from) << 32);
        let parent = |(id, genome): &(Id, Genome)| Parent {
            id: *id,
            genome: genome.clone(),
            look: Arc::new(Look::of(genome)),
        };
        let parents: Vec<Parent> = round.parents.iter().map(parent).collect();
        let count = round.size - parents.len();
        let children = match round.request.strategy {
            _ if parents.is_empty() => founders::afresh(self, &round.choices, count, &mut dice),
            Strategy::Guided => guided::children(self, &round, &parents, count, &mut dice),
            Strategy::Plain => plain::children(&parents, &round.request, count, &mut dice),
        };
        let stays = |id: &&Id| parents.iter().any(|parent| parent.id == **id);
        let kept: Vec<Option<&Id>> =
            (0..round.size).map(|cell| round.grid.get(cell).filter(stays)).collect();
        let homeless = parents.iter().filter(|parent| !kept.contains(&Some(&parent.id)));
        let mut others = homeless
            .map(|parent| Cell::kept(parent.id))
            .chain(children.into_iter().map(Cell::from));
        let cells = kept
            .iter()
            .filter_map(|kept| kept.map(|id| Cell::kept(*id)).or_else(|| others.next()))
            .collect();
        Brood { from: round.from, request: round.request, cells }
    }

    pub(crate) fn look(&self, genome: &Genome) -> Arc<Look> {
        self.looks.get(genome, || Look::closely(genome))
    }

    pub(crate) fn looks_of<'a>(&self, genomes: impl Iterator<Item = &'a Genome>) -> Vec<Arc<Look>> {
        genomes.collect::<Vec<_>>().par_iter().map(|genome| self.look(genome)).collect()
    }

    pub(crate) fn species(&self) -> &[Genome] {
        &self.species
    }
}

impl From<Candidate> for Cell {
    fn from(candidate: Candidate) -> Self {
        Self::new(candidate.genome, candidate.operator, &candidate.parents)
    }
}
