//! The window's size, which is kept between runs.

use egui::{Context, Vec2, ViewportBuilder, vec2};
use serde::{Deserialize, Serialize};
use std::time::Duration;

const LEAST: Vec2 = vec2(860.0, 580.0);
const MOST: Vec2 = vec2(8192.0, 8192.0);
/// A size is noted once it has lasted this long, so that a resize is one write.
const SETTLE_SECONDS: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    /// In the system's points, when it is not maximised.
    size: [f32; 2],
    maximised: bool,
}

impl Default for Shape {
    fn default() -> Self {
        Self { size: [1280.0, 860.0], maximised: false }
    }
}

impl Shape {
    pub fn viewport(self) -> ViewportBuilder {
        let size = Vec2::from(self.size).clamp(LEAST, MOST);
        ViewportBuilder::default()
            .with_inner_size(size)
            .with_min_inner_size(LEAST)
            .with_maximized(self.maximised)
    }

    /// Call it once a frame.
    pub fn follow(&mut self, context: &Context) {
        let (maximised, is_full) = context.input(|input| {
            (input.viewport().maximized == Some(true), input.viewport().fullscreen == Some(true))
        });
        let size = (context.viewport_rect().size() * context.zoom_factor()).round().into();
        let now = Self { size: if maximised || is_full { self.size } else { size }, maximised };
        let (id, time) = (egui::Id::unique("window shape"), context.time());
        let since = context.data_mut(|data| {
            let last = data.get_temp_mut_or_insert_with(id, || (now, time));
            *last = if last.0 == now { *last } else { (now, time) };
            last.1
        });
        let is_closing = context.input(|input| input.viewport().close_requested());
        if time - since >= SETTLE_SECONDS || is_closing {
            *self = now;
        } else if now != *self {
            context.request_repaint_after(Duration::from_secs_f64(SETTLE_SECONDS));
        }
    }
}
