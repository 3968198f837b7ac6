//! Marks too narrow to have a shape, blended straight into the pixels by analytic coverage.
//!
//! One vector holds a block of 4×4 pixels.

use super::mark::{Form, Mark, TUBE_RADIUS_PX};
use crate::Picture;
use cultivar_growth::{Shape, common::larger};
use fearless_simd::{f32x16, i32x16, prelude::*, u8x16, u32x16};
use glam::Vec2;

/// A leaf is small if it is less than twice this wide on average.
const SMALL_LEAF_PX: f32 = 1.5;
/// In a draft, leaves and limbs up to these half-widths are plain strips.
const DRAFT_LEAF_PX: f32 = 12.0;
const DRAFT_LIMB_PX: f32 = 4.0;
/// Vectors enough for the corners of any outline.
const CORNER_VECTORS: usize = 3;

#[inline(always)]
pub(super) fn paint<S: Simd>(
    simd: S,
    marks: &[Mark],
    is_draft: bool,
    picture: &mut Picture,
    progress: &dyn Fn(f32) -> bool,
) -> bool {
    let outlines: Vec<Outline> = Shape::ALL.iter().copied().map(Outline::of).collect();
    let (mut path, mut polygon) = (tiny_skia::PathBuilder::new(), Polygon::default());
    for (index, mark) in marks.iter().enumerate() {
        if index % 2048 == 0 && !progress(index as f32 / marks.len() as f32) {
            return false;
        }
        let is_done = match mark.form {
            Form::Leaf(shape) => {
                let (outline, axis) = (&outlines[shape as usize], mark.to - mark.from);
                let longest_squared =
                    larger(axis.length_squared(), 4.0 * mark.girth.length_squared());
                let half_area = axis.perp_dot(mark.girth).abs() * outline.fill;
                let is_within = |half_width: f32| {
                    half_area * half_area <= half_width * half_width * longest_squared
                };
                if is_draft {
                    is_within(DRAFT_LEAF_PX)
                        && blend(simd, &Strip::of_leaf(mark, half_area), mark.colour, picture)
                } else if is_within(SMALL_LEAF_PX) {
                    polygon.place(simd, mark, outline);
                    blend(simd, &polygon, mark.colour, picture)
                } else {
                    false
                }
            }
            _ => {
                let limit = if is_draft { DRAFT_LIMB_PX } else { TUBE_RADIUS_PX };
                mark.girth.x + mark.girth.y < 2.0 * limit
                    && blend(simd, &Strip::of_limb(mark), mark.colour, picture)
            }
        };
        if !is_done {
            path = mark.paint(path, 1.0, picture);
        }
    }
    true
}

trait Coverage {
    /// The least and greatest corner of a box round it.
    fn bounds(&self) -> (Vec2, Vec2);

    /// False if it surely misses the block with this top left corner.
    fn may_touch(&self, _corner: Vec2) -> bool {
        true
    }

    /// The share covered of each pixel, given their top left corners.
    fn cover<S: Simd>(&self, x: f32x16<S>, y: f32x16<S>) -> f32x16<S>;
}

/// A band whose half-width is a parabola along its length. A pixel's coverage is its overlap with
/// the band along, times its overlap across.
struct Strip {
    centre: Vec2,
    along: Vec2,
    half_length: f32,
    /// The half-width at `s` along is `w[0] + s * w[1] + s² * w[2]`.
    w: [f32; 3],
    widest: f32,
}

impl Strip {
    #[inline(always)]
    fn of_limb(mark: &Mark) -> Self {
        let (axis, mean) =
            (mark.to - mark.from + Vec2::X * 1e-6, (mark.girth.x + mark.girth.y) * 0.5);
        let length = axis.length() + 1e-9;
        Self {
            centre: (mark.from + mark.to) * 0.5,
            along: axis * (1.0 / length),
            // Its round ends lie under its neighbours. It overlaps those just enough to leave no seam.
            half_length: 0.5 * length + 0.45 * larger(mean - 0.25, 0.0),
            w: [mean, (mark.girth.y - mark.girth.x) / (length + 1.0), 0.0],
            widest: larger(mark.girth.x, mark.girth.y),
        }
    }

