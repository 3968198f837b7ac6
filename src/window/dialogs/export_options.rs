//! The rows of the export dialog, for each format.

use super::export_making;
use crate::{
    export::{Format, MAX_VIEWS, Options},
    style::{LIGHTS, QUALITIES, Style},
};
use cultivar_game::Recipe;
use cultivar_render::{Backdrop, Size, View};
use egui::{DragValue, Ui, WidgetInfo, accesskit::Role, emath::Numeric};
use std::ops::RangeInclusive;

pub const INDIVIDUALS: RangeInclusive<usize> = 1..=100;
pub const TRIANGLES: RangeInclusive<usize> = 100..=10_000_000;
pub const HEIGHT_M: RangeInclusive<f32> = 0.001..=10_000.0;
pub const BACKDROPS: [(&str, Backdrop); 5] = [
    ("paper", Backdrop::PAPER),
    ("white", Backdrop::Colour([255; 3])),
    ("night", Backdrop::NIGHT),
    ("sky", Backdrop::Sky),
    ("none", Backdrop::Transparent),
];

pub const SIMPLE: Recipe = Recipe {
    triangles: Some(Recipe::USUAL_TRIANGLES),
    cards: true,
    levels: false,
    wind: false,
    height_m: None,
};

const PRESETS: [(&str, &str, Recipe); 4] = [
    ("Simple", "One file that suits most uses.", SIMPLE),
    (
        "Mobile",
        "Light, at four levels of detail.",
        Recipe { triangles: Some(3000), levels: true, ..SIMPLE },
    ),
    ("Desktop", "Four levels of detail, with wind.", Recipe { levels: true, wind: true, ..SIMPLE }),
    (
        "Film",
        "Every leaf as geometry, with wind.",
        Recipe { triangles: None, cards: false, wind: true, ..SIMPLE },
    ),
];

/// The rows for a film, a forest or a poster. `shown` is the view that the dialog started from.
pub fn scene_rows(ui: &mut Ui, style: &mut Style, shown: View, can_shade: bool) {
    picture_options(ui, style, shown);
    if can_shade {
        row(ui, "Style", |ui| {
            drop(ui.checkbox(&mut style.shaded, "Shaded, with true leaves and bark"))
        });
    }
    if can_shade && style.shaded {
        shading_options(ui, style);
    }
}

pub fn plant_rows(ui: &mut Ui, format: Format, options: &mut Options, shown: View) {
    match format {
        Format::Png => scene_rows(ui, &mut options.style, shown, true),
        Format::Svg => export_making::svg_options(ui, options, shown),
        Format::Glb | Format::Obj => model_options(ui, &mut options.recipe, format),
        Format::Stl | Format::Scad => export_making::print_options(ui, &mut options.print, format),
        Format::Genome | Format::Skeleton => {}
    }
    row(ui, "Variants", |ui| {
        let unit = if options.variants == 1 { " file" } else { " files" };
        number(ui, "Individuals", &mut options.variants, INDIVIDUALS, unit);
        if format.is_picture() {
            optional(
                ui,
                ["Turntable", "Views", " views"],
                &mut options.turntable,
                8,
                1..=MAX_VIEWS,
            );
        }
    });
}

