//! A tree as it is compared: scaled to a set height, centred, and measured. A picture's tree and a
//! drawn plant go through just the same steps.

use crate::{
    colour::lab,
    mask::Mask,
    plane::{Plane, quantile, ramp},
};
use glam::{Vec3, Vec4, vec2};

/// Less cover than this is outside the outline.
const PRESENT: f32 = 0.39;

/// The cells that figures are measured in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// The outline bridges gaps of up to twice this share of the height.
    pub closing: f32,
}

/// Lengths are shares of the figure's height.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trunk {
    /// Its middle at the foot, half way up and under the crown, to the right of the figure's centre.
    pub line: [f32; 3],
    /// Of its wood, and from one side of it to the other. They differ if there are several stems.
    pub width: f32,
    pub spread: f32,
    pub colour: Vec3,
}

#[derive(Clone, Debug)]
pub(crate) struct Figure {
    pub outline: Mask,
    /// The cover, blurred so that only clumps and gaps are left.
    pub masses: Plane<f32>,
    /// The share of the height that is below the crown.
    pub crown_base: f32,
    /// The height at which it spreads out, which one low bough does not lower as it does that.
    pub hem: f32,
    /// `None` where the crown reaches the ground.
    pub trunk: Option<Trunk>,
    /// The share of the crown's outline that is covered.
    pub fullness: f32,
    /// The length of the cover's edges over its area: high for twigs, and low for a solid shape.
    pub laciness: f32,
    /// How much the lightness changes from cell to cell in the crown.
    pub texture: f32,
    /// From 1 if that is all in hanging streaks, to -1 if it is all in level ones.
    pub grain: f32,
    /// The same for the edges of the cover: 1 if they are all upright, and -1 if all level.
    pub slant: f32,
    /// The crown's mean, in Oklab.
    pub colour: Vec3,
}

impl Figure {
    /// From sRGB pixels that are premultiplied by their cover. `None` if there is nothing there.
    pub fn of(picture: &Plane<Vec4>, grid: Grid) -> Option<Self> {
        let cells = centred(picture, grid)?;
        let cover = cells.map(|cell| cell.w);
        let outline = cover.map(|cover| cover > PRESENT).outline(grid.closing * grid.rows as f32);
        let (crown_rows, trunk) = trunk_of(&cells, &outline);
        let crown = &cells.cells[..crown_rows * grid.columns];
        let (sum, inside) = (crown.iter().sum::<Vec4>(), &outline.cells[..crown.len()]);
        let inside = inside.iter().filter(|is_inside| **is_inside).count();
        let (mut edges, mut slant, mut slopes) = (1.0, 0.0, [0.0_f32; 3]);
        for (x, y) in (1..crown_rows).flat_map(|y| (1..grid.columns).map(move |x| (x, y))) {
            let [own, left, above] = [(x, y), (x - 1, y), (x, y - 1)].map(|at| cells[at]);
            let edge = vec2(own.w - left.w, own.w - above.w).abs();
            (edges, slant) = (edges + edge.length(), slant + edge.x - edge.y);
            if own.w.min(left.w).min(above.w) > 0.6 {
                let [own, left, above] =
                    [own, left, above].map(|cell| cell.truncate().element_sum() / cell.w);
                slopes = [
                    slopes[0] + (own - left).abs(),
                    slopes[1] + (own - above).abs(),
                    slopes[2] + own,
                ];
            }
        }
        let [across, down, light] = slopes;
        (inside > 0).then(|| Self {
            masses: cover.blurred(grid.rows / 40).blurred(grid.rows / 40),
            crown_base: 1.0 - crown_rows as f32 / grid.rows as f32,
            hem: hem_of(&outline),
            fullness: (sum.w / inside as f32).min(1.0),
            laciness: edges / sum.w * grid.rows as f32 / 100.0,
            texture: (across + down) / (light + 1.0),
            grain: (across - down) / (across + down + 1.0),
            slant: slant / edges,
            colour: lab(sum.truncate() / sum.w),
            outline,
            trunk,
        })
    }

    /// The left and right edges of the outline, from its centre, at a share of the crown's height.
    /// Any notches there are closed up.
    pub fn edges(&self, up_the_crown: f32) -> Option<[f32; 2]> {
        let row = self.outline.row(self.row_at(up_the_crown));
        let inside = (0..row.len()).filter(|x| row[*x]);
        let (count, rows) = (inside.clone().count() as f32, self.outline.height as f32);
        let middle = inside.sum::<usize>() as f32 / count + 0.5 - row.len() as f32 / 2.0;
        (count > 0.0).then(|| [-0.5, 0.5].map(|side| (middle + side * count) / rows))
    }

