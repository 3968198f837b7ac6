//! How well each spray thrives. An even crown looks made: real foliage is full where it has room,
//! thin where it is crowded, and patchy everywhere.

use super::{
    air::{Air, Place},
    habit::{Habit, Looseness, Taper},
    true_shape,
};
use crate::{
    Leaf, Shape, Skeleton,
    common::hash,
    quick::{exp2, log2},
};
use glam::{Vec2, Vec3, vec2, vec3};
use std::f32::consts::TAU;

/// A spray that sees less than this share of the sky is too deep in its crown to be seen well.
const BURIED: f32 = 0.1;
/// How closely layers of foliage follow each other along each axis. They are wider than they are deep.
const LAYERS: Vec3 = vec3(40.0, 110.0, 40.0);
/// The colour of dead needles, in shares of the living ones' green.
const DEAD: Vec3 = vec3(1.0, 0.86, 0.62);
/// What a leaf that has quite turned gains, in shares of its colour.
const TURNED: Vec3 = vec3(0.75, 0.3, 0.0);
/// A looser spray's leaves would seem to float.
const MOST_SPREAD: f32 = 1.7;
/// In plant sizes: how far the longest sprays, which open to four times their length, may be spread.
const MOST_REACH: f32 = 0.11;
/// In plant sizes: how far a spray may open beyond the plant's bounds, and the length from which sprays are
/// tighter, as they would otherwise swell their crown.
const MARGIN: f32 = 0.045;
const LONG: f32 = 0.045;
const LEAST_SPREAD: f32 = 0.5;
const MOST_AREA: f32 = super::SIZES[super::SIZES.len() - 1];

#[derive(Clone, Copy)]
pub(super) struct Vigour {
    /// Its area of leaf, with the mean as 1.
    pub area: f32,
    /// Scales its leaves, which are larger in some patches and in the shade.
    pub grain: f32,
    /// Scales the ways between them.
    pub spread: f32,
    /// The most that those may be scaled by, for the crown to keep the outline of its thumbnail.
    pub confined: f32,
    /// sRGB.
    pub colour: Vec3,
    /// The unit vector to where its light comes from.
    pub light: Vec3,
    /// From 0 to 1 at the tip of a conifer's leader or bough, where young shoots do not hang.
    pub stiffness: f32,
    /// Whether it has died and shed its leaves, as some kinds do in deep shade.
    pub is_bare: bool,
}

/// Smooth patches in space, from -2 to 2 and about 3 apart.
fn patches(at: Vec3) -> f32 {
    // Parabolas stand in for sines, which would take as long as all else that a spray needs.
    let wave = |x: f32| {
        let x = x * (1.0 / TAU) + 512.0;
        let x = 2.0 * (x - x as i32 as f32) - 1.0;
        4.0 * x * (x.abs() - 1.0)
    };
    let at = at + 0.8 * vec3(wave(at.y), wave(at.z), wave(at.x));
    wave(at.x + 1.0) * wave(1.3 * at.y) + wave(at.z + 0.5 * at.x) * wave(1.3 * at.y + 3.6)
}

/// From 0 at the tip of any bough or long limb that carries a spray, to 1 well behind them all.
fn behind_tips(skeleton: &Skeleton, spray: &Leaf, taper: Taper) -> f32 {
    let parent = |limb: &u32| skeleton.limbs[*limb as usize].parent;
    let (limbs, own) =
        (std::iter::successors(Some(spray.limb), parent), spray.axis.length() + 1e-30);
    let behind = |limb: u32| {
        let points = skeleton.points_of(&skeleton.limbs[limb as usize]);
        let tip = points[points.len() - 1].position;
        let (long, span) = match parent(&limb).map(|limb| parent(&limb)) {
            None => (1.0, taper.trunk),
            Some(None) => (1.0, taper.limb),
            _ => {
                ((0.25 * tip.distance(points[0].position) / own - 0.5).clamp(0.0, 1.0), taper.limb)
            }
        };
        1.0 - long * (1.0 - tip.distance(spray.position) / (span * own)).max(0.0)
    };
    // A coral may be thousands of limbs deep.
    limbs.take(8).map(behind).fold(1.0, f32::min)
}

