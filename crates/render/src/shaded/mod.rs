//! The shaded picture: true leaves and bark, under a sun and a sky that reach into the crown only
//! through its gaps. Tiles are drawn on all cores.

mod ambient;
mod bark;
mod beams;
mod cells;
mod clumps;
mod fruit;
mod geometry;
mod lighting;
mod litter;
mod matter;
mod pools;
mod quality;
mod raster;
mod setting;
mod shelter;
mod sight;
mod sun;
mod tile;
mod turf;
mod veil;
mod vignette;

pub use quality::Quality;
pub use shelter::Shelter;

use crate::{Picture, Scene, Size, ground, tone::Tone};
use ambient::{Ambient, Sky};
use bark::Rinds;
use cultivar_mesh::Mesh;
use geometry::Geometry;
use glam::{IVec2, Vec4, ivec2};
use lighting::Lighting;
use quality::Effort;
use rayon::prelude::*;
use setting::Setting;
use sight::Sight;
use std::sync::{Mutex, PoisonError};
use sun::SunMap;
use tile::{Shot, Tile};

/// A tile's samples fit in a processor's own cache.
const TILE_PX: i32 = 64;
/// The pixels of the picture to a cell of the sky's grid, until the quality allows no more cells.
const PX_PER_CELL: f32 = 7.0;
/// A coarser map of the sun would let light into the crown, and make a small picture paler.
const LEAST_TEXELS: f32 = 400.0;

type Progress<'a> = &'a (dyn Fn(f32) -> bool + Sync);

