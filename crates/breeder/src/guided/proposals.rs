//! Makes the hidden candidates of one round.

use super::{
    entry::Entry,
    steering::{self, ColourLevers, Lever},
    taste::Guess,
};
use crate::{
    Request, Trait,
    candidate::{self, Candidate, Parent},
    look::Look,
    measure::{CURTAINED, Measure, Measures},
    traits::{
        Kind,
        step::{self, Editor, Step},
    },
};
use cultivar_genome::{Dice, Genome, Group};
use cultivar_population::Operator;
use rayon::prelude::*;

/// Finding a parent's levers takes a sketch for each, so only the first few get any.
const MOST_STEERED: usize = 3;
/// How many traits are tried one at a time.
const SINGLE_STEPS: usize = 17;
/// A surprise's steps of form are longer than single ones, as a full crown's outline is slow to change.
const SURPRISE_STRIDE: f32 = 1.25;
/// Each steering has this share of the levers, so that siblings differ, and pulls this many.
const LEVER_SHARE: f32 = 0.85;
const MOST_PULLS: usize = 5;
/// Below this pace, this many levers are made by chance.
const SETTLED: f32 = 0.8;
const CHANCE_LEVERS: usize = 8;
/// How far one steering moves a colour, in Oklab, at the default variation.
const COLOUR_REACH: f32 = 0.2;
/// Changes of outline that no one trait names, as widths and offsets, for steering to close in with.
const FINE_LEVERS: [([f32; 5], [f32; 5]); 3] = [
    ([-0.25, 0.1, 0.35, 0.1, -0.25], [0.0; 5]),
    ([0.0; 5], [0.04, 0.09, 0.14, 0.19, 0.24]),
    ([0.0; 5], [0.12, 0.14, 0.08, -0.02, -0.14]),
];

pub(super) struct Proposer<'a> {
    pub parents: &'a [Parent],
    pub request: &'a Request,
    /// The size of a step that the variation setting asks for, and of one at the person's pace.
    pub bold: f32,
    pub paced: f32,
    /// How many children there will be.
    pub count: usize,
}

/// An entry to steer, and where to.
pub(super) struct Aim<'a> {
    pub from: &'a Entry,
    pub guess: Guess,
    pub recolours: bool,
}

/// Runs `count` jobs on all cores, each with dice of its own.
fn jobs<T: Send>(
    count: usize,
    dice: &mut Dice,
    job: impl Fn(usize, &mut Dice) -> Option<T> + Sync,
) -> Vec<T> {
    let seeds: Vec<u64> = (0..count).map(|_| dice.seed()).collect();
    let run = |(index, seed): (usize, &u64)| job(index, &mut Dice::new(*seed));
    seeds.par_iter().enumerate().with_max_len(1).filter_map(run).collect()
}

/// Whether there is any of a trait left to gain, as far as can be told without trying.
fn has_room(one: Trait, plant: &Measures) -> bool {
    let has_leaves = plant[Measure::Leaves] > 0.0;
    match one.name() {
        "upright" => plant[Measure::Lean] > 9.0,
        "balanced" => plant[Measure::Sweep] > 0.25,
        "vase" => plant[Measure::Hang] < CURTAINED,
        "fewer-trunks" => plant[Measure::Trunks] > 1.2,
        "no-blossom" => plant[Measure::Blossom] > 0.0,
        "in-blossom" => plant[Measure::Blossom] < 0.6,
        "in-leaf" => !has_leaves,
        "bare" | "paler-bark" | "darker-bark" => has_leaves,
        "needles" => has_leaves && plant[Measure::Needles] + plant[Measure::Blossom] == 0.0,
        "broad-leaves" => plant[Measure::Needles] > 0.0,
        "finer-leaves" | "larger-leaves" => has_leaves,
        _ => !one.is_hue_of(plant),
    }
}

