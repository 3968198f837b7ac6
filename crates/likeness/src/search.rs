//! The search for a grid of plants. It goes in rounds that each have a set amount of work, so the same
//! picture and seed give the same plants however many threads there are.

use crate::{
    Error, Finding,
    aim::{Aim, Look},
    line::{Line, Terms},
    stock,
};
use cultivar_genome::{Dice, Genome, Locks};
use rayon::prelude::*;

/// The fewest lines that are tried, however small the grid.
const LINES: usize = 12;
/// A start that misses by this much more than the best gets no line, unless there are no others.
const IN_THE_RUNNING: f32 = 0.13;
/// What a start pays for each line that it already has, so that others get theirs.
const CROWDING: f32 = 0.03;

#[derive(Clone, Copy)]
enum Work {
    /// So many thousand segments of trials, for each line.
    Genes(usize),
    Seeds(usize),
    /// A better look from now on.
    Looking(Look),
    Tailoring,
}

/// Each round's work, and how many of the best lines get it.
const ROUNDS: [(Work, usize); 14] = [
    (Work::Genes(130), usize::MAX),
    (Work::Genes(170), usize::MAX),
    (Work::Genes(170), 12),
    (Work::Genes(700), 6),
    (Work::Genes(1100), 4),
    (Work::Seeds(250), usize::MAX),
    (Work::Seeds(1400), 4),
    (Work::Genes(1000), 4),
    (Work::Looking(Look::Close), usize::MAX),
    (Work::Tailoring, usize::MAX),
    (Work::Genes(1200), 4),
    (Work::Genes(2800), 2),
    (Work::Looking(Look::True), usize::MAX),
    (Work::Tailoring, 4),
];

/// One plant of the grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Likeness {
    pub genome: Genome,
    /// The index of the parent that it was pulled from, if it was.
    pub parent: Option<usize>,
    /// A number that stays with it from round to round.
    pub line: usize,
}

struct Runner {
    line: Line,
    parent: Option<usize>,
    number: usize,
    /// Whether it is the first line from its start, and so no variation on it.
    is_eldest: bool,
}

pub struct Search {
    terms: Terms,
    /// The best first.
    runners: Vec<Runner>,
    count: usize,
    dice: Dice,
    rounds_done: usize,
}

impl Search {
    /// For `count` plants of the kinds of these species.
    pub fn new(
        found: &Finding,
        species: &[Genome],
        count: usize,
        seed: u64,
    ) -> Result<Self, Error> {
        let terms = Terms { aim: Aim::new(found)?, locks: Locks::default() };
        let starts = stock::fitted(&terms, species).into_iter().map(|line| (line, None));
        Self::with(terms, starts.collect(), count, seed)
    }

    /// For `count` children of some parents, which take after the species that suit the picture.
    pub fn pulling(
        found: &Finding,
        parents: &[Genome],
        species: &[Genome],
        locks: &Locks,
        count: usize,
        seed: u64,
    ) -> Result<Self, Error> {
        let free = Terms { aim: Aim::new(found)?, locks: Locks::default() };
        let is_kin = |one: &&Genome| parents.iter().any(|parent| parent.plan() == one.plan());
        let models = stock::fitted(&free, &Vec::from_iter(species.iter().filter(is_kin).cloned()));
        let mut terms = Terms { locks: locks.clone(), ..free };
        terms.aim.takes_dense =
            parents.iter().any(|parent| terms.aim.see(parent, Look::Quick).is_none());
        let of_parent = |(index, parent): (usize, &Genome)| {
            let lines = stock::pulled(&terms, parent, &models);
            lines.into_iter().map(move |line| (line, Some(index)))
        };
        let starts = parents.iter().enumerate().flat_map(of_parent).collect();
        Self::with(terms, starts, count, seed)
    }

