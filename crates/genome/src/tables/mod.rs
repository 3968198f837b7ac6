//! The gene tables. Each also gives a struct with a field for every gene, for growth to read.
//!
//! Names and neutral values are part of the file format, and a range may only widen. A gene that
//! is added later says with `since` which format version brought it.

/// Declares a table, and the struct `Genes` that reads it from a genome.
macro_rules! genes {
    ($($group:ident $part:literal { $($name:ident: $gene:expr;)+ })+) => {
        pub(crate) const TABLE: &[$crate::Gene] = &[$($($crate::Gene {
            name: stringify!($name),
            group: $crate::Group::$group,
            part: $part,
            ..$gene
        },)+)+];

        /// The values of this table's genes in one genome.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct Genes { $($(pub $name: f32,)+)+ }

        impl Genes {
            /// All are neutral if the genome's plan does not use this table.
            pub fn of(genome: &$crate::Genome) -> Self {
                let mut values = $crate::tables::values(genome, TABLE);
                Self { $($($name: values.next().unwrap_or_default(),)+)+ }
            }
        }
    };
}

pub mod coat;
pub mod coral;
pub mod fork;
pub mod habit;
pub mod torus;
pub mod tree;
pub mod turtle;
pub mod wood;

use crate::{Gene, Genome};

/// Every plan's first gene. Pictures are framed to fit, so breeding leaves it alone.
const LENGTH: Gene =
    Gene::new("Base length", "The length of its first part, which scales the whole plant")
        .metres()
        .range(0.001, 1000.0)
        .log()
        .neutral(1.0)
        .chance(0.0);

fn values<'a>(genome: &'a Genome, table: &'static [Gene]) -> impl Iterator<Item = f32> + 'a {
    let same = |window: &[Gene]| window.iter().zip(table).all(|(a, b)| a.name == b.name);
    let start = genome.plan.genes().windows(table.len()).position(same);
    table
        .iter()
        .enumerate()
        .map(move |(i, gene)| start.map_or(gene.neutral, |start| genome.values[start + i]))
}
