//! The dictionary of the IclA D065. The real drive's defaults are unknown, so these are the model's own.

use std::sync::LazyLock;

use super::Personality;
use crate::dictionary::Access::{Const, ReadOnly, ReadWrite, ReadWriteOutput};
use crate::dictionary::Initial::{Bytes, Number, PerNode};
use crate::dictionary::{Access, Address, DataType, Description, Entry, Initial, Object, Shape};
use crate::ids;

const U8: DataType = DataType::U8;
const U16: DataType = DataType::U16;
const U32: DataType = DataType::U32;
const I8: DataType = DataType::I8;
const I16: DataType = DataType::I16;
const I32: DataType = DataType::I32;

const INVALID: u64 = 1 << 31;
const CONTROLWORD: u64 = 0x6040_0010;
const STATUSWORD: u64 = 0x6041_0010;

/// The names and types by which the monitor and the tool know the standard objects.
pub static WELL_KNOWN: LazyLock<Description> = LazyLock::new(|| icla(Personality::Standard, 0));

type Member<'a> = (&'a str, DataType, Access, Initial);

impl Description {
    fn variable(
        &mut self,
        index: u16,
        name: &str,
        data_type: DataType,
        access: Access,
        initial: Initial,
    ) -> &mut Entry {
        self.objects.push(Object { index, name: name.to_owned(), shape: Shape::Variable });
        self.entries.push_mut(Entry::new(Address::new(index, 0), name, data_type, access, initial))
    }

    /// A number that a PDO can carry.
    fn process(
        &mut self,
        index: u16,
        name: &str,
        data_type: DataType,
        access: Access,
        number: i128,
    ) -> &mut Entry {
        let entry = self.variable(index, name, data_type, access, Number(data_type.cut(number)));
        entry.is_mappable = true;
        entry
    }

    /// An object whose sub-index 0 is `first`. A member without a name leaves its sub-index out.
    fn compound(
        &mut self,
        index: u16,
        name: &str,
        shape: Shape,
        first: Option<Member<'_>>,
        members: Vec<Member<'_>>,
    ) {
        self.objects.push(Object { index, name: name.to_owned(), shape });
        let first = first.unwrap_or(("Highest sub-index supported", U8, Const, Number(members.len() as u64)));
        for (sub_index, (name, data_type, access, initial)) in (0..).zip([first].into_iter().chain(members)) {
            if !name.is_empty() {
                self.entries.push(Entry::new(
                    Address::new(index, sub_index),
                    name,
                    data_type,
                    access,
                    initial,
                ));
            }
        }
    }

    /// An object of numbered 32-bit members.
    fn list(
        &mut self,
        (index, name): (u16, &str),
        first: Option<Member<'_>>,
        member: (&str, Access),
        values: &[u64],
    ) {
        let names: Vec<String> = (1..=values.len()).map(|place| format!("{} {place}", member.0)).collect();
        let members =
            names.iter().zip(values).map(|(name, value)| (name.as_str(), U32, member.1, Number(*value)));
        let shape = if index >= 0x1400 { Shape::Record } else { Shape::Array };
        self.compound(index, name, shape, first, members.collect());
    }

    fn pdo(&mut self, is_sent: bool, number: u16, transmission_type: u64, event_ms: u64, mapped: &[u64]) {
        let (first_index, first_id, name) =
            if is_sent { (0x1800, ids::TPDO1, "TPDO") } else { (0x1400, ids::RPDO1, "RPDO") };
        let index = first_index + number - 1;
        let id = u64::from(first_id + ids::PDO_STEP * u32::from(number - 1));
        let mut members = vec![
            ("COB-ID", U32, ReadWrite, PerNode(if mapped.is_empty() { INVALID | id } else { id })),
            ("Transmission type", U8, ReadWrite, Number(transmission_type)),
        ];
        if is_sent {
            members.push(("Inhibit time", U16, ReadWrite, Number(0)));
            members.push(("", U8, Const, Number(0)));
            members.push(("Event timer", U16, ReadWrite, Number(event_ms)));
        }
        self.compound(
            index,
            &format!("{name}{number} communication parameter"),
            Shape::Record,
            None,
            members,
        );
        let mut values = [0; 8];
        values[..mapped.len()].copy_from_slice(mapped);
        let count = ("Number of mapped objects", U8, ReadWrite, Number(mapped.len() as u64));
        let title = format!("{name}{number} mapping parameter");
        self.list((index + 0x200, &title), Some(count), ("Mapped object", ReadWrite), &values);
    }
}

