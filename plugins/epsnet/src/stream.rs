//! Finding datagrams in a TCP stream, which may be cut anywhere and hold anything.

use crate::datagram::{Datagram, HEADER_LENGTH, MAX_FRAMES, PC_MODE};

const LONGEST_FRAME: usize = 255;

/// The bytes of one connection that are not yet a whole message.
#[derive(Debug, Clone, Default, Hash)]
pub struct Stream {
    pending: Vec<u8>,
    /// The last message was odd, so a zero may follow it.
    may_be_padded: bool,
}

enum Start {
    Whole(usize),
    Partial,
    Wrong,
}

fn judge(bytes: &[u8]) -> Start {
    let Some(&[_, _, mode, reserved, high, low]) = bytes.first_chunk() else { return Start::Partial };
    let length = usize::from(u16::from_be_bytes([high, low]));
    match bytes.get(..HEADER_LENGTH + length) {
        _ if (mode, reserved) != (PC_MODE, 0) || length > MAX_FRAMES * LONGEST_FRAME => Start::Wrong,
        None => Start::Partial,
        Some(message) if Datagram::decode(message).is_ok() => Start::Whole(message.len()),
        Some(_) => Start::Wrong,
    }
}

impl Stream {
    /// Takes more bytes. Gives each message that they complete, and each run of bytes that is none.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Vec<u8>> {
        self.pending.extend_from_slice(bytes);
        let mut pieces = Vec::new();
        // A message that is whole counts even behind the start of another, which was then cut short.
        let whole_at = |pending: &[u8], start: usize| match judge(&pending[start..]) {
            Start::Whole(length) => Some((start, length)),
            _ => None,
        };
        while let Some((start, length)) =
            (0..self.pending.len()).find_map(|start| whole_at(&self.pending, start))
        {
            self.skip(start, &mut pieces);
            pieces.push(self.pending.drain(..length).collect());
            self.may_be_padded = length % 2 == 1;
        }
        let hope =
            (0..self.pending.len()).find(|start| matches!(judge(&self.pending[*start..]), Start::Partial));
        self.skip(hope.unwrap_or(self.pending.len()), &mut pieces);
        pieces
    }

    fn skip(&mut self, count: usize, pieces: &mut Vec<Vec<u8>>) {
        let skipped: Vec<u8> = self.pending.drain(..count).collect();
        if count > 0 && !(std::mem::take(&mut self.may_be_padded) && skipped == [0]) {
            pieces.push(skipped);
        }
    }
}

#[cfg(test)]
mod tests {
    use labtwin_core::decode::parse_hex;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const CONNECT: &str = "00 00 02 00 00 06 10 00 7E 69 E7 16";
    const SETTID: &str = "02 01 02 00 00 11 68 0B 0B 68 00 7D 63 08 19 0A 11 0E 1E 2D 05 7A 16";

    #[test]
    fn padding_is_optional_and_is_no_damage() {
        let pieces =
            Stream::default().push(&parse_hex(&[SETTID, "00", CONNECT, SETTID, CONNECT].join(" ")).unwrap());
        assert_eq!(pieces, [SETTID, CONNECT, SETTID, CONNECT].map(|message| parse_hex(message).unwrap()));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_message_is_found_after_any_damage(
            damage in prop::collection::vec(prop::sample::select(vec![0, 2, 4, 0x68, 0x10, 0x16]), 0..60),
            cut in 1..30usize,
        ) {
            let (message, mut stream) = (parse_hex(SETTID).unwrap(), Stream::default());
            let bytes = [&damage[..], &message[..9], &message].concat();
            let pieces: Vec<Vec<u8>> = bytes.chunks(cut).flat_map(|chunk| stream.push(chunk)).collect();
            prop_assert_eq!(pieces.last(), Some(&message));
            prop_assert_eq!(pieces.concat(), bytes);
        }
    }
}