fn model_options(ui: &mut Ui, recipe: &mut Recipe, format: Format) {
    row(ui, "Preset", |ui| {
        for (name, hint, preset) in PRESETS {
            let preset = Recipe { height_m: recipe.height_m, ..preset };
            if ui
                .add(egui::Button::new(name).selected(*recipe == preset))
                .on_hover_text(hint)
                .clicked()
            {
                *recipe = preset;
            }
        }
    });
    row(ui, "Leaves", |ui| {
        ui.radio_value(&mut recipe.cards, true, "On cards")
            .on_hover_text("Leaves at their true size, on masked pictures");
        ui.radio_value(&mut recipe.cards, false, "As geometry")
            .on_hover_text("Fewer and larger as the budget falls");
    });
    row(ui, "Detail", |ui| {
        let (usual, range) = (Recipe::USUAL_TRIANGLES, TRIANGLES);
        if let Some(mut budget) = recipe.budget().filter(|_| recipe.cards || recipe.levels) {
            ui.label("At most");
            number(ui, "Triangles", &mut budget, range, " triangles");
            recipe.triangles = Some(budget);
        } else {
            optional(
                ui,
                ["At most", "Triangles", " triangles"],
                &mut recipe.triangles,
                usual,
                range,
            );
        }
    });
    row(ui, "With", |ui| {
        ui.checkbox(&mut recipe.levels, "Four levels of detail");
        if format == Format::Glb {
            ui.checkbox(&mut recipe.wind, "Wind");
        }
    });
    row(ui, "Height", |ui| {
        optional(
            ui,
            ["Scale it to", "Height in metres", " m"],
            &mut recipe.height_m,
            10.0,
            HEIGHT_M,
        )
    });
}

/// A checkbox, and the number that it turns on.
fn optional<N: Numeric>(
    ui: &mut Ui,
    [text, label, unit]: [&str; 3],
    value: &mut Option<N>,
    usual: N,
    range: RangeInclusive<N>,
) {
    let (mut is_on, mut shown) = (value.is_some(), value.unwrap_or(usual));
    ui.checkbox(&mut is_on, text);
    ui.add_enabled_ui(is_on, |ui| number(ui, label, &mut shown, range, unit));
    *value = is_on.then_some(shown);
}

pub fn row(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui)) {
    ui.label(label);
    ui.horizontal(contents);
    ui.end_row();
}

pub fn number<N: Numeric>(
    ui: &mut Ui,
    label: &str,
    value: &mut N,
    range: RangeInclusive<N>,
    unit: &str,
) {
    let pace = (value.to_f64() / 200.0).max(if N::INTEGRAL { 0.1 } else { 0.0 });
    let field = ui.add(
        DragValue::new(value)
            .custom_formatter(|number, _| (number as f32).to_string())
            .max_decimals(3)
            .range(range)
            .speed(pace)
            .suffix(unit)
            .update_while_editing(false),
    );
    field.widget_info(|| WidgetInfo::labeled(Role::SpinButton, true, label));
}

pub fn picture_options(ui: &mut Ui, style: &mut Style, shown: View) {
    row(ui, "Size", |ui| {
        let (mut width, mut height) = (style.size.width(), style.size.height());
        number(ui, "Width in pixels", &mut width, 1..=Size::MAX_SIDE, "");
        ui.label("×");
        number(ui, "Height in pixels", &mut height, 1..=Size::MAX_SIDE, "");
        ui.label("pixels");
        style.size = Size::nearest(width, height);
    });
    row(ui, "Backdrop", |ui| choose(ui, &mut style.backdrop, &BACKDROPS));
    view_options(ui, style, shown);
}

pub fn view_options(ui: &mut Ui, style: &mut Style, shown: View) {
    let views = [
        ("as shown", shown),
        ("the front", View::FRONT),
        ("the side", View::SIDE),
        ("above", View::TOP),
    ];
    let is_named = views[1..].iter().any(|(_, view)| *view == shown);
    row(ui, "Seen from", |ui| choose(ui, &mut style.view, &views[usize::from(is_named)..]));
}

/// A radio button for each named value.
pub fn choose<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, all: &[(&str, T)]) {
    for (name, one) in all {
        ui.radio_value(value, *one, name[..1].to_uppercase() + &name[1..]);
    }
}

fn shading_options(ui: &mut Ui, style: &mut Style) {
    row(ui, "Light", |ui| choose(ui, &mut style.light, &LIGHTS));
    row(ui, "Quality", |ui| choose(ui, &mut style.quality, &QUALITIES));
    if style.backdrop != Backdrop::Sky {
        row(ui, "Shadow", |ui| {
            drop(ui.checkbox(&mut style.keeps_shadow, "Keep it, and make room for it"))
        });
    }
}
