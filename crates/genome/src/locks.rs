use crate::{Error, Gene, Group, Plan, text};
use std::collections::BTreeSet;

/// The genes and groups that breeding must leave alone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Locks(BTreeSet<&'static str>);

impl Locks {
    /// Reads the names of groups, or of genes of any plan.
    pub fn parse<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<Self, Error> {
        let known = || {
            let genes = Plan::all().flat_map(Plan::genes).map(|gene| gene.name);
            Group::ALL.iter().map(|group| group.name()).chain(genes)
        };
        let find = |typed: &str| {
            known()
                .find(|name| {
                    text::same_name(&typed.to_lowercase().replace("color", "colour"), name)
                })
                .ok_or_else(|| Error::unknown("gene or group", typed, known()))
        };
        names.into_iter().map(find).collect::<Result<_, _>>().map(Self)
    }

    /// Locks a gene or group by name if it is free, and frees it if it is locked.
    pub fn toggle(&mut self, name: &'static str) {
        if !self.0.remove(name) {
            self.0.insert(name);
        }
    }

    /// Whether this very name is locked.
    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Whether a gene is locked, alone or with its group.
    pub fn holds(&self, gene: &Gene) -> bool {
        self.has(gene.name) || self.has(gene.group.name())
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.0.iter().copied()
    }
}
