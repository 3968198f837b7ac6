//! Packs patches into a pair of images, whose mask covers as much from afar as from near.

use crate::canvas::{Patch, Texel, Window};
use cultivar_mesh::{
    Image, coded_normal,
    model::{Part, Stuff},
    srgb_from_linear,
};
use cultivar_render::Bleed;
use glam::{Vec2, Vec3, vec3};
use guillotiere::{AtlasAllocator, size2};
use rayon::prelude::*;

/// The clear texels round each patch.
const MARGIN: f32 = 2.0;
/// About the share of an atlas that patches of mixed sizes can fill.
pub(crate) const FILL: f32 = 0.78;
/// Normals are kept at half the size, to so many steps. Finer ones would double the file unseen.
const NORMAL_STEP: u8 = 4;

/// The cutoff is so much above what the smallest mipmap wants, as a lower one swells the leaves in
/// all the others, so long as that keeps this share of its cover.
const LEEWAY: f32 = 1.15;
const LEAST_KEPT: f32 = 0.8;
const LEAST_CUTOFF: f32 = 0.12;

/// Where a patch goes.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub window: Window,
    corner: [usize; 2],
}

pub(crate) struct Layout {
    side: usize,
    pub places: Vec<Place>,
}

pub(crate) struct Atlas {
    colours: Image,
    normals: Image,
    cutoff: f32,
}

/// The side of the smallest mipmap that is seen. A card may be less than a pixel, and a billboard not.
#[derive(Clone, Copy)]
pub(crate) enum Smallest {
    Cards = 2,
    Billboard = 32,
}

impl Atlas {
    /// One with no triangles yet. `stuff` is given the cutoff.
    pub fn part(self, stuff: fn(f32) -> Stuff) -> Part {
        let Self { colours, normals, cutoff } = self;
        Part {
            stuff: stuff(cutoff),
            corners: vec![],
            triangles: vec![],
            colours,
            normals: Some(normals),
        }
    }
}

impl Layout {
    /// Rectangles in metres, all at the largest scale at which they fit. Some thousandths of the
    /// image must be left for each.
    pub fn new(rectangles: &[[Vec2; 2]], side: usize) -> Self {
        let extent = |index: &usize| rectangles[*index][1] - rectangles[*index][0];
        let mut order: Vec<usize> = (0..rectangles.len()).collect();
        order.sort_by(|a, b| extent(b).y.total_cmp(&extent(a).y));
        let area: f32 = order.iter().map(|index| extent(index).element_product()).sum();
        let longest = order.iter().map(|index| extent(index).max_element()).fold(0.0, f32::max);
        let mut per_metre = side as f32 / area.sqrt().max(longest).max(1e-12);
        loop {
            let mut allocator = AtlasAllocator::new(size2(side as i32, side as i32));
            let place = |index: &usize| {
                let texels = ((extent(index) * per_metre + 2.0 * MARGIN) / 2.0).ceil() * 2.0;
                let found = allocator.allocate(size2(texels.x as i32, texels.y as i32))?;
                let [low, high] = rectangles[*index];
                let (middle, half) = (low.midpoint(high), texels / (2.0 * per_metre));
                let texels = texels.to_array().map(|count| count as usize);
                let window = Window { low: middle - half, high: middle + half, texels };
                let corner = found.rectangle.min.to_array().map(|at| at as usize);
                Some((*index, Place { window, corner }))
            };
            if let Some(mut places) = order.iter().map(place).collect::<Option<Vec<_>>>() {
                places.sort_by_key(|(index, _)| *index);
                return Self { side, places: places.into_iter().map(|(_, place)| place).collect() };
            }
            per_metre *= 0.97;
        }
    }

    /// Where a point of a patch is in the image.
    pub fn uv(&self, patch: usize, point: Vec2) -> Vec2 {
        let Place { window, corner } = self.places[patch];
        (Vec2::from(corner.map(|at| at as f32)) + window.texel(point)) / self.side as f32
    }

