//! A master's data link layer: its turn with the token, frame counts, retries and the slot time.

mod describe;
mod ring;
mod token;

use labtwin_core::{Bytes, Context, Layer, Port, Primitive, SimDuration, SimTime};
use labtwin_text::text;

use crate::control::{self, FCB, FCV};
use crate::responder::{remark, trace_received, transmit, transmit_reply};
use crate::signal::{Carrier, Signal};
use crate::{BROADCAST, BusParameters, Frame, Telegram};
use ring::{Addresses, Ring};

/// The layer above an [`ActiveStation`].
pub trait Initiator {
    /// The station holds the token. Gives the next request, or nothing to pass the token on.
    fn next_request(&mut self, cx: &mut Context<'_>, turn: Turn) -> Option<Request<'_>>;

    /// The outcome of the latest request, unless that is never answered. No reply: every try has failed.
    fn confirm(&mut self, cx: &mut Context<'_>, responder: u8, reply: Option<Reply<'_>>);
}

/// One chance to send.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Turn {
    /// The token has just come.
    pub is_first: bool,
    /// It has come late, so this is the only request, and should be an urgent one.
    pub is_late: bool,
}

/// What a master sends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Request<'a> {
    /// The responder, or [`BROADCAST`].
    pub to: u8,
    /// FC, such as [`control::SRD_LOW`]. The station adds the frame count, unless it is [`Request::is_literal`].
    pub control: u8,
    /// DSAP.
    pub to_sap: Option<u8>,
    /// SSAP.
    pub from_sap: Option<u8>,
    /// What follows the SAPs.
    pub data: &'a [u8],
    /// FC goes as it is given, which is EPSNET's way.
    pub is_literal: bool,
}

impl<'a> Request<'a> {
    /// A request between two SAPs.
    pub fn between(to: u8, control: u8, to_sap: u8, from_sap: u8, data: &'a [u8]) -> Self {
        Self { to, control, to_sap: Some(to_sap), from_sap: Some(from_sap), data, is_literal: false }
    }

    /// A request with no SAPs and no frame count.
    pub fn literal(to: u8, control: u8, data: &'a [u8]) -> Self {
        Self { to, control, to_sap: None, from_sap: None, data, is_literal: true }
    }
}

/// What a responder has said.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reply<'a> {
    /// A response code such as [`control::DL`]. The short acknowledge is [`control::NR`].
    pub code: u8,
    /// The responder's SAP.
    pub from_sap: Option<u8>,
    /// What follows the SAPs.
    pub data: &'a [u8],
    /// The whole frame.
    pub frame: &'a [u8],
}

impl Reply<'_> {
    /// Whether the responder has turned the request down.
    pub fn is_refusal(&self) -> bool {
        matches!(self.code, control::UE | control::RR | control::RS)
    }
}

/// What a station says of itself in a response.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum StationKind {
    /// It never holds the token.
    Slave,
    /// A master that is still learning the ring.
    NotReady,
    /// A master that waits to be let in.
    Ready,
    /// A master that gets the token.
    InRing,
}

impl StationKind {
    /// Reads it from a response's FC.
    pub fn of(control: u8) -> Self {
        [Self::Slave, Self::NotReady, Self::Ready, Self::InRing][usize::from(control >> 4 & 3)]
    }
}

/// Each state waits for a silence of its own length.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    /// It has no power, or no cable.
    Offline,
    /// Another master has the token, or none has.
    Waiting,
    /// The first of the two tokens to itself is on the wire.
    Claiming,
    /// A request that is never answered is on the wire.
    Sending,
    AwaitingReply {
        responder: u8,
        retries: u8,
    },
    /// It has asked an address of its GAP for its status.
    AwaitingStatus(u8),
    Passing {
        to: u8,
        attempt: u8,
    },
}

/// An active station. Its device calls it from `power_on`, `deadline`, `wake` and `receive`.
///
/// It takes the bus parameters from its [`Line`](crate::Line).
#[derive(Debug, Clone, Hash)]
pub struct ActiveStation {
    port: Port,
    address: u8,
    /// Whether a data unit of 8 bytes goes as SD3.
    pub sends_fixed_frames: bool,
    parameters: BusParameters,
    slot_time: SimDuration,
    /// Rounded down, for times that must not be too long.
    byte_time: SimDuration,
    state: State,
    /// How long the line must be silent for the state to end.
    silence: SimDuration,
    /// The earliest time at which it can have been.
    deadline: Option<SimTime>,
    ring: Ring,
    /// The responders whose frame count is valid, and those whose next FCB is set.
    counted: Addresses,
    next_fcb: Addresses,
    /// The stations that answered when they were last asked.
    live: Addresses,
    /// The latest request, for a retry.
    request: Bytes,
    retry_count: u64,
}

