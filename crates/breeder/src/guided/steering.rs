//! Steers a plant towards a guess at the person's taste.
//!
//! Each step that was tried on the parent is a lever: a change of genes, with the change of look
//! that it gave. Steering pulls a few levers, each as far as brings the look nearest the guess.

use super::taste::Guess;
use crate::{
    candidate::Parent,
    look::{Look, SHAPE_FEATURES},
    traits::{
        pigment::{self, Pigment, WOOD},
        step::{Editor, multiplies},
    },
};
use cultivar_genome::{Gene, Genome, Group, Locks};
use glam::Vec3;
use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;
use std::ops::Range;

/// The step in Oklab with which a pigment is tried.
const COLOUR_PROBE: f32 = 0.05;
/// A colour that turns this many degrees has at least this chroma. Any other greys a little at a time.
const NEW_HUE: f32 = 30.0;
const CLEAR_CHROMA: f32 = 0.115;
/// The colours of real bark.
const BARK_CHROMA: f32 = 0.07;
const BARK_HUES: Range<f32> = 25.0..95.0;
/// These hold back a lever that does little, which would otherwise be pulled far for a small gain.
const FORM_DAMPING: f32 = 0.004;
const COLOUR_DAMPING: f32 = 0.08;
/// Past this, the effect of a lever is too unlike that which was tried.
const MOST_PULL: f32 = 1.35;

pub(super) struct Lever {
    /// On each gene's own scale.
    moves: Vec<(&'static Gene, f32)>,
    effect: DVector<f32>,
}

/// Whether a gene can move by a little without changing a plant's colours or its kind of leaf.
fn is_form(gene: &Gene) -> bool {
    matches!(gene.group, Group::Shape | Group::Wood)
        || ["leaves", "leaf_reach", "leaf_droop"].contains(&gene.name)
}

impl Lever {
    pub fn between(parent: &Parent, child: &Genome, look: &Look) -> Self {
        let moved = |((gene, from), (_, to)): ((&'static Gene, f32), (&Gene, f32))| {
            let amount = if multiplies(gene) { libm::logf(to / from) } else { to - from };
            (from != to && amount.is_finite() && is_form(gene)).then_some((gene, amount))
        };
        let moves = parent.genome.genes().zip(child.genes()).filter_map(moved).collect();
        let mut effect = &look.features - &parent.look.features;
        if parent.genome.changes_from(child).iter().any(|(gene, _)| !is_form(gene)) {
            effect.rows_range_mut(SHAPE_FEATURES..).fill(0.0);
        }
        Self { moves, effect }
    }

    pub fn reversed(&self) -> Self {
        Self {
            moves: self.moves.iter().map(|(gene, amount)| (*gene, -amount)).collect(),
            effect: -&self.effect,
        }
    }

    fn pull(&self, editor: &mut Editor<'_>, share: f32) {
        for (gene, amount) in &self.moves {
            editor.by(
                gene.name,
                amount * share,
                if *amount > 0.0 { gene.range.1 } else { gene.range.0 },
            );
        }
    }
}

/// Pulls up to `most` of these levers, each time the one that helps most.
pub(super) fn steer_form(
    editor: &mut Editor<'_>,
    look: &Look,
    levers: Vec<&Lever>,
    guess: &Guess,
    most: usize,
) {
    let stiffness = |lever: &Lever| {
        lever.effect.component_mul(&guess.weights).dot(&lever.effect) + FORM_DAMPING
    };
    let mut free: Vec<(&Lever, f32)> =
        levers.into_iter().map(|lever| (lever, stiffness(lever))).collect();
    let mut wanted = (&guess.ideal - &look.features).component_mul(&guess.weights);
    for _ in 0..most {
        let best_pull = |(index, (lever, stiffness)): (usize, &(&Lever, f32))| {
            let slope = lever.effect.dot(&wanted);
            let share = (slope / stiffness).clamp(0.0, MOST_PULL);
            (share * (2.0 * slope - share * stiffness), share, index)
        };
        let best = free.iter().enumerate().map(best_pull).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, share, index)) = best.filter(|(_, share, _)| *share > 0.06) else { return };
        let (lever, _) = free.swap_remove(index);
        lever.pull(editor, share);
        wanted -= lever.effect.component_mul(&guess.weights) * share;
    }
}

/// How each axis of each pigment that shows changes a parent's colours.
pub(super) struct ColourLevers {
    /// Each with the parent's lightness, chroma and hue.
    pigments: Vec<(Pigment, [f32; 3])>,
    effects: DMatrix<f32>,
}

fn colours(features: &DVector<f32>) -> DVector<f32> {
    features.rows_range(SHAPE_FEATURES..).into()
}

impl ColourLevers {
    pub fn new(parent: &Parent, locks: &Locks) -> Self {
        let mut pigments = pigment::main(&parent.genome).to_vec();
        pigments.extend(Some(WOOD).filter(|wood| !pigments.contains(wood)));
        let effect = |index: usize| {
            let (pigment, mut child) = (pigments[index / 3], parent.genome.clone());
            // Towards a middle grey, as the other way may leave the colours that a screen has.
            let middle = Vec3::new(0.6, 0.0, 0.0) - pigment::lab(pigment.lch(&child));
            let step = COLOUR_PROBE.copysign(middle[index % 3]);
            pigment.shift(&mut child, Vec3::AXES[index % 3] * step, locks);
            let look = parent.look.of_child(&child);
            colours(&(&look.as_ref().unwrap_or(&parent.look).features - &parent.look.features))
                / step
        };
        let columns: Vec<DVector<f32>> =
            (0..3 * pigments.len()).into_par_iter().map(effect).collect();
        let pigments =
            pigments.into_iter().map(|pigment| (pigment, pigment.lch(&parent.genome))).collect();
        Self { pigments, effects: DMatrix::from_columns(&columns) }
    }

    /// By damped least squares, and by at most `reach` in Oklab.
    pub fn steer(
        &self,
        genome: &mut Genome,
        look: &Look,
        guess: &Guess,
        reach: f32,
        locks: &Locks,
    ) {
        let size = self.effects.ncols();
        let normal =
            self.effects.tr_mul(&self.effects) + DMatrix::identity(size, size) * COLOUR_DAMPING;
        let Some(factor) = normal.cholesky() else { return };
        let shifts = factor.solve(&self.effects.tr_mul(&colours(&(&guess.ideal - &look.features))));
        for (&(pigment, [_, was_rich, was_hue]), shift) in
            self.pigments.iter().zip(shifts.as_slice().chunks(3))
        {
            pigment.shift(genome, Vec3::from_slice(shift).clamp_length_max(reach), locks);
            let [lightness, chroma, hue] = pigment.lch(genome);
            let handsome = match pigment::main(genome).contains(&pigment) {
                // Halfway between two likely colours lies mud.
                true if pigment::turn(was_hue, hue).abs() > NEW_HUE => {
                    [lightness, chroma.max(CLEAR_CHROMA), hue]
                }
                true => [lightness, chroma.max((0.7 * was_rich).min(CLEAR_CHROMA)), hue],
                // Bark under foliage counts for so little that it would wander off to green or violet.
                false => [
                    lightness,
                    chroma.min(was_rich.max(BARK_CHROMA)),
                    if BARK_HUES.contains(&hue) { hue } else { was_hue },
                ],
            };
            pigment.set(genome, handsome, locks);
        }
    }
}
