//! Marks too narrow to have a shape, blended straight into the pixels.
//!
//! Each is a strip whose half-width is a parabola along its length. A pixel's coverage is its
//! overlap with the strip along, times its overlap across. One vector holds 4×4 pixels.

use super::mark::{Form, Mark, TUBE_RADIUS_PX};
use crate::Picture;
use cultivar_growth::Shape;
use fearless_simd::{f32x16, i32x16, prelude::*, u8x16, u32x16};
use glam::Vec2;

/// The mean half-widths below which marks are painted here.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    limb_px: f32,
    leaf_px: f32,
}

/// Marks with no outline or shading to speak of.
pub(super) const SHAPELESS: Limits = Limits { limb_px: TUBE_RADIUS_PX, leaf_px: 1.4 };
pub(crate) const DRAFT: Limits = Limits { limb_px: 4.0, leaf_px: 12.0 };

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
    fn of(mark: &Mark, fills: &[f32], limits: Limits) -> Option<Self> {
        let (centre, axis) = ((mark.from + mark.to) * 0.5, mark.to - mark.from);
        let Form::Leaf(shape) = mark.form else {
            let (length, mean) = (axis.length() + 1e-6, (mark.girth.x + mark.girth.y) * 0.5);
            let per_length = 1.0 / length;
            let taper = (mark.girth.y - mark.girth.x) / (length + 1.0);
            // Square ends of the same area stand in for the round ones.
            return (mean < limits.limb_px).then_some(Self {
                centre,
                along: (axis + Vec2::X * 1e-6) * per_length,
                half_length: 0.5 * length + 0.78 * mean,
                w: [mean, taper, 0.0],
                widest: larger(mark.girth.x, mark.girth.y),
            });
        };
        let across = mark.girth * 2.0;
        let longer = if axis.length_squared() > across.length_squared() { axis } else { across };
        let length = longer.length() + 1e-6;
        let per_length = 1.0 / length;
        let mean = axis.perp_dot(mark.girth).abs() * fills[shape as usize] * per_length;
        let half_length = 0.5 * length;
        // The parabola is set so that the area stays right once the pixel has blurred it.
        let narrowing = 1.7 * mean / ((half_length + 0.5) * (half_length + 0.5));
        let widest = mean + narrowing * (half_length * half_length * (1.0 / 3.0) + 1.0 / 12.0);
        (mean < limits.leaf_px).then_some(Self {
            centre,
            along: longer * per_length,
            half_length,
            w: [widest, 0.0, -narrowing],
            widest,
        })
    }
}

/// Unlike `f32::max`, one instruction.
#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(super) fn paint<S: Simd>(simd: S, limits: Limits, marks: &[Mark], picture: &mut Picture) {
    let fills: Vec<f32> = Shape::ALL.iter().map(|shape| shape.fill()).collect();
    let mut path = tiny_skia::PathBuilder::new();
    for mark in marks {
        let done = match Strip::of(mark, &fills, limits) {
            Some(strip) => blend(simd, &strip, mark.colour, picture),
            None => false,
        };
        if !done {
            path = mark.paint(path, 1.0, picture);
        }
    }
}

/// False if whole blocks cannot cover the strip, as in a picture that is hardly larger than it.
#[inline(always)]
fn blend<S: Simd>(
    simd: S,
    strip: &Strip,
    [red, green, blue]: [u8; 3],
    picture: &mut Picture,
) -> bool {
    let (width, height) = (picture.0.width() as i32, picture.0.height() as i32);
    let (along, centre) = (strip.along, strip.centre);
    let reach = along.abs() * strip.half_length + along.perp().abs() * strip.widest + 0.5;
    // The first pixel and the count of blocks, moved so as to stay inside the picture.
    let span = |centre: f32, reach: f32, size: i32| {
        let (first, last) =
            (((centre - reach + 0.5) as i32).max(0), ((centre + reach - 0.5) as i32).min(size - 1));
        let blocks = (last - first + 4) >> 2;
        (first.min(size - 4 * blocks), blocks)
    };
    let ((left, columns), (top, rows)) =
        (span(centre.x, reach.x, width), span(centre.y, reach.y, height));
    if left < 0 || top < 0 {
        return false;
    }
    let x =
        f32x16::from_slice(simd, &[0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3.]);
    let y =
        f32x16::from_slice(simd, &[0., 0., 0., 0., 1., 1., 1., 1., 2., 2., 2., 2., 3., 3., 3., 3.]);
    let (block_s, block_v) = (x * along.x + y * along.y, y * along.x - x * along.y);
    let source = u32::from_ne_bytes([red, green, blue, 255]);
    let (even, odd) =
        (u32x16::splat(simd, source & 0x00ff_00ff), u32x16::splat(simd, source >> 8 & 0x00ff_00ff));
    let most_along = -larger(-2.0 * strip.half_length, -1.0);
    let (bytes, stride) = (picture.0.data_mut(), width as usize * 4);
    for block_y in (0..rows).map(|row| top + 4 * row) {
        for block_x in (0..columns).map(|column| left + 4 * column) {
            let corner = Vec2::new(block_x as f32, block_y as f32) + 0.5 - centre;
            let off_axis = along.perp_dot(corner);
            if rows > 2 && (off_axis + 1.5 * (along.x - along.y)).abs() > strip.widest + 2.7 {
                continue;
            }
            let (s, v) = (block_s + along.dot(corner), block_v + off_axis);
            let w = s.mul_add(s.mul_add(strip.w[2], strip.w[1]), strip.w[0]);
            let lengthwise = (-s.abs() + (strip.half_length + 0.5)).min(most_along).max(0.0);
            let crosswise = (w + 0.5 - v.abs()).min(w + w).min(1.0).max(0.0);
            let alpha: u32x16<S> =
                (lengthwise * crosswise).mul_add(256.0, 0.5).to_int::<i32x16<S>>().bitcast();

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
