//! Where the tiles of the grid go.

use crate::window::{
    theme::GAP,
    widgets::tile::{self, LEAST_CAPTIONED},
};
use cultivar_render::Size;
use egui::{Pos2, Rect, Ui, Vec2, vec2};

pub struct Cells {
    pub columns: usize,
    /// Whether tiles have room for a caption.
    pub has_strip: bool,
    corner: Pos2,
    pitch: Vec2,
}

impl Cells {
    /// So many, in the space that is left.
    pub fn new(ui: &Ui, count: usize) -> Self {
        let (mut area, count) = (ui.available_rect_before_wrap(), count.max(1));
        area.max += vec2(GAP, GAP / 2.0);
        let pitch_for =
            |columns: usize| area.size() / vec2(columns as f32, count.div_ceil(columns) as f32);
        // Large plants matter most, and a full last row next.
        let merit = |columns: &usize| {
            pitch_for(*columns).min_elem() * if count.is_multiple_of(*columns) { 1.3 } else { 1.0 }
        };
        let columns = (1..=count).max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(1);
        let pitch = (pitch_for(columns) * ui.pixels_per_point()).floor() / ui.pixels_per_point();
        Self { columns, has_strip: pitch.x - GAP > LEAST_CAPTIONED, corner: area.min, pitch }
    }

    pub fn rect(&self, index: usize) -> Rect {
        let place = vec2((index % self.columns) as f32, (index / self.columns) as f32);
        Rect::from_min_size(self.corner + self.pitch * place, self.pitch - Vec2::splat(GAP))
    }

    pub fn picture_size(&self, ui: &Ui) -> Size {
        tile::picture_area(ui, self.rect(0), self.has_strip).1
    }
}
