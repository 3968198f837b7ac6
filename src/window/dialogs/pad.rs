//! A small pad on which to sketch a tree.

use super::{cancel_or, easel, title};
use crate::window::{
    action::Action,
    theme,
    tracing::{PAPER, Tracing},
    views::Cx,
};
use cultivar_likeness::SIDE;
use cultivar_population::Target;
use egui::{Color32, Pos2, Ui, Vec2};
use tiny_skia::{LineCap, LineJoin, Paint, PathBuilder, Pixmap, Transform};

const PEN_PX: f32 = 4.0;

/// Lines of points, in the pad's pixels.
type Lines = Vec<Vec<Pos2>>;

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    lines: Lines,
    /// It as a picture; `None` if it is blank.
    pub target: Option<Target>,
}

pub struct Pad {
    drawing: Drawing,
    /// What it was before each change.
    earlier: Vec<Lines>,
    line: Vec<Pos2>,
    tracing: Tracing,
}

impl Pad {
    pub fn new(drawing: Drawing) -> Self {
        Self { drawing, earlier: Vec::new(), line: Vec::new(), tracing: Tracing::default() }
    }

    pub fn is_working(&self) -> bool {
        self.tracing.is_working()
    }

    /// False once it has closed.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) -> bool {
        title(ui, "Draw a tree", "A closed line is a crown, and open strokes are trunk and limbs.");
        let erase = ui.horizontal(|ui| {
            easel::undo_and_clear(ui, !self.earlier.is_empty(), !self.drawing.lines.is_empty())
        });
        let size = Vec2::splat(SIDE as f32);
        let (sheet, painter) = easel::sheet(ui, "Drawing pad", size);
        let before = self.drawing.lines.clone();
        for line in easel::follow(&sheet, size, &mut self.line) {
            self.earlier.push(self.drawing.lines.clone());
            self.drawing.lines.push(line);
        }
        match erase.inner {
            Some(easel::Erase::Last) => {
                self.drawing.lines = self.earlier.pop().unwrap_or(before.clone())
            }
            Some(easel::Erase::All) => self.earlier.push(std::mem::take(&mut self.drawing.lines)),
            None => {}
        }
        if self.drawing.lines != before {
            self.drawing.target = inked(&self.drawing.lines);
            cx.actions.push(Action::Drawn(self.drawing.clone()));
        }
        self.tracing.tend(ui.ctx(), self.drawing.target.as_ref(), 3);
        painter.rect_filled(sheet.rect, 0.0, PAPER);
        if let Some(traced) = self.tracing.traced() {
            egui::Image::new((traced.texture.id(), size)).paint_at(ui, sheet.rect);
        }
        let scale = sheet.rect.width() / size.x;
        for line in self.drawing.lines.iter().chain([&self.line]) {
            painter.line(
                line.iter().map(|at| sheet.rect.min + at.to_vec2() * scale).collect(),
                (PEN_PX * scale, Color32::BLACK),
            );
        }
        let is_tree = self.tracing.traced().is_some_and(|traced| traced.verdict.is_ok());
        let note = if is_tree { "The pink line shows the tree that Cultivar sees." } else { "" };
        ui.colored_label(theme::palette(ui).faint, note);
        let (is_cancelled, grows) =
            cancel_or(ui, "Grow trees like this", is_tree || self.is_working());
        cx.actions.extend(self.drawing.target.clone().filter(|_| grows).map(Action::Like));
        !is_cancelled && !grows
    }
}

/// A drawing as a picture, so that it is read just as a sketch in a file is. `None` if it is blank.
fn inked(lines: &Lines) -> Option<Target> {
    let (mut path, mut paper) = (PathBuilder::new(), Pixmap::new(SIDE, SIDE)?);
    for (first, rest) in lines.iter().filter_map(|line| line.split_first()) {
        path.move_to(first.x, first.y);
        rest.iter().for_each(|at| path.line_to(at.x, at.y));
    }
    let pen = tiny_skia::Stroke {
        width: PEN_PX,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..Default::default()
    };
    paper.fill(tiny_skia::Color::from_rgba8(PAPER.r(), PAPER.g(), PAPER.b(), 255));
    paper.stroke_path(&path.finish()?, &Paint::default(), &pen, Transform::identity(), None);
    cultivar_likeness::from_pixels([SIDE; 2], paper.take()).ok()
}
