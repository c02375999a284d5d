//! The Microsoft serial mouse: three bytes of seven bits, two buttons, and +y downwards.

use super::{Buttons, Report, bit, clamp_to_byte};
use crate::rs232::{Format, Parity};

/// 1200 Bd 7N1.
pub const FORMAT: Format = Format::new(1200, 7, Parity::None, 1).unwrap();
/// What the mouse sends when RTS rises.
pub const GREETING: u8 = b'M';
const FIRST: u8 = 0x40;

/// A report's packet.
pub fn encode(report: Report) -> [u8; 3] {
    let [x, y] = [report.x, report.y].map(|counts| clamp_to_byte(counts) as u8);
    let buttons = u8::from(report.buttons.left) << 5 | u8::from(report.buttons.right) << 4;
    [FIRST | buttons | y >> 6 << 2 | x >> 6, x & 0x3F, y & 0x3F]
}

/// Reads a packet. Bit 7 is ignored, since an 8-bit receiver finds the stop bit there.
pub fn decode([first, x, y]: [u8; 3]) -> Option<Report> {
    (first & FIRST != 0 && (x | y) & FIRST == 0).then(|| Report {
        x: ((first << 6 | x & 0x3F) as i8).into(),
        y: ((first >> 2 << 6 | y & 0x3F) as i8).into(),
        buttons: Buttons { left: bit(first, 5), middle: false, right: bit(first, 4) },
    })
}
