//! Changes the grid without breeding: plants come in, are edited, or make room.

use super::{
    action::Tab,
    app::App,
    task::{Task, guarded},
};
use crate::source::Plant;
use anyhow::{Context as _, Result};
use cultivar_breeder::Round;
use cultivar_genome::{Dice, Genome};
use cultivar_population::{Cell, Event, Id, MAX_GRID, Operator};

impl App {
    /// Puts plants in the grid as one step, and gives their ids. They take the cell of `instead_of`,
    /// then the last cells that hold nothing chosen, then new cells.
    pub(super) fn place(&mut self, plants: Vec<Cell>, instead_of: Option<Id>) -> Result<Vec<Id>> {
        let (population, step) = (self.population(), self.population().current());
        let mut cells: Vec<Cell> = step.grid.iter().copied().map(Cell::kept).collect();
        let wanted: Vec<Id> = plants.iter().filter_map(Cell::kept_id).collect();
        let is_spare = |id: &Id| {
            !wanted.contains(id)
                && !step.selected.contains(id)
                && !step.parents.contains(id)
                && !population.get(*id).is_ok_and(|one| one.starred)
        };
        let cell_of = |wanted: Option<Id>| step.grid.iter().position(|id| Some(*id) == wanted);
        let spare = (0..step.grid.len()).rev().filter(|cell| is_spare(&step.grid[*cell]));
        let mut free =
            cell_of(instead_of).into_iter().chain(spare).chain(step.grid.len()..MAX_GRID);
        let mut places: Vec<usize> = Vec::new();
        for plant in plants {
            if plant.kept_id().is_some() && places.iter().any(|place| cells[*place] == plant) {
                continue;
            }
            let place = cell_of(plant.kept_id())
                .or_else(|| free.next())
                .context("The grid is full; unpick some trees first")?;
            if place < cells.len() {
                cells[place] = plant
            } else {
                cells.push(plant)
            }
            places.push(place);
        }
        if cells.iter().map(Cell::kept_id).ne(step.grid.iter().copied().map(Some)) {
            self.record(population.edit(cells))?;
        }
        let ids: Vec<Id> =
            places.iter().map(|place| self.population().current().grid[*place]).collect();
        self.focus = ids.first().copied().unwrap_or(self.focus);
        Ok(ids)
    }

    /// An edit takes the place of its original. All the edits of a run have one parent, so that the
    /// run is one link in a line, though each is a step that Back undoes.
    pub(super) fn edit(&mut self, original: Id, genome: Genome) -> Result<()> {
        let (population, step) = (self.population(), self.population().current());
        let one = population.get(original)?;
        let is_in_run = one.operator == Operator::Edit && !one.picked && !one.starred;
        let parents = if is_in_run { one.parents.clone() } else { vec![original] };
        let was_picked = step.selected.contains(&original);
        let ids = self.place(vec![Cell::new(genome, Operator::Edit, &parents)], Some(original))?;
        if was_picked {
            let step = self.population().current();
            self.record(Event::pick(step.number, &[step.selected.clone(), ids].concat()))?;
        }
        Ok(())
    }

    /// A plant that the population already has comes back as itself, with its ancestry.
    pub(super) fn cell_for(&self, genome: Genome, operator: Operator) -> Cell {
        let known = self.population().individuals().iter().rfind(|one| one.genome == genome);
        known.map_or_else(|| Cell::new(genome, operator, &[]), |one| Cell::kept(one.id))
    }

    /// Places plants and picks them, ready to breed.
    pub(super) fn bring_in(&mut self, plants: Vec<Cell>) -> Result<()> {
        let before = self.population().current().grid.clone();
        let mut ids = self.place(plants, None)?;
        self.tell_what_went(&before);
        let step = self.population().current();
        ids.retain(|id| !step.selected.contains(id));
        self.record(Event::pick(step.number, &[step.selected.clone(), ids].concat()))?;
        self.show_tab(Tab::Breed);
        Ok(())
    }

    /// Says which plants of an earlier grid have lost their cells, after anything else that is being said.
    fn tell_what_went(&mut self, before: &[Id]) {
        let population = self.population();
        let label =
            |id: &Id| population.get(*id).map(|one| Plant::from(one).label()).unwrap_or_default();
        let pairs = population.current().grid.iter().zip(before).filter(|(new, old)| new != old);
        let (came, went): (Vec<String>, Vec<String>) =
            pairs.map(|(new, old)| (label(new), label(old))).unzip();
        let what = match &came[..] {
            [] => return,
            [one] => format!("{one} took the place of {}", went[0]),
            _ => format!("{} plants took the places of {}", came.len(), went.join(", ")),
        };
        let text = format!("{what}. Back undoes that.");
        match &mut self.message {
            Some(message) => message.text += &format!("\n{text}"),
            None => self.tell(text),
        }
    }

    /// A smaller grid keeps what is chosen. A larger one gets more of what it has.
    pub(super) fn resize(&mut self, size: usize) -> Result<()> {
        let (population, step) = (self.population(), self.population().current());
        if size < step.grid.len() {
            let mut kept = step.grid.clone();
            kept.sort_by_key(|id| (!step.selected.contains(id), !step.parents.contains(id)));
            let cells =
                step.grid.iter().filter(|id| kept[..size].contains(id)).copied().map(Cell::kept);
            return self.record(population.edit(cells.collect()));
        }
        if size > step.grid.len() {
            // More of what came from a picture are children of the best.
            let best = step
                .grid
                .get(..1)
                .filter(|_| step.parents.is_empty() && population.target().is_some());
            let mut request = self.settings.request(best.unwrap_or_default(), Dice::fresh_seed());
            let parents = step.parents.len() + request.picks.len();
            request.size = Some((size - step.grid.len() + parents).min(MAX_GRID));
            let (round, breeder) = (Round::new(population, &request)?, self.nursery.breeder());
            self.filling = Some(Task::spawn(&self.context, move || {
                guarded(|| breeder.run(round).children().cloned().collect())
            }));
        }
        Ok(())
    }
}
