//! Oppenheimer's tree: a node draws a segment, then carries a stem and side branches.
//!
//! The numbers here were chosen by eye, and are part of what stored genomes mean: none may change.
//! A number given to `luck` or `pick` only tells one draw of a node from its others.

mod room;
mod route;

use crate::{
    branching::{self, Rule, Segment, Shoot},
    frame::{Angle, Frame, across},
    luck::{DRAWS, Luck, Path},
    quick::{exp2, larger, log2, smaller},
    sprout::{Sprout, parts, presence},
};
use cultivar_genome::{Genome, tables::tree::Genes};
use glam::Vec3;
use room::{Quest, Room};

const BOLE_SEGMENTS: u8 = 5;
/// A drawn ratio stays below this, so that every stem ends.
const GREATEST_RATIO: f32 = 0.985;
/// The most branches at a node. As a number of orders, it stands for no limit.
const MOST: f32 = 16.0;
const MOST_CLUSTERS: f32 = 48.0;
/// Numbers for a shoot's children that no side branch has: the twin of a forked trunk, and the
/// segments of the bole.
const RIVAL_CHILD: usize = 40;
const BOLE_CHILDREN: usize = 50;
/// The roll from each trunk to the next. It divides no full turn, so that none hides another.
const TRUNK_ROLL_DEG: f32 = 152.0;
/// In lengths of the stem above the bole: the middle and half-height of a rounded crown, and the
/// ceiling of a flat one.
const CROWN_MIDDLE: f32 = 0.38;
const CROWN_HALF_HEIGHT: f32 = 0.47;
const CEILING: f32 = 0.62;
/// The most of a step that those bounds take away, so that no shoot stops dead.
const MOST_ROUNDING: f32 = 0.92;
const MOST_FLATTENING: f32 = 0.96;
/// The strongest pull on a heading. At 1 it could cancel the heading.
const MOST_PULL: f32 = 0.9;
/// How far above the ground drooping shoots end, as a share of the height.
const HEM: f32 = 0.04;
/// In a full spire: the power of a shoot's size by which its joints are further apart, and the share of
/// its trunk's turning that is left out.
const STRIDE_POWER: f32 = 0.6;
const STRAIGHTENING: f32 = 0.75;

#[derive(Clone, Copy)]
struct State {
    frame: Frame,
    /// 0 on a trunk, 1 on a bough, and so on.
    order: u8,
    /// Segments of bare trunk still to draw before the first node.
    bole: u8,
    /// The size that its limb started with.
    base: f32,
    setback: f32,
    /// From 1 down to 0 for dead wood.
    life: f32,
    quest: Quest,
}

struct Tree<'a> {
    genes: Genes,
    luck: &'a Luck,
    softness: f32,
    /// The length of a whole stem, in lengths of its first segment.
    stem_sum: f32,
    bole_length: f32,
    per_crown_radius: Vec3,
    /// None unless limbs seek room.
    room: Option<Room>,
    /// Up to 1: how much drooping shoots mind the ground. A star has no ground to mind.
    ground_care: f32,
    progress_per_halving: f32,
    twists: [Angle; DRAWS],
    curls: [Angle; DRAWS],
    angles: [Angle; DRAWS],
    /// A number of branches, and the roll from each to the next.
    counts: [(f32, Angle); DRAWS],
    /// Added to the branch angle at each order.
    by_order: [Angle; 4],
}

fn count(drawn: f32) -> (f32, Angle) {
    (drawn.clamp(0.0, MOST), Angle::degrees(360.0 / drawn.clamp(1.0, MOST)))
}

