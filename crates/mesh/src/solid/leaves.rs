//! Leaves that print one by one, each on wood that is printed too.

use super::{
    figure::{Dressing, Grain},
    part::{Blade, Part, Rod},
};
use crate::Wood;
use cultivar_growth::{Leaf, Shape};
use glam::Vec3;

/// In thinnest parts: the gap between twigs in a plant that is round and in one that is flat, and
/// the length of the shortest leaf.
const TWIG_GAPS: [f32; 2] = [2.6, 1.3];
const SHORTEST: f32 = 3.8;

/// Fewer and larger than life. `foliage` has each leaf with its seat.
pub(super) fn apart(wood: &Wood, foliage: &[(Leaf, usize)], grain: Grain) -> Dressing {
    let gap = TWIG_GAPS[usize::from(grain.is_flat)] * grain.thinnest;
    let kept = wood.thinned(gap, grain.least, Vec3::ONE);
    Dressing { parts: on_wood(wood, &kept, foliage, grain), kept, burdens: Vec::new() }
}

pub(super) fn on_wood(
    wood: &Wood,
    kept: &[bool],
    foliage: &[(Leaf, usize)],
    grain: Grain,
) -> Vec<Part> {
    wood.leaves_on(kept, foliage, SHORTEST * grain.thinnest, 0.62)
        .iter()
        .flat_map(parts_of)
        .collect()
}

/// Leaflets at their true size, which merge into fronds unless they are `spacing` thinnest parts apart.
pub(super) fn fronds(
    wood: &Wood,
    foliage: &[(Leaf, usize)],
    spacing: f32,
    grain: Grain,
) -> Dressing {
    let mut kept = wood.thinned(TWIG_GAPS[0] * grain.thinnest, grain.least, Vec3::ONE);
    foliage.iter().for_each(|(_, seat)| wood.keep(*seat, &mut kept));
    let leaves = wood.leaves_on(&kept, foliage, grain.thinnest, spacing);
    Dressing { parts: leaves.iter().flat_map(parts_of).collect(), kept, burdens: Vec::new() }
}

fn parts_of((leaf, _): &(Leaf, usize)) -> Vec<Part> {
    let (start, axis) = (leaf.position, leaf.axis);
    match leaf.shape {
        Shape::Berry => {
            let radius = leaf.side.length();
            vec![Part::Rod(Rod {
                ends: [start + axis.normalize() * (0.7 * radius); 2],
                radii: [radius; 2],
            })]
        }
        shoot if shoot.is_shoot() => {
            let side = leaf.side.normalize_or_zero() * leaf.side.length().max(0.35 * axis.length());
            let face = side.cross(axis.normalize());
            let round =
                if shoot == Shape::Fir { &[side, -side][..] } else { &[side, -side, face, -face] };
            let tips = round.iter().map(|out| start + axis * 0.75 + out).chain([start + axis]);
            tips.map(|tip| Part::Rod(Rod { ends: [start, tip], radii: [0.1 * axis.length(), 0.0] }))
                .collect()
        }
        _ => vec![Part::Blade(Blade::new(leaf))],
    }
}
