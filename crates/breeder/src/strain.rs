//! How far a plant has been pushed from the proportions of real ones.
//!
//! Each bold step is handsome, but many add up to a stump with a tuft, or a tree blown flat. So a
//! litter leads back from a strained parent more readily than it leads on.

use crate::{
    Trait,
    measure::{Measure, Measures},
    sketch::{SIDE, Sketch},
    traits::WIDTHS,
};
use cultivar_genome::Genome;

/// Its parts, each with the traits that add to it and those that ease it.
const PARTS: [(&[&str], &[&str]); 6] = [
    (&["stouter", "swollen"], &["slimmer"]),
    (&["leaning", "windswept"], &["upright", "balanced"]),
    (&["stouter", "swollen", "taller-trunk"], &["slimmer", "shorter-trunk"]),
    (&["wider"], &["narrower"]),
    (&["narrower"], &["wider"]),
    (&["vase", "skirted", "pointed", "flat-topped"], &[]),
];

/// The most stoutness that asking leads to. Three genes add to it, so their own limits are not enough.
const STOUTEST: f32 = 1.25;

/// Each part is 0 for a usual plant, and 1 for the most that a handsome one has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strain([f32; PARTS.len()]);

/// How much each part of a strain counts. It is less for what the person has shown a liking for.
#[derive(Clone, Copy)]
pub(crate) struct Tolerance([f32; PARTS.len()]);

impl Tolerance {
    /// From the evidence that each trait is liked.
    pub fn new(likes: &[(Trait, f32)]) -> Self {
        Self(PARTS.map(|(adding, _)| {
            let own = likes.iter().filter(|(one, _)| adding.contains(&one.name()));
            (1.0 - 0.3 * own.map(|(_, evidence)| *evidence).fold(0.0, f32::max)).max(0.55)
        }))
    }
}

fn beyond(value: f32, usual: f32, most: f32) -> f32 {
    ((value - usual) / (most - usual)).max(0.0)
}

impl Strain {
    pub fn of(genome: &Genome, sketch: &Sketch, measures: &Measures) -> Self {
        let (mut cover, mut crown, mut moment) = (1e-6, 0.0, 0.0);
        for (index, patch) in sketch.patches.iter().enumerate() {
            cover += patch.cover;
            crown += patch.crown_cover;
            moment += patch.cover * ((index % SIDE) as f32 + 0.5 - sketch.root.x);
        }
        let widths = WIDTHS.map(|name| genome.get(name).map_or(0.0, libm::logf));
        let mean = widths.iter().sum::<f32>() / widths.len() as f32;
        let unevenness = widths.iter().map(|width| (width - mean).abs()).fold(0.0, f32::max);
        let stout = beyond(measures[Measure::Girth].sqrt(), 0.27, 0.49);
        let tilted = beyond((moment / cover).abs() / sketch.extent.y.max(0.5), 0.15, 0.65);
        let crownless = beyond(1.0 - crown / cover, 0.2, 0.55);
        let squat = beyond(measures[Measure::Width], 1.4, 2.6).max(beyond(mean, 0.4, 1.2));
        let (squeezed, pinched) = (beyond(-mean, 0.4, 1.4), beyond(unevenness, 0.3, 1.3));
        Self([stout, tilted, crownless, squat, squeezed, pinched])
    }

    pub fn total(self, tolerance: Tolerance) -> f32 {
        let parts = self.0.iter().zip(tolerance.0).map(|(part, weight)| part * weight);
        parts.map(|part| part * part).sum::<f32>().sqrt()
    }

    /// Whether its trunk has grown from a parent's into a lump, which no one who asks for a tree wants.
    pub fn is_lump_after(self, parent: Self) -> bool {
        self.0[0] > STOUTEST.max(parent.0[0] + 0.05)
    }

    /// How much a step along a trait is likely to ease it.
    pub fn relief_by(self, one: Trait) -> f32 {
        let eased =
            PARTS.iter().zip(self.0).filter(|((_, easing), _)| easing.contains(&one.name()));
        eased.map(|(_, part)| part).fold(0.0, f32::max)
    }
}
