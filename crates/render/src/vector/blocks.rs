//! Blends colour into a picture 4×4 pixels at a time. One vector holds such a block.

use crate::Picture;
use fearless_simd::{f32x16, i32x16, prelude::*, u8x16, u16x32, u32x16};

/// The column and the row of each lane within its block.
pub(super) const COLUMN: [f32; 16] =
    [0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3.];
pub(super) const ROW: [f32; 16] = [0., 0., 0., 0., 1., 1., 1., 1., 2., 2., 2., 2., 3., 3., 3., 3.];

/// A rectangle of blocks that lies inside the picture.
#[derive(Clone, Copy)]
pub(super) struct Blocks {
    pub left: i32,
    pub top: i32,
    pub columns: i32,
    pub rows: i32,
}

/// The first pixel and the count of the blocks that hold a stretch, moved so as to stay inside the
/// picture. That pixel is negative if they cannot, in a picture hardly larger than the stretch.
#[inline(always)]
pub(super) fn span<S: Simd>(low: f32x16<S>, high: f32x16<S>, size: u32) -> [i32x16<S>; 2] {
    let first: i32x16<S> = low.max(0.0).min(size as f32).to_int();
    let last: i32x16<S> = high.max(-1.0).min(size as f32 - 1.0).to_int();
    let blocks = ((last - first + 4) >> 2).max(0);
    [first.min(-(blocks << 2) + size as i32), blocks]
}

#[inline(always)]
pub(super) fn opaque<S: Simd>(simd: S, [red, green, blue]: [u8; 3]) -> u32x16<S> {
    u32x16::splat(simd, u32::from_ne_bytes([red, green, blue, 255]))
}

/// Lays each lane's colour over its pixel of the block at `x` and `y`, by its share from 0 to 1.
#[inline(always)]
pub(super) fn blend<S: Simd>(
    picture: &mut Picture,
    [x, y]: [i32; 2],
    colours: u32x16<S>,
    shares: f32x16<S>,
) {
    let (simd, stride) = (shares.simd, picture.0.width() as usize * 4);
    let at = y as usize * stride + x as usize * 4;
    let (first, rest) = picture.0.data_mut()[at..].split_at_mut(stride);
    let (second, rest) = rest.split_at_mut(stride);
    let (third, fourth) = rest.split_at_mut(stride);
    let rows = [&mut first[..16], &mut second[..16], &mut third[..16], &mut fourth[..16]];
    let upper = u8x16::from_slice(simd, rows[0]).combine(u8x16::from_slice(simd, rows[1]));
    let lower = u8x16::from_slice(simd, rows[2]).combine(u8x16::from_slice(simd, rows[3]));
    let (below, over): (u16x32<S>, u16x32<S>) = (upper.combine(lower).bitcast(), colours.bitcast());
    let alpha: u32x16<S> = shares.mul_add(256.0, 0.5).to_int::<i32x16<S>>().bitcast();
    let alpha: u16x32<S> = (alpha | (alpha << 16)).bitcast();
    // Every other channel at a time, each with 16 bits of room. Differences wrap, and wrap back.
    let low = ((below << 8) + ((over & 255) - (below & 255)) * alpha + 128) >> 8;
    let high = (below & 0xff00) + ((over >> 8) - (below >> 8)) * alpha + 128;
    let (upper, lower) = (low | (high & 0xff00)).to_bytes().split();
    let (upper, lower) = (upper.split(), lower.split());
    upper.0.store_slice(rows[0]);
    upper.1.store_slice(rows[1]);
    lower.0.store_slice(rows[2]);
    lower.1.store_slice(rows[3]);
}
