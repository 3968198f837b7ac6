//! What plants are held against, and by how much one misses it.

use crate::{
    Error, Finding, Medium,
    figure::{Figure, Grid, centred},
    habit::Habit,
    palette::Palette,
    plane::{Plane, ramp},
};
use cultivar_genome::{Genome, Plan};
use cultivar_growth::{Growth, Skeleton, grow, try_grow};
use cultivar_render::{Backdrop, Scene, Size, View};
use glam::{Vec3, Vec3Swizzles, Vec4};

/// About the cells along a side of each grid.
const SIDES: [f32; 2] = [72.0, 160.0];

/// How well a plant is looked at. Each costs several times the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    Quick,
    Close,
    /// As the picture shows its tree: large, with leaves of their own size, and then made small.
    True,
}

impl Look {
    /// Which of the two grids it has, the pixels drawn for each cell, and the most segments. A plant with
    /// more would be slow to breed.
    fn terms(self) -> (usize, f32, usize) {
        match self {
            Self::Quick => (0, 1.0, 26_000),
            Self::Close => (1, 1.0, 90_000),
            Self::True => (1, 2.2, 200_000),
        }
    }
}

/// A plant as it was drawn.
#[derive(Clone, Debug)]
pub(crate) struct Seen {
    pub figure: Figure,
    /// The share of its height that is below its lowest fork, where the crown's outline genes start.
    pub first_fork: f32,
    /// How far it is from standing well and being full in the round.
    flaws: f32,
    /// About how long it took, in segments.
    pub work: usize,
}

pub(crate) struct Aim {
    pub habit: Habit,
    /// `None` for a sketch.
    pub palette: Option<Palette>,
    /// How far the crown's texture and gaps can be trusted, from 0 for flat colour to 1.
    pub detail: f32,
    pub medium: Medium,
    /// Whether a plant that is too dense is drawn in part, as a dense parent's children must be.
    pub takes_dense: bool,
    grids: [Grid; 2],
    figures: [Figure; 2],
}

impl Aim {
    pub fn new(found: &Finding) -> Result<Self, Error> {
        Self::of(found).ok_or(Error::NoTree)
    }

    fn of(found: &Finding) -> Option<Self> {
        let (is_sketch, area) = (found.medium == Medium::Sketch, found.mask().bounds()?);
        let marks = found.pixels();
        let picture = if is_sketch {
            found.cover.map(|cover| Vec3::splat(0.5).extend(1.0) * cover)
        } else {
            marks.clone()
        };
        let grid = |side: f32, closing: f32| {
            let rows =
                (side * (area.y.len() as f32 / area.x.len() as f32).sqrt().clamp(0.5, 1.3)).round();
            let columns = rows * (1.35 * area.x.len() as f32 / area.y.len() as f32 + 0.2);
            Grid { columns: columns as usize, rows: rows as usize, closing }
        };
        let habit = Habit::of(&picture, &marks, grid(96.0, 0.0), is_sketch)?;
        // No plant has just the picture's limbs, so a bare tree is judged by their reach.
        let grids = SIDES.map(|side| grid(side, 0.03 + 0.07 * habit.bare));
        let figures = [Figure::of(&picture, grids[0])?, Figure::of(&picture, grids[1])?];
        let palette =
            Some(Palette::of(&centred(&picture, grids[1])?, &figures[1]))
                .filter(|_| !is_sketch)
                .map(|palette| {
                    if found.medium == Medium::Photo { palette.out_of_the_shade() } else { palette }
                });
        let detail = ramp(figures[1].texture, 0.1, 0.22) * ramp(figures[1].fullness, 0.995, 0.97);
        Some(Self {
            habit,
            palette,
            detail,
            medium: found.medium,
            takes_dense: false,
            grids,
            figures,
        })
    }

    pub fn figure(&self, look: Look) -> &Figure {
        &self.figures[look.terms().0]
    }

