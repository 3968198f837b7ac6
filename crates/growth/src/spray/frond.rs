//! A fir's spray: shoots set end to end, which fork as they would year by year.

use super::pattern::Part;
use crate::common::hash;
use glam::Vec3;

/// Radians between a side shoot and its stem, and the most that it strays from the spray's plane.
const FORK: f32 = 0.85;
const STRAY: f32 = 0.5;
/// The years that a shoot takes on the main stem. Others take one.
const LEAD: f32 = 0.65;
struct Bud {
    year: f32,
    start: Vec3,
    heading: Vec3,
    order: f32,
    /// The shoot that it continues.
    after: Option<usize>,
}

/// Shoots come in the same order whatever their count, for the sake of morphs. `open` is from 0 to 1 as
/// the spray opens, and `usual` is a shoot's length.
pub(super) fn frond(count: f32, number: u32, open: f32, usual: f32) -> Vec<Part> {
    let first = Bud { year: 0.0, start: Vec3::ZERO, heading: Vec3::X, order: 0.0, after: None };
    let (mut buds, mut parts) = (vec![first], Vec::<Part>::new());
    for index in 0..count.ceil() as usize {
        let luck = |draw: u32| 2.0 * hash((number * 1024 + index as u32) * 16 + draw) - 1.0;
        let next = (0..buds.len()).min_by(|a, b| buds[*a].year.total_cmp(&buds[*b].year));
        let Bud { year, start, heading, order, after } = buds.swap_remove(next.unwrap_or(0));
        let length = usual * (1.0 + 0.25 * open * luck(0)) * (count - index as f32).min(1.0).sqrt();
        // The year's new growth is paler.
        after.into_iter().for_each(|old| parts[old].age = Some(u8::from(year > 3.0)));
        let age = (2.0 + open * (1.3 + 0.7 * luck(1) + 0.6 * start.length())).min(4.0) as u8;
        parts.push(Part { start, heading, length, stray: Vec3::ZERO, age: Some(age) });

        let across = Vec3::Z.cross(heading).normalize_or(Vec3::Y);
        for (hand, draw) in [(0.0, 3), (-1.0, 7), (1.0, 11)] {
            let luck = |own: u32| luck(draw + own);
            let opening = hand * FORK * (1.0 + 0.25 * luck(0)) + 0.12 * luck(1);
            let way =
                heading * opening.cos() + across * opening.sin() + Vec3::Z * (STRAY * luck(2));
            let (wait, along, order, after) = match (hand == 0.0, order == 0.0) {
                (true, is_main) => (if is_main { LEAD } else { 1.0 }, 0.88, order, Some(index)),
                _ => (1.3 + 1.2 * order, 0.65 + 0.2 * luck(1), order + 1.0, None),
            };
            let (year, start) =
                (year + wait * (1.0 + 0.45 * luck(3)), start + heading * (length * along));
            buds.push(Bud { year, start, heading: way.normalize(), order, after });
        }
    }
    parts
}
