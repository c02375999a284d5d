//! The segment's side of one controller: its queue, and CAN's rules for counting errors.

use std::collections::VecDeque;
use std::sync::Arc;

use labtwin_core::{Bytes, SimDuration, SimTime};

use super::controller::{Counters, QUEUE_LIMIT};
use super::{ErrorState, Frame, Setup};

const RECOVERY_BITS: u64 = 128 * 11;

#[derive(Debug, Clone, Hash)]
pub(super) struct Engine {
    pub name: Arc<str>,
    pub is_open: bool,
    pub bit_rate: u32,
    pub node_id: Option<u8>,
    /// Whether it has a part in sending the frame on the wire.
    pub is_sending: bool,
    /// When it comes back from bus-off.
    pub recovery: Option<SimTime>,
    queue: VecDeque<Frame>,
    counters: Counters,
    /// What the device was last told, and how many frames have left the queue since.
    reported: Counters,
    frames_gone: u8,
}

impl Engine {
    pub fn new(name: Arc<str>, setup: Setup, segment_rate: u32) -> Self {
        Self {
            name,
            is_open: setup.is_open,
            bit_rate: setup.bit_rate.unwrap_or(segment_rate),
            node_id: setup.node_id,
            is_sending: false,
            recovery: None,
            queue: VecDeque::new(),
            counters: Counters::default(),
            reported: Counters::default(),
            frames_gone: 0,
        }
    }

    pub fn is_on_bus(&self) -> bool {
        self.is_open && self.recovery.is_none()
    }

    /// Whether it listens to the frame on the wire.
    pub fn is_receiving(&self) -> bool {
        self.is_on_bus() && !self.is_sending
    }

    pub fn is_error_active(&self) -> bool {
        self.counters.state() == ErrorState::Active
    }

    pub fn enqueue(&mut self, frame: Frame) {
        match self.is_on_bus() && self.queue.len() < QUEUE_LIMIT {
            true => self.queue.push_back(frame),
            false => self.frames_gone = self.frames_gone.saturating_add(1),
        }
    }

    pub fn next_frame(&self) -> Option<&Frame> {
        self.queue.front()
    }

    pub fn sent(&mut self) {
        self.frames_gone += u8::from(self.queue.pop_front().is_some());
        self.counters.transmit = self.counters.transmit.saturating_sub(1);
    }

    /// Counts a failed attempt, and says whether it was one too many.
    pub fn failed_to_send(&mut self, now: SimTime) -> bool {
        self.counters.transmit += 8;
        let is_off = self.counters.state() == ErrorState::BusOff;
        if is_off {
            self.frames_gone = self.frames_gone.saturating_add(self.queue.len() as u8);
            self.queue.clear();
            self.recovery = Some(now + SimDuration::of_bits(RECOVERY_BITS, self.bit_rate));
        }
        is_off
    }

    pub fn received(&mut self) {
        self.counters.receive = self.counters.receive.saturating_sub(1).min(127);
    }

    /// Whoever sees an error before the others is probably its cause, and counts 8 more.
    pub fn failed_to_receive(&mut self, saw_it_first: bool) {
        self.counters.receive = self.counters.receive.saturating_add(if saw_it_first { 9 } else { 1 });
    }

    pub fn recover_if_due(&mut self, now: SimTime) {
        if self.recovery.take_if(|time| *time <= now).is_some() {
            self.counters = Counters::default();
        }
    }

    /// The message for the device, if anything has changed since the last.
    pub fn take_report(&mut self) -> Option<Bytes> {
        let has_news = std::mem::replace(&mut self.reported, self.counters) != self.counters;
        (has_news || self.frames_gone > 0)
            .then(|| self.counters.report(std::mem::take(&mut self.frames_gone)))
    }
}
