//! The paper's bark: Brownian noise added to a ramp round the limb, then put through a sawtooth.

use cultivar_growth::Bark;
use cultivar_growth::common::hash;
use glam::{Vec2, Vec3, vec2, vec3};

/// The scars of a palm's fronds in a tile.
const RINGS: f32 = 9.0;

/// One square tile of bark. It wraps both ways, and its width goes once round a limb.
#[derive(Clone, Debug)]
pub struct BarkMap {
    side_px: usize,
    /// The slope in u and v, then the shade.
    texels: Vec<Vec3>,
}

impl BarkMap {
    pub fn new(bark: Bark, side_px: usize) -> Self {
        let (side, ridges) = (side_px.max(2), 2.0 * (bark.ridges / 2.0).round().max(1.0));
        let wander = noise(side, [5, 3], 0.55, 1);
        let rows = (ridges / 4.0).max(4.0) as usize;
        let drift = noise(side, [ridges as usize, rows], 0.55, 2);
        let plates = noise(side, [ridges as usize * 3 / 2, 3 * rows], 0.55, 3);
        let grain = noise(side, [48.max(2 * ridges as usize), 10 * rows], 0.8, 4);
        let dashes = noise(side, [6, 34], 0.5, 5);
        let mut heights = Vec::with_capacity(side * side);
        let mut shades = Vec::with_capacity(side * side);
        for i in 0..side * side {
            let ramp = ridges * (i % side) as f32 / side as f32
                + bark.roughness * (0.22 * ridges.min(14.0) * wander[i] + 0.25 * grain[i]);
            // Two sawtooths that drift apart and together make ridges that fork and join. Their drop
            // is steep but not sheer, so that its slope can be lit.
            let [one, other] = [1.0, -1.0].map(|way: f32| {
                let tooth =
                    (0.5 * ramp + way * (1.3 * bark.roughness * drift[i] + 0.25) + 64.0).fract();
                (tooth / 0.3).min((1.0 - tooth) / 0.2).min(1.0)
            });
            let crack = (plates[i].abs() * 7.0).min(1.0);
            let ridge = one.min(other);
            let height = ridge * (1.5 - 0.5 * ridge) * (0.75 + 0.25 * crack + 0.2 * plates[i])
                + 0.16 * grain[i];
            let mark = if bark.is_ringed {
                let rise = RINGS * (i / side) as f32 / side as f32 + 0.2 * wander[i];
                let off = ((rise + 64.0).fract() - 0.5).abs();
                (1.0 - 6.0 * off).max(0.0)
                    * (0.9 + 0.7 * dashes[i] + 0.5 * grain[i]).clamp(0.0, 1.0)
            } else {
                ((dashes[i] - 0.72 + 0.42 * bark.marks) * 9.0).clamp(0.0, 1.0)
            } * (bark.marks * 5.0).min(1.0);
            heights.push(height * bark.depth * 0.34 / ridges + 0.0006 * grain[i] + 0.001 * mark);
            let furrow = 1.0 - bark.depth * 0.95 * (1.0 - height).clamp(0.0, 1.0);
            shades.push(
                (furrow * (0.84 + 0.2 * grain[i] + 0.14 * wander[i]) * (1.0 - 0.75 * mark))
                    .clamp(0.0, 1.0),
            );
        }
        let height = |x: usize, y: usize| heights[y % side * side + x % side];
        let texel = |i: usize| {
            let (x, y) = (i % side + side, i / side + side);
            let slope =
                vec2(height(x + 1, y) - height(x - 1, y), height(x, y + 1) - height(x, y - 1));
            (slope * (side as f32 / 2.0)).extend(shades[i])
        };
        Self { side_px: side, texels: (0..side * side).map(texel).collect() }
    }

    /// The surface's slope along u and v, and what its linear colour is multiplied by.
    pub fn sample(&self, uv: Vec2) -> (Vec2, f32) {
        let side = self.side_px;
        let at = uv.fract_gl() * side as f32;
        let (x, y) = (at.x as usize, at.y as usize);
        let texel = |x: usize, y: usize| self.texels[y % side * side + x % side];
        let row = |y: usize| texel(x, y).lerp(texel(x + 1, y), at.x - x as f32);
        let texel = row(y).lerp(row(y + 1), at.y - y as f32);
        (texel.truncate(), texel.z)
    }

    pub fn mean_shade(&self) -> f32 {
        let sum: f64 = self.texels.iter().map(|texel| f64::from(texel.z)).sum();
        (sum / self.texels.len() as f64) as f32
    }

    /// Row by row, the shade and the normal in tangent space. Its y points up the image, as glTF
    /// has it.
    pub(crate) fn texels(&self) -> impl Iterator<Item = (f32, Vec3)> + '_ {
        self.texels.iter().map(|texel| (texel.z, vec3(-texel.x, texel.y, 1.0).normalize()))
    }
}

/// A tile of Brownian noise from about -1 to 1. Each octave has twice the `cells` of the last and
/// `gain` times its height.
fn noise(side: usize, mut cells: [usize; 2], gain: f32, salt: usize) -> Vec<f32> {
    let mut tile = vec![0.0; side * side];
    let mut height = 1.5;
    for octave in 0..5 {
        let place = |i: usize, cells: usize| {
            let at = (i * cells) as f32 / side as f32;
            let t = at.fract();
            (at as usize, t * t * (3.0 - 2.0 * t))
        };
        let columns: Vec<(usize, f32)> = (0..side).map(|x| place(x, cells[0])).collect();
        let lattice = |x: usize, y: usize| {
            hash((((salt * 8 + octave) * 1024 + y % cells[1]) * 1024 + x % cells[0]) as u32) - 0.5
        };
        for (y, row) in tile.chunks_mut(side).enumerate() {
            let (cell, t) = place(y, cells[1]);
            let line: Vec<f32> = (0..=cells[0])
                .map(|x| lattice(x, cell) * (1.0 - t) + lattice(x, cell + 1) * t)
                .collect();
            for (value, (x, t)) in row.iter_mut().zip(&columns) {
                *value += height * (line[*x] + (line[x + 1] - line[*x]) * t);
            }
        }
        (cells, height) = (cells.map(|count| count * 2), height * gain);
        if cells[0].max(cells[1]) > side {
            break;
        }
    }
    tile
}
