//! A forest, to arrange and export.

use super::{Cx, bar, centre, foot};
use crate::{
    forest::Forest,
    source::Plant,
    style::{LIGHTS, Style},
    window::{
        action::Action,
        dialogs::Target,
        painting::Subject,
        widgets::{self, RightEnd},
    },
};
use cultivar_genome::{Dice, Genome};
use cultivar_population::Population;
use cultivar_render::{Backdrop, Size};
use egui::{
    Checkbox, Key, Label, Rect, RichText, Sense, Slider, Ui, WidgetInfo, accesskit::Role, vec2,
};

pub struct Wood {
    forest: Forest,
    /// The plant's genome before any replanting.
    own: Genome,
    /// With the size that it is arranged for.
    style: Style,
}

impl Wood {
    /// It keeps the choices of the `last` one, and for the same plant its replanting too.
    pub fn new(mut plant: Plant, last: Option<Self>, population: &Population) -> Self {
        let own = plant.genome.clone();
        let Some(Self { forest, own: last, style }) = last else {
            let size = Size::nearest(Forest::USUAL_SIZE.0, Forest::USUAL_SIZE.1);
            let style = Style {
                shaded: true,
                view: Forest::view(Backdrop::Sky),
                ..Style::new(size, Backdrop::Sky)
            };
            let forest = Forest { plant, companions: Vec::new(), count: Forest::USUAL_COUNT };
            return Self { forest, own, style };
        };
        if last == own {
            plant.genome = forest.plant.genome;
        }
        let mut wood = Self { forest: Forest { plant, ..forest }, own, style };
        wood.mix(!wood.forest.companions.is_empty(), population);
        wood
    }

    fn starred<'a>(&self, population: &'a Population) -> impl Iterator<Item = &'a Genome> {
        let others =
            population.individuals().iter().filter(|one| Some(one.id) != self.forest.plant.id);
        others.filter(|one| one.starred).map(|one| &one.genome)
    }

    fn mix(&mut self, is_mixed: bool, population: &Population) {
        let most = if is_mixed { Forest::MAX_COUNT - 1 } else { 0 };
        self.forest.companions = self.starred(population).take(most).cloned().collect();
        self.forest.count = self.forest.count.max(self.forest.kinds().len());
    }

    pub fn export(&self) -> Action {
        Action::ExportScene(Target::Forest(self.forest.clone()), self.style)
    }

    /// False once it has been closed.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx<'_>) -> bool {
        let mut stays = !cx.pressed(ui, Key::Escape);
        bar(ui, "forest bar", |ui| {
            stays &= !ui.button("Close").on_hover_text("Esc").clicked();
            let end = RightEnd::of(ui, "forest bar");
            ui.add(Label::new(RichText::new(self.forest.name()).heading()).truncate());
            end.show(|ui| {
                let replant =
                    ui.button("Replant").on_hover_text("Other individuals, in other places (R)");
                if replant.clicked() || cx.pressed(ui, Key::R) {
                    let genome = &mut self.forest.plant.genome;
                    *genome = genome.clone().with_seed(Dice::fresh_seed());
                }
                if widgets::primary(ui, "Export forest…", true).clicked()
                    || cx.pressed(ui, Key::Enter)
                {
                    cx.actions.push(self.export());
                }
            });
        });
        self.controls(&mut foot(ui, "forest controls", ui.spacing().interact_size.y), cx);
        centre(ui, |ui| {
            let (area, whole) = (ui.available_rect_before_wrap(), self.style.size);
            let shape = vec2(whole.width() as f32, whole.height() as f32);
            let rect =
                Rect::from_center_size(area.center(), shape * (area.size() / shape).min_elem());
            let (rect, size) = widgets::physical(ui, rect);
            ui.interact(rect, ui.scope_id().with("forest"), Sense::hover())
                .widget_info(|| WidgetInfo::labeled(Role::Image, true, "The forest"));
            let subject = Subject::Forest(self.forest.clone(), whole);
            let shown = cx.pictures.live("Forest", subject, Style { size, ..self.style });
            widgets::card(
                ui,
                rect,
                shown.map(|shown| (shown.texture.id(), shown.texture.size_vec2())),
            );
        });
        stays
    }

    fn mixing_box(&mut self, ui: &mut Ui, cx: &Cx<'_>) {
        let mut is_mixed = !self.forest.companions.is_empty();
        let can_change = is_mixed || self.starred(cx.population).next().is_some();
        let tick = ui
            .add_enabled(can_change, Checkbox::new(&mut is_mixed, "With starred"))
            .on_hover_text("Mix in the starred trees")
            .on_disabled_hover_text("Star other trees to mix them in");
        if tick.changed() {
            self.mix(is_mixed, cx.population);
        }
    }

    fn controls(&mut self, ui: &mut Ui, cx: &Cx<'_>) {
        let end = RightEnd::of(ui, "forest controls");
        ui.spacing_mut().slider_width = 160.0;
        let fewest = self.forest.kinds().len();
        let slider = ui.add(
            Slider::new(&mut self.forest.count, fewest..=Forest::MAX_COUNT)
                .logarithmic(true)
                .show_value(false),
        );
        slider.widget_info(|| WidgetInfo::slider(true, self.forest.count as f64, "How many"));
        ui.label(if self.forest.count == 1 {
            "1 tree".into()
        } else {
            format!("{} trees", self.forest.count)
        });
        self.mixing_box(ui, cx);
        end.show(|ui| {
            let mut has_sky = self.style.backdrop == Backdrop::Sky;
            ui.checkbox(&mut has_sky, "Sky and meadow");
            self.style.backdrop = if has_sky { Backdrop::Sky } else { Backdrop::PAPER };
            self.style.view = Forest::view(self.style.backdrop);
            ui.separator();
            for (name, light) in LIGHTS {
                ui.selectable_value(&mut self.style.light, light, name).on_hover_text("The light");
            }
        });
    }
}
