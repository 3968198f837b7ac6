use crate::{
    Brood, Change, Error, Request, Round, Stock, Strategy, Trait,
    candidate::{Candidate, Parent},
    choice::Choice,
    founders::Founders,
    guided::{Guide, Likes},
    look::CloseLooks,
    measure::Measure,
    plain, traits,
};
use cultivar_genome::{Dice, Genome};
use cultivar_population::{Cell, Event, MAX_GRID, Operator, Population};
use rayon::prelude::*;

/// Founds and breeds populations, and says how their plants differ.
#[derive(Default)]
pub struct Breeder {
    species: Vec<Genome>,
    looks: CloseLooks,
    guide: Guide,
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
        let (mut dice, looks) = (Dice::new(seed), &self.looks);
        let founders = match stock {
            Stock::Species(plans) => {
                Founders { species: &self.species, looks }.varied(plans, &[], size, &mut dice)
            }
            Stock::Dice(plans) => {
                Founders { species: &[], looks }.varied(plans, &[], size, &mut dice)
            }
            Stock::Genomes(genomes) => self.family(genomes, size, &mut dice),
        };
        if founders.is_empty() {
            return Err(Error::NoStock);
        }
        Ok(Population::new(founders.into_iter().map(Cell::from).collect())?)
    }

    /// These genomes, then their children.
    fn family(&self, genomes: &[Genome], size: usize, dice: &mut Dice) -> Vec<Candidate> {
        let founder = |genome: &Genome| Candidate {
            genome: genome.clone(),
            operator: Operator::Import,
            parents: Vec::new(),
        };
        let mut grid: Vec<Candidate> = genomes.iter().map(founder).collect();
        if (1..size).contains(&genomes.len()) {
            let parents: Vec<Parent> =
                genomes.iter().zip(1..).map(|(genome, id)| Parent::new(id, genome)).collect();
            let (request, count) = (Request::new(&[], 0), size - genomes.len());
            grid.extend(
                self.guide.litter(&self.looks, &parents, &[], &request, count, dice).children,
            );
        }
        grid
    }

    /// The event that adds the next generation. Picked parents stay in their cells.
    pub fn breed(&self, population: &Population, request: &Request) -> Result<Event, Error> {
        Ok(self.run(Round::new(population, request)?).checked()?.event(population))
    }

    /// The slow part of [`breed`](Self::breed).
    pub fn run(&self, round: Round) -> Brood {
        let Round { from, size, parents, choices, request, .. } = &round;
        let mut dice = Dice::new(request.seed ^ u64::from(*from) << 32);
        let parents: Vec<Parent> =
            parents.par_iter().map(|(id, genome)| Parent::new(*id, genome)).collect();
        let (count, looks) = (size - parents.len(), &self.looks);
        let (children, unmet) = match request.strategy {
            _ if parents.is_empty() => {
                (Founders { species: &self.species, looks }.afresh(choices, count, &mut dice), None)
            }
            Strategy::Guided => {
                let choices = if request.learns { &choices[..] } else { &[] };
                let litter = self.guide.litter(looks, &parents, choices, request, count, &mut dice);
                (litter.children, litter.unmet)
            }
            Strategy::Plain => (plain::children(looks, &parents, request, count, &mut dice), None),
        };
        Brood { unmet, ..round.brood(children.into_iter().map(Cell::from)) }
    }

    /// The [measures](Trait::measure) of the grown plant, for the traits that suit its plan.
    pub fn measures(&self, genome: &Genome) -> Vec<(&'static str, f32)> {
        let look = self.looks.of(genome);
        let suits = |measure: &&Measure| {
            Trait::all().any(|one| one.along() == Some(**measure) && one.suits(genome.plan()))
        };
        Measure::ALL
            .iter()
            .filter(suits)
            .map(|measure| (measure.name(), look.measures[*measure]))
            .collect()
    }

    /// How a child measurably differs from its parent, the most striking first. Traits in `asked`
    /// lead, where they are true.
    pub fn changes(&self, parent: &Genome, child: &Genome, asked: &[Trait]) -> Vec<Change> {
        if parent.plan() != child.plan() {
            return Vec::new();
        }
        let [from, to] = [parent, child].map(|genome| self.looks.of(genome));
        traits::changes(child.plan(), &from.measures, &to.measures, asked)
    }

    /// The few traits that these picks clearly favour, the best liked first.
    pub fn likes(&self, history: &History) -> Vec<Trait> {
        Likes::learn(&self.looks.of_choices(&history.0)).clear_ones()
    }
}

/// The picks that led to a population's current grid, so that they can go to another thread.
pub struct History(Vec<Choice>);

impl History {
    pub fn new(population: &Population) -> Self {
        Self(Choice::leading_to(population, population.current()))
    }

    /// Whether there is nothing to learn from, or to forget.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
