//! SDO frames in words.

use labtwin_core::decode::hex;
use labtwin_text::{Text, text};

use super::Parts;
use crate::Abort;
use crate::dictionary::Address;
use crate::drive::objects::WELL_KNOWN;
use crate::stack::sdo_command::{
    self as command, ABORT, DOWNLOAD, DOWNLOAD_REPLY, DOWNLOAD_SEGMENT, DOWNLOAD_SEGMENT_REPLY, EXPEDITED,
    KIND, LAST, TOGGLE, UPLOAD, UPLOAD_REPLY, UPLOAD_SEGMENT, UPLOAD_SEGMENT_REPLY,
};

impl Parts<'_> {
    pub(super) fn sdo_request(&mut self, node: u8, bytes: &[u8; 8]) -> Text {
        let what = match self.sdo_kind(bytes) {
            Some(UPLOAD) => text!("sdo-explain-read", object = self.object(bytes)),
            Some(DOWNLOAD) => text!("sdo-explain-write", what = self.object_and_value(bytes)),
            Some(UPLOAD_SEGMENT) => text!("sdo-explain-next-segment"),
            Some(DOWNLOAD_SEGMENT) => self.segment(bytes),
            kind => self.other(kind, bytes),
        };
        text!("canopen-explain-to", node = node, what = what)
    }

    pub(super) fn sdo_reply(&mut self, node: u8, bytes: &[u8; 8]) -> Text {
        let what = match self.sdo_kind(bytes) {
            Some(UPLOAD_REPLY) => self.object_and_value(bytes),
            Some(DOWNLOAD_REPLY) => text!("sdo-explain-written", object = self.object(bytes)),
            Some(UPLOAD_SEGMENT_REPLY) => self.segment(bytes),
            Some(DOWNLOAD_SEGMENT_REPLY) => text!("sdo-explain-segment-taken"),
            kind => self.other(kind, bytes),
        };
        text!("canopen-explain-from", node = node, what = what)
    }

    fn sdo_kind(&mut self, bytes: &[u8; 8]) -> Option<u8> {
        self.add(text!("canopen-field-command"), Text::verbatim(format!("{:02X}h", bytes[0])), 0..1);
        (self.data.len() >= 4).then_some(bytes[0] & KIND)
    }

    fn other(&mut self, kind: Option<u8>, bytes: &[u8; 8]) -> Text {
        match kind {
            Some(ABORT) => {
                let (object, why) = (self.object(bytes), Text::from(Abort(command::number(bytes))));
                self.add(text!("sdo-field-abort"), why.clone(), 4..8);
                text!("sdo-explain-aborted", object = object, why = why)
            }
            Some(0xA0 | 0xC0) => text!("sdo-explain-block"),
            Some(_) => text!("canopen-explain-unknown-command", code = format!("{:02X}", bytes[0])),
            None => text!("canopen-explain-data", bytes = hex(self.data)),
        }
    }

    fn object(&mut self, bytes: &[u8; 8]) -> String {
        let address = Address::of_sdo(bytes);
        let object = match WELL_KNOWN.entry(address) {
            Some(entry) => format!("{address} {}", WELL_KNOWN.full_name(entry)),
            None => address.to_string(),
        };
        self.add(text!("sdo-field-object"), Text::verbatim(&object), 1..4);
        object
    }

    fn object_and_value(&mut self, bytes: &[u8; 8]) -> Text {
        let object = self.object(bytes);
        if bytes[0] & EXPEDITED == 0 {
            let size = command::number(bytes);
            self.add(text!("sdo-field-size"), Text::verbatim(size), 4..8);
            return text!("sdo-explain-in-segments", object = object, size = size);
        }
        let address = Address::of_sdo(bytes);
        let end = self.data.len().min(4 + command::expedited_length(bytes[0]).unwrap_or(4));
        let value = match (address.index, address.sub_index, &bytes[4..end]) {
            (index @ (0x6040 | 0x6041), 0, &[low, high]) => {
                self.drive_word(u16::from_le_bytes([low, high]), index == 0x6041, 4)
            }
            (_, _, data) => {
                let value = Text::verbatim(
                    WELL_KNOWN.entry(address).map_or_else(|| hex(data), |entry| entry.data_type.show(data)),
                );
                self.add(text!("sdo-field-value"), value.clone(), 4..end);
                value
            }
        };
        text!("sdo-explain-value", object = object, value = value)
    }

    fn segment(&mut self, bytes: &[u8; 8]) -> Text {
        let data = command::segment_data(bytes);
        let is_text = data.iter().all(|byte| matches!(byte, b' '..=b'~'));
        let content = if is_text { format!("\"{}\"", String::from_utf8_lossy(data)) } else { hex(data) };
        self.add(text!("canopen-field-toggle"), Text::verbatim(u8::from(bytes[0] & TOGGLE != 0)), 0..1);
        self.add(text!("sdo-field-value"), Text::verbatim(&content), 1..1 + data.len());
        match bytes[0] & LAST {
            0 => text!("sdo-explain-segment", content = content),
            _ => text!("sdo-explain-last-segment", content = content),
        }
    }
}
