//! The Virtual PLC as a device: its slots, its pins and its state.

mod axes;
mod calls;
mod console;
mod generator;
mod mirror;
mod oscilloscope;
mod tags;

use labtwin_core::body::{Finish, Piece, Surface};
use labtwin_core::describe::{Capture, Control, ControlGroup, ControlKind, Health, Status, Tint};
use labtwin_core::{Context, Device, Peer, Port, Request, SimTime, Value};
use labtwin_text::{Diagnostic, Text, text};
use serde::{Deserialize, Serialize};

use axes::Axis;
use calls::Task;
pub use console::{Console, ConsoleLine};
use oscilloscope::Oscilloscope;

use crate::ini::Settings;
use crate::layout::{
    DATA, DIOS, MAX_DIOS, MAX_SERVOS, Number, SAMPLES, SYSTEM, dio, header, servo, servo_at,
};
use crate::memory::Memory;
use crate::module::Module;
use crate::observer::Summary;
use crate::register::Register;
use crate::servo::frame::{Answer, ENABLED, FAULT, NO_REPLY};

const BUS: Port = Port(0);
const ID_COMPATIBILITY: i32 = 4033;
const DIGITAL_PINS: u32 = 16;
const ANALOG_PINS: usize = 4;

/// Asks a Virtual PLC to load a module and start it.
pub struct LoadModule(pub Module);

impl Request for LoadModule {}

/// What one cyclic function has cost since the start. Times are nanoseconds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Load {
    /// How many calls have begun.
    pub calls: u64,
    /// How many of them have passed their budget.
    pub overruns: u64,
    /// The last call that has ended.
    pub last: u64,
    /// The longest call.
    pub longest: u64,
    /// All calls together.
    pub busy: u64,
}

/// The terminals of `DIO[0]`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Pins {
    inputs: u16,
    outputs: u16,
    analog_inputs: [i32; ANALOG_PINS],
    analog_outputs: [i32; ANALOG_PINS],
}

/// What the PLC knows of itself, outside the shared memories.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Account {
    /// Whether the module's functions are being called.
    pub is_running: bool,
    /// Of `Program_01` to `Program_05`.
    pub loads: [Load; 5],
    /// The nanoseconds for which it has run.
    pub elapsed: u64,
    pins: Pins,
}

/// The TG Motion Virtual PLC.
#[derive(Clone)]
pub struct VirtualPlc {
    settings: Settings,
    module: Option<Module>,
    pub(crate) memory: Memory,
    axes: Vec<Axis>,
    account: Account,
    fault: Option<Diagnostic>,
    console: Console,
    oscilloscope: Oscilloscope,
    tasks: [Task; 3],
    /// In nanoseconds: the first cycle of the running module, the next slot, and the end of the last urgent call.
    started_at: u64,
    next_slot: u64,
    busy_until: u64,
    /// The PLC of another lab that this one shows, in place of running.
    mirrored: Option<Summary>,
}

impl VirtualPlc {
    /// A PLC with no drives yet.
    pub fn new(settings: Settings, module: Option<Module>) -> Self {
        let (memory, axes, account, fault, console, oscilloscope, tasks, mirrored) = Default::default();
        Self {
            settings,
            module,
            memory,
            axes,
            account,
            fault,
            console,
            oscilloscope,
            tasks,
            started_at: 0,
            next_slot: 0,
            busy_until: 0,
            mirrored,
        }
    }

    /// Tells it which places of `SERVO[]` have drives.
    pub fn set_axes(&mut self, indexes: impl IntoIterator<Item = u8>) {
        let mut indexes: Vec<u8> =
            indexes.into_iter().filter(|index| u32::from(*index) < MAX_SERVOS).collect();
        indexes.sort_unstable();
        indexes.dedup();
        self.axes = indexes.into_iter().map(Axis::new).collect();
    }

    /// The places of `SERVO[]` that have drives.
    pub fn axes(&self) -> impl Iterator<Item = u8> {
        self.axes.iter().map(|axis| axis.index)
    }

    /// The module that it holds.
    pub fn module(&self) -> Option<&Module> {
        self.module.as_ref()
    }

    /// The name of that module, or of the one that the observed PLC holds.
    pub fn module_name(&self) -> Option<&str> {
        self.mirrored
            .as_ref()
            .map_or(self.module.as_ref().map(Module::name), |summary| summary.module.as_deref())
    }

    /// While it shows the PLC of another lab: whether it may change that one.
    pub fn remote_permit(&self) -> Option<bool> {
        self.mirrored.as_ref().map(|summary| summary.may_write)
    }