    /// Draws a plant as its thumbnail is drawn. `None` if it is too dense, or shows nothing.
    pub fn see(&self, genome: &Genome, look: Look) -> Option<Seen> {
        let (grid, fineness, budget) = look.terms();
        let grid = self.grids[grid];
        let side = fineness * grid.rows as f32 * self.figure(look).greatest_width().max(1.0) / 0.88;
        let growth = Growth::default().for_pixels(side).within(budget);
        let plants = [try_grow(genome, &growth)
            .or_else(|| self.takes_dense.then(|| grow(genome, &growth)))?];
        let size = Size::nearest(side as u32, side as u32);
        let picture = Scene::framed(&plants, View::FRONT, size, Backdrop::Transparent).draw();
        let cells =
            picture.pixels().iter().map(|pixel| Vec4::from(pixel.map(f32::from)) * (1.0 / 255.0));
        let cells = Plane { width: side as usize, height: side as usize, cells: cells.collect() };
        let [plant] = &plants;
        let work = work(plant, side);
        Some(Seen {
            figure: Figure::of(&cells, grid)?,
            first_fork: first_fork(plant),
            flaws: flaws(genome, plant),
            work,
        })
    }

    /// 0 for a plant that is just like the picture. A hundredth is as bad as that much less overlap.
    pub fn miss(&self, genome: &Genome, seen: &Seen, look: Look) -> f32 {
        let (wanted, own) = (self.figure(look), &seen.figure);
        let pairs = wanted.masses.cells.iter().zip(&own.masses.cells);
        let (apart, total) = pairs
            .fold((0.0, 1e-6), |(apart, total), (a, b)| (apart + (a - b).abs(), total + a + b));
        let ratio = |a: f32, b: f32| (a / b).ln().abs();
        let trunk = match (wanted.trunk, own.trunk) {
            (Some(wanted), Some(own)) => {
                let astray: f32 =
                    wanted.line.iter().zip(own.line).map(|(a, b)| (a - b).abs()).sum();
                let spread = (self.girth(wanted.spread) - own.spread).abs();
                0.3 * (astray + spread) + 0.025 * ratio(self.girth(wanted.width), own.width)
            }
            (Some(_), None) => 0.04,
            (None, _) => 0.0,
        };
        let foliage =
            0.12 * (wanted.grain - own.grain).abs() + 0.05 * ratio(wanted.laciness, own.laciness);
        let colour =
            self.palette.map_or(0.0, |palette| palette.crown.yz().distance(own.colour.yz()));
        (1.0 - wanted.outline.overlap(&own.outline))
            + 0.4 * apart / total
            + 0.12 * (wanted.crown_base - own.crown_base).abs()
            + 0.1 * (wanted.fullness - own.fullness).abs()
            + trunk
            + self.detail * foliage
            + (0.03 + 0.06 * self.detail + 0.4 * self.habit.bare) * (wanted.slant - own.slant).abs()
            + self.habit.bare * 0.2 * ratio(wanted.laciness, own.laciness)
            + 0.025 * (colour - 1.0).max(0.0)
            // Any bushy tree fills a palm's outline better than fronds do.
            + (0.2 + 0.3 * self.habit.palm) * self.habit.clash(genome)
            + seen.flaws
    }

    /// The width of trunk to give for one that is drawn so wide. A sketch's single line is no measure
    /// of it, and a photo may show only its lit side.
    pub fn girth(&self, drawn: f32) -> f32 {
        drawn.clamp(if self.medium == Medium::CutOut { 0.012 } else { 0.03 }, 0.2)
    }
}

/// The time that a plant takes to grow, draw and measure in a picture of this side, with a twig's as 1.
fn work(plant: &Skeleton, side: f32) -> usize {
    // It takes several tries to find how much of a dense plant fits.
    let twigs = plant.points().len() * if plant.is_cut_short() { 6 } else { 1 };
    let stout =
        plant.points().iter().filter(|point| point.radius * side > 0.8 * plant.size()).count();
    twigs + 14 * stout + (0.7 * plant.leaves().len() as f32 + 0.2 * side * side) as usize
}

fn first_fork(plant: &Skeleton) -> f32 {
    let limbs = plant.limbs();
    let boughs = limbs
        .iter()
        .filter(|limb| limb.parent.is_some_and(|parent| limbs[parent as usize].parent.is_none()));
    let top = plant.bounds().1.y.max(1e-9);
    boughs.map(|limb| plant.points_of(limb)[0].position.y / top).fold(0.8, f32::min).max(0.0)
}

/// A picture has one side, and cannot object to a tree that is flat, or whose limbs hold it off the ground.
fn flaws(genome: &Genome, plant: &Skeleton) -> f32 {
    if genome.plan() != Plan::default() {
        return 0.0;
    }
    let (low, high) = plant.bounds();
    let (extent, sunk) = (high - low, -plant.lowest_wood().min(0.0));
    0.5 * (0.75 - extent.z / extent.x).max(0.0) + 3.0 * (sunk / extent.y - 0.01).max(0.0)
}
