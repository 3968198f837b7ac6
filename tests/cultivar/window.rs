//! The window's views, keys and dialogs.

use crate::support::{
    Sandbox, decode_png, species,
    window::{CONTROL, Window},
};
use cultivar_population::Operator;
use egui::{Event, Key, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

#[test]
fn pick_breed_undo_and_resume() {
    let sandbox = Sandbox::new();
    let mut window = Window::open(&sandbox, &[]);
    assert!(window.says("Click the trees you like") && window.grid().len() == 16);
    ["Tree 3", "Tree 5", "Tree 9", "Tree 5", "Breed from 2"]
        .iter()
        .for_each(|label| window.click(label));
    let bred = window.grid();
    assert!(window.says("Generation 1") && (bred[2], bred[8]) == (3, 9));
    window.press(CONTROL, &[Key::Z]);
    assert!(window.says("Generation 0") && window.population().current().selected == [3, 9]);
    ["Forward", "Tree 20", "Star", "colour"].iter().for_each(|label| window.click(label));
    window.type_into("Name", "Old friend");
    window.keys(&[Key::Enter]);
    drop(window);

    let mut window = Window::open(&sandbox, &[]);
    assert_eq!((window.grid(), window.focused().id), (bred, 20));
    assert!(window.focused().starred && window.focused().genome.name() == Some("Old friend"));
    window.click("Breed from 1");
    assert_eq!(window.population().current().breeding.as_ref().unwrap().locks, ["colour"]);
}

#[test]
fn the_grid_works_from_the_keyboard_and_by_double_click() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.keys(&[Key::ArrowRight, Key::Space, Key::ArrowDown, Key::Space, Key::Enter]);
    assert_eq!(window.population().current().picked, [2, 5]);
    window.click("Learn from my picks");
    window.click("None of these");
    let step = window.population().current();
    assert!(
        step.generation == 2
            && step.parents == [2, 5]
            && step.breeding.as_ref().unwrap().strategy == "plain"
    );

    let (id, label) = (window.grid()[0], format!("Tree {}", window.grid()[0]));
    let node = window.0.get_by_label(&label);
    node.click();
    node.click();
    window.settle();
    assert_eq!(window.population().current().picked, [id]);
}

#[test]
fn thumbnails_are_drawn_at_the_screens_own_pixels() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    ["Tree 1", "Breed from 1"].iter().for_each(|label| window.click(label));
    for scale in [1.0, 1.5, 2.0] {
        window.0.set_pixels_per_point(scale);
        window.settle();
        let tile = window.0.get_by_label("Tree 1").rect() * scale;
        // The caption has a strip of 14 points below the picture.
        let size = [tile.width(), tile.height() - 14.0 * scale].map(|side| side.round() as usize);
        assert!((tile.min - tile.min.round()).length() < 0.01, "{tile} at {scale}");
        assert!(
            window
                .0
                .ctx
                .tex_manager()
                .read()
                .allocated()
                .filter(|(_, texture)| texture.size == size)
                .count()
                >= 6,
            "{size:?} at {scale}"
        );
    }
}

#[test]
fn an_idle_window_does_not_repaint() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    for tab in [Key::Num2, Key::Num3, Key::Num4, Key::Num1] {
        window.press(CONTROL, &[tab]);
        window.0.run_steps(30);
        assert!(!window.0.ctx.has_requested_repaint(), "{:?}", window.0.ctx.repaint_causes());
    }
}

#[test]
fn the_grid_can_be_resized_and_a_new_population_started() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    for size in [12, 9] {
        window.click("View");
        window.0.get_by_label_contains("Grid size").click();
        window.settle();
        window.click(&format!("{size} trees"));
        assert_eq!((window.grid().len(), &window.grid()[..6]), (size, &[1, 2, 3, 4, 5, 6][..]));
    }
    window.press(CONTROL, &[Key::N]);
    window.click("coral");
    assert!(
        window.population().individuals().iter().all(|one| one.genome.plan().name() == "coral")
    );
    assert!(sandbox.path("data/populations/coral.jsonl").is_file());
}

