//! One row of the Studio: a gene's controls, made from its row in the gene table.

use super::units::{Unit, figures};
use crate::window::widgets::icon::Icon;
use cultivar_genome::{Gene, Genome, Locks, Scale};
use egui::{
    Align, DragValue, Label, Layout, RichText, Slider, SliderClamping, Ui, WidgetInfo,
    accesskit::Role, vec2,
};

const LABEL_WIDTH: f32 = 116.0;
const SLIDER_WIDTH: f32 = 106.0;
const NUMBER_WIDTH: f32 = 62.0;
pub const CONTROL_WIDTH: f32 = SLIDER_WIDTH + NUMBER_WIDTH + 4.0;

/// The genes that one control sets, and what it is called.
pub struct Row<'a> {
    pub label: &'a str,
    pub tip: String,
    pub genes: &'a [Gene],
}

impl<'a> Row<'a> {
    pub fn of(gene: &'a Gene) -> Self {
        let tip = match gene.name {
            "thickness" => "How wide the trunk is, above any flare",
            "leaf_size" => "The length of a leaf, or of a spray",
            _ => gene.help,
        };
        Self {
            label: gene.label,
            tip: format!("{tip} ({})", gene.name),
            genes: std::slice::from_ref(gene),
        }
    }

    /// The label, the `control`, a lock and a reset.
    pub fn show(
        &self,
        ui: &mut Ui,
        genome: &mut Genome,
        locks: &mut Locks,
        control: impl FnOnce(&mut Ui, &mut Genome),
    ) {
        let shows = self.genes.iter().any(|gene| genome.shows(gene));
        ui.push_id(self.genes[0].name, |ui| {
            ui.horizontal(|ui| {
                self.name(ui, shows);
                ui.scope(|ui| {
                    ui.set_opacity(if shows { 1.0 } else { 0.45 });
                    ui.set_min_width(CONTROL_WIDTH);
                    control(ui, genome);
                });
                self.lock(ui, locks);
                self.reset(ui, genome);
            });
        });
    }

    fn name(&self, ui: &mut Ui, shows: bool) {
        // A spread stands under its mean, as a part of it.
        let is_spread = self.genes[0].spread_of().is_some();
        let text = if is_spread {
            format!("  ± {}", self.label.to_lowercase())
        } else {
            self.label.into()
        };
        let text = RichText::new(text).size(13.0);
        let idle = if shows { "" } else { "\nIt has no effect on this plant as it is now." };
        let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_width(LABEL_WIDTH);
            ui.add(Label::new(if shows && !is_spread { text } else { text.weak() }).truncate())
                .on_hover_text(format!("{}{idle}", self.tip));
        });
    }

    fn lock(&self, ui: &mut Ui, locks: &mut Locks) {
        let is_held = self.genes.iter().all(|gene| locks.holds(gene));
        let (icon, verb, tip) = match is_held {
            true => (Icon::Locked, "Unlock", "Breeding leaves this alone"),
            false => (Icon::Unlocked, "Lock", "Keep this fixed when breeding"),
        };
        let is_free = !locks.has(self.genes[0].group.name());
        if icon.button(ui, &format!("{verb} {}", self.label), is_free).on_hover_text(tip).clicked()
        {
            for gene in self.genes {
                if locks.has(gene.name) == is_held {
                    locks.toggle(gene.name);
                }
            }
        }
    }

    fn reset(&self, ui: &mut Ui, genome: &mut Genome) {
        let is_set = self.genes.iter().any(|gene| genome.get(gene.name) != Some(gene.neutral));
        let reset = Icon::Reset.button(ui, &format!("Reset {}", self.label), is_set);
        if reset.on_hover_text("Reset to neutral").clicked() {
            self.genes.iter().for_each(|gene| set(genome, gene, gene.neutral));
        }
    }
}

/// A value outside the gene's range goes to its nearer end.
pub fn set(genome: &mut Genome, gene: &Gene, value: f32) {
    // Only what is no number is refused, and that changes nothing.
    let _ = genome.set(gene.name, value.clamp(gene.range.0, gene.range.1));
}

pub fn choice(ui: &mut Ui, gene: &Gene, names: &[&str], genome: &mut Genome) {
    let value = genome.get(gene.name).unwrap_or(gene.neutral);
    let choices =
        egui::ComboBox::from_id_salt("choice").selected_text(gene.show(value)).width(CONTROL_WIDTH);
    let choices = choices.show_ui(ui, |ui| {
        for (name, index) in names.iter().zip(0_u8..) {
            if ui.selectable_label(value == f32::from(index), *name).clicked() {
                set(genome, gene, index.into());
            }
        }
    });
    choices.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, gene.label));
}

/// A slider, and a number that can be typed.
pub fn amount(ui: &mut Ui, gene: &Gene, unit: Unit, genome: &mut Genome) {
    let value = genome.get(gene.name).unwrap_or(gene.neutral);
    let (mut dragged, mut typed) = (value, unit.shown(value));
    ui.spacing_mut().slider_width = SLIDER_WIDTH;
    ui.spacing_mut().button_padding = vec2(2.0, 2.0);
    let slider = Slider::new(&mut dragged, gene.range.0..=gene.range.1)
        .show_value(false)
        .smart_aim(false)
        .clamping(SliderClamping::Edits)
        .logarithmic(gene.scale == Scale::Log)
        .step_by(if gene.scale == Scale::Integer { 1.0 } else { 0.0 });
    let slider = ui.add(slider);
    slider.widget_info(|| WidgetInfo::slider(true, dragged.into(), gene.label));
    if slider.gained_focus() {
        slider.scroll_to_me(None);
    }
    let pace = if gene.scale == Scale::Log {
        value / 100.0
    } else {
        (gene.range.1 - gene.range.0) / 400.0
    };
    let number = DragValue::new(&mut typed)
        .speed(unit.shown(pace))
        .suffix(unit.suffix)
        .update_while_editing(false)
        .custom_formatter(|number, _| figures(number));
    let number = ui.add_sized([NUMBER_WIDTH, ui.spacing().interact_size.y], number);
    number.widget_info(|| {
        WidgetInfo::labeled(Role::SpinButton, true, format!("{} value", gene.label))
    });
    // A field that is left as it was gives back its rounded text, which must not round the gene.
    let is_typed = figures(typed) != figures(unit.shown(value));
    if slider.changed() {
        set(genome, gene, gene.round(dragged));
    } else if number.changed() && number.dragged() {
        set(genome, gene, gene.round(unit.value(typed).clamp(gene.range.0, gene.range.1)));
    } else if number.changed() && is_typed {
        set(genome, gene, unit.value(typed));
    }
}
