//! When the window gets its next snapshot, and the traffic and samples that wait for it.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;
use labtwin_core::{FrameRecord, Lab, Sample, SimDuration, SimTime};

use crate::Snapshot;
use crate::sampler::Sampler;

const SHORTEST_PERIOD: Duration = Duration::from_micros(16_667);
const MOST_FRAMES: usize = 20_000;
const TRACE_PERIOD: SimDuration = SimDuration::from_millis(10);
const MOST_SAMPLES: usize = 3000;

pub struct Watcher {
    snapshots: Sender<Snapshot>,
    period: Duration,
    next_snapshot: Instant,
    is_outdated: bool,
    frames: VecDeque<FrameRecord>,
    sampler: Sampler,
    samples: VecDeque<Sample>,
}

impl Watcher {
    pub fn new(snapshots: Sender<Snapshot>) -> Self {
        Self {
            snapshots,
            period: SHORTEST_PERIOD,
            next_snapshot: Instant::now(),
            is_outdated: true,
            frames: VecDeque::new(),
            sampler: Sampler::new(Vec::new(), TRACE_PERIOD, SimTime::ZERO),
            samples: VecDeque::new(),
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

    pub fn trace(&mut self, tags: Vec<String>, now: SimTime) {
        self.sampler = Sampler::new(tags, TRACE_PERIOD, now);
        self.samples.clear();
    }

    pub fn next_sample(&self) -> SimTime {
        self.sampler.next_time()
    }

    /// The lab has changed.
    pub fn look_at(&mut self, lab: &Lab) {
        self.is_outdated = true;
        self.samples.extend(self.sampler.take_if_due(lab));
        self.samples.drain(..self.samples.len().saturating_sub(MOST_SAMPLES));
    }

    /// The lab stands at time 0 again.
    pub fn restart(&mut self) {
        self.frames.clear();
        self.samples.clear();
        self.sampler.start_at(SimTime::ZERO);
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
            traced: self.sampler.names().to_vec(),
            ..snapshot
        });
    }
}
