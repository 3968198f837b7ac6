//! The triangles of each shape of leaf, at four levels of detail that all show the same area.

use cultivar_growth::{Shape, common::hash};
use glam::{Vec2, Vec3, vec2, vec3};
use std::{
    f32::consts::{PI, TAU},
    sync::LazyLock,
};

/// How steeply a leaf's halves rise from its midrib, and how far its tip curls back.
const FOLD: f32 = 0.3;
const CURL: f32 = 0.16;

/// A shape's triangles in a leaf's own axes: along it in lengths, then across it and out of its
/// face in half-widths.
#[derive(Default)]
pub struct Blade {
    pub corners: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

static BLADES: LazyLock<Vec<[Blade; Blade::LEVELS]>> = LazyLock::new(|| {
    Shape::ALL.iter().map(|shape| std::array::from_fn(|level| build(*shape, level))).collect()
});

impl Blade {
    pub const LEVELS: usize = 4;

    /// Level 0 is the plainest.
    #[inline]
    pub fn of(shape: Shape, level: usize) -> &'static Self {
        &BLADES[shape as usize][level]
    }

    /// The level for a leaf whose length is so many times the least detail that shows.
    #[inline]
    pub fn level_for(shape: Shape, details: f32) -> usize {
        let steps = if shape.is_shoot() { [5.0, 16.0, 36.0] } else { [6.0, 13.0, 13.0] };
        steps.into_iter().filter(|step| details > *step).count()
    }

    /// The normal at a place, as along, across and out of the face.
    #[inline]
    pub fn normal(shape: Shape, at: Vec3) -> Vec3 {
        match shape {
            Shape::Berry => vec3(2.0 * at.x - 1.0, at.y, at.z),
            Shape::Blossom => vec3(0.7 - 1.4 * at.x, -0.7 * at.y, 1.0),
            Shape::Twiglet => vec3(0.0, at.y, 0.7),
            // Needles are too fine to light one by one, so a shoot is lit as a rod.
            _ if shape.is_shoot() => vec3(0.6 * at.x - 0.1, at.y, at.z + 0.02),
            _ => {
                let fold = FOLD * (8.0 * at.y).clamp(-1.0, 1.0) * (1.4 - 0.9 * at.y.abs());
                vec3(2.0 * CURL * (2.0 * at.x - 0.6), -fold, 1.0)
            }
        }
        .normalize_or(Vec3::Z)
    }

    fn add(&mut self, corners: impl IntoIterator<Item = Vec3>, triangles: &[[u32; 3]]) {
        let first = self.corners.len() as u32;
        self.corners.extend(corners);
        self.triangles.extend(triangles.iter().map(|triangle| triangle.map(|i| first + i)));
    }

    fn add_diamond(&mut self, from: Vec3, to: Vec3, side: Vec3) {
        let widest = from.lerp(to, 0.45);
        self.add([from, widest - side, to, widest + side], &[[0, 1, 2], [0, 2, 3]]);
    }
}

fn build(shape: Shape, level: usize) -> Blade {
    // A diamond fills half its rectangle, so this width keeps the leaf's area.
    let (mut blade, width) = (Blade::default(), 2.0 * shape.fill());
    match (shape, level) {
        (Shape::Berry, 0) => return ball(2, 4),
        (Shape::Berry, _) => return ball(3 + level as u32, 5 + level as u32),
        (Shape::Twiglet, _) => {
            let sides = if level < 2 { &[Vec3::Y][..] } else { &[Vec3::Y, Vec3::Z] };
            sides.iter().for_each(|side| blade.add([*side, -*side, Vec3::X], &[[0, 1, 2]]));
        }
        (_, 0) if shape.is_shoot() => {
            blade.add_diamond(Vec3::ZERO, Vec3::X, Vec3::Y * width);
            blade.add_diamond(Vec3::ZERO, Vec3::X, Vec3::Z * width);
        }
        (Shape::Scale, _) => return branchlet(level),
        _ if shape.is_shoot() => return needles(shape, [0, 10, 36, 120][level]),
        (_, 0) => blade.add_diamond(Vec3::ZERO, Vec3::X, Vec3::Y * width),
        (Shape::Blossom, 1) => return flower(Shape::Blossom.outline().iter().step_by(4)),
        (Shape::Blossom, _) => return flower(Shape::Blossom.outline().iter()),
        (_, 1) => {
            let (near, far) = (vec2(0.25, 0.76 * width), vec2(0.68, 0.65 * width));
            let mirrored = |at: Vec2| vec2(at.x, -at.y);
            return sheet(shape, &[Vec2::ZERO, mirrored(near), mirrored(far), Vec2::X, far, near]);
        }
        _ => return sheet(shape, shape.outline()),
    }
    blade
}

