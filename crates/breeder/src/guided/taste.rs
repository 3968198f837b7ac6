//! What the person seems to want, learned from their choices.
//!
//! They are modelled as having an ideal look, and preferring plants that are nearer to it. That a
//! pick beat another plant puts the ideal on one side of the plane between the two. A Gaussian
//! belief about the ideal is updated by each such plane in turn, by matching moments.

use crate::{
    choice::Choice,
    look::{FEATURES, Look, SHAPE_FEATURES, squared_distance},
    roll,
};
use cultivar_genome::{Dice, Genome, Plan};
use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;
use std::{ops::Range, sync::Arc};

/// A kind of person, by what they look at and how closely.
struct Picker {
    shape: f32,
    colour: f32,
    /// How far, in looks, their eye and ours may disagree about a plane.
    noise: f32,
    /// How much they misjudge distances. It blurs a plane the more, the nearer its two plants are.
    haste: f32,
    /// Before any choice. Taking someone for one-sided wastes picks, so it needs strong evidence.
    log_odds: f32,
}

const PICKERS: [Picker; 4] = [
    Picker { shape: 1.0, colour: 1.0, noise: 0.035, haste: 0.0, log_odds: 0.0 },
    Picker { shape: 1.0, colour: 1.0, noise: 0.035, haste: 0.025, log_odds: -0.5 },
    Picker { shape: 1.0, colour: 0.04, noise: 0.035, haste: 0.0, log_odds: -8.0 },
    Picker { shape: 0.004, colour: 1.0, noise: 0.011, haste: 0.0, log_odds: -2.5 },
];
const PRIOR_ROLLS: u64 = 128;
/// The variance of each feature, beyond what the rolls show.
const UNLIKE_ANY: f32 = 0.0002;
/// The chance that a choice is a slip of the hand.
const SLIP: f32 = 0.001;
/// The share by which the belief loosens every round, as taste drifts.
const DRIFT: f32 = 0.003;
/// A choice this much less likely than a blind guess, as a log, is taken for a change of mind.
const SURPRISE: f32 = 4.5;
/// A big grid with many picks says much the same many times over.
const MOST_PLANES: usize = 48;

/// How the looks of one plan's plants are spread.
pub(super) struct Prior {
    mean: DVector<f32>,
    covariance: DMatrix<f32>,
}

impl Prior {
    pub fn new(plan: Plan) -> Self {
        let look = |seed: u64| {
            // The ideal is taken to be a lifelike plant. Genes rolled each on its own allow for the rest.
            let roll = if seed % 4 == 3 { Genome::roll } else { roll::roll };
            let genome = roll(plan, &mut Dice::new(seed));
            Look::closely_if_quick(&genome).filter(|look| look.flaws.is_viable())
        };
        let looks: Vec<Look> = (0..PRIOR_ROLLS).into_par_iter().filter_map(look).collect();
        // A plant is as likely as its mirror image, which doubles the sample for nothing.
        let samples: Vec<DVector<f32>> = looks
            .iter()
            .flat_map(|look| [look.features.clone(), look.mirrored_features()])
            .collect();
        let share = 1.0 / samples.len().max(1) as f32;
        let mean =
            samples.iter().fold(DVector::zeros(FEATURES), |sum, sample| sum + sample * share);
        // A little wider than the rolls, and in every direction: an ideal may be like none of them.
        let mut covariance = DMatrix::identity(FEATURES, FEATURES) * UNLIKE_ANY;
        for sample in &samples {
            let offset = sample - &mean;
            covariance.ger(1.2 * share, &offset, &offset, 1.0);
        }
        // In so few rolls, most of what seems to tie colour to shape is chance.
        let colours = FEATURES - SHAPE_FEATURES;
        covariance.view_mut((0, SHAPE_FEATURES), (SHAPE_FEATURES, colours)).scale_mut(0.5);
        covariance.view_mut((SHAPE_FEATURES, 0), (colours, SHAPE_FEATURES)).scale_mut(0.5);
        Self { mean, covariance }
    }
}

/// One guess at what the person wants: a sample from the belief.
pub(super) struct Guess {
    pub ideal: DVector<f32>,
    pub weights: DVector<f32>,
}

impl Guess {
    pub fn distance(&self, look: &Look) -> f32 {
        let (features, ideal) = (look.features.as_slice(), self.ideal.as_slice());
        let part = |range: Range<usize>| {
            self.weights[range.start] * squared_distance(&features[range.clone()], &ideal[range])
        };
        (part(0..SHAPE_FEATURES) + part(SHAPE_FEATURES..FEATURES)).sqrt()
    }

    /// Of one or more guesses.
    pub fn mean<'a>(guesses: impl ExactSizeIterator<Item = &'a Self>) -> Self {
        let share = 1.0 / guesses.len() as f32;
        let mut mean = Self { ideal: DVector::zeros(FEATURES), weights: DVector::zeros(FEATURES) };
        for guess in guesses {
            mean.ideal.axpy(share, &guess.ideal, 1.0);
            mean.weights.axpy(share, &guess.weights, 1.0);
        }
        mean
    }

    pub fn ignores_shape(&self) -> bool {
        self.weights[0] < 0.5
    }
}

