//! Shares out a litter's cells among form, colour, new seeds and what the person likes, and between
//! exploring and closing in.

use super::{likes::Likes, taste::Guess};
use crate::{Trait, candidate::Parent, traits::Kind};

/// What a cell's child changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Subject {
    /// Form or foliage, with the parent's colours.
    Form,
    Colour,
    Seed,
    /// More of this trait.
    Liked(Trait),
    /// Anything, with genes from more than one parent.
    Cross,
    Any,
}

/// What a cell's child is chosen for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// A bold, plain step unlike the rest. These also let a change of mind show.
    Explore,
    /// The best chance of being what the person has in mind.
    CloseIn,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Slot {
    pub subject: Subject,
    pub role: Role,
}

impl Slot {
    pub fn several(subject: Subject, role: Role, count: usize) -> Vec<Self> {
        vec![Self { subject, role }; count]
    }
}

/// One cell in five, one in three while colour is being picked or refined, and most for someone who
/// seems to look at nothing else.
fn colour_share(likes: &Likes, guesses: &[Guess]) -> f32 {
    let colour_only = guesses.iter().filter(|guess| guess.ignores_shape()).count() as f32
        / guesses.len().max(1) as f32;
    let usual = if likes.pace < 0.9 || likes.picks_colour() { 1.0 / 3.0 } else { 0.2 };
    // Someone with one wish of form fits no ideal shape either, but does not ignore shape.
    // And one pick of the darkest plant on show is no sign of that.
    if likes.picks_form() || likes.choices < 2 { usual } else { (0.8 * colour_only).max(usual) }
}

/// What each cell is for, in the order in which they are filled.
pub(super) fn slots(
    likes: &Likes,
    guesses: &[Guess],
    parents: &[Parent],
    count: usize,
) -> Vec<Slot> {
    let cells = |share: f32| (count as f32 * share + 0.45) as usize;
    // Someone who picks several parents wants to see them mixed, whatever they liked before.
    let (explorers, closers) = (
        |subject, count| Slot::several(subject, Role::Explore, count),
        |subject, count| Slot::several(subject, Role::CloseIn, count),
    );
    if parents.len() > 1 {
        let closing = if guesses.is_empty() { 0 } else { cells(0.3) };
        let free = cells(0.15);
        return [
            explorers(Subject::Cross, count - closing - free),
            explorers(Subject::Any, free),
            closers(Subject::Cross, closing),
        ]
        .concat();
    }
    let closing_share = match guesses {
        [] => 0.0,
        _ => (0.33 + 2.0 * (1.0 - likes.pace)).min(0.88),
    };
    let mut slots = Vec::new();
    let suits =
        |(one, _): &(Trait, f32)| one.kind() != Kind::Colour && one.suits(parents[0].genome.plan());
    for ((one, evidence), most) in likes.ranked().filter(suits).zip([7.0, 1.5]) {
        let share = (1.9 * (evidence - 0.6)).clamp(0.0, most) * likes.pace * likes.pace / 15.0;
        slots.extend(explorers(Subject::Liked(one), cells(share - 0.01)));
    }
    let (colours, seeds) = (cells(colour_share(likes, guesses)), cells(0.07));
    slots.truncate(count - colours - seeds);
    let forms = count - colours - seeds - slots.len();
    let [closing_forms, closing_colours, closing_seeds] =
        [forms, colours, seeds].map(|all| (all as f32 * closing_share + 0.4) as usize);
    slots.extend(explorers(Subject::Form, forms - closing_forms));
    slots.extend(explorers(Subject::Colour, colours - closing_colours));
    slots.extend(explorers(Subject::Seed, seeds - closing_seeds));
    slots.extend(closers(Subject::Colour, closing_colours));
    slots.extend(closers(Subject::Form, closing_forms));
    slots.extend(closers(Subject::Seed, closing_seeds));
    slots
}
