use crate::{Drivers, Error, Gene, Plan, Scale, blend::Share, gene::Needs};
use std::{
    hash::{Hash, Hasher},
    sync::Arc,
};

/// Everything that decides what one plant looks like.
#[derive(Clone, Debug, PartialEq)]
pub struct Genome {
    pub(crate) plan: Plan,
    pub(crate) name: Option<String>,
    pub(crate) seed: u64,
    pub(crate) blend: Box<[Share]>,
    pub(crate) cuts: Box<[u64]>,
    /// One value for each of the plan's genes, in table order.
    pub(crate) values: Box<[f32]>,
    pub(crate) drivers: Option<Arc<Drivers>>,
}

impl Genome {
    /// A genome with every gene neutral.
    pub fn new(plan: Plan) -> Self {
        let values = plan.genes().iter().map(|gene| gene.neutral).collect();
        let (blend, cuts) = Default::default();
        Self { plan, name: None, seed: 0, blend, cuts, values, drivers: None }
    }

    pub fn plan(&self) -> Plan {
        self.plan
    }

    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// A blank name is no name.
    pub fn with_name(mut self, name: &str) -> Self {
        self.name = (!name.trim().is_empty()).then(|| name.to_owned());
        self
    }

    /// Which individual of the species this is.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// It takes the place of any blend of seeds too.
    pub fn with_seed(mut self, seed: u64) -> Self {
        (self.seed, self.blend) = (seed, Box::default());
        self
    }

    pub fn drivers(&self) -> Option<&Drivers> {
        self.drivers.as_deref()
    }

    /// The value of the gene with exactly this name, if the plan has one.
    pub fn get(&self, name: &str) -> Option<f32> {
        self.plan.position(name).map(|index| self.values[index])
    }

    /// Changes one gene. An unknown name or a value out of range changes nothing.
    pub fn set(&mut self, name: &str, value: f32) -> Result<(), Error> {
        let index = self.plan.index_of(name)?;
        self.values[index] = self.plan.genes()[index].check(value)?;
        Ok(())
    }

    /// Each gene with its value, in table order.
    pub fn genes(&self) -> impl Iterator<Item = (&'static Gene, f32)> + '_ {
        self.plan.genes().iter().zip(self.values.iter().copied())
    }

    /// Whether a gene has any effect in this genome. Blossom colour has none without blossom.
    pub fn shows(&self, gene: &Gene) -> bool {
        let find = |name: &str| self.genes().find(|(other, _)| other.name == name);
        match gene.needs {
            Needs::Nothing => true,
            Needs::AnyOf(names) => names
                .iter()
                .filter_map(|name| find(name))
                .any(|(other, value)| value > other.range.0 && self.shows(other)),
            Needs::LeavesOrTree => {
                self.plan == Plan::default() || find("leaves").is_some_and(|(_, value)| value > 0.0)
            }
            Needs::Choice(name, wanted) => find(name).is_some_and(|(other, value)| {
                matches!(other.scale, Scale::Choice(names) if wanted.contains(&names[value as usize]))
            }),
            Needs::Drivers(wanted) => self.drivers.is_some() == wanted,
        }
    }

    /// The genes that visibly differ from `parent`'s, with [`Gene::change`], largest first.
    pub fn changes_from(&self, parent: &Self) -> Vec<(&'static Gene, f32)> {
        let mut changes: Vec<(&Gene, f32)> = self
            .genes()
            .filter_map(|(gene, value)| Some((gene, gene.change(parent.get(gene.name)?, value))))
            .filter(|(gene, change)| *change != 0.0 && self.shows(gene))
            .collect();
        changes.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        changes
    }
}

// Values are never NaN or -0, so equality is total and agrees with their bits.
impl Eq for Genome {}

impl Hash for Genome {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.plan, self.seed, &self.cuts).hash(state);
        self.blend.iter().for_each(|other| (other.seed, other.share.to_bits()).hash(state));
        self.values.iter().for_each(|value| value.to_bits().hash(state));
        self.drivers.as_ref().map(|drivers| drivers.fingerprint).hash(state);
    }
}
