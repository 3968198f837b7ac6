//! Says where the tree is in a picture, with a box and two brushes.

use super::{cancel_or, easel, title};
use crate::window::{
    action::Action,
    theme,
    tracing::{OUTLINE, Tracing},
    views::Cx,
};
use cultivar_population::{Stroke, Target};
use egui::{Color32, Painter, Pos2, Rect, Response, StrokeKind, Ui, pos2, vec2};

/// The brushes' radius, as a share of the picture's longer side.
const BRUSH: f32 = 0.028;
/// A smaller box, in pixels, is a slip of the hand.
const LEAST_BOX: f32 = 8.0;
const TREE: Color32 = Color32::from_rgb(40, 220, 110);
const NOT_TREE: Color32 = Color32::from_rgb(60, 90, 255);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tool {
    Frame,
    Brush { is_tree: bool },
}

pub struct Marking {
    target: Target,
    /// What it was before each mark.
    earlier: Vec<Target>,
    tool: Tool,
    /// The drag under way, in the picture's pixels.
    drag: Vec<Pos2>,
    tracing: Tracing,
}

impl Marking {
    pub fn new(target: Target) -> Self {
        Self {
            target,
            earlier: Vec::new(),
            tool: Tool::Frame,
            drag: Vec::new(),
            tracing: Tracing::default(),
        }
    }

    pub fn is_working(&self) -> bool {
        self.tracing.is_working()
    }

    /// False once it has closed.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) -> bool {
        title(
            ui,
            "Mark the tree",
            "If the pink outline is wrong, drag a box from top to foot. Then brush what is still wrong.",
        );
        ui.horizontal(|ui| self.tools(ui));
        let size =
            self.tracing.traced().map_or(vec2(1.0, 1.0), |traced| traced.texture.size_vec2());
        let (sheet, painter) = easel::sheet(ui, "Picture to mark", size);
        if let Some(traced) = self.tracing.traced() {
            egui::Image::new((traced.texture.id(), size)).paint_at(ui, sheet.rect);
            self.follow(&sheet, &painter, size);
        }
        self.tracing.tend(ui.ctx(), Some(&self.target), 2);
        let verdict = self.tracing.traced().map(|traced| &traced.verdict);
        let warning = match verdict {
            Some(Err(error)) => {
                format!("Cannot start from it: {error}. If there is one, drag a box round it.")
            }
            Some(Ok(Some(doubt))) => format!("The outline may be wrong: {doubt}."),
            _ => String::new(),
        };
        ui.add(
            egui::Label::new(egui::RichText::new(warning).color(theme::palette(ui).warning))
                .truncate(),
        );
        let can_grow = self.is_working() || verdict.is_some_and(Result::is_ok);
        let (is_cancelled, grows) = cancel_or(ui, "Grow trees like this", can_grow);
        cx.actions.extend(grows.then(|| Action::Like(self.target.clone())));
        !is_cancelled && !grows
    }

    fn tools(&mut self, ui: &mut Ui) {
        let [tree, other] = [true, false].map(|is_tree| Tool::Brush { is_tree });
        for (tool, label) in [(Tool::Frame, "Box"), (tree, "Brush tree"), (other, "Brush not tree")]
        {
            if ui.add(egui::Button::new(label).selected(self.tool == tool)).clicked() {
                self.tool = tool;
            }
        }
        let has_marks = self.target.frame.is_some() || !self.target.strokes.is_empty();
        match easel::undo_and_clear(ui, !self.earlier.is_empty(), has_marks) {
            Some(easel::Erase::Last) => {
                self.target = self.earlier.pop().unwrap_or_else(|| self.target.clone())
            }
            Some(easel::Erase::All) => {
                self.change(|target| (target.frame, target.strokes) = (None, Vec::new()))
            }
            None => {}
        }
    }

    fn change(&mut self, change: impl FnOnce(&mut Target)) {
        self.earlier.push(self.target.clone());
        change(&mut self.target);
    }

    /// Takes the pointer's marks, and paints all of them. `size` is the picture's, in pixels.
    fn follow(&mut self, sheet: &Response, painter: &Painter, size: egui::Vec2) {
        let (radius, scale) =
            ((BRUSH * size.max_elem()).round().max(1.0), sheet.rect.width() / size.x);
        let pixel = |at: Pos2| [at.x, at.y].map(|along| along.round() as u16);
        for line in easel::follow(sheet, size, &mut self.drag) {
            if let Tool::Brush { is_tree } = self.tool {
                let stroke = Stroke {
                    tree: is_tree,
                    radius: radius as u8,
                    points: line.into_iter().map(pixel).collect(),
                };
                self.change(|target| target.strokes.push(stroke));
            } else if let Some(frame) =
                frame_of(&line).filter(|frame| frame.size().min_elem() >= LEAST_BOX)
            {
                let ([x, y], [width, height]) = (pixel(frame.min), pixel(frame.size().to_pos2()));
                self.change(|target| target.frame = Some([x, y, width, height]));
            }
        }
        let on_sheet = |at: Pos2| sheet.rect.min + at.to_vec2() * scale;
        let brush = |line: Vec<Pos2>, radius: f32, is_tree: bool| {
            let colour = if is_tree { TREE } else { NOT_TREE }.gamma_multiply(0.12);
            easel::dabs(&line, 0.4 * radius)
                .for_each(|at| _ = painter.circle_filled(on_sheet(at), radius * scale, colour));
        };
        for Stroke { tree, radius, points } in &self.target.strokes {
            brush(
                points.iter().map(|point| point.map(f32::from).into()).collect(),
                f32::from(*radius),
                *tree,
            );
        }
        let mut frame = self
            .target
            .frame
            .map(|frame| frame.map(f32::from))
            .map(|[x, y, width, height]| Rect::from_min_size(pos2(x, y), vec2(width, height)));
        match self.tool {
            Tool::Frame => frame = frame_of(&self.drag).or(frame),
            Tool::Brush { is_tree } => {
                brush(self.drag.clone(), radius, is_tree);
                sheet
                    .hover_pos()
                    .into_iter()
                    .for_each(|at| _ = painter.circle_stroke(at, radius * scale, (1.5, OUTLINE)));
            }
        }
        if let Some(frame) =
            frame.map(|frame| Rect::from_min_max(on_sheet(frame.min), on_sheet(frame.max)))
        {
            for line in [(3.0, Color32::BLACK), (1.5, Color32::WHITE)] {
                painter.rect_stroke(frame, 0.0, line, StrokeKind::Middle);
            }
        }
    }
}

fn frame_of(drag: &[Pos2]) -> Option<Rect> {
    Some(Rect::from_two_pos(*drag.first()?, *drag.last()?))
}
