//! One plant, large, with a camera that the mouse and keys move.

use super::{card, physical};
use crate::{
    style::Style,
    window::{
        painting::{Facts, Subject},
        theme,
        views::Cx,
    },
};
use cultivar_genome::Genome;
use cultivar_render::{Backdrop, Camera, Light, View};
use egui::{Key, PointerButton, Rect, Response, Sense, Ui, Vec2, WidgetInfo, accesskit::Role};

const DEGREES_PER_POINT: f32 = 0.4;
const LOOK_DEGREES_PER_SECOND: f32 = 35.0;
const SIZES_PER_SECOND: f32 = 0.8;

/// How much of the camera is the person's own, from least to most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Steering {
    /// A changed plant is framed afresh.
    #[default]
    Orbited,
    /// It stays where it is, but still stands for the whole plant.
    Held,
    Travelled,
}

#[derive(Default)]
pub struct Viewport {
    view: View,
    /// `None` while the plant is framed whole.
    camera: Option<Camera>,
    steering: Steering,
    plant: Option<Genome>,
    has_sky: bool,
    pub light: Light,
    pub facts: Option<Facts>,
    /// Whether to wait for every twig of a very dense plant.
    pub shows_all: bool,
    /// Whether clicks are for something else, so that two do not frame the plant.
    pub lends_clicks: bool,
}

impl Viewport {
    /// Frames the plant whole, from this side.
    pub fn frame(&mut self, view: View) {
        (self.view, self.camera, self.steering) = (view, None, Steering::Orbited);
    }

    pub fn view(&self) -> View {
        self.view
    }

    pub fn shows(&self, genome: &Genome) -> bool {
        self.plant.as_ref() == Some(genome)
    }

    /// A plant that is shown whole is framed afresh, as a sky needs a lower eye and more room.
    pub fn set_sky(&mut self, has_sky: bool) {
        self.camera.take_if(|_| has_sky != self.has_sky && self.steering == Steering::Orbited);
        self.has_sky = has_sky;
    }

    /// Gives a plain style this view's angle, light and sky, and its camera if that has left the whole plant.
    pub fn applied_to(&self, plain: Style) -> Style {
        Style {
            view: self.view,
            camera: self.camera.filter(|_| self.steering == Steering::Travelled),
            light: self.light,
            backdrop: if self.has_sky { Backdrop::Sky } else { plain.backdrop },
            ..plain
        }
    }

    /// Keeps the camera where it is when the plant changes.
    pub fn hold_still(&mut self) {
        self.steer(Steering::Held, |_| {});
    }

    fn lowest_eye(&self) -> f32 {
        self.facts.and_then(|facts| facts.lowest_eye).unwrap_or(f32::MIN)
    }

    fn steer(&mut self, how: Steering, change: impl FnOnce(&mut Camera)) {
        let is_current = |facts: &Facts| {
            facts.asked == Some(self.view) && facts.lowest_eye.is_some() == self.has_sky
        };
        let framed = self.facts.filter(is_current).and_then(|facts| facts.camera);
        if let Some(camera) = self.camera.or(framed) {
            let mut camera = camera.no_lower_than(self.lowest_eye());
            change(&mut camera);
            camera = camera.no_lower_than(self.lowest_eye());
            (self.view, self.camera) = (camera.view(), Some(camera));
            self.steering = self.steering.max(how);
        }
    }

    pub fn show(
        &mut self,
        ui: &Ui,
        cx: &mut Cx<'_>,
        name: &'static str,
        genome: &Genome,
        rect: Rect,
    ) -> Response {
        if !self.shows(genome) {
            self.plant = Some(genome.clone());
            self.camera.take_if(|_| self.steering == Steering::Orbited);
        }
        let (rect, size) = physical(ui, rect);
        let response = ui.interact(rect, ui.scope_id().with(name), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
        self.follow_mouse(ui, &response);
        let plain = Style::new(size, theme::palette(ui).backdrop);
        let style =
            Style { shaded: cx.settings.shaded, camera: self.camera, ..self.applied_to(plain) };
        let subject = if self.shows_all { Subject::WholePlant } else { Subject::Plant };
        let shown = cx.pictures.live(name, subject(genome.clone()), style);
        self.facts = shown.and_then(|shown| shown.facts);
        card(ui, rect, shown.map(|shown| (shown.texture.id(), shown.texture.size_vec2())));
        response.on_hover_cursor(egui::CursorIcon::Grab)
    }

    fn follow_mouse(&mut self, ui: &Ui, response: &Response) {
        let (drag, side) = (response.drag_delta(), response.rect.size().min_elem());
        if drag != Vec2::ZERO {
            if response.dragged_by(PointerButton::Primary)
                && !ui.input(|input| input.modifiers.shift)
            {
                let lowest = self.lowest_eye();
                self.steer(Steering::Orbited, |camera| {
                    camera.orbit(-drag.x * DEGREES_PER_POINT, 0.0);
                    // It stops at the grass.
                    let mut tilted = *camera;
                    tilted.orbit(0.0, drag.y * DEGREES_PER_POINT);
                    if tilted.eye().y >= lowest {
                        *camera = tilted;
                    }
                });
            } else {
                self.steer(Steering::Travelled, |camera| camera.pan(-drag.x / side, drag.y / side));
            }
        }
        let zoom =
            ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp());
        if let Some(pointer) = response.hover_pos().filter(|_| zoom != 1.0) {
            let offset = (pointer - response.rect.center()) / side;
            let seen = self.facts.and_then(|facts| facts.depths);
            self.steer(Steering::Travelled, |camera| {
                camera.zoom_at(offset.into(), zoom, seen.as_ref())
            });
        }
        if response.double_clicked() && !self.lends_clicks {
            self.frame(View::FRONT);
        }
    }

    /// W, A, S and D move, Q and E go down and up, and the arrows look about.
    pub fn fly(&mut self, ui: &Ui) {
        let (seconds, [right, up, forward, turn, tilt]) = ui.input(|input| {
            let held = |key: Key| {
                f32::from(
                    (input.key_down(key) || input.key_pressed(key)) && !input.modifiers.command,
                )
            };
            let pairs = [
                (Key::D, Key::A),
                (Key::E, Key::Q),
                (Key::W, Key::S),
                (Key::ArrowRight, Key::ArrowLeft),
                (Key::ArrowUp, Key::ArrowDown),
            ];
            (input.stable_dt.min(0.05), pairs.map(|(more, less)| held(more) - held(less)))
        });
        if [right, up, forward, turn, tilt] != [0.0; 5] {
            let (pace, degrees) = (SIZES_PER_SECOND * seconds, LOOK_DEGREES_PER_SECOND * seconds);
            self.steer(Steering::Travelled, |camera| {
                let sideways = 0.6 * pace / camera.magnification().max(1.0).sqrt();
                camera.leave_plan();
                camera.look(turn * degrees, tilt * degrees);
                camera.fly(right * sideways, up * sideways, forward * pace);
            });
            ui.ctx().request_repaint();
        }
    }
}
