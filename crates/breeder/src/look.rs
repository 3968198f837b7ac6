//! A plant's appearance as a short vector, in which distance stands for how different two look.

use crate::{
    choice::Choice,
    colour::cielab,
    flaws::{Flaws, Weight},
    measure::{Measure, Measures},
    memo::Memo,
    sketch::{Patch, SIDE, Sketch},
    strain::Strain,
    traits::Trait,
};
use cultivar_genome::{Genome, Plan};
use cultivar_growth::{Growth, Skeleton, grow, try_grow};
use glam::Vec4;
use nalgebra::DVector;
use rayon::prelude::*;
use std::sync::Arc;

const OUTLINE_SIDE: usize = 12;
/// The outline, then branching. Colour follows.
pub(crate) const SHAPE_FEATURES: usize = OUTLINE_SIDE * OUTLINE_SIDE + 3;
/// Colour is four means in CIELAB.
pub(crate) const FEATURES: usize = SHAPE_FEATURES + 12;
/// What each part counts for. With these, two dice rolls are about half a unit apart in shape and
/// a third in colour.
const SILHOUETTE_WEIGHT: f32 = 0.21;
/// In the order of [`texture`].
const TEXTURE_WEIGHTS: [f32; 3] = [0.12, 0.06, 0.1];
/// In the order of [`colours`], for each unit of CIELAB.
const COLOUR_WEIGHTS: [f32; 4] = [0.0125, 0.005, 0.005, 0.0015];
/// The share of the silhouette that is not blurred.
const SHARPNESS: f32 = 0.45;
/// A bare plant with less Oklab chroma than this is the colour of wood.
const WOODEN_CHROMA: f32 = 0.065;
/// The share of its own colour that a plant shows in a thumbnail's light.
const LIGHT: f32 = 0.94;
/// A cell with more cover than this is inside the outline.
const OUTLINE_COVER: f32 = 0.15;
/// Two plants nearer than this are hard to tell apart.
pub(crate) const ALIKE: f32 = 0.06;
/// The most segments in a sketch. A plant that needs more would be slow to show.
const BUDGET: usize = 5_000;
/// The same, for a parent that needs more and for its children.
const HEAVY_BUDGET: usize = 20_000;

/// How finely plants are grown for a quick look, and for a close one.
const QUICK_PX: f32 = 22.0;
const CLOSE_PX: f32 = 52.0;

#[derive(Clone, Debug)]
pub(crate) struct Look {
    pub plan: Plan,
    pub features: DVector<f32>,
    /// A bit for each cell of the sketch that the plant reaches.
    outline: [u32; SIDE],
    pub measures: Measures,
    pub flaws: Flaws,
    pub strain: Strain,
}

fn coarse() -> Growth {
    Growth::default().for_pixels(QUICK_PX).within(BUDGET)
}

fn close() -> Growth {
    Growth::default().for_pixels(CLOSE_PX).within(8 * BUDGET)
}

/// In eight sums side by side, which the compiler can vectorise.
pub(crate) fn squared_distance(a: &[f32], b: &[f32]) -> f32 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|i| sums[i] + (a[i] - b[i]) * (a[i] - b[i]));
    }
    a_rest.iter().zip(b_rest).map(|(a, b)| (a - b) * (a - b)).chain(sums).sum()
}

impl Look {
    pub fn of(genome: &Genome) -> Self {
        Self::of_candidate(genome).or_else(|| Self::of_heavy(genome)).unwrap_or_else(|| {
            let plant = grow(genome, &coarse().within(HEAVY_BUDGET));
            Self::measure::<1>(genome, &plant).weighing(Weight::Vast)
        })
    }

    fn of_heavy(genome: &Genome) -> Option<Self> {
        let plant = try_grow(genome, &coarse().within(HEAVY_BUDGET))?;
        Some(Self::measure::<1>(genome, &plant).weighing(Weight::Heavy))
    }

