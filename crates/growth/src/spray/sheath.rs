//! A fir's young wood is clad in needles itself, so that its boughs and leader end in green points.

use super::{Opener, true_half_width, true_shape};
use crate::{Leaf, Shape};
use glam::Vec3;

/// In lengths of a spray's shoot: how far back from its tip a limb is clad, and the most that one of its own shoots spans.
const CLAD: f32 = 14.0;
const LONGEST: f32 = 1.3;
/// As sprays open from so many shoots to so many, these grow in. Coarser ones would be clubs.
const FROM_SHOOTS: [f32; 2] = [6.0, 12.0];

/// The shoots that lie along the limbs.
pub(super) fn of_all(opener: &Opener<'_>) -> Vec<Leaf> {
    let (skeleton, [from, to]) = (opener.skeleton, FROM_SHOOTS);
    let presence = ((opener.count - from) / (to - from)).min(1.0);
    let (mut shoots, mut is_clad) = (Vec::new(), vec![false; skeleton.limbs.len()]);
    for (index, spray) in skeleton.leaves.iter().enumerate() {
        let is_wanted = presence > 0.0 && true_shape(spray.shape) == Shape::Fir;
        if !is_wanted || std::mem::replace(&mut is_clad[spray.limb as usize], true) {
            continue;
        }
        let (shrink, colour) = (opener.count.sqrt().recip(), opener.spray(index).colour);
        let (unit, half_width) =
            (1.1 * shrink * spray.axis.length(), 1.35 * shrink * presence * true_half_width(spray));
        // A limb that has been cut does not turn green at the cut.
        let (whole, limb) = (skeleton.uncut(), skeleton.uncut_limb(spray.limb as usize));
        let Some(tip) = whole.points_of(&whole.limbs[limb as usize]).last() else { continue };
        for [a, b] in skeleton.points_of(&skeleton.limbs[spray.limb as usize]).array_windows() {
            let step = b.position - a.position;
            let count = (step.length() / (LONGEST * unit)).ceil().min(64.0);
            let side = step.cross(Vec3::Y).normalize_or(Vec3::X) * half_width;
            let shoot = |number: u32| Leaf {
                position: a.position + step * (number as f32 / count),
                axis: step * (1.15 / count),
                side,
                colour,
                shape: Shape::Fir,
                ..*spray
            };
            let is_young = |shoot: &Leaf| shoot.position.distance(tip.position) < CLAD * unit;
            shoots.extend((0..count as u32).map(shoot).filter(is_young));
        }
    }
    shoots
}
