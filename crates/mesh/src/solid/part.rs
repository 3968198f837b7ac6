//! The shapes that a figure is made of, and how far a point is outside each.
//!
//! Each holds a ball of radius `least` wherever it reaches, so nothing made of them is too thin.

use crate::BarkMap;
use cultivar_growth::{Leaf, Shape};
use glam::{Mat3, Vec2, Vec3, vec2};
use std::{
    f32::consts::{PI, TAU},
    sync::Arc,
};

pub(super) enum Part {
    Rod(Rod),
    Limb(Box<Limb>),
    Lump(Lump),
    Blade(Blade),
    /// A disc on the bed.
    Base {
        centre: Vec2,
        radius: f32,
        height: f32,
    },
}

/// A tapered rod with round ends.
#[derive(Clone, Copy)]
pub(super) struct Rod {
    pub ends: [Vec3; 2],
    pub radii: [f32; 2],
}

/// A rod with bark, or a fillet, or both.
pub(super) struct Limb {
    pub rod: Rod,
    pub bark: Option<Furrows>,
    /// What it grows from, and how wide the fillet is.
    pub fillet: Option<(Stock, f32)>,
}

#[derive(Clone, Copy)]
pub(super) enum Stock {
    Wood([Rod; 2]),
    Floor(f32),
}

pub(super) struct Furrows {
    pub map: Arc<BarkMap>,
    /// Where the map's edge lies, square to the rod.
    pub seam: Vec3,
    /// The tiles from the limb's start to each end.
    pub runs: [f32; 2],
    pub depths: [f32; 2],
}

/// An ellipsoid.
#[derive(Clone, Copy)]
pub(super) struct Lump {
    pub centre: Vec3,
    /// Its eigenvalues are the squares of the radii.
    pub spread: Mat3,
}

/// A leaf's outline, thickened all round.
pub(super) struct Blade {
    start: Vec3,
    /// Along, across and out of its face.
    axes: Mat3,
    /// Its length and half its width.
    size: Vec2,
    shape: Shape,
}

impl Rod {
    /// The distance, the share of the way along, and the offset from the centre line.
    #[inline]
    fn locate(&self, at: Vec3, least: f32) -> (f32, f32, Vec3) {
        let (chord, offset) = (self.ends[1] - self.ends[0], at - self.ends[0]);
        let along = offset.dot(chord) * chord.length_squared().max(1e-12).recip();
        let share = along.clamp(0.0, 1.0);
        let (out, [from, to]) = (offset - chord * share, self.radii);
        (length(out) - (from + (to - from) * share).max(least), along, out)
    }

    #[inline]
    pub fn distance(&self, at: Vec3, least: f32) -> f32 {
        self.locate(at, least).0
    }

    fn bounds(&self, least: f32, margin: f32) -> (Vec3, Vec3) {
        let ([a, b], [ra, rb]) = (self.ends, self.radii.map(|radius| radius.max(least) + margin));
        ((a - ra).min(b - rb), (a + ra).max(b + rb))
    }
}

impl Limb {
    /// Bark is left out where the point is farther than `band` from it.
    #[inline]
    pub fn distance(&self, at: Vec3, least: f32, band: f32) -> f32 {
        let (mut distance, along, out) = self.rod.locate(at, least);
        if let Some(Furrows { map, seam, runs, depths }) = &self.bark
            && distance.abs() < band + depths[0].max(depths[1])
        {
            let side = (self.rod.ends[1] - self.rod.ends[0]).cross(*seam).normalize_or_zero();
            let round = out.dot(side).atan2(out.dot(*seam)) / TAU;
            let ridge = map.sample(vec2(round, runs[0] + (runs[1] - runs[0]) * along)).1;
            distance -= ridge * (depths[0] + (depths[1] - depths[0]) * along.clamp(0.0, 1.0));
        }
        let Some((stock, width)) = &self.fillet else { return distance };
        let other = match stock {
            Stock::Wood([a, b]) => a.distance(at, least).min(b.distance(at, least)),
            Stock::Floor(height) => at.z - height,
        };
        // Beyond the fillet, the stock is left to its own parts.
        if distance > *width { distance } else { blended(distance, other, *width) }
    }
}

impl Lump {
    /// Gives how far a point is outside.
    pub fn gauge(&self) -> impl Fn(Vec3) -> f32 + use<> {
        let (centre, form) = (self.centre, self.spread.inverse());
        move |at| {
            let slope = form * (at - centre);
            let level = slope.dot(at - centre).max(0.0).sqrt();
            if level < 0.05 { f32::MIN } else { level * (level - 1.0) / length(slope) }
        }
    }
}