    fn weighing(mut self, weight: Weight) -> Self {
        self.flaws.weight = weight;
        self
    }

    /// `None` for a plant too dense to sketch, which is quicker to find out than its look.
    pub fn of_candidate(genome: &Genome) -> Option<Self> {
        try_grow(genome, &coarse()).map(|plant| Self::measure::<1>(genome, &plant))
    }

    /// A close look; `None` for a plant too dense to give one quickly.
    pub fn closely_if_quick(genome: &Genome) -> Option<Self> {
        try_grow(genome, &close().within(3 * BUDGET))
            .map(|plant| Self::measure::<2>(genome, &plant))
    }

    /// The features of its mirror image.
    pub fn mirrored_features(&self) -> DVector<f32> {
        let mut features = self.features.clone();
        features.as_mut_slice()[..OUTLINE_SIDE * OUTLINE_SIDE]
            .chunks_mut(OUTLINE_SIDE)
            .for_each(<[f32]>::reverse);
        features
    }

    /// `None` for a child that is denser than this plant, and too dense to sketch.
    pub fn of_child(&self, child: &Genome) -> Option<Self> {
        match self.flaws.weight {
            Weight::Light => Self::of_candidate(child),
            Weight::Heavy => Self::of_candidate(child).or_else(|| Self::of_heavy(child)),
            Weight::Vast => Some(Self::of(child)),
        }
    }

    pub fn distance(&self, other: &Self) -> f32 {
        squared_distance(self.features.as_slice(), other.features.as_slice()).sqrt()
    }

    /// The intersection of two outlines over their union.
    pub fn overlap(&self, other: &Self) -> f32 {
        let count = |join: fn(u32, u32) -> u32| -> u32 {
            self.outline
                .iter()
                .zip(other.outline)
                .map(|(own, other)| join(*own, other).count_ones())
                .sum()
        };
        count(|a, b| a & b) as f32 / count(|a, b| a | b).max(1) as f32
    }

    /// How readily a trait is offered for this plant, from 0 to 1. Any colour suits a coral or a ring, but few
    /// suit a tree in winter.
    pub fn appeal_of(&self, one: Trait) -> f32 {
        let is_bare = self.measures[Measure::Leaves] == 0.0;
        let is_wooden = self.measures[Measure::Richness] < WOODEN_CHROMA;
        match one.along() {
            Some(Measure::Hue) if is_bare => {
                if is_wooden {
                    0.0
                } else {
                    0.7
                }
            }
            Some(Measure::Leaves | Measure::Blossom) if is_bare && !is_wooden => 0.1,
            // A trait that would ease an extreme plant is offered more.
            _ => (one.appeal() + 0.6 * self.strain.relief_by(one)).min(1.0),
        }
    }

    fn measure<const FINENESS: usize>(genome: &Genome, plant: &Skeleton) -> Self {
        let sketch = Sketch::of::<FINENESS>(plant);
        let patches = &sketch.patches;
        let features = silhouette(patches).chain(texture(patches)).chain(colours(patches));
        let row = |y: usize| {
            (0..SIDE).map(|x| u32::from(patches[y * SIDE + x].cover > OUTLINE_COVER) << x).sum()
        };
        let measures = Measures::of(genome, plant, &sketch);
        Self {
            plan: genome.plan(),
            features: DVector::from_iterator(FEATURES, features),
            outline: std::array::from_fn(row),
            strain: Strain::of(genome, &sketch, &measures),
            measures,
            flaws: Flaws::of(plant, patches),
        }
    }
}

