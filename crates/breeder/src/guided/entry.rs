//! A hidden candidate, grown and compared with its parent.

use crate::{
    Change, Trait,
    candidate::{Candidate, Parent},
    look::Look,
    measure::Measure,
    traits::{self, Kind},
};
use cultivar_genome::Group;
use cultivar_population::Operator;

/// A crown that is thinner than this, and than its parent's, looks bald or faint.
const LEAST_DENSITY: f32 = 0.42;
/// Someone whose picks lead that way may have it thinner.
const LEAST_STEERED_DENSITY: f32 = 0.35;
const LEAST_RING_DENSITY: f32 = 0.36;

pub(super) struct Entry {
    pub candidate: Candidate,
    pub look: Look,
    /// The index of its first parent.
    pub parent: usize,
    pub changes: Vec<Change>,
    /// A new seed, else a new colour, else new foliage, else form alone.
    pub kind: Kind,
}

impl Entry {
    /// `None` if it is flawed or bald, or has nothing to show.
    pub fn new(
        candidate: Candidate,
        look: Look,
        parents: &[Parent],
        parent: usize,
        asked: &[Trait],
    ) -> Option<Self> {
        let (own, first) = (&candidate.genome, &parents[parent]);
        let [density, was_dense] = [&look, &first.look].map(|look| look.measures[Measure::Density]);
        let thins = |one: &Trait| matches!(one.along(), Some(Measure::Density | Measure::Leaves));
        let is_shed = look.measures[Measure::Leaves] < first.look.measures[Measure::Leaves];
        let least = if candidate.operator == Operator::Guided {
            LEAST_STEERED_DENSITY
        } else {
            LEAST_DENSITY
        };
        // Rings are open by nature, and only turn faint when they are far thinner than a crown.
        let least = if look.measures[Measure::Rings] > 0.0 { LEAST_RING_DENSITY } else { least };
        let is_bald = density < least.min(was_dense - 0.03) && !is_shed && !asked.iter().any(thins);
        if is_bald || !look.flaws.is_no_worse_than(first.look.flaws) {
            return None;
        }
        let changes = traits::changes(own.plan(), &first.look.measures, &look.measures, asked);
        let has = |kind: Kind| changes.iter().any(|change| change.toward.kind() == kind);
        let is_repainted = own
            .genes()
            .zip(first.genome.genes())
            .any(|((gene, own), (_, was))| gene.group == Group::Colour && own != was);
        let kind = match () {
            _ if has(Kind::Seed) => Kind::Seed,
            _ if has(Kind::Colour) || is_repainted => Kind::Colour,
            _ if has(Kind::Foliage) => Kind::Foliage,
            _ => Kind::Form,
        };
        (!changes.is_empty()).then_some(Self { candidate, look, parent, changes, kind })
    }

    pub fn is_cross(&self) -> bool {
        self.candidate.parents.len() > 1
    }

    pub fn is_steered(&self) -> bool {
        self.candidate.operator == Operator::Guided
    }

    pub fn goes_toward(&self, one: Trait) -> bool {
        self.changes.iter().any(|change| change.toward == one)
    }

    /// The one or two changes that its tile would name.
    pub fn words(&self) -> impl Iterator<Item = Trait> {
        self.changes.iter().take(2).map(|change| change.toward)
    }
}
