//! The light that does not come straight from the sun: the sky's, through the gaps in the crown,
//! and what leaves, wood and ground pass on.

use super::{
    beams::{self, Beam, Grid, Moments, falling_on},
    geometry::Geometry,
    matter,
    sun::SunMap,
};
use crate::light::Daylight;
use cultivar_mesh::linear_from_srgb;
use fearless_simd::{Level, dispatch};
use glam::{Vec3, vec3};
use rayon::prelude::*;

/// The share of a leaf's area that it hides from a beam: a half on average, less as leaves overlap.
const LEAF_HIDES: f32 = 0.45;
/// A tube hides a quarter of its surface, but all that is behind it. This makes up for that.
const WOOD_HIDES: f32 = 0.5;
/// Light that is passed on varies slowly, so it has fewer cells and directions.
const COARSE_SIDE: f32 = 0.36;
const COARSE_WAYS: usize = 9;
/// The most parts whose light is looked up. They stand for the rest.
const MOST_SOURCES: usize = 100_000;

/// The sky's light in a grid that fits the plants closely.
pub(super) struct Sky {
    grid: Grid,
    moments: Vec<Moments>,
}

pub(super) struct Ambient {
    sky: Sky,
    skylight: Vec3,
    /// A wider grid that takes in the ground round about.
    grid: Grid,
    /// The moments of the red, green and blue that is passed on, then those of the sky.
    moments: Vec<[f32; 16]>,
    /// The sky's moments in the open.
    open: Moments,
}

/// The ambient light at one point.
pub(super) struct Glow {
    sky: Moments,
    skylight: Vec3,
    passed: [f32; 16],
    /// A nook that sees less sky than the places round it gets less of other light too.
    nook: f32,
}

impl Glow {
    #[inline(always)]
    pub fn on(&self, normal: Vec3) -> Vec3 {
        let passed = |first: usize| falling_on(&self.passed[first..], normal);
        self.skylight * falling_on(&self.sky, normal)
            + vec3(passed(0), passed(4), passed(8)) * self.nook
    }
}

/// Calls `visit` with the place, hiding area and share of light passed on of every `stride`th part.
/// A part that is longer than `longest` comes in pieces.
fn each_part(
    geometry: &Geometry,
    stride: usize,
    longest: f32,
    mut visit: impl FnMut(Vec3, f32, &dyn Fn() -> Vec3),
) {
    let mut spread = |from: Vec3, to: Vec3, area: f32, passes: &dyn Fn() -> Vec3| {
        let pieces = (from.distance(to) / longest + 1.0).min(64.0) as usize;
        for piece in 0..pieces {
            let at = from.lerp(to, (piece as f32 + 0.5) / pieces as f32);
            visit(at, area * stride as f32 / pieces as f32, passes);
        }
    };
    for leaf in geometry.leaves.iter().step_by(stride) {
        let area = 2.0 * leaf.axis.cross(leaf.side).length() * leaf.shape.fill();
        let hides = if leaf.shape.is_shoot() { 0.8 } else { LEAF_HIDES };
        let passes = || matter::passed_on(Some(leaf.shape), linear_from_srgb(leaf.colour));
        spread(leaf.position, leaf.position + leaf.axis, area * hides, &passes);
    }
    for [a, b] in geometry.twigs.iter().step_by(stride) {
        let area = 0.8 * (a.radius + b.radius) * a.position.distance(b.position);
        spread(a.position, b.position, area, &|| {
            matter::passed_on(None, linear_from_srgb(b.colour))
        });
    }
    for index in (0..geometry.triangles.len()).step_by(stride) {
        let corners = geometry.corners(index);
        let ([a, b, c], first) = (corners.map(|corner| corner.position), corners[0]);
        let area =
            0.5 * (b - a).cross(c - a).length() * first.shape.map_or(WOOD_HIDES, |_| LEAF_HIDES);
        let (near, far) =
            if a.distance_squared(b) > a.distance_squared(c) { (c, b) } else { (b, c) };
        spread(a.midpoint(near), far, area, &|| {
            matter::passed_on(first.shape, linear_from_srgb(first.colour))
        });
    }
}

/// The share of each cell that its contents hide.
pub(super) fn density(geometry: &Geometry, grid: &Grid) -> Vec<f32> {
    let (mut density, per_area) = (vec![0.0; grid.count()], grid.cell.powi(-2));
    each_part(geometry, 1, grid.cell, |at, area, _| density[grid.index(at)] += area * per_area);
    density
}

fn sky_in(grid: &Grid, density: &[f32], day: &Daylight, ways: usize) -> Vec<Moments> {
    let beams = beams::ways(ways).map(|way| Beam::new(grid, way, day.sky_towards(way), &[]));
    let mut moments = vec![[0.0; 4]; grid.count()];
    beams::shine(grid, density, None, beams.collect(), &mut moments);
    moments
}

impl Sky {
    pub fn new(
        geometry: &Geometry,
        (low, high): (Vec3, Vec3),
        day: &Daylight,
        side: f32,
        ways: usize,
    ) -> Self {
        let pad = 0.06 * (high - low).y.max(0.3 * (high - low).max_element());
        let grid = Grid::new(low - vec3(pad, 0.0, pad), high + vec3(pad, 0.3 * pad, pad), side);
        Self { moments: sky_in(&grid, &density(geometry, &grid), day, ways), grid }
    }
}

