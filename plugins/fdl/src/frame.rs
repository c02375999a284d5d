//! Frames to bytes and back.

use labtwin_core::Bytes;
use labtwin_text::{Text, text};

/// The highest station address.
pub const MAX_ADDRESS: u8 = 126;
/// The address of all stations.
pub const BROADCAST: u8 = 127;
/// The most data bytes in one frame.
pub const MAX_DATA: usize = 246;

pub(crate) const START_NO_DATA: u8 = 0x10;
pub(crate) const START_DATA: u8 = 0x68;
pub(crate) const START_FIXED: u8 = 0xA2;
pub(crate) const FIXED_DATA: usize = 8;
pub(crate) const START_TOKEN: u8 = 0xDC;
pub(crate) const SHORT_ACK: u8 = 0xE5;
pub(crate) const END: u8 = 0x16;
/// DA, SA and FC, which the length and the checksum count too.
const HEADER_LENGTH: usize = 3;

/// Who a frame is for, who it is from, and what it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Header {
    /// DA.
    pub to: u8,
    /// SA.
    pub from: u8,
    /// FC.
    pub control: u8,
}

impl Header {
    /// Whether a master sent it.
    pub fn is_request(self) -> bool {
        self.control & crate::control::REQUEST != 0
    }

    /// The header of a reply to this request.
    pub fn reply(self, control: u8) -> Self {
        Self { to: self.from, from: self.to, control }
    }
}

/// A valid frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Frame<'a> {
    /// SD1 when there is no data, and SD2 when there is. SD3 reads as this too.
    Addressed(Header, &'a [u8]),
    /// `E5` alone.
    ShortAck,
    /// SD4, with which one master hands the line to the next.
    Token {
        /// DA.
        to: u8,
        /// SA.
        from: u8,
    },
}

/// Why some bytes are no frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "their messages explain them")]
pub enum DecodeError {
    Truncated { got: usize, needed: usize },
    UnknownStart(u8),
    LengthsDiffer(u8, u8),
    LengthOutOfRange(u8),
    SecondStart(u8),
    End(u8),
    Checksum { found: u8, computed: u8 },
    Trailing(usize),
}

impl From<DecodeError> for Text {
    fn from(error: DecodeError) -> Self {
        let hex = |byte: u8| format!("{byte:02X}");
        match error {
            DecodeError::Truncated { got, needed } => text!("frame-truncated", got = got, needed = needed),
            DecodeError::UnknownStart(byte) => text!("frame-unknown-start", byte = hex(byte)),
            DecodeError::LengthsDiffer(first, second) => {
                text!("frame-lengths-differ", first = first, second = second)
            }
            DecodeError::LengthOutOfRange(length) => text!("frame-length-out-of-range", length = length),
            DecodeError::SecondStart(byte) => text!("frame-second-start", byte = hex(byte)),
            DecodeError::End(byte) => text!("frame-end", byte = hex(byte)),
            DecodeError::Checksum { found, computed } => {
                text!("frame-checksum", found = hex(found), computed = hex(computed))
            }
            DecodeError::Trailing(count) => text!("frame-trailing", count = count),
        }
    }
}

pub(crate) fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

/// FC, in bytes that have not been checked.
pub(crate) fn control_of(bytes: &[u8]) -> Option<u8> {
    match *bytes {
        [START_NO_DATA | START_FIXED, _, _, control, ..] | [START_DATA, _, _, _, _, _, control, ..] => {
            Some(control)
        }
        _ => None,
    }
}

/// The length of a frame with a checksum, whose start is in order.
pub(crate) fn frame_length(bytes: &[u8]) -> usize {
    match bytes[0] {
        START_DATA => usize::from(bytes[1]) + 6,
        START_FIXED => FIXED_DATA + 6,
        _ => 6,
    }
}

/// A frame from DA, SA and FC, and the parts of its data unit.
pub(crate) fn encode_parts(header: [u8; HEADER_LENGTH], parts: [&[u8]; 3], may_be_fixed: bool) -> Bytes {
    let data_length: usize = parts.iter().map(|part| part.len()).sum();
    assert!(data_length <= MAX_DATA, "a frame holds {MAX_DATA} data bytes");
    let length = (HEADER_LENGTH + data_length) as u8;
    let start: &[u8] = match data_length {
        0 => &[START_NO_DATA],
        FIXED_DATA if may_be_fixed => &[START_FIXED],
        _ => &[START_DATA, length, length, START_DATA],
    };
    let mut bytes = Bytes::from_elem(END, start.len() + usize::from(length) + 2);
    let (frame, mut end) = (bytes.as_mut_slice(), 0);
    for byte in [start, &header, parts[0], parts[1], parts[2]].into_iter().flatten() {
        frame[end] = *byte;
        end += 1;
    }
    frame[end] = checksum(&frame[start.len()..end]);
    bytes
}

impl<'a> Frame<'a> {
    /// Reads bytes that are exactly one frame.
    #[inline]
    pub fn decode(bytes: &'a [u8]) -> Result<Self, DecodeError> {
        match Self::decode_first(bytes)? {
            (frame, []) => Ok(frame),
            (_, rest) => Err(DecodeError::Trailing(rest.len())),
        }
    }