impl Scene<'_> {
    /// The shaded picture. `progress` hears the share that is done, and cancels by returning false.
    pub fn shade(&self, progress: &(dyn Fn(f32) -> bool + Sync)) -> Option<Picture> {
        let (scene, effort) = self.enlarged();
        scene.shade_geometry(&Geometry::of_scene(&scene, &effort), &effort, progress)
    }

    /// The shaded picture of a mesh that stands in for the plants, as a preview of an export.
    pub fn shade_mesh(
        &self,
        mesh: Mesh,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Option<Picture> {
        let (scene, effort) = self.enlarged();
        scene.shade_geometry(&Geometry::of_mesh(mesh), &effort, progress)
    }

    /// The scene at the size that it is drawn at. A vast picture gains nothing by being larger still.
    fn enlarged(&self) -> (Self, Effort) {
        let (mut effort, (width, height)) =
            (self.quality.effort(), (self.size.width(), self.size.height()));
        effort.zoom = effort.zoom.min(Size::MAX_SIDE / width.max(height));
        (Self { size: Size::nearest(width * effort.zoom, height * effort.zoom), ..*self }, effort)
    }

    fn shade_geometry(
        &self,
        geometry: &Geometry,
        effort: &Effort,
        progress: Progress<'_>,
    ) -> Option<Picture> {
        progress(0.05).then_some(())?;
        let lens = self.lens();
        let (screen, zoom) = (lens.size.as_ivec2(), effort.zoom as i32);
        let sight = Sight::through(lens, 0.004 * ground::scale(self.plants));
        let stage =
            || (sight.sort(geometry, screen, IVec2::splat(TILE_PX)), Setting::new(self, geometry));
        let (lighting, (lists, setting)) = self.lighting(geometry, effort, progress, stage)?;
        let shot = Shot { lens, sight, geometry, lighting, setting, most_things: effort.things };
        let size = Size::nearest(self.size.width() / effort.zoom, self.size.height() / effort.zoom);
        let leafiness = vec![0; size.width() as usize * size.height() as usize];
        let work = Mutex::new((Print { picture: Picture::filled(size, None), leafiness }, 0));
        let across = (screen.x + TILE_PX - 1) / TILE_PX;
        lists.par_iter().with_max_len(32).enumerate().try_for_each_init(
            Tile::default,
            |tile, (index, things)| {
                let corner = ivec2(index as i32 % across, index as i32 / across) * TILE_PX;
                let extent = (screen - corner).min(IVec2::splat(TILE_PX));
                tile.draw(&shot, things, corner, extent);
                let mut work = work.lock().unwrap_or_else(PoisonError::into_inner);
                work.0.set(tile, corner, extent, zoom);
                work.1 += 1;
                progress(0.4 + 0.6 * work.1 as f32 / lists.len() as f32).then_some(())
            },
        )?;
        let mut print = work.into_inner().unwrap_or_else(PoisonError::into_inner).0;
        clumps::bring_out(&mut print.picture, &print.leafiness);
        Some(print.picture)
    }

    /// The last step uses few cores, so `meanwhile` is done beside it.
    fn lighting<T: Send>(
        &self,
        geometry: &Geometry,
        effort: &Effort,
        progress: Progress<'_>,
        meanwhile: impl FnOnce() -> T + Send,
    ) -> Option<(Lighting, T)> {
        let (lens, day, level) = (self.lens(), self.daylight(), ground::level(self.plants));
        // A forest is deep, so it needs more for the same detail.
        let crowd = if self.plants.len() > 1 { 1.3 } else { 1.0 };
        let side_px = lens.size.element_product().sqrt() * self.camera.magnification().max(1.0);
        let texels = (effort.sun_per_px * side_px).clamp(LEAST_TEXELS, effort.sun_texels) * crowd;
        let cells = (side_px / PX_PER_CELL).clamp(40.0, effort.sky_cells) * crowd;
        let (low, high) = self.bounds();
        let low = if self.plants.iter().all(|plant| ground::standing(plant) == 1.0) {
            low.with_y(level)
        } else {
            low
        };
        // The sun's map is shared out in bands, so it comes after what takes one core.
        let (sky, (rinds, sun)) = rayon::join(
            || Sky::new(geometry, (low, high), &day, cells, effort.sky_ways),
            || {
                rayon::join(
                    || Rinds::new(self, geometry),
                    || (!day.is_overcast).then(|| SunMap::new(geometry, day.sun, texels)),
                )
            },
        );
        let raised =
            day.framed_sun().filter(|_| self.camera.holds_shadows() && veil::strength(self) > 0.0);
        let raised_sun = raised.map(|sun| SunMap::new(geometry, sun, texels));
        progress(0.3).then_some(())?;
        let (ambient, other) = rayon::join(
            || Ambient::new(geometry, sky, sun.as_ref(), &day, Setting::floor(self)),
            meanwhile,
        );
        let tone = Tone::new(self);
        let gains = [tone.wood_gain, tone.foliage_gain].map(|gain| gain * gain);
        Some((Lighting { day, sun, raised_sun, ambient, rinds, gains }, other))
    }
}

/// The picture so far, and the share of each pixel that leaves fill, out of 255.
struct Print {
    picture: Picture,
    leafiness: Vec<u8>,
}

impl Print {
    /// Sets a tile that is drawn `zoom` times as large.
    fn set(&mut self, tile: &Tile, corner: IVec2, extent: IVec2, zoom: i32) {
        let (width, share) = (self.picture.size().width() as i32, 1.0 / (zoom * zoom) as f32);
        let pixels = self.picture.pixels_mut();
        for y in 0..extent.y / zoom {
            for x in 0..extent.x / zoom {
                let line = |line: i32| {
                    &tile.pixels[((y * zoom + line) * extent.x + x * zoom) as usize..]
                        [..zoom as usize]
                };
                let add = |(colour, leaves): (Vec4, f32), own: &(Vec4, f32)| {
                    (colour + own.0, leaves + own.1)
                };
                let (colour, leaves) = (0..zoom).flat_map(line).fold((Vec4::ZERO, 0.0), add);
                let index = ((corner.y / zoom + y) * width + corner.x / zoom + x) as usize;
                pixels[index] = (colour * share + 0.5).as_u8vec4().into();
                self.leafiness[index] = (255.0 * leaves * share + 0.5) as u8;
            }
        }
    }
}
