//! Calling the module: the start, the two urgent functions, and the three that get the time left over.
//!
//! Times are nanoseconds, and a unit of fuel takes one.

use labtwin_core::{Context, Level};
use labtwin_text::{Diagnostic, Text, text};

use super::{Account, VirtualPlc};
use crate::layout::DATA;
use crate::module::{PROGRAMS, Progress, Stop, Suspended};

/// A call that has used this much is taken for endless.
const LONGEST_CALL: u64 = 1_000_000_000;
/// What the running calls get for ending before a new start: so many slices of so much fuel.
const LAST_SLICES: (usize, u64) = (100, 1_000_000);

/// One of `Program_01` to `Program_03`.
#[derive(Debug, Clone, Copy, Default, Hash)]
pub struct Task {
    /// When its next call falls due, or the present one wakes.
    ready_at: u64,
    call: Option<Call>,
    /// Time that its code has used beyond its last slice.
    owed: u64,
}

#[derive(Debug, Clone, Copy, Hash)]
struct Call {
    due: u64,
    used: u64,
    suspended: Suspended,
}

impl VirtualPlc {
    /// The time that a function should fit in.
    pub fn budget(&self, program: usize) -> u64 {
        match program {
            1..=3 => self.period(program) / 5,
            4 => self.settings.cycle.nanos() / 10,
            _ => 10_000,
        }
    }

    /// The time between a function's calls. 0 means that it is not called.
    pub fn period(&self, program: usize) -> u64 {
        match program {
            1..=3 => u64::from(self.settings.periods[program - 1]) * 1000,
            4 => self.settings.cycle.nanos(),
            _ => self.settings.cycle.slot_nanos(),
        }
    }

    fn slice(
        &mut self,
        cx: &mut Context<'_>,
        program: Option<usize>,
        from: Option<Suspended>,
        fuel: u64,
    ) -> Progress {
        let instance = self
            .module
            .as_ref()
            .ok_or_else(|| text!("tg-no-module"))
            .and_then(|module| self.memory.instance(module));
        let (progress, prints) = match instance {
            Ok(instance) => (instance.run(program, from, fuel), instance.take_prints()),
            Err(cause) => (Progress { fuel: 0, stop: Stop::Trapped(None, cause) }, Vec::new()),
        };
        prints.into_iter().for_each(|(severity, text)| self.console.print(cx, severity, &text));
        if !matches!(progress.stop, Stop::OutOfFuel(_)) {
            self.console.end_line(cx);
        }
        progress
    }

    fn fail(&mut self, cx: &mut Context<'_>, program: usize, function: Option<u32>, cause: Text) {
        let fault = self
            .module
            .as_ref()
            .map_or_else(|| cause.clone().into(), |module| module.fault(program, function, cause.clone()));
        self.console.end_line(cx);
        cx.notice(Level::Fault, fault.clone());
        self.fault = Some(fault);
        self.stop();
    }

    /// Runs the constructors or `Program_Ini` to the end, in no time. Returns whether it has succeeded.
    fn initialise(&mut self, cx: &mut Context<'_>, program: Option<usize>) -> bool {
        let (mut from, mut used) = (None, 0);
        let (function, cause) = loop {
            let Progress { fuel, stop } = self.slice(cx, program, from, LONGEST_CALL - used);
            used += fuel;
            match stop {
                Stop::Returned(1) => return true,
                Stop::Returned(result) => break (None, text!("tg-cause-ini", result = result)),
                Stop::Trapped(function, cause) => break (function, cause),
                // Each sleep costs a little, so that a loop of them ends too.
                Stop::Sleeping(suspended, _) if used + 1000 < LONGEST_CALL => {
                    (from, used) = (Some(suspended), used + 1000)
                }
                _ => break (None, text!("tg-cause-endless")),
            }
        };
        self.fail(cx, 0, function, cause);
        false
    }

    pub(super) fn start(&mut self, cx: &mut Context<'_>) {
        self.let_calls_end(cx);
        self.stop();
        (self.fault, self.account) = (None, Account { pins: self.account.pins, ..Account::default() });
        let Some(module) = self.module.clone() else { return };
        self.memory.open().range(DATA.start, DATA.size).fill(0);
        if let Err(cause) = self.memory.load(&module) {
            return self.fail(cx, 0, None, cause);
        }
        if self.initialise(cx, None) && self.initialise(cx, Some(0)) {
            self.started_at = self.next_slot.next_multiple_of(self.settings.cycle.nanos());
            self.tasks = [Task { ready_at: self.started_at, ..Task::default() }; 3];
            self.account.is_running = true;
        }
    }

