//! The PS/2 to RS-232 converter's packet of seven bytes. It has no checksum and no buttons.

use serde::Deserialize;

use super::clamp_to_byte;

/// A packet's length.
pub const LENGTH: usize = 7;
/// A packet's first byte, which also occurs as data.
pub const START: u8 = b'a';
/// A packet's last byte, which also occurs as data.
pub const END: u8 = b'x';

/// What the converter finds in its socket.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[repr(u8)]
pub enum Plugged {
    /// A mouse with two buttons.
    Microsoft = b'i',
    /// A mouse with three buttons.
    MouseSystems = b'm',
    /// A keyboard.
    Keyboard = b'k',
    /// Something that it does not know.
    Unknown = b'd',
    /// An empty socket.
    Nothing = b'n',
}

impl Plugged {
    /// Every kind.
    pub const ALL: [Self; 5] =
        [Self::Microsoft, Self::MouseSystems, Self::Keyboard, Self::Unknown, Self::Nothing];

    /// Whether it reports moves.
    pub fn is_mouse(self) -> bool {
        matches!(self, Self::Microsoft | Self::MouseSystems)
    }
}

/// What one packet says.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Packet {
    /// What is plugged in.
    pub device: Plugged,
    /// Counts along x since the last packet.
    pub x: i8,
    /// Counts along y since the last packet.
    pub y: i8,
}

impl Packet {
    /// The packet for a move. What does not fit in a byte is lost.
    pub fn new(device: Plugged, x: i32, y: i32) -> Self {
        Self { device, x: clamp_to_byte(x), y: clamp_to_byte(y) }
    }

    /// Its bytes.
    pub fn encode(self) -> [u8; LENGTH] {
        let [[x, x_sign], [y, y_sign]] = [self.x, self.y].map(|step| i16::from(step).to_le_bytes());
        [START, self.device as u8, x, x_sign, y, y_sign, END]
    }

    /// Reads a packet, if its start, type, sign bytes and end all fit.
    pub fn decode(bytes: [u8; LENGTH]) -> Option<Self> {
        let device = Plugged::ALL.into_iter().find(|device| *device as u8 == bytes[1])?;
        Some(Self { device, x: bytes[2] as i8, y: bytes[4] as i8 }).filter(|packet| packet.encode() == bytes)
    }

    /// The packets in a stream that was joined anywhere, each with its offset.
    pub fn find_all(stream: &[u8]) -> impl Iterator<Item = (usize, Self)> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let found = (next..stream.len())
                .find_map(|offset| Some((offset, Self::decode(*stream[offset..].first_chunk()?)?)))?;
            next = found.0 + LENGTH;
            Some(found)
        })
    }
}