    /// `uses` says how many times each patch is shown.
    pub fn paint(&self, patches: &[Patch], uses: &[f32], smallest: Smallest) -> Atlas {
        let edges: Vec<f32> = patches.par_iter().map(edge).collect();
        let cutoff = self.cutoff(patches, &edges, uses, smallest);
        let colour = |patch: usize, x: usize, y: usize| {
            let Texel { colour, cover, .. } = patches[patch].texels[y * patches[patch].width + x];
            let edge = edges[patch];
            let alpha = match cover {
                0.0 => return [0; 4],
                _ if cover < edge => cutoff * (cover / edge).powi(2),
                _ => cutoff + (cover - edge) / edge.min(1.0 - edge),
            };
            let [red, green, blue] = srgb_from_linear(colour);
            [red, green, blue, (alpha * 255.0 + 0.5) as u8]
        };
        let normal = |patch: usize, x: usize, y: usize| {
            let Patch { width, texels } = &patches[patch];
            let block = [0, 1, *width, width + 1].map(|step| texels[2 * (y * width + x) + step]);
            let sum: Vec3 = block.iter().map(|texel| texel.normal * texel.cover).sum();
            let Some(normal) = sum.try_normalize() else { return [0; 4] };
            // Engines work z out from x and y, so it cannot be negative.
            let [x, y, z] = coded_normal(normal.with_z(normal.z.max(0.05)).normalize())
                .map(|part| part.saturating_add(NORMAL_STEP / 2) / NORMAL_STEP * NORMAL_STEP);
            [x, y, z, 255]
        };
        let (colours, mut normals) =
            rayon::join(|| self.image(1, colour), || self.image(2, normal));
        normals.texels.iter_mut().for_each(|texel| texel[3] = 255);
        Atlas { colours, normals, cutoff }
    }

    /// glTF holds no mipmaps: an engine makes them by averaging, and foliage then falls below the usual
    /// cutoff of a half. This is the highest at which none of the smaller sizes covers much less.
    fn cutoff(&self, patches: &[Patch], edges: &[f32], uses: &[f32], smallest: Smallest) -> f32 {
        // For each texel: its alpha, how often it is shown, and the product of those.
        let (mut side, mut cutoff) = (self.side / 4, 0.5_f32);
        let mut texels = vec![Vec3::ZERO; side * side];
        for (patch, Place { corner: [left, top], .. }) in self.places.iter().enumerate() {
            for (row, y) in patches[patch].texels.chunks(patches[patch].width).zip(*top..) {
                for (texel, x) in row.iter().zip(*left..) {
                    let alpha = f32::from(texel.cover >= edges[patch]);
                    texels[y / 4 * side + x / 4] +=
                        vec3(alpha, uses[patch], alpha * uses[patch]) / 16.0;
                }
            }
        }
        while side >= smallest as usize {
            let mut ranked: Vec<Vec3> =
                texels.iter().filter(|texel| texel.x > 0.0).copied().collect();
            ranked.sort_unstable_by(|a, b| b.x.total_cmp(&a.x));
            let cover: f32 = ranked.iter().map(|texel| texel.z).sum();
            let keeping = |mut owed: f32| {
                let last = ranked.iter().find(|texel| {
                    owed -= texel.y;
                    owed <= 0.0
                });
                last.map_or(1.0, |texel| texel.x)
            };
            cutoff = cutoff.min(LEEWAY * keeping(cover)).min(keeping(LEAST_KEPT * cover));
            let mean = |index: usize| {
                let first = 2 * (index / (side / 2) * side + index % (side / 2));
                [0, 1, side, side + 1].map(|step| texels[first + step]).iter().sum::<Vec3>() / 4.0
            };
            (texels, side) = ((0..side * side / 4).map(mean).collect(), side / 2);
        }
        ((cutoff * 100.0).round() / 100.0).max(LEAST_CUTOFF)
    }

    /// An image that is `shrink` times as small, with colour bled under its clear texels.
    fn image(&self, shrink: usize, texel: impl Fn(usize, usize, usize) -> [u8; 4] + Sync) -> Image {
        let side = self.side / shrink;
        let mut texels = vec![[0; 4]; side * side];
        texels.par_chunks_mut(side).enumerate().for_each(|(y, row)| {
            for (patch, Place { window, corner }) in self.places.iter().enumerate() {
                let ([left, top], [width, height]) =
                    (corner.map(|at| at / shrink), window.texels.map(|count| count / shrink));
                if (top..top + height).contains(&y) {
                    (0..width).for_each(|x| row[left + x] = texel(patch, x, y - top));
                }
            }
        });
        Image { side, texels: Bleed::new(&texels, side, false).all() }
    }
}

/// The cover from which texels are solid, so that the solid ones are as many as the whole cover.
/// A fixed one would lose needles and twigs.
fn edge(patch: &Patch) -> f32 {
    const STEPS: usize = 36;
    let mut counts = [0.0_f32; STEPS + 1];
    patch
        .texels
        .iter()
        .for_each(|texel| counts[(texel.cover * STEPS as f32 + 0.5) as usize] += 1.0);
    let whole: f32 = counts.iter().zip(0..).map(|(count, step)| count * step as f32).sum();
    let miss = |from: usize| (counts[from..].iter().sum::<f32>() - whole / STEPS as f32).abs();
    let from = (1..=STEPS).min_by(|a, b| miss(*a).total_cmp(&miss(*b))).unwrap_or(1);
    (from as f32 - 0.5) / STEPS as f32
}
