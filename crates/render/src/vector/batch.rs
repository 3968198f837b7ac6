//! Works out how sixteen marks are to be painted, side by side.
//!
//! Which kind comes next and how many blocks it needs cannot be predicted, so it pays to know both
//! before painting starts.

use super::{
    blocks::{Blocks, span},
    lanes::LANES,
    mark::{Form, MARKED_LEAF_PX, Mark, TUBE_RADIUS_PX},
    small::{Outline, Strip},
};
use crate::Size;
use fearless_simd::{f32x16, i32x16, prelude::*};
use glam::vec2;

/// A leaf is small if it is less than twice this wide on average, or too small for markings.
const SMALL_LEAF_PX: f32 = 1.5;
/// In a draft, leaves and limbs up to these half-widths are plain strips.
const DRAFT_LEAF_PX: f32 = 12.0;
const DRAFT_LIMB_PX: f32 = 4.0;
/// Stands for a limb among the numbers of the shapes.
const LIMB: i32 = 31;

pub(super) struct Batch {
    /// A bit for each mark that is too narrow to have a shape.
    small: u64,
    /// The fields of [`Blocks`] and of [`Strip`], in their order.
    blocks: [[i32; LANES]; 4],
    strips: [[f32; LANES]; 9],
}

impl Batch {
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        marks: &[Mark],
        outlines: &[Outline],
        is_draft: bool,
        size: Size,
    ) -> Self {
        let (mut parts, mut forms, mut present) = ([[0.0; LANES]; 6], [LIMB; LANES], 0_u32);
        for (lane, mark) in (0..LANES).zip(marks) {
            [parts[0][lane], parts[1][lane]] = mark.from.to_array();
            [parts[2][lane], parts[3][lane]] = mark.to.to_array();
            [parts[4][lane], parts[5][lane]] = mark.girth.to_array();
            forms[lane] = if let Form::Leaf(shape) = mark.form { shape as i32 } else { LIMB };
            present |= 1 << forms[lane];
        }
        let (forms, zero) = (i32x16::from_slice(simd, &forms), f32x16::splat(simd, 0.0));
        let mut loaded = [zero; 6];
        for (vector, part) in loaded.iter_mut().zip(&parts) {
            *vector = f32x16::from_slice(simd, part);
        }
        let [from_x, from_y, to_x, to_y, girth_x, girth_y] = loaded;
        let (axis_x, axis_y) = (to_x - from_x + 1e-6, to_y - from_y);
        let (centre_x, centre_y) = ((from_x + to_x) * 0.5, (from_y + to_y) * 0.5);

        // Each leaf's share of its rectangle, and the box round it as seen from its base.
        let (mut fill, mut leaf_box) = (zero, [zero; 4]);
        for (shape, outline) in (0..).zip(outlines) {
            if present >> shape & 1 == 0 {
                continue;
            }
            let (is_it, mut own) = (forms.simd_eq(shape), [zero; 4]);
            for corner in if is_draft { &[] } else { outline.corners } {
                let x = axis_x.mul_add(corner.x, girth_x * corner.y);
                let y = axis_y.mul_add(corner.x, girth_y * corner.y);
                own = [own[0].min(x), own[1].max(x), own[2].min(y), own[3].max(y)];
            }
            fill = is_it.select(zero + outline.fill, fill);
            for (side, own) in leaf_box.iter_mut().zip(own) {
                *side = is_it.select(own, *side);
            }
        }
        let is_limb = forms.simd_eq(LIMB);
        let half_box = (axis_x * girth_y - axis_y * girth_x).abs();
        let axis_squared = axis_x * axis_x + axis_y * axis_y;
        let across_squared = (girth_x * girth_x + girth_y * girth_y) * 4.0;
        let is_crosswise = !is_limb & axis_squared.simd_lt(across_squared);
        let length = is_crosswise.select(across_squared, axis_squared).sqrt() + 1e-9;
        let per_length = length.recip();
        let along_x = is_crosswise.select(girth_x * 2.0, axis_x) * per_length;
        let along_y = is_crosswise.select(girth_y * 2.0, axis_y) * per_length;
        let mean = is_limb.select((girth_x + girth_y) * 0.5, half_box * fill * per_length);

        // A limb's round ends lie under its neighbours. It overlaps those just enough to leave no seam.
        let half_length = length * 0.5 + is_limb.select((mean - 0.25).max(0.0) * 0.45, zero);
        let taper = is_limb.select((girth_y - girth_x) / (length + 1.0), zero);
        // A draft's leaf is a lens, set so that its area stays right once the pixel has blurred it.
        let narrowing =
            is_limb.select(zero, mean * 1.7 / ((half_length + 0.5) * (half_length + 0.5)));
        let middle = mean + narrowing * (half_length * half_length * (1.0 / 3.0) + 1.0 / 12.0);
        let widest = is_limb.select(girth_x.max(girth_y), middle);
        let reach_x = along_x.abs() * half_length + along_y.abs() * widest;
        let reach_y = along_y.abs() * half_length + along_x.abs() * widest;
        let mut bounds =
            [centre_x - reach_x, centre_x + reach_x, centre_y - reach_y, centre_y + reach_y];

        let (limb_px, leaf_px) =
            if is_draft { (DRAFT_LIMB_PX, DRAFT_LEAF_PX) } else { (TUBE_RADIUS_PX, SMALL_LEAF_PX) };
        let mut small = mean.simd_lt(is_limb.select(zero + limb_px, zero + leaf_px));
        if !is_draft {
            small |= !is_limb & half_box.simd_lt(2.0 * MARKED_LEAF_PX * MARKED_LEAF_PX);
            for (side, from) in [from_x, from_x, from_y, from_y].into_iter().enumerate() {
                bounds[side] = is_limb.select(bounds[side], from + leaf_box[side]);
            }
            // An outline is summed up from its right, so that side must be in the picture.
            small &= is_limb | bounds[1].simd_lt(size.width() as f32);
        }
        let [left, columns] = span(bounds[0], bounds[1], size.width());
        let [top, rows] = span(bounds[2], bounds[3], size.height());
        let vectors =
            [centre_x, centre_y, along_x, along_y, half_length, middle, taper, -narrowing, widest];
        let mut strips = [[0.0; LANES]; 9];
        for (lanes, vector) in strips.iter_mut().zip(vectors) {
            *lanes = vector.to_array();
        }
        Self {
            small: (small & left.min(top).simd_ge(0)).to_bitmask(),
            blocks: [left.to_array(), top.to_array(), columns.to_array(), rows.to_array()],
            strips,
        }
    }

    /// The blocks of a small mark.
    #[inline(always)]
    pub fn blocks(&self, lane: usize) -> Option<Blocks> {
        let [left, top, columns, rows] = &self.blocks;
        let blocks =
            Blocks { left: left[lane], top: top[lane], columns: columns[lane], rows: rows[lane] };
        (self.small >> lane & 1 == 1).then_some(blocks)
    }

    #[inline(always)]
    pub fn strip(&self, lane: usize) -> Strip {
        let part = |index: usize| self.strips[index][lane];
        Strip {
            centre: vec2(part(0), part(1)),
            along: vec2(part(2), part(3)),
            half_length: part(4),
            w: [part(5), part(6), part(7)],
            widest: part(8),
        }
    }
}
