//! The paper's real-time editor: one plant, its traits, and every gene.

mod colours;
mod dials;
mod gene_row;
mod genes;
mod leaf_shapes;
mod shears;
mod units;

use super::{
    Cx, bar, centre, foot, forest_button, history_buttons,
    naming::{self, NameField},
    shaded_box, side,
};
use crate::{
    style::{LIGHTS, name_of, set_named},
    window::{
        action::{Action, Command},
        theme,
        widgets::{self, RightEnd, viewport::Viewport},
    },
};
use cultivar_genome::{Dice, Genome};
use cultivar_population::{Id, Operator};
use cultivar_render::View;
use dials::DialMemory;
use egui::{Button, ComboBox, Key, Label, Response, RichText, Ui, WidgetInfo, accesskit::Role};
use genes::Genes;
use shears::Shears;

const STAR_ROOM: f32 = 48.0;
const LIGHT_ROOM: f32 = 96.0;

#[derive(Default)]
pub struct Studio {
    viewport: Viewport,
    shears: Shears,
    dials: DialMemory,
    genes: Genes,
    name: NameField,
    /// An individual as it is being changed. It joins the population when the drag ends.
    draft: Option<(Id, Genome)>,
    /// The individual last shown.
    shown: Option<Id>,
}

impl Studio {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) {
        let one = cx.focused();
        self.viewport.shows_all = true;
        self.viewport.set_sky(cx.settings.sky);
        set_named(&mut self.viewport.light, &LIGHTS, &cx.settings.light);
        // The camera stays where it is through edits and their undoing, but not for another plant.
        let is_related = |last: Id| {
            let Ok(last) = cx.population.get(last) else { return false };
            let is_one_run = [last, one].iter().all(|each| each.operator == Operator::Edit)
                && last.parents == one.parents;
            last.id == one.id || one.parents == [last.id] || last.parents == [one.id] || is_one_run
        };
        if !self.shown.replace(one.id).is_some_and(is_related) {
            self.viewport.frame(View::FRONT);
        }
        let mut genome = self
            .draft
            .take()
            .filter(|(id, _)| *id == one.id)
            .map_or_else(|| one.genome.clone(), |(_, draft)| draft);

        let mut dials = self.dials.recall(&genome);

        let mut name = None;
        bar(ui, "studio bar", |ui| name = self.toolbar(ui, cx, &mut genome));
        let mut side = side(ui, "genes", 372.0);
        let mut foot = foot(ui, "studio foot", ui.spacing().interact_size.y);
        let end = RightEnd::of(&mut foot, "studio foot");
        self.shears_buttons(&mut foot, cx, &mut genome);
        self.status(&mut foot);
        end.show(|ui| {
            self.scenery(ui, cx);
            forest_button(ui, cx);
        });
        side.scope(|ui| dials.show(ui, &mut genome));
        side.add_space(theme::GAP / 2.0);
        let size_m = self.viewport.facts.map(|facts| facts.size_m);
        self.genes.show(&mut side, &mut genome, &mut cx.settings.locks, size_m);
        if cx.has_keys {
            self.viewport.fly(ui);
        }
        centre(ui, |ui| {
            let rect = ui.available_rect_before_wrap();
            let view = self.viewport.show(ui, cx, "Studio view", &genome, rect);
            self.prune(ui, cx, &view, &mut genome);
        });

