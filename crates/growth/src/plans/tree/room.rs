//! How limbs share out the room in a crown, so that they fill it evenly and in masses.
//!
//! A limb claims a stretch of the crown's [`Route`], heads for its middle, and divides it among its
//! branches. So no limb needs to know of another, and a small change to a gene moves each a little.
//!
//! The numbers here were chosen by eye, and are part of what stored genomes mean: none may change.

use super::{
    MOST_PULL, State, Tree,
    route::{Claim, Crown, Route},
};
use crate::{
    branching::Shoot,
    frame::{Angle, Frame, across},
    luck::Luck,
    quick::{exp2, larger, log2, smaller},
};
use cultivar_genome::tables::tree::Genes;
use glam::{Mat3, Vec3};

/// A shoot with a smaller share of the crown than this has arrived, and grows as it will. Long twigs
/// do so sooner.
const LEAST_CLAIM: f32 = 0.0002;
/// How far a heading turns towards its goal at each node. The rest of it makes the limb crooked.
const STEERING: f32 = 0.62;

/// What a shoot knows of where it is going.
#[derive(Clone, Copy)]
pub(super) struct Quest {
    claim: Claim,
    /// Scales its next segment.
    pub pace: f32,
    /// Where that would end if nothing bent it. It steers by this, and so yields to wind and weight.
    aim: Vec3,
    /// Its trunk's index in [`Room::stances`].
    trunk: u8,
}

impl Quest {
    pub const FIRST: Self = Self { claim: Claim::WHOLE, pace: 1.0, aim: Vec3::ZERO, trunk: 0 };

    /// What a child starts with.
    #[inline]
    pub fn unhurried(self) -> Self {
        Self { pace: 1.0, ..self }
    }
}

pub(super) struct Room {
    route: Route,
    /// How each trunk holds a crown of its own.
    stances: Vec<Mat3>,
    /// The height of a trunk's first node.
    first_node: f32,
    least_claim: f32,
}

impl Room {
    /// The crown is a rough guess at the one that the tree would have if its limbs sought no room.
    pub fn new(genes: &Genes, luck: &Luck, stem_sum: f32, bole_length: f32) -> Self {
        let (stem, opening) =
            (genes.length * stem_sum, Angle::degrees(genes.branch_angle.min(90.0)));
        let crown = Crown {
            base: bole_length + 0.9 * genes.length,
            height: 0.85 * stem,
            radius: stem * (0.05 + genes.branch_ratio * genes.reach * opening.sin),
            narrowing: 0.7 * (1.0 - genes.crown).max(-0.3),
            billow: genes.billow,
            rise: 0.6 + 2.5 * genes.lift,
            flatten: genes.flatten,
        };
        Self {
            route: Route::new(&crown, luck),
            stances: Vec::new(),
            first_node: bole_length + genes.length,
            least_claim: LEAST_CLAIM * larger(genes.twig_length * genes.twig_length, 1.0),
        }
    }

    /// Gives a trunk its crown, which leans with it as far as it does not right itself.
    pub fn plant(&mut self, root: &mut Shoot<State>, upright: f32) {
        let frame = root.state.frame.pulled(Vec3::Y * upright.min(MOST_PULL));
        let stance = Mat3::from_cols(frame.x, frame.y, frame.z()) * root.size;
        let (aim, trunk) = (stance.y_axis * self.first_node, self.stances.len() as u8);
        root.state.quest = Quest { aim, trunk, ..Quest::FIRST };
        self.stances.push(stance);
    }

    /// Divides a shoot's claim among its children. `last` is the shoot's own step.
    pub fn share_out(
        &self,
        tree: &Tree<'_>,
        shoot: &Shoot<State>,
        last: Vec3,
        children: &mut [Shoot<State>],
    ) {
        let mut left = shoot.state.quest.claim;
        // A spire has too few forks to fill the room that it would claim.
        let hold = tree.genes.room
            * (1.0 - tree.genes.spire)
            * smaller(left.share / self.least_claim - 1.0, 1.0);
        if hold <= 0.0 || children.is_empty() {
            return;
        }
        let want = |child: &Shoot<State>| {
            child.size * child.size * child.presence * child.state.life + 1e-30
        };
        let (mut wanted, kept) = (children.iter().map(want).sum::<f32>(), want(&children[0]));
        let given = 1.0 - kept / wanted;
        for (index, child) in children.iter_mut().enumerate().rev() {
            // A trunk gives away the low end of its claim, and so keeps the top.
            let from_start = shoot.state.order == 0 || child.path.lot() < 0.5;
            child.state.quest.claim = match index {
                0 => left,
                _ => left.give(smaller(want(child) / wanted, 1.0), from_start),
            };
            wanted = larger(wanted - want(child), kept);
            child.state.quest.aim -= last * child.state.setback;
            self.send(tree, child, 0.96 * shoot.size, given, hold * child.state.life);
        }
    }

    /// Gives a shoot the size, heading and pace for its claim, by the share `hold`. Its parent gave
    /// a share of its own claim to side shoots, and it will likely do the same.
    fn send(&self, tree: &Tree<'_>, shoot: &mut Shoot<State>, largest: f32, given: f32, hold: f32) {
        let (genes, Quest { mut claim, aim, trunk, .. }) = (&tree.genes, shoot.state.quest);
        let (goal, spread) = self.route.goal(claim);
        let (way, far) = (self.stances[usize::from(trunk)] * goal - aim).normalize_and_length();
        // A slight shoot withers if its claim is far off, as it would be a long, bare wire.
        let range = claim.share.sqrt() * genes.length * tree.stem_sum + 1e-30;
        let withering = hold * (genes.room * genes.room * genes.room);
        claim.share *= 1.0 - withering * (far / (3.5 * range) - 1.0).clamp(0.0, 0.9);

        // Its bulk goes with its claim.
        let fair = smaller(exp2(log2(claim.share + 1e-12) / 3.0), largest);
        shoot.size += (fair - shoot.size) * hold;
        shoot.vigour += (1.0 - shoot.vigour) * hold;
        shoot.progress = -log2(shoot.size) * tree.progress_per_halving;

        let frame = shoot.state.frame;
        let heading = frame.y.lerp(way, STEERING * hold).normalize_or(frame.y);
        let steered = Frame { x: across(heading, frame.x), y: heading };
        let bent = tree.bent(steered, shoot.state.order, shoot.progress);
        shoot.state.frame = steered.pulled((bent.y - heading) * (0.45 * hold));

        // Branches travel together until their claim is near.
        let reach = (far * far + spread * spread).sqrt();
        let step = smaller(larger(0.35 * given * reach, 0.65 * (far - 0.65 * spread)), 1.1 * range);
        let usual = genes.length * shoot.size * tree.stretch(shoot);
        let step = usual + (step - usual) * hold;
        shoot.state.quest = Quest { claim, pace: step / usual, aim: aim + heading * step, trunk };
    }
}
