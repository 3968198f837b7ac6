//! The fine twigs of a bare tree: what is left of its sprays when their leaves have fallen.
//!
//! They are far too many to grow for every thumbnail. This is drawing, not growth, and may change.

use crate::{Limb, Point, Skeleton, common::hash, foliage::GOLDEN_ANGLE, frame::Angle, spray};
use glam::{Vec3, vec3};

/// A tree with fewer leaves than this on a twig begins to show them.
const BARE_BELOW: f32 = 0.3;
/// One with so many limbs has fine twigs of its own, and with twice as many it gains none.
const AMPLE_LIMBS: f32 = 20_000.0;
/// The buds along a tree's limbs for each unit of its `spray`. Each limb has one more at its tip.
const BUDS: f32 = 290.0;
/// In plant sizes: the least way between two buds, and how far behind its tip a limb has half as many.
const CLOSEST: f32 = 0.005;
const YOUNG: f32 = 0.1;
/// In plant sizes: the radius of the stoutest limb that bears any, and how far from its base shoots are stunted.
const STOUTEST: f32 = 0.006;
const STUNTED: f32 = 0.012;
/// In plant sizes: the longest shoot from a bud, and the shortest of any.
const LONGEST: f32 = 0.052;
const SHORTEST: f32 = 0.003;
/// In plant sizes: a shoot's radius at its tip. Its base is stouter by this share of its length.
const TIP: f32 = 0.000_11;
const TAPER: f32 = 0.006;
/// The pieces in a shoot, and the most that a side shoot has of its length.
const PIECES: u32 = 4;
const SIDE: f32 = 0.65;
/// Degrees between a shoot and what bears it.
const FORK: f32 = 48.0;

/// The genes that say how twiggy a tree is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Twigs {
    buds: f32,
    /// How far they have grown out, from 0 to 1.
    presence: f32,
}

impl Twigs {
    pub fn new(spray: f32, leaves: f32) -> Self {
        let presence = (1.0 - leaves / BARE_BELOW).max(0.0) * spray.min(1.0);
        if presence > 0.0 { Self { buds: BUDS * spray, presence } } else { Self::default() }
    }
}

struct Shoot {
    start: Point,
    heading: Vec3,
    length: f32,
    /// From 0 for one that turns to the light, to 1 for one that hangs.
    limpness: f32,
    luck: u32,
}

/// What all of a plant's shoots share. Lengths are metres.
struct Crown {
    size: f32,
    middle: Vec3,
    ground: f32,
    longest: f32,
    spacing: f32,
    /// From 0 to 1: how much of the tree hangs. Only then do the shoots on a hanging limb.
    weeping: f32,
}

fn length_of(points: &[Point]) -> f32 {
    points.array_windows().map(|[a, b]| a.position.distance(b.position)).sum()
}

/// The heading of the shoot with this number round a stem.
fn forked(stem: Vec3, number: u32, luck: u32) -> Vec3 {
    // Few stems head this way, so sides seldom flip from frame to frame of an animation.
    let side = stem.cross(vec3(0.48, -0.6, 0.64)).normalize_or(Vec3::X);
    let round = Angle::degrees(GOLDEN_ANGLE * number as f32 + 60.0 * hash(luck));
    let out = Angle::degrees(FORK * (0.7 + 0.6 * hash(luck ^ 1)));
    stem * out.cos + (side * round.cos + stem.cross(side) * round.sin) * out.sin
}

impl Crown {
    fn of(plant: &Skeleton) -> Option<Self> {
        let longest = plant.twig_reach();
        if longest <= 0.0 {
            return None;
        }
        let (size, mut young, mut sinking) = (plant.size(), 1e-30, 0.0);
        for points in plant.limbs.iter().map(|limb| plant.points_of(limb)) {
            let [.., before, tip] = points else { continue };
            let own = YOUNG * size * (length_of(points) / (YOUNG * size)).ln_1p();
            young += own;
            sinking -= own * (tip.position - before.position).normalize_or_zero().y;
        }
        Some(Self {
            size,
            middle: plant.bounds.0.midpoint(plant.bounds.1),
            ground: spray::floor(plant),
            longest,
            spacing: (young / plant.twigs.buds).max(CLOSEST * size),
            weeping: (3.0 * sinking / young).clamp(0.0, 1.0),
        })
    }

    fn shoots(&self, plant: &Skeleton) -> Vec<Shoot> {
        let (whole, mut shoots) = (plant.uncut(), Vec::new());
        for (index, limb) in plant.limbs.iter().enumerate() {
            let uncut = &whole.limbs[plant.uncut_limb(index) as usize];
            self.add_buds(uncut, whole.points_of(uncut), limb.points.len(), &mut shoots);
        }
        shoots
    }

