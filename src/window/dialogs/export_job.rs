//! An export under way, with its progress and a way to cancel it.

use crate::{
    style::Progress,
    window::task::{Task, guarded},
};
use anyhow::Result;
use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU32, Ordering},
};

#[derive(Default)]
struct Shared {
    percent: AtomicU32,
    is_cancelled: AtomicBool,
}

/// Dropping it cancels it.
pub struct Job {
    shared: Arc<Shared>,
    task: Option<Task<Result<String>>>,
}

impl Job {
    /// `work` gives a line that says what it wrote.
    pub fn start(
        context: &egui::Context,
        work: impl FnOnce(Progress<'_>) -> Result<String> + Send + 'static,
    ) -> Self {
        let shared = Arc::<Shared>::default();
        let (theirs, window) = (shared.clone(), context.clone());
        let progress = move |share: f32| {
            let percent = (share * 100.0) as u32;
            if theirs.percent.fetch_max(percent, Ordering::Relaxed) < percent {
                window.request_repaint();
            }
            !theirs.is_cancelled.load(Ordering::Relaxed)
        };
        Self {
            shared,
            task: Some(Task::spawn(context, move || guarded(|| work(&progress)).flatten())),
        }
    }

    pub fn share_done(&self) -> f32 {
        self.shared.percent.load(Ordering::Relaxed) as f32 / 100.0
    }

    pub fn cancel(&self) {
        self.shared.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn outcome(&mut self) -> Option<Result<String>> {
        Task::finish(&mut self.task)
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel();
    }
}
