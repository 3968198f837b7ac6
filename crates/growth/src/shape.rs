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
    Oak,
    Maple,
    Birch,
    Ginkgo,
    Willow,
    /// Leaflets in pairs, as on ash.
    Pinnate,
    /// A pleated fan.
    Palm,
    /// A tuft of long needles in bundles.
    Pine,
    /// A shoot with short needles in rows.
    Fir,
    /// A branchlet clad in scales, as on juniper and cypress.
    Scale,
    /// The stalk of a spray.
    Twiglet,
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
    pub const ALL: &[Self] = {
        use Shape::*;
        &[
            Broad, Needle, Frond, Lobed, Blossom, Berry, Oak, Maple, Birch, Ginkgo, Willow,
            Pinnate, Palm, Pine, Fir, Scale, Twiglet,
        ]
    };

    /// The `leaf_shape` gene passes over flowers and berries.
    pub(crate) fn of_gene(value: f32) -> Self {
        let index = value as usize;
        Self::ALL[if index < Self::Blossom as usize { index } else { index + 2 }]
    }

    pub fn name(self) -> &'static str {
        const NAMES: &[&str] = &[
            "broad", "needle", "frond", "lobed", "blossom", "berry", "oak", "maple", "birch",
            "ginkgo", "willow", "pinnate", "palm", "pine", "fir", "scale", "twiglet",
        ];
        NAMES[self as usize]
    }

    /// Whether it is a conifer's shoot, which bristles all round and is no sheet.
    #[doc(hidden)]
    #[inline]
    pub fn is_shoot(self) -> bool {
        matches!(self, Self::Pine | Self::Fir | Self::Scale)
    }

    /// Whether it is a leaf with two faces, that folds along its midrib.
    #[doc(hidden)]
    #[inline]
    pub fn is_sheet(self) -> bool {
        !self.is_shoot() && !matches!(self, Self::Blossom | Self::Berry | Self::Twiglet)
    }

    /// Counter-clockwise corners. x runs along the leaf from 0 to 1, and y across from -1 to 1.
    pub fn outline(self) -> &'static [Vec2] {
        &OUTLINES[self as usize].0
    }

    /// The share of that rectangle that the outline covers.
    #[inline]
    pub fn fill(self) -> f32 {
        OUTLINES[self as usize].1
    }

    /// Half its usual width, as a share of its length.
    #[doc(hidden)]
    pub fn aspect(self) -> f32 {
        const ASPECTS: &[f32] = &[
            0.29, 0.06, 0.24, 0.46, 0.5, 0.5, 0.32, 0.52, 0.37, 0.55, 0.09, 0.3, 0.6, 0.42, 0.15,
            0.26, 0.012,
        ];
        ASPECTS[self as usize]
    }

    #[rustfmt::skip]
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
            Self::Oak => vec![
                (0.07, 0.08), (0.12, 0.34), (0.2, 0.44), (0.25, 0.26), (0.32, 0.64), (0.41, 0.78),
                (0.46, 0.66), (0.46, 0.38), (0.56, 0.88), (0.66, 1.0), (0.71, 0.85), (0.68, 0.42),
                (0.79, 0.7), (0.87, 0.66), (0.86, 0.3), (0.96, 0.24),
            ],
            Self::Maple => vec![
                (0.1, 0.06), (0.06, 0.3), (0.1, 0.7), (0.2, 0.54), (0.28, 0.48), (0.36, 0.84),
                (0.45, 0.8), (0.66, 1.0), (0.63, 0.7), (0.69, 0.6), (0.52, 0.22), (0.78, 0.38),
                (0.78, 0.19),
            ],
            Self::Birch => vec![
                (0.06, 0.46), (0.17, 0.9), (0.3, 1.0), (0.33, 0.9), (0.45, 0.88), (0.48, 0.72),
                (0.61, 0.62), (0.63, 0.47), (0.76, 0.34), (0.82, 0.15),
            ],
            Self::Ginkgo => vec![
                (0.28, 0.04), (0.42, 0.34), (0.53, 1.0), (0.72, 0.93), (0.88, 0.68), (0.98, 0.36),
                (1.0, 0.1),
            ],
            Self::Willow => vec![(0.12, 0.6), (0.35, 1.0), (0.6, 0.8), (0.82, 0.36)],
            Self::Pinnate => (0..5)
                .flat_map(|i| {
                    let (at, width) = (0.1 + i as f32 * 0.145, [0.78, 0.96, 1.0, 0.92, 0.72][i]);
                    [(at, 0.03), (at + 0.02, 0.6 * width), (at + 0.15, width), (at + 0.135, 0.4 * width)]
                })
                .chain([(0.8, 0.03), (0.89, 0.17)])
                .collect(),
            Self::Palm => {
                // Blades that fan out from the end of a stalk, and part half-way.
                let ray = |step: usize| {
                    let (sin, cos) = libm::sincosf((110.0 - 6.875 * step as f32).to_radians());
                    let reach = if step.is_multiple_of(2) { 1.0 } else { 0.55 };
                    (0.4 + 0.6 * reach * cos, reach * sin)
                };
                [(0.38, 0.025)].into_iter().chain((0..16).map(ray)).collect()
            }
            Self::Pine => vec![
                (0.32, 0.8), (0.26, 0.36), (0.58, 1.0), (0.45, 0.38), (0.8, 0.8), (0.6, 0.24),
                (0.95, 0.42), (0.7, 0.08),
            ],
            Self::Fir => (0..7)
                .flat_map(|i| {
                    let (at, width) = (i as f32 * 0.125, [0.85, 1.0, 1.0, 1.0, 0.95, 0.85, 0.65][i]);
                    [(at + 0.17, width), (at + 0.15, 0.4 * width)]
                })
                .collect(),
            Self::Scale => (0..4)
                .flat_map(|i| {
                    let (at, width) = (0.06 + i as f32 * 0.19, [0.9, 1.0, 0.8, 0.5][i]);
                    [(at, 0.1), (at + 0.2, 0.9 * width), (at + 0.3, width), (at + 0.17, 0.12)]
                })
                .collect(),
            Self::Twiglet => vec![(0.02, 1.0), (0.98, 0.5)],
        };
        let below = half.iter().map(|&(x, y)| vec2(x, -y));
        let above = half.iter().rev().map(|&(x, y)| vec2(x, y));
        // A ginkgo's leaf is cleft where others have their tip.
        let tip = vec2(if self == Self::Ginkgo { 0.76 } else { 1.0 }, 0.0);
        [Vec2::ZERO].into_iter().chain(below).chain([tip]).chain(above).collect()
    }
}
