//! A family tree: who is in it, and in which column. The window and the poster both draw it.

mod chart;
mod page;
mod poster;

pub use chart::Chart;
pub use poster::Poster;

use cultivar_population::{Id, Individual, Operator, Population};
use std::collections::{BTreeMap, HashMap, HashSet};

pub struct Node {
    pub id: Id,
    pub column: usize,
    /// In rows, from the middle.
    pub y: f32,
    /// Indices of nodes.
    pub parents: Vec<usize>,
}

pub struct Column {
    /// Indices of nodes, from top to bottom.
    pub nodes: Vec<usize>,
    /// "Generation 3", and "3" for where there is little room.
    pub labels: [String; 2],
}

#[derive(Default)]
pub struct Pedigree {
    /// In order of id.
    pub nodes: Vec<Node>,
    /// Oldest first.
    pub columns: Vec<Column>,
}

impl Pedigree {
    /// Without `siblings`, it holds only those that were bred from, starred, edited or picked now,
    /// the `focus`, and all their ancestors.
    pub fn of_population(population: &Population, siblings: bool, focus: Id) -> Self {
        let (step, edits) = (population.current(), finished_edits(population));
        let mut needed: HashSet<Id> = step.selected.iter().copied().chain([focus]).collect();
        // Before anything has been done, the founders are all that there is to show.
        if edits.is_empty() && !population.individuals().iter().any(|one| one.picked) {
            needed.extend(
                population.grid(step).filter(|one| one.parents.is_empty()).map(|one| one.id),
            );
        }
        let mut shown: Vec<&Individual> = Vec::new();
        for one in population.individuals().iter().rev() {
            let is_wanted =
                if one.operator == Operator::Edit { edits.contains(&one.id) } else { siblings };
            if is_wanted || one.picked || one.starred || needed.contains(&one.id) {
                needed.extend(&one.parents);
                shown.push(one);
            }
        }
        shown.reverse();
        Self::new(&shown)
    }

    /// These individuals, oldest first.
    pub fn new(shown: &[&Individual]) -> Self {
        let (mut nodes, mut index_of) = (Vec::<Node>::new(), HashMap::new());
        // A generation, and the steps within it that put a child after its parents.
        let mut times: Vec<(u32, usize)> = Vec::new();
        let is_flat = shown.iter().all(|one| one.parents.is_empty());
        for (index, one) in shown.iter().enumerate() {
            let parents: Vec<usize> =
                one.parents.iter().filter_map(|id| index_of.get(id).copied()).collect();
            let after = parents.iter().map(|parent| (times[*parent].0, times[*parent].1 + 1));
            // With no lines to draw, plants stand side by side.
            times.push(after.fold((one.generation, if is_flat { index } else { 0 }), Ord::max));
            index_of.insert(one.id, index);
            nodes.push(Node { id: one.id, column: 0, y: 0.0, parents });
        }
        let mut by_time: BTreeMap<(u32, usize), Vec<usize>> = BTreeMap::new();
        times
            .iter()
            .enumerate()
            .for_each(|(index, time)| by_time.entry(*time).or_default().push(index));
        let mut columns: Vec<Column> = Vec::new();
        for mut own in by_time.into_values() {
            stack(&mut own, columns.len(), &mut nodes);
            let is_repeat =
                is_flat && own[0] > 0 && shown[own[0] - 1].generation == shown[own[0]].generation;
            let is_alone = own.len() == 1 && (!is_flat || shown.len() == 1);
            let labels = if is_repeat {
                Default::default()
            } else {
                labels(own.iter().map(|index| shown[*index]), is_alone)
            };
            columns.push(Column { nodes: own, labels });
        }
        Self { nodes, columns }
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

/// Of the edits of one plant in one generation: those in the grid now or when it was last bred
/// from, or else the latest. The others were steps on the way.
fn finished_edits(population: &Population) -> HashSet<Id> {
    let bred_from = population.steps().iter().filter(|step| step.breeding.is_some());
    let grids =
        bred_from.filter_map(|step| population.step(step.from?).ok()).chain([population.current()]);
    let kept: HashSet<Id> = grids.flat_map(|step| step.grid.iter().copied()).collect();
    let mut runs: HashMap<(&[Id], u32), Vec<Id>> = HashMap::new();
    for one in population.individuals().iter().filter(|one| one.operator == Operator::Edit) {
        runs.entry((&one.parents, one.generation)).or_default().push(one.id);
    }
    let finished = |mut run: Vec<Id>| {
        let latest = run.last().copied();
        run.retain(|id| kept.contains(id));
        if run.is_empty() { Vec::from_iter(latest) } else { run }
    };
    runs.into_values().flat_map(finished).collect()
}

/// Orders a column by where the parents stand, which keeps lines from crossing, and centres it.
fn stack(own: &mut [usize], column: usize, nodes: &mut [Node]) {
    let wish = |node: &Node| {
        node.parents.iter().map(|parent| nodes[*parent].y).sum::<f32>()
            / node.parents.len().max(1) as f32
    };
    own.sort_by(|a, b| wish(&nodes[*a]).total_cmp(&wish(&nodes[*b])));
    for (row, index) in own.iter().enumerate() {
        (nodes[*index].column, nodes[*index].y) =
            (column, row as f32 - (own.len() - 1) as f32 / 2.0);
    }
}

fn labels<'a>(column: impl Iterator<Item = &'a Individual>, is_alone: bool) -> [String; 2] {
    let born: Vec<&Individual> = column.filter(|one| one.operator != Operator::Edit).collect();
    let is_copy = |one: &&Individual| one.operator == Operator::Likeness && one.parents.is_empty();
    match born.iter().map(|one| (one.generation, !one.parents.is_empty())).max() {
        None => ["Edited".into(), String::new()],
        Some(_) if born.iter().all(is_copy) => ["From a picture".into(), String::new()],
        Some((0, false)) => [if is_alone { "Founder" } else { "Founders" }.into(), "0".into()],
        Some((generation, _)) => [format!("Generation {generation}"), generation.to_string()],
    }
}
