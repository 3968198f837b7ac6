//! The closed surface of a field.

use super::{Progress, field::Field, simplify};
use fast_surface_nets::{SurfaceNetsBuffer, ndshape::RuntimeShape, surface_nets};
use glam::{UVec3, Vec3};
use rayon::prelude::*;

/// The layers of cells that are meshed together.
const LAYERS: u32 = 32;
/// How far simplifying may move the skin, in cells.
const TOLERANCE: f32 = 0.22;

pub(super) struct Skin {
    pub corners: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

/// A part of the skin that is simplified by itself. It shares the corners at its edge with others.
#[derive(Default)]
pub(super) struct Patch {
    /// The skin's numbers for its corners.
    pub corners: Vec<u32>,
    /// Into those.
    pub indices: Vec<u32>,
}

/// Cuts a net in four round a `middle` cell, so that simplifying one again is quick. Thinner nets would
/// have far more edge, where no facet can be spared. `start` is the skin's number for its first corner.
fn quarters(net: &SurfaceNetsBuffer, start: usize, middle: UVec3) -> [Patch; 4] {
    let (mut patches, mut numbers) =
        (<[Patch; 4]>::default(), vec![[u32::MAX; 4]; net.positions.len()]);
    for triangle in net.indices.as_chunks::<3>().0 {
        let cell = triangle.iter().map(|i| UVec3::from(net.surface_points[*i as usize]));
        let quarter = cell.fold(UVec3::MAX, UVec3::min).cmplt(middle).bitmask() as usize % 4;
        let patch = &mut patches[quarter];
        for corner in triangle {
            let number = &mut numbers[*corner as usize][quarter];
            if *number == u32::MAX {
                *number = patch.corners.len() as u32;
                patch.corners.push(start as u32 + corner);
            }
            patch.indices.push(*number);
        }
    }
    patches
}

impl Skin {
    pub fn of(field: &Field, progress: Progress<'_>) -> Option<Self> {
        let firsts = (0..field.size.z - 2).into_par_iter().step_by(LAYERS as usize);
        let nets = firsts.map(|first| progress(0.0).then(|| (first, net(field, first))));
        let (mut corners, mut bands, mut shared) = (Vec::new(), Vec::new(), 0);
        // The lowest layer of cells is the sole, which must lie flat right to its rim.
        let level = |at: Vec3| if at.z < 0.5 * field.cell { at.with_z(0.0) } else { at };
        for (first, net) in nets.collect::<Option<Vec<_>>>()? {
            let start = corners.len() - shared;
            let place = |at: &[f32; 3]| {
                field.corner + (Vec3::from(*at) + Vec3::Z * first as f32) * field.cell
            };
            corners.extend(net.positions[shared..].iter().map(place).map(level));
            shared = net.surface_points.iter().rev().take_while(|cell| cell[2] == LAYERS).count();
            bands.push((net, start));
        }
        let cut = |(net, start): (SurfaceNetsBuffer, usize)| quarters(&net, start, field.size / 2);
        let patches = bands.into_par_iter().flat_map_iter(cut);
        let patches: Vec<Patch> = patches.filter(|patch| !patch.indices.is_empty()).collect();
        let progress = |share: f32| progress(0.25 + 0.75 * share);
        let triangles =
            simplify::simplified(&corners, &patches, TOLERANCE * field.cell, &progress)?;
        Some(Self { corners, triangles }.outer())
    }

    pub fn facet(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|corner| self.corners[corner as usize])
    }

    /// Without sealed hollows, which would trap resin, and without unused corners.
    fn outer(mut self) -> Self {
        let mut shells = Sets::new(self.corners.len());
        for [a, b, c] in &self.triangles {
            shells.join(*a, *b);
            shells.join(*a, *c);
        }
        let mut volumes = vec![0.0; self.corners.len()];
        for triangle in &self.triangles {
            volumes[shells.find(triangle[0]) as usize] += volume_under(self.facet(*triangle));
        }
        let largest = (0..volumes.len()).max_by(|a, b| volumes[*a].total_cmp(&volumes[*b]));
        self.triangles.retain(|triangle| Some(shells.find(triangle[0]) as usize) == largest);
        let (mut numbers, mut corners) = (vec![None; self.corners.len()], Vec::new());
        for corner in self.triangles.as_flattened_mut() {
            *corner = *numbers[*corner as usize].get_or_insert_with(|| {
                corners.push(self.corners[*corner as usize]);
                corners.len() as u32 - 1
            });
        }
        Self { corners, ..self }
    }
}

fn net(field: &Field, first_layer: u32) -> SurfaceNetsBuffer {
    let size = field.size.with_z((field.size.z - first_layer).min(LAYERS + 2));
    let samples =
        &field.samples[field.index(UVec3::Z * first_layer)..][..size.element_product() as usize];
    let (shape, mut net) = (RuntimeShape::<u32, 3>::new(size.into()), SurfaceNetsBuffer::default());
    surface_nets(samples, &shape, [0; 3], (size - 1).into(), &mut net);
    SurfaceNetsBuffer { normals: vec![], surface_strides: vec![], stride_to_index: vec![], ..net }
}

/// The signed volume between a facet and the origin.
pub(super) fn volume_under(facet: [Vec3; 3]) -> f64 {
    let [a, b, c] = facet.map(|corner| corner.as_dvec3());
    a.dot(b.cross(c)) / 6.0
}

/// Sets of numbers that can be joined. Each is known by its least.
pub(super) struct Sets(Vec<u32>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub fn find(&mut self, mut number: u32) -> u32 {
        while self.0[number as usize] != number {
            self.0[number as usize] = self.0[self.0[number as usize] as usize];
            number = self.0[number as usize];
        }
        number
    }

    /// Gives the set that is no more, if they were apart.
    pub fn join(&mut self, one: u32, other: u32) -> Option<u32> {
        let (one, other) = (self.find(one), self.find(other));
        self.0[one.max(other) as usize] = one.min(other);
        (one != other).then_some(one.max(other))
    }
}