pub fn icla(personality: Personality, serial_number: u32) -> Description {
    let is_legacy = personality == Personality::IclaLegacy;
    let mut description = Description {
        vendor: "labtwin".to_owned(),
        product: "IclA D065 model".to_owned(),
        has_lss: true,
        ..Description::default()
    };
    add_communication(&mut description, is_legacy, serial_number);
    add_drive_profile(&mut description, is_legacy);
    description.sort();
    description
}

fn add_communication(node: &mut Description, is_legacy: bool, serial_number: u32) {
    node.variable(0x1000, "Device type", U32, ReadOnly, Number(0x0002_0192));
    node.process(0x1001, "Error register", U8, ReadOnly, 0);
    let count = ("Number of errors", U8, ReadWrite, Number(0));
    node.list((0x1003, "Pre-defined error field"), Some(count), ("Error", ReadOnly), &[0; 8]);
    node.variable(0x1005, "COB-ID SYNC", U32, ReadWrite, Number(ids::SYNC.into()));
    node.variable(0x1006, "Communication cycle period", U32, ReadWrite, Number(0));
    node.variable(0x1008, "Manufacturer device name", DataType::STRING, Const, Bytes("IclA D065".into()));
    node.variable(0x100A, "Manufacturer software version", DataType::STRING, Const, Bytes("1.0".into()));
    node.variable(0x100C, "Guard time", U16, ReadWrite, Number(0));
    node.variable(0x100D, "Life time factor", U8, ReadWrite, Number(0));
    for (index, name) in [(0x1010, "Store parameters"), (0x1011, "Restore default parameters")] {
        node.compound(index, name, Shape::Array, None, vec![("All parameters", U32, ReadWrite, Number(1))]);
    }
    node.variable(0x1014, "COB-ID EMCY", U32, ReadWrite, PerNode(ids::EMCY.into()));
    node.list((0x1016, "Consumer heartbeat time"), None, ("Consumer", ReadWrite), &[0; 4]);
    node.variable(0x1017, "Producer heartbeat time", U16, ReadWrite, Number(0));
    let identity = [
        ("Vendor-ID", 0),
        ("Product code", 65),
        ("Revision number", 0x1_0000),
        ("Serial number", serial_number),
    ];
    let identity = identity.map(|(name, number)| (name, U32, ReadOnly, Number(number.into())));
    node.compound(0x1018, "Identity object", Shape::Record, None, identity.into());
    let server = [("COB-ID client to server", ids::SDO_REQUEST), ("COB-ID server to client", ids::SDO_REPLY)];
    let server = server.map(|(name, id)| (name, U32, ReadOnly, PerNode(id.into())));
    node.compound(0x1200, "SDO server parameter", Shape::Record, None, server.into());

    node.pdo(false, 1, 255, 0, &[CONTROLWORD]);
    node.pdo(false, 2, 1, 0, &[CONTROLWORD, 0x607A_0020]);
    // Masters such as python-canopen wait only 200 ms for the next statusword.
    node.pdo(true, 1, 255, if is_legacy { 0 } else { 100 }, &[STATUSWORD]);
    node.pdo(true, 2, 1, 0, &[STATUSWORD, 0x6064_0020]);
    if is_legacy {
        node.variable(0x1007, "Synchronous window length", U32, Const, Number(0));
        node.variable(0x100E, "COB-ID node guarding", U32, ReadOnly, PerNode(ids::ERROR_CONTROL.into()));
    } else {
        node.pdo(false, 3, 255, 0, &[CONTROLWORD, 0x60FF_0020]);
        [(false, 4), (true, 3), (true, 4)]
            .into_iter()
            .for_each(|(is_sent, number)| node.pdo(is_sent, number, 255, 0, &[]));
    }
}

