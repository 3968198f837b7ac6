//! Where the card of one clump stands, and which cards are alike enough to share a picture.

use super::{bits::Bit, clumps::spread};
use crate::{
    light::Light,
    matrix::{longest, square, trace},
};
use cultivar_growth::common::hash;
use glam::{Mat3, Vec2, Vec3, vec2, vec3};

/// How much a card would rather face its chosen way than lie in its clump's own plane.
const WILL: f32 = 0.5;
/// How far that way strays from straight out of the crown. Cards that all faced out would be seen
/// edge on at its rim.
const STRAY: f32 = 1.0;

pub(super) struct Card<'a> {
    pub bits: &'a [Bit],
    pub middle: Vec3,
    /// Right, up and out of its front.
    pub axes: Mat3,
    /// About the width and height of what it shows.
    pub extent: Vec2,
    pub shade: f32,
    traits: Traits,
}

type Traits = [f32; 8];

impl<'a> Card<'a> {
    /// All the cards of a flat plant lie in its `plane`.
    pub fn new(bits: &'a [Bit], light: &Light, plane: Option<Vec3>, number: u32) -> Self {
        let (area, middle, covariance) = spread(bits);
        let mean = |of: fn(&Bit) -> Vec3| -> Vec3 {
            bits.iter().map(|bit| of(bit) * (bit.area / area)).sum()
        };
        let (shape, outward) =
            (covariance * (1.0 / (trace(covariance) + 1e-30)), light.outward(middle));
        let round = Vec2::from_angle(2.4 * number as f32) * STRAY * (0.4 + 1.2 * hash(number));
        let (one, other) = outward.any_orthonormal_pair();
        // Players see a tree from the side, so cards stand up rather than lie down.
        let way = ((outward + one * round.x + other * round.y) * vec3(1.0, 0.6, 1.0)).normalize();
        let front = plane.unwrap_or_else(|| longest(Mat3::IDENTITY - shape + square(way) * WILL));
        let front = if front.dot(outward) < 0.0 { -front } else { front };
        let heading = mean(|bit| bit.axis.normalize_or_zero());
        let flat = Mat3::IDENTITY - square(front);
        let up = longest(flat * (shape + square(heading) * 0.5) * flat)
            .reject_from_normalized(front)
            .try_normalize()
            .unwrap_or_else(|| front.any_orthonormal_vector());
        let up = if up.dot(heading) < 0.0 { -up } else { up };
        let axes = Mat3::from_cols(up.cross(front), up, front);

        let width = mean(|bit| Vec3::splat(bit.half_width)).x;
        let reach = |way: Vec3| (16.0 * way.dot(covariance * way) + 6.0 * width * width).sqrt();
        let extent = vec2(reach(axes.x_axis), reach(up));
        let (colour, shade) = (mean(|bit| bit.colour), mean(|bit| Vec3::splat(bit.shade)).x);
        let [red, green, blue] = (colour.map(f32::sqrt) * 3.0).to_array();
        let [across, along] = extent.to_array().map(f32::ln);
        let way = 0.3 * heading.dot(up) + 0.25 * up.y;
        let traits = [across, along, 0.7 * area.ln(), 0.5 * shade.ln(), way, red, green, blue];
        Self { bits, middle, axes, extent, shade, traits }
    }
}

/// At most `count` groups of like cards. The first of each is its most typical.
pub(super) fn kinds(cards: &[Card<'_>], count: usize) -> Vec<Vec<usize>> {
    let mut kinds = vec![Kind::new(cards, (0..cards.len()).collect())];
    while kinds.len() < count {
        let widest = (0..kinds.len()).max_by(|a, b| kinds[*a].need.total_cmp(&kinds[*b].need));
        let Some(widest) = widest.filter(|kind| kinds[*kind].need > 0.0) else { break };
        let Kind { mut members, widest, mean, .. } = kinds.swap_remove(widest);
        let value = |card: &usize| cards[*card].traits[widest];
        members.sort_by(|a, b| value(a).total_cmp(&value(b)));
        let cut = members.partition_point(|card| value(card) < mean[widest]);
        let rest = members.split_off(cut.clamp(1, members.len() - 1));
        kinds.extend([members, rest].map(|members| Kind::new(cards, members)));
    }
    let typical_first = |Kind { mut members, mean, .. }: Kind| {
        let gap = |card: &usize| -> f32 {
            cards[*card].traits.iter().zip(mean).map(|(own, mean)| (own - mean).powi(2)).sum()
        };
        members.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
        members
    };
    kinds.into_iter().map(typical_first).collect()
}

struct Kind {
    members: Vec<usize>,
    mean: Traits,
    /// The trait in which its cards differ most, and how much that shows.
    widest: usize,
    need: f32,
}

impl Kind {
    fn new(cards: &[Card<'_>], members: Vec<usize>) -> Self {
        let own = || members.iter().map(|card| &cards[*card]);
        let mean: Traits = std::array::from_fn(|index| {
            own().map(|card| card.traits[index]).sum::<f32>() / members.len() as f32
        });
        let needs: Traits = std::array::from_fn(|index| {
            let shown = |card: &Card<'_>| card.extent.element_product().sqrt() * card.shade;
            own().map(|card| (card.traits[index] - mean[index]).powi(2) * shown(card)).sum()
        });
        let widest = (0..needs.len()).max_by(|a, b| needs[*a].total_cmp(&needs[*b])).unwrap_or(0);
        let need = if members.len() > 1 { needs[widest] } else { 0.0 };
        Self { members, mean, widest, need }
    }
}
