//! What an editor must know of each kind of bus and device.

use labtwin_text::{Text, text};
use ron::error::Error;

use super::Section;
use crate::buses::BusEntry;
use crate::devices::DeviceEntry;
use crate::syntax::options;

/// Where a device takes a cable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Socket {
    /// The field that names the bus.
    pub field: &'static str,
    /// The kind of bus that fits.
    pub bus_kind: &'static str,
}

/// How a field is best filled in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `true` or `false`.
    Switch,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// Text, which the file puts in quotes.
    Words,
    /// A number, a list or any other RON.
    Value,
}

/// A kind of bus or device.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kind {
    /// As a scene writes it.
    pub name: &'static str,
    /// Whether it is a bus or a device.
    pub section: Section,
    /// What a new one is called. Empty if it cannot be made without a file.
    pub usual_name: &'static str,
    /// In the order of its ports.
    pub sockets: &'static [Socket],
    /// The field of its address, and the first address to offer.
    pub address: Option<(&'static str, u8)>,
}

const fn bus(name: &'static str, usual_name: &'static str) -> Kind {
    Kind { section: Section::Buses, ..device(name, usual_name, &[]) }
}

const fn device(name: &'static str, usual_name: &'static str, sockets: &'static [Socket]) -> Kind {
    Kind { name, section: Section::Devices, usual_name, sockets, address: None }
}

const fn socket(field: &'static str, bus_kind: &'static str) -> Socket {
    Socket { field, bus_kind }
}

const EPSNET: &[Socket] = &[socket("bus", "Epsnet")];
const COMPUTER: &[Socket] = &[socket("bus", "Epsnet"), socket("network", "Ethernet")];
const PROFIBUS: &[Socket] = &[socket("bus", "Profibus")];
const SERVO_BUS: &[Socket] = &[socket("bus", "ServoBus")];
const CAN: &[Socket] = &[socket("bus", "Can")];
const X20: &[Socket] = &[socket("can", "Can"), socket("serial", "Rs232"), socket("second_serial", "Rs232")];

/// Every kind, with each bus before the devices that belong to it.
pub static KINDS: &[Kind] = &[
    bus("Epsnet", "epsnet"),
    device("Tecomat", "plc", EPSNET).addressed("address", 0),
    device("Manipulator", "arm", EPSNET).addressed("address", 100),
    device("Terminal", "terminal", EPSNET),
    bus("Ethernet", "network"),
    device("StudentPc", "pc", COMPUTER),
    device("Router", "router", &[socket("network", "Ethernet")]),
    device("Gateway", "gateway", COMPUTER),
    bus("Can", "can"),
    device("X20", "plc", X20),
    device("Icla", "drive", CAN).addressed("node_id", 2),
    device("CanopenNode", "", CAN).addressed("node_id", 2),
    device("CanTool", "tool", CAN),
    device("OmniRobot", "robot", &[]),
    device("Floor", "floor", &[]),
    bus("Profibus", "dp"),
    device("DpMaster", "master", PROFIBUS).addressed("address", 2),
    device("DpTool", "tool", PROFIBUS).addressed("address", 1),
    device("DpSlave", "io", PROFIBUS).addressed("address", 8),
    device("Coupler", "coupler", &[socket("bus", "Profibus"), socket("segment", "ProfibusPa")]),
    bus("ProfibusPa", "pa"),
    device("PaDevice", "transmitter", &[socket("bus", "ProfibusPa")]).addressed("address", 10),
    device("Tank", "tank", &[]),
    bus("ServoBus", "servos"),
    device("TgMotion", "tg", SERVO_BUS),
    device("Servo", "servo", SERVO_BUS).addressed("axis", 0),
    device("XyTable", "table", &[]),
    bus("Rs232", "rs232"),
    device("Mouse", "mouse", &[socket("bus", "Rs232")]),
    device("Box", "box", &[]),
    device("Conveyor", "belt", &[]),
    device("Pusher", "pusher", &[]),
    device("LightBarrier", "barrier", &[]),
    device("Button", "button", &[]),
    device("Lamp", "lamp", &[]),
    device("Wall", "wall", &[]),
    device("Patch", "patch", &[]),
    device("Machine", "", &[]),
];

