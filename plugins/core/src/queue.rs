//! The event queue: every node's next deadline, earliest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{NodeId, SimTime};

/// Orders wakes by time, then by place in the scene.
#[derive(Debug, Clone, Default)]
pub(crate) struct EventQueue {
    /// May hold outdated entries, which are skipped when they come up.
    heap: BinaryHeap<Reverse<(SimTime, NodeId)>>,
    deadlines: Vec<Option<SimTime>>,
}

impl EventQueue {
    /// Replaces the node's deadline.
    pub fn schedule(&mut self, node: NodeId, deadline: Option<SimTime>) {
        if self.deadlines.len() <= node.index() {
            self.deadlines.resize(node.index() + 1, None);
        }
        if std::mem::replace(&mut self.deadlines[node.index()], deadline) == deadline {
            return;
        }
        self.heap.extend(deadline.map(|time| Reverse((time, node))));
        // Time-outs that are set and cancelled would otherwise pile up until they fall due.
        if self.heap.len() > 2 * self.deadlines.len() + 16 {
            self.heap.clear();
            let live =
                (0..).zip(&self.deadlines).filter_map(|(node, time)| Some(Reverse(((*time)?, NodeId(node)))));
            self.heap.extend(live);
        }
    }

    /// The next wake. It stays queued until its node is scheduled anew.
    pub fn next(&mut self) -> Option<(SimTime, NodeId)> {
        while let Some(&Reverse((time, node))) = self.heap.peek() {
            if self.deadlines[node.index()] == Some(time) {
                return Some((time, node));
            }
            self.heap.pop();
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wakes_come_by_time_then_by_place_and_only_the_last_deadline_counts() {
        let mut queue = EventQueue::default();
        (0..100).for_each(|time| queue.schedule(NodeId(0), Some(SimTime(time))));
        queue.schedule(NodeId(2), Some(SimTime(5)));
        queue.schedule(NodeId(1), Some(SimTime(5)));
        let mut order = Vec::new();
        while let Some((time, node)) = queue.next() {
            order.push((time.0, node.0));
            queue.schedule(node, None);
        }
        assert_eq!(order, [(5, 1), (5, 2), (99, 0)]);
    }
}
