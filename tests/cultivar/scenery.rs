//! The Studio's sky, light and zoom, and the exports that keep them.

use crate::support::{Sandbox, decode_png, window::Window};
use egui::{Event, Key, Modifiers, vec2};

const VIEW: &str = "Studio view";

fn in_the_studio(sandbox: &Sandbox) -> Window {
    let mut window = Window::small(sandbox);
    window.click("Studio");
    window
}

/// Exports a small picture of the plant on show, after these clicks.
fn export(window: &mut Window, sandbox: &Sandbox, name: &str, clicks: &[&str]) -> Vec<[u8; 4]> {
    window.click("Export…");
    for side in ["Width in pixels", "Height in pixels"] {
        window.type_into(side, "200");
        window.keys(&[Key::Tab]);
    }
    window.export_as(sandbox, name, clicks);
    decode_png(&sandbox.read(name)).1
}

fn from_the_command_line(sandbox: &Sandbox, flags: &str) -> Vec<[u8; 4]> {
    sandbox.ok(&format!("export palm -o line.png --size 200 {flags}"));
    decode_png(&sandbox.read("line.png")).1
}

#[test]
fn the_sky_and_light_on_show_are_those_of_the_export() {
    let sandbox = Sandbox::new();
    let mut window = in_the_studio(&sandbox);
    window.clicks(&["Sky", "Shaded"]);
    let day = window.picture(VIEW).unwrap();
    assert!(day.pixels[0].b() > day.pixels[0].r() + 20, "{:?}", day.pixels[0]);
    window.clicks(&["Light", "evening"]);
    assert!(window.picture(VIEW).unwrap() != day);
    let written = export(&mut window, &sandbox, "a.png", &[]);
    assert!(written == from_the_command_line(&sandbox, "--background sky --light evening"));
}

#[test]
fn the_sky_and_light_are_there_in_the_next_run() {
    let sandbox = Sandbox::new();
    let mut window = in_the_studio(&sandbox);
    window.clicks(&["Sky", "Shaded", "Light", "evening"]);
    let before = window.picture(VIEW).unwrap();
    drop(window);
    let mut window = Window::open(&sandbox, &[]);
    window.click("Studio");
    assert!(window.picture(VIEW).unwrap() == before);
}

#[test]
fn under_a_sky_the_plant_turns_and_the_eye_stays_above_the_grass() {
    let sandbox = Sandbox::new();
    let mut window = in_the_studio(&sandbox);
    window.click("Sky");
    let (middle, mut before) = (window.rect(VIEW).center(), window.picture(VIEW).unwrap());
    let drag = |by| Vec::from_iter((0..20).map(|step| middle + by * step as f32));
    for pans in [false, true] {
        window.0.event(Event::ModifiersChanged(Modifiers { shift: pans, ..Modifiers::NONE }));
        window.drag(&drag(vec2(4.0, -9.0)));
        let picture = window.picture(VIEW).unwrap();
        let foot = picture.pixels[picture.pixels.len() - 1];
        assert!(picture != before && foot.g() > foot.b() + 10, "{foot:?}");
        before = picture;
    }
}

#[test]
fn an_export_keeps_the_zoom_unless_the_whole_plant_is_asked_for() {
    let sandbox = Sandbox::new();
    let mut window = in_the_studio(&sandbox);
    window.click("Export…");
    assert!(!window.has("As zoomed"));
    window.click("Close");
    let view = window.rect(VIEW);
    window.point_at(view.center() - vec2(0.0, 0.25 * view.height()));
    window.0.event(Event::Zoom(4.0));
    window.settle();

    let whole = from_the_command_line(&sandbox, "--background transparent");
    let cover = |pixels: &[[u8; 4]]| pixels.iter().filter(|pixel| pixel[3] > 127).count();
    let close = export(&mut window, &sandbox, "a.png", &["None"]);
    assert!(cover(&close) > 2 * cover(&whole), "{} and {}", cover(&close), cover(&whole));
    assert!(export(&mut window, &sandbox, "b.png", &["The whole plant"]) == whole);
    let side = from_the_command_line(&sandbox, "--background transparent --view side");
    assert!(export(&mut window, &sandbox, "c.png", &["The side"]) == side);
}
