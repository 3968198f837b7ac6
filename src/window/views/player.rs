//! Plays a replay, a morph or a growth. Any frame can be bred from.

use super::{Cx, bar, centre, foot, shaded_box};
use crate::{
    animation::{FRAMES_PER_SECOND, Motion},
    export::Options,
    style::Style,
    window::{
        action::Action,
        dialogs::Target,
        painting::Subject,
        theme,
        widgets::{self, RightEnd, icon::Icon},
    },
};
use cultivar_population::Id;
use egui::{Key, Label, RichText, Slider, Ui, WidgetInfo};
use std::sync::Arc;

const SPEEDS: [(f32, &str); 4] = [(0.25, "¼×"), (0.5, "½×"), (1.0, "1×"), (2.0, "2×")];

pub struct Player {
    title: String,
    motion: Arc<Motion>,
    /// The individual at each keyframe.
    keys: Vec<Id>,
    time: f32,
    speed: f32,
    is_playing: bool,
}

impl Player {
    pub fn new(title: String, motion: Motion, keys: Vec<Id>) -> Self {
        Self { title, motion: Arc::new(motion), keys, time: 0.0, speed: 1.0, is_playing: true }
    }

    /// Pauses, and gives the action that exports this film.
    pub fn export(&mut self) -> Action {
        self.is_playing = false;
        Action::ExportScene(
            Target::Film(self.title.clone(), self.motion.clone()),
            Options::default().style,
        )
    }

    /// False once it has been closed.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) -> bool {
        let frames = self.motion.usual_frames() as f32;
        if self.is_playing {
            let seconds = ui.input(|input| input.stable_dt).min(0.1);
            self.time =
                (self.time + seconds * self.speed * f32::from(FRAMES_PER_SECOND) / frames).min(1.0);
            self.is_playing = self.time < 1.0;
            ui.ctx().request_repaint();
        }
        let mut stays = !cx.pressed(ui, Key::Escape);
        bar(ui, "player bar", |ui| {
            stays &= !ui.button("Close").on_hover_text("Esc").clicked();
            let end = RightEnd::of(ui, "player bar");
            ui.add(Label::new(RichText::new(&self.title).heading()).truncate());
            end.show(|ui| {
                shaded_box(ui, cx);
                if ui.button("Export film…").clicked() {
                    cx.actions.push(self.export());
                }
                if widgets::primary(ui, "Breed from this frame", true).clicked()
                    || cx.pressed(ui, Key::Enter)
                {
                    cx.actions.push(Action::BreedFrame(
                        self.motion.genome_at(self.time),
                        self.keys_around(),
                    ));
                }
            });
        });
        self.transport(&mut foot(ui, "transport", ui.spacing().interact_size.y), cx, frames);
        centre(ui, |ui| {
            let area = ui.available_rect_before_wrap();
            let (rect, size) = widgets::physical(ui, area);
            let is_moving =
                self.is_playing || ui.input(|input| input.pointer.is_decidedly_dragging());
            let shaded = cx.settings.shaded && !is_moving;
            let style = Style { shaded, ..Style::new(size, theme::palette(ui).backdrop) };
            let subject = if is_moving { Subject::Frame } else { Subject::Still };
            let shown = cx.pictures.live("Player", subject(self.motion.clone(), self.time), style);
            widgets::card(
                ui,
                rect,
                shown.map(|shown| (shown.texture.id(), shown.texture.size_vec2())),
            );
        });
        stays
    }

    fn transport(&mut self, ui: &mut Ui, cx: &Cx<'_>, frames: f32) {
        let (icon, label) =
            if self.is_playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
        if icon.button(ui, label, true).on_hover_text("Space").clicked()
            || cx.pressed(ui, Key::Space)
        {
            self.is_playing = !self.is_playing;
            self.time = if self.is_playing && self.time >= 1.0 { 0.0 } else { self.time };
        }
        let (right, _) = cx.arrows(ui);
        let jump = f32::from(cx.pressed(ui, Key::End)) - f32::from(cx.pressed(ui, Key::Home));
        if right != 0 || jump != 0.0 {
            (self.time, self.is_playing) =
                ((self.time + right as f32 / frames + jump).clamp(0.0, 1.0), false);
        }
        let end = RightEnd::of(ui, "transport");
        ui.spacing_mut().slider_width = ui.available_width();
        let scrubber =
            ui.add(Slider::new(&mut self.time, 0.0..=1.0).show_value(false).smart_aim(false));
        scrubber.widget_info(|| WidgetInfo::slider(true, self.time.into(), "Time"));
        self.is_playing &= !scrubber.changed();
        end.show(|ui| {
            if let (Some(key), true) = (self.keys_around().first(), self.keys.len() > 1) {
                let generation = cx.population.get(*key).map_or(0, |one| one.generation);
                ui.add_sized(
                    [110.0, ui.spacing().interact_size.y],
                    Label::new(RichText::new(format!("Generation {generation}")).weak()),
                );
            }
            for (speed, label) in SPEEDS {
                ui.selectable_value(&mut self.speed, speed, label).on_hover_text("Speed");
            }
        });
    }

    /// The keyframe at this time, or the two on either side with the nearer first.
    fn keys_around(&self) -> Vec<Id> {
        let position = self.time * (self.keys.len() - 1) as f32;
        let mut around =
            vec![self.keys[position.floor() as usize], self.keys[position.ceil() as usize]];
        if position.fract() >= 0.5 {
            around.reverse();
        }
        around.dedup();
        around
    }
}
