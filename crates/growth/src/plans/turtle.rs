//! The turtle tree: a branch is drawn if it is long enough, and then carries its children.

use crate::{
    branching::{self, Rule, Segment, Shoot},
    frame::{Angle, Frame},
    luck::{DRAWS, Luck, Path},
    quick::log2,
    sprout::{Sprout, presence},
};
use cultivar_genome::{Genome, tables::turtle::Genes};
use glam::Vec3;

struct Child {
    /// Its place among the genes, which names its path.
    number: usize,
    ratio: f32,
    rolls: [Angle; DRAWS],
    turns: [Angle; DRAWS],
}

struct Turtle<'a> {
    genes: Genes,
    luck: &'a Luck,
    softness: f32,
    /// Longest first, as the first continues the limb.
    children: Vec<Child>,
}

pub(super) fn grow(genome: &Genome, sprout: &mut Sprout<'_>) {
    let (genes, luck) = (Genes::of(genome), sprout.luck);
    let moves = [
        (genes.first_ratio, genes.first_roll, genes.first_turn),
        (genes.second_ratio, genes.second_roll, genes.second_turn),
        (genes.third_ratio, genes.third_roll, genes.third_turn),
    ];
    let child = |(number, (ratio, roll, turn)): (usize, (f32, f32, f32))| Child {
        number,
        ratio,
        rolls: luck.table(roll, genes.wobble, Angle::degrees),
        turns: luck.table(turn, genes.wobble, Angle::degrees),
    };
    let mut children: Vec<Child> = moves.into_iter().enumerate().map(child).collect();
    children.retain(|child| child.ratio > 0.0);
    children.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
    let turtle = Turtle { genes, luck, softness: sprout.growth.softness, children };
    let root = Shoot {
        state: Frame::UP,
        path: Path::ROOT,
        size: 1.0,
        progress: 0.0,
        vigour: 1.0,
        presence: 1.0,
    };
    branching::grow(&turtle, [root], sprout);
}

impl Rule for Turtle<'_> {
    type State = Frame;

    #[inline]
    fn node(
        &self,
        shoot: &Shoot<Frame>,
        _: Vec3,
        children: &mut Vec<Shoot<Frame>>,
    ) -> Option<Segment> {
        let (genes, frame) = (&self.genes, shoot.state);
        for child in &self.children {
            let path = shoot.path.child(child.number);
            let ratio = child.ratio * (1.0 + genes.unevenness * self.luck.normal(path, 0));
            let size = shoot.size * ratio.clamp(0.0, 0.98);
            // A branch exactly at the cut-off is not drawn, even if rounding puts it just over.
            let presence = presence(size / genes.cutoff - 1.000_001, self.softness);
            if presence > 0.0 {
                let state = frame.roll(child.rolls[path.pick(1)]).turn(child.turns[path.pick(2)]);
                children.push(Shoot {
                    state,
                    path,
                    size,
                    progress: log2(size) / log2(genes.cutoff),
                    vigour: 1.0,
                    presence,
                });
            }
        }
        Some(Segment::new(frame.y * (genes.length * shoot.size), frame.x))
    }
}
