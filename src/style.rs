//! How a plant is drawn. The window and every command draw through here.

use anyhow::Result;
use cultivar_genome::Genome;
use cultivar_growth::{Growth, Skeleton, grow_while};
use cultivar_render::{Backdrop, Camera, Light, Picture, Quality, Scene, Size, View};
use std::fmt;

/// Hears the share of a job that is done, and cancels it by returning false.
pub type Progress<'a> = &'a (dyn Fn(f32) -> bool + Sync);

/// The most segments in a picture that has to come at once. No picture is allowed fewer.
pub const QUICK_SEGMENTS: usize = 100_000;

/// The lights and qualities that have names.
pub const LIGHTS: [(&str, Light); 5] = [
    ("morning", Light::MORNING),
    ("day", Light::DAY),
    ("noon", Light::NOON),
    ("evening", Light::EVENING),
    ("overcast", Light::OVERCAST),
];
pub const QUALITIES: [(&str, Quality); 3] =
    [("draft", Quality::Draft), ("good", Quality::Good), ("best", Quality::Best)];

/// A value's name in such a table, or none.
pub fn name_of<'a, T: PartialEq>(all: &[(&'a str, T)], value: T) -> &'a str {
    all.iter().find(|(_, one)| *one == value).map_or("", |(name, _)| name)
}

/// Sets a value by its name in such a table. An unknown name changes nothing.
pub fn set_named<T: Copy>(slot: &mut T, all: &[(&str, T)], name: &str) {
    *slot = all.iter().find(|(own, _)| *own == name).map_or(*slot, |(_, value)| *value);
}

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
    /// One that a person has steered. With none, the plant is framed whole.
    pub camera: Option<Camera>,
    pub shaded: bool,
    /// These three are for a shaded picture. A transparent one has a shadow only if it keeps it.
    pub light: Light,
    pub quality: Quality,
    pub keeps_shadow: bool,
    /// Trades the outlines of leaves for speed, in a picture that is soon replaced.
    pub draft: bool,
}

impl Style {
    pub fn new(size: Size, backdrop: Backdrop) -> Self {
        Self {
            size,
            backdrop,
            view: View::FRONT,
            camera: None,
            shaded: false,
            light: Light::default(),
            quality: Quality::default(),
            keeps_shadow: false,
            draft: false,
        }
    }

    /// All the detail that shows at this size, which is at most a segment for each pixel.
    pub fn growth(&self) -> Growth {
        let side = self.size.width().max(self.size.height()) as usize;
        let zoom = self.camera.map(|camera| camera.magnification()).filter(|zoom| *zoom > 1.0);
        // In doublings, so that a small zoom need not grow the plant again.
        let pixels = zoom.map_or(side as f32, |zoom| (side as f32 * zoom).log2().ceil().exp2());
        Growth::default().for_pixels(pixels).within((side * side).max(QUICK_SEGMENTS))
    }

    /// The light whose shadow must fit in the picture.
    pub fn framed_shadow(&self) -> Option<Light> {
        (self.shaded && self.keeps_shadow && self.backdrop != Backdrop::Sky).then_some(self.light)
    }

    pub fn framing(&self, plants: &[Skeleton]) -> Camera {
        match (self.camera, self.framed_shadow()) {
            (Some(camera), _) if self.backdrop == Backdrop::Sky => {
                camera.no_lower_than(Camera::lowest_outdoors(plants))
            }
            (Some(camera), _) => camera,
            (None, Some(light)) => Camera::framing_shadows(plants, self.view, self.size, light),
            (None, None) => Scene::framed(plants, self.view, self.size, self.backdrop).camera(),
        }
    }

    pub fn scene<'a>(&self, plants: &'a [Skeleton], camera: Camera) -> Scene<'a> {
        let scene = Scene::new(plants, camera, self.size, self.backdrop);
        scene.lit(self.light).at_quality(self.quality).with_shadow(self.keeps_shadow)
    }

    pub fn paint(
        &self,
        plants: &[Skeleton],
        camera: Camera,
        progress: Progress<'_>,
    ) -> Result<Picture, Cancelled> {
        let scene = self.scene(plants, camera);
        match (self.draft, self.shaded) {
            (true, _) => Ok(scene.draft()),
            (false, true) => scene.shade(progress).ok_or(Cancelled),
            (false, false) => scene.draw_while(progress).ok_or(Cancelled),
        }
    }

    /// One plant.
    pub fn portrait(&self, genome: &Genome, progress: Progress<'_>) -> Result<Picture, Cancelled> {
        let plants = [grow(genome, &self.growth(), progress)?];
        self.paint(&plants, self.framing(&plants), progress)
    }
}
