//! What the Collection holds. A plant that loses its star stays until the tab is left, so that
//! nothing moves and the star can be put back.

use crate::{
    source::Plant,
    species,
    window::{
        action::{Action, Command, Tab},
        kinds,
        recents::{self, Summary},
        session,
        task::Task,
        widgets::Search,
    },
};
use cultivar_genome::Plan;
use cultivar_population::{Event, Id, Operator, Population};
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

pub enum Origin {
    Here(Id),
    Elsewhere(PathBuf, Id),
    Species,
}

pub struct Item {
    /// It has an id only if it is of the open population.
    pub plant: Plant,
    pub name: String,
    /// What a screen reader says.
    pub label: String,
    /// Where it is from, in words.
    pub home: String,
    pub origin: Origin,
    pub is_starred: bool,
}

impl Item {
    /// The action that sends it into the grid.
    pub fn send(&self) -> Action {
        match self.origin {
            Origin::Here(id) => Action::Recall(id),
            Origin::Elsewhere(..) => Action::Add(self.plant.genome.clone(), Operator::Import),
            Origin::Species => Action::Add(self.plant.genome.clone(), Operator::Species),
        }
    }

    /// The actions that show it in a tab. Only a plant from elsewhere must take a cell of the grid first.
    pub fn open_in(&self, tab: Tab) -> [Action; 2] {
        let first = self.plant.id.map_or_else(|| self.send(), Action::Focus);
        [first, Action::Run(Command::Show(tab))]
    }
}

pub struct Shelf {
    pub title: &'static str,
    pub about: &'static str,
    pub items: Vec<Item>,
}

#[derive(Default)]
pub struct Stock {
    /// Those of the open population that have had a star since the tab was entered.
    here: HashSet<Id>,
    others: Vec<Summary>,
    unstarred: HashSet<(PathBuf, Id)>,
    looking: Option<Task<Vec<Summary>>>,
}

impl Stock {
    /// Looks in the `recent` populations other than the `open` one.
    pub fn gather(context: &egui::Context, recent: &[PathBuf], open: &Path) -> Self {
        let others = recent.iter().filter(|path| !session::is_same_file(path, open)).cloned();
        Self { looking: Some(recents::read(context, others.collect())), ..Self::default() }
    }

    pub fn is_looking(&self) -> bool {
        self.looking.is_some()
    }

    pub fn toggle_star(&mut self, item: &Item) -> Option<Action> {
        match &item.origin {
            Origin::Here(id) => Some(Action::Star(*id, !item.is_starred)),
            Origin::Elsewhere(path, id) => {
                if !self.unstarred.remove(&(path.clone(), *id)) {
                    self.unstarred.insert((path.clone(), *id));
                }
                Some(Action::Amend(path.clone(), Event::star(*id, !item.is_starred)))
            }
            Origin::Species => None,
        }
    }

    pub fn shelves(&mut self, population: &Population, search: &Search) -> Vec<Shelf> {
        self.others.extend(Task::finish(&mut self.looking).into_iter().flatten());
        self.here
            .extend(population.individuals().iter().filter(|one| one.starred).map(|one| one.id));
        let here = population.individuals().iter().filter(|one| self.here.contains(&one.id));
        let here = here.map(|one| Item {
            plant: one.into(),
            name: Plant::from(one).label(),
            label: format!("Starred {}", one.id),
            home: format!("From generation {} of this population", one.generation),
            origin: Origin::Here(one.id),
            is_starred: one.starred,
        });
        let mut shelves = vec![
            Shelf {
                title: "Starred",
                about: "Your stars in this population. A click opens one in the family tree",
                items: here.collect(),
            },
            Shelf {
                title: "Starred earlier",
                about: "From your other recent populations",
                items: self.elsewhere(),
            },
        ];
        shelves.extend(Plan::all().map(species_of));
        for Shelf { title, items, .. } in &mut shelves {
            items.retain(|item| {
                let plan = item.plant.genome.plan();
                search.finds([&item.name, &item.home, *title, plan.name(), kinds::of(plan).title])
            });
        }
        // With nothing in it, the first shelf still says what stars are for.
        shelves.retain(|shelf| {
            !shelf.items.is_empty() || (shelf.title == "Starred" && !search.is_in_use())
        });
        shelves
    }

    fn elsewhere(&self) -> Vec<Item> {
        let starred = self.others.iter().flat_map(|other| {
            let plants = other.contents.iter().flat_map(|contents| &contents.starred);
            plants.filter_map(move |plant| Some((other, plant, plant.id?)))
        });
        let item = |((other, plant, id), number): ((&Summary, &Plant, Id), usize)| Item {
            plant: Plant { id: None, genome: plant.genome.clone() },
            name: plant.label(),
            label: format!("Starred elsewhere {number}"),
            home: format!("From {}", other.name),
            origin: Origin::Elsewhere(other.path.clone(), id),
            is_starred: !self.unstarred.contains(&(other.path.clone(), id)),
        };
        starred.zip(1..).map(item).collect()
    }
}

fn species_of(plan: Plan) -> Shelf {
    let item = |one: &species::Species| {
        let name = one.genome.name().unwrap_or(one.name);
        Item {
            plant: Plant { id: None, genome: one.genome.clone() },
            name: name.into(),
            label: format!("Species {name}"),
            home: "A built-in species".into(),
            origin: Origin::Species,
            is_starred: false,
        }
    };
    let (kind, own) =
        (kinds::of(plan), species::all().iter().filter(|one| one.genome.plan() == plan));
    Shelf { title: kind.title, about: kind.about, items: own.map(item).collect() }
}
