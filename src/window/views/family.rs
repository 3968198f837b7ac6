//! The whole ancestry, as a graph of thumbnails that pans and zooms. Only what is in view is drawn.

use super::{
    Cx, bar, centre,
    family_layout::{Layout, Node},
    inspector::{self, Inspector},
};
use crate::window::{
    action::{Action, Command, Tab},
    painting::hash_of,
    theme,
    widgets::{self, RightEnd, tile::Tile},
};
use cultivar_population::Id;
use cultivar_render::Size;
use egui::{
    Color32, Key, Pos2, Rect, Sense, Stroke, Ui, Vec2, WidgetInfo, accesskit::Role,
    epaint::CubicBezierShape, vec2,
};

const SIDES: (f32, f32) = (5.0, 320.0);
/// Smaller nodes are dots.
const THUMBNAIL_FROM: f32 = 26.0;

#[derive(Default)]
pub struct Family {
    siblings: bool,
    layout: Layout,
    /// What the layout was made from.
    stamp: u64,
    /// For each node, whether it is in the line of the individual with this id.
    line: (Option<Id>, Vec<bool>),
    /// If the view is to be placed afresh, the least side that nodes may then have.
    placing: Option<f32>,
    /// A node's side in points.
    side: f32,
    /// What is in the middle of the view, in node sides.
    middle: Vec2,
}

impl Family {
    /// From one node to the next, in node sides. Tall columns need room for their lines to fan out.
    fn pitch(&self) -> Vec2 {
        vec2(if self.siblings { 2.6 } else { 1.5 }, 1.12)
    }

    fn place(&self, node: &Node) -> Vec2 {
        vec2(node.column as f32, node.y) * self.pitch()
    }

    /// Has the view placed afresh when it is next shown.
    pub fn find_focus(&mut self) {
        self.placing = Some(if self.siblings { 30.0 } else { 44.0 });
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, inspector: &mut Inspector) {
        let mut zoom = 1.0;
        bar(ui, "family bar", |ui| zoom = self.toolbar(ui, cx));
        inspector.show(&mut inspector::panel(ui), cx, 6, |ui, cx| {
            ui.horizontal(|ui| {
                if ui
                    .button("Replay")
                    .on_hover_text("Watch the founder turn into this tree")
                    .clicked()
                {
                    cx.run(Command::Replay);
                }
                if ui.button("Edit in Studio").clicked() {
                    cx.run(Command::Show(Tab::Studio));
                }
                if ui
                    .button("To the grid")
                    .on_hover_text("Put it in the current grid, to cross it with others")
                    .clicked()
                {
                    cx.actions.push(Action::Recall(cx.focus));
                }
            });
        });
        self.refresh(cx);
        centre(ui, |ui| {
            let rect = ui.available_rect_before_wrap();
            ui.set_clip_rect(rect);
            self.steer(ui, cx, rect, zoom);
            self.draw(ui, cx, rect);
        });
    }

    /// Gives the zoom that was asked for.
    fn toolbar(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) -> f32 {
        let mut zoom = 1.0;
        ui.heading(format!("{} individuals", cx.population.individuals().len()));
        ui.add_space(theme::GAP);
        let toggled = ui.checkbox(&mut self.siblings, "Show unpicked siblings").changed();
        if toggled || cx.pressed(ui, Key::S) {
            self.siblings ^= !toggled;
            self.find_focus();
        }
        RightEnd::of(ui, "family bar").show(|ui| {
            if ui.button("Zoom out").clicked() || cx.pressed(ui, Key::Minus) {
                zoom /= 1.5;
            }
            if ui.button("Zoom in").clicked()
                || cx.pressed(ui, Key::Plus)
                || cx.pressed(ui, Key::Equals)
            {
                zoom *= 1.5;
            }
            if ui.button("Fit").on_hover_text("Show it all (F)").clicked() || cx.pressed(ui, Key::F)
            {
                self.placing = Some(SIDES.0);
            }
            let breed = widgets::primary(ui, "Breed from this", true)
                .on_hover_text("Starts a side branch. Nothing is overwritten.");
            if breed.clicked() || cx.pressed(ui, Key::Enter) {
                cx.actions.push(Action::Breed(vec![cx.focus]));
            }
        });
        zoom
    }