/// For each limb, how well its bough and its branch on that fare, each from -2 to 2. That goes by
/// where they start, as a limb's index changes from frame to frame of an animation.
fn fortunes(skeleton: &Skeleton) -> Vec<[f32; 2]> {
    let (mut all, size) = (Vec::<(usize, [f32; 2])>::new(), skeleton.size());
    for limb in &skeleton.limbs {
        let (order, mut own) = limb.parent.map_or((0, [0.0; 2]), |parent| {
            let (order, own) = all[parent as usize];
            (order + 1, own)
        });
        if let (1..=2, [from, to, ..]) = (order, skeleton.points_of(limb)) {
            let heading = (to.position - from.position).normalize_or_zero();
            own[order - 1] =
                patches((from.position - skeleton.root) * (40.0 / size) + 3.0 * heading);
        }
        all.push((order, own));
    }
    all.into_iter().map(|(_, own)| own).collect()
}

/// `at` is a spray's place in plant sizes, `length` its own over the usual, and `luck` from -1 to 1.
fn spread(looseness: Looseness, place: &Place, at: Vec3, length: f32, luck: f32) -> f32 {
    let doublings = looseness.luck * luck
        + looseness.patches * patches(at * 38.0 + 13.0)
        + looseness.sky * (place.sky - 0.3)
        + looseness.length * log2(length.max(0.2))
        + looseness.top * place.light.y;
    exp2(doublings).min(MOST_SPREAD)
}

/// The most spread for a spray that would reach so far from `start`, among others `usual` plant sizes long.
fn confined(skeleton: &Skeleton, start: Vec3, reach: f32, usual: f32) -> f32 {
    let (low, high) = skeleton.bounds;
    let inside = (high - start).min((start - low).with_y(f32::MAX)).min_element().max(0.0);
    let within_margin = (inside + MARGIN * skeleton.size()) / (reach + 1e-30);
    let tight = if usual > LONG { LONG / usual } else { f32::MAX };
    within_margin.min(tight).max(LEAST_SPREAD)
}

