//! The window's export dialog.

use crate::support::{
    Sandbox, decode_png, species, utf16,
    window::{CONTROL, SETTINGS, Window},
};
use egui::{Key, vec2};
use egui_kittest::kittest::Queryable;

const SHADED: &str = "Shaded, with true leaves and bark";

#[test]
fn the_dialog_reports_and_writes_what_the_command_does_for_plotters_cutters_and_printers() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    for (name, clicks, flags) in [
        ("a.svg", &["Pen plotter", "A5", "Landscape"][..], "--page A5-landscape"),
        ("b.svg", &["Cutter", "A5", "Landscape", "None"], "--cut --page A5 --foliage none"),
        ("c.stl", &["None"], "--foliage none"),
    ] {
        let said = sandbox.warnings(&format!("export palm -o own-{name} {flags}"));
        let report = said.trim().rsplit(": ").next().unwrap();
        window.click("Export…");
        window.type_into("Path", sandbox.path(name).to_str().unwrap());
        clicks.iter().for_each(|label| window.click(label));
        assert!(window.says(report), "{report}");
        window.click("Export");
        assert!(sandbox.read(name) == sandbox.read(&format!("own-{name}")), "{name}");
    }
    ["Export…", "Cutter"].iter().for_each(|label| window.click(label));
    window.type_into("Thickness in mm", "30");
    window.keys(&[Key::Enter]);
    assert!(window.says("This cannot be made: for parts of 30 mm"));
}

#[test]
fn export_writes_one_tree_or_all_the_starred_and_can_be_cancelled() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    let mut export = |name: &str, clicks: &[&str]| {
        window.click("Export…");
        window.export_as(&sandbox, name, clicks);
    };
    export("palm.png", &["None"]);
    export("palm.png", &["Genome"]);
    let (width, pixels) = decode_png(&sandbox.read("palm.png"));
    assert_eq!((width, pixels[0][3], sandbox.genome("palm.json")), (2048, 0, species("palm")));

    [
        "Star",
        "Tree 2",
        "Star",
        "Export…",
        "Game",
        "Export the starred plants (2) instead",
        "Export",
    ]
    .iter()
    .for_each(|label| window.click(label));
    assert_eq!(
        (sandbox.genome("Palm.glb"), sandbox.genome("Magnolia.glb")),
        (species("palm"), species("magnolia"))
    );

    ["Export…", "OBJ"].iter().for_each(|label| window.click(label));
    assert!(window.says("This model has"));
    window.type_into("Path", sandbox.path("palm.json").to_str().unwrap());
    window.keys(&[Key::Enter]);
    assert!(window.says("exists already") && sandbox.genome("palm.json") == species("palm"));
    window.click("Close");

    window.press(CONTROL, &[Key::G]);
    window.click("Export film…");
    window.click(SHADED);
    let before = sandbox.files();
    window.0.get_by_label("Export").click();
    window.0.run_steps(3);
    window.click("Cancel");
    assert!(sandbox.files() == before && window.says("Browse") && !window.says("cancelled"));
}

#[test]
fn the_export_dialog_has_presets_and_shows_each_level() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.click("Export…");
    window.type_into("Path", sandbox.path("tree.glb").to_str().unwrap());
    ["Mobile", "Wind", "Scale it to", "Level 3"].iter().for_each(|label| window.click(label));
    assert!(window.says("This model has 16 triangles"));
    window.click("Export");
    sandbox.ok("export palm -o 'line{lod}.glb' --cards --wind --triangles 3000 --height 10");
    for level in 0..4 {
        assert!(
            sandbox.read(&format!("tree_LOD{level}.glb"))
                == sandbox.read(&format!("line{level}.glb"))
        );
    }

    window.click("Export…");
    window.type_into("Path", sandbox.path("tree_LOD{lod}.glb").to_str().unwrap());
    assert!(window.says("exists already") && window.says("Level 2"));
    ["Picture", "SVG", "Turntable", "Export"].iter().for_each(|label| window.click(label));
    assert!(window.says("Exported 8 files") && sandbox.path("tree-0008.svg").is_file());
}

#[test]
fn the_export_dialog_lights_a_picture_as_the_command_line_does() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.click("Export…");
    window.type_into("Path", sandbox.path("window.png").to_str().unwrap());
    [SHADED, "Draft", "Evening", "Sky", "Export"].iter().for_each(|label| window.click(label));
    sandbox
        .ok("export palm -o line.png --size 2048 --quality draft --light evening --background sky");
    assert!(decode_png(&sandbox.read("window.png")) == decode_png(&sandbox.read("line.png")));
}

