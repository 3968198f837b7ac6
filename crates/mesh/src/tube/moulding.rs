//! Presses a thick tube's rings into their relief, and lights what results.

use super::{Node, Tubes};
use crate::{Vertex, joint::Joint};
use glam::Vec3;
use std::f32::consts::TAU;

impl Tubes {
    /// Moves a round ring to where its relief and its foot want it.
    pub(super) fn mould(
        &self,
        ring: &mut [Vertex],
        node: &Node,
        [along, heading]: [Vec3; 2],
        [run, girths]: [f32; 2],
    ) {
        // A slanting cut through a round limb is an ellipse.
        let slant = (heading - along * along.dot(heading)).normalize_or_zero();
        let stretch = 1.0 / along.dot(heading).max(0.7) - 1.0;
        for (corner, vertex) in ring.iter_mut().enumerate() {
            let turn = TAU * (corner % self.sides) as f32 / self.sides as f32;
            let radius = self.relief.map_or(node.radius, |relief| {
                relief.radius(&self.joint, node, vertex.normal, [turn, run, girths])
            });
            let out = vertex.normal * radius;
            vertex.position = node.position + out + slant * (out.dot(slant) * stretch);
            if let Joint::Foot(foot) = &self.joint {
                vertex.position = foot.above_ground(vertex.position, run);
            }
        }
    }

    /// Gives moulded rings the normals of their own surface, and bark that does not stretch over roots.
    pub(super) fn relight(&self, rings: &mut [Vertex]) {
        let (sides, width, last) = (self.sides, self.sides + 1, self.nodes.len() - 1);
        for (ring, corner) in
            (0..=last).flat_map(|ring| (0..width).map(move |corner| (ring, corner)))
        {
            let at = |ring: usize, corner: usize| rings[ring * width + corner % sides].position;
            let round = at(ring, corner + 1) - at(ring, corner + sides - 1);
            let along = at((ring + 1).min(last), corner) - at(ring.saturating_sub(1), corner);
            let vertex = &mut rings[ring * width + corner];
            let mut normal = round.cross(along).normalize_or(vertex.normal);
            if let Joint::Fork(fork) = &self.joint {
                let (gap, theirs) = fork.distance(vertex.position);
                let share = (0.7 - gap / (0.3 * self.nodes[ring].radius)).clamp(0.0, 0.7);
                let is_near = vertex.position.distance(fork.0[1].position) < 4.0 * fork.0[1].radius;
                normal =
                    normal.lerp(theirs, if is_near { share } else { 0.0 }).normalize_or(normal);
            }
            vertex.normal = normal;
            vertex.tangent = round
                .reject_from_normalized(normal)
                .try_normalize()
                .unwrap_or_else(|| normal.any_orthonormal_vector());
        }
        let Joint::Foot(foot) = &self.joint else { return };
        let is_low = |node: &&Node| node.position.distance(foot.base.position) < foot.base.radius;
        for ring in (0..self.nodes[..last].iter().take_while(is_low).count()).rev() {
            for index in ring * width..(ring + 1) * width {
                let above = rings[index + width];
                let fall = above.position.distance(rings[index].position);
                rings[index].uv.y = above.uv.y - fall / (TAU * self.nodes[ring].radius);
            }
        }
    }
}