    pub(super) fn let_calls_end(&mut self, cx: &mut Context<'_>) {
        for program in (1..=3).rev() {
            let mut from = self.tasks[program - 1].call.take().map(|call| call.suspended);
            for _ in 0..LAST_SLICES.0 {
                from = match from.map(|from| self.slice(cx, Some(program), Some(from), LAST_SLICES.1).stop) {
                    Some(Stop::OutOfFuel(suspended) | Stop::Sleeping(suspended, _)) => Some(suspended),
                    _ => break,
                };
            }
        }
    }

    /// Counts fuel that a call has used, after it had used `before`.
    fn charge(&mut self, cx: &mut Context<'_>, program: usize, before: u64, fuel: u64) {
        let (budget, load) = (self.budget(program), &mut self.account.loads[program - 1]);
        load.busy += fuel;
        load.longest = load.longest.max(before + fuel);
        if before <= budget && before + fuel > budget {
            load.overruns += 1;
            if load.overruns == 1 {
                let warning = text!("tg-overrun", program = PROGRAMS[program], micros = budget / 1000);
                cx.notice(Level::Warning, Diagnostic::warning(warning).hint(text!("tg-overrun-hint")));
            }
        }
    }

    /// Calls `Program_04` or `Program_05`, and gives the time that it took.
    pub(super) fn call_urgent(&mut self, cx: &mut Context<'_>, program: usize) -> u64 {
        self.account.loads[program - 1].calls += 1;
        let cycle = self.settings.cycle;
        let Progress { fuel, stop } = self.slice(cx, Some(program), None, cycle.nanos());
        match stop {
            Stop::Returned(_) if fuel <= cycle.nanos() => {
                self.charge(cx, program, 0, fuel);
                self.account.loads[program - 1].last = fuel;
                return fuel;
            }
            Stop::Trapped(function, cause) => self.fail(cx, program, function, cause),
            Stop::Sleeping(..) => self.fail(cx, program, None, text!("tg-cause-sleep")),
            _ => self.fail(cx, program, None, text!("tg-cause-cycle", micros = cycle.micros())),
        }
        0
    }

    /// Gives the time from `now` to `end` to the most urgent task that is ready, again and again.
    pub(super) fn run_tasks(&mut self, cx: &mut Context<'_>, mut now: u64, end: u64) {
        while now < end && self.account.is_running {
            let (mut chosen, mut horizon) = (None, end);
            for program in (1..=3).rev().filter(|program| self.settings.periods[program - 1] > 0) {
                let task = &self.tasks[program - 1];
                if task.owed > 0 || task.ready_at <= now {
                    chosen = Some(program);
                    break;
                }
                horizon = horizon.min(task.ready_at);
            }
            let Some(program) = chosen else {
                now = horizon;
                continue;
            };
            if self.tasks[program - 1].owed == 0 {
                self.run_task(cx, program, now, horizon - now);
            }
            let task = &mut self.tasks[program - 1];
            let paid = task.owed.min(horizon - now);
            (task.owed, now) = (task.owed - paid, now + paid);
        }
    }

    fn run_task(&mut self, cx: &mut Context<'_>, program: usize, now: u64, granted: u64) {
        let (task, period) = (self.tasks[program - 1], self.period(program));
        self.account.loads[program - 1].calls += u64::from(task.call.is_none());
        let (due, before) = task.call.map_or((task.ready_at, 0), |call| (call.due, call.used));
        let Progress { fuel, stop } =
            self.slice(cx, Some(program), task.call.map(|call| call.suspended), granted);
        // Every slice takes some time, or one that has been made to do nothing would hold up the lab.
        let fuel = fuel.max(if matches!(stop, Stop::OutOfFuel(_)) { granted } else { 1 });
        let (used, then) = (before + fuel, now + fuel);
        let (call, ready_at) = match stop {
            Stop::Trapped(function, cause) => return self.fail(cx, program, function, cause),
            _ if used > LONGEST_CALL => return self.fail(cx, program, None, text!("tg-cause-endless")),
            Stop::OutOfFuel(suspended) => (Some(Call { due, used, suspended }), now),
            Stop::Sleeping(suspended, time) => {
                (Some(Call { due, used, suspended }), then.saturating_add(time.max(1000)))
            }
            Stop::Returned(_) => {
                self.account.loads[program - 1].last = used;
                (None, due + (then - due).next_multiple_of(period))
            }
        };
        self.charge(cx, program, before, fuel);
        self.tasks[program - 1] = Task { ready_at, call, owed: fuel };
    }
}
