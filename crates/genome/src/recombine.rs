use crate::{Dice, Genome, Locks, Scale};

/// How the parents' genes are shared out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Crossing {
    /// Each gene comes from one parent.
    ByGene,
    /// Each set of related genes comes whole from one parent.
    ByGroup,
    /// Each gene is a weighted mean of the parents'.
    Blend,
}

/// A child of `first` and `others`.
///
/// It has the plan, seed, cuts, driver table and locked genes of `first`. Body genes come from the
/// parents of that plan, and coat genes from all.
pub fn recombine(
    first: &Genome,
    others: &[&Genome],
    crossing: Crossing,
    locks: &Locks,
    dice: &mut Dice,
) -> Genome {
    let parents: Vec<&Genome> = std::iter::once(first).chain(others.iter().copied()).collect();
    let weights: Vec<f32> = parents.iter().map(|_| 0.3 + dice.unit()).collect();
    let same_body = |parent: &Genome| {
        parent.plan == first.plan && parent.drivers.is_some() == first.drivers.is_some()
    };
    let mut child = first.clone().with_name("");
    let (mut part, mut luck) = ("", 0.0);
    for (index, (gene, own)) in first.genes().enumerate() {
        if crossing != Crossing::ByGroup || gene.part != part {
            (part, luck) = (gene.part, dice.unit());
        }
        if locks.holds(gene) {
            continue;
        }
        let offers: Vec<(f32, f32)> = parents
            .iter()
            .zip(&weights)
            .filter(|(parent, _)| gene.group.is_coat() || same_body(parent))
            .filter_map(|(parent, weight)| Some((parent.get(gene.name)?, *weight)))
            .collect();
        let blends = crossing == Crossing::Blend && !matches!(gene.scale, Scale::Choice(_));
        child.values[index] = if blends && offers.iter().any(|(value, _)| *value != own) {
            let total: f32 = offers.iter().map(|(_, weight)| weight).sum();
            let way: f32 =
                offers.iter().map(|(value, weight)| gene.way(own, *value) * weight).sum();
            gene.round(gene.at_axis(gene.to_axis(own) + way / total))
        } else {
            offers[((luck * offers.len() as f32) as usize).min(offers.len() - 1)].0
        };
    }
    child
}
