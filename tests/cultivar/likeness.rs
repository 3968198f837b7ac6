//! Plants that are grown from a picture, on the command line and in the window.

use crate::support::{
    BINARY, Sandbox, assert_mentions,
    drawn::{self, FIR, LOLLIPOP, STICKS},
    eye,
    outline::{colour_gap, cut_out, overlap},
    species, whole,
    window::{CONTROL, Window},
    with,
};
use cultivar_genome::{Genome, Group};
use cultivar_likeness::{Finding, Search};
use cultivar_population::{Operator, Population};
use egui::{Key, Pos2, vec2};
use egui_kittest::kittest::Queryable;
use image::RgbaImage;

fn gene(genome: &Genome, name: &str) -> f32 {
    genome.get(name).unwrap()
}

fn leaf_shape(genome: &Genome) -> String {
    genome.plan().gene("leaf_shape").unwrap().show(gene(genome, "leaf_shape"))
}

fn population(sandbox: &Sandbox, name: &str) -> Population {
    cultivar_population::read(&sandbox.path(name)).unwrap().0
}

fn grid(population: &Population) -> Vec<Genome> {
    population.grid(population.current()).map(|one| one.genome.clone()).collect()
}

fn first_grid(picture: &RgbaImage) -> Vec<Genome> {
    let target =
        cultivar_likeness::from_pixels(picture.dimensions().into(), picture.to_vec()).unwrap();
    let founders =
        cultivar::species::all().iter().filter(|one| one.is_founder).map(|one| one.genome.clone());
    let search =
        Search::new(&Finding::of(&target).unwrap(), &Vec::from_iter(founders), 16, 1).unwrap();
    search.grid().into_iter().map(|plant| plant.genome).collect()
}

#[test]
fn even_the_first_grid_has_the_pictures_habit() {
    let best = |picture: &RgbaImage| first_grid(picture).swap_remove(0);
    let like = |name: &str| best(&cut_out(&species(name).with_seed(77)));
    assert_eq!([like("spruce"), best(&drawn::sketch(FIR))].map(|fir| leaf_shape(&fir)), ["fir"; 2]);
    assert!(gene(&like("palm"), "bare_trunk") > 0.85);
    assert!(gene(&like("willow"), "droop") > 0.3 && gene(&like("oak"), "droop") < 0.3);
    assert_eq!(
        [like("winter"), best(&drawn::sketch(STICKS))].map(|bare| gene(&bare, "leaves")),
        [0.0; 2]
    );

    // A sketch has no colours, so the best is green and the rest are various.
    let hues: Vec<f32> =
        first_grid(&drawn::sketch(LOLLIPOP)).iter().map(|one| gene(one, "leaf_hue")).collect();
    assert!((110.0..150.0).contains(&hues[0]) && hues.iter().any(|hue| *hue < 100.0), "{hues:?}");
}

#[test]
fn the_best_plant_for_a_sketch_is_no_more_vivid_than_the_green_species() {
    let greens = ["oak", "elm", "poplar", "willow", "birch", "juniper"].map(species);
    let manuals = image::load_from_memory(include_bytes!("../../docs/images/sketch.png")).unwrap();
    for sketch in [drawn::sketch(LOLLIPOP), manuals.to_rgba8()] {
        let best = first_grid(&sketch).swap_remove(0);
        for name in ["leaf_lightness", "leaf_chroma", "leaf_variety"] {
            let own = gene(&best, name);
            assert!(greens.iter().any(|green| gene(green, name) >= own), "{name} is {own}");
        }
    }
}

