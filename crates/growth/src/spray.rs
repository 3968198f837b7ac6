//! Opens the skeleton's leaves into sprays: twiglets that bear many leaves of their true size.
//!
//! A spray shows about as much leaf as the one that stands for it, however many it is opened into.
//! So a picture keeps its tone at any detail. This is drawing, not growth, and may change.

use crate::{Leaf, Shape, Skeleton, common::hash};
use glam::{Mat3, Vec3, vec3};
use std::borrow::Cow;

/// Different sprays in one plant.
const PATTERNS: u32 = 48;
/// The leaves on one twiglet. More go on side twiglets.
const PER_TWIGLET: f32 = 7.0;
/// A spray of fewer leaves is too coarse to show its twiglets.
const TWIGLETS_FROM: f32 = 5.0;
/// What sRGB colours are multiplied by, from an old leaf to a young one.
const AGES: [[f32; 3]; 5] =
    [[0.84, 0.88, 0.9], [0.93, 0.95, 0.96], [1.0; 3], [1.08, 1.06, 1.0], [1.2, 1.13, 0.98]];

/// The colour of dead needles, in shares of the living ones' green.
const DEAD: Vec3 = vec3(0.92, 0.74, 0.46);

/// The genes that say how a plant's sprays open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sprays {
    pub more: f32,
    pub droop: f32,
    pub rows: f32,
}

/// How one kind of leaf sits on its twiglet.
#[derive(Clone, Copy)]
struct Habit {
    /// Radians between a leaf and its twiglet, and the most that it rolls out of the spray's plane.
    opening: f32,
    roll: f32,
    /// How far a leaf's face strays from the light.
    flutter: f32,
    /// How much it hangs by its own weight.
    weight: f32,
    /// The area of all the leaves over that of the one, as they hide each other.
    overlap: f32,
}

impl Habit {
    const KINDS: [Self; 5] = [
        Self { opening: 0.95, roll: 0.9, flutter: 0.75, weight: 0.3, overlap: 1.3 },
        Self { opening: 0.45, roll: 1.5, flutter: 0.9, weight: 0.4, overlap: 1.4 },
        Self { opening: 0.75, roll: 0.8, flutter: 0.45, weight: 0.05, overlap: 1.05 },
        Self { opening: 0.6, roll: 1.5, flutter: 1.0, weight: -0.15, overlap: 1.15 },
        Self { opening: 1.2, roll: 1.6, flutter: 1.6, weight: 0.0, overlap: 1.4 },
    ];

    fn kind_of(shape: Shape) -> usize {
        match shape {
            Shape::Willow => 1,
            Shape::Fir => 2,
            Shape::Pine | Shape::Scale => 3,
            Shape::Blossom => 4,
            _ => 0,
        }
    }
}

/// A leaf or twiglet, in lengths of its spray. x runs along that, and z out of its face.
#[derive(Clone, Copy)]
struct Part {
    start: Vec3,
    heading: Vec3,
    length: f32,
    stray: Vec3,
    /// An index into [`AGES`], or none for a twiglet.
    age: Option<u8>,
}