    fn refresh(&mut self, cx: &Cx<'_>) {
        let (population, step) = (cx.population, cx.population.current());
        let stars = population.individuals().iter().filter(|one| one.starred).count();
        let stamp = hash_of((
            population.individuals().len(),
            population.steps().len(),
            step.number,
            stars,
            self.siblings,
        ));
        if stamp != self.stamp || self.layout.find(cx.focus).is_none() {
            // Before anything has been bred, the founders are all that there is to show.
            let founders = if step.generation == 0 { &step.grid[..] } else { &[] };
            self.layout = Layout::new(
                population,
                self.siblings,
                &[&step.selected, founders, &[cx.focus]].concat(),
            );
            (self.stamp, self.line.0) = (stamp, None);
        }
        if self.line.0 != Some(cx.focus) {
            self.line = (Some(cx.focus), self.layout.line_of(cx.focus));
        }
    }

    fn steer(&mut self, ui: &Ui, cx: &mut Cx<'_>, rect: Rect, mut zoom: f32) {
        let (layout, Some(focus)) = (&self.layout, self.layout.find(cx.focus)) else { return };
        let rows = layout.columns.iter().map(Vec::len).max().unwrap_or(1);
        let whole = vec2(layout.columns.len() as f32, rows as f32) * self.pitch();
        let mut follow = None;
        if let Some(least) = self.placing.take() {
            self.side = (rect.size() / whole).min_elem().clamp(least, 150.0);
            (self.middle, follow) = (vec2((whole.x - self.pitch().x) / 2.0, 0.0), Some(focus));
        }
        if let Some(next) = self.neighbour(focus, cx.arrows(ui)) {
            cx.actions.push(Action::Focus(layout.nodes[next].id));
            follow = Some(next);
        }
        if let Some(node) = follow {
            let (at, reach) = (
                self.place(&layout.nodes[node]),
                (rect.size() / self.side / 2.0 - Vec2::splat(0.7)).max(Vec2::ZERO),
            );
            self.middle = self.middle.clamp(at - reach, at + reach);
        }
        let canvas = ui.interact(rect, ui.scope_id().with("canvas"), Sense::CLICK | Sense::DRAG);
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Ancestry"));
        let mut pivot = if zoom == 1.0 {
            Vec2::ZERO
        } else {
            (self.place(&layout.nodes[focus]) - self.middle) * self.side
        };
        if let Some(pointer) = ui
            .input(|input| input.pointer.hover_pos())
            .filter(|_| canvas.contains_pointer() && zoom == 1.0)
        {
            let scroll = ui.input(|input| input.smooth_scroll_delta);
            (zoom, pivot) = (
                ui.input(|input| input.zoom_delta()) * (scroll.y / 250.0).exp(),
                pointer - rect.center(),
            );
            self.middle.x -= scroll.x / self.side;
        }
        let side = (self.side * zoom).clamp(SIDES.0, SIDES.1);
        self.middle += pivot / self.side - pivot / side - canvas.drag_delta() / side;
        self.middle = self.middle.clamp(vec2(-1.0, -whole.y / 2.0), vec2(whole.x, whole.y / 2.0));
        self.side = side;
        if let Some(pointer) =
            canvas.interact_pointer_pos().filter(|_| canvas.clicked() && side < THUMBNAIL_FROM)
        {
            let away = |node: &&Node| {
                (self.place(node) - self.middle - (pointer - rect.center()) / side).length()
            };
            let nearest = layout.nodes.iter().min_by(|a, b| away(a).total_cmp(&away(b)));
            cx.actions
                .extend(nearest.filter(|node| away(node) < 1.5).map(|node| Action::Focus(node.id)));
        }
    }

