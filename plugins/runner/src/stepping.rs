//! Going on by a little, and stopping within a scan.
//!
//! A scan is atomic. To stop in one, the lab stays just before it, and a copy of the PLC runs ahead.

use labtwin_core::{Node, NodeId, SimDuration, SimTime, Stamp, Stop, TICK};
use labtwin_plc::{Line, Pause, Until, as_plc};

use crate::runner::Runner;
use crate::{Focus, Halt, Step};

/// A step that waits for a silent bus or a halted PLC ends after this long.
const LONGEST_STEP: SimDuration = SimDuration::from_secs(5);
const ANY_DEPTH: Option<usize> = Some(usize::MAX);

#[derive(Default)]
pub struct Debugger {
    breakpoints: Vec<(NodeId, Line)>,
    /// Good for as long as the lab stands at this stamp.
    pause: Option<(Stamp, NodeId, Pause)>,
}

impl Debugger {
    pub fn new(breakpoints: Vec<(NodeId, Line)>) -> Self {
        Self { breakpoints, pause: None }
    }

    pub fn set_breakpoints(&mut self, plc: NodeId, lines: Vec<Line>) {
        self.breakpoints.retain(|(other, _)| *other != plc);
        self.breakpoints.extend(lines.into_iter().map(|line| (plc, line)));
    }

    pub fn forget_pause(&mut self) {
        self.pause = None;
    }
}

impl Runner {
    fn pause(&self) -> Option<(NodeId, &Pause)> {
        let (stamp, plc, pause) = self.debugger.pause.as_ref()?;
        (*stamp == self.lab.stamp()).then_some((*plc, pause))
    }

    /// Where a PLC is stopped within its scan, if one is.
    pub(crate) fn halt(&self) -> Option<Halt> {
        let (plc, pause) = self.pause().filter(|_| !self.is_running)?;
        Some(Halt {
            plc,
            line: pause.line,
            stack: pause.stack.clone(),
            place: (self.lab.stamp(), pause.step),
        })
    }

    /// Every node, with a stopped PLC as it is at its statement.
    pub(crate) fn nodes_as_shown(&self) -> Vec<Node> {
        let mut nodes: Vec<Node> = self.lab.nodes().cloned().collect();
        if let Some((plc, pause)) = self.pause().filter(|_| !self.is_running) {
            nodes[plc.index()].replace_model(&*pause.plc);
        }
        nodes
    }

    /// Runs until `time` or a breakpoint.
    pub(crate) fn run_to_breakpoint(&mut self, time: SimTime) {
        let plcs: Vec<NodeId> = self.debugger.breakpoints.iter().map(|(plc, _)| *plc).collect();
        let stop = if plcs.is_empty() { Stop::Never } else { Stop::BeforeWake(plcs) };
        while self.run_until(time, &stop) && !self.stop_in_next_wake(None) {}
    }

    /// Stops in the wake that is next, after the statement already stopped at, or else runs it whole.
    fn stop_in_next_wake(&mut self, max_depth: Option<usize>) -> bool {
        let has_stopped = self.preview(self.pause().map(|(_, pause)| pause.step), max_depth);
        if has_stopped {
            self.is_running = false;
        } else {
            self.run_one_event();
        }
        has_stopped
    }

    fn preview(&mut self, after_step: Option<u64>, max_depth: Option<usize>) -> bool {
        self.debugger.pause = self.lab.next_wake().and_then(|(now, plc)| {
            let own = self.debugger.breakpoints.iter().filter(|(of, _)| *of == plc);
            let until = Until { after_step, breakpoints: own.map(|(_, line)| *line).collect(), max_depth };
            Some((self.lab.stamp(), plc, as_plc(self.lab.node(plc))?.preview(now, &until)?))
        });
        self.debugger.pause.is_some()
    }

    /// A command has changed what the stopped scan starts from, so it runs again up to the same count of statements.
    pub(crate) fn renew_pause(&mut self) {
        if let Some((plc, step)) = self.pause().map(|(plc, pause)| (plc, pause.step)) {
            self.debugger.forget_pause();
            if self.lab.next_wake().is_some_and(|(_, next)| next == plc) {
                self.preview(step.checked_sub(1), ANY_DEPTH);
            }
        }
    }

    fn run_one_event(&mut self) -> bool {
        self.run_until(self.lab.stamp().tick + TICK, &Stop::AtEvents(self.lab.stamp().events + 1))
    }

    pub(crate) fn step(&mut self, step: Step) {
        self.is_running = false;
        let (tick_end, limit) = (self.lab.stamp().tick + TICK, self.lab.now() + LONGEST_STEP);
        let depth = self.pause().map(|(_, pause)| pause.stack.len());
        if let Some(watcher) = self.watcher.as_mut().filter(|_| !matches!(step, Step::Primitive(_))) {
            watcher.primitives.release_all();
        }
        match step {
            Step::Tick => self.run_until(tick_end, &Stop::Never),
            Step::Frame => self.run_until(limit, &Stop::AtFrames(self.lab.frame_count() + 1)),
            Step::Primitive(focus) => self.step_to_primitive(focus, limit),
            Step::Scan(plc) => {
                // Not every wake of a PLC is a scan.
                let is_in_scan = self.pause().is_some_and(|(paused, _)| paused == plc);
                (is_in_scan || self.step_to_statement(plc, limit, ANY_DEPTH)) && self.run_one_event()
            }
            Step::Into(plc) => self.step_to_statement(plc, limit, ANY_DEPTH),
            Step::Over(plc) => self.step_to_statement(plc, limit, depth.or(ANY_DEPTH)),
            Step::Out(plc) => self.step_to_statement(plc, limit, depth.map(|depth| depth - 1).or(ANY_DEPTH)),
        };
    }

    /// Returns whether there was one.
    fn step_to_primitive(&mut self, focus: Focus, limit: SimTime) -> bool {
        while !self.watcher.as_mut().is_some_and(|watcher| watcher.primitives.release_one(focus)) {
            if !self.run_until(limit, &Stop::AtPrimitive) {
                return false;
            }
        }
        true
    }

    /// Past the scan's end, the next scan's first statement will do. Returns whether there was one.
    fn step_to_statement(&mut self, plc: NodeId, limit: SimTime, mut max_depth: Option<usize>) -> bool {
        while self.run_until(limit, &Stop::BeforeWake(vec![plc])) {
            if self.stop_in_next_wake(std::mem::replace(&mut max_depth, ANY_DEPTH)) {
                return true;
            }
        }
        false
    }
}
