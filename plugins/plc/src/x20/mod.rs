//! A B&R X20CP0291: task classes, eight switches, a CAN port and two serial ports.

mod body;
mod can;
mod host;
mod schedule;
mod serial;
mod status;
mod tags;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::hash::Hash;

use labtwin_core::body::Piece;
use labtwin_core::describe::{ControlGroup, Health, Status};
use labtwin_core::settings::Bounded;
use labtwin_core::{
    Context, Device, Level, Model, Port, Request, SimDuration, SimTime, StateHasher, TagInfo, TagKey, Value,
};
use labtwin_st::{Entry, Machine, Stop};
use labtwin_text::{Diagnostic, Text, text};

use crate::cpu::{self, Cpu};
use crate::mnemocode::Mnemocode;
use crate::{Dialect, Fault, Pause, Plc, Program, Restart, Scan, StructuredText, Until};
pub(crate) use host::DECLARATIONS;
use host::Ports;
use schedule::{Event, Schedule};

const SHORTEST_PERIOD: SimDuration = SimDuration::from_millis(2);
const START_WATCHDOG: SimDuration = SimDuration::from_secs(2);
const CLOCKS_PER_OPERATION: u64 = 4;
const SYSTEM_UPDATE: u8 = 0x00;
const DIAGNOSIS: u8 = 0xFF;

/// How an X20 is set up.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct X20Settings {
    /// The period and the tolerance of programs that no task class lists.
    pub cycle_ms: Bounded<2, 5000>,
    /// The processor's clock, which decides how much a cycle can do.
    pub cpu_mhz: Bounded<1, 1000>,
    /// Read at power-on: 0 is system update, 255 diagnosis, and the rest run.
    pub mode_switch: u8,
}

impl Default for X20Settings {
    fn default() -> Self {
        Self { cycle_ms: Bounded::new(10), cpu_mhz: Bounded::new(16), mode_switch: 1 }
    }
}

#[derive(Debug, Clone)]
enum Mode {
    Off,
    /// The mode switch, as it was at power-on, lets no program run.
    Barred(u8),
    Halt,
    Run(Schedule),
    Faulted(Diagnostic),
}

/// The model of an X20. Its ports are IF3 (CAN), then IF1 and IF6.ST1.IF1 (RS-232).
#[derive(Clone)]
pub struct X20 {
    settings: X20Settings,
    /// Structured Text, or else an empty program.
    program: Box<dyn Program>,
    ports: Ports,
    switches: [bool; 8],
    /// The program's variable for each switch.
    switch_variables: [Option<TagKey>; 8],
    has_started: bool,
    mode: Mode,
    /// Of the most urgent class.
    scans: u64,
    last_scan: SimTime,
    scan_time: SimDuration,
    processor_time: SimDuration,
}

fn machine_of(program: &dyn Program) -> Option<&Machine> {
    let text: &StructuredText = (program as &dyn Any).downcast_ref()?;
    Some(&text.machine).filter(|machine| machine.dialect() == Dialect::Br)
}

fn text_of(program: &mut dyn Program) -> Option<&mut StructuredText> {
    (program as &mut dyn Any).downcast_mut()
}

impl X20 {
    /// An X20 with a program in [`Dialect::Br`], or with none.
    pub fn new(settings: X20Settings, program: Option<Box<dyn Program>>) -> Self {
        let mut plc = Self {
            settings,
            program: Box::new(Mnemocode::default()),
            ports: Ports::default(),
            switches: [false; 8],
            switch_variables: [None; 8],
            has_started: false,
            mode: Mode::Off,
            scans: 0,
            last_scan: SimTime::ZERO,
            scan_time: SimDuration::ZERO,
            processor_time: SimDuration::ZERO,
        };
        program.into_iter().for_each(|program| plc.install(program));
        plc
    }

    fn install(&mut self, mut program: Box<dyn Program>) {
        if let Some(text) = text_of(&mut *program) {
            text.operation_time =
                SimDuration(CLOCKS_PER_OPERATION * 1000 / u64::from(self.settings.cpu_mhz.get()));
        }
        self.switch_variables = tags::SWITCHES.map(|name| {
            let variable = program.find_variable(name).ok().flatten();
            variable
                .filter(|variable| variable.writable && variable.kind.allows(&true.into()))
                .map(|variable| variable.key)
        });
        self.program = program;
    }

