use glam::{Vec2, vec2};
use std::{f32::consts::TAU, sync::LazyLock};

/// The outline of a leaf, flower or berry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    Broad,
    Needle,
    Frond,
    Lobed,
    Blossom,
    /// A ball, which shows this outline from every side.
    Berry,
}

static OUTLINES: LazyLock<Vec<(Vec<Vec2>, f32)>> = LazyLock::new(|| {
    let with_fill = |shape: &Shape| {
        let outline = shape.trace();
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let fill = edges.map(|(a, b)| a.perp_dot(*b)).sum::<f32>() / 4.0;
        (outline, fill)
    };
    Shape::ALL.iter().map(with_fill).collect()
});

impl Shape {
    /// In the order of their discriminants.
    pub const ALL: &[Self] =
        &[Self::Broad, Self::Needle, Self::Frond, Self::Lobed, Self::Blossom, Self::Berry];

    pub fn name(self) -> &'static str {
        ["broad", "needle", "frond", "lobed", "blossom", "berry"][self as usize]
    }

    /// Counter-clockwise corners. x runs along the leaf from 0 to 1, and y across from -1 to 1.
    pub fn outline(self) -> &'static [Vec2] {
        &OUTLINES[self as usize].0
    }

    /// The share of that rectangle that the outline covers.
    pub fn fill(self) -> f32 {
        OUTLINES[self as usize].1
    }

    /// Half its usual width, as a share of its length.
    pub(crate) fn aspect(self) -> f32 {
        [0.29, 0.06, 0.24, 0.46, 0.5, 0.5][self as usize]
    }

    fn trace(self) -> Vec<Vec2> {
        let round = |radii: &[f32], repeats: usize| {
            let count = radii.len() * repeats;
            let corner = |i: usize| {
                let (sin, cos) = libm::sincosf(TAU * i as f32 / count as f32);
                vec2(0.5, 0.0) - vec2(cos * 0.5, sin) * radii[i % radii.len()]
            };
            (0..count).map(corner).collect()
        };
        let half: Vec<(f32, f32)> = match self {
            Self::Blossom => return round(&[1.0, 0.9, 0.52, 0.9], 5),
            Self::Berry => return round(&[1.0], 12),
            Self::Broad => vec![(0.1, 0.6), (0.3, 1.0), (0.54, 0.94), (0.78, 0.54)],
            Self::Needle => vec![(0.15, 1.0), (0.75, 0.8)],
            Self::Lobed => vec![(0.04, 0.3), (0.08, 0.8), (0.3, 0.52), (0.62, 1.0), (0.62, 0.32)],
            Self::Frond => (0..6)
                .flat_map(|i| {
                    let at = 0.06 + i as f32 * 0.14;
                    let width = [0.8, 1.0, 0.95, 0.82, 0.62, 0.38][i];
                    [(at + 0.04, width * 0.6), (at + 0.15, width), (at + 0.14, 0.1)]
                })
                .collect(),
        };
        let below = half.iter().map(|&(x, y)| vec2(x, -y));
        let above = half.iter().rev().map(|&(x, y)| vec2(x, y));
        [Vec2::ZERO].into_iter().chain(below).chain([Vec2::X]).chain(above).collect()
    }
}
