//! The window's grid, keys, player and files.

use crate::support::{
    Sandbox, species,
    window::{CONTROL, Window},
};
use cultivar_population::Operator;
use egui::{Event, Key};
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
        window.0.set_size([1024.0, 700.0].into());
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
    window.press_button("Sea life");
    assert!(
        window.population().individuals().iter().all(|one| one.genome.plan().name() == "coral")
    );
    assert!(sandbox.path("data/populations/sea-life.jsonl").is_file());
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
