//! The commands that the options give for set times.

use labtwin_core::{Command, Lab, SimTime, TICK};
use labtwin_text::{Diagnostic, Diagnostics, text};

use crate::{Options, Timed};

#[derive(Default)]
pub struct Script {
    /// By time. At one time, sets come before forces, and those before releases.
    lines: Vec<(SimTime, Command)>,
    next: usize,
}

/// Commands are applied between ticks, so a time within one counts as its end.
pub fn next_boundary(time: SimTime) -> SimTime {
    SimTime(time.0.next_multiple_of(TICK.0))
}

impl Script {
    /// `handed_in` is what a student's own script writes.
    pub fn new(
        handed_in: &[(SimTime, Command)],
        options: &Options,
        lab: &Lab,
        problems: &mut Diagnostics,
    ) -> Self {
        let value = |Timed { tag, value, .. }: &Timed| {
            lab.find_writable_tag(tag)?;
            let missing = || Diagnostic::error(text!("option-needs-value", tag = tag));
            lab.parse_value(tag, value.as_ref().ok_or_else(missing)?)
        };
        let release = |Timed { tag, value, .. }: &Timed| match value {
            Some(_) => Err(Diagnostic::error(text!("option-release-value", tag = tag))),
            None => lab.find_writable_tag(tag).map(|_| Command::Release(tag.clone())),
        };
        let sets = options
            .sets
            .iter()
            .map(|set| (set, value(set).map(|value| Command::Set(set.tag.clone(), value))));
        let forces = options
            .forces
            .iter()
            .map(|force| (force, value(force).map(|value| Command::Force(force.tag.clone(), value))));
        let all = sets.chain(forces).chain(options.releases.iter().map(|timed| (timed, release(timed))));
        let mut lines: Vec<(SimTime, Command)> = all
            .filter_map(|(timed, command)| Some((next_boundary(timed.time), problems.keep(command)?)))
            .collect();
        problems.keep(lab.check_room_for_faults(options.faults.len()));
        let faults = options.faults.iter().filter_map(|fault| {
            problems.keep(lab.check_fault(fault)).map(|()| (SimTime::ZERO, Command::Break(fault.clone())))
        });
        lines.extend(
            faults.chain(handed_in.iter().map(|(time, command)| (next_boundary(*time), command.clone()))),
        );
        lines.sort_by_key(|(time, _)| *time);
        Self { lines, next: 0 }
    }

    pub fn next_time(&self) -> SimTime {
        self.lines.get(self.next).map_or(SimTime::NEVER, |(time, _)| *time)
    }

    pub fn take_due(&mut self, now: SimTime) -> Option<Command> {
        let (_, command) = self.lines.get(self.next).filter(|(time, _)| *time <= now)?;
        self.next += 1;
        Some(command.clone())
    }

    pub fn go_on_after(&mut self, now: SimTime) {
        self.next = self.lines.partition_point(|(time, _)| *time <= now);
    }

    pub fn restart(&mut self) {
        self.next = 0;
    }
}
