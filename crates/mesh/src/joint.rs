//! How a limb starts: level on the ground, or out of its parent with a collar.

use crate::tube::Node;
use cultivar_growth::{Limb, Skeleton};
use glam::Vec3;

/// A foot's rings lie level, and turn to follow the trunk within so many of its radii.
const LEVEL_RADII: f32 = 2.4;
/// A stem's swelling into its stool falls by a factor of e in so many of the stool's radii.
const STOOL_RADII: f32 = 1.3;
/// In plant sizes: the radius of a foot that one tile of marked bark suits.
const MARKED_RADIUS: f32 = 0.03;
/// The least share of the bark's tile that goes round a limb.
pub(crate) const LEAST_SPAN: f32 = 0.25;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Joint {
    /// Square to the limb.
    #[default]
    Cut,
    Foot(Foot),
    Fork(Fork),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    /// Square to the ground, on the trunk's side of it.
    pub up: Vec3,
    pub base: Node,
    /// How far buttress roots reach beyond it, in its radii.
    pub roots: f32,
    /// The radius of the stool that it shares with other stems, or its own if it is alone.
    pub stool: f32,
}

/// The parent's nodes below, at and above a fork.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fork(pub [Node; 3]);

impl Foot {
    /// The arms of a star point every way, and have no feet.
    pub fn of(skeleton: &Skeleton, limb: &Limb, stems: Stems) -> Option<Self> {
        let points = skeleton.points_of(limb);
        let base = Node::from(&points[0]);
        if limb.closed || stems.is_star || base.position.distance(skeleton.root()) > base.radius {
            return None;
        }
        let is_clear = |at: Vec3| at.distance(base.position) > LEVEL_RADII * base.radius;
        let above = points.iter().find(|point| is_clear(point.position)).or(points.last())?;
        let rise = (above.position - base.position).try_normalize()?.y;
        let flare = base.radius / above.radius;
        let roots =
            (1.7 * (flare - 1.05)).clamp(0.0, 1.1 / flare.max(1.6)) * (2.0 * rise).clamp(0.0, 1.0);
        let up = if rise < -0.05 { Vec3::NEG_Y } else { Vec3::Y };
        Some(Self { up, base, roots, stool: stems.stool.max(base.radius) })
    }

    /// What it gains in radius so far up. Stems that kept their own would balance on a point.
    pub fn swelling(&self, run: f32) -> f32 {
        (self.stool - self.base.radius) * (-run / (STOOL_RADII * self.stool)).exp()
    }

    /// The normal of a ring that is `run` along a trunk with this heading.
    pub fn ring_normal(&self, heading: Vec3, run: f32) -> Vec3 {
        let t = (run / (LEVEL_RADII * self.base.radius)).min(1.0);
        self.up.lerp(heading, t * t * (3.0 - 2.0 * t)).normalize_or(self.up)
    }

    /// Flattens against the ground what would go into it, without making any face flat.
    pub fn above_ground(&self, position: Vec3, run: f32) -> Vec3 {
        let below = (position - self.base.position).dot(self.up).min(0.0);
        let holds = (2.0 - run / (LEVEL_RADII * self.base.radius)).clamp(0.0, 0.97);
        position - self.up * (below * holds)
    }
}

/// The trunks that leave a plant's root.
#[derive(Clone, Copy)]
pub(crate) struct Stems {
    /// Whether they leave it both upwards and downwards.
    is_star: bool,
    stool: f32,
}

impl Stems {
    pub fn of(skeleton: &Skeleton) -> Self {
        let trunks = skeleton.limbs().iter().filter(|limb| limb.parent.is_none() && !limb.closed);
        let rises = trunks.map(|limb| {
            let points = skeleton.points_of(limb);
            (points[1].position - points[0].position).normalize_or_zero().y
        });
        let (least, most) =
            rises.fold((1.0_f32, -1.0_f32), |(a, b), rise| (a.min(rise), b.max(rise)));
        Self { is_star: least < -0.3 && most > 0.3, stool: skeleton.stool() }
    }
}

impl Fork {
    pub fn of(skeleton: &Skeleton, limb: &Limb) -> Option<Self> {
        let parent = skeleton.points_of(&skeleton.limbs()[limb.parent? as usize]);
        let start = skeleton.points_of(limb)[0].position;
        let gap = |index: &usize| parent[*index].position.distance_squared(start);
        let at = (0..parent.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        let nodes = [at.saturating_sub(1), at, (at + 1).min(parent.len() - 1)];
        (gap(&at) <= parent[at].radius.powi(2)).then(|| Self(nodes.map(|i| (&parent[i]).into())))
    }

    /// How far outside the parent a point is, and the parent's normal there.
    pub fn distance(&self, point: Vec3) -> (f32, Vec3) {
        let [one, other] = [self.0[0], self.0[2]].map(|end| {
            let (fork, offset) = (self.0[1], point - self.0[1].position);
            let chord = end.position - fork.position;
            // The parent goes on beyond its next node.
            let t = (offset.dot(chord) / chord.length_squared().max(1e-30)).max(0.0);
            let (out, radius) =
                (offset - chord * t, fork.radius + (end.radius - fork.radius) * t.min(1.0));
            (out.length() - radius, out.normalize_or_zero())
        });
        if one.0 < other.0 { one } else { other }
    }
}

/// The tiles of bark round a trunk. One that is marked has more as it grows stout, or its marks would be daubs.
pub(crate) fn tiles_round(skeleton: &Skeleton) -> f32 {
    let stoutness = skeleton.points()[0].radius / (MARKED_RADIUS * skeleton.uncut().size());
    if skeleton.bark().marks > 0.1 { stoutness.round().clamp(1.0, 4.0) } else { 1.0 }
}

/// The share of the bark's tile that goes round a limb, so that its ridges start as wide as its
/// parent's are there.
pub(crate) fn bark_span<'a>(skeleton: &'a Skeleton, mut limb: &'a Limb) -> f32 {
    let mut span = tiles_round(skeleton);
    while let Some((parent, fork)) = limb.parent.zip(Fork::of(skeleton, limb)) {
        span *= (skeleton.points_of(limb)[0].radius / fork.0[1].radius).min(1.0);
        if span <= LEAST_SPAN {
            return LEAST_SPAN;
        }
        limb = &skeleton.limbs()[parent as usize];
    }
    span
}
