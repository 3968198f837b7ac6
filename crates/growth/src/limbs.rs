//! Gives a sprout's centre lines their girth, colour, curve and root flare.

use crate::{
    Bark, Limb, Point, Skeleton,
    bottle::Bottle,
    colour::{oklab, srgb},
    quick::{exp2, larger, log2, smaller},
    sprout::{Girth, Knot, Sprout, Tint},
};
use cultivar_genome::tables::coat;
use glam::Vec3;

const SHADES: usize = 48;
/// Segments shorter than this share of the plant stay straight.
const CURVE_FROM: f32 = 0.02;
const FLARE_LINKS: usize = 6;

pub(crate) fn finish(sprout: &mut Sprout<'_>, size: f32) -> Skeleton {
    let coat = sprout.coat;
    let unit = match sprout.girth {
        Girth::Trunk => sprout.wood.thickness * size * (0.4 + 0.6 * sprout.growth.maturity),
        Girth::Metre => 1.0,
    };
    let paint = Paint::new(&coat);
    let (per_power, taper) = (1.0 / sprout.wood.pipe_power, sprout.wood.taper);
    // Radii are worked out in plain loops over one array, which the compiler can vectorise.
    let mut radii: Vec<f32> = sprout.knots.iter().map(|knot| knot.flow).collect();
    radii.iter_mut().for_each(|flow| *flow = log2(*flow) * per_power);
    if taper > 0.0 {
        radii.iter_mut().zip(&sprout.knots).for_each(|(log, knot)| *log += log2(knot.size) * taper);
    }
    radii.iter_mut().for_each(|log| *log = exp2(*log) * unit);
    // A limb that stands for others is widened, but only as far as stays unseen.
    let unseen = 0.4 * size / sprout.growth.resolution_px;
    let point = |(knot, pipe): (&Knot, &f32)| {
        let radius = larger(pipe * knot.radius, size * 1e-5);
        let radius = larger(smaller(radius * knot.boost, unseen), radius);
        Point { position: knot.position, radius, colour: paint.colour(knot.tint) }
    };
    let bottle = (sprout.wood.bottle > 0.0).then(|| {
        let (first_fork, top) = sprout.crown_heights();
        Bottle::new(sprout.wood.bottle * sprout.growth.maturity, first_fork, top)
    });
    let mut limbs = std::mem::take(&mut sprout.limbs);
    let mut points: Vec<Point> = Vec::with_capacity(sprout.knots.len() + sprout.knots.len() / 8);
    let mut links = Links {
        count: sprout.wood.links,
        shortest: size * CURVE_FROM,
        spare: sprout.growth.budget - sprout.work,
        nodes: Vec::new(),
    };
    for Limb { parent, points: range, .. } in &mut limbs {
        let first = points.len();
        let own = range.start as usize..range.end as usize;
        points.extend(sprout.knots[own.clone()].iter().zip(&radii[own]).map(point));
        if parent.is_none() {
            links.subdivide(&mut points, first, sprout.wood.flare, bottle.as_ref());
        } else {
            links.subdivide(&mut points, first, 0.0, None);
        }
        *range = first as u32..points.len() as u32;
    }
    Skeleton {
        points,
        limbs,
        bark: Bark {
            ridges: coat.bark_ridges,
            roughness: coat.bark_roughness,
            depth: coat.bark_depth,
            marks: coat.bark_marks,
            is_ringed: false,
        },
        ..Skeleton::default()
    }
}

/// The colours from plain wood to fully dipped.
struct Paint {
    shades: [[u8; 3]; SHADES],
    dip: f32,
}

impl Paint {
    fn new(coat: &coat::Genes) -> Self {
        let wood = oklab(coat.wood_lightness, coat.wood_chroma, coat.wood_hue);
        let tip = oklab(coat.dip_lightness, coat.dip_chroma, coat.dip_hue);
        let shades = match coat.dip > 0.0 {
            true => std::array::from_fn(|i| srgb(wood.lerp(tip, i as f32 / (SHADES - 1) as f32))),
            false => [srgb(wood); SHADES],
        };
        Self { shades, dip: coat.dip }
    }

