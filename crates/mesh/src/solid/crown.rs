//! What can be seen of a crown of clumps. That gets a leafy texture, and the rest is filled in.

use super::{
    figure::Grain,
    part::{Lump, Rod},
};
use cultivar_growth::common::hash;
use glam::{IVec3, Mat3, Vec2, Vec3, ivec3};
use rayon::prelude::*;
use std::{array::from_fn, collections::HashSet, f32::consts::TAU};

/// The ways that a model is looked at from.
const OUTLOOKS: u32 = 18;
/// The spacing of the heart's balls, as a share of the model's span.
const HEART_STEP: f32 = 0.035;
/// A place is in the heart if, of so many ways, no more than so many lead out of the crown.
const WAYS: usize = 32;
/// Needles get a smaller heart than knobs, which keeps their tiers and veils apart.
const MOST_OPEN: [usize; 2] = [14, 7];

#[derive(Clone, Copy)]
pub(super) enum Coat {
    Knobs,
    /// With the mean of their headings.
    Needles(Vec3),
}

pub(super) struct Crown<'a> {
    lumps: &'a [Lump],
    /// The inverse of each lump's spread.
    forms: Vec<Mat3>,
    grain: Grain,
}

/// The unit vector at a height from -1 to 1, and a share of the way round.
fn way(rise: f32, round: f32) -> Vec3 {
    (Vec2::from_angle(TAU * round) * (1.0 - rise * rise).sqrt()).extend(rise)
}

/// So many ways, evenly spread from straight up down to a height.
fn spread_out(count: u32, lowest: f32) -> impl Iterator<Item = Vec3> {
    (0..count)
        .map(move |i| way(1.0 - (1.0 - lowest) * (i as f32 + 0.5) / count as f32, 0.618 * i as f32))
}

impl<'a> Crown<'a> {
    pub fn new(lumps: &'a [Lump], grain: Grain) -> Self {
        Self { lumps, forms: lumps.iter().map(|lump| lump.spread.inverse()).collect(), grain }
    }

    pub fn tufts(&self, index: usize, coat: Coat) -> Vec<Rod> {
        let (Lump { centre, spread }, form) = (self.lumps[index], self.forms[index]);
        let (scale, spacing) = if let Coat::Knobs = coat { (1.0, 1.5) } else { (0.7, 2.1) };
        let size = scale * (0.0148 * self.grain.span).max(1.5 * self.grain.least);
        let skin =
            |way: Vec3| (centre + way / way.dot(form * way).sqrt(), (form * way).normalize());
        let outlooks = self.outlooks(index);
        let (mut tried, mut tufts) = (Vec::<Vec3>::new(), Vec::new());
        for number in 0..(20.0 * spread.diagonal().element_sum() / (size * size)) as u32 {
            let luck = |draw: u32| {
                hash(((index as u32).wrapping_mul(65_537) ^ number).wrapping_mul(8) + draw)
            };
            let ((at, normal), radius) =
                (skin(way(2.0 * luck(0) - 1.0, luck(1))), size * (0.8 + 0.5 * luck(2)));
            if tried.iter().any(|other| other.distance_squared(at) < (spacing * radius).powi(2)) {
                continue;
            }
            tried.push(at);
            let is_open = |(outlook, others): &(Vec3, Vec<usize>)| {
                outlook.dot(normal) > 0.0
                    && !others.iter().any(|other| self.meets(*other, at, *outlook))
            };
            if !outlooks.iter().any(is_open) {
                continue;
            }
            // Tufts sink in towards the underside, so that none has a lowest point of its own to need support.
            let proud = (0.85 * (1.0 + normal.z)).min(0.55 + 0.6 * luck(3));
            let mut rod =
                Rod { ends: [at + normal * (radius * (proud - 1.0)); 2], radii: [radius; 2] };
            if let Coat::Needles(heading) = coat {
                let heading = heading + 0.4 * (Vec3::new(luck(4), luck(5), luck(6)) - 0.5);
                let bristle = (heading + 0.8 * normal).normalize_or(normal);
                if bristle.z > 0.1 && normal.z > -0.5 {
                    let root = at - normal * (0.6 * radius);
                    rod = Rod {
                        ends: [root, root + bristle * (2.4 * radius)],
                        radii: [1.3 * radius, 0.0],
                    };
                } else {
                    let along = heading.reject_from_normalized(normal).normalize_or_zero();
                    let (back, out) =
                        skin((at - along * (4.0 * radius) - centre).normalize_or(normal));
                    rod.ends[0] = back - out * (radius * (1.0 - proud).max(0.4));
                }
            }
            tufts.extend((proud > 0.15).then_some(rod));
        }
        tufts
    }

