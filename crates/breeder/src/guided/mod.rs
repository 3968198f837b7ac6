//! Guided breeding: make many hidden candidates, and show a set that is promising and varied.

mod entry;
mod likes;
mod proposals;
mod selection;
mod slots;
mod steering;
mod taste;

pub(crate) use likes::Likes;

use crate::{
    Request, Trait,
    candidate::{Candidate, Parent},
    choice::Choice,
    look::{CloseLooks, Look},
    memo::Memo,
    plain,
    traits::{self, SLIGHT},
};
use cultivar_genome::{Dice, Plan};
use entry::Entry;
use proposals::{Aim, Proposer};
use rayon::prelude::*;
use selection::Pool;
use slots::{Role, Slot, Subject};
use std::sync::Arc;
use taste::{Guess, Prior};

const GUESSES: usize = 600;
/// How many steered candidates there are for each cell, and the most times that one is steered.
const STEERINGS: f32 = 2.6;
const MOST_STEERINGS: f32 = 5.0;
/// Asking for a trait gives a step of at least this size, whatever the variation setting.
const LEAST_ASKED: f32 = 0.45;

#[derive(Default)]
pub(crate) struct Guide {
    priors: Memo<Plan, Prior, 16>,
}

pub(crate) struct Litter {
    pub children: Vec<Candidate>,
    /// A trait that was asked for, and that no child has more of.
    pub unmet: Option<Trait>,
}

/// The size of a step at a variation setting: 1 at the default.
fn boldness(strength: f32) -> f32 {
    let share = strength.clamp(0.0, 1.0) / Request::DEFAULT_STRENGTH;
    libm::powf(share, if share < 1.0 { 0.92 } else { 0.68 })
}

impl Guide {
    pub fn litter(
        &self,
        looks: &CloseLooks,
        parents: &[Parent],
        choices: &[Choice],
        request: &Request,
        count: usize,
        dice: &mut Dice,
    ) -> Litter {
        let asked = &request.toward[..];
        let bold = boldness(request.strength).max(if asked.is_empty() { 0.0 } else { LEAST_ASKED });
        let choices = looks.of_choices(choices);
        let likes = Likes::learn(&choices);
        let pace = if asked.is_empty() && parents.len() == 1 { likes.pace } else { 1.0 };
        let proposer = Proposer { parents, request, bold, paced: bold * pace, count };
        let mut own_dice = Dice::new(dice.seed());
        let (guesses, mut first) = rayon::join(
            || self.guesses(looks, &parents[0], &choices, &mut own_dice),
            || match asked {
                [] if bold == 0.0 => Vec::new(),
                [] => proposer.single_steps(dice),
                _ => proposer.asked(dice),
            },
        );
        if !asked.is_empty() {
            first.retain(|it| !it.look.strain.is_lump_after(parents[it.parent].look.strain));
        }
        let unmet =
            asked.iter().copied().find(|one| !first.iter().any(|entry| entry.goes_toward(*one)));
        keep_those_that_go(&mut first, parents, asked, count);
        let mut pool = Pool::new(parents, &guesses, asked, likes.tolerance(), bold, pace);
        pool.add(first);
        let mut slots = Slot::several(Subject::Any, Role::Explore, count);
        if asked.is_empty() && bold > 0.0 {
            slots = slots::slots(&likes, &guesses, parents, count);
            widen(&mut pool, &proposer, &slots, &guesses, dice);
        }
        let mut children = fill(&pool, &slots, looks, parents, asked);
        top_up(looks, &mut children, parents, request, count, dice);
        // The order of merit would put the best guess in the same corner every time.
        for index in 1..children.len() {
            children.swap(index, dice.below(index + 1));
        }
        Litter { children, unmet }
    }

    /// None while there is nothing to learn from.
    fn guesses(
        &self,
        looks: &CloseLooks,
        parent: &Parent,
        choices: &[Choice<Arc<Look>>],
        dice: &mut Dice,
    ) -> Vec<Guess> {
        if choices.is_empty() {
            return Vec::new();
        }
        let plan = parent.genome.plan();
        let mut guesses =
            taste::guesses(&self.priors.get(&plan, || Prior::new(plan)), choices, GUESSES, dice);
        // Taste is learned from close looks, but candidates get quick ones, which err as the parent's does.
        let error = &parent.look.features - &looks.of(&parent.genome).features;
        guesses.iter_mut().for_each(|guess| guess.ideal += &error);
        guesses
    }
}

/// Locks or a low strength can leave too few that differ, and the dice fill the rest. Where a trait
/// was asked for, they vary the children that have it.
fn top_up(
    looks: &CloseLooks,
    children: &mut Vec<Candidate>,
    parents: &[Parent],
    request: &Request,
    count: usize,
    dice: &mut Dice,
) {
    let missing = count - children.len();
    if request.toward.is_empty() || children.is_empty() {
        return children.extend(plain::children(looks, parents, request, missing, dice));
    }
    let slight = Request { strength: 0.15, ..request.clone() };
    for turn in 0..missing {
        let Candidate { genome, operator, parents } = children[turn].clone();
        let varied = plain::children(looks, &[Parent::new(parents[0], &genome)], &slight, 1, dice);
        children.extend(varied.into_iter().map(|it| Candidate {
            operator,
            parents: parents.clone(),
            ..it
        }));
    }
}

