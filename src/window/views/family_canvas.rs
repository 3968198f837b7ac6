//! A family tree as thumbnails that pan and zoom. Only what is in view is drawn.

use super::{Cx, glance::Glance, tile_menu};
use crate::{
    pedigree::{Chart, Node, Pedigree},
    window::{action::Action, theme, widgets::tile::Tile},
};
use cultivar_genome::{Genome, tables::coat};
use cultivar_population::Id;
use cultivar_render::Size;
use egui::{
    Align2, Color32, FontId, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo,
    accesskit::Role, vec2,
};

const SIDES: (f32, f32) = (2.0, 400.0);
/// Fitting makes pictures no larger than this.
const MOST_FITTED: f32 = 280.0;
/// Smaller nodes are dots. A tree too vast for pictures opens on the focus instead of whole.
const THUMBNAIL_FROM: f32 = 26.0;

#[derive(Default)]
pub struct Canvas {
    pedigree: Pedigree,
    chart: Chart,
    /// The size of view that the chart was made for.
    room: Vec2,
    /// For each node, whether it is in the line of the individual with this id.
    line: (Option<Id>, Vec<bool>),
    /// Until the person moves the view it stays fitted, with nodes of at least this side.
    fitted: Option<f32>,
    /// A node's side in points.
    side: f32,
    /// What is in the middle of the view, in node sides.
    middle: Vec2,
}

fn flat(at: glam::Vec2) -> Vec2 {
    at.to_array().into()
}

impl Canvas {
    pub fn set(&mut self, pedigree: Pedigree) {
        (self.pedigree, self.room, self.line.0) = (pedigree, Vec2::ZERO, None);
    }

    pub fn has(&self, id: Id) -> bool {
        self.pedigree.find(id).is_some()
    }

    pub fn start_afresh(&mut self) {
        (self.fitted, self.room) = (Some(THUMBNAIL_FROM), Vec2::ZERO);
    }

    pub fn fit(&mut self) {
        (self.fitted, self.room) = (Some(SIDES.0), Vec2::ZERO);
    }

    fn place(&self, node: &Node) -> Vec2 {
        flat(self.chart.centre(node))
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, zoom: f32, glance: &mut Glance<Id>) {
        let (rect, Some(focus)) = (ui.available_rect_before_wrap(), self.pedigree.find(cx.focus))
        else {
            return;
        };
        ui.set_clip_rect(rect);
        if self.line.0 != Some(cx.focus) {
            self.line = (Some(cx.focus), self.pedigree.line_of(cx.focus));
        }
        if std::mem::replace(&mut self.room, rect.size()) != rect.size() {
            let room = glam::vec2(rect.width(), rect.height() - theme::GAP);
            self.chart = Chart::new(&self.pedigree, room, MOST_FITTED);
            if let Some(least) = self.fitted {
                self.side = self.chart.side_in(room).clamp(least, MOST_FITTED);
                self.middle = flat(self.chart.size) / 2.0;
            }
            self.bring_into_view(focus);
        }
        if let Some(next) = self.neighbour(focus, cx.arrows(ui)) {
            cx.actions.push(Action::Focus(self.pedigree.nodes[next].id));
            self.bring_into_view(next);
        }
        self.steer(ui, cx, rect, focus, zoom);
        self.draw_links(ui, rect);
        self.draw_labels(ui, rect);
        self.draw_nodes(ui, cx, rect, glance);
    }

    fn bring_into_view(&mut self, node: usize) {
        let at = self.place(&self.pedigree.nodes[node]);
        let reach = (self.room / self.side / 2.0 - Vec2::splat(0.54)).max(Vec2::ZERO);
        self.middle = self.middle.clamp(at - reach, at + reach);
    }

    fn steer(&mut self, ui: &Ui, cx: &mut Cx<'_>, rect: Rect, focus: usize, mut zoom: f32) {
        let canvas = ui.interact(rect, ui.scope_id().with("canvas"), Sense::CLICK | Sense::DRAG);
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Ancestry"));
        let (nodes, mut slide) = (&self.pedigree.nodes, canvas.drag_delta());
        let mut pivot = (self.place(&nodes[focus]) - self.middle) * self.side;
        let pointer = ui.input(|input| input.pointer.hover_pos());
        if let Some(pointer) = pointer.filter(|_| canvas.contains_pointer() && zoom == 1.0) {
            let scroll = ui.input(|input| input.smooth_scroll_delta);
            zoom = ui.input(|input| input.zoom_delta()) * (scroll.y / 250.0).exp();
            (pivot, slide.x) = (pointer - rect.center(), slide.x + scroll.x);
        }
        if zoom != 1.0 || slide != Vec2::ZERO {
            let side = (self.side * zoom).clamp(SIDES.0, SIDES.1);
            let middle = self.middle + pivot / self.side - pivot / side - slide / side;
            (self.middle, self.side, self.fitted) =
                (middle.clamp(Vec2::ZERO, flat(self.chart.size)), side, None);
        }
        if let Some(pointer) = pointer.filter(|_| canvas.clicked() && self.side < THUMBNAIL_FROM) {
            let away =
                |node: &&Node| self.on_screen(rect, self.place(node)).distance(pointer) / self.side;
            let nearest = nodes.iter().min_by(|a, b| away(a).total_cmp(&away(b)));
            cx.actions
                .extend(nearest.filter(|node| away(node) < 1.5).map(|node| Action::Focus(node.id)));
        }
    }

