//! Opens the skeleton's leaves into sprays: twiglets that bear many leaves of their true size.
//!
//! A spray shows about as much leaf as the one that stands for it, however many it is opened into.
//! So a picture keeps its tone at any detail. This is drawing, not growth, and may change.

mod air;
mod frond;
mod habit;
mod pattern;
mod sheath;
mod vigour;

use crate::{Leaf, Shape, Skeleton, common::hash};
use glam::{Mat3, Vec3};
use habit::{Habit, Habits};
use pattern::{Part, pattern};
use std::{borrow::Cow, sync::OnceLock};
use vigour::Vigour;

/// The sizes of spray, as shares of the usual number of leaves, and the different ones of each.
const SIZES: [f32; 11] = [0.05, 0.12, 0.22, 0.36, 0.53, 0.74, 1.0, 1.4, 1.95, 2.7, 3.8];
const PATTERNS: u32 = 16;
/// What sRGB colours are multiplied by, from an old leaf to a young one.
const AGES: [[f32; 3]; 5] =
    [[0.8, 0.84, 0.87], [0.91, 0.93, 0.95], [1.0; 3], [1.1, 1.08, 1.02], [1.24, 1.18, 1.02]];

/// From so many leaves to so many, a spray is loosened and drawn out. Coarser ones would come adrift.
const FINE: [f32; 2] = [15.0, 23.0];

/// The sRGB of a dead twiglet.
const WEATHERED: [u8; 3] = [120, 102, 84];

/// The genes that say how a plant's sprays open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sprays {
    pub more: f32,
    pub droop: f32,
    pub rows: f32,
    pub leaf_shape: f32,
    pub blossom: f32,
}

impl Sprays {
    fn habits(&self) -> Habits {
        Habit::all_on(true_shape(Shape::of_gene(self.leaf_shape)), self.blossom)
    }
}

/// The first four shapes are those of single leaves. In a spray, each is the real leaf nearest to it.
fn true_shape(shape: Shape) -> Shape {
    match shape {
        Shape::Needle => Shape::Fir,
        Shape::Frond => Shape::Pinnate,
        Shape::Lobed => Shape::Maple,
        other => other,
    }
}

/// The half-width that keeps a leaf's area in its true shape, which fills another share of its rectangle.
fn true_half_width(leaf: &Leaf) -> f32 {
    leaf.side.length() * leaf.shape.fill() / true_shape(leaf.shape).fill()
}

fn size_of(vigour: &Vigour) -> usize {
    SIZES[1..].partition_point(|size| *size < 1.17 * vigour.area)
}

/// The leaves in each size of spray, if the usual one has `count`.
fn counts(count: f32) -> [f32; SIZES.len()] {
    SIZES.map(|size| 1.0 + (count - 1.0) * size)
}

/// The ground, for a plant that stands on it. It falls away fast under one whose wood hangs below its root.
pub(crate) fn floor(plant: &Skeleton) -> f32 {
    plant.root.y - 10.0 * (plant.root.y - plant.lowest_wood()).max(0.0)
}

/// Opens a skeleton's sprays, which it knows by their index among its leaves.
pub struct Opener<'a> {
    skeleton: &'a Skeleton,
    /// Empty if the sprays stay closed.
    vigours: Vec<Vigour>,
    habits: Habits,
    count: f32,
    /// The height that no opened leaf reaches below.
    floor: f32,
    /// By kind of habit, size and number. A kind's are made when a spray first needs them.
    patterns: [OnceLock<[Vec<Vec<Part>>; SIZES.len()]>; Habit::KINDS.len()],
    parts: usize,
}

