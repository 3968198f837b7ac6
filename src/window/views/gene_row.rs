//! One gene's controls, made from its row in the gene table.

use crate::window::widgets::icon::Icon;
use cultivar_genome::{Gene, Genome, Locks, Scale};
use egui::{
    Align, DragValue, Label, Layout, RichText, Slider, SliderClamping, Ui, WidgetInfo, vec2,
};

const LABEL_WIDTH: f32 = 116.0;
const SLIDER_WIDTH: f32 = 112.0;
const NUMBER_WIDTH: f32 = 56.0;

pub fn show(ui: &mut Ui, gene: &'static Gene, genome: &mut Genome, locks: &mut Locks) {
    let Some(before) = genome.get(gene.name) else { return };
    let (mut value, shows, height) = (before, genome.shows(gene), ui.spacing().interact_size.y);
    ui.push_id(gene.name, |ui| {
        ui.horizontal(|ui| {
            // A spread stands under its mean, as a part of it.
            let text = RichText::new(if gene.spread_of().is_some() {
                format!("  ± {}", gene.label.to_lowercase())
            } else {
                gene.label.into()
            })
            .size(13.0);
            let tip = format!(
                "{} ({}){}",
                gene.help,
                gene.name,
                if shows { "" } else { "\nIt has no effect on this plant as it is now." }
            );
            ui.allocate_ui_with_layout(
                vec2(LABEL_WIDTH, height),
                Layout::left_to_right(Align::Center),
                |ui| {
                    ui.set_width(LABEL_WIDTH);
                    ui.add(
                        Label::new(if shows && gene.spread_of().is_none() {
                            text
                        } else {
                            text.weak()
                        })
                        .truncate(),
                    )
                    .on_hover_text(tip);
                },
            );
            ui.scope(|ui| {
                ui.set_opacity(if shows { 1.0 } else { 0.45 });
                control(ui, gene, &mut value);
            });
            let is_held = locks.holds(gene);
            let (icon, verb) =
                if is_held { (Icon::Locked, "Unlock") } else { (Icon::Unlocked, "Lock") };
            let lock =
                icon.button(ui, &format!("{verb} {}", gene.label), !locks.has(gene.group.name()));
            if lock
                .on_hover_text(if is_held {
                    "Breeding leaves this alone"
                } else {
                    "Keep this fixed when breeding"
                })
                .clicked()
            {
                locks.toggle(gene.name);
            }
            let reset =
                Icon::Reset.button(ui, &format!("Reset {}", gene.label), before != gene.neutral);
            if reset
                .on_hover_text(format!(
                    "Reset to neutral: {}{}",
                    gene.show(gene.neutral),
                    gene.unit
                ))
                .clicked()
            {
                value = gene.neutral;
            }
        });
    });
    if value != before {
        // The controls keep to the gene's range; a value outside it would simply be refused.
        let _ = genome.set(gene.name, value);
    }
}

fn control(ui: &mut Ui, gene: &Gene, value: &mut f32) {
    let range = gene.range.0..=gene.range.1;
    if let Scale::Choice(names) = gene.scale {
        let choices = egui::ComboBox::from_id_salt("choice")
            .selected_text(gene.show(*value))
            .width(SLIDER_WIDTH + NUMBER_WIDTH + 4.0);
        let choices = choices.show_ui(ui, |ui| {
            names.iter().zip(0_u8..).for_each(|(name, index)| {
                ui.selectable_value(value, index.into(), *name);
            })
        });
        choices
            .response
            .widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::ComboBox, true, gene.label));
        return;
    }
    let (mut dragged, mut typed) = (*value, *value);
    ui.spacing_mut().slider_width = SLIDER_WIDTH;
    ui.spacing_mut().button_padding = vec2(2.0, 2.0);
    let slider = Slider::new(&mut dragged, range.clone())
        .show_value(false)
        .smart_aim(false)
        .clamping(SliderClamping::Edits);
    let slider = ui.add(
        slider.logarithmic(gene.scale == Scale::Log).step_by(if gene.scale == Scale::Integer {
            1.0
        } else {
            0.0
        }),
    );
    slider.widget_info(|| WidgetInfo::slider(true, dragged.into(), gene.label));
    if slider.gained_focus() {
        slider.scroll_to_me(None);
    }
    let pace = if gene.scale == Scale::Log {
        *value / 100.0
    } else {
        (gene.range.1 - gene.range.0) / 400.0
    };
    let number = DragValue::new(&mut typed)
        .range(range)
        .speed(pace)
        .suffix(gene.unit)
        .update_while_editing(false);
    let number = ui.add_sized(
        [NUMBER_WIDTH, ui.spacing().interact_size.y],
        number.custom_formatter(|number, _| (number as f32).to_string()),
    );
    number.widget_info(|| {
        WidgetInfo::labeled(
            egui::accesskit::Role::SpinButton,
            true,
            format!("{} value", gene.label),
        )
    });
    if slider.changed() {
        *value = gene.round(dragged);
    } else if number.changed() {
        *value = if number.dragged() { gene.round(typed) } else { typed };
    }
}
