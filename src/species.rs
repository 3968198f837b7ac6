//! The built-in species, from `populations/`.

use cultivar_breeder::Breeder;
use cultivar_genome::{Genome, text::same_name};
use cultivar_population::Population;
use std::sync::LazyLock;

#[derive(Debug)]
#[non_exhaustive]
pub struct Species {
    /// Its name on the command line.
    pub name: &'static str,
    pub genome: Genome,
    /// Whether first grids draw on it. The others are studies of a figure or a form.
    pub is_founder: bool,
}

macro_rules! species {
    (founders: [$($founder:literal)*] studies: [$($study:literal)*]) => {
        const FILES: &[(&str, &str, bool)] = &[
            $(($founder, include_str!(concat!("../populations/", $founder, ".json")), true),)*
            $(($study, include_str!(concat!("../populations/", $study, ".json")), false),)*
        ];
    };
}

species! {
    founders: [
        "oak" "cherry" "birch" "willow" "spruce" "pine" "poplar" "acacia" "palm" "maple" "winter"
        "juniper" "bonsai" "berry-bush" "fern" "jacaranda" "ginkgo" "japanese-maple" "elm" "cedar"
        "apple" "magnolia" "coastal-pine" "baobab" "cypress"
        "staghorn" "sea-fan" "red-coral" "bladderwrack" "kelp" "basket-star"
        "torus" "chain-mail" "rose-window" "wreath" "workshop" "fan-tree" "candelabra"
        "turtle-135" "turtle-wild" "turtle-plum"
    ]
    studies: [
        "fallen-leaf" "river-delta" "snowflake" "figure-1" "cylinder" "spiral" "helix" "squiggle"
        "leaning-fork" "turtle-flat" "turtle-one-sided" "turtle-127"
    ]
}

pub fn all() -> &'static [Species] {
    static ALL: LazyLock<Vec<Species>> = LazyLock::new(|| {
        let read = |&(name, json, is_founder): &(&'static str, &str, bool)| Species {
            name,
            genome: Genome::from_json(json).expect("a built-in species is valid"),
            is_founder,
        };
        FILES.iter().map(read).collect()
    });
    &ALL
}

/// A species by its name, or by the label in its genome.
pub fn named(name: &str) -> Option<&'static Genome> {
    let is_it = |one: &&Species| {
        same_name(name, one.name) || one.genome.name().is_some_and(|label| same_name(name, label))
    };
    all().iter().find(is_it).map(|one| &one.genome)
}

/// A population with a line worth replaying.
pub(crate) fn example() -> Result<Population, cultivar_population::Error> {
    cultivar_population::from_bytes(
        include_bytes!("../populations/example.jsonl"),
        "the example".as_ref(),
    )
}

/// A breeder whose founders are these species.
pub fn breeder() -> Breeder {
    Breeder::new(all().iter().filter(|one| one.is_founder).map(|one| one.genome.clone()).collect())
}
