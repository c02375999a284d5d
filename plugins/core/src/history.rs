//! The journal of commands and the checkpoints that make rewinding quick.

use std::collections::VecDeque;

use crate::engine::Shared;
use crate::{Command, Lab, Node, SimDuration, SimTime, Stop};

const HASH_PERIOD: SimDuration = SimDuration::from_secs(1);
const CHECKPOINT_PERIOD: SimDuration = SimDuration::from_secs(30);
const CHECKPOINT_LIMIT: usize = 32;
/// Past this many commands or hashes, the oldest part of the history is given up.
const JOURNAL_LIMIT: usize = 1 << 17;

/// Exactly how far a lab has run: a tick can stop before any of its events.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stamp {
    /// When the tick in progress began.
    pub tick: SimTime,
    /// How many wakes there have been since the lab's start.
    pub events: u64,
}

/// One line of the journal.
#[derive(Clone)]
pub struct Entry {
    /// When.
    pub stamp: Stamp,
    /// What.
    pub command: Command,
}

/// A copy of all of a lab's state.
#[derive(Clone)]
pub struct Checkpoint {
    pub(crate) shared: Shared,
    pub(crate) nodes: Vec<Node>,
}

impl Checkpoint {
    /// When it was taken.
    pub fn stamp(&self) -> Stamp {
        Stamp { tick: self.shared.tick_start, events: self.shared.events }
    }
}

/// What a lab keeps in order to go back.
pub struct History {
    /// Oldest first, and never empty. Each was taken before the commands that share its stamp.
    checkpoints: VecDeque<Checkpoint>,
    journal: VecDeque<Entry>,
    hashes: VecDeque<(SimTime, u64)>,
}

impl History {
    /// The commands, oldest first.
    pub fn journal(&self) -> impl Iterator<Item = &Entry> {
        self.journal.iter()
    }

    /// The state's hash at each whole second.
    pub fn hashes(&self) -> impl Iterator<Item = (SimTime, u64)> {
        self.hashes.iter().copied()
    }

    /// The times of the checkpoints. The first is as far back as a rewind can go.
    pub fn checkpoint_times(&self) -> impl Iterator<Item = SimTime> {
        self.checkpoints.iter().map(|checkpoint| checkpoint.stamp().tick)
    }

    pub(crate) fn note(&mut self, entry: Entry) {
        self.journal.push_back(entry);
    }

    /// Returns whether a checkpoint is left.
    pub(crate) fn forget_after(&mut self, stamp: Stamp) -> bool {
        self.checkpoints.retain(|checkpoint| checkpoint.stamp() <= stamp);
        self.journal.retain(|entry| entry.stamp < stamp);
        self.hashes.retain(|(time, _)| *time <= stamp.tick);
        !self.checkpoints.is_empty()
    }

    fn add_checkpoint(&mut self, checkpoint: Checkpoint) {
        let now = checkpoint.stamp().tick;
        self.checkpoints.push_back(checkpoint);
        if self.checkpoints.len() > CHECKPOINT_LIMIT {
            // Drop the one that leaves the smallest gap for its age.
            let times: Vec<SimTime> = self.checkpoint_times().collect();
            let gap_for_age = |index: &usize| {
                (times[index + 1] - times[index - 1]).as_secs_f64() / (now - times[*index]).as_secs_f64()
            };
            let least_missed = (1..times.len() - 1).min_by(|a, b| gap_for_age(a).total_cmp(&gap_for_age(b)));
            self.checkpoints.remove(least_missed.unwrap_or(1));
        }
        while self.journal.len().max(self.hashes.len()) > JOURNAL_LIMIT && self.checkpoints.len() > 1 {
            self.checkpoints.pop_front();
            let oldest = self.checkpoints[0].stamp();
            self.journal.retain(|entry| entry.stamp >= oldest);
            self.hashes.retain(|(time, _)| *time >= oldest.tick);
        }
    }
}

impl Lab {
    /// From now on keeps a journal, hashes and checkpoints.
    pub fn keep_history(&mut self) {
        let checkpoints = VecDeque::from([self.checkpoint()]);
        self.history = Some(History { checkpoints, journal: VecDeque::new(), hashes: VecDeque::new() });
    }

    /// What was kept since [`Lab::keep_history`].
    pub fn history(&self) -> Option<&History> {
        self.history.as_ref()
    }

    pub(crate) fn keep_records(&mut self, now: SimTime) {
        let hash = now.is_multiple_of(HASH_PERIOD).then(|| (now, self.state_hash()));
        let checkpoint = now.is_multiple_of(CHECKPOINT_PERIOD).then(|| self.checkpoint());
        if let Some(history) = &mut self.history {
            history.hashes.extend(hash);
            checkpoint.into_iter().for_each(|checkpoint| history.add_checkpoint(checkpoint));
        }
    }

    /// Goes back to `time`, or as near as the history reaches, and forgets what came after.
    pub fn rewind(&mut self, time: SimTime) {
        let Some(history) = &self.history else { return };
        let earlier = history.checkpoints.iter().rfind(|checkpoint| checkpoint.stamp().tick <= time);
        let checkpoint = earlier.unwrap_or(&history.checkpoints[0]).clone();
        let is_between = |entry: &&Entry| entry.stamp >= checkpoint.stamp() && entry.stamp.tick < time;
        let entries: Vec<Entry> = history.journal().filter(is_between).cloned().collect();
        self.restore(&checkpoint);
        self.replay(entries);
        self.run_until(time, Stop::Never);
        // The outside has had these bytes already.
        self.outputs().datagrams.clear();
    }

    /// Runs on through a journal, applying each command exactly where it was applied before.
    pub fn replay(&mut self, journal: impl IntoIterator<Item = Entry>) {
        for Entry { stamp, command } in journal {
            self.run_until(stamp.tick, Stop::Never);
            self.run_until(stamp.tick + crate::TICK, Stop::AtEvents(stamp.events));
            // A command that was refused then is refused now, and has been reported.
            let _ = self.apply(command);
        }
    }
}
