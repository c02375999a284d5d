//! Finds frames in a stream of bytes, which may be cut anywhere and hold anything.

use labtwin_core::Bytes;

use crate::frame::{SHORT_ACK, START_TOKEN, frame_length};
use crate::{DecodeError, Frame};

/// Rubbish is given out at the latest when there is so much of it.
const MAX_RUBBISH: usize = 255;

/// A piece of the stream.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Split {
    /// The bytes of a valid frame.
    Frame(Bytes),
    /// Bytes that are no frame, and what is wrong at their start.
    Rubbish(Bytes, DecodeError),
}

/// Splits by length, and after damage looks for the next frame that has a checksum.
///
/// `E5` and `DC` also occur in data, so amid rubbish they count only after a [`Splitter::pause`].
#[derive(Debug, Clone, Default, Hash)]
pub struct Splitter {
    /// The start of a frame, at most.
    pending: Vec<u8>,
    rubbish: Option<(Bytes, DecodeError)>,
}

impl Splitter {
    /// Takes more bytes, and gives the pieces that they complete.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Split> {
        self.pending.extend_from_slice(bytes);
        self.split(false)
    }

    /// No bytes have come for so long that the rest of a frame will not follow. Gives all that is held.
    pub fn pause(&mut self) -> Vec<Split> {
        let mut pieces = self.split(true);
        self.end_rubbish(&mut pieces);
        pieces
    }

    /// Whether it holds bytes, and so needs a [`Splitter::pause`] unless more come.
    pub fn is_waiting(&self) -> bool {
        !self.pending.is_empty() || self.rubbish.is_some()
    }

    fn split(&mut self, is_final: bool) -> Vec<Split> {
        let (pending, mut pieces) = (std::mem::take(&mut self.pending), Vec::new());
        let mut rest = pending.as_slice();
        while let Some(&start) = rest.first() {
            let decoded = match self.rubbish {
                Some((_, error)) if matches!(start, SHORT_ACK | START_TOKEN) => Err(error),
                _ => Frame::decode_first(rest),
            };
            let is_fresh = self.rubbish.is_none();
            let is_unchecked = matches!(start, SHORT_ACK | START_TOKEN);
            rest = match decoded {
                Ok((_, after)) => {
                    self.end_rubbish(&mut pieces);
                    pieces.push(Split::Frame(Bytes::from_slice(&rest[..rest.len() - after.len()])));
                    after
                }
                Err(DecodeError::Truncated { .. }) if !is_final && (is_fresh || !is_unchecked) => break,
                // Both of its ends are in place, so the next frame starts right after it.
                Err(error @ DecodeError::Checksum { .. }) if is_fresh => {
                    let (frame, after) = rest.split_at(frame_length(rest));
                    pieces.push(Split::Rubbish(Bytes::from_slice(frame), error));
                    after
                }
                Err(error) => {
                    if self.rubbish.as_ref().is_some_and(|(bytes, _)| bytes.len() == MAX_RUBBISH) {
                        self.end_rubbish(&mut pieces);
                    }
                    self.rubbish.get_or_insert((Bytes::new(), error)).0.push(start);
                    &rest[1..]
                }
            };
        }
        self.pending = rest.to_vec();
        pieces
    }

    fn end_rubbish(&mut self, pieces: &mut Vec<Split>) {
        pieces.extend(self.rubbish.take().map(|(bytes, error)| Split::Rubbish(bytes, error)));
    }
}

#[cfg(test)]
mod tests {
    use labtwin_core::decode::{hex, parse_hex};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn shown(pieces: Vec<Split>) -> Vec<String> {
        let show = |piece| match piece {
            Split::Frame(bytes) => hex(&bytes),
            Split::Rubbish(bytes, _) => format!("? {}", hex(&bytes)),
        };
        pieces.into_iter().map(show).collect()
    }

    #[test]
    fn frames_are_found_after_damage_and_data_is_not_taken_for_an_acknowledge() {
        let mut splitter = Splitter::default();
        let mut push = |bytes| shown(splitter.push(&parse_hex(bytes).unwrap()));
        assert_eq!(push("E5 DC 01 02 10 08"), ["E5", "DC 01 02"]);
        assert_eq!(push("02 49 53 16"), ["10 08 02 49 53 16"]);
        assert_eq!(push("10 08 02 49 54 16 E5"), ["? 10 08 02 49 54 16", "E5"]);
        assert_eq!(push("05 68 08 E5 DC 16 10 02 08 00 0A 16"), ["? 05 68 08 E5 DC 16", "10 02 08 00 0A 16"]);
        assert!(push("68 F0 F0 68 08 10 02 08 00 0A 16").is_empty());
        assert_eq!(shown(splitter.pause()), ["? 68 F0 F0 68 08", "10 02 08 00 0A 16"]);
        assert!(!splitter.is_waiting());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn no_byte_is_lost_and_the_cuts_do_not_matter(
            bytes in prop::collection::vec(prop::sample::select(vec![0x68, 0x10, 0xA2, 0xDC, 0xE5, 0x16, 0, 3]), 0..600),
            cut in 1..20usize,
        ) {
            let split = |size: usize| {
                let mut splitter = Splitter::default();
                let mut pieces: Vec<Split> = bytes.chunks(size).flat_map(|chunk| splitter.push(chunk)).collect();
                pieces.extend(splitter.pause());
                pieces
            };
            prop_assert_eq!(split(cut), split(600));
            let joined = split(cut).into_iter().flat_map(|(Split::Frame(bytes) | Split::Rubbish(bytes, _))| bytes);
            prop_assert_eq!(joined.collect::<Vec<u8>>(), bytes);
        }
    }
}