    #[inline]
    fn colour(&self, tint: Tint) -> [u8; 3] {
        let dipped =
            |along: f32| ((along.min(1.0) - 1.0 + self.dip) / self.dip.max(0.15)).clamp(0.0, 1.0);
        match tint {
            Tint::Along(_) if self.dip == 0.0 => self.shades[0],
            Tint::Along(along) => {
                self.shades[(dipped(along) * (SHADES - 1) as f32 + 0.5) as u8 as usize]
            }
            Tint::Over(colour, along) => mix(colour, self.shades[SHADES - 1], dipped(along)),
        }
    }
}

fn mix(from: [u8; 3], to: [u8; 3], share: f32) -> [u8; 3] {
    std::array::from_fn(|i| {
        (f32::from(from[i]) * (1.0 - share) + f32::from(to[i]) * share + 0.5) as u8
    })
}

/// Puts linked segments between the nodes of large limbs, along a Catmull-Rom curve.
struct Links {
    count: f32,
    shortest: f32,
    /// Segments left in the budget.
    spare: usize,
    nodes: Vec<Point>,
}

impl Links {
    /// Works on the limb that fills `points` from `first` on.
    #[inline]
    fn subdivide(
        &mut self,
        points: &mut Vec<Point>,
        first: usize,
        flare: f32,
        bottle: Option<&Bottle>,
    ) {
        let is_long = |pair: &[Point]| {
            pair[0].position.distance_squared(pair[1].position) > self.shortest * self.shortest
        };
        let curves =
            self.count > 1.0 && points.len() - first > 2 && points[first..].windows(2).any(is_long);
        if !curves && flare == 0.0 && bottle.is_none() {
            return;
        }
        self.nodes.clear();
        self.nodes.extend(points.drain(first..));
        let nodes = &self.nodes;
        let heading = |i: usize| (nodes[i + 1].position - nodes[i].position).normalize_or_zero();
        // A flared trunk leaves the ground upright, however it leans above.
        let footing = Vec3::Y * (heading(0).y.max(0.0) * flare.min(1.0) * 12.0);
        let tangent = |i: usize| {
            let before = if i == 0 { footing } else { heading(i - 1) };
            (before + heading(i.min(nodes.len() - 2))).normalize_or_zero()
        };
        let foot = nodes[0].radius;
        let flared = |point: Point, run: f32| Point {
            radius: point.radius * (1.0 + flare * exp2(-run / foot)),
            ..point
        };
        let mut run = 0.0;
        points.push(flared(nodes[0], run));
        for (i, [from, to]) in nodes.array_windows().enumerate() {
            let chord = to.position - from.position;
            let length = chord.length();
            // The curve fades in with length and count, so that neither makes the limb jump.
            let curve =
                (length / self.shortest - 1.0).clamp(0.0, 1.0) * (self.count - 1.0).min(1.0);
            let in_flare = flare > 0.0 && run < 3.0 * foot && length > foot;
            let wanted = if in_flare || bottle.is_some_and(|bottle| bottle.reaches(from.position.y))
            {
                FLARE_LINKS
            } else if curve > 0.0 {
                self.count.ceil() as usize
            } else {
                1
            };
            let links = wanted.min(self.spare + 1);
            self.spare -= links - 1;
            for link in 1..links {
                let even = link as f32 / links as f32;
                let t = if in_flare {
                    even * (even * even + (3.0 * foot / length).min(1.0) * (1.0 - even * even))
                } else {
                    even
                };
                let bow = (tangent(i) * length - chord) * (1.0 - t)
                    - (tangent(i + 1) * length - chord) * t;
                let point = Point {
                    position: from.position + chord * t + bow * (t * (1.0 - t) * curve),
                    radius: from.radius + (to.radius - from.radius) * t,
                    colour: mix(from.colour, to.colour, t),
                };
                points.push(flared(point, run + length * t));
            }
            run += length;
            points.push(flared(*to, run));
        }
        if let Some(bottle) = bottle {
            points[first..].iter_mut().for_each(|point| bottle.swell(point));
        }
    }
}