#[test]
fn new_like_fills_a_grid_with_ordinary_plants_that_resemble_the_picture() {
    let sandbox = Sandbox::new();
    let changes = [
        ("bare_trunk", 0.3),
        ("width_upper", 0.6),
        ("offset_top", 0.1),
        ("leaf_hue", 60.0),
        ("leaf_chroma", 0.14),
    ];
    let picture = cut_out(&with(species("maple").with_seed(5), &changes));
    picture.save(sandbox.path("tree.png")).unwrap();
    sandbox.ok("new pop.jsonl --like tree.png --seed 3 --size 9");
    let first = population(&sandbox, "pop.jsonl");
    let plants = grid(&first);
    let drawings: Vec<RgbaImage> = plants.iter().map(cut_out).collect();
    let overlaps: Vec<f32> = drawings.iter().map(|plant| overlap(plant, &picture)).collect();
    assert!(
        overlaps[0] > 0.88
            && overlaps[0] > overlaps[8]
            && overlaps.iter().all(|overlap| *overlap > 0.75),
        "{overlaps:?}"
    );
    assert!(drawings.iter().all(|plant| colour_gap(plant, &picture) < 8.0));
    assert!(plants.iter().any(|plant| leaf_shape(plant) != leaf_shape(&plants[0])));
    for plant in &plants {
        let extent = whole(plant).bounds().1 - whole(plant).bounds().0;
        assert!(extent.z > 0.65 * extent.x && eye::flaw(plant).is_none());
    }
    assert!(
        first
            .individuals()
            .iter()
            .all(|one| one.operator == Operator::Likeness && one.parents.is_empty())
    );

    // The same on any number of threads, and from the population's own copy of the picture.
    let mut again = sandbox.command(BINARY);
    again.env("RAYON_NUM_THREADS", "3").args([
        "new",
        "again.jsonl",
        "--like",
        "pop.jsonl",
        "--seed",
        "3",
        "--size",
        "9",
    ]);
    assert!(
        again.output().unwrap().status.success()
            && sandbox.read("again.jsonl") == sandbox.read("pop.jsonl")
    );
    sandbox.refuses("new pop.jsonl --like tree.png", 1, &["pop.jsonl", "never overwritten"]);

    assert_mentions(&sandbox.ok("breed pop.jsonl --pick 1,2"), &["Cross of"]);
    let (bred, text) = (population(&sandbox, "pop.jsonl"), sandbox.text("pop.jsonl"));
    assert!(
        bred.target() == first.target()
            && text.starts_with(r#"{"format":"cultivar-population","version":2}"#)
    );
    sandbox.write("shouted.jsonl", text.replace("\"event\"", "\"EVENT\""));
    assert_eq!(population(&sandbox, "shouted.jsonl"), bred);
}

#[test]
fn breed_like_pulls_a_line_towards_the_picture_and_obeys_locks() {
    let (sandbox, picture) = (Sandbox::new(), cut_out(&species("cypress")));
    picture.save(sandbox.path("column.png")).unwrap();
    sandbox.ok("new pop.jsonl --from cherry --size 4 --seed 1");
    sandbox.refuses("breed pop.jsonl --like column.png --lock colour", 1, &["--lock", "pick"]);
    sandbox.refuses("breed pop.jsonl --pick 1 --like pop.jsonl", 1, &["no picture"]);
    sandbox.refuses("breed pop.jsonl --pick 1 --like column.png --toward wider", 2, &["--toward"]);
    sandbox.ok(
        "breed pop.jsonl --pick 1 --like column.png --lock colour,foliage,branch_angle --seed 1",
    );
    let bred = population(&sandbox, "pop.jsonl");
    let (plants, parent) = (grid(&bred), species("cherry"));
    assert!(
        plants[0] == parent
            && overlap(&cut_out(&parent), &picture) < 0.4
            && bred.target().is_some()
    );
    for child in bred.grid(bred.current()).skip(1) {
        assert!(child.parents == [1] && child.genome.seed() == parent.seed());
        assert!(overlap(&cut_out(&child.genome), &picture) > 0.7);
        for ((gene, own), (_, before)) in child.genome.genes().zip(parent.genes()) {
            let is_locked =
                matches!(gene.group, Group::Colour | Group::Foliage) || gene.name == "branch_angle";
            assert!(own == before || !is_locked, "{}", gene.name);
        }
    }
}

#[test]
fn a_picture_that_carries_a_genome_gives_that_plant() {
    let sandbox = Sandbox::new();
    sandbox.ok("export palm -o palm.png --size 64");
    assert_mentions(
        &sandbox.warnings("new pop.jsonl --like palm.png --size 2"),
        &["palm.png", "carries its genome"],
    );
    assert_eq!(sandbox.genome("pop.jsonl@1"), species("palm"));
}

/// Where a place in a picture of 512 pixels is on the sheet with this label.
fn on_sheet(window: &Window, label: &str, (x, y): (f32, f32)) -> Pos2 {
    let sheet = window.0.get_by_label(label).rect();
    sheet.min + vec2(x, y) * sheet.width() / 512.0
}

#[test]
fn a_sketch_on_the_pad_fills_the_grid_in_one_step() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    let before = window.grid();
    window.click("a sketch");
    window.click("Grow trees like this");
    assert!(window.says("Drawing pad"), "a blank pad grows nothing");
    for line in [FIR, &LOLLIPOP[..1]].concat() {
        window.drag(&Vec::from_iter(line.iter().map(|at| on_sheet(&window, "Drawing pad", *at))));
    }
    window.click("Undo");
    // The drawing outlasts the dialog.
    window.click("Cancel");
    window.click("a sketch");
    window.click("Grow trees like this");
    let plants = grid(window.population());
    assert!(
        plants.len() == before.len()
            && leaf_shape(&plants[0]) == "fir"
            && window.focused().genome == plants[0]
    );
    assert!(
        window.says("Your picture, with its tree outlined") && window.says("Grown from a picture")
    );
    assert_eq!(window.population().steps().len(), 2);
    assert!(window.has("From your picture"));
    window.click("Family tree");
    assert!(window.has("From a picture"));
    window.click("Breed");

    window.click("Change the sketch…");
    window.click("Clear");
    window.click("Cancel");
    assert!(window.says("Change the sketch…"));
    window.click("View");
    window.0.get_by_label_contains("Grid size").click();
    window.settle();
    window.click("9 trees");
    assert_eq!(window.population().individuals().last().unwrap().parents, window.grid()[..1]);

    window.press(CONTROL, &[Key::Z, Key::Z]);
    assert!(window.grid() == before && !window.says("Your picture"));
    window.click("Forward");
    drop(window);
    let mut window = Window::open(&sandbox, &[]);
    assert!(grid(window.population()) == plants && window.says("Your picture"));
    window.click("Hide the picture");
    assert!(!window.says("Your picture") && population(&sandbox, "pop.jsonl").target().is_none());
}