    /// Its state and its loads.
    pub fn account(&self) -> &Account {
        &self.account
    }

    /// What stopped the module, until the next start.
    pub fn fault(&self) -> Option<&Diagnostic> {
        self.fault.as_ref()
    }

    /// What the module has printed.
    pub fn console(&self) -> &Console {
        &self.console
    }

    /// A register's value.
    pub fn register(&self, register: Register) -> Value {
        self.memory.read(register)
    }

    /// How the drive at a place of `SERVO[]` is doing, as the registers say.
    pub fn axis_status(&self, axis: u8) -> Status {
        let int = |offset| {
            self.register(Register { address: servo_at(axis.into()) + offset, number: Number::I32 }).int()
                as i32
        };
        match int(servo::STATUS) {
            FAULT => Status::new(Health::Fault, crate::servo::error_words(int(servo::ERROR))),
            ENABLED => Status::new(Health::On, crate::servo::status_words(ENABLED)),
            other => Status::new(
                if other > NO_REPLY { Health::Normal } else { Health::Warning },
                crate::servo::status_words(other),
            ),
        }
    }

    /// Calls end, and outputs and modes go to 0.
    fn stop(&mut self) {
        (self.account.is_running, self.tasks) = (false, Default::default());
        let mut memory = self.memory.open();
        for base in (0..MAX_SERVOS).map(servo_at) {
            [servo::MODE, servo::DIGITAL_OUT].into_iter().for_each(|offset| memory.set_int(base + offset, 0));
        }
        for base in (0..MAX_DIOS).map(|unit| DIOS.start + unit * dio::SIZE) {
            [dio::OUT, dio::AO].into_iter().for_each(|offset| memory.range(base + offset, 64).fill(0));
        }
    }

    fn fill_memories(&mut self) {
        self.memory = Memory::default();
        let mut memory = self.memory.open();
        memory.set_int(SYSTEM.start + header::COMPATIBILITY_ID, ID_COMPATIBILITY);
        memory.set_int(SYSTEM.start + header::DATA_SIZE, DATA.size as i32);
        memory.set_int(SYSTEM.start + header::SAMPLES_SIZE, SAMPLES.size as i32);
        for index in 0..MAX_SERVOS {
            let [kind, node, axis] = self.settings.identity(index);
            let members = [
                (servo::NUMBER, index as i32),
                (servo::TYPE, kind),
                (servo::NODE, node),
                (servo::AXIS, axis),
                (servo::PG_TYPE, 3),
            ];
            members.into_iter().for_each(|(offset, value)| memory.set_int(servo_at(index) + offset, value));
        }
        (0..MAX_DIOS)
            .for_each(|unit| memory.set_int(DIOS.start + unit * dio::SIZE + dio::NUMBER, unit as i32));
        for (offset, value) in [
            (dio::STATUS, ENABLED),
            (dio::INPUT_COUNT, DIGITAL_PINS as i32),
            (dio::OUTPUT_COUNT, DIGITAL_PINS as i32),
        ] {
            memory.set_int(DIOS.start + offset, value);
        }
    }

    /// Begins the slots anew, at the next whole cycle.
    fn align_slots(&mut self, now: SimTime) {
        self.memory.open().set_int(SYSTEM.start + header::CYCLE_TIME, self.settings.cycle.micros() as i32);
        (self.next_slot, self.busy_until) = (now.0.next_multiple_of(self.settings.cycle.nanos()), 0);
    }

    fn do_host_work(&mut self, cx: &mut Context<'_>, slot: u64) {
        let (memory, pins) = (&mut self.memory.open(), &mut self.account.pins);
        let analog = |first: u32| (DIOS.start + first..).step_by(4);
        match slot {
            0 => {
                self.axes.iter_mut().for_each(|axis| axis.take_inputs(memory));
                memory.set_int(DIOS.start + dio::IN, pins.inputs.into());
                analog(dio::AI)
                    .zip(pins.analog_inputs)
                    .for_each(|(address, value)| memory.set_int(address, value));
            }
            1 => {
                self.axes.iter().for_each(|axis| cx.send(BUS, axis.order(memory).encode()));
                pins.outputs = memory.int(DIOS.start + dio::OUT) as u16;
                analog(dio::AO)
                    .zip(&mut pins.analog_outputs)
                    .for_each(|(address, value)| *value = memory.int(address));
            }
            _ => self
                .axes
                .iter()
                .for_each(|axis| axis.generate(memory, f64::from(self.settings.cycle.micros()) / 1e6)),
        }
    }
}