    /// Left goes to the first parent, right to the latest child, and up and down within a column.
    fn neighbour(&self, from: usize, (right, down): (isize, isize)) -> Option<usize> {
        let (nodes, node) = (&self.layout.nodes, &self.layout.nodes[from]);
        match right.signum() {
            -1 => node.parents.first().copied(),
            1 => nodes.iter().rposition(|other| other.parents.contains(&from)),
            _ if down != 0 => {
                let column = &self.layout.columns[node.column];
                column
                    .get(column.iter().position(|other| *other == from)?.checked_add_signed(down)?)
                    .copied()
            }
            _ => None,
        }
    }

    fn draw(&self, ui: &Ui, cx: &mut Cx<'_>, rect: Rect) {
        let (colours, painter, side, nodes) =
            (theme::palette(ui), ui.painter(), self.side, &self.layout.nodes);
        let at = |node: &Node| rect.center() + (self.place(node) - self.middle) * side;
        let seen = rect.expand(side);
        let link = |from: Pos2, to: Pos2, stroke: Stroke| {
            let (from, to) = (from + vec2(side / 2.0, 0.0), to - vec2(side / 2.0, 0.0));
            if side < THUMBNAIL_FROM {
                painter.line_segment([from, to], stroke);
            } else {
                let bend = vec2(0.55 * (self.pitch().x - 1.0) * side, 0.0);
                // A line that skips generations arches over them, so that it is not taken for theirs.
                let skipped = ((to.x - from.x) / side / self.pitch().x - 0.8).max(0.0);
                let arch = vec2(
                    0.0,
                    side * 1.5 * skipped.sqrt().min(2.5) * if to.y < from.y { 1.0 } else { -1.0 },
                );
                painter.add(CubicBezierShape::from_points_stroke(
                    [from, from + bend + arch, to - bend + arch, to],
                    false,
                    Color32::TRANSPARENT,
                    stroke,
                ));
            }
        };
        // The highlighted line goes over the rest.
        for (is_lit, stroke) in [
            (false, Stroke::new((side / 40.0).clamp(0.4, 1.2), colours.line)),
            (true, Stroke::new(2.2, colours.accent)),
        ] {
            for (node, _) in nodes.iter().zip(&self.line.1).filter(|(_, is_in)| **is_in == is_lit) {
                let ends = node.parents.iter().map(|parent| (at(&nodes[*parent]), at(node)));
                ends.filter(|(from, to)| seen.intersects(Rect::from_two_pos(*from, *to)))
                    .for_each(|(from, to)| link(from, to, stroke));
            }
        }
        // A few sizes serve every zoom, so that zooming does not draw every plant anew.
        let pixels = ((side * ui.pixels_per_point()) as u32).next_power_of_two();
        for (node, is_in) in
            nodes.iter().zip(&self.line.1).filter(|(node, _)| seen.contains(at(node)))
        {
            let square = Rect::from_center_size(at(node), Vec2::splat(side));
            match cx.population.get(node.id) {
                Ok(one) if side >= THUMBNAIL_FROM => {
                    let caption = one.genome.name().filter(|_| side > 110.0).unwrap_or_default();
                    let tile = Tile {
                        caption,
                        size: Some(Size::nearest(pixels, pixels)),
                        ..Tile::of(one, "Relative")
                    };
                    if tile.show(ui, cx.pictures, square).clicked() {
                        cx.actions.push(Action::Focus(node.id));
                    }
                }
                _ => {
                    painter.rect_filled(square, 0.0, node.colour);
                }
            }
            if *is_in {
                let width = if node.id == cx.focus { 3.5 } else { 1.5 };
                painter.rect_stroke(
                    square,
                    theme::ROUNDING.min(side / 8.0),
                    Stroke::new(width, colours.accent),
                    egui::StrokeKind::Outside,
                );
            }
        }
    }
}
