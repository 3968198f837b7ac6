//! How well each spray thrives. An even crown looks made: real foliage is full where it has room,
//! thin where it is crowded, and patchy everywhere.

use super::true_shape;
use crate::{
    Leaf, Shape, Skeleton,
    common::hash,
    quick::{exp2, log2},
};
use glam::{UVec3, Vec3, uvec3, vec3};
use std::f32::consts::TAU;

/// The cells along the grid in which crowding is counted.
const CELLS: usize = 18;
/// A spray's area goes with its crowding to this power.
const SHYNESS: f32 = -0.45;
/// The colour of dead needles, in shares of the living ones' green.
const DEAD: Vec3 = vec3(0.92, 0.74, 0.46);

#[derive(Clone, Copy)]
pub(super) struct Vigour {
    /// Its area of leaf, with the mean as 1.
    pub area: f32,
    /// sRGB.
    pub colour: Vec3,
}

/// The corners of the cell round a place from 0 to 1, each with its share.
fn corners(at: Vec3) -> impl Iterator<Item = (usize, f32)> {
    let at = at.clamp(Vec3::ZERO, Vec3::ONE) * (CELLS as f32 - 1.001);
    let (low, part) = (at.as_uvec3(), at - at.as_uvec3().as_vec3());
    (0..8).map(move |bits: u32| {
        let step = uvec3(bits & 1, bits >> 1 & 1, bits >> 2);
        let shares = Vec3::select(step.cmpeq(UVec3::ONE), part, 1.0 - part);
        let [x, y, z] = (low + step).to_array().map(|index| index as usize);
        ((x * CELLS + y) * CELLS + z, shares.element_product())
    })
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

/// One for each of the skeleton's leaves.
pub(super) fn of_all(skeleton: &Skeleton) -> Vec<Vigour> {
    if let Some(uncut) = &skeleton.uncut {
        let all = of_all(&uncut.whole);
        return uncut.leaves.iter().map(|index| all[*index as usize]).collect();
    }
    let (low, size) = (skeleton.bounds.0, skeleton.size());
    let place = |spray: &Leaf| (spray.position - low) / size;
    let mut crowds = vec![0.0; CELLS.pow(3)];
    for (cell, share) in skeleton.leaves.iter().flat_map(|spray| corners(place(spray))) {
        crowds[cell] += share;
    }
    let usual =
        crowds.iter().map(|crowd| crowd * crowd).sum::<f32>() / skeleton.leaves.len() as f32;
    let apex = skeleton.points_of(&skeleton.limbs[0]).last().map_or(low, |point| point.position);
    let vigour = |spray: &Leaf| {
        let luck = |draw: u32| hash(spray.luck.wrapping_mul(7).wrapping_add(draw));
        let (at, shape) = ((spray.position - skeleton.root) / size, true_shape(spray.shape));
        let crowd: f32 = corners(place(spray)).map(|(cell, share)| crowds[cell] * share).sum();
        let room = exp2(SHYNESS * log2(crowd / usual + 0.06));
        let patch = 0.7 * patches(at * 75.0) + 0.5 * patches(at * 31.0 + 5.0);
        let mut length =
            room.sqrt() * (0.78 + 0.43 * luck(1)) * (1.0 + 0.65 * patch).clamp(0.3, 1.35);
        if shape == Shape::Fir {
            // A fir's sprays shorten evenly towards its leader.
            let below = apex.distance(spray.position) / (6.5 * spray.axis.length() + 1e-30);
            length = 0.35 + (length - 0.35) * below.min(1.0);
        }
        let youth = 0.05 * (patch + patches(at * 12.0 + 2.0));
        let tint = vec3(1.5, 1.0, 0.3) * youth + (0.92 + 0.16 * luck(2));
        let colour = Vec3::from(spray.colour.map(f32::from)) * tint;
        let is_dead = shape.is_shoot() && luck(3) < 0.03 / room;
        Vigour { area: length * length, colour: if is_dead { DEAD * colour.y } else { colour } }
    };
    let mut all: Vec<Vigour> = skeleton.leaves.iter().map(vigour).collect();
    let mean = all.iter().map(|one| one.area).sum::<f32>() / all.len() as f32;
    all.iter_mut().for_each(|one| one.area /= mean);
    all
}
