//! A mesh within a number of triangles.
//!
//! Wood loses sides, nodes and then its least visible limbs. Leaves become diamonds, then fewer and
//! larger, so that the crown keeps its outline and density.

use crate::{
    Mesh,
    leaves::{self, cost},
    mesh::FINE,
    tube::Tubes,
};
use cultivar_growth::{Skeleton, common::hash};

const FEWEST: usize = 100;
/// The share of a tight budget that wood gets when there are leaves too.
const WOOD_SHARE: f32 = 0.45;
/// The least that still looks like a ring: six lengths of three-sided tube.
const RING_TRIANGLES: usize = 36;
/// A trunk stands in full view, so it keeps so many sides until limbs worth this share of the plant must go.
const TRUNK_SIDES: usize = 5;
const ROUND_TRUNK_BELOW: f32 = 0.04;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a budget of {0} triangles is too small for a plant; the least is {FEWEST}")]
pub struct BudgetTooSmall(usize);

impl BudgetTooSmall {
    #[doc(hidden)]
    pub fn check(triangles: usize) -> Result<(), Self> {
        if triangles < FEWEST { Err(Self(triangles)) } else { Ok(()) }
    }
}

fn for_wood(skeleton: &Skeleton, triangles: usize) -> usize {
    let plain: usize = skeleton.leaves().iter().map(|leaf| cost(leaf, 0)).sum();
    let plain = (plain as f32 * skeleton.spray()) as usize;
    triangles.saturating_sub(plain).max((triangles as f32 * WOOD_SHARE) as usize)
}

impl Mesh {
    /// Whether a budget has room for every ring of a plant. Twigs can go unnoticed, but rings
    /// cannot, so it is better to grow a plant that has too many a level coarser.
    #[doc(hidden)]
    pub fn holds_rings(skeleton: &Skeleton, triangles: usize) -> bool {
        let rings = skeleton.limbs().iter().filter(|limb| limb.closed).count();
        rings <= 1 || rings * RING_TRIANGLES <= for_wood(skeleton, triangles)
    }

    /// The best mesh that has at most this many triangles.
    pub fn within(skeleton: &Skeleton, triangles: usize) -> Result<Self, BudgetTooSmall> {
        BudgetTooSmall::check(triangles)?;
        Ok(Self::within_any(skeleton, triangles))
    }

    /// The same for the lower levels of a set, whose budgets may be too small to ask for.
    #[doc(hidden)]
    pub fn within_any(skeleton: &Skeleton, triangles: usize) -> Self {
        let (foliage, fine) = (skeleton.leaves(), skeleton.size() * FINE);
        let plain: usize = foliage.iter().map(|leaf| cost(leaf, 0)).sum();
        let full: usize = foliage.iter().map(|leaf| cost(leaf, leaves::level(leaf, fine))).sum();
        let wood = Wood {
            skeleton,
            worth: worth(skeleton),
            keeps_rings: Self::holds_rings(skeleton, triangles),
            strays: 1.0,
            thickens: 0.15,
        };
        let (mut mesh, limbs) = wood.within(for_wood(skeleton, triangles));

        let room = triangles - mesh.triangle_count();
        if full <= room || (skeleton.spray() >= 2.0 && 4 * plain <= room) {
            leaves::add_all(skeleton, fine, room, &mut mesh.foliage);
            if limbs.iter().all(|is_kept| *is_kept) {
                let spare = triangles.saturating_sub(mesh.triangle_count());
                leaves::add_twigs(skeleton, fine, spare, &mut mesh.foliage);
            }
            return mesh;
        }
        let kept = (room as f32 / plain as f32).min(1.0);
        let upgraded = room.saturating_sub(plain) as f32 / (full - plain).max(1) as f32;
        let (mut owed, mut spare) = (0.0, room.saturating_sub(plain));
        for (index, leaf) in foliage.iter().enumerate() {
            owed += f64::from(kept);
            let level = leaves::level(leaf, fine);
            let extra = cost(leaf, level) - cost(leaf, 0);
            let level = if hash(index as u32) < upgraded && extra <= spare { level } else { 0 };
            spare -= cost(leaf, level) - cost(leaf, 0);
            if owed >= 1.0 && mesh.triangle_count() + cost(leaf, level) <= triangles {
                owed -= 1.0;
                let largest = (0.13 * skeleton.size() / leaf.axis.length()).max(1.0);
                leaves::add(leaf, level, kept.powf(-0.5).min(largest), &mut mesh.foliage);
            }
        }
        mesh
    }

