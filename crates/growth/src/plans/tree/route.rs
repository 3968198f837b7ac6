//! A route that winds round a crown from its skirt to its top, and through each mass of foliage on
//! the way. Any stretch of it is a compact part of the crown.
//!
//! The numbers here were chosen by eye, and are part of what stored genomes mean: none may change.

use crate::{
    frame::Angle,
    luck::{Luck, Path},
};
use glam::{DVec4, Vec3, vec2, vec3};
use std::f32::consts::TAU;

/// From the skirt up: the rows and columns of masses in each turn of the route.
const TURNS: [(usize, usize); 3] = [(4, 19), (3, 13), (2, 5)];
const MASSES: f32 = 125.0;
/// A Hilbert curve over one mass.
#[rustfmt::skip]
const STOPS: [[u8; 2]; 16] = [
    [0, 0], [1, 0], [1, 1], [0, 1], [0, 2], [0, 3], [1, 3], [1, 2],
    [2, 2], [2, 3], [3, 3], [3, 2], [3, 1], [2, 1], [2, 0], [3, 0],
];
/// The crown is a ball, less what is further than this below its middle.
const SKIRT: f32 = 0.35;
const TIERS: f32 = 5.0;
/// The number among the root's children that the whole crown draws by. Its masses follow.
const CROWN_CHILD: usize = 499;

/// A stretch of the route, in shares of its length.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    from: f32,
    pub share: f32,
}

impl Claim {
    pub const WHOLE: Self = Self { from: 0.0, share: 1.0 };

    /// Gives up a share of itself, from its start or its end.
    pub fn give(&mut self, share: f32, from_start: bool) -> Self {
        let (start, share) = (self.from, share * self.share);
        self.share -= share;
        if from_start {
            self.from += share;
        }
        Self { from: if from_start { start } else { start + self.share }, share }
    }
}

/// The crown that the route winds round. Lengths are metres.
pub(super) struct Crown {
    pub base: f32,
    pub height: f32,
    pub radius: f32,
    /// The share of the radius that is lost at the top.
    pub narrowing: f32,
    /// From 0 for masses that are pointed plumes to 1 for clouds.
    pub billow: f32,
    /// How far plumes rise for each step outward.
    pub rise: f32,
    /// From 0 to 1: how far the masses are flattened, and gathered in tiers.
    pub flatten: f32,
}

impl Crown {
    /// The stops in the mass that lies `round` turns about the trunk, with a share of all below it.
    fn mass(&self, luck: &Luck, path: Path, round: f32, below: f32) -> [Vec3; STOPS.len()] {
        let whole = |draw: usize| luck.unit(Path::ROOT.child(CROWN_CHILD), draw);
        let Angle { cos, sin } = Angle::radians(TAU * (round + whole(3)));
        // A wide crown has more of its masses high up, or it would be a ring from above.
        let wideness = (self.radius / self.height - 0.42).clamp(0.0, 0.5);
        let above = libm::powf((1.0 - below).max(0.0), 1.0 + 1.6 * wideness);
        let up = (1.0 - (1.0 + SKIRT) * above).min(0.999);
        let way = (vec3(cos, 0.0, sin) * (1.0 - up * up).sqrt()).with_y(up);
        // The crown swells on some sides, each mass stands out or back, and a few lie deep inside.
        let wave = |x: f32, draw: usize| libm::sinf(x + 9.0 * whole(draw));
        let swell =
            wave(3.0 * way.x, 0) * wave(4.0 * way.y, 1) + 0.6 * wave(3.0 * way.z + 2.0 * way.x, 2);
        let deep = luck.unit(path, 5);
        let place = way
            * (1.0 + 0.065 * (luck.normal(path, 3) + 1.2 * swell))
            * (1.0 - 0.45 * deep * deep * deep);
        let level = (place.y + SKIRT) / (1.0 + SKIRT);
        let level = level - self.flatten * libm::sinf(TAU * TIERS * level) / (TAU * TIERS);
        let centre = (place * self.radius * (1.0 - self.narrowing * level))
            .with_y(self.base + level * self.height);
        let radius = (0.8 + 0.7 * luck.unit(path, 4))
            * (self.radius * self.radius.midpoint(self.height) / MASSES).sqrt();
        let (side, top) = (vec3(-sin, 0.0, cos), (way * 0.6 + Vec3::Y).normalize());
        let tip = (way + Vec3::Y * self.rise).normalize_or(way);
        std::array::from_fn(|index| {
            let stray = Vec3::from([0, 1, 2].map(|draw| luck.normal(path.child(index), draw)));
            let at = (vec2(STOPS[index][0].into(), STOPS[index][1].into()) - 1.5) / 1.9;
            let cloud = top * (0.25 - 0.5 * at.length_squared())
                + side * at.x
                + side.cross(top) * at.y
                + stray * 0.18;
            let along = index as f32 / (STOPS.len() - 1) as f32;
            let plume = tip * (4.0 * along - 2.4)
                + (side * stray.x + side.cross(tip) * stray.y) * (0.55 * (1.0 - along));
            centre
                + plume.lerp(cloud, self.billow) * vec3(1.0, 1.0 - 0.8 * self.flatten, 1.0) * radius
        })
    }
}

/// The sums of the stops and of their squares up to each, which give any stretch's mean and spread.
pub(super) struct Route(Vec<DVec4>);

impl Route {
    pub fn new(crown: &Crown, luck: &Luck) -> Self {
        let (mut sums, mut sum, mut passed) = (vec![DVec4::ZERO], DVec4::ZERO, 0);
        for (rows, columns) in TURNS {
            for number in 0..rows * columns {
                let (column, step) = (number / rows, number % rows);
                let row = if column.is_multiple_of(2) { step } else { rows - 1 - step };
                let path = Path::ROOT.child(CROWN_CHILD + 1 + passed + number);
                let round = column as f32 + 0.5 * (row % 2) as f32 + 0.3 * luck.normal(path, 1);
                let below = passed as f32 + columns as f32 * (row as f32 + luck.unit(path, 0));
                for stop in crown.mass(luck, path, round / columns as f32, below / MASSES) {
                    sum += stop.as_dvec3().extend(stop.as_dvec3().length_squared());
                    sums.push(sum);
                }
            }
            passed += rows * columns;
        }
        Self(sums)
    }

    /// The middle of a claim, and how far it spreads from that.
    #[inline]
    pub fn goal(&self, claim: Claim) -> (Vec3, f32) {
        let stops = self.0.len() - 1;
        let sum_to = |at: f64| {
            let index = (at as usize).min(stops - 1);
            self.0[index].lerp(self.0[index + 1], at - index as f64)
        };
        let [from, count] = [claim.from, claim.share].map(|share| f64::from(share) * stops as f64);
        let count = count.max(0.01);
        let mean = (sum_to(from + count) - sum_to(from)) / count;
        let spread = (mean.w - mean.truncate().length_squared()).max(0.0).sqrt();
        (mean.truncate().as_vec3(), spread as f32)
    }
}
