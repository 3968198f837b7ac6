//! Divides a crown into clumps, one for each card, along its branches where that is compact enough.

use super::bits::Bit;
use crate::matrix::{longest, square, trace};
use glam::{Mat3, Vec3};
use std::{collections::BinaryHeap, ops::Range};

/// A cut straight across is taken only if it gains so many times what the best between branches does.
const ACROSS: f32 = 1.6;

/// Reorders the bits, and gives at most `count` runs of them. The most visible is divided first.
pub(super) fn divide(bits: &mut [Bit], count: usize) -> Vec<Range<usize>> {
    // The bits of a float that is not negative are in the order of its size.
    let entry =
        |bits: &[Bit], start: usize, end: usize| (need(&bits[start..end]).to_bits(), start, end);
    let mut clumps = BinaryHeap::from([entry(bits, 0, bits.len())]);
    while clumps.len() < count && clumps.peek().is_some_and(|(need, ..)| *need > 0) {
        let Some((_, start, end)) = clumps.pop() else { break };
        let cut = start + cut(&mut bits[start..end]);
        clumps.extend([entry(bits, start, cut), entry(bits, cut, end)]);
    }
    let mut clumps: Vec<Range<usize>> = clumps.into_iter().map(|(_, from, to)| from..to).collect();
    clumps.sort_by_key(|clump| clump.start);
    clumps
}

/// The area of some bits, its middle, and its covariance about that.
pub(super) fn spread(bits: &[Bit]) -> (f32, Vec3, Mat3) {
    let area: f32 = bits.iter().map(|bit| bit.area).sum();
    let middle: Vec3 = bits.iter().map(|bit| bit.centre() * (bit.area / area)).sum();
    let part = |bit: &Bit| {
        (square(bit.centre() - middle) + square(bit.axis) * (1.0 / 12.0)) * (bit.area / area)
    };
    (area, middle, bits.iter().map(part).sum())
}

/// How much a clump would gain by being divided. What is deep in the crown gains less.
fn need(bits: &[Bit]) -> f32 {
    if bits.len() < 2 {
        return 0.0;
    }
    let (area, _, covariance) = spread(bits);
    let shade: f32 = bits.iter().map(|bit| bit.shade * (bit.area / area)).sum();
    (trace(covariance) * area.sqrt() * shade).sqrt()
}

/// Puts one part of a clump before the other, and gives its length.
fn cut(bits: &mut [Bit]) -> usize {
    let (area, middle, covariance) = spread(bits);
    // How much of the variance goes, when a part with this share and moment is taken out.
    let gain = |share: f32, moment: Vec3| moment.length_squared() / (share * (1.0 - share) + 1e-4);
    let add = |(share, moment): (f32, Vec3), bit: &Bit| {
        (share + bit.area / area, moment + (bit.centre() - middle) * (bit.area / area))
    };
    let (mut sums, mut best) = ((0.0, Vec3::ZERO), (0.0, bits.len() / 2));
    for (bit, length) in bits.iter().zip(1..bits.len()) {
        sums = add(sums, bit);
        if gain(sums.0, sums.1) > best.0 {
            best = (gain(sums.0, sums.1), length);
        }
    }
    let way = longest(covariance);
    let is_before = |bit: &Bit| (bit.centre() - middle).dot(way) < 0.0;
    let (share, moment) = bits.iter().filter(|bit| is_before(bit)).fold((0.0, Vec3::ZERO), add);
    let before = bits.iter().filter(|bit| is_before(bit)).count();
    if gain(share, moment) <= ACROSS * best.0 || !(1..bits.len()).contains(&before) {
        return best.1;
    }
    bits.sort_by_cached_key(|bit| !is_before(bit));
    before
}
