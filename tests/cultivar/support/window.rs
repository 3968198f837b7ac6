//! Drives the window by the labels that a screen reader would use.

use super::Sandbox;
use cultivar::window::{App, Start};
use cultivar_population::{Id, Population};
use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::{Harness, kittest::Queryable};
use std::time::{Duration, Instant};

pub const CONTROL: Modifiers = Modifiers::COMMAND;

pub struct Window(pub Harness<'static, App>);

impl Window {
    pub fn open(sandbox: &Sandbox, files: &[&str]) -> Self {
        let mut window = Self::opening(sandbox, files);
        window.settle();
        window
    }

    /// With its background work under way.
    pub fn opening(sandbox: &Sandbox, files: &[&str]) -> Self {
        let files: Vec<_> = files.iter().map(|file| sandbox.path(file).into()).collect();
        let start = Start::load(&sandbox.path("data"), &files).unwrap();
        let builder = Harness::builder().with_size([1024.0, 700.0]).with_step_dt(0.05);
        Self(builder.build_eframe(|context| App::new(&context.egui_ctx, start)))
    }

    /// On a small population of quick plants.
    pub fn small(sandbox: &Sandbox) -> Self {
        sandbox.ok("new pop.jsonl --from palm --from magnolia --size 6 --seed 1");
        Self::open(sandbox, &["pop.jsonl"])
    }

    /// Runs frames until all background work is done.
    pub fn settle(&mut self) {
        let start = Instant::now();
        // Long enough on the window's clock that the next click is not a double-click.
        self.0.run_steps(8);
        while !self.0.state().is_idle() {
            assert!(start.elapsed() < Duration::from_secs(300), "the window never settled");
            std::thread::sleep(Duration::from_millis(5));
            self.0.run_steps(2);
        }
        self.0.run_steps(2);
    }

    /// Runs frames until it says this, and no longer.
    pub fn until(&mut self, text: &str) {
        let start = Instant::now();
        while !self.says(text) {
            assert!(start.elapsed() < Duration::from_secs(300), "the window never said {text}");
            std::thread::sleep(Duration::from_millis(5));
            self.0.step();
        }
    }

    pub fn point_at(&mut self, place: Pos2) {
        self.0.hover_at(place);
        self.settle();
    }

    /// Presses at the first place, and lets go at the last.
    pub fn drag(&mut self, line: &[Pos2]) {
        let button = |pos: Pos2, pressed: bool| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.point_at(line[0]);
        self.0.event(button(line[0], true));
        line[1..].iter().for_each(|place| self.0.hover_at(*place));
        self.0.event(button(line[line.len() - 1], false));
        self.settle();
    }

    pub fn click(&mut self, label: &str) {
        self.click_at_once(label);
        self.settle();
    }

    /// Whatever is done next comes in the very next frame.
    pub fn click_at_once(&mut self, label: &str) {
        self.0.get_all_by_label(label).last().unwrap().click();
    }

    pub fn press(&mut self, modifiers: Modifiers, keys: &[Key]) {
        for key in keys {
            self.0.key_press_modifiers(modifiers, *key);
            self.settle();
        }
    }

    pub fn keys(&mut self, keys: &[Key]) {
        self.press(Modifiers::NONE, keys);
    }

    pub fn type_into(&mut self, label: &str, text: &str) {
        self.click(label);
        self.0.key_press_modifiers(CONTROL, Key::A);
        self.0.event(Event::Text(text.into()));
        self.settle();
    }

    pub fn says(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    pub fn population(&self) -> &Population {
        self.0.state().population()
    }

    pub fn grid(&self) -> Vec<Id> {
        self.population().current().grid.clone()
    }

    pub fn focused(&self) -> &cultivar_population::Individual {
        self.population().get(self.0.state().focus()).unwrap()
    }
}
