//! The journal of commands and the checkpoints that make going back quick.
//!
//! A lab that has gone back keeps its future: running on repeats it, until a new command takes its place.

use crate::engine::Shared;
use crate::{Command, Lab, Node, SimDuration, SimTime, Stop, TICK};

const HASH_PERIOD: SimDuration = SimDuration::from_secs(1);
const CHECKPOINT_PERIOD: SimDuration = SimDuration::from_secs(10);
const CHECKPOINT_LIMIT: usize = 48;
/// Past this many commands, the oldest part of the history is given up.
const JOURNAL_LIMIT: usize = 1 << 19;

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
    checkpoints: Vec<Checkpoint>,
    journal: Vec<Entry>,
    /// The entries from here on lie in the future.
    next: usize,
    hashes: Vec<(SimTime, u64)>,
    end: SimTime,
    diverged_at: Option<SimTime>,
}

impl History {
    /// The commands, oldest first.
    pub fn journal(&self) -> &[Entry] {
        &self.journal
    }

    /// The state's hash at each whole second.
    pub fn hashes(&self) -> &[(SimTime, u64)] {
        &self.hashes
    }

    /// How far back the lab can go.
    pub fn start(&self) -> SimTime {
        self.checkpoints[0].stamp().tick
    }

    /// How far it has ever run.
    pub fn end(&self) -> SimTime {
        self.end
    }

    /// The first whole second at which running again gave another state than before.
    pub fn diverged_at(&self) -> Option<SimTime> {
        self.diverged_at
    }

    fn add_checkpoint(&mut self, checkpoint: Checkpoint) {
        let now = checkpoint.stamp().tick;
        self.checkpoints.push(checkpoint);
        if self.checkpoints.len() > CHECKPOINT_LIMIT {
            // Drop the one that leaves the smallest gap for its age.
            let time = |index: usize| self.checkpoints[index].stamp().tick;
            let gap_for_age = |index: &usize| {
                (time(index + 1) - time(index - 1)).as_secs_f64() / (now - time(*index)).as_secs_f64().sqrt()
            };
            let least_missed =
                (1..self.checkpoints.len() - 1).min_by(|a, b| gap_for_age(a).total_cmp(&gap_for_age(b)));
            self.checkpoints.remove(least_missed.unwrap_or(1));
        }
        while self.next > JOURNAL_LIMIT && self.checkpoints.len() > 1 {
            self.checkpoints.remove(0);
            let oldest = self.checkpoints[0].stamp();
            self.next -=
                self.journal.drain(..self.journal.partition_point(|entry| entry.stamp < oldest)).count();
        }
    }
}

impl Lab {
    /// From now on keeps a journal, hashes and checkpoints.
    pub fn keep_history(&mut self) {
        self.expect_history(Vec::new(), Vec::new(), self.now());
    }

    /// The same, with a future that another lab has had: its commands, its hashes and its end.
    pub fn expect_history(&mut self, journal: Vec<Entry>, hashes: Vec<(SimTime, u64)>, end: SimTime) {
        self.history = Some(History {
            checkpoints: vec![self.checkpoint()],
            journal,
            next: 0,
            hashes,
            end,
            diverged_at: None,
        });
        self.repeat_due();
    }

    /// What was kept since [`Lab::keep_history`].
    pub fn history(&self) -> Option<&History> {
        self.history.as_ref()
    }

    /// Whether it has gone back, and has not yet come again to where it was.
    pub fn is_in_the_past(&self) -> bool {
        self.history
            .as_ref()
            .is_some_and(|history| self.now() < history.end || history.next < history.journal.len())
    }

    /// Gives up the future, so that what comes now is new.
    pub fn forget_future(&mut self) {
        let (stamp, now) = (self.stamp(), self.now());
        let Some(history) =
            self.history.as_mut().filter(|history| now < history.end || history.next < history.journal.len())
        else {
            return;
        };
        history.checkpoints.retain(|checkpoint| checkpoint.stamp() <= stamp);
        history.journal.truncate(history.next);
        history.hashes.retain(|(time, _)| *time <= stamp.tick);
        (history.end, history.diverged_at) = (now, None);
    }

    pub(crate) fn note(&mut self, entry: &Entry) {
        self.forget_future();
        if let Some(history) = &mut self.history {
            history.journal.push(entry.clone());
            history.next += 1;
        }
    }

    /// Repeats the commands that were given at this very point. Gives the count of events before the tick's next one.
    pub(crate) fn repeat_due(&mut self) -> Option<u64> {
        loop {
            let (stamp, history) = (self.stamp(), self.history.as_mut()?);
            let entry = history.journal.get(history.next)?;
            if entry.stamp > stamp {
                return (entry.stamp.tick == stamp.tick).then_some(entry.stamp.events);
            }
            let entry = entry.clone();
            history.next += 1;
            // A command that was refused then is refused now, and has been reported.
            let _ = self.carry_out(entry);
        }
    }

    pub(crate) fn keep_records(&mut self) {
        let now = self.now();
        let Some(history) = &mut self.history else { return };
        history.end = history.end.max(now);
        if now != self.stamp().tick || !now.is_multiple_of(HASH_PERIOD) {
            return;
        }
        let is_new =
            |history: &History| history.checkpoints.last().is_some_and(|last| last.stamp().tick < now);
        let checkpoint = (now.is_multiple_of(CHECKPOINT_PERIOD) && self.history.as_ref().is_some_and(is_new))
            .then(|| self.checkpoint());
        let hash = self.state_hash();
        let Some(history) = &mut self.history else { return };
        checkpoint.into_iter().for_each(|checkpoint| history.add_checkpoint(checkpoint));
        match history.hashes.binary_search_by_key(&now, |(time, _)| *time) {
            Ok(place) if history.hashes[place].1 != hash => {
                history.diverged_at = Some(history.diverged_at.map_or(now, |first| first.min(now)))
            }
            Ok(_) => {}
            Err(place) => history.hashes.insert(place, (now, hash)),
        }
    }

    /// Goes to the last checkpoint by `time`, unless it stands between that and `latest` already.
    pub fn go_before(&mut self, time: SimTime, latest: SimTime) {
        let (now, Some(history)) = (self.now(), &mut self.history) else { return };
        let earlier = history.checkpoints.iter().rfind(|checkpoint| checkpoint.stamp().tick <= time);
        let checkpoint = earlier.unwrap_or(&history.checkpoints[0]).clone();
        if !(checkpoint.stamp().tick..=latest).contains(&now) {
            history.next = history.journal.partition_point(|entry| entry.stamp < checkpoint.stamp());
            self.take_state(&checkpoint);
            self.repeat_due();
        }
    }

    /// Goes to the very instant, backwards or forwards, as far as the history reaches.
    pub fn seek(&mut self, time: SimTime) {
        self.go_before(time, time);
        self.run_until(time, Stop::Never);
        if self.now() < time {
            self.run_until(self.stamp().tick + TICK, Stop::After(time));
        }
        // The outside has had these bytes already.
        self.outputs().datagrams.clear();
    }
}
