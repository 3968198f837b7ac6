//! The vector picture: a plant becomes flat marks, which are painted from far to near.
//!
//! This module is public for the project's benchmarks and tests, and is no stable interface.

mod canopy;
mod lanes;
mod mark;
mod project;
mod small;
mod tubes;

pub(crate) use mark::Form;
pub use mark::{Fill, Mark};
pub use project::marks;

use crate::Picture;

/// Paints narrow marks by analytic coverage, and the rest with tiny-skia.
pub fn paint(marks: &[Mark], picture: &mut Picture) {
    paint_with(false, marks, picture, &|_| true);
}

/// A draft paints larger marks by analytic coverage too, as plain strips. False if it was cancelled.
pub(crate) fn paint_with(
    is_draft: bool,
    marks: &[Mark],
    picture: &mut Picture,
    progress: &dyn Fn(f32) -> bool,
) -> bool {
    fearless_simd::dispatch!(fearless_simd::Level::new(), simd => small::paint(simd, marks, is_draft, picture, progress))
}

/// Paints every mark with tiny-skia, `scale` times as large: what [`paint`] is compared with.
pub fn paint_reference(marks: &[Mark], scale: f32, picture: &mut Picture) {
    let mut path = tiny_skia::PathBuilder::new();
    for mark in marks {
        path = mark.paint(path, scale, picture);
    }
}