    /// Left goes to the first parent, right to the latest child, and up and down within a column.
    /// Where there are no lines, they go from column to column.
    fn neighbour(&self, from: usize, (right, down): (isize, isize)) -> Option<usize> {
        let (Pedigree { nodes, columns }, node) = (&self.pedigree, &self.pedigree.nodes[from]);
        let beside = || Some(columns.get(node.column.checked_add_signed(right)?)?.nodes[0]);
        match right.signum() {
            -1 | 1 if nodes.iter().all(|node| node.parents.is_empty()) => beside(),
            -1 => node.parents.first().copied(),
            1 => nodes.iter().rposition(|other| other.parents.contains(&from)),
            _ if down != 0 => {
                let column = &columns[node.column].nodes;
                column
                    .get(column.iter().position(|other| *other == from)?.checked_add_signed(down)?)
                    .copied()
            }
            _ => None,
        }
    }

    fn on_screen(&self, view: Rect, place: Vec2) -> Pos2 {
        view.center() + (place - self.middle) * self.side
    }

    fn draw_links(&self, ui: &Ui, view: Rect) {
        let (colours, nodes, seen) =
            (theme::palette(ui), &self.pedigree.nodes, view.expand(2.0 * self.side));
        let at = |node: &Node| self.on_screen(view, self.place(node));
        // The highlighted line goes over the rest.
        for (is_lit, stroke) in [
            (false, Stroke::new((self.side / 40.0).clamp(0.4, 1.2), colours.line)),
            (true, Stroke::new((self.side / 12.0).clamp(1.0, 2.2), colours.accent)),
        ] {
            // Among dots, other lines would only be a haze.
            let is_drawn = is_lit || self.side >= THUMBNAIL_FROM;
            for (node, _) in
                nodes.iter().zip(&self.line.1).filter(|(_, is_in)| is_drawn && **is_in == is_lit)
            {
                for parent in node.parents.iter().map(|parent| &nodes[*parent]) {
                    if seen.intersects(Rect::from_two_pos(at(parent), at(node))) {
                        let link = self.chart.link(parent, node).into_iter();
                        ui.painter().line(
                            link.map(|place| self.on_screen(view, flat(place))).collect(),
                            stroke,
                        );
                    }
                }
            }
        }
    }

    fn draw_labels(&self, ui: &Ui, view: Rect) {
        let (room, font) = (
            self.chart.pitch() * self.side,
            FontId::proportional((self.side / 9.0).clamp(11.0, 15.0)),
        );
        for column in self.pedigree.columns.iter().filter(|_| self.side >= THUMBNAIL_FROM) {
            let top = self.on_screen(
                view,
                self.place(&self.pedigree.nodes[column.nodes[0]]) - vec2(0.0, 0.5),
            );
            let label = &column.labels[usize::from(room < 90.0)];
            if view.expand(room).contains(top) && !label.is_empty() {
                let (foot, colour) = (top - vec2(0.0, 4.0), theme::palette(ui).faint);
                let rect =
                    ui.painter().text(foot, Align2::CENTER_BOTTOM, label, font.clone(), colour);
                ui.interact(rect, ui.scope_id().with(column.nodes[0]), Sense::hover())
                    .widget_info(|| WidgetInfo::labeled(Role::Label, true, &column.labels[0]));
            }
        }
    }

    fn draw_nodes(&self, ui: &Ui, cx: &mut Cx<'_>, view: Rect, glance: &mut Glance<Id>) {
        let (side, accent) = (self.side, theme::palette(ui).accent);
        // Away from the fit a few sizes serve every zoom, so that zooming does not draw every plant anew.
        let pixels = ((side * ui.pixels_per_point()) as u32).next_power_of_two();
        let size = self.fitted.is_none().then(|| Size::nearest(pixels, pixels));
        for (node, is_in) in self.pedigree.nodes.iter().zip(&self.line.1) {
            let square =
                Rect::from_center_size(self.on_screen(view, self.place(node)), Vec2::splat(side));
            let Some(one) =
                view.intersects(square).then(|| cx.population.get(node.id).ok()).flatten()
            else {
                continue;
            };
            if side >= THUMBNAIL_FROM {
                let caption = one.genome.name().filter(|_| side > 110.0).unwrap_or_default();
                let tile = Tile {
                    caption,
                    has_strip: !caption.is_empty(),
                    size,
                    ..Tile::of(one, "Relative")
                }
                .show(ui, cx.pictures, square);
                glance.notice(ui, square, one.id);
                tile_menu::of_individual(ui, cx, &tile, one);
                if tile.clicked() {
                    cx.actions.push(Action::Focus(node.id));
                }
            } else {
                ui.painter().rect_filled(square, 0.0, colour(&one.genome));
            }
            if *is_in {
                let stroke = Stroke::new(if node.id == cx.focus { 3.5 } else { 1.5 }, accent);
                ui.painter().rect_stroke(
                    square,
                    theme::ROUNDING.min(side / 8.0),
                    stroke,
                    StrokeKind::Outside,
                );
            }
        }
    }
}

/// What stands for a plant that is too small for a thumbnail.
fn colour(genome: &Genome) -> Color32 {
    let coat = coat::Genes::of(genome);
    let (lightness, chroma, hue) = match coat {
        _ if coat.leaves > 0.0 && coat.blossom > 0.5 => {
            (coat.bloom_lightness, coat.bloom_chroma, coat.bloom_hue)
        }
        _ if coat.leaves > 0.0 => (coat.leaf_lightness, coat.leaf_chroma, coat.leaf_hue),
        _ if coat.dip > 0.4 => (coat.dip_lightness, coat.dip_chroma, coat.dip_hue),
        _ => (coat.wood_lightness, coat.wood_chroma, coat.wood_hue),
    };
    let [red, green, blue] = cultivar_growth::oklch_to_srgb(lightness, chroma, hue);
    Color32::from_rgb(red, green, blue)
}