/// One for each of the skeleton's leaves.
pub(super) fn of_all(skeleton: &Skeleton) -> Vec<Vigour> {
    let (air, fortunes, size) = (Air::round(skeleton), fortunes(skeleton), skeleton.size());
    let habits = skeleton.sprays.habits();
    let lengths = skeleton.leaves.iter().map(|spray| spray.axis.length() / size);
    let usual = lengths.clone().map(|own| own * own).sum::<f32>() / (lengths.sum::<f32>() + 1e-30);
    let vigour = |spray: &Leaf| {
        let luck = |draw: u32| hash(spray.luck.wrapping_mul(7).wrapping_add(draw));
        let (at, shape) = ((spray.position - skeleton.root) / size, true_shape(spray.shape));
        let (place, habit) = (air.at(spray.position), &habits[Habit::kind_of(shape)]);
        let room =
            habit.shyness * log2(place.crowding + 0.06) + habit.hunger * log2(place.sky + 0.01);
        let patch = 0.7 * patches(at * 75.0) + 0.5 * patches(at * 31.0 + 5.0);
        let [bough, branch] = fortunes[spray.limb as usize];
        let mut length = exp2(0.5 * room + habit.unevenness * (luck(5) + luck(6) - 1.0))
            * (1.0 + 0.12 * (bough + branch))
            * (0.78 + 0.43 * luck(1))
            * (1.0 + 0.45 * patch).clamp(0.3, 1.35);
        if habit.layering > 0.0 {
            length *= (1.0 + habit.layering * patches(at * LAYERS)).clamp(0.2, 1.4);
        }
        // Leaves in the open are paler and yellower than those in the shade.
        let mut youth =
            0.035 * (patch + patches(at * 12.0 + 2.0) + bough - branch) + 0.2 * (place.sky - 0.3);
        let (mut stiffness, mut is_bare) = (0.0, habit.sheds && luck(4) < 0.14 * (1.0 - place.sky));
        if let Some(taper) = habit.taper {
            // A conifer's boughs come to a point, and are fresh there.
            let behind = behind_tips(skeleton, spray, taper);
            stiffness = 1.0 - behind;
            length = taper.least + (length - taper.least) * behind;
            // Those of a skirt are too short to reach into the ground.
            length *= (0.25 + at.y.abs() * size / (3.0 * spray.axis.length() + 1e-30)).min(1.0);
            youth += 0.15 * (stiffness - 0.25);
            let blight = patches(at * 47.0 + 3.0) + 0.6 * patches(at * 17.0 + 1.0) + 0.5 * luck(4);
            is_bare = blight > 0.5 + 2.0 * place.sky + at.y.abs();
        }
        let mut tint = vec3(1.4, 1.0, 0.4) * youth + (0.93 + 0.14 * luck(2));
        if habit.turning > 0.0 {
            let age = 0.6 * (patches(at * 40.0 + 7.0) + branch) + 0.7 * luck(10) - 0.75;
            tint += TURNED * (habit.turning * age.clamp(0.0, 1.0));
        }
        let colour = Vec3::from(spray.colour.map(f32::from)) * tint;
        let is_dead = shape.is_shoot() && luck(3) < 0.04 * (1.0 - 2.5 * place.sky - patch);
        // A failing branch browns.
        let fading = if matches!(shape, Shape::Fir | Shape::Scale) {
            (-0.9 * (branch + 0.5 * bough) - 0.55).clamp(0.0, 0.45)
        } else {
            0.0
        };
        let colour = colour.lerp(DEAD * colour.y, if is_dead { 1.0 } else { fading });
        let local = 0.13 * patches(at * 22.0 + 9.0) + 0.3 * (0.3 - place.sky);
        let mut grain = 0.98
            + local * (1.0 - 0.8 * habit.sameness)
            + habit.coarsening * (1.0 - place.sky / BURIED).max(0.0);
        if habit.sameness > 0.0 {
            // A short spray has fewer leaves rather than smaller ones.
            let own = (spray.axis.length() / size / (usual + 1e-30)).max(0.3);
            grain *= exp2(-habit.sameness * log2(own));
        }
        // A loose spray must reach neither the ground nor beyond a picture's margin.
        let most = at.y.abs().min(MOST_REACH) * size / (4.0 * spray.axis.length() + 1e-30);
        let spread =
            spread(habit.looseness, &place, at, length, luck(7) + luck(8) - 1.0).min(most.max(1.0));
        Vigour {
            area: length * length / (grain * grain),
            grain,
            spread,
            confined: f32::MAX,
            colour,
            light: place.light,
            stiffness,
            is_bare,
        }
    };
    let mut all: Vec<Vigour> = skeleton.leaves.iter().map(vigour).collect();
    // Flowers and leaves each keep their own area, and so their share of the crown.
    let (side, mut sums) =
        (|spray: &Leaf| usize::from(spray.shape == Shape::Blossom), [Vec2::ZERO; 2]);
    for (one, spray) in all.iter().zip(&skeleton.leaves) {
        sums[side(spray)] += vec2(one.area * one.grain * one.grain, 1.0);
    }
    let means = sums.map(|sum| sum.x / sum.y);
    for (one, spray) in all.iter_mut().zip(&skeleton.leaves) {
        one.area /= means[side(spray)];
        let habit = &habits[Habit::kind_of(true_shape(spray.shape))];
        let opened =
            one.area.min(MOST_AREA).sqrt() * one.grain * (0.3 + habit.reach * habit.stature);
        one.confined = confined(skeleton, spray.position, opened * spray.axis.length(), usual);
    }
    all
}
