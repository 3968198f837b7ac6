//! A colour picker in place of three genes: lightness, chroma and hue.

use super::gene_row::{self, CONTROL_WIDTH};
use cultivar_genome::{Gene, Genome};
use cultivar_growth::oklch_to_srgb;
use egui::{
    Button, Color32, Popup, PopupCloseBehavior, Response, Ui, Vec2, WidgetInfo,
    accesskit::Role,
    color_picker::{Alpha, color_picker_hsva_2d},
    ecolor::Hsva,
    vec2,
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
    let colour =
        |genome: &Genome| srgb([0, 1, 2].map(|i| genome.get(genes[i].name).unwrap_or_default()));
    let paint = |genome: &mut Genome, lch: [f32; 3]| {
        genes
            .iter()
            .zip(lch)
            .for_each(|(gene, value)| gene_row::set(genome, gene, gene.round(value)))
    };
    let button = swatch(ui, label, colour(genome), vec2(CONTROL_WIDTH, 20.0));
    let popup = Popup::from_toggle_button_response(&button);
    popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
        for row in SWATCHES.chunks(9) {
            ui.horizontal(|ui| {
                for (name, lch) in row {
                    if swatch(ui, name, srgb(*lch), Vec2::splat(SWATCH_SIDE))
                        .on_hover_text(*name)
                        .clicked()
                    {
                        paint(genome, *lch);
                    }
                }
            });
        }
        // Genes are rounded, so the picker keeps its own place for as long as they are what it set.
        let kept = ui.data(|data| data.get_temp::<([u8; 3], Hsva)>(button.id));
        let kept = kept.filter(|(set, _)| *set == colour(genome)).map(|(_, place)| place);
        let mut place = kept.unwrap_or_else(|| Hsva::from_srgb(colour(genome)));
        ui.spacing_mut().slider_width = 9.0 * (SWATCH_SIDE + 4.0) - 4.0;
        if color_picker_hsva_2d(ui, &mut place, Alpha::Opaque) {
            let [red, green, blue] = place.to_srgb();
            let [lightness, chroma, hue, _] =
                csscolorparser::Color::from_rgba8(red, green, blue, 255).to_oklcha();
            paint(genome, [lightness, chroma, hue.to_degrees().rem_euclid(360.0)]);
            ui.data_mut(|data| data.insert_temp(button.id, (colour(genome), place)));
        }
    });
}
