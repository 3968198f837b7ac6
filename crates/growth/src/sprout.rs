//! What a plan grows into: centre lines and twigs, before they have girth, colour or leaves.

use crate::{
    Growth, Limb,
    luck::{Luck, Path},
};
use cultivar_genome::{
    Genome,
    tables::{coat, habit, wood},
};
use glam::Vec3;

/// The segments between two askings whether the plant is still wanted: a few milliseconds' work.
const ASK_EVERY: usize = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Tint {
    /// From 0 at the root to 1 at the tips: how readily it takes the tip colour.
    Along(f32),
    /// The same, over a colour that stands in for the wood's.
    Over([u8; 3], f32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Knot {
    pub position: Vec3,
    /// The pipe rule gives its radius from the share of the trunk's sap that it carries, and taper
    /// from its scale. With both at 1, `radius` is all there is.
    pub flow: f32,
    pub size: f32,
    /// In units of [`Sprout::girth`].
    pub radius: f32,
    /// How many limbs it stands for.
    pub boost: f32,
    pub tint: Tint,
}

/// A segment that bears leaves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Twig {
    pub end: Vec3,
    /// From its start to its end.
    pub step: Vec3,
    /// A unit vector towards where ranked leaves point.
    pub side: Vec3,
    pub limb: u32,
    pub path: Path,
    /// How many clusters it bears.
    pub clusters: f32,
    /// Scales its leaves.
    pub scale: f32,
    /// From 0 to 1 and shared by a bough, so that colour varies in patches.
    pub patch: f32,
}

/// The length that knots' radii are measured in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Girth {
    /// The trunk's radius, which the wood genes set.
    Trunk,
    Metre,
}

pub(crate) struct Sprout<'a> {
    pub growth: &'a Growth,
    pub luck: &'a Luck,
    pub habit: habit::Genes,
    pub wood: wood::Genes,
    pub coat: coat::Genes,
    /// Parts whose progress has reached this do not branch, so that the plant fits its budget.
    pub limit: f32,
    /// Segments so far, and any steps that drew nothing.
    pub work: usize,
    is_wanted: &'a dyn Fn() -> bool,
    ask_at: usize,
    pub girth: Girth,
    pub knots: Vec<Knot>,
    pub limbs: Vec<Limb>,
    pub twigs: Vec<Twig>,
    /// Whether `paths` is kept, with one for each knot.
    pub is_traced: bool,
    pub paths: Vec<Path>,
}

impl<'a> Sprout<'a> {
    pub fn new(
        genome: &Genome,
        growth: &'a Growth,
        luck: &'a Luck,
        limit: f32,
        is_wanted: &'a dyn Fn() -> bool,
    ) -> Self {
        let usual = growth.budget.min(32_768);
        Self {
            growth,
            luck,
            habit: habit::Genes::of(genome),
            wood: wood::Genes::of(genome),
            coat: coat::Genes::of(genome),
            limit,
            work: 0,
            is_wanted,
            ask_at: ASK_EVERY,
            girth: Girth::Trunk,
            // Room for a usual tree, as growing these costs more than reserving them.
            knots: Vec::with_capacity(usual),
            limbs: Vec::with_capacity(usual / 4),
            twigs: Vec::with_capacity(usual / 2),
            is_traced: growth.is_traced || !genome.cuts().is_empty(),
            paths: Vec::new(),
        }
    }

    /// Plans stop as soon as this is false.
    #[inline]
    pub fn fits(&self) -> bool {
        self.work <= self.growth.budget
    }

    /// Notes the branch that the latest knots belong to.
    #[inline]
    pub fn trace(&mut self, path: Path) {
        if self.is_traced {
            self.paths.resize(self.knots.len(), path);
        }
    }

    /// Makes a limb of the knots from `first` on.
    #[inline]
    pub fn end_limb(&mut self, first: usize, parent: Option<u32>, closed: bool, path: Path) {
        let points = first as u32..self.knots.len() as u32;
        self.limbs.push(Limb { parent, closed, points, luck: path.bits() as u32 });
        if self.work >= self.ask_at {
            self.ask_at += ASK_EVERY;
            // A plant that nobody wants stops as one that does not fit.
            self.work += if (self.is_wanted)() { 0 } else { self.growth.budget };
        }
    }

    /// How leafy a part is that is not a tip, from 0 to 1.
    #[inline]
    pub fn inner_leaves(&self, progress: f32) -> f32 {
        ((progress.clamp(0.0, 1.0) - 1.0) * 8.0 + self.coat.leaf_reach * 9.0).clamp(0.0, 1.0)
    }

    /// The longest side of the box round the centre lines.
    pub fn size(&self) -> f32 {
        let grow = |(low, high): (Vec3, Vec3), knot: &Knot| {
            (low.min(knot.position), high.max(knot.position))
        };
        let (low, high) = self.knots.iter().fold((Vec3::ZERO, Vec3::ZERO), grow);
        (high - low).max_element().max(1e-6)
    }

    /// The heights of the lowest fork on a trunk and of the top, which is always the greater.
    pub fn crown_heights(&self) -> (f32, f32) {
        let heights = self.knots.iter().map(|knot| knot.position.y);
        let top = heights.fold(0.1 * self.size(), f32::max);
        let is_trunk = |limb: u32| self.limbs[limb as usize].parent.is_none();
        let boughs = self.limbs.iter().filter(|limb| limb.parent.is_some_and(is_trunk));
        let forks = boughs.map(|limb| self.knots[limb.points.start as usize].position.y);
        (forks.fold(0.8 * top, f32::min).max(0.0), top)
    }
}

/// How much of a part is there, where `margin` is how far past its threshold it is, as a share of
/// that threshold. With no softness, all or nothing.
#[inline]
pub(crate) fn presence(margin: f32, softness: f32) -> f32 {
    if softness > 0.0 {
        (0.5 + 2.0 * margin / softness).clamp(0.0, 1.0)
    } else if margin >= 0.0 {
        1.0
    } else {
        0.0
    }
}

/// The numbers from 0 up to a count, each with how much of it is there: 1 but for the last.
#[inline]
pub(crate) fn parts(count: f32) -> impl Iterator<Item = (usize, f32)> {
    (0..)
        .map(move |i: i32| (i as usize, crate::quick::smaller(count - i as f32, 1.0)))
        .take_while(|(_, part)| *part > 0.0)
}
