//! A rectangle of values, with rows from the top down.

use std::ops::{Add, Index, IndexMut, Mul, Range, Sub};

#[derive(Clone, Debug, PartialEq)]
pub struct Plane<T> {
    pub width: usize,
    pub height: usize,
    pub cells: Vec<T>,
}

/// A block of cells.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Area {
    pub x: Range<usize>,
    pub y: Range<usize>,
}

impl Area {
    pub fn contains(&self, x: usize, y: usize) -> bool {
        self.x.contains(&x) && self.y.contains(&y)
    }

    pub fn side(&self) -> f32 {
        self.x.len().max(self.y.len()) as f32
    }
}

impl<T> Index<(usize, usize)> for Plane<T> {
    type Output = T;

    #[inline]
    fn index(&self, (x, y): (usize, usize)) -> &T {
        &self.cells[y * self.width + x]
    }
}

impl<T> IndexMut<(usize, usize)> for Plane<T> {
    #[inline]
    fn index_mut(&mut self, (x, y): (usize, usize)) -> &mut T {
        &mut self.cells[y * self.width + x]
    }
}

impl<T: Copy> Plane<T> {
    pub(crate) fn new(width: usize, height: usize, mut at: impl FnMut(usize, usize) -> T) -> Self {
        let mut cells = Vec::with_capacity(width * height);
        (0..height).for_each(|y| cells.extend((0..width).map(|x| at(x, y))));
        Self { width, height, cells }
    }

    /// Another plane of this size.
    pub(crate) fn like<U: Copy>(&self, at: impl FnMut(usize, usize) -> U) -> Plane<U> {
        Plane::new(self.width, self.height, at)
    }

    pub(crate) fn map<U>(&self, change: impl FnMut(T) -> U) -> Plane<U> {
        let cells = self.cells.iter().copied().map(change).collect();
        Plane { width: self.width, height: self.height, cells }
    }

    pub(crate) fn zip<U: Copy, V>(&self, other: &Plane<U>, join: impl Fn(T, U) -> V) -> Plane<V> {
        let cells = self.cells.iter().zip(&other.cells).map(|(a, b)| join(*a, *b)).collect();
        Plane { width: self.width, height: self.height, cells }
    }

    pub(crate) fn row(&self, y: usize) -> &[T] {
        &self.cells[y * self.width..][..self.width]
    }

    /// Each cell with its place.
    pub(crate) fn places(&self) -> impl Iterator<Item = (usize, usize, T)> + '_ {
        (0..self.height)
            .flat_map(|y| self.row(y).iter().enumerate().map(move |(x, cell)| (x, y, *cell)))
    }

    pub(crate) fn area(&self) -> Area {
        Area { x: 0..self.width, y: 0..self.height }
    }

    pub(crate) fn cropped(&self, area: &Area) -> Self {
        Self::new(area.x.len(), area.y.len(), |x, y| self[(area.x.start + x, area.y.start + y)])
    }

    /// The cell that a point lies in, if any.
    #[inline]
    pub(crate) fn at(&self, x: f32, y: f32) -> Option<T> {
        let is_inside = x >= 0.0 && y >= 0.0 && x < self.width as f32 && y < self.height as f32;
        is_inside.then(|| self[(x as usize, y as usize)])
    }

    /// The cell so many steps away, or the nearest to it.
    #[inline]
    pub(crate) fn beside(&self, (x, y): (usize, usize), right: isize, down: isize) -> T {
        let x = x.saturating_add_signed(right).min(self.width - 1);
        self[(x, y.saturating_add_signed(down).min(self.height - 1))]
    }
}

impl<T> Plane<T>
where
    T: Copy + Default + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>,
{
    /// The mean over a square that reaches so far from each cell.
    pub(crate) fn blurred(&self, reach: usize) -> Self {
        self.smeared(reach, reach)
    }

    /// The mean over a rectangle that reaches so far across, and so far up and down.
    pub(crate) fn smeared(&self, across: usize, down: usize) -> Self {
        self.turned_and_smeared(across).turned_and_smeared(down)
    }

    fn turned_and_smeared(&self, reach: usize) -> Self {
        let mut turned = Self::new(self.height, self.width, |_, _| T::default());
        let mut sums = vec![T::default(); self.width + 1];
        for y in 0..self.height {
            self.row(y).iter().enumerate().for_each(|(x, cell)| sums[x + 1] = sums[x] + *cell);
            for x in 0..self.width {
                let (from, to) = (x.saturating_sub(reach), (x + reach + 1).min(self.width));
                turned[(y, x)] = (sums[to] - sums[from]) * (1.0 / (to - from) as f32);
            }
        }
        turned
    }

    /// A view in which each cell is the mean of a square of `step` cells here, and whose first
    /// starts at `corner`. Beyond the edge is nothing.
    pub(crate) fn resampled(
        &self,
        [width, height]: [usize; 2],
        corner: [f32; 2],
        step: f32,
    ) -> Self {
        let across = self.turned_and_resampled(width, corner[0], step);
        across.turned_and_resampled(height, corner[1], step)
    }

    fn turned_and_resampled(&self, count: usize, start: f32, step: f32) -> Self {
        let mut turned = Self::new(self.height, count, |_, _| T::default());
        for cell in 0..count {
            let (from, to) = (start + cell as f32 * step, start + (cell + 1) as f32 * step);
            for x in from.max(0.0) as usize..(to.ceil().max(0.0) as usize).min(self.width) {
                let share = (to.min(x as f32 + 1.0) - from.max(x as f32)) / step;
                for y in 0..self.height {
                    turned[(y, cell)] = turned[(y, cell)] + self[(x, y)] * share;
                }
            }
        }
        turned
    }
}

/// The value that this share of some numbers lie below; 0 if there are none.
pub(crate) fn quantile(values: impl IntoIterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.into_iter().collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f32 * share).round() as usize, f32::total_cmp).1
}

/// From 0 at `from` to 1 at `to`, which may be the smaller.
#[inline]
pub(crate) fn ramp(value: f32, from: f32, to: f32) -> f32 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}
