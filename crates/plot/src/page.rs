use cultivar_render::Size;
use glam::{Vec2, vec2};

/// A sheet of paper, or of what is to be cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Page {
    pub size_mm: Vec2,
    /// None for the usual one.
    pub margin_mm: Option<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "a margin of {margin} mm leaves less than {} mm of a page of {width} × {height} mm",
    Page::LEAST_MM
)]
pub struct BadPage {
    margin: f32,
    width: f32,
    height: f32,
}

impl Page {
    pub const LEAST_MM: f32 = 10.0;
    pub const MOST_MM: f32 = 3000.0;
    pub const A4: Self = Self { size_mm: vec2(210.0, 297.0), margin_mm: None };
    /// Upright.
    pub const NAMED: [(&str, Vec2); 4] = [
        ("A5", vec2(148.0, 210.0)),
        ("A4", Self::A4.size_mm),
        ("A3", vec2(297.0, 420.0)),
        ("Letter", vec2(215.9, 279.4)),
    ];

    pub fn margin(self) -> f32 {
        let usual = (self.size_mm.min_element() / 14.0).round().min(15.0);
        self.margin_mm.unwrap_or(usual.min(self.widest_margin()))
    }

    pub fn widest_margin(self) -> f32 {
        0.5 * (self.size_mm.min_element() - Self::LEAST_MM)
    }

    /// The size within the margins.
    pub fn room(self) -> Result<Vec2, BadPage> {
        let (room, [width, height]) = (self.size_mm - 2.0 * self.margin(), self.size_mm.to_array());
        let error = BadPage { margin: self.margin(), width, height };
        (self.margin() <= self.widest_margin()).then_some(room).ok_or(error)
    }

    /// A picture with the shape of the room within the margins, and this longer side.
    pub fn picture(self, side_px: f32) -> Size {
        let room = self.room().unwrap_or(self.size_mm);
        let size = (room * (side_px / room.max_element())).round();
        Size::nearest(size.x as u32, size.y as u32)
    }
}
