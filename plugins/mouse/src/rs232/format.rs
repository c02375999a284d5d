//! The speed and the shape of a character.

use std::fmt;

use labtwin_core::SimDuration;

use super::CharacterError;

/// The bit after the data.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Parity {
    /// There is none.
    None,
    /// Makes the number of ones odd.
    Odd,
    /// Makes the number of ones even.
    Even,
}

/// How one end of a line is set. It prints as `9600 Bd 8N1`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Format {
    baud: u32,
    data_bits: u8,
    parity: Parity,
    stop_bits: u8,
}

impl Format {
    /// The slowest speed.
    pub const MIN_BAUD: u32 = 50;
    /// The fastest speed.
    pub const MAX_BAUD: u32 = 1_000_000;

    /// A format, if a UART can have it: 5 to 8 data bits, and 1 or 2 stop bits.
    pub const fn new(baud: u32, data_bits: u8, parity: Parity, stop_bits: u8) -> Option<Self> {
        match (baud, data_bits, stop_bits) {
            (Self::MIN_BAUD..=Self::MAX_BAUD, 5..=8, 1..=2) => {
                Some(Self { baud, data_bits, parity, stop_bits })
            }
            _ => None,
        }
    }

    /// 8N1, at the nearest speed that is allowed.
    pub fn plain(baud: u32) -> Self {
        Self {
            baud: baud.clamp(Self::MIN_BAUD, Self::MAX_BAUD),
            data_bits: 8,
            parity: Parity::None,
            stop_bits: 1,
        }
    }

    /// What a UART really runs at when it can only divide `fastest_baud` by a whole number.
    #[must_use]
    pub fn divided_from(self, fastest_baud: u32) -> Self {
        let divisor = ((fastest_baud + self.baud / 2) / self.baud).max(1);
        Self { baud: (fastest_baud / divisor).clamp(Self::MIN_BAUD, Self::MAX_BAUD), ..self }
    }

    /// Bits a second.
    pub fn baud(self) -> u32 {
        self.baud
    }

    /// Its data bits, parity and stop bits.
    pub fn character(self) -> (u8, Parity, u8) {
        (self.data_bits, self.parity, self.stop_bits)
    }

    /// The time of one character, with its start and stop bits.
    pub fn character_time(self) -> SimDuration {
        self.time_of(1)
    }

    /// The time of so many characters, with no pause between them.
    pub fn time_of(self, characters: usize) -> SimDuration {
        SimDuration::of_bits(characters as u64 * u64::from(self.bits()), self.baud)
    }

    /// A character's levels in the order of sending, lowest bit first. 1 is the level of an idle line.
    pub fn levels(self, byte: u8) -> u16 {
        let data = u16::from(byte) & self.data_mask();
        let parity = self.parity_bit(data).unwrap_or(0) << (1 + self.data_bits);
        let stop = ((1 << self.stop_bits) - 1) << self.first_stop_bit();
        data << 1 | parity | stop
    }

    /// Reads what [`Format::levels`] writes. Like a real UART, it checks only the first stop bit.
    pub fn read(self, levels: u16) -> (u8, Option<CharacterError>) {
        let data = levels >> 1 & self.data_mask();
        let error = if levels >> self.first_stop_bit() & 1 == 0 {
            Some(CharacterError::Framing)
        } else {
            let found = levels >> (1 + self.data_bits) & 1;
            self.parity_bit(data).filter(|wanted| *wanted != found).map(|_| CharacterError::Parity)
        };
        (data as u8, error)
    }

    pub(super) fn bits(self) -> u8 {
        self.first_stop_bit() + self.stop_bits
    }

    pub(super) fn first_stop_bit(self) -> u8 {
        1 + self.data_bits + u8::from(self.parity != Parity::None)
    }

    /// Whether the two read each other rightly, whatever is sent.
    pub(super) fn agrees_with(self, other: Self) -> bool {
        (self.data_bits, self.parity) == (other.data_bits, other.parity)
            && self.baud.abs_diff(other.baud) * 25 <= self.baud
    }

    pub(super) fn to_bytes(self) -> [u8; 6] {
        let [low, middle, high, _] = self.baud.to_le_bytes();
        [low, middle, high, self.data_bits, self.parity as u8, self.stop_bits]
    }

    pub(super) fn from_bytes([low, middle, high, data_bits, parity, stop_bits]: [u8; 6]) -> Option<Self> {
        let parity = *[Parity::None, Parity::Odd, Parity::Even].get(usize::from(parity))?;
        Self::new(u32::from_le_bytes([low, middle, high, 0]), data_bits, parity, stop_bits)
    }

    fn data_mask(self) -> u16 {
        (1 << self.data_bits) - 1
    }

    fn parity_bit(self, data: u16) -> Option<u16> {
        let is_odd = data.count_ones() as u16 & 1;
        match self.parity {
            Parity::None => None,
            Parity::Odd => Some(is_odd ^ 1),
            Parity::Even => Some(is_odd),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parity = ['N', 'O', 'E'][self.parity as usize];
        write!(f, "{} Bd {}{parity}{}", self.baud, self.data_bits, self.stop_bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn f4_with_odd_parity_is_the_ps2_byte() {
        let levels = Format::new(12_500, 8, Parity::Odd, 1).unwrap().levels(0xF4);
        let on_wire: String = (0..11).map(|bit| char::from(b'0' + (levels >> bit & 1) as u8)).collect();
        assert_eq!(on_wire, "0 00101111 0 1".replace(' ', ""));
    }

    #[test]
    fn a_converter_packet_takes_7_29_milliseconds() {
        assert_eq!(Format::plain(9600).time_of(7), SimDuration(7_291_667));
    }

    #[test]
    fn a_divided_clock_nearly_meets_9600_and_misses_115200() {
        let really = |baud| Format::plain(baud).divided_from(1_000_000).to_string();
        assert_eq!([really(9600), really(115_200)], ["9615 Bd 8N1", "111111 Bd 8N1"]);
    }
}
