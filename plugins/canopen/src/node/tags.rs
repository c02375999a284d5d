//! A node's tags: its own, its drive's, and any entry by its address.

use std::borrow::Cow;

use labtwin_core::describe::{Control, ControlGroup, ControlKind, Tint};
use labtwin_core::{Context, Domain, Level, TagDef, TagInfo, TagKey, TagTable, Value, ValueType};
use labtwin_text::{Diagnostic, Text, text};

use super::CanopenNode;
use crate::dictionary::{Access, Address, Slot};
use crate::drive::Drive;
use crate::drive::power::PowerState;
use crate::stack::{Link, NmtState};
use crate::{Abort, BitRate};

/// Marks of a key that is no row of the node's table.
const ENTRY: u64 = 1 << 62;
const DRIVE: u64 = 1 << 61;
const SHOWN_ENTRY: u64 = 1 << 60;
const MARKS: u64 = ENTRY | DRIVE | SHOWN_ENTRY;

/// Far more than a shaft turns in a year, and little enough to count in Inc without overflow.
const LARGEST_ANGLE: f64 = 1e12;

type Row = TagDef<CanopenNode>;
static NODE_TAGS: &[Row] = &[
    Row::new(
        "node_id",
        ValueType::integer("USINT", 1, 127),
        || text!("tag-canopen-node-id"),
        |node| node.node_id().into(),
    )
    .write(|node, cx, value| node.change_link(cx, Link { node_id: value.int() as u8, ..node.stack.link() })),
    Row::new(
        "bit_rate",
        ValueType::integer("UDINT", 0, 1_000_000),
        || text!("tag-can-bit-rate"),
        |node| node.stack.link().bit_rate.unwrap_or(0).into(),
    )
    .unit("bit/s")
    .write(|node, cx, value| {
        let bit_rate = value.is_true().then(|| BitRate::from(value).get());
        node.change_link(cx, Link { bit_rate, ..node.stack.link() });
    }),
    Row::new(
        "nmt",
        ValueType::STRING,
        || text!("tag-canopen-nmt"),
        |node| NmtState::WORDS[node.stack.state() as usize].into(),
    ),
    Row::new(
        "tx_errors",
        ValueType::UINT,
        || text!("tag-can-tx-errors"),
        |node| node.stack.controller.transmit_errors().into(),
    ),
    Row::new(
        "rx_errors",
        ValueType::USINT,
        || text!("tag-can-rx-errors"),
        |node| node.stack.controller.receive_errors().into(),
    ),
];

type DriveRow = TagDef<Drive>;
static DRIVE_TAGS: &[DriveRow] = &[
    DriveRow::new(
        "state",
        ValueType::STRING,
        || text!("tag-drive-state"),
        |drive| PowerState::WORDS[drive.state() as usize].into(),
    ),
    DriveRow::new(
        "jog_forward",
        ValueType::BOOL,
        || text!("tag-drive-jog-forward"),
        |drive| drive.inputs.jog_forward.into(),
    )
    .write(|drive, _, value| drive.inputs.jog_forward = value.is_true()),
    DriveRow::new(
        "jog_backward",
        ValueType::BOOL,
        || text!("tag-drive-jog-backward"),
        |drive| drive.inputs.jog_backward.into(),
    )
    .write(|drive, _, value| drive.inputs.jog_backward = value.is_true()),
    DriveRow::new(
        "emergency_stop",
        ValueType::BOOL,
        || text!("tag-drive-emergency-stop"),
        |drive| drive.inputs.emergency_stop.into(),
    )
    .write(|drive, _, value| drive.inputs.emergency_stop = value.is_true()),
    DriveRow::new(
        "supply",
        ValueType::real(0.0, 60.0),
        || text!("tag-drive-supply"),
        |drive| drive.inputs.supply.into(),
    )
    .unit("V")
    .write(|drive, _, value| drive.inputs.supply = value.real()),
    DriveRow::new(
        "temperature",
        ValueType::real(-40.0, 200.0),
        || text!("tag-drive-temperature"),
        |drive| drive.inputs.temperature.into(),
    )
    .unit("°C")
    .write(|drive, _, value| drive.inputs.temperature = value.real()),
    DriveRow::new(
        "brake",
        ValueType::real(0.0, 100.0),
        || text!("tag-drive-brake"),
        |drive| drive.shaft.friction.into(),
    )
    .unit("N·m")
    .write(|drive, _, value| drive.shaft.friction = value.real()),
    DriveRow::new(
        "shaft_speed",
        ValueType::LREAL,
        || text!("tag-drive-shaft-speed"),
        |drive| drive.shaft.asked_speed.into(),
    )
    .unit("rad/s"),
    DriveRow::new(
        "shaft_torque",
        ValueType::LREAL,
        || text!("tag-drive-shaft-torque"),
        |drive| drive.shaft.torque.into(),
    )
    .unit("N·m"),
    DriveRow::new(
        "shaft_angle",
        ValueType::real(-LARGEST_ANGLE, LARGEST_ANGLE),
        || text!("tag-drive-shaft-angle"),
        |drive| drive.shaft.angle.into(),
    )
    .unit("rad")
    .write(|drive, _, value| drive.shaft.angle = value.real()),
];

