//! A colour picker in place of three genes: lightness, chroma and hue.

use super::gene_row::{self, CONTROL_WIDTH};
use cultivar_genome::{Gene, Genome};
use cultivar_growth::{common::hex, oklch_to_srgb};
use egui::{
    Button, Color32, Mesh, Popup, PopupCloseBehavior, Pos2, Response, Sense, Slider, TextEdit, Ui,
    Vec2, WidgetInfo, accesskit::Role, lerp, remap_clamp, vec2,
};

/// Colours that plants have, as lightness, chroma and hue.
const SWATCHES: [(&str, [f32; 3]); 18] = [
    ("Spring green", [0.72, 0.16, 128.0]),
    ("Summer green", [0.56, 0.13, 136.0]),
    ("Forest green", [0.42, 0.09, 148.0]),
    ("Blue-green", [0.56, 0.07, 182.0]),
    ("Olive", [0.6, 0.08, 112.0]),
    ("Gold", [0.8, 0.155, 93.0]),
    ("Orange", [0.68, 0.16, 55.0]),
    ("Scarlet", [0.55, 0.19, 28.0]),
    ("Wine", [0.4, 0.12, 10.0]),
    ("Pink", [0.82, 0.09, 355.0]),
    ("Magenta", [0.62, 0.19, 345.0]),
    ("Lilac", [0.66, 0.13, 300.0]),
    ("Blue", [0.62, 0.11, 252.0]),
    ("White", [0.95, 0.01, 90.0]),
    ("Grey", [0.6, 0.01, 80.0]),
    ("Tan", [0.62, 0.07, 65.0]),
    ("Brown", [0.43, 0.05, 55.0]),
    ("Charcoal", [0.26, 0.01, 60.0]),
];
const SWATCH_SIDE: f32 = 27.0;
const FIELD: Vec2 = vec2(9.0 * (SWATCH_SIDE + 4.0) - 4.0, 140.0);
/// The field's colours are blended between so many columns and rows.
const FIELD_STEPS: (u32, u32) = (36, 10);

/// The name of the colour that starts at this gene, if one does.
pub fn name_at(gene: &Gene) -> Option<&'static str> {
    match gene.name {
        "leaf_lightness" => Some("Leaf colour"),
        "bloom_lightness" => Some("Blossom colour"),
        "wood_lightness" => Some("Bark colour"),
        "dip_lightness" => Some("Tip colour"),
        _ => None,
    }
}

fn swatch(ui: &mut Ui, label: &str, [red, green, blue]: [u8; 3], size: Vec2) -> Response {
    let button = ui.add(Button::new("").fill(Color32::from_rgb(red, green, blue)).min_size(size));
    button.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
    button
}

fn srgb([lightness, chroma, hue]: [f32; 3]) -> [u8; 3] {
    oklch_to_srgb(lightness, chroma, hue)
}

pub fn picker(ui: &mut Ui, label: &str, genes: &[Gene], genome: &mut Genome) {
    let before = [0, 1, 2].map(|i| genome.get(genes[i].name).unwrap_or_default());
    let (button, mut lch) = (swatch(ui, label, srgb(before), vec2(CONTROL_WIDTH, 20.0)), before);
    let popup = Popup::from_toggle_button_response(&button);
    popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
        for row in SWATCHES.chunks(9) {
            ui.horizontal(|ui| {
                for (name, own) in row {
                    let button = swatch(ui, name, srgb(*own), Vec2::splat(SWATCH_SIDE));
                    if button.on_hover_text(*name).clicked() {
                        lch = *own;
                    }
                }
            });
        }
        field(ui, genes, &mut lch);
        ui.horizontal(|ui| {
            ui.spacing_mut().slider_width = 112.0;
            ui.weak("grey");
            let range = genes[1].range.0..=genes[1].range.1;
            ui.add(Slider::new(&mut lch[1], range).show_value(false).smart_aim(false))
                .widget_info(|| WidgetInfo::slider(true, lch[1].into(), "Richness"));
            ui.weak("vivid");
            code(ui, &mut lch);
        });
    });
    for ((gene, from), to) in genes.iter().zip(before).zip(lch) {
        if from != to {
            gene_row::set(genome, gene, gene.round(to));
        }
    }
}

/// Hue goes across and lightness up.
fn field(ui: &mut Ui, genes: &[Gene], lch: &mut [f32; 3]) {
    let (rect, field) = ui.allocate_exact_size(FIELD, Sense::CLICK | Sense::DRAG);
    field.widget_info(|| WidgetInfo::labeled(Role::ColorWell, true, "Hue and lightness"));
    let (lights, hues, chroma) = (genes[0].range.1..=genes[0].range.0, 0.0..=360.0, lch[1]);
    let colour_at = |at: Pos2| {
        let lightness = remap_clamp(at.y, rect.y_range(), lights.clone());
        [lightness, chroma, remap_clamp(at.x, rect.x_range(), hues.clone())]
    };
    *lch = field.interact_pointer_pos().map_or(*lch, colour_at);
    let ((across, down), mut mesh) = (FIELD_STEPS, Mesh::default());
    for (row, column) in (0..=down).flat_map(|row| (0..=across).map(move |column| (row, column))) {
        let at = rect.lerp_inside([column as f32 / across as f32, row as f32 / down as f32]);
        let ([red, green, blue], index) = (srgb(colour_at(at)), mesh.vertices.len() as u32);
        mesh.colored_vertex(at, Color32::from_rgb(red, green, blue));
        if row > 0 && column > 0 {
            let above = index - across - 1;
            mesh.indices.extend([above - 1, above, index, above - 1, index, index - 1]);
        }
    }
    ui.painter().add(mesh);
    let y = remap_clamp(lch[0], lights, rect.y_range());
    let mark = Pos2::new(lerp(rect.x_range(), lch[2] / 360.0), y);
    ui.painter().circle_stroke(mark, 6.0, (3.5, Color32::BLACK));
    ui.painter().circle_stroke(mark, 6.5, (2.0, Color32::WHITE));
}

/// The colour as `#rrggbb`. Any CSS colour can be typed or pasted over it.
fn code(ui: &mut Ui, lch: &mut [f32; 3]) {
    let id = ui.scope_id().with("code");
    let typed = ui.data(|data| data.get_temp(id)).filter(|_| ui.memory(|it| it.has_focus(id)));
    let mut text: String = typed.unwrap_or_else(|| hex(srgb(*lch)));
    let field = ui.add(TextEdit::singleline(&mut text).id(id).desired_width(78.0));
    field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, "Colour code"));
    if let Some(colour) = csscolorparser::parse(&text).ok().filter(|_| field.changed()) {
        let [lightness, chroma, hue, _] = colour.to_oklcha();
        *lch = [lightness, chroma, hue.to_degrees().rem_euclid(360.0)];
    }
    ui.data_mut(|data| data.insert_temp(id, text));
}
