//! Wood in pen and ink. A twig is one line, which parts into two edges as it thickens, and a bough has hatching between them.

use crate::{
    cover::Cover,
    paper::{Paper, wander},
};
use cultivar_growth::Bark;
use cultivar_mesh::{Knot, Strand, Wood};
use cultivar_render::plot::Stroke;
use glam::{Vec2, Vec3, vec2};
use std::f32::consts::{PI, TAU};

/// Away from the sun, on the page.
const SHADE: Vec2 = vec2(0.8, 0.6);
/// In pens: edges that are nearer their middle than this are one line.
const PARTING: f32 = 0.14;
/// In pens: the gap between lines of hatching, in full shade and in full light.
const HATCH_GAPS: [f32; 2] = [1.25, 7.5];

/// A place along a limb.
#[derive(Clone, Copy)]
struct Station {
    at: Vec3,
    /// From the middle to the line of the edge.
    half: f32,
    heading: Vec2,
    /// How much narrower it gets for each length along it.
    taper: f32,
    /// The length so far.
    run: f32,
}

impl Station {
    /// A point of its near side, from -1 at one edge to 1 at the other.
    fn across(&self, share: f32) -> Vec3 {
        let rise = self.half * (1.0 - share * share).max(0.0).sqrt();
        self.at + (self.heading.perp() * (share * self.half)).extend(-rise)
    }

    /// From 0 in full light to 1 in full shade.
    fn shade(&self, share: f32) -> f32 {
        0.5 + 0.5 * share * (2.5 * self.heading.perp().dot(SHADE)).clamp(-1.0, 1.0)
    }
}

pub struct Limb {
    stations: Vec<Station>,
    is_ring: bool,
    seed: u32,
}

impl Limb {
    /// The trunk of a plant that `stands` goes on into the ground, so that its edges reach that.
    pub fn new(wood: &Wood, strand: &Strand, stands: bool, pen: f32) -> Self {
        let first = wood.knots[strand.knots[0]];
        let start = strand.fork.map(|fork| Knot { at: wood.knots[fork].at, ..first });
        let sunk = Knot {
            at: first.at + Vec3::Y * (0.8 * first.radius),
            radius: 1.25 * first.radius,
            ..first
        };
        let start = start.or(stands.then_some(sunk));
        let mut knots: Vec<Knot> =
            start.into_iter().chain(strand.knots.iter().map(|knot| wood.knots[*knot])).collect();
        knots.dedup_by(|next, last| (next.at - last.at).truncate().length() < 0.3 * pen);
        let half = |knot: &Knot| {
            Some(knot.radius - 0.5 * pen).filter(|half| *half > PARTING * pen).unwrap_or(0.0)
        };
        let mut run = 0.0;
        let station = |(index, knot): (usize, &Knot)| {
            // A thick limb's heading is taken over a longer way, so that its edges are smooth.
            let is_far =
                |other: &&Knot| (other.at - knot.at).truncate().length() > 0.35 * knot.radius;
            let before = knots[..index].iter().rev().find(is_far).unwrap_or(&knots[0]);
            let after = knots[index + 1..].iter().find(is_far).unwrap_or(&knots[knots.len() - 1]);
            let chord = (after.at - before.at).truncate();
            run += (knot.at - knots[index.saturating_sub(1)].at).truncate().length();
            let taper =
                ((before.radius - after.radius) / chord.length().max(1e-6)).clamp(-0.9, 0.9);
            Station {
                at: knot.at,
                half: half(knot),
                heading: chord.normalize_or(Vec2::NEG_Y),
                taper,
                run,
            }
        };
        let stations = knots.iter().enumerate().map(station).collect();
        Self { stations, is_ring: wood.is_ring(strand.knots[0]), seed: strand.knots[0] as u32 }
    }

    pub fn girth(&self) -> f32 {
        self.stations[0].half
    }

    /// It hides what is behind it, as far as the inner side of its edges.
    pub fn add_to(&self, cover: &mut Cover) {
        let mut from = self.stations[0];
        for (index, to) in self.stations.iter().enumerate() {
            if from.at.distance(to.at) > 0.15 * to.half || index + 1 == self.stations.len() {
                cover.add_rod(
                    [from.at, to.at],
                    [from.half, to.half].map(|half| 0.985 * half - 0.75 * cover.cell),
                );
                from = *to;
            }
        }
    }

