//! What closes a tube: a flat start, and a tip that is a cone, or a dome where the cone would show.

use super::{Node, RELIEF_FROM_SIDES, Tubes};
use crate::{Surface, Vertex};
use glam::{Vec2, Vec3, vec2};

/// In its radii: the heights of a cone and of a dome.
const CONE: f32 = 0.7;
const DOME: f32 = 0.9;
/// The latitudes of a dome's rings in radians, and the least radius that has one, in tolerances.
const LATITUDES: [f32; 2] = [0.5, 1.0];
const DOME_FROM: f32 = 12.0;

impl Tubes {
    pub(super) fn dome(&self) -> &'static [f32] {
        let is_stout = self.nodes[self.nodes.len() - 1].radius > DOME_FROM * self.tolerance;
        if is_stout && self.sides >= RELIEF_FROM_SIDES && !self.closed { &LATITUDES } else { &[] }
    }

    /// Closes the last ring, whose vertices start at `rim`.
    pub(super) fn add_tip(&self, surface: &mut Surface, rim: u32, outward: Vec3) {
        let (node, mut ring) = (&self.nodes[self.nodes.len() - 1], rim);
        for &latitude in self.dome() {
            let (turn, above) = (Vec2::from_angle(latitude), surface.vertices.len() as u32);
            let middle = node.position + outward * (DOME * node.radius * turn.y);
            for corner in rim..=rim + self.sides as u32 {
                let own = surface.vertices[corner as usize];
                let normal = (own.normal * turn.x + outward * turn.y).normalize_or(outward);
                surface.vertices.push(Vertex {
                    position: middle + (own.position - node.position) * turn.x,
                    normal,
                    tangent: own.tangent.reject_from_normalized(normal).normalize_or(own.tangent),
                    uv: own.uv + Vec2::Y * (0.2 * latitude * self.bark_span),
                    ..own
                });
            }
            self.join(surface, std::mem::replace(&mut ring, above), above);
        }
        self.cap(surface, ring, node, outward, if ring == rim { CONE } else { DOME });
    }

    /// Closes the ring of vertices from `ring` on. The start is flat, with no `bulge`.
    pub(super) fn cap(
        &self,
        surface: &mut Surface,
        ring: u32,
        node: &Node,
        outward: Vec3,
        bulge: f32,
    ) {
        let wind = |[a, b, c]: [u32; 3]| if bulge > 0.0 { [a, b, c] } else { [a, c, b] };
        if self.sides == 3 {
            surface.triangles.push(wind([ring, ring + 1, ring + 2]));
            return;
        }
        let (apex, rim) = (surface.vertices.len() as u32, surface.vertices[ring as usize]);
        surface.vertices.push(Vertex {
            position: node.position + outward * (node.radius * bulge),
            normal: outward,
            tangent: outward.any_orthonormal_vector(),
            uv: vec2(0.0, rim.uv.y)
                + vec2(0.5, if bulge > 0.0 { 0.2 } else { -0.2 }) * self.bark_span,
            ..rim
        });
        surface.triangles.extend((ring..ring + self.sides as u32).map(|a| wind([a, a + 1, apex])));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stout_tip_is_round_and_its_triangles_are_counted() {
        let (mut tubes, mut surface) = (Tubes::new(0.002, 3), Surface::default());
        let node = |y: f32| Node { position: Vec3::Y * y, radius: 1.0, colour: [0; 3] };
        tubes.trace([-5.0, 0.0].map(node).into_iter(), false);
        tubes.add_to(&mut surface);
        assert_eq!(surface.triangles.len(), tubes.triangle_count());
        let corners =
            |triangle: &[u32; 3]| triangle.map(|at| surface.vertices[at as usize].position);
        let middles = surface.triangles.iter().map(|it| corners(it).iter().sum::<Vec3>() / 3.0);
        let nearest = middles.filter(|at| at.y > 0.0).map(Vec3::length).fold(2.0, f32::min);
        assert!((0.85..1.0).contains(&nearest), "{nearest}");
    }
}
