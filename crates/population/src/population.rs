use crate::{
    Breeding, Cell, Event, Id, Individual, Invalid, Target,
    event::{Content, Kind},
};
use std::collections::BTreeSet;

/// The most individuals in one generation.
pub const MAX_GRID: usize = 64;

/// One grid that was shown: a generation, or an edit of one. Going back undoes one step.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    pub number: u32,
    /// The step that it was made from; `None` for the first.
    pub from: Option<u32>,
    /// The step that was last made from it or visited after it.
    pub next: Option<u32>,
    /// Breedings since the founders.
    pub generation: u32,
    pub grid: Vec<Id>,
    /// What was picked to breed it. Empty for "none of these", for an edit, and for founders.
    pub picked: Vec<Id>,
    /// The latest picks on the way here, which "none of these" breeds from again.
    pub parents: Vec<Id>,
    /// What is picked in its own grid now.
    pub selected: Vec<Id>,
    /// `None` for founders and edits.
    pub breeding: Option<Breeding>,
    /// Whether the picks that led here are no longer learned from.
    pub forgets: bool,
    pub(crate) is_edit: bool,
    /// The picture that its plants were fitted to, and whether the person has put its picture away.
    pub(crate) fitted_to: Option<Target>,
    pub(crate) is_untargeted: bool,
}

/// Every individual ever shown, and the steps that showed them.
#[derive(Clone, Debug, PartialEq)]
pub struct Population {
    /// In order of id, and of number. A recovered file may have gaps in both.
    individuals: Vec<Individual>,
    steps: Vec<Step>,
    cursor: u32,
    awaited: Option<Target>,
    title: Option<String>,
}

impl Population {
    /// Starts from a first grid.
    pub fn new(founders: Vec<Cell>) -> Result<Self, Invalid> {
        let mut population = Self::empty();
        population.apply(population.step_event(Kind::Generation, None, founders))?;
        Ok(population)
    }

    /// Starts from a first grid that was fitted to a picture.
    #[doc(hidden)]
    pub fn fitted_to(founders: Vec<Cell>, target: Target) -> Result<Self, Invalid> {
        let mut population = Self::empty();
        let event = population.step_event(Kind::Generation, None, founders);
        population.apply(event.fitted_to(target))?;
        Ok(population)
    }

    pub(crate) fn empty() -> Self {
        Self { individuals: Vec::new(), steps: Vec::new(), cursor: 0, awaited: None, title: None }
    }

    /// The name that it has been given, if any.
    #[doc(hidden)]
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// Oldest first.
    pub fn individuals(&self) -> &[Individual] {
        &self.individuals
    }

