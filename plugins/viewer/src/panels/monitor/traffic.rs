//! The frames that the monitor remembers.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use labtwin_core::{FrameRecord, NodeId, SimTime};

pub const MOST_ROWS: usize = 50_000;
/// A frame is a repeat if one like it is among this many before it on its bus.
const REPEAT_WINDOW: usize = 24;

/// A frame with the one before it on its bus, which a reply needs to be understood.
#[derive(Clone)]
pub struct Row {
    pub frame: Rc<FrameRecord>,
    pub previous: Option<Rc<FrameRecord>>,
}

/// Two bounded rings, so that a rare change outlives the flood of repeats.
#[derive(Default)]
pub struct Traffic {
    pub all: VecDeque<Row>,
    pub changes: VecDeque<Row>,
    recent: HashMap<NodeId, VecDeque<Rc<FrameRecord>>>,
}

impl Traffic {
    /// Gives its row, and whether it is a repeat.
    pub fn add(&mut self, frame: FrameRecord) -> (Row, bool) {
        let recent = self.recent.entry(frame.bus).or_default();
        let is_like = |other: &Rc<FrameRecord>| {
            (other.from, &other.bytes, &other.problem) == (frame.from, &frame.bytes, &frame.problem)
        };
        let is_repeat = recent.iter().rev().any(is_like);
        let row = Row { previous: recent.back().cloned(), frame: Rc::new(frame) };
        push(recent, Rc::clone(&row.frame), REPEAT_WINDOW);
        if !is_repeat {
            push(&mut self.changes, row.clone(), MOST_ROWS);
        }
        push(&mut self.all, row.clone(), MOST_ROWS);
        (row, is_repeat)
    }

    /// After a jump, these lie in the future or are about to come again.
    pub fn forget_from(&mut self, time: SimTime) {
        for rows in [&mut self.all, &mut self.changes] {
            rows.truncate(rows.partition_point(|row| row.frame.end < time));
        }
        self.recent.values_mut().for_each(|recent| recent.retain(|frame| frame.end < time));
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.changes.clear();
    }
}

pub fn push<T>(ring: &mut VecDeque<T>, item: T, limit: usize) {
    if ring.len() == limit {
        ring.pop_front();
    }
    ring.push_back(item);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_are_left_out_of_the_changes_and_a_reply_keeps_its_request() {
        let mut traffic = Traffic::default();
        for (from, byte) in [(0, 1), (1, 2), (0, 1), (1, 2), (0, 1), (1, 3)] {
            let (bus, from, bytes) = (NodeId(2), NodeId(from), vec![byte].into());
            traffic.add(FrameRecord {
                bus,
                from,
                start: SimTime::ZERO,
                end: SimTime::ZERO,
                bytes,
                problem: None,
            });
        }
        let bytes = |row: &Row| (row.previous.as_ref().map(|frame| frame.bytes[0]), row.frame.bytes[0]);
        assert_eq!(
            traffic.changes.iter().map(bytes).collect::<Vec<_>>(),
            [(None, 1), (Some(1), 2), (Some(1), 3)]
        );
        assert_eq!(traffic.all.len(), 6);
    }
}
