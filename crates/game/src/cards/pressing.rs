//! A clump pressed flat on its card, and its picture.
//!
//! A card shows half its area on average, as a leaf does. So each spray is turned to face out of the
//! card, and the crown is as dense as it was.

use super::{
    bits::{self, Bit, Source},
    card::Card,
};
use crate::canvas::{Canvas, Patch, Texel, Window};
use cultivar_growth::{Leaf, Opener, Point, Shape, Skeleton, common::hash};
use cultivar_mesh::{Blade, leaf_markings, linear_from_srgb};
use glam::{IVec2, Mat3, Quat, Vec2, Vec3};
use std::collections::HashSet;

/// How much of its own tilt a leaf keeps in the normal map. The rest is the crown's.
const TILT: f32 = 0.55;
/// What the colours of the farthest and the nearest leaves of a clump are multiplied by.
const DEPTHS: [f32; 2] = [0.6, 1.25];

/// The same for a leaf with nothing over it, and one that is deep among others.
const OVERLAPS: [f32; 2] = [1.2, 0.3];

/// In the card's axes, about its middle. Each thing comes with its shade, as a share of the card's.
pub(super) struct Pressing {
    leaves: Vec<(Leaf, f32)>,
    /// With the number of their limb.
    twigs: Vec<([Point; 2], f32, u32)>,
}

impl Pressing {
    /// A picture that `is_shared` has only the twigs that bear its leaves, if it has any. Others
    /// would join nothing where another card shows them.
    pub fn new(card: &Card<'_>, is_shared: bool, plant: &Skeleton, opener: &Opener<'_>) -> Self {
        let bearer = |bit: &Bit| match bit.source {
            Source::Spray(index) if is_shared => Some(plant.leaves()[index as usize].limb),
            _ => None,
        };
        let bearers: HashSet<u32> = card.bits.iter().filter_map(bearer).collect();
        let turn = card.axes.transpose();
        let (mut leaves, mut twigs, mut opened) = (Vec::new(), Vec::new(), Vec::new());
        for bit in card.bits {
            let shade = bit.shade / card.shade;
            match bit.source {
                Source::Twig(limb, _) if !bearers.is_empty() && !bearers.contains(&limb) => {}
                Source::Twig(limb, point) => {
                    let mut ends = bits::ends(plant, limb, point);
                    ends.iter_mut()
                        .for_each(|end| end.position = turn * (end.position - card.middle));
                    twigs.push((ends, shade, limb));
                }
                Source::Spray(index) => {
                    // Sprays catch the light unevenly, and that shows from farther than their leaves do.
                    let shade = shade * (1.0 + 0.6 * (hash(index) - 0.5));
                    opened.clear();
                    opener.open(index as usize, &mut opened);
                    let flatten = Mat3::from_quat(flattening(bit.axis, &opened, card.axes.z_axis));
                    let (start, turn) = (turn * (bit.start - card.middle), turn * flatten);
                    leaves.extend(opened.iter().map(|leaf| {
                        let mut leaf = *leaf;
                        leaf.position = start + turn * (leaf.position - bit.start);
                        (leaf.axis, leaf.side) = (turn * leaf.axis, turn * leaf.side);
                        (leaf, shade)
                    }));
                }
            }
        }
        Self { leaves, twigs }
    }

    /// The least and greatest corner of the box round it.
    pub fn bounds(&self) -> [Vec3; 2] {
        let leaves = self.leaves.iter().flat_map(|(leaf, _)| {
            let reach = leaf.side.length();
            [
                (leaf.position, 0.3 * reach),
                (leaf.centre(), reach),
                (leaf.position + leaf.axis, reach),
            ]
        });
        let twigs =
            self.twigs.iter().flat_map(|(ends, ..)| ends.map(|end| (end.position, end.radius)));
        leaves.chain(twigs).fold([Vec3::MAX, Vec3::MIN], |[low, high], (at, reach)| {
            [low.min(at - reach), high.max(at + reach)]
        })
    }

