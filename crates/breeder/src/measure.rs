//! What a gardener would measure on a grown plant, seen from the front.

use crate::{
    colour::oklab,
    sketch::{SIDE, Sketch},
};
use cultivar_genome::Genome;
use cultivar_growth::{Leaf, Limb, Point, Shape, Skeleton};
use glam::{Vec2, Vec3, Vec4};
use std::ops::{Index, IndexMut};

/// In cells. A sketch blurs a crown by this much, which would give a slender one a broad top.
const BLUR: f32 = 0.7;
/// From this share of blossom, a plant has its flowers' colour and not its leaves'.
pub(crate) const FLOWERING: f32 = 0.55;
/// A plant whose twigs hang more than this wears curtains, as a willow does.
pub(crate) const CURTAINED: f32 = 0.7;

/// How a change in a measure is counted. Each holds the least change that is clear in a thumbnail.
#[derive(Clone, Copy)]
enum Scale {
    Difference(f32),
    /// A factor, after adding a floor that keeps tiny values from counting.
    Ratio(f32, f32),
}

macro_rules! measures {
    ($($(#[$doc:meta])* $variant:ident $name:literal $scale:expr;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Measure { $($(#[$doc])* $variant,)+ }

        impl Measure {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub fn name(self) -> &'static str {
                [$($name),+][self as usize]
            }

            fn scale(self) -> Scale {
                use Scale::{Difference, Ratio};
                [$($scale),+][self as usize]
            }
        }
    };
}

measures! {
    /// Width over height.
    Width "width" Ratio(1.155, 0.22);
    /// The share of the height that is below the crown.
    Trunk "trunk" Difference(0.075);
    /// The trunk's diameter as a share of the plant's size.
    Girth "girth" Ratio(1.32, 0.0);
    /// How many times wider the trunk gets on its way up.
    Belly "belly" Difference(0.04);
    /// The mean fall of the limbs' tips, from -1 (straight up) to 1.
    Hang "hang" Difference(0.24);
    /// The width of the crown's top as a share of its widest.
    Top "top" Difference(0.135);
    /// The width of the crown's upper half over its lower.
    Vase "vase" Ratio(1.35, 0.0);
    /// Degrees from upright, of the line from the foot to the centre of the thickest wood.
    Lean "lean" Difference(8.5);
    /// How far limbs point one way, beyond what the lean explains, from 0 to 1.
    Sweep "sweep" Difference(0.17);
    /// How much the thick limbs zigzag, in radians.
    Gnarl "gnarl" Ratio(1.4, 0.35);
    /// How level the limbs lie, from 0 to 1.
    Tiers "tiers" Difference(0.13);
    /// The share of the crown that cannot be seen through.
    Density "density" Difference(0.085);
    Trunks "trunks" Ratio(1.24, 0.0);
    /// 1 with leaves and 0 without.
    Leaves "leaves" Difference(0.3);
    /// A leaf's length as a share of the plant's size.
    LeafSize "leaf_size" Ratio(1.35, 0.0);
    /// 1 with sprays and 0 with single leaves.
    Sprays "sprays" Difference(0.4);
    /// The share of the leaves that are needles.
    Needles "needles" Difference(0.4);
    /// The share of the foliage that is flowers.
    Blossom "blossom" Difference(0.2);
    Rings "rings" Ratio(1.45, 0.0);
    /// A ring's radius as a share of the plant's size.
    RingSize "ring_size" Ratio(1.3, 0.0);
    /// How much the rings differ in size, as a share of their mean.
    Lobes "lobes" Difference(0.14);
    /// How far the rings are turned edge-on, from 0 to 1.
    Twist "twist" Difference(0.16);
    /// Of the leaves or flowers, or of the wood if it has none, in OKLCH.
    Hue "hue" Difference(14.0);
    Lightness "lightness" Difference(0.06);
    Richness "richness" Difference(0.03);
    BarkLightness "bark_lightness" Difference(0.1);
}

impl Measure {
    /// The change from one value to another, in clear steps.
    pub fn steps(self, from: f32, to: f32) -> f32 {
        match self.scale() {
            Scale::Difference(clear) => (to - from) / clear,
            // Zero stands for a part that the plant lacks.
            Scale::Ratio(_, floor) if from + floor <= 0.0 || to + floor <= 0.0 => 0.0,
            Scale::Ratio(clear, floor) => {
                libm::logf((to + floor) / (from + floor)) / libm::logf(clear)
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Measures {
    values: [f32; Measure::ALL.len()],
    /// 1 if it leans or is swept to the right, and -1 if to the left.
    pub side: f32,
    pub is_flowering: bool,
    pub seed: u64,
}

impl Index<Measure> for Measures {
    type Output = f32;

    fn index(&self, measure: Measure) -> &f32 {
        &self.values[measure as usize]
    }
}

impl IndexMut<Measure> for Measures {
    fn index_mut(&mut self, measure: Measure) -> &mut f32 {
        &mut self.values[measure as usize]
    }
}

/// The place along `amounts`, counted from their near edge, below which lies `share` of their sum.
fn quantile(amounts: &[f32; SIDE], share: f32) -> f32 {
    let mut left = share * amounts.iter().sum::<f32>();
    for (index, amount) in amounts.iter().enumerate() {
        if left < *amount {
            return index as f32 + left / amount;
        }
        left -= amount;
    }
    SIDE as f32
}

impl Measures {
    pub fn of(genome: &Genome, plant: &Skeleton, sketch: &Sketch) -> Self {
        let mut measures =
            Self { values: [0.0; _], side: 1.0, is_flowering: false, seed: genome.seed() };
        measures.crown(sketch);
        measures.coat(genome, plant, sketch);
        if plant.limbs().first().is_some_and(|limb| limb.closed) {
            measures.rings(plant);
        } else if !plant.limbs().is_empty() {
            measures.trunks(plant);
            measures.limbs(plant);
        }
        measures
    }

    fn crown(&mut self, sketch: &Sketch) {
        let (mut rows, mut columns, mut widths) = ([0.0; SIDE], [0.0; SIDE], [0.0; SIDE]);
        let (mut hidden, mut spanned) = (0.0, 1e-6);
        for (y, patches) in sketch.patches.chunks(SIDE).enumerate() {
            // Even a thin spray marks out the crown's extent.
            let covers: [f32; SIDE] = std::array::from_fn(|x| patches[x].crown_cover);
            let present = covers.map(|cover| (cover * 3.5).min(1.0));
            rows[y] = present.iter().sum();
            columns.iter_mut().zip(present).for_each(|(column, own)| *column += own);
            widths[y] = (quantile(&present, 0.95) - quantile(&present, 0.05)) * rows[y].min(1.0);
            (hidden, spanned) = (hidden + covers.iter().sum::<f32>(), spanned + rows[y]);
        }
        self[Measure::Density] = hidden / spanned;

        let (foot, height) = ((SIDE as f32 - sketch.extent.y) / 2.0, sketch.extent.y.max(0.5));
        let (base, top) = (quantile(&rows, 0.04), foot + height);
        self[Measure::Trunk] = ((base - foot) / height).clamp(0.0, 1.0);
        // The tips give the width that a ruler would, and the bulk that which a glance does.
        let bulk = (quantile(&columns, 0.97) - quantile(&columns, 0.03)).max(0.5);
        self[Measure::Width] = (sketch.extent.x.max(0.5) * bulk).sqrt() / height;

        let width_at = |share: f32| {
            let at = (base + (top - base) * share - 0.5).clamp(0.0, SIDE as f32 - 1.001);
            let below = at as usize;
            widths[below] + (widths[below + 1] - widths[below]) * at.fract()
        };
        let width_between = |from: f32, to: f32| {
            (0..5).map(|i| width_at(from + (to - from) * i as f32 / 4.0)).sum::<f32>() / 5.0 + 0.1
        };
        let widest = [0.0, 0.2, 0.4, 0.6].map(|from| width_between(from, from + 0.3));
        self[Measure::Top] =
            width_between(0.8, 0.97) / (widest.into_iter().fold(0.0, f32::max) + BLUR);
        self[Measure::Vase] = width_between(0.5, 0.85) / width_between(0.05, 0.4);
    }

    fn coat(&mut self, genome: &Genome, plant: &Skeleton, sketch: &Sketch) {
        let (sum, area) = sketch.patches.iter().fold((Vec3::ZERO, 1e-9), |(sum, area), patch| {
            (sum + patch.wood_colour, area + patch.wood)
        });
        let wood = oklab(sum / area);
        let mut main = wood;
        if !plant.leaves().is_empty() {
            // Flowers and leaves are seen apart: their mean would be a beige that is not there.
            self.is_flowering = genome.get("blossom").is_some_and(|share| share >= FLOWERING);
            let is_main = |leaf: &&Leaf| {
                leaf.shape != Shape::Berry && (leaf.shape == Shape::Blossom) == self.is_flowering
            };
            let colour = |leaf: &Leaf| Vec3::from_array(leaf.colour.map(f32::from)).extend(255.0);
            let sum: Vec4 = plant.leaves().iter().filter(is_main).map(colour).sum();
            main = oklab(sum.truncate() / sum.w.max(1.0));
            let count = |is_it: fn(Shape) -> bool| {
                plant.leaves().iter().filter(|leaf| is_it(leaf.shape)).count() as f32
            };
            let all = plant.leaves().len() as f32;
            self[Measure::Leaves] = 1.0;
            self[Measure::Needles] =
                count(|shape| shape == Shape::Needle || shape.is_shoot()) / all;
            self[Measure::Sprays] = (plant.spray() - 1.0).min(1.0);
            self[Measure::Blossom] = count(|shape| shape == Shape::Blossom) / all;
            // A coarse plant has fewer and larger leaves than the real one, whose size is this gene.
            self[Measure::LeafSize] = genome.get("leaf_size").unwrap_or_default();
        }
        self[Measure::Hue] = libm::atan2f(main.z, main.y).to_degrees().rem_euclid(360.0);
        self[Measure::Lightness] = main.x;
        self[Measure::Richness] = libm::hypotf(main.y, main.z);
        self[Measure::BarkLightness] = wood.x;
    }

    fn trunks(&mut self, plant: &Skeleton) {
        let height = plant.bounds().1.y.max(0.1 * plant.size());
        let trunks = || {
            plant
                .limbs()
                .iter()
                .filter(|limb| limb.parent.is_none())
                .map(|limb| plant.points_of(limb))
        };
        let stoutest =
            trunks().max_by(|a, b| a[0].radius.total_cmp(&b[0].radius)).unwrap_or_default();
        let radius_at = |share: f32| {
            let y = share * height;
            let crossing = stoutest.array_windows().find(|[_, to]| to.position.y >= y);
            crossing.map_or(stoutest[0].radius, |[from, to]| {
                let along = (y - from.position.y) / (to.position.y - from.position.y).max(1e-12);
                from.radius + (to.radius - from.radius) * along
            })
        };
        self[Measure::Girth] = (radius_at(0.05) + radius_at(0.12)) / (height * plant.size()).sqrt();
        let mut waist = f32::MAX;
        let widening = |point: &Point| {
            waist = waist.min(point.radius);
            point.radius / waist
        };
        self[Measure::Belly] = stoutest.iter().map(widening).fold(1.0, f32::max);
        self[Measure::Trunks] =
            trunks().map(|trunk| (2.5 * trunk[0].radius / stoutest[0].radius).min(1.0)).sum();

        // Hanging twigs hide a trunk, but only in part do they shorten it.
        let forks = plant.limbs().iter().filter(|limb| limb.parent.is_some());
        let is_bough = |start: &Point| start.radius > 0.04 * stoutest[0].radius;
        let starts = forks.map(|limb| plant.points_of(limb)[0]).filter(is_bough);
        let first_fork = starts.map(|start| start.position.y / height).fold(1.0, f32::min);
        self[Measure::Trunk] = (self[Measure::Trunk] + first_fork.max(0.0)) / 2.0;
    }

    fn limbs(&mut self, plant: &Skeleton) {
        let foot = plant.points()[0].radius;
        let (mut bulk, mut reach, mut tips) = (Vec2::ZERO, Vec3::ZERO, Vec2::ZERO);
        let (mut length, mut rise, mut zigzag, mut thick) = (1e-20, 0.0, 0.0, 1e-20);
        for limb in plant.limbs() {
            let points = plant.points_of(limb);
            let (first, last) = (points[0], points[points.len() - 1]);
            if limb.parent.is_none() || first.radius > 0.12 * foot {
                for [from, to] in points.array_windows() {
                    let share = to.radius / foot;
                    let weight =
                        from.position.distance(to.position) * share * share * share * share;
                    bulk += (from.position + to.position).truncate() * weight;
                }
                zigzag += zigzag_of(points);
                thick += first.radius;
            }
            if limb.parent.is_some() {
                let (chord, tip) = (
                    last.position - first.position,
                    last.position - points[points.len() - 2].position,
                );
                (reach, length, rise) =
                    (reach + chord, length + chord.length(), rise + chord.y.abs());
                tips += Vec2::new(-tip.y, tip.length());
            }
        }
        let slope = bulk.x / bulk.y.max(0.3 * bulk.x.abs() + 1e-20);
        let sweep = (reach.x - 0.5 * slope.clamp(-1.0, 1.0) * reach.y.max(0.0)) / length;
        self.side = if slope + sweep < 0.0 { -1.0 } else { 1.0 };
        self[Measure::Lean] = libm::atanf(slope.abs()).to_degrees();
        self[Measure::Sweep] = sweep.abs().min(1.0);
        self[Measure::Hang] = tips.x / (tips.y + 1e-20);
        self[Measure::Tiers] = 1.0 - rise / length;
        self[Measure::Gnarl] = zigzag / thick;
    }

    fn rings(&mut self, plant: &Skeleton) {
        // Its radius, its hose's, and how far it is from facing the eye.
        let ring = |limb: &Limb| {
            let points = plant.points_of(limb);
            let [a, b, c] =
                [0, points.len() / 4, points.len() / 2].map(|index| points[index].position);
            let facing = (b - a).cross(c - a).normalize_or_zero().z.abs();
            Vec3::new(a.distance(c) / 2.0, points[0].radius, 1.0 - facing)
        };
        let usual = plant.limbs().iter().map(ring).sum::<Vec3>() / plant.limbs().len() as f32;
        self[Measure::Rings] = plant.limbs().len() as f32;
        self[Measure::RingSize] = usual.x / plant.size();
        self[Measure::Girth] = 2.0 * usual.y / plant.size();
        self[Measure::Twist] = usual.z;
        let unevenness = plant.limbs().iter().map(|limb| (ring(limb).x / usual.x - 1.0).abs());
        self[Measure::Lobes] = unevenness.sum::<f32>() / plant.limbs().len() as f32;
    }
}

/// A limb's turns, less those that add up to one steady curve, weighted by its radius at each.
fn zigzag_of(points: &[Point]) -> f32 {
    let (mut all, mut net, mut last) = (0.0, Vec3::ZERO, Vec3::ZERO);
    for [from, to] in points.array_windows() {
        let heading = (to.position - from.position).normalize_or_zero();
        let turn = last.cross(heading) * from.radius;
        (all, net, last) = (all + turn.length(), net + turn, heading);
    }
    all - net.length()
}