impl Proposer<'_> {
    /// The traits of these kinds that a parent could take, in a random order in which those with
    /// more appeal tend to come first.
    fn offers(&self, parent: usize, kinds: &[Kind], dice: &mut Dice) -> Vec<Trait> {
        let Parent { genome, look, .. } = &self.parents[parent];
        let is_open = |one: &Trait| {
            kinds.contains(&one.kind())
                && one.suits(genome.plan())
                && has_room(*one, &look.measures)
                && look.appeal_of(*one) > 0.0
        };
        let mut drawn: Vec<(f32, Trait)> = Trait::all()
            .filter(is_open)
            .map(|one| (look.appeal_of(one) - dice.unit(), one))
            .collect();
        drawn.sort_by(|a, b| b.0.total_cmp(&a.0));
        drawn.into_iter().map(|(_, one)| one).collect()
    }

    /// A trait of form that can go with these.
    fn companion(&self, parent: usize, with: &[Trait], dice: &mut Dice) -> Option<Trait> {
        let offers = self.offers(parent, &[Kind::Form], dice);
        offers.into_iter().find(|one| with.iter().all(|other| !other.is_akin_to(*one)))
    }

    fn step(toward: Trait, size: f32, dice: &mut Dice) -> Step {
        Step { toward, size: size * (0.85 + 0.35 * dice.unit()), luck: dice.seed() }
    }

    /// A copy of the parent whose turn it is or, with several, most often a cross.
    fn base(&self, turn: usize, dice: &mut Dice) -> Candidate {
        candidate::cross(self.parents, turn, self.request, dice)
    }

    fn entry(&self, base: &Candidate, parent: usize, genome: Genome, look: Look) -> Option<Entry> {
        let candidate =
            Candidate { genome, operator: base.operator, parents: base.parents.clone() };
        Entry::new(candidate, look, self.parents, parent, &self.request.toward)
    }

    fn stepped(&self, base: &Candidate, parent: usize, steps: &[Step]) -> Option<Entry> {
        let first = &self.parents[parent];
        let genome = Editor::new(&base.genome, &self.request.locks).finish(&first.genome);
        // A cross is measured afresh, or holding its look still would undo the crossing.
        let crossed =
            if base.parents.len() > 1 { Some(first.look.of_child(&genome)?) } else { None };
        let (genome, look) = match crossed {
            Some(look) if steps.is_empty() => (genome, look),
            _ => step::take(
                &genome,
                crossed.as_ref().unwrap_or(&first.look),
                steps,
                &self.request.locks,
            )?,
        };
        self.entry(base, parent, genome, look)
    }

    fn alone(&self, parent: usize) -> Candidate {
        let Parent { id, genome, .. } = &self.parents[parent];
        Candidate { genome: genome.clone(), operator: Operator::Mutation, parents: vec![*id] }
    }

    /// Children that all take the steps that were asked for, by different routes and amounts.
    /// Where too few are sound, more are tried with shorter steps.
    pub fn asked(&self, dice: &mut Dice) -> Vec<Entry> {
        let (asked, mut entries) = (&self.request.toward, Vec::new());
        for bold in [1.0, 0.65, 0.45].map(|share| share * self.bold) {
            entries.extend(jobs(6 + 3 * self.count, dice, |turn, dice| {
                let (parent, size) = (turn % self.parents.len(), bold * (0.6 + 1.1 * dice.unit()));
                let mut steps: Vec<Step> =
                    asked.iter().map(|one| Self::step(*one, size, dice)).collect();
                if !(turn / self.parents.len()).is_multiple_of(3) {
                    let companion = self.companion(parent, asked, dice);
                    // First, so that it cannot undo what was asked for.
                    steps.splice(..0, companion.map(|one| Self::step(one, 0.75 * bold, dice)));
                }
                self.stepped(&self.base(turn, dice), parent, &steps)
            }));
            let goes = |entry: &&Entry| asked.iter().all(|one| entry.goes_toward(*one));
            if entries.iter().filter(goes).count() > self.count + self.count / 2 {
                break;
            }
        }
        entries
    }

    /// One step along each of a parent's likelier traits. These are its levers too.
    pub fn single_steps(&self, dice: &mut Dice) -> Vec<Entry> {
        let steered = self.parents.len().min(MOST_STEERED);
        let each =
            if steered == 1 { SINGLE_STEPS + self.count / 8 } else { SINGLE_STEPS / steered };
        let mut offers = Vec::new();
        for parent in 0..steered {
            let traits = self.offers(parent, &[Kind::Form, Kind::Foliage], dice);
            offers.extend(traits.into_iter().cycle().take(each).map(|one| (parent, one)));
        }
        jobs(offers.len(), dice, |index, dice| {
            let (parent, one) = offers[index];
            self.stepped(&self.alone(parent), parent, &[Self::step(one, self.paced, dice)])
        })
    }

    /// Steps in pairs, new colours, new seeds and crosses, with no regard to the person's taste.
    pub fn surprises(&self, dice: &mut Dice) -> Vec<Entry> {
        if self.parents.len() > 1 {
            return self.crosses(dice);
        }
        let (pace, wildness) = (self.paced / self.bold, (self.bold - 1.0).max(0.0));
        let forms = self
            .offers(0, &[Kind::Form], dice)
            .into_iter()
            .cycle()
            .take(2 + ((0.6 + 1.2 * wildness) * self.count as f32 * pace * pace) as usize);
        let colours = self
            .offers(0, &[Kind::Colour], dice)
            .into_iter()
            .cycle()
            .take(2 + (0.27 * self.count as f32 * pace) as usize);
        let seeds =
            self.offers(0, &[Kind::Seed], dice).into_iter().cycle().take(self.count / 8 + 1);
        let leads: Vec<Trait> = forms.chain(colours).chain(seeds).collect();
        jobs(leads.len(), dice, |index, dice| {
            let mut traits = vec![leads[index]];
            let more = match leads[index].kind() {
                Kind::Form => 1.0 + wildness,
                Kind::Colour => 0.7 + wildness,
                _ => 2.0 * wildness,
            };
            for _ in 0..(more + dice.unit()) as usize {
                traits.extend(self.companion(0, &traits, dice));
            }
            let step = |one: &Trait| {
                let stride = if one.kind() == Kind::Form { SURPRISE_STRIDE } else { 1.0 };
                Self::step(*one, stride * self.bold, dice)
            };
            let steps: Vec<Step> = traits.iter().map(step).collect();
            self.stepped(&self.alone(0), 0, &steps)
        })
    }

    /// Mostly crosses, half of them with a step. A parent whose crosses are seldom sound gets more tries.
    fn crosses(&self, dice: &mut Dice) -> Vec<Entry> {
        let (mut entries, share) = (Vec::new(), self.count.div_ceil(self.parents.len()));
        for _ in 0..3 {
            let is_short = |parent: &usize| {
                let is_own = |entry: &&Entry| entry.parent == *parent && entry.is_cross();
                entries.iter().filter(is_own).count() <= share
            };
            let short: Vec<usize> = (0..self.parents.len()).filter(is_short).collect();
            let tries = ((8 + 2 * self.count) * short.len()).div_ceil(self.parents.len());
            entries.extend(jobs(tries, dice, |turn, dice| {
                let parent = short[turn % short.len()];
                let base = self.base(parent, dice);
                let takes_step = base.parents.len() == 1 || dice.unit() < 0.5;
                let one = self.companion(parent, &[], dice).filter(|_| takes_step);
                let steps: Vec<Step> =
                    one.map(|one| Self::step(one, 0.8 * self.bold, dice)).into_iter().collect();
                self.stepped(&base, parent, &steps)
            }));
        }
        entries
    }

    /// Children that go further along liked traits, one for each in the list.
    pub fn carried_on(&self, liked: &[Trait], dice: &mut Dice) -> Vec<Entry> {
        jobs(liked.len(), dice, |turn, dice| {
            let (one, parent) = (liked[turn], turn % self.parents.len());
            let mut steps = vec![Self::step(one, self.paced * (0.8 + 0.7 * dice.unit()), dice)];
            let companion = self.companion(parent, &[one], dice).filter(|_| dice.unit() < 0.5);
            steps.splice(..0, companion.map(|one| Self::step(one, 0.7 * self.paced, dice)));
            self.stepped(&self.base(turn, dice), parent, &steps)
        })
    }

    /// The levers of the first few parents, from their single steps.
    pub fn levers(
        &self,
        single_steps: &[Entry],
        dice: &mut Dice,
    ) -> Vec<(Vec<Lever>, ColourLevers)> {
        let (locks, seed) = (&self.request.locks, dice.seed());
        let levers = |(index, parent): (usize, &Parent)| {
            let own = single_steps
                .iter()
                .filter(|entry| entry.parent == index && entry.kind == Kind::Form);
            let mut levers: Vec<Lever> = own
                .map(|entry| Lever::between(parent, &entry.candidate.genome, &entry.look))
                .collect();
            let fine = |index: usize| {
                let ((widths, offsets), mut editor) =
                    (FINE_LEVERS[index / 2], Editor::new(&parent.genome, locks));
                let size = if index.is_multiple_of(2) { self.paced } else { -self.paced };
                editor.widen(widths.map(|amount| amount * size));
                editor.offset(offsets.map(|amount| amount * size));
                let genome = Some(editor.finish(&parent.genome))
                    .filter(|genome| !genome.changes_from(&parent.genome).is_empty())?;
                Some(Lever::between(parent, &genome, &parent.look.of_child(&genome)?))
            };
            let fine_count = if self.parents.len() == 1 { 2 * FINE_LEVERS.len() } else { 0 };
            let (fine, colour): (Vec<Lever>, _) = rayon::join(
                || (0..fine_count).into_par_iter().filter_map(fine).collect(),
                || ColourLevers::new(parent, locks),
            );
            levers.extend(fine);
            levers.extend(self.chance_levers(parent, &mut Dice::new(seed)));
            (levers, colour)
        };
        self.parents.par_iter().enumerate().take(MOST_STEERED).map(levers).collect()
    }

    /// Once the picks have settled, what is left to gain lies along no trait. Mutations of the
    /// body, each pulled either way, find some of it.
    fn chance_levers(&self, parent: &Parent, dice: &mut Dice) -> Vec<Lever> {
        let mut locks = self.request.locks.clone();
        for group in Group::ALL.iter().filter(|group| group.is_coat()) {
            if !locks.has(group.name()) {
                locks.toggle(group.name());
            }
        }
        let count = if self.paced < SETTLED * self.bold { CHANCE_LEVERS } else { 0 };
        let levers = jobs(count, dice, |_, dice| {
            let genome = parent.genome.mutate(0.9 * self.request.strength, &locks, dice);
            let lever = Lever::between(parent, &genome, &parent.look.of_child(&genome)?);
            Some([lever.reversed(), lever])
        });
        levers.into_flattened()
    }

    /// Each of these entries, steered towards its guess.
    pub fn steered(
        &self,
        aims: &[Aim<'_>],
        levers: &[(Vec<Lever>, ColourLevers)],
        dice: &mut Dice,
    ) -> Vec<Entry> {
        let locks = &self.request.locks;
        jobs(aims.len(), dice, |index, dice| {
            let Aim { from, ref guess, recolours } = aims[index];
            let (parent, (form, colour)) = (&self.parents[from.parent], levers.get(from.parent)?);
            let (mut base, mut editor) =
                (from.candidate.clone(), Editor::new(&from.candidate.genome, locks));
            // Its own step, made shorter or longer, is the truest lever of all.
            let own = Lever::between(parent, &base.genome, &from.look);
            let own = [own.reversed(), own];
            let free: Vec<&Lever> =
                form.iter().filter(|_| dice.unit() < LEVER_SHARE).chain(&own).collect();
            steering::steer_form(&mut editor, &from.look, free, guess, MOST_PULLS);
            let mut genome = editor.finish(&parent.genome);
            if recolours {
                colour.steer(&mut genome, &from.look, guess, COLOUR_REACH * self.bold, locks);
            }
            if base.parents.len() == 1 {
                base.operator = Operator::Guided;
            }
            let look = parent.look.of_child(&genome)?;
            self.entry(&base, from.parent, genome, look)
        })
    }
}