/// The cover of each block of four cells, partly blurred, as the gross outline counts for most.
fn silhouette(patches: &[Patch]) -> impl Iterator<Item = f32> {
    let block = |cell: usize| {
        let first = cell / OUTLINE_SIDE * 2 * SIDE + cell % OUTLINE_SIDE * 2;
        [0, 1, SIDE, SIDE + 1].map(|offset| patches[first + offset].cover).iter().sum::<f32>() / 4.0
    };
    let blocks: [f32; OUTLINE_SIDE * OUTLINE_SIDE] = std::array::from_fn(block);
    let taps = |at: usize| {
        [(0.25, at.saturating_sub(1)), (0.5, at), (0.25, (at + 1).min(OUTLINE_SIDE - 1))]
    };
    (0..blocks.len()).map(move |cell| {
        let line = |y: usize| {
            taps(cell % OUTLINE_SIDE)
                .map(|(weight, x)| weight * blocks[y * OUTLINE_SIDE + x])
                .iter()
                .sum::<f32>()
        };
        let blurred: f32 =
            taps(cell / OUTLINE_SIDE).map(|(weight, y)| weight * line(y)).iter().sum();
        SILHOUETTE_WEIGHT * (SHARPNESS * blocks[cell] + (1.0 - SHARPNESS) * blurred)
    })
}

/// How ragged, how woody and how solid it is.
fn texture(patches: &[Patch]) -> [f32; 3] {
    let total = patches.iter().map(|patch| patch.cover).sum::<f32>() + 1e-6;
    let mean = |of: fn(&Patch) -> f32| {
        patches.iter().map(|patch| of(patch) * patch.cover).sum::<f32>() / total
    };
    let step = |i: usize| {
        (patches[i].cover - patches[i + 1].cover).abs()
            + (patches[i].cover - patches[i + SIDE].cover).abs()
    };
    // The added cover keeps a plant of a few lines from being all edge.
    let raggedness = (0..SIDE * SIDE - SIDE).map(step).sum::<f32>() / (total + 20.0);
    let values = [raggedness, mean(Patch::wood_share), mean(|patch| patch.cover)];
    std::array::from_fn(|i| values[i] * TEXTURE_WEIGHTS[i])
}

/// The mean colour of the whole, of its upper and lower parts, and of its wood.
fn colours(patches: &[Patch]) -> impl Iterator<Item = f32> {
    let mut sums = [Vec4::W * 1e-9; 4];
    for (index, patch) in
        patches.iter().enumerate().filter(|(_, patch)| patch.wood + patch.leaves > 0.0)
    {
        let (height, colour) =
            ((index / SIDE) as f32 / SIDE as f32, patch.colour().extend(1.0) * patch.cover);
        // Each fades out over a quarter of the height, about the middle. No weight is quite 0, so
        // that a plant with no such part gives the colour of the rest.
        let (upper, lower) =
            ((height * 4.0 - 1.5).clamp(1e-3, 1.0), (1.9 - height * 4.0).clamp(1e-3, 1.0));
        for (sum, share) in sums.iter_mut().zip([1.0, upper, lower, patch.wood_share() + 1e-6]) {
            *sum += colour * share;
        }
    }
    sums.into_iter()
        .zip(COLOUR_WEIGHTS)
        .flat_map(|(sum, weight)| (cielab(sum.truncate() * (LIGHT / sum.w)) * weight).to_array())
}

/// Slower and truer looks, remembered, for the plants that are shown.
#[derive(Default)]
pub(crate) struct CloseLooks(Memo<Genome, Look, 3000>);

impl CloseLooks {
    pub fn of(&self, genome: &Genome) -> Arc<Look> {
        self.0.get(genome, || Look::measure::<2>(genome, &grow(genome, &close())))
    }

    pub fn of_each<'a>(&self, genomes: impl Iterator<Item = &'a Genome>) -> Vec<Arc<Look>> {
        genomes.collect::<Vec<_>>().par_iter().map(|genome| self.of(genome)).collect()
    }

    pub fn of_choices(&self, choices: &[Choice]) -> Vec<Choice<Arc<Look>>> {
        choices.iter().map(|choice| choice.among(self.of_each(choice.plants(|_| true)))).collect()
    }
}
