//! What travels between a UART and the line: a format, and the levels of each character.

use labtwin_core::{Bytes, SimDuration};

use super::Format;

const HEADER: usize = 6;

/// Characters that follow each other with no pause.
#[derive(Clone, Copy)]
pub struct Burst<'a> {
    pub format: Format,
    characters: &'a [[u8; 2]],
}

impl<'a> Burst<'a> {
    pub fn encode(format: Format, characters: impl Iterator<Item = u16>) -> Bytes {
        let mut frame = Bytes::from_slice(&format.to_bytes());
        characters.for_each(|levels| frame.extend_from_slice(&levels.to_le_bytes()));
        frame
    }

    pub fn decode(frame: &'a [u8]) -> Option<Self> {
        let (header, rest) = frame.split_first_chunk::<HEADER>()?;
        Some(Self { format: Format::from_bytes(*header)?, characters: rest.as_chunks().0 })
    }

    pub fn characters(self) -> impl Iterator<Item = u16> + 'a {
        self.characters.iter().copied().map(u16::from_le_bytes)
    }

    /// As a receiver with the sender's format reads it.
    pub fn bytes(self) -> Bytes {
        self.characters().map(|levels| self.format.read(levels).0).collect()
    }

    pub fn duration(self) -> SimDuration {
        self.format.time_of(self.characters.len())
    }

    pub fn bits(self) -> u64 {
        self.characters.len() as u64 * u64::from(self.format.bits())
    }

    /// The level of a bit, counted from the first. After the last one the line is idle.
    pub fn level(self, bit: u64) -> bool {
        let width = u64::from(self.format.bits());
        let character = self.characters.get((bit / width) as usize);
        character.is_none_or(|levels| u16::from_le_bytes(*levels) >> (bit % width) & 1 == 1)
    }
}