impl Device for VirtualPlc {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        if self.mirrored.is_none() {
            self.fill_memories();
            self.align_slots(cx.now);
            if self.settings.autostarts {
                self.start(cx);
            }
        }
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        self.stop();
        self.set_axes(self.axes().collect::<Vec<u8>>());
        (self.fault, self.oscilloscope) = Default::default();
        (self.account.pins.outputs, self.account.pins.analog_outputs) = Default::default();
    }

    fn deadline(&self) -> Option<SimTime> {
        self.mirrored.is_none().then(|| SimTime(self.next_slot.max(self.busy_until)))
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        let (cycle, due) = (self.settings.cycle, self.next_slot);
        let slot = due % cycle.nanos() / cycle.slot_nanos();
        self.next_slot += cycle.slot_nanos();
        if slot <= 2 {
            self.do_host_work(cx, slot);
        }
        self.busy_until = cx.now.0;
        for program in [5, 4].into_iter().take(if slot == 3 { 2 } else { 1 }) {
            if self.account.is_running && due >= self.started_at {
                self.busy_until += self.call_urgent(cx, program);
            }
        }
        if slot == 3 {
            self.oscilloscope.run(&mut self.memory.open(), cycle);
            cx.sample();
        }
        if self.account.is_running && due >= self.started_at {
            self.account.elapsed += cycle.slot_nanos();
            self.run_tasks(cx, self.busy_until, self.next_slot);
        }
    }

    fn receive(&mut self, _: &mut Context<'_>, _: Port, frame: &[u8]) {
        if let Some(answer) = Answer::decode(frame)
            && let Some(axis) = self.axes.iter_mut().find(|axis| axis.index == answer.axis)
        {
            axis.answer = Some(answer);
        }
    }

    fn connected(&mut self, _: &mut Context<'_>, _: Peer) {
        self.begin_mirroring();
    }

    fn disconnected(&mut self, cx: &mut Context<'_>, _: Peer) {
        self.end_mirroring(cx);
    }

    fn receive_outside(&mut self, cx: &mut Context<'_>, _: Peer, line: &[u8]) {
        self.mirror(cx, line);
    }

    fn request(&mut self, cx: &mut Context<'_>, request: &dyn Request) -> Result<(), Text> {
        let LoadModule(module) = request.downcast().ok_or_else(|| text!("request-not-understood"))?;
        if self.mirrored.is_some() {
            self.forward_module(cx, module);
            return Ok(());
        }
        self.let_calls_end(cx);
        self.module = Some(module.clone());
        if cx.is_active {
            self.start(cx);
        }
        Ok(())
    }

    fn body(&self) -> Vec<Piece> {
        let lamp = Finish::lamp(
            if self.fault.is_some() { 0xE5483C } else { 0x3FD06A },
            self.account.is_running || self.fault.is_some(),
        );
        let pins = (0..8u8).flat_map(|pin| {
            let pin_lamp = |bits: u16, y: f32, tag: &str| {
                let finish = Finish::lamp(0xF5B13D, bits >> pin & 1 == 1);
                Piece::block([0.007, 0.006, 0.003], [0.012 * f32::from(pin) - 0.042, y, 0.055], finish)
                    .showing(format!("{tag}{pin}"))
            };
            [
                pin_lamp(self.account.pins.inputs, 0.085, "in"),
                pin_lamp(self.account.pins.outputs, 0.07, "out"),
            ]
        });
        let case = [
            Piece::block([0.12, 0.16, 0.11], [0.0, 0.08, 0.0], Finish::new(0x1F4E8C, Surface::Paint)),
            Piece::block([0.1, 0.02, 0.012], [0.0, 0.04, 0.058], Finish::new(0x3E9B57, Surface::Matt)),
            Piece::block([0.02, 0.01, 0.004], [-0.036, 0.135, 0.055], lamp).showing("running"),
        ];
        case.into_iter().chain(pins).collect()
    }

    fn controls(&self) -> Vec<ControlGroup> {
        let control = |label, tag, kind, tint, on| Control { label, tag, kind, tint, key: None, on };
        let controls = vec![
            control(
                text!("plc-control-run"),
                "running",
                ControlKind::Switch,
                Tint::Green,
                self.account.is_running,
            ),
            control(text!("tg-control-restart"), "restart", ControlKind::Button, Tint::Plain, false),
        ];
        vec![ControlGroup { title: text!("tg-kind"), controls }]
    }

    fn capture(&self) -> Option<Capture> {
        oscilloscope::capture(&self.memory)
    }
}
