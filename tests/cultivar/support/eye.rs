//! Judges pictures from their pixels alone. It shares no code with the breeder's descriptors.
#![allow(dead_code, reason = "each test and benchmark uses its own part")]

use cultivar_genome::Genome;
use cultivar_growth::{Growth, grow};
use cultivar_render::{Backdrop, Picture, Scene, Size, View};

pub fn picture(genome: &Genome, side: u32, backdrop: Backdrop) -> Picture {
    let plants = [grow(genome, &Growth::default().for_pixels(side as f32).within(300_000))];
    Scene::framed(&plants, View::FRONT, Size::nearest(side, side), backdrop).draw()
}

/// A weighted sum of its mean red, green and blue, in a picture of this side.
pub fn tint(genome: &Genome, side: u32, [red, green, blue]: [f32; 3]) -> f32 {
    let picture = picture(genome, side, Backdrop::Transparent);
    let sum = |at: usize| picture.pixels().iter().map(|pixel| f32::from(pixel[at])).sum::<f32>();
    (red * sum(0) + green * sum(1) + blue * sum(2)) / sum(3)
}

/// The mean of each block of `factor` × `factor` pixels.
pub fn shrink(pixels: &[[u8; 4]], width: usize, factor: usize) -> Vec<[f32; 4]> {
    let mut small = vec![[0.0; 4]; pixels.len() / (factor * factor)];
    for (index, pixel) in pixels.iter().enumerate() {
        let cell = &mut small[index / width / factor * (width / factor) + index % width / factor];
        cell.iter_mut()
            .zip(pixel)
            .for_each(|(sum, byte)| *sum += f32::from(*byte) / (factor * factor) as f32);
    }
    small
}

/// The root of the mean squared difference, in levels of 255.
pub fn rms(a: &[[f32; 4]], b: &[[f32; 4]]) -> f32 {
    assert_eq!(a.len(), b.len());
    let squares = a.iter().zip(b).flat_map(|(a, b)| (0..3).map(|i| f64::from(a[i] - b[i]).powi(2)));
    (squares.sum::<f64>() / (3 * a.len()) as f64).sqrt() as f32
}

pub fn psnr(a: &[[f32; 4]], b: &[[f32; 4]]) -> f32 {
    20.0 * (255.0 / rms(a, b)).log10()
}

pub fn median(values: impl IntoIterator<Item = f32>) -> f32 {
    let mut values: Vec<f32> = values.into_iter().collect();
    values.sort_by(f32::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

pub const SIDE: usize = 64;

/// What one takes in from a thumbnail: its silhouette at three scales, and its CIELAB colours.
/// Each part is scaled so that two unrelated trees are about 1 apart in it.
#[derive(Clone)]
pub struct Glance {
    shape: Vec<f32>,
    colour: Vec<f32>,
}

impl Glance {
    pub fn at(genome: &Genome) -> Self {
        Self::of(picture(genome, SIDE as u32, Backdrop::Transparent).pixels())
    }

    /// From [`SIDE`] × [`SIDE`] premultiplied pixels.
    pub fn of(pixels: &[[u8; 4]]) -> Self {
        let level = |cells: usize| {
            let blocks = shrink(pixels, SIDE, SIDE / cells);
            blocks.into_iter().map(move |block| block[3] / 255.0 / cells as f32 / 0.36)
        };
        let band = |rows: std::ops::Range<usize>, weight: f32| {
            let pixels = &pixels[rows.start * SIDE..rows.end * SIDE];
            let sum =
                |channel: usize| pixels.iter().map(|pixel| f32::from(pixel[channel])).sum::<f32>();
            lab([0, 1, 2].map(|channel| sum(channel) / (sum(3) + 1.0)))
                .map(|part| part * weight / 36.0)
        };
        Self {
            shape: [4, 8, 16].into_iter().flat_map(level).collect(),
            colour: [band(0..SIDE, 0.85), band(0..SIDE / 2, 0.35), band(SIDE * 5 / 8..SIDE, 0.35)]
                .concat(),
        }
    }

    pub fn shape_distance(&self, other: &Self) -> f32 {
        distance(&self.shape, &other.shape)
    }

    pub fn colour_distance(&self, other: &Self) -> f32 {
        distance(&self.colour, &other.colour)
    }

    pub fn distance(&self, other: &Self) -> f32 {
        self.shape_distance(other).hypot(self.colour_distance(other)) / 2_f32.sqrt()
    }
}

fn distance(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f32>().sqrt()
}

pub fn lab(srgb: [f32; 3]) -> [f32; 3] {
    let [r, g, b] =
        srgb.map(|c| if c < 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) });
    let xyz = [
        0.4339 * r + 0.3762 * g + 0.1899 * b,
        0.2126 * r + 0.7152 * g + 0.0722 * b,
        0.0177 * r + 0.1095 * g + 0.8728 * b,
    ];
    let [x, y, z] = xyz.map(|t| if t > 0.008856 { t.cbrt() } else { 7.787 * t + 16.0 / 116.0 });
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

/// Why a plant's thumbnail is not worth a cell, if it is not.
pub fn flaw(genome: &Genome) -> Option<&'static str> {
    let picture = picture(genome, SIDE as u32, Backdrop::Transparent);
    let alphas: Vec<u8> = picture.pixels().iter().map(|pixel| pixel[3]).collect();
    let share = |least: u8| {
        alphas.iter().filter(|alpha| **alpha >= least).count() as f32 / alphas.len() as f32
    };
    let touched = shrink(picture.pixels(), SIDE, 4).iter().filter(|block| block[3] > 6.0).count();
    let on_edge = |i: &usize| [i / SIDE, i % SIDE].iter().any(|at| *at == 0 || *at == SIDE - 1);
    if share(30) < 0.02 {
        Some("blank")
    } else if touched < 32 {
        Some("a bare line")
    } else if share(250) > 0.5 {
        Some("a solid blob")
    } else if (0..alphas.len()).filter(on_edge).any(|i| alphas[i] > 8) {
        Some("cut by the frame")
    } else {
        None
    }
}
