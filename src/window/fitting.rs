//! Fits a grid to a picture in the background. Its plants improve in their cells, and join the
//! population only when it ends or is stopped, so all of it is one step.

use super::task::{Task, guarded};
use crate::likeness::Fit;
use anyhow::Result;
use cultivar_likeness::{Error, Finding};
use cultivar_population::Cell;
use std::sync::{Arc, Weak, mpsc};

pub struct Fitting {
    pub fit: Arc<Fit>,
    grids: mpsc::Receiver<(Vec<Cell>, f32)>,
    work: Option<Task<Result<()>>>,
    /// The work stops when this is dropped.
    _interest: Arc<()>,
    /// What is on show, and a better grid whose thumbnails are not all drawn yet.
    pub shown: Vec<Cell>,
    pub next: Option<Vec<Cell>>,
    pub progress: f32,
}

impl Fitting {
    pub fn start(context: &egui::Context, fit: Fit) -> Self {
        let (fit, interest, (sender, grids)) = (Arc::new(fit), Arc::new(()), mpsc::channel());
        let (own, wanted, waker) = (fit.clone(), Arc::downgrade(&interest), context.clone());
        let tell = move |grid: Vec<Cell>, progress: f32| {
            // Nobody may be watching any more.
            let _ = sender.send((grid, progress));
            waker.request_repaint();
        };
        let work = Task::spawn(context, move || Ok(guarded(|| run(&own, &wanted, tell))??));
        Self {
            fit,
            grids,
            work: Some(work),
            _interest: interest,
            shown: Vec::new(),
            next: None,
            progress: 0.0,
        }
    }

    /// Takes in the latest grid. `Some` once the last is on show, or the work has failed.
    pub fn tend(&mut self) -> Option<Result<()>> {
        let outcome = Task::finish(&mut self.work);
        if let Some((grid, progress)) = self.grids.try_iter().last() {
            (self.next, self.progress) = (Some(grid), progress);
        }
        if self.shown.is_empty() {
            self.show_next();
        }
        outcome
            .filter(Result::is_err)
            .or((self.work.is_none() && self.next.is_none()).then_some(Ok(())))
    }

    pub fn show_next(&mut self) {
        if let Some(next) = self.next.take() {
            self.shown = next;
        }
    }
}

fn run(fit: &Fit, interest: &Weak<()>, tell: impl Fn(Vec<Cell>, f32)) -> Result<(), Error> {
    let mut search = fit.search(&Finding::of(&fit.target)?)?;
    loop {
        let mut plants = search.grid();
        // Until the end, each keeps its cell.
        if search.progress() < 1.0 {
            plants.sort_by_key(|plant| plant.line);
        }
        tell(fit.cells(plants), search.progress());
        if !search.advance(&|| interest.strong_count() > 0) {
            return Ok(());
        }
    }
}