#[test]
fn growing_can_be_stopped_given_up_or_resumed() {
    let sandbox = Sandbox::new();
    cut_out(&species("palm").with_seed(9)).save(sandbox.path("palm.png")).unwrap();
    let before = Window::small(&sandbox).grid();
    let mut window = Window::opening(&sandbox, &["pop.jsonl", "palm.png"]);
    window.until("Growing tree 1");
    window.click("Back");
    assert!(
        window.grid() == before
            && window.population().awaited().is_none()
            && !window.says("Your picture")
    );
    drop(window);

    // The program ends before any grid is kept, and the picture's file is gone by the next start.
    Window::opening(&sandbox, &["pop.jsonl", "palm.png"]).until("Growing tree 1");
    std::fs::remove_file(sandbox.path("palm.png")).unwrap();
    assert_eq!(population(&sandbox, "pop.jsonl").steps().len(), 1);
    let mut window = Window::opening(&sandbox, &[]);
    window.until("Growing tree 3");
    window.click("Growing tree 3");
    let picked = window.grid()[2];
    assert_eq!(window.population().current().selected, [picked]);
    assert!(gene(&grid(window.population())[0], "reach") > 8.0, "the best is a palm");

    window.click_at_once("Breed picks towards it");
    window.until("Growing tree 1");
    window.click("Stop");
    assert!(window.grid()[2] == picked && window.focused().parents == [picked]);
    assert_eq!(window.population().steps().len(), 3);
    window.press(CONTROL, &[Key::Z, Key::Z]);
    assert_eq!(window.grid(), before);
}

#[test]
fn where_no_tree_is_found_a_box_and_a_brush_show_it() {
    let sandbox = Sandbox::new();
    // Two clipped cubes of hedge, which nothing marks as trees.
    let hedge = |x: u32, y: u32| {
        (100..400).contains(&y) && ((40..220).contains(&x) || (300..470).contains(&x))
    };
    RgbaImage::from_fn(512, 512, |x, y| {
        if hedge(x, y) { [150, 40, 60, 255] } else { [255; 4] }.into()
    })
    .save(sandbox.path("hedge.png"))
    .unwrap();
    drop(Window::small(&sandbox));
    let mut window = Window::open(&sandbox, &["pop.jsonl", "hedge.png"]);
    assert!(window.says("no tree was found") && window.population().steps().len() == 1);
    let drag = |window: &mut Window, line: [(f32, f32); 2]| {
        window.drag(&line.map(|at| on_sheet(window, "Picture to mark", at)))
    };
    drag(&mut window, [(490.0, 480.0), (280.0, 80.0)]);
    assert!(!window.says("no tree was found"));
    window.click("Brush tree");
    drag(&mut window, [(385.0, 400.0), (385.0, 465.0)]);
    window.click("Brush not tree");
    drag(&mut window, [(305.0, 110.0), (305.0, 150.0)]);
    drag(&mut window, [(300.0, 250.0), (470.0, 250.0)]);
    window.click("Undo");
    window.click_at_once("Grow trees like this");
    window.until("Growing tree 1");
    window.click("Stop");

    let target = population(&sandbox, "pop.jsonl").target().unwrap().clone();
    assert!(
        target
            .frame
            .unwrap()
            .iter()
            .zip([280, 80, 210, 400])
            .all(|(own, wanted)| own.abs_diff(wanted) <= 1)
    );
    let outline = Finding::of(&target).unwrap().outline();
    assert_eq!(
        [(130, 250), (385, 250), (385, 450), (305, 120)].map(|at| outline[at]),
        [false, true, true, false]
    );
    assert!(
        gene(&window.focused().genome, "leaf_hue") < 40.0
            || gene(&window.focused().genome, "blossom") > 0.5
    );
}
