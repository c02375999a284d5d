//! A compiled Structured Text program, as a PLC sees it.

use std::any::Any;
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

use labtwin_core::{Domain, SimDuration, SimTime, StateHasher, TagInfo, TagKey, Value, ValueType};
use labtwin_st::{
    self as st, Cycle, Dialect, Entry, Machine, Position, Slot, Stop, Target, Until, VariableInfo,
};
use labtwin_text::{Diagnostic, Source, Text, text};

use crate::{Fault, FaultKind, LiveValue, Program, Restart, Scan};

/// What the PLC that speaks a dialect adds to its library.
pub(crate) fn target(dialect: Dialect) -> Target<'static> {
    match dialect {
        Dialect::Br => Target { dialect, declarations: crate::x20::DECLARATIONS },
        _ => dialect.into(),
    }
}

/// A program in Structured Text. A PLC with tasks or native blocks of its own runs the machine itself.
#[derive(Clone)]
pub struct StructuredText {
    /// The code and its memory.
    pub machine: Machine,
    /// What one unit of fuel costs the simulated CPU.
    pub operation_time: SimDuration,
    version: [u8; 2],
    /// When each task is next to run.
    due: Vec<SimTime>,
}

impl StructuredText {
    pub(crate) fn new(machine: Machine, version: [u8; 2]) -> Self {
        let operation_time = SimDuration(match machine.dialect() {
            Dialect::Mosaic => 200,
            Dialect::Br => 10,
            Dialect::Iec => 1,
        });
        Self { due: vec![SimTime::ZERO; machine.tasks().len()], machine, operation_time, version }
    }

    /// The time and the fuel of a run that may last until the watchdog.
    pub fn cycle(&self, scan: Scan) -> Cycle {
        Cycle { now_ns: scan.now.0, fuel: scan.watchdog.0 / self.operation_time.0 }
    }

    /// Runs the tasks that are due, the most urgent first, and gives the fuel used.
    /// A task whose period is shorter than the PLC's cycle runs once in each scan.
    fn run_due(&mut self, scan: Scan) -> Result<u64, Stop> {
        let (cycle, mut used) = (self.cycle(scan), 0);
        for (task, due) in self.due.iter_mut().enumerate().filter(|(_, due)| **due <= scan.now) {
            if let Some(period) = self.machine.tasks()[task].period_ns {
                due.0 = scan.now.0.saturating_add(period - (scan.now.0 - due.0) % period);
            }
            used += self
                .machine
                .run(Entry::Task(task), Cycle { fuel: cycle.fuel.saturating_sub(used), ..cycle })?;
        }
        Ok(used)
    }
}

impl Fault {
    /// What it means to a PLC that a run under this watchdog has stopped.
    pub fn of_stop(stop: Stop, watchdog: SimDuration) -> Self {
        let overrun = || Diagnostic::error(text!("plc-fault-watchdog", limit = watchdog.as_millis()));
        match stop {
            Stop::Fault(diagnostic) => Self { kind: FaultKind::Execution, diagnostic },
            Stop::Watchdog(place) => {
                let written = place.source.text.get(place.span.clone()).unwrap_or_default();
                let keyword = written.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next();
                let hint = match keyword.unwrap_or_default().to_ascii_uppercase().as_str() {
                    "FOR" => text!("plc-watchdog-for-hint"),
                    "WHILE" | "REPEAT" => text!("plc-watchdog-hint"),
                    _ => text!("plc-watchdog-call-hint"),
                };
                Self { kind: FaultKind::Watchdog, diagnostic: overrun().hint(hint).at(place) }
            }
            // A debugger's copy that is run again can never finish its scan.
            Stop::Paused => Self { kind: FaultKind::Watchdog, diagnostic: overrun() },
        }
    }
}

