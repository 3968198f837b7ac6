//! How well each spray thrives. An even crown looks made: real foliage is full where it has room,
//! thin where it is crowded, and patchy everywhere.

use super::{air::Air, true_shape};
use crate::{
    Leaf, Shape, Skeleton,
    common::hash,
    quick::{exp2, log2},
};
use glam::{Vec3, vec3};
use std::f32::consts::TAU;

/// A spray's area goes with its crowding, and with the sky that it sees, to these powers.
const SHYNESS: f32 = -0.28;
const HUNGER: f32 = 0.22;
/// The colour of dead needles, in shares of the living ones' green.
const DEAD: Vec3 = vec3(1.0, 0.86, 0.62);

#[derive(Clone, Copy)]
pub(super) struct Vigour {
    /// Its area of leaf, with the mean as 1.
    pub area: f32,
    /// Scales its leaves, which are larger in some patches and in the shade.
    pub grain: f32,
    /// sRGB.
    pub colour: Vec3,
    /// The unit vector to where its light comes from.
    pub light: Vec3,
    /// From 0 to 1 at the tip of a conifer's leader or bough, where young shoots do not hang.
    pub stiffness: f32,
}

/// Smooth patches in space, from -2 to 2 and about 3 apart.
fn patches(at: Vec3) -> f32 {
    // Parabolas stand in for sines, which would take as long as all else that a spray needs.
    let wave = |x: f32| {
        let x = x * (1.0 / TAU) + 512.0;
        let x = 2.0 * (x - x as i32 as f32) - 1.0;
        4.0 * x * (x.abs() - 1.0)
    };
    let at = at + 0.8 * vec3(wave(at.y), wave(at.z), wave(at.x));
    wave(at.x + 1.0) * wave(1.3 * at.y) + wave(at.z + 0.5 * at.x) * wave(1.3 * at.y + 3.6)
}

/// From 0 at the tip of any long limb that carries a spray, to 1 a few sprays' lengths from them all.
fn behind_tips(skeleton: &Skeleton, spray: &Leaf) -> f32 {
    let limbs =
        std::iter::successors(Some(spray.limb), |limb| skeleton.limbs[*limb as usize].parent);
    let own = spray.axis.length() + 1e-30;
    let behind = |limb: u32| {
        let limb = &skeleton.limbs[limb as usize];
        let (points, span) =
            (skeleton.points_of(limb), if limb.parent.is_none() { 8.0 } else { 3.0 });
        let tip = points[points.len() - 1].position;
        let long = (0.25 * tip.distance(points[0].position) / own - 0.5).clamp(0.0, 1.0);
        let off = (tip.distance(spray.position) / (span * own)).min(1.0);
        1.0 - long * (1.0 - off.sqrt().midpoint(off))
    };
    // A coral may be thousands of limbs deep.
    limbs.take(8).map(behind).fold(1.0, f32::min)
}

/// For each limb, how well its bough and its branch on that fare, each from -2 to 2. That goes by
/// where they start, as a limb's index changes from frame to frame of an animation.
fn fortunes(skeleton: &Skeleton) -> Vec<[f32; 2]> {
    let (mut all, size) = (Vec::<(usize, [f32; 2])>::new(), skeleton.size());
    for limb in &skeleton.limbs {
        let (order, mut own) = limb.parent.map_or((0, [0.0; 2]), |parent| {
            let (order, own) = all[parent as usize];
            (order + 1, own)
        });
        if let (1..=2, [from, to, ..]) = (order, skeleton.points_of(limb)) {
            let heading = (to.position - from.position).normalize_or_zero();
            own[order - 1] =
                patches((from.position - skeleton.root) * (40.0 / size) + 3.0 * heading);
        }
        all.push((order, own));
    }
    all.into_iter().map(|(_, own)| own).collect()
}

/// One for each of the skeleton's leaves.
pub(super) fn of_all(skeleton: &Skeleton) -> Vec<Vigour> {
    let (air, fortunes, size) = (Air::round(skeleton), fortunes(skeleton), skeleton.size());
    let vigour = |spray: &Leaf| {
        let luck = |draw: u32| hash(spray.luck.wrapping_mul(7).wrapping_add(draw));
        let (at, shape) = ((spray.position - skeleton.root) / size, true_shape(spray.shape));
        let place = air.at(spray.position);
        let room = exp2(SHYNESS * log2(place.crowding + 0.06) + HUNGER * log2(place.sky + 0.01));
        let patch = 0.7 * patches(at * 75.0) + 0.5 * patches(at * 31.0 + 5.0);
        let [bough, branch] = fortunes[spray.limb as usize];
        let mut length = room.sqrt()
            * (1.0 + 0.12 * (bough + branch))
            * (0.78 + 0.43 * luck(1))
            * (1.0 + 0.45 * patch).clamp(0.3, 1.35);
        // Leaves in the open are paler and yellower than those in the shade.
        let mut youth =
            0.035 * (patch + patches(at * 12.0 + 2.0) + bough - branch) + 0.2 * (place.sky - 0.3);
        let mut stiffness = 0.0;
        if shape.is_shoot() {
            // A conifer's boughs come to a point, and are fresh there.
            let behind = behind_tips(skeleton, spray);
            stiffness = 1.0 - behind;
            (length, youth) = (0.3 + (length - 0.3) * behind, youth + 0.1 * stiffness);
        }
        let tint = vec3(1.4, 1.0, 0.4) * youth + (0.93 + 0.14 * luck(2));
        let colour = Vec3::from(spray.colour.map(f32::from)) * tint;
        let is_dead = shape.is_shoot() && luck(3) < 0.04 * (1.0 - 2.5 * place.sky - patch);
        // A failing branch browns.
        let fading = if shape == Shape::Fir {
            (-0.9 * (branch + 0.5 * bough) - 0.55).clamp(0.0, 0.45)
        } else {
            0.0
        };
        let colour = colour.lerp(DEAD * colour.y, if is_dead { 1.0 } else { fading });
        let grain = 0.98 + 0.13 * patches(at * 22.0 + 9.0) + 0.3 * (0.3 - place.sky);
        Vigour {
            area: length * length / (grain * grain),
            grain,
            colour,
            light: place.light,
            stiffness,
        }
    };
    let mut all: Vec<Vigour> = skeleton.leaves.iter().map(vigour).collect();
    let mean =
        all.iter().map(|one| one.area * one.grain * one.grain).sum::<f32>() / all.len() as f32;
    all.iter_mut().for_each(|one| one.area /= mean);
    all
}