fn add_drive_profile(drive: &mut Description, is_legacy: bool) {
    drive.variable(0x2000, "Axis name", DataType::STRING, ReadWrite, Bytes(Vec::new()));
    drive.variable(0x200B, "Position to assume", I32, ReadWrite, Number(0));
    drive.variable(0x2010, "Jog velocity", U32, ReadWrite, Number(100));
    drive.process(0x2011, "Temperature", I16, ReadOnly, 0);

    let (mode, quick_stop, homing) = if is_legacy { (-1, 6, -1) } else { (1, 2, 35) };
    drive.process(0x603F, "Error code", U16, ReadOnly, 0);
    drive.process(0x6040, "Controlword", U16, ReadWriteOutput, 0);
    drive.process(0x6041, "Statusword", U16, ReadOnly, 0);
    drive.variable(0x605A, "Quick stop option code", I16, ReadWrite, Number(quick_stop)).choices =
        &[0, 1, 2, 5, 6];
    drive.process(0x6060, "Modes of operation", I8, ReadWriteOutput, mode).choices =
        if is_legacy { &[-1, 1, 2, 6] } else { &[-1, 0, 1, 3, 6] };
    drive.process(0x6061, "Modes of operation display", I8, ReadOnly, mode);
    drive.process(0x6062, "Position demand value", I32, ReadOnly, 0);
    drive.process(0x6064, "Position actual value", I32, ReadOnly, 0);
    drive.variable(0x6065, "Following error window", U32, ReadWrite, Number(100));
    drive.variable(0x6066, "Following error time out", U16, ReadWrite, Number(100));
    drive.variable(0x6067, "Position window", U32, ReadWrite, Number(1));
    drive.process(0x606C, "Velocity actual value", I32, ReadOnly, 0);
    drive.process(0x6072, "Max torque", U16, ReadWriteOutput, 1000).most = Some(1000);
    drive.process(0x6079, "DC link circuit voltage", U32, ReadOnly, 0);
    drive.process(0x607A, "Target position", I32, ReadWriteOutput, 0);
    drive.variable(0x607C, "Home offset", I32, ReadWrite, Number(0));
    let range = [("Min position limit", i32::MIN), ("Max position limit", i32::MAX)];
    let range = range.map(|(name, limit)| (name, I32, ReadWrite, Number(I32.cut(limit.into()))));
    drive.compound(0x607D, "Software position limit", Shape::Array, None, range.into());
    let fastest = drive.variable(0x607F, "Max profile velocity", U32, ReadWrite, Number(747));
    (fastest.least, fastest.most) = (Some(1), Some(747));
    drive.process(0x6081, "Profile velocity", U32, ReadWriteOutput, 248);
    drive.process(0x6083, "Profile acceleration", U32, ReadWriteOutput, 1000);
    drive.process(0x6084, "Profile deceleration", U32, ReadWriteOutput, 400);
    drive.process(0x6085, "Quick stop deceleration", U32, ReadWriteOutput, 1500);
    drive.variable(0x6098, "Homing method", I8, ReadWrite, Number(I8.cut(homing))).choices = &[-1, 35, 37];
    drive.variable(0x60C5, "Max acceleration", U32, ReadWrite, Number(5000));
    drive.variable(0x60C6, "Max deceleration", U32, ReadWrite, Number(5000));
    drive.process(0x60F4, "Following error actual value", I32, ReadOnly, 0);
    if !is_legacy {
        drive.process(0x60FF, "Target velocity", I32, ReadWriteOutput, 0);
    }
    drive.variable(
        0x6502,
        "Supported drive modes",
        U32,
        ReadOnly,
        Number(if is_legacy { 0x21 } else { 0x25 }),
    );
}
