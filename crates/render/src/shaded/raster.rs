use glam::Vec3;
use std::ops::Range;

/// Calls `plot` with x, y and z for each cell of a grid whose centre is inside a triangle.
///
/// Two triangles work out a shared edge alike, so no cell falls between them.
#[inline]
pub(super) fn triangle(
    mut corners: [Vec3; 3],
    width: usize,
    rows: Range<usize>,
    mut plot: impl FnMut(usize, usize, f32),
) {
    for (i, j) in [(0, 1), (1, 2), (0, 1)] {
        if corners[j].y < corners[i].y {
            corners.swap(i, j);
        }
    }
    let [top, middle, bottom] = corners;
    // The first cell whose centre is not before `at`.
    let first =
        |at: f32, range: &Range<usize>| ((at + 0.499_99) as usize).clamp(range.start, range.end);
    let rows = first(top.y, &rows)..first(bottom.y, &rows);
    let normal = (middle - top).cross(bottom - top);
    if rows.is_empty() || normal.z.abs() < 1e-9 {
        return;
    }
    let (z_per_x, z_per_y) = (-normal.x / normal.z, -normal.y / normal.z);
    let slope = |from: Vec3, to: Vec3| (to.x - from.x) / (to.y - from.y).max(1e-9);
    let (long, upper, lower) = (slope(top, bottom), slope(top, middle), slope(middle, bottom));
    for row in rows {
        let y = row as f32 + 0.5;
        let one = top.x + long * (y - top.y).max(0.0);
        let other = if y < middle.y {
            top.x + upper * (y - top.y).max(0.0)
        } else {
            middle.x + lower * (y - middle.y)
        };
        let z = top.z + z_per_y * (y - top.y);
        for column in first(one.min(other), &(0..width))..first(one.max(other), &(0..width)) {
            plot(column, row, z + z_per_x * (column as f32 + 0.5 - top.x));
        }
    }
}
