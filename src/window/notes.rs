//! The words on the tiles, and what the person seems to like. Both come from measuring grown
//! plants, so they are worked out in the background.

use super::task::{Task, guarded};
use crate::describe::Descent;
use cultivar_breeder::{Breeder, Change, History, Trait};
use cultivar_population::{Id, Population};
use rayon::prelude::*;
use std::{collections::HashMap, sync::Arc};

/// A step, and whether the picks before it are forgotten.
type Moment = (u32, bool);
type Changes = HashMap<Id, Vec<Change>>;

#[derive(Default)]
pub struct Notes {
    /// For the grid and the focused plant.
    changes: Changes,
    measuring: Option<Task<Changes>>,
    /// When the likes were last asked for.
    moment: Option<Moment>,
    likes: Vec<Trait>,
    has_history: bool,
    learning: Option<Task<Vec<Trait>>>,
}

impl Notes {
    /// None for a founder, or while it is being measured.
    pub fn changes(&self, id: Id) -> &[Change] {
        self.changes.get(&id).map_or(&[], Vec::as_slice)
    }

    /// `None` while there are no picks to learn from.
    pub fn likes(&self) -> Option<&[Trait]> {
        self.has_history.then_some(&self.likes)
    }

    pub fn is_working(&self) -> bool {
        self.measuring.is_some() || self.learning.is_some()
    }

    /// Takes in finished work, and starts on whatever is missing.
    pub fn tend(
        &mut self,
        context: &egui::Context,
        breeder: Arc<Breeder>,
        population: &Population,
        focus: Id,
    ) {
        let step = population.current();
        self.changes.extend(Task::finish(&mut self.measuring).into_iter().flatten());
        self.changes.retain(|id, _| *id == focus || step.grid.contains(id));
        let shown = population.grid(step).chain(population.get(focus));
        let missing =
            shown.filter(|one| self.measuring.is_none() && !self.changes.contains_key(&one.id));
        let missing: Vec<(Id, Descent)> =
            missing.filter_map(|one| Some((one.id, Descent::of(population, one)?))).collect();
        if !missing.is_empty() {
            let breeder = breeder.clone();
            let measure = move || {
                // A plant that cannot be measured goes without words.
                let changes =
                    |descent: &Descent| guarded(|| descent.changes(&breeder)).unwrap_or_default();
                missing.par_iter().map(|(id, descent)| (*id, changes(descent))).collect()
            };
            self.measuring = Some(Task::spawn(context, measure));
        }

        if let Some(likes) = Task::finish(&mut self.learning) {
            self.likes = likes;
        }
        let moment = Some((step.number, step.forgets));
        if self.moment != moment && self.learning.is_none() {
            let history = History::new(population);
            (self.moment, self.has_history) = (moment, !history.is_empty());
            self.learning = Some(Task::spawn(context, move || breeder.likes(&history)));
        }
    }
}
