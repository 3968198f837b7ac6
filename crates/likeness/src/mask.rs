//! Shapes in a plane of flags.

use crate::plane::{Area, Plane};
use std::ops::Range;

pub type Mask = Plane<bool>;

/// The connected pieces of a mask.
pub(crate) struct Pieces {
    /// For each cell, 0 or the number of its piece.
    pub numbers: Plane<u32>,
    /// The cells in each piece, by number.
    pub sizes: Vec<usize>,
}

impl Pieces {
    pub fn largest(&self) -> Mask {
        let largest = (1..self.sizes.len()).max_by_key(|number| self.sizes[*number]);
        self.numbers.map(|number| Some(number as usize) == largest)
    }

    /// The pieces that have a cell which passes a test.
    pub fn with_any(&self, passes: impl Fn(usize, usize) -> bool) -> Mask {
        let mut is_kept = vec![false; self.sizes.len()];
        for (x, y, number) in self.numbers.places() {
            is_kept[number as usize] |= number > 0 && passes(x, y);
        }
        self.numbers.map(|number| is_kept[number as usize])
    }
}

impl Mask {
    pub(crate) fn count(&self) -> usize {
        self.cells.iter().filter(|cell| **cell).count()
    }

    pub(crate) fn inverse(&self) -> Self {
        self.map(|cell| !cell)
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    pub(crate) fn or(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    /// The intersection over the union.
    pub fn overlap(&self, other: &Self) -> f32 {
        self.and(other).count() as f32 / self.or(other).count().max(1) as f32
    }

    /// From the first flag of a row to its last.
    pub(crate) fn span(&self, y: usize) -> Option<Range<usize>> {
        let row = self.row(y);
        Some(row.iter().position(|cell| *cell)?..row.iter().rposition(|cell| *cell)? + 1)
    }

    pub(crate) fn bounds(&self) -> Option<Area> {
        let rows = (0..self.height).filter_map(|y| Some(Area { x: self.span(y)?, y: y..y + 1 }));
        rows.reduce(|all, row| Area {
            x: all.x.start.min(row.x.start)..all.x.end.max(row.x.end),
            y: all.y.start..row.y.end,
        })
    }

    /// How far each cell is from the nearest flag, in straight and diagonal steps.
    pub(crate) fn distances(&self) -> Plane<f32> {
        // In tenths of a cell. Whole numbers let each row be worked out from the last at once.
        let mut far = self.map(|cell| if cell { 0 } else { u16::MAX - 14 });
        for _ in 0..2 {
            let mut above = vec![u16::MAX - 14; self.width + 2];
            for row in far.cells.chunks_mut(self.width) {
                for (cell, [a, b, c]) in row.iter_mut().zip(above.array_windows()) {
                    *cell = (*cell).min(a.min(c) + 14).min(b + 10);
                }
                (1..row.len()).for_each(|x| row[x] = row[x].min(row[x - 1] + 10));
                above[1..=self.width].copy_from_slice(row);
            }
            far.cells.reverse();
        }
        far.map(|tenths| f32::from(tenths) * 0.1)
    }

    pub fn grown(&self, radius: f32) -> Self {
        self.distances().map(|distance| distance <= radius)
    }

    pub(crate) fn shrunk(&self, radius: f32) -> Self {
        self.inverse().distances().map(|distance| distance > radius)
    }

    /// Without the parts that a disc of this radius does not fit in.
    pub(crate) fn opened(&self, radius: f32) -> Self {
        self.shrunk(radius).grown(radius)
    }

    /// With a clear margin all round.
    pub(crate) fn padded(&self, margin: usize) -> Self {
        let inner = self.area();
        Self::new(self.width + 2 * margin, self.height + 2 * margin, |x, y| {
            let (x, y) = (x.wrapping_sub(margin), y.wrapping_sub(margin));
            inner.contains(x, y) && self[(x, y)]
        })
    }

    pub(crate) fn unpadded(&self, margin: usize) -> Self {
        self.cropped(&Area { x: margin..self.width - margin, y: margin..self.height - margin })
    }

    /// All that a disc of this radius cannot reach from outside.
    pub(crate) fn outline(&self, radius: f32) -> Self {
        let margin = radius as usize + 2;
        self.padded(margin).grown(radius).filled().shrunk(radius).unpadded(margin)
    }

    /// With all that cannot be reached from the top left corner.
    pub(crate) fn filled(&self) -> Self {
        let mut outside = self.map(|_| 0);
        self.inverse().flood(0, 1, &mut outside);
        outside.map(|number| number == 0)
    }

    pub(crate) fn pieces(&self) -> Pieces {
        let (mut numbers, mut sizes) = (self.map(|_| 0), vec![0]);
        for start in 0..self.cells.len() {
            if self.cells[start] && numbers.cells[start] == 0 {
                sizes.push(self.flood(start, sizes.len() as u32, &mut numbers));
            }
        }
        Pieces { numbers, sizes }
    }

    /// Numbers the flags that are joined to one, a run at a time, and counts them.
    fn flood(&self, start: usize, number: u32, numbers: &mut Plane<u32>) -> usize {
        let (mut waiting, mut count) = (vec![start], 0);
        while let Some(at) = waiting.pop() {
            let is_open = |cell: &usize| self.cells[*cell] && numbers.cells[*cell] == 0;
            let row = at - at % self.width;
            let Some(last) = (at..row + self.width).take_while(is_open).last() else { continue };
            let first = (row..at).rev().take_while(is_open).last().unwrap_or(at);
            let below = Some(first + self.width).filter(|cell| *cell < self.cells.len());
            for next in first.checked_sub(self.width).into_iter().chain(below) {
                let starts_run =
                    |cell: &usize| is_open(cell) && (*cell == next || !is_open(&(cell - 1)));
                waiting.extend((next..=next + last - first).filter(starts_run));
            }
            numbers.cells[first..=last].fill(number);
            count += last + 1 - first;
        }
        count
    }

    /// Sets the cells within a radius of a line.
    pub(crate) fn stroke(&mut self, [from, to]: [glam::Vec2; 2], radius: f32, flag: bool) {
        let (low, high, way) = (from.min(to) - radius, from.max(to) + radius + 1.0, to - from);
        for y in low.y as usize..(high.y as usize).min(self.height) {
            for x in low.x as usize..(high.x as usize).min(self.width) {
                let offset = glam::vec2(x as f32, y as f32) - from;
                let along = (offset.dot(way) / way.length_squared().max(1e-6)).clamp(0.0, 1.0);
                if offset.distance(way * along) <= radius {
                    self[(x, y)] = flag;
                }
            }
        }
    }
}