impl Opener<'_> {
    /// The one leaf that stands for a spray, with the size and colour that it opens to.
    #[inline]
    pub fn spray(&self, index: usize) -> Leaf {
        let spray = self.skeleton.leaves[index];
        let Some(vigour) = self.vigour(index) else { return spray };
        // A spray is as large as its leaves are many, so that they keep their size.
        let scale = (counts(self.count)[size_of(vigour)] / self.count).sqrt()
            * (1.0 + (vigour.grain - 1.0) * self.openness());
        let colour = Vec3::from(spray.colour.map(f32::from)).lerp(vigour.colour, self.openness());
        let (mut axis, side) = (spray.axis * scale, spray.side * scale);
        let rise = (0.5 * vigour.stiffness * self.skeleton.sprays.droop).max(0.0);
        let habit = &self.habits[Habit::kind_of(true_shape(spray.shape))];
        let pull = Vec3::Y * rise + vigour.light * habit.seeking;
        if pull != Vec3::ZERO {
            let length = axis.length();
            axis = (axis + pull * (self.openness() * length)).normalize_or(Vec3::Y) * length;
        }
        Leaf { axis, side, colour: colour.as_u8vec3().into(), ..spray }
    }

    /// Adds a spray's leaves and twiglets.
    pub fn open(&self, index: usize, leaves: &mut Vec<Leaf>) {
        let spray = self.spray(index);
        let Some(vigour) = self.vigour(index) else { return leaves.push(spray) };
        let kind = Habit::kind_of(true_shape(spray.shape));
        let number = (hash(spray.luck) * PATTERNS as f32) as usize;
        let habit = &self.habits[kind];
        let patterns = self.patterns[kind].get_or_init(|| {
            counts(self.count)
                .map(|own| (0..PATTERNS).map(|number| pattern(habit, own, number)).collect())
        });
        self.open_into(&spray, vigour, habit, &patterns[size_of(vigour)][number], leaves);
    }

    fn open_into(
        &self,
        spray: &Leaf,
        &Vigour { light, stiffness, is_bare, spread, confined, .. }: &Vigour,
        habit: &Habit,
        parts: &[Part],
        leaves: &mut Vec<Leaf>,
    ) {
        let (Sprays { droop, rows, .. }, skeleton) = (self.skeleton.sprays, self.skeleton);
        let (length, x) = (spray.axis.length(), spray.axis.normalize_or(Vec3::Y));
        // Leaves turn their faces to the light, unless they are ranked in rows.
        let own = x.cross(spray.side).normalize_or(light);
        let own = if own.dot(light) < 0.0 { -own } else { own };
        let free = self.openness() * (1.0 - rows * rows);
        let square = |way: Vec3, to: Vec3| {
            way.reject_from_normalized(to)
                .try_normalize()
                .unwrap_or_else(|| to.any_orthonormal_vector())
        };
        let z = square(own.lerp(light, 0.7 * free), x);
        let fineness = ((self.count - FINE[0]) / (FINE[1] - FINE[0])).clamp(0.0, 1.0);
        let eased = |factor: f32| 1.0 + (factor - 1.0) * fineness;
        // A spray that is drawn out taller is also narrower, so that it keeps about its bulk.
        let (spread, stature) = (eased(spread), eased(habit.stature));
        let spread = spread + (spread.min(confined) - spread) * self.openness();
        let stretch = Vec3::splat(3.0 / (2.0 + stature)) * Vec3::ONE.with_y(stature);
        let frame = Mat3::from_cols(x * stretch, z.cross(x) * stretch, z * stretch);
        let shape = true_shape(spray.shape);
        let half_width = true_half_width(spray) / length.max(1e-30);
        let sag = Vec3::NEG_Y * (free * (habit.weight + 0.45 * droop));
        let colour = Vec3::from(spray.colour.map(f32::from));
        let colours = AGES.map(|by| {
            (colour * Vec3::ONE.lerp(by.into(), habit.ageing)).to_array().map(|level| level as u8)
        });
        let wood = skeleton.points_of(&skeleton.limbs[spray.limb as usize]).last();
        // Drooping twiglets hang the more, the further out they reach.
        let limpness = habit.limpness * (0.7 * (droop - 0.2)).clamp(0.0, 0.45);
        let hang = Vec3::NEG_Y * (free * (1.0 - stiffness) * limpness);
        // A frond bends without stretching, so that its shoots keep their length.
        let bend = Vec3::NEG_Y * (2.2 * droop * self.openness() * (1.0 - stiffness).powi(2));
        let bent = |at: Vec3| match habit.is_frond {
            true => (frame * at + bend * at.length_squared()).normalize_or_zero() * at.length(),
            false => frame * at + hang * at.length_squared(),
        };
        let place = |at: Vec3| bent(at) * spread;
        let opened = parts.iter().zip(0..).map(|(part, number)| {
            let start = place(part.start);
            let joined = || place(part.start + part.heading * part.length) - start;
            let (axis, face, half_width, colour, shape) = match part.age {
                _ if is_bare && self.count >= pattern::TWIGLETS_FROM => {
                    (joined(), z, 0.5 * Shape::Twiglet.aspect(), WEATHERED, Shape::Twiglet)
                }
                Some(age) if habit.is_frond => {
                    (joined(), z, half_width * part.length, colours[usize::from(age)], shape)
                }
                Some(age) => {
                    let heading = frame * part.heading + sag;
                    let heading = heading - light * (habit.basking * free * heading.dot(light));
                    (
                        heading.normalize_or(x) * part.length,
                        z.lerp(light, 0.75 * free) + part.stray * free,
                        half_width * part.length,
                        colours[usize::from(age)],
                        shape,
                    )
                }
                None => (
                    joined(),
                    z,
                    0.6 * Shape::Twiglet.aspect(),
                    wood.map_or(spray.colour, |point| point.colour),
                    Shape::Twiglet,
                ),
            };
            let heading = axis.normalize_or(x);
            Leaf {
                position: spray.position + start * length,
                axis: axis * length,
                side: square(face, heading).cross(heading) * (half_width * length),
                colour,
                shape,
                luck: spray.luck.wrapping_mul(131).wrapping_add(number),
                ..*spray
            }
        });
        leaves.extend(opened.filter(|leaf| leaf.position.y + leaf.axis.y.min(0.0) >= self.floor));
    }

    /// None for what does not open.
    fn vigour(&self, index: usize) -> Option<&Vigour> {
        self.vigours.get(index).filter(|_| self.skeleton.leaves[index].shape != Shape::Berry)
    }

    fn openness(&self) -> f32 {
        (self.count - 1.0).min(1.0)
    }
}