impl ActiveStation {
    /// A station with no power.
    pub fn new(port: Port, address: u8) -> Self {
        Self {
            port,
            address,
            sends_fixed_frames: false,
            parameters: BusParameters::standard(19_200),
            slot_time: SimDuration::ZERO,
            byte_time: SimDuration::ZERO,
            state: State::Offline,
            silence: SimDuration::ZERO,
            deadline: None,
            ring: Ring::default(),
            counted: Addresses::default(),
            next_fcb: Addresses::default(),
            live: Addresses::default(),
            request: Bytes::new(),
            retry_count: 0,
        }
    }

    /// Its address.
    pub fn address(&self) -> u8 {
        self.address
    }

    /// The parameters of its line, once it has power.
    pub fn parameters(&self) -> &BusParameters {
        &self.parameters
    }

    /// How many requests it has had to repeat.
    pub fn retry_count(&self) -> u64 {
        self.retry_count
    }

    /// Starts listening to the line.
    pub fn power_on(&mut self, cx: &mut Context<'_>) {
        self.power_off();
        let details = || text!("fdl-active-at", address = self.address);
        cx.trace(|| Primitive {
            from: Layer::Service,
            to: Layer::Link,
            name: "FDL_RESET.req",
            details: details(),
        });
        cx.send(self.port, Signal::Join(self.address).encode());
    }

    /// Forgets everything. A request on its way is never confirmed.
    pub fn power_off(&mut self) {
        *self = Self { sends_fixed_frames: self.sends_fixed_frames, ..Self::new(self.port, self.address) };
    }

    /// When it wants [`ActiveStation::wake`].
    pub fn deadline(&self) -> Option<SimTime> {
        self.deadline
    }

    /// Asks the line whether it has been silent, if that is due. The answer comes to [`ActiveStation::receive`].
    pub fn wake(&mut self, cx: &mut Context<'_>) {
        if self.deadline.take_if(|deadline| *deadline <= cx.now).is_some() {
            cx.send(self.port, Signal::Sense.encode());
        }
    }