/// The parts of one spray. They come and go smoothly as `count` changes, for the sake of morphs.
fn pattern(habit: Habit, count: f32, number: u32) -> Vec<Part> {
    let luck = |part: u32, draw: u32| 2.0 * hash((number * 256 + part) * 8 + draw) - 1.0;
    let open = (count - 1.0).min(1.0);
    let leaf = ((1.0 + (habit.overlap - 1.0) * open) / count).sqrt();
    let reach = (1.0 - leaf).max(0.0) * (1.25 + 0.14 * count.sqrt());
    let swung = |heading: Vec3, opening: f32, roll: f32| {
        let (side, face) = (Vec3::Z.cross(heading).normalize(), Vec3::Z);
        let out = side * roll.cos() + face * roll.sin();
        (heading * opening.cos() + out * opening.sin()).normalize()
    };
    let hand = |index: u32| if (index + number).is_multiple_of(2) { 1.0 } else { -1.0 };
    let mut parts = Vec::new();
    for twiglet in 0..(count / PER_TWIGLET).ceil() as u32 {
        let own = (count - twiglet as f32 * PER_TWIGLET).min(PER_TWIGLET);
        let (start, heading, length) = if twiglet == 0 {
            (Vec3::ZERO, Vec3::X, reach)
        } else {
            let at = (twiglet as f32 * 0.618 + 0.2 * luck(200, 0)).fract() * 0.7;
            let [opening, roll] = [1, 2].map(|draw| luck(200 + twiglet, draw));
            let heading =
                swung(Vec3::X, hand(twiglet) * (0.75 + 0.25 * opening), habit.roll * roll);
            (Vec3::X * (at * reach), heading, reach * (0.75 - 0.5 * at) * own / PER_TWIGLET)
        };
        if count >= TWIGLETS_FROM {
            parts.push(Part { start, heading, length, stray: Vec3::ZERO, age: None });
        }
        for index in 0..own.ceil() as u32 {
            let luck = |draw: u32| luck(twiglet * PER_TWIGLET as u32 + index, draw);
            let back = index as f32 / own.max(2.0);
            let opening = habit.opening * if index == 0 { 0.3 * open } else { 1.0 };
            parts.push(Part {
                start: start + heading * (length * (1.0 - 0.85 * back)),
                heading: swung(
                    heading,
                    hand(index) * opening * (1.0 + 0.4 * luck(0)),
                    habit.roll * luck(1),
                ),
                length: leaf * (1.0 + 0.25 * open * luck(2)) * (own - index as f32).min(1.0).sqrt(),
                stray: vec3(luck(3), luck(4), luck(5)) * habit.flutter,
                age: Some((2.5 + open * (1.7 * luck(6) + 0.7 - 1.6 * back)).clamp(0.0, 4.0) as u8),
            });
        }
    }
    parts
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

impl Skeleton {
    /// How many leaves or flowers each of [`Self::leaves`] stands for: 1 in a plant without sprays.
    pub fn spray(&self) -> f32 {
        1.0 + self.sprays.more
    }

    /// The leaves with every spray opened, and its twiglets among them. Sprays open into fewer and
    /// larger leaves if theirs would be shorter than `shortest`, or more than `most` in all.
    pub fn true_leaves(&self, shortest: f32, most: usize) -> Cow<'_, [Leaf]> {
        let sample = self.leaves.iter().step_by(self.leaves.len() / 64 + 1);
        let squared = sample.clone().map(|leaf| leaf.axis.length_squared()).sum::<f32>()
            / sample.count() as f32;
        let room = most as f32 / self.leaves.len() as f32;
        // A last leaf counts whole, and twiglets count too.
        let room = match room.floor() {
            room if room <= TWIGLETS_FROM => room.min(TWIGLETS_FROM - 1.0),
            room => room - (room / (PER_TWIGLET + 1.0)).ceil(),
        };
        let count = self.spray().min(squared / (shortest * shortest)).min(room);
        if self.leaves.is_empty() || count <= 1.0 {
            return Cow::Borrowed(&self.leaves);
        }
        let patterns: Vec<Vec<Vec<Part>>> = Habit::KINDS
            .iter()
            .map(|habit| (0..PATTERNS).map(|number| pattern(*habit, count, number)).collect())
            .collect();
        let mut leaves = Vec::with_capacity(self.leaves.len() * patterns[0][0].len());
        for spray in &self.leaves {
            if spray.shape == Shape::Berry {
                leaves.push(*spray);
                continue;
            }
            let kind = Habit::kind_of(true_shape(spray.shape));
            let parts = &patterns[kind][(hash(spray.luck) * PATTERNS as f32) as usize];
            self.open(spray, Habit::KINDS[kind], parts, (count - 1.0).min(1.0), &mut leaves);
        }
        Cow::Owned(leaves)
    }

    fn open(&self, spray: &Leaf, habit: Habit, parts: &[Part], open: f32, leaves: &mut Vec<Leaf>) {
        let (Sprays { droop, rows, .. }, (low, high)) = (self.sprays, self.bounds);
        let luck = |draw: u32| hash(spray.luck.wrapping_mul(7).wrapping_add(draw));
        let (length, x) = (spray.axis.length(), spray.axis.normalize_or(Vec3::Y));
        let outward = (spray.position - low.midpoint(high)).with_y(0.0) * 2.0
            / (high - low).max(Vec3::splat(1e-9));
        // Leaves turn their faces to the light, unless they are ranked in rows.
        let light = (Vec3::Y + outward).normalize();
        let own = x.cross(spray.side).normalize_or(light);
        let own = if own.dot(light) < 0.0 { -own } else { own };
        let free = open * (1.0 - rows * rows);
        let square = |way: Vec3, to: Vec3| {
            way.reject_from_normalized(to)
                .try_normalize()
                .unwrap_or_else(|| to.any_orthonormal_vector())
        };
        let z = square(own.lerp(light, 0.7 * free), x);
        let frame = Mat3::from_cols(x, z.cross(x), z);
        let shape = true_shape(spray.shape);
        // Another outline fills another share of its rectangle.
        let half_width =
            spray.side.length() / length.max(1e-30) * spray.shape.fill() / shape.fill();
        let sag = Vec3::NEG_Y * (free * (habit.weight + 0.45 * droop));
        // Shoots are stronger or weaker, a fir's are short round its leader, and a few needles have died.
        let apex = self.points_of(&self.limbs[0]).last().filter(|_| shape == Shape::Fir);
        let below =
            apex.map_or(1.0, |apex| 0.2 + apex.position.distance(spray.position) / (7.0 * length));
        let length = length * (1.0 + open * ((0.78 + 0.43 * luck(1)) * below.min(1.0) - 1.0));
        let colour =
            Vec3::from(spray.colour.map(f32::from)) * (1.0 + open * (0.16 * luck(2) - 0.08));
        let is_dead = shape.is_shoot() && luck(3) < 0.035 * open * (1.3 - outward.length());
        let colour = if is_dead { DEAD * colour.y } else { colour };
        let colours = AGES.map(|by| (colour * Vec3::from(by)).to_array().map(|level| level as u8));
        let wood = self.points_of(&self.limbs[spray.limb as usize]).last();
        leaves.extend(parts.iter().zip(0..).map(|(part, number)| {
            let (heading, face, half_width, colour, shape) = match part.age {
                Some(age) => (
                    (frame * part.heading + sag).normalize_or(x),
                    z.lerp(light, 0.5 * free) + part.stray * free,
                    half_width * part.length,
                    colours[usize::from(age)],
                    shape,
                ),
                None => (
                    frame * part.heading,
                    z,
                    0.6 * Shape::Twiglet.aspect(),
                    wood.map_or(spray.colour, |point| point.colour),
                    Shape::Twiglet,
                ),
            };
            Leaf {
                position: spray.position + frame * part.start * length,
                axis: heading * (part.length * length),
                side: square(face, heading).cross(heading) * (half_width * length),
                colour,
                shape,
                luck: spray.luck.wrapping_mul(131).wrapping_add(number),
                ..*spray
            }
        }));
    }
}