    /// The most visible limbs at their true girth, and for each limb whether it is among them. The
    /// rest are left for cards to show. The more they may `stray`, from 0 to 1, the more and coarser they are.
    #[doc(hidden)]
    pub fn main_limbs(skeleton: &Skeleton, triangles: usize, strays: f32) -> (Self, Vec<bool>) {
        let worth = worth(skeleton);
        Wood { skeleton, worth, keeps_rings: false, strays, thickens: 0.0 }.within(triangles)
    }
}

/// For each limb, about the square root of the area that it shows. A limb is worth at least as
/// much as any that it carries, so that none is left floating.
fn worth(skeleton: &Skeleton) -> Vec<f32> {
    let limbs = skeleton.limbs();
    let mut worth = vec![0.0_f32; limbs.len()];
    for (index, limb) in limbs.iter().enumerate().rev() {
        let pairs = skeleton.points_of(limb).array_windows();
        let area: f32 = pairs.map(|[a, b]| a.position.distance(b.position) * a.radius).sum();
        // Chance breaks ties, so that equal limbs go a few at a time and evenly.
        worth[index] = worth[index].max(area.sqrt() * (0.8 + 0.4 * hash(index as u32)));
        if let Some(parent) = limb.parent {
            worth[parent as usize] = worth[parent as usize].max(worth[index]);
        }
    }
    worth
}

struct Wood<'a> {
    skeleton: &'a Skeleton,
    worth: Vec<f32>,
    keeps_rings: bool,
    /// As shares of the level: how far a limb may stray, and the least radius that it is given.
    strays: f32,
    thickens: f32,
}

impl Wood<'_> {
    /// The mesh, and for each limb whether it is in it.
    fn within(&self, triangles: usize) -> (Mesh, Vec<bool>) {
        let mut mesh = Mesh { bark: self.skeleton.bark(), ..Mesh::default() };
        let (mut left, mut kept) = (triangles, vec![false; self.worth.len()]);
        self.each_tube(self.finest_level(triangles), |tubes, index| {
            if let Some(rest) = left.checked_sub(tubes.triangle_count()) {
                (left, kept[index]) = (rest, true);
                tubes.add_limb(self.skeleton, index, &mut mesh.wood);
            }
        });
        (mesh, kept)
    }

    /// `level` is a length: limbs worth less go, and the rest are the coarser for it.
    fn each_tube(&self, level: f32, mut visit: impl FnMut(&mut Tubes, usize)) {
        let size = self.skeleton.size();
        let tubes_of = |sides: usize| Tubes::new((self.strays * level).max(size * FINE), sides);
        let mut trunk = tubes_of(if level < ROUND_TRUNK_BELOW * size { TRUNK_SIDES } else { 3 });
        let mut others = tubes_of(3);
        for (index, limb) in self.skeleton.limbs().iter().enumerate() {
            let tubes = if index == 0 && !limb.closed { &mut trunk } else { &mut others };
            if index == 0 || self.worth[index] >= level || (limb.closed && self.keeps_rings) {
                tubes.trace_limb(self.skeleton, limb, self.thickens * level);
                visit(tubes, index);
            }
        }
    }

    fn finest_level(&self, triangles: usize) -> f32 {
        let fits = |level: f32| {
            let mut count = 0;
            self.each_tube(level, |tubes, _| count += tubes.triangle_count());
            count <= triangles
        };
        if fits(0.0) {
            return 0.0;
        }
        let (mut fine, mut coarse) = (self.skeleton.size() * 1e-6, self.skeleton.size() * 2.0);
        for _ in 0..14 {
            let level = fine.sqrt() * coarse.sqrt();
            if fits(level) { coarse = level } else { fine = level }
        }
        coarse
    }
}
