use super::{leave, title};
use egui::Ui;

const KEYS: [(&str, &str); 6] = [
    (
        "Breed",
        "Pointing shows a tree large, a click picks it, a double-click breeds it, and a right-click opens its menu. Arrows move, Space picks and Enter breeds. A word under the large tree breeds a litter that all goes that way.",
    ),
    (
        "Studio",
        "Drag turns, right-drag pans, scroll zooms. W A S D move, Q and E go down and up, arrows look about. 1, 2 and 3 are front, side and top; F frames it; L shades it; R reseeds. X takes up the shears, and a click then cuts off what is lit.",
    ),
    (
        "Pictures",
        "Open, drop or paste one to grow trees like it. Esc stops them improving, and Back gives them up.",
    ),
    (
        "Family tree",
        "Drag pans, scroll or + and - zoom, F fits. Arrows walk the line, S shows siblings and Enter breeds.",
    ),
    (
        "Collection",
        "Arrows move, and Enter sends a plant into the grid. A click on a star removes it.",
    ),
    ("Player", "Space plays and pauses; arrows, Home and End step. Enter breeds from the frame."),
];

pub fn show(ui: &mut Ui) -> bool {
    title(
        ui,
        "Mouse and keys",
        "Tab steps through the controls, and Esc hands the keys back to the view. The menus list their own shortcuts.",
    );
    for (view, keys) in KEYS {
        ui.label(view);
        ui.weak(keys);
        ui.add_space(4.0);
    }
    ui.weak(concat!(
        "Cultivar ",
        env!("CARGO_PKG_VERSION"),
        ", after Peter Oppenheimer's Fractals, Computers and DNA."
    ));
    !leave(ui, "Close")
}
