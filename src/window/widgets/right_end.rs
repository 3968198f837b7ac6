//! Controls at the right end of a row.
//!
//! Tab visits widgets in the order in which they are made, so a right-to-left layout would be read
//! backwards. These are made from left to right, in the width that they last took.

use egui::{Align, Id, Layout, Ui, UiBuilder, vec2};

pub struct RightEnd {
    ui: Ui,
    id: Id,
    width: f32,
}

impl RightEnd {
    /// Takes its room from a horizontal `row`. No two on show have one `name`.
    pub fn of(row: &mut Ui, name: &'static str) -> Self {
        let (id, room) = (Id::unique(("right end", name)), row.available_rect_before_wrap());
        let width: f32 = row.data(|data| data.get_temp(id)).unwrap_or_default();
        let rect = room.translate(vec2(room.width() - width, 0.0));
        let layout = Layout::left_to_right(Align::Center);
        let ui = row.new_child(UiBuilder::new().id_salt(name).max_rect(rect).layout(layout));
        row.set_min_height(room.height());
        row.set_max_width((room.width() - width - row.spacing().item_spacing.x).max(0.0));
        // That puts the cursor back at the start of the row.
        row.add_space(room.min.x - row.cursor().min.x);
        Self { ui, id, width }
    }

    pub fn show<T>(mut self, contents: impl FnOnce(&mut Ui) -> T) -> T {
        let result = contents(&mut self.ui);
        let width = self.ui.min_rect().width();
        if (width - self.width).abs() > 0.5 {
            self.ui.data_mut(|data| data.insert_temp(self.id, width));
            self.ui.ctx().request_discard("the right end of a row changed its width");
            self.ui.ctx().request_repaint();
        }
        result
    }
}