    /// Adds the shoots of a limb whose first `kept` points are left. Buds are counted back from its
    /// tip, so that they keep their places as it lengthens.
    fn add_buds(&self, limb: &Limb, points: &[Point], kept: usize, shoots: &mut Vec<Shoot>) {
        let (whole, mut number, mut next, mut passed) = (length_of(points), 0_u32, 0.0, 0.0);
        for (index, [a, b]) in points.array_windows().enumerate().rev() {
            let (stem, span) = (b.position - a.position).normalize_and_length();
            while next < passed + span {
                let luck = limb.luck.wrapping_add(number.wrapping_mul(0x9e37_79b9));
                let back = (next - passed) / span;
                let radius = b.radius + (a.radius - b.radius) * back;
                let slender = (2.0 - 2.0 * radius / (STOUTEST * self.size)).clamp(0.0, 1.0);
                let room = ((whole - next) / (STUNTED * self.size)).min(1.0);
                let own = 0.25 + 0.75 * hash(luck ^ 2).powi(2);
                shoots.extend((index + 1 < kept).then(|| Shoot {
                    start: Point { position: b.position.lerp(a.position, back), radius, ..*b },
                    heading: match number {
                        0 => stem,
                        _ => forked(stem, number + limb.luck % 89, luck),
                    },
                    length: self.longest * slender * room * own,
                    limpness: self.weeping * (0.4 - 1.2 * stem.y).clamp(0.0, 1.0),
                    luck,
                }));
                let age = 1.0 + next / (YOUNG * self.size);
                (number, next) =
                    (number + 1, next + self.spacing * age * (0.4 + 1.2 * hash(luck ^ 3)));
            }
            passed += span;
        }
    }

    /// A shoot zigzags from node to node, and each node bears a lesser one.
    fn grow(&self, shoot: &Shoot, shortest: f32, pieces: &mut Vec<[Point; 2]>) {
        let &Shoot { start, mut heading, length, limpness, luck } = shoot;
        let least = SHORTEST * self.size;
        let length = length * (2.0 * length / least - 2.0).min(1.0);
        if length <= shortest {
            return;
        }
        let outward = (start.position - self.middle).normalize_or_zero();
        let pull = (outward * 0.15 + Vec3::Y * 0.14).lerp(Vec3::NEG_Y * 0.6, limpness);
        let radius = |left: f32| {
            let stoutness = TAPER * length * left * (1.0 - 0.7 * limpness);
            (TIP * self.size + stoutness).min(start.radius.max(TIP * self.size))
        };
        // One piece will do for a shoot that is too short to bear others.
        let bears = SIDE * length > least.max(shortest);
        let (mut from, mut position) = (Point { radius: radius(1.0), ..start }, start.position);
        for node in 1..=PIECES {
            let own = luck.wrapping_mul(747_796_405).wrapping_add(16 * node);
            let kink = Vec3::from_array([4, 5, 6].map(|draw| hash(own ^ draw) - 0.5));
            heading = (heading + pull + kink * (0.7 - 0.45 * limpness)).normalize_or(heading);
            position += heading * (length / PIECES as f32);
            if position.y < self.ground.min(start.position.y) {
                return;
            }
            if bears || node == PIECES {
                let left = 1.0 - node as f32 / PIECES as f32;
                let to = Point { position, radius: radius(left), ..start };
                pieces.push([std::mem::replace(&mut from, to), to]);
            }
            if bears && node < PIECES {
                let share = (1.0 - 0.2 * (node - 1) as f32) * (0.3 + 0.7 * hash(own ^ 7));
                let (heading, length) =
                    (forked(heading, node + luck % 89, own), SIDE * share * length);
                self.grow(
                    &Shoot { start: from, heading, length, limpness, luck: own },
                    shortest,
                    pieces,
                );
            }
        }
    }
}

impl Skeleton {
    /// How far a bare tree's fine twigs may reach from its limbs.
    #[doc(hidden)]
    pub fn twig_reach(&self) -> f32 {
        let whole = self.uncut();
        let need = (2.0 - whole.limbs.len() as f32 / AMPLE_LIMBS).clamp(0.0, 1.0);
        LONGEST * whole.size() * need * whole.twigs.presence
    }

    /// The straight pieces of a bare tree's fine twigs. Shoots that are shorter than `shortest` are left
    /// out, and then the shortest of the rest, if there would be more than `most` pieces.
    #[doc(hidden)]
    pub fn fine_twigs(&self, mut shortest: f32, most: usize) -> Vec<[Point; 2]> {
        let (whole, mut pieces) = (self.uncut(), Vec::new());
        let Some(crown) = Crown::of(whole) else { return pieces };
        let shoots = crown.shoots(whole);
        while !shoots.iter().all(|shoot| {
            crown.grow(shoot, shortest, &mut pieces);
            pieces.len() <= most
        }) {
            shortest = 1.15 * shortest.max(SHORTEST * crown.size);
            pieces.clear();
        }
        if self.uncut.is_some() {
            pieces.clear();
            crown.shoots(self).iter().for_each(|shoot| crown.grow(shoot, shortest, &mut pieces));
        }
        pieces
    }
}
