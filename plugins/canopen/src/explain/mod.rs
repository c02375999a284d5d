//! CAN frames with their CANopen meaning, for the bus monitor, and in the formats of capture files.

mod lss;
mod sdo;

use std::borrow::Cow;
use std::ops::Range;

use labtwin_core::FrameRecord;
use labtwin_core::decode::{Decoded, Decoder, Field, hex};
use labtwin_text::{Text, text};

use crate::can::Loss;
use crate::dictionary::little_endian;
use crate::drive::power::{self, Command, PowerState, control, status};
use crate::stack::{NmtCommand, NmtState, emergency_meaning};
use crate::{Frame, ids};

const LINKTYPE_CAN_SOCKETCAN: u32 = 227;
const SOCKETCAN_EXTENDED: u32 = 1 << 31;
const SOCKETCAN_REMOTE: u32 = 1 << 30;
/// SocketCAN's error frames: a bus error that is a missing acknowledge, or a breach of the protocol.
const SOCKETCAN_NO_ACKNOWLEDGE: u32 = 0x2000_00A0;
const SOCKETCAN_PROTOCOL_ERROR: u32 = 0x2000_0088;

pub(crate) struct Explainer;

impl Decoder for Explainer {
    fn decode(&self, record: &FrameRecord, _: Option<&FrameRecord>) -> Decoded {
        let Some((frame, loss)) = Frame::decode_record(&record.bytes) else {
            return Decoded { service: "?", summary: text!("can-explain-no-frame"), fields: Vec::new() };
        };
        let start = frame.id_bytes() + 1;
        let mut parts = Parts { data: frame.data(), start, fields: Vec::new() };
        let (service, summary) = parts.frame(&frame);
        let id = match frame.is_remote() {
            true => text!("can-field-id-remote", id = frame.id_text()),
            false => Text::verbatim(format!("{}h", frame.id_text())),
        };
        let mut fields = vec![
            Field::new(text!("can-field-id"), id, 0..start - 1),
            Field::new(text!("can-field-length"), Text::verbatim(frame.length()), start - 1..start),
        ];
        let end = start + frame.data().len();
        if end > start {
            let data = Field::new(text!("can-field-data"), Text::verbatim(hex(frame.data())), start..end);
            fields.push(Field { children: parts.fields, ..data });
        }
        fields.extend(loss.map(|loss| {
            let how = match loss {
                Loss::Unacknowledged => text!("can-field-unacknowledged"),
                Loss::Destroyed => text!("can-field-destroyed"),
            };
            Field::new(text!("can-field-outcome"), how, end..end + 1)
        }));
        Decoded { service, summary, fields }
    }

    fn link_type(&self) -> u32 {
        LINKTYPE_CAN_SOCKETCAN
    }

    fn packet<'a>(&self, record: &'a FrameRecord) -> Cow<'a, [u8]> {
        let (id, length, data) = match as_an_adapter_sees(record) {
            Ok(frame) => {
                let flags = (u32::from(frame.is_extended()) * SOCKETCAN_EXTENDED)
                    | (u32::from(frame.is_remote()) * SOCKETCAN_REMOTE);
                (frame.id() | flags, frame.length(), frame.padded())
            }
            Err(id) => (id, 8, [0; 8]),
        };
        [&id.to_be_bytes()[..], &[length, 0, 0, 0], &data].concat().into()
    }

    fn log_line(&self, bus_name: &str, record: &FrameRecord) -> Option<String> {
        let frame = as_an_adapter_sees(record)
            .map_or_else(|id| format!("{id:08X}#{:016}", 0), |frame| frame.to_string());
        Some(format!("({:.6}) {bus_name} {frame}", record.end))
    }
}

/// The frame or, for a failed attempt, the identifier of an error frame.
fn as_an_adapter_sees(record: &FrameRecord) -> Result<Frame, u32> {
    match Frame::decode_record(&record.bytes) {
        Some((frame, None)) => Ok(frame),
        Some((_, Some(Loss::Unacknowledged))) => Err(SOCKETCAN_NO_ACKNOWLEDGE),
        _ => Err(SOCKETCAN_PROTOCOL_ERROR),
    }
}

/// Collects the fields of a frame's data.
struct Parts<'a> {
    data: &'a [u8],
    /// Where the data begin in the record.
    start: usize,
    fields: Vec<Field>,
}

