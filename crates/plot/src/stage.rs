//! Where a plant falls on a page.

use crate::{BadPage, Page};
use cultivar_growth::{Leaf, Skeleton};
use cultivar_render::{Camera, Size};
use glam::{Vec2, Vec3};

/// The longer side of the picture that places are worked out in, and that tones are read from: for a
/// small page and a large one.
const PICTURE_PX: [f32; 2] = [128.0, 520.0];

/// A plant before a camera, and the page that it goes on.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub(crate) plants: &'a [Skeleton; 1],
    pub(crate) camera: Camera,
    pub(crate) page: Page,
    room: Vec2,
    /// Whether the camera's whole picture goes on the page, so that other views have the same scale.
    pub(crate) is_steady: bool,
}

/// Takes a plant to the page. There x is right, y down and z away, all in millimetres.
pub(crate) struct Placing<Sight> {
    sight: Sight,
    eye: Vec3,
    mm_per_px: f32,
    shift: Vec2,
    /// The distance of the plant's middle, and the millimetres to a metre there.
    middle: (f32, f32),
}

pub(crate) trait Sight: Fn(Vec3) -> Option<([f32; 2], f32)> {}
impl<F: Fn(Vec3) -> Option<([f32; 2], f32)>> Sight for F {}

impl<'a> Stage<'a> {
    /// `camera` is framed for a picture of [`Self::picture`].
    pub fn new(
        plants: &'a [Skeleton; 1],
        camera: Camera,
        page: Page,
        is_steady: bool,
    ) -> Result<Self, BadPage> {
        Ok(Self { plants, camera, page, room: page.room()?, is_steady })
    }

    pub fn picture(page: Page) -> Size {
        page.picture((2.0 * page.size_mm.max_element()).clamp(PICTURE_PX[0], PICTURE_PX[1]))
    }

    /// The least and greatest corner within the margins.
    pub(crate) fn limits(&self) -> (Vec2, Vec2) {
        let corner = (self.page.size_mm - self.room) / 2.0;
        (corner, corner + self.room)
    }

    /// Where the root is on a page that is steady.
    pub fn root_mm(&self) -> Vec2 {
        self.placing(&[], 0.0).place(self.plants[0].root()).0.truncate()
    }

    /// The plant is as large as leaves `pad` to spare round it and these leaves.
    pub(crate) fn placing(&self, leaves: &[Leaf], pad: f32) -> Placing<impl Sight + use<>> {
        let (plant, picture) = (&self.plants[0], Self::picture(self.page));
        let sight = self.camera.sight(picture);
        let points = plant.points().iter().map(|point| (point.position, point.radius));
        let blades = leaves.iter().flat_map(|leaf| {
            [(leaf.centre(), leaf.side.length()), (leaf.position + leaf.axis, 0.0)]
        });
        let discs = points.chain(blades).filter_map(|(at, radius)| {
            sight(at).map(|(at, scale)| {
                (Vec2::from(at) - radius * scale, Vec2::from(at) + radius * scale)
            })
        });
        let whole = (Vec2::ZERO, Vec2::new(picture.width() as f32, picture.height() as f32));
        let own = discs.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).filter(|_| !self.is_steady);
        let ((low, high), pad) = own.map_or((whole, 0.0), |own| (own, pad));
        let mm_per_px = ((self.room - 2.0 * pad).max(0.3 * self.room)
            / (high - low).max(Vec2::ONE))
        .min_element();
        let centre = plant.bounds().0.midpoint(plant.bounds().1);
        let middle = (
            self.camera.eye().distance(centre),
            sight(centre).map_or(1.0, |seen| seen.1) * mm_per_px,
        );
        let shift = self.page.size_mm / 2.0 - low.midpoint(high) * mm_per_px;
        Placing { sight, eye: self.camera.eye(), mm_per_px, shift, middle }
    }

    /// Whether it is seen from the side, rising from its root.
    pub(crate) fn stands(&self) -> bool {
        let plant = &self.plants[0];
        let lowest = plant.lowest_wood();
        plant.limbs().first().is_some_and(|trunk| !trunk.closed)
            && plant.root().y - lowest < 0.03 * plant.size()
            && self.camera.view().pitch_deg.abs() <= 20.0
    }
}

impl<S: Sight> Placing<S> {
    /// Where a point goes, and the millimetres to a metre there.
    pub fn place(&self, point: Vec3) -> (Vec3, f32) {
        let (at, scale) = (self.sight)(point).unwrap_or_default();
        let depth = (self.eye.distance(point) - self.middle.0) * self.middle.1;
        ((Vec2::from(at) * self.mm_per_px + self.shift).extend(depth), scale * self.mm_per_px)
    }

    pub fn mm_per_metre(&self) -> f32 {
        self.middle.1
    }

    /// Where a place on the page is in the stage's picture.
    pub fn pixel(&self, at: Vec2) -> Vec2 {
        (at - self.shift) / self.mm_per_px
    }

    /// A leaf on the page, turned far enough towards the viewer to show its outline.
    pub fn leaf(&self, leaf: &Leaf) -> Leaf {
        let ((start, scale), tip) =
            (self.place(leaf.position), self.place(leaf.position + leaf.axis).0);
        let (length, width) = (leaf.axis.length() * scale, leaf.side.length() * scale);
        let (axis, side) = (
            (tip - start).truncate(),
            (self.place(leaf.position + leaf.side).0 - start).truncate(),
        );
        let heading = axis.normalize_or(Vec2::NEG_Y);
        let shown = axis.length().max(0.75 * length);
        let side = heading.perp() * heading.perp_dot(side).abs().max(0.75 * width);
        let axis = (heading * shown).extend(tip.z - start.z);
        Leaf::loose([start, axis, side.extend(0.0)], leaf.colour, leaf.shape)
    }
}
