//! A CANopen node as a device of the lab.

mod body;
mod tags;

use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::body::Piece;
use labtwin_core::describe::{BitField, ControlGroup, Health, StateMachine, Status};
use labtwin_core::settings::Bounded;
use labtwin_core::{
    Context, Device, Level, Model, Port, SimDuration, SimTime, StateHasher, TagInfo, TagKey, Value,
};
use labtwin_text::{Diagnostic, Text, text};

use crate::dictionary::{Address, DataType, Description, Row};
use crate::drive::power::{self, PowerState};
use crate::drive::{Coupling, Drive, objects};
use crate::link::{Profile, Rpdo};
use crate::stack::{Link, NmtState, Stack};
use crate::{BitRate, ErrorState, Frame, Personality, ids};

const BOOT_TIME: SimDuration = SimDuration::from_millis(100);
const LEGACY_BOOT_TIME: SimDuration = SimDuration::from_secs(4);
const COMPLAINT_MEMORY: SimDuration = SimDuration::from_secs(5);
const MOST_COMPLAINTS: usize = 16;

/// A node-ID.
pub type NodeNumber = Bounded<1, 127>;

/// How an IclA D065 is set up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DriveSettings {
    /// Its node-ID, which is also its serial number.
    pub node_id: NodeNumber,
    /// Which CANopen it speaks.
    pub personality: Personality,
    /// Its bit rate, or nothing for the segment's.
    pub bit_rate: Option<BitRate>,
    /// Whether a machine turns with its shaft and writes `shaft_angle`. The machine then draws it too.
    pub is_loaded: bool,
}

impl Default for DriveSettings {
    fn default() -> Self {
        Self {
            node_id: Bounded::new(127),
            personality: Personality::Standard,
            bit_rate: None,
            is_loaded: false,
        }
    }
}

/// What a scene allows a drive. A real one is given these before it is first written to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Limits {
    /// The least and the greatest position, in Inc: 607Dh.
    pub range: Option<[i32; 2]>,
    /// In Inc/s: 607Fh.
    pub speed: Option<u32>,
}

/// A node with its dictionary, which may be a drive. Its one port is for the CAN bus.
#[derive(Debug, Clone, Hash)]
pub struct CanopenNode {
    stack: Stack,
    drive: Option<Drive>,
    limits: Limits,
    has_power: bool,
    /// The latest reasons for ignoring something, and when each last applied.
    complaints: Vec<(Text, SimTime)>,
}

impl CanopenNode {
    /// An IclA D065.
    pub fn icla(settings: DriveSettings) -> Self {
        let DriveSettings { node_id, personality, bit_rate, is_loaded } = settings;
        let description = Arc::new(objects::icla(personality, node_id.get()));
        let is_legacy = personality == Personality::IclaLegacy;
        let boot_time = if is_legacy { LEGACY_BOOT_TIME } else { BOOT_TIME };
        let mut stack = Stack::new(description, link(node_id, bit_rate), boot_time, is_legacy);
        let coupling = if is_loaded { Coupling::Loaded } else { Coupling::Free };
        let drive = Some(Drive::new(&mut stack.dictionary, personality, coupling));
        Self { stack, drive, limits: Limits::default(), has_power: false, complaints: Vec::new() }
    }

    /// The node that a vendor's file describes. With a controlword and a statusword it is a drive.
    pub fn described(description: Arc<Description>, node_id: NodeNumber, bit_rate: Option<BitRate>) -> Self {
        let has_word = |index| {
            description.entry(Address::new(index, 0)).is_some_and(|entry| entry.data_type == DataType::U16)
        };
        let is_drive = has_word(0x6040) && has_word(0x6041);
        let mut stack = Stack::new(description, link(node_id, bit_rate), BOOT_TIME, false);
        let drive =
            is_drive.then(|| Drive::new(&mut stack.dictionary, Personality::Standard, Coupling::Ideal));
        Self { stack, drive, limits: Limits::default(), has_power: false, complaints: Vec::new() }
    }

    /// Gives a drive its limits and, where the usual one is wrong, the Inc in a turn of its shaft.
    #[must_use]
    pub fn fitted(mut self, limits: Limits, inc_per_turn: Option<f64>) -> Self {
        let Some(drive) = &mut self.drive else { return self };
        inc_per_turn.into_iter().for_each(|scale| drive.shaft.inc_per_radian = scale / std::f64::consts::TAU);
        let range = limits
            .range
            .into_iter()
            .flat_map(|range| drive.slots.range.into_iter().zip(range.map(|end| end as u32)));
        for (slot, value) in range.chain(limits.speed.map(|speed| (drive.slots.fastest, speed))) {
            self.stack.dictionary.set(slot, value.into());
            if self.stack.dictionary.is_described(slot) {
                self.stack.save(slot);
            }
        }
        Self { limits, ..self }
    }

    pub(crate) fn profile(&self) -> Profile {
        let controlword = self.drive.as_ref().map(|drive| drive.slots.controlword);
        let rpdos = self.stack.rpdo_heads().map(|(index, id, first)| {
            (index, Rpdo { id: Some(id), starts_with_controlword: first.is_some() && first == controlword })
        });
        Profile { limits: self.limits, rpdos: rpdos.collect() }
    }

    /// The node-ID under which it answers now. 255 is none.
    pub fn node_id(&self) -> u8 {
        self.stack.link().node_id
    }

    /// Its dictionary, with the values of the moment.
    pub fn rows(&self) -> Vec<Row> {
        self.stack.dictionary.rows()
    }

    /// The layout of its dictionary, from which an EDS file can be written.
    pub fn description(&self) -> &Description {
        &self.stack.dictionary.description
    }

