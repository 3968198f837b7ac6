//! A plant rearranged for OpenSCAD: Z up, one unit high, and all in one piece above a base.

use crate::tube::Node;
use cultivar_growth::{Leaf, Point, Skeleton};
use glam::{Vec3, vec3};

/// How many earlier rings are searched for the nearest.
const NEIGHBOURS: usize = 96;
/// A foot higher than this needs a post.
const AFLOAT: f32 = 0.002;

pub(crate) struct Rod {
    pub nodes: Vec<Node>,
    pub closed: bool,
}

impl Rod {
    pub fn segments(&self) -> impl Iterator<Item = [&Node; 2]> {
        let ends = self.nodes.iter().zip(self.nodes.iter().cycle().skip(1));
        ends.take(self.nodes.len() - usize::from(!self.closed)).map(<[&Node; 2]>::from)
    }
}

/// A leaf or berry, which starts on its limb's centre line.
pub(crate) struct Blade {
    pub start: Vec3,
    pub tip: Vec3,
    pub side: Vec3,
}

pub(crate) struct Armature {
    pub rods: Vec<Rod>,
    pub blades: Vec<Blade>,
    /// The base is centred on the Z axis, and reaches up past z = 0.
    pub base_radius: f32,
}

impl Armature {
    pub fn new(skeleton: &Skeleton) -> Self {
        let points = skeleton.points();
        let heights = points
            .iter()
            .map(|point| point.position.y)
            .chain(skeleton.leaves().iter().map(|leaf| leaf.position.y + leaf.axis.y));
        let (low, high) = (heights.fold(f32::MAX, f32::min), skeleton.bounds().1.y);
        let scale = 1.0 / (high - low).max(0.02 * skeleton.size());
        let weight: f32 = points.iter().map(|point| (point.radius * scale).powi(2)).sum();
        let middle: Vec3 = points
            .iter()
            .map(|point| point.position * ((point.radius * scale).powi(2) / weight))
            .sum();
        let turn = |v: Vec3| vec3(v.x, -v.z, v.y) * scale;
        let place = |p: Vec3| turn(p - vec3(middle.x, low, middle.z));
        let node = |point: &Point| Node {
            position: place(point.position),
            radius: point.radius * scale,
            ..point.into()
        };

        let limbs = skeleton.limbs();
        let mut rods: Vec<Rod> = limbs
            .iter()
            .map(|limb| Rod {
                nodes: skeleton.points_of(limb).iter().map(node).collect(),
                closed: limb.closed,
            })
            .collect();
        let blade = |leaf: &Leaf| Blade {
            start: nearest_on(&rods[leaf.limb as usize], place(leaf.position)),
            tip: place(leaf.position + leaf.axis),
            side: turn(leaf.side),
        };
        let blades = skeleton.leaves().iter().map(blade).collect();

        let lowest = rods
            .iter()
            .flat_map(|rod| &rod.nodes)
            .min_by(|a, b| a.position.z.total_cmp(&b.position.z));
        let foot =
            rods.first().filter(|rod| !rod.closed).map(|rod| &rod.nodes[0]).or(lowest).copied();
        let mut extra = struts(&rods);
        let (corner, other) = skeleton.bounds();
        let mut base_radius = 0.2 * scale * (other - corner).max_element().min(1.5 / scale);
        if let Some(foot) = foot {
            base_radius =
                base_radius.max(foot.position.truncate().length() + 0.08 + 1.3 * foot.radius);
            if foot.position.z > AFLOAT {
                let below = Node { position: foot.position.with_z(0.0), ..foot };
                extra.push(Rod { nodes: vec![below, foot], closed: false });
            }
        }
        rods.append(&mut extra);
        Self { rods, blades, base_radius }
    }
}

fn nearest_on(rod: &Rod, to: Vec3) -> Vec3 {
    let on_segment = |[a, b]: [&Node; 2]| {
        let chord = b.position - a.position;
        a.position
            + chord
                * ((to - a.position).dot(chord) / chord.length_squared().max(1e-30)).clamp(0.0, 1.0)
    };
    rod.segments()
        .map(on_segment)
        .min_by(|a, b| a.distance_squared(to).total_cmp(&b.distance_squared(to)))
        .unwrap_or(to)
}

/// Rings have no parents, so a short strut ties each to a near one that came before it.
fn struts(rods: &[Rod]) -> Vec<Rod> {
    let rings: Vec<(&Rod, Vec3)> = rods
        .iter()
        .filter(|rod| rod.closed)
        .map(|rod| {
            (rod, rod.nodes.iter().map(|node| node.position).sum::<Vec3>() / rod.nodes.len() as f32)
        })
        .collect();
    let strut = |index: usize| {
        let (ring, centre) = rings[index];
        let earlier = rings[index.saturating_sub(NEIGHBOURS)..index].iter();
        let (near, _) = earlier
            .min_by(|a, b| a.1.distance_squared(centre).total_cmp(&b.1.distance_squared(centre)))?;
        let gap = |(a, b): &(&Node, &Node)| a.position.distance_squared(b.position);
        let pairs = ring.nodes.iter().flat_map(|a| near.nodes.iter().map(move |b| (a, b)));
        let (a, b) = pairs.min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        Some(Rod {
            nodes: [a, b].map(|node| Node { radius: 0.8 * node.radius, ..*node }).into(),
            closed: false,
        })
    };
    (1..rings.len()).filter_map(strut).collect()
}