    fn enter_run(&mut self, now: SimTime) {
        let tasks = machine_of(&*self.program).map_or(&[][..], Machine::tasks);
        let classes = tasks.iter().map(|task| {
            let period =
                task.period_ns.map_or(self.settings.cycle_ms.millis(), SimDuration).max(SHORTEST_PERIOD);
            (period, task.tolerance_ns.map_or(period, SimDuration))
        });
        self.mode = Schedule::new(now, classes).map_or(Mode::Halt, Mode::Run);
    }

    /// Reads the inputs and runs the entry. Gives the processor's time.
    fn run(&mut self, entry: Entry, scan: Scan) -> Result<SimDuration, Stop> {
        for (variable, is_on) in self.switch_variables.into_iter().zip(self.switches) {
            variable.into_iter().for_each(|key| self.program.write(key, &is_on.into()));
        }
        let Some(text) = text_of(&mut *self.program) else { return Ok(SimDuration::ZERO) };
        self.ports.can.show_errors(text.machine.memory_mut());
        let fuel = text.machine.run_with(entry, text.cycle(scan), &mut self.ports)?;
        Ok(text.operation_time * fuel)
    }

    /// The class that the next wake scans, and how long that may take.
    fn next_scan(&self, now: SimTime) -> Option<(usize, Scan)> {
        match &self.mode {
            Mode::Run(schedule) if let Event::Scan(class) = schedule.event => {
                Some((class, Scan { now, watchdog: schedule.allowance(class) }))
            }
            _ => None,
        }
    }

    fn overrun(&self, class: usize, allowance: SimDuration) -> Diagnostic {
        let name = machine_of(&*self.program).map(|machine| machine.tasks()[class].name.as_str());
        let name = name.filter(|name| !name.is_empty()).unwrap_or("Cyclic#1");
        Diagnostic::error(text!("x20-overrun", class = name, limit = allowance.as_millis()))
            .hint(text!("x20-overrun-hint"))
    }

    fn clear_outputs(&mut self) {
        crate::image::inputs_and_outputs(self.program.image_mut()).1.fill(0);
    }

    fn stop_on(&mut self, cx: &mut Context<'_>, fault: Diagnostic) {
        self.ports.close(cx);
        self.clear_outputs();
        cx.notice(Level::Fault, fault.clone());
        self.mode = Mode::Faulted(fault);
    }

    fn report(&mut self, cx: &mut Context<'_>) {
        self.ports.flush(cx);
        self.program.take_warning().into_iter().for_each(|warning| cx.notice(Level::Warning, warning));
    }
}

impl Cpu for X20 {
    fn program_mut(&mut self) -> &mut dyn Program {
        &mut *self.program
    }

    fn shows_run(&self) -> bool {
        matches!(self.mode, Mode::Run(_))
    }

    fn scans(&self) -> (u64, SimDuration) {
        (self.scans, self.scan_time)
    }

    fn set_running(&mut self, cx: &mut Context<'_>, run: bool) {
        match (&self.mode, run) {
            (Mode::Halt, true) => self.enter_run(cx.now),
            (Mode::Faulted(_), true) => self.restart(cx, Restart::Warm),
            (Mode::Run(_), false) => {
                self.mode = Mode::Halt;
                self.clear_outputs();
            }
            _ => {}
        }
    }

    fn restart(&mut self, cx: &mut Context<'_>, restart: Restart) {
        if let Mode::Barred(_) = self.mode {
            return;
        }
        (self.has_started, self.scans, self.last_scan) = (true, 0, cx.now);
        self.ports.close(cx);
        self.clear_outputs();
        text_of(&mut *self.program).into_iter().for_each(|text| text.machine.reset(restart == Restart::Warm));
        self.enter_run(cx.now);
        let outcome = self.run(Entry::Start, Scan { now: cx.now, watchdog: START_WATCHDOG });
        self.report(cx);
        if let Err(stop) = outcome {
            self.stop_on(cx, Fault::of_stop(stop, START_WATCHDOG).diagnostic);
        }
    }

    fn load(&mut self, program: Box<dyn Program>) {
        self.install(program);
        self.has_started = false;
    }

