//! The vector picture: a plant becomes flat marks, which are painted from far to near.
//!
//! This module is public for the project's benchmarks and tests, and is no stable interface.

mod batch;
mod blocks;
mod canopy;
mod foot;
mod hidden;
mod lanes;
mod large;
mod mark;
mod project;
mod small;
mod tubes;

pub(crate) use mark::Form;
pub use mark::{Fill, Mark};
pub use project::marks;

use crate::Picture;
use batch::Batch;
use cultivar_growth::Shape;
use fearless_simd::{Level, Simd, dispatch};
use lanes::LANES;
use small::{Outline, Polygon};
use std::borrow::Cow;

/// The marks between two askings whether to go on.
const ASK_EVERY: usize = 2048;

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
    let (start, showing) = match hidden::is_crowded(marks, picture.size()) {
        true => (
            0.5,
            hidden::showing(marks, is_draft, picture.size(), &|share| progress(0.5 * share))
                .map(Cow::from),
        ),
        false => (0.0, Some(marks.into())),
    };
    let (Some(marks), mut painter) = (showing, Painter::new(is_draft)) else { return false };
    marks.chunks(ASK_EVERY).enumerate().all(|(index, lot)| {
        painter.paint(lot, picture);
        progress(start + (1.0 - start) * (index * ASK_EVERY) as f32 / marks.len() as f32)
    })
}

/// What painting on one picture keeps from mark to mark.
struct Painter {
    is_draft: bool,
    outlines: Vec<Outline>,
    polygon: Polygon,
    brush: large::Brush,
}

impl Painter {
    fn new(is_draft: bool) -> Self {
        let outlines = Shape::ALL.iter().copied().map(Outline::of).collect();
        Self { is_draft, outlines, polygon: Polygon::default(), brush: large::Brush::default() }
    }

    fn paint(&mut self, marks: &[Mark], picture: &mut Picture) {
        dispatch!(Level::new(), simd => self.paint_by(simd, marks, picture));
    }

    #[inline(always)]
    fn paint_by<S: Simd>(&mut self, simd: S, marks: &[Mark], picture: &mut Picture) {
        for marks in marks.chunks(LANES) {
            let batch = Batch::new(simd, marks, &self.outlines, self.is_draft, picture.size());
            for (lane, mark) in (0..LANES).zip(marks) {
                let blocks = batch.blocks(lane).filter(|_| self.is_draft || mark.form != Form::Tip);
                match (blocks, mark.form) {
                    (None, _) => self.brush.paint(simd, mark, picture),
                    (Some(blocks), Form::Leaf(shape)) if !self.is_draft => self.polygon.paint(
                        simd,
                        mark,
                        &self.outlines[shape as usize],
                        blocks,
                        picture,
                    ),
                    (Some(blocks), _) => {
                        batch.strip(lane).paint(simd, blocks, mark.colour, picture)
                    }
                }
            }
        }
    }
}

/// Paints every mark with tiny-skia, `scale` times as large: what [`paint`] is compared with.
pub fn paint_reference(marks: &[Mark], scale: f32, picture: &mut Picture) {
    let mut path = tiny_skia::PathBuilder::new();
    for mark in marks {
        path = mark.paint(path, scale, picture);
    }
}
