//! The Studio's first picture after a slider moves, and one frame of a large family tree.
//!
//! Both run the window's own frames, queue and workers, with no screen.

mod support;

use cultivar::window::{App, Order, Start};
use cultivar_population::Store;
use eframe::App as _;
use egui::{Context, Event, Key, Modifiers, PointerButton, Pos2, accesskit::Role};
use std::{
    ffi::OsString,
    path::Path,
    sync::mpsc,
    time::{Duration, Instant},
};
use support::{eye::median, once, spread, time};

const FRAME_MS: f32 = 1000.0 / 60.0;

struct Window {
    app: App,
    context: Context,
    opened: Instant,
    /// Hears when a worker or a timer asks for a frame.
    woken: mpsc::Receiver<()>,
}

impl Window {
    fn open(folder: &Path, file: OsString) -> Self {
        // The first picture is the same either way, and shading each would only make the run long.
        std::fs::write(folder.join("settings.json"), r#"{"shaded": false}"#).expect("a file");
        let (context, (wake, woken)) = (Context::default(), mpsc::channel());
        context.set_request_repaint_callback(move |_| _ = wake.send(()));
        let app = App::new(&context, Start::load(folder, &[file]).expect("a start"));
        Self { app, context, opened: Instant::now(), woken }
    }

    /// One frame of input, layout and tessellation.
    fn frame(&mut self, events: Vec<Event>) -> egui::FullOutput {
        let screen_rect = Some(egui::Rect::from_min_size(Pos2::ZERO, egui::vec2(1280.0, 860.0)));
        let time = Some(self.opened.elapsed().as_secs_f64());
        let input = egui::RawInput { events, screen_rect, time, ..Default::default() };
        let mut output =
            self.context.run_ui(input, |ui| self.app.ui(ui, &mut eframe::Frame::_new_kittest()));
        let shapes = std::mem::take(&mut output.shapes);
        std::hint::black_box(self.context.tessellate(shapes, output.pixels_per_point));
        output
    }

    /// Gives whether it brought a picture as large as the Studio's view.
    fn step(&mut self, events: Vec<Event>) -> bool {
        let before = self.large_textures();
        self.frame(events).textures_delta.clear();
        self.large_textures().iter().any(|id| !before.contains(id))
    }

    fn large_textures(&self) -> Vec<egui::TextureId> {
        let textures = self.context.tex_manager();
        let textures = textures.read();
        let large =
            textures.allocated().filter(|(_, about)| about.name == "plant" && about.size[0] > 800);
        large.map(|(id, _)| *id).collect()
    }

    fn settle(&mut self) {
        self.step(Vec::new());
        while !self.app.is_idle() {
            std::thread::sleep(Duration::from_millis(10));
            self.step(Vec::new());
        }
    }

    fn press(&mut self, key: Key, modifiers: Modifiers) {
        let event = |pressed: bool| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        };
        self.step([true, false].map(event).into());
    }

    /// The middle of the control with this role and label.
    fn find(&mut self, role: Role, label: &str) -> Pos2 {
        self.context.enable_accesskit();
        let mut output = self.frame(Vec::new());
        self.context.disable_accesskit();
        output.textures_delta.clear();
        let nodes = output.platform_output.accesskit_update.expect("a tree").nodes;
        let found =
            nodes.iter().find(|(_, node)| node.role() == role && node.label() == Some(label));
        let rect = found.and_then(|(_, node)| node.bounds()).expect("the control");
        Pos2::new((rect.x0 + rect.x1) as f32 / 2.0, (rect.y0 + rect.y1) as f32 / 2.0)
    }

    fn button(&mut self, pos: Pos2, pressed: bool) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.step(vec![
            Event::PointerMoved(pos),
            Event::PointerButton { pos, button, pressed, modifiers },
        ]);
    }
}

/// Milliseconds from the pointer's move to the end of the frame that shows the changed plant. The
/// slider is the overall length, so that the plant stays the species that it is.
fn slider_ms(species: &str) -> f32 {
    let folder = tempfile::tempdir().expect("a folder");
    let mut window = Window::open(folder.path(), species.into());
    window.press(Key::Num2, Modifiers::COMMAND);
    window.settle();
    let search = window.find(Role::TextInput, "Search the genes");
    [true, false].into_iter().for_each(|pressed| window.button(search, pressed));
    window.step(vec![Event::Text("base length".into())]);
    let pos = window.find(Role::Slider, "Base length");
    window.button(pos, true);
    window.settle();
    median((1..8_u8).map(|step| {
        let moved = Event::PointerMoved(pos + egui::vec2(2.0 * f32::from(step), 0.0));
        let (ms, ()) = once(|| {
            let mut has_come = window.step(vec![moved]);
            while !has_come {
                window.woken.recv_timeout(Duration::from_secs(60)).expect("no picture came");
                window.woken.try_iter().for_each(drop);
                has_come = window.step(Vec::new());
            }
        });
        window.settle();
        ms
    }))
}

fn main() {
    let times = cultivar::species::all().iter().map(|species| slider_ms(species.name));
    println!(
        "slider to first picture in a window of 1280x860, ms over all species: {}",
        spread(times)
    );
    let size = cultivar_render::Size::nearest(880, 740);
    let alone = |species: &cultivar::species::Species| {
        time(9, || Order::first_picture(&species.genome, size))
    };
    println!("the worker's part of that: {}", spread(cultivar::species::all().iter().map(alone)));

    let folder = tempfile::tempdir().expect("a folder");
    let path = folder.path().join("long.jsonl");
    drop(Store::create(&path, support::long_history(667)).expect("a file"));
    let mut window = Window::open(folder.path(), path.into());
    let count = window.app.population().individuals().len();
    window.press(Key::Num3, Modifiers::COMMAND);
    window.press(Key::S, Modifiers::NONE);
    for (view, zoom_outs) in [("thumbnails", 0), ("zoomed right out", 8)] {
        (0..zoom_outs).for_each(|_| window.press(Key::Minus, Modifiers::NONE));
        window.settle();
        let ms = time(51, || window.frame(Vec::new()).textures_delta.clear());
        println!(
            "family tree of {count}, all shown, {view}: {ms:.2} ms a frame ({:.2} of a 60 Hz frame)",
            ms / FRAME_MS
        );
    }
}
