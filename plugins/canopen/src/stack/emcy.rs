//! Emergencies, the error register and the error history.

use labtwin_core::Context;
use labtwin_text::{Text, text};

use super::pdo::INVALID;
use super::{NmtState, Stack};
use crate::ids;

const NO_ERROR: u16 = 0x0000;
pub const MASTER_SILENT: u16 = 0x8130;
pub const RECOVERED_FROM_BUS_OFF: u16 = 0x8140;
pub const PDO_TOO_SHORT: u16 = 0x8210;
pub const PDO_TOO_LONG: u16 = 0x8220;
pub const ERROR_REGISTER: u16 = 0x1001;
pub const HISTORY: u16 = 0x1003;

/// What an emergency code means. Those from FF00h on are this model's own.
pub fn emergency_meaning(code: u16) -> Text {
    match code {
        NO_ERROR => text!("emcy-none"),
        0x2000..0x3000 => text!("emcy-current"),
        0x3210 => text!("emcy-overvoltage"),
        0x3220 => text!("emcy-undervoltage"),
        0x4000..0x5000 => text!("emcy-temperature"),
        0x7121 => text!("emcy-blocked"),
        0x8100 => text!("emcy-connection"),
        MASTER_SILENT => text!("emcy-master-silent"),
        RECOVERED_FROM_BUS_OFF => text!("emcy-bus-off"),
        PDO_TOO_SHORT => text!("emcy-pdo-short"),
        PDO_TOO_LONG => text!("emcy-pdo-long"),
        0x8611 => text!("emcy-following"),
        0x8612 => text!("emcy-range"),
        0xFF01 => text!("emcy-emergency-stop"),
        0xFF02 => text!("emcy-ramp"),
        0xFF03 => text!("emcy-busy"),
        0xFF04 => text!("emcy-turned"),
        _ => text!("emcy-other"),
    }
}

fn register_bits(code: u16) -> u8 {
    const GENERIC: u8 = 1;
    GENERIC
        | match code >> 8 {
            0x20..0x30 => 1 << 1,
            0x30..0x40 => 1 << 2,
            0x40..0x50 => 1 << 3,
            0x81 | 0x82 => 1 << 4,
            0xFF => 1 << 7,
            _ => 1 << 5,
        }
}

impl Stack {
    /// Reports an error that lasts until it is cleared, unless it has been reported.
    pub fn raise_error(&mut self, cx: &mut Context<'_>, code: u16) {
        if !self.errors.contains(&code) {
            self.errors.push(code);
            self.report_error(cx, code);
        }
    }

    pub fn clear_error(&mut self, cx: &mut Context<'_>, code: u16) {
        if let Some(place) = self.errors.iter().position(|known| *known == code) {
            self.errors.remove(place);
            self.send_emergency(cx, NO_ERROR);
        }
    }

    pub(super) fn report_error(&mut self, cx: &mut Context<'_>, code: u16) {
        let room =
            (1..=254).take_while(|place| self.dictionary.lookup(HISTORY, *place).is_some()).count() as u8;
        for place in (1..room).rev() {
            self.dictionary.update(HISTORY, place + 1, self.dictionary.lookup(HISTORY, place).unwrap_or(0));
        }
        self.dictionary.update(HISTORY, 1, code.into());
        let count = self.dictionary.lookup(HISTORY, 0).unwrap_or(0).saturating_add(1);
        self.dictionary.update(HISTORY, 0, count.min(room.into()));
        self.send_emergency(cx, code);
    }

    pub(super) fn forget_communication_errors(&mut self) {
        self.errors.retain(|code| ![MASTER_SILENT, PDO_TOO_SHORT, PDO_TOO_LONG].contains(code));
        self.update_register();
    }

    fn update_register(&mut self) -> u8 {
        let register = self.errors.iter().fold(0, |register, code| register | register_bits(*code));
        self.dictionary.update(ERROR_REGISTER, 0, register.into());
        register
    }

    fn send_emergency(&mut self, cx: &mut Context<'_>, code: u16) {
        let register = self.update_register();
        let id = self.dictionary.lookup(0x1014, 0).filter(|id| *id != 0).unwrap_or(self.own(ids::EMCY));
        if id & INVALID == 0 && matches!(self.state, NmtState::PreOperational | NmtState::Operational) {
            let [low, high] = code.to_le_bytes();
            self.send(cx, id, &[low, high, register, 0, 0, 0, 0, 0]);
        }
    }
}
