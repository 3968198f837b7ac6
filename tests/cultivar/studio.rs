//! The Studio's sliders, search and pickers, and what its edits leave in a family.

use crate::support::{
    Sandbox,
    eye::tint,
    ruler::Figure,
    species, whole,
    window::{CONTROL, Window},
};
use cultivar_population::Operator;
use egui::{Key, accesskit::Role, vec2};
use egui_kittest::kittest::Queryable;

pub const SEARCH: &str = "Search the genes";

fn on_the_magnolia(sandbox: &Sandbox) -> Window {
    let mut window = Window::small(sandbox);
    window.clicks(&["Tree 2", "Studio"]);
    window
}

#[test]
fn one_drag_is_one_step_and_makes_a_child() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.click("Studio");
    window.type_into(SEARCH, "curl");
    let slider = window.0.get_by_role_and_label(Role::Slider, "Curl").rect().center();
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
    assert!(window.is_on("Shaded"));
    window.0.get_by_role_and_label(Role::Slider, "Gnarl").focus();
    window.settle();
    window.keys(&[Key::ArrowRight, Key::Escape]);
    assert!(window.focused().genome.get("curl_spread") > species("palm").get("curl_spread"));
    window.click("Lock Curl");
    window.click("Breed from this");
    assert_eq!(window.population().current().breeding.as_ref().unwrap().locks, ["curl"]);
}

#[test]
fn the_traits_come_first_and_do_what_they_say() {
    let (sandbox, label) = (Sandbox::new(), "From narrower to wider");
    let mut window = on_the_magnolia(&sandbox);
    assert!(window.rect("From balanced to windswept").bottom() < window.rect(SEARCH).top());
    let width = |window: &Window| Figure::of(&window.focused().genome, 96).width();
    let usual = width(&window);
    window.slide(label, 1.0);
    let wide = width(&window);
    window.slide(label, 0.0);
    assert!(wide > 1.15 * usual && width(&window) < 0.85 * usual, "{usual} to {wide}");

    window.press(CONTROL, &[Key::Z]);
    assert_eq!(width(&window), wide);
    window.slide(label, 0.5);
    assert_eq!(window.focused().genome, species("magnolia"));
}

#[test]
fn search_finds_the_trunks_thickness_in_centimetres() {
    let sandbox = Sandbox::new();
    let mut window = on_the_magnolia(&sandbox);
    window.type_into(SEARCH, "no such thing");
    assert!(window.says("This plant has no such gene"));
    window.type_into(SEARCH, "TRUNK thick");
    assert!(window.has("Thickness value") && !window.has("Leaf colour"));
    window.type_into("Thickness value", "60");
    window.keys(&[Key::Enter]);
    let plant = whole(&crate::support::with(window.focused().genome.clone(), &[("flare", 0.0)]));
    let across = 2.0 * plant.points().iter().map(|point| point.radius).fold(0.0, f32::max);
    assert!((across - 0.6).abs() < 0.03, "{across}");
    window.click("Clear");
    assert!(window.has("Leaf colour"));
}

#[test]
fn colours_are_picked_and_leaf_shapes_are_pictures() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    window.click("Studio");
    let redness = |window: &Window| tint(&window.focused().genome, 48, [1.0, -1.0, 0.0]);
    assert!(redness(&window) < 0.0);
    window.clicks(&["Leaf colour", "Scarlet"]);
    assert!(redness(&window) > 0.15, "{}", redness(&window));
    let field = window.rect("Hue and lightness");
    window.drag(&[field.center(), field.lerp_inside([0.75, 0.5])]);
    assert!(tint(&window.focused().genome, 48, [0.0, -1.0, 1.0]) > 0.15, "three quarters is blue");
    window.type_into("Colour code", "#c89b1e");
    window.keys(&[Key::Enter]);
    assert_eq!(window.0.get_by_label("Colour code").value().unwrap()[..5], *"#c89b");
    assert!(tint(&window.focused().genome, 48, [0.0, 1.0, -1.0]) > 0.15);
    window.keys(&[Key::Escape]);

    window.type_into(SEARCH, "leaf shape");
    let [oak, ginkgo] = ["oak", "ginkgo"].map(|it| window.picture(&format!("Leaf shape {it}")));
    assert!(oak.unwrap() != ginkgo.unwrap());
    window.click("Leaf shape ginkgo");
    let shape = sandbox.json(&format!("show pop.jsonl@{} --json", window.focused().id));
    assert_eq!(shape["individuals"][0]["genome"]["genes"]["leaf_shape"], "ginkgo");
}

#[test]
fn a_name_that_is_being_typed_goes_with_the_next_edit() {
    let sandbox = Sandbox::new();
    let mut window = on_the_magnolia(&sandbox);
    for (name, edits) in [("Pink lady", true), ("Duchess", false)] {
        window.type_into("Name", name);
        if edits {
            window.slide("From narrower to wider", 0.8)
        } else {
            window.click("Reseed")
        }
        assert_eq!(window.focused().genome.name(), Some(name));
    }
    window.click("Star");
    assert!(window.focused().starred && window.focused().operator == Operator::Edit);
}

#[test]
fn a_run_of_edits_is_one_node_and_keeps_its_name() {
    let sandbox = Sandbox::new();
    let mut window = on_the_magnolia(&sandbox);
    window.slide("From narrower to wider", 0.8);
    window.slide("From slimmer to stouter", 0.8);
    window.click("Reseed");
    let last = window.focused().clone();
    assert_eq!((last.id, &last.parents[..], last.genome.name()), (9, &[2][..], Some("Magnolia")));
    window.clicks(&["Family tree", "Show unpicked siblings"]);
    assert_eq!([7, 8, 9].map(|id| window.has(&format!("Relative {id}"))), [false, false, true]);

    // A star ends the run, so that the starred plant stays in the line.
    window.clicks(&["Star", "Studio", "Reseed"]);
    assert_eq!(window.focused().parents, [9]);
}
