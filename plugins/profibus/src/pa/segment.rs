//! The MBP segment: 31.25 kbit/s, synchronous, with a CRC in place of the checksum and the end byte.

use std::sync::Arc;

use crc::{CRC_16_PROFIBUS, Crc};
use labtwin_core::decode::hex;
use labtwin_core::{Bytes, SimDuration};
use labtwin_fdl::{BusParameters, Coding, Line};
use labtwin_text::{Text, text};

use crate::explain::Explainer;

const BAUD: u32 = 31_250;
const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_PROFIBUS);
/// The preamble and the two delimiters.
const FRAMING_BYTES: usize = 3;

/// An idle segment.
pub fn segment() -> Line {
    let parameters = BusParameters { slot_time: 320, max_tsdr: 100, ..BusParameters::standard(BAUD) };
    Line::new("Profibus PA", BAUD, Arc::new(Explainer::Mbp))
        .with_parameters(parameters)
        .with_coding(Arc::new(Mbp))
}

/// The longest time for which an RS-485 frame keeps the segment, with the pause before it.
pub fn time_of(frame: &[u8]) -> SimDuration {
    SimDuration::of_bits(Mbp.bits(frame.len()) + 100, BAUD)
}

/// Where DA is, in a frame that has a checksum.
fn first_summed(frame: &[u8]) -> Option<usize> {
    match frame.first()? {
        0x68 => Some(4),
        0x10 | 0xA2 => Some(1),
        _ => None,
    }
}

/// The RS-485 frame for the bytes between the delimiters.
pub fn unwrap_frame(wire: &[u8]) -> Result<Bytes, Text> {
    let (body, found) =
        wire.split_last_chunk().ok_or_else(|| text!("frame-truncated", got = wire.len(), needed = 3))?;
    let computed = CRC.checksum(body).to_be_bytes();
    if *found != computed {
        return Err(text!("pa-crc", found = hex(found), computed = hex(&computed)));
    }
    let sum = first_summed(body)
        .map(|first| body.iter().skip(first).fold(0, |sum: u8, byte| sum.wrapping_add(*byte)));
    Ok(body.iter().copied().chain(sum.into_iter().flat_map(|sum| [sum, 0x16])).collect())
}

struct Mbp;

impl Coding for Mbp {
    fn encode(&self, frame: &[u8]) -> Bytes {
        let body = &frame[..frame.len().saturating_sub(first_summed(frame).map_or(0, |_| 2))];
        body.iter().copied().chain(CRC.checksum(body).to_be_bytes()).collect()
    }

    fn decode(&self, wire: &[u8]) -> Result<Bytes, Text> {
        unwrap_frame(wire)
    }

    fn bits(&self, wire_bytes: usize) -> u64 {
        8 * (wire_bytes + FRAMING_BYTES) as u64
    }
}

#[cfg(test)]
mod tests {
    use labtwin_core::decode::parse_hex;

    use super::*;

    #[test]
    fn the_worked_frames_have_their_crc_and_no_flipped_bit_passes() {
        let frames = [
            ("10 08 02 7D 87 16", "10 08 02 7D F5 B7"),
            ("68 08 08 68 02 08 08 41 AC 00 00 80 7F 16", "68 08 08 68 02 08 08 41 AC 00 00 80 42 E7"),
            ("E5", "E5 14 26"),
        ];
        for (frame, wire) in frames {
            let [frame, wire] = [frame, wire].map(|bytes| parse_hex(bytes).unwrap());
            assert_eq!(Mbp.encode(&frame)[..], wire);
            assert_eq!(Mbp.decode(&wire).unwrap()[..], frame);
            for bit in 0..8 * wire.len() {
                let mut damaged = wire.clone();
                damaged[bit / 8] ^= 1 << (bit % 8);
                assert!(Mbp.decode(&damaged).is_err());
            }
        }
        assert_eq!(Mbp.bits(6), 9 * 8);
    }
}
