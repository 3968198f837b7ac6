//! How a plant is drawn. The window and every command draw through here.

use anyhow::Result;
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton, grow_while};
use cultivar_render::{Backdrop, Camera, Picture, Scene, Size, View};
use std::fmt;

/// Hears the share of a job that is done, and cancels it by returning false.
pub type Progress<'a> = &'a (dyn Fn(f32) -> bool + Sync);

/// The most segments in a picture that has to come at once. No picture is allowed fewer.
pub const QUICK_SEGMENTS: usize = 100_000;

/// The error of a job that was cancelled.
#[derive(Debug)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cancelled")
    }
}

impl std::error::Error for Cancelled {}

pub fn report(progress: Progress<'_>, share: f32) -> Result<(), Cancelled> {
    progress(share).then_some(()).ok_or(Cancelled)
}

/// Grows a plant as the first part of a job.
pub fn grow(
    genome: &Genome,
    growth: &Growth,
    progress: Progress<'_>,
) -> Result<Skeleton, Cancelled> {
    grow_while(genome, growth, &|| progress(0.0)).ok_or(Cancelled)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub size: Size,
    pub backdrop: Backdrop,
    pub view: View,
    pub shaded: bool,
    /// Trades the outlines of leaves for speed, in a picture that is soon replaced.
    pub draft: bool,
}

impl Style {
    pub fn new(size: Size, backdrop: Backdrop) -> Self {
        Self { size, backdrop, view: View::FRONT, shaded: false, draft: false }
    }

    /// All the detail that shows at this size, which is at most a segment for each pixel.
    pub fn growth(&self) -> Growth {
        let side = self.size.width().max(self.size.height()) as usize;
        Growth::default().for_pixels(side as f32).within((side * side).max(QUICK_SEGMENTS))
    }

    pub fn framing(&self, plants: &[Skeleton]) -> Camera {
        Camera::framing(plants, self.view, self.size)
    }

    pub fn paint(
        &self,
        plants: &[Skeleton],
        camera: Camera,
        progress: Progress<'_>,
    ) -> Result<Picture, Cancelled> {
        let scene = Scene::new(plants, camera, self.size, self.backdrop);
        match (self.draft, self.shaded) {
            (true, _) => Ok(scene.draft()),
            (false, true) => scene.shade(progress).ok_or(Cancelled),
            (false, false) => scene.draw_while(progress).ok_or(Cancelled),
        }
    }

    /// One plant, framed whole.
    pub fn portrait(&self, genome: &Genome, progress: Progress<'_>) -> Result<Picture, Cancelled> {
        let plants = [grow(genome, &self.growth(), progress)?];
        self.paint(&plants, self.framing(&plants), progress)
    }
}
