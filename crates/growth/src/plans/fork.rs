//! The workshop tree: a trunk, then levels of two-way forks.

use crate::{
    branching::{self, Rule, Segment, Shoot},
    frame::{Angle, across},
    luck::{Luck, Path},
    sprout::Sprout,
};
use cultivar_genome::{Genome, tables::fork::Genes};
use glam::{Vec3, vec3};

/// The values of the `style` gene.
const WANDER: f32 = 1.0;
const ALTERNATE: f32 = 2.0;

#[derive(Clone, Copy)]
struct State {
    /// The branch in trunk lengths, before it droops.
    vector: Vec3,
    theta_deg: f32,
    phi_deg: f32,
    level: u8,
}

struct Fork<'a> {
    genes: Genes,
    luck: &'a Luck,
}

pub(super) fn grow(genome: &Genome, sprout: &mut Sprout<'_>) {
    let state = State { vector: Vec3::Y, theta_deg: 90.0, phi_deg: 0.0, level: 0 };
    let root =
        Shoot { state, path: Path::ROOT, size: 1.0, progress: 0.0, vigour: 1.0, presence: 1.0 };
    branching::grow(&Fork { genes: Genes::of(genome), luck: sprout.luck }, [root], sprout);
}

impl Rule for Fork<'_> {
    type State = State;

    #[inline]
    fn node(
        &self,
        shoot: &Shoot<State>,
        _: Vec3,
        children: &mut Vec<Shoot<State>>,
    ) -> Option<Segment> {
        let (genes, State { vector, level, .. }) = (&self.genes, shoot.state);
        let presence = (genes.depth - f32::from(level)).min(1.0);
        if presence > 0.0 {
            let progress = f32::from(level + 1) / genes.depth.max(1.0);
            for (number, sign) in [(0, 1.0), (1, -1.0)] {
                let path = shoot.path.child(number);
                let (state, size) = self.child(shoot, path, sign);
                children.push(Shoot { state, path, size, progress, vigour: 1.0, presence });
            }
        }
        let sag = Vec3::NEG_Y * (1.5 * genes.droop * shoot.progress * shoot.progress);
        let heading = (vector.normalize_or(Vec3::Y) + sag).normalize_or(Vec3::Y);
        let length =
            genes.length * vector.length() * if level == 0 { genes.trunk_length } else { 1.0 };
        Some(Segment::new(heading * length, across(heading, heading.cross(Vec3::Z))))
    }
}

impl Fork<'_> {
    /// One child, and its size.
    #[inline]
    fn child(&self, parent: &Shoot<State>, path: Path, sign: f32) -> (State, f32) {
        let (genes, luck, mut state) = (&self.genes, self.luck, parent.state);
        let angle = sign * (genes.angle + genes.angle_spread * luck.normal(path, 0));
        let ratio = (genes.ratio + genes.ratio_spread * luck.normal(path, 1)).clamp(0.05, 1.1);
        let size = parent.size * ratio;
        state.level += 1;
        if genes.style == ALTERNATE {
            let half = Angle::degrees(angle / 2.0);
            let out = Angle::degrees(if state.level % 2 == 1 { angle } else { -angle });
            let Vec3 { x, y, .. } = state.vector * ratio;
            let (u, v) = (half.cos * x - half.sin * y, half.sin * x + half.cos * y);
            state.vector = vec3(u * out.cos, v, u * out.sin);
            return (state, size);
        }
        state.theta_deg += angle / 2.0;
        state.phi_deg += sign * genes.lean / 2.0;
        let mut length = size;
        if genes.style == WANDER {
            let bend =
                genes.wander_least + (genes.wander_most - genes.wander_least) * luck.unit(path, 2);
            let (left, forward) = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)]
                [(luck.unit(path, 3) * 4.0) as usize % 4];
            state.theta_deg += bend * left;
            state.phi_deg += bend * forward;
            length *= 1.0 + genes.wander_length * (2.0 * luck.unit(path, 4) - 1.0);
        }
        let (theta, phi) = (Angle::degrees(state.theta_deg), Angle::degrees(state.phi_deg));
        state.vector = vec3(phi.cos * theta.cos, phi.cos * theta.sin, phi.sin) * length;
        (state, size)
    }
}
