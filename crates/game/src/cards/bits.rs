//! All that cards may have to show: sprays, and lengths of twig.

use crate::light::Light;
use cultivar_growth::{Limb, Opener, Point, Skeleton};
use cultivar_mesh::linear_from_srgb;
use glam::Vec3;

#[derive(Clone, Copy)]
pub(super) enum Source {
    /// Its index among the skeleton's leaves.
    Spray(u32),
    /// A limb, and the point of it that this length starts at.
    Twig(u32, u32),
}

#[derive(Clone, Copy)]
pub(super) struct Bit {
    pub source: Source,
    pub start: Vec3,
    pub axis: Vec3,
    pub half_width: f32,
    /// What it shows, face on.
    pub area: f32,
    /// Linear.
    pub colour: Vec3,
    pub shade: f32,
}

impl Bit {
    pub fn centre(&self) -> Vec3 {
        self.start + 0.5 * self.axis
    }
}

/// The ends of one length of a limb. The last of a ring goes back to its start.
pub(super) fn ends(plant: &Skeleton, limb: u32, point: u32) -> [Point; 2] {
    let points = plant.points_of(&plant.limbs()[limb as usize]);
    [point, point + 1].map(|index| points[index as usize % points.len()])
}

/// They come as one would meet them in climbing every limb in turn, so that a run of them is a branch.
pub(super) fn of(plant: &Skeleton, opener: &Opener<'_>, light: &Light) -> Vec<Bit> {
    let limbs = plant.limbs();
    // For each limb, where its lengths and all that it carries come along it.
    let mut stops: Vec<Vec<(u32, Stop)>> = limbs
        .iter()
        .zip(0..)
        .map(|(limb, index)| {
            let lengths = plant.points_of(limb).len() as u32 - u32::from(!limb.closed);
            (0..lengths).map(|point| (point, Stop::Bit(Source::Twig(index, point)))).collect()
        })
        .collect();
    for (leaf, index) in plant.leaves().iter().zip(0..) {
        let along = nearest(plant, &limbs[leaf.limb as usize], leaf.position);
        stops[leaf.limb as usize].push((along, Stop::Bit(Source::Spray(index))));
    }
    let mut waiting = Vec::new();
    for (index, limb) in limbs.iter().enumerate().rev() {
        match limb.parent.map(|parent| parent as usize) {
            Some(parent) => {
                let along = nearest(plant, &limbs[parent], plant.points_of(limb)[0].position);
                stops[parent].push((along, Stop::Limb(index)));
            }
            None => waiting.push(Stop::Limb(index)),
        }
    }
    let mut bits = Vec::new();
    while let Some(stop) = waiting.pop() {
        match stop {
            Stop::Bit(source) => bits.push(bit(plant, opener, light, source)),
            Stop::Limb(limb) => {
                stops[limb].sort_by_key(|(along, _)| *along);
                waiting.extend(stops[limb].iter().rev().map(|(_, stop)| *stop));
            }
        }
    }
    bits.retain(|bit| bit.area > 0.0);
    bits
}

#[derive(Clone, Copy)]
enum Stop {
    Bit(Source),
    Limb(usize),
}

/// About which of a limb's points is nearest.
fn nearest(plant: &Skeleton, limb: &Limb, to: Vec3) -> u32 {
    let points = plant.points_of(limb);
    let gap = |index: &usize| points[*index].position.distance_squared(to);
    let tried = (0..points.len()).step_by(points.len() / 48 + 1);
    tried.min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0) as u32
}

fn bit(plant: &Skeleton, opener: &Opener<'_>, light: &Light, source: Source) -> Bit {
    let (start, axis, half_width, fill, colour) = match source {
        Source::Spray(index) => {
            let leaf = opener.spray(index as usize);
            (leaf.position, leaf.axis, leaf.side.length(), leaf.shape.fill(), leaf.colour)
        }
        Source::Twig(limb, point) => {
            let [a, b] = ends(plant, limb, point);
            (a.position, b.position - a.position, a.radius.midpoint(b.radius), 1.0, b.colour)
        }
    };
    let (area, shade) = (2.0 * half_width * axis.length() * fill, light.shade(start + 0.5 * axis));
    Bit { source, start, axis, half_width, area, colour: linear_from_srgb(colour), shade }
}
