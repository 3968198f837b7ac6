//! Cast shadows, from a map of what the sun sees first.

use super::{
    geometry::Geometry,
    raster::{Canvas, SAMPLE_X, SAMPLE_Y, SAMPLES, Samples},
    sight::Sight,
};
use fearless_simd::{Simd, f32x16, prelude::*};
use glam::{IVec2, Mat3, Vec2, Vec3, ivec2, vec2};
use rayon::prelude::*;

const BAND_ROWS: i32 = 32;
/// How much a shadow's edge blurs with distance from what casts it. The real sun's is 0.005, and
/// the air's glare adds to that.
const PENUMBRA: f32 = 0.007;
/// In texels: the reach of the sharpest filter, and how far above a point a thing must be to shade it.
const SHARPEST: f32 = 0.8;
const BIAS: f32 = 0.7;
/// Points spread evenly over a unit disc.
const TAPS: [Vec2; 6] = [
    vec2(0.29, 0.0),
    vec2(-0.37, 0.34),
    vec2(0.06, -0.64),
    vec2(0.46, 0.61),
    vec2(-0.85, -0.15),
    vec2(0.81, -0.51),
];

pub(super) struct SunMap {
    sight: Sight,
    size: IVec2,
    /// How far towards the sun the first surface is, in texels.
    heights: Vec<Samples<f32>>,
}

impl SunMap {
    /// It has about `side` squared texels.
    pub fn new(geometry: &Geometry, sun: Vec3, side: f32) -> Self {
        let across = Vec3::Y.cross(sun).normalize_or(Vec3::X);
        let turn = Mat3::from_cols(across, across.cross(sun), sun).transpose();
        let leaves =
            geometry.leaves.iter().flat_map(|leaf| [leaf.position, leaf.position + leaf.axis]);
        let twigs = geometry.twigs.iter().map(|[_, end]| end.position);
        let points =
            geometry.vertices.iter().map(|vertex| vertex.position).chain(twigs).chain(leaves);
        let (low, high) = points
            .map(|point| turn * point)
            .fold((Vec3::ZERO, Vec3::ZERO), |(low, high), at| (low.min(at), high.max(at)));
        let pad = 0.02 * (high - low).max_element() + 1e-9;
        let (low, extent) = (low - pad, high - low + 2.0 * pad);
        let per_metre = side / (extent.x * extent.y).sqrt().max(0.5 * extent.x.max(extent.y));
        let sight =
            Sight { turn: turn * per_metre, origin: turn.transpose() * low, perspective: None };
        let size = (extent.truncate() * per_metre).as_ivec2() + 2;
        let lists = sight.sort(geometry, size, ivec2(size.x, BAND_ROWS));
        let mut heights = Vec::new();
        heights
            .par_extend(rayon::iter::repeat_n(Samples::default(), size.element_product() as usize));
        let bands = heights.par_chunks_mut((size.x * BAND_ROWS) as usize).zip(lists).enumerate();
        bands.with_max_len(1).for_each(|(index, (nearness, things))| {
            let (corner, rows) =
                (ivec2(0, index as i32 * BAND_ROWS), nearness.len() as i32 / size.x);
            sight.draw(
                geometry,
                &things,
                &[],
                &mut Canvas { corner, size: size.with_y(rows), nearness, things: &mut [] },
            );
        });
        Self { sight, size, heights }
    }

    /// How many looks it takes to miss nothing along a step in the world.
    #[inline(always)]
    pub fn looks_along(&self, step: Vec3) -> f32 {
        ((self.sight.turn * step).truncate().length() / (2.0 * SHARPEST)).max(1.0)
    }

    /// How far in texels a shadow's edge may blur.
    #[inline(always)]
    fn widest(&self) -> f32 {
        PENUMBRA * self.size.max_element() as f32
    }

    /// Whether a point is too far off the map for any shadow to reach.
    #[inline(always)]
    pub fn is_clear_of(&self, point: Vec3) -> bool {
        let at = self.sight.view(point).truncate();
        (-at).max(at - self.size.as_vec2()).max_element() > self.widest()
    }

    /// A point on the map, and how its surface rises from texel to texel.
    #[inline(always)]
    fn place(&self, point: Vec3, normal: Vec3) -> (Vec3, Vec2) {
        let normal = self.sight.turn * normal;
        let level = normal.z.abs().max(0.12 * normal.length()).copysign(normal.z);
        let slope = -normal.truncate() / level;
        let at = self.sight.view(point);
        (at.with_z(at.z + BIAS * (1.0 + 0.35 * slope.length())), slope)
    }

    /// How far each of a texel's samples is above a surface, and where they are from its point.
    #[inline(always)]
    fn above<S: Simd>(&self, simd: S, texel: IVec2, at: Vec3, slope: Vec2) -> [f32x16<S>; 3] {
        let x = f32x16::from_slice(simd, &SAMPLE_X) + (texel.x as f32 - at.x);
        let y = f32x16::from_slice(simd, &SAMPLE_Y) + (texel.y as f32 - at.y);
        // The border of the map is empty.
        let texel = texel.clamp(IVec2::ZERO, self.size - 1);
        let heights =
            f32x16::from_slice(simd, &self.heights[(texel.y * self.size.x + texel.x) as usize].0);
        [heights - x.mul_add(slope.x, y.mul_add(slope.y, at.z)).max(0.0), x, y]
    }

    /// The share of the sun that a point sees, with edges as sharp as the map allows.
    #[inline(always)]
    pub fn sharp<S: Simd>(&self, simd: S, point: Vec3, normal: Vec3) -> f32 {
        let (at, slope) = self.place(point, normal);
        let (first, zero) = ((at.truncate() - 0.5).as_ivec2(), f32x16::splat(simd, 0.0));
        let (mut lit, mut all) = (zero, zero);
        for step in [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE] {
            let [gap, x, y] = self.above(simd, first.saturating_add(step), at, slope);
            let weight = (-x.mul_add(x, y * y) + SHARPEST * SHARPEST).max(1e-6);
            (lit, all) = (lit + gap.simd_gt(0.0).select(zero, weight), all + weight);
        }
        lit.reduce_sum() / all.reduce_sum()
    }

    /// The same, with edges that blur with distance. `spin` is a unit vector that turns the pattern
    /// of taps, so that neighbouring pixels do not band.
    #[inline(always)]
    pub fn soft<S: Simd>(&self, simd: S, point: Vec3, normal: Vec3, spin: Vec2) -> f32 {
        if self.is_clear_of(point) {
            return 1.0;
        }
        let ((at, slope), zero) = (self.place(point, normal), f32x16::splat(simd, 0.0));
        let widest = self.widest();
        let (mut radius, mut shaded) = (widest, 0.0);
        // The first round finds how far off the things are that cast the shadow.
        for is_first in [true, false] {
            let (mut sum, mut count) = (zero, zero);
            for tap in TAPS {
                let texel = (at.truncate() + spin.rotate(tap) * radius).as_ivec2();
                let gap = self.above(simd, texel, at, slope)[0].max(0.0);
                (sum, count) = (sum + gap, count + gap.simd_gt(0.0).select(zero + 1.0, zero));
            }
            shaded = count.reduce_sum();
            radius = (PENUMBRA * sum.reduce_sum() / (shaded + 1e-6)).min(widest);
            if is_first && radius < 1.3 * SHARPEST {
                return self.sharp(simd, point, normal);
            }
        }
        1.0 - shaded / (SAMPLES * TAPS.len()) as f32
    }
}