    /// A lens of the leaf's length and area.
    #[inline(always)]
    fn of_leaf(mark: &Mark, half_area: f32) -> Self {
        let (axis, across) = (mark.to - mark.from, mark.girth * 2.0);
        let longer = if axis.length_squared() > across.length_squared() { axis } else { across };
        let length = longer.length() + 1e-6;
        let (half_length, mean) = (0.5 * length, half_area / length);
        // The parabola is set so that the area stays right once the pixel has blurred it.
        let narrowing = 1.7 * mean / ((half_length + 0.5) * (half_length + 0.5));
        let widest = mean + narrowing * (half_length * half_length * (1.0 / 3.0) + 1.0 / 12.0);
        Self {
            centre: (mark.from + mark.to) * 0.5,
            along: longer / length,
            half_length,
            w: [widest, 0.0, -narrowing],
            widest,
        }
    }
}

impl Coverage for Strip {
    #[inline(always)]
    fn bounds(&self) -> (Vec2, Vec2) {
        let reach = self.along.abs() * self.half_length + self.along.perp().abs() * self.widest;
        (self.centre - reach, self.centre + reach)
    }

    #[inline(always)]
    fn may_touch(&self, corner: Vec2) -> bool {
        self.half_length < 4.0
            || self.along.perp_dot(corner + 2.0 - self.centre).abs() < self.widest + 2.7
    }

    #[inline(always)]
    fn cover<S: Simd>(&self, x: f32x16<S>, y: f32x16<S>) -> f32x16<S> {
        let (x, y) = (x + (0.5 - self.centre.x), y + (0.5 - self.centre.y));
        let (s, v) = (x * self.along.x + y * self.along.y, y * self.along.x - x * self.along.y);
        let w = s.mul_add(s.mul_add(self.w[2], self.w[1]), self.w[0]);
        let lengthwise =
            (-s.abs() + (self.half_length + 0.5)).min(2.0 * self.half_length).min(1.0).max(0.0);
        lengthwise * (w + 0.5 - v.abs()).min(w + w).min(1.0).max(0.0)
    }
}

type Corners = [[f32; 16]; CORNER_VECTORS];

/// A shape's corners, and the edge from each to the next. The first corner fills the spare lanes.
struct Outline {
    count: usize,
    fill: f32,
    /// The x and y of the corners, then of the edges.
    parts: [Corners; 4],
}

impl Outline {
    fn of(shape: Shape) -> Self {
        let corner = |i: usize| shape.outline().get(i).copied().unwrap_or(shape.outline()[0]);
        let part =
            |part: usize, i: usize| [corner(i), corner(i + 1) - corner(i)][part / 2][part % 2];
        let parts = std::array::from_fn(|which| {
            std::array::from_fn(|vector| {
                std::array::from_fn(|lane| part(which, vector * 16 + lane))
            })
        });
        assert!(shape.outline().len() < 16 * CORNER_VECTORS);
        Self { count: shape.outline().len(), fill: shape.fill(), parts }
    }
}

/// A leaf's outline on the screen. Each edge adds the exact area of a pixel that lies to its left.
#[derive(Default)]
struct Polygon {
    count: usize,
    x: Corners,
    y: Corners,
    /// Each edge's dx/dy, and its reciprocal.
    slope: Corners,
    per_slope: Corners,
    bounds: (Vec2, Vec2),
}

impl Polygon {
    #[inline(always)]
    fn place<S: Simd>(&mut self, simd: S, mark: &Mark, outline: &Outline) {
        let (axis, side) = (mark.to - mark.from, mark.girth);
        (self.count, self.bounds) = (outline.count, (Vec2::MAX, Vec2::MIN));
        for vector in 0..outline.count / 16 + 1 {
            let [u, v, du, dv] = &outline.parts;
            let (u, v) =
                (f32x16::from_slice(simd, &u[vector]), f32x16::from_slice(simd, &v[vector]));
            let (du, dv) =
                (f32x16::from_slice(simd, &du[vector]), f32x16::from_slice(simd, &dv[vector]));
            let (x, y) =
                (u * axis.x + v * side.x + mark.from.x, u * axis.y + v * side.y + mark.from.y);
            let slope = (du * axis.x + dv * side.x) / (du * axis.y + dv * side.y + 1e-20);
            // Level and upright edges are tilted a hair, so that neither divides by zero.
            let slope = slope.abs().min(500.0).max(0.01).copysign(slope);
            (self.x[vector], self.y[vector]) = (x.to_array(), y.to_array());
            (self.slope[vector], self.per_slope[vector]) =
                (slope.to_array(), slope.recip().to_array());
            self.bounds.0 = self.bounds.0.min(Vec2::new(x.reduce_min(), y.reduce_min()));
            self.bounds.1 = self.bounds.1.max(Vec2::new(x.reduce_max(), y.reduce_max()));
        }
    }
}

impl Coverage for Polygon {
    #[inline(always)]
    fn bounds(&self) -> (Vec2, Vec2) {
        self.bounds
    }

