//! Simulated users, each with a hidden target tree, pick from rendered thumbnails.
//!
//! `--targets N` sets how many there are. `--tuning` uses other targets than the reported ones, and
//! `--only TEXT` runs only the rows whose label holds that text.

mod support;

use cultivar_breeder::{Breeder, Request, Stock, Strategy};
use cultivar_genome::{Dice, Genome, Locks, Plan};
use cultivar_population::Id;
use cultivar_render::Backdrop;
use rayon::prelude::*;
use std::collections::HashMap;
use support::eye::{self, Glance, median};

const CLICKS: usize = 20;
const PLAIN_STRENGTHS: [f32; 4] = [0.3, 0.4, 0.5, 0.7];
/// A noisy user misjudges each distance by this share, as a standard deviation.
const NOISE: f32 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq)]
enum User {
    Steady,
    Noisy,
    ShapeOnly,
    ColourOnly,
    /// Wants another tree after the tenth click.
    Fickle,
}

impl User {
    fn distance(self, a: &Glance, b: &Glance) -> f32 {
        match self {
            Self::ShapeOnly => a.shape_distance(b),
            Self::ColourOnly => a.colour_distance(b),
            _ => a.distance(b),
        }
    }
}

/// Two targets in three are dice rolls. The third is a wild mutant of a species, with a new seed.
fn target(breeder: &Breeder, seed: u64) -> Genome {
    let mut dice = Dice::new(seed);
    if seed.is_multiple_of(3) {
        let trees: Vec<_> = cultivar::species::all()
            .iter()
            .filter(|one| one.is_founder && one.genome.plan() == Plan::default())
            .collect();
        let mutant = trees[dice.below(trees.len())]
            .genome
            .mutate(1.0, &Locks::default(), &mut dice)
            .with_seed(seed);
        if eye::flaw(&mutant).is_none() {
            return mutant;
        }
    }
    // Far from the seeds that the breeder itself rolls with.
    breeder
        .found(&Stock::Dice(vec![Plan::default()]), 1, seed << 20)
        .expect("one roll")
        .individuals()[0]
        .genome
        .clone()
}

/// The picked tree's true distance from the target after each click.
fn session(
    breeder: &Breeder,
    user: User,
    strategy: Strategy,
    strength: f32,
    seed: u64,
) -> Vec<f32> {
    let mut population =
        breeder.found(&Stock::Species(vec![Plan::default()]), 16, seed).expect("a first grid");
    let (mut wanted, mut dice) = (Glance::at(&target(breeder, seed)), Dice::new(seed));
    let mut seen: HashMap<Id, Glance> = HashMap::new();
    let mut distances = Vec::new();
    for click in 1..=CLICKS {
        if user == User::Fickle && click == CLICKS / 2 + 1 {
            wanted = Glance::at(&target(breeder, seed + 500_000));
        }
        let judged = population.grid(population.current()).map(|one| {
            let distance = user
                .distance(seen.entry(one.id).or_insert_with(|| Glance::at(&one.genome)), &wanted);
            (
                distance * if user == User::Noisy { 1.0 + NOISE * dice.normal() } else { 1.0 },
                distance,
                one.id,
            )
        });
        let (_, distance, pick) = judged.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a grid");
        distances.push(distance);
        if click < CLICKS {
            let mut request = Request::new(&[pick], seed);
            (request.strategy, request.strength) = (strategy, strength);
            population
                .apply(breeder.breed(&population, &request).expect("a generation"))
                .expect("a valid event");
        }
    }
    distances
}

/// Milliseconds from a click to sixteen thumbnails, with no work done ahead, and the part of that
/// which is drawing: all that is left when the window has bred ahead.
fn click_to_grid() -> (f32, f32) {
    let (breeder, mut times) = (cultivar::species::breeder(), Vec::new());
    for seed in 0..8 {
        let mut population =
            breeder.found(&Stock::Species(vec![Plan::default()]), 16, seed).expect("a first grid");
        for click in 0..6 {
            let request =
                Request::new(&[population.current().grid[(seed as usize + 5 * click) % 16]], seed);
            let (breeding, event) =
                support::once(|| breeder.breed(&population, &request).expect("a generation"));
            population.apply(event).expect("a valid event");
            let thumbnails = || {
                population
                    .grid(population.current())
                    .par_bridge()
                    .map(|one| eye::picture(&one.genome, 256, Backdrop::PAPER))
                    .collect::<Vec<_>>()
            };
            times.push((breeding, support::once(thumbnails).0));
        }
    }
    (
        median(times.iter().map(|(breeding, drawing)| breeding + drawing)),
        median(times.iter().map(|(_, drawing)| *drawing)),
    )
}

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let value =
        |flag: &str| args.iter().position(|arg| arg == flag).and_then(|at| args.get(at + 1));
    let count: u64 =
        value("--targets").map_or(100, |count| count.parse().expect("a number of targets"));
    let first: u64 = if args.iter().any(|arg| arg == "--tuning") { 1 } else { 10_000 };
    let (whole, drawing) = click_to_grid();
    println!("click to full grid: {whole:.0} ms, of which {drawing:.0} ms is drawing");

    let breeder = cultivar::species::breeder();
    println!("median distance over {count} targets, after click 1 to {CLICKS}");
    for user in [User::Steady, User::Noisy, User::ShapeOnly, User::ColourOnly, User::Fickle] {
        let curve = |strategy: Strategy, strength: f32| {
            let label = format!("{user:?} {} {strength}", strategy.name());
            value("--only").is_none_or(|only| label.contains(only)).then_some(())?;
            let sessions: Vec<Vec<f32>> = (first..first + count)
                .into_par_iter()
                .map(|seed| session(&breeder, user, strategy, strength, seed))
                .collect();
            let curve: Vec<f32> = (0..CLICKS)
                .map(|click| median(sessions.iter().map(|session| session[click])))
                .collect();
            println!(
                "{label:<23}{}",
                curve.iter().map(|distance| format!(" {distance:.3}")).collect::<String>()
            );
            Some((strength, curve))
        };
        let plain =
            PLAIN_STRENGTHS.into_iter().filter_map(|strength| curve(Strategy::Plain, strength));
        let best = plain.min_by(|a, b| a.1[CLICKS - 1].total_cmp(&b.1[CLICKS - 1]));
        if let (Some((strength, plain)), Some((_, guided))) =
            (best, curve(Strategy::Guided, Request::DEFAULT_STRENGTH))
        {
            let (goal, from) =
                (plain[CLICKS - 1], if user == User::Fickle { CLICKS / 2 } else { 0 });
            let clicks = (from..CLICKS)
                .find(|click| guided[*click] <= goal)
                .map_or("no".into(), |click| (click + 1).to_string());
            println!(
                "{user:?}: plain at its best strength, {strength}, reaches {goal:.3} in {CLICKS} clicks; guided in {clicks} clicks, and ends at {:.3}\n",
                guided[CLICKS - 1]
            );
        }
    }
}
