//! The loop of the lab's thread.

mod motion;
mod past;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, select_biased};
use labtwin_core::{Command, Lab, Level, NodeId, SimDuration, SimTime, Stop, TICK};
use labtwin_lab::Setup;
use labtwin_links::Arrival;
use labtwin_plc::as_plc;
use labtwin_text::{Diagnostic, text};

use crate::links::{LinkId, Links};
use crate::outputs::Outputs;
use crate::pace::Pace;
use crate::probing::{self, Probing};
use crate::recording::{Recipe, Recorder};
use crate::script::Script;
use crate::stepping::Debugger;
use crate::watcher::Watcher;
use crate::{Control, Link, Mark, Outcome, Replay, Report, Run, Shown, Snapshot, Speed, divergence};

/// The lab runs at most this far before it looks at its inbox and empties its outputs.
const SLICE: SimDuration = SimDuration::from_millis(50);
/// With no link to serve, ticks are run in bunches, so that the thread mostly sleeps.
const SHORTEST_SLEEP: Duration = Duration::from_millis(4);

pub struct Runner {
    pub(crate) lab: Lab,
    setup: Setup,
    script: Script,
    outputs: Outputs,
    links: Links,
    arrivals: Receiver<(LinkId, Arrival)>,
    pace: Pace,
    pub(crate) is_running: bool,
    pub(crate) debugger: Debugger,
    ends_at_breakpoint: bool,
    end: SimTime,
    /// The programs that were loaded since the start.
    programs: Vec<(NodeId, Command)>,
    resets: u64,
    has_faulted: bool,
    pub(crate) watcher: Option<Watcher>,
    probing: Probing,
    record: Option<PathBuf>,
    recorder: Option<Recorder>,
    is_replay: bool,
    first_stop: Option<SimTime>,
    rewinds: Vec<SimTime>,
    /// A recording's own frames and samples, and how far they have been given out.
    shown: Option<Shown>,
    shown_until: SimTime,
    /// The files have had the frames up to here, and get none twice.
    written_until: SimTime,
    is_seeking: bool,
    jumps: u64,
    marks: Arc<Vec<Mark>>,
    report: Box<dyn Fn(Report)>,
}

impl Runner {
    pub fn new(run: Run, snapshots: Option<Sender<Snapshot>>, report: Box<dyn Fn(Report)>) -> Self {
        // Each link bounds its own share.
        let (arrived, arrivals) = crossbeam_channel::unbounded();
        let watcher = snapshots.map(|snapshots| Watcher::new(snapshots, run.setup.scope.clone(), run.logged));
        let outputs = Outputs::start(run.files, run.print);
        let has_past = run.record.is_some() || !run.rewinds.is_empty();
        let mut lab = start(&run.setup, &outputs, watcher.as_ref(), has_past);
        let (is_replay, recorder) = (
            run.replay.is_some(),
            run.record.as_ref().and_then(|path| Recorder::start(path, &run.setup, &lab).ok()),
        );
        if let Some(Replay { journal, hashes, end, .. }) = run.replay.map(|replay| *replay) {
            lab.expect_history(journal, hashes, end);
        }
        let (shown_until, written_until, is_seeking, jumps, marks) = Default::default();
        let mut runner = Self {
            lab,
            record: run.record,
            recorder,
            is_replay,
            first_stop: run.first_stop,
            rewinds: run.rewinds,
            shown: run.shown,
            shown_until,
            written_until,
            is_seeking,
            jumps,
            marks,
            setup: run.setup,
            script: run.script,
            outputs,
            links: Links::new(arrived),
            arrivals,
            pace: Pace::new(run.speed, SimTime::ZERO),
            is_running: !run.is_paused,
            debugger: Debugger::new(run.breakpoints),
            ends_at_breakpoint: run.ends_at_breakpoint,
            end: run.end,
            programs: Vec::new(),
            resets: 0,
            has_faulted: false,
            watcher,
            probing: Probing::default(),
            report,
        };
        run.links.into_iter().for_each(|link| runner.connect(link, Vec::new()));
        runner.allow_motion(run.allows_motion);
        runner
    }

