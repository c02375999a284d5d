//! One end of a line: it sends characters, and samples those that come.

use std::collections::VecDeque;

use labtwin_core::{Bytes, Context, Level, Port, SimDuration, SimTime};
use labtwin_text::{Diagnostic, text};

use super::Format;
use super::burst::Burst;

/// So many characters wait to be taken. Older ones are lost.
const MAX_WAITING: usize = 4096;

/// What a UART can notice about a character.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum CharacterError {
    /// The stop bit was missing.
    Framing,
    /// The parity bit did not fit.
    Parity,
}

/// A character as it was read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Character {
    /// Its data bits.
    pub byte: u8,
    /// When it was complete: the middle of its stop bit.
    pub at: SimTime,
    /// What was wrong with it. Garbage can also pass without an error.
    pub error: Option<CharacterError>,
}

/// A device's serial port.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Uart {
    port: Port,
    format: Format,
    /// Oldest first. The last ones may still be on the wire.
    incoming: VecDeque<Character>,
    /// When it can see the next start bit.
    free_at: SimTime,
    /// The sender's format of which the user has been told that it does not fit.
    reported: Option<Format>,
}

impl Uart {
    /// Opens a port.
    pub fn new(port: Port, format: Format) -> Self {
        Self { port, format, incoming: VecDeque::new(), free_at: SimTime::ZERO, reported: None }
    }

    /// How it is set.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Sends bytes, after those that it is still sending. They take [`Format::time_of`] their number.
    pub fn send(&self, cx: &mut Context<'_>, bytes: &[u8]) {
        if !bytes.is_empty() {
            cx.send(
                self.port,
                Burst::encode(self.format, bytes.iter().map(|byte| self.format.levels(*byte))),
            );
        }
    }

    /// Takes a frame from the line. If the sender is set otherwise, it tells the user and the monitor.
    pub fn receive(&mut self, cx: &mut Context<'_>, frame: &[u8]) {
        let Some(burst) = Burst::decode(frame) else { return };
        let count = self.sample(cx.now, burst);
        if burst.format.agrees_with(self.format) {
            self.reported = None;
            return;
        }
        let read: Bytes =
            self.incoming.iter().rev().take(count).rev().map(|character| character.byte).collect();
        let why = text!("rs232-mismatch", sent = burst.format.to_string(), read = self.format.to_string());
        if self.reported.replace(burst.format) != Some(burst.format) {
            cx.notice(Level::Warning, Diagnostic::warning(why.clone()).hint(text!("rs232-mismatch-hint")));
        }
        cx.reject(self.port, &read, why);
    }

    /// The oldest character that is complete by now.
    pub fn take(&mut self, now: SimTime) -> Option<Character> {
        self.incoming.pop_front_if(|character| character.at <= now)
    }

    /// When [`Uart::take`] next has a character.
    pub fn next_arrival(&self) -> Option<SimTime> {
        self.incoming.front().map(|character| character.at)
    }

    /// Waits for a falling edge, then looks at the line in the middle of each of its own bits.
    /// Returns how many characters it has read.
    fn sample(&mut self, start: SimTime, burst: Burst<'_>) -> usize {
        let (own, theirs) = (u64::from(self.format.baud()), u64::from(burst.format.baud()));
        let stop = u64::from(self.format.first_stop_bit());
        let length = SimDuration::of_bits(2 * stop + 1, 2 * self.format.baud());
        // The sender's bit, counted from the edge, that is on the line in the middle of each of ours.
        let mut middles = [0; 11];
        (0..=stop).for_each(|bit| middles[bit as usize] = (2 * bit + 1) * theirs / (2 * own));
        let (mut edge, mut count) = (0, 0);
        while edge < burst.bits() {
            let is_falling = !burst.level(edge) && (edge == 0 || burst.level(edge - 1));
            let begins = start + SimDuration::of_bits(edge, burst.format.baud());
            if is_falling && begins >= self.free_at && !burst.level(edge + middles[0]) {
                let levels = (0..=stop).fold(0, |levels, bit| {
                    levels | u16::from(burst.level(edge + middles[bit as usize])) << bit
                });
                let (byte, error) = self.format.read(levels);
                self.free_at = begins + length;
                if self.incoming.len() == MAX_WAITING {
                    self.incoming.pop_front();
                }
                self.incoming.push_back(Character { byte, at: self.free_at, error });
                edge += middles[stop as usize];
                count += 1;
            }
            edge += 1;
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::Parity;
    use super::*;

    fn read(sender: Format, bytes: &[u8], receiver: Format) -> Vec<Character> {
        let frame = Burst::encode(sender, bytes.iter().map(|byte| sender.levels(*byte)));
        let mut uart = Uart::new(Port(0), receiver);
        uart.sample(SimTime::ZERO, Burst::decode(&frame).unwrap());
        uart.incoming.into()
    }

    fn content(characters: Vec<Character>) -> Vec<(u8, Option<CharacterError>)> {
        characters.into_iter().map(|character| (character.byte, character.error)).collect()
    }

    #[test]
    fn characters_are_complete_in_the_middle_of_their_stop_bits() {
        let times = read(Format::plain(10_000), b"ax", Format::plain(10_000))
            .into_iter()
            .map(|character| character.at);
        assert_eq!(Vec::from_iter(times), [SimTime(950_000), SimTime(1_950_000)]);
    }

    #[test]
    fn a_receiver_at_twice_the_speed_sees_every_bit_twice() {
        // 61h is 0 10000110 1 on the wire. The first character spans its first five bits.
        let garbage = content(read(Format::plain(9600), &[0x61], Format::plain(19_200)));
        assert_eq!(garbage, [(0x06, Some(CharacterError::Framing)), (0xFE, None)]);
    }

    #[test]
    fn an_eight_bit_receiver_takes_a_microsoft_stop_bit_for_bit_7() {
        let seven_bits = Format::new(1200, 7, Parity::None, 2).unwrap();
        let seen = content(read(seven_bits, &[0x40, 0x00, 0x00], Format::plain(1200)));
        assert_eq!(seen, [(0xC0, None), (0x80, None), (0x80, None)]);
    }

    #[test]
    fn the_wrong_parity_is_noticed() {
        let [odd, even] = [Parity::Odd, Parity::Even].map(|parity| Format::new(9600, 8, parity, 1).unwrap());
        assert_eq!(content(read(odd, &[0x61], even)), [(0x61, Some(CharacterError::Parity))]);
    }

    fn formats() -> impl Strategy<Value = Format> {
        let parities = prop::sample::select(vec![Parity::None, Parity::Odd, Parity::Even]);
        (Format::MIN_BAUD..=Format::MAX_BAUD, 5..=8u8, parities, 1..=2u8).prop_map(
            |(baud, data_bits, parity, stop_bits)| Format::new(baud, data_bits, parity, stop_bits).unwrap(),
        )
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn speeds_within_four_percent_read_each_other(bytes: Vec<u8>, baud in 9216..=9984u32) {
            let (sender, receiver) = (Format::plain(9600), Format::plain(baud));
            prop_assert!(sender.agrees_with(receiver));
            prop_assert_eq!(content(read(sender, &bytes, receiver)), Vec::from_iter(bytes.iter().map(|byte| (*byte, None))));
        }

        #[test]
        fn any_two_formats_give_characters_in_order_of_time(sender in formats(), receiver in formats(), bytes: Vec<u8>) {
            prop_assert!(read(sender, &bytes, receiver).is_sorted_by_key(|character| character.at));
        }
    }
}
