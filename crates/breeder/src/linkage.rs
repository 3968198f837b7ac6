//! Genes that a cross hands on together, as a mix of two parents' would be like neither.

use crate::traits::{OFFSETS, WIDTHS, pigment};
use cultivar_genome::{Genome, Locks};

/// Mixed widths make an hourglass, mixed colours neon, and mixed foliage a lump or a bare frame.
const SETS: [&[&str]; 7] = [
    &WIDTHS,
    &OFFSETS,
    &["leaves", "leaf_size", "leaf_reach", "spray"],
    &pigment::LEAF.0,
    &pigment::BLOOM.0,
    &pigment::WOOD.0,
    &pigment::TIPS.0,
];

/// A tree that branches no deeper than this has no twigs, as a conifer, palm or fern has none.
const TWIGLESS: f32 = 2.0;
/// What clothes such a tree instead: many thin boughs, leafy all along. With another tree's it
/// would be bare wires or stumps, and one with twigs would be a solid lump with these.
const BUILD: [&str; 17] = [
    "stem_ratio",
    "branches",
    "branch_ratio",
    "reach",
    "whorl",
    "spire",
    "bare_trunk",
    "trunks",
    "cutoff",
    "twig_length",
    "thickness",
    "pipe_power",
    "leaves",
    "leaf_size",
    "leaf_reach",
    "leaf_rows",
    "spray",
];

/// Gives a child the whole of a set from the parent that gave it most of that, but for locked genes.
fn unite(child: &mut Genome, set: &[&str], parents: &[&Genome], locks: &Locks) {
    let is_coat = |name: &&str| child.plan().gene(name).is_ok_and(|gene| gene.group.is_coat());
    let may_give = |parent: &&&Genome| parent.plan() == child.plan() || set.iter().all(is_coat);
    let others =
        |parent: &&&Genome| set.iter().filter(|name| parent.get(name) != child.get(name)).count();
    let Some(giver) = parents.iter().filter(may_give).min_by_key(others) else { return };
    for (gene, value) in giver.genes() {
        if set.contains(&gene.name) && !locks.holds(gene) {
            child.set(gene.name, value).expect("the child has this gene, with the same range");
        }
    }
}

/// Mends a child whose genes were shared out one by one.
pub(crate) fn unite_sets(child: &mut Genome, parents: &[&Genome], locks: &Locks) {
    SETS.iter().for_each(|set| unite(child, set, parents, locks));
}

/// Where a parent is twigless, gives a tree the build of a parent whose depth of branching it has.
pub(crate) fn unite_build(child: &mut Genome, parents: &[&Genome], locks: &Locks) {
    let depth = |genome: &Genome| genome.get("orders");
    let is_twigless = |parent: &&Genome| depth(parent).is_some_and(|own| own <= TWIGLESS);
    if depth(child).is_some() && parents.iter().any(is_twigless) {
        let givers: Vec<&Genome> =
            parents.iter().copied().filter(|parent| depth(parent) == depth(child)).collect();
        unite(child, &BUILD, &givers, locks);
    }
}
