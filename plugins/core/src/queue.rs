//! The event queue: every node's next deadline, earliest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use crate::{NodeId, SimTime};

/// Orders wakes by time, then by place in the scene.
#[derive(Debug, Clone, Default)]
pub(crate) struct EventQueue {
    /// May hold outdated entries, which are skipped or moved when they come up.
    heap: BinaryHeap<Reverse<(SimTime, NodeId)>>,
    nodes: Vec<Deadline>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Deadline {
    wanted: Option<SimTime>,
    /// The time of the node's entry in the heap, which is never later. So a watchdog that is put off costs nothing.
    queued: Option<SimTime>,
}

impl EventQueue {
    /// Replaces the node's deadline.
    pub fn schedule(&mut self, node: NodeId, deadline: Option<SimTime>) {
        if self.nodes.len() <= node.index() {
            self.nodes.resize(node.index() + 1, Deadline::default());
        }
        let own = &mut self.nodes[node.index()];
        own.wanted = deadline;
        let Some(time) = deadline.filter(|time| own.queued.is_none_or(|queued| *time < queued)) else {
            return;
        };
        own.queued = deadline;
        self.heap.push(Reverse((time, node)));
        // Entries that earlier ones have replaced would otherwise pile up until they fall due.
        if self.heap.len() > 2 * self.nodes.len() + 16 {
            self.heap.clear();
            let live =
                (0..).zip(&self.nodes).filter_map(|(node, own)| Some(Reverse((own.queued?, NodeId(node)))));
            self.heap.extend(live);
        }
    }

    /// The next wake. It stays queued until its node is scheduled anew.
    pub fn next(&mut self) -> Option<(SimTime, NodeId)> {
        loop {
            let mut first = self.heap.peek_mut()?;
            let Reverse((time, node)) = *first;
            let own = &mut self.nodes[node.index()];
            if own.queued != Some(time) {
                PeekMut::pop(first);
                continue;
            }
            own.queued = own.wanted;
            match own.wanted {
                Some(wanted) if wanted == time => return Some((time, node)),
                Some(later) => *first = Reverse((later, node)),
                None => drop(PeekMut::pop(first)),
            }
        }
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