/// Drops the entries that go least far toward what was asked for, while enough are left.
fn keep_those_that_go(pool: &mut Vec<Entry>, parents: &[Parent], asked: &[Trait], count: usize) {
    let least = |entry: &Entry| {
        let progress =
            |one: &Trait| one.progress(&parents[entry.parent].look.measures, &entry.look.measures);
        asked.iter().map(progress).fold(f32::MAX, f32::min)
    };
    let is_enough = |steps: &f32| {
        pool.iter().filter(|entry| least(entry) >= *steps).count() > count + count / 4
    };
    if let Some(steps) = [1.2, 0.8, SLIGHT, 0.0].into_iter().find(is_enough) {
        pool.retain(|entry| least(entry) >= steps);
    }
}

/// Adds to a pool of single steps all else that a litter is chosen from.
fn widen(
    pool: &mut Pool<'_>,
    proposer: &Proposer<'_>,
    slots: &[Slot],
    guesses: &[Guess],
    dice: &mut Dice,
) {
    let levers = if guesses.is_empty() { Vec::new() } else { proposer.levers(&pool.entries, dice) };
    pool.add(proposer.surprises(dice));
    let liked = slots.iter().filter_map(|slot| {
        if let Subject::Liked(one) = slot.subject { Some([one; 2]) } else { None }
    });
    pool.add(proposer.carried_on(&liked.flatten().collect::<Vec<_>>(), dice));
    if guesses.is_empty() {
        return;
    }
    // Steering is only roughly right, and moving one child changes whom the others serve. So a
    // litter is drafted, each child steered towards those whom it serves, and the litter drafted again.
    let closers = slots.iter().filter(|slot| slot.role == Role::CloseIn).count().max(1);
    for _ in 0..(STEERINGS * slots.len() as f32 / closers as f32).min(MOST_STEERINGS) as usize {
        let mut draft = pool.selection();
        let take = |(cell, slot): (usize, &Slot)| {
            Some((draft.take(*slot, cell % proposer.parents.len())?, *slot))
        };
        let drafted: Vec<(usize, Slot)> = slots.iter().enumerate().filter_map(take).collect();
        let aim = |(index, slot): &(usize, Slot)| Aim {
            from: &pool.entries[*index],
            guess: draft.aim_of(*index),
            recolours: matches!(slot.subject, Subject::Colour | Subject::Cross),
        };
        let aims: Vec<Aim<'_>> =
            drafted.iter().filter(|(_, slot)| slot.role == Role::CloseIn).map(aim).collect();
        let steered = proposer.steered(&aims, &levers, dice);
        pool.add(steered);
    }
}

/// Fills the cells. Each choice is then looked at closely, as its tile's words will be, and
/// replaced if that shows a flaw, no change, or none of what was asked for.
fn fill(
    pool: &Pool<'_>,
    slots: &[Slot],
    looks: &CloseLooks,
    parents: &[Parent],
    asked: &[Trait],
) -> Vec<Candidate> {
    const TRIES: usize = 4;
    let before = looks.of_each(parents.iter().map(|parent| &parent.genome));
    let holds_up = |entry: &Entry| {
        let (look, parent) = (looks.of(&entry.candidate.genome), &before[entry.parent]);
        let changes = traits::changes(look.plan, &parent.measures, &look.measures, asked);
        let goes = |one: &Trait| changes.iter().any(|change| change.toward == *one);
        (look.flaws.holds_up_like(parent.flaws), !changes.is_empty() && asked.iter().all(goes))
    };
    let mut open: Vec<(usize, Slot)> = slots.iter().copied().enumerate().collect();
    let (mut kept, mut spares, mut failed) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..TRIES {
        let mut selection = pool.selection();
        kept.iter().for_each(|index| selection.show(*index));
        failed.iter().for_each(|index| selection.strike(*index));
        let take = |(cell, slot): (usize, Slot)| {
            Some((selection.take(slot, cell % parents.len())?, (cell, slot)))
        };
        let taken: Vec<(usize, (usize, Slot))> = open.drain(..).filter_map(take).collect();
        let verdicts: Vec<(bool, bool)> = taken
            .par_iter()
            .with_max_len(1)
            .map(|(index, _)| holds_up(&pool.entries[*index]))
            .collect();
        for ((index, place), (is_sound, is_true)) in taken.into_iter().zip(verdicts) {
            if is_sound && is_true {
                kept.push(index);
            } else {
                spares.extend(is_sound.then_some(index));
                failed.push(index);
                open.push(place);
            }
        }
        if open.is_empty() {
            break;
        }
    }
    if !asked.is_empty() && !kept.is_empty() {
        spares.clear();
    }
    let chosen = kept.into_iter().chain(spares).take(slots.len());
    chosen.map(|index| pool.entries[index].candidate.clone()).collect()
}