fn tag(variable: VariableInfo) -> TagInfo {
    let domain = match variable.domain {
        st::Domain::Bool => Domain::Bool,
        st::Domain::Int(least, most) => Domain::Int(least, most),
        st::Domain::Single => Domain::Single,
        st::Domain::Real => ValueType::LREAL.domain,
        st::Domain::Choice(names) => Domain::Choice(names.into_iter().map(Into::into).collect()),
        st::Domain::Text => Domain::Text,
    };
    let about = match crate::image::address_of(variable.slot, variable.scalar) {
        Some(address) => text!("tag-variable-at", address = address.to_string()),
        None => text!("tag-variable"),
    };
    TagInfo {
        name: variable.name,
        key: TagKey(variable.slot.to_bits()),
        kind: ValueType { name: variable.type_name.into(), domain },
        unit: variable.unit,
        writable: variable.is_writable,
        about,
    }
}

fn tag_value(value: st::Value) -> Value {
    match value {
        st::Value::Bool(bit) => Value::Bool(bit),
        st::Value::Int(number) => Value::Int(number),
        st::Value::Single(number) => Value::Single(number),
        st::Value::Real(number) => Value::Real(number),
        st::Value::Text(text) => text.into(),
    }
}

impl Program for StructuredText {
    fn sources(&self) -> &[Arc<Source>] {
        self.machine.sources()
    }

    fn image(&self) -> &[u8] {
        &self.machine.memory()[st::image::ALL]
    }

    fn image_mut(&mut self) -> &mut [u8] {
        &mut self.machine.memory_mut()[st::image::ALL]
    }

    fn restart(&mut self, restart: Restart, scan: Scan) -> Result<(), Fault> {
        self.machine.reset(restart == Restart::Warm);
        self.due.fill(scan.now);
        self.machine
            .run(Entry::Start, self.cycle(scan))
            .map(drop)
            .map_err(|stop| Fault::of_stop(stop, scan.watchdog))
    }

    fn scan(&mut self, scan: Scan) -> Result<SimDuration, Fault> {
        self.run_due(scan)
            .map(|fuel| self.operation_time * fuel)
            .map_err(|stop| Fault::of_stop(stop, scan.watchdog))
    }

    fn scan_until(&mut self, scan: Scan, until: &Until) -> Option<Position> {
        self.machine.stop_at(until);
        self.run_due(scan).err().and_then(|_| self.machine.position())
    }

    fn adopt(&mut self, old: &dyn Program) -> bool {
        let Some(old) = (old as &dyn Any).downcast_ref::<Self>() else { return false };
        self.machine.adopt(&old.machine);
        for (task, due) in self.machine.tasks().iter().zip(&mut self.due) {
            let same = old.machine.tasks().iter().position(|before| before == task);
            *due = same.map_or(SimTime::ZERO, |same| old.due[same]);
        }
        true
    }

    fn take_warning(&mut self) -> Option<Diagnostic> {
        self.machine.take_warning()
    }

    fn variables(&self) -> Vec<TagInfo> {
        self.machine.variables_beside(crate::cpu::OWN_TAGS).into_iter().map(tag).collect()
    }

    fn find_variable(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        Ok(self.machine.find(name)?.map(tag))
    }

    fn read(&self, key: TagKey) -> Value {
        tag_value(self.machine.read(Slot::from_bits(key.0)))
    }

    fn write(&mut self, key: TagKey, value: &Value) {
        let value = match value {
            Value::Bool(bit) => st::Value::Bool(*bit),
            Value::Int(number) => st::Value::Int(*number),
            Value::Single(number) => st::Value::Single(*number),
            Value::Real(number) => st::Value::Real(*number),
            Value::Text(text) => st::Value::Text(text.to_string()),
        };
        self.machine.write(Slot::from_bits(key.0), &value);
    }

    fn statement_lines(&self, file: usize) -> Vec<usize> {
        self.machine.statement_lines(file)
    }

    fn live_values(&self, file: usize, lines: Range<usize>) -> Vec<LiveValue> {
        let values = self.machine.live_values(file, lines).into_iter();
        values
            .map(|st::LiveValue { line, name, value, tag }| LiveValue {
                line,
                name,
                value: tag_value(value),
                tag,
            })
            .collect()
    }

    fn version(&self) -> [u8; 2] {
        self.version
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        (&self.machine, &self.due).hash(hasher);
    }
}
