//! Finds the nearest thing at sixteen places in each pixel, all at once.

use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};
use glam::{IVec2, Vec3, ivec2, vec2};

pub(super) const SAMPLES: usize = 16;
/// Where a pixel's samples are. No two share a row or a column, which suits needles and twigs.
/// They are a lattice, which keeps them apart.
pub(super) const SAMPLE_X: [f32; SAMPLES] = sixteenths(7);
pub(super) const SAMPLE_Y: [f32; SAMPLES] = sixteenths(5);

/// The first is in the middle.
const fn sixteenths(stride: usize) -> [f32; SAMPLES] {
    let (mut shares, mut i) = ([0.0; SAMPLES], 0);
    while i < SAMPLES {
        shares[i] = (((8 + i * stride) % SAMPLES) as f32 + 0.5) / SAMPLES as f32;
        i += 1;
    }
    shares
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Samples<T>(pub [T; SAMPLES]);

/// A rectangle of pixels. Nearness is 0 where there is nothing.
pub(super) struct Canvas<'a> {
    pub corner: IVec2,
    pub size: IVec2,
    pub nearness: &'a mut [Samples<f32>],
    /// Empty if only the nearness is wanted.
    pub things: &'a mut [Samples<u32>],
}

/// The outline of a leaf that is too small for its own to show.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dab {
    /// Pointed at both ends.
    Lens,
    /// Blunt at both ends.
    Rod,
    /// A lens that is cut into barbs.
    Feather,
    /// Five pointed lobes.
    Star,
    /// A lens with a wavy edge.
    Lobes,
    /// A cleft sector.
    Fan,
}

impl Dab {
    /// The share of its rectangle that it covers.
    pub fn fill(self) -> f32 {
        match self {
            Self::Lens => 2.0 / 3.0,
            Self::Rod => 0.8,
            Self::Feather => 0.34,
            Self::Star => 0.48,
            Self::Lobes => 0.57,
            Self::Fan => 0.416,
        }
    }
}

/// How far each is from a whole number.
#[inline(always)]
fn off_whole<S: Simd>(values: f32x16<S>) -> f32x16<S> {
    // Adding so much rounds to one.
    (values - ((values + 12_582_912.0) - 12_582_912.0)).abs()
}

