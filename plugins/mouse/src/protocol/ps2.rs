//! The PS/2 mouse: reports of three bytes, and the commands that start and stop them.

use labtwin_core::SimDuration;

use super::{Buttons, Report, bit};
use crate::rs232::{Format, Parity};

/// A PS/2 byte has the bits of 8O1. The speed is that of the mouse's clock.
pub const FORMAT: Format = Format::new(12_500, 8, Parity::Odd, 1).unwrap();

/// The host asks for a self-test and the first settings.
pub const RESET: u8 = 0xFF;
/// The host asks for reports.
pub const START: u8 = 0xF4;
/// The host wants no more reports.
pub const STOP: u8 = 0xF5;
/// The host's next byte is the number of reports a second.
pub const SET_RATE: u8 = 0xF3;
/// The mouse has understood.
pub const ACKNOWLEDGE: u8 = 0xFA;
/// The mouse has not understood.
pub const RESEND: u8 = 0xFE;
/// The self-test has passed, and the device is a plain mouse.
pub const GREETING: [u8; 2] = [0xAA, 0x00];

const RATES: [u8; 7] = [10, 20, 40, 60, 80, 100, 200];
const ALWAYS_SET: u8 = 0x08;

/// A report's packet. A move beyond nine bits sets its overflow flag, and the excess is lost.
pub fn encode(report: Report) -> [u8; 3] {
    let Buttons { left, middle, right } = report.buttons;
    let [x, y] = [report.x, report.y].map(|counts| counts.clamp(-256, 255));
    let flags = [left, right, middle, true, x < 0, y < 0, x != report.x, y != report.y];
    [flags.into_iter().rev().fold(0, |byte, flag| byte << 1 | u8::from(flag)), x as u8, y as u8]
}

/// Reads a packet.
pub fn decode([flags, x, y]: [u8; 3]) -> Option<Report> {
    let signed = |low: u8, sign: u8| i32::from(low) - 256 * i32::from(bit(flags, sign));
    (flags & ALWAYS_SET != 0).then(|| Report {
        x: signed(x, 4),
        y: signed(y, 5),
        buttons: Buttons { left: bit(flags, 0), middle: bit(flags, 2), right: bit(flags, 1) },
    })
}

/// Whether a packet's first byte says that counts were lost.
pub fn has_overflow(flags: u8) -> bool {
    flags & 0xC0 != 0
}

/// The mouse's side of the commands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Controller {
    is_reporting: bool,
    rate: u8,
    awaits_rate: bool,
}

impl Default for Controller {
    fn default() -> Self {
        Self { is_reporting: false, rate: 100, awaits_rate: false }
    }
}

impl Controller {
    /// Obeys one byte from the host, and gives the answer.
    pub fn obey(&mut self, byte: u8) -> &'static [u8] {
        match (std::mem::take(&mut self.awaits_rate), byte) {
            (_, RESET) => {
                *self = Self::default();
                return &[ACKNOWLEDGE, GREETING[0], GREETING[1]];
            }
            (true, rate) if RATES.contains(&rate) => self.rate = rate,
            (false, START) => self.is_reporting = true,
            (false, STOP) => self.is_reporting = false,
            (false, SET_RATE) => self.awaits_rate = true,
            _ => return &[RESEND],
        }
        &[ACKNOWLEDGE]
    }

    /// Whether the host wants reports.
    pub fn is_reporting(self) -> bool {
        self.is_reporting
    }

    /// The time from one report to the next.
    pub fn period(self) -> SimDuration {
        SimDuration::of_bits(1, self.rate.into())
    }
}
