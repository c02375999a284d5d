//! When the window gets its next snapshot, and the traffic that waits for it.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;
use labtwin_core::FrameRecord;

use crate::Snapshot;

const SHORTEST_PERIOD: Duration = Duration::from_micros(16_667);
const MOST_FRAMES: usize = 20_000;

pub struct Watcher {
    snapshots: Sender<Snapshot>,
    period: Duration,
    next_snapshot: Instant,
    pub is_outdated: bool,
    pub frames: VecDeque<FrameRecord>,
}

impl Watcher {
    pub fn new(snapshots: Sender<Snapshot>) -> Self {
        Self {
            snapshots,
            period: SHORTEST_PERIOD,
            next_snapshot: Instant::now(),
            is_outdated: true,
            frames: VecDeque::new(),
        }
    }

    pub fn set_period(&mut self, period: Duration) {
        self.period = period.max(SHORTEST_PERIOD);
    }

    /// What the user did shows at once, however seldom the window looks.
    pub fn hurry(&mut self) {
        self.next_snapshot = self.next_snapshot.min(Instant::now() + SHORTEST_PERIOD);
    }

    pub fn keep(&mut self, frame: FrameRecord) {
        if self.frames.len() == MOST_FRAMES {
            self.frames.pop_front();
        }
        self.frames.push_back(frame);
    }

    pub fn next_wake(&self) -> Option<Instant> {
        self.is_outdated.then_some(self.next_snapshot)
    }

    /// A window that has not taken the last snapshot gets none, so a slow one costs the lab nothing.
    pub fn is_due(&mut self, wall: Instant) -> bool {
        if !self.is_outdated || wall < self.next_snapshot {
            return false;
        }
        self.next_snapshot = wall + self.period;
        self.snapshots.is_empty()
    }

    /// Adds the traffic. Only a run's last snapshot can find the channel full, and waits for the window or its end.
    pub fn send(&mut self, snapshot: Snapshot) {
        self.is_outdated = false;
        let _ = self.snapshots.send(Snapshot { frames: self.frames.drain(..).collect(), ..snapshot });
    }
}