    /// `is_clear` says whether a point shows, if what is within a depth of it counts as before it.
    pub fn outline(
        &self,
        is_clear: &impl Fn(Vec3, f32) -> bool,
        paper: &mut Paper,
        strokes: &mut Vec<Stroke>,
    ) {
        let thick = self.stations.iter().rposition(|station| station.half > 0.0);
        // Limbs at one depth hide each other's edges, and so run together at a fork.
        let shows = |at: Vec3, _| is_clear(at, 0.0);
        let edge = |stations: &[Station], side: f32| -> Vec<Vec3> {
            let (mut line, mut last) = (Vec::new(), None::<Vec2>);
            for Station { at, half, heading, taper, .. } in stations {
                let out = heading * taper + heading.perp() * (side * (1.0 - taper * taper).sqrt());
                let turn = last
                    .replace(out)
                    .filter(|_| *half > 0.0)
                    .map_or(0.0, |last| out.angle_to(last));
                let steps = (turn.abs() / 0.25) as u32 + 1;
                let round = (0..steps)
                    .rev()
                    .map(|step| Vec2::from_angle(turn * step as f32 / steps as f32).rotate(out));
                line.extend(round.map(|out| at + (out * half).extend(0.8 * half)));
            }
            line
        };
        let Some(thick) = thick else {
            return paper.draw(&edge(&self.stations, 1.0), shows, strokes);
        };
        let (mut one, mut other) = (
            edge(&self.stations, 1.0),
            edge(&self.stations[..self.stations.len().min(thick + 2)], -1.0),
        );
        for (line, station, from) in [
            (&mut one, self.stations[self.stations.len() - 1], 1.0),
            (&mut other, self.stations[0], -1.0),
        ] {
            if station.half > 0.0 && !self.is_ring {
                let ahead = station.taper.acos() * from;
                let sweep = if from > 0.0 { -2.0 * ahead } else { -TAU - 2.0 * ahead };
                let cap = (0..=12).map(|step| {
                    Vec2::from_angle(ahead + sweep * step as f32 / 12.0).rotate(station.heading)
                });
                if from < 0.0 {
                    line.reverse();
                }
                line.extend(
                    cap.map(|out| station.at + (out * station.half).extend(0.8 * station.half)),
                );
            }
        }
        [one, other].iter().for_each(|line| paper.draw(line, shows, strokes));
    }

    pub fn hatch(
        &self,
        bark: Bark,
        is_clear: &impl Fn(Vec3, f32) -> bool,
        paper: &mut Paper,
        strokes: &mut Vec<Stroke>,
    ) {
        let pen = paper.pen;
        let mut draw = |line: &[Vec3], half: f32| {
            paper.draw(line, |at, _| is_clear(at, -0.6 * half - pen), strokes);
        };
        let is_furrowed = bark.depth > 0.25;
        let widest = self.stations.iter().map(|station| station.half).fold(0.0, f32::max);
        // Lanes halve the gaps between coarser ones. Each is drawn where its own gap suits the shade.
        let levels = (0..if is_furrowed { 9 } else { 1 })
            .take_while(|level| widest / (1 << level) as f32 > 0.6 * pen);
        for (level, lane) in levels.flat_map(|level| (0..1 << level).map(move |lane| (level, lane)))
        {
            let (gap, seed) = (
                1.0 / (1 << level) as f32,
                self.seed.wrapping_mul(1031).wrapping_add((1 << level) + lane),
            );
            let share = (2 * lane + 1) as f32 * gap - 1.0;
            let is_drawn = |station: &Station| {
                let luck = wander(seed, station.run / (11.0 * pen));
                let wanted =
                    HATCH_GAPS[1] * (HATCH_GAPS[0] / HATCH_GAPS[1]).powf(station.shade(share));
                // A slim bough is darker, to lead into the twigs that are solid ink.
                let wanted = wanted * (station.half / (7.0 * pen)).clamp(0.5, 1.0);
                let fills = level == 0 && (0.6 * pen..1.15 * pen).contains(&station.half);
                fills
                    || is_furrowed
                        && station.half * gap > 0.7 * pen
                        && station.half * gap * (0.45 + 1.5 * luck) > wanted * pen
                        && luck > 0.14
            };
            for run in self
                .stations
                .chunk_by(|a, b| is_drawn(a) == is_drawn(b))
                .filter(|run| is_drawn(&run[0]))
            {
                let point = |station: &Station| {
                    let sway = wander(
                        self.seed.wrapping_add((3.0 * share + 3.0) as u32),
                        station.run / (14.0 * pen),
                    ) - 0.5;
                    let room =
                        (station.half / pen - 1.2).clamp(0.0, 1.4) * pen * (1.0 - share * share);
                    station.across(share + sway * bark.roughness.max(0.4) * room / station.half)
                };
                draw(&run.iter().map(point).collect::<Vec<Vec3>>(), run[0].half);
            }
        }
        // Smooth bark is shaded by arcs round the limb, and a birch has its dashes.
        let mut next = 0.0;
        for station in
            self.stations.iter().filter(|station| !is_furrowed && station.half >= 1.15 * pen)
        {
            if station.run < next {
                continue;
            }
            let luck =
                |draw: u32| wander(self.seed.wrapping_add(draw), (station.run * 50.0).floor());
            next = station.run + (1.9 + 3.0 * bark.marks * luck(1)) * pen;
            let (depth, side) =
                (2.0 * station.shade(1.0) - 1.0, (2.0 * station.shade(1.0) - 1.0).signum());
            let reach = (0.9 + 0.45 * luck(2)) * (0.5 + 0.5 * depth.abs());
            let (from, to) = if luck(3) < 0.5 * bark.marks {
                (PI - reach, PI - 0.6 * luck(4))
            } else {
                (0.0, reach)
            };
            let arc = (0..=6).map(|step| {
                let (sin, cos) = (from + (to - from) * step as f32 / 6.0).sin_cos();
                station.across(side * cos)
                    - (station.heading * (0.3 * station.half * sin)).extend(0.0)
            });
            draw(&arc.collect::<Vec<Vec3>>(), station.half);
        }
    }
}
