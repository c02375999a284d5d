//! A classic CAN frame: its bits on the wire, its bytes in the lab, and candump's text.
//!
//! In the lab a frame is its identifier (2 bytes, or 4 if extended, high byte first, under three
//! flags), its length and its data.

use std::fmt;
use std::str::FromStr;

use crc::{CRC_15_CAN, Crc};
use labtwin_core::Bytes;
use labtwin_text::{Text, text};

const EXTENDED: u8 = 0x80;
const REMOTE: u8 = 0x40;
/// Marks what is no whole frame: a controller's message, or the record of a failed attempt.
pub(super) const NOT_A_FRAME: u8 = 0x20;
const FLAGS: u8 = EXTENDED | REMOTE | NOT_A_FRAME;

/// CRC delimiter, acknowledge slot and delimiter, end of frame, and the gap before the next.
pub(super) const TAIL_BITS: u32 = 1 + 2 + 7 + 3;
const CRC: Crc<u16> = Crc::<u16>::new(&CRC_15_CAN);

/// A data frame or a remote frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame {
    id: u32,
    is_extended: bool,
    is_remote: bool,
    length: u8,
    /// Zero past the data.
    bytes: [u8; 8],
}

/// Why an attempt to send a frame reached nobody.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Loss {
    Unacknowledged,
    Destroyed,
}

impl Frame {
    /// The largest identifier of 11 bits.
    pub const LAST_STANDARD_ID: u32 = 0x7FF;
    /// The largest identifier of 29 bits.
    pub const LAST_EXTENDED_ID: u32 = 0x1FFF_FFFF;

    /// A data frame, if the identifier fits its format and the data fit 8 bytes.
    pub fn new(id: u32, is_extended: bool, data: &[u8]) -> Option<Self> {
        let mut bytes = [0; 8];
        bytes.get_mut(..data.len())?.copy_from_slice(data);
        let last_id = if is_extended { Self::LAST_EXTENDED_ID } else { Self::LAST_STANDARD_ID };
        (id <= last_id).then_some(Self { id, is_extended, is_remote: false, length: data.len() as u8, bytes })
    }

    /// A data frame with the low 11 bits of `id`.
    pub(crate) fn standard(id: u32, data: &[u8]) -> Self {
        Self::new(id & Self::LAST_STANDARD_ID, false, data).expect("the services send at most 8 bytes")
    }

    /// The remote frame that asks for this one.
    #[must_use]
    pub fn remote(self) -> Self {
        Self { is_remote: true, bytes: [0; 8], ..self }
    }

    /// The identifier.
    pub fn id(&self) -> u32 {
        self.id
    }

    /// Whether the identifier has 29 bits.
    pub fn is_extended(&self) -> bool {
        self.is_extended
    }

    /// Whether it asks for data.
    pub fn is_remote(&self) -> bool {
        self.is_remote
    }

    /// The data length code.
    pub fn length(&self) -> u8 {
        self.length
    }

    /// The data. A remote frame has none.
    pub fn data(&self) -> &[u8] {
        &self.bytes[..if self.is_remote { 0 } else { usize::from(self.length) }]
    }

    /// The data, filled up with zeros.
    pub(crate) fn padded(&self) -> [u8; 8] {
        self.bytes
    }

    /// How many of its bytes in the lab come before the length.
    pub(crate) fn id_bytes(&self) -> usize {
        if self.is_extended { 4 } else { 2 }
    }

    /// Its bytes in the lab.
    pub fn encode(&self) -> Bytes {
        let mut bytes = Bytes::from_slice(&self.id.to_be_bytes()[4 - self.id_bytes()..]);
        bytes[0] |= (u8::from(self.is_extended) * EXTENDED) | (u8::from(self.is_remote) * REMOTE);
        bytes.push(self.length);
        bytes.extend_from_slice(self.data());
        bytes
    }

    /// The bytes that record a failed attempt. The last says how it failed.
    pub(crate) fn encode_lost(&self, loss: Loss) -> Bytes {
        let mut bytes = self.encode();
        bytes[0] |= NOT_A_FRAME;
        bytes.push(loss as u8);
        bytes
    }