    /// A program repeats its mistake in every cycle, and the user needs to read it once.
    fn is_news(&mut self, now: SimTime, why: &Text) -> bool {
        self.complaints.retain(|(_, time)| now - *time < COMPLAINT_MEMORY);
        if let Some((_, time)) = self.complaints.iter_mut().find(|(known, _)| known == why) {
            *time = now;
            return false;
        }
        let has_room = self.complaints.len() < MOST_COMPLAINTS;
        self.complaints.extend(has_room.then(|| (why.clone(), now)));
        has_room
    }

    /// Ends a call. An error says why the drive ignores what has just been written.
    fn settle(&mut self, cx: &mut Context<'_>) -> Result<(), Text> {
        let outcome = self.drive.as_mut().map_or(Ok(()), |drive| drive.react(cx, &mut self.stack));
        self.stack.events = Default::default();
        self.stack.settle(cx);
        outcome
    }
}

fn link(node_id: NodeNumber, bit_rate: Option<BitRate>) -> Link {
    Link { node_id: node_id.get() as u8, bit_rate: bit_rate.map(BitRate::get) }
}

impl Model for CanopenNode {
    fn kind(&self) -> Text {
        let id = self.node_id();
        match &self.drive {
            Some(drive) if drive.is_legacy() => text!("drive-kind-legacy", id = id),
            Some(drive) if drive.shaft.coupling != Coupling::Ideal => text!("drive-kind", id = id),
            _ if self.description().product.is_empty() => text!("canopen-kind", id = id),
            _ => text!("canopen-kind-named", product = &self.description().product, id = id),
        }
    }

    fn status(&self) -> Status {
        let nmt = self.stack.state();
        if self.stack.controller.state() == ErrorState::BusOff {
            return Status::new(Health::Fault, text!("can-status-bus-off"));
        }
        let Some(drive) = self.drive.as_ref().filter(|_| nmt != NmtState::Initialising) else {
            return Status::new(
                if nmt == NmtState::Operational { Health::On } else { Health::Warning },
                nmt.name(),
            );
        };
        let states = || text!("drive-status", nmt = nmt.name(), state = drive.state().name());
        match (drive.fault(), drive.state()) {
            (Some(cause), _) => Status::new(Health::Fault, text!("drive-status-fault", cause = cause)),
            (None, PowerState::OperationEnabled) => Status::new(Health::On, states()),
            (None, _) => Status::new(Health::Normal, states()),
        }
    }

    fn tags(&self) -> Vec<TagInfo> {
        self.listed_tags()
    }

    fn find_unlisted_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        self.entry_tag(name)
    }

    fn read(&self, key: TagKey) -> Value {
        self.read_tag(key)
    }

    fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        self.write_tag(cx, key, value);
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for CanopenNode {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        // It has been following a real node.
        if self.has_power {
            self.power_off(cx);
        }
        self.has_power = true;
        self.stack.power_on(cx);
        self.stack.settle(cx);
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        self.has_power = false;
        self.stack.power_off();
        if let Some(drive) = &mut self.drive {
            drive.power_off(&mut self.stack.dictionary);
        }
    }

    fn deadline(&self) -> Option<SimTime> {
        self.stack.deadline()
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        self.stack.wake(cx);
        // No frame has come, so there is none to blame.
        let _ = self.settle(cx);
    }

    fn receive(&mut self, cx: &mut Context<'_>, port: Port, frame: &[u8]) {
        for why in [self.stack.receive(cx, frame), self.settle(cx)].into_iter().filter_map(Result::err) {
            if let Some(frame) = Frame::decode(frame).filter(|_| self.is_news(cx.now, &why)) {
                let message = text!("canopen-ignored", frame = frame.to_string(), why = why.clone());
                cx.notice(Level::Warning, Diagnostic::warning(message));
            }
            cx.ignore(port, why);
        }
    }

    fn overhear(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        let Some(frame) = Frame::decode(frame) else { return };
        self.has_power = true;
        let reported = self.stack.follow(cx, &frame);
        reported.iter().for_each(|(slot, value)| self.stack.dictionary.set(*slot, *value));
        // The real drive's own word says whether it has lost its master.
        self.stack.events.has_lost_master = false;
        let _ = self.settle(cx);
        if let Some(drive) = &mut self.drive {
            if frame.id() == ids::SYNC {
                drive.note_sync(cx.now);
            }
            drive.follow(cx.now, &mut self.stack.dictionary, &reported);
        }
    }

    fn moves(&self) -> bool {
        self.drive.is_some()
    }

    fn step(&mut self, cx: &mut Context<'_>) {
        if let Some(drive) = &mut self.drive {
            drive.step(cx, &mut self.stack);
        }
        if self.stack.dictionary.has_changed {
            self.stack.settle(cx);
        }
    }

    fn body(&self) -> Vec<Piece> {
        body::pieces(self)
    }

    fn controls(&self) -> Vec<ControlGroup> {
        self.drive.iter().map(tags::controls).collect()
    }

    fn state_machines(&self) -> Vec<StateMachine> {
        let nmt = NmtState::diagram(self.has_power.then_some(self.stack.state()));
        let power =
            self.drive.iter().map(|drive| PowerState::diagram(self.has_power.then_some(drive.state())));
        power.chain([nmt]).collect()
    }

    fn bit_fields(&self) -> Vec<BitField> {
        let Some(drive) = &self.drive else { return Vec::new() };
        let field = |title, slot, bits| BitField { title, value: self.stack.dictionary.get(slot), bits };
        vec![
            field(text!("drive-controlword"), drive.slots.controlword, power::control_bits()),
            field(text!("drive-statusword"), drive.slots.statusword, power::status_bits()),
        ]
    }
}
