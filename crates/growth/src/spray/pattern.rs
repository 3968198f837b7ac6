//! Where the leaves and twiglets of one spray lie.

use super::{frond::frond, habit::Habit};
use crate::common::hash;
use glam::{Vec3, vec3};

/// The leaves on one twiglet. More go on side twiglets.
const PER_TWIGLET: f32 = 7.0;
/// A spray of fewer leaves is too coarse to show its twiglets.
pub(super) const TWIGLETS_FROM: f32 = 5.0;

/// A leaf or twiglet, in lengths of its spray. x runs along that, and z out of its face.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub start: Vec3,
    pub heading: Vec3,
    pub length: f32,
    pub stray: Vec3,
    /// From 0 for an old leaf to 4 for a young one, or none for a twiglet.
    pub age: Option<u8>,
}

/// The parts of one spray. They come and go smoothly as `count` changes, for the sake of morphs.
pub(super) fn pattern(habit: &Habit, count: f32, number: u32) -> Vec<Part> {
    let luck = |part: u32, draw: u32| 2.0 * hash((number * 256 + part) * 8 + draw) - 1.0;
    let open = (count - 1.0).min(1.0);
    let leaf = ((1.0 + (habit.overlap - 1.0) * open) / count).sqrt();
    if habit.is_frond {
        return frond(count, number, open, leaf);
    }
    let reach = (1.0 - leaf).max(0.0) * (0.95 + 0.02 * count.sqrt()) * habit.reach;
    let swung = |heading: Vec3, opening: f32, roll: f32| {
        let (side, face) = (Vec3::Z.cross(heading).normalize(), Vec3::Z);
        let out = side * roll.cos() + face * roll.sin();
        (heading * opening.cos() + out * opening.sin()).normalize()
    };
    let hand = |index: u32| if (index + number).is_multiple_of(2) { 1.0 } else { -1.0 };
    let mut parts = Vec::new();
    for twiglet in 0..(count / PER_TWIGLET).ceil() as u32 {
        let own = (count - twiglet as f32 * PER_TWIGLET).min(PER_TWIGLET);
        let (start, heading, length) = if twiglet == 0 {
            (Vec3::ZERO, Vec3::X, reach)
        } else {
            let at = (twiglet as f32 * 0.618 + 0.2 * luck(200, 0)).fract() * habit.forked;
            let [opening, roll] = [1, 2].map(|draw| luck(200 + twiglet, draw));
            let heading = swung(
                Vec3::X,
                hand(twiglet) * habit.fork * (1.0 + opening / 3.0),
                habit.roll * roll,
            );
            let side = habit.sides[0] + (habit.sides[1] - habit.sides[0]) * at;
            (
                Vec3::X * (at * reach),
                heading,
                reach * side * (1.0 + 0.45 * luck(200 + twiglet, 3)) * own / PER_TWIGLET,
            )
        };
        // A twiglet's leaves are alike, so that it shows as a tuft where single leaves are too small to.
        let [x, y, z, youth] = [4, 5, 6, 7].map(|draw| luck(200 + twiglet, draw));
        let (tilt, leafy) = (vec3(x, y, z) * 0.44, habit.leafy[usize::from(twiglet > 0)]);
        if count >= TWIGLETS_FROM {
            parts.push(Part { start, heading, length, stray: Vec3::ZERO, age: None });
        }
        for index in 0..own.ceil() as u32 {
            let luck = |draw: u32| luck(twiglet * PER_TWIGLET as u32 + index, draw);
            let back = index as f32 / own.max(2.0);
            let opening = habit.opening * if index == 0 { 0.3 * open } else { 1.0 };
            parts.push(Part {
                start: start + heading * (length * (1.0 - leafy * back)),
                heading: swung(
                    heading,
                    hand(index) * opening * (1.0 + 0.4 * luck(0)),
                    habit.roll * luck(1),
                ),
                length: leaf * (1.0 + 0.25 * open * luck(2)) * (own - index as f32).min(1.0).sqrt(),
                stray: vec3(luck(3), luck(4), luck(5)) * habit.flutter + tilt,
                age: Some(
                    (2.5 + open * (1.3 * luck(6) + 1.2 * youth + 0.7 - 1.6 * back)).clamp(0.0, 4.0)
                        as u8,
                ),
            });
        }
    }
    parts
}

/// The most parts that a [`pattern`] has.
pub(super) fn parts(count: f32) -> usize {
    let twiglets = if count >= TWIGLETS_FROM { (count / PER_TWIGLET).ceil() } else { 0.0 };
    (count.ceil() + twiglets) as usize
}