    /// Balls that fill the crown's heart, where no support could be reached to break it off. Each
    /// comes with whether it is at the heart's edge.
    pub fn heart(&self, coat: Coat) -> Vec<(Lump, bool)> {
        let most_open = MOST_OPEN[usize::from(matches!(coat, Coat::Needles(_)))];
        let step = HEART_STEP * self.grain.span;
        let (low, high) = super::bounds(self.lumps.iter().map(|lump| lump.centre));
        let counts = ((high - low) / step).as_ivec3() + 1;
        let cells = (0..counts.element_product()).into_par_iter();
        let cells =
            cells.map(|i| ivec3(i % counts.x, i / counts.x % counts.y, i / counts.x / counts.y));
        let place = |cell: &IVec3| low + cell.as_vec3() * step;
        let fan = Fan::new(self);
        let is_enclosed = |cell: &IVec3| fan.open_ways(place(cell)) <= most_open;
        let beside =
            |cell: IVec3| IVec3::AXES.into_iter().flat_map(move |axis| [cell + axis, cell - axis]);
        let is_inner =
            |cell: &IVec3, all: &HashSet<IVec3>| beside(*cell).all(|cell| all.contains(&cell));
        let enclosed: Vec<IVec3> = cells.filter(is_enclosed).collect();
        let all: HashSet<IVec3> = enclosed.iter().copied().collect();
        // It spreads from where it is in a clump, so that no piece of it is loose.
        let is_held =
            |cell: &IVec3| (0..self.lumps.len()).any(|index| self.holds(index, place(cell)));
        let inner = enclosed.into_iter().filter(|cell| is_inner(cell, &all));
        let (mut heart, loose): (Vec<IVec3>, Vec<IVec3>) = inner.partition(is_held);
        let (mut loose, mut next) = (HashSet::<IVec3>::from_iter(loose), 0);
        while let Some(&cell) = heart.get(next) {
            heart.extend(beside(cell).filter(|cell| loose.remove(cell)));
            next += 1;
        }
        let all: HashSet<IVec3> = heart.iter().copied().collect();
        let spread = Mat3::IDENTITY * (1.1 * step).powi(2);
        heart
            .iter()
            .map(|cell| (Lump { centre: place(cell), spread }, !is_inner(cell, &all)))
            .collect()
    }

    /// Each way out from a lump, with the others that may be in it.
    fn outlooks(&self, index: usize) -> Vec<(Vec3, Vec<usize>)> {
        let reach = |lump: &Lump| lump.spread.diagonal().element_sum().sqrt();
        let own = &self.lumps[index];
        let outlook = |way: Vec3| {
            let is_near = |other: &usize| {
                let offset = self.lumps[*other].centre - own.centre;
                let miss = offset - way * offset.dot(way).max(0.0);
                *other != index
                    && miss.length_squared() < (reach(own) + reach(&self.lumps[*other])).powi(2)
            };
            (way, (0..self.lumps.len()).filter(is_near).collect())
        };
        spread_out(OUTLOOKS, -0.35).map(outlook).collect()
    }

    fn holds(&self, index: usize, at: Vec3) -> bool {
        let offset = at - self.lumps[index].centre;
        offset.dot(self.forms[index] * offset) < 1.0
    }

    /// Whether a ray passes through a lump.
    fn meets(&self, index: usize, from: Vec3, way: Vec3) -> bool {
        let (form, start) = (self.forms[index], from - self.lumps[index].centre);
        let slope = form * way;
        let nearest = start + way * (-start.dot(slope) / way.dot(slope)).max(0.0);
        nearest.dot(form * nearest) < 1.0
    }
}

/// Rays in all ways at once, as the heart needs millions.
struct Fan<'a> {
    crown: &'a Crown<'a>,
    /// The x, y and z of each way.
    ways: [[f32; WAYS]; 3],
    /// For each lump, the square of each way's length in its radii.
    paces: Vec<[f32; WAYS]>,
}

impl<'a> Fan<'a> {
    fn new(crown: &'a Crown<'a>) -> Self {
        let ways: Vec<Vec3> = spread_out(WAYS as u32, -1.0).collect();
        let pace = |form: &Mat3| from_fn(|way| ways[way].dot(*form * ways[way]));
        let paces = crown.forms.iter().map(pace).collect();
        Self { crown, ways: from_fn(|axis| from_fn(|way| ways[way][axis])), paces }
    }

    /// How many rays from a place [meet](Crown::meets) no lump.
    fn open_ways(&self, from: Vec3) -> usize {
        let ([x, y, z], mut clearances) = (&self.ways, [f32::MAX; WAYS]);
        for ((lump, form), paces) in self.crown.lumps.iter().zip(&self.crown.forms).zip(&self.paces)
        {
            let inward = *form * (lump.centre - from);
            let outside = inward.dot(lump.centre - from) - 1.0;
            if outside < 0.0 {
                return 0;
            }
            for (way, clearance) in clearances.iter_mut().enumerate() {
                let closing = x[way] * inward.x + y[way] * inward.y + z[way] * inward.z;
                let own = outside * paces[way] - closing * closing.abs();
                *clearance = if own < *clearance { own } else { *clearance };
            }
        }
        clearances.iter().filter(|clearance| **clearance >= 0.0).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fan_finds_as_many_ways_open_as_single_rays_do() {
        let draw = |number: u32| Vec3::from_array([0, 1, 2].map(|axis| hash(3 * number + axis)));
        let lump = |number: u32| {
            let axes = Mat3::from_cols(draw(number + 100), draw(number + 200), draw(number + 300));
            let spread = axes * axes.transpose() + Mat3::IDENTITY * 0.2;
            Lump { centre: 8.0 * draw(number), spread }
        };
        let lumps: Vec<Lump> = (0..40).map(lump).collect();
        let grain = Grain { cell: 0.1, thinnest: 0.3, least: 0.2, span: 8.0, is_flat: false };
        let crown = Crown::new(&lumps, grain);
        let (fan, mut counts) = (Fan::new(&crown), HashSet::new());
        for from in (400..600).map(|number| 8.0 * draw(number)) {
            let is_open = |way: &Vec3| !(0..40).any(|index| crown.meets(index, from, *way));
            assert_eq!(fan.open_ways(from), spread_out(WAYS as u32, -1.0).filter(is_open).count());
            counts.insert(fan.open_ways(from));
        }
        assert!(counts.len() > 10 && counts.contains(&0));
    }
}
