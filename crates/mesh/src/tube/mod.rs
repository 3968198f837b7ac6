//! A limb as one closed polygonal tube, with fewer sides the thinner it is.

mod ends;
mod line;
mod moulding;
mod rib;

pub(crate) use rib::is_rib;

use crate::{
    Surface, Vertex,
    crooks::Crooks,
    joint::{self, Foot, Fork, Joint, Stems},
    relief::Relief,
};
use cultivar_growth::{Limb, Point, Skeleton};
use glam::{Vec2, Vec3, vec2};
use std::{
    f32::consts::{PI, TAU},
    sync::LazyLock,
};

const MOST_SIDES: usize = 96;
/// A limb with fewer sides is too coarse to show any relief.
const RELIEF_FROM_SIDES: usize = 7;
/// The lightest sRGB of a birch's thin limbs.
const YOUNG_BARK: Vec3 = Vec3::new(84.0, 76.0, 66.0);

/// For each number of sides, the corners of a unit circle, with the first repeated last.
static CIRCLES: LazyLock<Vec<Vec<Vec2>>> = LazyLock::new(|| {
    let corner = |i: usize, sides: usize| Vec2::from_angle(TAU * (i % sides) as f32 / sides as f32);
    (0..=MOST_SIDES).map(|sides| (0..=sides).map(|i| corner(i, sides.max(1))).collect()).collect()
});

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub position: Vec3,
    pub radius: f32,
    pub colour: [u8; 3],
}

impl From<&Point> for Node {
    fn from(point: &Point) -> Self {
        Self { position: point.position, radius: point.radius, colour: point.colour }
    }
}

impl Node {
    pub fn towards(&self, other: &Self, share: f32) -> Self {
        let mix = |own: u8, other: u8| f32::from(own) * (1.0 - share) + f32::from(other) * share;
        Self {
            position: self.position.lerp(other.position, share),
            radius: self.radius + (other.radius - self.radius) * share,
            colour: [0, 1, 2].map(|i| (mix(self.colour[i], other.colour[i]) + 0.5) as u8),
        }
    }
}

/// Makes tubes one after another, reusing its buffers.
pub(crate) struct Tubes {
    tolerance: f32,
    fewest_sides: usize,
    given: Vec<Node>,
    nodes: Vec<Node>,
    closed: bool,
    sides: usize,
    /// These four are set after a line is traced.
    pub joint: Joint,
    relief: Option<Relief>,
    bark_span: f32,
    /// How fast the bark's tile goes by along the limb, where 1 keeps it square.
    bark_pace: f32,
    /// These two are worked out once for a skeleton.
    stems: Option<Stems>,
    crooks: Option<Crooks>,
}

impl Tubes {
    pub fn new(tolerance: f32, fewest_sides: usize) -> Self {
        Self {
            tolerance,
            fewest_sides,
            given: Vec::new(),
            nodes: Vec::new(),
            closed: false,
            sides: 3,
            joint: Joint::Cut,
            relief: None,
            bark_span: 1.0,
            bark_pace: 1.0,
            stems: None,
            crooks: None,
        }
    }

    /// Takes up a limb, no thinner than `least_radius`, as far as it takes to count its triangles. All
    /// the limbs must be of one skeleton.
    pub fn trace_limb(&mut self, skeleton: &Skeleton, limb: &Limb, least_radius: f32) {
        let thickened =
            |point: &Point| Node { radius: point.radius.max(least_radius), ..point.into() };
        let nodes = skeleton.points_of(limb).iter().map(thickened);
        if is_rib(skeleton, limb) {
            let mut nodes: Vec<Node> = nodes.collect();
            rib::shape(skeleton, &mut nodes);
            self.trace(nodes.into_iter(), limb.closed);
            self.bark_pace = rib::BARK_PACE;
        } else {
            self.trace(nodes, limb.closed);
        }
        if limb.parent.is_none() {
            let stems = *self.stems.get_or_insert_with(|| Stems::of(skeleton));
            self.joint = Foot::of(skeleton, limb, stems).map_or(Joint::Cut, Joint::Foot);
        }
        if self.sides >= RELIEF_FROM_SIDES && !limb.closed {
            self.joint = Fork::of(skeleton, limb).map_or(self.joint, Joint::Fork);
            // A limb's index changes from frame to frame of an animation, but its order does not.
            let parent = |limb: &u32| skeleton.limbs()[*limb as usize].parent;
            let order = std::iter::successors(limb.parent, parent).count();
            self.relief = Some(Relief::new(skeleton.bark(), order as u32));
            if matches!(self.joint, Joint::Foot(foot) if foot.roots > 0.0) {
                self.sides = (2 * self.sides).min(MOST_SIDES);
            }
            line::refine(&mut self.nodes, &mut self.given, &self.joint, self.tolerance);
        }
    }

