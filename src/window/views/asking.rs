//! The controls for asking for a trait, and for seeing and forgetting what has been learned.

use super::Cx;
use crate::window::{
    action::{Action, Command},
    theme,
};
use cultivar_breeder::Trait;
use egui::{Button, RichText, Ui};

/// The traits that get a button of their own, where they suit the plan. The rest are in menus.
const COMMON: [&str; 21] = [
    "wider",
    "narrower",
    "taller-trunk",
    "stouter",
    "swollen",
    "weeping",
    "upswept",
    "flat-topped",
    "pointed",
    "vase",
    "leaning",
    "windswept",
    "gnarled",
    "tiered",
    "more-rings",
    "fewer-rings",
    "larger-rings",
    "finer-rings",
    "lobed",
    "airier",
    "denser",
];
const MENUS: [(&str, &[&str]); 3] =
    [("Other form…", &["form", "seed"]), ("Leaves…", &["foliage"]), ("Colour…", &["colour"])];

/// One click breeds a litter from the focused tree that all goes one way.
pub fn traits(ui: &mut Ui, cx: &mut Cx<'_>) {
    let focused = cx.focused();
    let suited = || Trait::all().filter(|one| one.suits(focused.genome.plan()));
    let mut button = |ui: &mut Ui, one: Trait| {
        if ui.add(Button::new(one.label())).on_hover_text(one.about()).clicked() {
            cx.actions.push(Action::Toward(focused.id, one));
        }
    };
    ui.weak("Breed this one toward");
    ui.horizontal_wrapped(|ui| {
        theme::compact(ui);
        suited().filter(|one| COMMON.contains(&one.name())).for_each(|one| button(ui, one));
        for (title, groups) in MENUS {
            ui.menu_button(title, |ui| {
                theme::compact(ui);
                let rest = suited()
                    .filter(|one| groups.contains(&one.group()) && !COMMON.contains(&one.name()));
                rest.for_each(|one| button(ui, one));
            });
        }
    });
}

pub fn likes(ui: &mut Ui, cx: &mut Cx<'_>) {
    let Some(likes) = cx.notes.likes().filter(|_| cx.settings.guided) else { return };
    let words: Vec<&str> = likes.iter().map(|one| one.liking()).collect();
    match words.is_empty() {
        true => ui.weak("Learning from your picks."),
        false => ui.label(
            RichText::new(format!("You seem to like: {}", words.join(", ")))
                .color(theme::palette(ui).text),
        ),
    };
    if ui.link("Forget").on_hover_text("Start learning afresh. No tree is lost").clicked() {
        cx.run(Command::Forget);
    }
}
