//! Shortens a plotter's work: fewer points, fewer lifts of the pen, and less travel between them.

use super::Stroke;
use glam::Vec2;
use rstar::{RTree, primitives::GeomWithData};

/// The longest run of strokes that is tried backwards.
const LONGEST_TURN: usize = 60;
/// The most such trials in a pass.
const MOST_TRIALS: usize = 20_000_000;

/// The same lines, in an order with little travel. Ends no farther apart than `join` are joined.
pub fn routed(strokes: Vec<Stroke>, join: f32) -> Vec<Stroke> {
    let mut route = nearest_first(strokes, join);
    // Reversing a run of strokes changes only the moves to it and from it.
    let mut ends: Vec<(Vec2, Vec2, usize)> = route
        .iter()
        .zip(0..)
        .map(|(stroke, index)| (stroke[0], stroke[stroke.len() - 1], index))
        .collect();
    let (longest, gap) = (LONGEST_TURN.min(MOST_TRIALS / ends.len().max(1)), |a: Vec2, b: Vec2| {
        a.distance_squared(b).sqrt()
    });
    for first in (1..ends.len()).cycle().take(3 * ends.len()) {
        for last in first..(first + longest).min(ends.len() - 1) {
            let [before, start, end, after] =
                [ends[first - 1].1, ends[first].0, ends[last].1, ends[last + 1].0];
            if gap(before, end) + gap(start, after) < gap(before, start) + gap(end, after) {
                ends[first..=last].reverse();
                ends[first..=last]
                    .iter_mut()
                    .for_each(|(start, end, _)| std::mem::swap(start, end));
            }
        }
    }
    let mut joined = Vec::new();
    for (start, _, index) in ends {
        follow(&mut joined, std::mem::take(&mut route[index]), start, join);
    }
    joined
}

fn nearest_first(mut strokes: Vec<Stroke>, join: f32) -> Vec<Stroke> {
    let ends = |stroke: &Stroke, index: usize| {
        [stroke[0], stroke[stroke.len() - 1]].map(|at| GeomWithData::new(at.to_array(), index))
    };
    let all = strokes.iter().zip(0..).flat_map(|(stroke, index)| ends(stroke, index));
    let (mut waiting, mut route, mut pen) =
        (RTree::bulk_load(all.collect()), Vec::new(), Vec2::ZERO);
    while let Some(&nearest) = waiting.nearest_neighbor(pen.to_array()) {
        let stroke = std::mem::take(&mut strokes[nearest.data]);
        for end in ends(&stroke, nearest.data) {
            waiting.remove(&end);
        }
        pen = follow(&mut route, stroke, Vec2::from(*nearest.geom()), join);
    }
    route
}

/// Adds a stroke from one of its ends, and gives the other.
fn follow(route: &mut Vec<Stroke>, mut stroke: Stroke, start: Vec2, join: f32) -> Vec2 {
    if stroke[0] != start {
        stroke.reverse();
    }
    let end = stroke[stroke.len() - 1];
    match route.last_mut() {
        Some(last) if last[last.len() - 1].distance(start) <= join => {
            last.extend(&stroke[usize::from(last[last.len() - 1] == start)..])
        }
        _ => route.push(stroke),
    }
    end
}

/// Without the points that move a line by less than `tolerance`.
pub fn straightened(line: &[Vec2], tolerance: f32) -> Stroke {
    let (mut kept, mut from, mut waiting) = (vec![line[0]], 0, vec![line.len() - 1]);
    while let Some(&to) = waiting.last() {
        let chord = line[to] - line[from];
        let stray = |index: usize| {
            let offset = line[index] - line[from];
            let share = offset.dot(chord) / chord.length_squared().max(1e-20);
            (offset.distance_squared(chord * share.clamp(0.0, 1.0)), index)
        };
        match (from + 1..to).map(stray).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((squared, index)) if squared > tolerance * tolerance => waiting.push(index),
            _ => {
                kept.push(line[to]);
                from = to;
                waiting.pop();
            }
        }
    }
    kept
}
