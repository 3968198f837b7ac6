//! What makes a thick limb more than a tube: eased bends, flutes, a collar or buttress roots.

use crate::{joint::Joint, tube::Node};
use cultivar_growth::{Bark, common::hash};
use glam::Vec3;
use std::f32::consts::{PI, TAU};

/// The waves of a limb's surface: how many go round it, how fast they twist, and their height.
const FLUTES: [(f32, f32, f32); 7] = [
    (1.0, 0.62, 0.075),
    (1.0, -1.5, 0.04),
    (2.0, -0.7, 0.04),
    (3.0, 0.45, 0.04),
    (4.0, -1.9, 0.016),
    (5.0, 0.6, 0.026),
    (8.0, 0.9, 0.016),
];
const ROOTS: u32 = 7;
/// A collar's radius of curvature, in radii of its limb.
const COLLAR: f32 = 0.75;
/// Past so many rings, a limb's own nodes have to do.
const MOST_RINGS: f32 = 2000.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Relief {
    gnarl: f32,
}

impl Relief {
    pub fn new(bark: Bark) -> Self {
        Self { gnarl: bark.depth * (0.4 + 2.0 * bark.roughness) }
    }

    /// The radius of a node towards `outward`, which is `turn` round it. `run` is the way along the
    /// limb, and `girths` the same in its own radii.
    pub fn radius(
        &self,
        joint: &Joint,
        node: &Node,
        outward: Vec3,
        [turn, run, girths]: [f32; 3],
    ) -> f32 {
        let wave = |(index, (round, twist, height)): (u32, (f32, f32, f32))| {
            height * (round * turn + twist * girths + TAU * hash(index)).sin()
        };
        let radius = node.radius * (1.0 + self.gnarl * (0..).zip(FLUTES).map(wave).sum::<f32>());
        match joint {
            Joint::Cut => radius,
            Joint::Foot(foot) if run < 5.0 * foot.base.radius && foot.roots > 0.0 => {
                let height = run / foot.base.radius;
                let (buttress, toe) = ((-1.3 * height).exp(), (-7.0 * height).exp());
                let ridge = Self::root_ridge(turn, height);
                radius
                    + foot.base.radius
                        * foot.roots
                        * (buttress * (0.55 * ridge - 0.3) + toe * ridge)
            }
            Joint::Fork(fork) if run < 5.0 * fork.0[1].radius => {
                // The collar is a quarter circle between the two surfaces. It fades deep inside the
                // parent, or it would come out on the other side.
                let bend =
                    COLLAR * node.radius * (1.6 * run / fork.0[1].radius - 1.2).clamp(0.0, 1.0);
                let mut swell = 0.0;
                for _ in 0..4 {
                    let gap = fork.distance(node.position + outward * (radius + swell)).0;
                    let rest = bend - gap.clamp(0.0, bend);
                    swell += 0.4 * (0.7 * (bend - (bend * bend - rest * rest).sqrt()) - swell);
                }
                radius + swell
            }
            _ => radius,
        }
    }

    /// From 0 between the roots to about 1 along the back of one.
    fn root_ridge(turn: f32, height: f32) -> f32 {
        let ridge = |root: u32| {
            let luck = |draw: u32| hash(root * 4 + draw + 5000);
            let place =
                TAU * (root as f32 + 0.7 * luck(0)) / ROOTS as f32 + (luck(1) - 0.5) * 0.4 * height;
            let off =
                ((turn - place + PI).rem_euclid(TAU) - PI) / (0.17 + 0.12 * luck(2) + 0.1 * height);
            (0.5 + 0.7 * luck(3)) * (-off * off).exp()
        };
        (0..ROOTS).map(ridge).fold(0.0, f32::max)
    }
}

/// Sets nodes as close as the relief needs, and rounds off the corners and steps between them.
pub(crate) fn ease(nodes: &mut Vec<Node>, spare: &mut Vec<Node>, joint: &Joint, tolerance: f32) {
    if let Joint::Fork(fork) = joint {
        // The limb runs up inside its parent a little, and sweeps out of it.
        let [below, at, _] = fork.0;
        let down = (below.position - at.position).clamp_length_max(1.1 * at.radius);
        if down.length() > 0.3 * at.radius {
            let first = nodes[0];
            nodes.insert(
                0,
                Node { position: first.position + down, radius: 0.8 * first.radius, ..first },
            );
        }
    }
    let near_joint = match joint {
        Joint::Cut => 0.0,
        Joint::Foot(foot) => 2.5 * foot.base.radius,
        Joint::Fork(fork) => 4.0 * fork.0[1].radius,
    };
    let mut run = 0.0;
    let whole: f32 = nodes.array_windows().map(|[a, b]| a.position.distance(b.position)).sum();
    spare.clear();
    for [from, to] in nodes.array_windows() {
        let (length, mut along) = (from.position.distance(to.position), 0.0);
        loop {
            let node = from.towards(to, along / length.max(1e-30));
            spare.push(node);
            // The width of one of its sides.
            let side = (8.0 * node.radius * tolerance).sqrt().max(0.06 * node.radius);
            let step = match joint {
                _ if node.radius < 3.0 * tolerance => length,
                Joint::Foot(_) if run + along < near_joint => {
                    side * (0.3 + 2.5 * (run + along) / near_joint)
                }
                _ if run + along < near_joint => 1.2 * side,
                _ => 3.0 * side,
            };
            along += step.max(whole / MOST_RINGS);
            if along + 0.5 * step >= length {
                break;
            }
        }
        run += length;
    }
    spare.extend(nodes.last());
    std::mem::swap(nodes, spare);
    // Each pass draws a node towards the chord of its neighbours, the more the nearer they are.
    for _ in 0..10 {
        spare.clone_from(nodes);
        for (node, [before, own, after]) in nodes[1..].iter_mut().zip(spare.array_windows()) {
            let [back, on] =
                [before, after].map(|other| other.position.distance(own.position) + 1e-30);
            let share = (0.03 * own.radius * own.radius / (back * on)).min(0.5);
            *node = Node {
                colour: own.colour,
                ..own.towards(&before.towards(after, back / (back + on)), share)
            };
        }
    }
}