    /// Reads the first frame and gives the bytes after it. Nothing is escaped, so only the length
    /// tells where a frame ends.
    #[inline]
    pub fn decode_first(bytes: &'a [u8]) -> Result<(Self, &'a [u8]), DecodeError> {
        let take = |needed: usize| {
            bytes.split_at_checked(needed).ok_or(DecodeError::Truncated { got: bytes.len(), needed })
        };
        let (header_offset, length) = match take(1)?.0[0] {
            SHORT_ACK => return Ok((Self::ShortAck, &bytes[1..])),
            START_TOKEN => {
                return take(3).map(|(token, rest)| (Self::Token { to: token[1], from: token[2] }, rest));
            }
            START_NO_DATA => (1, HEADER_LENGTH),
            START_FIXED => (1, HEADER_LENGTH + FIXED_DATA),
            START_DATA => match *take(4)?.0 {
                [_, first, second, _] if first != second => {
                    return Err(DecodeError::LengthsDiffer(first, second));
                }
                [.., start] if start != START_DATA => return Err(DecodeError::SecondStart(start)),
                _ if (HEADER_LENGTH..=HEADER_LENGTH + MAX_DATA).contains(&usize::from(bytes[1])) => {
                    (4, usize::from(bytes[1]))
                }
                _ => return Err(DecodeError::LengthOutOfRange(bytes[1])),
            },
            start => return Err(DecodeError::UnknownStart(start)),
        };
        let (frame, rest) = take(header_offset + length + 2)?;
        let (summed, trailer) = frame[header_offset..].split_at(length);
        if trailer[1] != END {
            return Err(DecodeError::End(trailer[1]));
        }
        if trailer[0] != checksum(summed) {
            return Err(DecodeError::Checksum { found: trailer[0], computed: checksum(summed) });
        }
        let header = Header { to: summed[0], from: summed[1], control: summed[2] };
        Ok((Self::Addressed(header, &summed[HEADER_LENGTH..]), rest))
    }

    /// Its bytes.
    ///
    /// # Panics
    /// With more than [`MAX_DATA`] data bytes.
    pub fn encode(&self) -> Bytes {
        match *self {
            Self::ShortAck => Bytes::from_slice(&[SHORT_ACK]),
            Self::Token { to, from } => Bytes::from_slice(&[START_TOKEN, to, from]),
            Self::Addressed(Header { to, from, control }, data) => {
                encode_parts([to, from, control], [&[], &[], data], false)
            }
        }
    }

    /// DA, if it has one.
    pub fn receiver(&self) -> Option<u8> {
        match *self {
            Self::Addressed(Header { to, .. }, _) | Self::Token { to, .. } => Some(to),
            Self::ShortAck => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use labtwin_core::decode::parse_hex;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn each_kind_of_frame_has_its_bytes() {
        let header = Header { to: 0, from: 0x7E, control: 0x69 };
        let frames = [
            (Frame::Addressed(header, &[]), "10 00 7E 69 E7 16"),
            (Frame::Addressed(Header { control: 0x6D, ..header }, &[0x0A]), "68 04 04 68 00 7E 6D 0A F5 16"),
            (Frame::ShortAck, "E5"),
            (Frame::Token { to: 2, from: 1 }, "DC 02 01"),
        ];
        for (frame, bytes) in frames {
            let bytes = parse_hex(bytes).unwrap();
            assert_eq!(frame.encode().to_vec(), bytes);
            assert_eq!(Frame::decode(&bytes), Ok(frame));
        }
    }

    #[test]
    fn each_kind_of_damage_is_named() {
        let cases = [
            ("10 01 10 69 50 16", DecodeError::Checksum { found: 0x50, computed: 0x7A }),
            ("68 05 05 68 10 01 08 FF 00 16", DecodeError::Truncated { got: 10, needed: 11 }),
            ("68 04 05 68", DecodeError::LengthsDiffer(4, 5)),
            ("68 FA FA 68", DecodeError::LengthOutOfRange(250)),
            ("68 04 04 69", DecodeError::SecondStart(0x69)),
            ("10 00 7E 69 E7 17", DecodeError::End(0x17)),
            ("11", DecodeError::UnknownStart(0x11)),
            ("E5 E5", DecodeError::Trailing(1)),
        ];
        for (bytes, error) in cases {
            assert_eq!(Frame::decode(&parse_hex(bytes).unwrap()), Err(error));
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn frames_read_back_and_one_flipped_bit_is_always_caught(
            to: u8, from: u8, control: u8, data in prop::collection::vec(any::<u8>(), 0..=MAX_DATA), bit: usize,
        ) {
            let frame = Frame::Addressed(Header { to, from, control }, &data);
            let mut bytes = frame.encode();
            prop_assert_eq!(Frame::decode(&bytes), Ok(frame));
            let bit = bit % (bytes.len() * 8);
            bytes[bit / 8] ^= 1 << (bit % 8);
            prop_assert!(Frame::decode(&bytes).is_err());
        }
    }
}
