//! Where a trunk meets the ground.

use cultivar_growth::{Limb, Point, Skeleton};
use glam::Vec3;

/// How far a trunk's foot reaches, in its radii.
pub(super) const FOOT_RADII: f32 = 1.3;

/// The points of a trunk among which its stoutest is looked for.
const STOUTEST_WITHIN: usize = 24;

/// How a trunk leaves the ground.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stance {
    /// It is a bough, a ring or the arm of a star, or it hangs.
    None,
    Rising,
    /// Too low to have a foot.
    Lying,
}

impl Stance {
    pub fn of(plant: &Skeleton, limb: &Limb) -> Self {
        let (trunk, root) = (plant.points_of(limb), plant.root());
        // A stout trunk's own girth takes the plant's bounds below its root.
        let girth =
            || trunk.iter().take(STOUTEST_WITHIN).map(|point| point.radius).fold(0.0, f32::max);
        let hangs = || plant.bounds().0.y < root.y - (0.25 * plant.size()).max(1.1 * girth());
        if limb.parent.is_some() || limb.closed || hangs() {
            return Self::None;
        }
        match foot_heading(trunk).y {
            0.62.. => Self::Rising,
            -0.2.. => Self::Lying,
            _ => Self::None,
        }
    }
}

/// The way from the root to just above the foot. The short segments within it wander too much to tell.
pub(super) fn foot_heading(trunk: &[Point]) -> Vec3 {
    let above = trunk.iter().find(|point| !is_in_foot(point, trunk)).or(trunk.last());
    above.map_or(Vec3::Y, |above| (above.position - trunk[0].position).normalize_or(Vec3::Y))
}

pub(super) fn is_in_foot(point: &Point, trunk: &[Point]) -> bool {
    point.position.distance(trunk[0].position) < FOOT_RADII * trunk[0].radius
}
