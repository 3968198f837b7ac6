//! Leaves out the marks that nearer ones hide, so that a very dense plant costs what shows of it.

use super::{ASK_EVERY, Painter, mark::Mark};
use crate::{Picture, Size};
use glam::Vec2;

/// Finding them costs a second painting, which pays once the marks' boxes cover the picture so
/// many times over.
const CROWDED: f32 = 40.0;
const TILE_PX: usize = 4;
/// A pixel this opaque lets through less than one level of what is behind it.
const OPAQUE: u8 = 254;
/// Marks are painted so many at a time, and hide none of their own lot.
const LOT: usize = 64;

pub(super) fn is_crowded(marks: &[Mark], size: Size) -> bool {
    let area = |mark: &Mark| {
        let (low, high) = mark.bounds();
        (high.min(size.vector()) - low.max(Vec2::ZERO)).max(Vec2::ZERO).element_product()
    };
    let step = marks.len() / 256 + 1;
    marks.iter().step_by(step).map(area).sum::<f32>() * step as f32
        > CROWDED * size.vector().element_product()
}

/// The marks that show, in the same order; `None` if it was cancelled. They are painted from near
/// to far on a clear picture, and one whose box is opaque by then is hidden.
pub(super) fn showing(
    marks: &[Mark],
    is_draft: bool,
    size: Size,
    progress: &dyn Fn(f32) -> bool,
) -> Option<Vec<Mark>> {
    let (mut cover, mut kept) = (Cover::new(size), Vec::new());
    let mut painter = Painter::new(is_draft);
    for (index, lot) in marks.rchunks(LOT).enumerate() {
        if (index * LOT).is_multiple_of(ASK_EVERY)
            && !progress((index * LOT) as f32 / marks.len() as f32)
        {
            return None;
        }
        let first = kept.len();
        kept.extend(lot.iter().rev().filter(|mark| !cover.hides(mark)));
        painter.paint(&kept[first..], &mut cover.picture);
    }
    kept.reverse();
    Some(kept)
}

struct Cover {
    picture: Picture,
    /// Whether each tile is known to be opaque all over.
    closed: Vec<bool>,
    tiles_across: usize,
}

impl Cover {
    fn new(size: Size) -> Self {
        let [across, down] =
            [size.width(), size.height()].map(|side| (side as usize).div_ceil(TILE_PX));
        Self {
            picture: Picture::filled(size, None),
            closed: vec![false; across * down],
            tiles_across: across,
        }
    }

    fn hides(&mut self, mark: &Mark) -> bool {
        let ((low, high), size) = (mark.bounds(), self.picture.size());
        let [[left, top], [right, bottom]] = [low, high].map(|at| {
            at.clamp(Vec2::ZERO, size.vector() - 1.0).to_array().map(|at| at as usize / TILE_PX)
        });
        let (pixels, width) = (self.picture.pixels(), size.width() as usize);
        let is_opaque = |x: usize, y: usize| {
            let rows = pixels[y * TILE_PX * width..].chunks(width).take(TILE_PX);
            rows.flat_map(|row| row[x * TILE_PX..].iter().take(TILE_PX))
                .all(|pixel| pixel[3] >= OPAQUE)
        };
        (top..bottom + 1).all(|y| {
            let row = &mut self.closed[y * self.tiles_across..][left..right + 1];
            (left..).zip(row).all(|(x, closed)| {
                *closed = *closed || is_opaque(x, y);
                *closed
            })
        })
    }
}
