//! A fir's spray: shoots set end to end, which fork as they would year by year.

use super::pattern::Part;
use crate::common::hash;
use glam::Vec3;

/// Radians between a side shoot and its stem, and the most that it strays from the spray's plane.
const FORK: f32 = 0.8;
const STRAY: f32 = 0.45;
/// The most radians that a pair of side shoots is rolled round its stem.
const ROLL: f32 = 0.6;
/// For the stem, its side shoots and theirs: a shoot's length, and the chance that each of its side buds opens.
const LENGTHS: [f32; 3] = [1.3, 1.0, 0.8];
const BUDDING: [f32; 3] = [0.945, 0.47, 0.0];
/// The most years that a side shoot, and one on that, grows for. So an old spray is long and narrow.
const LIVES: [f32; 2] = [5.6, 2.8];
/// The years that a shoot takes on the stem. Others take one.
const STEM_YEARS: f32 = 1.35;

struct Bud {
    year: f32,
    /// The shoots that it has yet to make in its own line.
    life: f32,
    start: Vec3,
    heading: Vec3,
    order: usize,
    /// The shoot that it continues.
    after: Option<usize>,
}

/// Shoots come in the same order whatever their count, for the sake of morphs. `open` is from 0 to 1 as
/// the spray opens, and `usual` is a shoot's length.
pub(super) fn frond(count: f32, number: u32, open: f32, usual: f32) -> Vec<Part> {
    let (start, heading) = (Vec3::ZERO, Vec3::X);
    let first = Bud { year: 0.0, life: f32::MAX, start, heading, order: 0, after: None };
    let (mut buds, mut parts) = (vec![first], Vec::<Part>::new());
    for index in 0..count.ceil() as usize {
        let chance = |draw: u32| hash((number * 1024 + index as u32) * 32 + draw);
        let next = (0..buds.len()).min_by(|a, b| buds[*a].year.total_cmp(&buds[*b].year));
        let Bud { year, life, start, heading, order, after } = buds.swap_remove(next.unwrap_or(0));
        let own = LENGTHS[order] * (0.8 + 0.4 * chance(0));
        let length = usual * (1.0 + (own - 1.0) * open) * (count - index as f32).min(1.0).sqrt();
        // The year's new growth is paler.
        after.into_iter().for_each(|old| parts[old].age = Some(u8::from(order > 0)));
        let age = (2.0 + open * (0.6 + 1.4 * chance(1) + 0.5 * start.length())).min(4.0) as u8;
        parts.push(Part { start, heading, length, stray: Vec3::ZERO, age: Some(age) });

        let across = Vec3::Z
            .cross(heading)
            .normalize_or(Vec3::Y)
            .rotate_axis(heading, ROLL * (2.0 * chance(20) - 1.0));
        for (hand, draw) in [(0.0, 2), (-1.0, 8), (1.0, 14)] {
            let luck = |own: u32| 2.0 * chance(draw + own) - 1.0;
            let (life, wait, stray, order, after) = match hand == 0.0 {
                true if life > 1.0 => {
                    let wait = if order == 0 { STEM_YEARS } else { 1.0 };
                    (life - 1.0, wait, 0.4 * STRAY, order, Some(index))
                }
                false if chance(draw + 4) < BUDDING[order] => {
                    (LIVES[order] * chance(draw + 5), 1.3, STRAY, order + 1, None)
                }
                _ => continue,
            };
            let opening = hand * FORK * (1.0 + 0.25 * luck(0)) + 0.16 * luck(1);
            let way =
                heading * opening.cos() + across * opening.sin() + Vec3::Z * (stray * luck(2));
            let (year, start) =
                (year + wait * (1.0 + 0.3 * luck(3)), start + heading * (0.88 * length));
            buds.push(Bud { year, life, start, heading: way.normalize(), order, after });
        }
    }
    parts
}
