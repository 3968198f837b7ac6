//! Where each individual stands in the family tree. Time runs to the right, a column a generation.

use cultivar_genome::tables::coat;
use cultivar_population::{Id, Individual, Population};
use egui::Color32;
use std::collections::HashMap;

pub struct Node {
    pub id: Id,
    pub column: usize,
    /// In node heights, from the middle.
    pub y: f32,
    /// Indices of nodes.
    pub parents: Vec<usize>,
    /// Stands for it when it is too small for a thumbnail.
    pub colour: Color32,
}

#[derive(Default)]
pub struct Layout {
    /// In order of id.
    pub nodes: Vec<Node>,
    /// Indices of nodes, from top to bottom.
    pub columns: Vec<Vec<usize>>,
}

impl Layout {
    /// Without `siblings`, it holds only those that were bred from, starred, made by hand or
    /// `wanted`, and all their ancestors.
    pub fn new(population: &Population, siblings: bool, wanted: &[Id]) -> Self {
        let mut shown: Vec<&Individual> = Vec::new();
        let mut needed: std::collections::HashSet<Id> = wanted.iter().copied().collect();
        for one in population.individuals().iter().rev() {
            if siblings
                || one.picked
                || one.starred
                || one.operator == cultivar_population::Operator::Edit
                || needed.contains(&one.id)
            {
                needed.extend(&one.parents);
                shown.push(one);
            }
        }
        let (mut layout, mut index_of) = (Self::default(), HashMap::new());
        for one in shown.into_iter().rev() {
            let parents: Vec<usize> =
                one.parents.iter().filter_map(|id| index_of.get(id).copied()).collect();
            let column = parents
                .iter()
                .map(|parent| layout.nodes[*parent].column + 1)
                .fold(one.generation as usize, usize::max);
            if layout.columns.len() <= column {
                layout.columns.resize(column + 1, Vec::new());
            }
            layout.columns[column].push(layout.nodes.len());
            index_of.insert(one.id, layout.nodes.len());
            layout.nodes.push(Node { id: one.id, column, y: 0.0, parents, colour: colour(one) });
        }
        for column in &mut layout.columns {
            place(column, &mut layout.nodes);
        }
        layout
    }

    pub fn find(&self, id: Id) -> Option<usize> {
        self.nodes.binary_search_by_key(&id, |node| node.id).ok()
    }

    /// For each node, whether it is this one or an ancestor of it.
    pub fn line_of(&self, id: Id) -> Vec<bool> {
        let mut is_in = vec![false; self.nodes.len()];
        let Some(last) = self.find(id) else { return is_in };
        is_in[last] = true;
        for index in (0..=last).rev() {
            if is_in[index] {
                self.nodes[index].parents.iter().for_each(|parent| is_in[*parent] = true);
            }
        }
        is_in
    }
}

/// Orders a column by where the parents stand, which keeps lines from crossing, and centres it.
fn place(column: &mut [usize], nodes: &mut [Node]) {
    let wish = |node: &Node| {
        node.parents.iter().map(|parent| nodes[*parent].y).sum::<f32>()
            / node.parents.len().max(1) as f32
    };
    column.sort_by(|a, b| wish(&nodes[*a]).total_cmp(&wish(&nodes[*b])));
    for (row, index) in column.iter().enumerate() {
        nodes[*index].y = row as f32 - (column.len() - 1) as f32 / 2.0;
    }
}

fn colour(individual: &Individual) -> Color32 {
    let coat = coat::Genes::of(&individual.genome);
    let (lightness, chroma, hue) = match coat {
        _ if coat.leaves > 0.0 && coat.blossom > 0.5 => {
            (coat.bloom_lightness, coat.bloom_chroma, coat.bloom_hue)
        }
        _ if coat.leaves > 0.0 => (coat.leaf_lightness, coat.leaf_chroma, coat.leaf_hue),
        _ if coat.dip > 0.4 => (coat.dip_lightness, coat.dip_chroma, coat.dip_hue),
        _ => (coat.wood_lightness, coat.wood_chroma, coat.wood_hue),
    };
    let [red, green, blue] = cultivar_growth::oklch_to_srgb(lightness, chroma, hue);
    Color32::from_rgb(red, green, blue)
}
