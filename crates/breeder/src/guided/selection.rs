//! Chooses, from the hidden candidates, a litter that is promising and varied.

use super::{
    entry::Entry,
    slots::{Role, Slot, Subject},
    taste::Guess,
};
use crate::{
    Trait,
    candidate::Parent,
    look::Look,
    strain::Tolerance,
    traits::{Kind, SLIGHT},
};
use rayon::prelude::*;

/// The hidden candidates, and all that their merit depends on.
pub(super) struct Pool<'a> {
    parents: &'a [Parent],
    guesses: &'a [Guess],
    /// The traits that every child has, and that so tell none from another.
    asked: &'a [Trait],
    tolerance: Tolerance,
    /// The size of step that the variation setting asks for, and the share of it that the picks do.
    bold: f32,
    pace: f32,
    pub entries: Vec<Entry>,
    /// From each entry, and from the nearest parent, to each guess.
    distances: Vec<Vec<f32>>,
    parent_distances: Vec<f32>,
}

/// How an entry stands to the plants on show.
#[derive(Clone, Copy)]
struct Standing {
    /// In looks, from the nearest of them.
    gap: f32,
    /// Of its outline, with its parent's and with the most alike.
    overlap: f32,
    most_overlap: f32,
}

/// A litter that is being put together.
pub(super) struct Selection<'a> {
    pool: &'a Pool<'a>,
    /// `None` for an entry that is no longer to be had.
    standings: Vec<Option<Standing>>,
    /// For each guess, the distance of the nearest plant on show, and its entry unless it is a parent.
    nearest: Vec<(f32, Option<usize>)>,
    /// The words on show, with how loudly each is said.
    words: Vec<(Trait, f32)>,
    captions: Vec<Vec<Trait>>,
}

/// Sets a gain in looks on the scale of interest, on which a new word is worth about 1.
const PROMISE_WEIGHT: f32 = 80.0;
/// How much a tile's first and second word count.
const WORD_WEIGHTS: [f32; 2] = [1.0, 0.45];

/// Strain costs a candidate merit from the first of these, and rules it out from the second.
const FREE_STRAIN: f32 = 0.45;
const MOST_STRAIN: f32 = 1.0;

/// How much one word repeats another.
fn likeness(a: Trait, b: Trait) -> f32 {
    match () {
        _ if a == b => 1.0,
        _ if a.is_akin_to(b) && !a.opposes(b) => 0.4,
        _ => 0.0,
    }
}

/// The share of its parent's outline that a child should keep, for a step of this size.
fn wanted_overlap(size: f32) -> f32 {
    1.0 / (1.0 + 0.72 * size)
}

impl<'a> Pool<'a> {
    pub fn new(
        parents: &'a [Parent],
        guesses: &'a [Guess],
        asked: &'a [Trait],
        tolerance: Tolerance,
        bold: f32,
        pace: f32,
    ) -> Self {
        let nearest = |guess: &Guess| {
            parents.iter().map(|parent| guess.distance(&parent.look)).fold(f32::MAX, f32::min)
        };
        let parent_distances = guesses.iter().map(nearest).collect();
        Self {
            parents,
            guesses,
            asked,
            tolerance,
            bold,
            pace,
            entries: Vec::new(),
            distances: Vec::new(),
            parent_distances,
        }
    }

    /// Leaves out those that are more strained than the person has shown any wish for.
    pub fn add(&mut self, mut entries: Vec<Entry>) {
        entries.retain(|entry| {
            let [own, before] = self.strains(entry);
            !self.asked.is_empty() || own <= MOST_STRAIN.max(before + 0.02)
        });
        let distances = |entry: &Entry| {
            self.guesses.iter().map(|guess| guess.distance(&entry.look)).collect::<Vec<f32>>()
        };
        self.distances.par_extend(entries.par_iter().map(distances));
        self.entries.extend(entries);
    }

