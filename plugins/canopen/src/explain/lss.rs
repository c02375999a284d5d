//! LSS frames in words.

use labtwin_text::{Text, text};

use super::Parts;
use crate::dictionary::little_endian;
use crate::stack::LSS_BIT_RATES;

fn identity_part(part: u8) -> Text {
    match part {
        0 => text!("lss-vendor"),
        1 => text!("lss-product"),
        2 => text!("lss-revision"),
        3 => text!("lss-serial"),
        _ => text!("canopen-field-node"),
    }
}

impl Parts<'_> {
    pub(super) fn lss_request(&mut self, bytes: &[u8; 8]) -> Text {
        let number = little_endian(&bytes[1..5]);
        let summary = match bytes[0] {
            0x04 if bytes[1] == 1 => text!("lss-configure-all"),
            0x04 => text!("lss-release-all"),
            0x11 => text!("lss-set-node-id", id = bytes[1]),
            0x13 => match LSS_BIT_RATES.get(usize::from(bytes[2])).filter(|_| bytes[1] == 0) {
                Some(rate) => text!("lss-set-bit-rate", rate = *rate),
                None => text!("lss-set-bit-timing", table = bytes[1], index = bytes[2]),
            },
            0x15 => text!("lss-activate", millis = number & 0xFFFF),
            0x17 => text!("lss-store"),
            code @ 0x40..=0x43 => text!("lss-select", part = identity_part(code - 0x40), number = number),
            0x4C => text!("lss-find-unconfigured"),
            0x51 => text!("lss-fast-scan", guess = format!("{number:08X}")),
            code @ 0x5A..=0x5E => text!("lss-inquire", part = identity_part(code - 0x5A)),
            code => text!("canopen-explain-unknown-command", code = format!("{code:02X}")),
        };
        self.add(text!("canopen-field-command"), summary.clone(), 0..1);
        summary
    }

    pub(super) fn lss_reply(&mut self, bytes: &[u8; 8]) -> Text {
        let summary = match bytes[0] {
            0x11 | 0x13 | 0x17 if bytes[1] == 0 => text!("lss-done"),
            0x11 | 0x13 | 0x17 => text!("lss-refused", code = bytes[1]),
            0x44 => text!("lss-selected"),
            0x4F | 0x50 => text!("lss-present"),
            code @ 0x5A..=0x5E => {
                text!("lss-answer", part = identity_part(code - 0x5A), number = little_endian(&bytes[1..5]))
            }
            code => text!("canopen-explain-unknown-command", code = format!("{code:02X}")),
        };
        self.add(text!("canopen-field-command"), summary.clone(), 0..1);
        summary
    }
}
