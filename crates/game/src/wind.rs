//! Bones for the trunk and main boughs, and their sway.
//!
//! A corner's hold depends only on where it is. So nothing tears, whatever it is made of, and every
//! level moves alike.

use cultivar_growth::{Skeleton, common::hash};
use cultivar_mesh::model::{Bone, Corner, Hold, Model, Rig, Stuff};
use glam::{Quat, Vec3};
use std::f32::consts::TAU;

const LOOP_SECONDS: f32 = 8.0;
const STEPS: u32 = 96;
/// Where the trunk's bones are, as shares of the plant's reach from its root. The first is still.
const TRUNK: [f32; 4] = [0.0, 0.14, 0.36, 0.6];
const MOST_BOUGHS: usize = 20;
/// A limb that carries more of the plant than this is trunk, and one that carries less is a bough.
const HEAVIEST: f32 = 0.16;
/// In radians.
const TRUNK_SWAY: f32 = 0.011;
const BOUGH_SWAY: f32 = 0.035;

struct Bough {
    pivot: Vec3,
    /// The middle of all that it carries.
    middle: Vec3,
    weight: f32,
}

pub(crate) struct Wind {
    root: Vec3,
    /// Nothing moves within the first of these distances from the root, and nothing is beyond the second.
    foot: f32,
    reach: f32,
    trunk: [Vec3; TRUNK.len()],
    boughs: Vec<Bough>,
}

impl Wind {
    pub fn new(plant: &Skeleton) -> Self {
        let (root, limbs) = (plant.root(), plant.limbs());
        let tips = plant.leaves().iter().map(|leaf| leaf.position + leaf.axis);
        let places = plant.points().iter().map(|point| point.position).chain(tips);
        let reach = places.map(|at| at.distance(root)).fold(1e-9, f32::max);
        // For each limb, the length of all that it carries, and the moment of that.
        let mut loads = vec![(0.0, Vec3::ZERO); limbs.len()];
        for (index, limb) in limbs.iter().enumerate().rev() {
            for [a, b] in plant.points_of(limb).array_windows() {
                let (length, load) = (a.position.distance(b.position), &mut loads[index]);
                *load = (load.0 + length, load.1 + a.position.midpoint(b.position) * length);
            }
            if let Some(parent) = limb.parent.map(|parent| parent as usize) {
                loads[parent] =
                    (loads[parent].0 + loads[index].0, loads[parent].1 + loads[index].1);
            }
        }
        let trunks = limbs.iter().zip(&loads).filter(|(limb, _)| limb.parent.is_none());
        let heaviest = HEAVIEST * trunks.map(|(_, load)| load.0).sum::<f32>();
        let (mut wood, mut boughs) = (vec![root], Vec::new());
        for (limb, &(weight, moment)) in limbs.iter().zip(&loads) {
            let points = plant.points_of(limb);
            if weight > heaviest {
                wood.extend(points.iter().map(|point| point.position));
            } else if weight > 0.0
                && limb.parent.is_none_or(|parent| loads[parent as usize].0 > heaviest)
            {
                let pivot = if limb.closed { root } else { points[0].position };
                boughs.push(Bough { pivot, middle: moment / weight, weight });
            }
        }
        let on_trunk = |share: f32| {
            let miss = |at: &&Vec3| (at.distance(root) - share * reach).abs();
            wood.iter().min_by(|a, b| miss(a).total_cmp(&miss(b))).copied().unwrap_or(root)
        };
        let girth = plant.points().first().map_or(0.0, |foot| foot.radius);
        let foot = (3.0 * girth).clamp(0.06 * reach, 0.3 * reach);
        Self { root, foot, reach, trunk: TRUNK.map(on_trunk), boughs: well_spread(boughs) }
    }

    pub fn rig(&self, model: &Model) -> Rig {
        let trunk = self.trunk.iter().enumerate().map(|(index, pivot)| Bone {
            name: if index == 0 { "root".into() } else { format!("trunk{index}") },
            parent: index.checked_sub(1),
            pivot: *pivot,
            // A gust runs up the trunk.
            turns: if index == 0 {
                vec![]
            } else {
                sway(TRUNK_SWAY, [2.0, 3.0], -0.04 * index as f32)
            },
        });
        let boughs = self.boughs.iter().zip(1..).map(|(bough, number)| Bone {
            name: format!("bough{number}"),
            parent: Some(self.on_trunk(bough.pivot).0),
            pivot: bough.pivot,
            turns: sway(
                BOUGH_SWAY,
                [3.0 + (number % 3) as f32, 7.0 + (number % 2) as f32],
                hash(number),
            ),
        });
        let holds = model.parts.iter().map(|part| {
            // A billboard's corners are far from what it shows, so it sways by height alone.
            let hold = |corner: &Corner| match part.stuff {
                Stuff::Billboard { .. } => self.hold(self.root.with_y(corner.position.y), &[]),
                _ => self.hold(corner.position, &self.boughs),
            };
            part.corners.iter().map(hold).collect()
        });
        Rig {
            bones: trunk.chain(boughs).collect(),
            loop_seconds: LOOP_SECONDS,
            holds: holds.collect(),
        }
    }

