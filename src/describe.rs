//! Says in plain words how an individual came to be.

use cultivar_breeder::{Breeder, Change, Trait};
use cultivar_genome::{Gene, Genome, Scale};
use cultivar_population::{Individual, Operator, Population};

/// Where it came from: "Child of Oak", "Rolled from dice".
pub fn origin(population: &Population, individual: &Individual) -> String {
    let name =
        |id: &u32| population.get(*id).map(|parent| crate::source::Plant::from(parent).label());
    let parents = individual.parents.iter().flat_map(name).collect::<Vec<String>>().join(" and ");
    match individual.operator {
        Operator::Species => "A built-in species".into(),
        Operator::Dice => "Rolled from dice".into(),
        Operator::Likeness if parents.is_empty() => "Grown from a picture".into(),
        Operator::Likeness => format!("{parents}, pulled towards a picture"),
        _ if parents.is_empty() => "Brought in".into(),
        Operator::Edit => format!("Edited from {parents}"),
        Operator::Frame => format!("A moment between {parents}"),
        _ if individual.parents.len() > 1 => format!("Cross of {parents}"),
        _ => format!("Child of {parents}"),
    }
}

/// A child and its first parent, apart from their population, to be measured on any thread.
pub struct Descent {
    parent: Genome,
    child: Genome,
    asked: Vec<Trait>,
}

impl Descent {
    /// `None` for a founder.
    pub fn of(population: &Population, individual: &Individual) -> Option<Self> {
        let parent = population.get(*individual.parents.first()?).ok()?.genome.clone();
        let breeding = population.birth(individual.id).ok()?.breeding.iter();
        let asked = breeding.flat_map(|how| &how.toward).filter_map(|name| Trait::named(name));
        Some(Self { parent, child: individual.genome.clone(), asked: asked.collect() })
    }

    pub fn changes(&self, breeder: &Breeder) -> Vec<Change> {
        breeder.changes(&self.parent, &self.child, &self.asked)
    }
}

/// What can be seen to have changed from its first parent; nothing for a founder.
pub fn changes(breeder: &Breeder, population: &Population, individual: &Individual) -> Vec<Change> {
    Descent::of(population, individual).map_or_else(Vec::new, |descent| descent.changes(breeder))
}

/// The first few changes as a list: "wider, stouter".
pub fn words(changes: &[Change], most: usize) -> String {
    changes.iter().take(most).map(Change::to_string).collect::<Vec<_>>().join(", ")
}

/// The largest changes of gene from its first parent, as phrases; none for a founder.
pub fn gene_changes(population: &Population, individual: &Individual, most: usize) -> Vec<String> {
    let Some(parent) = individual.parents.first().and_then(|id| population.get(*id).ok()) else {
        return Vec::new();
    };
    let (parent, child) = (&parent.genome, &individual.genome);
    let reseeded = (parent.seed() != child.seed()).then(|| "Another seed".to_owned());
    let genes =
        child.changes_from(parent).into_iter().map(|(gene, change)| phrase(gene, change, child));
    let pruned = (parent.cuts() != child.cuts())
        .then(|| if child.cuts().is_empty() { "Grown back" } else { "Pruned" }.to_owned());
    reseeded.into_iter().chain(pruned).chain(genes).take(most).collect()
}

fn phrase(gene: &Gene, change: f32, child: &Genome) -> String {
    let value = child.get(gene.name).unwrap_or(gene.neutral);
    let degree = match change.abs() {
        size if size > 0.5 => "much ",
        size if size < 0.15 => "a little ",
        _ => "",
    };
    match gene.scale {
        Scale::Choice(_) | Scale::Integer => format!("{}: now {}", gene.label, gene.show(value)),
        Scale::Angle if gene.name.ends_with("_hue") => {
            format!("{}: towards {}", gene.label, hue_name(value + 25.0 * change.signum()))
        }
        _ => format!("{}: {degree}{}", gene.label, if change > 0.0 { "more" } else { "less" }),
    }
}

fn hue_name(hue: f32) -> &'static str {
    let names = [
        (12.0, "pink"),
        (42.0, "red"),
        (78.0, "orange"),
        (118.0, "yellow"),
        (168.0, "green"),
        (220.0, "teal"),
        (278.0, "blue"),
        (328.0, "violet"),
    ];
    names.iter().find(|(below, _)| hue.rem_euclid(360.0) < *below).map_or("pink", |(_, name)| name)
}
