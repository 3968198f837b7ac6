//! Finds the nearest thing at a few places in each texel, and asks what it looks like there.

use glam::{Vec2, Vec3, vec2};

const NOTHING: u32 = u32::MAX;

/// What a texel shows, unlit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Texel {
    /// Linear.
    pub colour: Vec3,
    /// Right, up and towards the viewer.
    pub normal: Vec3,
    /// The share of the texel that shows anything, and the share of that which is a limb's own mesh.
    pub cover: f32,
    pub wood: f32,
    pub nearness: f32,
}

/// Texels row by row from the top.
#[derive(Clone, Debug, Default)]
pub(crate) struct Patch {
    pub width: usize,
    pub texels: Vec<Texel>,
}

/// A rectangle in metres, right and up, and the texels across and down it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub low: Vec2,
    pub high: Vec2,
    pub texels: [usize; 2],
}

impl Window {
    pub fn per_metre(&self) -> Vec2 {
        Vec2::from(self.texels.map(|count| count as f32)) / (self.high - self.low)
    }

    /// Counter-clockwise from the lower left.
    pub fn corners(&self) -> [Vec2; 4] {
        let Self { low, high, .. } = *self;
        [low, vec2(high.x, low.y), high, vec2(low.x, high.y)]
    }

    /// The point at so many texels across and down.
    pub fn point(&self, texel: Vec2) -> Vec2 {
        vec2(self.low.x, self.high.y) + vec2(texel.x, -texel.y) / self.per_metre()
    }

    pub fn texel(&self, point: Vec2) -> Vec2 {
        vec2(point.x - self.low.x, self.high.y - point.y) * self.per_metre()
    }
}

/// Points are right, up and towards the viewer, who is far away.
pub(crate) struct Canvas {
    window: Window,
    /// The samples along a texel's side.
    fine: usize,
    /// Nearness, and the thing.
    samples: Vec<(f32, u32)>,
}

impl Canvas {
    pub fn new(window: Window, fine: usize) -> Self {
        let count = window.texels[0] * window.texels[1] * fine * fine;
        Self { window, fine, samples: vec![(f32::MIN, NOTHING); count] }
    }

    /// `is_solid` hears the weights of the second and third corners.
    #[inline]
    pub fn triangle(&mut self, corners: [Vec3; 3], thing: u32, is_solid: impl Fn(Vec2) -> bool) {
        let [width, height] = self.window.texels.map(|count| count * self.fine);
        let [a, b, c] = corners.map(|at| self.window.texel(at.truncate()) * self.fine as f32 - 0.5);
        let (ab, ac) = (b - a, c - a);
        let area = ab.perp_dot(ac);
        if area.abs() < 1e-9 {
            return;
        }
        let (low, high) = (a.min(b).min(c), a.max(b).max(c));
        // How the two weights change from one sample to the next.
        let (across, down) = (vec2(ac.y, -ab.y) / area, vec2(-ac.x, ab.x) / area);
        let rises = vec2(corners[1].z, corners[2].z) - corners[0].z;
        for y in (low.y + 1.0) as usize..((high.y + 1.0) as usize).min(height) {
            let start = down * (y as f32 - a.y) - across * a.x;
            let (mut from, mut to) = (low.x, high.x);
            let third = (1.0 - start.element_sum(), -across.element_sum());
            for (weight, per) in [(start.x, across.x), (start.y, across.y), third] {
                if per > 0.0 {
                    from = from.max(-weight / per);
                } else if per < 0.0 {
                    to = to.min(-weight / per);
                }
            }
            // The slack keeps a sample from falling between two triangles.
            for x in (from + 0.999) as usize..((to + 1.001) as usize).min(width) {
                let (weights, sample) =
                    (start + across * x as f32, &mut self.samples[y * width + x]);
                let nearness = corners[0].z + weights.dot(rises);
                if nearness > sample.0 && is_solid(weights) {
                    *sample = (nearness, thing);
                }
            }
        }
    }

    /// `look` gives a thing as it is at a point. It is asked once for each thing in a texel.
    pub fn develop(&self, look: impl Fn(u32, Vec3) -> Texel) -> Patch {
        let ([width, height], fine) = (self.window.texels, self.fine);
        let mut texels = vec![Texel::default(); width * height];
        let mut seen: Vec<(u32, Vec3, f32)> = Vec::new();
        for (y, row) in texels.chunks_mut(width).enumerate() {
            for (x, texel) in row.iter_mut().enumerate() {
                seen.clear();
                for down in y * fine..(y + 1) * fine {
                    let line = &self.samples[(down * width + x) * fine..][..fine];
                    for (&(nearness, thing), across) in line.iter().zip(x * fine..) {
                        if thing == NOTHING {
                            continue;
                        }
                        let at = Vec3::new(across as f32 + 0.5, down as f32 + 0.5, nearness);
                        match seen.iter_mut().find(|known| known.0 == thing) {
                            Some(known) => *known = (thing, known.1 + at, known.2 + 1.0),
                            None => seen.push((thing, at, 1.0)),
                        }
                    }
                }
                let count: f32 = seen.iter().map(|(.., count)| count).sum();
                for (thing, sum, own) in &seen {
                    let at = *sum / *own;
                    let point = self.window.point(at.truncate() / fine as f32).extend(at.z);
                    let (seen, share) = (look(*thing, point), own / count);
                    texel.colour += seen.colour * share;
                    texel.normal += seen.normal * share;
                    texel.nearness += at.z * share;
                    texel.wood += seen.wood * share;
                }
                texel.cover = count / (fine * fine) as f32;
            }
        }
        Patch { width, texels }
    }
}
