//! The three-axis arm, with its parts and its operator's desk. It is an EPSNET master.

mod axes;
mod body;
mod controls;
mod exchange;
mod layout;
mod parts;
mod settings;
mod tags;

use std::hash::Hash;

use labtwin_core::body::Piece;
use labtwin_core::describe::{ControlGroup, Health, Status};
use labtwin_core::{Context, Device, Model, Node, Port, SimTime, StateHasher, tags_from_table};
use labtwin_text::{Text, text};

use axes::Axes;
use exchange::Exchange;
use parts::Parts;
pub use settings::{ByteAddress, Connection, Material, PartsSettings, Points, Services, Settings};

/// What the arm writes to the PLC: bits of %X3, then of %X4.
mod input {
    pub const AT_270: u8 = 0;
    pub const AT_0: u8 = 1;
    pub const AT_90: u8 = 2;
    pub const AT_180: u8 = 3;
    pub const AT_IN: u8 = 4;
    pub const AT_OUT: u8 = 5;
    pub const AT_TOP: u8 = 6;
    pub const AT_BOTTOM: u8 = 7;
    pub const START: u8 = 8;
    pub const STOP: u8 = 9;
    /// False while the emergency stop is pressed.
    pub const SAFE: u8 = 10;
    pub const PART_PRESENT: u8 = 11;
    pub const PART_METAL: u8 = 12;
    pub const HOLDING: u8 = 13;
}

/// What the arm reads from the PLC: bits of %Y3, then of %Y4.
mod output {
    pub const LEFT: u8 = 0;
    pub const RIGHT: u8 = 1;
    pub const OUT: u8 = 2;
    pub const IN: u8 = 3;
    pub const UP: u8 = 4;
    pub const DOWN: u8 = 5;
    pub const GRIP: u8 = 6;
    pub const GREEN: u8 = 8;
    pub const AMBER: u8 = 9;
    pub const RED: u8 = 10;
}

/// Sixteen signals, numbered as in [`input`] or [`output`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Signals(u16);

impl Signals {
    fn get(self, signal: u8) -> bool {
        self.0 >> signal & 1 == 1
    }

    fn set(&mut self, signal: u8, on: bool) {
        self.0 = self.0 & !(1 << signal) | u16::from(on) << signal;
    }
}

/// The model of the manipulator.
#[derive(Clone)]
pub struct Manipulator {
    axes: Axes,
    parts: Parts,
    exchange: Exchange,
    has_desk: bool,
    inputs: Signals,
    /// As last read from the PLC.
    outputs: Signals,
    /// Keys that are held. Each acts like its output.
    jog: Signals,
    /// The outside plays the arm, and the twin follows its traffic.
    is_following: bool,
}

impl Manipulator {
    /// An arm with all axes at 0.
    pub fn new(settings: &Settings) -> Self {
        let axes = Axes::new(settings);
        let mut arm = Self {
            parts: Parts::new(&settings.parts, axes.grip_frame()),
            axes,
            exchange: Exchange::new(settings.connection, settings.desk),
            has_desk: settings.desk,
            inputs: Signals(1 << input::SAFE),
            outputs: Signals::default(),
            jog: Signals::default(),
            is_following: false,
        };
        arm.sense();
        arm
    }

    /// Whether an output or its key is on.
    fn is_driven(&self, output: u8) -> bool {
        self.outputs.get(output) || self.jog.get(output)
    }

    fn sense(&mut self) {
        self.inputs.0 = self.inputs.0 & 0xFF00 | u16::from(self.axes.sensors());
        let waiting = self.parts.at_pick_up();
        self.inputs.set(input::PART_PRESENT, waiting.is_some());
        self.inputs.set(input::PART_METAL, waiting == Some(Material::Metal));
        self.inputs.set(input::HOLDING, self.parts.is_holding());
    }

    /// The gripper keeps its state, so that a part is not dropped.
    fn stop_motors(&mut self) {
        self.outputs.0 &= 1 << output::GRIP;
    }
}

impl Model for Manipulator {
    fn kind(&self) -> Text {
        text!("arm-kind")
    }

    fn status(&self) -> Status {
        match (self.inputs.get(input::SAFE), self.exchange.is_online()) {
            (false, _) => Status::new(Health::Fault, text!("arm-status-emergency")),
            (true, true) => Status::new(Health::On, text!("arm-status-online")),
            (true, false) => Status::new(Health::Warning, text!("arm-status-offline")),
        }
    }

    tags_from_table!(tags::TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        (&self.axes, &self.exchange, self.inputs, self.outputs, self.jog, self.is_following).hash(hasher);
        self.parts.hash_state(hasher);
    }
}

impl Device for Manipulator {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        self.is_following = false;
        self.exchange.begin(cx);
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        self.exchange.end();
        self.stop_motors();
    }

    fn deadline(&self) -> Option<SimTime> {
        self.exchange.deadline()
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        self.exchange.wake(cx);
        if self.exchange.must_stop() {
            self.stop_motors();
        }
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        self.exchange.receive(cx, frame, self.inputs, &mut self.outputs);
        if self.exchange.must_stop() {
            self.stop_motors();
        }
    }

    fn overhear(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        let before = self.inputs;
        self.is_following = true;
        self.exchange.overhear(cx.now, frame, &mut self.inputs, &mut self.outputs);
        self.axes.snap_to_sensors((self.inputs.0 & !before.0) as u8);
    }

    fn meet(&mut self, _: &mut Context<'_>, neighbours: &[Node]) {
        self.exchange.station.meet(neighbours);
    }

    fn moves(&self) -> bool {
        true
    }

    fn step(&mut self, cx: &mut Context<'_>) {
        if self.is_following && !self.exchange.is_still_heard(cx.now) {
            self.is_following = false;
            self.stop_motors();
        }
        // The emergency stop cuts the motors' supply, whatever the program does.
        if (cx.is_active || self.is_following) && self.inputs.get(input::SAFE) {
            let direction = |plus, minus| i64::from(self.is_driven(plus)) - i64::from(self.is_driven(minus));
            let directions =
                [(output::LEFT, output::RIGHT), (output::OUT, output::IN), (output::DOWN, output::UP)];
            let directions = directions.map(|(plus, minus)| direction(plus, minus));
            self.axes.step(directions);
            self.parts.work_gripper(self.is_driven(output::GRIP));
        }
        self.parts.step(self.axes.grip_frame());
        if !self.is_following {
            self.sense();
        }
    }

    fn body(&self) -> Vec<Piece> {
        body::pieces(self)
    }

    fn controls(&self) -> Vec<ControlGroup> {
        controls::groups(self)
    }
}
