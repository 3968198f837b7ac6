//! Starts and ends the fitting of a grid to a picture, and keeps the population's file in step with it.

use super::{
    action::{Action, Command, Tab},
    app::App,
    dialogs::Dialog,
    fitting::Fitting,
};
use crate::likeness::Fit;
use anyhow::{Context as _, Result};
use cultivar_genome::Dice;
use cultivar_population::{Event, Id, Target};

/// The thickness of the outline in the small picture beside the grid, in that picture's own pixels.
const OUTLINE_PX: usize = 5;

impl App {
    /// The picture on show.
    pub(super) fn target(&self) -> Option<&Target> {
        self.fitting.as_ref().map(|fitting| &fitting.fit.target).or(self.population().target())
    }

    /// Whether that came from the drawing pad.
    pub(super) fn is_drawn(&self) -> bool {
        self.target().is_some() && self.target() == self.sketch.as_ref()
    }

    /// Pulls these picks towards a picture, or with none fills the grid afresh.
    pub(super) fn fit(&mut self, target: Target, picks: &[Id]) -> Result<()> {
        let request = self.settings.request(picks, Dice::fresh_seed());
        let fit = Fit::next(self.population(), target.clone(), request)?;
        if self.drawing.target.as_ref() == Some(&target) {
            self.sketch = Some(target.clone());
        }
        if picks.is_empty() && self.population().awaited() != Some(&target) {
            self.record(Event::awaiting(target))?;
        }
        self.fitting = Some(Fitting::start(&self.context, fit));
        self.show_tab(Tab::Breed);
        Ok(())
    }

    pub(super) fn tend_fit(&mut self) -> Result<()> {
        let (target, context) = (self.target().cloned(), self.context.clone());
        self.tracing.tend(&context, target.as_ref(), OUTLINE_PX);
        match self.fitting.as_mut().and_then(Fitting::tend) {
            None => Ok(()),
            Some(Ok(())) => self.keep_fit(None),
            Some(Err(error)) => {
                self.drop_fit()?;
                match (error.downcast_ref(), target) {
                    (Some(cultivar_likeness::Error::NoTree), Some(target)) => {
                        self.open(Dialog::mark(target))
                    }
                    _ => Err(error).context("No trees were grown from the picture"),
                }
            }
        }
    }

    /// Makes way for an action. Most are about the plants on show, which so become the grid.
    pub(super) fn end_fit_for(&mut self, action: &Action) -> Result<()> {
        match action {
            Action::Tell(_)
            | Action::Drawn(_)
            | Action::Like(_)
            | Action::StopFit(_)
            | Action::Mark
            | Action::Run(
                Command::Help | Command::Draw | Command::Back | Command::Show(Tab::Breed),
            ) => Ok(()),
            _ => self.keep_fit(None),
        }
    }

    /// Ends the fit with the plants that are on show, and picks the one in a `cell`.
    pub(super) fn keep_fit(&mut self, cell: Option<usize>) -> Result<()> {
        let Some(Fitting { fit, shown, .. }) =
            self.fitting.take_if(|fitting| !fitting.shown.is_empty())
        else {
            return self.drop_fit();
        };
        let best = shown.iter().position(|cell| cell.new_genome().is_some());
        self.record(fit.event(self.population(), shown))?;
        let step = self.population().current();
        let (number, focus) = (step.number, step.grid[cell.or(best).unwrap_or(0)]);
        self.focus = focus;
        cell.map_or(Ok(()), |_| self.record(Event::pick(number, &[focus])))
    }

    /// Ends the fit, if there is one, with the grid as it was before.
    pub(super) fn drop_fit(&mut self) -> Result<()> {
        match self.fitting.take().and(self.population().awaited()) {
            Some(_) => self.record(Event::untarget(None)),
            None => Ok(()),
        }
    }
}