    pub fn run(mut self, controls: &Receiver<Control>) -> Outcome {
        self.mark_first_faults();
        self.attend();
        self.first_stop.take().into_iter().for_each(|time| self.seek(time));
        while self.lab.now() < self.end {
            if self.is_running && self.arrivals.is_empty() {
                let due = self.pace.due(Instant::now(), self.lab.now());
                self.run_to(due.min(self.lab.now() + SLICE));
            }
            if self.ends_at_breakpoint && self.tell_halt() {
                break;
            }
            self.publish();
            let timeout =
                self.next_wake().map_or(Duration::MAX, |wake| wake.saturating_duration_since(Instant::now()));
            select_biased! {
                recv(controls) -> control => match control {
                    Ok(Control::Quit) | Err(_) => break,
                    Ok(control) => self.obey(control),
                },
                recv(self.arrivals) -> arrival => self.receive(arrival.expect("the links hold a sender")),
                default(timeout) => {}
            }
        }
        std::mem::take(&mut self.rewinds).into_iter().for_each(|time| self.seek(time));
        self.finish()
    }

    /// When there is next something to do, with no message.
    fn next_wake(&self) -> Option<Instant> {
        let tick = self.is_running.then(|| {
            let tick = self.pace.wall_time_of(self.lab.stamp().tick + TICK);
            let is_ahead = self.links.is_empty() && tick + SHORTEST_SLEEP > Instant::now();
            if is_ahead && self.pace.speed != Speed::Max { tick + SHORTEST_SLEEP } else { tick }
        });
        tick.into_iter().chain(self.watcher.as_ref().and_then(Watcher::next_wake)).min()
    }

    fn run_to(&mut self, time: SimTime) {
        if self.links.is_empty() {
            self.run_to_breakpoint(time);
        } else {
            self.run_until(time, &Stop::Never);
        }
    }

    /// Says where a PLC is stopped, if one is.
    fn tell_halt(&self) -> bool {
        let Some(halt) = self.halt() else { return false };
        let plc = self.lab.node(halt.plc);
        let file = as_plc(plc).map_or("", |plc| &plc.program().sources()[halt.line.file].name);
        let (time, stack) = (self.lab.now().to_string(), halt.stack.join(" > "));
        (self.report)(Report::Halted(text!(
            "run-halted",
            time = time,
            file = file,
            line = halt.line.line,
            stack = stack
        )));
        true
    }

    /// Runs the ticks that end by `time`, with the script and the samples. Returns whether `stop` came first.
    pub(crate) fn run_until(&mut self, time: SimTime, stop: &Stop) -> bool {
        let time = time.min(self.end);
        while self.lab.stamp().tick + TICK <= time {
            // A link's datagram must leave in the tick that made it.
            let slice = self.lab.stamp().tick + if self.links.is_empty() { SLICE } else { TICK };
            let next = time.min(slice).min(self.script.next_time()).min(self.outputs.next_sample());
            let next = self.recorder.as_ref().map_or(next, |recorder| next.min(recorder.next_sample()));
            let has_stopped = self.lab.run_until(next, stop.clone());
            self.attend();
            if has_stopped {
                return true;
            }
        }
        false
    }

