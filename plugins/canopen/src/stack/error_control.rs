//! Heartbeat and guarding: how nodes know that the others are alive.

use labtwin_core::{Context, Level, SimDuration, SimTime};
use labtwin_text::{Diagnostic, Text, text};

use super::emcy::MASTER_SILENT;
use super::{NmtState, Stack};
use crate::{Frame, ids};

pub const GUARD_TIME: u16 = 0x100C;
pub const LIFE_TIME_FACTOR: u16 = 0x100D;
pub const CONSUMER_TIMES: u16 = 0x1016;
pub const PRODUCER_TIME: u16 = 0x1017;

#[derive(Debug, Clone, Default, Hash)]
pub struct ErrorControl {
    next_heartbeat: Option<SimTime>,
    toggle: bool,
    /// When the master will have stopped guarding for too long.
    pub life_ends: Option<SimTime>,
    consumers: Vec<Consumer>,
}

/// The watch on another node's heartbeat, which begins with the first that is heard.
#[derive(Debug, Clone, Hash)]
struct Consumer {
    node_id: u8,
    time: SimDuration,
    deadline: Option<SimTime>,
    is_late: bool,
}

impl ErrorControl {
    pub fn deadline(&self) -> Option<SimTime> {
        let consumers = self.consumers.iter().filter_map(|consumer| consumer.deadline);
        consumers.chain(self.next_heartbeat).chain(self.life_ends).min()
    }
}

impl Stack {
    fn millis(&self, index: u16) -> SimDuration {
        SimDuration::from_millis(self.dictionary.lookup(index, 0).unwrap_or(0).into())
    }

    pub(super) fn configure_heartbeat(&mut self, now: SimTime) {
        let period = self.millis(PRODUCER_TIME);
        self.error_control.next_heartbeat = (period > SimDuration::ZERO).then_some(now + period);
        self.error_control.life_ends = None;
    }

    pub(super) fn configure_consumers(&mut self) {
        let consumer = |entry: u32| Consumer {
            node_id: (entry >> 16) as u8,
            time: SimDuration::from_millis((entry & 0xFFFF).into()),
            deadline: None,
            is_late: false,
        };
        let entries = (1..=127).map_while(|place| self.dictionary.lookup(CONSUMER_TIMES, place));
        self.error_control.consumers = entries.map(consumer).filter(|consumer| consumer.time.0 > 0).collect();
    }

    pub(super) fn answer_guarding(&mut self, cx: &mut Context<'_>) -> Result<(), Text> {
        if self.error_control.next_heartbeat.is_some() {
            return Err(text!("canopen-ignored-guarding"));
        }
        let toggle = self.error_control.toggle;
        self.error_control.toggle = !toggle;
        self.send(cx, self.own(ids::ERROR_CONTROL), &[u8::from(toggle) << 7 | self.state.byte()]);
        let life = self.millis(GUARD_TIME) * self.dictionary.lookup(LIFE_TIME_FACTOR, 0).unwrap_or(0).into();
        self.error_control.life_ends = (life > SimDuration::ZERO).then_some(cx.now + life);
        self.hear_master(cx);
        Ok(())
    }

    pub(super) fn hear_heartbeat(&mut self, cx: &mut Context<'_>, node_id: u8, frame: &Frame) {
        let consumer = self.error_control.consumers.iter_mut().find(|consumer| consumer.node_id == node_id);
        if let (Some(consumer), &[state]) = (consumer, frame.data())
            && state != NmtState::Initialising.byte()
        {
            (consumer.deadline, consumer.is_late) = (Some(cx.now + consumer.time), false);
            self.hear_master(cx);
        }
    }

    fn hear_master(&mut self, cx: &mut Context<'_>) {
        if !self.error_control.consumers.iter().any(|consumer| consumer.is_late) {
            self.clear_error(cx, MASTER_SILENT);
        }
    }

    pub(super) fn watch_error_control(&mut self, cx: &mut Context<'_>) {
        let now = cx.now;
        if self.error_control.next_heartbeat.is_some_and(|time| time <= now) {
            self.send(cx, self.own(ids::ERROR_CONTROL), &[self.state.byte()]);
            self.configure_heartbeat(now);
        }
        let mut silence =
            self.error_control.life_ends.take_if(|time| *time <= now).map(|_| text!("canopen-life-over"));
        for consumer in &mut self.error_control.consumers {
            if consumer.deadline.take_if(|time| *time <= now).is_some() {
                consumer.is_late = true;
                silence = Some(text!(
                    "canopen-heartbeat-late",
                    id = consumer.node_id,
                    millis = consumer.time.as_millis()
                ));
            }
        }
        if let Some(silence) = silence {
            cx.notice(Level::Warning, Diagnostic::warning(silence));
            self.raise_error(cx, MASTER_SILENT);
            self.events.has_lost_master = true;
            if self.state == NmtState::Operational {
                self.enter(NmtState::PreOperational);
            }
        }
    }
}
