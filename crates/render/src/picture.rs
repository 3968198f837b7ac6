use glam::{Vec2, vec2};
use tiny_skia::{BlendMode, FilterQuality, Pixmap, PixmapPaint, Transform};

/// A picture's size in pixels, from 1 to [`Size::MAX_SIDE`] each way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    width: u32,
    height: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a picture of {0}×{1} is outside the limit of 1 to 16,384 pixels a side")]
pub struct BadSize(u32, u32);

impl Size {
    pub const MAX_SIDE: u32 = 16_384;

    pub fn new(width: u32, height: u32) -> Result<Self, BadSize> {
        let size = Self::nearest(width, height);
        if (size.width, size.height) == (width, height) {
            Ok(size)
        } else {
            Err(BadSize(width, height))
        }
    }

    /// The valid size that is nearest to this one.
    pub fn nearest(width: u32, height: u32) -> Self {
        Self { width: width.clamp(1, Self::MAX_SIDE), height: height.clamp(1, Self::MAX_SIDE) }
    }

    pub fn width(self) -> u32 {
        self.width
    }

    pub fn height(self) -> u32 {
        self.height
    }

    pub(crate) fn vector(self) -> Vec2 {
        vec2(self.width as f32, self.height as f32)
    }
}

/// Rows of sRGB pixels from the top down, with premultiplied alpha.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture(pub(crate) Pixmap);

impl Picture {
    /// A picture of one colour, or a transparent one.
    pub fn filled(size: Size, colour: Option<[u8; 3]>) -> Self {
        let pixel = colour.map_or([0; 4], |[red, green, blue]| [red, green, blue, 255]);
        let bytes = vec![pixel; size.width as usize * size.height as usize].into_flattened();
        let pixmap = tiny_skia::IntSize::from_wh(size.width, size.height)
            .and_then(|size| Pixmap::from_vec(bytes, size));
        Self(pixmap.expect("a size is within tiny-skia's limits"))
    }

    pub fn size(&self) -> Size {
        Size { width: self.0.width(), height: self.0.height() }
    }

    pub fn pixels(&self) -> &[[u8; 4]] {
        self.0.data().as_chunks().0
    }

    pub fn pixels_mut(&mut self) -> &mut [[u8; 4]] {
        self.0.data_mut().as_chunks_mut().0
    }

    pub(crate) fn stretched(&self, size: Size) -> Self {
        let (mut large, scale) = (Self::filled(size, None), size.vector() / self.size().vector());
        let paint = PixmapPaint {
            opacity: 1.0,
            blend_mode: BlendMode::Source,
            quality: FilterQuality::Bilinear,
        };
        large.0.draw_pixmap(
            0,
            0,
            self.0.as_ref(),
            &paint,
            Transform::from_scale(scale.x, scale.y),
            None,
        );
        large
    }

    /// Fades towards another picture of the same size, by a share from 0 to 1.
    pub fn dissolve(&mut self, other: &Self, share: f32) {
        for (own, other) in self.0.data_mut().iter_mut().zip(other.0.data()) {
            *own = (f32::from(*own) * (1.0 - share) + f32::from(*other) * share + 0.5) as u8;
        }
    }
}
