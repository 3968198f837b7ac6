//! Breeds in the background. It starts on the likely next generation while the person is still
//! looking, with the seed that the real request will have, so working ahead changes no result.

use super::{
    settings::Settings,
    task::{Task, guarded},
};
use crate::species;
use cultivar_breeder::{Breeder, Brood, Error, Request, Round, Strategy, Trait};
use cultivar_genome::Dice;
use cultivar_population::{Id, Population};
use std::sync::Arc;

/// What a round depends on: the step that it starts from, and the request.
type Order = (u32, Request);
type Outcome = anyhow::Result<Brood>;

pub struct Nursery {
    breeder: Arc<Breeder>,
    seed: u64,
    running: Option<Task<(Order, Outcome)>>,
    ready: Option<(Order, Outcome)>,
    /// What the person has asked for and not got yet.
    wanted: Option<Order>,
}

impl Default for Nursery {
    fn default() -> Self {
        Self {
            breeder: Arc::new(species::breeder()),
            seed: Dice::fresh_seed(),
            running: None,
            ready: None,
            wanted: None,
        }
    }
}

impl Nursery {
    pub fn breeder(&self) -> Arc<Breeder> {
        self.breeder.clone()
    }

    /// Drops all work, as it belongs to another population.
    pub fn clear(&mut self) {
        (self.running, self.ready, self.wanted) = (None, None, None);
    }

    pub fn is_wanted(&self) -> bool {
        self.wanted.is_some()
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// The generation that has been bred ahead, if one has.
    pub fn ahead(&self) -> Option<&Brood> {
        self.ready.as_ref()?.1.as_ref().ok()
    }

    fn order(
        &self,
        population: &Population,
        settings: &Settings,
        picks: &[Id],
    ) -> Result<Order, Error> {
        Ok((population.step_showing(picks)?.number, settings.request(picks, self.seed)))
    }

    /// Asks for the next generation, unless one is on its way.
    pub fn ask(
        &mut self,
        population: &Population,
        settings: &Settings,
        picks: &[Id],
        toward: Option<Trait>,
    ) -> Result<(), Error> {
        if self.wanted.is_none() {
            let mut order = self.order(population, settings, picks)?;
            if let Some(toward) = toward {
                // Asking works with learning off too, and then draws on no earlier picks.
                let request = &mut order.1;
                (request.toward, request.strategy) = (vec![toward], Strategy::Guided);
                request.learns = settings.guided;
            }
            Round::new(population, &order.1)?;
            self.wanted = Some(order);
        }
        Ok(())
    }

    /// Keeps the work going, and gives the generation that was asked for once it is ready.
    pub fn tend(
        &mut self,
        context: &egui::Context,
        population: &Population,
        settings: &Settings,
    ) -> Option<Outcome> {
        self.ready = Task::finish(&mut self.running).or(self.ready.take());
        let selected = &population.current().selected;
        let likely =
            self.order(population, settings, selected).ok().filter(|_| !selected.is_empty());
        let order = self.wanted.clone().or(likely)?;
        if self.ready.as_ref().is_some_and(|(done, _)| *done == order) {
            self.wanted.take()?;
            self.seed = Dice::fresh_seed();
            return self.ready.take().map(|(_, brood)| brood);
        }
        if self.running.is_none() {
            let (round, breeder) = (
                Round::new(population, &order.1).inspect_err(|_| self.wanted = None).ok()?,
                self.breeder(),
            );
            self.running =
                Some(Task::spawn(context, move || (order, guarded(|| breeder.run(round)))));
        }
        None
    }
}
