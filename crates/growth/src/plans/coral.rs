//! The genetic equation: each step adds its drivers to two angles, then moves along them.
//!
//! The drivers come from a table, which the genes modulate. With no table, the genes make one.

use crate::{
    branching::{self, Rule, Segment, Shoot},
    frame::{Angle, across},
    luck::{Luck, Path},
    sprout::{Sprout, parts},
};
use cultivar_genome::{DriverRow, Fan, Genome, Stretch, tables::coral::Genes};
use glam::{Vec3, vec3};
use std::f32::consts::{FRAC_PI_2, PI, TAU};

#[derive(Clone, Copy)]
struct State {
    phi: f32,
    theta: f32,
    /// Steps from the root: the equation's s.
    s: u32,
    /// Forks from the root.
    level: u16,
    /// The table row that the branch started at, and its steps since.
    row: u16,
    step: u16,
    /// Its place in its fork, from 1 for the + branch to -1 for the − branch.
    side: f32,
    /// Scales this branch's steps alone.
    stride: f32,
}

/// The drivers of one step.
struct Drive {
    dr: f32,
    dphi: f32,
    dtheta: f32,
    /// The steps in this branch.
    steps: f32,
    /// Where the next branches start, if the branch forks after this step.
    fork: Option<(u16, f32)>,
    goes_on: bool,
    row: Option<DriverRow>,
}

struct Coral<'a> {
    genes: Genes,
    luck: &'a Luck,
    rows: Vec<DriverRow>,
    /// Stands in for the rows of a table with repeats.
    course: Option<Vec<Stretch>>,
    /// Forks between the root and a tip.
    levels: f32,
}

pub(super) fn grow(genome: &Genome, sprout: &mut Sprout<'_>) {
    let (genes, luck) = (Genes::of(genome), sprout.luck);
    let rows = genome.drivers().map(|drivers| drivers.rows()).unwrap_or_default();
    let course = genome.drivers().and_then(|drivers| drivers.course());
    let forks = match &course {
        Some(course) => course.len() - 1,
        None => rows.iter().filter(|row| row.forks[0]).count(),
    };
    let levels = if rows.is_empty() { genes.levels } else { forks as f32 };
    let roots = parts(genes.fronds).map(|(number, presence)| {
        let path = Path::ROOT.child(number);
        let place = 2.0 * (number as f32 + 0.5) / genes.fronds - 1.0;
        let crowd = (genes.fronds - 1.0).min(1.0);
        let state = State {
            phi: place.min(1.0) * 0.9,
            theta: FRAC_PI_2 + crowd * genes.depth_bend.to_radians() * luck.normal(path, 6) * 0.6,
            s: 0,
            level: 0,
            row: 0,
            step: 0,
            side: 1.0,
            stride: genes.holdfast,
        };
        Shoot {
            state,
            path,
            size: 1.0 - crowd * 0.3 * luck.unit(path, 7),
            progress: 0.0,
            vigour: 1.0,
            presence,
        }
    });
    branching::grow(&Coral { genes, luck, rows, course, levels }, roots, sprout);
}

impl Rule for Coral<'_> {
    type State = State;

    fn node(
        &self,
        shoot: &Shoot<State>,
        _: Vec3,
        children: &mut Vec<Shoot<State>>,
    ) -> Option<Segment> {
        let (genes, mut state) = (&self.genes, shoot.state);
        let drive = match &self.course {
            Some(course) => self.by_course(&course[usize::from(state.level)], &state),
            None if self.rows.is_empty() => Some(self.by_genes(&state)),
            None => self.by_table(&state),
        };
        let Some(drive) = drive else {
            self.fork(shoot, state, (state.row + 1, 1.0), children);
            return None;
        };
        let (per_step, path) = (1.0 / drive.steps, shoot.path.child(20 + usize::from(state.step)));
        let wobble = genes.wobble.to_radians() * per_step.sqrt();
        let wave = |s: u32| libm::sinf(TAU * s as f32 / genes.wave_steps) * genes.wave.to_radians();
        let depth_bend = genes.depth_bend.to_radians();
        state.phi +=
            drive.dphi + genes.swirl.to_radians() * per_step + wobble * self.luck.normal(path, 0);
        state.theta +=
            drive.dtheta + wobble * self.luck.normal(path, 1) * (depth_bend * 3.0).min(1.0);
        if genes.wave > 0.0 {
            state.phi += wave(state.s + 1) - wave(state.s);
        }
        if genes.light != 0.0 || genes.current != 0.0 {
            let (phi, theta) = (Angle::radians(state.phi), Angle::radians(state.theta));
            let pull = per_step.min(0.5);
            state.phi += (genes.current * phi.cos - genes.light * phi.sin) * pull;
            state.theta += genes.light * phi.cos * theta.cos * pull;
        }
        let (phi, theta) = (Angle::radians(state.phi), Angle::radians(state.theta));
        let heading = vec3(phi.sin * theta.sin, phi.cos * theta.sin, theta.cos);
        let step = heading * (drive.dr * genes.length * shoot.size * state.stride);
        (state.s, state.step) = (state.s + 1, state.step + 1);
        let along = (f32::from(state.step) * per_step).min(1.0);
        if let Some(next) = drive.fork {
            self.fork(shoot, state, next, children);
        } else if drive.goes_on {
            let progress = (f32::from(state.level) + along) / (self.levels + 1.0);
            children.push(Shoot { state, progress, presence: 1.0, ..*shoot });
        }
        Some(Segment {
            swell: 1.0 + genes.swell * libm::sinf(PI * along).abs(),
            radius: drive.row.and_then(|row| row.width),
            colour: drive.row.and_then(|row| row.colour),
            ..Segment::new(step, across(heading, vec3(phi.cos, -phi.sin, 0.0)))
        })
    }
}

