//! Every gene, under the part of the plant where a gardener would look for it, with a search.

use super::{
    colours,
    gene_row::{self, Row},
    leaf_shapes,
    units::Unit,
};
use crate::window::widgets::Search;
use cultivar_genome::{Gene, Genome, Group, Locks, Plan, Scale};
use egui::{CollapsingHeader, ScrollArea, Ui, vec2};

const SECTIONS: [&str; 6] =
    ["Rings", "Trunk and bark", "Branches", "Crown", "Leaves and flowers", "Colours"];

/// The table's own parts are what a cross keeps together, and are too many to browse.
fn section(gene: &Gene) -> &'static str {
    SECTIONS[match (gene.group, gene.part) {
        (Group::Colour, _) => 5,
        (Group::Foliage, _) => 4,
        (_, "Rings" | "Lobes" | "Hose") => 0,
        (Group::Bark, _) | (_, "Stem" | "Trunk" | "Wood") => 1,
        (_, "Crown" | "Crown outline" | "Wind" | "Surroundings") => 3,
        _ => 2,
    }]
}

/// A colour's three genes are one row. What most people want of a trunk comes first.
fn rows(plan: Plan) -> Vec<Row<'static>> {
    let (mut rows, mut rest) = (Vec::new(), plan.genes());
    while let Some(gene) = rest.first() {
        let row = match colours::name_at(gene) {
            Some(label) => Row { label, tip: "Click to choose a colour".into(), genes: &rest[..3] },
            None => Row::of(gene),
        };
        rest = &rest[row.genes.len()..];
        rows.push(row);
    }
    rows.sort_by_key(|row| (row.genes[0].part != "Wood", row.genes[0].part != "Trunk"));
    rows
}

#[derive(Default)]
pub struct Genes {
    search: Search,
}

impl Genes {
    /// `size_m` is that of the grown plant, once it is known.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        genome: &mut Genome,
        locks: &mut Locks,
        size_m: Option<f32>,
    ) {
        let width = ui.available_width();
        self.search.show(ui, "Search the genes", width);
        let mut rows = rows(genome.plan());
        rows.retain(|row| {
            let words = row.genes.iter().flat_map(|gene| [gene.label, gene.name, gene.help]);
            self.search.finds(words.chain([row.label, section(&row.genes[0])]))
        });
        if rows.is_empty() {
            ui.weak("This plant has no such gene.");
        }
        // What is called so comes before what only mentions it.
        let is_called = |row: &Row<'_>| self.search.is_in_use() && self.search.touches(row.label);
        rows.sort_by_key(|row| !is_called(row));
        let mut titles = SECTIONS;
        titles.sort_by_key(|title| {
            !rows.iter().any(|row| section(&row.genes[0]) == *title && is_called(row))
        });
        let area = ScrollArea::vertical().id_salt(self.search.is_in_use()).auto_shrink(false);
        area.show(ui, |ui| {
            for title in titles {
                let own: Vec<&Row<'_>> =
                    rows.iter().filter(|row| section(&row.genes[0]) == title).collect();
                let mut contents = |ui: &mut Ui| {
                    ui.spacing_mut().interact_size.y = 22.0;
                    ui.spacing_mut().item_spacing = vec2(4.0, 3.0);
                    own.iter().for_each(|row| show_row(ui, row, genome, locks, size_m));
                };
                match self.search.is_in_use() {
                    _ if own.is_empty() => {}
                    true => drop((ui.weak(title), ui.scope(&mut contents))),
                    false => drop(
                        CollapsingHeader::new(title)
                            .default_open(title == "Colours")
                            .show_unindented(ui, contents),
                    ),
                }
            }
        });
    }
}

fn show_row(
    ui: &mut Ui,
    row: &Row<'_>,
    genome: &mut Genome,
    locks: &mut Locks,
    size_m: Option<f32>,
) {
    let gene = &row.genes[0];
    let has_pictures = gene.name == "leaf_shape";
    row.show(ui, genome, locks, |ui, genome| match gene.scale {
        _ if row.genes.len() > 1 => colours::picker(ui, row.label, row.genes, genome),
        Scale::Choice(_) if has_pictures => {
            drop(ui.weak(gene.show(genome.get(gene.name).unwrap_or_default())))
        }
        Scale::Choice(names) => gene_row::choice(ui, gene, names, genome),
        _ => gene_row::amount(ui, gene, Unit::of(gene, size_m), genome),
    });
    if let (Scale::Choice(names), true) = (gene.scale, has_pictures) {
        leaf_shapes::show(ui, gene, names, genome);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_gene_is_in_one_row_and_a_picker_has_one_colour() {
        for plan in Plan::all() {
            let rows = rows(plan);
            assert_eq!(rows.iter().map(|row| row.genes.len()).sum::<usize>(), plan.genes().len());
            let pickers = rows.iter().filter(|row| row.genes.len() > 1);
            let endings = pickers.map(|row| {
                row.genes.iter().map(|gene| gene.name.split('_').nth(1).unwrap()).collect()
            });
            assert_eq!(endings.collect::<Vec<Vec<_>>>(), [["lightness", "chroma", "hue"]; 4]);
        }
    }
}