#[test]
fn a_use_picks_the_format_and_a_typed_name_picks_the_use() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.click("Export…");
    let button = window.rect("Export");
    for (click, ending) in [
        ("Game", "Palm.glb"),
        ("OBJ", "Palm.obj"),
        ("Pen plotter", "Palm.svg"),
        ("3D printer", "Palm.stl"),
        ("OpenSCAD", "Palm.scad"),
        ("Picture", "Palm.png"),
        ("SVG", "Palm.svg"),
    ] {
        window.click(click);
        assert!(window.0.get_by_label("Path").value().unwrap().ends_with(ending), "{click}");
        assert_eq!(window.rect("Export"), button);
    }
    assert!(window.is_on("Picture") && !window.is_on("Pen plotter"));
    window.type_into("Path", "tree.OBJ");
    assert!(window.is_on("Game") && window.is_on("OBJ"));
}

#[test]
fn it_starts_from_the_view_and_the_shading_on_show() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.clicks(&["Studio", "Side", "Export…"]);
    window.type_into("Width in pixels", "90");
    window.type_into("Height in pixels", "80");
    window.export_as(&sandbox, "side.png", &[]);
    window.clicks(&["Top", "Shaded", "Export…"]);
    window.export_as(&sandbox, "top.png", &[]);
    for (name, flags) in [("side", "--view side"), ("top", "--view top --shaded")] {
        sandbox.ok(&format!("export palm -o line.png --size 90x80 {flags}"));
        let [ours, theirs] = [&format!("{name}.png"), "line.png"].map(|it| sandbox.read(it));
        assert!(decode_png(&ours) == decode_png(&theirs), "{name}");
    }

    window.clicks(&["Shaded", "Breed"]);
    let middle = window.rect("Large view").center();
    window.drag(&[middle, middle + vec2(20.0, 0.0), middle + vec2(50.0, 0.0)]);
    window.click("Export…");
    assert!(window.is_on("As shown") && !window.is_on(SHADED));
    window.export_as(&sandbox, "turned.png", &[]);
    window.click("Export…");
    window.export_as(&sandbox, "front.png", &["The front"]);
    assert!(sandbox.read("turned.png") != sandbox.read("front.png"));
}

#[test]
fn it_remembers_its_format_and_settings_through_a_restart() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.clicks(&["Export…", "Night"]);
    window.export_as(&sandbox, "first.svg", &["Pen plotter", "A5"]);
    drop(window);

    // An editor may save the settings otherwise, and one that makes no sense costs no other.
    let settings = sandbox.text(SETTINGS).replace("\"system\"", "7").replace('\n', "\r\n");
    sandbox.write(SETTINGS, utf16(&settings));
    let mut window = Window::open(&sandbox, &[]);
    window.clicks(&["Export…", "Export"]);
    assert!(sandbox.read("Palm.svg") == sandbox.read("first.svg"));
    window.clicks(&["Export…", "Picture"]);
    assert!(window.is_on("Night"));
    window.click("Close");

    window.press(CONTROL, &[Key::G]);
    window.click("Export film…");
    assert!(window.is_on("GIF") && window.is_on("Paper"), "a film has settings of its own");
}

#[test]
fn a_forest_is_planted_and_exported_as_the_command_does() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.use_menu("Tree 2", "Plant a forest of it");
    let first = window.picture("The forest").unwrap();
    window.slide("How many", 0.18);
    assert!(window.has("3 trees") && window.picture("The forest").unwrap() != first);
    window.clicks(&["evening", "Export forest…"]);
    window.type_into("Width in pixels", "160");
    window.type_into("Height in pixels", "90");
    window.export_as(&sandbox, "window.png", &[]);
    sandbox
        .ok("forest magnolia -o line.png --count 3 --size 160x90 --light evening --background sky");
    assert!(sandbox.read("window.png") == sandbox.read("line.png"));

    let before = window.picture("The forest").unwrap();
    window.click("Replant");
    assert!(window.picture("The forest").unwrap() != before);
    window.click("Close");
    assert!(window.has("Tree 2") && window.population().steps().len() == 1);
    for view in ["Studio", "Breed"] {
        window.clicks(&[view, "Forest"]);
        assert!(window.has("The forest") && window.says("Magnolia"));
    }
}