    #[inline(always)]
    fn cover<S: Simd>(&self, x: f32x16<S>, y: f32x16<S>) -> f32x16<S> {
        let (xs, ys) = (self.x.as_flattened(), self.y.as_flattened());
        let (left, top) = (-x, -y);
        let (mut area, mut corner_y) = (x * 0.0, top + ys[0]);
        let mut from_y = corner_y.max(0.0).min(1.0);
        for edge in 0..self.count.min(xs.len() - 1) {
            let (slope, next_y) = (self.slope.as_flattened()[edge], top + ys[edge + 1]);
            let to_y = next_y.max(0.0).min(1.0);
            // Where the edge enters and leaves the pixel's row, and the integral of x within the pixel.
            let from_x = (from_y - corner_y).mul_add(slope, left + xs[edge]);
            let to_x = (to_y - from_y).mul_add(slope, from_x);
            let (a, b) = (from_x.max(0.0).min(1.0), to_x.max(0.0).min(1.0));
            let swept = b.mul_sub(b.mul_add(-0.5, to_x), a * a.mul_add(-0.5, from_x));
            area = swept.mul_add(self.per_slope.as_flattened()[edge], area);
            (corner_y, from_y) = (next_y, to_y);
        }
        area.abs().min(1.0)
    }
}

/// False if whole blocks cannot cover the shape, as in a picture that is hardly larger than it.
#[inline(always)]
fn blend<S: Simd>(
    simd: S,
    shape: &impl Coverage,
    [red, green, blue]: [u8; 3],
    picture: &mut Picture,
) -> bool {
    let (width, height, (low, high)) =
        (picture.0.width() as i32, picture.0.height() as i32, shape.bounds());
    // The first pixel and the count of blocks, moved so as to stay inside the picture.
    let span = |low: f32, high: f32, size: i32| {
        let (first, last) = ((low as i32).clamp(0, size), (high as i32).clamp(-1, size - 1));
        let blocks = (last - first + 4) >> 2;
        (first.min(size - 4 * blocks), blocks)
    };
    let ((left, columns), (top, rows)) = (span(low.x, high.x, width), span(low.y, high.y, height));
    if left < 0 || top < 0 {
        return false;
    }
    let x =
        f32x16::from_slice(simd, &[0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3.]);
    let y =
        f32x16::from_slice(simd, &[0., 0., 0., 0., 1., 1., 1., 1., 2., 2., 2., 2., 3., 3., 3., 3.]);
    let source = u32::from_ne_bytes([red, green, blue, 255]);
    let (even, odd) =
        (u32x16::splat(simd, source & 0x00ff_00ff), u32x16::splat(simd, source >> 8 & 0x00ff_00ff));
    let (bytes, stride) = (picture.0.data_mut(), width as usize * 4);
    for block_y in (0..rows).map(|row| top + 4 * row) {
        for block_x in (0..columns).map(|column| left + 4 * column) {
            let corner = Vec2::new(block_x as f32, block_y as f32);
            if !shape.may_touch(corner) {
                continue;
            }
            let alpha: u32x16<S> = shape
                .cover(x + corner.x, y + corner.y)
                .mul_add(256.0, 0.5)
                .to_int::<i32x16<S>>()
                .bitcast();
            let at = block_y as usize * stride + block_x as usize * 4;
            let block = &mut bytes[at..at + 3 * stride + 16];
            let upper = u8x16::from_slice(simd, &block[..16])
                .combine(u8x16::from_slice(simd, &block[stride..][..16]));
            let lower = u8x16::from_slice(simd, &block[2 * stride..][..16])
                .combine(u8x16::from_slice(simd, &block[3 * stride..][..16]));
            let below: u32x16<S> = upper.combine(lower).bitcast();
            // Two channels at a time, each with 16 bits of room.
            let rest = u32x16::splat(simd, 256) - alpha;
            let low = ((below & 0x00ff_00ff) * rest + even * alpha + 0x0080_0080) >> 8;
            let high = ((below >> 8) & 0x00ff_00ff) * rest + odd * alpha + 0x0080_0080;
            let (upper, lower) = ((low & 0x00ff_00ff) | (high & 0xff00_ff00)).to_bytes().split();
            let (upper, lower) = (upper.split(), lower.split());
            upper.0.store_slice(&mut block[..16]);
            upper.1.store_slice(&mut block[stride..][..16]);
            lower.0.store_slice(&mut block[2 * stride..][..16]);
            lower.1.store_slice(&mut block[3 * stride..][..16]);
        }
    }
    true
}
