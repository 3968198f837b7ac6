//! The part of projection and lighting that every leaf and point goes through, sixteen at a time.

use super::canopy::{self, Canopy};
use crate::{camera::Lens, tone::Tone};
use cultivar_growth::{Leaf, Point, Shape};
use fearless_simd::{f32x16, i32x16, prelude::*, u32x16};
use glam::Vec3;

pub(super) const LANES: usize = 16;
type Lanes = [f32; LANES];

/// The sRGB light that is always there, that openness adds, and that the sun adds.
pub(super) type Lighting = [Vec3; 3];
pub(super) const WOOD: Lighting =
    [Vec3::new(0.42, 0.44, 0.46), Vec3::splat(0.16), Vec3::new(0.52, 0.48, 0.43)];
/// A leaf's shade turns cool.
const LEAF: Lighting =
    [Vec3::new(0.17, 0.2, 0.17), Vec3::new(0.34, 0.34, 0.34), Vec3::new(1.2, 0.99, 0.82)];
/// Petals pass light on, so their shade stays rosy and light.
const PETAL: Lighting =
    [Vec3::new(0.57, 0.45, 0.5), Vec3::new(0.16, 0.19, 0.18), Vec3::new(0.36, 0.5, 0.41)];

#[derive(Clone, Copy)]
struct Vectors<S: Simd>([f32x16<S>; 3]);

impl<S: Simd> Vectors<S> {
    /// A short batch is filled up with zeros.
    #[inline(always)]
    fn gather<T>(simd: S, items: &[T], of: impl Fn(&T) -> Vec3) -> Self {
        let mut parts = [[0.0; LANES]; 3];
        for (lane, item) in (0..LANES).zip(items) {
            [parts[0][lane], parts[1][lane], parts[2][lane]] = of(item).to_array();
        }
        Self([
            f32x16::from_slice(simd, &parts[0]),
            f32x16::from_slice(simd, &parts[1]),
            f32x16::from_slice(simd, &parts[2]),
        ])
    }

    #[inline(always)]
    fn dot(self, with: Vec3) -> f32x16<S> {
        self.0[0] * with.x + self.0[1] * with.y + self.0[2] * with.z
    }

    #[inline(always)]
    fn minus(self, other: Vec3) -> Self {
        Self([self.0[0] - other.x, self.0[1] - other.y, self.0[2] - other.z])
    }

    #[inline(always)]
    fn squared(self) -> f32x16<S> {
        self.0[0] * self.0[0] + self.0[1] * self.0[1] + self.0[2] * self.0[2]
    }

    /// As right, down and depth.
    #[inline(always)]
    fn seen(self, lens: &Lens) -> Self {
        Self([self.dot(lens.right), self.dot(-lens.up), self.dot(lens.forward)])
    }
}

/// Where sixteen things are on the screen and in the crown.
pub(super) struct Spots {
    pub x: Lanes,
    pub y: Lanes,
    /// Pixels in a metre there.
    pub scale: Lanes,
    pub depth: Lanes,
    pub cell: [i32; LANES],
    open: Lanes,
}

