use crate::{Error, Gene, text};
use std::{fmt, sync::LazyLock};

/// The register of body plans. It calls `$with!` with the name of each plan's module, here for
/// its gene table and in the growth crate for its rule.
#[doc(hidden)]
#[macro_export]
macro_rules! with_plans {
    ($with:ident) => {
        $with! { tree, coral, torus, fork, turtle }
    };
}

/// What a plan's table module declares.
pub(crate) struct Declaration {
    pub about: &'static str,
    /// Its own table first, then the shared ones that it uses.
    pub tables: &'static [&'static [Gene]],
    /// Dice ranges for shared genes that suit this plan better than the usual ones.
    pub dice: &'static [(&'static str, f32, f32)],
}

struct Entry {
    name: &'static str,
    about: &'static str,
    genes: Vec<Gene>,
}

impl Entry {
    fn new(name: &'static str, declaration: &Declaration) -> Self {
        let mut genes = declaration.tables.concat();
        for &(name, low, high) in declaration.dice {
            let gene = genes.iter_mut().find(|gene| gene.name == name).expect("a declared gene");
            *gene = gene.dice(low, high).chance(1.0);
        }
        Self { name, about: declaration.about, genes }
    }
}

macro_rules! entries {
    ($($plan:ident),*) => { vec![$(Entry::new(stringify!($plan), &crate::tables::$plan::PLAN)),*] };
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| with_plans!(entries));

/// A body plan: one way of turning genes into limbs. The default is `tree`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Plan(usize);

impl Plan {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..ENTRIES.len()).map(Self)
    }

    pub fn named(name: &str) -> Result<Self, Error> {
        Self::all()
            .find(|plan| text::same_name(name, plan.name()))
            .ok_or_else(|| Error::unknown("plan", name, Self::all().map(Self::name)))
    }

    pub fn name(self) -> &'static str {
        ENTRIES[self.0].name
    }

    /// One line on what it grows.
    pub fn about(self) -> &'static str {
        ENTRIES[self.0].about
    }

    /// Its body genes, then the coat genes.
    pub fn genes(self) -> &'static [Gene] {
        &ENTRIES[self.0].genes
    }

    pub fn gene(self, name: &str) -> Result<&'static Gene, Error> {
        Ok(&self.genes()[self.index_of(name)?])
    }

    pub(crate) fn position(self, exact_name: &str) -> Option<usize> {
        self.genes().iter().position(|gene| gene.name == exact_name)
    }

    pub(crate) fn index_of(self, typed: &str) -> Result<usize, Error> {
        let names = || self.genes().iter().map(|gene| gene.name);
        names()
            .position(|name| text::same_name(typed, name))
            .ok_or_else(|| Error::unknown(&format!("{} gene", self.name()), typed, names()))
    }

    pub(crate) fn takes_drivers(self) -> bool {
        self.genes().iter().any(|gene| gene.needs == crate::gene::Needs::Drivers(true))
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