    /// `shade` is what the card's colours are multiplied by.
    pub fn draw(&self, window: Window, shade: f32) -> Patch {
        let (mut canvas, texel) = (Canvas::new(window, 3), 1.0 / window.per_metre().x);
        let mut corners = Vec::new();
        for ((leaf, _), thing) in self.leaves.iter().zip(0..) {
            let blade =
                Blade::of(leaf.shape, Blade::level_for(leaf.shape, leaf.axis.length() / texel));
            let face = leaf.axis.normalize_or_zero().cross(leaf.side);
            let place = Mat3::from_cols(leaf.axis, leaf.side, face);
            corners.clear();
            corners.extend(blade.corners.iter().map(|at| leaf.position + place * *at));
            for triangle in &blade.triangles {
                canvas.triangle(triangle.map(|index| corners[index as usize]), thing, |_| true);
            }
        }
        for (([a, b], _, limb), thing) in self.twigs.iter().zip(self.leaves.len() as u32..) {
            // A line thinner than a texel would break into dust, so fewer and thicker ones stand for them.
            let least = 0.55 * texel;
            if (a.radius / least).sqrt() > hash(*limb) {
                let way = (b.position - a.position).truncate().normalize_or(Vec2::X);
                let [along, across] = [way, way.perp()].map(|way| way.extend(0.0));
                let [near, far] = [a, b].map(|end| end.radius.max(least));
                let (from, to) = (a.position - 0.4 * near * along, b.position + 0.4 * far * along);
                let [p, q, r, s] = [
                    from - across * near,
                    from + across * near,
                    to + across * far,
                    to - across * far,
                ];
                [[p, q, r], [p, r, s]]
                    .into_iter()
                    .for_each(|half| canvas.triangle(half, thing, |_| true));
            }
        }
        let [low, high] = self.bounds();
        let depth = (high.z - low.z).max(0.5 * (high - low).max_element());
        let mut patch = canvas.develop(|thing, at| {
            let nearness = 0.5 + (at.z - low.z.midpoint(high.z)) / depth;
            let (colour, normal, own) = match self.leaves.get(thing as usize) {
                Some((leaf, own)) => {
                    let (colour, normal) = leaf_at(leaf, at, texel);
                    (colour, normal, own * (DEPTHS[0] + (DEPTHS[1] - DEPTHS[0]) * nearness))
                }
                None => {
                    let (ends, own, _) = &self.twigs[thing as usize - self.leaves.len()];
                    let (colour, normal) = twig_at(ends, at);
                    (colour, normal, *own)
                }
            };
            Texel {
                colour: colour * (own * shade),
                normal: Vec3::Z.lerp(normal, TILT),
                ..Texel::default()
            }
        });
        let lengths = self.leaves.iter().map(|(leaf, _)| leaf.axis.length());
        let leaf = lengths.sum::<f32>() / self.leaves.len().max(1) as f32;
        shade_overlaps(&mut patch, (0.5 * leaf).clamp(2.0 * texel, 16.0 * texel), texel);
        patch
    }
}

/// Darkens what has nearer things within `reach` of it. An engine cannot, as a card is flat.
fn shade_overlaps(patch: &mut Patch, reach: f32, texel: f32) {
    const TAPS: usize = 10;
    let taps: [IVec2; TAPS] = std::array::from_fn(|tap| {
        let out = reach / texel * (0.25 + 0.75 * (tap + 1) as f32 / TAPS as f32);
        (Vec2::from_angle(2.4 * tap as f32) * out).round().as_ivec2()
    });
    let size = IVec2::new(patch.width as i32, (patch.texels.len() / patch.width) as i32);
    for index in 0..patch.texels.len() {
        let Texel { cover: 0.01.., nearness, .. } = patch.texels[index] else { continue };
        let own = IVec2::new(index as i32 % size.x, index as i32 / size.x);
        let hides = |tap: &IVec2| {
            let at = (own + *tap).clamp(IVec2::ZERO, size - 1);
            let other = &patch.texels[(at.y * size.x + at.x) as usize];
            other.cover * ((other.nearness - nearness) / reach - 0.2).clamp(0.0, 1.0)
        };
        let hidden = (2.0 * taps.iter().map(hides).sum::<f32>() / TAPS as f32).min(1.0);
        patch.texels[index].colour *= OVERLAPS[0] + (OVERLAPS[1] - OVERLAPS[0]) * hidden;
    }
}

/// The least turn that lays a spray in the plane with this normal.
fn flattening(axis: Vec3, leaves: &[Leaf], normal: Vec3) -> Quat {
    let heading = axis.normalize_or(Vec3::Y);
    let laid = heading.reject_from_normalized(normal).try_normalize();
    let laid = laid.unwrap_or_else(|| normal.any_orthonormal_vector());
    let lay = Quat::from_rotation_arc(heading, laid);
    let face: Vec3 = leaves.iter().map(|leaf| leaf.axis.cross(leaf.side)).sum();
    let face = lay * face.reject_from_normalized(heading);
    let roll = (face.cross(normal).dot(laid) / face.dot(normal)).atan();
    if roll.is_finite() { Quat::from_axis_angle(laid, roll) * lay } else { lay }
}

/// Colour and normal.
fn leaf_at(leaf: &Leaf, point: Vec3, texel: f32) -> (Vec3, Vec3) {
    let (length, width) = (leaf.axis.length() + 1e-30, leaf.side.length() + 1e-30);
    let (x, y) = (leaf.axis / length, leaf.side / width);
    let axes = Mat3::from_cols(x, y, x.cross(y));
    let at = axes.transpose() * (point - leaf.position) / Vec3::new(length, width, width);
    let mut colour = linear_from_srgb(leaf.colour);
    if width > 1.5 * texel || leaf.shape.is_shoot() || leaf.shape == Shape::Blossom {
        colour *= leaf_markings(leaf.shape, at.truncate());
    }
    let normal = axes * Blade::normal(leaf.shape, at);
    (colour, if normal.z < 0.0 { -normal } else { normal })
}

fn twig_at([a, b]: &[Point; 2], point: Vec3) -> (Vec3, Vec3) {
    let across = (b.position - a.position).truncate().normalize_or(Vec2::X).perp();
    let out = ((point - a.position).truncate().dot(across) / a.radius).clamp(-0.9, 0.9);
    let round = (1.0 - out * out).sqrt();
    (linear_from_srgb(b.colour) * (0.5 + 0.5 * round), (across * out).extend(round))
}