    /// Does what is due at this instant, and takes what the lab has given out.
    pub(crate) fn attend(&mut self) {
        while let Some(command) = self.script.take_due(self.lab.now()) {
            self.apply(command);
        }
        self.links.send_waiting(&mut self.lab);
        self.show_recorded();
        while let Some(entry) = self.lab.outputs().commands.pop_front() {
            self.recorder.iter_mut().for_each(|recorder| recorder.keep_command(&entry));
            self.mark_command(entry.stamp.tick, &entry.command);
        }
        while let Some(notice) = self.lab.outputs().notices.pop_front() {
            self.has_faulted |= notice.level == Level::Fault;
            let device = Arc::clone(self.lab.node(notice.from).name());
            if notice.level > Level::Info {
                let words = text!("mark-notice", device = &*device, message = notice.message.message.clone());
                self.mark(Mark { time: notice.time, is_fault: true, words });
            }
            if !self.is_seeking {
                (self.report)(Report::Notice(device, notice));
            }
        }
        let now = self.lab.now();
        let written = (self.jumps > 0 || self.is_seeking).then_some(self.written_until);
        for frame in self.lab.outputs().frames.drain(..) {
            if written.is_none_or(|written| frame.end >= written) {
                self.outputs.capture(&frame);
            }
            self.recorder.iter_mut().for_each(|recorder| recorder.keep_frame(&frame));
            if let Some(watcher) = &mut self.watcher {
                watcher.keep(frame);
            }
        }
        self.written_until = self.written_until.max(now);
        self.recorder.iter_mut().for_each(|recorder| recorder.attend(&self.lab));
        self.probing.attend(&mut self.lab, &mut self.outputs, self.watcher.as_mut(), written);
        self.outputs.sample_if_due(&self.lab);
        self.watcher.iter_mut().for_each(Watcher::outdate);
    }

    fn apply(&mut self, command: Command) {
        self.leave_the_past();
        let outcome = self.lab.apply(command);
        self.tell(outcome);
    }

    fn tell(&self, outcome: Result<(), Diagnostic>) {
        if let Err(problem) = outcome {
            (self.report)(Report::Refusal(problem));
        }
    }

    /// The lab goes only as far as the datagram's arrival, so that our own delay cannot make it late.
    fn receive(&mut self, (link, arrival): (LinkId, Arrival)) {
        let due = self.pace.due(arrival.time, self.lab.now());
        if self.links.is_open(link) {
            self.run_to(due);
            let is_loss = self.is_loss(&arrival.event);
            self.links.hear(&mut self.lab, link, arrival.event).into_iter().for_each(&self.report);
            if is_loss {
                self.withdraw_motion();
            }
            self.attend();
        }
    }

    fn obey(&mut self, control: Control) {
        let is_free = self.links.is_empty();
        self.make_safe_for(&control);
        match control {
            Control::Command(command) => {
                self.apply(command);
                self.renew_pause();
            }
            Control::LoadProgram { plc, program, files, keeps_values } => {
                let load = |keeps_values| {
                    Recipe::program(plc, keeps_values, &files)
                        .describe(Command::Request(plc, program.clone().request(keeps_values)))
                };
                self.programs.retain(|(other, _)| *other != plc);
                self.programs.push((plc, load(false)));
                self.debugger.forget_pause();
                self.debugger.set_breakpoints(plc, Vec::new());
                self.apply(load(keeps_values));
            }
            Control::Breakpoints(plc, lines) => self.debugger.set_breakpoints(plc, lines),
            Control::Run => self.resume(self.pace.speed),
            Control::Pause if is_free => self.is_running = false,
            Control::Step(step) if is_free => self.step(step),
            Control::Speed(speed) if is_free => self.pace = Pace::new(speed, self.lab.now()),
            Control::Reset if is_free => self.reset(),
            Control::Seek(time) if is_free => self.seek(time),
            Control::SaveRecording(path, done) => self.save_recording(path, done),
            Control::Connect(link, real) => self.connect(*link, real),
            Control::Disconnect(link) => {
                let outcome = self.links.close(&mut self.lab, link);
                self.tell(outcome);
            }
            Control::AllowMotion(is_allowed) => self.allow_motion(is_allowed),
            Control::StopReal => self.apply(Command::StopReal),
            Control::Scope(tags) if let Some(watcher) = &mut self.watcher => {
                watcher.set_channels(tags);
                self.probing.renew();
            }
            Control::Log(devices) if let Some(watcher) = &mut self.watcher => {
                watcher.logged = devices;
                self.probing.renew();
            }
            Control::Watch(period) => {
                if let Some(watcher) = &mut self.watcher {
                    watcher.set_period(period);
                }
                return;
            }
            _ => {}
        }
        self.attend();
        self.watcher.iter_mut().for_each(Watcher::hurry);
    }