pub(super) fn grow(genome: &Genome, sprout: &mut Sprout<'_>) {
    let (genes, luck) = (Genes::of(genome), sprout.luck);
    let stem_sum = (1.0 - genes.cutoff * genes.stem_ratio) / (1.0 - genes.stem_ratio);
    let bare = genes.bare_trunk / (1.0 - genes.bare_trunk);
    // A guess at the crown's half-width, in stems: how far out the lowest bough reaches.
    let width = 0.1
        + 0.6 * genes.branch_ratio * genes.reach * Angle::degrees(genes.branch_angle.min(90.0)).sin;
    // A seedling has three tenths of its bole.
    let bole_length = genes.length * stem_sum * bare * (0.3 + 0.7 * sprout.growth.maturity);
    let mut tree = Tree {
        genes,
        luck,
        softness: sprout.growth.softness,
        stem_sum,
        bole_length,
        per_crown_radius: Vec3::new(1.0 / width, 1.0 / CROWN_HALF_HEIGHT, 1.0 / width)
            / (genes.length * stem_sum),
        room: (genes.room > 0.0).then(|| Room::new(&genes, luck, stem_sum, bole_length)),
        // A slight droop is enough for full care.
        ground_care: (genes.droop.max(-genes.lift) * 10.0 + genes.veil * 10.0).min(1.0)
            * (2.0 - genes.symmetry).max(0.0),
        progress_per_halving: 1.0 / (-log2(genes.cutoff)).max(0.5),
        twists: luck.table(genes.twist, genes.twist_spread, Angle::degrees),
        curls: luck.table(genes.curl, genes.curl_spread, Angle::degrees),
        angles: luck.table(genes.branch_angle, genes.branch_angle_spread, Angle::degrees),
        counts: luck.table(genes.branches, genes.branches_spread, count),
        by_order: [0.0, 1.0, 2.0, 3.0].map(|order| Angle::degrees(genes.angle_by_order * order)),
    };
    let roots = parts(genes.symmetry).flat_map(|(arm, arm_part)| {
        let base = Frame::UP.turn(Angle::degrees(360.0 * arm as f32 / genes.symmetry - genes.lean));
        parts(genes.trunks).map(move |(trunk, part)| {
            let path = Path::ROOT.child(trunk);
            // Later trunks lean out further and are smaller. A lone one stands straight.
            let splay = genes.fork_angle
                * (genes.trunks - 1.0).min(1.0)
                * (0.6 + 0.2 * trunk as f32).min(1.3);
            let frame = base
                .roll(Angle::degrees(20.0 * splay.min(1.0) + TRUNK_ROLL_DEG * trunk as f32))
                .turn(Angle::degrees(splay));
            let size = if trunk == 0 { 1.0 } else { 0.7 + 0.25 * luck.unit(path, 7) };
            let bole = if bare > 0.0 { BOLE_SEGMENTS } else { 0 };
            Shoot {
                state: State {
                    frame,
                    order: 0,
                    bole,
                    base: 1.0,
                    setback: 0.0,
                    life: 1.0,
                    quest: Quest::FIRST,
                },
                path,
                size,
                progress: 0.0,
                vigour: 1.0,
                presence: arm_part * part,
            }
        })
    });
    let mut roots: Vec<Shoot<State>> = roots.collect();
    if let Some(room) = &mut tree.room {
        roots.iter_mut().for_each(|root| room.plant(root, genes.upright));
    }
    branching::grow(&tree, roots, sprout);
}

impl Rule for Tree<'_> {
    type State = State;

    #[inline]
    fn node(
        &self,
        shoot: &Shoot<State>,
        start: Vec3,
        children: &mut Vec<Shoot<State>>,
    ) -> Option<Segment> {
        if shoot.state.bole > 0 {
            return Some(self.bole(shoot, children));
        }
        let (genes, path) = (&self.genes, shoot.path);
        let (frame, stretch) = (shoot.state.frame, self.stretch(shoot) * shoot.state.quest.pace);
        // However unlucky the draw, a length keeps a tenth of its mean, and a cut-off three tenths.
        let first = larger(
            genes.length + genes.length_spread * self.luck.normal(path, 0),
            0.1 * genes.length,
        );
        let length = first
            * shoot.size
            * stretch
            * self.clearance(frame.y, start, first * shoot.size * stretch);
        let cutoff = larger(
            genes.cutoff + genes.cutoff_spread * self.luck.normal(path, 1),
            0.3 * genes.cutoff,
        );
        let fullness = shoot.size / cutoff;
        let there = presence(fullness - 1.0, self.softness);
        if there > 0.0 {
            self.branch(shoot, frame.roll(self.twists[path.pick(2)]), there, children);
        }
        let side = match genes.flatten > 0.0 {
            true => across(
                frame.y,
                frame.x * (1.0 - genes.flatten) + frame.y.cross(Vec3::Y) * genes.flatten,
            ),
            false => frame.x,
        };
        let clusters = (fullness * stretch).clamp(1.0, MOST_CLUSTERS);
        let step = self.held_in(frame.y * length, start);
        if let Some(room) = &self.room {
            room.share_out(self, shoot, step, children);
        }
        Some(Segment { clusters, life: shoot.state.life, ..Segment::new(step, side) })
    }

    #[inline]
    fn setback(state: &State) -> f32 {
        state.setback
    }
}

