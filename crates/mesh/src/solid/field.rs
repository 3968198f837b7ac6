//! A figure's distances, sampled on a grid.

use super::{
    Progress,
    figure::Figure,
    part::{Part, blended},
};
use glam::{IVec3, UVec3, Vec3, uvec3, vec2};
use rayon::prelude::*;
use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering},
};

/// The layers that one worker fills.
const LAYERS: u32 = 12;
/// Distances are known this many cells from the skin. Clumps merge over the same width.
const BAND: f32 = 4.0;
/// Meshing reads no farther from the skin than this many cells.
const NEAR: f32 = 1.1;

/// How deep in the solid a sample is. Zero is far outside, and none is exactly on the skin.
#[derive(Clone, Copy)]
pub(super) struct Depth(u8);

impl Depth {
    const JUST_INSIDE: Self = Self(136);

    #[inline]
    fn at(cells_outside: f32) -> Self {
        Self((128.0 - cells_outside * (128.0 / BAND)) as u8)
    }

    #[inline]
    fn is_inside(self) -> bool {
        self.0 >= 128
    }
}

impl From<Depth> for f32 {
    #[inline]
    fn from(depth: Depth) -> Self {
        (127.5 - Self::from(depth.0)) * (BAND / 128.0)
    }
}

impl fast_surface_nets::SignedDistance for Depth {
    #[inline]
    fn is_negative(self) -> bool {
        self.is_inside()
    }
}

pub(super) struct Field {
    pub corner: Vec3,
    pub cell: f32,
    pub size: UVec3,
    pub samples: Vec<Depth>,
}

/// Some layers of a field.
struct Slab<'a> {
    field: &'a Field,
    layers: Range<u32>,
    samples: &'a mut [Depth],
}

impl Field {
    pub fn of(figure: &Figure, progress: Progress<'_>) -> Option<Self> {
        let ((low, high), cell) = (figure.bounds(), figure.grain.cell);
        // The bed lies halfway between two layers.
        let corner = (low - 4.0 * cell).with_z(-1.5 * cell);
        let size = ((high - corner) / cell + 6.0).as_uvec3();
        let mut field = Self { corner, cell, size, samples: Vec::new() };
        let mut lots: Vec<Vec<(&Part, [UVec3; 2])>> =
            vec![vec![]; size.z.div_ceil(LAYERS) as usize];
        for part in &figure.parts {
            let cells = if let Part::Lump(_) = part { BAND } else { NEAR };
            let ((low, high), pad) =
                (part.bounds(figure.grain.least), part.fillet() + cells * cell);
            let cells = [(low - pad - corner) / cell + 1.0, (high + pad - corner) / cell]
                .map(|at| at.as_uvec3().clamp(uvec3(2, 2, 1), size - 3));
            let [first, last] = cells.map(|cell| (cell.z / LAYERS) as usize);
            lots[first..=last].iter_mut().for_each(|lot| lot.push((part, cells)));
        }
        let (mut samples, done) =
            (vec![Depth(0); size.element_product() as usize], AtomicUsize::new(0));
        let slabs = samples.par_chunks_mut(field.index(UVec3::Z * LAYERS)).zip(&lots).enumerate();
        slabs.try_for_each(|(number, (samples, lot))| {
            let first = number as u32 * LAYERS;
            let mut slab = Slab { field: &field, layers: first..first + LAYERS, samples };
            lot.iter().for_each(|(part, cells)| slab.add(part, *cells, figure.grain.least));
            progress(done.fetch_add(1, Ordering::Relaxed) as f32 / lots.len() as f32).then_some(())
        })?;
        field.samples = samples;
        field.cut_at_bed();
        field.mend();
        Some(field)
    }

    pub fn index(&self, at: UVec3) -> usize {
        ((at.z * self.size.y + at.y) * self.size.x + at.x) as usize
    }

    fn cut_at_bed(&mut self) {
        let layer = self.index(UVec3::Z);
        let (below, above) = self.samples[layer..3 * layer].split_at_mut(layer);
        for (below, above) in below.iter_mut().zip(above) {
            above.0 = above.0.min(Depth::at(-0.5).0);
            below.0 = above.0.min(255 - above.0);
        }
    }

