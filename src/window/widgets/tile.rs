//! One plant's thumbnail, as something to click.

use super::{card, icon::Icon, physical};
use crate::window::{pictures::Pictures, theme};
use cultivar_genome::Genome;
use cultivar_population::Individual;
use cultivar_render::Size;
use egui::{
    FontId, Rect, Response, Sense, Stroke, StrokeKind, Ui, WidgetInfo,
    accesskit::Role,
    text::{LayoutJob, TextWrapping},
    vec2,
};

/// A narrower tile has no room for a caption.
pub const LEAST_CAPTIONED: f32 = 64.0;
const STRIP: f32 = 14.0;

/// Where a tile's picture goes, and its size in pixels.
pub fn picture_area(ui: &Ui, tile: Rect, has_strip: bool) -> (Rect, Size) {
    let (tile, _) = physical(ui, tile);
    physical(ui, tile.with_max_y(tile.max.y - if has_strip { STRIP } else { 0.0 }))
}

pub struct Tile<'a> {
    pub genome: &'a Genome,
    /// Its picture stands in, faintly, for the moment before even a coarse one is drawn.
    pub parent: Option<&'a Genome>,
    /// What a screen reader says. No two in one view are the same.
    pub label: String,
    /// Shown in a corner.
    pub caption: &'a str,
    /// Whether the plant leaves a strip free for the caption.
    pub has_strip: bool,
    pub is_picked: bool,
    pub is_focused: bool,
    pub is_starred: bool,
    /// The thumbnail's size, if not exactly that of the tile.
    pub size: Option<Size>,
}

impl<'a> Tile<'a> {
    pub fn new(genome: &'a Genome, label: String) -> Self {
        Self {
            genome,
            parent: None,
            label,
            caption: "",
            has_strip: false,
            is_picked: false,
            is_focused: false,
            is_starred: false,
            size: None,
        }
    }

    /// `role` tells this tile from others of the same individual: "Tree", "Ancestor".
    pub fn of(individual: &'a Individual, role: &str) -> Self {
        Self {
            is_starred: individual.starred,
            ..Self::new(&individual.genome, format!("{role} {}", individual.id))
        }
    }

    /// Its card and its picture alone.
    pub fn paint(&self, ui: &Ui, pictures: &mut Pictures, rect: Rect) {
        let ((above, exact), colours) =
            (picture_area(ui, rect, self.has_strip), theme::palette(ui));
        let size = self.size.unwrap_or(exact);
        let own = pictures.thumbnail(self.genome, size, colours.backdrop);
        let picture = own.or_else(|| pictures.at_hand(self.parent?, size, colours.backdrop));
        card(ui, rect, None);
        card(
            ui,
            above,
            picture
                .map(|(texture, size)| (texture, vec2(size.width() as f32, size.height() as f32))),
        );
        if own.is_none() {
            ui.painter().rect_filled(above, theme::ROUNDING, colours.card.gamma_multiply(0.5));
        }
    }

    /// It does not take the keyboard, as each view moves among its tiles with the arrow keys.
    pub fn show(self, ui: &Ui, pictures: &mut Pictures, rect: Rect) -> Response {
        let ((rect, _), colours, painter) = (physical(ui, rect), theme::palette(ui), ui.painter());
        let response = ui.interact(rect, ui.scope_id().with(&self.label), Sense::CLICK);
        response
            .widget_info(|| WidgetInfo::selected(Role::Button, true, self.is_picked, &self.label));
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_description(self.caption));
        if !ui.is_rect_visible(rect) {
            return response;
        }
        self.paint(ui, pictures, rect);
        let (rounding, badge) =
            (theme::ROUNDING.min(rect.height() / 8.0), (rect.height() / 8.0).min(10.0));
        if !self.caption.is_empty() && rect.width() > LEAST_CAPTIONED {
            let lay_out = |caption: &str| {
                let font = FontId::proportional(12.0);
                let mut text = LayoutJob::simple_singleline(caption.into(), font, colours.faint);
                text.wrap = TextWrapping::truncate_at_width(rect.width() - 14.0);
                painter.layout_job(text)
            };
            // One whole word reads better than one and a half.
            let whole = lay_out(self.caption);
            let first = self.caption.split_once(", ").filter(|_| whole.elided);
            let text = first.map_or(whole, |(first, _)| lay_out(first));
            painter.galley(
                rect.left_bottom() + vec2(8.0, -text.size().y - 4.0),
                text,
                colours.faint,
            );
        }
        if self.is_starred {
            Icon::Star.paint(
                painter,
                rect.left_top() + vec2(1.4, 1.4) * badge,
                0.7 * badge,
                colours.accent,
            );
        }
        if self.is_picked {
            let centre = rect.right_top() + vec2(-1.6, 1.6) * badge;
            painter.rect_stroke(
                rect,
                rounding,
                Stroke::new(3.0, colours.accent),
                StrokeKind::Inside,
            );
            painter.circle_filled(centre, badge, colours.accent);
            Icon::Tick.paint(painter, centre, 0.65 * badge, colours.on_accent);
        } else if response.hovered() {
            painter.rect_stroke(rect, rounding, Stroke::new(1.5, colours.line), StrokeKind::Inside);
        }
        if self.is_focused {
            painter.rect_stroke(
                rect.expand(1.0),
                rounding + 1.0,
                Stroke::new(1.5, colours.faint),
                StrokeKind::Outside,
            );
        }
        response.on_hover_cursor(egui::CursorIcon::PointingHand)
    }
}