    pub fn selection(&self) -> Selection<'_> {
        let standing = |entry: &Entry| {
            let overlap = entry.look.overlap(&self.parents[entry.parent].look);
            let gaps = self.parents.iter().map(|parent| parent.look.distance(&entry.look));
            Some(Standing { gap: gaps.fold(f32::MAX, f32::min), overlap, most_overlap: overlap })
        };
        Selection {
            pool: self,
            standings: self.entries.iter().map(standing).collect(),
            nearest: self.parent_distances.iter().map(|distance| (*distance, None)).collect(),
            words: Vec::new(),
            captions: Vec::new(),
        }
    }

    fn parent_of(&self, entry: &Entry) -> &Look {
        &self.parents[entry.parent].look
    }

    /// Its own, and its parent's. Both count for less when the variation is wild.
    fn strains(&self, entry: &Entry) -> [f32; 2] {
        [&entry.look, self.parent_of(entry)]
            .map(|look| look.strain.total(self.tolerance) / self.bold.max(1.0).sqrt())
    }

    fn fits(&self, Slot { subject, role }: Slot, entry: &Entry) -> bool {
        let progress =
            |one: Trait| one.progress(&self.parent_of(entry).measures, &entry.look.measures);
        match subject {
            Subject::Form => {
                entry.kind == Kind::Form || (entry.kind, role) == (Kind::Foliage, Role::Explore)
            }
            Subject::Colour => entry.kind == Kind::Colour,
            Subject::Seed => entry.kind == Kind::Seed,
            Subject::Liked(one) => {
                entry.kind == one.kind()
                    && progress(one) > (1.4 * self.bold * self.pace).max(SLIGHT)
            }
            Subject::Cross => entry.is_cross(),
            Subject::Any => true,
        }
    }
}

