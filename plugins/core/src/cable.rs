//! What every bus has: a cable that can be cut or made noisy, and counters.

use std::collections::VecDeque;
use std::hash::Hash;

use labtwin_text::text;

use crate::bus::BusAction;
use crate::describe::{Health, Status};
use crate::{Audience, Bytes, SimDuration, SimTime, StateHasher, StationId, TagDef, ValueType, hash_reals};

const MOST_DELAYED: usize = 4096;
const LOAD_BUCKETS: usize = 10;

/// The physical side of a bus.
#[derive(Debug, Clone, Default)]
pub struct Cable {
    /// Nothing gets through.
    pub cut: bool,
    /// The chance that a bit is flipped.
    pub noise: f64,
    pub(crate) delay_ms: u16,
    /// The frames that the delay holds back, each with when it arrives.
    pub(crate) delayed: VecDeque<(SimTime, StationId, Audience, Bytes)>,
    pub(crate) frames: u64,
    pub(crate) errors: u64,
    /// The busy nanoseconds of the last second, newest first.
    busy: [u64; LOAD_BUCKETS],
    /// Busy time that has not been put in a bucket yet.
    backlog: u64,
    filled_buckets: u64,
}

pub(crate) static TAGS: &[TagDef<Cable>] = &[
    TagDef::<Cable>::new("frames", ValueType::ULINT, || text!("tag-bus-frames"), |cable| cable.frames.into()),
    TagDef::<Cable>::new("errors", ValueType::ULINT, || text!("tag-bus-errors"), |cable| cable.errors.into()),
    TagDef::<Cable>::new(
        "load",
        ValueType::real(0.0, 100.0),
        || text!("tag-bus-load"),
        |cable| cable.load().into(),
    )
    .unit("%"),
    TagDef::<Cable>::new("cut", ValueType::BOOL, || text!("tag-bus-cut"), |cable| cable.cut.into())
        .write(|cable, _, value| cable.cut = value.is_true()),
    TagDef::<Cable>::new(
        "noise",
        ValueType::real(0.0, 1.0),
        || text!("tag-bus-noise"),
        |cable| cable.noise.into(),
    )
    .write(|cable, _, value| cable.noise = value.real()),
    TagDef::<Cable>::new(
        "delay_ms",
        ValueType::integer("UINT", 0, 10_000),
        || text!("tag-bus-delay"),
        |cable| cable.delay_ms.into(),
    )
    .write(|cable, _, value| cable.delay_ms = value.int() as u16)
    .unit("ms"),
];

impl Cable {
    /// How often the load is brought up to date.
    pub(crate) const LOAD_PERIOD: SimDuration = SimDuration::from_millis(100);

    /// Takes the deliveries out of a medium's actions. What a medium tells a sender is no frame, and stays.
    pub(crate) fn hold_back(&mut self, now: SimTime, actions: &mut Vec<BusAction>) {
        let arrival = now + SimDuration::from_millis(self.delay_ms.into());
        for action in actions.extract_if(
            ..,
            |action| matches!(action, BusAction::Deliver { audience, .. } if *audience != Audience::Sender),
        ) {
            if let (BusAction::Deliver { from, audience, frame }, ..MOST_DELAYED) =
                (action, self.delayed.len())
            {
                self.delayed.push_back((arrival, from, audience, frame));
            } else {
                self.errors += 1;
            }
        }
    }

    /// Counts time in which the wire was in use.
    pub(crate) fn occupy(&mut self, time: SimDuration) {
        self.backlog += time.0;
    }

    pub(crate) fn close_load_period(&mut self) {
        self.busy.rotate_right(1);
        self.busy[0] = self.backlog.min(Self::LOAD_PERIOD.0);
        self.backlog = (self.backlog - self.busy[0]).min(Self::LOAD_PERIOD.0 * LOAD_BUCKETS as u64);
        self.filled_buckets = (self.filled_buckets + 1).min(LOAD_BUCKETS as u64);
    }

    fn load(&self) -> f64 {
        let window = self.filled_buckets.max(1) * Self::LOAD_PERIOD.0;
        let hundredths = self.busy.iter().sum::<u64>() * 10_000 / window;
        hundredths as f64 / 100.0
    }

    pub(crate) fn status(&self) -> Status {
        if self.cut {
            Status::new(Health::Fault, text!("bus-status-cut"))
        } else if self.noise > 0.0 {
            Status::new(Health::Warning, text!("bus-status-noisy"))
        } else {
            Status::new(Health::Normal, text!("bus-status-load", percent = self.load().round() as u32))
        }
    }

    pub(crate) fn hash_state(&self, hasher: &mut StateHasher) {
        (self.cut, self.frames, self.errors, self.busy, self.backlog, self.delay_ms, self.delayed.len())
            .hash(hasher);
        hash_reals(hasher, [self.noise]);
    }
}