    fn go_on_with(&mut self, now: SimTime, program: Box<dyn Program>) {
        if let (Some(old), Some(new)) = (machine_of(&*self.program), machine_of(&*program)) {
            let variables = old.variables();
            self.ports.can.relocate(|address| {
                let variable = variables.iter().find(|variable| variable.slot.address() == address)?;
                let moved = new.find(&variable.name).ok()??;
                (moved.type_name == variable.type_name).then_some(moved.slot.address())
            });
        }
        self.install(program);
        if self.shows_run() {
            self.enter_run(now);
        }
    }
}

impl Plc for X20 {
    fn program(&self) -> &dyn Program {
        &*self.program
    }

    fn fault(&self) -> Option<&Diagnostic> {
        match &self.mode {
            Mode::Faulted(fault) => Some(fault),
            _ => None,
        }
    }

    fn dialect(&self) -> Dialect {
        Dialect::Br
    }

    fn preview(&self, now: SimTime, until: &Until) -> Option<Pause> {
        let (class, scan) = self.next_scan(now)?;
        let mut copy = self.clone();
        text_of(&mut *copy.program)?.machine.stop_at(until);
        copy.run(Entry::Task(class), scan).err()?;
        Some(Pause::new(machine_of(&*copy.program)?.position()?, copy))
    }
}

impl Model for X20 {
    fn kind(&self) -> Text {
        text!("x20-kind")
    }

    fn status(&self) -> Status {
        match self.mode {
            Mode::Barred(SYSTEM_UPDATE) => Status::new(Health::Warning, text!("x20-status-boot")),
            Mode::Barred(_) => Status::new(Health::Warning, text!("x20-status-diagnosis")),
            _ => cpu::status(self),
        }
    }

    fn tags(&self) -> Vec<TagInfo> {
        self.listed_tags()
    }

    fn find_unlisted_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        cpu::find_variable(self, name)
    }

    fn read(&self, key: TagKey) -> Value {
        self.read_tag(key)
    }

    fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        self.write_tag(cx, key, value);
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        (self.settings, &self.ports, self.switches, self.has_started, self.scans, self.last_scan)
            .hash(hasher);
        std::mem::discriminant(&self.mode).hash(hasher);
        if let Mode::Run(schedule) = &self.mode {
            schedule.hash(hasher);
        }
        self.program.hash_state(hasher);
    }
}

impl Device for X20 {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        self.mode = Mode::Halt;
        match self.settings.mode_switch {
            position @ (SYSTEM_UPDATE | DIAGNOSIS) => {
                self.ports.close(cx);
                self.mode = Mode::Barred(position);
            }
            _ => self.restart(cx, if self.has_started { Restart::Warm } else { Restart::Cold }),
        }
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        (self.mode, self.ports) = (Mode::Off, Ports::default());
        self.clear_outputs();
    }

    fn deadline(&self) -> Option<SimTime> {
        match &self.mode {
            Mode::Run(schedule) => Some(schedule.time),
            _ => None,
        }
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        if let Mode::Run(schedule) = &self.mode
            && let Event::Overrun(class) = schedule.event
        {
            return self.stop_on(cx, self.overrun(class, schedule.allowance(class)));
        }
        let Some((class, scan)) = self.next_scan(cx.now) else { return };
        let outcome = self.run(Entry::Task(class), scan);
        self.report(cx);
        match (outcome, &mut self.mode) {
            (Ok(time), Mode::Run(schedule)) => {
                schedule.scanned(class, time);
                if class == 0 {
                    (self.scan_time, self.processor_time) = (cx.now - self.last_scan, time);
                    (self.scans, self.last_scan) = (self.scans + 1, cx.now);
                }
            }
            (Ok(_), _) => {}
            (Err(Stop::Watchdog(place)), _) => self.stop_on(cx, self.overrun(class, scan.watchdog).at(place)),
            (Err(stop), _) => self.stop_on(cx, Fault::of_stop(stop, scan.watchdog).diagnostic),
        }
    }

    fn receive(&mut self, cx: &mut Context<'_>, port: Port, frame: &[u8]) {
        self.ports.receive(cx, port, frame);
    }

    fn request(&mut self, cx: &mut Context<'_>, request: &dyn Request) -> Result<(), Text> {
        let fits =
            |program: &dyn Program| machine_of(program).map(drop).ok_or_else(|| text!("x20-needs-text"));
        cpu::take_program(self, cx, request, fits)
    }

    fn body(&self) -> Vec<Piece> {
        body::pieces(self)
    }

    fn controls(&self) -> Vec<ControlGroup> {
        vec![tags::switches(self), cpu::controls(self)]
    }
}
