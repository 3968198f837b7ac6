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
    "more-rings",
    "fewer-rings",
    "lobed",
    "wider",
    "narrower",
    "stouter",
    "weeping",
    "windswept",
    "gnarled",
    "denser",
    "larger-rings",
    "finer-rings",
    "airier",
    "taller-trunk",
    "swollen",
    "upswept",
    "flat-topped",
    "pointed",
    "vase",
    "leaning",
    "tiered",
];
/// A window that is lower than this has buttons for the first few alone, so that the large view stays large.
const ROOMY_HEIGHT: f32 = 740.0;
const FEW: usize = 7;
const MENU_WIDTH: f32 = 270.0;
const MENUS: [(&str, &[&str]); 3] =
    [("Other form…", &["form", "seed"]), ("Leaves…", &["foliage"]), ("Colour…", &["colour"])];

/// One click breeds a litter from the focused tree that all goes one way.
pub fn traits(ui: &mut Ui, cx: &mut Cx<'_>) {
    let focused = cx.focused();
    let suited = || Trait::all().filter(|one| one.suits(focused.genome.plan()));
    let most = if ui.ctx().content_rect().height() < ROOMY_HEIGHT { FEW } else { COMMON.len() };
    let common = COMMON.into_iter().filter(|name| suited().any(|one| one.name() == *name));
    let common: Vec<&str> = common.take(most).collect();
    let mut button = |ui: &mut Ui, one: Trait| {
        if ui.add(Button::new(one.label())).on_hover_text(one.about()).clicked() {
            cx.actions.push(Action::Toward(focused.id, one));
        }
    };
    ui.weak("Breed this one toward");
    ui.horizontal_wrapped(|ui| {
        theme::compact(ui);
        suited().filter(|one| common.contains(&one.name())).for_each(|one| button(ui, one));
        for (title, groups) in MENUS {
            ui.menu_button(title, |ui| {
                theme::compact(ui);
                let rest = suited()
                    .filter(|one| groups.contains(&one.group()) && !common.contains(&one.name()));
                ui.set_max_width(MENU_WIDTH);
                ui.horizontal_wrapped(|ui| rest.for_each(|one| button(ui, one)));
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
