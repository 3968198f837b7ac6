//! What the simulated users have in mind.

use crate::support::eye::{self, Glance, SIDE};
use cultivar_breeder::{Breeder, Stock};
use cultivar_genome::{Dice, Genome, Locks, Plan};
use std::path::Path;
use tiny_skia::Pixmap;

/// The share of a thumbnail that its plant spans.
const FILL: f32 = 0.88;

/// Two targets in three are dice rolls. The third is a wild mutant of a species, with a new seed.
pub fn plant(breeder: &Breeder, seed: u64) -> Genome {
    let mut dice = Dice::new(seed);
    if seed.is_multiple_of(3) {
        let trees: Vec<_> = cultivar::species::all()
            .iter()
            .filter(|one| one.is_founder && one.genome.plan() == Plan::default())
            .collect();
        let mutant = trees[dice.below(trees.len())]
            .genome
            .mutate(1.0, &Locks::default(), &mut dice)
            .with_seed(seed);
        if eye::flaw(&mutant).is_none() {
            return mutant;
        }
    }
    // Far from the seeds that the breeder itself rolls with.
    let roll = breeder.found(&Stock::Dice(vec![Plan::default()]), 1, seed << 20);
    roll.expect("one roll").individuals()[0].genome.clone()
}

/// The PNG cut-outs in a folder, in order of name; none if there is no such folder.
pub fn cut_outs(folder: &Path) -> Vec<Glance> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "png"));
    paths.sort();
    let glance = |path: &std::path::PathBuf| {
        let picture = Pixmap::load_png(path);
        framed(&picture.unwrap_or_else(|error| panic!("{}: {error}", path.display())))
    };
    paths.iter().map(glance).collect()
}

/// A cut-out, centred and scaled as a thumbnail would show it.
fn framed(picture: &Pixmap) -> Glance {
    const FINE: usize = 8;
    let (width, pixels) = (picture.width() as usize, picture.data().as_chunks::<4>().0);
    let inked = || (0..pixels.len()).filter(|index| pixels[*index][3] > 32);
    let span = |along: &dyn Fn(usize) -> usize| {
        let (low, high) = (inked().map(along).min(), inked().map(along).max());
        let (low, high) = low.zip(high).expect("a cut-out is not blank");
        ((low + high) as f32 / 2.0, (high - low) as f32)
    };
    let (across, down) = (span(&|index| index % width), span(&|index| index / width));
    let reach = across.1.max(down.1) / FILL;
    let sample = |index: usize| {
        let at = |middle: f32, cell: usize| {
            middle + reach * ((cell as f32 + 0.5) / (SIDE * FINE) as f32 - 0.5)
        };
        let (x, y) = (at(across.0, index % (SIDE * FINE)), at(down.0, index / (SIDE * FINE)));
        let is_inside = x >= 0.0 && y >= 0.0 && (x as usize) < width;
        pixels
            .get(y as usize * width + x as usize)
            .filter(|_| is_inside)
            .copied()
            .unwrap_or_default()
    };
    let fine: Vec<[u8; 4]> = (0..(SIDE * FINE).pow(2)).map(sample).collect();
    let small = eye::shrink(&fine, SIDE * FINE, FINE);
    Glance::of(
        &small.iter().map(|pixel| pixel.map(|level| level.round() as u8)).collect::<Vec<_>>(),
    )
}
