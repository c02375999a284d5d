//! A shared serial line: wire time, pauses, collisions, cuts and noise.

use std::hash::Hash;
use std::sync::Arc;

use labtwin_core::decode::Decoder;
use labtwin_core::{Audience, BusContext, Bytes, Medium, SimDuration, SimTime, StateHasher, StationId};
use labtwin_text::{Text, text};

use crate::frame::{START_TOKEN, control_of};
use crate::noise::{BITS_PER_CHARACTER, add_noise};
use crate::parameters::SYNC_BITS;
use crate::signal::{Carrier, Signal};
use crate::{BROADCAST, BusParameters, Frame, control};

/// Another way to put frames on a wire than as RS-485 characters.
///
/// Stations send and receive RS-485 frames all the same. Only the wire and its monitor see the difference.
pub trait Coding: Send + Sync {
    /// The bytes on the wire for a frame.
    fn encode(&self, frame: &[u8]) -> Bytes;

    /// The frame in bytes from the wire, or what is wrong with them.
    fn decode(&self, wire: &[u8]) -> Result<Bytes, Text>;

    /// The bit times that so many bytes take, with all that surrounds them.
    fn bits(&self, wire_bytes: usize) -> u64;
}

/// A half-duplex line. A frame waits for the pause that its kind needs, but never for another station.
#[derive(Clone)]
pub struct Line {
    protocol: &'static str,
    parameters: BusParameters,
    pauses: Pauses,
    coding: Option<Arc<dyn Coding>>,
    decoder: Arc<dyn Decoder>,
    state: State,
}

#[derive(Clone, Copy)]
struct Pauses {
    before_reply: SimDuration,
    before_request: SimDuration,
    after_unanswered: SimDuration,
}

#[derive(Clone, Default, Hash)]
struct State {
    /// Frames that are on the wire, or wait for their pause to end.
    on_wire: Vec<Transmission>,
    /// When the last frame ended.
    last_end: Option<SimTime>,
    last_was_unanswered: bool,
    /// Who sent the last frame, and when masters may count silence from.
    last_heard: Option<(StationId, SimTime)>,
    /// Whom a short acknowledge is for.
    requester: Option<u8>,
    masters: Vec<Master>,
    /// Stations that reply later than min Tsdr.
    reply_delays: Vec<(StationId, SimDuration)>,
    /// How long the outside may take.
    latency: SimDuration,
    /// The link through which masters outside hear every token.
    outside: Option<StationId>,
}

#[derive(Clone, Hash)]
struct Master {
    station: StationId,
    address: u8,
    own_end: SimTime,
    has_collided: bool,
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
    /// An idle line that rests for three characters before every frame. `decoder` explains them.
    pub fn new(protocol: &'static str, baud: u32, decoder: Arc<dyn Decoder>) -> Self {
        let parameters = BusParameters::standard(baud);
        let rest = parameters.time(SYNC_BITS.into());
        let pauses = Pauses { before_reply: rest, before_request: rest, after_unanswered: rest };
        Self { protocol, parameters, pauses, coding: None, decoder, state: State::default() }
    }

    /// Gives it the speed and the pauses of these parameters, which its masters take over.
    #[must_use]
    pub fn with_parameters(self, parameters: BusParameters) -> Self {
        let pauses = Pauses {
            before_reply: parameters.time(parameters.min_tsdr.into()),
            before_request: parameters.time(parameters.idle_after_reply().into()),
            after_unanswered: parameters.time(parameters.idle_after_unanswered().into()),
        };
        Self { parameters, pauses, ..self }
    }

    /// Gives it another coding than RS-485 characters.
    #[must_use]
    pub fn with_coding(self, coding: Arc<dyn Coding>) -> Self {
        Self { coding: Some(coding), ..self }
    }

