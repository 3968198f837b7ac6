//! A plant's wood as one tree of knots, from which pens, blades and nozzles take what they can make.

use crate::room::Room;
use cultivar_growth::{Leaf, Shape, Skeleton, common::hash};
use glam::Vec3;

/// Long segments are divided, until there are about so many knots.
const MOST_KNOTS: f32 = 1_000_000.0;
/// What a twig loses by running close to other wood, for each length that it gains in the clear.
const CROWDING: f32 = 0.6;
const MOST_TWINS: usize = 48;

#[derive(Clone, Copy, Debug)]
pub struct Knot {
    pub at: Vec3,
    pub radius: f32,
    /// An earlier knot.
    pub parent: Option<usize>,
}

/// An unbroken run of wood, which goes on through each fork by the thickest way.
pub struct Strand {
    pub knots: Vec<usize>,
    /// The knot of another strand that it leaves.
    pub fork: Option<usize>,
}

pub struct Wood {
    pub knots: Vec<Knot>,
    /// For each of the skeleton's leaves, the knot that it sits on.
    pub seats: Vec<usize>,
    /// The first knot of each ring. Its last is in the same place.
    rings: Vec<usize>,
}

impl Wood {
    /// `place` gives where a point goes, and how much larger things are there. Knots are at most about `step` apart.
    pub fn new(skeleton: &Skeleton, place: impl Fn(Vec3) -> (Vec3, f32), step: f32) -> Self {
        let lines = skeleton.limbs().iter().map(|limb| {
            let points = skeleton.points_of(limb);
            let points = points.iter().chain(points.first().filter(|_| limb.closed));
            points
                .map(|point| (place(point.position), point.radius))
                .map(|((at, scale), radius)| Knot { at, radius: radius * scale, parent: None })
        });
        let lines: Vec<Vec<Knot>> = lines.map(Iterator::collect).collect();
        let segments = lines.iter().flat_map(|line| line.array_windows());
        let step = step.max(segments.map(|[a, b]| a.at.distance(b.at)).sum::<f32>() / MOST_KNOTS);
        let mut wood = Self { knots: Vec::new(), seats: Vec::new(), rings: Vec::new() };
        let mut starts = vec![0];
        let nearest = |knots: &[Knot], starts: &[usize], limb: u32, to: Vec3| {
            let gap = |knot: &usize| knots[*knot].at.distance_squared(to);
            let own = starts[limb as usize]..starts[limb as usize + 1];
            own.min_by(|a, b| gap(a).total_cmp(&gap(b)))
        };
        for (limb, line) in skeleton.limbs().iter().zip(lines) {
            let parent =
                limb.parent.and_then(|limb| nearest(&wood.knots, &starts, limb, line[0].at));
            wood.rings.extend(limb.closed.then_some(wood.knots.len()));
            wood.knots.push(Knot { parent, ..line[0] });
            for [a, b] in line.array_windows() {
                let count = (a.at.distance(b.at) / step).ceil().max(1.0);
                for share in (1..=count as u32).map(|index| index as f32 / count) {
                    let (at, parent) = (a.at.lerp(b.at, share), Some(wood.knots.len() - 1));
                    let radius = a.radius + (b.radius - a.radius) * share;
                    wood.knots.push(Knot { at, radius, parent });
                }
            }
            starts.push(wood.knots.len());
        }
        let seat = |leaf: &Leaf| nearest(&wood.knots, &starts, leaf.limb, place(leaf.position).0);
        wood.seats = skeleton.leaves().iter().map(|leaf| seat(leaf).unwrap_or(0)).collect();
        wood
    }

