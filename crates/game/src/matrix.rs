//! Symmetric matrices, for fitting lines and planes to points.

use glam::{Mat3, Vec3};

/// The outer product of a vector with itself.
pub(crate) fn square(way: Vec3) -> Mat3 {
    Mat3::from_cols(way * way.x, way * way.y, way * way.z)
}

pub(crate) fn trace(matrix: Mat3) -> f32 {
    matrix.x_axis.x + matrix.y_axis.y + matrix.z_axis.z
}

/// The direction that a symmetric matrix with no negative eigenvalue stretches most.
pub(crate) fn longest(mut matrix: Mat3) -> Vec3 {
    for _ in 0..6 {
        matrix *= 1.0 / (trace(matrix) + 1e-30);
        matrix *= matrix;
    }
    let columns = [matrix.x_axis, matrix.y_axis, matrix.z_axis].into_iter();
    let column = columns.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    column.and_then(Vec3::try_normalize).unwrap_or(Vec3::Y)
}
