//! The Virtual PLC's tags: its state, each function's load, its pins, and every register.

use std::hash::Hash;

use labtwin_core::describe::{Health, Status};
use labtwin_core::{Context, Model, StateHasher, TagInfo, TagKey, Value, ValueType};
use labtwin_text::{Text, text};

use super::{ANALOG_PINS, DIGITAL_PINS, VirtualPlc};
use crate::ini::CycleTime;
use crate::module::PROGRAMS;
use crate::register::{self, Register};

/// A key is a family's place here, times 256, plus a number within it.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    Running,
    Faulted,
    Restart,
    Cycle,
    Calls,
    Overruns,
    Last,
    Longest,
    Load,
    Input,
    Output,
    AnalogInput,
    AnalogOutput,
}

use Family::{
    AnalogInput, AnalogOutput, Calls, Cycle, Faulted, Input, Last, Load, Longest, Output, Overruns, Restart,
    Running,
};

const FAMILIES: [Family; 13] = [
    Running,
    Faulted,
    Restart,
    Cycle,
    Calls,
    Overruns,
    Last,
    Longest,
    Load,
    Input,
    Output,
    AnalogInput,
    AnalogOutput,
];

fn parts(key: TagKey) -> (Family, usize) {
    (FAMILIES[key.0 as usize >> 8], key.0 as usize & 0xFF)
}

impl Family {
    fn numbers(self) -> std::ops::Range<usize> {
        match self {
            Running | Faulted | Restart | Cycle => 0..1,
            Calls | Overruns | Last | Longest | Load => 1..6,
            Input | Output => 0..DIGITAL_PINS as usize,
            AnalogInput | AnalogOutput => 0..ANALOG_PINS,
        }
    }

    fn info(self, number: usize) -> TagInfo {
        let program = PROGRAMS.get(number).copied().unwrap_or_default();
        let (word, kind, unit, about) = match self {
            Running => ("running", ValueType::BOOL, "", text!("tg-tag-running")),
            Faulted => ("faulted", ValueType::BOOL, "", text!("tag-plc-faulted")),
            Restart => ("restart", ValueType::BOOL, "", text!("tg-tag-restart")),
            Cycle => ("cycle_us", ValueType::integer("UDINT", 250, 1000), "µs", text!("tg-tag-cycle")),
            Calls => ("calls", ValueType::ULINT, "", text!("tg-tag-calls", program = program)),
            Overruns => ("overruns", ValueType::ULINT, "", text!("tg-tag-overruns", program = program)),
            Last => ("last", ValueType::LREAL, "µs", text!("tg-tag-last", program = program)),
            Longest => ("longest", ValueType::LREAL, "µs", text!("tg-tag-longest", program = program)),
            Load => ("load", ValueType::LREAL, "%", text!("tg-tag-load", program = program)),
            Input => ("in", ValueType::BOOL, "", text!("tg-tag-in", pin = number)),
            Output => ("out", ValueType::BOOL, "", text!("tg-tag-out", pin = number)),
            AnalogInput => ("ai", ValueType::DINT, "", text!("tg-tag-ai", pin = number)),
            AnalogOutput => ("ao", ValueType::DINT, "", text!("tg-tag-ao", pin = number)),
        };
        TagInfo {
            name: if self.numbers().len() == 1 { word.to_owned() } else { format!("{word}{number}") },
            key: TagKey(((self as usize) << 8 | number) as u64),
            kind,
            unit,
            writable: matches!(self, Running | Restart | Cycle | Input | AnalogInput),
            about,
        }
    }
}

impl VirtualPlc {
    /// The share of the time since the start that a function has taken, in percent.
    pub fn load(&self, program: usize) -> f64 {
        100.0 * self.account.loads[program - 1].busy as f64 / self.account.elapsed.max(1) as f64
    }

    fn set_cycle(&mut self, cx: &mut Context<'_>, cycle: CycleTime) {
        if std::mem::replace(&mut self.settings.cycle, cycle) != cycle {
            self.align_slots(cx.now);
            if self.account.is_running {
                self.start(cx);
            }
        }
    }
}

impl Model for VirtualPlc {
    fn kind(&self) -> Text {
        text!("tg-kind")
    }

    fn status(&self) -> Status {
        match (&self.fault, self.account.is_running) {
            (Some(_), _) => Status::new(Health::Fault, text!("plc-status-fault")),
            _ if self.mirrored.is_some() => Status::new(Health::Real, text!("tg-status-remote")),
            (None, true) => Status::new(Health::On, text!("plc-status-run")),
            (None, false) => Status::new(Health::Warning, text!("plc-status-halt")),
        }
    }

    fn tags(&self) -> Vec<TagInfo> {
        let own =
            FAMILIES.into_iter().flat_map(|family| family.numbers().map(move |number| family.info(number)));
        own.chain(register::listed(self.axes().map(u32::from))).collect()
    }

    fn find_unlisted_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        register::find(name)
    }

    fn read(&self, key: TagKey) -> Value {
        if let Some(register) = Register::of_key(key) {
            return self.memory.read(register);
        }
        let ((family, number), pins) = (parts(key), &self.account.pins);
        let load = || &self.account.loads[number - 1];
        match family {
            Running => self.account.is_running.into(),
            Faulted => self.fault.is_some().into(),
            Restart => false.into(),
            Cycle => self.settings.cycle.micros().into(),
            Calls => load().calls.into(),
            Overruns => load().overruns.into(),
            Last => (load().last as f64 / 1e3).into(),
            Longest => (load().longest as f64 / 1e3).into(),
            Load => self.load(number).into(),
            Input => (pins.inputs >> number & 1 == 1).into(),
            Output => (pins.outputs >> number & 1 == 1).into(),
            AnalogInput => pins.analog_inputs[number].into(),
            AnalogOutput => pins.analog_outputs[number].into(),
        }
    }

    fn check(&self, key: TagKey, value: &Value) -> Result<(), Text> {
        match Register::of_key(key) {
            None if parts(key).0 == Cycle => CycleTime::new(value.int()).map(drop),
            _ => Ok(()),
        }
    }

    fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        let register = Register::of_key(key);
        if self.mirrored.is_some() {
            let name = register.map_or_else(|| parts(key).0.info(parts(key).1).name, Register::name);
            return self.forward_write(cx, name, &value);
        }
        if let Some(register) = register {
            return self.memory.open().write(register, &value);
        }
        let ((family, number), pins) = (parts(key), &mut self.account.pins);
        match (family, value.is_true()) {
            (Input, is_on) => pins.inputs = pins.inputs & !(1 << number) | u16::from(is_on) << number,
            (AnalogInput, _) => pins.analog_inputs[number] = value.int() as i32,
            (Cycle, _) => CycleTime::new(value.int()).into_iter().for_each(|cycle| self.set_cycle(cx, cycle)),
            (Running, false) if self.account.is_running => self.stop(),
            (Running, true) if cx.is_active && !self.account.is_running => self.start(cx),
            (Restart, true) if cx.is_active => self.start(cx),
            _ => {}
        }
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        (&self.settings, &self.account, self.fault.is_some(), self.tasks, self.oscilloscope.progress())
            .hash(hasher);
        (self.started_at, self.next_slot, self.busy_until, self.console.total(), self.mirrored.is_some())
            .hash(hasher);
        self.axes.iter().for_each(|axis| axis.hash_state(hasher));
        self.memory.hash_state(hasher);
    }
}
