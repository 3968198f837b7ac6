//! Every colour and size of the window, named once.

use cultivar_render::Backdrop;
use egui::{Color32, Context, CornerRadius, FontId, Stroke, TextStyle, Theme, Ui, Visuals, vec2};

pub const GAP: f32 = 8.0;
pub const ROUNDING: f32 = 8.0;

#[derive(Clone, Copy)]
pub struct Palette {
    pub backdrop: Backdrop,
    /// The same colour as the backdrop.
    pub card: Color32,
    pub panel: Color32,
    control: Color32,
    hovered: Color32,
    pub line: Color32,
    pub text: Color32,
    pub faint: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub warning: Color32,
}

const fn card(backdrop: Backdrop) -> Color32 {
    match backdrop {
        Backdrop::Colour([red, green, blue]) => Color32::from_rgb(red, green, blue),
        _ => Color32::TRANSPARENT,
    }
}

const LIGHT: Palette = Palette {
    backdrop: Backdrop::PAPER,
    card: card(Backdrop::PAPER),
    panel: Color32::from_rgb(233, 229, 218),
    control: Color32::from_rgb(217, 212, 198),
    hovered: Color32::from_rgb(205, 200, 184),
    line: Color32::from_rgb(186, 180, 164),
    text: Color32::from_rgb(28, 30, 27),
    faint: Color32::from_rgb(84, 84, 76),
    accent: Color32::from_rgb(32, 110, 76),
    on_accent: Color32::WHITE,
    warning: Color32::from_rgb(158, 48, 24),
};

const DARK: Palette = Palette {
    backdrop: Backdrop::NIGHT,
    card: card(Backdrop::NIGHT),
    panel: Color32::from_rgb(22, 25, 29),
    control: Color32::from_rgb(48, 54, 61),
    hovered: Color32::from_rgb(63, 71, 79),
    line: Color32::from_rgb(78, 86, 94),
    text: Color32::from_rgb(232, 232, 226),
    faint: Color32::from_rgb(160, 166, 168),
    accent: Color32::from_rgb(112, 204, 152),
    on_accent: Color32::from_rgb(10, 28, 18),
    warning: Color32::from_rgb(255, 150, 120),
};

pub fn palette(ui: &Ui) -> Palette {
    palette_of(ui.ctx())
}

pub fn palette_of(context: &Context) -> Palette {
    if context.theme() == Theme::Dark { DARK } else { LIGHT }
}

pub fn install(context: &Context) {
    context.options_mut(|options| options.fallback_theme = Theme::Light);
    for (theme, palette) in [(Theme::Light, LIGHT), (Theme::Dark, DARK)] {
        context.style_mut_of(theme, |style| {
            for (text, size) in [
                (TextStyle::Body, 14.0),
                (TextStyle::Button, 14.0),
                (TextStyle::Small, 12.0),
                (TextStyle::Heading, 19.0),
            ] {
                style.text_styles.insert(text, FontId::proportional(size));
            }
            style.spacing.item_spacing = vec2(GAP, 6.0);
            style.spacing.button_padding = vec2(10.0, 4.0);
            style.spacing.interact_size.y = 26.0;
            style.spacing.slider_rail_height = 4.0;
            (style.spacing.icon_width, style.spacing.icon_width_inner) = (16.0, 10.0);
            style.interaction.selectable_labels = false;
            colour(&mut style.visuals, &palette);
        });
    }
}

fn colour(visuals: &mut Visuals, palette: &Palette) {
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    visuals.extreme_bg_color = palette.card;
    visuals.weak_text_color = Some(palette.faint);
    visuals.selection.bg_fill = palette.accent;
    visuals.selection.stroke = Stroke::new(1.0, palette.on_accent);
    visuals.hyperlink_color = palette.accent;
    visuals.slider_trailing_fill = true;
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.fg_stroke.color = palette.text;
    widgets.noninteractive.bg_stroke.color = palette.control;
    let states = [
        (&mut widgets.inactive, palette.control),
        (&mut widgets.hovered, palette.hovered),
        (&mut widgets.active, palette.hovered),
        (&mut widgets.open, palette.hovered),
    ];
    for (state, fill) in states {
        (state.bg_fill, state.weak_bg_fill, state.expansion) =
            (palette.line.lerp_to_gamma(fill, 0.5), fill, 0.0);
        state.fg_stroke = Stroke::new(1.2, palette.text);
        state.corner_radius = CornerRadius::same(4);
    }
    // This is also the ring round whatever has the keyboard.
    widgets.active.bg_stroke = Stroke::new(2.0, palette.text);
    widgets.hovered.bg_stroke.color = palette.line;
}

/// Tighter spacing, for a crowd of small buttons.
pub fn compact(ui: &mut Ui) {
    let spacing = ui.spacing_mut();
    (spacing.item_spacing, spacing.button_padding) = (vec2(4.0, 4.0), vec2(7.0, 2.0));
    spacing.interact_size.y = 22.0;
}
