//! How much the children of one parent differ, judged from their pictures.
#![allow(dead_code, reason = "each test and benchmark uses its own part")]

use super::{
    eye::{self, median},
    ruler::Outline,
};
use cultivar_breeder::{Breeder, Request, Stock};
use cultivar_genome::{Genome, Group};
use rayon::prelude::*;

/// Medians and shares over the guided litters of every founder of a first grid.
#[derive(Debug)]
pub struct Variety {
    pub parent_overlap: f32,
    pub sibling_overlap: f32,
    /// The share of children with every colour gene of their parent, and its blossom.
    pub same_colours: f32,
    /// The share whose thumbnail has a [flaw](eye::flaw).
    pub flawed: f32,
}

fn keeps_colours(parent: &Genome, child: &Genome) -> bool {
    let is_bare = |genome: &Genome| genome.get("leaves") == Some(0.0);
    let mut changes = child.changes_from(parent).into_iter();
    is_bare(parent) == is_bare(child)
        && !changes.any(|(gene, _)| gene.group == Group::Colour || gene.name == "blossom")
}

impl Variety {
    pub fn of(breeder: &Breeder, stock: &Stock, parents: usize, strength: f32, seed: u64) -> Self {
        let founders = breeder.found(stock, parents, seed).expect("a first grid");
        let litter = |parent: &cultivar_population::Individual| {
            let (mut population, mut request) =
                (founders.clone(), Request::new(&[parent.id], seed));
            (request.strength, request.size) = (strength, Some(16));
            population
                .apply(breeder.breed(&population, &request).expect("a litter"))
                .expect("a valid event");
            let children: Vec<&Genome> =
                population.individuals()[parents..].iter().map(|one| &one.genome).collect();
            let (own, outlines): (_, Vec<Outline>) = (
                Outline::of(&parent.genome),
                children.iter().map(|child| Outline::of(child)).collect(),
            );
            let judge = |(index, child): (usize, &&Genome)| {
                let siblings: Vec<f32> =
                    outlines[..index].iter().map(|other| other.overlap(&outlines[index])).collect();
                (
                    outlines[index].overlap(&own),
                    siblings,
                    keeps_colours(&parent.genome, child),
                    eye::flaw(child).is_some(),
                )
            };
            children.iter().enumerate().map(judge).collect::<Vec<_>>()
        };
        let all: Vec<_> = founders.individuals().par_iter().flat_map_iter(litter).collect();
        Self {
            parent_overlap: median(all.iter().map(|child| child.0)),
            sibling_overlap: median(all.iter().flat_map(|child| child.1.iter().copied())),
            same_colours: all.iter().filter(|child| child.2).count() as f32 / all.len() as f32,
            flawed: all.iter().filter(|child| child.3).count() as f32 / all.len() as f32,
        }
    }
}