impl Parts<'_> {
    /// Adds a field, if the data reach that far.
    fn add(&mut self, name: Text, value: Text, bytes: Range<usize>) {
        if bytes.end <= self.data.len() && !bytes.is_empty() {
            self.fields.push(Field::new(name, value, self.start + bytes.start..self.start + bytes.end));
        }
    }

    fn frame(&mut self, frame: &Frame) -> (&'static str, Text) {
        let (service, node) = ids::split(frame.id());
        match (service, node, frame.is_remote()) {
            _ if frame.is_extended() => ("CAN", text!("can-explain-extended")),
            (ids::ERROR_CONTROL, 1.., true) => ("GUARD", text!("canopen-explain-guard-request", node = node)),
            (_, _, true) => ("RTR", text!("can-explain-remote", id = frame.id_text())),
            (ids::NMT, 0, _) => ("NMT", self.nmt()),
            (ids::SYNC, 0, _) => ("SYNC", text!("canopen-explain-sync")),
            (ids::TIME, 0, _) => ("TIME", text!("canopen-explain-time")),
            (ids::EMCY, _, _) if self.data.is_empty() => {
                ("BOOT", text!("canopen-explain-legacy-boot", node = node))
            }
            (ids::EMCY, _, _) => ("EMCY", self.emergency(node)),
            (ids::SDO_REQUEST, 1.., _) => ("SDO", self.sdo_request(node, &frame.padded())),
            (ids::SDO_REPLY, 1.., _) => ("SDO", self.sdo_reply(node, &frame.padded())),
            (ids::ERROR_CONTROL, 1.., _) => self.error_control(node),
            _ if frame.id() == ids::LSS_REQUEST => ("LSS", self.lss_request(&frame.padded())),
            _ if frame.id() == ids::LSS_REPLY => ("LSS", self.lss_reply(&frame.padded())),
            (_, 1.., _) if let Some(number) = ids::rpdo_number(service) => {
                let content = self.pdo(number, false);
                (
                    ["RPDO1", "RPDO2", "RPDO3", "RPDO4"][number as usize - 1],
                    text!("canopen-explain-to", node = node, what = content),
                )
            }
            (_, 1.., _) if let Some(number) = ids::tpdo_number(service) => {
                let content = self.pdo(number, true);
                (
                    ["TPDO1", "TPDO2", "TPDO3", "TPDO4"][number as usize - 1],
                    text!("canopen-explain-from", node = node, what = content),
                )
            }
            _ => ("CAN", text!("can-explain-unassigned")),
        }
    }

    fn nmt(&mut self) -> Text {
        let &[code, node] = self.data else {
            return text!("canopen-ignored-nmt-length", length = self.data.len());
        };
        let unknown = || text!("canopen-explain-unknown-command", code = format!("{code:02X}"));
        let command = NmtCommand::of(code).map_or_else(unknown, NmtCommand::name);
        self.add(text!("canopen-field-command"), command.clone(), 0..1);
        self.add(text!("canopen-field-node"), Text::verbatim(node), 1..2);
        match node {
            0 => text!("canopen-explain-to-all", what = command),
            _ => text!("canopen-explain-to", node = node, what = command),
        }
    }

    fn emergency(&mut self, node: u8) -> Text {
        let code = little_endian(&self.data[..self.data.len().min(2)]) as u16;
        let error =
            text!("canopen-explain-coded", code = format!("{code:04X}"), meaning = emergency_meaning(code));
        self.add(text!("canopen-field-error-code"), error.clone(), 0..2);
        let register = self.data.get(2).unwrap_or(&0);
        self.add(text!("canopen-field-error-register"), Text::verbatim(format!("{register:08b}")), 2..3);
        text!("canopen-explain-from", node = node, what = error)
    }

    fn error_control(&mut self, node: u8) -> (&'static str, Text) {
        let (state, toggle) = match *self.data {
            [0] => return ("BOOT", text!("canopen-explain-boot", node = node)),
            [byte] => (NmtState::of(byte & 0x7F), byte >> 7),
            _ => (None, 0),
        };
        let state = state.map_or_else(|| Text::verbatim(hex(self.data)), NmtState::name);
        self.add(text!("canopen-field-state"), state.clone(), 0..1);
        self.add(text!("canopen-field-toggle"), Text::verbatim(toggle), 0..1);
        (
            if toggle == 1 { "GUARD" } else { "HEARTBEAT" },
            text!("canopen-explain-from", node = node, what = state),
        )
    }

    /// The wire does not tell a mapping, so this takes the usual one of a drive where the length fits it.
    fn pdo(&mut self, number: u32, is_sent: bool) -> Text {
        let (low, high, rest) = match (number, self.data) {
            (1 | 2, &[low, high]) => (low, high, None),
            (2 | 3, &[low, high, a, b, c, d]) => (low, high, Some(i32::from_le_bytes([a, b, c, d]))),
            _ => return text!("canopen-explain-data", bytes = hex(self.data)),
        };
        let word = self.drive_word(u16::from_le_bytes([low, high]), is_sent, 0);
        let Some(value) = rest else { return word };
        let name = match (number, is_sent) {
            (2, false) => text!("canopen-field-target"),
            (2, true) => text!("canopen-field-position"),
            _ => text!("canopen-field-velocity"),
        };
        self.add(name.clone(), Text::verbatim(value), 2..6);
        text!("canopen-explain-word-and-value", word = word, name = name, value = value)
    }

    /// A statusword or a controlword at an offset, with a field for each bit that is set.
    fn drive_word(&mut self, word: u16, is_status: bool, offset: usize) -> Text {
        let (title, meaning, bits, notable) = match is_status {
            true => {
                let state =
                    PowerState::of(word).map_or_else(|| text!("drive-state-unknown"), PowerState::name);
                let notable = status::WARNING
                    | status::REACHED
                    | status::LIMITED
                    | status::MODE_DONE
                    | status::MODE_ERROR;
                (text!("drive-statusword"), state, power::status_bits(), notable)
            }
            false => {
                let notable = control::START | control::AT_ONCE | control::RELATIVE | control::HALT;
                (text!("drive-controlword"), Command::of(word).name(), power::control_bits(), notable)
            }
        };
        let set_bits = || bits.iter().filter(|(bit, _)| word >> bit & 1 == 1);
        let notable = set_bits().filter(|(bit, _)| notable >> bit & 1 == 1);
        let meaning = notable.fold(meaning, |list, (_, name)| {
            text!("canopen-explain-list", first = list, second = name.clone())
        });
        let summary = text!("canopen-explain-coded", code = format!("{word:04X}"), meaning = meaning);
        let start = self.start + offset;
        let bit_field = |(bit, name): &(u8, Text)| {
            let byte = start + usize::from(bit / 8);
            Field::new(text!("canopen-field-bit", bit = *bit), name.clone(), byte..byte + 1)
        };
        let children = set_bits().map(bit_field).collect();
        self.fields.push(Field { children, ..Field::new(title, summary.clone(), start..start + 2) });
        summary
    }
}
