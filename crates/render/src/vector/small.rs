//! Marks too narrow to have a shape, blended straight into the pixels by analytic coverage.

use super::{
    blocks::{Blocks, COLUMN, ROW, blend, opaque},
    mark::Mark,
};
use crate::Picture;
use cultivar_growth::Shape;
use fearless_simd::{f32x16, prelude::*};
use glam::{Vec2, vec2};

/// Vectors enough for the corners of any outline.
const CORNER_VECTORS: usize = 3;
/// A little less than the way from a block's middle to its corner.
const BLOCK_REACH_PX: f32 = 2.7;

/// A band whose half-width is a parabola along its length. A pixel's coverage is its overlap with
/// the band along, times its overlap across.
pub(super) struct Strip {
    pub centre: Vec2,
    pub along: Vec2,
    pub half_length: f32,
    /// The half-width at `s` along is `w[0] + s * w[1] + s² * w[2]`.
    pub w: [f32; 3],
    pub widest: f32,
}

impl Strip {
    #[inline(always)]
    pub fn paint<S: Simd>(&self, simd: S, blocks: Blocks, colour: [u8; 3], picture: &mut Picture) {
        let (columns, rows) = (f32x16::from_slice(simd, &COLUMN), f32x16::from_slice(simd, &ROW));
        let (right, mut at) = (blocks.left + 4 * blocks.columns, [blocks.left, blocks.top]);
        // One loop and not two, as the end of each is a branch that cannot be predicted.
        for _ in 0..blocks.columns * blocks.rows {
            let corner = vec2(at[0] as f32, at[1] as f32) - self.centre;
            if self.half_length < 4.0
                || self.along.perp_dot(corner + 2.0).abs() < self.widest + BLOCK_REACH_PX
            {
                let cover = self.cover(columns + (corner.x + 0.5), rows + (corner.y + 0.5));
                blend(picture, at, opaque(simd, colour), cover);
            }
            let wraps = i32::from(at[0] + 4 == right);
            at = [at[0] + 4 - wraps * 4 * blocks.columns, at[1] + 4 * wraps];
        }
    }

    /// The share covered of the pixels whose middles are so far from the centre.
    #[inline(always)]
    fn cover<S: Simd>(&self, x: f32x16<S>, y: f32x16<S>) -> f32x16<S> {
        let (s, v) =
            (x.mul_add(self.along.x, y * self.along.y), y.mul_sub(self.along.x, x * self.along.y));
        let w = s.mul_add(s.mul_add(self.w[2], self.w[1]), self.w[0]);
        let lengthwise =
            (-s.abs() + (self.half_length + 0.5)).min(2.0 * self.half_length).min(1.0).max(0.0);
        lengthwise * (w + 0.5 - v.abs()).min(w + w).min(1.0).max(0.0)
    }
}

type Corners = [[f32; 16]; CORNER_VECTORS];

/// A shape's corners, and the edge from each to the next.
pub(super) struct Outline {
    pub corners: &'static [Vec2],
    pub fill: f32,
    /// The x and y of the corners, then of the edges. The first corner fills the spare lanes.
    parts: [Corners; 4],
}

impl Outline {
    pub fn of(shape: Shape) -> Self {
        let corner = |i: usize| shape.outline().get(i).copied().unwrap_or(shape.outline()[0]);
        let part =
            |part: usize, i: usize| [corner(i), corner(i + 1) - corner(i)][part / 2][part % 2];
        let parts = std::array::from_fn(|which| {
            std::array::from_fn(|vector| {
                std::array::from_fn(|lane| part(which, vector * 16 + lane))
            })
        });
        assert!(shape.outline().len() < 16 * CORNER_VECTORS);
        Self { corners: shape.outline(), fill: shape.fill(), parts }
    }
}

/// A leaf's outline on the screen, from its base. A pixel's coverage is exact: it is the area of the
/// leaf in its row that lies right of its left side, less that right of its right side.
#[derive(Default)]
pub(super) struct Polygon {
    count: usize,
    y: Corners,
    /// Each edge is the line `x = offset + slope * y`.
    offset: Corners,
    slope: Corners,
    half_per_slope: Corners,
}

impl Polygon {
    #[inline(always)]
    pub fn paint<S: Simd>(
        &mut self,
        simd: S,
        mark: &Mark,
        outline: &Outline,
        blocks: Blocks,
        picture: &mut Picture,
    ) {
        self.place(simd, mark, outline);
        let (columns, rows) = (f32x16::from_slice(simd, &COLUMN), f32x16::from_slice(simd, &ROW));
        let mut at = [blocks.left + 4 * blocks.columns - 4, blocks.top];
        let mut further = f32x16::splat(simd, 0.0);
        for _ in 0..blocks.columns * blocks.rows {
            let corner = vec2(at[0] as f32, at[1] as f32) - mark.from;
            let area = self.area_right_of(columns + corner.x, rows + corner.y);
            let cover = (area - area.slide_within_blocks::<1>(further)).abs().min(1.0);
            blend(picture, at, opaque(simd, mark.colour), cover);
            let wraps = i32::from(at[0] == blocks.left);
            at = [at[0] - 4 + wraps * 4 * blocks.columns, at[1] + 4 * wraps];
            further = area * (1 - wraps) as f32;
        }
    }

    #[inline(always)]
    fn place<S: Simd>(&mut self, simd: S, mark: &Mark, outline: &Outline) {
        let (axis, side) = (mark.to - mark.from, mark.girth);
        self.count = outline.corners.len();
        for vector in 0..(self.count / 16 + 1).min(CORNER_VECTORS) {
            let [u, v, du, dv] = &outline.parts;
            let (u, v) =
                (f32x16::from_slice(simd, &u[vector]), f32x16::from_slice(simd, &v[vector]));
            let (du, dv) =
                (f32x16::from_slice(simd, &du[vector]), f32x16::from_slice(simd, &dv[vector]));
            let (x, y) = (u.mul_add(axis.x, v * side.x), u.mul_add(axis.y, v * side.y));
            let slope = du.mul_add(axis.x, dv * side.x) / (du.mul_add(axis.y, dv * side.y) + 1e-20);
            // Level and upright edges are tilted a hair, so that neither divides by zero.
            let slope = slope.abs().min(500.0).max(0.01).copysign(slope);
            (self.y[vector], self.offset[vector]) = (y.to_array(), (x - y * slope).to_array());
            self.slope[vector] = slope.to_array();
            self.half_per_slope[vector] = (slope + slope).recip().to_array();
        }
    }

    /// For the pixels with these top left corners. Its sign is the outline's winding.
    #[inline(always)]
    fn area_right_of<S: Simd>(&self, left: f32x16<S>, top: f32x16<S>) -> f32x16<S> {
        let (ys, bottom) = (self.y.as_flattened(), top + 1.0);
        let (mut area, mut from_y) = (f32x16::splat(left.simd, 0.0), top.max(ys[0]).min(bottom));
        for edge in 0..self.count.min(ys.len() - 1) {
            let (slope, to_y) =
                (self.slope.as_flattened()[edge], top.max(ys[edge + 1]).min(bottom));
            // How far right the edge is where it enters and leaves the row, and the integral of that.
            let offset = -left + self.offset.as_flattened()[edge];
            let (a, b) =
                (from_y.mul_add(slope, offset).max(0.0), to_y.mul_add(slope, offset).max(0.0));
            area = ((b - a) * (b + a)).mul_add(self.half_per_slope.as_flattened()[edge], area);
            from_y = to_y;
        }
        area
    }
}
