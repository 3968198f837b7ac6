//! The wood of a figure: rods that are stout enough for their load, with fillets, bark and roots.

use super::{
    figure::Grain,
    part::{Furrows, Limb, Part, Rod, Stock},
};
use crate::{BarkMap, Knot, Wood};
use cultivar_growth::{Bark, common::hash};
use glam::{Vec2, Vec3};
use std::{collections::HashMap, f32::consts::TAU, sync::Arc};

/// The width of a ridge of bark, in cells: at a limb's start, and where it has faded out.
const RIDGE_CELLS: [f32; 2] = [6.5, 3.0];
const ROOTS: u32 = 6;

/// Gives where the plant stands, and how far its foot reaches from there.
pub(super) fn add(
    wood: &Wood,
    kept: &[bool],
    burdens: &[(usize, f32)],
    bark: Bark,
    grain: Grain,
    parts: &mut Vec<Part>,
) -> (Vec2, f32) {
    let knots = strengthened(wood, kept, burdens, grain);
    let (strands, mut maps) = (wood.strands(kept), HashMap::new());
    let mut places = vec![(0, 0); knots.len()];
    for (number, strand) in strands.iter().enumerate() {
        strand.knots.iter().enumerate().for_each(|(index, knot)| places[*knot] = (number, index));
    }
    let Some(foot) = foot(wood, &knots, kept) else { return (Vec2::ZERO, 0.0) };
    let stands = foot.at.z < foot.radius;
    for strand in &strands {
        let first = knots[strand.knots[0]];
        let start = strand.fork.map(|fork| Knot { at: knots[fork].at, ..first });
        let line = spaced(start.into_iter().chain(strand.knots.iter().map(|knot| knots[*knot])));
        let stock = match strand.fork.map(|fork| places[fork]) {
            Some((number, index)) => Some(about(&strands[number].knots, index, &knots)),
            None => (first.at.z < first.radius).then_some(Stock::Floor(0.0)),
        };
        let fork_radius = strand.fork.map_or(first.radius, |fork| knots[fork].radius);
        // The ridges suit the limb above its flare.
        let girth = TAU * line[line.len().min(16) * 3 / 4].radius;
        let ridges = (girth / (RIDGE_CELLS[0] * grain.cell)).min(bark.ridges.max(6.0));
        let map = (ridges >= 5.0 && bark.depth > 0.05).then(|| {
            let mut coarser = bark;
            (coarser.ridges, coarser.depth, coarser.marks) = (ridges.round(), 1.0, 0.0);
            coarser.roughness *= 0.6;
            let new = || Arc::new(BarkMap::new(coarser, 12 * ridges as usize));
            Arc::clone(maps.entry(ridges.round() as u32).or_insert_with(new))
        });
        let depth = |knot: &Knot| {
            let ridge = TAU * knot.radius / ridges;
            let fade = (ridge / grain.cell - RIDGE_CELLS[1]) / 1.5;
            (0.2 + 0.3 * bark.depth) * ridge.min(knot.radius) * fade.clamp(0.0, 1.0)
        };
        let (mut run, mut tiles, mut seam) = (0.0, 0.0, Vec3::X);
        for [a, b] in line.array_windows() {
            let (length, heading) = (a.at.distance(b.at), (b.at - a.at).normalize_or(Vec3::Z));
            let square = seam.reject_from_normalized(heading).try_normalize();
            seam = square.unwrap_or_else(|| heading.any_orthonormal_vector());
            let (runs, depths) =
                ([tiles, tiles + length / (2.0 * TAU * a.radius)], [a, b].map(depth));
            let bark = map.clone().filter(|_| depths != [0.0; 2]);
            let bark = bark.map(|map| Furrows { map, seam, runs, depths });
            let mut rod = Rod { ends: [a.at, b.at], radii: [a.radius, b.radius] };
            if bark.is_some() {
                rod.radii = [0, 1].map(|end| rod.radii[end] - 0.5 * depths[end]);
            }
            let fading = 1.0 - (run - fork_radius).max(0.0) / (5.0 * first.radius);
            let width = 1.1 * first.radius.min(0.04 * grain.span) * fading;
            let fillet = stock.filter(|_| width > 0.5 * grain.cell).map(|stock| (stock, width));
            parts.push(match (&bark, &fillet) {
                (None, None) => Part::Rod(rod),
                _ => Part::Limb(Box::new(Limb { rod, bark, fillet })),
            });
            (run, tiles) = (run + length, runs[1]);
        }
    }
    let tie = |pair: [usize; 2]| Rod {
        ends: pair.map(|knot| knots[knot].at),
        radii: [0.8 * knots[pair[0]].radius.min(knots[pair[1]].radius); 2],
    };
    parts.extend(wood.ties(kept).into_iter().map(tie).map(Part::Rod));
    let reach = match stands && !wood.is_ring(0) {
        true => add_roots(foot, grain, parts),
        false => add_post(foot, grain, parts),
    };
    (foot.at.truncate(), reach)
}

