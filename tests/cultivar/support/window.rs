//! Drives the window by the labels that a screen reader would use.

use super::Sandbox;
use cultivar::window::{App, Start};
use cultivar_population::{Id, Population};
use egui::{
    ColorImage, Event, ImageData, Key, Modifiers, PointerButton, Pos2, Rect, Shape, TextureId,
    TexturesDelta,
    accesskit::{Role, Toggled},
};
use egui_kittest::{
    Harness, TestRenderer,
    kittest::{NodeT, Queryable},
};
use std::{
    cell::RefCell,
    collections::HashMap,
    rc::Rc,
    sync::Arc,
    time::{Duration, Instant},
};

pub const CONTROL: Modifiers = Modifiers::COMMAND;
pub const SHIFTED: Modifiers = CONTROL.plus(Modifiers::SHIFT);
pub const SETTINGS: &str = "data/settings.json";

/// What a graphics card would hold.
#[derive(Clone, Default)]
struct Textures(Rc<RefCell<HashMap<TextureId, Arc<ColorImage>>>>);

impl TestRenderer for Textures {
    fn handle_delta(&mut self, delta: &mut TexturesDelta) {
        let mut all = self.0.borrow_mut();
        all.retain(|id, _| !delta.free.contains(id));
        for (id, changes) in &delta.set {
            let ImageData::Color(image) = &changes[0].image;
            all.insert(*id, image.clone());
        }
        delta.clear();
    }
}

pub struct Window(pub Harness<'static, App>, Textures);

impl Window {
    pub fn open(sandbox: &Sandbox, files: &[&str]) -> Self {
        let mut window = Self::opening(sandbox, files);
        window.settle();
        window
    }

    /// With its background work under way. Shading is slow, so it is off unless there are settings.
    pub fn opening(sandbox: &Sandbox, files: &[&str]) -> Self {
        if !sandbox.path(SETTINGS).exists() && !sandbox.path("data").is_file() {
            Self::preset(sandbox, r#"{"shaded": false}"#);
        }
        let files: Vec<_> = files.iter().map(|file| sandbox.path(file).into()).collect();
        let start = Start::load(&sandbox.path("data"), &files).unwrap();
        let builder = Harness::builder().with_size([1024.0, 700.0]).with_step_dt(0.05);
        let textures = Textures::default();
        let builder = builder.renderer(textures.clone());
        Self(builder.build_eframe(|context| App::new(&context.egui_ctx, start)), textures)
    }

    pub fn preset(sandbox: &Sandbox, settings: impl AsRef<[u8]>) {
        std::fs::create_dir_all(sandbox.path("data")).unwrap();
        sandbox.write(SETTINGS, settings);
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

    pub fn clicks(&mut self, labels: &[&str]) {
        labels.iter().for_each(|label| self.click(label));
    }

    /// For a button whose caption has the same words.
    pub fn press_button(&mut self, label: &str) {
        self.0.get_by_role_and_label(Role::Button, label).click();
        self.settle();
    }

    /// Picks an entry from a tile's menu.
    pub fn use_menu(&mut self, tile: &str, entry: &str) {
        self.0.get_by_label(tile).click_secondary();
        self.settle();
        self.click(entry);
    }

    /// Clicks at this share of a slider's length.
    pub fn slide(&mut self, label: &str, share: f32) {
        let rail = self.0.get_by_role_and_label(Role::Slider, label).rect().shrink(1.0);
        self.drag(&[rail.left_center().lerp(rail.right_center(), share)]);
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

    pub fn has(&self, label: &str) -> bool {
        self.0.query_all_by_label(label).next().is_some()
    }

    pub fn rect(&self, label: &str) -> Rect {
        self.0.get_all_by_label(label).last().unwrap().rect()
    }

    pub fn is_on(&self, label: &str) -> bool {
        let node = self.0.get_all_by_label(label).last().unwrap();
        node.accesskit_node().toggled() == Some(Toggled::True)
    }

    /// The topmost that is painted across the middle of a widget.
    pub fn picture(&self, label: &str) -> Option<Arc<ColorImage>> {
        self.picture_at(self.rect(label).center())
    }

    pub fn picture_at(&self, middle: Pos2) -> Option<Arc<ColorImage>> {
        let texture = self.0.output().shapes.iter().rev().find_map(|shape| match &shape.shape {
            Shape::Rect(shape) if shape.rect.contains(middle) => shape.brush.as_ref(),
            _ => None,
        })?;
        self.1.0.borrow().get(&texture.fill_texture_id).cloned()
    }

    /// Asks the export dialog for this file, after these clicks.
    pub fn export_as(&mut self, sandbox: &Sandbox, name: &str, clicks: &[&str]) {
        self.type_into("Path", sandbox.path(name).to_str().unwrap());
        self.clicks(clicks);
        self.click("Export");
        assert!(self.says("Exported"), "{name}");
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