#[test]
fn the_dialog_reports_and_writes_what_the_command_does_for_plotters_cutters_and_printers() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    for (name, clicks, flags) in [
        ("a.svg", &["Pen plotter", "A5", "Landscape"][..], "--page A5-landscape"),
        ("b.svg", &["Cutter", "A5", "None"], "--cut --page A5 --foliage none"),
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
    ["Export…", "SVG", "Cutter"].iter().for_each(|label| window.click(label));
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
        window.type_into("Path", sandbox.path(name).to_str().unwrap());
        clicks.iter().for_each(|label| window.click(label));
        assert!(window.says("Exported"), "{name}");
    };
    export("palm.png", &["None", "Export"]);
    export("palm.png", &["Genome", "Export"]);
    let (width, pixels) = decode_png(&sandbox.read("palm.png"));
    assert_eq!((width, pixels[0][3], sandbox.genome("palm.json")), (2048, 0, species("palm")));

    ["Star", "Tree 2", "Star", "Export…", "GLB", "Export the starred plants (2) instead", "Export"]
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
    window.click("Shaded, with true leaves and bark");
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
    ["SVG", "Turntable", "Export"].iter().for_each(|label| window.click(label));
    assert!(window.says("Exported 8 files") && sandbox.path("tree-0008.svg").is_file());
}

#[test]
fn the_export_dialog_lights_a_picture_as_the_command_line_does() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.click("Export…");
    window.type_into("Path", sandbox.path("window.png").to_str().unwrap());
    ["Draft", "Evening", "Sky", "Export"].iter().for_each(|label| window.click(label));
    sandbox
        .ok("export palm -o line.png --size 2048 --quality draft --light evening --background sky");
    assert!(decode_png(&sandbox.read("window.png")) == decode_png(&sandbox.read("line.png")));
}

#[test]
fn plants_come_in_by_path_drop_and_paste_and_go_out_by_copy() {
    #[derive(Debug)]
    struct Dropped(std::path::PathBuf);
    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &std::path::Path {
            &self.0
        }
        fn bytes(&self) -> Result<Vec<u8>, String> {
            std::fs::read(&self.0).map_err(|error| error.to_string())
        }
    }
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    sandbox.ok("export fern -o fern.png --size 32");
    window.0.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(sandbox.path("fern.png"))));
    window.settle();
    assert_eq!(window.focused().genome, species("fern"));

    window.press(CONTROL, &[Key::O]);
    window.type_into(
        "Path",
        crate::support::root().join("tests/data/v1/drivers.tsv").to_str().unwrap(),
    );
    window.keys(&[Key::Enter]);
    assert!(window.focused().genome.drivers().is_some());

    window.0.event(Event::Paste(species("kelp").to_code()));
    window.settle();
    assert_eq!(
        (&window.focused().genome, &window.population().current().selected[..]),
        (&species("kelp"), &[7, 8, 9][..])
    );
    window.0.event(Event::Copy);
    window.0.step();
    assert!(
        window
            .0
            .output()
            .platform_output
            .commands
            .contains(&egui::OutputCommand::CopyText(species("kelp").to_code()))
    );
    window.0.event(Event::Paste("hello".into()));
    window.settle();
    assert!(window.says("not a plant code"));
}

#[test]
fn in_the_studio_one_drag_is_one_step_and_makes_a_child() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.click("Studio");
    let slider =
        window.0.get_by_role_and_label(egui::accesskit::Role::Slider, "Curl").rect().center();
    window.0.hover_at(slider);
    window.0.drag_at(slider);
    for step in 1..5 {
        window.0.hover_at(slider + vec2(4.0 * step as f32, 0.0));
        window.settle();
    }
    assert_eq!(window.population().steps().len(), 1);
    window.0.drop_at(slider + vec2(16.0, 0.0));
    window.settle();
    let edited = window.focused().clone();
    assert_eq!(
        (window.population().steps().len(), &edited.parents[..], edited.operator),
        (2, &[1][..], Operator::Edit)
    );
    assert_eq!(
        edited
            .genome
            .changes_from(&species("palm"))
            .iter()
            .map(|(gene, _)| gene.name)
            .collect::<Vec<_>>(),
        ["curl"]
    );

    window.click("Reset Curl");
    assert_eq!(window.focused().genome.get("curl"), Some(0.0));
    window.press(CONTROL, &[Key::Z, Key::Z]);
    assert_eq!(window.focused().id, 1);

    window.keys(&[Key::R, Key::Num3, Key::W, Key::ArrowLeft, Key::L, Key::F]);
    assert_ne!(window.focused().genome.seed(), species("palm").seed());
    assert_eq!(
        window.0.get_by_label("Shaded").accesskit_node().toggled(),
        Some(egui::accesskit::Toggled::True)
    );
    window.0.get_by_role_and_label(egui::accesskit::Role::Slider, "Gnarl").focus();
    window.settle();
    window.keys(&[Key::ArrowRight, Key::Escape]);
    assert!(window.focused().genome.get("curl_spread") > species("palm").get("curl_spread"));
    window.click("Lock Curl");
    window.click("Breed from this");
    assert_eq!(window.population().current().breeding.as_ref().unwrap().locks, ["curl"]);
}