impl Spots {
    /// `dither` is any bits that stay with each thing; they hide the edges of the canopy's cells.
    #[inline(always)]
    fn new<S: Simd>(places: Vectors<S>, dither: u32x16<S>, lens: &Lens, canopy: &Canopy) -> Self {
        let [right, down, depth] = places.minus(lens.eye).seen(lens).0;
        let scale = depth.max(1e-12).recip() * lens.focal_px;
        let within = places.minus(canopy.centre);
        let dither = (dither ^ (dither >> 15)) * 0x85eb_ca6b;
        let mut cell = i32x16::splat(dither.simd, 0);
        for (axis, shift) in [(2, 24), (1, 16), (0, 8)] {
            let nudge: i32x16<S> = ((dither >> shift) & 255).bitcast();
            let at = within.dot(canopy.axes[axis])
                + nudge.to_float::<f32x16<S>>() * (1.0 / 255.0)
                + (canopy::SIDE as f32 / 2.0 - 0.5);
            cell = cell * canopy::SIDE as i32
                + at.max(0.0).min(canopy::SIDE as f32 - 1.0).to_int::<i32x16<S>>();
        }
        let per = canopy.per_half_extent;
        let place = Vectors([within.0[0] * per.x, within.0[1] * per.y, within.0[2] * per.z]);
        let [least, outward, upward] = canopy::OPENNESS;
        Self {
            x: (right * scale + 0.5 * lens.size.x).to_array(),
            y: (down * scale + 0.5 * lens.size.y).to_array(),
            scale: scale.to_array(),
            depth: depth.to_array(),
            cell: cell.to_array(),
            open: (place.squared() * outward + place.0[1] * upward + least).min(1.0).to_array(),
        }
    }

    #[inline(always)]
    pub fn of_points<S: Simd>(simd: S, points: &[Point], lens: &Lens, canopy: &Canopy) -> Self {
        let mut dither = [0; LANES];
        dither.iter_mut().zip(points).for_each(|(bits, point)| {
            *bits = (point.radius.to_bits() >> 16).wrapping_mul(0x9e37_79b9)
        });
        Self::new(
            Vectors::gather(simd, points, |point| point.position),
            u32x16::from_slice(simd, &dither),
            lens,
            canopy,
        )
    }

    /// The lit colours of these points.
    #[inline(always)]
    pub fn light_points<S: Simd>(
        &self,
        simd: S,
        points: &[Point],
        canopy: &Canopy,
        tone: &Tone,
    ) -> [u32; LANES] {
        let mut colours = [0; LANES];
        colours
            .iter_mut()
            .zip(points)
            .for_each(|(word, point)| *word = packed(point.colour, false));
        self.light(simd, &colours, &[1.0; LANES], [WOOD; 2], tone.wood_gain, canopy, tone)
    }

    /// A colour's top byte says which of two lightings it takes.
    #[inline(always)]
    #[expect(clippy::too_many_arguments)]
    fn light<S: Simd>(
        &self,
        simd: S,
        colours: &[u32; LANES],
        facing: &Lanes,
        lightings: [Lighting; 2],
        gain: f32,
        canopy: &Canopy,
        tone: &Tone,
    ) -> [u32; LANES] {
        let mut sun = [0.0; LANES];
        sun.iter_mut().zip(&self.cell).for_each(|(sun, cell)| *sun = canopy.sunlight(*cell));
        let sun = f32x16::from_slice(simd, &sun) * f32x16::from_slice(simd, facing);
        let (colours, open) =
            (u32x16::from_slice(simd, colours), f32x16::from_slice(simd, &self.open));
        let second: f32x16<S> = (colours >> 24).bitcast::<i32x16<S>>().to_float();
        let haze = ((f32x16::from_slice(simd, &self.depth) - tone.haze_from) * tone.haze_per_metre)
            .max(0.0)
            .min(tone.most_haze);
        let mut lit = u32x16::splat(simd, 0);
        for channel in 0..3 {
            let [one, other] = lightings;
            let first = open * one[1][channel] + sun * one[2][channel] + one[0][channel];
            let light = first
                + second
                    * (open * other[1][channel] + sun * other[2][channel] + other[0][channel]
                        - first);
            let own = ((colours >> (8 * channel as u32)) & 255)
                .bitcast::<i32x16<S>>()
                .to_float::<f32x16<S>>()
                * light
                * gain;
            let byte =
                (own - (own - tone.haze[channel]) * haze).min(255.0).max(0.0).to_int::<i32x16<S>>();
            lit |= byte.bitcast::<u32x16<S>>() << (8 * channel as u32);
        }
        lit.to_array()
    }
}

#[inline(always)]
fn packed([red, green, blue]: [u8; 3], is_second: bool) -> u32 {
    u32::from_le_bytes([red, green, blue, is_second.into()])
}