/// An entry of a drive that has a tag of its own.
struct Shown {
    name: &'static str,
    kind: ValueType,
    unit: &'static str,
    about: fn() -> Text,
    read: fn(&Drive, &dyn Fn(Slot) -> u64) -> Value,
}

#[rustfmt::skip]
static SHOWN_ENTRIES: &[Shown] = &[
    Shown { name: "position", kind: ValueType::DINT, unit: "Inc", about: || text!("tag-drive-position"),
        read: |drive, get| (get(drive.slots.position) as i32).into() },
    Shown { name: "velocity", kind: ValueType::DINT, unit: "Inc/s", about: || text!("tag-drive-velocity"),
        read: |drive, get| (get(drive.slots.speed) as i32).into() },
    Shown { name: "target", kind: ValueType::DINT, unit: "Inc", about: || text!("tag-drive-target"),
        read: |drive, get| (get(drive.slots.target) as i32).into() },
    Shown { name: "following_error", kind: ValueType::DINT, unit: "Inc", about: || text!("tag-drive-following-error"),
        read: |drive, get| (get(drive.slots.following_error) as i32).into() },
    Shown { name: "controlword", kind: ValueType::UINT, unit: "", about: || text!("drive-controlword"),
        read: |drive, get| (get(drive.slots.controlword) as u16).into() },
    Shown { name: "statusword", kind: ValueType::UINT, unit: "", about: || text!("drive-statusword"),
        read: |drive, get| (get(drive.slots.statusword) as u16).into() },
    Shown { name: "mode", kind: ValueType::SINT, unit: "", about: || text!("tag-drive-mode"),
        read: |drive, get| (get(drive.slots.mode_display) as i8).into() },
    Shown { name: "error_code", kind: ValueType::UINT, unit: "", about: || text!("tag-drive-error-code"),
        read: |drive, get| (get(drive.slots.error_code) as u16).into() },
];

impl CanopenNode {
    fn change_link(&mut self, cx: &mut Context<'_>, link: Link) {
        if link != self.stack.link() {
            self.stack.change_link(cx, link);
            let _ = self.settle(cx);
        }
    }

    pub(super) fn listed_tags(&self) -> Vec<TagInfo> {
        let mut tags = NODE_TAGS.infos();
        if self.drive.is_some() {
            tags.extend((0..).zip(SHOWN_ENTRIES).map(|(row, shown)| TagInfo {
                name: shown.name.to_owned(),
                key: TagKey(SHOWN_ENTRY | row),
                kind: shown.kind.clone(),
                unit: shown.unit,
                writable: false,
                about: (shown.about)(),
            }));
            tags.extend(
                DRIVE_TAGS
                    .infos()
                    .into_iter()
                    .map(|info| TagInfo { key: TagKey(DRIVE | info.key.0), ..info }),
            );
        }
        for (name, words) in [("nmt", &NmtState::WORDS[..]), ("state", &PowerState::WORDS[..])] {
            if let Some(tag) = tags.iter_mut().find(|tag| tag.name == name) {
                tag.kind.domain = Domain::Choice(words.iter().copied().map(Cow::Borrowed).collect());
            }
        }
        tags
    }

