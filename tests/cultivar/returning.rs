//! Starting populations, and finding them and their starred plants again.

use crate::support::{
    Sandbox, species,
    window::{CONTROL, SETTINGS, SHIFTED, Window},
};
use egui::{Key, vec2};
use egui_kittest::kittest::Queryable;
use serde_json::{Value, json};

fn title(sandbox: &Sandbox, file: &str) -> Option<String> {
    cultivar_population::read(&sandbox.path(file)).unwrap().0.title().map(String::from)
}

#[test]
fn a_new_population_is_chosen_by_picture_and_has_no_locks() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.clicks(&["colour", "Tree 1", "Breed from 1"]);
    window.press(CONTROL, &[Key::N]);
    let pictures = ["Trees", "Sea life", "Rings", "Forked trees", "Spiral trees"].map(|kind| {
        let card = window.0.get_by_role_and_label(egui::accesskit::Role::Button, kind).rect();
        window.picture_at(card.center()).unwrap()
    });
    assert!(pictures.windows(2).all(|pair| pair[0] != pair[1]));
    assert!(!window.says("turtle") && !window.says("equation"));
    window.type_into("Name of the population", "Forks");
    window.press_button("Forked trees");
    assert_eq!(title(&sandbox, "data/populations/forked-trees.jsonl").unwrap(), "Forks");
    window.clicks(&["Tree 1", "Breed from 1"]);
    assert_eq!(window.focused().genome.plan().name(), "fork");
    assert!(window.population().current().breeding.as_ref().unwrap().locks.is_empty());

    window.press(SHIFTED, &[Key::O]);
    window.click("Open pop");
    assert!(window.is_on("colour"), "the old population has its own again");
}

#[test]
fn recent_populations_have_a_picture_a_date_and_a_name_that_can_be_changed() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.press(CONTROL, &[Key::N]);
    window.press_button("Rings");
    let file = std::fs::File::options().write(true).open(sandbox.path("pop.jsonl")).unwrap();
    // Noon on 15 March 2021, which is in that month everywhere.
    file.set_modified(std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_615_809_600))
        .unwrap();
    window.click("rings");
    assert!(window.says("Mar 2021"));
    assert!(window.picture("Open pop").unwrap() != window.picture("Open rings").unwrap());

    let name = "Æsa's \"palms\" / 2";
    window.click("Name of population 1");
    window.0.event(egui::Event::Text("Wreaths".into()));
    window.type_into("Name of population 2", name);
    window.keys(&[Key::Enter]);
    window.click(&format!("Open {name}"));
    assert!(window.has(name) && window.focused().genome == species("palm"));
    assert_eq!(title(&sandbox, "pop.jsonl").unwrap(), name);
    assert_eq!(title(&sandbox, "data/populations/rings.jsonl").unwrap(), "Wreaths");

    window.press(SHIFTED, &[Key::S]);
    window.type_into("Path", sandbox.path("copy.jsonl").to_str().unwrap());
    window.click("Save");
    assert_eq!(title(&sandbox, "copy.jsonl").unwrap(), name);

    sandbox.write("data/populations/rings.jsonl", "not a population");
    window.press(SHIFTED, &[Key::O]);
    assert!(window.says("It cannot be read"));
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
    let grid = window.grid();
    window.clicks(&["Collection", "Starred 3"]);
    assert!(window.has("Relative 3") && window.focused().id == 3 && window.grid() == grid);
    window.press(CONTROL, &[Key::Num4]);
    window.keys(&[Key::ArrowRight, Key::Enter]);
    assert!(window.grid().contains(&3) && window.says("Breed from 2"));

    window.press(CONTROL, &[Key::N]);
    window.press_button("Rings");
    ["Collection", "Starred elsewhere 1"].iter().for_each(|label| window.click(label));
    assert_eq!(window.focused().genome, sandbox.genome("pop.jsonl@3"));
}

#[test]
fn the_collection_is_searched_and_its_stars_are_removed() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.click("Star");
    window.press(CONTROL, &[Key::N]);
    window.press_button("Rings");
    window.type_into("Name", "Halo");
    window.clicks(&["Star", "Collection"]);
    let mut finds = |text: &str| {
        window.type_into("Search by name or kind", text);
        ["Starred 1", "Starred elsewhere 1", "Species Palm", "Species Kelp"]
            .map(|it| window.has(it))
    };
    assert_eq!(finds("PALM"), [false, true, true, false]);
    assert_eq!(finds("sea life"), [false, false, false, true]);
    assert_eq!(finds("halo"), [true, false, false, false]);
    assert_eq!(finds("teapot"), [false; 4]);

    window.clicks(&["Clear", "Unstar Halo", "Unstar Palm"]);
    let is_starred = |file: &str| {
        cultivar_population::read(&sandbox.path(file)).unwrap().0.get(1).unwrap().starred
    };
    assert!(!is_starred("pop.jsonl") && !is_starred("data/populations/rings.jsonl"));
    // They stay until the view is left, so that a slip can be mended.
    window.clicks(&["Star Palm", "Breed", "Collection"]);
    assert!(
        is_starred("pop.jsonl") && window.has("Starred elsewhere 1") && !window.has("Starred 1")
    );
}

#[test]
fn the_windows_size_is_noted_once_it_lasts() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    let noted = || serde_json::from_str::<Value>(&sandbox.text(SETTINGS)).unwrap()["window"].take();
    window.0.set_size(vec2(940.0, 640.0));
    window.0.run_steps(2);
    assert_eq!(noted()["size"], json!([1024.0, 700.0]));
    window.0.run_steps(10);
    assert_eq!(noted(), json!({"size": [940.0, 640.0], "maximised": false}));
}
