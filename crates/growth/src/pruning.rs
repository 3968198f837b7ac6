//! Takes cut branches off a plant once it is fully grown, so that the rest stays just as it was.

use crate::{Leaf, Limb, Point, Skeleton, sprout::Sprout};
use std::sync::Arc;

/// The branch that each part of a skeleton belongs to. Only a traced or pruned plant has one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Trace {
    /// For a point, the path of the segment that ends there.
    pub points: Vec<u64>,
    pub leaves: Vec<u64>,
}

/// What a pruned skeleton was cut from. Drawing takes its cues from this, so that it holds still too.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Uncut {
    pub whole: Arc<Skeleton>,
    /// The index there of each limb and leaf that is left.
    pub limbs: Vec<u32>,
    pub leaves: Vec<u32>,
}

/// What one more cut would take off.
pub struct Carried<'a> {
    pub wood: Vec<&'a [Point]>,
    pub leaves: Vec<&'a Leaf>,
}

/// Gives each point the path of its knot, or of the next knot if it lies between two. `knotted` are the
/// limbs as they were in the sprout.
pub(crate) fn trace_points(sprout: &Sprout<'_>, knotted: &[Limb], skeleton: &Skeleton) -> Vec<u64> {
    let mut paths = Vec::with_capacity(skeleton.points.len());
    for (limb, Limb { points: knots, .. }) in skeleton.limbs.iter().zip(knotted) {
        let mut knot = knots.start as usize;
        for point in skeleton.points_of(limb) {
            paths.push(sprout.paths[knot].bits());
            let is_on_it = point.position == sprout.knots[knot].position;
            knot = (knot + usize::from(is_on_it)).min(knots.end as usize - 1);
        }
    }
    paths
}

impl Skeleton {
    /// For each point of a limb of a [traced](crate::Growth::traced) plant, the cut that takes off the
    /// segment which ends there.
    #[doc(hidden)]
    pub fn cuts_along(&self, limb: &Limb) -> &[u64] {
        let own = limb.points.start as usize..limb.points.end as usize;
        self.trace.points.get(own).unwrap_or_default()
    }

    /// `None` if that cut would leave nothing.
    #[doc(hidden)]
    pub fn carried_by(&self, cut: u64) -> Option<Carried<'_>> {
        let kept = self.points_kept(&[cut])?;
        let lost = self
            .limbs
            .iter()
            .zip(&kept)
            .map(|(limb, kept)| &self.points_of(limb)[kept.saturating_sub(1)..]);
        let leaves = (0..self.leaves.len()).filter(|leaf| !self.keeps_leaf(*leaf, &kept));
        Some(Carried {
            wood: lost.filter(|points| points.len() > 1).collect(),
            leaves: leaves.map(|leaf| &self.leaves[leaf]).collect(),
        })
    }

    /// The plant as it was before it was pruned.
    #[doc(hidden)]
    pub fn uncut(&self) -> &Self {
        self.uncut.as_ref().map_or(self, |uncut| &uncut.whole)
    }

    /// The index that a limb has in the [`uncut`](Self::uncut) plant.
    #[doc(hidden)]
    pub fn uncut_limb(&self, index: usize) -> u32 {
        self.uncut.as_ref().map_or(index as u32, |uncut| uncut.limbs[index])
    }

    /// How many of each limb's points some ordered cuts leave; `None` if they leave none at all.
    fn points_kept(&self, cuts: &[u64]) -> Option<Vec<usize>> {
        let mut kept: Vec<usize> = Vec::with_capacity(self.limbs.len());
        for limb in &self.limbs {
            let (points, paths) = (self.points_of(limb), self.cuts_along(limb));
            let is_attached = limb.parent.is_none_or(|parent| {
                let below = self.points_of(&self.limbs[parent as usize]);
                let left = &below[..kept[parent as usize]];
                left.len() == below.len()
                    || left.iter().any(|fork| fork.position == points[0].position)
            });
            let first_cut = paths.iter().position(|path| cuts.binary_search(path).is_ok());
            kept.push(if is_attached { first_cut.unwrap_or(points.len()) } else { 0 });
        }
        kept.iter().any(|count| *count > 0).then_some(kept)
    }

    fn keeps_leaf(&self, index: usize, kept: &[usize]) -> bool {
        let limb = self.leaves[index].limb as usize;
        let (left, lost) = self.cuts_along(&self.limbs[limb]).split_at(kept[limb]);
        !left.is_empty() && !lost.contains(&self.trace.leaves[index])
    }

    /// Cuts at the ground are passed over if they would fell every trunk, as in a child with fewer.
    pub(crate) fn pruned(self, cuts: &[u64]) -> Self {
        let sparing_trunks = || {
            let trunks = self.limbs.iter().filter(|limb| limb.parent.is_none());
            let feet: Vec<u64> = trunks.map(|limb| self.cuts_along(limb)[0]).collect();
            self.points_kept(&Vec::from_iter(
                cuts.iter().copied().filter(|cut| !feet.contains(cut)),
            ))
        };
        let Some(kept) = self.points_kept(cuts).or_else(sparing_trunks) else { return self };
        let mut left = Self {
            sprays: self.sprays,
            bark: self.bark,
            cut_short: self.cut_short,
            ..Self::default()
        };
        let (mut limbs, mut leaves, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
        for ((limb, count), index) in self.limbs.iter().zip(&kept).zip(0..) {
            numbers.push(left.limbs.len() as u32);
            if *count > 0 {
                let first = left.points.len() as u32;
                left.points.extend(&self.points_of(limb)[..*count]);
                left.trace.points.extend(&self.cuts_along(limb)[..*count]);
                left.limbs.push(Limb {
                    parent: limb.parent.map(|parent| numbers[parent as usize]),
                    points: first..left.points.len() as u32,
                    ..*limb
                });
                limbs.push(index);
            }
        }
        for (index, leaf) in self.leaves.iter().enumerate() {
            if self.keeps_leaf(index, &kept) {
                left.leaves.push(Leaf { limb: numbers[leaf.limb as usize], ..*leaf });
                left.trace.leaves.push(self.trace.leaves[index]);
                leaves.push(index as u32);
            }
        }
        left.measure();
        Self { uncut: Some(Uncut { whole: Arc::new(self), limbs, leaves }), ..left }
    }
}
