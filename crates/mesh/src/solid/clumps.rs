//! Foliage as model makers have it: each bough's leaves merged into one tufted mass.

use super::{
    crown::{Coat, Crown},
    figure::{Dressing, Grain},
    leaves,
    part::{Lump, Part, Rod},
};
use crate::{Room, Wood};
use cultivar_growth::{Leaf, Shape};
use glam::{Mat3, Vec3};
use rayon::prelude::*;

/// How far a clump's leaves stray from its middle at the most, as a share of the model's span.
const STRAY: f32 = 0.052;
/// A clump's radii, in deviations of its leaves.
const DEVIATIONS: f32 = 1.62;
const MOST_CLUMPS: usize = 900;

/// Sums over some leaves.
#[derive(Clone, Copy)]
struct Tally {
    count: f32,
    places: Vec3,
    squares: Mat3,
    headings: Vec3,
    slimness: f32,
}

impl Tally {
    const NONE: Self = Self {
        count: 0.0,
        places: Vec3::ZERO,
        squares: Mat3::ZERO,
        headings: Vec3::ZERO,
        slimness: 0.0,
    };

    fn of(leaf: &Leaf) -> Self {
        let outer = |v: Vec3| Mat3::from_cols(v * v.x, v * v.y, v * v.z);
        let is_slim = leaf.shape.is_shoot() || leaf.side.length() < 0.16 * leaf.axis.length();
        Self {
            count: 1.0,
            places: leaf.centre(),
            squares: outer(leaf.centre())
                + outer(leaf.axis) / 12.0
                + Mat3::IDENTITY * (leaf.side.length_squared() / 4.0),
            headings: leaf.axis.normalize_or_zero(),
            slimness: f32::from(is_slim),
        }
    }

    fn with(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            places: self.places + other.places,
            squares: self.squares + other.squares,
            headings: self.headings + other.headings,
            slimness: self.slimness + other.slimness,
        }
    }

    fn coat(&self) -> Coat {
        if self.slimness > 0.5 * self.count {
            Coat::Needles(self.headings / self.count)
        } else {
            Coat::Knobs
        }
    }

    fn covariance(&self) -> Mat3 {
        let mean = self.places / self.count;
        self.squares / self.count - Mat3::from_cols(mean * mean.x, mean * mean.y, mean * mean.z)
    }

    fn variance(&self) -> f32 {
        self.covariance().diagonal().element_sum().max(0.0)
    }
}

/// `foliage` has each leaf with its seat.
pub(super) fn clumps(wood: &Wood, foliage: &[(Leaf, usize)], grain: Grain) -> Dressing {
    let is_fruit =
        |leaf: &Leaf| leaf.shape == Shape::Berry && leaf.side.length() > 2.0 * grain.least;
    let (fruit, small): (Vec<_>, Vec<_>) = foliage.iter().partition(|(leaf, _)| is_fruit(leaf));
    let clumps = gather(wood, &small, (STRAY * grain.span).max(2.0 * grain.thinnest));
    let lump = |(tally, _): &(Tally, usize)| {
        let fullness = 0.1 * tally.variance() + (0.016 * grain.span).max(1.5 * grain.least).powi(2);
        let spread = tally.covariance() * DEVIATIONS.powi(2) + Mat3::IDENTITY * fullness;
        Lump { centre: tally.places / tally.count, spread }
    };
    let mut lumps: Vec<Lump> = clumps.iter().map(lump).collect();
    let mut coats: Vec<Option<Coat>> = clumps.iter().map(|(tally, _)| Some(tally.coat())).collect();
    let whole = clumps.iter().fold(Tally::NONE, |sum, (tally, _)| sum.with(*tally));
    for (ball, is_outer) in Crown::new(&lumps, grain).heart(whole.coat()) {
        lumps.push(ball);
        coats.push(is_outer.then(|| whole.coat()));
    }
    let crown = Crown::new(&lumps, grain);
    let tufts =
        coats.par_iter().enumerate().filter_map(|(index, coat)| Some(crown.tufts(index, (*coat)?)));
    let mut rods: Vec<Rod> = tufts.flatten_iter().collect();
    let mut kept =
        wood.thinned((0.09 * grain.span).max(4.0 * grain.thinnest), grain.least, Vec3::ONE);
    for ((_, seat), lump) in clumps.iter().zip(&lumps) {
        wood.keep(*seat, &mut kept);
        rods.push(Rod {
            ends: [wood.knots[*seat].at, lump.centre],
            radii: [1.25 * grain.least; 2],
        });
    }
    // Lumps come first, as they merge with whatever is there already.
    let mut parts: Vec<Part> =
        lumps.into_iter().map(Part::Lump).chain(rods.into_iter().map(Part::Rod)).collect();
    parts.append(&mut leaves::on_wood(wood, &kept, &fruit, grain));
    let burdens =
        clumps.iter().zip(&parts).map(|((_, seat), lump)| (*seat, lump.volume(grain.least)));
    Dressing { burdens: burdens.collect(), parts, kept }
}

/// Gathers leaves from the twigs inwards, and ends a clump where it would grow too large. Gives each with its seat.
fn gather(wood: &Wood, foliage: &[(Leaf, usize)], stray: f32) -> Vec<(Tally, usize)> {
    let mut tallies: Vec<Option<Box<(Tally, usize)>>> = vec![None; wood.knots.len()];
    for (leaf, seat) in foliage {
        let own = tallies[*seat].get_or_insert_with(|| Box::new((Tally::NONE, *seat)));
        own.0 = own.0.with(Tally::of(leaf));
    }
    let mut clumps = Vec::new();
    for (index, knot) in wood.knots.iter().enumerate().rev() {
        let Some(own) = tallies[index].take() else { continue };
        let Some(parent) = knot.parent else {
            clumps.push(*own);
            continue;
        };
        tallies[parent] = Some(match tallies[parent].take() {
            None => own,
            Some(other) if own.0.with(other.0).variance() <= stray * stray => {
                Box::new((own.0.with(other.0), parent))
            }
            Some(other) => {
                let (larger, smaller) =
                    if own.0.count > other.0.count { (own, other) } else { (other, own) };
                clumps.push(*larger);
                smaller
            }
        });
    }
    // A few stray leaves would make a bead on a stalk.
    let usual =
        clumps.iter().map(|clump| clump.0.count.powi(2)).sum::<f32>() / foliage.len() as f32;
    clumps.retain(|clump| clump.0.count >= 0.08 * usual);
    // In a very dense plant they lie on one another, and the fullest have first choice of the room.
    clumps.sort_by(|a, b| b.0.count.total_cmp(&a.0.count));
    let (centre, mut gap) = (|(tally, _): &(Tally, usize)| tally.places / tally.count, 0.4 * stray);
    while clumps.len() > MOST_CLUMPS {
        let mut room = Room::round(clumps.iter().map(centre), gap);
        clumps.retain(|clump| {
            room.is_free(centre(clump)).then(|| room.claim(centre(clump), gap)).is_some()
        });
        gap *= 1.2;
    }
    clumps
}