impl Canvas<'_> {
    /// Draws in one pass what would take several triangles. It reaches `along` and `across` each way from
    /// its `middle`, and these are a pixel and a nearness.
    #[inline(always)]
    pub fn dab<S: Simd>(
        &mut self,
        simd: S,
        dab: Dab,
        [middle, along, across]: [Vec3; 3],
        thing: u32,
    ) {
        let (centre, a, b) =
            (middle.truncate() - self.corner.as_vec2(), along.truncate(), across.truncate());
        let reach = (a * a + b * b).map(f32::sqrt) * if dab == Dab::Rod { 1.08 } else { 1.0 };
        let from = (centre - reach).as_ivec2().max(IVec2::ZERO);
        let (to, area) = ((centre + reach + 1.0).as_ivec2().min(self.size), a.perp_dot(b));
        if from.x >= to.x || from.y >= to.y || area.abs() < 1e-9 {
            return;
        }
        let (of_u, of_v) = (-b.perp() * (1.0 / area), a.perp() * (1.0 / area));
        let x = f32x16::from_slice(simd, &SAMPLE_X) + (from.x as f32 - centre.x);
        let y = f32x16::from_slice(simd, &SAMPLE_Y) + (from.y as f32 - centre.y);
        let (mut row_u, mut row_v) = (x.mul_add(of_u.x, y * of_u.y), x.mul_add(of_v.x, y * of_v.y));
        // A slanting dab fills little of its box. Its midrib crosses a row at `crossing`, and it is within `spread` of that.
        let slope = if a.y.abs() > 0.1 * a.x.abs() { a.x / a.y } else { 0.0 };
        let spread = if slope == 0.0 { reach.x } else { 1.0 / of_v.x.abs() + 0.5 * slope.abs() };
        for row in from.y..to.y {
            let crossing = centre.x + slope * (row as f32 + 0.5 - centre.y);
            let first = from.x.max((crossing - spread) as i32);
            let skipped = (first - from.x) as f32;
            let (mut u, mut v) = (row_u + of_u.x * skipped, row_v + of_v.x * skipped);
            for column in first..to.x.min((crossing + spread + 1.0) as i32) {
                let (out, squared) = (v.abs(), u * u);
                let is_inside = match dab {
                    Dab::Lens => (out + squared).simd_lt(1.0),
                    Dab::Rod => squared.mul_add(squared, out).simd_lt(1.0),
                    Dab::Feather => {
                        let gap = off_whole(u.mul_add(1.4, out * -0.9));
                        (out + squared).simd_lt(1.0) & (gap * out).simd_lt(0.07)
                    }
                    Dab::Lobes => {
                        let gap = off_whole(u.mul_add(1.7, out * -0.5));
                        (out + squared).simd_lt(1.0) & (gap * out).simd_lt(0.2)
                    }
                    Dab::Fan => {
                        v.mul_add(v, squared).simd_lt(1.0)
                            & out.simd_lt(u.mul_add(1.2, f32x16::splat(simd, 0.6)))
                            & (out * 3.0 + 0.5).simd_gt(u)
                    }
                    Dab::Star => {
                        // The cosine of five times the angle from the midrib, by Chebyshev's polynomial.
                        let radius = v.mul_add(v, squared + 1e-9).sqrt();
                        let cos = u / radius;
                        let lobe = ((cos * cos * 16.0 - 20.0) * (cos * cos) + 5.0) * cos;
                        radius.simd_lt(lobe * 0.24 + 0.76)
                    }
                };
                let new = u.mul_add(along.z, v.mul_add(across.z, middle.z));
                self.set(simd, (row * self.size.x + column) as usize, is_inside, new, thing);
                (u, v) = (u + of_u.x, v + of_v.x);
            }
            (row_u, row_v) = (row_u + of_u.y, row_v + of_v.y);
        }
    }

    /// Gives a thing those of a pixel's samples that it covers and is the nearest at.
    #[inline(always)]
    fn set<S: Simd>(
        &mut self,
        simd: S,
        pixel: usize,
        covers: mask32x16<S>,
        new: f32x16<S>,
        thing: u32,
    ) {
        let slot = &mut self.nearness[pixel].0;
        let old = f32x16::from_slice(simd, slot);
        let wins = covers & new.simd_gt(old);
        wins.select(new, old).store_slice(slot);
        if let Some(Samples(slot)) = self.things.get_mut(pixel) {
            wins.select(u32x16::splat(simd, thing), u32x16::from_slice(simd, slot))
                .store_slice(slot);
        }
    }

    /// Corners are a pixel and a nearness, and may wind either way.
    #[inline(always)]
    pub fn triangle<S: Simd>(&mut self, simd: S, [a, b, c]: [Vec3; 3], thing: u32) {
        let (corner, size) = (self.corner.as_vec2(), self.size);
        let least = |a: f32, b: f32, c: f32| {
            if a < b && a < c {
                a
            } else if b < c {
                b
            } else {
                c
            }
        };
        let low = vec2(least(a.x, b.x, c.x), least(a.y, b.y, c.y)) - corner;
        let high = -vec2(least(-a.x, -b.x, -c.x), least(-a.y, -b.y, -c.y)) - corner + 1.0;
        let (from, to) = (low.as_ivec2().max(IVec2::ZERO), high.as_ivec2().min(size));
        let (ab, ac) = (b - a, c - a);
        let area = ab.x * ac.y - ab.y * ac.x;
        if from.x >= to.x || from.y >= to.y || area.abs() < 1e-9 {
            return;
        }
        // The weights of b and c change by so much from pixel to pixel.
        let (of_b, of_c) = (vec2(ac.y, -ac.x) / area, vec2(-ab.y, ab.x) / area);
        let origin = corner - a.truncate();
        let (x, y) = (f32x16::from_slice(simd, &SAMPLE_X), f32x16::from_slice(simd, &SAMPLE_Y));
        let (within_b, within_c) = (x.mul_add(of_b.x, y * of_b.y), x.mul_add(of_c.x, y * of_c.y));
        // Each edge bounds a row on its left or on its right, at a column that moves so far from row to row.
        let (first_b, first_c) = (origin.dot(of_b), origin.dot(of_c));
        let weights = Vec3::new(first_b, first_c, 1.0 - first_b - first_c);
        let [per_x, per_y] = [0, 1].map(|i| Vec3::new(of_b[i], of_c[i], -of_b[i] - of_c[i]));
        let (is_left, is_right, back) =
            (per_x.cmpgt(Vec3::ZERO), per_x.cmplt(Vec3::ZERO), -per_x.recip());
        let (edges, slopes) =
            ((weights + per_x.max(Vec3::ZERO) + per_y.max(Vec3::ZERO)) * back, per_y * back);
        for row in from.y..to.y {
            let (row_b, row_c) = (first_b + of_b.y * row as f32, first_c + of_c.y * row as f32);
            let mut columns = ivec2(from.x, to.x);
            if to.x - from.x > 3 {
                let edges = edges + slopes * row as f32;
                let left = Vec3::select(is_left, edges, Vec3::ZERO).max_element();
                let right = Vec3::select(is_right, edges, Vec3::MAX).min_element();
                columns = ivec2(from.x.max((left + 0.99) as i32), to.x.min((right + 1.01) as i32));
            }
            for column in columns.x..columns.y {
                let index = (row * size.x + column) as usize;
                let b = within_b + (row_b + of_b.x * column as f32);
                let c = within_c + (row_c + of_c.x * column as f32);
                // The slack keeps a sample from falling between two triangles.
                let covers = b.min(c).min(-b - c + 1.0).simd_gt(-1e-5);
                self.set(simd, index, covers, b.mul_add(ab.z, c.mul_add(ac.z, a.z)), thing);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use cultivar_growth::common::hash;
    use fearless_simd::{Level, dispatch};
    use glam::vec3;

    const SIDE: i32 = 48;

    fn covered(samples: &[Samples<f32>]) -> impl Iterator<Item = (glam::Vec2, bool)> {
        (0..samples.len() * SAMPLES).map(|index| {
            let (pixel, sample) = ((index / SAMPLES) as i32, index % SAMPLES);
            let at = ivec2(pixel % SIDE, pixel / SIDE).as_vec2()
                + vec2(SAMPLE_X[sample], SAMPLE_Y[sample]);
            (at, samples[pixel as usize].0[sample] > 0.0)
        })
    }

    fn drawn(draw: impl Fn(&mut Canvas<'_>)) -> Vec<Samples<f32>> {
        let mut nearness = vec![Samples::default(); (SIDE * SIDE) as usize];
        let size = IVec2::splat(SIDE);
        draw(&mut Canvas { corner: IVec2::ZERO, size, nearness: &mut nearness, things: &mut [] });
        nearness
    }

    #[test]
    fn a_triangle_covers_the_samples_in_it_and_no_others() {
        for case in 0..200 {
            let mut corners = [0, 2, 4].map(|draw| {
                let [x, y] = [0, 1].map(|axis| 70.0 * hash(case * 8 + draw + axis) - 11.0);
                vec3(x, y, 1.0)
            });
            match case % 4 {
                0 => corners[1] = corners[0] + vec3(0.3, 0.2, 0.0),
                1 => corners[1].y = corners[0].y,
                _ => {}
            }
            let samples =
                drawn(|canvas| dispatch!(Level::new(), simd => canvas.triangle(simd, corners, 0)));
            let [a, b, c] = corners.map(Vec3::truncate);
            for (at, is_covered) in covered(&samples) {
                let inside = [(a, b), (b, c), (c, a)].map(|(from, to)| {
                    (to - from).normalize().perp_dot(at - from) * (b - a).perp_dot(c - a).signum()
                });
                let depth = Vec3::from(inside).min_element();
                assert!(depth.abs() < 0.01 || is_covered == (depth > 0.0), "{corners:?} at {at}");
            }
        }
    }

    #[test]
    fn a_dab_covers_the_share_that_it_says_at_any_turn() {
        for dab in [Dab::Lens, Dab::Rod, Dab::Feather, Dab::Star, Dab::Lobes, Dab::Fan] {
            for turn in [0.0, 0.4, 0.8, 2.0] {
                let way = glam::Vec2::from_angle(turn);
                let axes = [
                    vec3(24.0, 24.0, 1.0),
                    (way * 18.0).extend(0.0),
                    (way.perp() * 9.0).extend(0.0),
                ];
                let samples =
                    drawn(|canvas| dispatch!(Level::new(), simd => canvas.dab(simd, dab, axes, 0)));
                let count = covered(&samples).filter(|(_, is_covered)| *is_covered).count();
                let share = count as f32 / SAMPLES as f32 / (36.0 * 18.0);
                assert!((share - dab.fill()).abs() < 0.01, "{share} at {turn}");
            }
        }
    }
}
