use crate::{
    Camera, Light, Picture, Quality, Size, View, camera::Lens, ground, landscape::Landscape,
    light::Daylight, vector,
};
use cultivar_growth::Skeleton;
use glam::Vec3;

/// A draft's sky is drawn so many times smaller. At full size, the sky would take far longer than the plant.
const DRAFT_SKY_PX: u32 = 4;

/// What stands behind the plants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backdrop {
    /// The plants alone, with no ground or shadow.
    Transparent,
    /// sRGB.
    Colour([u8; 3]),
    /// Open country: a sky, a meadow, and woods and hills on the horizon.
    Sky,
}

impl Backdrop {
    pub const PAPER: Self = Self::Colour([247, 244, 236]);
    pub const NIGHT: Self = Self::Colour([33, 38, 43]);

    /// For the sky, its colour low down.
    pub fn colour(self) -> Option<[u8; 3]> {
        match self {
            Self::Transparent => None,
            Self::Colour(colour) => Some(colour),
            Self::Sky => Some([200, 219, 238]),
        }
    }
}

/// Plants, and how to show them.
#[derive(Clone, Copy, Debug)]
pub struct Scene<'a> {
    pub(crate) plants: &'a [Skeleton],
    pub(crate) camera: Camera,
    pub(crate) size: Size,
    pub(crate) backdrop: Backdrop,
    pub(crate) light: Light,
    pub(crate) quality: Quality,
    pub(crate) keeps_shadow: bool,
}

impl<'a> Scene<'a> {
    pub fn new(plants: &'a [Skeleton], camera: Camera, size: Size, backdrop: Backdrop) -> Self {
        let (light, quality) = (Light::default(), Quality::default());
        Self { plants, camera, size, backdrop, light, quality, keeps_shadow: false }
    }

    /// With a camera that shows the plants whole.
    pub fn framed(plants: &'a [Skeleton], view: View, size: Size, backdrop: Backdrop) -> Self {
        let camera = match backdrop {
            Backdrop::Sky => Camera::standing_before(plants, view, size),
            _ => Camera::framing(plants, view, size),
        };
        Self::new(plants, camera, size, backdrop)
    }

    /// The light of the shaded picture.
    pub fn lit(self, light: Light) -> Self {
        Self { light, ..self }
    }

    /// The quality of the shaded picture.
    pub fn at_quality(self, quality: Quality) -> Self {
        Self { quality, ..self }
    }

    /// Whether a shaded picture with no backdrop keeps the plants' shadow, as a dark veil.
    pub fn with_shadow(self, keeps_shadow: bool) -> Self {
        Self { keeps_shadow, ..self }
    }

    pub fn camera(&self) -> Camera {
        self.camera
    }

    /// The vector picture: antialiased, tapered lines and flat leaves. It uses one thread.
    pub fn draw(&self) -> Picture {
        let mut picture = self.stage();
        vector::paint(&vector::marks(self), &mut picture);
        picture
    }

    /// Like [`draw`](Self::draw). `progress` hears the share that is done, and cancels by returning false.
    pub fn draw_while(&self, progress: &dyn Fn(f32) -> bool) -> Option<Picture> {
        let (mut picture, marks) = (self.stage(), vector::marks(self));
        vector::paint_with(false, &marks, &mut picture, progress).then_some(picture)
    }

    /// A quicker [`draw`](Self::draw) for following a drag, with plain leaves, flat branches and a blurred sky.
    pub fn draft(&self) -> Picture {
        let mut picture = if self.backdrop == Backdrop::Sky {
            let [width, height] =
                [self.size.width(), self.size.height()].map(|side| side.div_ceil(DRAFT_SKY_PX));
            Self { size: Size::nearest(width, height), ..*self }.stage().stretched(self.size)
        } else {
            self.stage()
        };
        vector::paint_with(true, &vector::marks(self), &mut picture, &|_| true);
        picture
    }

    /// The backdrop and the soft shadows on it, with no plants yet.
    #[doc(hidden)]
    pub fn stage(&self) -> Picture {
        let mut picture = Picture::filled(self.size, self.backdrop.colour());
        if self.backdrop == Backdrop::Sky {
            Landscape::new(self).paint(&mut picture);
        }
        ground::shadows(self).iter().for_each(|shadow| shadow.paint(&mut picture));
        picture
    }

    pub(crate) fn lens(&self) -> Lens {
        self.camera.lens(self.size)
    }

    pub(crate) fn daylight(&self) -> Daylight {
        Daylight::new(self.light, self.camera.view())
    }

    /// The box round all the plants.
    pub(crate) fn bounds(&self) -> (Vec3, Vec3) {
        let boxes = self.plants.iter().map(Skeleton::bounds);
        boxes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((Vec3::ZERO, Vec3::ONE))
    }

    /// The least and greatest depth of that box.
    pub(crate) fn depths(&self) -> (f32, f32) {
        let ((low, high), lens) = (self.bounds(), self.lens());
        let middle = lens.view_from_world((low + high) / 2.0).z;
        let reach = ((high - low).dot(lens.forward.abs()) / 2.0)
            .max(0.3 * (high - low).max_element())
            + 1e-9;
        (middle - reach, middle + reach)
    }
}
