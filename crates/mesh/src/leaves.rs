//! Leaves and flowers as flat sheets with curved normals, and berries as balls.

use crate::{Surface, Vertex};
use cultivar_growth::{Leaf, Shape};
use glam::{Vec2, Vec3, vec2, vec3};
use std::{
    f32::consts::{PI, TAU},
    sync::LazyLock,
};

/// A shape's triangles in a leaf's own axes: along, across and out of its face.
pub(crate) struct Template {
    /// Each corner's position, normal and tangent.
    corners: Vec<[Vec3; 3]>,
    pub triangles: Vec<[u32; 3]>,
}

/// For each shape, a plain template and a full one.
static TEMPLATES: LazyLock<Vec<[Template; 2]>> = LazyLock::new(|| {
    let both = |shape: &Shape| match shape {
        Shape::Berry => [ball(2, 4), ball(5, 8)],
        _ => {
            // A diamond fills half its rectangle, so this width keeps the leaf's area.
            let width = 2.0 * shape.fill();
            [
                sheet(&[Vec2::ZERO, vec2(0.42, -width), Vec2::X, vec2(0.42, width)]),
                sheet(shape.outline()),
            ]
        }
    };
    Shape::ALL.iter().map(both).collect()
});

pub(crate) fn template(shape: Shape, full: bool) -> &'static Template {
    &TEMPLATES[shape as usize][usize::from(full)]
}

fn corner(position: Vec3, normal: Vec3) -> [Vec3; 3] {
    let normal = normal.normalize();
    [position, normal, Vec3::X.reject_from_normalized(normal).normalize_or(Vec3::Y)]
}

fn sheet(outline: &[Vec2]) -> Template {
    let mut indices: Vec<u32> = Vec::new();
    earcut::Earcut::new().earcut(outline.iter().map(Vec2::to_array), &[], &mut indices);
    let wound = |&[a, b, c]: &[u32; 3]| {
        let [p, q, r] = [a, b, c].map(|i| outline[i as usize]);
        if (q - p).perp_dot(r - p) > 0.0 { [a, b, c] } else { [a, c, b] }
    };
    Template {
        corners: outline
            .iter()
            .map(|at| corner(at.extend(0.0), vec3(0.6 * (at.x - 0.5), -0.4 * at.y, 1.0)))
            .collect(),
        triangles: indices.as_chunks().0.iter().map(wound).collect(),
    }
}

fn ball(stacks: u32, sides: u32) -> Template {
    let at = |stack: u32, side: u32| {
        let polar = Vec2::from_angle(PI * stack as f32 / stacks as f32);
        let round = Vec2::from_angle(TAU * side as f32 / sides as f32) * polar.y;
        corner(vec3(0.5 - 0.5 * polar.x, round.x, round.y), vec3(-polar.x, round.x, round.y))
    };
    let mut corners = vec![at(0, 0), at(stacks, 0)];
    corners.extend((1..stacks).flat_map(|stack| (0..sides).map(move |side| at(stack, side))));
    let index = |stack: u32, side: u32| match stack {
        0 => 0,
        _ if stack == stacks => 1,
        _ => 2 + (stack - 1) * sides + side % sides,
    };
    let mut triangles = Vec::new();
    for (stack, side) in (0..stacks).flat_map(|stack| (0..sides).map(move |side| (stack, side))) {
        let [a, b, c, d] = [
            index(stack, side),
            index(stack, side + 1),
            index(stack + 1, side + 1),
            index(stack + 1, side),
        ];
        triangles.extend([[a, b, c], [a, c, d]].into_iter().filter(|[a, b, c]| a != b && b != c));
    }
    Template { corners, triangles }
}

/// Whether a leaf is wide enough for its outline to show.
pub(crate) fn is_full(leaf: &Leaf, tolerance: f32) -> bool {
    leaf.side.length_squared() > 25.0 * tolerance * tolerance
}

pub(crate) fn add_all(leaves: &[Leaf], tolerance: f32, surface: &mut Surface) {
    let templates = || leaves.iter().map(|leaf| template(leaf.shape, is_full(leaf, tolerance)));
    surface.vertices.reserve(templates().map(|template| template.corners.len()).sum());
    surface.triangles.reserve(templates().map(|template| template.triangles.len()).sum());
    for (leaf, template) in leaves.iter().zip(templates()) {
        add(leaf, template, 1.0, surface);
    }
}

/// Adds one leaf, scaled about its centre.
#[inline]
pub(crate) fn add(leaf: &Leaf, template: &Template, scale: f32, surface: &mut Surface) {
    let x = leaf.axis.normalize_or(Vec3::Y);
    let z = x.cross(leaf.side).try_normalize().unwrap_or_else(|| x.any_orthonormal_vector());
    let y = z.cross(x);
    let z = x.cross(y).normalize_or(z);
    let turn = glam::Mat3::from_cols(x, y.normalize_or(y), z);
    let place = glam::Mat3::from_cols(leaf.axis, leaf.side, z * leaf.side.length()) * scale;
    let base = leaf.position + leaf.axis * (0.5 - 0.5 * scale);
    let first = surface.vertices.len() as u32;
    surface.vertices.extend(template.corners.iter().map(|[position, normal, tangent]| Vertex {
        position: base + place * *position,
        normal: turn * *normal,
        tangent: turn * *tangent,
        uv: position.truncate(),
        colour: leaf.colour,
        shape: Some(leaf.shape),
    }));
    surface.triangles.extend(template.triangles.iter().map(|triangle| triangle.map(|i| first + i)));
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
        Shape::Broad | Shape::Lobed => {
            let midrib = (1.0 - at.y.abs() / 0.09).max(0.0);
            let vein = (1.0 - ((at.x * 6.0 - at.y.abs() * 1.3).rem_euclid(1.0) - 0.5).abs() / 0.1)
                .max(0.0);
            Vec3::splat(0.96 + 0.06 * at.y.signum()) + vec3(0.5, 0.4, 0.2) * midrib.max(0.5 * vein)
        }
        _ => Vec3::splat(0.88 + 0.24 * at.x),
    }
}