    /// Bark that is marked like a birch's turns white only as its limb thickens.
    fn darken_young_bark(&mut self, skeleton: &Skeleton) {
        let (marked, trunk) =
            (((skeleton.bark().marks - 0.4) / 0.2).min(1.0), skeleton.points()[0].radius);
        for node in self.nodes.iter_mut().filter(|_| marked > 0.0) {
            let youth = (1.4 - 4.5 * node.radius / trunk).clamp(0.0, 1.0);
            let colour = Vec3::from(node.colour.map(f32::from));
            node.colour = colour.lerp(colour.min(YOUNG_BARK), marked * youth).as_u8vec3().into();
        }
    }

    /// Shapes the limb last traced, which has this index, and adds it.
    pub fn add_limb(&mut self, skeleton: &Skeleton, index: usize, surface: &mut Surface) {
        let (limb, ridges) = (&skeleton.limbs()[index], skeleton.bark().ridges.round().max(1.0));
        self.bark_span = match (limb.parent, self.sides) {
            (None, _) => joint::tiles_round(skeleton),
            (_, ..=4) => joint::LEAST_SPAN,
            _ => (joint::bark_span(skeleton, limb) * ridges).ceil() / ridges,
        };
        if limb.parent.is_some() && !is_rib(skeleton, limb) {
            self.darken_young_bark(skeleton);
        }
        if let Some(relief) = self.relief {
            if relief.gnarl > 0.0 {
                let crooks = self.crooks.get_or_insert_with(|| Crooks::new(skeleton.uncut()));
                crooks.bend(
                    skeleton.uncut_limb(index),
                    limb.parent.is_none(),
                    &mut self.nodes,
                    relief,
                );
                line::keep_girth(&mut self.nodes, &self.joint);
            }
            line::ease(&mut self.nodes);
        }
        self.add_to(surface);
    }

    /// Takes up a centre line, and drops the nodes that change it by less than the tolerance.
    pub fn trace(&mut self, line: impl Iterator<Item = Node>, closed: bool) {
        (self.joint, self.relief, self.bark_span, self.bark_pace) = (Joint::Cut, None, 1.0, 1.0);
        let (given, nodes) = (&mut self.given, &mut self.nodes);
        given.clear();
        given.extend(line);
        let mut tolerance = self.tolerance;
        if closed {
            tolerance =
                tolerance.min(0.2 * given[0].position.distance(given[given.len() / 2].position));
            given.push(given[0]);
        }
        nodes.clear();
        nodes.push(given[0]);
        let mut kept = 0;
        for next in 2..given.len() {
            let (from, to) = (given[kept], given[next]);
            let crowded = given[next - 1].position.distance(from.position) < 0.02 * from.radius;
            let strays = |node: &Node| distance(node, &from, &to) > tolerance;
            if !crowded && (next - kept > 16 || given[kept + 1..next].iter().any(strays)) {
                kept = next - 1;
                nodes.push(given[kept]);
            }
        }
        let mut last = given[given.len() - 1];
        self.closed = closed && nodes.len() >= 3;
        let is_stub =
            |before: &Node| last.position.distance(before.position) < 0.02 * before.radius;
        if nodes.len() > 1 + 2 * usize::from(self.closed) && is_stub(&nodes[nodes.len() - 1]) {
            nodes.pop();
        }
        if nodes.len() == 1 && is_stub(&nodes[0]) {
            last.position += Vec3::Y * (0.5 * nodes[0].radius);
        }
        nodes.push(last);
        let widest = nodes.iter().map(|node| node.radius).fold(0.0, f32::max);
        self.sides = ((PI * (widest / (2.0 * self.tolerance)).sqrt()) as usize + 1)
            .clamp(self.fewest_sides, MOST_SIDES);
    }

