//! The picture that plants are fitted to, beside the grid, and the ways to bring one.

use super::Cx;
use crate::window::{
    action::{Action, Command},
    theme::{self, GAP},
    widgets::card,
};
use egui::{Button, RichText, Sense, Ui, Vec2, WidgetInfo, accesskit::Role, vec2};

/// The height of the three buttons beside the picture, and that with a title.
const SMALLEST: f32 = 74.0;
const TITLED: f32 = 96.0;

pub fn invitation(ui: &mut Ui, cx: &mut Cx<'_>) {
    ui.spacing_mut().item_spacing.x = 4.0;
    for (words, link, tip, command) in [
        (
            "Start from",
            "a picture",
            "A photo, a cut-out or a drawing. You can also drop or paste one",
            Command::Open,
        ),
        ("or", "a sketch", "Draw a tree, and get trees like it", Command::Draw),
    ] {
        ui.weak(words);
        if ui.link(RichText::new(link).underline()).on_hover_text(tip).clicked() {
            cx.run(command);
        }
    }
}

/// Nothing, unless there is a picture.
pub fn strip(ui: &mut Ui, cx: &mut Cx<'_>) {
    if cx.fitting.is_none() && cx.population.target().is_none() {
        return;
    }
    let side = (ui.available_height() - 560.0).clamp(SMALLEST, 0.42 * ui.available_width());
    ui.horizontal_top(|ui| {
        let (rect, picture) = ui.allocate_exact_size(Vec2::splat(side), Sense::CLICK);
        picture.widget_info(|| {
            WidgetInfo::labeled(Role::Image, true, "Your picture, with its tree outlined")
        });
        let traced = cx.tracing.traced();
        card(ui, rect, traced.map(|traced| (traced.texture.id(), traced.texture.size_vec2())));
        if picture.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
            cx.actions.push(Action::Mark);
        }
        let doubt = traced.and_then(|traced| traced.verdict.clone().ok().flatten());
        ui.vertical(|ui| controls(ui, cx, doubt, side >= TITLED));
    });
    ui.add_space(GAP / 2.0);
}

fn controls(ui: &mut Ui, cx: &mut Cx<'_>, doubt: Option<&str>, has_title: bool) {
    theme::compact(ui);
    if has_title {
        ui.label("Your picture");
    }
    let (label, tip) = match (cx.is_drawn, doubt) {
        (true, _) => ("Change the sketch…".into(), "Go back to the pad".into()),
        (false, None) => {
            ("Mark the tree…".into(), "Correct the outline with a box or a brush".into())
        }
        (false, Some(doubt)) => (
            RichText::new("Unsure: mark the tree…").color(theme::palette(ui).warning),
            format!("The outline may be wrong: {doubt}"),
        ),
    };
    let (picks, size) =
        (&cx.population.current().selected, vec2(ui.available_width().min(190.0), 0.0));
    let mut button = |label: RichText, is_enabled: bool| {
        ui.add_enabled(is_enabled, Button::new(label).min_size(size))
    };
    if button(label, true).on_hover_text(tip).clicked() {
        cx.actions.push(Action::Mark);
    }
    let pull = button("Breed picks towards it".into(), cx.fitting.is_none() && !picks.is_empty());
    let pull = pull
        .on_hover_text("Breed children that are more like the picture. What is kept fixed stays");
    if pull.on_disabled_hover_text("Click a tree or two first").clicked() {
        cx.actions.push(Action::Pull(picks.clone()));
    }
    if button("Hide the picture".into(), true).on_hover_text("The trees stay").clicked() {
        cx.actions.push(Action::PutAway);
    }
}
