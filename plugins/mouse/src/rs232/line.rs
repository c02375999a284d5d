//! The cable: wire time, cuts and noise.

use std::collections::VecDeque;
use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::decode::Decoder;
use labtwin_core::{Audience, BusContext, Bytes, Medium, SimDuration, SimTime, StateHasher, StationId};
use labtwin_text::{Text, text};

use super::Format;
use super::burst::Burst;

/// What a sender hands over while it has this many runs of characters waiting is lost.
const MAX_WAITING: usize = 64;

/// An RS-232 cable. Each station sends on a wire of its own.
#[derive(Clone)]
pub struct Line {
    decoder: Arc<dyn Decoder>,
    last_format: Option<Format>,
    /// By station.
    wires: Vec<Wire>,
}

#[derive(Clone, Default, Hash)]
struct Wire {
    sending: Option<Sending>,
    waiting: VecDeque<Bytes>,
}

#[derive(Clone, Hash)]
struct Sending {
    start: SimTime,
    end: SimTime,
    bytes: Bytes,
    problem: Option<Text>,
}

impl Line {
    /// An idle line, whose bytes `decoder` explains.
    pub fn new(decoder: Arc<dyn Decoder>) -> Self {
        Self { decoder, last_format: None, wires: Vec::new() }
    }

    fn begin(&mut self, cx: &mut BusContext<'_>, from: StationId, mut frame: Bytes) {
        let flipped = add_noise(cx, &mut frame);
        let Some(burst) = Burst::decode(&frame) else { return };
        let problem = match flipped {
            _ if cx.cable.cut => Some(text!("rs232-cut")),
            0 => None,
            count => Some(text!("rs232-noise", count = count)),
        };
        // Bytes from a link have had their time on a real wire.
        let duration = if cx.is_bridge(from) { SimDuration::ZERO } else { burst.duration() };
        self.last_format = Some(burst.format);
        self.wires[usize::from(from.0)].sending =
            Some(Sending { start: cx.now, end: cx.now + duration, bytes: burst.bytes(), problem });
        if !cx.cable.cut {
            cx.deliver(from, Audience::Everyone, frame);
        }
    }
}

/// Returns how many bits it has flipped.
fn add_noise(cx: &mut BusContext<'_>, frame: &mut Bytes) -> u32 {
    let mut flipped = 0;
    if cx.cable.noise > 0.0
        && let Some(burst) = Burst::decode(frame)
    {
        let damaged = burst.characters().map(|levels| {
            let flips = (0..burst.format.bits())
                .fold(0, |flips, _| flips << 1 | u16::from(cx.random.f64() < cx.cable.noise));
            flipped += flips.count_ones();
            levels ^ flips
        });
        *frame = Burst::encode(burst.format, damaged);
    }
    flipped
}

impl Medium for Line {
    fn kind(&self) -> Text {
        match self.last_format {
            Some(format) => text!("rs232-kind-in-use", format = format.to_string()),
            None => text!("rs232-kind"),
        }
    }

    fn send(&mut self, cx: &mut BusContext<'_>, from: StationId, frame: Bytes) {
        let station = usize::from(from.0);
        if self.wires.len() <= station {
            self.wires.resize_with(station + 1, Wire::default);
        }
        let wire = &mut self.wires[station];
        match Burst::decode(&frame) {
            None => cx.record(from, cx.now, frame, Some(text!("rs232-no-format"))),
            Some(_) if wire.sending.is_none() => self.begin(cx, from, frame),
            Some(_) if wire.waiting.len() < MAX_WAITING => wire.waiting.push_back(frame),
            Some(burst) => cx.record(from, cx.now, burst.bytes(), Some(text!("rs232-too-fast"))),
        }
    }

    fn deadline(&self) -> Option<SimTime> {
        self.wires.iter().filter_map(|wire| Some(wire.sending.as_ref()?.end)).min()
    }

    fn wake(&mut self, cx: &mut BusContext<'_>) {
        for station in 0..self.wires.len() {
            let (wire, from) = (&mut self.wires[station], StationId(station as u16));
            if let Some(sent) = wire.sending.take_if(|sending| sending.end <= cx.now) {
                cx.record(from, sent.start, sent.bytes, sent.problem);
                if let Some(next) = wire.waiting.pop_front() {
                    self.begin(cx, from, next);
                }
            }
        }
    }

    fn decoder(&self) -> Arc<dyn Decoder> {
        Arc::clone(&self.decoder)
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.wires.hash(hasher);
    }
}