    /// The outline's width there, with any notches.
    pub fn width(&self, up_the_crown: f32) -> f32 {
        let span = self.outline.span(self.row_at(up_the_crown));
        span.map_or(0.0, |span| span.len() as f32 / self.outline.height as f32)
    }

    fn row_at(&self, up_the_crown: f32) -> usize {
        let row = (1.0 - self.crown_base) * (1.0 - up_the_crown) * self.outline.height as f32;
        (row as usize).min(self.outline.height - 1)
    }

    pub fn greatest_width(&self) -> f32 {
        (0..32).map(|level| self.width(level as f32 / 32.0)).fold(0.02, f32::max)
    }
}

/// The picture resampled so that the figure fills the rows, with its centre of area in the middle.
pub(crate) fn centred(picture: &Plane<Vec4>, grid: Grid) -> Option<Plane<Vec4>> {
    // A row counts in part while it is faint, so that a small change to a tip is a small change of scale.
    let presence = |y: usize| ramp(picture.row(y).iter().map(|pixel| pixel.w).sum(), 0.1, 0.8);
    let rows: Vec<f32> = (0..picture.height).map(presence).collect();
    let (first, last) =
        (rows.iter().position(|row| *row > 0.0)?, rows.iter().rposition(|row| *row > 0.0)?);
    let (top, bottom) = (first as f32 + 1.0 - rows[first], last as f32 + rows[last]);
    let (moment, area) = picture.places().fold((0.0, 0.0), |(moment, area), (x, _, pixel)| {
        (moment + (x as f32 + 0.5) * pixel.w, area + pixel.w)
    });
    let step = (bottom - top).max(1.0) / grid.rows as f32;
    let left = moment / area - step * grid.columns as f32 / 2.0;
    Some(picture.resampled([grid.columns, grid.rows], [left, top], step))
}

/// The rows that the crown takes, and the trunk below them.
fn trunk_of(cells: &Plane<Vec4>, outline: &Mask) -> (usize, Option<Trunk>) {
    let rows = cells.height;
    let spans: Vec<f32> =
        (0..rows).map(|y| outline.span(y).map_or(0.0, |span| span.len() as f32)).collect();
    let widest = spans.iter().copied().fold(0.0, f32::max);
    let stem = quantile(spans[rows - rows / 8..].iter().copied(), 0.2);
    // The foot may flare, so the crown is sought from the narrowest part up.
    let narrow = (0..rows).rfind(|y| spans[*y] <= stem).unwrap_or(rows - 1);
    let is_crown = |y: &usize| spans[*y] > stem + 0.25 * (widest - stem);
    let crown_rows = (0..narrow).rfind(is_crown).map_or(rows, |y| y + 1);
    if stem > 0.45 * widest || (rows - crown_rows) * 25 < rows {
        return (if stem > 0.45 * widest { rows } else { crown_rows }, None);
    }
    let sums: Vec<Vec4> = (crown_rows..rows).map(|y| cells.row(y).iter().sum()).collect();
    let middle = |share: f32| {
        let y = rows - 1 - ((rows - crown_rows - 1) as f32 * share) as usize;
        let moment = cells.row(y).iter().zip(0..).map(|(cell, x): (&Vec4, u16)| {
            (f32::from(x) + 0.5 - cells.width as f32 / 2.0) * cell.w
        });
        moment.sum::<f32>() / sums[y - crown_rows].w.max(0.01) / rows as f32
    };
    let lower: Vec4 = sums[sums.len() / 2..].iter().sum();
    let trunk = Trunk {
        line: [0.06, 0.42, 0.78].map(middle),
        spread: quantile(spans[crown_rows..].iter().copied(), 0.5).max(1.0) / rows as f32,
        width: quantile(sums.iter().map(|sum| sum.w), 0.35).max(0.2) / rows as f32,
        colour: lab(lower.truncate() / lower.w.max(1e-6)),
    };
    (crown_rows, Some(trunk))
}

fn hem_of(outline: &Mask) -> f32 {
    let areas: Vec<f32> = (0..outline.height)
        .map(|y| outline.row(y).iter().filter(|is_set| **is_set).count() as f32)
        .collect();
    let (widest, mut reached) = (areas.iter().copied().fold(1.0, f32::max), 0.0_f32);
    let short = areas.iter().rev().map(|area| {
        reached = reached.max(ramp(area / widest, 0.3, 0.75));
        1.0 - reached
    });
    short.sum::<f32>() / outline.height as f32
}
