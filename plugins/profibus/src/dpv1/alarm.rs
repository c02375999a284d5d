//! Alarms and status messages, which travel as device-related blocks of a diagnosis.

use labtwin_core::Bytes;
use labtwin_text::{Text, text};

/// What names an alarm, in its diagnosis block and in its acknowledgement.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Alarm {
    /// The type. With bit 7 it is a status, which needs no acknowledgement.
    pub kind: u8,
    /// The module.
    pub slot: u8,
    /// The sequence number in bits 7 to 3, and whether it appears (1) or disappears (2) in bits 1 and 0.
    pub specifier: u8,
}

impl Alarm {
    /// The type of a diagnosis alarm.
    pub const DIAGNOSIS: u8 = 1;
    /// The type of a process alarm.
    pub const PROCESS: u8 = 2;
    /// The type under which a PA device reports its physical block's DIAGNOSIS.
    pub const PA_STATUS: u8 = 0xFE;
    /// The specifier's lowest bits when the cause appears.
    pub const APPEARS: u8 = 1;
    /// The specifier's lowest bits when the cause disappears.
    pub const DISAPPEARS: u8 = 2;
    const HEADER: usize = 4;
    const LONGEST_BLOCK: usize = 63;

    /// Whether it needs no acknowledgement.
    pub fn is_status(self) -> bool {
        self.kind & 0x80 != 0
    }

    /// From 0 to 31.
    pub fn sequence(self) -> u8 {
        self.specifier >> 3
    }

    /// Its diagnosis block, with as much of `data` as a block holds.
    pub fn block(self, data: &[u8]) -> Bytes {
        let data = &data[..data.len().min(Self::LONGEST_BLOCK - Self::HEADER)];
        let header = [(Self::HEADER + data.len()) as u8, self.kind, self.slot, self.specifier];
        header.iter().chain(data).copied().collect()
    }

    /// Reads the device-related block at the start of `bytes`, and gives its data.
    pub fn from_block(bytes: &[u8]) -> Option<(Self, &[u8])> {
        let length = usize::from(*bytes.first()?);
        match *bytes.get(..length).filter(|_| length <= Self::LONGEST_BLOCK)? {
            [_, kind, slot, specifier, ref data @ ..] => Some((Self { kind, slot, specifier }, data)),
            _ => None,
        }
    }

    pub(super) fn kind_name(self) -> Text {
        match self.kind {
            1 => text!("dpv1-alarm-diagnosis"),
            2 => text!("dpv1-alarm-process"),
            3 => text!("dpv1-alarm-pull"),
            4 => text!("dpv1-alarm-plug"),
            5 => text!("dpv1-alarm-status"),
            6 => text!("dpv1-alarm-update"),
            0x20..=0x7E => text!("dpv1-alarm-vendor"),
            0x82 => text!("dpv1-status-module"),
            0x80.. => text!("dpv1-status-message"),
            _ => text!("dpv1-code-unknown"),
        }
    }

    pub(super) fn specifier_meaning(self) -> Text {
        text!("dpv1-alarm-specifier", event = self.specifier & 3, sequence = self.sequence())
    }
}

impl From<Alarm> for Text {
    fn from(alarm: Alarm) -> Self {
        text!("dpv1-alarm", kind = alarm.kind_name(), slot = alarm.slot, event = alarm.specifier_meaning())
    }
}
