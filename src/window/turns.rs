//! Takes in work that ends in the background, and keeps actions in their order around it. So a quick
//! hand gets what a slow one does.

use super::{
    action::{Action, Command},
    app::{App, Message},
    session::Opened,
    settings,
    task::Task,
};
use anyhow::{Context as _, Result};
use cultivar_population::{Cell, MAX_GRID};

impl App {
    pub(super) fn collect_finished_work(&mut self) {
        self.apply_waiting();
        if let Some(more) = Task::finish(&mut self.filling) {
            let result = more.context("The grid was not enlarged").and_then(|more| self.fill(more));
            self.report(result);
        }
        if self.fitting.is_none()
            && let Some(brood) =
                self.nursery.tend(&self.context, self.store.population(), &self.settings)
        {
            let event = brood.and_then(|brood| Ok(brood.checked()?.event(self.population())));
            let result = event.context("Nothing was bred").and_then(|event| self.record(event));
            self.report(result);
        }
        if let Some(result) = Task::finish(&mut self.amending) {
            self.report(result);
        }
        if let Some(copied) = Task::finish(&mut self.copying) {
            let result = copied.map(|(image, said)| {
                self.context.copy_image(image);
                self.tell(said);
            });
            self.report(result);
        }
        let result = self.tend_fit();
        self.report(result);
        // Plants that come in belong in the grid that is on its way.
        if !self.is_step_coming()
            && let Some(opened) = Task::finish(&mut self.opening)
        {
            let result = opened.map(|opened| self.take_in(opened));
            self.report(result);
        }
        self.apply_waiting();
        self.notes.tend(&self.context, self.nursery.breeder(), self.store.population(), self.focus);
    }

    fn apply_waiting(&mut self) {
        while self.waiting.front().is_some_and(|action| !self.must_wait(action))
            && let Some(action) = self.waiting.pop_front()
        {
            self.apply(action);
            self.context.request_repaint();
        }
    }

    /// Whether work under way would undo this action, or be undone by it.
    fn must_wait(&self, action: &Action) -> bool {
        let (is_breeding, is_filling) = (self.nursery.is_wanted(), self.filling.is_some());
        match action {
            Action::Breed(_)
            | Action::BreedFocused
            | Action::Toward(..)
            | Action::Run(Command::NoneOfThese) => is_filling,
            Action::Resize(_) | Action::BreedFrame(..) | Action::Like(_) | Action::Pull(_) => {
                self.is_step_coming()
            }
            Action::Add(..)
            | Action::Paste(_)
            | Action::Recall(_)
            | Action::Edit(..)
            | Action::Run(Command::Forget) => is_breeding,
            Action::Open(_)
            | Action::PastePicture(_)
            | Action::New(..)
            | Action::OpenExample
            | Action::Amend(..)
            | Action::Run(Command::Recent) => self.opening.is_some() || self.amending.is_some(),
            _ => false,
        }
    }

    /// As the window ends, so that no name or star is lost on its way to another population.
    pub(super) fn finish_amending(&mut self) {
        self.amending.take().into_iter().for_each(Task::wait);
        for action in self.waiting.drain(..) {
            if let Action::Amend(path, event) = action {
                // There is no window left to report to.
                let _ = super::recents::amend(&path, event);
            }
        }
    }

    pub(super) fn is_step_coming(&self) -> bool {
        self.filling.is_some() || self.nursery.is_wanted()
    }

    fn fill(&mut self, more: Vec<Cell>) -> Result<()> {
        let kept = self.population().current().grid.iter().copied().map(Cell::kept);
        self.record(self.population().edit(kept.chain(more).take(MAX_GRID).collect()))
    }

    pub(super) fn take_in(&mut self, Opened { garden, plants, picture, notices, errors }: Opened) {
        if let Some(garden) = garden {
            (self.store, self.problem) = garden.settle(&self.folder);
            // Locks belong to the plants that they were set for.
            let bred = self
                .population()
                .history(self.population().current())
                .find_map(|step| step.breeding.as_ref());
            self.settings.locks = settings::known_locks(bred.map_or(&[], |bred| &bred.locks));
            // What else waits names plants of the population that has gone.
            self.waiting.retain(|action| {
                matches!(
                    action,
                    Action::Open(_)
                        | Action::New(..)
                        | Action::OpenExample
                        | Action::Amend(..)
                        | Action::Paste(_)
                        | Action::PastePicture(_)
                )
            });
            self.arrive();
        }
        if !notices.is_empty() || !errors.is_empty() {
            let is_error = !errors.is_empty();
            self.message = Some(Message { text: [errors, notices].concat().join("\n"), is_error });
        }
        if !plants.is_empty() {
            let cells =
                plants.into_iter().map(|(genome, operator)| self.cell_for(genome, operator));
            let cells = cells.collect();
            let result = self.keep_fit(None).and_then(|()| self.bring_in(cells));
            self.report(result);
        }
        if let Some(target) = picture {
            self.waiting.push_back(Action::Like(target));
        }
        self.context.request_repaint();
    }
}