#[test]
fn the_family_tree_shows_side_branches_and_breeds_from_any_ancestor() {
    let sandbox = Sandbox::new();
    sandbox.ok("new pop.jsonl --from palm --from magnolia --size 4 --seed 1");
    ["1,2", "5", "3"]
        .iter()
        .for_each(|picks| drop(sandbox.ok(&format!("breed pop.jsonl --pick {picks} --seed 1"))));
    let mut window = Window::open(&sandbox, &["pop.jsonl"]);
    window.press(CONTROL, &[Key::Num3]);
    let shown = |window: &Window| {
        (1..=12)
            .filter(|id| window.0.query_by_label(&format!("Relative {id}")).is_some())
            .collect::<Vec<_>>()
    };
    assert_eq!(shown(&window), [1, 2, 3, 5]);
    window.click("Show unpicked siblings");
    assert_eq!(shown(&window).len(), 12);
    window.click("Relative 8");
    assert!(window.says("Child of Plant 5") && (window.says("more") || window.says("less")));
    window.keys(&[Key::ArrowLeft, Key::Minus, Key::Enter]);
    let step = window.population().current();
    assert_eq!(
        (&step.picked[..], step.from, window.population().steps().len()),
        (&[5][..], Some(1), 5)
    );
}

#[test]
fn the_collection_sends_species_and_starred_trees_into_the_grid() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    ["Tree 3", "Star", "Tree 3", "Tree 1", "Breed from 1", "Collection", "Species Cherry"]
        .iter()
        .for_each(|label| window.click(label));
    assert!(
        window.says("Generation 1")
            && window.focused().genome == species("cherry")
            && !window.grid().contains(&3)
    );
    window.press(CONTROL, &[Key::Num4]);
    window.keys(&[Key::ArrowRight, Key::Enter]);
    assert!(window.grid().contains(&3) && window.says("Breed from 2"));

    window.press(CONTROL, &[Key::N]);
    ["torus", "Collection", "Starred elsewhere 1"].iter().for_each(|label| window.click(label));
    assert_eq!(window.focused().genome, sandbox.genome("pop.jsonl@3"));
}

#[test]
fn a_replay_plays_pauses_scrubs_and_breeds_from_a_frame() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    ["Tree 1", "Breed from 1", "Tree 8"].iter().for_each(|label| window.click(label));
    window.0.get_by_label("Replay").click();
    window.0.run_steps(20);
    window.click("Pause");
    let time =
        |window: &Window| window.0.get_by_label("Time").accesskit_node().numeric_value().unwrap();
    let paused = time(&window);
    window.settle();
    assert!(paused > 0.1 && paused < 0.5 && time(&window) == paused);
    window.keys(&[Key::ArrowRight]);
    assert!(time(&window) > paused);
    window.keys(&[Key::Enter]);
    let frame = window.population().get(window.population().current().picked[0]).unwrap();
    assert_eq!((frame.operator, &frame.parents[..]), (Operator::Frame, &[1, 8][..]));
    assert!([1, 8].iter().all(|id| {
        !frame.genome.changes_from(&window.population().get(*id).unwrap().genome).is_empty()
    }));
}

#[test]
fn a_folder_that_cannot_be_written_is_reported_and_the_work_kept_for_save_as() {
    let sandbox = Sandbox::new();
    sandbox.write("data", "a file where the folder should be");
    let mut window = Window::open(&sandbox, &[]);
    ["Tree 1", "Breed from 1"].iter().for_each(|label| window.click(label));
    assert!(window.says("Not saved") && window.says("Cannot save") && window.says("Generation 1"));
    window.press(CONTROL, &[Key::Q]);
    window.click("Save somewhere else…");
    window.type_into("Path", sandbox.path("rescued.jsonl").to_str().unwrap());
    window.click("Save");
    assert!(!window.says("Not saved"));
    assert_eq!(
        &cultivar_population::read(&sandbox.path("rescued.jsonl")).unwrap().0,
        window.population()
    );
}

#[test]
fn a_second_window_on_one_file_says_so_and_a_damaged_file_resumes_from_its_copy() {
    let sandbox = Sandbox::new();
    let first = Window::small(&sandbox);
    assert!(Window::open(&sandbox, &[]).says("another Cultivar"));
    drop(first);
    sandbox.write("pop.jsonl", sandbox.text("pop.jsonl") + "oops\n");
    let window = Window::open(&sandbox, &[]);
    assert!(window.says("line 3") && window.grid().len() == 6 && !window.says("Not saved"));
}
