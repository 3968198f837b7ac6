//! Gives clear pixels the colour of what is near them. A program that filters a picture mixes them
//! into its edges, and black ones would make a dark fringe.

use glam::{U8Vec4, UVec4};
use rayon::prelude::*;

type Pixel = [u8; 4];

/// Below this alpha, a premultiplied colour is mostly rounding, and is not passed on.
const FAINT: u8 = 8;

/// The rows of a picture, with alpha that is not premultiplied and with colour everywhere.
pub struct Bleed<'a> {
    pixels: &'a [Pixel],
    width: usize,
    is_premultiplied: bool,
    /// The picture at half the size, with colour everywhere. It is empty if no pixel is clear.
    half: Vec<Pixel>,
}

impl<'a> Bleed<'a> {
    pub fn new(pixels: &'a [Pixel], width: usize, is_premultiplied: bool) -> Self {
        let mut bleed = Self { pixels, width, is_premultiplied, half: Vec::new() };
        if pixels.len() > 1 && pixels.iter().any(|pixel| pixel[3] == 0) {
            let (across, down) = (width.div_ceil(2), (pixels.len() / width).div_ceil(2));
            let mut half = vec![[0; 4]; across * down];
            half.par_chunks_mut(across).enumerate().for_each(|(y, row)| {
                for (x, pixel) in row.iter_mut().enumerate() {
                    *pixel =
                        bleed.mean([2 * x, 2 * x + 2], [2 * y, 2 * y + 2], bleed.least_alpha());
                }
            });
            bleed.half = Bleed::new(&half, across, false).all();
        }
        bleed
    }

    pub fn all(&self) -> Vec<Pixel> {
        let mut all = vec![[0; 4]; self.pixels.len()];
        all.par_chunks_mut(self.width).enumerate().for_each(|(y, row)| self.fill_row(y, row));
        all
    }

    pub fn fill_row(&self, y: usize, row: &mut [Pixel]) {
        let height = self.pixels.len() / self.width;
        let line = |y: usize| &self.pixels[y * self.width..][..self.width];
        let [above, own, below] = [y.saturating_sub(1), y, (y + 1).min(height - 1)].map(line);
        let least = self.least_alpha();
        let shows = |x: usize| above[x][3].max(own[x][3]).max(below[x][3]) >= least;
        for (x, pixel) in row.iter_mut().enumerate() {
            let (left, right) = (x.saturating_sub(1), (x + 1).min(self.width - 1));
            let [red, green, blue, _] = match own[x][3] {
                255 => own[x],
                alpha if alpha < least && (shows(left) || shows(x) || shows(right)) => {
                    self.mean([left, x + 2], [y.saturating_sub(1), y + 2], least)
                }
                0 => *self.half.get(y / 2 * self.width.div_ceil(2) + x / 2).unwrap_or(&[0; 4]),
                _ => self.mean([x, x + 1], [y, y + 1], 1),
            };
            *pixel = [red, green, blue, own[x][3]];
        }
    }

    fn least_alpha(&self) -> u8 {
        if self.is_premultiplied { FAINT } else { 1 }
    }

    /// The colour of the pixels with at `least` some alpha in a block, which may reach past the picture.
    /// It is clear only if there are none.
    #[inline]
    fn mean(&self, [left, right]: [usize; 2], [top, bottom]: [usize; 2], least: u8) -> Pixel {
        let (mut sum, mut count) = (UVec4::ZERO, 0);
        for row in self.pixels[top * self.width..].chunks(self.width).take(bottom - top) {
            for pixel in row[left..right.min(self.width)].iter().filter(|pixel| pixel[3] >= least) {
                let weight = if self.is_premultiplied { 255 } else { u32::from(pixel[3]) };
                sum += U8Vec4::from(*pixel).as_uvec4() * UVec4::new(weight, weight, weight, 1);
                count += 1;
            }
        }
        if sum.w == 0 {
            return [0; 4];
        }
        let colour = ((sum.truncate() + sum.w / 2) / sum.w).min(glam::UVec3::splat(255));
        colour.extend(sum.w.div_ceil(count)).as_u8vec4().into()
    }
}
