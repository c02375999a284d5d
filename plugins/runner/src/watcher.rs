//! When the window gets its next snapshot, and the traffic and samples that wait for it.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;
use labtwin_core::{FrameRecord, NodeId, Sample};

use crate::Snapshot;
use crate::primitives::Primitives;

const SHORTEST_PERIOD: Duration = Duration::from_micros(16_667);
const MOST_FRAMES: usize = 20_000;
const MOST_SAMPLES: usize = 1 << 16;

pub struct Watcher {
    snapshots: Sender<Snapshot>,
    period: Duration,
    next_snapshot: Instant,
    is_outdated: bool,
    frames: VecDeque<FrameRecord>,
    channels: Vec<String>,
    samples: VecDeque<Sample>,
    /// The devices whose primitives the window wants.
    pub logged: Vec<NodeId>,
    pub primitives: Primitives,
}

impl Watcher {
    pub fn new(snapshots: Sender<Snapshot>, channels: Vec<String>, logged: Vec<NodeId>) -> Self {
        Self {
            snapshots,
            period: SHORTEST_PERIOD,
            next_snapshot: Instant::now(),
            is_outdated: true,
            frames: VecDeque::new(),
            channels,
            samples: VecDeque::new(),
            logged,
            primitives: Primitives::default(),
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

    pub fn channels(&self) -> &[String] {
        &self.channels
    }

    pub fn set_channels(&mut self, channels: Vec<String>) {
        self.channels = channels;
        self.samples.clear();
    }

    pub fn keep_sample(&mut self, sample: Sample) {
        if self.samples.len() == MOST_SAMPLES {
            self.samples.pop_front();
        }
        self.samples.push_back(sample);
    }

    /// The lab has changed.
    pub fn outdate(&mut self) {
        self.is_outdated = true;
    }

    /// The lab stands at time 0 again.
    pub fn restart(&mut self) {
        self.frames.clear();
        self.samples.clear();
        self.primitives.restart();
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

    /// Adds the traffic and the samples. Only a run's last snapshot can find the channel full, and waits for the window or its end.
    pub fn send(&mut self, snapshot: Snapshot) {
        self.is_outdated = false;
        let (frames, samples) = (self.frames.drain(..).collect(), self.samples.drain(..).collect());
        let _ = self.snapshots.send(Snapshot {
            frames,
            samples,
            primitives: self.primitives.take(),
            channels: self.channels.clone(),
            ..snapshot
        });
    }
}