impl Coral<'_> {
    fn by_genes(&self, state: &State) -> Drive {
        let genes = &self.genes;
        let left = genes.steps - f32::from(state.step);
        let share = left.min(1.0) / genes.steps;
        let presence = (genes.levels - f32::from(state.level)).min(1.0);
        let bend = if state.level == 0 { 0.0 } else { genes.bend.to_radians() * state.side };
        Drive {
            dr: share,
            dphi: bend * share,
            dtheta: 0.0,
            steps: genes.steps,
            fork: (left <= 1.0 && presence > 0.0).then_some((0, presence)),
            goes_on: left > 1.0,
            row: None,
        }
    }

    /// `None` if the branch starts on a fork. As in the program that these tables are made for, a
    /// branch steps by its first row twice and stops before the last row.
    fn by_table(&self, state: &State) -> Option<Drive> {
        let (column, last) = (usize::from(state.side < 0.0), self.rows.len() - 1);
        let is_fork = |row: &DriverRow| row.forks[column];
        let first = usize::from(state.row);
        let row = &self.rows[first + usize::from(state.step.saturating_sub(1))];
        if is_fork(row) {
            return None;
        }
        let next = first + usize::from(state.step);
        let forks = next < last && is_fork(&self.rows[next]);
        // Only a branch's first rows are counted, to keep long tables quick.
        let run = self.rows[first..].iter().take(40).take_while(|row| !is_fork(row)).count();
        Some(Drive {
            fork: forks.then_some((next as u16 + 1, 1.0)),
            goes_on: next < last,
            ..self.by_row(row, state, run + 1)
        })
    }

    /// `None` if the branch starts on a fork.
    fn by_course(&self, stretch: &Stretch, state: &State) -> Option<Drive> {
        let step = usize::from(state.step);
        let goes_on = step + 1 < stretch.steps.len();
        Some(Drive {
            fork: (!goes_on).then_some((0, 1.0)),
            goes_on,
            ..self.by_row(stretch.steps.get(step)?, state, stretch.steps.len())
        })
    }

    /// One step by a row, in a branch of so many steps.
    fn by_row(&self, row: &DriverRow, state: &State, steps: usize) -> Drive {
        let (column, gain) =
            (usize::from(state.side < 0.0), self.genes.table_gain * state.side.abs());
        Drive {
            dr: row.dr,
            dphi: row.dphi_rad[column] * gain,
            dtheta: row.dtheta_rad[column] * gain,
            steps: steps as f32,
            fork: None,
            goes_on: false,
            row: Some(*row),
        }
    }

    fn fork(
        &self,
        shoot: &Shoot<State>,
        at: State,
        (row, presence): (u16, f32),
        children: &mut Vec<Shoot<State>>,
    ) {
        let (genes, luck) = (&self.genes, self.luck);
        let ways = (genes.ways + genes.ways_spread * luck.normal(shoot.path, 0)).clamp(1.0, 8.0);
        let half_fan = genes.fan.to_radians() / 2.0;
        let mut add = |number: usize, part: f32, side: f32, turn: f32| {
            let path = shoot.path.child(number);
            let front = luck.unit(path, 1) * 2.0 - 1.0;
            let state = State {
                phi: at.phi + turn,
                theta: at.theta + genes.depth_bend.to_radians() * front,
                level: at.level + 1,
                row,
                step: 0,
                side,
                stride: 1.0 + genes.stagger * (1.8 * luck.unit(path, 2) - 0.9),
                ..at
            };
            let size = (shoot.size * genes.shrink * part.sqrt()).clamp(1e-6, 1e3);
            let progress = f32::from(state.level) / (self.levels + 1.0);
            children.push(Shoot {
                state,
                path,
                size,
                progress,
                vigour: 1.0,
                presence: presence * part.sqrt(),
            });
        };
        if let Some(course) = &self.course {
            let Some(Fan { branches, angle_rad, sides, .. }) = course[usize::from(at.level)].fan
            else {
                return;
            };
            // The genes count from their neutral two prongs.
            let branches = (branches + (ways - 2.0)).max(1.0);
            let apart = angle_rad * genes.table_gain + 2.0 * half_fan / (branches - 1.0).max(1.0);
            for (number, part) in parts(branches) {
                let turn = apart * (number as f32 - (branches - 1.0) / 2.0);
                for (twin, side) in sides.iter().enumerate() {
                    add(2 * number + twin, part, *side, turn);
                }
            }
        } else if self.rows.is_empty() || usize::from(row) < self.rows.len() {
            for (number, part) in parts(ways) {
                // The first two are the outermost, and later ones grow in between them.
                let side = match number {
                    0 => 1.0,
                    1 => -1.0,
                    _ => 1.0 - 2.0 * (number - 1) as f32 / (ways - 1.0).max(number as f32),
                };
                let apart = if number == 0 { (ways - 1.0).min(1.0) } else { 1.0 };
                add(number, part, side, half_fan * side * apart);
            }
        }
    }
}
