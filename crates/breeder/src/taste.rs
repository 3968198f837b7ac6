//! What the person seems to want, learned from their choices.
//!
//! They are modelled as having an ideal look, and preferring plants that are nearer to it. That a
//! pick beat another plant puts the ideal on one side of the plane between the two. A Gaussian
//! belief about the ideal is updated by each such plane in turn, by matching moments.

use crate::{
    founders::viable_roll,
    look::{FEATURES, Look, SHAPE_FEATURES},
};
use cultivar_genome::{Dice, Plan};
use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;
use std::sync::Arc;

fn knob(name: &str, default: f32) -> f32 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}
pub(crate) fn k(name: &str, default: f32) -> f32 {
    knob(name, default)
}

/// The weights on shape and colour of each kind of person, and how common the kind is taken to be.
const KINDS: [(f32, f32, f32); 3] = [(1.0, 1.0, 0.6), (1.0, 0.04, 0.2), (0.04, 1.0, 0.2)];
const PRIOR_ROLLS: u64 = 96;

/// How the looks of one plan's plants are spread.
pub(crate) struct Prior {
    mean: DVector<f32>,
    covariance: DMatrix<f32>,
}

impl Prior {
    pub fn new(plan: Plan) -> Self {
        let looks: Vec<Look> = (0..PRIOR_ROLLS)
            .into_par_iter()
            .map(|seed| viable_roll(plan, &mut Dice::new(seed)).1)
            .collect();
        let share = 1.0 / looks.len() as f32;
        let mean =
            looks.iter().fold(DVector::zeros(FEATURES), |sum, look| sum + &look.features * share);
        let mut covariance = DMatrix::identity(FEATURES, FEATURES) * k("DIAG", 0.0004);
        for look in &looks {
            let offset = &look.features - &mean;
            covariance.ger(share * k("PRIOR", 1.2), &offset, &offset, 1.0);
        }
        Self { mean, covariance }
    }
}

/// A belief about the ideal of one kind of person.
struct Belief {
    weights: DVector<f32>,
    mean: DVector<f32>,
    covariance: DMatrix<f32>,
    /// The log of how well this kind has foretold the choices.
    credit: f32,
}

/// One guess at what the person wants.
pub(crate) struct Wish {
    pub ideal: DVector<f32>,
    pub weights: DVector<f32>,
}

impl Wish {
    pub fn distance(&self, look: &Look) -> f32 {
        let terms = look.features.iter().zip(&self.ideal).zip(&self.weights);
        terms
            .map(|((own, ideal), weight)| weight * (own - ideal) * (own - ideal))
            .sum::<f32>()
            .sqrt()
    }
}

/// Guesses at the person's wish, given choices from oldest to newest.
pub(crate) fn wishes(
    prior: &Prior,
    choices: &[Vec<(Arc<Look>, bool)>],
    count: usize,
    dice: &mut Dice,
) -> Vec<Wish> {
    let learn = |&(shape, colour, common): &(f32, f32, f32)| {
        let weights =
            DVector::from_fn(FEATURES, |i, _| if i < SHAPE_FEATURES { shape } else { colour });
        let mut belief = Belief {
            weights,
            mean: prior.mean.clone(),
            covariance: prior.covariance.clone(),
            credit: 0.0,
        };
        choices.iter().for_each(|choice| belief.learn(choice, prior));
        belief.credit += libm::logf(common);
        let root = belief
            .covariance
            .clone()
            .cholesky()
            .map_or_else(|| DMatrix::zeros(FEATURES, FEATURES), |root| root.unpack());
        (belief, root)
    };
    let beliefs: Vec<(Belief, DMatrix<f32>)> = KINDS.par_iter().map(learn).collect();
    let best = beliefs.iter().map(|(belief, _)| belief.credit).fold(f32::MIN, f32::max);
    let odds: Vec<f32> =
        beliefs.iter().map(|(belief, _)| libm::expf(belief.credit - best)).collect();
    let wish = |_| {
        let mut luck = dice.unit() * odds.iter().sum::<f32>();
        let kind = odds.iter().position(|odds| {
            luck -= odds;
            luck < 0.0
        });
        let (belief, root) = &beliefs[kind.unwrap_or(0)];
        let noise = DVector::from_fn(FEATURES, |_, _| dice.normal() * k("TEMP", 1.0));
        Wish { ideal: &belief.mean + root * noise, weights: belief.weights.clone() }
    };
    (0..count).map(wish).collect()
}

/// The plane between a liked plant and another: the ideal is likely where `normal · ideal > offset`.
struct Plane {
    normal: DVector<f32>,
    offset: f32,
}

impl Belief {
    fn learn(&mut self, choice: &[(Arc<Look>, bool)], prior: &Prior) {
        let side = |liked: bool| {
            choice
                .iter()
                .filter(move |(_, is_liked)| *is_liked == liked)
                .map(|(look, _)| &look.features)
        };
        let plane = |liked: &DVector<f32>, other: &DVector<f32>| {
            let normal = (liked - other).component_mul(&self.weights).try_normalize(1e-6)?;
            Some(Plane { offset: normal.dot(&(liked + other)) / 2.0, normal })
        };
        let mut planes: Vec<Plane> = side(true)
            .flat_map(|liked| side(false).filter_map(|other| plane(liked, other)))
            .collect();
        // A big grid with many picks says much the same many times over.
        let stride = planes.len() / 48 + 1;
        planes = planes.into_iter().step_by(stride).collect();
        if planes.is_empty() {
            return;
        }
        // Taste drifts, so the belief always loosens a little; a choice that it did not expect
        // loosens it much more.
        let expected =
            planes.iter().map(|plane| self.test(plane).chance).sum::<f32>() / planes.len() as f32;
        let doubt = k("DRIFT", 0.02) + k("SURP", 1.5) * (k("EXP", 0.5) - expected).max(0.0);
        self.covariance = &self.covariance * (1.0 - doubt) + &prior.covariance * doubt;
        self.credit *= k("CDECAY", 0.9);
        for plane in &planes {
            let Test { spread, scale, z, chance } = self.test(plane);
            let pull =
                (1.0 - 2.0 * k("SLIP", SLIP)) * libm::expf(-z * z / 2.0) * 0.398_942_3 / chance;
            self.mean.axpy(pull / scale, &spread, 1.0);
            self.covariance.ger(
                -(pull * (pull + z)).clamp(-0.3, 0.95) / (scale * scale),
                &spread,
                &spread,
                1.0,
            );
            self.credit += k("CRED", 0.5) * libm::logf(chance);
        }
    }

    fn test(&self, plane: &Plane) -> Test {
        let spread = &self.covariance * &plane.normal;
        let noise = k("NOISE", 0.05);
        let scale = (plane.normal.dot(&spread).max(0.0) + noise * noise).sqrt();
        let z = (plane.normal.dot(&self.mean) - plane.offset) / scale;
        let slip = k("SLIP", SLIP);
        Test {
            spread,
            scale,
            z,
            chance: slip + (1.0 - 2.0 * slip) * 0.5 * libm::erfcf(-z / std::f32::consts::SQRT_2),
        }
    }
}

const SLIP: f32 = 0.01;

/// How a belief stands to a plane.
struct Test {
    spread: DVector<f32>,
    scale: f32,
    z: f32,
    /// That the person would choose as they did.
    chance: f32,
}
