//! A few level strokes of shadow, and some grass, to set a plant on the ground.

use crate::paper::wander;
use cultivar_growth::common::hash;
use glam::{Vec2, vec2};

/// `foot` is where the trunk stands, with its radius. `width` is that of the crown.
pub fn lines(foot: Vec2, radius: f32, width: f32, pen: f32) -> Vec<Vec<Vec2>> {
    let (mut lines, reach) = (Vec::new(), (0.3 * width).max(2.5 * radius));
    let rows = (0.055 * reach / pen).clamp(2.0, 6.0) as u32;
    for row in 0..=rows {
        let (down, luck) = (row as f32 / (rows + 1) as f32, |draw: u32| hash(row * 64 + draw));
        let half = reach * (1.0 - down * down).sqrt() * (1.0 - 0.45 * down);
        let (mut x, end) = (
            0.2 * reach - half * (0.8 + 0.4 * luck(0)),
            0.2 * reach + half * (0.8 + 0.4 * luck(1)),
        );
        for dash in (2..60).step_by(2) {
            let near = (1.0 - (x / reach - 0.1).abs()).max(0.1);
            let to = (x + reach * (0.08 + 0.9 * near * near * luck(dash))).min(end);
            let point = |step: u32| {
                let x = x + (to - x) * step as f32 / 8.0;
                foot + vec2(
                    x,
                    pen * (2.2 * row as f32 + 0.9 * wander(row, (x + 2.0 * reach) / (25.0 * pen))
                        - 0.45),
                )
            };
            lines.push((0..=8).map(point).collect());
            x = to + reach * (0.03 + 0.08 * luck(dash + 1));
            if x >= end {
                break;
            }
        }
    }
    for (tuft, place) in (0..).zip([-0.62, -0.2, 0.14, 0.5, 0.85_f32]) {
        let root =
            foot + Vec2::X * (place.signum() * (radius + 3.0 * pen) + place * (reach - radius));
        for blade in 0..3 + tuft % 2 {
            let (luck, lean) = (hash(900 + tuft * 8 + blade), 0.4 * (blade as f32 - 1.2));
            let (start, tall) =
                (root + Vec2::X * (1.5 * pen * blade as f32), (4.0 + 5.0 * luck) * pen);
            lines.push(
                [0.0, 0.4, 0.7, 1.0].map(|up| start + vec2(lean * up * up, -up) * tall).to_vec(),
            );
        }
    }
    lines
}
