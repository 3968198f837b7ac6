//! Elbows in old wood. A limb wanders from its line between forks, and is back on it at each one, so
//! that all it carries stays attached.

use crate::{relief::Relief, tube::Node};
use cultivar_growth::{Limb, Skeleton, common::hash};
use glam::{Vec3, vec3};

/// Wood thinner than this share of the plant may bear leaves, and keeps its line.
const THINNEST: f32 = 1.0 / 900.0;
/// The most that an elbow strays: as a share of the way between forks, and in radii.
const OF_GAP: f32 = 0.09;
const OF_RADIUS: f32 = 2.0;
/// The straight pieces between two forks.
const PIECES: f32 = 3.0;

pub(crate) struct Crooks {
    thinnest: f32,
    /// Each limb's parent and start, in the order of the parents.
    forks: Vec<(u32, Vec3)>,
}

impl Crooks {
    pub fn new(skeleton: &Skeleton) -> Self {
        let thinnest = THINNEST * skeleton.size();
        let start = |limb: &Limb| &skeleton.points_of(limb)[0];
        let fork = |limb: &Limb| Some((limb.parent?, start(limb).position));
        let is_thick = |(parent, _): &(u32, Vec3)| {
            start(&skeleton.limbs()[*parent as usize]).radius > thinnest
        };
        let mut forks: Vec<_> = skeleton.limbs().iter().filter_map(fork).filter(is_thick).collect();
        forks.sort_by_key(|(parent, _)| *parent);
        Self { thinnest, forks }
    }

    pub fn bend(&self, limb: u32, is_trunk: bool, nodes: &mut [Node], relief: Relief) {
        let gnarl = relief.gnarl.min(1.0) * if is_trunk { 0.4 } else { 1.0 };
        let first = self.forks.partition_point(|(parent, _)| *parent < limb);
        let own = self.forks[first..].iter().take_while(|(parent, _)| *parent == limb);
        let nearest = |(_, at): &(u32, Vec3)| {
            let gap = |index: &usize| nodes[*index].position.distance_squared(*at);
            (0..nodes.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))
        };
        let mut pins: Vec<usize> = own.filter_map(nearest).chain([0]).collect();
        pins.sort_unstable();
        pins.dedup();
        for ([from, to], number) in pins.array_windows().zip(0_u32..) {
            let luck = relief.luck.wrapping_add(1024 + 32 * number);
            self.bend_between(&mut nodes[*from..=*to], gnarl, luck);
        }
    }

    fn bend_between(&self, nodes: &mut [Node], gnarl: f32, luck: u32) {
        let (start, end) = (nodes[0], nodes[nodes.len() - 1]);
        let (heading, gap) = (end.position - start.position).normalize_and_length();
        // The collars at each end keep their shape.
        let (margin, radius) = (1.5 * start.radius, end.radius);
        let free = gap - 2.0 * margin;
        let reach = (OF_GAP * free).min(OF_RADIUS * radius)
            * (gnarl * (radius / self.thinnest - 1.0).clamp(0.0, 1.0));
        if reach <= 0.0 {
            return;
        }
        let elbow = |index: f32| {
            let draw = |axis: u32| hash(luck.wrapping_add(3 * index as u32 + axis)) - 0.5;
            let way = vec3(draw(0), draw(1), draw(2)).cross(heading) * 2.4;
            if index > 0.0 && index < PIECES { way.clamp_length_max(1.0) } else { Vec3::ZERO }
        };
        for node in nodes {
            let along = ((node.position - start.position).dot(heading) - margin) / free;
            let at = along.clamp(0.0, 1.0) * PIECES;
            node.position += elbow(at.floor()).lerp(elbow(at.floor() + 1.0), at.fract()) * reach;
        }
    }
}