        self.dials.note(&genome, dials);
        if genome != one.genome {
            if let Some(name) = name {
                genome = genome.with_name(name.trim());
            }
            let is_held = ui.input(|input| input.pointer.any_down() || !input.keys_down.is_empty());
            // Whatever else is asked for is meant for the plant as it shows.
            if is_held && cx.actions.is_empty() {
                self.draft = Some((one.id, genome));
            } else {
                cx.actions.insert(0, Action::Edit(one.id, genome));
            }
        }
    }

    pub fn viewport(&self) -> &Viewport {
        &self.viewport
    }

    pub fn is_working(&self) -> bool {
        self.shears.is_working()
    }

    fn prune(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, view: &Response, genome: &mut Genome) {
        let camera = self.viewport.facts.and_then(|facts| facts.camera);
        if let Some(cut) = self.shears.show(ui, view, genome, camera) {
            self.viewport.hold_still();
            match genome.clone().with_cut(cut) {
                Ok(pruned) => *genome = pruned,
                Err(error) => cx.actions.push(Action::Tell(format!("Cannot cut it: {error}."))),
            }
        }
    }

    fn shears_buttons(&mut self, ui: &mut Ui, cx: &Cx<'_>, genome: &mut Genome) {
        let (are_in_hand, cuts) = (self.shears.are_in_hand, genome.cuts().len());
        let shears = ui
            .add(Button::new("Shears").selected(are_in_hand))
            .on_hover_text("Prune: point at a limb, and click to cut it off (X)");
        if shears.clicked() || cx.pressed(ui, Key::X) {
            (self.shears.are_in_hand, self.viewport.lends_clicks) = (!are_in_hand, !are_in_hand);
            ui.ctx().request_repaint();
        }
        let label = if cuts == 1 { "Regrow the cut".into() } else { format!("Regrow {cuts} cuts") };
        if cuts > 0 && ui.button(label).on_hover_text("All that was pruned grows back").clicked() {
            *genome = genome.clone().unpruned();
        }
    }

    /// Gives the name that has just been typed, if one has.
    fn toolbar(&mut self, ui: &mut Ui, cx: &mut Cx<'_>, genome: &mut Genome) -> Option<String> {
        history_buttons(ui, cx);
        let end = RightEnd::of(ui, "studio bar");
        let width = (ui.available_width() - STAR_ROOM).min(260.0);
        let name = self.name.show(ui, cx, cx.focused(), width);
        if naming::star(ui, cx.focused()) {
            cx.run(Command::Star);
        }
        end.show(|ui| {
            for (label, view, key) in [
                ("Front", View::FRONT, Key::Num1),
                ("Side", View::SIDE, Key::Num2),
                ("Top", View::TOP, Key::Num3),
            ] {
                if ui.button(label).on_hover_text(key.name()).clicked() || cx.pressed(ui, key) {
                    self.viewport.frame(view);
                }
            }
            if cx.pressed(ui, Key::F) {
                self.viewport.frame(self.viewport.view());
            }
            shaded_box(ui, cx);
            ui.separator();
            if ui
                .button("Reseed")
                .on_hover_text("Another individual of the same species (R)")
                .clicked()
                || cx.pressed(ui, Key::R)
            {
                *genome = genome.clone().with_seed(Dice::fresh_seed());
            }
            if ui.button(Command::Export.label()).clicked() {
                cx.run(Command::Export);
            }
            if widgets::primary(ui, "Breed from this", true).clicked() || cx.pressed(ui, Key::Enter)
            {
                cx.actions.push(Action::BreedFocused);
            }
        });
        name
    }

    fn scenery(&self, ui: &mut Ui, cx: &mut Cx<'_>) {
        ui.checkbox(&mut cx.settings.sky, "Sky").on_hover_text("Stand it in open country");
        let name = name_of(&LIGHTS, self.viewport.light);
        ui.add_enabled_ui(cx.settings.shaded, |ui| {
            let menu = ComboBox::from_id_salt("light").selected_text(name).width(LIGHT_ROOM);
            let menu = menu.show_ui(ui, |ui| {
                for (one, _) in LIGHTS {
                    if ui.selectable_label(one == name, one).clicked() {
                        cx.settings.light = one.into();
                    }
                }
            });
            menu.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "Light"));
            menu.response.on_hover_text("The light").on_disabled_hover_text("Turn Shaded on first");
        });
    }

    fn status(&self, ui: &mut Ui) {
        if let Some(facts) = self.viewport.facts {
            let decimals = (1.0 - facts.height_m.log10().floor()).clamp(0.0, 4.0) as usize;
            if !self.shears.are_in_hand {
                ui.label(format!("{:.decimals$} m tall", facts.height_m));
            }
            if facts.is_cut_short {
                let warning =
                    RichText::new("Too dense to grow whole: the finest twigs are left out.");
                ui.add(Label::new(warning.color(theme::palette(ui).warning)).truncate());
                return;
            }
        }
        let hint = match self.shears.are_in_hand {
            true => "Click a limb to cut it. Back undoes that.",
            false => "Drag turns, right-drag pans, scroll zooms.",
        };
        ui.add(Label::new(RichText::new(hint).weak()).truncate());
    }
}
