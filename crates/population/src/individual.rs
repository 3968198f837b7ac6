use cultivar_genome::Genome;
use serde::{Deserialize, Serialize};

/// An individual's number. They count from 1 in order of birth.
pub type Id = u32;

/// How an individual came to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Operator {
    Species,
    Dice,
    Import,
    Mutation,
    /// A mutation steered by earlier picks.
    Guided,
    CrossByGene,
    CrossByGroup,
    Blend,
    Edit,
    /// A frame of an animation.
    Frame,
    /// Fitted to a picture.
    Likeness,
}

/// One plant that was shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Individual {
    pub id: Id,
    /// The first gave it its plan, and as a rule its seed.
    pub parents: Vec<Id>,
    pub operator: Operator,
    pub genome: Genome,
    /// The generation that it was born in, from 0.
    #[serde(skip)]
    pub generation: u32,
    /// Whether it has ever been bred from.
    #[serde(skip)]
    pub picked: bool,
    #[serde(skip)]
    pub starred: bool,
    #[serde(skip)]
    pub(crate) step: u32,
}

impl Individual {
    /// The oldest format version that can hold it.
    pub(crate) fn format_version(&self) -> u32 {
        let own = if self.operator == Operator::Likeness { crate::target::SINCE } else { 1 };
        own.max(self.genome.format_version())
    }
}
