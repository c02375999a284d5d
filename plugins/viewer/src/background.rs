//! Work that may take seconds, done beside the window.

use crossbeam_channel::Receiver;

use crate::wake::Waker;

/// One piece of work at a time. Starting another forgets the first.
pub struct Background<T>(Option<Receiver<T>>);

impl<T> Default for Background<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Background<T> {
    pub fn start(&mut self, waker: &Waker, work: impl FnOnce() -> T + Send + 'static) {
        let ((sender, outcome), waker) = (crossbeam_channel::bounded(1), waker.clone());
        self.0 = Some(outcome);
        std::thread::spawn(move || {
            let _ = sender.send(work());
            waker.now();
        });
    }

    pub fn is_busy(&self) -> bool {
        self.0.is_some()
    }

    /// The outcome, once.
    pub fn take(&mut self) -> Option<T> {
        let outcome = self.0.as_ref()?.try_recv().ok()?;
        self.0 = None;
        Some(outcome)
    }
}
