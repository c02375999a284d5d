//! Going back in time, going on from there, and the marks on the timeline.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use crossbeam_channel::Sender;
use labtwin_core::{Command, SimDuration, SimTime, Stop, TICK};
use labtwin_text::{Text, text};

use super::Runner;
use crate::{Mark, Replay, Shown, Timeline};

/// A jump runs through this much before its goal, so that the scope and the monitor show what led there.
const LEAD_IN: SimDuration = SimDuration::from_secs(10);
const MOST_MARKS: usize = 2000;

impl Runner {
    pub(super) fn seek(&mut self, time: SimTime) {
        let Some(time) = self.lab.history().map(|history| time.clamp(history.start(), history.end())) else {
            return;
        };
        let began = Instant::now();
        (self.is_running, self.is_seeking) = (false, true);
        self.debugger.forget_pause();
        self.stop_recording();
        let before = self.lab.stamp();
        self.lab.go_before(SimTime(time.0.saturating_sub(LEAD_IN.0)), time);
        if self.lab.stamp() != before {
            self.shown_until = self.lab.now();
            self.probing.renew();
            self.watcher.iter_mut().for_each(crate::watcher::Watcher::restart);
        }
        self.attend();
        self.run_until(time, &Stop::Never);
        if self.lab.now() < time {
            self.run_until(self.lab.stamp().tick + TICK, &Stop::After(time));
        }
        (self.is_seeking, self.jumps) = (false, self.jumps + 1);
        // For the benchmark.
        if std::env::var_os("LABTWIN_FRAME_TIMES").is_some() {
            eprintln!("jump to {} ms in {} us", time.elapsed().as_millis(), began.elapsed().as_micros());
        }
    }

    /// Something new is about to happen, so what came after this instant never did.
    pub(super) fn leave_the_past(&mut self) {
        if self.lab.is_in_the_past() {
            let now = self.lab.now();
            self.lab.forget_future();
            self.script.go_on_after(now);
            self.outputs.go_on_after(now);
            Arc::make_mut(&mut self.marks).retain(|mark| mark.time <= now);
            (self.written_until, self.shown) = (now, None);
        }
        // The links of the past are gone, so the lab plays their devices again.
        if self.links.is_empty()
            && (self.jumps > 0 || self.is_replay)
            && self.lab.nodes().any(|node| node.is_real())
        {
            let planned = self.setup.plan.devices.len() + self.setup.plan.buses.len();
            for id in self.lab.node_ids() {
                let power = Command::Set(format!("{}.power", self.lab.node(id).name()), false.into());
                let _ =
                    self.lab.apply(if id.index() < planned { Command::SetReal(id, false) } else { power });
            }
        }
    }

    /// A file cannot take its past back. It is written anew at the end.
    pub(super) fn stop_recording(&mut self) {
        self.recorder.take().into_iter().for_each(|recorder| _ = recorder.finish(&self.lab));
    }

    pub(super) fn as_replay(&self) -> Result<Replay, Text> {
        let history = self
            .lab
            .history()
            .filter(|history| history.start() == SimTime::ZERO)
            .ok_or_else(|| text!("recording-too-long"))?;
        let end = SimTime(history.end().0 / TICK.0 * TICK.0);
        Ok(Replay { setup: self.setup.clone(), journal: history.journal().to_vec(), hashes: Vec::new(), end })
    }

    pub(super) fn save_recording(&self, path: PathBuf, done: Sender<Result<PathBuf, Text>>) {
        let replay = self.as_replay();
        std::thread::spawn(move || {
            done.send(replay.and_then(|replay| replay.save(&path)).map(|()| path)).is_ok()
        });
    }

    pub(super) fn mark(&mut self, mark: Mark) {
        let place = self.marks.partition_point(|old| old.time <= mark.time);
        if self.watcher.is_some()
            && !self.marks[..place]
                .iter()
                .rev()
                .take_while(|old| old.time == mark.time)
                .any(|old| *old == mark)
        {
            let marks = Arc::make_mut(&mut self.marks);
            marks.insert(place, mark);
            marks.drain(..marks.len().saturating_sub(MOST_MARKS));
        }
    }

    pub(super) fn mark_first_faults(&mut self) {
        let faults: Vec<_> = self.lab.faults().map(|(fault, _)| Command::Break(fault.clone())).collect();
        faults.iter().for_each(|fault| self.mark_command(SimTime::ZERO, fault));
    }

    pub(super) fn mark_command(&mut self, time: SimTime, command: &Command) {
        let (time, is_fault, words) = match command {
            // What a link's clients write would bury all else.
            Command::Set(tag, value) if self.links.is_empty() => {
                (time, false, Text::verbatim(format!("{tag} = {value}")))
            }
            Command::Force(tag, value) => {
                (time, false, text!("mark-force", tag = tag, value = value.to_string()))
            }
            Command::Release(tag) => (time, false, text!("mark-release", tag = tag)),
            Command::Described(_, inner) if matches!(**inner, Command::Request(..)) => {
                (time, false, text!("mark-program"))
            }
            Command::Break(fault) if !fault.is_hidden => (time.max(fault.from), true, Text::verbatim(fault)),
            Command::Mend(fault) if !fault.is_hidden => {
                (time, false, text!("mark-mend", fault = fault.to_string()))
            }
            _ => return,
        };
        self.mark(Mark { time, is_fault, words });
    }

    pub(super) fn timeline(&self) -> Timeline {
        let (start, end, diverged_at) = self
            .lab
            .history()
            .map(|history| (history.start(), history.end(), history.diverged_at()))
            .unwrap_or_default();
        Timeline {
            start,
            end,
            diverged_at,
            jumps: self.jumps,
            marks: Arc::clone(&self.marks),
            shows_recorded: self.shown.is_some(),
        }
    }

    /// Puts a recording's own frames and samples in the place of the lab's.
    pub(super) fn show_recorded(&mut self) {
        let now = self.lab.now();
        let (Some(shown), since) = (&self.shown, std::mem::replace(&mut self.shown_until, now)) else {
            return;
        };
        let place = |time: SimTime| shown.frames.partition_point(|frame| frame.end < time);
        let nodes = self.lab.node_ids().count();
        let frames = shown.frames[place(since).min(place(now))..place(now)]
            .iter()
            .filter(|frame| frame.bus.index().max(frame.from.index()) < nodes);
        self.lab.outputs().frames = frames.cloned().collect();
        self.lab.outputs().samples.clear();
        for time in (since.0.next_multiple_of(Shown::PERIOD.0)..now.0).step_by(Shown::PERIOD.0 as usize) {
            self.watcher
                .iter_mut()
                .for_each(|watcher| watcher.keep_sample(shown.sample(watcher.channels(), SimTime(time))));
        }
    }
}