/// Each half is cut into triangles by itself, so that the leaf can fold along its midrib.
fn sheet(shape: Shape, outline: &[Vec2]) -> Blade {
    let (half, mut indices) = (&outline[..=outline.len() / 2], Vec::<u32>::new());
    earcut::Earcut::new().earcut(half.iter().map(Vec2::to_array), &[], &mut indices);
    let both = |&[a, b, c]: &[u32; 3]| {
        let [p, q, r] = [a, b, c].map(|i| outline[i as usize]);
        let [a, b, c] = if (q - p).perp_dot(r - p) > 0.0 { [a, b, c] } else { [a, c, b] };
        [[a, b, c], [a, c, b].map(|i| (outline.len() as u32 - i) % outline.len() as u32)]
    };
    let height =
        |at: &Vec2| FOLD * at.y.abs() - CURL * at.x * (at.x - 0.6) / shape.aspect().max(0.15);
    Blade {
        corners: outline.iter().map(|at| at.extend(height(at))).collect(),
        triangles: indices.as_chunks().0.iter().flat_map(both).collect(),
    }
}

/// A shallow cup.
fn flower<'a>(rim: impl Iterator<Item = &'a Vec2>) -> Blade {
    let mut corners: Vec<Vec3> = rim.map(|at| at.extend(0.15)).collect();
    let count = corners.len() as u32;
    corners.push(vec3(0.5, 0.0, -0.3));
    Blade { corners, triangles: (0..count).map(|i| [i, (i + 1) % count, count]).collect() }
}

/// Each needle is one triangle, and the fewer they are, the wider.
fn needles(shape: Shape, count: u32) -> Blade {
    let (mut blade, is_pine) = (Blade::default(), shape == Shape::Pine);
    let width = 7.0 * shape.fill() / count as f32;
    for index in 0..count {
        let (share, luck) = ((index as f32 + 0.5) / count as f32, hash(index));
        // A pine's needles leave the shoot in pairs.
        let round =
            if is_pine { (index / 2) as f32 * 2.4 + 0.3 * luck } else { index as f32 * 2.4 };
        let (base, forward, out) = match is_pine {
            true => {
                (0.5 * share, 0.22 + 0.3 * share, (1.0 - 0.75 * share.powi(3)) * (0.8 + 0.3 * luck))
            }
            false => (0.88 * share, 0.07 + 0.06 * luck, 1.15 - 0.5 * share.powi(4)),
        };
        let tip = Vec2::from_angle(round) * out;
        let [from, to] = [-0.5, 0.5].map(|side| Vec3::X * (base + side * width).clamp(0.0, 1.0));
        blade.add([from, to, vec3(base + forward, tip.x, tip.y)], &[[0, 1, 2]]);
    }
    blade
}

/// Cords that branch once, or at the finest level twice.
fn branchlet(level: usize) -> Blade {
    let (mut blade, count) = (Blade::default(), [0, 4, 11, 11][level]);
    let girth = [0.0, 0.36, 0.16, 0.075][level];
    let aspect = vec3(Shape::Scale.aspect(), 1.0, 1.0);
    let mut cord = |from: Vec3, to: Vec3, luck: u32| {
        let (way, round) = ((to - from) / aspect, Vec2::from_angle(TAU * hash(luck)));
        let (one, other) = way.normalize().any_orthonormal_pair();
        blade.add_diamond(from, to, (one * round.x + other * round.y) * aspect * girth);
    };
    cord(Vec3::ZERO, Vec3::X, 0);
    for index in 0..count {
        let share = index as f32 / count as f32;
        let out = Vec2::from_angle(index as f32 * 2.4) * (1.15 - 0.7 * share * share);
        let from = Vec3::X * (0.05 + 0.65 * share);
        let step = vec3(0.34, out.x, out.y);
        cord(from, from + step, index + 1);
        for twig in (0..4).filter(|_| level == 3) {
            let (at, out) =
                (0.2 + 0.15 * twig as f32, Vec2::from_angle((index + twig) as f32 * 2.4));
            let start = from + step * at;
            cord(
                start,
                start + step * 0.3 + vec3(0.03, out.x * 0.25, out.y * 0.25),
                20 + index + twig,
            );
        }
    }
    blade
}

fn ball(stacks: u32, sides: u32) -> Blade {
    let at = |stack: u32, side: u32| {
        let polar = Vec2::from_angle(PI * stack as f32 / stacks as f32);
        let round = Vec2::from_angle(TAU * side as f32 / sides as f32) * polar.y;
        vec3(0.5 - 0.5 * polar.x, round.x, round.y)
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
    Blade { corners, triangles }
}
