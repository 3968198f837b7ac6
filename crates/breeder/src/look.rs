//! A plant's appearance as a short vector, in which distance stands for how different two look.

use crate::sketch::{Patch, SIDE, sketch};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton, grow, try_grow};
use glam::Vec3;
use nalgebra::DVector;

const OUTLINE_SIDE: usize = 8;
/// The outline, then branching. Colour follows.
pub(crate) const SHAPE_FEATURES: usize = OUTLINE_SIDE * OUTLINE_SIDE + 3;
pub(crate) const FEATURES: usize = SHAPE_FEATURES + 9;
/// Two plants nearer than this are hard to tell apart.
pub(crate) const ALIKE: f32 = 0.06;
/// The most segments in a sketch. A plant that needs more would be slow to show.
const BUDGET: usize = 5_000;

#[derive(Clone, Debug)]
pub(crate) struct Look {
    pub features: DVector<f32>,
    /// Not blank, a bare line, a solid blob, upside down or too dense to draw quickly.
    pub viable: bool,
}

fn coarse() -> Growth {
    Growth::default().for_pixels(crate::taste::k("RES", 22.0)).within(BUDGET)
}

impl Look {
    pub fn of(genome: &Genome) -> Self {
        let plant = grow(genome, &coarse());
        Self::measure(&plant)
    }

    /// `None` for a plant too dense to sketch, which is quicker to find out than its look.
    pub fn of_candidate(genome: &Genome) -> Option<Self> {
        try_grow(genome, &coarse()).as_ref().map(Self::measure)
    }

    pub fn distance(&self, other: &Self) -> f32 {
        self.features.metric_distance(&other.features)
    }

    fn measure(plant: &Skeleton) -> Self {
        let patches = sketch(plant);
        let covers: Vec<f32> = patches.iter().map(Patch::cover).collect();
        let total = covers.iter().sum::<f32>() + 1e-6;
        let mut features = Vec::with_capacity(FEATURES);

        // Each pool of the outline overlaps its neighbours, so that the outline changes smoothly.
        let pool = SIDE / OUTLINE_SIDE;
        let taps = |at: usize| (at * pool).saturating_sub(1)..(at * pool + pool + 1).min(SIDE);
        let weight = |at: usize, tap: usize| {
            if tap / pool == at { if tap % pool == 1 { 1.0 } else { 0.67 } } else { 0.33 }
        };
        for (row, column) in
            (0..OUTLINE_SIDE).flat_map(|row| (0..OUTLINE_SIDE).map(move |column| (row, column)))
        {
            let line = |y: usize| {
                taps(column).map(|x| covers[y * SIDE + x] * weight(column, x)).sum::<f32>()
                    * weight(row, y)
            };
            features.push(taps(row).map(line).sum::<f32>() / 9.0 * 0.3);
        }
        let step =
            |i: usize| (covers[i] - covers[i + 1]).abs() + (covers[i] - covers[i + SIDE]).abs();
        let raggedness = (0..SIDE * SIDE - SIDE).map(step).sum::<f32>() / (total + 20.0);
        let wood = patches
            .iter()
            .zip(&covers)
            .map(|(patch, cover)| patch.wood_share() * cover)
            .sum::<f32>()
            / total;
        let solidity = covers.iter().map(|cover| cover * cover).sum::<f32>() / total;
        features.extend([0.5 * raggedness, 0.15 * wood, 0.25 * solidity]);

        let mean = |weight: &dyn Fn(usize) -> f32| {
            let sum = |(sum, all): (Vec3, f32), i: usize| {
                (sum + patches[i].colour() * (covers[i] * weight(i)), all + covers[i] * weight(i))
            };
            let (sum, all) = (0..SIDE * SIDE).fold((Vec3::ZERO, 1e-9), sum);
            sum / all
        };
        let height = |i: usize| (i / SIDE) as f32 / SIDE as f32;
        features.extend((mean(&|_| 1.0) * 1.5).to_array());
        features.extend((mean(&|i| (1.0 - height(i)).powi(4)) * 0.5).to_array());
        features.extend((mean(&|i| patches[i].wood_share() + 1e-6) * 0.3).to_array());

        let share = |least: f32| {
            covers.iter().filter(|cover| **cover > least).count() as f32 / covers.len() as f32
        };
        let (low, high) = plant.bounds();
        let is_sunk = low.y < -0.12 * high.y && low.y > -0.6 * high.y;
        let is_sparse =
            total / (covers.len() as f32) < 0.04 || share(0.06) < 0.16 || plant.limbs().len() < 6;
        Self {
            features: DVector::from_vec(features),
            viable: !(is_sparse || is_sunk || share(0.97) > 0.46 || plant.is_cut_short()),
        }
    }
}
