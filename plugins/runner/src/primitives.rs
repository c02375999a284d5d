//! The primitives that wait for the window. While a student steps, they are let through one at a time.

use std::collections::{HashMap, VecDeque};
use std::hash::{BuildHasher, BuildHasherDefault};

use labtwin_core::{NodeId, PrimitiveRecord, SimDuration, SimTime, StateHasher};

const MOST_WAITING: usize = 20_000;
const MOST_REMEMBERED: usize = 1 << 14;
/// What comes back sooner than this belongs to the bus's cycle.
const LONGEST_CYCLE: SimDuration = SimDuration::from_secs(1);

/// A primitive as the window gets it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Traced {
    /// What, when and where.
    pub record: PrimitiveRecord,
    /// It only repeats one of the last cycles.
    pub is_repeat: bool,
}

/// The primitives that a student is looking at.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Focus {
    /// Only those of these two devices.
    pub between: Option<[NodeId; 2]>,
    /// Not those with which a slave serves a station of another address.
    pub caller: Option<u8>,
    /// Only those that are not repeats.
    pub only_changes: bool,
}

impl Focus {
    /// Whether this is one of them.
    pub fn takes(&self, traced: &Traced) -> bool {
        !(self.only_changes && traced.is_repeat)
            && self.caller.zip(traced.record.caller).is_none_or(|(wanted, caller)| wanted == caller)
            && self.between.is_none_or(|devices| devices.contains(&traced.record.device))
    }
}

#[derive(Default)]
pub struct Primitives {
    waiting: VecDeque<Traced>,
    /// While stepping, so many of the newest have happened but are not shown yet.
    held: Option<usize>,
    last_seen: HashMap<u64, SimTime>,
}

impl Primitives {
    pub fn keep(&mut self, record: PrimitiveRecord) {
        if self.last_seen.len() == MOST_REMEMBERED {
            self.last_seen.retain(|_, time| record.time - *time < LONGEST_CYCLE);
            if self.last_seen.len() > MOST_REMEMBERED / 2 {
                self.last_seen.clear();
            }
        }
        let call = &record.primitive;
        let key = BuildHasherDefault::<StateHasher>::default().hash_one((
            record.device,
            call.from,
            call.to,
            call.name,
            &call.details,
        ));
        let before = self.last_seen.insert(key, record.time);
        let is_repeat = before.is_some_and(|before| record.time - before < LONGEST_CYCLE);
        if self.waiting.len() == MOST_WAITING {
            self.waiting.pop_front();
        }
        self.waiting.push_back(Traced { record, is_repeat });
        self.held = self.held.map(|held| (held + 1).min(self.waiting.len()));
    }

    /// Lets the held ones through, up to the first in focus. Returns whether there was one.
    pub fn release_one(&mut self, focus: Focus) -> bool {
        let held = self.held.unwrap_or_default();
        let found = self.waiting.range(self.waiting.len() - held..).position(|traced| focus.takes(traced));
        self.held = Some(found.map_or(0, |found| held - found - 1));
        found.is_some()
    }

    pub fn release_all(&mut self) {
        self.held = None;
    }

    pub fn take(&mut self) -> Vec<Traced> {
        self.waiting.drain(..self.waiting.len() - self.held.unwrap_or_default()).collect()
    }

    /// The lab stands at time 0 again. A student who was stepping steps through its start.
    pub fn restart(&mut self) {
        *self = Self { held: self.held.map(|_| 0), ..Self::default() };
    }
}

#[cfg(test)]
mod tests {
    use labtwin_core::{Layer, Primitive};
    use labtwin_text::Text;

    use super::*;

    fn record(millis: u64, device: u16, name: &'static str) -> PrimitiveRecord {
        let primitive =
            Primitive { from: Layer::User, to: Layer::Service, name, details: Text::verbatim("") };
        PrimitiveRecord { time: SimTime(millis * 1_000_000), device: NodeId(device), caller: None, primitive }
    }

    #[test]
    fn what_a_slave_does_for_another_master_is_out_of_focus() {
        let focus = Focus { caller: Some(1), ..Focus::default() };
        let takes = |caller| {
            focus.takes(&Traced { record: PrimitiveRecord { caller, ..record(0, 0, "a") }, is_repeat: false })
        };
        assert_eq!([Some(1), Some(2), None].map(takes), [true, false, true]);
    }

    #[test]
    fn a_step_shows_one_new_primitive_of_the_chosen_devices() {
        let (mut primitives, focus) = (
            Primitives::default(),
            Focus { between: Some([NodeId(0), NodeId(1)]), caller: None, only_changes: true },
        );
        let names = |primitives: &mut Primitives| -> Vec<&str> {
            primitives.take().iter().map(|traced| traced.record.primitive.name).collect()
        };
        assert!(!primitives.release_one(focus));
        for (millis, device, name) in [(0, 0, "a"), (1, 2, "other"), (2, 0, "a"), (3, 1, "b"), (2000, 0, "a")]
        {
            primitives.keep(record(millis, device, name));
        }
        assert!(names(&mut primitives).is_empty());
        for expected in [&["a"][..], &["other", "a", "b"], &["a"]] {
            assert!(primitives.release_one(focus));
            assert_eq!(names(&mut primitives), expected);
        }
        assert!(!primitives.release_one(focus));
    }
}