impl Kind {
    const fn addressed(self, field: &'static str, first: u8) -> Self {
        Self { address: Some((field, first)), ..self }
    }

    /// By the word that a scene writes.
    pub fn named(name: &str) -> Option<&'static Self> {
        KINDS.iter().find(|kind| kind.name == name)
    }

    /// What people call it.
    pub fn title(&self) -> Text {
        match self.name {
            "Epsnet" => Text::verbatim("EPSNET"),
            "Tecomat" => text!("kind-tecomat"),
            "Manipulator" => text!("kind-manipulator"),
            "StudentPc" => text!("kind-student-pc"),
            "Router" => text!("kind-router"),
            "Gateway" => text!("kind-gateway"),
            "Can" => Text::verbatim("CAN"),
            "X20" => text!("kind-x20"),
            "Icla" => text!("kind-icla"),
            "CanopenNode" => text!("kind-canopen-node"),
            "CanTool" => text!("kind-can-tool"),
            "OmniRobot" => text!("kind-omni-robot"),
            "Floor" => text!("kind-floor"),
            "Profibus" => Text::verbatim("Profibus DP"),
            "DpMaster" => text!("kind-dp-master"),
            "DpTool" => text!("kind-dp-tool"),
            "DpSlave" => text!("kind-dp-slave"),
            "Coupler" => text!("kind-coupler"),
            "ProfibusPa" => Text::verbatim("Profibus PA"),
            "PaDevice" => text!("kind-pa-device"),
            "Tank" => text!("kind-tank"),
            "ServoBus" => text!("kind-servo-bus"),
            "TgMotion" => text!("tg-kind"),
            "Servo" => text!("kind-servo"),
            "XyTable" => text!("xy-kind"),
            "Terminal" => text!("terminal-kind"),
            "Box" => text!("kind-box"),
            "Conveyor" => text!("kind-conveyor"),
            "Pusher" => text!("kind-pusher"),
            "LightBarrier" => text!("kind-light-barrier"),
            "Button" => text!("kind-button"),
            "Lamp" => text!("kind-lamp"),
            "Wall" => text!("kind-wall"),
            "Patch" => text!("kind-patch"),
            "Machine" => text!("kind-machine"),
            "Rs232" => Text::verbatim("RS-232"),
            "Mouse" => text!("kind-mouse"),
            other => Text::verbatim(other),
        }
    }

    /// Learnt from what the scene's reader says to a wrong word.
    pub fn form(&self, field: &str) -> Form {
        match refusal(self.section, &format!("{}({field}: NoSuchWord)", self.name)) {
            Some(Error::ExpectedBoolean) => Form::Switch,
            Some(Error::NoSuchEnumVariant { expected, .. }) => Form::Choice(expected),
            Some(Error::ExpectedString) => Form::Words,
            _ => Form::Value,
        }
    }

    /// Every field that it takes, as the scene's reader lists them when it meets a wrong one.
    pub fn fields(&self) -> &'static [&'static str] {
        known_names(self.section, &format!("{}(no_such_field: 0)", self.name))
    }
}

fn refusal(section: Section, written: &str) -> Option<Error> {
    let refusal = match section {
        Section::Buses => options().from_str::<BusEntry>(written).err(),
        _ => options().from_str::<DeviceEntry>(written).err(),
    };
    refusal.map(|refusal| refusal.code)
}

pub(super) fn known_names(section: Section, wrong: &str) -> &'static [&'static str] {
    match refusal(section, wrong) {
        Some(Error::NoSuchStructField { expected, .. } | Error::NoSuchEnumVariant { expected, .. }) => {
            expected
        }
        _ => &[],
    }
}