/// Sixteen leaves, laid flat on the screen.
pub(super) struct Blades {
    pub spots: Spots,
    /// The x and y of each axis, then of each side.
    pub flat: [Lanes; 4],
    /// Half the rectangle that each is drawn in, in square metres.
    pub area: Lanes,
    /// The least depth at which each can be drawn: one that brushes the camera would fill the picture.
    pub reach: Lanes,
    facing: Lanes,
    colours: [u32; LANES],
}

impl Blades {
    /// A birch leaf that hangs straight down gains `strand` of its length, and keeps its area.
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        leaves: &[Leaf],
        strand: f32,
        sun: Vec3,
        lens: &Lens,
        canopy: &Canopy,
    ) -> Self {
        let (mut colours, mut dither) = ([0; LANES], [0; LANES]);
        for ((colour, bits), leaf) in colours.iter_mut().zip(&mut dither).zip(leaves) {
            *colour = packed(leaf.colour, matches!(leaf.shape, Shape::Blossom | Shape::Berry));
            *bits = leaf.luck.wrapping_mul(0x9e37_79b9);
        }
        let (mut axis, mut side) = (
            Vectors::gather(simd, leaves, |leaf| leaf.axis),
            Vectors::gather(simd, leaves, |leaf| leaf.side),
        );
        if strand > 0.0 {
            let mut gains = [0.0; LANES];
            for (gain, leaf) in gains.iter_mut().zip(leaves) {
                *gain = if leaf.shape == Shape::Birch { strand } else { 0.0 };
            }
            let hang = (-axis.0[1] / (axis.squared().sqrt() + 1e-30)).max(0.0);
            let by = hang * f32x16::from_slice(simd, &gains) + 1.0;
            for index in 0..3 {
                (axis.0[index], side.0[index]) = (axis.0[index] * by, side.0[index] / by);
            }
        }
        let (base, a, s) = (Vectors::gather(simd, leaves, |leaf| leaf.position).0, axis.0, side.0);
        let centres = Vectors([base[0] + a[0] * 0.5, base[1] + a[1] * 0.5, base[2] + a[2] * 0.5]);
        let spots = Spots::new(centres, u32x16::from_slice(simd, &dither), lens, canopy);
        let normal = Vectors([
            a[1] * s[2] - a[2] * s[1],
            a[2] * s[0] - a[0] * s[2],
            a[0] * s[1] - a[1] * s[0],
        ]);
        let area = normal.squared().sqrt() + 1e-30;

        let scale = f32x16::from_slice(simd, &spots.scale);
        let slope_x =
            (f32x16::from_slice(simd, &spots.x) - 0.5 * lens.size.x) * (1.0 / lens.focal_px);
        let slope_y =
            (f32x16::from_slice(simd, &spots.y) - 0.5 * lens.size.y) * (1.0 / lens.focal_px);
        let (a, s) = (axis.seen(lens).0, side.seen(lens).0);
        Self {
            flat: [
                ((a[0] - slope_x * a[2]) * scale).to_array(),
                ((a[1] - slope_y * a[2]) * scale).to_array(),
                ((s[0] - slope_x * s[2]) * scale).to_array(),
                ((s[1] - slope_y * s[2]) * scale).to_array(),
            ],
            area: area.to_array(),
            reach: (axis.squared() + side.squared() * 4.0).sqrt().to_array(),
            facing: (normal.dot(sun).abs() / area * 0.5 + 0.5).to_array(),
            spots,
            colours,
        }
    }

    #[inline(always)]
    pub fn light<S: Simd>(&self, simd: S, canopy: &Canopy, tone: &Tone, gain: f32) -> [u32; LANES] {
        self.spots.light(
            simd,
            &self.colours,
            &self.facing,
            [LEAF, PETAL],
            tone.foliage_gain * gain,
            canopy,
            tone,
        )
    }
}
