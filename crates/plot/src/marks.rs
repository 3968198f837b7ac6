//! How one leaf, shoot or flower is drawn, from a few touches in the light to hatching in the shade.

use cultivar_growth::{Leaf, Shape, common::hash};
use glam::{Vec2, vec2};
use std::f32::consts::{PI, TAU};

/// In pens: a leaf of this length has room for its true outline, and one this wide for any.
const TRUE_FROM: f32 = 20.0;
const OPEN_FROM: f32 = 2.2;

/// Lengths along the leaf from 0 to 1, and across it from -1 to 1.
type Line = Vec<Vec2>;

pub struct Mark {
    /// What it hides, counter-clockwise.
    pub body: Line,
    /// Whether the edge of its body is drawn.
    pub is_outlined: bool,
    pub lines: Vec<Line>,
}

impl Mark {
    /// `shade` runs from 0 in full light to 1.
    pub fn new(leaf: &Leaf, shade: f32, pen: f32, seed: u32) -> Self {
        let (length, width) = (leaf.axis.truncate().length() / pen, 2.0 * leaf.side.length() / pen);
        let luck = |draw: u32| hash(seed.wrapping_mul(16).wrapping_add(draw));
        let mut mark = match leaf.shape {
            Shape::Berry => Self::outlined(round(14, |_| 1.0)),
            Shape::Blossom => Self::flower(length, shade),
            shoot if shoot.is_shoot() => Self::shoot(shoot, length, width, shade),
            _ if width < OPEN_FROM || length < 2.2 * OPEN_FROM => {
                Self::blade_of_grass(length, width, shade, luck(0))
            }
            shape => Self::leaf(shape, length, width, shade),
        };
        // No two bend alike.
        let bend = 0.35 * (luck(1) - 0.5) * length / width.max(0.3)
            * f32::from(!matches!(leaf.shape, Shape::Berry | Shape::Blossom));
        for at in mark.lines.iter_mut().flatten().chain(&mut mark.body) {
            *at = (leaf.position
                + leaf.axis * at.x
                + leaf.side * (at.y + 2.0 * bend * at.x * (at.x - 0.8)))
                .truncate();
        }
        mark
    }

    fn outlined(body: Line) -> Self {
        Self { body, is_outlined: true, lines: Vec::new() }
    }

    fn leaf(shape: Shape, length: f32, width: f32, shade: f32) -> Self {
        let is_large = length >= TRUE_FROM && width >= 0.35 * TRUE_FROM;
        let slim = (0.56 * length / width).min(1.0);
        let mut mark = Self::outlined(if is_large { shape.outline().to_vec() } else { oval(slim) });
        let ribs =
            ((shade - 0.55) / 0.45 * slim * width / 2.7).min(5.0).ceil().max(f32::from(is_large))
                as u32;
        let rib = |index: u32| {
            let aside = 2.0 * (index + 1) as f32 / (ribs + 1) as f32 - 1.0;
            let along = (0..=6).map(|step| 0.08 + 0.78 * step as f32 / 6.0);
            along
                .map(|x| vec2(x, aside * fullness(x) * if is_large { 0.6 } else { slim }))
                .collect()
        };
        mark.lines = (0..ribs).map(rib).collect();
        mark
    }

    /// One line, with more room round it in the light.
    fn blade_of_grass(length: f32, width: f32, shade: f32, luck: f32) -> Self {
        let line = (0..=5).map(|step| vec2(step as f32 / 5.0 * (0.8 + 0.2 * luck), 0.0)).collect();
        let room = (6.6 - 4.2 * shade) * if length > TRUE_FROM { 0.55 } else { 1.0 };
        Self { body: oval(room / width.max(0.05)), is_outlined: false, lines: vec![line] }
    }

    /// Needles in a fan, or in two rows along a stalk.
    fn shoot(shape: Shape, length: f32, width: f32, shade: f32) -> Self {
        let spread = (0.55 * length / width.max(0.05)).max(1.0);
        let gap = 3.9 - 2.2 * shade;
        let lines = if shape == Shape::Pine {
            let count = (1.2 * length / gap).max(2.0) as u32;
            let needle = |index: u32| {
                let way = Vec2::from_angle(1.5 * ((index as f32 + 0.5) / count as f32 - 0.5))
                    * vec2(1.0, 1.6 * spread);
                vec![way * if index.is_multiple_of(2) { 0.15 } else { 0.45 }, way]
            };
            (0..count).map(needle).collect()
        } else {
            let count = (0.55 * length / gap).max(1.0) as u32;
            let pair = |index: u32| {
                let x = 0.62 * (index as f32 + 0.3) / count as f32;
                let tip = vec2(x + 0.42, spread * (0.9 - 0.6 * x));
                vec![tip, vec2(x, 0.0), tip * vec2(1.0, -1.0)]
            };
            (0..count).map(pair).chain([vec![Vec2::ZERO, Vec2::X]]).collect()
        };
        Self { body: oval(spread * (1.25 - 0.55 * shade)), is_outlined: false, lines }
    }

    fn flower(length: f32, shade: f32) -> Self {
        let mut mark = Self::outlined(round(30, |angle| 0.68 + 0.32 * (2.5 * angle).sin().abs()));
        let rays = if length >= TRUE_FROM {
            5
        } else if shade > 0.7 {
            1
        } else {
            0
        };
        let ray = |index: u32| {
            let way = Vec2::from_angle(TAU * (index as f32 + 0.5) / 5.0) * vec2(0.5, 1.0);
            [if rays == 1 { -0.3 } else { 0.1 }, 0.4]
                .map(|share| vec2(0.5, 0.0) - way * share)
                .to_vec()
        };
        mark.lines = (0..rays).map(ray).collect();
        mark
    }
}

/// How wide a plain leaf is, a share of the way along it.
fn fullness(along: f32) -> f32 {
    (PI * along.powf(0.8)).sin().max(0.0)
}

fn oval(width: f32) -> Line {
    let side = |step: u32| vec2(step as f32 / 8.0, width * fullness(step as f32 / 8.0));
    (0..8).map(|step| side(step) * vec2(1.0, -1.0)).chain((1..=8).rev().map(side)).collect()
}

fn round(corners: u32, radius: impl Fn(f32) -> f32) -> Line {
    let angles = (0..corners).map(|corner| TAU * corner as f32 / corners as f32);
    angles
        .map(|angle| vec2(0.5, 0.0) - Vec2::from_angle(angle) * vec2(0.5, 1.0) * radius(angle))
        .collect()
}