    /// Where solid or air touch only at an edge or a corner of a cube of samples, the skin would
    /// meet itself. Such cubes are filled until none is left.
    fn mend(&mut self) {
        let is_faulty: [bool; 256] = std::array::from_fn(|corners| {
            !is_one_piece(corners as u8) || !is_one_piece(!corners as u8)
        });
        let offsets = CUBE.map(|corner| self.index(corner.as_uvec3()));
        let corners = |samples: &[Depth], cube: usize| {
            (0..8)
                .fold(0, |bits, i| bits | usize::from(samples[cube + offsets[i]].is_inside()) << i)
        };
        let (samples, row) = (&self.samples, self.size.x as usize);
        let rows = (0..(samples.len() - offsets[7]) / row).into_par_iter().map(|index| index * row);
        let faults = rows.flat_map_iter(|first| {
            let [a, b, c, d] = [0, 2, 4, 6].map(|i| &samples[first + offsets[i]..][..row]);
            let columns =
                a.iter().zip(b).zip(c).zip(d).map(|(((a, b), c), d)| {
                    a.0 >> 7 | b.0 >> 7 << 2 | c.0 >> 7 << 4 | d.0 >> 7 << 6
                });
            let columns: Vec<u8> = columns.collect();
            let is_fault =
                move |x: &usize| is_faulty[usize::from(columns[*x] | columns[x + 1] << 1)];
            (0..row - 1).filter(is_fault).map(move |x| first + x)
        });
        let (mut waiting, bed): (Vec<usize>, _) = (faults.collect(), self.index(2 * UVec3::Z));
        while let Some(cube) = waiting.pop() {
            if is_faulty[corners(&self.samples, cube)] {
                let air = offsets.map(|offset| cube + offset).into_iter();
                let air = air.filter(|sample| *sample >= bed && !self.samples[*sample].is_inside());
                let Some(nearest) = air.max_by_key(|sample| self.samples[*sample].0) else {
                    continue;
                };
                self.samples[nearest] = Depth::JUST_INSIDE;
                waiting.extend(offsets.map(|offset| nearest - offset));
            }
        }
    }
}

const CUBE: [IVec3; 8] = {
    let (mut corners, mut i) = ([IVec3::ZERO; 8], 0);
    while i < 8 {
        corners[i as usize] = IVec3::new(i & 1, i >> 1 & 1, i >> 2);
        i += 1;
    }
    corners
};

/// Whether these corners of a cube are joined along its edges, on each face and as a whole.
fn is_one_piece(corners: u8) -> bool {
    let is_joined = |corners: u8| {
        let mut reached = corners & corners.wrapping_neg();
        for (corner, axis) in
            (0..8).flat_map(|i| [1, 2, 4].map(|axis| (i, axis))).cycle().take(24 * 7)
        {
            reached |= (reached >> corner & 1) << (corner ^ axis) & corners;
        }
        reached == corners
    };
    [0xff, 0x0f, 0xf0, 0x33, 0xcc, 0x55, 0xaa].into_iter().all(|face| is_joined(corners & face))
}

impl Slab<'_> {
    fn add(&mut self, part: &Part, cells: [UVec3; 2], least: f32) {
        let (cell, near) = (self.field.cell, NEAR * self.field.cell);
        match part {
            Part::Rod(rod) => self.unite(cells, |at| rod.distance(at, least)),
            Part::Limb(limb) => self.unite(cells, |at| limb.distance(at, least, near)),
            Part::Blade(blade) => self.unite(cells, |at| blade.distance(at, least, near)),
            Part::Lump(lump) => {
                let (gauge, per_cell) = (lump.gauge(), cell.recip());
                self.update(cells, |at, old| {
                    Depth::at(blended(gauge(at) * per_cell, old.into(), 0.6 * BAND))
                });
            }
            Part::Base { centre, radius, height } => self.unite(cells, |at| {
                let round = 0.45 * height;
                let out = vec2(at.truncate().distance(*centre) - radius, at.z - height) + round;
                out.max(glam::Vec2::ZERO).length() + out.max_element().min(0.0) - round
            }),
        }
    }

    #[inline]
    fn unite(&mut self, cells: [UVec3; 2], distance: impl Fn(Vec3) -> f32) {
        let per_cell = self.field.cell.recip();
        self.update(cells, |at, old| Depth(old.0.max(Depth::at(distance(at) * per_cell).0)));
    }

    #[inline]
    fn update(&mut self, [low, high]: [UVec3; 2], new: impl Fn(Vec3, Depth) -> Depth) {
        let Field { corner, cell, .. } = *self.field;
        for z in low.z.max(self.layers.start)..self.layers.end.min(high.z + 1) {
            for y in low.y..=high.y {
                let first = self.field.index(uvec3(0, y, z - self.layers.start));
                let row = &mut self.samples[first + low.x as usize..first + high.x as usize + 1];
                let start = corner + uvec3(low.x, y, z).as_vec3() * cell;
                for (x, sample) in row.iter_mut().enumerate() {
                    *sample = new(start.with_x(start.x + x as i32 as f32 * cell), *sample);
                }
            }
        }
    }
}