impl Ambient {
    /// `ground` is the linear colour of what is under the plants.
    pub fn new(
        geometry: &Geometry,
        sky: Sky,
        sun: Option<&SunMap>,
        day: &Daylight,
        ground: Vec3,
    ) -> Self {
        let (low, extent) = (sky.grid.origin, sky.grid.cells.as_vec3() * sky.grid.cell);
        let pad = vec3(1.0, 0.0, 1.0) * 0.4 * extent.y;
        let grid = Grid::new(
            low - pad,
            low + extent + pad,
            COARSE_SIDE * (sky.grid.count() as f32).cbrt().max(60.0),
        );
        let sunlight = |at: Vec3, normal: Vec3| {
            day.sunlight
                * sun
                    .map_or(0.0, |sun| dispatch!(Level::new(), simd => sun.sharp(simd, at, normal)))
        };
        let parts = geometry.leaves.len() + geometry.twigs.len() + geometry.triangles.len();
        // For each cell: the area that hides, then that times the share and the light that it passes on.
        let mut cells = vec![(0.0, Vec3::ZERO, Vec3::ZERO); grid.count()];
        each_part(geometry, (parts / MOST_SOURCES) | 1, grid.cell, |at, area, passes| {
            let (passes, cell) = (passes() * area, &mut cells[grid.index(at)]);
            // A sheet catches half a beam on average, and spreads it over two faces.
            let light = sunlight(at + day.sun * (0.3 * sky.grid.cell), day.sun) * 0.25
                + day.skylight * sky.moments[sky.grid.index(at)][0];
            *cell = (cell.0 + area, cell.1 + passes, cell.2 + passes * light);
        });
        let density: Vec<f32> = cells.iter().map(|cell| cell.0 / (grid.cell * grid.cell)).collect();
        let seen = sky_in(&grid, &density, day, 2 * COARSE_WAYS);
        let open = seen[grid.count() - 1];
        let glow = |((area, passes, light), seen): (&(f32, Vec3, Vec3), &Moments)| {
            // What does not get out is passed on again and again.
            let kept = 0.85 * (1.0 - seen[0] / open[0]).max(0.0);
            *light / (*area + 1e-30) / (1.0 - *passes / (*area + 1e-30) * kept)
        };
        let glows: Vec<Vec3> = cells.iter().zip(&seen).map(glow).collect();
        let floor = |index: usize| {
            let lit = sunlight(grid.middle(index).with_y(low.y), Vec3::Y) * day.sun.y;
            ground * (lit + day.skylight * falling_on(&seen[index], Vec3::Y))
        };
        let floors: Vec<Vec3> = (0..grid.level()).map(floor).collect();
        let channel = |channel: usize| {
            let [glows, floors] = [&glows, &floors]
                .map(|all| all.iter().map(|one| one[channel]).collect::<Vec<f32>>());
            let (outside, mut sums) =
                ((ground * day.on_ground())[channel], vec![[0.0; 4]; grid.count()]);
            let down = beams::ways(COARSE_WAYS).map(|way| Beam::new(&grid, way, 0.0, &[]));
            let up = beams::ways(COARSE_WAYS).map(|way| Beam::new(&grid, -way, outside, &floors));
            for beams in [down.collect(), up.collect()] {
                beams::shine(&grid, &density, Some(&glows), beams, &mut sums);
            }
            sums
        };
        let passed: Vec<Vec<Moments>> = (0..3).into_par_iter().map(channel).collect();
        let cell = |i: usize| {
            let parts = [passed[0][i], passed[1][i], passed[2][i], seen[i]];
            std::array::from_fn(|term| parts[term / 4][term % 4])
        };
        Self {
            moments: (0..grid.count()).map(cell).collect(),
            grid,
            sky,
            skylight: day.skylight,
            open,
        }
    }

    /// The width of the finest cell.
    pub fn cell(&self) -> f32 {
        self.sky.grid.cell
    }

    #[inline(always)]
    pub fn at(&self, point: Vec3) -> Glow {
        let (sky, passed) = (
            self.sky.grid.sample(&self.sky.moments, point),
            self.grid.sample(&self.moments, point),
        );
        let nook = (0.4 + 0.6 * sky[0] / (passed[12] + 1e-4)).min(1.15);
        Glow { sky, skylight: self.skylight, passed, nook }
    }

    /// What level ground gets, however far out, and the share of the sky that it sees.
    #[inline(always)]
    pub fn on_ground(&self, point: Vec3) -> (Vec3, f32) {
        let (near, within) = (self.sky.grid.inside(point, 0.12), self.grid.inside(point, 0.25));
        if within == 0.0 {
            return (self.skylight, 1.0);
        }
        let glow = self.at(point);
        let [fine, coarse, open] =
            [&glow.sky[..], &glow.passed[12..], &self.open].map(|sky| falling_on(sky, Vec3::Y));
        let seen = (1.0 + ((coarse + (fine - coarse) * near) / open - 1.0) * within).min(1.0);
        let passed = |first: usize| falling_on(&glow.passed[first..], Vec3::Y);
        (self.skylight * seen + vec3(passed(0), passed(4), passed(8)) * within, seen)
    }
}
