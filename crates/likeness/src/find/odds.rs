//! How much more a look is like one set of pixels than another.

use crate::plane::Plane;
use glam::Vec4;

const BINS: usize = 12;

/// For each pixel, the log of the odds that its four `looks` give of its being among those of positive
/// weight, and not among those of negative. A bin is `steps` wide, and the middle one is at `middle`.
pub(super) fn of(
    looks: &Plane<Vec4>,
    weights: &Plane<f32>,
    middle: Vec4,
    steps: Vec4,
) -> Plane<f32> {
    let bins = looks.map(|look| {
        let place = ((look - middle) / steps + BINS as f32 / 2.0).to_array();
        place.iter().fold(0, |bin, along| bin * BINS + (*along as usize).min(BINS - 1))
    });
    let [own, other] = [1.0, -1.0].map(|sign: f32| {
        let mut counts = vec![0.0; BINS.pow(4)];
        bins.cells
            .iter()
            .zip(&weights.cells)
            .for_each(|(bin, weight)| counts[*bin] += (weight * sign).max(0.0));
        (0..4).for_each(|axis| counts = spread(&counts, BINS.pow(axis)));
        let total = counts.iter().sum::<f32>().max(1e-9);
        counts.iter().map(|count| (count / total + 1e-5).ln()).collect::<Vec<f32>>()
    });
    bins.map(|bin| own[bin] - other[bin])
}

/// Shares each count with the bins next to it along one axis.
fn spread(counts: &[f32], stride: usize) -> Vec<f32> {
    let mixed = |bin: usize| {
        let along = bin / stride % BINS;
        let before = if along > 0 { bin - stride } else { bin };
        let after = if along + 1 < BINS { bin + stride } else { bin };
        0.5 * counts[bin] + 0.25 * (counts[before] + counts[after])
    };
    (0..counts.len()).map(mixed).collect()
}
