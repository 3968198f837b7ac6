//! How each kind of leaf is borne. The numbers were chosen by eye.

use crate::Shape;

/// By [`Habit::kind_of`].
pub(super) type Habits = [Habit; Habit::KINDS.len()];

#[derive(Clone, Copy)]
pub(super) struct Habit {
    /// Radians between a leaf and its twiglet, and the most that it rolls out of the spray's plane.
    pub opening: f32,
    pub roll: f32,
    /// How far a leaf's face strays from the light, and how far its midrib turns square to that.
    pub flutter: f32,
    pub basking: f32,
    /// How much it hangs by its own weight, and how readily its twiglets do.
    pub weight: f32,
    pub limpness: f32,
    /// The area of all the leaves over that of the one, as they hide each other.
    pub overlap: f32,
    /// Scales the main twiglet's length.
    pub reach: f32,
    /// Radians between that and a side twiglet, and their length at its base and at its tip.
    pub fork: f32,
    pub sides: [f32; 2],
    /// The share of the main twiglet, from its base, that bears side twiglets.
    pub forked: f32,
    /// The share of the main twiglet and of a side one, back from the tip, that bears leaves.
    pub leafy: [f32; 2],
    /// Whether it is a frond instead, which heeds only `overlap` of those.
    pub is_frond: bool,
    /// Scales how much paler young leaves are than old ones.
    pub ageing: f32,
    /// How strongly a spray points towards its light.
    pub seeking: f32,
    /// A spray's area goes with its crowding, and with the sky that it sees, to these powers.
    pub shyness: f32,
    pub hunger: f32,
    /// The most doublings by which luck lengthens a spray, beyond what it does in any plant.
    pub unevenness: f32,
    /// How much larger, and so fewer, its leaves are at the heart of a dense crown, where they only stop light.
    pub coarsening: f32,
    /// From 0 to 1: how far its leaves keep one size, whatever their spray's length and place.
    pub sameness: f32,
    /// How strongly its foliage gathers in level layers, with thin gaps between them.
    pub layering: f32,
    /// Whether its sprays die here and there in the shade. A whole patch would be a grey smudge, except
    /// deep in a conifer, where they do die so.
    pub sheds: bool,
    /// How far a few sprays turn yellow or bronze before the rest.
    pub turning: f32,
    /// How much taller than wide a spray is drawn out.
    pub stature: f32,
    pub looseness: Looseness,
    pub taper: Option<Taper>,
}

/// The doublings by which a spray's leaves stand further apart. Sprays that are all tight look like
/// tufts, and all loose like dust, so a crown needs some of each.
#[derive(Clone, Copy)]
pub(super) struct Looseness {
    /// At most, by its own luck, and for each unit of a patch's.
    pub luck: f32,
    pub patches: f32,
    /// For the share of the sky that it sees, for each doubling of its length, and for light from above.
    pub sky: f32,
    pub length: f32,
    pub top: f32,
}

/// How a conifer's sprays shrink towards the tips of its limbs, so that those come to a point.
#[derive(Clone, Copy)]
pub(super) struct Taper {
    /// How many sprays' lengths behind the tip of a trunk, and of another limb, they are full grown.
    pub trunk: f32,
    pub limb: f32,
    /// The share of its length that one has at a tip.
    pub least: f32,
}

