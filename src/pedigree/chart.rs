//! Lays a family tree on a page. Its columns wrap into bands, as words do into lines, so that a long
//! line of descent is no thin strip. All lengths are in sides of one plant's picture.

use super::{Node, Pedigree};
use glam::{Vec2, vec2};

const ROW: f32 = 1.08;
/// Above each band is a lane for the lines from earlier bands, and then room for labels.
const LANE: f32 = 0.06;
const HEADER: f32 = 0.3;
/// Wrapping is harder to read, so it must gain this much in size.
const LEAST_GAIN: f32 = 1.25;
/// Unless the room is tall, a band has at least so many columns.
const LEAST_PER_BAND: usize = 3;
const CURVE_STEPS: u8 = 12;

#[derive(Default)]
pub struct Chart {
    per_band: usize,
    pitch: f32,
    /// The top and bottom of each.
    bands: Vec<(f32, f32)>,
    pub size: Vec2,
}

impl Chart {
    /// The wrapping with the largest pictures in this `room`, where none above `most_side` is any better.
    pub fn new(pedigree: &Pedigree, room: Vec2, most_side: f32) -> Self {
        let rows: Vec<usize> = pedigree.columns.iter().map(|column| column.nodes.len()).collect();
        // Tall columns need room for their lines to fan out.
        let pitch = (1.18 + 0.07 * rows.iter().copied().max().unwrap_or(1) as f32).min(2.2);
        let wrapped = |per_band: usize| {
            let mut bottom = 0.0;
            let band = |rows: &[usize]| {
                let top = bottom;
                bottom += HEADER + ROW * rows.iter().copied().max().unwrap_or(1) as f32;
                (top, bottom)
            };
            let bands = rows.chunks(per_band).map(band).collect();
            Self { per_band, pitch, bands, size: vec2(per_band as f32 * pitch, bottom) }
        };
        let merit = |chart: &Self| {
            chart.side_in(room).min(most_side) / if chart.is_wrapped() { LEAST_GAIN } else { 1.0 }
        };
        // Bands are as even as they can be, and of two that do as well, the last and widest is taken.
        let all = (1..=rows.len()).rev().map(|bands| wrapped(rows.len().div_ceil(bands)));
        let least = if room.x < 0.8 * room.y { 1 } else { LEAST_PER_BAND.min(rows.len()) };
        all.filter(|chart| chart.per_band >= least)
            .max_by(|a, b| merit(a).total_cmp(&merit(b)))
            .unwrap_or_default()
    }

    /// The side of a picture when it all just fits.
    pub fn side_in(&self, room: Vec2) -> f32 {
        (room / self.size).min_element()
    }

    pub fn is_wrapped(&self) -> bool {
        self.bands.len() > 1
    }

    /// From one column to the next.
    pub fn pitch(&self) -> f32 {
        self.pitch
    }

    pub fn centre(&self, node: &Node) -> Vec2 {
        let (top, bottom) = self.bands[node.column / self.per_band];
        let across = (node.column % self.per_band) as f32 + 0.5;
        vec2(across * self.pitch, (top + HEADER + bottom) / 2.0 + node.y * ROW)
    }

    /// The line from a parent's right edge to its child's left. It passes behind no other picture.
    pub fn link(&self, parent: &Node, child: &Node) -> Vec<Vec2> {
        let (from, to) =
            (self.centre(parent) + vec2(0.5, 0.0), self.centre(child) - vec2(0.5, 0.0));
        let (gap, shares) = (
            self.pitch - 1.0,
            (0..=CURVE_STEPS).map(|step| f32::from(step) / f32::from(CURVE_STEPS)),
        );
        if child.column == parent.column + 1 && !child.column.is_multiple_of(self.per_band) {
            let bend = vec2(0.55 * gap, 0.0);
            return shares
                .map(|at| {
                    curve([from, from + bend, to - bend], at)
                        .lerp(curve([from + bend, to - bend, to], at), at)
                })
                .collect();
        }
        // Lines from different parents keep a little apart.
        let apart = 0.025 * ((parent.y + parent.column as f32).rem_euclid(3.0).floor() - 1.0);
        let lane = self.bands[child.column / self.per_band].0 + LANE + apart;
        let (out, back) = (from.x + 0.36 * gap + apart, to.x - 0.36 * gap + apart);
        let turns =
            [from, vec2(out, from.y), vec2(out, lane), vec2(back, lane), vec2(back, to.y), to];
        let rounded = turns.array_windows().flat_map(|[before, at, after]: &[Vec2; 3]| {
            let short_of =
                |other: Vec2| at.move_towards(other, (at.distance(other) / 2.0).min(0.08));
            let corner = [short_of(*before), *at, short_of(*after)];
            shares.clone().step_by(3).map(move |share| curve(corner, share))
        });
        [from].into_iter().chain(rounded).chain([to]).collect()
    }
}

/// A point on a quadratic Bézier curve.
fn curve([from, by, to]: [Vec2; 3], share: f32) -> Vec2 {
    from.lerp(by, share).lerp(by.lerp(to, share), share)
}
