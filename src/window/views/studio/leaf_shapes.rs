//! The shapes of leaf, as pictures to choose from.

use super::gene_row;
use crate::window::theme;
use cultivar_genome::{Gene, Genome};
use cultivar_growth::Shape;
use cultivar_mesh::Blade;
use egui::{
    Button, ColorImage, Image, TextureHandle, TextureOptions, Ui, Vec2, WidgetInfo,
    accesskit::Role, vec2,
};
use tiny_skia::{FillRule, Mask, PathBuilder, Transform};

const SIDE: f32 = 40.0;

pub fn show(ui: &mut Ui, gene: &Gene, names: &[&str], genome: &mut Genome) {
    let (value, colours) = (genome.get(gene.name), theme::palette(ui));
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().button_padding = vec2(3.0, 3.0);
        for (name, index) in names.iter().zip(0_u8..) {
            let Some(shape) = Shape::ALL.iter().find(|shape| shape.name() == *name) else {
                continue;
            };
            let is_chosen = value == Some(index.into());
            let picture = Image::new((texture(ui, *shape).id(), Vec2::splat(SIDE)));
            let picture = picture.tint(if is_chosen { colours.on_accent } else { colours.accent });
            let button = ui.add(Button::image(picture).selected(is_chosen));
            button.widget_info(|| {
                WidgetInfo::selected(Role::Button, true, is_chosen, format!("Leaf shape {name}"))
            });
            if button.on_hover_text(*name).clicked() {
                gene_row::set(genome, gene, index.into());
            }
        }
    });
}

fn texture(ui: &Ui, shape: Shape) -> TextureHandle {
    let pixels = (SIDE * ui.pixels_per_point()).round() as usize;
    let id = egui::Id::unique(("leaf shape", shape.name(), pixels));
    ui.data(|data| data.get_temp(id)).unwrap_or_else(|| {
        let cover = cover(shape, pixels as u32).unwrap_or_else(|| vec![0; pixels * pixels]);
        let white: Vec<[u8; 4]> = cover.into_iter().map(|share| [share; 4]).collect();
        let image = ColorImage::from_rgba_premultiplied([pixels; 2], white.as_flattened());
        let texture = ui.ctx().load_texture("leaf shape", image, TextureOptions::LINEAR);
        ui.data_mut(|data| data.insert_temp(id, texture.clone()));
        texture
    })
}

/// The finest blade, face on and pointing up.
fn cover(shape: Shape, pixels: u32) -> Option<Vec<u8>> {
    let (blade, mut path) = (Blade::of(shape, Blade::LEVELS - 1), PathBuilder::new());
    for triangle in &blade.triangles {
        let corners = triangle.map(|index| blade.corners[index as usize]);
        let [a, b, c] = corners.map(|at| glam::vec2(at.y * shape.aspect(), -at.x));
        // All turn one way, or where two overlap they would cancel.
        let [b, c] = if (b - a).perp_dot(c - a) < 0.0 { [c, b] } else { [b, c] };
        path.move_to(a.x, a.y);
        [b, c].iter().for_each(|to| path.line_to(to.x, to.y));
        path.close();
    }
    let (path, mut mask, side) = (path.finish()?, Mask::new(pixels, pixels)?, pixels as f32);
    let bounds = path.bounds();
    let place = Transform::from_translate(
        -bounds.x() - bounds.width() / 2.0,
        -bounds.y() - bounds.height() / 2.0,
    );
    let scale = 0.94 * side / bounds.width().max(bounds.height());
    mask.fill_path(
        &path,
        FillRule::Winding,
        true,
        place.post_scale(scale, scale).post_translate(side / 2.0, side / 2.0),
    );
    Some(mask.take())
}
