//! The walk that all branching plans share.
//!
//! A plan supplies a [`Rule`] for one node. This module joins nodes into limbs, shares out girth by
//! the pipe rule, marks twigs, and applies age, detail and the budget.

use crate::{
    frame::{Angle, across},
    luck::Path,
    quick::{exp2, larger, log2, smaller},
    sprout::{Knot, Sprout, Tint, Twig},
    wind,
};
use glam::{Vec3, vec3};

/// Side shoots that span fewer pixels than this, and are also thin, are thinned out.
const THIN_BELOW_PX: f32 = 6.0;
const THIN_BELOW_RADIUS_PX: f32 = 0.2;
/// In a picture larger than this, people look at single twigs, so thinning eases off.
const ICON_PX: f32 = 64.0;
const MOST_THINNING: f32 = 32.0;

/// A node that is yet to grow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shoot<S> {
    pub state: S,
    pub path: Path,
    /// Its scale, with the first node's as 1.
    pub size: f32,
    /// From 0 at the root to about 1 at the tips.
    pub progress: f32,
    /// Scales its claim on its parent's girth, if it carries more than its size suggests.
    pub vigour: f32,
    /// Below 1 while it is growing in. It scales all that the shoot carries.
    pub presence: f32,
}

/// What a node draws.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub step: Vec3,
    /// A unit vector towards where ranked leaves point.
    pub side: Vec3,
    /// The clusters that it bears if it has inner leaves.
    pub clusters: f32,
    /// Scales all its foliage. Dead wood has none.
    pub life: f32,
    /// Scales the radius at its end.
    pub swell: f32,
    /// Replaces the pipe rule: the radius as a share of the trunk's.
    pub radius: Option<f32>,
    pub colour: Option<[u8; 3]>,
}

impl Segment {
    #[inline]
    pub fn new(step: Vec3, side: Vec3) -> Self {
        Self { step, side, clusters: 1.0, life: 1.0, swell: 1.0, radius: None, colour: None }
    }

    #[inline(always)]
    fn combed(self, wind: f32, flow: f32) -> Self {
        let step = wind::combed(self.step, wind, flow);
        Self { step, side: across(step.normalize_or(Vec3::Y), self.side), ..self }
    }
}

pub(crate) trait Rule {
    type State: Copy;

    /// The segment that a shoot draws from `start`, if any. It adds what the shoot carries to
    /// `children`, of which the first continues the limb.
    fn node(
        &self,
        shoot: &Shoot<Self::State>,
        start: Vec3,
        children: &mut Vec<Shoot<Self::State>>,
    ) -> Option<Segment>;

    /// How far back along its parent's segment a side shoot starts, as a share of that. It never
    /// falls from one child to the next.
    #[inline]
    fn setback(_: &Self::State) -> f32 {
        0.0
    }
}

/// A shoot, and what it inherits from the limbs below it.
#[derive(Clone, Copy)]
struct Bud<S> {
    shoot: Shoot<S>,
    start: Vec3,
    parent: Option<u32>,
    /// The share of the trunk's sap that it carries: its radius to the pipe power.
    flow: f32,
    /// How many shoots it stands for.
    boost: f32,
    patch: f32,
    /// How far it is still curled up, in radians.
    curl: f32,
}

pub(crate) fn grow<R: Rule>(
    rule: &R,
    roots: impl IntoIterator<Item = Shoot<R::State>>,
    sprout: &mut Sprout<'_>,
) {
    let (wood, resolution_px) = (&sprout.wood, sprout.growth.resolution_px);
    let mut walk = Walk {
        rule,
        buds: Vec::new(),
        children: Vec::new(),
        thin_below_size: THIN_BELOW_PX / resolution_px * (ICON_PX / resolution_px).min(1.0),
        thin_below_flow: exp2(
            wood.pipe_power * log2(THIN_BELOW_RADIUS_PX / (wood.thickness * resolution_px)),
        ),
        pointedness: 1.1 / wood.pipe_power,
    };
    for mut shoot in roots {
        let flow = shoot.presence * shoot.size * shoot.size;

        shoot.presence = shoot.presence.min(1.0);
        let bud =
            Bud { shoot, start: Vec3::ZERO, parent: None, flow, boost: 1.0, patch: 0.5, curl: 0.0 };
        walk.limb(bud, sprout);
        while let Some(bud) = walk.buds.pop().filter(|_| sprout.fits()) {
            walk.limb(bud, sprout);
        }
    }
}

struct Walk<'a, R: Rule> {
    rule: &'a R,
    buds: Vec<Bud<R::State>>,
    children: Vec<Shoot<R::State>>,
    thin_below_size: f32,
    thin_below_flow: f32,
    /// How much of its radius a tip loses. Stout limbs stay blunt, and slender ones come to a point.
    pointedness: f32,
}

