//! The paper's shaded picture: bump-mapped tubes for thick limbs, antialiased vectors for twigs,
//! and lit leaves, with soft shadows and occlusion. Bands of rows are drawn on all cores.

mod band;
mod light;
mod raster;
mod sky;
mod sun;

use crate::{Picture, Scene, camera::End, ground};
use band::Band;
use cultivar_growth::Skeleton;
use cultivar_mesh::{Mesh, Vertex};
use glam::{Vec2, Vec3};
use light::Light;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

const BAND_ROWS: usize = 16;
/// Limbs that start thinner than this radius are drawn as vectors.
const CUT_OVER_PX: f32 = 0.8;

/// All the triangles of a scene, and the twigs too thin to be tubes.
#[derive(Default)]
struct Geometry {
    vertices: Vec<Vertex>,
    triangles: Vec<[u32; 3]>,
    twigs: Vec<[cultivar_growth::Point; 2]>,
}

impl Geometry {
    fn add(&mut self, mesh: Mesh) {
        for surface in [mesh.foliage, mesh.wood] {
            let first = self.vertices.len() as u32;
            self.triangles.extend(
                surface.triangles.iter().map(|triangle| triangle.map(|index| index + first)),
            );
            if first == 0 {
                self.vertices = surface.vertices
            } else {
                self.vertices.extend(surface.vertices)
            }
        }
    }
}

/// A twig on the screen, already lit.
struct Twig {
    ends: [End; 2],
    colour: Vec3,
}

/// A scene projected and sorted into bands.
struct Projected {
    /// For each vertex, its pixel and the reciprocal of its depth.
    corners: Vec<Vec3>,
    twigs: Vec<Twig>,
    /// For each band, the triangles that touch it, and its twigs from far to near.
    bands: Vec<(Vec<u32>, Vec<u32>)>,
}

impl Scene<'_> {
    /// The shaded picture. `progress` hears the share that is done, and cancels by returning false.
    pub fn shade(&self, progress: &(dyn Fn(f32) -> bool + Sync)) -> Option<Picture> {
        self.shade_geometry(self.geometry(), progress)
    }

    /// The shaded picture of a mesh that stands in for the plants, as a preview of an export.
    pub fn shade_mesh(
        &self,
        mesh: Mesh,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Option<Picture> {
        let mut geometry = Geometry::default();
        geometry.add(mesh);
        self.shade_geometry(geometry, progress)
    }

    fn shade_geometry(
        &self,
        geometry: Geometry,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Option<Picture> {
        progress(0.1).then_some(())?;
        let light = Light::new(self, &geometry);
        let projected = self.project(&geometry, &light);
        progress(0.25).then_some(())?;

        let mut picture = self.stage();
        let width = self.size.width() as usize;
        let samples = if width * self.size.height() as usize > 20_000_000 { 2 } else { 3 };
        let ground = self.plants.first().filter(|_| self.backdrop.colour().is_some());
        let ground = ground.map(|plant| (plant.root().y, ground::standing(plant)));
        let done = AtomicUsize::new(0);
        let bands = picture.pixels_mut().par_chunks_mut(width * BAND_ROWS).enumerate();
        bands.try_for_each_init(
            || Band::new(width, samples),
            |band, (index, pixels)| {
                let top = index * BAND_ROWS;
                if let Some((height, strength)) = ground {
                    light.shade_ground(pixels, width, top, height, strength);
                }
                band.draw(&geometry, &projected, &light, index, pixels);
                let share = (done.fetch_add(1, Ordering::Relaxed) + 1) as f32
                    / projected.bands.len() as f32;
                progress(0.25 + 0.75 * share).then_some(())
            },
        )?;
        Some(picture)
    }

    fn geometry(&self) -> Geometry {
        let lens = self.lens();
        let parts = |plant: &Skeleton| {
            let (low, high) = plant.bounds();
            let distance = lens.eye.distance((low + high) / 2.0).max(0.15 * plant.size());
            let pixel = distance / lens.focal_px;
            let thin = plant
                .limbs()
                .iter()
                .filter(|limb| plant.points_of(limb)[0].radius < CUT_OVER_PX * pixel);
            let twigs: Vec<_> = thin
                .flat_map(|limb| {
                    let points = plant.points_of(limb);
                    let closing = limb.closed.then(|| [points[points.len() - 1], points[0]]);
                    points.array_windows().copied().chain(closing)
                })
                .collect();
            // A plant with a vast number of leaves gets plain ones, so that it fits in memory.
            let crowding = (plant.leaves().len() as f32 / 150_000.0).max(1.0).powi(2);
            (Mesh::with_detail(plant, 0.2 * pixel * crowding, CUT_OVER_PX * pixel), twigs)
        };
        let mut all = Geometry::default();
        for (mesh, twigs) in self.plants.iter().map(parts) {
            all.add(mesh);
            all.twigs.extend(twigs);
        }
        all
    }

    fn project(&self, geometry: &Geometry, light: &Light) -> Projected {
        let lens = self.lens();
        let near = 0.004 * self.plants.first().map_or(1.0, Skeleton::size);
        let corner = |vertex: &Vertex| {
            let seen = lens.view_from_world(vertex.position);
            if seen.z > near {
                lens.screen_from_view(seen).0.extend(1.0 / seen.z)
            } else {
                Vec3::ZERO
            }
        };
        let corners: Vec<Vec3> = geometry.vertices.par_iter().map(corner).collect();
        let twig = |points: &[cultivar_growth::Point; 2]| {
            let ends = lens.clip(
                points.map(|point| (lens.view_from_world(point.position), point.radius)),
                near,
            )?;
            Some(Twig { ends, colour: light.twig(points, ends[0].depth) })
        };
        let mut twigs: Vec<Twig> = geometry.twigs.par_iter().filter_map(twig).collect();
        twigs.sort_by(|a, b| b.ends[0].depth.total_cmp(&a.ends[0].depth));

        let mut bands =
            vec![(Vec::new(), Vec::new()); (self.size.height() as usize).div_ceil(BAND_ROWS)];
        let touched = |low: Vec2, high: Vec2| {
            let shows = high.min_element() >= 0.0 && low.cmplt(lens.size).all();
            let band = |y: f32| y.clamp(0.0, lens.size.y - 1.0) as usize / BAND_ROWS;
            band(low.y)..if shows { band(high.y) + 1 } else { band(low.y) }
        };
        for (index, triangle) in geometry.triangles.iter().enumerate() {
            let [a, b, c] = triangle.map(|index| corners[index as usize]);
            let (low, high) = (a.min(b).min(c), a.max(b).max(c));
            let faces_away = (b - a).truncate().perp_dot((c - a).truncate()) > 0.0;
            let is_hidden = faces_away && geometry.vertices[triangle[0] as usize].shape.is_none();
            if low.z > 0.0 && !is_hidden {
                bands[touched(low.truncate(), high.truncate())]
                    .iter_mut()
                    .for_each(|band| band.0.push(index as u32));
            }
        }
        for (index, Twig { ends: [a, b], .. }) in twigs.iter().enumerate() {
            let pad = a.radius_px.max(b.radius_px) + 1.0;
            bands[touched(a.at.min(b.at) - pad, a.at.max(b.at) + pad)]
                .iter_mut()
                .for_each(|band| band.1.push(index as u32));
        }
        Projected { corners, twigs, bands }
    }
}