    fn resume(&mut self, speed: Speed) {
        (self.pace, self.is_running) = (Pace::new(speed, self.lab.now()), true);
        self.watcher.iter_mut().for_each(|watcher| watcher.primitives.release_all());
    }

    fn connect(&mut self, link: Link, real: Vec<NodeId>) {
        if self.lab.is_in_the_past() {
            self.leave_the_past();
        }
        let outcome = self.links.open(&mut self.lab, &self.setup, link).map(|ready| {
            real.into_iter().for_each(|device| self.apply(Command::SetReal(device, true)));
            self.resume(Speed::REAL_TIME);
            ready.into_iter().for_each(&self.report);
        });
        self.tell(outcome);
    }

    fn reset(&mut self) {
        // Reset is locked while a link is up, so nothing outside plays a device any more.
        self.setup.plan.devices.iter_mut().for_each(|device| device.real = false);
        self.stop_recording();
        self.lab = start(&self.setup, &self.outputs, self.watcher.as_ref(), self.record.is_some());
        (self.marks, self.shown, self.written_until) = Default::default();
        self.mark_first_faults();
        self.probing.renew();
        self.programs.clone().into_iter().for_each(|(_, load)| self.apply(load));
        self.debugger.forget_pause();
        self.script.restart();
        self.outputs.restart();
        self.links.forget_closed();
        self.pace = Pace::new(self.pace.speed, SimTime::ZERO);
        self.resets += 1;
        self.watcher.iter_mut().for_each(Watcher::restart);
    }

    fn publish(&mut self) {
        let Some(watcher) = &mut self.watcher else { return };
        let wall = Instant::now();
        self.pace.measure(wall, self.lab.now());
        if watcher.is_due(wall) {
            self.send_snapshot(false);
        }
    }

    fn send_snapshot(&mut self, is_over: bool) {
        let snapshot = Snapshot {
            now: self.lab.now(),
            nodes: self.nodes_as_shown(),
            revision: self.lab.revision() + (self.resets << 32),
            resets: self.resets,
            is_running: self.is_running,
            speed: self.pace.speed,
            achieved_speed: self.pace.achieved.filter(|_| self.is_running),
            halt: self.halt(),
            links: self.links.views(),
            timeline: self.timeline(),
            faults: self
                .lab
                .faults()
                .filter(|(fault, _)| !fault.is_hidden)
                .map(|(fault, is_on)| (fault.clone(), is_on))
                .collect(),
            allows_motion: self.lab.allows_motion(),
            is_over,
            ..Snapshot::default()
        };
        if let Some(watcher) = &mut self.watcher {
            watcher.send(snapshot);
            (self.report)(Report::News);
        }
    }

    fn finish(mut self) -> Outcome {
        self.send_snapshot(true);
        let nodes = self.nodes_as_shown();
        let recorded = match (self.recorder.take(), &self.record) {
            (Some(recorder), _) => recorder.finish(&self.lab),
            (None, Some(path)) => self.as_replay().and_then(|replay| replay.save(path)),
            (None, None) => Ok(()),
        };
        let diverged =
            self.timeline().diverged_at.filter(|_| self.is_replay && self.shown.is_none()).map(divergence);
        self.wind_down();
        let mut failures = self.links.finish(&mut self.lab);
        failures.extend(recorded.err().map(Diagnostic::from).into_iter().chain(diverged));
        let (printed, mut problems) = self.outputs.finish(&self.lab, &nodes);
        failures.into_iter().for_each(|failure| problems.push(failure));
        Outcome { printed, has_faulted: self.has_faulted, problems }
    }
}

fn start(setup: &Setup, outputs: &Outputs, watcher: Option<&Watcher>, has_past: bool) -> Lab {
    let mut lab = setup.start_traced(probing::traced(outputs, watcher));
    lab.outputs().commands.clear();
    if watcher.is_some() || has_past {
        lab.keep_history();
    }
    lab
}