    fn take_signal(&mut self, cx: &mut BusContext<'_>, from: StationId, signal: Signal) {
        let state = &mut self.state;
        match signal {
            Signal::Join(address) => {
                state.masters.retain(|master| master.station != from);
                state.masters.push(Master { station: from, address, own_end: cx.now, has_collided: false });
                cx.deliver(from, Audience::Sender, Signal::Parameters(self.parameters).encode());
            }
            Signal::Sense => {
                if let Some(carrier) = state.carrier(cx, from) {
                    cx.deliver(from, Audience::Sender, Signal::Carrier(carrier).encode());
                }
            }
            Signal::ReplyDelay(bits) => {
                state.reply_delays.retain(|(station, _)| *station != from);
                if u32::from(bits) > self.parameters.min_tsdr {
                    state.reply_delays.push((from, self.parameters.time(bits.into())));
                }
            }
            Signal::Outside(latency) => {
                (state.latency, state.outside) = (latency, Some(from));
                state.last_heard = Some((from, cx.now + latency));
            }
            Signal::Parameters(_) | Signal::Carrier(_) => {}
        }
    }

    fn pause_before(&self, from: StationId, frame: &[u8]) -> SimDuration {
        let is_request = control_of(frame).is_some_and(|control| control & control::REQUEST != 0);
        match is_request || frame.first() == Some(&START_TOKEN) {
            true if self.state.last_was_unanswered => self.pauses.after_unanswered,
            true => self.pauses.before_request,
            false => {
                let own = self.state.reply_delays.iter().find(|(station, _)| *station == from);
                own.map_or(self.pauses.before_reply, |(_, delay)| *delay)
            }
        }
    }

    /// Whether a link carries the frame out of the lab.
    fn leaves(&self, cx: &BusContext<'_>, frame: &[u8]) -> bool {
        cx.has_bridge()
            && Frame::decode(frame)
                .ok()
                .and_then(|frame| self.state.receiver_of(frame))
                .is_some_and(|to| !cx.simulates(to))
    }

    fn arrive(&mut self, cx: &mut BusContext<'_>, transmission: Transmission) {
        let Transmission { from, start, mut bytes, collided, .. } = transmission;
        if cx.cable.cut || collided {
            let problem = if cx.cable.cut { text!("line-cut") } else { text!("line-collision") };
            return cx.record(from, start, bytes, Some(problem));
        }
        let damage = add_noise(cx, &mut bytes, self.coding.is_some());
        let problem =
            match self.coding.as_ref().map_or_else(|| Ok(bytes.clone()), |coding| coding.decode(&bytes)) {
                Ok(_) if damage.uart_noticed => None,
                Ok(frame) => self.state.deliver(cx, from, frame).err(),
                Err(problem) => Some(problem),
            };
        let noise = (damage.flipped_bits > 0).then(|| text!("line-noise", count = damage.flipped_bits));
        cx.record(from, start, bytes, noise.or(problem));
    }
}

impl State {
    fn receiver_of(&self, frame: Frame<'_>) -> Option<u8> {
        frame.receiver().map(|to| to & BROADCAST).or(self.requester)
    }

    fn deliver(&mut self, cx: &mut BusContext<'_>, from: StationId, bytes: Bytes) -> Result<(), Text> {
        let frame = Frame::decode(&bytes)?;
        let receiver = self.receiver_of(frame).filter(|to| *to != BROADCAST);
        match frame {
            Frame::Addressed(header, _) if header.is_request() => {
                self.requester = Some(header.from & BROADCAST)
            }
            Frame::Token { .. } if receiver.is_some() => {
                let others = self.masters.iter().filter(|other| Some(other.address) != receiver);
                for other in others.filter(|other| other.station != from) {
                    cx.deliver(from, Audience::Station(other.station), bytes.clone());
                }
                if let Some(link) = self.outside.filter(|_| receiver.is_some_and(|to| cx.simulates(to))) {
                    cx.deliver(from, Audience::Station(link), bytes.clone());
                }
            }
            _ => {}
        }
        cx.deliver(from, receiver.map_or(Audience::Everyone, Audience::Address), bytes);
        Ok(())
    }

