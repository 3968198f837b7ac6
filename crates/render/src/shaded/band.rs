//! One band of rows: find the nearest triangle at each sample, shade each once a pixel, then lay
//! the twigs over wherever they are nearer.

use super::{BAND_ROWS, Geometry, Projected, Twig, light::Light, raster};
use glam::{Vec2, Vec3, vec2, vec3};

pub(super) struct Band {
    width: usize,
    /// Along each side of a pixel.
    samples: usize,
    /// At each sample, the reciprocal of the nearest depth (0 for nothing), and its triangle.
    nearest: Vec<(f32, u32)>,
}

impl Band {
    pub fn new(width: usize, samples: usize) -> Self {
        Self { width, samples, nearest: vec![(0.0, 0); width * BAND_ROWS * samples * samples] }
    }

    pub fn draw(
        &mut self,
        geometry: &Geometry,
        projected: &Projected,
        light: &Light,
        index: usize,
        pixels: &mut [[u8; 4]],
    ) {
        let ((triangles, twigs), top) = (&projected.bands[index], index * BAND_ROWS);
        let (samples, stride) = (self.samples, self.width * self.samples);
        let corners = |triangle: u32| {
            geometry.triangles[triangle as usize].map(|index| projected.corners[index as usize])
        };
        self.nearest.fill((0.0, 0));
        for &triangle in triangles {
            let scaled =
                corners(triangle).map(|corner| corner * vec3(samples as f32, samples as f32, 1.0));
            raster::triangle(
                scaled,
                stride,
                top * samples..(top + BAND_ROWS) * samples,
                |x, y, nearness| {
                    let sample = &mut self.nearest[(y - top * samples) * stride + x];
                    if nearness > sample.0 {
                        *sample = (nearness, triangle);
                    }
                },
            );
        }
        let mut seen: Vec<(u32, f32, Vec2)> = Vec::new();
        for (index, pixel) in pixels.iter_mut().enumerate() {
            let (x, y) = (index % self.width, index / self.width);
            seen.clear();
            for (place, (_, triangle)) in self.samples_of(x, y).filter(|(_, sample)| sample.0 > 0.0)
            {
                match seen.iter_mut().find(|other| other.0 == triangle) {
                    Some(other) => (other.1, other.2) = (other.1 + 1.0, other.2 + place),
                    None => seen.push((triangle, 1.0, place)),
                }
            }
            let (mut sum, mut covered) = (Vec3::ZERO, 0.0);
            for &(triangle, count, places) in &seen {
                let at = vec2(x as f32, (top + y) as f32) + (places / count + 0.5) / samples as f32;
                let vertices = geometry.triangles[triangle as usize]
                    .map(|index| &geometry.vertices[index as usize]);
                sum += light.surface(vertices, corners(triangle), at) * count;
                covered += count;
            }
            if covered > 0.0 {
                blend(pixel, sum / covered, covered / (samples * samples) as f32);
            }
        }
        for &twig in twigs {
            self.draw_twig(&projected.twigs[twig as usize], top, pixels);
        }
    }

    #[inline]
    fn samples_of(&self, x: usize, y: usize) -> impl Iterator<Item = (Vec2, (f32, u32))> + '_ {
        let samples = self.samples;
        (0..samples).flat_map(move |row| {
            let run = &self.nearest[((y * samples + row) * self.width + x) * samples..][..samples];
            run.iter()
                .enumerate()
                .map(move |(column, sample)| (vec2(column as f32, row as f32), *sample))
        })
    }

    fn draw_twig(&self, Twig { ends: [a, b], colour }: &Twig, top: usize, pixels: &mut [[u8; 4]]) {
        let (length, along) = (a.at.distance(b.at) + 1e-6, (b.at - a.at).normalize_or(Vec2::X));
        let pad = a.radius_px.max(b.radius_px) + 1.0;
        let (low, high) = (a.at.min(b.at) - pad, a.at.max(b.at) + pad);
        let rows =
            (low.y as usize).max(top)..(high.y as usize + 1).min(top + pixels.len() / self.width);
        for y in rows {
            for x in low.x as usize..(high.x as usize + 1).min(self.width) {
                let offset = vec2(x as f32, y as f32) + 0.5 - a.at;
                let (s, v) = (offset.dot(along), offset.perp_dot(along).abs());
                let here = a.towards(*b, (s / length).clamp(0.0, 1.0));
                let crosswise = (here.radius_px + 0.5 - v).min(2.0 * here.radius_px).min(1.0);
                let lengthwise = (s + 0.5).min(length + 0.5 - s).min(length).min(1.0);
                if crosswise > 0.0 && lengthwise > 0.0 {
                    let clear = self
                        .samples_of(x, y - top)
                        .filter(|(_, sample)| sample.0 * here.depth < 1.0)
                        .count();
                    let share = clear as f32 / (self.samples * self.samples) as f32;
                    blend(
                        &mut pixels[(y - top) * self.width + x],
                        *colour,
                        crosswise * lengthwise * share,
                    );
                }
            }
        }
    }
}

#[inline]
fn blend(pixel: &mut [u8; 4], colour: Vec3, alpha: f32) {
    for (own, over) in pixel.iter_mut().zip(colour.min(Vec3::splat(255.0)).extend(255.0).to_array())
    {
        *own = (f32::from(*own) * (1.0 - alpha) + over * alpha + 0.5) as u8;
    }
}
