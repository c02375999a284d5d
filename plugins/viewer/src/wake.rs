//! The window sleeps until something wakes it: input, a snapshot, or a time that egui asked for.

use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

/// Asks for a frame, from any thread.
#[derive(Clone)]
pub struct Waker(Sender<Instant>);

impl Waker {
    /// Calls `wake` on a thread of its own, for as long as a clone is left.
    pub fn start(wake: impl Fn() + Send + 'static) -> Self {
        let (sender, wishes) = crossbeam_channel::unbounded();
        thread::spawn(move || serve(&wishes, wake));
        Self(sender)
    }

    pub fn now(&self) {
        self.after(Duration::ZERO);
    }

    /// Only the earliest wish is kept, so a frame must repeat those that still stand.
    pub fn after(&self, delay: Duration) {
        if let Some(time) = Instant::now().checked_add(delay) {
            let _ = self.0.send(time);
        }
    }
}

fn serve(wishes: &Receiver<Instant>, wake: impl Fn()) {
    while let Ok(mut next) = wishes.recv() {
        loop {
            match wishes.recv_deadline(next) {
                Ok(time) => next = next.min(time),
                Err(RecvTimeoutError::Timeout) => break wake(),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }
}