    fn with(
        terms: Terms,
        starts: Vec<(Line, Option<usize>)>,
        count: usize,
        seed: u64,
    ) -> Result<Self, Error> {
        let best_of = |parent: Option<usize>| {
            starts
                .iter()
                .filter(|(_, own)| *own == parent)
                .map(|(line, _)| line.miss)
                .fold(f32::MAX, f32::min)
        };
        let (mut dice, mut taken) = (Dice::new(seed), vec![0_usize; starts.len()]);
        let mut orders = Vec::new();
        // With spare lines, the best few might all be one parent's.
        let has_rivals = starts.iter().any(|(_, parent)| *parent > Some(0));
        for _ in 0..if has_rivals { count } else { count.max(LINES) } {
            let cost = |index: &usize| {
                let ((line, parent), mine) = (&starts[*index], taken[*index] as f32);
                let siblings: usize = starts
                    .iter()
                    .zip(&taken)
                    .filter(|((_, own), _)| own == parent)
                    .map(|(_, taken)| taken)
                    .sum();
                let behind = line.miss - best_of(*parent);
                // Parents take turns.
                siblings as f32 * 10.0
                    + behind
                    + CROWDING * mine
                    + f32::from(behind > IN_THE_RUNNING)
            };
            let next = (0..starts.len())
                .min_by(|a, b| cost(a).total_cmp(&cost(b)))
                .ok_or(Error::NoPlant)?;
            orders.push((next, (taken[next] > 0).then(|| dice.seed())));
            taken[next] += 1;
        }
        let line = |(start, luck): &(usize, Option<u64>)| {
            let (line, parent) = &starts[*start];
            let other = luck.and_then(|luck| {
                stock::sibling(&terms, line, parent.is_none(), &mut Dice::new(luck))
            });
            Runner {
                line: other.unwrap_or_else(|| line.clone()),
                parent: *parent,
                number: 0,
                is_eldest: luck.is_none(),
            }
        };
        let runners = orders.par_iter().map(line).collect();
        let mut search = Self { terms, runners, count, dice, rounds_done: 0 };
        search.rank();
        search.runners.iter_mut().enumerate().for_each(|(number, runner)| runner.number = number);
        Ok(search)
    }

    fn rank(&mut self) {
        self.runners.sort_by(|a, b| a.line.miss.total_cmp(&b.line.miss));
    }

    /// The share of the rounds that are done.
    pub fn progress(&self) -> f32 {
        self.rounds_done as f32 / ROUNDS.len() as f32
    }

    /// Runs one more round, of a second at most on two cores. False once there are none left, or
    /// it is no longer wanted.
    pub fn advance(&mut self, is_wanted: &(dyn Fn() -> bool + Sync)) -> bool {
        let Some((work, leaders)) = ROUNDS.get(self.rounds_done).copied() else { return false };
        let (terms, seeds) =
            (&self.terms, Vec::from_iter(self.runners.iter().map(|_| self.dice.seed())));
        self.runners.par_iter_mut().zip(seeds).take(leaders).with_max_len(1).for_each(
            |(Runner { line, parent, is_eldest, .. }, seed)| {
                let dice = &mut Dice::new(seed);
                match work {
                    Work::Genes(thousands) => {
                        line.improve(terms, 1000 * thousands, false, dice, is_wanted)
                    }
                    // A child keeps its parent's seed, as in any breeding.
                    Work::Seeds(thousands) => {
                        line.improve(terms, 1000 * thousands, parent.is_none(), dice, is_wanted)
                    }
                    _ if !is_wanted() => {}
                    Work::Looking(look) => {
                        line.look_again(terms, look, *is_eldest && parent.is_none())
                    }
                    Work::Tailoring => line.tailor(terms, 1),
                }
            },
        );
        self.rounds_done += 1;
        self.rank();
        is_wanted()
    }

    /// The best so far first.
    pub fn grid(&self) -> Vec<Likeness> {
        let likeness = |(place, Runner { line, parent, number, .. }): (usize, &Runner)| Likeness {
            genome: stock::coloured(&self.terms, line, place == 0, *number).with_name(""),
            line: *number,
            parent: *parent,
        };
        self.runners.iter().take(self.count).enumerate().map(likeness).collect()
    }
}
