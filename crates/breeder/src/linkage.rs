//! Genes that a cross must hand on together.

use cultivar_genome::{Genome, Locks};

/// A tree that branches no deeper than this has no twigs, as a conifer, palm or fern has none.
const TWIGLESS: f32 = 2.0;
/// What clothes such a tree instead: many thin boughs, leafy all along. With another tree's few
/// boughs and leafy tips, it would be bare wires or stumps.
const LINKED: [&str; 14] = [
    "stem_ratio",
    "branch_ratio",
    "reach",
    "whorl",
    "spire",
    "bare_trunk",
    "trunks",
    "cutoff",
    "twig_length",
    "pipe_power",
    "leaves",
    "leaf_size",
    "leaf_reach",
    "leaf_rows",
];

/// Gives a twigless child the linked genes of a parent that made it so, but for locked ones. Among
/// several such parents, they go with the first gene.
pub(crate) fn mended(mut child: Genome, parents: &[&Genome], locks: &Locks) -> Genome {
    let Some(depth) = child.get("orders").filter(|depth| *depth <= TWIGLESS) else { return child };
    let gap = |parent: &Genome| Some((parent.get(LINKED[0])? - child.get(LINKED[0])?).abs());
    let givers = parents.iter().filter(|parent| parent.get("orders") == Some(depth));
    let nearest =
        givers.filter_map(|giver| Some((gap(giver)?, giver))).min_by(|a, b| a.0.total_cmp(&b.0));
    for (gene, value) in nearest.into_iter().flat_map(|(_, giver)| giver.genes()) {
        if LINKED.contains(&gene.name) && !locks.holds(gene) {
            child.set(gene.name, value).expect("only trees have `orders`, so the plans agree");
        }
    }
    child
}
