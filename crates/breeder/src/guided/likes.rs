//! Which traits the person keeps picking, and how far their picks still move.

use crate::{
    Trait,
    choice::{Choice, Shown},
    look::Look,
    measure::Measure,
    strain::Tolerance,
    traits::{Kind, step::BOLD},
};
use std::sync::Arc;

/// How much more often someone who wants a trait picks a plant with one more clear step of it, as
/// a log; and the share of their picks that are about something else.
const KEENNESS: f32 = 1.6;
const DISTRACTION: f32 = 0.7;
/// The share of the evidence that lasts from one choice to the next.
const RETENTION: f32 = 0.88;
/// The evidence that asking for a trait gives, and that it takes to tell the person.
const ASKED: f32 = 3.0;
const CLEAR: f32 = 1.5;
/// The evidence at which a trait of form, and not a whole look, is taken to be the wish.
const SURE: f32 = 2.2;
const MOST_TOLD: usize = 3;
/// The share of its parent's outline that a bold child leaves.
const BOLD_OUTLINE: f32 = 0.48;
const SLOWEST: f32 = 0.3;

pub(crate) struct Likes {
    /// For each trait, the log of the odds that it is wanted, against picks that ignore it.
    evidence: Vec<(Trait, f32)>,
    /// 1 while the picks keep moving, and less as they settle.
    pub pace: f32,
    /// How many choices it has learned from.
    pub choices: usize,
}

impl Likes {
    pub fn learn(choices: &[Choice<Arc<Look>>]) -> Self {
        let evidence = Trait::all().map(|one| (one, 0.0)).collect();
        let mut likes = Self { evidence, pace: 1.0, choices: choices.len() };
        for choice in choices {
            let before = likes.evidence.clone();
            for (one, evidence) in &mut likes.evidence {
                // Someone who turns back along a trait that they liked still cares about it.
                let is_turn = before.iter().any(|(other, was)| other.opposes(*one) && *was > SURE);
                let weight = if is_turn { 2.0 } else { 1.0 };
                let asked = choice.asked.iter().find(|asked| *asked == one || asked.opposes(*one));
                *evidence = match asked {
                    Some(asked) if asked == one => *evidence * RETENTION + ASKED,
                    Some(_) => 0.0,
                    None => (*evidence * RETENTION + weight * support(choice, *one)).max(0.0),
                };
            }
            likes.pace = paced(choice, &likes);
        }
        likes.evidence.retain(|(one, _)| one.kind() != Kind::Seed);
        likes.evidence.sort_by(|a, b| b.1.total_cmp(&a.1));
        likes
    }

    /// Each trait with its evidence, the best liked first.
    pub fn ranked(&self) -> impl Iterator<Item = (Trait, f32)> {
        self.evidence.iter().copied()
    }

    pub fn tolerance(&self) -> Tolerance {
        Tolerance::new(&self.evidence)
    }

    pub fn picks_form(&self) -> bool {
        self.ranked().any(|(one, evidence)| one.kind() == Kind::Form && evidence > SURE)
    }

    pub fn picks_colour(&self) -> bool {
        self.ranked().any(|(one, evidence)| one.kind() == Kind::Colour && evidence > CLEAR)
    }

    /// The few that are sure enough to tell the person.
    pub fn clear_ones(&self) -> Vec<Trait> {
        let mut told: Vec<Trait> = Vec::new();
        for (one, _) in self.ranked().take_while(|(_, evidence)| *evidence > CLEAR) {
            if told.len() < MOST_TOLD && !told.iter().any(|other| other.opposes(one)) {
                told.push(one);
            }
        }
        told
    }
}

/// The evidence for a trait in one choice. Picking a plant with less of it than usual counts against.
fn support(choice: &Choice<Arc<Look>>, one: Trait) -> f32 {
    let Some(first) = choice.plants(|shown| shown.is_liked).next().filter(|_| !choice.is_refusal)
    else {
        return 0.0;
    };
    if !one.suits(first.plan)
        || (one.along() == Some(Measure::Hue) && !one.is_hue_of(&first.measures))
    {
        return -0.3;
    }
    let lead = |look: &Arc<Look>| one.progress(&first.measures, &look.measures);
    let mut leads: Vec<f32> = choice.plants(|_| true).map(lead).collect();
    leads.sort_by(f32::total_cmp);
    let usual = leads[leads.len() / 2];
    let odds = |lead: f32| libm::expf(KEENNESS * (lead - usual).clamp(-2.5, 2.5));
    let even = leads.iter().map(|lead| odds(*lead)).sum::<f32>() / leads.len() as f32;
    let liked: Vec<f32> = choice.plants(|shown| shown.is_liked).map(lead).collect();
    let each = |lead: &f32| match lead - usual {
        ..-1.0 => -3.0,
        _ => libm::logf(DISTRACTION + (1.0 - DISTRACTION) * odds(*lead) / even) * 1.6,
    };
    // Founders differ in everything at once, so a choice among them says less about any one trait.
    let weight = if choice.plants(|shown| shown.is_parent).next().is_some() { 1.0 } else { 0.4 };
    weight * liked.iter().map(each).sum::<f32>() / liked.len() as f32
}

/// The pace follows the size of the step that was picked. It quickens after a step along a trait,
/// which is exploring, and slows after a steered child or the parent, which is closing in. But it
/// never slows while the picks carry on along a liked trait of form.
fn paced(choice: &Choice<Arc<Look>>, likes: &Likes) -> f32 {
    let pace = likes.pace;
    if choice.is_refusal || !choice.asked.is_empty() {
        return (pace + 1.0) / 2.0;
    }
    let parents: Vec<&Arc<Look>> = choice.plants(|shown| shown.is_parent).collect();
    let picks: Vec<&Shown<Arc<Look>>> =
        choice.shown.iter().filter(|shown| shown.is_liked).collect();
    let ([parent], [pick]) = (&parents[..], &picks[..]) else { return 1.0 };
    let carries_on = |(one, evidence): (Trait, f32)| {
        one.kind() == Kind::Form
            && evidence > SURE
            && one.progress(&parent.measures, &pick.plant.measures) > 0.7
    };
    let (wanted, rate) = match pick {
        _ if likes.ranked().any(carries_on) => (1.1, 0.7),
        Shown { is_parent: true, .. } => (0.0, 0.4),
        Shown { is_steered: true, plant, .. } => {
            ((1.0 - plant.overlap(parent)) / BOLD_OUTLINE, 0.7)
        }
        Shown { plant, .. } => {
            let steps = Trait::all().map(|one| one.progress(&parent.measures, &plant.measures));
            (0.9 * steps.fold(0.0, f32::max) / BOLD, 0.5)
        }
    };
    (pace + (wanted.min(1.1) - pace) * rate).clamp(SLOWEST, 1.0)
}
