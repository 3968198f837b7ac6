//! The window under a hand that does not wait, and when things go wrong around it.

use crate::support::{
    Sandbox, decode_png, species,
    window::{CONTROL, Window},
};
use cultivar_population::Operator;
use eframe::App as _;
use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::Queryable;

fn in_generation_1(sandbox: &Sandbox) -> Window {
    let mut window = Window::small(sandbox);
    ["Tree 1", "Breed from 1"].iter().for_each(|label| window.click(label));
    window
}

/// Opens the menu in good time, and leaves the last click to be hurried.
fn open_grid_sizes(window: &mut Window) {
    window.click("View");
    window.0.get_by_label_contains("Grid size").click();
    window.settle();
}

#[test]
fn back_at_once_undoes_a_larger_grid_or_a_generation_and_nothing_more() {
    let sandbox = Sandbox::new();
    let mut window = in_generation_1(&sandbox);
    let grid = window.grid();
    open_grid_sizes(&mut window);
    window.click_at_once("64 trees");
    window.press(CONTROL, &[Key::Z]);
    assert_eq!(window.grid(), grid);
    assert!(
        window.population().steps().iter().all(|step| step.generation == 1 || step.grid.len() == 6)
    );

    window.0.key_press(Key::Enter);
    window.press(CONTROL, &[Key::Z]);
    assert_eq!(window.grid(), grid);
}

#[test]
fn a_larger_grid_and_a_generation_come_in_the_order_asked() {
    let sandbox = Sandbox::new();
    let mut window = in_generation_1(&sandbox);
    open_grid_sizes(&mut window);
    window.click_at_once("12 trees");
    window.press(CONTROL, &[Key::Backspace]);
    let steps = |window: &Window| {
        window.population().steps()[2..]
            .iter()
            .map(|step| (step.generation, step.grid.len()))
            .collect::<Vec<_>>()
    };
    assert_eq!(steps(&window), [(1, 12), (2, 12)]);

    open_grid_sizes(&mut window);
    window.0.key_press_modifiers(CONTROL, Key::Backspace);
    window.click("9 trees");
    assert_eq!(steps(&window)[2..], [(3, 12), (3, 9)]);
}

#[test]
fn a_plant_pasted_while_breeding_lands_in_the_new_generation() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.0.key_press(Key::Enter);
    window.0.event(Event::Paste(species("kelp").to_code()));
    window.settle();
    assert!(window.says("Generation 1") && window.focused().genome == species("kelp"));
    assert!(window.grid().contains(&window.focused().id));
}

#[test]
fn what_is_typed_in_the_studio_is_what_is_bred_or_exported() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    let parent = |window: &Window| {
        window.population().get(window.population().current().picked[0]).unwrap().clone()
    };
    window.click("Studio");
    window.type_into(crate::studio::SEARCH, "curl");
    window.type_into("Curl value", "17");
    window.click("Breed from this");
    assert_eq!(
        (parent(&window).operator, parent(&window).genome.get("curl")),
        (Operator::Edit, Some(17.0))
    );

    // Enter goes down before R is up.
    window.click("Studio");
    let seed = window.focused().genome.seed();
    window.0.key_down(Key::R);
    window.0.key_press(Key::Enter);
    window.0.key_up(Key::R);
    window.settle();
    assert_ne!(parent(&window).genome.seed(), seed);

    window.click("Studio");
    window.type_into("Curl value", "9");
    window.click("Export…");
    window.type_into("Path", sandbox.path("a.png").to_str().unwrap());
    window.type_into("Width in pixels", "50");
    window.click("Export");
    assert_eq!(
        (sandbox.genome("a.png").get("curl"), decode_png(&sandbox.read("a.png")).0),
        (Some(9.0), 50)
    );
}

#[test]
fn digits_answer_to_their_place_on_the_keyboard() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    for (key, place, modifiers, label) in [
        (Key::Quote, Key::Num4, CONTROL, "Species Cherry"),
        (Key::Num2, Key::Num2, CONTROL | Modifiers::SHIFT, "Breed from this"),
    ] {
        for pressed in [true, false] {
            window.0.event(Event::Key {
                key,
                physical_key: Some(place),
                pressed,
                repeat: false,
                modifiers,
            });
        }
        window.settle();
        assert!(window.says(label));
    }
}

#[test]
fn try_again_takes_over_the_file_once_the_other_window_has_closed() {
    let sandbox = Sandbox::new();
    let first = Window::small(&sandbox);
    let mut second = Window::open(&sandbox, &["pop.jsonl"]);
    ["Tree 1", "Breed from 1", "Try again"].iter().for_each(|label| second.click(label));
    assert!(second.says("Not saved") && second.says("another Cultivar"));
    drop(first);
    second.click("Try again");
    second.click("Star");
    assert!(!second.says("Not saved") && second.says("Generation 1"));
    assert_eq!(
        &cultivar_population::read(&sandbox.path("pop.jsonl")).unwrap().0,
        second.population()
    );
}

#[test]
fn started_on_a_bad_file_it_opens_says_why_and_takes_the_good_ones() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.csv", crate::support::input("error-cell.csv"));
    sandbox.write("good.json", species("kelp").to_json());
    let window = Window::open(&sandbox, &["bad.csv", "good.json", "gone.png"]);
    assert!(window.says("bad.csv: row 3, column 1") && window.says("gone.png: no such file"));
    assert_eq!(window.focused().genome, species("kelp"));
}

#[test]
fn unsaved_work_is_there_next_time_if_the_system_ends_the_window() {
    let sandbox = Sandbox::new();
    let _holder = Window::small(&sandbox);
    let mut window = Window::open(&sandbox, &["pop.jsonl"]);
    ["Tree 1", "Breed from 1"].iter().for_each(|label| window.click(label));
    window.0.state_mut().on_exit(None);
    let work = window.population().clone();
    drop(window);
    assert_eq!(Window::open(&sandbox, &[]).population(), &work);
}
