//! Leads a sprout's centre lines into the crown's outline, before they have girth or leaves.
//!
//! The outline is a width and an offset at five heights, from the lowest fork to the top. Widths
//! scale the plant's own reach from its spine, so neutral ones change nothing and no twig is lost.

use crate::{
    frame::across,
    quick::{exp2, log2},
    sprout::Sprout,
};
use glam::{Vec2, Vec3, vec2, vec3};

/// A crown that starts at the ground takes this share of the height to reach its offset, so that
/// the trunk keeps its foot.
const LEAST_RISE: f32 = 0.3;

struct Outline {
    /// The log of the width, and the offset in metres, from the base of the crown up.
    levels: [Vec2; 5],
    base: f32,
    levels_per_metre: f32,
    per_rise: f32,
    /// The way from the root to the wood's centre of bulk.
    spine: Vec3,
}

pub(crate) fn follow(sprout: &mut Sprout<'_>) {
    let Some(outline) = Outline::of(sprout) else { return };
    for knot in &mut sprout.knots {
        knot.position = outline.place(knot.position);
    }
    for twig in &mut sprout.twigs {
        let end = outline.place(twig.end);
        (twig.end, twig.step) = (end, end - outline.place(twig.end - twig.step));
        twig.side = across(twig.step.normalize_or(Vec3::Y), twig.side);
    }
}

impl Outline {
    /// `None` if it would change nothing.
    fn of(sprout: &Sprout<'_>) -> Option<Self> {
        let genes = &sprout.habit;
        let levels = [
            (genes.width_base, genes.offset_base),
            (genes.width_lower, genes.offset_lower),
            (genes.width_middle, genes.offset_middle),
            (genes.width_upper, genes.offset_upper),
            (genes.width_top, genes.offset_top),
        ];
        if levels == [(1.0, 0.0); 5] {
            return None;
        }
        let (mut moment, mut bulk) = (Vec3::ZERO, 1e-30);
        for limb in &sprout.limbs {
            let knots = &sprout.knots[limb.points.start as usize..limb.points.end as usize];
            for [from, to] in knots.array_windows() {
                let weight = from.position.distance(to.position) * to.flow;
                (moment, bulk) = (moment + to.position * weight, bulk + weight);
            }
        }
        let ((base, top), centre) = (sprout.crown_heights(), moment / bulk);
        Some(Self {
            levels: levels.map(|(width, offset)| vec2(log2(width), offset * top)),
            base,
            levels_per_metre: 4.0 / (top - base),
            per_rise: 1.0 / base.max(LEAST_RISE * top),
            spine: centre.with_y(centre.y.max(0.2 * top)),
        })
    }

    #[inline]
    fn place(&self, point: Vec3) -> Vec3 {
        let Vec2 { x: log_width, y: offset } =
            self.at((point.y - self.base) * self.levels_per_metre);
        let rise = (point.y * self.per_rise).clamp(0.0, 1.0);
        let spine = self.spine * (point.y / self.spine.y).clamp(0.0, 1.5);
        let moved = spine + (point - spine) * exp2(log_width);
        vec3(moved.x + offset * rise * (0.5 + 0.5 * rise), point.y, moved.z)
    }

    /// A Catmull-Rom curve through the levels.
    #[inline]
    fn at(&self, level: f32) -> Vec2 {
        let level = level.clamp(0.0, 4.0);
        let below = (level as usize).min(3);
        let t = level - below as f32;
        let [a, b, c, d] = [below.saturating_sub(1), below, below + 1, (below + 2).min(4)]
            .map(|index| self.levels[index]);
        let bends = (a * 2.0 - b * 5.0 + c * 4.0 - d) + ((b - c) * 3.0 + d - a) * t;
        b + ((c - a) + bends * t) * (0.5 * t)
    }
}
