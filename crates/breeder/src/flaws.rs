//! What makes a plant not worth a cell.

use crate::sketch::Patch;
use cultivar_growth::{Limb, Skeleton};

/// A plant that reaches this share of its height below its root surrounds it, as a star or a ring
/// does, and stands on nothing.
const SURROUNDS_FROM: f32 = 0.6;
/// Limbs that hang further than this share of the height below the root lift the foot off the ground.
const MOST_SINKING: f32 = 0.025;
/// A trunk thicker than this share of the plant shows its end as a ball, unless it rises from the
/// ground with at least this sine.
const STOUT_FOOT: f32 = 0.009;
const LEAST_RISE: f32 = 0.72;
/// Wood that is lower than this share of its size is a line, though a sketch's large leaves hide that.
const FLATTEST: f32 = 0.17;
/// A plant that reaches a smaller share of its sketch is a stick. A cypress reaches a little more.
const STICK: f32 = 0.125;

/// How much work a plant is to sketch. Any but a light one is slow to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub(crate) enum Weight {
    Light,
    Heavy,
    /// Even its sketch is cut short.
    Vast,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Flaws {
    /// Blank, or a bare line.
    sparse: bool,
    /// A line even at a close look, whose finer leaves make any slim plant sparse.
    stick: bool,
    /// A solid blob.
    solid: bool,
    pub weight: Weight,
    /// It floats, or has a ball for a foot.
    unfooted: bool,
    /// No flaw in a founder, but a plant that stands must not have such a child.
    surrounds_root: bool,
}

impl Flaws {
    pub fn of(plant: &Skeleton, sketch: &[Patch]) -> Self {
        let covers = || sketch.iter().map(|patch| patch.cover);
        let cells = sketch.len() as f32;
        let share = |least: f32| covers().filter(|cover| *cover > least).count() as f32 / cells;
        let reached = share(0.06);
        let depth = -plant.lowest_wood().min(0.0);
        let height = plant.bounds().1.y;
        let top = plant.points().iter().map(|point| point.position.y).fold(0.0, f32::max);
        let surrounds_root = depth > SURROUNDS_FROM * height;
        let mut trunks = plant.limbs().iter().filter(|limb| limb.parent.is_none() && !limb.closed);
        Self {
            sparse: covers().sum::<f32>() / cells < 0.04
                || reached < 0.16
                || plant.limbs().len() < 6
                || top + depth < FLATTEST * plant.size(),
            stick: reached < STICK,
            solid: share(0.75) > 0.5,
            weight: Weight::Light,
            unfooted: !surrounds_root
                && (depth > MOST_SINKING * height || trunks.any(|trunk| is_ball(plant, trunk))),
            surrounds_root,
        }
    }

    pub fn is_viable(self) -> bool {
        !(self.sparse || self.solid || self.unfooted) && self.weight == Weight::Light
    }

    /// Whether it stands as well as its parent does.
    pub fn stands_like(self, parent: Self) -> bool {
        self.unfooted <= parent.unfooted && self.surrounds_root <= parent.surrounds_root
    }

    /// For close looks: whether it is no worse than its parent in the flaws that a quick one can miss.
    pub fn holds_up_like(self, parent: Self) -> bool {
        self.stands_like(parent) && self.stick <= parent.stick
    }

    /// A parent that is itself a bare line or a blob may have children like it.
    pub fn is_no_worse_than(self, parent: Self) -> bool {
        self.stands_like(parent)
            && self.sparse <= parent.sparse
            && self.solid <= parent.solid
            && self.weight <= parent.weight
    }
}

fn is_ball(plant: &Skeleton, trunk: &Limb) -> bool {
    let points = plant.points_of(trunk);
    let foot = points[0].radius;
    let is_low = |[from, to]: &[cultivar_growth::Point; 2]| {
        let step = to.position - from.position;
        from.position.length() < 1.3 * foot && step.y < LEAST_RISE * step.length()
    };
    foot > STOUT_FOOT * plant.size() && points.array_windows().any(is_low)
}
