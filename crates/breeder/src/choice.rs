//! What the person was shown and what they picked, as read from a population.

use crate::Trait;
use cultivar_genome::Genome;
use cultivar_population::{Id, Operator, Population, Step};

/// How many of the latest choices are learned from.
const MEMORY: usize = 14;

/// One plant of a grid: a genome, or later its look.
pub(crate) struct Shown<T> {
    pub plant: T,
    pub is_liked: bool,
    /// Whether the rest of the grid was bred from it.
    pub is_parent: bool,
    /// Whether it was steered towards a guess at the person's taste.
    pub is_steered: bool,
}

pub(crate) struct Choice<T = Genome> {
    pub shown: Vec<Shown<T>>,
    /// "None of these", which counts as the parents beating all their children.
    pub is_refusal: bool,
    /// The traits that were asked for along with it.
    pub asked: Vec<Trait>,
}

impl Choice {
    pub fn new(population: &Population, step: &Step, picked: &[Id], asked: Vec<Trait>) -> Self {
        let liked = if picked.is_empty() { &step.parents } else { picked };
        let shown = population.grid(step).map(|one| Shown {
            plant: one.genome.clone(),
            is_liked: liked.contains(&one.id),
            is_parent: step.parents.contains(&one.id),
            is_steered: one.operator == Operator::Guided,
        });
        Self { shown: shown.collect(), is_refusal: picked.is_empty(), asked }
    }

    /// The latest choices on the way to a step, oldest first, and none that were forgotten.
    pub fn leading_to(population: &Population, step: &Step) -> Vec<Self> {
        let choice = |next: &Step| {
            let names = &next.breeding.as_ref()?.toward;
            let asked = names.iter().filter_map(|name| Trait::named(name)).collect();
            Some(Self::new(population, population.step(next.from?).ok()?, &next.picked, asked))
        };
        let remembered = population.history(step).take_while(|step| !step.forgets);
        let mut choices: Vec<Self> = remembered.filter_map(choice).take(MEMORY - 1).collect();
        choices.reverse();
        choices
    }
}

impl<T> Choice<T> {
    pub fn plants(&self, is_wanted: impl Fn(&Shown<T>) -> bool) -> impl Iterator<Item = &T> {
        self.shown.iter().filter(move |shown| is_wanted(shown)).map(|shown| &shown.plant)
    }

    /// The same choice among these stand-ins for its plants.
    pub fn among<U>(&self, plants: Vec<U>) -> Choice<U> {
        let shown = self.shown.iter().zip(plants).map(
            |(&Shown { is_liked, is_parent, is_steered, .. }, plant)| Shown {
                plant,
                is_liked,
                is_parent,
                is_steered,
            },
        );
        Choice { shown: shown.collect(), is_refusal: self.is_refusal, asked: self.asked.clone() }
    }
}
