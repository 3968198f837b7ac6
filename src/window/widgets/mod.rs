//! Parts that several views use.

pub mod icon;
mod right_end;
mod search;
pub mod tile;
pub mod viewport;

pub use right_end::RightEnd;
pub use search::Search;

use super::{action::is_press, theme};
use cultivar_render::Size;
use egui::{
    Button, Key, KeyboardShortcut, Modifiers, Rect, Response, RichText, TextEdit, TextureId, Ui,
    Vec2, WidgetInfo,
    accesskit::Role,
    emath::GuiRounding,
    text::{CCursor, CCursorRange},
    vec2,
};
use std::ops::Range;

/// Room for every label that the Breed button takes, so that what is beside it stays still.
const PRIMARY_WIDTH: f32 = 128.0;

/// The one button in a view that most people want next.
pub fn primary(ui: &mut Ui, text: &str, is_enabled: bool) -> Response {
    let colours = theme::palette(ui);
    let button = match is_enabled {
        true => Button::new(RichText::new(text).color(colours.on_accent)).fill(colours.accent),
        false => Button::new(text),
    };
    ui.add_enabled(is_enabled, button.min_size(vec2(PRIMARY_WIDTH, 0.0)))
}

/// A rectangle snapped to the screen's own pixels, and how many it covers.
pub fn physical(ui: &Ui, rect: Rect) -> (Rect, Size) {
    let rect = rect.round_to_pixels(ui.pixels_per_point());
    let pixels = (rect.size() * ui.pixels_per_point()).round();
    (rect, Size::nearest(pixels.x as u32, pixels.y as u32))
}

/// A rounded card, with a picture as large as fits in it if there is one.
pub fn card(ui: &Ui, rect: Rect, picture: Option<(TextureId, Vec2)>) {
    let rounding = theme::ROUNDING.min(rect.height() / 8.0);
    ui.painter().rect_filled(rect, rounding, theme::palette(ui).card);
    if let Some((texture, size)) = picture {
        let fitted = Rect::from_center_size(rect.center(), size * (rect.size() / size).min_elem());
        egui::Image::new((texture, size)).corner_radius(rounding).paint_at(ui, fitted);
    }
}

/// Makes a button of a picture that is painted already. Unlike a tile, it takes the keyboard.
pub fn picture_button(ui: &Ui, rect: Rect, label: &str) -> Response {
    let button = ui.interact(rect, ui.next_auto_id().with(label), egui::Sense::click());
    button.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
    if button.hovered() || button.has_focus() {
        let stroke = (2.0, theme::palette(ui).accent);
        ui.painter().rect_stroke(rect, theme::ROUNDING, stroke, egui::StrokeKind::Inside);
    }
    if button.gained_focus() {
        button.scroll_to_me(None);
    }
    button.on_hover_cursor(egui::CursorIcon::PointingHand)
}

/// A field for a name. All its text is selected as it gains the keyboard, so that typing replaces it.
pub fn name_field(ui: &mut Ui, label: &str, name: &mut String, width: f32) -> Response {
    let field = TextEdit::singleline(name).hint_text("Give it a name…").char_limit(200);
    let field = ui.add(field.margin(vec2(6.0, 4.0)).desired_width(width));
    field.widget_info(|| WidgetInfo::labeled(Role::TextInput, ui.is_enabled(), label));
    if field.gained_focus() {
        select(ui, &field, 0..name.chars().count());
    }
    field
}

/// Selects these characters of a text field.
pub fn select(ui: &Ui, field: &Response, Range { start, end }: Range<usize>) {
    let mut state = TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(start), CCursor::new(end))));
    state.store(ui.ctx(), field.id);
}

/// Whether a key was pressed with no modifier.
pub fn pressed(ui: &Ui, key: Key) -> bool {
    presses(ui, key) > 0
}

fn presses(ui: &Ui, wanted: Key) -> isize {
    let is_it =
        |event: &&egui::Event| is_press(event, KeyboardShortcut::new(Modifiers::NONE, wanted));
    ui.input(|input| input.events.iter().filter(is_it).count() as isize)
}

/// How far the arrow keys moved this frame, right and down.
pub fn arrows(ui: &Ui) -> (isize, isize) {
    (
        presses(ui, Key::ArrowRight) - presses(ui, Key::ArrowLeft),
        presses(ui, Key::ArrowDown) - presses(ui, Key::ArrowUp),
    )
}