    /// Takes all that arrives on its port. Hands back another master's request for this station,
    /// other than a plain FDL status, for the device to answer if it can.
    pub fn receive<'a>(
        &mut self,
        cx: &mut Context<'_>,
        frame: &'a [u8],
        user: &mut impl Initiator,
    ) -> Option<Telegram<'a>> {
        match (Signal::decode(frame), self.state) {
            (Some(Signal::Parameters(parameters)), _) => self.start(cx, parameters),
            (Some(Signal::Carrier(carrier)), _) => self.sense(cx, carrier, user),
            (Some(_), _) | (_, State::Offline) => {}
            (None, _) => return self.take_frame(cx, frame, user),
        }
        None
    }

    fn start(&mut self, cx: &mut Context<'_>, parameters: BusParameters) {
        self.parameters = parameters;
        self.slot_time = parameters.time(parameters.slot_time.into());
        self.byte_time = SimDuration(parameters.time(8).0 - 1);
        let details = || text!("fdl-parameters", baud = parameters.baud, slot = parameters.slot_time);
        cx.trace(|| Primitive {
            from: Layer::Link,
            to: Layer::Service,
            name: "FDL_RESET.con",
            details: details(),
        });
        self.wait_for_token(cx.now);
    }

    fn take_frame<'a>(
        &mut self,
        cx: &mut Context<'_>,
        frame: &'a [u8],
        user: &mut impl Initiator,
    ) -> Option<Telegram<'a>> {
        let telegram = match Frame::decode(frame).ok()? {
            Frame::Token { to, from } => {
                self.hear_token(cx, frame, to & BROADCAST, from & BROADCAST, user);
                return None;
            }
            Frame::ShortAck => None,
            Frame::Addressed(header, data) => Some(Telegram::of(header, data)?),
        };
        if telegram.is_some_and(|telegram| telegram.to != self.address) {
            return None;
        }
        trace_received(cx, frame);
        if let Some(request) = telegram.filter(Telegram::is_request) {
            self.yield_token(cx, user);
            if request.control != control::FDL_STATUS {
                return Some(request);
            }
            let kind = self.ring.kind_for(self.address, request.from);
            transmit_reply(cx, self.port, request.reply((kind as u8) << 4, &[]).encode(false));
            return None;
        }
        match (self.state, telegram) {
            (State::AwaitingStatus(asked), Some(reply)) if reply.from == asked => {
                self.end_gap_poll(cx, asked, Some(StationKind::of(reply.control)));
            }
            (State::AwaitingReply { responder, .. }, _)
                if telegram.is_none_or(|reply| reply.from == responder) =>
            {
                let details =
                    || telegram.map_or_else(|| text!("frame-kind-short-ack"), |reply| reply.details());
                cx.trace(|| confirmation(details()));
                let reply = match telegram {
                    Some(Telegram { control, from_sap, data, .. }) => {
                        Reply { code: control & control::FUNCTION, from_sap, data, frame }
                    }
                    None => Reply { code: control::NR, from_sap: None, data: &[], frame },
                };
                self.live.set(responder, true);
                user.confirm(cx, responder, Some(reply));
                self.use_token(cx, false, user);
            }
            _ => {}
        }
        None
    }

    fn sense(&mut self, cx: &mut Context<'_>, carrier: Carrier, user: &mut impl Initiator) {
        if matches!(self.state, State::Passing { to, .. } if to != self.address && carrier.is_foreign) {
            return self.wait_for_token(cx.now);
        }
        if cx.now < carrier.quiet_from + self.silence {
            self.deadline = Some(carrier.quiet_from + self.silence);
            return;
        }
        match self.state {
            State::Offline => {}
            State::Waiting => self.claim_token(cx),
            State::Claiming | State::Passing { .. } if carrier.has_collided => self.back_off(cx),
            State::Claiming => self.send_token(cx, self.address, 1),
            State::Sending => self.use_token(cx, false, user),
            State::AwaitingReply { responder, retries: retries @ 1.. } => {
                remark(cx, "Tsl", || text!("fdl-retries", address = responder));
                self.retry_count += 1;
                let state = State::AwaitingReply { responder, retries: retries - 1 };
                self.send(cx, self.request.clone(), state, self.slot_time);
            }
            State::AwaitingReply { responder, .. } => {
                self.give_up(cx, responder, user);
                self.use_token(cx, false, user);
            }
            State::AwaitingStatus(asked) => self.end_gap_poll(cx, asked, None),
            State::Passing { to, .. } if to == self.address => self.take_token(cx, user),
            State::Passing { to, attempt } => self.pass_again(cx, to, attempt),
        }
    }

    fn give_up(&mut self, cx: &mut Context<'_>, responder: u8, user: &mut impl Initiator) {
        self.counted.set(responder, false);
        self.live.set(responder, false);
        cx.trace(|| confirmation(text!("fdl-no-answer", address = responder)));
        user.confirm(cx, responder, None);
    }

    fn use_token(&mut self, cx: &mut Context<'_>, is_first: bool, user: &mut impl Initiator) {
        let is_late = cx.now >= self.ring.hold_until;
        let request =
            if is_first || !is_late { user.next_request(cx, Turn { is_first, is_late }) } else { None };
        let Some(Request { to, mut control, to_sap, from_sap, data, is_literal }) = request else {
            return self.end_turn(cx);
        };
        let is_unanswered = control::is_unanswered(control);
        let mut retries = self.parameters.retries;
        if !is_literal && !is_unanswered && control != control::FDL_STATUS {
            let is_counted = self.counted.has(to);
            let fcb = !is_counted || self.next_fcb.has(to);
            control |= if fcb { FCB } else { 0 } | if is_counted { FCV } else { 0 };
            retries = if is_counted { retries } else { 0 };
            self.counted.set(to, true);
            self.next_fcb.set(to, !fcb);
        }
        let telegram = Telegram { to, from: self.address, control, to_sap, from_sap, data };
        let name = if is_unanswered { "FDL_DATA.req" } else { "FDL_DATA_REPLY.req" };
        cx.trace(|| Primitive { from: Layer::Service, to: Layer::Link, name, details: telegram.details() });
        self.request = telegram.encode(self.sends_fixed_frames);
        let (state, silence) = match is_unanswered {
            true => (State::Sending, SimDuration::ZERO),
            false => (State::AwaitingReply { responder: to, retries }, self.slot_time),
        };
        self.send(cx, Bytes::from_slice(&self.request), state, silence);
    }

    fn send(&mut self, cx: &mut Context<'_>, frame: Bytes, state: State, silence: SimDuration) {
        (self.state, self.silence) = (state, silence);
        self.deadline = Some(cx.now + self.byte_time * frame.len() as u64 + silence);
        transmit(cx, self.port, frame);
    }
}

fn confirmation(details: labtwin_text::Text) -> Primitive {
    Primitive { from: Layer::Link, to: Layer::Service, name: "FDL_DATA_REPLY.con", details }
}