impl Blade {
    pub fn new(leaf: &Leaf) -> Self {
        let along = leaf.axis.normalize_or(Vec3::Z);
        let face = along.cross(leaf.side).try_normalize();
        let face = face.unwrap_or_else(|| along.any_orthonormal_vector());
        Self {
            start: leaf.position,
            axes: Mat3::from_cols(along, face.cross(along), face),
            size: vec2(leaf.axis.length(), leaf.side.length()),
            shape: leaf.shape,
        }
    }

    fn outline(&self) -> impl Iterator<Item = Vec2> + '_ {
        self.shape.outline().iter().map(|corner| corner * self.size)
    }

    #[inline]
    pub fn distance(&self, at: Vec3, least: f32, band: f32) -> f32 {
        let local = self.axes.transpose() * (at - self.start);
        let (at, lift) = (local.truncate(), local.z.abs());
        if lift.max(at.y.abs() - self.size.y).max(-at.x).max(at.x - self.size.x) > least + band {
            return band;
        }
        let (mut nearest, mut is_inside, mut from) = (f32::MAX, false, Vec2::ZERO);
        for to in self.outline().chain(self.outline().take(1)) {
            let (edge, offset) = (to - from, at - from);
            let share = (offset.dot(edge) / edge.length_squared().max(1e-12)).clamp(0.0, 1.0);
            nearest = nearest.min(offset.distance_squared(edge * share));
            is_inside ^= (from.y > at.y) != (to.y > at.y) && edge.perp_dot(offset) * edge.y > 0.0;
            from = to;
        }
        (lift * lift + if is_inside { 0.0 } else { nearest }).sqrt() - least
    }
}

impl Part {
    pub fn bounds(&self, least: f32) -> (Vec3, Vec3) {
        match self {
            Self::Rod(rod) => rod.bounds(least, 0.0),
            Self::Limb(limb) => {
                let bark =
                    limb.bark.as_ref().map_or(0.0, |bark| bark.depths[0].max(bark.depths[1]));
                limb.rod.bounds(least, bark)
            }
            Self::Lump(lump) => {
                let far = Vec3::from_array([0, 1, 2].map(|i| lump.spread.col(i)[i].sqrt()));
                (lump.centre - far, lump.centre + far)
            }
            Self::Blade(blade) => {
                let corners = blade.outline().map(|at| blade.start + blade.axes * at.extend(0.0));
                let (low, high) = super::bounds(corners.chain([blade.start]));
                (low - least, high + least)
            }
            Self::Base { centre, radius, height } => {
                ((centre - radius).extend(0.0), (centre + radius).extend(*height))
            }
        }
    }

    /// Roughly.
    pub fn volume(&self, least: f32) -> f32 {
        let of_rod = |Rod { ends: [a, b], radii }: &Rod| {
            a.distance(*b) * PI * radii[0].midpoint(radii[1]).max(least).powi(2)
        };
        match self {
            Self::Rod(rod) => of_rod(rod),
            Self::Limb(limb) => of_rod(&limb.rod),
            Self::Lump(lump) => 4.0 / 3.0 * PI * lump.spread.determinant().sqrt(),
            Self::Blade(blade) => 4.0 * least * blade.size.element_product() * blade.shape.fill(),
            Self::Base { radius, height, .. } => PI * radius * radius * height,
        }
    }

    /// How far its fillet reaches beyond its bounds.
    pub fn fillet(&self) -> f32 {
        match self {
            Self::Limb(limb) => limb.fillet.map_or(0.0, |(_, width)| width),
            _ => 0.0,
        }
    }

    /// Makes it larger or smaller about the origin, and then moves it.
    pub fn adjust(&mut self, scale: f32, shift: Vec3) {
        let adjusted = |rod: Rod| Rod {
            ends: rod.ends.map(|end| end * scale + shift),
            radii: rod.radii.map(|radius| radius * scale),
        };
        match self {
            Self::Rod(rod) => *rod = adjusted(*rod),
            Self::Limb(limb) => {
                limb.rod = adjusted(limb.rod);
                match &mut limb.fillet {
                    Some((Stock::Wood(rods), _)) => *rods = rods.map(adjusted),
                    Some((Stock::Floor(height), _)) => *height = *height * scale + shift.z,
                    None => {}
                }
            }
            Self::Lump(lump) => {
                lump.centre = lump.centre * scale + shift;
                lump.spread *= (scale * scale).max(1.0);
            }
            Self::Blade(blade) => {
                (blade.start, blade.size) = (blade.start * scale + shift, blade.size * scale)
            }
            Self::Base { .. } => {}
        }
    }
}

/// The lesser of two distances, with the crease between them filled over a width.
#[inline]
pub(super) fn blended(one: f32, other: f32, width: f32) -> f32 {
    let overlap = (width - (one - other).abs()).max(0.0);
    one.min(other) - overlap * overlap / (4.0 * width)
}

/// By the processor's own root, which is far quicker than the portable one that growth needs.
#[inline]
fn length(vector: Vec3) -> f32 {
    vector.length_squared().sqrt()
}
