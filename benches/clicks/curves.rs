//! Medians over sessions, and bootstrap intervals for what is read from them.

use crate::support::eye::median;
use cultivar_genome::Dice;

const RESAMPLES: usize = 2000;

/// For each target, the distance from it after each click.
pub struct Curves(pub Vec<Vec<f32>>);

impl Curves {
    /// The median distance after a click, from 1, over these targets.
    pub fn after(&self, click: usize, targets: &[usize]) -> f32 {
        median(targets.iter().map(|target| self.0[*target][click - 1]))
    }

    pub fn clicks(&self) -> usize {
        self.0[0].len()
    }

    /// The first click from which the median stays at or below `goal`; infinite if it ends above.
    /// A curve that only dips below the goal has not reached it.
    pub fn clicks_to(&self, goal: f32, targets: &[usize]) -> f32 {
        let held =
            (1..=self.clicks()).rev().take_while(|click| self.after(*click, targets) <= goal);
        held.last().map_or(f32::INFINITY, |click| click as f32)
    }

    pub fn row(&self) -> String {
        let all: Vec<usize> = (0..self.0.len()).collect();
        (1..=self.clicks()).map(|click| format!(" {:.3}", self.after(click, &all))).collect()
    }
}

/// A figure over all `count` targets, then its 90% interval over resamplings of them.
pub fn with_interval(count: usize, decimals: usize, figure: impl Fn(&[usize]) -> f32) -> String {
    let mut dice = Dice::new(1);
    let mut resampled: Vec<f32> = (0..RESAMPLES)
        .map(|_| figure(&(0..count).map(|_| dice.below(count)).collect::<Vec<_>>()))
        .collect();
    resampled.sort_by(f32::total_cmp);
    let whole = figure(&(0..count).collect::<Vec<_>>());
    let [whole, low, high] = [whole, resampled[RESAMPLES / 20], resampled[RESAMPLES * 19 / 20]]
        .map(
            |value| if value.is_finite() { format!("{value:.decimals$}") } else { "never".into() },
        );
    format!("{whole} ({low} to {high})")
}
