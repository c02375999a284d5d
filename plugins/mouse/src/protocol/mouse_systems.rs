//! The Mouse Systems serial mouse: five bytes with two moves, and three buttons that are 0 when pressed.

use super::{Buttons, Report, bit, clamp_to_byte};
use crate::rs232::{Format, Parity};

/// 1200 Bd 8N1.
pub const FORMAT: Format = Format::new(1200, 8, Parity::None, 1).unwrap();
const FIRST: u8 = 0x80;

/// A report's packet. What does not fit in the first move goes in the second.
pub fn encode(report: Report) -> [u8; 5] {
    let Buttons { left, middle, right } = report.buttons;
    let split = |counts: i32| {
        let first = clamp_to_byte(counts);
        (first as u8, clamp_to_byte(counts - i32::from(first)) as u8)
    };
    let ((x, further_x), (y, further_y)) = (split(report.x), split(report.y));
    [FIRST | u8::from(!left) << 2 | u8::from(!middle) << 1 | u8::from(!right), x, y, further_x, further_y]
}

/// Reads a packet, and adds up its two moves.
pub fn decode([first, x, y, further_x, further_y]: [u8; 5]) -> Option<Report> {
    let sum = |one: u8, other: u8| i32::from(one as i8) + i32::from(other as i8);
    (first & 0xF8 == FIRST).then(|| Report {
        x: sum(x, further_x),
        y: sum(y, further_y),
        buttons: Buttons { left: !bit(first, 2), middle: !bit(first, 1), right: !bit(first, 0) },
    })
}
