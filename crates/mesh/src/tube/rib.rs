//! The rib of a palm's frond. It is part of a leaf, though the skeleton has it as a limb.

use super::Node;
use cultivar_growth::{Limb, Shape, Skeleton};
use glam::{Vec3, Vec4};

/// A rib has its leaflets' sRGB times the one, plus the other.
const GAIN: f32 = 1.15;
const LIFT: Vec3 = Vec3::new(50.0, 42.0, 14.0);
/// Its radius at the base: the least as a share of its length, unless that passes this share of the trunk's.
const OF_LENGTH: f32 = 0.008;
const OF_TRUNK: f32 = 0.25;
/// Its bark goes by so slowly that it is drawn out into fibres, and has no rings.
pub(super) const BARK_PACE: f32 = 0.004;

pub(crate) fn is_rib(skeleton: &Skeleton, limb: &Limb) -> bool {
    skeleton.bark().is_ringed && limb.parent.is_some()
}

/// The mean sRGB of a sample of leaves, without flowers or fruit.
fn leaflets_colour(skeleton: &Skeleton) -> Option<Vec3> {
    let leaves = skeleton.uncut().leaves();
    let sample = leaves.iter().step_by(leaves.len() / 200 + 1);
    let leaflets = sample.filter(|leaf| !matches!(leaf.shape, Shape::Blossom | Shape::Berry));
    let sum: Vec4 = leaflets.map(|leaf| Vec3::from(leaf.colour.map(f32::from)).extend(1.0)).sum();
    (sum.w > 0.0).then(|| sum.truncate() / sum.w)
}

/// Makes a rib of a limb's nodes. The youngest would be hairs otherwise, as they spring from the trunk's tip.
pub(super) fn shape(skeleton: &Skeleton, nodes: &mut [Node]) {
    let Some(pale) = leaflets_colour(skeleton).map(|own| own * GAIN + LIFT) else { return };
    let length: f32 = nodes.array_windows().map(|[a, b]| a.position.distance(b.position)).sum();
    let base = (OF_LENGTH * length).min(OF_TRUNK * skeleton.points()[0].radius);
    let (mut run, mut last) = (0.0, nodes[0].position);
    for node in nodes {
        run += node.position.distance(std::mem::replace(&mut last, node.position));
        node.radius = node.radius.max(base * (1.0 - 0.75 * run / length.max(1e-30)));
        node.colour = Vec3::from(node.colour.map(f32::from)).lerp(pale, 0.8).as_u8vec3().into();
    }
}
