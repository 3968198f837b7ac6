//! A plant redrawn for printing, standing on its base at the height that was asked for.

use super::{bounds, clumps, leaves, limbs, part::Part};
use crate::{Foliage, Print, Wood};
use cultivar_growth::{Leaf, Skeleton};
use glam::{Vec2, Vec3, vec3};

/// The cells across the thinnest part: as a rule, and at the least.
const CELLS_ACROSS: [f32; 2] = [3.0, 2.6];
/// A cell is a byte.
const MOST_CELLS: f32 = 2.5e8;
const MOST_ALONG: f32 = 1500.0;
/// A stout model still gets so many cells along it, unless they would be finer than printers are.
const LEAST_ALONG: f32 = 280.0;
const FINEST_MM: f32 = 0.2;
/// A leaf of this share of the span is a mass in itself.
const LARGE_LEAF: f32 = 0.085;

/// How fine a model is.
#[derive(Clone, Copy)]
pub(super) struct Grain {
    pub cell: f32,
    pub thinnest: f32,
    /// The radius of the thinnest rod, with an allowance for what meshing takes off.
    pub least: f32,
    /// The model's longest side, roughly.
    pub span: f32,
    pub is_flat: bool,
}

/// The foliage, and which knots of the wood go with it.
pub(super) struct Dressing {
    pub parts: Vec<Part>,
    pub kept: Vec<bool>,
    /// Knots that bear masses, each with their volume.
    pub burdens: Vec<(usize, f32)>,
}

pub(super) struct Figure {
    pub parts: Vec<Part>,
    pub grain: Grain,
}

impl Grain {
    fn new(size: Vec3, print: Print) -> Self {
        let (span, wanted) =
            (size.max_element(), print.min_thickness_mm.min(0.25 * print.height_mm));
        let room = size.max(Vec3::splat(0.4 * print.height_mm)).element_product();
        let coarsest = (room / MOST_CELLS).cbrt().max(span / MOST_ALONG);
        let cell =
            (wanted / CELLS_ACROSS[0]).min((span / LEAST_ALONG).max(FINEST_MM)).max(coarsest);
        let thinnest = wanted.max(CELLS_ACROSS[1] * cell);
        let is_flat = size.min_element() < 0.15 * span;
        Self { cell, thinnest, least: 0.5 * thinnest + 0.46 * cell, span, is_flat }
    }
}

impl Figure {
    pub fn new(skeleton: &Skeleton, print: Print) -> Self {
        let is_shown = |_: &&Leaf| print.foliage != Foliage::None;
        let tips = skeleton.leaves().iter().filter(is_shown).map(|leaf| leaf.position + leaf.axis);
        let (low, high) = bounds(skeleton.points().iter().map(|point| point.position).chain(tips));
        let scale = 0.95 * print.height_mm / (high.y - low.y).max(0.02 * skeleton.size());
        let turn = |v: Vec3| vec3(v.x, -v.z, v.y) * scale;
        let place = |at: Vec3| turn(at - skeleton.root().with_y(low.y));
        let grain = Grain::new(turn(high - low).abs(), print);

        let wood = Wood::new(skeleton, |at| (place(at), scale), grain.thinnest);
        let placed = |leaf: &Leaf| {
            Leaf::loose(
                [place(leaf.position), turn(leaf.axis), turn(leaf.side)],
                [0; 3],
                leaf.shape,
            )
        };
        let foliage: Vec<(Leaf, usize)> =
            skeleton.leaves().iter().filter(is_shown).map(placed).zip(wood.seats.clone()).collect();
        let are_large =
            foliage.iter().filter(|(leaf, _)| leaf.axis.length() > LARGE_LEAF * grain.span);
        let are_small = 3 * are_large.count() < foliage.len();
        let Dressing { mut parts, kept, burdens } = match (print.foliage, skeleton.has_fronds()) {
            (Foliage::Clumps, true) => leaves::fronds(&wood, &foliage, 0.4, grain),
            (Foliage::Leaves, true) => leaves::fronds(&wood, &foliage, 1.1, grain),
            (Foliage::Clumps, _) if are_small => clumps::clumps(&wood, &foliage, grain),
            _ => leaves::apart(&wood, &foliage, grain),
        };
        let base = print.base_mm().max(2.0 * grain.least);
        let (foot, reach) = limbs::add(&wood, &kept, &burdens, skeleton.bark(), grain, &mut parts);
        let mut figure = Self { parts, grain };
        let scale = figure.stand(base, print.height_mm);
        figure.add_base(foot * scale, reach * scale, base, print.height_mm);
        figure
    }

    pub fn bounds(&self) -> (Vec3, Vec3) {
        let boxes = self.parts.iter().map(|part| part.bounds(self.grain.least));
        bounds(boxes.flat_map(|(low, high)| [low, high]))
    }

    /// Raises it on to the base and gives it its height. It gives how much larger that made it.
    fn stand(&mut self, base: f32, height: f32) -> f32 {
        let (mut whole, mut floor) = (1.0, 0.0);
        // What is already as thin as it may be does not shrink, so this takes a few tries.
        for _ in 0..5 {
            let top = (self.bounds().1.z - floor).max(self.grain.least);
            let scale = ((height - base) / top).clamp(0.2 / whole, 1.3 / whole);
            let shift = Vec3::Z * (base - floor * scale);
            self.parts.iter_mut().for_each(|part| part.adjust(scale, shift));
            (whole, floor) = (whole * scale, base);
        }
        whole
    }

    /// The base lies under the foot, and under the centre of mass so that the model stands.
    fn add_base(&mut self, foot: Vec2, reach: f32, height: f32, model_height: f32) {
        let least = self.grain.least;
        let weighed = self.parts.iter().map(|part| {
            let (low, high) = part.bounds(least);
            (low.midpoint(high).truncate(), part.volume(least))
        });
        let (moment, mass) =
            weighed.fold((Vec2::ZERO, 1e-9), |sum, (at, mass)| (sum.0 + at * mass, sum.1 + mass));
        let (weight, usual) = (moment / mass, 0.19 * self.grain.span.min(1.5 * model_height));
        let apart = foot.distance(weight);
        let radius = usual.max(6.0 * least).max(reach + 0.5 * apart + 0.3 * usual);
        self.parts.push(Part::Base { centre: foot.midpoint(weight), radius, height });
    }
}