    /// Reads what [`Frame::encode`] writes.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        Self::decode_unmarked(bytes).filter(|_| bytes[0] & NOT_A_FRAME == 0)
    }

    /// Reads a monitor's record, which may be of a failed attempt.
    pub(crate) fn decode_record(bytes: &[u8]) -> Option<(Self, Option<Loss>)> {
        if bytes.first()? & NOT_A_FRAME == 0 {
            return Some((Self::decode(bytes)?, None));
        }
        let (loss, frame) = bytes.split_last()?;
        let loss = *[Loss::Unacknowledged, Loss::Destroyed].get(usize::from(*loss))?;
        Some((Self::decode_unmarked(frame)?, Some(loss)))
    }

    fn decode_unmarked(bytes: &[u8]) -> Option<Self> {
        let (&first, rest) = bytes.split_first()?;
        let is_extended = first & EXTENDED != 0;
        let (low_bytes, rest) = rest.split_at_checked(if is_extended { 3 } else { 1 })?;
        let id = low_bytes.iter().fold(u32::from(first & !FLAGS), |id, byte| id << 8 | u32::from(*byte));
        let (&length, data) = rest.split_first()?;
        match first & REMOTE {
            0 => Self::new(id, is_extended, data).filter(|frame| frame.length == length),
            _ if data.is_empty() => Some(Self::new(id, is_extended, [0; 8].get(..length.into())?)?.remote()),
            _ => None,
        }
    }

    /// The bits that arbitration compares, as a number: the lowest wins.
    pub(super) fn priority(&self) -> u32 {
        let remote = u32::from(self.is_remote);
        match self.is_extended {
            false => self.id << 21 | remote << 20,
            true => self.id >> 18 << 21 | 0b11 << 19 | (self.id & 0x3FFFF) << 1 | remote,
        }
    }

    /// Orders frames of one priority as the wire does.
    pub(super) fn content(&self) -> (u8, [u8; 8]) {
        (self.length, self.bytes)
    }

    /// Its length on the wire, with stuff bits and the gap before the next frame.
    pub fn wire_bits(&self) -> u32 {
        // After the start bit, a zero, come the arbitration field, reserved zeros and the length.
        let (arbitration, mut count) = match self.is_extended {
            false => (self.priority() >> 20, 19),
            true => (self.priority(), 39),
        };
        let mut bits = u128::from(arbitration) << 6 | u128::from(self.length);
        for byte in self.data() {
            (bits, count) = (bits << 8 | u128::from(*byte), count + 8);
        }
        // The CRC starts from zero, so zeros in front do not change it.
        (bits, count) = (bits << 15 | u128::from(CRC.checksum(&bits.to_be_bytes())), count + 15);

        let (mut level, mut run, mut stuff_bits) = (true, 0, 0);
        for bit in (0..count).rev().map(|place| bits >> place & 1 == 1) {
            (level, run) = (bit, if bit == level { run + 1 } else { 1 });
            if run == 5 {
                (level, run, stuff_bits) = (!level, 1, stuff_bits + 1);
            }
        }
        count + stuff_bits + TAIL_BITS
    }

    /// The identifier as candump writes it.
    pub(crate) fn id_text(&self) -> String {
        format!("{:0digits$X}", self.id, digits = if self.is_extended { 8 } else { 3 })
    }
}

/// As candump writes it: `602#4041600000000000`, `080#`, `702#R1`.
impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#", self.id_text())?;
        match (self.is_remote, self.length) {
            (true, 0) => f.write_str("R"),
            (true, length) => write!(f, "R{length}"),
            (false, _) => self.data().iter().try_for_each(|byte| write!(f, "{byte:02X}")),
        }
    }
}

/// Reads candump's form. Dots or spaces may part the bytes, and more than 3 digits mean extended.
impl FromStr for Frame {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let refuse = |why: Text| text!("can-frame-unreadable", written = written, why = why);
        let (id, data) = written.trim().split_once('#').ok_or_else(|| refuse(text!("can-frame-form")))?;
        let is_extended = id.len() > 3;
        let id = Some(id).filter(|id| id.len() <= 8 && id.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let id = id.and_then(|id| u32::from_str_radix(id, 16).ok());
        let id = id.filter(|id| Self::new(*id, is_extended, &[]).is_some());
        let id = id.ok_or_else(|| refuse(text!("can-frame-id")))?;
        let frame = match data.strip_prefix(['R', 'r']) {
            Some("") => Self::new(id, is_extended, &[]).map(Self::remote),
            Some(length) => (length.parse().ok())
                .and_then(|length: usize| Self::new(id, is_extended, [0; 8].get(..length)?))
                .map(Self::remote),
            None => parse_bytes(data).and_then(|data| Self::new(id, is_extended, &data)),
        };
        frame.ok_or_else(|| refuse(text!("can-frame-data")))
    }
}