impl Selection<'_> {
    /// How much nearer it brings the best on show to the person's taste, over all guesses at it.
    fn promise(&self, index: usize) -> f32 {
        let gain = |(own, (best, _)): (&f32, &(f32, _))| (best - own).max(0.0);
        self.pool.distances[index].iter().zip(&self.nearest).map(gain).sum::<f32>()
            / self.nearest.len().max(1) as f32
    }

    /// How plainly it is a tree of its own: by new words, and by an outline unlike any on show.
    fn interest(
        &self,
        entry: &Entry,
        Standing { gap, overlap, most_overlap }: Standing,
        size: f32,
    ) -> f32 {
        let Pool { asked, bold, .. } = self.pool;
        let own_words =
            entry.changes.iter().take(2).filter(|change| !asked.contains(&change.toward));
        let novelty = own_words.zip(WORD_WEIGHTS).map(|(change, weight)| {
            let repeats: f32 =
                self.words.iter().map(|(word, said)| said * likeness(*word, change.toward)).sum();
            let appeal = 0.3 + 0.7 * self.pool.parent_of(entry).appeal_of(change.toward);
            weight * (change.size / (1.3 * size.min(1.0))).min(1.0) * (appeal - 0.8 * repeats)
        });
        // A child that changes in many ways at once is no longer a step that can be named.
        let clutter = (entry.changes.len() as f32 - 1.0 - 2.5 * bold.max(1.0)).max(0.0);
        let wanted = wanted_overlap(size);
        let timidity = (overlap - wanted).max(0.0) + 0.6 * (most_overlap - wanted).max(0.0);
        let excess = (1.0 - 1.45 * (1.0 - wanted) - overlap).max(0.0);
        let outline_weight =
            if matches!(entry.kind, Kind::Form | Kind::Foliage) { 1.0 } else { 0.6 }
                * bold.max(1.0);
        novelty.sum::<f32>() - 0.15 * clutter - 5.0 * outline_weight * timidity - 3.0 * excess
            + 0.5 * gap.min(0.3 * size)
    }

    /// The best entry for a cell, of the given parent if it has any left. It joins those on show.
    pub fn take(&mut self, slot: Slot, parent: usize) -> Option<usize> {
        let subjects = [slot.subject, Subject::Form, Subject::Any].into_iter();
        let mut bests = subjects.filter_map(|subject| self.best(Slot { subject, ..slot }, parent));
        let first = bests.next()?;
        let is_own = |index: &usize| self.pool.entries[*index].parent == parent;
        let index = Some(first).filter(is_own).or_else(|| bests.find(is_own)).unwrap_or(first);
        self.show(index);
        Some(index)
    }

    fn best(&self, slot: Slot, parent: usize) -> Option<usize> {
        let Pool { bold, pace, ref entries, .. } = *self.pool;
        // Below its usual size, the variation setting is a promise to stay near the parent.
        let least_overlap = if bold < 0.8 { wanted_overlap(1.6 * bold) } else { 0.0 };
        let least_gap = 0.025 * (bold * pace).min(1.0);
        let rank = |(index, entry): (usize, &Entry)| {
            let standing = self.standings[index]
                .filter(|standing| standing.gap > least_gap && self.pool.fits(slot, entry))?;
            let (promise, interest) =
                (PROMISE_WEIGHT * self.promise(index), self.interest(entry, standing, bold));
            let [own, before] = self.pool.strains(entry).map(|strain| strain.max(FREE_STRAIN));
            // A parent was picked as it is, so easing it earns less than straining it costs.
            let strain = (own - before).max(0.3 * (own - before));
            let merit = match slot.role {
                Role::Explore => {
                    interest + promise.min(0.5) - 2.0 * strain - f32::from(entry.is_steered())
                }
                Role::CloseIn => {
                    promise + 0.15 * pace * pace * pace * pace * interest - 0.3 * strain
                }
            };
            // While the picks still move, every step is clear and no two tiles say the same.
            let is_new = !self.captions.iter().any(|said| entry.words().eq(said.iter().copied()));
            let is_fresh = pace < 0.9 || (is_new && entry.changes[0].size >= 1.2 * bold.min(1.0));
            Some((
                (entry.parent == parent, standing.overlap >= least_overlap, is_fresh),
                merit,
                index,
            ))
        };
        let best = entries
            .iter()
            .enumerate()
            .filter_map(rank)
            .max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        best.map(|(.., index)| index)
    }

    /// Puts an entry on show.
    pub fn show(&mut self, index: usize) {
        let Pool { entries, distances, asked, .. } = self.pool;
        let winner = &entries[index];
        self.strike(index);
        self.captions.push(winner.words().collect());
        for (nearest, own) in self
            .nearest
            .iter_mut()
            .zip(&distances[index])
            .filter(|(nearest, own)| **own < nearest.0)
        {
            *nearest = (*own, Some(index));
        }
        for (standing, entry) in self.standings.iter_mut().zip(entries) {
            let Some(standing) = standing else { continue };
            standing.gap = standing.gap.min(entry.look.distance(&winner.look));
            standing.most_overlap = standing.most_overlap.max(entry.look.overlap(&winner.look));
        }
        self.words.extend(winner.words().filter(|word| !asked.contains(word)).zip(WORD_WEIGHTS));
    }

    /// Rules an entry out.
    pub fn strike(&mut self, index: usize) {
        self.standings[index] = None;
    }

    /// The mean of the guesses for which an entry is the best on show: the look at which it would
    /// serve them best. One that serves too few takes the guesses that it comes nearest to winning.
    pub fn aim_of(&self, index: usize) -> Guess {
        let lead = |guess: &usize| self.pool.distances[index][*guess] - self.nearest[*guess].0;
        let mut guesses: Vec<usize> = (0..self.nearest.len()).collect();
        guesses.sort_by(|a, b| lead(a).total_cmp(&lead(b)));
        let won = self.nearest.iter().filter(|(_, entry)| *entry == Some(index)).count();
        guesses.truncate(won.max(self.nearest.len() / 30));
        Guess::mean(guesses.iter().map(|guess| &self.pool.guesses[*guess]))
    }
}