impl Tree<'_> {
    /// One segment of the bare trunk. Its path is the first node's, so that the crown is the same
    /// whatever stands below it.
    fn bole(&self, shoot: &Shoot<State>, children: &mut Vec<Shoot<State>>) -> Segment {
        let (genes, State { frame, bole, .. }) = (&self.genes, shoot.state);
        let path = shoot.path.child(BOLE_CHILDREN + usize::from(bole));
        let length = self.bole_length * shoot.size / f32::from(BOLE_SEGMENTS);
        let nodes = (length / genes.length).min(1.0);
        let wander = (frame.x * self.luck.normal(path, 0) + frame.z() * self.luck.normal(path, 1))
            * (genes.curl_spread * (1.0 - STRAIGHTENING * genes.spire));
        // Wandering is a random walk, so it goes with the root of the nodes that this stands for.
        let pull = (wander * 0.6 - frame.x * genes.curl) * nodes.sqrt().to_radians();
        let frame = frame
            .pulled((pull + Vec3::Y * (genes.upright * 0.4 * nodes)).clamp_length_max(MOST_PULL));
        children.push(Shoot {
            state: State { frame, bole: bole - 1, ..shoot.state },
            presence: 1.0,
            ..*shoot
        });
        Segment { clusters: 0.0, ..Segment::new(frame.y * length, frame.x) }
    }

    #[inline]
    fn stretch(&self, shoot: &Shoot<State>) -> f32 {
        let thinness = thinness(shoot.state.order, shoot.progress);
        (1.0 + (self.genes.twig_length - 1.0) * thinness * thinness * thinness)
            * self.stride(shoot.progress)
    }

    /// How many nodes one stands for. A stem keeps its length, but its joints crowd less towards its tip.
    #[inline]
    fn stride(&self, progress: f32) -> f32 {
        if self.genes.spire <= 0.0 {
            return 1.0;
        }
        let halvings = larger(progress, 0.0) / self.progress_per_halving;
        let most = larger(0.7 / (1.0 - self.genes.stem_ratio), 1.0);
        smaller(exp2(STRIDE_POWER * self.genes.spire * halvings), most)
    }

    /// From 1 down to 0 if the side shoot with this path has died. Those low on a trunk and deep on a
    /// bough are shaded, and so the likeliest to.
    #[inline]
    fn life(&self, parent: &Shoot<State>, path: Path) -> f32 {
        if self.genes.dieback <= 0.0 {
            return 1.0;
        }
        let left = smaller(parent.size / parent.state.base, 1.0);
        let chance = match parent.state.order {
            0 => 0.06 + 14.0 * larger(left - 1.0 + 0.33 * self.genes.dieback, 0.0),
            1 => 0.08 + 0.8 * left * left * left * left,
            _ => 0.1,
        } * self.genes.dieback;
        // Times 20, a shoot dies over a short range of the gene.
        1.0 - ((chance - self.luck.unit(path, 4)) * 20.0).clamp(0.0, 1.0)
    }

    /// Tropism: trunks right themselves, lift acts most on thick limbs, and droop on thin ones.
    #[inline]
    fn bent(&self, frame: Frame, order: u8, progress: f32) -> Frame {
        let (genes, thinness) = (&self.genes, thinness(order, progress));
        // A stem has about 1 / (1 - stem_ratio) nodes, and each takes its share of the whole bend.
        let pull = match order {
            0 => genes.upright * 3.0,
            _ => {
                genes.lift * 2.5 * (1.0 - thinness)
                    - genes.droop * (0.6 + 7.0 * thinness * thinness)
                    - if order > 1 { genes.veil * 9.0 } else { 0.0 }
            }
        } * ((1.0 - genes.stem_ratio) * self.stride(progress));
        if pull == 0.0 { frame } else { frame.pulled(Vec3::Y * pull.clamp(-MOST_PULL, MOST_PULL)) }
    }

    /// Slows a step as it nears the crown's bounds, so that tips gather on a round or flat surface.
    #[inline]
    fn held_in(&self, mut step: Vec3, start: Vec3) -> Vec3 {
        let (genes, stem) = (&self.genes, self.genes.length * self.stem_sum);
        if genes.rounding > 0.0 {
            let place = (start - Vec3::Y * (self.bole_length + CROWN_MIDDLE * stem))
                * self.per_crown_radius;
            let (squared, outward) = (place.length_squared(), larger(step.dot(place), 0.0));
            step -= place
                * (outward * (genes.rounding * smaller(squared, MOST_ROUNDING / (squared + 1e-9))));
        }
        if genes.flat_top > 0.0 {
            let height = (start.y - self.bole_length) / (CEILING * stem);
            step.y -= larger(step.y, 0.0)
                * genes.flat_top
                * (height * height.abs()).clamp(0.0, MOST_FLATTENING);
        }
        step
    }

    /// Shortens drooping shoots as they near the ground, so that they hang above it.
    #[inline]
    fn clearance(&self, heading: Vec3, start: Vec3, length: f32) -> f32 {
        let room = start.y - HEM * (self.genes.length * self.stem_sum + self.bole_length);
        if self.ground_care <= 0.0 || room > 2.0 * length || heading.y >= 0.0 {
            return 1.0;
        }
        // A step uses at most 0.6 of the room that is left, and never quite vanishes.
        1.0 - self.ground_care
            * (1.0 - (0.6 * room / (1e-12 - heading.y * length)).clamp(0.02, 1.0))
    }

    #[inline]
    fn branch(
        &self,
        shoot: &Shoot<State>,
        frame: Frame,
        there: f32,
        children: &mut Vec<Shoot<State>>,
    ) {
        let (genes, path, order) = (&self.genes, shoot.path, shoot.state.order);
        let drawn = |mean: f32, spread: f32, path: Path, draw: usize| {
            (mean + spread * self.luck.normal(path, draw)).clamp(0.02, GREATEST_RATIO)
        };
        let child = |frame: Frame, order: u8, path: Path, size: f32, presence: f32| {
            let progress = -log2(size) * self.progress_per_halving;
            let base = if order == shoot.state.order { shoot.state.base } else { size };
            let state = State {
                frame: self.bent(frame, order, progress),
                order,
                bole: 0,
                base,
                setback: 0.0,
                life: shoot.state.life,
                quest: shoot.state.quest.unhurried(),
            };
            Shoot { state, vigour: 1.0, path, size, progress, presence }
        };
        let (mut stem, mut round) = (frame.turn(self.curls[path.pick(3)]), frame);
        let mut ratio = drawn(genes.stem_ratio, genes.stem_ratio_spread, path, 4);
        if genes.spire > 0.0 {
            ratio = larger(1.0 - (1.0 - ratio) * self.stride(shoot.progress), 0.25 * ratio);
            if order == 0 {
                let y = stem.y.lerp(frame.y, STRAIGHTENING * genes.spire).normalize_or(frame.y);
                stem = Frame { x: across(y, stem.x), y };
            } else {
                // Side shoots leave a bough to its left and right.
                let level = frame.y.cross(Vec3::Y);
                round.x =
                    across(frame.y, frame.x + level * (3.0 * genes.spire * level.dot(frame.x)));
            }
        }
        let stem_size = shoot.size * ratio;
        let (mut branches, mut spacing) = self.counts[path.pick(5)];
        let (mut opening, mut reach) = (self.by_order[usize::from(order.min(3))], 1.0);
        let (mut rival, mut vigour) = (0.0, 1.0);
        if order == 1 && genes.billow > 0.0 {
            // Billow shapes each bough as `crown` shapes the tree, and gives back the width that costs.
            reach = crown(1.3 * genes.billow, shoot.size / shoot.state.base)
                * (1.0 + 0.1 * genes.billow);
        } else if order == 0 {
            let below = shoot.size.min(1.0);
            // Nodes crowd towards the top, so staggered boughs are fewer to a node there.
            let evenness = 1.0 + genes.stagger * (1.25 * below.sqrt() - 1.0);
            (branches, spacing) = count((branches + genes.whorl) * evenness);
            opening = Angle::degrees(genes.angle_by_height * (1.0 - below));
            reach = genes.reach * crown(genes.crown, below);
            let bough = genes.branch_ratio * reach;
            // The leader also feeds all the boughs above it: a geometric series of their bulks.
            vigour += 0.5 * branches * bough * bough * bough
                / (1.0 - genes.stem_ratio * genes.stem_ratio);
            // Forks are likeliest low down. Times 8, a rival grows in over a short range of the gene.
            rival =
                ((genes.forking * below * below - self.luck.unit(path, 6)) * 8.0).clamp(0.0, 1.0);
        }
        if rival > 0.0 {
            // A full rival is 0.92 of the leader, and leans further, so that the fork is not a Y.
            let size = stem_size * (1.0 - 0.08 * rival);
            let apart = |share: f32| stem.turn(Angle::degrees(genes.fork_angle * share));
            children.push(child(apart(rival * 0.8), 0, path.child(0), size, there));
            children.push(child(
                apart(-1.1),
                0,
                path.child(RIVAL_CHILD),
                size * (0.5 + 0.42 * rival),
                there * rival.sqrt(),
            ));
        } else {
            children.push(child(stem, order, path.child(0), stem_size, there));
        }
        children.iter_mut().for_each(|leader| leader.vigour = vigour);
        let deep_enough = if genes.orders >= MOST {
            1.0
        } else {
            (genes.orders - f32::from(order)).clamp(0.0, 1.0)
        };
        for (number, part) in parts(if deep_enough > 0.0 { branches } else { 0.0 }) {
            let (path, part) = (path.child(number + 1), (part * deep_enough).sqrt());
            let mut branch = round.turn(self.angles[path.pick(6)].plus(opening));
            if genes.flatten > 0.0 && order > 0 {
                // Takes nearly all the rise out of a branch, so that a bough's spray lies flat.
                let level = Vec3::Y - frame.y * frame.y.y;
                branch = branch.pulled(level * (-0.95 * genes.flatten * branch.y.dot(level)));
            }
            let size = shoot.size
                * drawn(genes.branch_ratio, genes.branch_ratio_spread, path, 7)
                * reach
                * part;
            let life = self.life(shoot, path);
            // Dead wood stopped growing some time ago.
            let size = size * (1.0 - 0.25 * (1.0 - life));
            let mut side = child(branch, order.saturating_add(1), path, size, there * part);
            side.state.life *= life;
            if order == 0 && genes.stagger > 0.0 {
                // The lower half of a trunk's first segment stays bare.
                let most = if shoot.progress <= 0.0 { 0.45 } else { 0.9 };
                let place = (number as f32 + self.luck.unit(path, 5)) / branches.max(1.0);
                side.state.setback = genes.stagger * most * place.min(1.0);
            }
            children.push(side);
            round = round.roll(spacing);
        }
    }
}

/// From 0 on a trunk to 1 on a twig.
#[inline]
fn thinness(order: u8, progress: f32) -> f32 {
    if order == 0 { 0.0 } else { progress.clamp(0.0, 1.0) }
}

/// Scales a bough to fill out the crown. `left` is the share of the trunk that is still above it.
/// Upper boughs gain by a power of that, and all lose a little so that the width stays.
fn crown(fullness: f32, left: f32) -> f32 {
    if fullness == 0.0 {
        return 1.0;
    }
    exp2(-0.36 * fullness * log2(left)) * (1.0 - 0.12 * fullness * fullness)
}
