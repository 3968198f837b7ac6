//! Looking and picking: the large view, a tile's menu, and what stays where it is.

use crate::support::{
    Sandbox, breed, decode_png, from, species,
    window::{CONTROL, Window},
};
use cultivar_breeder::{Breeder, Strategy};
use egui::{Event, Key, OutputCommand, Rect};
use egui_kittest::kittest::{By, NodeT, Queryable};
use std::time::{Duration, Instant};

#[test]
fn the_tile_under_the_pointer_is_shown_large_and_nothing_is_picked() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    let palm = window.picture("Large view").unwrap();
    window.point_at(window.rect("Tree 2").center());
    let magnolia = window.picture("Large view").unwrap();
    assert!(window.says("No. 2:") && magnolia != palm && window.focused().id == 1);
    window.point_at(window.rect("Generation 0").center());
    assert!(window.says("No. 1:") && window.picture("Large view").unwrap() == palm);
    window.keys(&[Key::ArrowRight]);
    assert!(window.picture("Large view").unwrap() == magnolia);

    window.point_at(window.rect("Tree 4").center());
    window.press(CONTROL, &[Key::D]);
    assert!(window.population().get(4).unwrap().starred, "a shortcut means the large tree");
    assert!(window.population().current().selected.is_empty());
}

#[test]
fn the_large_view_is_shaded_until_that_is_turned_off() {
    let sandbox = Sandbox::new();
    Window::preset(&sandbox, "{}");
    let mut window = Window::small(&sandbox);
    let shaded = window.picture("Large view").unwrap();
    assert!(window.is_on("Shaded"));
    window.click("Shaded");
    assert!(window.picture("Large view").unwrap() != shaded);
    drop(window);
    assert!(!Window::open(&sandbox, &[]).is_on("Shaded"));
}

#[test]
fn a_stopped_film_is_shaded_like_any_large_view() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.clicks(&["Tree 1", "Breed from 1", "Tree 7"]);
    window.click_at_once("Replay");
    window.until("Pause");
    window.keys(&[Key::End]);
    let shown = |window: &Window| window.picture_at(egui::pos2(512.0, 350.0)).unwrap();
    let plain = shown(&window);
    window.keys(&[Key::L]);
    assert!(window.is_on("Shaded") && shown(&window) != plain);
    window.click("Shaded");
    assert!(shown(&window) == plain);
}

/// Runs frames until the window hands something to the system.
fn handed_over(window: &mut Window) -> OutputCommand {
    let start = Instant::now();
    loop {
        window.0.step();
        if let Some(command) = window.0.output().platform_output.commands.first() {
            return command.clone();
        }
        assert!(start.elapsed() < Duration::from_secs(300), "nothing was copied");
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn a_tiles_menu_stars_copies_exports_and_edits() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.point_at(window.rect("Tree 3").center());
    window.clicks(&["Menu", "Star it"]);
    assert!(window.population().get(3).unwrap().starred);
    window.use_menu("Tree 3", "Remove its star");
    assert!(!window.population().get(3).unwrap().starred);

    let mut copy = |entry: &str| {
        window.0.get_by_label("Tree 2").click_secondary();
        window.settle();
        window.click_at_once(entry);
        let copied = handed_over(&mut window);
        window.settle();
        copied
    };
    assert_eq!(copy("Copy plant code"), OutputCommand::CopyText(species("magnolia").to_code()));
    let OutputCommand::CopyImage(picture) = copy("Copy picture") else { panic!("no picture") };
    let backdrop = picture.pixels[0].to_hex();
    sandbox
        .ok(&format!("export magnolia -o line.png --size 1200 --background '{}'", &backdrop[..7]));
    let pixels: Vec<[u8; 4]> = picture.pixels.iter().map(|pixel| pixel.to_array()).collect();
    assert!((picture.width(), pixels) == decode_png(&sandbox.read("line.png")));

    window.use_menu("Tree 5", "Export…");
    window.export_as(&sandbox, "fifth.json", &[]);
    assert_eq!(sandbox.genome("fifth.json"), sandbox.genome("pop.jsonl@5"));
    window.use_menu("Tree 4", "Edit or prune in the Studio");
    assert!(window.has("Studio view") && window.focused().id == 4);
    assert!(window.population().current().selected.is_empty());
}

#[test]
fn nothing_moves_when_a_tree_is_picked_or_gains_ancestors() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    let places = |window: &Window| {
        let tiles = window.grid().into_iter().map(|id| format!("Tree {id}"));
        let others = ["None of these", "Large view", "Export…", "Replay", "wider", "colour"];
        let places = tiles.chain(others.map(String::from)).map(|label| window.rect(&label));
        let slider = window.0.get_by_role_and_label(egui::accesskit::Role::Slider, "Variation");
        places.chain([slider.rect()]).collect::<Vec<Rect>>()
    };
    let first = places(&window);
    for label in ["Tree 1", "Tree 2", "Breed from 2", "Tree 8", "Star", "Breed from 1"] {
        window.click(label);
        assert_eq!(places(&window), first, "after {label}");
    }
    assert!(window.has("Ancestor 8"));
}