impl<R: Rule> Walk<'_, R> {
    fn limb(&mut self, mut bud: Bud<R::State>, sprout: &mut Sprout<'_>) {
        let (first, parent, limb) = (sprout.knots.len(), bud.parent, sprout.limbs.len() as u32);
        let (maturity, wind, path) = (sprout.growth.maturity, sprout.habit.wind, bud.shoot.path);
        let patchiness = smaller(bud.shoot.size * 4.0, 1.0);
        bud.patch += (sprout.luck.unit(bud.shoot.path.child(99), 0) - bud.patch) * patchiness;
        let curl_way = if bud.shoot.path.pick(0).is_multiple_of(2) { 1.0 } else { -1.0 };
        loop {
            sprout.work += 1;
            self.children.clear();
            let mut segment = self.rule.node(&bud.shoot, bud.start, &mut self.children);
            if bud.shoot.progress >= sprout.limit {
                self.children.clear();
            }
            if wind != 0.0 {
                segment = segment.map(|segment| segment.combed(wind, bud.flow));
            }
            if maturity < 1.0 {
                self.keep_young(&mut bud, segment.as_mut(), curl_way, maturity);
            }
            let (start, shoot) = (bud.start, bud.shoot);
            let step = segment.map_or(Vec3::ZERO, |segment| segment.step * shoot.presence);
            bud.start += step;
            if segment.is_some() || sprout.knots.len() > first {
                bud.parent = Some(limb);
            }
            let (next, cover) = self.share_out(&bud, step);
            if let Some(segment) = segment {
                let tint = |along: f32| {
                    segment.colour.map_or(Tint::Along(along), |c| Tint::Over(c, along))
                };
                let knot = |position: Vec3, share: f32, along: f32| {
                    let own = (bud.flow, smaller(shoot.size, 1.0), share);
                    let (flow, size, radius) =
                        segment.radius.map_or(own, |given| (1.0, 1.0, given));
                    Knot { position, flow, size, radius, boost: bud.boost, tint: tint(along) }
                };
                if sprout.knots.len() == first {
                    sprout.knots.push(knot(start, 1.0, shoot.progress));
                }
                if self.children.last().is_some_and(|last| R::setback(&last.state) > 0.0) {
                    // Every limb starts on a knot of its parent.
                    for child in self.children.iter().rev() {
                        let fork = Self::fork(child, bud.start, step);
                        if fork != bud.start {
                            sprout.knots.push(knot(fork, 1.0, shoot.progress));
                            sprout.work += 1;
                        }
                    }
                }
                let along = next.map_or(shoot.progress, |next| next.shoot.progress);
                sprout.knots.push(knot(
                    bud.start,
                    (1.0 - self.pointedness * (1.0 - cover)) * segment.swell,
                    along,
                ));
                sprout.trace(shoot.path);
                let clusters = segment.life
                    * larger(
                        1.0 - cover,
                        cover * segment.clusters * sprout.inner_leaves(shoot.progress),
                    );
                if clusters > 0.0 && sprout.coat.leaves > 0.0 {
                    sprout.twigs.push(Twig {
                        end: bud.start,
                        step,
                        side: segment.side,
                        limb,
                        path: shoot.path,
                        clusters: clusters * bud.boost,
                        scale: shoot.presence.sqrt(),
                        patch: bud.patch,
                    });
                }
            }
            match next {
                Some(next) if sprout.fits() => bud = next,
                _ => break,
            }
        }
        if sprout.knots.len() > first {
            sprout.end_limb(first, parent, false, path);
        }
    }

    /// Where a child leaves a segment that takes this step to its end.
    #[inline]
    fn fork(child: &Shoot<R::State>, end: Vec3, step: Vec3) -> Vec3 {
        let setback = R::setback(&child.state);
        if setback > 0.0 { end - step * setback } else { end }
    }

    /// Shares a bud's flow among its children and queues the side shoots. Gives the child that
    /// continues the limb, and how fully children cover the tip.
    #[inline]
    fn share_out(&mut self, bud: &Bud<R::State>, step: Vec3) -> (Option<Bud<R::State>>, f32) {
        // A subtree's bulk goes with about the cube of its size.
        let bulk = |child: &Shoot<R::State>| {
            child.size * child.size * child.size * child.vigour * child.presence + 1e-30
        };
        let (mut next, mut cover) = (None, 0.0_f32);
        if self.children.is_empty() {
            return (next, cover);
        }
        let per_bulk = 1.0 / self.children.iter().map(bulk).sum::<f32>();
        for (index, child) in self.children.iter().enumerate() {
            let flow = bud.flow * (bulk(child) * per_bulk) * child.presence;

            cover = larger(cover, child.presence);
            let shoot = Shoot { presence: child.presence * bud.shoot.presence, ..*child };
            let mut child = Bud { shoot, flow, ..*bud };
            if index == 0 {
                next = Some(child);
                continue;
            }
            if shoot.size < self.thin_below_size && flow < self.thin_below_flow {
                let smallness = self.thin_below_size / shoot.size;
                child.boost = (smallness * smallness).clamp(bud.boost, MOST_THINNING);
                if shoot.path.lot() * child.boost > bud.boost {
                    continue;
                }
            }
            child.start = Self::fork(&shoot, bud.start, step);
            self.buds.push(child);
        }
        (next, cover)
    }

    /// Holds back what a young plant has not grown yet, and curls up what it has just grown.
    fn keep_young(
        &mut self,
        bud: &mut Bud<R::State>,
        segment: Option<&mut Segment>,
        way: f32,
        maturity: f32,
    ) {
        let front = 0.2 + 1.3 * maturity;
        for child in &mut self.children {
            child.presence *= ((front - child.progress.min(1.2)) / 0.3).clamp(0.0, 1.0).sqrt();
        }
        self.children.retain(|child| child.presence > 0.0);
        if let Some(segment) = segment {
            let Angle { cos, sin } = Angle::radians(bud.curl);
            let curled = |v: Vec3| vec3(v.x * cos - v.y * sin, v.x * sin + v.y * cos, v.z);
            segment.step = curled(segment.step) * (0.25 + 0.75 * maturity);
            segment.side = curled(segment.side);
        }
        let freshness = (1.0 - (front - bud.shoot.progress) / 0.6).clamp(0.0, 1.0);
        let advance = self.children.first().map_or(0.0, |next| next.progress - bud.shoot.progress);
        bud.curl += way * 6.0 * (1.0 - maturity) * freshness * advance.clamp(0.0, 0.1);
    }
}
