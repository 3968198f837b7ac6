//! Takes the parts of lines that show, and keeps the pen off ink that is already down.

use crate::cover::Cover;
use cultivar_render::plot::{Stroke, straightened};
use glam::{Vec2, Vec3};

/// In pens: the step at which a line is judged, the shortest line that is worth drawing,
/// and the longest way that it may run on wet ink.
const STEP: f32 = 0.4;
const SHORTEST: f32 = 1.8;
const LONGEST_RETRACE: f32 = 3.0;

pub struct Paper {
    pub pen: f32,
    /// Of a line that is partly hidden.
    pub shortest_piece: f32,
    limits: (Vec2, Vec2),
    inked: Cover,
}

impl Paper {
    pub fn new(page: Vec2, (low, high): (Vec2, Vec2), pen: f32, cell: f32) -> Self {
        Self {
            pen,
            shortest_piece: SHORTEST * pen,
            limits: (low + 0.5 * pen, high - 0.5 * pen),
            inked: Cover::new(page, cell),
        }
    }

    /// Adds to `strokes` the pieces of a line that pass a test. That is given a point, with its depth, and the line's heading.
    pub fn draw(
        &mut self,
        line: &[Vec3],
        shows: impl Fn(Vec3, Vec2) -> bool,
        strokes: &mut Vec<Stroke>,
    ) {
        let mut samples: Vec<(Vec2, bool)> = Vec::new();
        for [a, b] in line.array_windows() {
            let chord = (b - a).truncate();
            let (steps, heading) =
                ((chord.length() / (STEP * self.pen)).ceil().max(1.0), chord.normalize_or_zero());
            for step in u32::from(!samples.is_empty())..=steps as u32 {
                let at = a.lerp(*b, step as f32 / steps);
                let is_within = at.truncate().clamp(self.limits.0, self.limits.1) == at.truncate();
                samples.push((at.truncate(), is_within && shows(at, heading)));
            }
        }
        let length =
            |run: &[(Vec2, bool)]| run.array_windows().map(|[a, b]| a.0.distance(b.0)).sum::<f32>();
        let is_wet = |at: Vec2| self.inked.depth(at).is_finite();
        for run in samples.chunk_by_mut(|a, b| is_wet(a.0) == is_wet(b.0)) {
            if is_wet(run[0].0) && length(run) > LONGEST_RETRACE * self.pen {
                let last = run.len() - 1;
                run[1..last].iter_mut().for_each(|sample| sample.1 = false);
            }
        }
        for run in samples.chunk_by(|a, b| a.1 == b.1) {
            if run[0].1
                && length(run)
                    >= if run.len() == samples.len() {
                        SHORTEST * self.pen
                    } else {
                        self.shortest_piece
                    }
            {
                let points: Vec<Vec2> = run.iter().map(|sample| sample.0).collect();
                for ends in points.array_windows() {
                    self.inked.add_rod(ends.map(|at| at.extend(0.0)), [0.3 * self.pen; 2]);
                }
                strokes.push(straightened(&points, 0.06 * self.pen));
            }
        }
    }
}

/// A smooth, repeatable wander from 0 to 1, which turns about once in each unit.
pub fn wander(seed: u32, at: f32) -> f32 {
    let luck = |step: f32| {
        cultivar_growth::common::hash(seed.wrapping_mul(7919).wrapping_add(step as u32))
    };
    let share = at.fract();
    luck(at) + (luck(at + 1.0) - luck(at)) * share * share * (3.0 - 2.0 * share)
}
