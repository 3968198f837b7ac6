//! Names what changed from a parent to its child, from their measures alone.

use super::table::{Kind, Trait, Way, hue_gap};
use crate::measure::{Measure, Measures};
use cultivar_genome::Plan;
use std::fmt;

/// The share of a clear step below which a change is not named.
pub(crate) const SLIGHT: f32 = 0.3;
/// Past this many clear steps a change of colour is no more striking, and leaves room for form.
const FULL_COLOUR: f32 = 2.5;

/// One way in which a child differs from its parent. It displays as a word or two.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    pub toward: Trait,
    /// 1 is the least that is clear in a thumbnail.
    pub size: f32,
    /// What is said while the trait's own name would say too much.
    understated: Option<&'static str>,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = self.understated.map_or_else(|| self.toward.label(), String::from);
        write!(f, "{}{word}", if self.size < 1.0 { "slightly " } else { "" })
    }
}

/// The clear changes, largest first, or else the one largest slight change. Those that were
/// `asked` for come first, if they are true at all.
pub(crate) fn changes(
    plan: Plan,
    parent: &Measures,
    child: &Measures,
    asked: &[Trait],
) -> Vec<Change> {
    let moved = |measure: Measure| measure.steps(parent[measure], child[measure]).abs() >= 1.0;
    let hues = || {
        Trait::all().filter_map(|one| match one.way() {
            Way::Hue([.., hue]) => Some((one, hue_gap(child, hue))),
            _ => None,
        })
    };
    let nearest = |a: &(Trait, f32), b: &(Trait, f32)| a.1.total_cmp(&b.1);
    let own_hue = hues().min_by(nearest).map(|(one, _)| one);
    let is_approached =
        |(one, gap): &(Trait, f32)| *gap < 60.0 && one.progress(parent, child) >= SLIGHT;
    // Of the hues that it has moved towards, a near one, unless it has hardly moved towards that.
    let weighed =
        |(one, gap): (Trait, f32)| (one, gap - 20.0 * one.progress(parent, child).min(1.5));
    let new_hue = hues().filter(is_approached).map(weighed).min_by(nearest).map(|(one, _)| one);
    // Blossom, or the fall of leaves, explains a new colour; and a new hue explains a new shade.
    let is_recoated = moved(Measure::Leaves)
        || moved(Measure::Blossom)
        || parent.is_flowering != child.is_flowering;
    let is_rehued = new_hue.is_some_and(|hue| hue.progress(parent, child) >= 1.5);
    let is_explained = |one: Trait| match one.along() {
        Some(Measure::Hue) => is_recoated || Some(one) != new_hue,
        Some(Measure::Lightness | Measure::Richness) => is_recoated || is_rehued,
        Some(Measure::BarkLightness) => child[Measure::Leaves] == 0.0,
        Some(Measure::Density | Measure::Sprays) => moved(Measure::Leaves),
        Some(Measure::Needles) => is_recoated,
        // A swelling is a kind of stoutness, and the more telling word.
        Some(Measure::Girth) => {
            Measure::Belly.steps(parent[Measure::Belly], child[Measure::Belly]) > 1.2
        }
        _ => false,
    };
    let change = |toward: Trait| {
        let size = toward.progress(parent, child);
        let is_short = |(value, _): &(f32, &str)| match toward.way() {
            Way::Along(measure, sign) => sign * (child[measure] - value) < 0.0,
            Way::Hue(_) => Some(toward) != own_hue || toward.is_hue_of(parent),
            Way::Seed => false,
        };
        let understated = toward.until().filter(is_short).map(|(_, word)| word);
        let is_named = size >= SLIGHT && (asked.contains(&toward) || !is_explained(toward));
        (is_named && toward.suits(plan)).then_some(Change { toward, size, understated })
    };
    let mut changes: Vec<Change> = Trait::all().filter_map(change).collect();
    let rank = |change: &Change| match change.toward.kind() {
        _ if asked.contains(&change.toward) => 1e3 + change.size,
        Kind::Seed => 1e2,
        Kind::Colour => change.size.min(FULL_COLOUR) * 1.5,
        // What a plant has become says more than what it is a little less of.
        _ => change.size * if change.understated.is_some() { 0.7 } else { 1.0 },
    };
    changes.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    let has_clear = changes.iter().any(|change| change.size >= 1.0);
    let mut is_first = true;
    changes.retain(|change| {
        let is_only_one = std::mem::take(&mut is_first) && !has_clear;
        change.size >= 1.0 || is_only_one || asked.contains(&change.toward)
    });
    changes
}
