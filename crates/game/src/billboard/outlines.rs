//! What a model covers from all round, and its tone.

use crate::{
    canvas::{Patch, Window},
    preview::lit,
    snapshot::Sitter,
};
use glam::{Mat3, Vec2, Vec3, Vec4};
use rayon::prelude::*;
use std::f32::consts::TAU;

const VIEWS: usize = 9;
/// Along the longer side. They are coarse, so that gaps between leaves count as covered.
const TEXELS: f32 = 64.0;

pub(super) struct Outlines(Vec<(Mat3, Window, Patch)>);

impl Outlines {
    pub fn of(model: &Sitter<'_>) -> Self {
        let outline = |view: usize| {
            // An outline is the same from behind, so no two views are opposite.
            let axes = Mat3::from_rotation_y(TAU * view as f32 / VIEWS as f32);
            let [low, high] = model.rectangle(axes, |_| true);
            let per_metre = TEXELS / (high - low).max_element();
            let texels = ((high - low) * per_metre).to_array().map(|count| count as usize + 1);
            let window = Window { low, high, texels };
            (axes, window, model.snapshot(axes, window, 2, |_| true))
        };
        Self((0..VIEWS).into_par_iter().map(outline).collect())
    }

    /// The model's mean linear colour, under a plain light.
    pub fn tone(&self) -> Vec3 {
        let texels = self.0.iter().flat_map(|(.., patch)| &patch.texels);
        let sum: Vec4 = texels.map(|texel| lit(texel).extend(1.0) * texel.cover).sum();
        sum.truncate() / (sum.w + 1e-9)
    }

    /// The share of the views in which a point is covered, each by how much it sees of a plane with
    /// this normal.
    pub fn hold(&self, point: Vec3, normal: Vec3) -> f32 {
        let vote = |(axes, window, patch): &(Mat3, Window, Patch)| {
            let at = window.texel(Vec2::new(axes.x_axis.dot(point), point.y));
            let ([x, y], [width, height]) = (at.to_array().map(|at| at as usize), window.texels);
            let is_within = at.min_element() >= 0.0 && x < width && y < height;
            let cover =
                if is_within { (2.0 * patch.texels[y * width + x].cover).min(1.0) } else { 0.0 };
            Vec2::new(cover, 1.0) * axes.z_axis.dot(normal).abs()
        };
        let votes: Vec2 = self.0.iter().map(vote).sum();
        votes.x / votes.y
    }
}
