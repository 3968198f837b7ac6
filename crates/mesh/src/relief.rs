//! What makes a thick limb more than a tube: flutes, knots, a collar or buttress roots.

use crate::{joint::Joint, tube::Node};
use cultivar_growth::{Bark, common::hash};
use glam::Vec3;
use std::f32::consts::{PI, TAU};

/// The waves of a limb's surface: how many go round it, how fast they twist, and their height.
const FLUTES: [(f32, f32, f32); 7] = [
    (1.0, 0.62, 0.05),
    (1.0, -1.7, 0.025),
    (2.0, -0.4, 0.045),
    (3.0, 0.45, 0.055),
    (4.0, -2.3, 0.026),
    (5.0, 0.6, 0.04),
    (8.0, 0.9, 0.016),
];
/// Shorter waves, which cross to make lumps and break its outline.
const LUMPS: [(f32, f32, f32); 5] = [
    (2.0, 4.9, 0.014),
    (3.0, -3.1, 0.019),
    (5.0, 3.7, 0.017),
    (6.0, -5.6, 0.013),
    (7.0, 2.6, 0.018),
];
const ROOTS: u32 = 6;
/// A limb has room for a knot in so many of its radii.
const KNOT_GIRTHS: f32 = 2.6;
/// A collar's radius of curvature, in radii of its limb.
const COLLAR: f32 = 0.75;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Relief {
    pub gnarl: f32,
    /// The first of the numbers that it draws by.
    pub luck: u32,
}

impl Relief {
    pub fn new(bark: Bark, order: u32) -> Self {
        let gnarl = (bark.depth * (0.4 + 2.0 * bark.roughness)).max(0.6 * bark.marks);
        // A palm's trunk is a plain column.
        let gnarl = if bark.is_ringed { 0.3 * gnarl } else { gnarl };
        Self { gnarl, luck: order % 16 * 4096 }
    }

    /// The radius of a node towards `outward`, which is `turn` round it. `run` is the way along the
    /// limb, and `girths` the same in its own radii.
    pub fn radius(
        &self,
        joint: &Joint,
        node: &Node,
        outward: Vec3,
        [turn, run, girths]: [f32; 3],
    ) -> f32 {
        let wave = |(index, (round, twist, height)): (u32, (f32, f32, f32))| {
            height * ripple((round * turn + twist * girths) / TAU + hash(self.luck + index))
        };
        let swell = (0..).zip(FLUTES.into_iter().chain(LUMPS)).map(wave).sum::<f32>()
            + self.knot(turn, girths);
        let radius = node.radius * (1.0 + self.gnarl * swell);
        let radius =
            if let Joint::Foot(foot) = joint { radius + foot.swelling(run) } else { radius };
        match joint {
            Joint::Cut => radius,
            Joint::Foot(foot) if run < 5.0 * foot.base.radius && foot.roots > 0.0 => {
                let height = run / foot.base.radius;
                // A root's back is convex, so that it dives into the ground and does not lie on it.
                let toe = (1.0 - (height / 0.42).powi(2)).max(0.0).powi(2);
                let (buttress, ridge) = ((-1.2 * height).exp(), Self::root_ridge(turn, height));
                let reach = buttress * (0.5 * ridge - 0.32) + 0.3 * toe * ridge;
                radius + foot.base.radius * foot.roots * reach
            }
            Joint::Fork(fork) if run < 5.0 * fork.0[1].radius => {
                // The collar is a quarter circle between the two surfaces. It fades deep inside the
                // parent, or it would come out on the other side.
                let bend =
                    COLLAR * node.radius * (1.6 * run / fork.0[1].radius - 1.2).clamp(0.0, 1.0);
                let mut swell = 0.0;
                for _ in 0..4 {
                    let (gap, theirs) = fork.distance(node.position + outward * (radius + swell));
                    let rest = bend - gap.clamp(0.0, bend);
                    // Where the two run side by side there is no corner to fill, and it would be a cuff.
                    let corner = (1.3 * (0.95 - theirs.dot(outward))).clamp(0.0, 0.7);
                    swell += 0.4 * (corner * (bend - (bend * bend - rest * rest).sqrt()) - swell);
                }
                radius + swell
            }
            _ => radius,
        }
    }

    /// The swelling where a branch once grew, with a dimple in its middle.
    fn knot(&self, turn: f32, girths: f32) -> f32 {
        let (number, along) = ((girths / KNOT_GIRTHS) as u32, (girths / KNOT_GIRTHS).fract());
        let luck = |draw: u32| hash(self.luck.wrapping_add(16 + 2 * number + draw));
        let round = (turn - TAU * luck(0) + PI).rem_euclid(TAU) - PI;
        let off = (round / 0.42).powi(2) + ((along - 0.5) * KNOT_GIRTHS / 0.5).powi(2);
        if number == 0 || off > 6.0 {
            return 0.0;
        }
        (0.5 * luck(1) - 0.12).max(0.0) * ((-off).exp() - 0.55 * (-7.0 * off).exp())
    }

    /// From 0 between the roots to about 1 along the back of one.
    fn root_ridge(turn: f32, height: f32) -> f32 {
        let ridge = |root: u32| {
            let luck = |draw: u32| hash(root * 4 + draw + 5000);
            let place =
                TAU * (root as f32 + 0.7 * luck(0)) / ROOTS as f32 + (luck(1) - 0.5) * 0.4 * height;
            let off = ((turn - place + PI).rem_euclid(TAU) - PI)
                / (0.28 + 0.16 * luck(2) + 0.05 * height);
            (0.25 + 1.05 * luck(3)) * (-off.abs().powf(2.6)).exp()
        };
        (0..ROOTS).map(ridge).fold(0.0, f32::max)
    }
}

/// The sine of so many turns, to a thousandth. True sines were half the time of meshing a trunk.
#[inline]
fn ripple(turns: f32) -> f32 {
    let x = 2.0 * (turns - turns as i32 as f32).abs() - 1.0;
    let parabola = 4.0 * x * (x.abs() - 1.0) * turns.signum();
    parabola * (0.775 + 0.225 * parabola.abs())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::joint::Fork;

    #[test]
    fn a_collar_fills_a_corner_and_makes_no_cuff_where_there_is_none() {
        let node = |position: Vec3| Node { position, radius: 1.0, colour: [0; 3] };
        let joint = Joint::Fork(Fork([-3.0, 0.0, 3.0].map(|y| node(Vec3::Y * y))));
        let smooth = Relief { gnarl: 0.0, luck: 0 };
        let radius =
            |at: Vec3, outward: Vec3| smooth.radius(&joint, &node(at), outward, [0.0, 2.0, 2.0]);
        let (corner, flank) = (radius(Vec3::X, Vec3::Y), radius(Vec3::X * 0.2, Vec3::Z));
        assert!(corner > 1.3 && flank < 1.01, "{corner}, {flank}");
    }

    #[test]
    fn a_ripple_is_a_sine() {
        for turns in (-500..500).map(|step| step as f32 * 0.013) {
            let sine = (turns * TAU).sin();
            assert!((ripple(turns) - sine).abs() < 0.0012, "{turns}");
        }
    }
}