    /// From a knot to the root.
    pub fn descent(&self, knot: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(knot), |knot| self.knots[*knot].parent)
    }

    /// From a knot to its parent.
    pub fn length(&self, knot: usize) -> f32 {
        let Knot { at, parent, .. } = self.knots[knot];
        parent.map_or(0.0, |parent| at.distance(self.knots[parent].at))
    }

    pub fn is_ring(&self, first_knot: usize) -> bool {
        self.rings.binary_search(&first_knot).is_ok()
    }

    /// Which knots to keep so that twigs stay about `gap` apart, the longest having first choice. Wood
    /// whose radius is `stout` or more is kept unless it lies in other wood, and rings always are. Only the axes in `seen` count towards the gap.
    pub fn thinned(&self, gap: f32, stout: f32, seen: Vec3) -> Vec<bool> {
        let mut reach = vec![0.0_f32; self.knots.len()];
        for (index, knot) in self.knots.iter().enumerate().rev() {
            reach[index] += self.length(index);
            if let Some(parent) = knot.parent {
                reach[parent] = reach[parent].max(reach[index]);
            }
        }
        let mut twigs = self.runs(|_| true, |knot| reach[knot]);
        twigs.sort_by(|a, b| reach[b.knots[0]].total_cmp(&reach[a.knots[0]]));
        let mut room = Room::round(self.knots.iter().map(|knot| knot.at * seen), gap);
        let mut cores = Room::round(self.knots.iter().map(|knot| knot.at), gap);
        // Once wood would cover the plant many times over, being stout is no longer enough.
        let mut allowance = 3.0 * cores.span().powi(2);
        let mut kept = vec![false; self.knots.len()];
        let worthy = |twig: &Strand, room: &Room, cores: &Room, stout: f32| {
            let (mut worth, mut best, mut count) = (0.0, 0.5 * gap, 0);
            for (index, knot) in twig.knots.iter().enumerate() {
                let Knot { at, radius, parent } = self.knots[*knot];
                let length = parent.map_or(0.0, |to| ((at - self.knots[to].at) * seen).length());
                worth += length * if room.is_free(at * seen) { 1.0 } else { -CROWDING };
                if worth > best || radius >= stout && cores.is_free(at) {
                    (best, count) = (worth, index + 1);
                }
            }
            if self.is_ring(twig.knots[0]) {
                twig.knots.len()
            } else {
                count.max(usize::from(twig.fork.is_none()))
            }
        };
        // Twigs of one length are judged together, so that a symmetrical plant stays so.
        let are_twins = |a: &Strand, b: &Strand| reach[b.knots[0]] > 0.99995 * reach[a.knots[0]];
        for twins in twigs.chunk_by(are_twins).flat_map(|twins| twins.chunks(MOST_TWINS)) {
            let stout = if allowance > 0.0 { stout } else { f32::INFINITY };
            let held = twins.iter().filter(|twig| twig.fork.is_none_or(|fork| kept[fork]));
            let new: Vec<usize> = held
                .flat_map(|twig| &twig.knots[..worthy(twig, &room, &cores, stout)])
                .copied()
                .collect();
            let mut last = Vec3::INFINITY;
            for knot in new {
                let Knot { at, radius, .. } = self.knots[knot];
                kept[knot] = true;
                allowance -= radius * self.length(knot);
                if at.distance(last) > 0.2 * radius {
                    room.claim(at * seen, gap + radius);
                    cores.claim(at, 0.6 * radius);
                    last = at;
                }
            }
        }
        kept
    }

    /// Keeps a knot, and all that bears it.
    pub fn keep(&self, knot: usize, kept: &mut [bool]) {
        self.descent(knot).any(|knot| std::mem::replace(&mut kept[knot], true));
    }

    /// Leaves that are moved to the wood that is kept, made at least so long, and thinned until
    /// their middles are `spacing` of their size apart. Each leaf comes and goes with its seat.
    pub fn leaves_on(
        &self,
        kept: &[bool],
        foliage: &[(Leaf, usize)],
        shortest: f32,
        spacing: f32,
    ) -> Vec<(Leaf, usize)> {
        let mut order: Vec<u32> = (0..foliage.len() as u32).collect();
        order.sort_by_cached_key(|index| hash(*index).to_bits());
        let mut room =
            Room::round(foliage.iter().map(|(leaf, _)| leaf.centre()), spacing * shortest);
        let placed = |index: u32| {
            let (leaf, seat) = foliage[index as usize];
            let seat = self.descent(seat).find(|knot| kept[*knot])?;
            let start = self.knots[seat].at;
            let own = Some(leaf.axis.length()).filter(|length| *length > 1e-6)?;
            let length = own.max(shortest * if leaf.shape == Shape::Berry { 0.6 } else { 1.0 });
            let heading = (leaf.position + leaf.axis * (length / own) - start).try_normalize()?;
            let across = leaf.side.reject_from_normalized(heading).normalize_or_zero();
            let side = across * (leaf.side.length() * length / own);
            let new = Leaf::loose([start, heading * length, side], leaf.colour, leaf.shape);
            (start.distance(leaf.position) < 1.5 * length && room.is_free(new.centre())).then(
                || {
                    // Large leaves may overlap more than small ones.
                    let size = (2.0 * side.length() * length).sqrt().max(shortest);
                    let size = size.min(1.6 * shortest).max(0.45 * size);
                    room.claim(new.centre(), spacing * size);
                    (new, seat)
                },
            )
        };
        order.into_iter().filter_map(placed).collect()
    }

    /// Parents come before their children.
    pub fn strands(&self, kept: &[bool]) -> Vec<Strand> {
        self.runs(|knot| kept[knot], |knot| self.knots[knot].radius)
    }

    /// Runs that go on at each fork by the child of highest rank.
    fn runs(&self, is_kept: impl Fn(usize) -> bool, rank: impl Fn(usize) -> f32) -> Vec<Strand> {
        let kept = || self.knots.iter().enumerate().filter(|(index, _)| is_kept(*index));
        let mut heirs: Vec<Option<usize>> = vec![None; self.knots.len()];
        for (child, parent) in kept().filter_map(|(index, knot)| Some((index, knot.parent?))) {
            if heirs[parent].is_none_or(|heir| rank(child) > rank(heir)) {
                heirs[parent] = Some(child);
            }
        }
        let firsts =
            kept().filter(|(index, knot)| knot.parent.is_none_or(|to| heirs[to] != Some(*index)));
        let run = |(first, knot): (usize, &Knot)| Strand {
            knots: std::iter::successors(Some(first), |knot| heirs[*knot]).collect(),
            fork: knot.parent,
        };
        firsts.map(run).collect()
    }

    /// Pairs of knots to join, so that rings and separate trunks hold together.
    pub fn ties(&self, kept: &[bool]) -> Vec<[usize; 2]> {
        let (mut pieces, mut piece_of): (Vec<Vec<usize>>, _) = (vec![], vec![0; self.knots.len()]);
        for (index, knot) in self.knots.iter().enumerate().filter(|(index, _)| kept[*index]) {
            piece_of[index] = knot.parent.map_or(pieces.len(), |parent| piece_of[parent]);
            pieces.resize(pieces.len().max(piece_of[index] + 1), Vec::new());
            pieces[piece_of[index]].push(index);
        }
        // An R-tree cannot sort points that lie in a plane of its axes, so they are tilted.
        let tilt = glam::Mat3::from_axis_angle(Vec3::ONE.normalize(), 1.0);
        let place = |knot: usize| (tilt * self.knots[knot].at).to_array();
        let (mut held, mut ties) = (rstar::RTree::new(), Vec::new());
        for (index, piece) in pieces.iter().enumerate() {
            let pair = |knot: &usize| {
                let (near, squared): (&rstar::primitives::GeomWithData<_, usize>, f32) =
                    held.nearest_neighbor_with_distance_2(place(*knot))?;
                Some((squared, [*knot, near.data]))
            };
            ties.extend(piece.iter().filter_map(pair).min_by(|a, b| a.0.total_cmp(&b.0)));
            for knot in piece.iter().filter(|_| index + 1 < pieces.len()) {
                held.insert(rstar::primitives::GeomWithData::new(place(*knot), *knot));
            }
        }
        ties.into_iter().map(|(_, pair)| pair).collect()
    }
}