impl Skeleton {
    /// How many leaves or flowers each of [`Self::leaves`] stands for: 1 in a plant without sprays.
    pub fn spray(&self) -> f32 {
        1.0 + self.sprays.more
    }

    /// Whether its leaves stand in two flat rows, as on a palm or a fern.
    #[doc(hidden)]
    pub fn has_fronds(&self) -> bool {
        self.sprays.rows > 0.85
    }

    /// The leaves with every spray opened, and its twiglets among them. Sprays open into fewer and
    /// larger leaves if theirs would be shorter than `shortest`, or more than `most` in all.
    pub fn true_leaves(&self, shortest: f32, most: usize) -> Cow<'_, [Leaf]> {
        let opener = self.opener(shortest, most);
        if opener.vigours.is_empty() {
            return Cow::Borrowed(&self.leaves);
        }
        let mut leaves = Vec::with_capacity(opener.parts);
        (0..self.leaves.len()).for_each(|index| opener.open(index, &mut leaves));
        let sheaths = sheath::of_all(&opener);
        if leaves.len() + sheaths.len() <= most {
            leaves.extend(sheaths);
        }
        Cow::Owned(leaves)
    }

    /// What gives [`Self::true_leaves`] a spray at a time, but for those that clothe a fir's limbs.
    #[doc(hidden)]
    pub fn opener(&self, shortest: f32, most: usize) -> Opener<'_> {
        let closed = || Opener {
            skeleton: self,
            vigours: vec![],
            habits: self.sprays.habits(),
            count: 1.0,
            floor: f32::MIN,
            patterns: Default::default(),
            parts: 0,
        };
        let uncut = &self.uncut().leaves;
        let sample = uncut.iter().step_by(uncut.len() / 64 + 1);
        let squared = sample.clone().map(|leaf| leaf.axis.length_squared()).sum::<f32>()
            / sample.count() as f32;
        let mut count = self.spray().min(squared / (shortest * shortest));
        count = count.min(most as f32 / uncut.len() as f32);
        if self.leaves.is_empty() || count <= 1.0 {
            return closed();
        }
        let mut vigours = vigour::of_all(self.uncut());
        let mut tally = [0; SIZES.len()];
        vigours.iter().for_each(|vigour| tally[size_of(vigour)] += 1);
        let total = |count: f32| -> usize {
            counts(count)
                .into_iter()
                .zip(tally)
                .map(|(own, sprays)| pattern::parts(own) * sprays)
                .sum()
        };
        while total(count) > most {
            count *= 0.96;
            if count <= 1.0 {
                return closed();
            }
        }
        if let Some(uncut) = &self.uncut {
            vigours = uncut.leaves.iter().map(|index| vigours[*index as usize]).collect();
        }
        Opener { vigours, count, floor: floor(self.uncut()), parts: total(count), ..closed() }
    }
}