    /// From 0 in the foot to 1 at the farthest tip.
    fn bend(&self, at: Vec3) -> f32 {
        ((at.distance(self.root) - self.foot) / (self.reach - self.foot)).clamp(0.0, 1.0)
    }

    /// The lower of the two bones of the trunk that hold a point, and the upper one's share.
    fn on_trunk(&self, at: Vec3) -> (usize, f32) {
        let steps = (self.bend(at) / 0.8).min(1.0) * (TRUNK.len() - 1) as f32;
        let lower = (steps as usize).min(TRUNK.len() - 2);
        (lower, steps - lower as f32)
    }

    fn hold(&self, at: Vec3, boughs: &[Bough]) -> Hold {
        let pull = |from: Vec3, to: Vec3| {
            let along = (at - from).dot(to - from) / ((to - from).length_squared() + 1e-30);
            let gap = at.distance(from.lerp(to, along.clamp(0.0, 1.0))) / self.reach;
            (gap + 0.01).powi(-3)
        };
        let mut pulls = [(0.0, 0); 3];
        for (index, bough) in boughs.iter().enumerate() {
            let own = (
                pull(bough.pivot.lerp(bough.middle, 0.4), bough.pivot.lerp(bough.middle, 1.5)),
                index,
            );
            if own.0 > pulls[2].0 {
                pulls[2] = own;
                pulls.sort_by(|a, b| b.0.total_cmp(&a.0));
            }
        }
        // Less the third's pull, a bough's is zero where it gives way to another.
        let [first, second] = [0, 1].map(|rank| pulls[rank].0 - pulls[2].0);
        let trunk = self.trunk.array_windows().map(|[a, b]| pull(*a, *b)).fold(0.0, f32::max);
        let (bend, (lower, upper)) = (self.bend(at), self.on_trunk(at));
        let [first, second] =
            [first, second].map(|own| own / (first + second + trunk) * (4.0 * bend).min(1.0));
        let rest = 1.0 - first - second;
        let weights =
            [rest * (1.0 - upper), rest * upper, first, second].map(|weight| weight.max(0.0));
        let bones = [lower, lower + 1, TRUNK.len() + pulls[0].1, TRUNK.len() + pulls[1].1];
        // glTF wants the first bone wherever the weight is zero.
        let bones =
            std::array::from_fn(|index| if weights[index] > 0.0 { bones[index] as u8 } else { 0 });
        let luck = |rank: usize| hash(pulls[rank].1 as u32 + 1);
        Hold { bones, weights, bend, phase: first * luck(0) + second * luck(1) + 0.5 * rest }
    }
}

/// The heaviest boughs that are not close to each other.
fn well_spread(mut boughs: Vec<Bough>) -> Vec<Bough> {
    let mut chosen: Vec<Bough> = Vec::new();
    while chosen.len() < MOST_BOUGHS {
        let worth = |index: &usize| {
            let gaps = chosen.iter().map(|other| other.middle.distance(boughs[*index].middle));
            boughs[*index].weight.sqrt() * gaps.reduce(f32::min).unwrap_or(1.0)
        };
        let Some(best) = (0..boughs.len()).max_by(|a, b| worth(a).total_cmp(&worth(b))) else {
            break;
        };
        chosen.push(boughs.swap_remove(best));
    }
    chosen
}

/// The wind blows along +X. Two waves of whole numbers of `beats` in the loop seem to have no period.
fn sway(angle: f32, beats: [f32; 2], phase: f32) -> Vec<Quat> {
    let turn = |step: u32| {
        let time = (step % STEPS) as f32 / STEPS as f32;
        let wave = |beats: f32, lag: f32| (TAU * (beats * time + phase + lag)).sin();
        let gust = 0.7 + 0.3 * (TAU * time).sin();
        let downwind = 0.7 * wave(beats[0], 0.0) + 0.3 * wave(beats[1], 0.2);
        let turn =
            Vec3::new(0.45 * wave(beats[0] + 1.0, 0.3), 0.4 * wave(beats[0], 0.25), -downwind);
        Quat::from_scaled_axis(turn * (angle * gust))
    };
    (0..=STEPS).map(turn).collect()
}
