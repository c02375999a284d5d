//! A shared serial line: wire time, pauses, collisions, cuts and noise.

use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::decode::Decoder;
use labtwin_core::{Audience, BusContext, Bytes, Medium, SimDuration, SimTime, StateHasher, StationId};
use labtwin_text::{Text, text};

use crate::Frame;

/// A start bit, eight data bits, even parity and a stop bit.
const BITS_PER_CHARACTER: u64 = 11;
/// The line rests for three characters before each frame.
const IDLE_BITS: u64 = 3 * BITS_PER_CHARACTER;

/// A half-duplex line on which every station hears every other.
#[derive(Clone)]
pub struct Line {
    protocol: &'static str,
    baud: u32,
    decoder: Arc<dyn Decoder>,
    /// When the line will have rested long enough.
    free_at: SimTime,
    /// More than one is a collision.
    on_wire: Vec<Transmission>,
}

#[derive(Clone, Hash)]
struct Transmission {
    from: StationId,
    start: SimTime,
    end: SimTime,
    bytes: Bytes,
    collided: bool,
}

impl Line {
    /// An idle line, whose frames `decoder` explains.
    pub fn new(protocol: &'static str, baud: u32, decoder: Arc<dyn Decoder>) -> Self {
        Self { protocol, baud, decoder, free_at: SimTime::ZERO, on_wire: Vec::new() }
    }

    fn arrive(cx: &mut BusContext<'_>, transmission: Transmission) {
        let Transmission { from, start, mut bytes, collided, .. } = transmission;
        if cx.cable.cut || collided {
            let problem = if cx.cable.cut { text!("line-cut") } else { text!("line-collision") };
            return cx.record(from, start, bytes, Some(problem));
        }
        let damage = add_noise(cx, &mut bytes);
        let frame = Frame::decode(&bytes);
        let problem = match frame {
            _ if damage.flipped_bits > 0 => Some(text!("line-noise", count = damage.flipped_bits)),
            Err(error) => Some(error.into()),
            Ok(_) => None,
        };
        if let (Ok(frame), false) = (frame, damage.uart_noticed) {
            let audience = frame.receiver().map_or(Audience::Everyone, Audience::Address);
            cx.deliver(from, audience, bytes.clone());
        }
        cx.record(from, start, bytes, problem);
    }
}

#[derive(Default)]
struct Damage {
    flipped_bits: u32,
    /// A parity or framing error, on which a receiver drops the frame whatever its checksum.
    uart_noticed: bool,
}

fn add_noise(cx: &mut BusContext<'_>, bytes: &mut [u8]) -> Damage {
    const START_AND_STOP: u16 = 0b100_0000_0001;
    let mut damage = Damage::default();
    if cx.cable.noise > 0.0 {
        for byte in bytes {
            let flips = (0..BITS_PER_CHARACTER)
                .fold(0, |flips, _| flips << 1 | u16::from(cx.random.f64() < cx.cable.noise));
            *byte ^= (flips >> 1) as u8;
            damage.flipped_bits += flips.count_ones();
            damage.uart_noticed |= flips & START_AND_STOP != 0 || flips.count_ones() % 2 == 1;
        }
    }
    damage
}

impl Medium for Line {
    fn kind(&self) -> Text {
        text!("line-kind", protocol = self.protocol, baud = self.baud)
    }

    fn send(&mut self, cx: &mut BusContext<'_>, from: StationId, bytes: Bytes) {
        let leaves_the_lab = |cx: &BusContext<'_>| {
            cx.has_bridge()
                && Frame::decode(&bytes)
                    .ok()
                    .and_then(|frame| frame.receiver())
                    .is_some_and(|to| !cx.simulates(to))
        };
        // Through a link, the real network takes the time.
        if cx.is_bridge(from) || leaves_the_lab(cx) {
            return Self::arrive(
                cx,
                Transmission { from, start: cx.now, end: cx.now, bytes, collided: false },
            );
        }
        let start = cx.now.max(self.free_at);
        let end = start + SimDuration::of_bits(bytes.len() as u64 * BITS_PER_CHARACTER, self.baud);
        self.on_wire.iter_mut().for_each(|other| other.collided = true);
        self.on_wire.push(Transmission { from, start, end, bytes, collided: !self.on_wire.is_empty() });
    }

    fn deadline(&self) -> Option<SimTime> {
        self.on_wire.iter().map(|transmission| transmission.end).min()
    }

    fn wake(&mut self, cx: &mut BusContext<'_>) {
        if let Some(ended) = self.on_wire.iter().position(|transmission| transmission.end <= cx.now) {
            self.free_at = cx.now + SimDuration::of_bits(IDLE_BITS, self.baud);
            Self::arrive(cx, self.on_wire.remove(ended));
        }
    }

    fn decoder(&self) -> Arc<dyn Decoder> {
        Arc::clone(&self.decoder)
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        (self.free_at, &self.on_wire).hash(hasher);
    }
}
