//! Readies a thick limb's centre line for its relief: close nodes, no waist under a fork, and no sharp bend.

use super::Node;
use crate::joint::Joint;
use glam::{Vec4, vec4};

/// The most radius that a limb loses along a length, unless that leaves it so many times too thick.
const NARROWING: f32 = 0.14;
const FULLEST: f32 = 1.9;
/// A trunk's flare is over within so many radii of its foot.
const FLARE: f32 = 2.0;
/// How far a bend is spread along a limb, and a step in its radius, in squares of its radius. A tighter
/// bend would crease the bark.
const EASING: Vec4 = vec4(0.6, 0.6, 0.6, 0.2);
/// Past so many rings, a limb's own nodes have to do.
const MOST_RINGS: f32 = 2000.0;

/// Sets nodes as close as the relief needs.
pub(super) fn refine(nodes: &mut Vec<Node>, spare: &mut Vec<Node>, joint: &Joint, tolerance: f32) {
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
}

/// Rounds off the corners and steps between nodes, alike however close those are. The ends stay.
pub(super) fn ease(nodes: &mut [Node]) {
    let state = |node: &Node| node.position.extend(node.radius);
    let mut rows = Vec::with_capacity(nodes.len());
    // Each node ends between where it was and the chord of its neighbours, as they end. Going up gives it
    // as a part of its own and a share of the next, and coming back down fills those in.
    for _ in 0..2 {
        let mut row = (state(&nodes[0]), Vec4::ZERO);
        for [before, own, after] in nodes.array_windows() {
            let [back, on] = [before, after]
                .map(|other| (other.position.distance(own.position) / own.radius).max(0.01));
            let [below, above] = [back, on].map(|gap| EASING / (gap * (back + on)));
            let whole = 1.0 + below + above - below * row.1;
            row = ((state(own) + below * row.0) / whole, above / whole);
            rows.push(row);
        }
        let mut next = state(&nodes[nodes.len() - 1]);
        for (node, (part, share)) in nodes[1..].iter_mut().zip(rows.drain(..)).rev() {
            next = part + share * next;
            (node.position, node.radius) = (next.truncate(), next.w);
        }
    }
}

/// A skeleton thins at once above a fork. Wood keeps its girth until the branch has left it.
pub(super) fn keep_girth(nodes: &mut [Node], joint: &Joint) {
    let mut flare = if let Joint::Foot(foot) = joint { FLARE * foot.base.radius } else { 0.0 };
    for index in 1..nodes.len() {
        let (below, own) = (nodes[index - 1], &mut nodes[index]);
        let step = own.position.distance(below.position);
        if flare <= 0.0 {
            own.radius = (below.radius - NARROWING * step).clamp(own.radius, FULLEST * own.radius);
        }
        flare -= step;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::vec3;

    #[test]
    fn a_corner_is_eased_wider_than_the_limb_however_close_its_nodes_are() {
        for step in [0.02_f32, 0.1, 0.3] {
            let node = |index: i32| {
                let run = index as f32 * step;
                let position =
                    if run < 0.0 { vec3(0.0, run, 0.0) } else { vec3(0.6, 0.8, 0.0) * run };
                Node { position, radius: 1.0, colour: [0; 3] }
            };
            let half = (6.0 / step) as i32;
            let mut nodes: Vec<Node> = (-half..=half).map(node).collect();
            ease(&mut nodes);
            let bend = |[a, b, c]: &[Node; 3]| {
                let (back, on) = (b.position - a.position, c.position - b.position);
                back.normalize().cross(on.normalize()).length() / on.length()
            };
            let tightest = nodes.array_windows().map(bend).fold(0.0, f32::max).recip();
            assert!((2.5..4.0).contains(&tightest), "{step}: {tightest}");
            assert!(nodes.iter().all(|node| (node.radius - 1.0).abs() < 1e-3));
            assert_eq!(nodes[0].position, node(-half).position);
        }
    }
}