    /// A tag is the device's own side of an entry, so it can also set a sensor's read-only value.
    pub(super) fn entry_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        let Some(address) =
            name.parse::<Address>().ok().filter(|_| name.starts_with(|letter: char| letter.is_ascii_digit()))
        else {
            return Ok(None);
        };
        let dictionary = &self.stack.dictionary;
        let slot = dictionary.find(address).map_err(Text::from)?;
        let entry = dictionary.entry(slot);
        Ok(Some(TagInfo {
            name: address.to_string(),
            key: TagKey(ENTRY | slot.0 as u64),
            kind: entry.data_type.value_type(),
            unit: "",
            writable: entry.access.is_writable()
                || (entry.access != Access::Const && address.index >= 0x2000),
            about: Text::verbatim(dictionary.description.full_name(entry)),
        }))
    }

    pub(super) fn read_tag(&self, key: TagKey) -> Value {
        let (dictionary, row) = (&self.stack.dictionary, key.0 & !MARKS);
        match (key.0 & MARKS, &self.drive) {
            (DRIVE, Some(drive)) => DRIVE_TAGS.read(drive, TagKey(row)),
            (SHOWN_ENTRY, Some(drive)) => {
                (SHOWN_ENTRIES[row as usize].read)(drive, &|slot| dictionary.get(slot))
            }
            (ENTRY, _) => {
                dictionary.entry(Slot(row as usize)).data_type.decode(&dictionary.bytes(Slot(row as usize)))
            }
            _ => NODE_TAGS.read(self, key),
        }
    }

    pub(super) fn write_tag(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        let row = key.0 & !MARKS;
        match (key.0 & MARKS, &mut self.drive) {
            (DRIVE, Some(drive)) => DRIVE_TAGS.write(drive, cx, TagKey(row), value),
            (ENTRY, _) => {
                if let Err(why) = self.write_entry(cx, Slot(row as usize), &value) {
                    let address = self.stack.dictionary.entry(Slot(row as usize)).address.to_string();
                    if self.is_news(cx.now, &why) {
                        let message = text!("canopen-value-refused", address = address, why = why);
                        cx.notice(Level::Warning, Diagnostic::warning(message));
                    }
                }
            }
            _ => NODE_TAGS.write(self, cx, key, value),
        }
    }

    fn write_entry(&mut self, cx: &mut Context<'_>, slot: Slot, value: &Value) -> Result<(), Text> {
        let bytes = self.stack.dictionary.entry(slot).data_type.parse(&value.to_string())?;
        if bytes.len() > crate::dictionary::LONGEST_VALUE {
            return Err(Abort::OUT_OF_MEMORY.into());
        }
        self.stack.write(cx, slot, &bytes)?;
        // What a scene sets before the node has started must outlast the start.
        if self.stack.state() == NmtState::Initialising {
            self.stack.save(slot);
        }
        self.settle(cx)
    }
}

pub fn controls(drive: &Drive) -> ControlGroup {
    let control = |label, tag, kind, tint, on| Control { label, tag, kind, tint, key: None, on };
    let inputs = &drive.inputs;
    let controls = vec![
        control(
            text!("drive-jog-backward"),
            "jog_backward",
            ControlKind::Button,
            Tint::Plain,
            inputs.jog_backward,
        ),
        control(
            text!("drive-jog-forward"),
            "jog_forward",
            ControlKind::Button,
            Tint::Plain,
            inputs.jog_forward,
        ),
        control(
            text!("drive-emergency-stop"),
            "emergency_stop",
            ControlKind::Switch,
            Tint::Red,
            inputs.emergency_stop,
        ),
    ];
    ControlGroup { title: text!("drive-controls"), controls }
}
