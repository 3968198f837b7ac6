//! A plant's appearance as a short vector, in which distance stands for how different two look.

use crate::{
    flaws::Flaws,
    sketch::{Patch, SIDE, sketch},
};
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton, grow, try_grow};
use glam::Vec3;
use nalgebra::DVector;

const OUTLINE_SIDE: usize = 12;
/// The outline, then branching. Colour follows.
pub(crate) const SHAPE_FEATURES: usize = OUTLINE_SIDE * OUTLINE_SIDE + 3;
pub(crate) const FEATURES: usize = SHAPE_FEATURES + 9;
/// Two plants nearer than this are hard to tell apart.
pub(crate) const ALIKE: f32 = 0.06;
/// The most segments in a sketch. A plant that needs more would be slow to show.
const BUDGET: usize = 5_000;

/// How finely plants are grown for a quick look, and for a close one.
const QUICK_PX: f32 = 22.0;
const CLOSE_PX: f32 = 48.0;

#[derive(Clone, Debug)]
pub(crate) struct Look {
    pub features: DVector<f32>,
    pub flaws: Flaws,
}

fn coarse() -> Growth {
    Growth::default().for_pixels(QUICK_PX).within(BUDGET)
}

/// An sRGB colour as lightness, red against green, and yellow against blue, after Oklab. The last
/// two are stretched, as a change of hue is more striking than one of lightness.
fn perceived(colour: Vec3) -> Vec3 {
    let light = colour * colour;
    let cones = [[0.412, 0.536, 0.051], [0.212, 0.681, 0.107], [0.088, 0.282, 0.63]];
    let cones = Vec3::from_array(cones.map(|weights| libm::cbrtf(light.dot(weights.into()))));
    let axes = [[0.21, 0.794, -0.004], [1.978, -2.429, 0.451], [0.026, 0.783, -0.809]];
    Vec3::from_array(axes.map(|weights| cones.dot(weights.into()))) * Vec3::new(1.05, 3.15, 3.55)
}

impl Look {
    pub fn of(genome: &Genome) -> Self {
        Self::measure(&grow(genome, &coarse()))
    }

    /// Slower and truer, for the plants that were shown.
    pub fn closely(genome: &Genome) -> Self {
        Self::measure(&grow(genome, &Growth::default().for_pixels(CLOSE_PX).within(8 * BUDGET)))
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
        let taps = |at: usize| {
            [0.17, 0.33, 0.33, 0.17]
                .into_iter()
                .zip(2 * at..)
                .filter(|(_, tap)| (1..=SIDE).contains(tap))
        };
        for cell in 0..OUTLINE_SIDE * OUTLINE_SIDE {
            let line = |y: usize| {
                taps(cell % OUTLINE_SIDE)
                    .map(|(weight, x)| weight * covers[(y - 1) * SIDE + x - 1])
                    .sum::<f32>()
            };
            features.push(
                taps(cell / OUTLINE_SIDE).map(|(weight, y)| weight * line(y)).sum::<f32>() * 0.2,
            );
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
        features.extend([0.2 * raggedness, 0.06 * wood, 0.1 * solidity]);

        let mean = |weight: &dyn Fn(usize) -> f32| {
            let sum = |(sum, all): (Vec3, f32), i: usize| {
                (sum + patches[i].colour() * (covers[i] * weight(i)), all + covers[i] * weight(i))
            };
            let (sum, all) = (0..SIDE * SIDE).fold((Vec3::ZERO, 1e-9), sum);
            perceived(sum / all)
        };
        let height = |i: usize| (i / SIDE) as f32 / SIDE as f32;
        features.extend((mean(&|_| 1.0) * 1.5).to_array());
        features.extend((mean(&|i| (1.0 - height(i)).powi(4)) * 0.5).to_array());
        features.extend((mean(&|i| patches[i].wood_share() + 1e-6) * 0.3).to_array());

        Self { features: DVector::from_vec(features), flaws: Flaws::of(plant, &patches) }
    }
}