/// Guesses at the person's ideal, given choices from oldest to newest.
pub(super) fn guesses(
    prior: &Prior,
    choices: &[Choice<Arc<Look>>],
    count: usize,
    dice: &mut Dice,
) -> Vec<Guess> {
    let learn = |&Picker { shape, colour, noise, haste, log_odds }: &Picker| {
        let weights =
            DVector::from_fn(FEATURES, |i, _| if i < SHAPE_FEATURES { shape } else { colour });
        let mut belief =
            Belief { mean: prior.mean.clone(), covariance: prior.covariance.clone(), noise, haste };
        // The planes of one choice are not independent, so their evidence counts for half.
        let credit = choices
            .iter()
            .fold(0.0, |credit, choice| 0.9 * credit + 0.5 * belief.learn(choice, &weights, prior));
        let root = belief
            .covariance
            .cholesky()
            .map_or_else(|| DMatrix::zeros(FEATURES, FEATURES), |root| root.unpack());
        (credit + log_odds, Guess { ideal: belief.mean, weights }, root)
    };
    let kinds: Vec<(f32, Guess, DMatrix<f32>)> = PICKERS.par_iter().map(learn).collect();
    let best = kinds.iter().map(|kind| kind.0).fold(f32::MIN, f32::max);
    let odds: Vec<f32> = kinds.iter().map(|kind| libm::expf(kind.0 - best)).collect();
    let guess = |_| {
        let mut luck = dice.unit() * odds.iter().sum::<f32>();
        let kind = odds.iter().position(|odds| {
            luck -= odds;
            luck < 0.0
        });
        let (_, likeliest, root) = &kinds[kind.unwrap_or(0)];
        let offset = root * DVector::from_fn(FEATURES, |_, _| dice.normal());
        Guess { ideal: offset + &likeliest.ideal, weights: likeliest.weights.clone() }
    };
    (0..count).map(guess).collect()
}

/// The plane between a liked plant and another: the ideal is likely where `normal · ideal > offset`.
struct Plane {
    normal: DVector<f32>,
    offset: f32,
    /// How far apart the two plants are.
    gap: f32,
}

#[derive(Clone)]
struct Belief {
    mean: DVector<f32>,
    covariance: DMatrix<f32>,
    noise: f32,
    haste: f32,
}

impl Belief {
    /// Gives the log of the chance that it gave this choice beforehand.
    fn learn(&mut self, choice: &Choice<Arc<Look>>, weights: &DVector<f32>, prior: &Prior) -> f32 {
        let side = |liked: bool| {
            choice.plants(move |shown| shown.is_liked == liked).map(|look| &look.features)
        };
        let plane = |liked: &DVector<f32>, other: &DVector<f32>| {
            let mut normal = (liked - other).component_mul(weights);
            let gap = normal.try_normalize_mut(1e-6)?;
            Some(Plane { offset: normal.dot(&(liked + other)) / 2.0, normal, gap })
        };
        let planes: Vec<Plane> = side(true)
            .flat_map(|liked| side(false).filter_map(|other| plane(liked, other)))
            .collect();
        let before = self.clone();
        let mut attempt = |doubt: f32| {
            self.mean = before.mean.lerp(&prior.mean, doubt);
            self.covariance = &before.covariance * (1.0 - doubt) + &prior.covariance * doubt;
            planes
                .iter()
                .step_by(planes.len() / MOST_PLANES + 1)
                .map(|plane| self.update(plane))
                .sum::<f32>()
        };
        let log_chance = attempt(DRIFT);
        let blind_guess = -(side(true).count() as f32) * libm::logf(choice.shown.len() as f32);
        if log_chance < blind_guess - SURPRISE {
            attempt(0.6);
        }
        log_chance
    }

    /// Gives the log of the chance that the ideal was on the plane's right side.
    fn update(&mut self, plane: &Plane) -> f32 {
        let spread = &self.covariance * &plane.normal;
        let blur = self.haste / plane.gap;
        let variance = plane.normal.dot(&spread).max(0.0) + self.noise * self.noise + blur * blur;
        let z = (plane.normal.dot(&self.mean) - plane.offset) / variance.sqrt();
        let chance = SLIP + (0.5 - SLIP) * libm::erfcf(-z / std::f32::consts::SQRT_2);
        let pull =
            (1.0 - 2.0 * SLIP) * libm::expf(-z * z / 2.0) / std::f32::consts::TAU.sqrt() / chance;
        self.mean.axpy(pull / variance.sqrt(), &spread, 1.0);
        self.covariance.ger(
            -(pull * (pull + z)).clamp(-0.3, 0.95) / variance,
            &spread,
            &spread,
            1.0,
        );
        libm::logf(chance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn before_any_choice_it_expects_a_lifelike_tree() {
        let plan = Plan::default();
        let prior = Prior::new(plan);
        let gap = |roll: fn(Plan, &mut Dice) -> Genome| {
            let looks: Vec<Look> = (1000..1080)
                .filter_map(|seed| Look::closely_if_quick(&roll(plan, &mut Dice::new(seed))))
                .collect();
            let sum: DVector<f32> = looks.iter().map(|look| &look.features).sum();
            (sum / looks.len() as f32 - &prior.mean).norm()
        };
        let (lifelike, loose) = (gap(roll::roll), gap(Genome::roll));
        assert!(lifelike < 0.7 * loose, "{lifelike} against {loose}");
    }
}
