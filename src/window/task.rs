use anyhow::{Result, anyhow};
use std::{
    any::Any,
    panic::{self, AssertUnwindSafe},
    sync::mpsc,
    task::Poll,
};

/// Turns a panic into an error, so that a fault in one job costs only that job.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .map_err(|panic| anyhow!("a fault in Cultivar stopped it ({})", panic_text(&*panic)))
}

pub fn panic_text(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default()
}

/// Work on a thread of its own. The window is woken when it ends.
pub struct Task<T>(mpsc::Receiver<T>);

impl<T: Send + 'static> Task<T> {
    pub fn spawn(context: &egui::Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let ((sender, receiver), context) = (mpsc::channel(), context.clone());
        std::thread::spawn(move || {
            // Nobody may be waiting for the result any more.
            let _ = sender.send(work());
            context.request_repaint();
        });
        Self(receiver)
    }

    /// Blocks until it has ended.
    pub fn wait(self) {
        let _ = self.0.recv();
    }

    /// `Ready(None)` if the thread died.
    fn poll(&self) -> Poll<Option<T>> {
        match self.0.try_recv() {
            Err(mpsc::TryRecvError::Empty) => Poll::Pending,
            result => Poll::Ready(result.ok()),
        }
    }

    /// Empties `slot` once its task has ended, and gives the result.
    pub fn finish(slot: &mut Option<Self>) -> Option<T> {
        let Poll::Ready(result) = slot.as_ref()?.poll() else { return None };
        *slot = None;
        result
    }
}
