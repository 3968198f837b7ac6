use crate::{Id, Individual, Operator, Target, target};
use cultivar_genome::Genome;
use serde::{Deserialize, Serialize};

/// The format version that brought the `forget` event.
pub(crate) const FORGET_SINCE: u32 = 2;
/// The same for `title`.
pub(crate) const TITLE_SINCE: u32 = 2;

/// What goes in one cell of a new grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell(pub(crate) Content);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Content {
    Kept(Id),
    New(Genome, Operator, Vec<Id>),
}

impl Cell {
    /// An individual that the population already has.
    pub fn kept(id: Id) -> Self {
        Self(Content::Kept(id))
    }

    /// The id of a [`kept`](Self::kept) individual.
    pub fn kept_id(&self) -> Option<Id> {
        if let Content::Kept(id) = self.0 { Some(id) } else { None }
    }

    /// The genome of a [`new`](Self::new) individual.
    pub fn new_genome(&self) -> Option<&Genome> {
        if let Content::New(genome, ..) = &self.0 { Some(genome) } else { None }
    }

    pub fn new(genome: Genome, operator: Operator, parents: &[Id]) -> Self {
        Self(Content::New(genome, operator, parents.to_vec()))
    }
}

/// The settings that a generation was bred with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Breeding {
    pub strategy: String,
    pub strength: f32,
    pub locks: Vec<String>,
    pub seed: u64,
    /// The traits that were asked for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub toward: Vec<String>,
}

impl Breeding {
    pub fn new<'a>(
        strategy: &str,
        strength: f32,
        locks: impl Iterator<Item = &'a str>,
        seed: u64,
    ) -> Self {
        Self {
            strategy: strategy.into(),
            strength,
            locks: locks.map(String::from).collect(),
            seed,
            toward: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Generation,
    Edit,
    Pick,
    Star,
    Name,
    Title,
    Forget,
    Target,
    #[default]
    Move,
}

/// One change to a population, and one line of its file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Event {
    pub(crate) event: Kind,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) step: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) from: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) id: Option<Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) starred: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) picked: Vec<Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) breeding: Option<Breeding>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) grid: Vec<Id>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) born: Vec<Individual>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) target: Option<Target>,
}

impl Event {
    pub fn star(id: Id, starred: bool) -> Self {
        Self { event: Kind::Star, id: Some(id), starred: Some(starred), ..Self::default() }
    }

    /// A blank name takes the name away.
    pub fn name(id: Id, name: &str) -> Self {
        Self { event: Kind::Name, id: Some(id), name: Some(name.into()), ..Self::default() }
    }

    /// Names the whole population. A blank name takes the name away.
    #[doc(hidden)]
    pub fn title(name: &str) -> Self {
        Self { event: Kind::Title, name: Some(name.into()), ..Self::default() }
    }

    /// Moves the cursor to a step.
    pub fn go_to(step: u32) -> Self {
        Self { event: Kind::Move, step: Some(step), ..Self::default() }
    }

    /// Notes what is picked in a step's grid, before anything is bred from it.
    pub fn pick(step: u32, picked: &[Id]) -> Self {
        Self { event: Kind::Pick, step: Some(step), picked: picked.to_vec(), ..Self::default() }
    }

    /// From this step on, nothing is learned from the picks that led to it.
    pub fn forget(step: u32) -> Self {
        Self { event: Kind::Forget, step: Some(step), ..Self::default() }
    }

    /// Notes that plants are being fitted to a picture, so that a restart can take that up again.
    #[doc(hidden)]
    pub fn awaiting(target: Target) -> Self {
        Self { event: Kind::Target, target: Some(target), ..Self::default() }
    }

    /// Gives up on a picture that is [awaited](Self::awaiting), and takes away that of a `step`.
    #[doc(hidden)]
    pub fn untarget(step: Option<u32>) -> Self {
        Self { event: Kind::Target, step, ..Self::default() }
    }

    /// A generation's event, with the picture that it was fitted to.
    #[doc(hidden)]
    pub fn fitted_to(self, target: Target) -> Self {
        Self { target: Some(target), ..self }
    }

    /// The oldest format version that can hold it.
    pub(crate) fn format_version(&self) -> u32 {
        let own = match self.event {
            Kind::Forget => FORGET_SINCE,
            Kind::Title => TITLE_SINCE,
            _ if self.event == Kind::Target || self.target.is_some() => target::SINCE,
            _ => 1,
        };
        self.born.iter().map(Individual::format_version).fold(own, u32::max)
    }

    pub(crate) fn line(&self) -> String {
        serde_json::to_string(self).expect("keys are strings") + "\n"
    }
}