/// Reads pairs of hex digits, which dots or spaces may part.
pub(crate) fn parse_bytes(written: &str) -> Option<Vec<u8>> {
    labtwin_core::decode::parse_hex_pairs(&written.replace('.', " "))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn frame(written: &str) -> Frame {
        written.parse().unwrap()
    }

    /// Builds the frame bit by bit, with a shift register for the CRC, as the standard describes it.
    fn bits_one_by_one(frame: &Frame) -> u32 {
        let mut bits = vec![false];
        let mut push = |value: u32, count: u32| bits.extend((0..count).rev().map(|at| value >> at & 1 == 1));
        if frame.is_extended {
            push(frame.id >> 18, 11);
            push(0b11, 2);
        }
        push(frame.id, if frame.is_extended { 18 } else { 11 });
        push(frame.is_remote.into(), 1);
        push(0, 2);
        push(frame.length.into(), 4);
        frame.data().iter().for_each(|byte| push((*byte).into(), 8));
        let shift =
            |crc: u32, bit: &bool| (crc << 1 & 0x7FFF) ^ (u32::from(*bit != (crc >> 14 == 1)) * 0x4599);
        let crc = bits.iter().fold(0, shift);
        bits.extend((0..15).rev().map(|at| crc >> at & 1 == 1));
        let mut wire = Vec::new();
        for bit in bits {
            wire.push(bit);
            if wire.ends_with(&[bit; 5]) {
                wire.push(!bit);
            }
        }
        wire.len() as u32 + 13
    }

    #[test]
    fn a_frame_of_34_zeros_gets_six_stuff_bits() {
        assert_eq!(frame("000#").wire_bits(), 47 + 6);
    }

    #[test]
    fn arbitration_prefers_low_identifiers_then_data_then_standard() {
        let order = ["080#", "123#00", "123#R", "048C0000#", "048C0000#R", "048C0001#", "124#"];
        assert!(order.map(|written| frame(written).priority()).is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn frames_read_as_people_write_them() {
        assert_eq!(frame("602#2f.60.60 00 06").encode()[..], [0x06, 0x02, 5, 0x2F, 0x60, 0x60, 0, 6]);
        assert_eq!(frame("80#").to_string(), "080#");
        assert_eq!(frame("702#r1").encode()[..], [0x47, 0x02, 1]);
        assert_eq!(frame("00000123#01").encode()[..], [0x80, 0, 0x01, 0x23, 1, 1]);
        for wrong in ["602", "800#", "#00", "602#0", "602#000000000000000000", "602##00", "702#R9", "+1#"] {
            assert!(wrong.parse::<Frame>().is_err(), "{wrong}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn any_frame_survives_both_codecs_and_has_the_standards_length(
            id in 0..=Frame::LAST_EXTENDED_ID,
            is_extended: bool,
            is_remote: bool,
            data in prop::collection::vec(prop_oneof![Just(0), Just(0xFF), any::<u8>()], 0..=8),
        ) {
            let frame = Frame::new(if is_extended { id } else { id & 0x7FF }, is_extended, &data).unwrap();
            let frame = if is_remote { frame.remote() } else { frame };
            prop_assert_eq!(Frame::decode(&frame.encode()), Some(frame));
            prop_assert_eq!(frame.to_string().parse(), Ok(frame));
            let lost = frame.encode_lost(Loss::Destroyed);
            prop_assert_eq!(Frame::decode(&lost), None);
            prop_assert_eq!(Frame::decode_record(&lost), Some((frame, Some(Loss::Destroyed))));
            prop_assert_eq!(frame.wire_bits(), bits_one_by_one(&frame));
        }

        #[test]
        fn bytes_that_decode_encode_alike(bytes in prop::collection::vec(prop_oneof![0..9u8, any::<u8>()], 0..8)) {
            prop_assert!(Frame::decode(&bytes).is_none_or(|frame| frame.encode()[..] == bytes[..]));
        }
    }
}