#[test]
fn no_tile_of_a_new_generation_is_blank_in_any_frame() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    let whole = window.picture("Tree 1").unwrap().size;
    // A litter that was asked for is not drawn ahead.
    window.click_at_once("wider");
    window.until("Generation 1");
    let sizes = |window: &Window| {
        let picture = |id| window.picture(&format!("Tree {id}")).expect("a blank tile").size;
        window.grid().into_iter().map(picture).collect::<Vec<_>>()
    };
    sizes(&window);
    while !window.0.state().is_idle() {
        window.0.step();
        sizes(&window);
    }
    assert!(sizes(&window) == [whole; 6] && window.picture("Tree 7") != window.picture("Tree 1"));
}

#[test]
fn a_newcomer_says_whose_place_it_took() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.clicks(&["Tree 6", "Collection", "Species Cherry"]);
    assert!(window.says("Cherry took the place of Plant 5"));
    window.0.event(Event::Paste(species("kelp").to_code()));
    window.settle();
    assert!(window.says("Kelp took the place of Plant 4"));
    window.press(CONTROL, &[Key::Z, Key::Z]);
    assert_eq!(window.grid(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn each_of_two_plans_gives_its_body_to_its_share_of_a_litter() {
    let parents = [species("bonsai"), species("torus")];
    for strategy in [Strategy::Guided, Strategy::Plain] {
        let litter = breed(&Breeder::default(), &mut from(&parents), &[1, 2], |request| {
            request.strategy = strategy
        });
        let rings = litter.iter().filter(|child| child.plan() == parents[1].plan()).count();
        assert_eq!((rings, litter.len()), (7, 14));
    }

    let sandbox = Sandbox::new();
    sandbox.ok("new pop.jsonl --from bonsai --from torus --size 6 --seed 1");
    let mut window = Window::open(&sandbox, &["pop.jsonl"]);
    window.clicks(&["Tree 1", "Tree 2", "Breed from 2"]);
    let children = &window.population().individuals()[6..];
    let rings = children.iter().filter(|child| child.genome.plan() == parents[1].plan()).count();
    assert_eq!((rings, children.len()), (2, 4));
}

/// The label and place of each control that Tab stops at, until it comes round.
fn tab_stops(window: &mut Window) -> Vec<(String, Rect)> {
    let mut stops: Vec<(String, Rect)> = Vec::new();
    for _ in 0..200 {
        window.0.key_press(Key::Tab);
        window.0.run_steps(2);
        let Some(node) = window
            .0
            .query(By::new().predicate(|node| node.is_focused() && node.parent().is_some()))
        else {
            continue;
        };
        let stop = (node.accesskit_node().label().unwrap_or_default(), node.rect());
        if stops.first() == Some(&stop) {
            return stops;
        }
        stops.push(stop);
    }
    panic!("Tab never came round: {stops:?}");
}

#[test]
fn tab_goes_in_reading_order_in_every_view_and_dialog() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.clicks(&["Tree 1", "Breed from 1", "Tree 7", "Star"]);
    window.0.set_size([1280.0, 1000.0].into());
    for key in [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::E, Key::N, Key::T] {
        window.keys(&[Key::Escape, Key::Escape]);
        window.press(CONTROL, &[key]);
        // A dialog starts in its name field.
        let mut stops = tab_stops(&mut window);
        let first = stops
            .iter()
            .enumerate()
            .min_by_key(|(_, (_, at))| (at.top() + at.left() / 40.0) as i32);
        let first = first.unwrap().0;
        stops.rotate_left(first);
        assert!(stops.len() > 2, "{key:?} {stops:?}");
        for [(from, a), (to, b)] in stops.array_windows() {
            let is_beside = b.left() >= a.center().x && b.top() < a.bottom();
            assert!(is_beside || b.center().y > a.bottom(), "{key:?}: from {from} {a} to {to} {b}");
        }
    }
}