    /// On a cut cable a master hears only itself.
    fn carrier(&self, cx: &BusContext<'_>, station: StationId) -> Option<Carrier> {
        let master = self.masters.iter().find(|master| master.station == station)?;
        let begun =
            self.on_wire.iter().filter(|frame| frame.start < cx.now).map(|frame| (frame.from, frame.end));
        let latest = begun.chain(self.last_heard).filter(|_| !cx.cable.cut).max_by_key(|(_, end)| *end);
        let latest = latest.filter(|(_, end)| *end > master.own_end);
        Some(Carrier {
            quiet_from: latest.map_or(master.own_end, |(_, end)| end),
            is_foreign: latest.is_some_and(|(from, _)| from != station),
            has_collided: master.has_collided && !cx.cable.cut,
        })
    }

    fn master_mut(&mut self, station: StationId) -> Option<&mut Master> {
        self.masters.iter_mut().find(|master| master.station == station)
    }
}

impl Medium for Line {
    fn kind(&self) -> Text {
        text!("line-kind", protocol = self.protocol, baud = self.parameters.baud)
    }

    fn send(&mut self, cx: &mut BusContext<'_>, from: StationId, frame: Bytes) {
        if let Some(signal) = Signal::decode(&frame) {
            return self.take_signal(cx, from, signal);
        }
        let (comes, leaves) = (cx.is_bridge(from), self.leaves(cx, &frame));
        let pause = self.pause_before(from, &frame);
        self.state.last_was_unanswered = control_of(&frame).is_some_and(control::is_unanswered);
        let (bits, bytes) = match &self.coding {
            None => (frame.len() as u64 * BITS_PER_CHARACTER, frame),
            Some(coding) => {
                let wire = coding.encode(&frame);
                (coding.bits(wire.len()), wire)
            }
        };
        let (length, state) = (self.parameters.time(bits), &mut self.state);
        // Through a link, the real network takes the time.
        if comes || leaves {
            let on_its_way = if comes { SimDuration::ZERO } else { length };
            // Nothing comes back for a broadcast, or for a token that a master hands to itself.
            let is_kept_token = matches!(bytes[..], [crate::frame::START_TOKEN, to, own] if to == own);
            let is_final = !comes && (state.last_was_unanswered || is_kept_token);
            let latency = if is_final { SimDuration::ZERO } else { state.latency };
            state.last_heard = Some((from, cx.now + on_its_way + latency));
            if let Some(master) = state.master_mut(from) {
                (master.own_end, master.has_collided) = (cx.now, false);
            }
            return self
                .arrive(cx, Transmission { from, start: cx.now, end: cx.now, bytes, collided: false });
        }
        // A master sends at the instant when its own frame ends, before the line has taken that one off.
        let ended = state.on_wire.iter().map(|other| other.end).filter(|end| *end <= cx.now);
        let start = ended.chain(state.last_end).max().map_or(cx.now, |end| cx.now.max(end + pause));
        let (end, mut collided) = (start + length, false);
        for other in state.on_wire.iter_mut().filter(|other| other.start < end && start < other.end) {
            (other.collided, collided) = (true, true);
        }
        if let Some(master) = state.master_mut(from) {
            (master.own_end, master.has_collided) = (end, false);
        }
        state.on_wire.push(Transmission { from, start, end, bytes, collided });
    }

    fn deadline(&self) -> Option<SimTime> {
        self.state.on_wire.iter().map(|transmission| transmission.end).min()
    }

    fn wake(&mut self, cx: &mut BusContext<'_>) {
        let state = &mut self.state;
        let Some(ended) = state.on_wire.iter().position(|transmission| transmission.end <= cx.now) else {
            return;
        };
        let transmission = state.on_wire.remove(ended);
        (state.last_end, state.last_heard) = (Some(cx.now), Some((transmission.from, cx.now)));
        if transmission.collided
            && let Some(master) = state.master_mut(transmission.from)
        {
            master.has_collided = true;
        }
        self.arrive(cx, transmission);
    }

    fn decoder(&self) -> Arc<dyn Decoder> {
        Arc::clone(&self.decoder)
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.state.hash(hasher);
    }
}
