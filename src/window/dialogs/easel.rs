//! A sheet to draw on, as the pad and the marking of a picture both have.

use crate::window::{action::Command, widgets::RightEnd};
use egui::{
    Button, CursorIcon, Event, Painter, PointerButton, Pos2, Rect, Response, Sense, Ui, Vec2,
    WidgetInfo, accesskit::Role, vec2,
};

/// The height of all else in the dialog.
const FURNITURE: f32 = 240.0;

pub enum Erase {
    Last,
    All,
}

/// A sheet of these proportions, as large as the window allows.
pub fn sheet(ui: &mut Ui, label: &str, size: Vec2) -> (Response, Painter) {
    let height = (ui.ctx().content_rect().height() - FURNITURE).clamp(200.0, ui.available_width());
    let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let rect = Rect::from_center_size(room.center(), size * (room.size() / size).min_elem());
    let response = ui.interact(rect, ui.scope_id().with(label), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, label));
    (response.on_hover_cursor(CursorIcon::Crosshair), ui.painter_at(rect))
}

/// Adds the pointer's way to `line`, in pixels of a sheet of this `size`, and gives the lines that have
/// ended. It goes by events, as a quick hand may draw several between two frames.
pub fn follow(sheet: &Response, size: Vec2, line: &mut Vec<Pos2>) -> Vec<Vec<Pos2>> {
    let mut ended = Vec::new();
    for event in sheet.ctx.input(|input| input.events.clone()) {
        let (at, is_last) = match event {
            Event::PointerButton { pos, pressed: true, button: PointerButton::Primary, .. }
                if sheet.rect.contains(pos) =>
            {
                (pos, false)
            }
            _ if line.is_empty() => continue,
            Event::PointerButton {
                pos, pressed: false, button: PointerButton::Primary, ..
            } => (pos, true),
            Event::PointerMoved(pos) => (pos, false),
            _ => continue,
        };
        let at = ((sheet.rect.clamp(at) - sheet.rect.min) / sheet.rect.size() * size).to_pos2();
        line.extend(line.last().is_none_or(|last| last.distance(at) >= 1.0).then_some(at));
        ended.extend(is_last.then(|| std::mem::take(line)));
    }
    ended
}

/// Points along a line, about so far apart.
pub fn dabs(line: &[Pos2], spacing: f32) -> impl Iterator<Item = Pos2> + '_ {
    let mut run = 0.0;
    let between = line.array_windows().flat_map(move |[from, to]: &[Pos2; 2]| {
        let (start, length) = (run, from.distance(*to) / spacing);
        run += length;
        (start as usize + 1..=run as usize)
            .map(move |dab| from.lerp(*to, (dab as f32 - start) / length))
    });
    line.first().copied().into_iter().chain(between)
}

/// At the right of a row. Undo has its usual keys too.
pub fn undo_and_clear(ui: &mut Ui, can_undo: bool, can_clear: bool) -> Option<Erase> {
    RightEnd::of(ui, "easel").show(|ui| {
        let keys = ui.input_mut(|input| input.consume_shortcut(&Command::Back.shortcut()));
        let undoes = ui.add_enabled(can_undo, Button::new("Undo")).clicked() || keys;
        let clears = ui.add_enabled(can_clear, Button::new("Clear")).clicked();
        clears.then_some(Erase::All).or(undoes.then_some(Erase::Last))
    })
}
