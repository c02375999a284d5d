//! The packets of four protocols. Moves are the values on the wire.

pub mod converter;
pub mod microsoft;
pub mod mouse_systems;
pub mod ps2;

/// Which buttons are pressed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "they are the buttons")]
pub struct Buttons {
    pub left: bool,
    pub middle: bool,
    pub right: bool,
}

/// What one packet says.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Report {
    /// Counts along x since the last packet.
    pub x: i32,
    /// Counts along y since the last packet.
    pub y: i32,
    /// The buttons now.
    pub buttons: Buttons,
}

/// The nearest move that fits in a byte. The excess is lost.
fn clamp_to_byte(counts: i32) -> i8 {
    counts.clamp(i8::MIN.into(), i8::MAX.into()) as i8
}

fn bit(byte: u8, number: u8) -> bool {
    byte >> number & 1 == 1
}
