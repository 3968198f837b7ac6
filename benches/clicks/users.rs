//! Simulated users, who pick from rendered thumbnails.

use crate::{
    support::{eye::Glance, ruler::Wish},
    targets,
};
use cultivar_breeder::{Breeder, Request, Stock, Strategy};
use cultivar_genome::{Dice, Plan};
use cultivar_population::{Id, Population};
use std::collections::HashMap;

pub const CLICKS: usize = 20;
/// A noisy user misjudges each distance by this share, as a standard deviation.
const NOISE: f32 = 0.15;

/// Someone with a whole tree in mind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum User {
    Steady,
    Noisy,
    ShapeOnly,
    ColourOnly,
    /// Wants another tree after the tenth click.
    Fickle,
    /// Steady, but wants a real tree from a picture.
    CutOut,
}

/// How the grids that a user sees are bred.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arm {
    /// At this strength.
    Plain(f32),
    /// Guided breeding's candidates and filter, with nothing learned.
    Filtered,
    Guided,
}

impl Arm {
    fn breed(self, breeder: &Breeder, population: &mut Population, pick: Id, seed: u64) {
        let mut request = Request::new(&[pick], seed);
        match self {
            Self::Plain(strength) => {
                (request.strategy, request.strength) = (Strategy::Plain, strength)
            }
            Self::Filtered => request.learns = false,
            Self::Guided => {}
        }
        let event = breeder.breed(population, &request).expect("a generation");
        population.apply(event).expect("a valid event");
    }
}

pub fn first_grid(breeder: &Breeder, seed: u64) -> Population {
    breeder.found(&Stock::Species(vec![Plan::default()]), 16, seed).expect("a first grid")
}

impl User {
    fn distance(self, a: &Glance, b: &Glance) -> f32 {
        match self {
            Self::ShapeOnly => a.shape_distance(b),
            Self::ColourOnly => a.colour_distance(b),
            _ => a.distance(b),
        }
    }

    /// The picked tree's true distance from the target after each click.
    pub fn session(self, breeder: &Breeder, arm: Arm, seed: u64, cut_outs: &[Glance]) -> Vec<f32> {
        let (mut population, mut dice) = (first_grid(breeder, seed), Dice::new(seed));
        let mut wanted = match self {
            Self::CutOut => cut_outs[seed as usize % cut_outs.len()].clone(),
            _ => Glance::at(&targets::plant(breeder, seed)),
        };
        let mut seen: HashMap<Id, Glance> = HashMap::new();
        let mut distances = Vec::new();
        for click in 1..=CLICKS {
            if self == Self::Fickle && click == CLICKS / 2 + 1 {
                wanted = Glance::at(&targets::plant(breeder, seed + 500_000));
            }
            let judged = population.grid(population.current()).map(|one| {
                let glance = seen.entry(one.id).or_insert_with(|| Glance::at(&one.genome));
                let distance = self.distance(glance, &wanted);
                let error = if self == Self::Noisy { NOISE * dice.normal() } else { 0.0 };
                (distance * (1.0 + error), distance, one.id)
            });
            let (_, distance, pick) = judged.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a grid");
            distances.push(distance);
            if click < CLICKS {
                arm.breed(breeder, &mut population, pick, seed);
            }
        }
        distances
    }
}

/// Whether someone with one wish has it in the first, second and third litter. They start from a
/// founder that chance chose: a species for an even seed, and a dice roll for an odd one.
pub fn granted(breeder: &Breeder, wish: Wish, arm: Arm, seed: u64) -> [bool; 3] {
    let plans = vec![Plan::default()];
    let stock = if seed.is_multiple_of(2) { Stock::Species(plans) } else { Stock::Dice(plans) };
    let mut population = breeder.found(&stock, 16, seed).expect("a first grid");
    let founder = &population.individuals()[Dice::new(seed).below(16)];
    let (start, mut pick) = (wish.score(&founder.genome), founder.id);
    [(); 3].map(|()| {
        arm.breed(breeder, &mut population, pick, seed);
        let scores =
            population.grid(population.current()).map(|one| (wish.score(&one.genome), one.id));
        let best = scores.max_by(|a, b| a.0.total_cmp(&b.0)).expect("a grid");
        pick = best.1;
        best.0 - start >= 1.0
    })
}