    /// Oldest first.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    fn index_of(&self, id: Id) -> Result<usize, Invalid> {
        self.individuals.binary_search_by_key(&id, |individual| individual.id).map_err(|_| {
            let last = self.individuals.last().map_or(0, |last| last.id);
            Invalid(format!("there is no individual {id}; the ids run from 1 to {last}"))
        })
    }

    pub fn get(&self, id: Id) -> Result<&Individual, Invalid> {
        Ok(&self.individuals[self.index_of(id)?])
    }

    fn step_index(&self, number: u32) -> Result<usize, Invalid> {
        let found = self.steps.binary_search_by_key(&number, |step| step.number);
        found.map_err(|_| Invalid(format!("there is no step {number}")))
    }

    pub fn step(&self, number: u32) -> Result<&Step, Invalid> {
        Ok(&self.steps[self.step_index(number)?])
    }

    /// The step at the cursor.
    pub fn current(&self) -> &Step {
        self.step(self.cursor).expect("the cursor is at a step")
    }

    /// The individuals of a step, in grid order.
    pub fn grid<'a>(&'a self, step: &'a Step) -> impl Iterator<Item = &'a Individual> {
        step.grid.iter().filter_map(|id| self.get(*id).ok())
    }

    /// A step, then the one that it was made from, and so on back to the first.
    pub fn history<'a>(&'a self, step: &'a Step) -> impl Iterator<Item = &'a Step> {
        std::iter::successors(Some(step), |step| self.step(step.from?).ok())
    }

    /// The latest picture on the way to the current step, unless it has been put away.
    #[doc(hidden)]
    pub fn target(&self) -> Option<&Target> {
        let mut shown = self.history(self.current()).take_while(|step| !step.is_untargeted);
        shown.find_map(|step| step.fitted_to.as_ref())
    }

    /// A picture whose plants have not come yet.
    #[doc(hidden)]
    pub fn awaited(&self) -> Option<&Target> {
        self.awaited.as_ref()
    }

    /// The step to breed these picks from: the current one if it shows them all, or else the one
    /// in which the youngest was born.
    pub fn step_showing(&self, picks: &[Id]) -> Result<&Step, Invalid> {
        let born: Vec<u32> =
            picks.iter().map(|id| Ok(self.get(*id)?.step)).collect::<Result<_, _>>()?;
        match born.into_iter().max() {
            Some(youngest) if !picks.iter().all(|id| self.current().grid.contains(id)) => {
                self.step(youngest)
            }
            _ => Ok(self.current()),
        }
    }

    /// The step in which an individual was first shown.
    pub fn birth(&self, id: Id) -> Result<&Step, Invalid> {
        self.step(self.get(id)?.step)
    }

    /// An individual, then its first parent, and so on back to a founder.
    pub fn line<'a>(&'a self, individual: &'a Individual) -> impl Iterator<Item = &'a Individual> {
        std::iter::successors(Some(individual), |child| self.get(*child.parents.first()?).ok())
    }

    /// All of an individual's ancestors, oldest first, ending with itself.
    pub fn ancestry(&self, id: Id) -> Result<Vec<&Individual>, Invalid> {
        let (mut waiting, mut found) = (BTreeSet::from([id]), Vec::new());
        while let Some(id) = waiting.pop_last() {
            let individual = self.get(id)?;
            waiting.extend(&individual.parents);
            found.push(individual);
        }
        found.reverse();
        Ok(found)
    }

    /// The event that adds a generation, bred from picks in the step `from`.
    pub fn generation(
        &self,
        from: u32,
        picked: &[Id],
        breeding: Breeding,
        cells: Vec<Cell>,
    ) -> Event {
        Event {
            picked: picked.to_vec(),
            breeding: Some(breeding),
            ..self.step_event(Kind::Generation, Some(from), cells)
        }
    }

    /// The event that changes the current grid without breeding.
    pub fn edit(&self, cells: Vec<Cell>) -> Event {
        self.step_event(Kind::Edit, Some(self.cursor), cells)
    }

    fn step_event(&self, event: Kind, from: Option<u32>, cells: Vec<Cell>) -> Event {
        let step = self.steps.last().map_or(0, |last| last.number.saturating_add(1));
        let (mut id, mut born) = (self.individuals.last().map_or(0, |last| last.id), Vec::new());
        let place = |Cell(content): Cell| match content {
            Content::Kept(kept) => kept,
            Content::New(genome, operator, parents) => {
                id = id.saturating_add(1);
                born.push(Individual {
                    id,
                    parents,
                    operator,
                    genome,
                    generation: 0,
                    picked: false,
                    starred: false,
                    step,
                });
                id
            }
        };
        let grid = cells.into_iter().map(place).collect();
        Event { event, step: Some(step), from, grid, born, ..Event::default() }
    }

    /// Applies an event whole, or not at all.
    pub fn apply(&mut self, event: Event) -> Result<(), Invalid> {
        let needs = |key: &str| Invalid(format!("this event needs \"{key}\""));
        let individual = || self.index_of(event.id.ok_or_else(|| needs("id"))?);
        let step = event.step.ok_or_else(|| needs("step"));
        match event.event {
            Kind::Generation | Kind::Edit => self.add_step(step?, event)?,
            Kind::Star => {
                let index = individual()?;
                self.individuals[index].starred = event.starred.ok_or_else(|| needs("starred"))?;
            }
            Kind::Name => {
                let index = individual()?;
                let genome = &mut self.individuals[index].genome;
                *genome = genome.clone().with_name(&event.name.ok_or_else(|| needs("name"))?);
            }
            Kind::Title => {
                let name = event.name.ok_or_else(|| needs("name"))?;
                self.title = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
            }
            Kind::Pick => {
                let index = self.step_index(step?)?;
                if let Some(id) =
                    event.picked.iter().find(|id| !self.steps[index].grid.contains(id))
                {
                    return Err(Invalid(format!("individual {id} is not in that grid")));
                }
                self.steps[index].selected = event.picked;
            }
            Kind::Forget => {
                let index = self.step_index(step?)?;
                self.steps[index].forgets = true;
            }
            Kind::Target => {
                if let Ok(step) = step {
                    let index = self.step_index(step)?;
                    self.steps[index].is_untargeted = true;
                }
                self.awaited = event.target;
            }
            Kind::Move => self.visit(self.step_index(step?)?),
        }
        Ok(())
    }

    fn visit(&mut self, index: usize) {
        (self.cursor, self.awaited) = (self.steps[index].number, None);
        if let Some(Ok(from)) = self.steps[index].from.map(|from| self.step_index(from)) {
            self.steps[from].next = Some(self.cursor);
        }
    }

    fn add_step(&mut self, number: u32, event: Event) -> Result<(), Invalid> {
        self.check_step(number, &event)?;
        let is_edit = event.event == Kind::Edit;
        // Plants that come from a picture alone owe nothing to earlier picks.
        let is_fresh = event.target.is_some() && event.picked.is_empty();
        let (mut generation, mut parents, mut selected) = (0, event.picked.clone(), Vec::new());
        if let Some(from) = event.from {
            let from = self.step_index(from).map(|index| &mut self.steps[index])?;
            generation = from.generation + u32::from(!is_edit);
            if is_edit {
                selected =
                    from.selected.iter().copied().filter(|id| event.grid.contains(id)).collect();
            } else {
                from.selected =
                    event.picked.iter().copied().filter(|id| from.grid.contains(id)).collect();
            }
            if parents.is_empty() && !is_fresh {
                parents.clone_from(&from.parents);
            }
        }
        let born = event.born.into_iter();
        self.individuals.extend(born.map(|born| Individual {
            generation,
            step: number,
            picked: false,
            starred: false,
            ..born
        }));
        for id in &event.picked {
            let index = self.index_of(*id)?;
            self.individuals[index].picked = true;
        }
        let Event { from, grid, picked, breeding, target, .. } = event;
        self.steps.push(Step {
            number,
            from,
            next: None,
            generation,
            grid,
            picked,
            parents,
            selected,
            breeding,
            forgets: is_fresh,
            is_edit,
            fitted_to: target,
            is_untargeted: false,
        });
        self.visit(self.steps.len() - 1);
        Ok(())
    }

    fn check_step(&self, number: u32, event: &Event) -> Result<(), Invalid> {
        let refuse = |cause: String| Err(Invalid(cause));
        let most = event.grid.len().max(event.born.len()).max(event.picked.len());
        if event.grid.is_empty() || most > MAX_GRID {
            return refuse(format!(
                "a generation of {most} is outside the limit of 1 to {MAX_GRID} individuals"
            ));
        }
        if self.steps.last().is_some_and(|last| last.number >= number) {
            return refuse(format!("step {number} comes twice, or out of order"));
        }
        let mut last = self.individuals.last().map_or(0, |last| last.id);
        let is_older = |id: &Id, born: &[Individual]| {
            self.index_of(*id).is_ok() || born.iter().any(|other| other.id == *id)
        };
        for (index, child) in event.born.iter().enumerate() {
            if child.id <= std::mem::replace(&mut last, child.id) {
                return refuse(format!("individual {} comes twice, or out of order", child.id));
            }
            if let Some(parent) =
                child.parents.iter().find(|id| !is_older(id, &event.born[..index]))
            {
                return refuse(format!(
                    "individual {}'s parent {parent} is not an earlier individual, so the ancestry is broken or cyclic",
                    child.id
                ));
            }
        }
        if let Some(id) =
            event.grid.iter().chain(&event.picked).find(|id| !is_older(id, &event.born))
        {
            return refuse(format!("there is no individual {id}"));
        }
        match event.grid.iter().enumerate().find(|(index, id)| event.grid[..*index].contains(id)) {
            Some((_, id)) => refuse(format!("individual {id} is in the grid twice")),
            None => Ok(()),
        }
    }

    /// Applies what it can of an event that may refer to lost ones.
    pub(crate) fn salvage(&mut self, mut event: Event) {
        let born: Vec<Id> = event.born.iter().map(|born| born.id).collect();
        let exists = |id: &Id| self.index_of(*id).is_ok() || born.contains(id);
        event.grid.retain(exists);
        event.picked.retain(exists);
        event
            .born
            .iter_mut()
            .for_each(|child| child.parents.retain(|id| *id < child.id && exists(id)));
        if event.from.is_some_and(|from| self.step(from).is_err()) {
            event.from = self.steps.last().map(|last| last.number);
        }
        // An event that still does not fit is among what is lost.
        let _ = self.apply(event);
    }
}
