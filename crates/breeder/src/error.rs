use crate::Trait;
use cultivar_genome::Plan;
use cultivar_population::{Invalid, MAX_GRID};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Invalid(#[from] Invalid),
    #[error("{picks} parents leave no room for children in a grid of {size}; pick fewer")]
    NoRoom { picks: usize, size: usize },
    #[error("a generation of {0} is outside the limit of 1 to {MAX_GRID} individuals")]
    Size(usize),
    #[error("there is nothing to start from")]
    NoStock,
    #[error("pick a parent to breed toward \"{}\" from", .0.name())]
    NoParent(Trait),
    #[error("a {} plant cannot be bred toward \"{}\"", .1.name(), .0.name())]
    Unsuited(Trait, Plan),
    #[error("no plant can go toward both \"{}\" and \"{}\"", .0.name(), .1.name())]
    Opposed(Trait, Trait),
    #[error("plain breeding is pure dice; only guided breeding can go toward \"{}\"", .0.name())]
    Unguided(Trait),
    #[error("this plant can go no further toward \"{}\"{}", toward.name(), if *has_locks { " with these genes locked" } else { "" })]
    AtLimit { toward: Trait, has_locks: bool },
}