/// A limb that carries much is made stouter than the thinnest.
fn strengthened(wood: &Wood, kept: &[bool], burdens: &[(usize, f32)], grain: Grain) -> Vec<Knot> {
    // The length of wood that each knot carries, and the volume of foliage.
    let (mut knots, mut loads) = (wood.knots.clone(), vec![Vec2::ZERO; wood.knots.len()]);
    burdens.iter().for_each(|(knot, volume)| loads[*knot].y += volume);
    for (index, knot) in knots.iter_mut().enumerate().rev().filter(|(index, _)| kept[*index]) {
        let load = loads[index];
        let for_wood = grain.least * (1.0 + load.x / (14.0 * grain.thinnest)).powf(0.165);
        let needed = for_wood.max(0.058 * load.y.cbrt());
        knot.radius = (knot.radius.powi(4) + needed.powi(4)).sqrt().sqrt();
        if let Some(parent) = knot.parent {
            loads[parent] += load + Vec2::X * wood.length(index);
        }
    }
    knots
}

/// The root, or the lowest place of a plant of rings.
fn foot(wood: &Wood, knots: &[Knot], kept: &[bool]) -> Option<Knot> {
    let mut knots = knots.iter().zip(kept).filter(|(_, is_kept)| **is_kept).map(|(knot, _)| *knot);
    if wood.is_ring(0) { knots.min_by(|a, b| a.at.z.total_cmp(&b.at.z)) } else { knots.next() }
}

/// Without knots that are far closer together than the limb is thick. It has two at least.
fn spaced(mut knots: impl Iterator<Item = Knot>) -> Vec<Knot> {
    let mut line: Vec<Knot> = knots.next().into_iter().flat_map(|first| [first; 2]).collect();
    for knot in knots {
        if let [.., before, last] = line[..]
            && before.at.distance(last.at) < 0.4 * before.radius
        {
            line.pop();
        }
        line.push(knot);
    }
    line
}

/// A strand below and above one of its knots.
fn about(strand: &[usize], index: usize, knots: &[Knot]) -> Stock {
    let fork = knots[strand[index]];
    let arm = |way: &mut dyn Iterator<Item = &usize>| {
        let near = way
            .map(|knot| knots[*knot])
            .take_while(|to| to.at.distance(fork.at) < 3.5 * fork.radius);
        let end = near.last().unwrap_or(fork);
        // It is a little slimmer than the real one, which may bend or have furrows.
        Rod {
            ends: [fork.at, end.at],
            radii: [fork.radius, end.radius].map(|radius| 0.88 * radius),
        }
    };
    Stock::Wood([arm(&mut strand[..=index].iter().rev()), arm(&mut strand[index..].iter())])
}

fn add_roots(foot: Knot, grain: Grain, parts: &mut Vec<Part>) -> f32 {
    let reach = foot.radius + (1.5 * foot.radius).min(0.07 * grain.span);
    for root in 0..ROOTS {
        let turn = (root as f32 + 0.6 * hash(root)) / ROOTS as f32;
        let out = Vec2::from_angle(TAU * turn) * (0.8 + 0.2 * hash(root + ROOTS));
        let at = |share: f32, rise: f32| (foot.at.truncate() + out * share).extend(rise);
        let thick = 0.3 * (reach - foot.radius);
        let knee = (at(foot.radius + 0.3 * thick, 0.0), 0.8 * thick);
        let heel = (at(foot.radius - 1.5 * thick, 1.2 * thick), thick);
        for [(a, ra), (b, rb)] in [[heel, knee], [knee, (at(reach, -0.2 * thick), 0.3 * thick)]] {
            let (rod, fillet) = (Rod { ends: [a, b], radii: [ra, rb] }, (Stock::Floor(0.0), thick));
            parts.push(Part::Limb(Box::new(Limb { rod, bark: None, fillet: Some(fillet) })));
        }
    }
    reach
}

/// For a plant that hangs below its root.
fn add_post(foot: Knot, grain: Grain, parts: &mut Vec<Part>) -> f32 {
    let radius = foot.radius.max(2.0 * grain.least);
    let rod = Rod { ends: [foot.at.with_z(0.0), foot.at], radii: [radius, foot.radius] };
    let fillet = Some((Stock::Floor(0.0), radius));
    parts.push(Part::Limb(Box::new(Limb { rod, bark: None, fillet })));
    2.0 * radius
}
