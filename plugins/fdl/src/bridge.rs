//! The station that stands for a real serial line: `serial:` and `pty:`.

use std::collections::VecDeque;
use std::hash::Hash;

use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Bytes, Context, Device, Model, Peer, Port, SimDuration, SimTime, StateHasher, TagDef, ValueType,
    tags_from_table,
};
use labtwin_text::{Text, text};

use crate::{Frame, Heard, ReplyGate, Split, Splitter, outside_is_busy};

/// Attached as `Presence::Bridge`.
const WIRE: Port = Port(0);
/// Attached as `Presence::Visitor`, if at all.
const VISIT: Port = Port(1);
const SHORTEST_PAUSE: SimDuration = SimDuration::from_millis(20);

/// Gives, for a frame that sets outputs, the same frame with them cleared.
pub type Clearer = fn(&[u8]) -> Option<Bytes>;

/// Passes whole frames between the lab's line and a real one.
#[derive(Debug, Clone)]
pub struct SerialBridge {
    port_name: String,
    latency: SimDuration,
    visits: bool,
    clearer: Option<Clearer>,
    state: State,
}

#[derive(Debug, Clone, Default, Hash)]
struct State {
    splitter: Splitter,
    gate: ReplyGate,
    /// When the start of a frame is given up.
    pause: Option<SimTime>,
    /// Pieces that came together go one at a time, so that each is answered before the next.
    pieces: VecDeque<Split>,
    arrival: SimTime,
    /// Bit n: station n has outputs that are set.
    driven: u128,
    /// The station whose reply confirms that its outputs are cleared.
    clearing: Option<u8>,
    sent: u64,
    received: u64,
    damaged: u64,
    late: u64,
}

type Row = TagDef<State>;

static TAGS: &[Row] = &[
    Row::new("sent", ValueType::ULINT, || text!("tag-serial-sent"), |link| link.sent.into()),
    Row::new("received", ValueType::ULINT, || text!("tag-serial-received"), |link| link.received.into()),
    Row::new("damaged", ValueType::ULINT, || text!("tag-serial-damaged"), |link| link.damaged.into()),
    Row::new("late", ValueType::ULINT, || text!("tag-serial-late"), |link| link.late.into()),
];

impl SerialBridge {
    /// A bridge to a port whose stations may take `latency` to answer.
    pub fn new(port_name: String, latency: SimDuration) -> Self {
        Self { port_name, latency, visits: false, clearer: None, state: State::default() }
    }

    /// Requests from outside reach the devices by a second cable, so they never upset a simulated master.
    #[must_use]
    pub fn visiting(self) -> Self {
        Self { visits: true, ..self }
    }

    /// Outputs leave only with the permit to move.
    #[must_use]
    pub fn guarding_outputs(self, clearer: Clearer) -> Self {
        Self { clearer: Some(clearer), ..self }
    }

    fn put_out(&mut self, cx: &mut Context<'_>, frame: &[u8]) {
        self.state.sent += 1;
        cx.send_outside(Peer::Remote, frame.to_vec());
    }

    fn take(&mut self, cx: &mut Context<'_>, piece: Split) {
        let state = &mut self.state;
        let frame = match piece {
            Split::Frame(frame) => frame,
            Split::Rubbish(bytes, why) => {
                state.damaged += 1;
                return cx.reject(WIRE, &bytes, why.into());
            }
        };
        state.received += 1;
        match state.gate.hear(&frame) {
            Heard::Echo => {}
            Heard::Late => {
                state.late += 1;
                cx.reject(WIRE, &frame, text!("serial-late"));
            }
            Heard::Release(request) => {
                cx.send(WIRE, outside_is_busy(self.latency));
                self.put_out(cx, &request);
            }
            Heard::Reply => {
                state.driven &= !state.clearing.take().map_or(0, |station| 1 << station);
                cx.send(WIRE, frame);
            }
            Heard::Foreign if self.visits && is_request(&frame) => {
                cx.send(WIRE, outside_is_busy(self.latency));
                cx.send(VISIT, frame);
            }
            Heard::Foreign => cx.send(WIRE, frame),
        }
    }

    /// The frame as it may leave.
    fn guard(&mut self, cx: &Context<'_>, frame: &[u8]) -> Bytes {
        let station =
            Frame::decode(frame).ok().and_then(|frame| frame.receiver()).unwrap_or(0) & crate::BROADCAST;
        self.state.clearing = None;
        match self.clearer.and_then(|clear| clear(frame)) {
            Some(cleared) if !cx.allows_motion || cleared[..] == *frame => {
                self.state.clearing = Some(station);
                cleared
            }
            cleared => {
                self.state.driven |= u128::from(cleared.is_some()) << station;
                Bytes::from_slice(frame)
            }
        }
    }
}

fn is_request(frame: &[u8]) -> bool {
    matches!(Frame::decode(frame), Ok(Frame::Addressed(header, _)) if header.is_request())
}

impl Model for SerialBridge {
    fn kind(&self) -> Text {
        text!("serial-kind", port = &self.port_name)
    }

    fn status(&self) -> Status {
        let State { sent, received, damaged, .. } = self.state;
        let health = if received == 0 && sent + damaged > 0 { Health::Warning } else { Health::Real };
        Status::new(health, text!("serial-status", sent = sent, received = received))
    }

    tags_from_table!(TAGS, state);

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.state.hash(hasher);
    }
}

impl Device for SerialBridge {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        cx.send(WIRE, outside_is_busy(self.latency));
    }

    fn deadline(&self) -> Option<SimTime> {
        if self.state.pieces.is_empty() { self.state.pause } else { Some(self.state.arrival) }
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        let state = &mut self.state;
        if state.pause.take_if(|pause| *pause <= cx.now).is_some() {
            state.pieces.extend(state.splitter.pause());
        }
        if let Some(piece) = state.pieces.pop_front() {
            self.take(cx, piece);
        }
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        let frame = self.guard(cx, frame);
        let frame = self.state.gate.send(&frame);
        self.put_out(cx, &frame);
    }

    fn receive_outside(&mut self, cx: &mut Context<'_>, _: Peer, bytes: &[u8]) {
        let state = &mut self.state;
        state.pieces.extend(state.splitter.push(bytes));
        state.arrival = cx.now;
        state.pause = state.splitter.is_waiting().then(|| cx.now + self.latency.max(SHORTEST_PAUSE));
        if state.pause.is_some() {
            cx.send(WIRE, outside_is_busy(self.latency));
        }
    }

    fn disconnected(&mut self, _: &mut Context<'_>, _: Peer) {
        (self.state.splitter, self.state.pause) = (Splitter::default(), None);
    }

    fn is_stopping(&self) -> bool {
        self.state.driven != 0
    }

    fn latency(&self) -> SimDuration {
        self.latency
    }
}
