//! Traits in the window: the words on tiles, asking for one, and what has been learned.

use crate::support::{
    Sandbox,
    ruler::Wish,
    species,
    window::{CONTROL, Window},
};
use egui::{Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

fn captions(window: &Window) -> Vec<String> {
    let caption = |id| window.0.get_by_label(&format!("Tree {id}")).accesskit_node().description();
    window.grid().into_iter().map(|id| caption(id).unwrap_or_default()).collect()
}

#[test]
fn a_trait_beside_the_focused_tree_breeds_a_litter_that_says_so() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    ["Tree 2", "stouter"].iter().for_each(|label| window.click(label));
    let (step, mut captions) = (window.population().current(), captions(&window));
    assert_eq!((&step.picked[..], captions.remove(1)), (&[2][..], "Parent".into()));
    assert_eq!(step.breeding.as_ref().unwrap().toward, ["stouter"]);
    assert!(captions.iter().all(|caption| caption.contains("stouter")), "{captions:?}");
    let own = Wish::Stout.score(&species("magnolia"));
    let children = &window.population().individuals()[6..];
    assert!(children.iter().all(|child| Wish::Stout.score(&child.genome) > own));

    window.0.get_by_label_contains("Colour").click();
    window.settle();
    window.click("in leaf");
    assert!(window.says("can go no further toward \"in-leaf\""));
}

#[test]
fn asking_works_while_learning_is_off() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    ["Learn from my picks", "Tree 2", "narrower"].iter().for_each(|label| window.click(label));
    assert_eq!(captions(&window).iter().filter(|it| it.contains("narrower")).count(), 5);
    assert!(!window.says("You seem to like"));
}

#[test]
fn the_window_says_what_it_has_learned_until_it_is_told_to_forget() {
    let sandbox = Sandbox::new();
    let mut window = Window::small(&sandbox);
    assert!(!window.says("You seem to like") && !window.says("Forget"));
    ["Tree 2", "stouter"].iter().for_each(|label| window.click(label));
    assert!(window.says("You seem to like: stout"));
    drop(window);

    let mut window = Window::open(&sandbox, &["pop.jsonl"]);
    assert!(window.says("You seem to like: stout"));
    let grid = window.grid();
    window.click("Forget");
    assert!(!window.says("You seem to like") && window.grid() == grid);
    drop(window);

    let mut window = Window::open(&sandbox, &["pop.jsonl"]);
    assert!(!window.says("You seem to like"));
    ["Tree 2", "narrower"].iter().for_each(|label| window.click(label));
    assert!(window.says("You seem to like: narrow") && !window.says("like: narrow, stout"));
    window.press(CONTROL | Modifiers::SHIFT, &[Key::F]);
    assert!(!window.says("You seem to like"));
}