    pub fn triangle_count(&self) -> usize {
        let caps = match (self.closed, self.sides) {
            (true, _) => 0,
            (false, 3) => 2,
            (false, sides) => 2 * sides,
        };
        2 * self.sides * (self.nodes.len() - 1 + self.dome().len()) + caps
    }

    /// Joins the two rings of vertices that start at these indices.
    #[inline]
    fn join(&self, surface: &mut Surface, below: u32, above: u32) {
        for (a, b) in (below..below + self.sides as u32).zip(above..) {
            surface.triangles.extend([[a, a + 1, b + 1], [a, b + 1, b]]);
        }
    }

    /// Adds the tube of the line last traced.
    pub fn add_to(&self, surface: &mut Surface) {
        let (nodes, sides, last) = (&self.nodes, self.sides as u32, self.nodes.len() - 1);
        let (circle, first) = (&CIRCLES[self.sides], surface.vertices.len() as u32);
        let heading = |i: usize| (nodes[i + 1].position - nodes[i].position).normalize_or(Vec3::Y);
        let mut before = if self.closed { heading(last - 1) } else { heading(0) };
        let (mut across, mut v, per_side) =
            (before.any_orthonormal_vector(), 0.0, self.bark_span / sides as f32);
        if self.closed {
            // A ring is flat, so its own normal comes round unchanged.
            across = before.cross(heading(0)).normalize_or(across);
        }
        if let Joint::Fork(Fork([below, _, above])) = self.joint {
            // The bark's seam goes in the crotch, where it shows least.
            across = (above.position - below.position).normalize_or(across);
        }
        let (mut run, mut girths) = (0.0, 0.0);
        for (i, node) in nodes.iter().enumerate() {
            if i > 0 {
                let previous = &nodes[i - 1];
                let slant =
                    vec2(node.position.distance(previous.position), node.radius - previous.radius);
                v += self.bark_span * self.bark_pace * slant.length()
                    / (PI * (node.radius + previous.radius));
                (run, girths) = (run + slant.x, girths + slant.x / node.radius);
            }
            if self.closed && i == last {
                for corner in first..=first + sides {
                    let vertex = surface.vertices[corner as usize];
                    surface.vertices.push(Vertex { uv: vec2(vertex.uv.x, v), ..vertex });
                }
                break;
            }
            let after = if i < last { heading(i) } else { before };
            let heading =
                (before + after).try_normalize().unwrap_or_else(|| after.any_orthonormal_vector());
            let along = match &self.joint {
                Joint::Foot(foot) => foot.ring_normal(heading, run),
                _ => heading,
            };
            across = (across - along * across.dot(along))
                .try_normalize()
                .unwrap_or_else(|| along.any_orthonormal_vector());
            let other = along.cross(across);
            surface.vertices.extend(circle.iter().enumerate().map(|(corner, at)| {
                let normal = across * at.x + other * at.y;
                Vertex {
                    position: node.position + normal * node.radius,
                    normal,
                    tangent: other * at.x - across * at.y,
                    uv: vec2(corner as f32 * per_side, v),
                    colour: node.colour,
                    shape: None,
                }
            }));
            if self.relief.is_some() || matches!(self.joint, Joint::Foot(_)) {
                let ring = surface.vertices.len() - circle.len();
                self.mould(&mut surface.vertices[ring..], node, [along, heading], [run, girths]);
            }
            before = after;
        }
        if self.relief.is_some() {
            self.relight(&mut surface.vertices[first as usize..]);
        }
        let ring = |i: usize| first + i as u32 * (sides + 1);
        (0..last).for_each(|i| self.join(surface, ring(i), ring(i + 1)));
        if !self.closed {
            let up = if let Joint::Foot(foot) = self.joint { foot.up } else { heading(0) };
            self.cap(surface, ring(0), &nodes[0], -up, 0.0);
            self.add_tip(surface, ring(last), before);
        }
    }
}

/// How far a node's surface is from that of the straight tube between two others.
fn distance(node: &Node, from: &Node, to: &Node) -> f32 {
    let (chord, offset) = (to.position - from.position, node.position - from.position);
    let t = (offset.dot(chord) / chord.length_squared().max(1e-30)).clamp(0.0, 1.0);
    (offset - chord * t).length()
        + (from.radius + (to.radius - from.radius) * t - node.radius).abs()
}
