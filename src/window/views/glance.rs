//! Which tile the pointer is on, and so which plant is shown large.

use crate::window::theme::GAP;
use egui::{Event, Popup, Rect, Ui};

/// A pointer that merely rests on the grid gives way to the keys, and to a new generation.
pub struct Glance<T> {
    at: Option<T>,
    /// The focus when it was last followed.
    focus: Option<T>,
    /// What is under the pointer in this frame.
    under: Option<T>,
}

impl<T> Default for Glance<T> {
    fn default() -> Self {
        Self { at: None, focus: None, under: None }
    }
}

impl<T: Copy + PartialEq> Glance<T> {
    /// The gaps between tiles count, so that crossing one does not flash the focused plant.
    pub fn notice(&mut self, ui: &Ui, tile: Rect, which: T) {
        if ui.rect_contains_pointer(tile.expand(GAP / 2.0)) {
            self.under = Some(which);
        }
    }

    /// Call it once a frame, after all the tiles.
    pub fn follow(&mut self, ui: &Ui, focus: Option<T>) -> Option<T> {
        let is_move = |event: &Event| matches!(event, Event::PointerMoved(_));
        let has_moved = ui.input(|input| input.events.iter().any(is_move));
        let has_same_focus = std::mem::replace(&mut self.focus, focus) == focus;
        let is_busy = Popup::is_any_open(ui.ctx())
            || ui.ctx().dragged_id().is_some()
            || ui.ctx().text_edit_focused();
        let stays = |under: &T| has_moved || (has_same_focus && self.at == Some(*under));
        self.at = self.under.take().filter(|under| !is_busy && stays(under));
        self.at
    }

    pub fn at(&self) -> Option<T> {
        self.at
    }
}
