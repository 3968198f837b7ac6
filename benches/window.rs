//! The Studio's first picture after a slider moves, and one frame of a large family tree.

mod support;

use cultivar::window::{App, Order, Start};
use cultivar_population::Store;
use cultivar_render::Size;
use eframe::App as _;
use egui::{Event, Key, Modifiers};
use support::{eye::median, time};

const FRAME_MS: f32 = 1000.0 / 60.0;

fn main() {
    let first_picture = |species: &cultivar::species::Species| {
        time(9, || Order::first_picture(&species.genome, Size::nearest(900, 900)))
    };
    let times: Vec<f32> = cultivar::species::all().iter().map(first_picture).collect();
    let (middle, slowest) =
        (median(times.iter().copied()), times.iter().copied().fold(0.0, f32::max));
    println!(
        "slider to first picture at 900 px: median species {middle:.1} ms ({:.2} of a 60 Hz frame), slowest {slowest:.1} ms",
        middle / FRAME_MS
    );

    let folder = tempfile::tempdir().expect("a folder");
    let path = folder.path().join("long.jsonl");
    drop(Store::create(&path, support::long_history(667)).expect("a file"));
    let context = egui::Context::default();
    let mut app = App::new(&context, Start::load(folder.path(), &[path.into()]).expect("a start"));
    let (count, mut host) = (app.population().individuals().len(), eframe::Frame::_new_kittest());
    // One frame of input, layout and tessellation. Gives whether the window is idle after it.
    let mut frame = |events: Vec<Event>| {
        let screen_rect =
            Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1280.0, 860.0)));
        let mut output = context
            .run_ui(egui::RawInput { events, screen_rect, ..Default::default() }, |ui| {
                app.ui(ui, &mut host)
            });
        output.textures_delta.clear();
        std::hint::black_box(context.tessellate(output.shapes, output.pixels_per_point));
        app.is_idle()
    };
    let press = |key: Key, modifiers: Modifiers| {
        [true, false]
            .map(|pressed| Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers,
            })
            .to_vec()
    };
    frame(press(Key::Num3, Modifiers::COMMAND));
    frame(press(Key::S, Modifiers::NONE));
    for (view, zoom_outs) in [("thumbnails", 0), ("zoomed right out", 8)] {
        (0..zoom_outs).for_each(|_| {
            frame(press(Key::Minus, Modifiers::NONE));
        });
        frame(Vec::new());
        while !frame(Vec::new()) {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        let ms = time(51, || frame(Vec::new()));
        println!(
            "family tree of {count}, all shown, {view}: {ms:.2} ms a frame ({:.2} of a 60 Hz frame)",
            ms / FRAME_MS
        );
    }
}
