//! Icons drawn from lines, so that they are sharp at any scale and need no font.

use crate::window::theme;
use egui::{
    Color32, Painter, Pos2, Rect, Response, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo,
    accesskit::Role, vec2,
};
use std::f32::consts::{PI, TAU};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Icon {
    Back,
    Forward,
    Tick,
    Star,
    EmptyStar,
    Locked,
    Unlocked,
    Reset,
    Play,
    Pause,
    Dots,
}

impl Icon {
    pub fn paint(self, painter: &Painter, centre: Pos2, radius: f32, colour: Color32) {
        let (at, stroke) = (
            |x: f32, y: f32| centre + vec2(x, y) * radius,
            Stroke::new((radius / 4.5).max(1.2), colour),
        );
        let line = |points: &[(f32, f32)]| {
            painter.line(points.iter().map(|(x, y)| at(*x, *y)).collect(), stroke);
        };
        let arc = |middle: Pos2, size: f32, from: f32, to: f32| {
            painter.line(
                (0..=12)
                    .map(|i| {
                        middle + Vec2::angled(from + (to - from) * i as f32 / 12.0) * size * radius
                    })
                    .collect(),
                stroke,
            );
        };
        let solid = |points: Vec<Pos2>| {
            painter.add(Shape::convex_polygon(points, colour, Stroke::NONE));
        };
        match self {
            Self::Back => line(&[(0.3, -0.7), (-0.4, 0.0), (0.3, 0.7)]),
            Self::Forward => line(&[(-0.3, -0.7), (0.4, 0.0), (-0.3, 0.7)]),
            Self::Tick => line(&[(-0.7, 0.05), (-0.2, 0.55), (0.7, -0.5)]),
            Self::Star | Self::EmptyStar => {
                let corner = |i: usize| {
                    centre
                        + Vec2::angled(TAU * i as f32 / 10.0 - PI / 2.0)
                            * radius
                            * [1.1, 0.5][i % 2]
                };
                if self == Self::Star {
                    (0..5).for_each(|i| {
                        solid(vec![corner(2 * i), corner(2 * i + 3), corner(2 * i + 7)])
                    });
                }
                painter.add(Shape::closed_line(
                    (0..10).map(corner).collect(),
                    Stroke::new(1.1, colour),
                ));
            }
            Self::Locked => {
                painter.rect_filled(Rect::from_min_max(at(-0.7, -0.15), at(0.7, 0.9)), 1.5, colour);
                arc(at(0.0, -0.3), 0.48, PI * 0.9, PI * 2.1);
            }
            Self::Unlocked => {
                painter.rect_stroke(
                    Rect::from_min_max(at(-0.7, -0.15), at(0.7, 0.9)),
                    1.5,
                    Stroke::new(1.1, colour),
                    egui::StrokeKind::Inside,
                );
                arc(at(0.0, -0.5), 0.48, PI * 0.75, PI * 1.9);
            }
            Self::Reset => {
                arc(centre, 0.75, PI * 1.2, PI * 2.85);
                solid(vec![at(-0.95, -0.9), at(-0.15, -0.2), at(-0.95, -0.05)]);
            }
            Self::Dots => [-0.75, 0.0, 0.75].into_iter().for_each(|x| {
                painter.circle_filled(at(x, 0.0), radius / 4.5, colour);
            }),
            Self::Play => solid(vec![at(-0.55, -0.8), at(0.85, 0.0), at(-0.55, 0.8)]),
            Self::Pause => [-0.65, 0.2].into_iter().for_each(|x| {
                painter.rect_filled(
                    Rect::from_min_max(at(x, -0.75), at(x + 0.45, 0.75)),
                    1.0,
                    colour,
                );
            }),
        }
    }

    /// A square button. `label` is what a screen reader says.
    pub fn button(self, ui: &mut Ui, label: &str, is_enabled: bool) -> Response {
        let side = ui.spacing().interact_size.y;
        let (rect, response) = ui.allocate_exact_size(
            Vec2::splat(side),
            if is_enabled { Sense::click() } else { Sense::hover() },
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Button, is_enabled, label));
        let (colours, visuals) = (theme::palette(ui), ui.style().interact(&response));
        let is_quiet = matches!(self, Self::Locked | Self::Unlocked | Self::Reset);
        if is_enabled && (!is_quiet || response.hovered() || response.has_focus()) {
            ui.painter().rect(
                rect,
                visuals.corner_radius,
                visuals.weak_bg_fill,
                visuals.bg_stroke,
                egui::StrokeKind::Inside,
            );
        }
        let colour = match self {
            _ if !is_enabled => colours.line,
            Self::Locked | Self::Star => colours.accent,
            _ if is_quiet => colours.faint,
            _ => colours.text,
        };
        self.paint(ui.painter(), rect.center(), side * 0.27, colour);
        response
    }
}