impl Habit {
    /// What the kinds have, unless they say otherwise.
    const PLAIN: Self = Self {
        opening: 0.95,
        roll: 0.9,
        flutter: 0.34,
        basking: 0.5,
        weight: 0.3,
        limpness: 1.0,
        overlap: 1.35,
        reach: 1.35,
        fork: 0.75,
        sides: [0.7, 0.3],
        forked: 0.7,
        leafy: [0.5; 2],
        is_frond: false,
        ageing: 1.0,
        seeking: 0.0,
        shyness: -0.28,
        hunger: 0.22,
        unevenness: 0.0,
        coarsening: 0.0,
        sameness: 0.0,
        layering: 0.0,
        sheds: false,
        turning: 0.0,
        stature: 1.0,
        looseness: Looseness { luck: 0.7, patches: 0.4, sky: 0.0, length: 0.0, top: 0.0 },
        taper: None,
    };
    const BROAD: Self = Self {
        flutter: 0.5,
        leafy: [0.7; 2],
        seeking: 0.4,
        shyness: 0.0,
        hunger: 0.12,
        layering: 0.7,
        ..Self::PLAIN
    };
    const OAK: Self = Self {
        flutter: 0.55,
        overlap: 1.3,
        reach: 1.26,
        sides: [0.77, 0.33],
        leafy: [0.75; 2],
        seeking: 0.9,
        shyness: 0.09,
        hunger: 0.1,
        sameness: 0.65,
        layering: 0.9,
        sheds: true,
        turning: 0.2,
        ..Self::PLAIN
    };
    const BIRCH: Self = Self {
        flutter: 0.5,
        limpness: 1.05,
        overlap: 1.6,
        reach: 1.5,
        fork: 0.95,
        sides: [0.6, 0.2],
        leafy: [0.6, 0.55],
        shyness: 0.03,
        unevenness: 0.3,
        sameness: 0.6,
        layering: 0.7,
        sheds: true,
        turning: 0.4,
        stature: 1.25,
        looseness: Looseness { luck: 0.6, patches: 0.35, sky: 0.4, length: 0.05, top: 0.0 },
        ..Self::PLAIN
    };
    const WILLOW: Self = Self {
        opening: 0.45,
        roll: 1.5,
        flutter: 0.4,
        weight: 0.4,
        reach: 1.05,
        leafy: [0.85; 2],
        sameness: 0.6,
        ..Self::PLAIN
    };
    const BLOSSOM: Self = Self {
        opening: 1.2,
        roll: 1.6,
        flutter: 1.2,
        weight: 0.0,
        reach: 1.05,
        leafy: [0.85; 2],
        sameness: 0.6,
        ..Self::PLAIN
    };
    const PINE: Self = Self {
        opening: 0.6,
        roll: 1.5,
        flutter: 0.5,
        weight: -0.15,
        overlap: 1.15,
        reach: 1.0,
        leafy: [0.85; 2],
        sameness: 0.6,
        taper: Some(Taper { trunk: 2.5, limb: 2.0, least: 0.45 }),
        ..Self::PLAIN
    };
    const FIR: Self = Self {
        overlap: 1.4,
        is_frond: true,
        shyness: -0.15,
        unevenness: 0.73,
        coarsening: 0.6,
        layering: 0.25,
        looseness: Looseness { luck: 0.58, patches: 0.34, sky: 0.08, length: 0.12, top: 0.05 },
        taper: Some(Taper { trunk: 17.0, limb: 3.0, least: 0.08 }),
        ..Self::PLAIN
    };
    /// A narrow plume.
    const SCALE: Self = Self {
        opening: 0.72,
        roll: 1.5,
        basking: 0.0,
        weight: 0.0,
        reach: 1.87,
        fork: 0.6,
        sides: [0.37, 0.06],
        forked: 0.9,
        leafy: [0.25, 0.8],
        ageing: 1.45,
        seeking: 0.6,
        shyness: -0.15,
        hunger: 0.0,
        unevenness: 0.65,
        coarsening: 1.2,
        layering: 0.45,
        stature: 1.28,
        looseness: Looseness { luck: 0.7, patches: 0.4, sky: -0.2, length: 0.1, top: 0.12 },
        taper: Some(Taper { trunk: 3.6, limb: 3.2, least: 0.24 }),
        ..Self::PLAIN
    };

    pub const KINDS: &[Self; 8] = &[
        Self::BROAD,
        Self::OAK,
        Self::BIRCH,
        Self::WILLOW,
        Self::BLOSSOM,
        Self::PINE,
        Self::FIR,
        Self::SCALE,
    ];

    /// An index into [`Self::KINDS`].
    pub fn kind_of(shape: Shape) -> usize {
        match shape {
            Shape::Oak => 1,
            Shape::Birch => 2,
            Shape::Willow => 3,
            Shape::Blossom => 4,
            Shape::Pine => 5,
            Shape::Fir => 6,
            Shape::Scale => 7,
            _ => 0,
        }
    }

    /// The kinds on a plant with these leaves, of which a share is `blossom`. Leaves and flowers are
    /// placed alike, or one would overgrow the other.
    pub fn all_on(leaves: Shape, blossom: f32) -> Habits {
        let mut all = *Self::KINDS;
        let kinds = [leaves, Shape::Blossom].map(Self::kind_of);
        let mixed = |of: fn(&Self) -> f32| {
            let [leaf, flower] = kinds.map(|kind| of(&Self::KINDS[kind]));
            leaf + (flower - leaf) * blossom
        };
        for kind in kinds {
            all[kind] = Self {
                reach: mixed(|own| own.reach),
                seeking: mixed(|own| own.seeking),
                stature: mixed(|own| own.stature),
                shyness: mixed(|own| own.shyness),
                hunger: mixed(|own| own.hunger),
                layering: mixed(|own| own.layering),
                unevenness: mixed(|own| own.unevenness),
                ..all[kind]
            };
        }
        all
    }
}
