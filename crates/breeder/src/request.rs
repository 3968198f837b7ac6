use crate::Trait;
use cultivar_genome::Locks;
use cultivar_population::Id;

/// How offspring are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Takes clear steps along traits, learns from the picks, and shows the best of many candidates.
    #[default]
    Guided,
    /// The paper's pure dice. Only unviable children, copies and strangers are rolled again.
    Plain,
}

impl Strategy {
    pub const ALL: &[Self] = &[Self::Guided, Self::Plain];

    pub fn name(self) -> &'static str {
        match self {
            Self::Guided => "guided",
            Self::Plain => "plain",
        }
    }
}

/// One round of breeding.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// The parents. With none, it means "none of these".
    pub picks: Vec<Id>,
    pub seed: u64,
    /// From 0 (copies) to 1 (wild).
    pub strength: f32,
    pub locks: Locks,
    pub strategy: Strategy,
    /// The size of the new grid, if it is to change.
    pub size: Option<usize>,
    /// Traits that every child is to have more of. Only guided breeding takes any.
    pub toward: Vec<Trait>,
    /// Off, guided breeding takes its steps with no regard to earlier picks.
    pub learns: bool,
}

impl Request {
    pub const DEFAULT_STRENGTH: f32 = 0.45;

    pub fn new(picks: &[Id], seed: u64) -> Self {
        Self {
            picks: picks.to_vec(),
            seed,
            strength: Self::DEFAULT_STRENGTH,
            locks: Locks::default(),
            strategy: Strategy::default(),
            size: None,
            toward: Vec::new(),
            learns: true,
        }
    }
}
