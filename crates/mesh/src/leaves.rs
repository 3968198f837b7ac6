//! Sets leaves, flowers and berries in a mesh.

use crate::{Surface, Vertex, blades::Blade};
use cultivar_growth::{Leaf, Shape, Skeleton};
use glam::{Mat3, Vec2, Vec3, vec2, vec3};
use std::f32::consts::FRAC_PI_2;

/// The triangles that sprays open into when there is no budget. Past this, files grow unwieldy.
pub(crate) const SPRAY_TRIANGLES: usize = 800_000;
const TWIG_TRIANGLES: usize = 150_000;

pub(crate) fn cost(leaf: &Leaf, level: usize) -> usize {
    Blade::of(leaf.shape, level).triangles.len()
}

/// The level at which a leaf's outline strays by about `tolerance`.
pub(crate) fn level(leaf: &Leaf, tolerance: f32) -> usize {
    let is_wide = leaf.side.length_squared() > 25.0 * tolerance * tolerance;
    if is_wide { 2 } else { 0 }
}

/// Adds every leaf, with sprays opened as far as `triangles` allow. True size comes before outline.
pub(crate) fn add_all(
    skeleton: &Skeleton,
    tolerance: f32,
    triangles: usize,
    surface: &mut Surface,
) {
    // A needle opens into a fir's shoots.
    let opened = |shape: Shape| if shape == Shape::Needle { Shape::Fir } else { shape };
    let blades = skeleton.leaves().iter().filter(|leaf| leaf.shape != Shape::Berry);
    let each = blades.map(|leaf| Blade::of(opened(leaf.shape), 0).triangles.len()).max();
    let berries = skeleton.leaves().iter().filter(|leaf| leaf.shape == Shape::Berry);
    let room = triangles.saturating_sub(berries.map(|leaf| cost(leaf, 0)).sum());
    let leaves = skeleton.true_leaves(4.0 * tolerance, room / each.unwrap_or(1));
    let total = |finest: usize| -> usize {
        leaves.iter().map(|leaf| cost(leaf, level(leaf, tolerance).min(finest))).sum()
    };
    let mut totals = [2, 1].into_iter().map(|finest| (finest, total(finest)));
    let (finest, count) =
        totals.find(|(_, count)| *count <= triangles).unwrap_or_else(|| (0, total(0)));
    surface.triangles.reserve(count);
    surface.vertices.reserve(count + 2 * leaves.len());
    leaves.iter().for_each(|leaf| add(leaf, level(leaf, tolerance).min(finest), 1.0, surface));
}

/// Adds a bare tree's fine twigs, each piece as one triangle that shows as much on average.
pub(crate) fn add_twigs(
    skeleton: &Skeleton,
    tolerance: f32,
    triangles: usize,
    surface: &mut Surface,
) {
    for [from, to] in skeleton.fine_twigs(4.0 * tolerance, triangles.min(TWIG_TRIANGLES)) {
        let axis = to.position - from.position;
        let across = axis.normalize_or(Vec3::Y).any_orthonormal_vector();
        let side = across * (FRAC_PI_2 * (from.radius + to.radius));
        add(
            &Leaf::loose([from.position, axis, side], from.colour, Shape::Twiglet),
            0,
            1.0,
            surface,
        );
    }
}

/// Adds one leaf, scaled about its centre.
#[inline]
pub(crate) fn add(leaf: &Leaf, level: usize, scale: f32, surface: &mut Surface) {
    let x = leaf.axis.normalize_or(Vec3::Y);
    let z = x.cross(leaf.side).try_normalize().unwrap_or_else(|| x.any_orthonormal_vector());
    let y = z.cross(x);
    let z = x.cross(y).normalize_or(z);
    let turn = Mat3::from_cols(x, y.normalize_or(y), z);
    let place = Mat3::from_cols(leaf.axis, leaf.side, z * leaf.side.length()) * scale;
    let base = leaf.position + leaf.axis * (0.5 - 0.5 * scale);
    let (blade, first) = (Blade::of(leaf.shape, level), surface.vertices.len() as u32);
    surface.vertices.extend(blade.corners.iter().map(|at| {
        let normal = Blade::normal(leaf.shape, *at);
        Vertex {
            position: base + place * *at,
            normal: turn * normal,
            tangent: turn * Vec3::X.reject_from_normalized(normal).normalize_or(Vec3::Y),
            uv: at.truncate(),
            colour: leaf.colour,
            shape: Some(leaf.shape),
        }
    }));
    surface.triangles.extend(blade.triangles.iter().map(|triangle| triangle.map(|i| first + i)));
}

/// What a leaf's linear colour is multiplied by at a place in its outline: veins on a leaf, and a
/// deeper heart in a flower.
pub fn leaf_markings(shape: Shape, at: Vec2) -> Vec3 {
    match shape {
        Shape::Blossom => {
            let out = vec2(2.0 * at.x - 1.0, at.y).length();
            let heart = if out < 0.14 { vec3(1.0, 0.8, 0.3) } else { vec3(0.86, 0.42, 0.5) };
            heart.lerp(Vec3::splat(1.08), ((out - 0.14) / 0.42).clamp(0.0, 1.0))
        }
        Shape::Broad | Shape::Lobed | Shape::Oak | Shape::Maple | Shape::Birch => {
            let midrib = (1.0 - at.y.abs() / 0.09).max(0.0);
            let vein = (1.0 - ((at.x * 6.0 - at.y.abs() * 1.3).rem_euclid(1.0) - 0.5).abs() / 0.1)
                .max(0.0);
            Vec3::splat(0.96 + 0.06 * at.y.signum()) + vec3(0.5, 0.4, 0.2) * midrib.max(0.5 * vein)
        }
        _ => Vec3::splat(0.88 + 0.24 * at.x),
    }
}
