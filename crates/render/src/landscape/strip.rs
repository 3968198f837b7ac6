//! The rows of a picture near its horizon, in which far things are dabbed a little out of focus.

use crate::camera::Lens;
use glam::{Vec2, Vec3, Vec4, vec2};

/// It has at most so many texels to a focal length.
const MOST_FOCAL: f32 = 2600.0;

pub(super) struct Strip {
    /// Texels in a pixel, and the first row in pixels.
    pub scale: f32,
    top: f32,
    width: usize,
    /// Premultiplied linear light.
    texels: Vec<Vec4>,
}

impl Strip {
    /// A clear strip that holds these rows of pixels, as far as the picture does.
    pub fn over(lens: &Lens, rows: impl Iterator<Item = f32>) -> Self {
        let (top, bottom) =
            rows.fold((lens.size.y, 0.0_f32), |(top, bottom), y| (top.min(y), bottom.max(y)));
        let scale = (MOST_FOCAL / lens.focal_px).min(1.0);
        let (top, width) = (top.max(-2.0), (lens.size.x * scale) as usize + 2);
        let height = ((bottom.min(lens.size.y + 2.0) - top) * scale + 2.0) as usize;
        Self { scale, top, width, texels: vec![Vec4::ZERO; width * height] }
    }

    /// Where a pixel of the picture is in it.
    #[inline]
    pub fn place(&self, pixel: Vec2) -> Vec2 {
        (pixel - Vec2::Y * self.top) * self.scale
    }

    /// `at` and `radius` are in texels.
    pub fn dab(&mut self, at: Vec2, radius: f32, colour: Vec3) {
        self.blend([at - radius, at + radius], colour, |texel| radius + 0.3 - at.distance(texel));
    }

    /// A line with round ends, in texels. One finer than a texel is fainter instead.
    pub fn stroke(&mut self, [from, to]: [Vec2; 2], radius: f32, colour: Vec3) {
        let (step, reach) = (to - from, radius.max(0.5));
        let cover = |texel: Vec2| {
            let along = ((texel - from).dot(step) / (step.length_squared() + 1e-9)).clamp(0.0, 1.0);
            (reach + 0.5 - texel.distance(from + step * along)) * (radius / reach)
        };
        self.blend([from.min(to) - reach, from.max(to) + reach], colour, cover);
    }

    fn blend(&mut self, [low, high]: [Vec2; 2], colour: Vec3, cover: impl Fn(Vec2) -> f32) {
        let high = high + 1.0;
        for y in low.y as usize..(high.y as usize).min(self.texels.len() / self.width) {
            for x in low.x as usize..(high.x as usize).min(self.width) {
                let cover = cover(vec2(x as f32, y as f32) + 0.5).clamp(0.0, 1.0);
                let texel = &mut self.texels[y * self.width + x];
                *texel = texel.lerp(colour.extend(1.0), cover);
            }
        }
    }

    /// Its light at a pixel, and the share of that pixel that it leaves clear.
    #[inline]
    pub fn at(&self, pixel: Vec2) -> (Vec3, f32) {
        let at = (self.place(pixel) - 0.5).max(vec2(0.0, -1.0));
        let (x, y) = (at.x as usize, at.y as usize);
        let first = y * self.width + x;
        if at.y < 0.0 || first + self.width + 1 >= self.texels.len() {
            return (Vec3::ZERO, 1.0);
        }
        let row = |i: usize| self.texels[i].lerp(self.texels[i + 1], at.x - x as f32);
        let texel = row(first).lerp(row(first + self.width), at.y - y as f32);
        (texel.truncate(), 1.0 - texel.w)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Camera, Size, View};

    #[test]
    fn a_stroke_covers_its_own_width_even_if_finer_than_a_texel() {
        let size = Size::nearest(64, 64);
        let lens = Camera::framing(&[], View::FRONT, size).lens(size);
        for radius in [0.1, 0.4, 2.3] {
            let mut strip = Strip::over(&lens, [10.0, 50.0].into_iter());
            let ends = [vec2(-20.0, 30.2), vec2(90.0, 31.7)].map(|end| strip.place(end));
            strip.stroke(ends, radius, Vec3::ONE);
            let width: f32 = (0..64).map(|y| 1.0 - strip.at(vec2(32.5, y as f32 + 0.5)).1).sum();
            assert!((width / (2.0 * radius) - 1.0).abs() < 0.02, "{radius}: {width}");
        }
    }
}
