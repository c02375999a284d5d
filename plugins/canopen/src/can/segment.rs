//! The wire: arbitration, bit times, acknowledgement, and every way in which a frame can fail.

use std::hash::Hash;
use std::ops::RangeInclusive;
use std::sync::Arc;

use labtwin_core::decode::Decoder;
use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Audience, BusContext, Bytes, Medium, SimDuration, SimTime, StateHasher, StationId, TagDef, ValueType,
    tags_from_table,
};
use labtwin_text::{Text, text};

use super::engine::Engine;
use super::frame::TAIL_BITS;
use super::trouble::{Herald, Trouble};
use super::{BitRate, Frame, Setup, aside, read_aside};
use crate::explain::Explainer;
use crate::ids;

/// The load between the two wires that transceivers are made for.
const GOOD_OHMS: RangeInclusive<u32> = 45..=70;
/// An error flag, its delimiter, and the gap before the next frame.
const ERROR_BITS: u32 = 6 + 8 + 3;
/// Where an error is seen that lies in the identifier or soon after.
const EARLY_BIT: u32 = 20;

/// One CAN bus.
#[derive(Debug, Clone, Hash)]
pub struct Segment {
    bit_rate: u32,
    terminators: u8,
    terminator_ohms: u16,
    /// One for each station.
    engines: Vec<Engine>,
    on_wire: Option<Attempt>,
    /// When waiting frames compete for the idle wire.
    arbitration: Option<SimTime>,
    /// Why the last attempt failed.
    last_failure: Option<Trouble>,
    herald: Herald,
}

#[derive(Debug, Clone, Hash)]
struct Attempt {
    from: StationId,
    frame: Frame,
    bit_rate: u32,
    start: SimTime,
    end: SimTime,
    failure: Option<Trouble>,
}

type Row = TagDef<Segment>;
static TAGS: &[Row] = &[
    Row::new("bit_rate", ValueType::UDINT, || text!("tag-can-segment-rate"), |bus| bus.bit_rate.into())
        .unit("bit/s"),
    Row::new(
        "terminators",
        ValueType::integer("USINT", 0, 8),
        || text!("tag-can-terminators"),
        |bus| bus.terminators.into(),
    )
    .write(|bus, _, value| bus.terminators = value.int() as u8),
    Row::new(
        "terminator_ohms",
        ValueType::UINT,
        || text!("tag-can-terminator-ohms"),
        |bus| bus.terminator_ohms.into(),
    )
    .unit("Ω")
    .write(|bus, _, value| bus.terminator_ohms = value.int() as u16),
];

impl Segment {
    /// A well terminated segment. Stations that choose no bit rate take this one.
    pub fn new(bit_rate: BitRate) -> Self {
        Self {
            bit_rate: bit_rate.get(),
            terminators: 2,
            terminator_ohms: 120,
            engines: Vec::new(),
            on_wire: None,
            arbitration: None,
            last_failure: None,
            herald: Herald::default(),
        }
    }

    /// Follows stations that have joined, or have lost their power.
    fn take_roll(&mut self, cx: &BusContext<'_>) {
        for station in cx.stations() {
            let closed = || Engine::new(Arc::clone(cx.name(station)), Setup::default(), self.bit_rate);
            match self.engines.get_mut(usize::from(station.0)) {
                None => self.engines.push(closed()),
                Some(engine) if !cx.is_active(station) && (engine.is_open || engine.node_id.is_some()) => {
                    *engine = closed();
                }
                Some(_) => {}
            }
        }
    }

    fn termination_trouble(&self) -> Option<Trouble> {
        match u32::from(self.terminator_ohms).checked_div(self.terminators.into()) {
            None => Some(Trouble::NoTerminator),
            Some(ohms) => (!GOOD_OHMS.contains(&ohms)).then_some(Trouble::Termination(ohms)),
        }
    }

    fn doubled_node_id(&self) -> Option<Trouble> {
        self.engines.iter().enumerate().find_map(|(index, one)| {
            let id = one.node_id?;
            let other = self.engines[index + 1..].iter().find(|other| other.node_id == Some(id))?;
            Some(Trouble::SameNodeId([Arc::clone(&one.name), Arc::clone(&other.name)], id))
        })
    }

    /// Starts the waiting frame of the highest priority.
    fn arbitrate(&mut self, cx: &mut BusContext<'_>) {
        let contenders = cx.stations().zip(&self.engines);
        let contenders = contenders.filter_map(|(station, engine)| Some((station, *engine.next_frame()?)));
        let Some((from, frame)) = contenders.min_by_key(|(_, frame)| (frame.priority(), frame.content()))
        else {
            return;
        };
        let bit_rate = self.engines[usize::from(from.0)].bit_rate;
        for engine in &mut self.engines {
            let ties = engine.next_frame().is_some_and(|own| own.priority() == frame.priority());
            engine.is_sending = ties && engine.bit_rate == bit_rate;
        }
        let whole = frame.wire_bits();
        let failure = self.foresee_failure(cx, from, &frame, whole);
        let bits = failure.as_ref().map_or(whole, |(_, at_bit)| at_bit + ERROR_BITS);
        let end = cx.now + SimDuration::of_bits(bits.into(), bit_rate);
        let failure = failure.map(|(trouble, _)| trouble);
        // The real wire takes the time again, so a link gets the frame as it begins.
        if failure.is_none() {
            pass_to_links(cx, from, &frame);
        }
        self.on_wire = Some(Attempt { from, frame, bit_rate, start: cx.now, end, failure });
    }

    /// What will spoil the frame, and at which bit.
    fn foresee_failure(
        &self,
        cx: &mut BusContext<'_>,
        from: StationId,
        frame: &Frame,
        bits: u32,
    ) -> Option<(Trouble, u32)> {
        let sender = &self.engines[usize::from(from.0)];
        let acknowledge_slot = bits - TAIL_BITS + 2;
        if cx.cable.cut {
            return Some((Trouble::Cut, acknowledge_slot));
        }
        if let Some(trouble) = self.termination_trouble() {
            return Some((trouble, EARLY_BIT));
        }
        let receivers = || self.engines.iter().filter(|engine| engine.is_receiving());
        let strangers = || receivers().filter(|engine| engine.bit_rate != sender.bit_rate);
        let rates_differ = |stranger: &Engine| {
            let mut pair = [sender, stranger].map(|engine| (Arc::clone(&engine.name), engine.bit_rate));
            pair.sort_by_key(|(_, rate)| (*rate == self.bit_rate, *rate));
            Trouble::BitRates(pair)
        };
        if let Some(stranger) = strangers().find(|engine| engine.is_error_active()) {
            return Some((rates_differ(stranger), EARLY_BIT));
        }
        let is_rival = |engine: &&Engine| engine.is_sending && engine.next_frame() != Some(frame);
        if let Some(rival) = self.engines.iter().filter(is_rival).find(|engine| engine.is_error_active()) {
            let mut names = [sender, rival].map(|engine| Arc::clone(&engine.name));
            names.sort();
            return Some((Trouble::SameIdentifier(names), EARLY_BIT));
        }
        if cx.cable.noise > 0.0
            && let Some(flipped) = (0..acknowledge_slot).find(|_| cx.random.f64() < cx.cable.noise)
        {
            return Some((Trouble::Noise, flipped));
        }
        if receivers().all(|engine| engine.bit_rate != sender.bit_rate) {
            let alone = || Trouble::Unacknowledged(Arc::clone(&sender.name));
            return Some((strangers().next().map_or_else(alone, rates_differ), acknowledge_slot));
        }
        None
    }

    fn fail(&mut self, cx: &mut BusContext<'_>, attempt: &Attempt, trouble: &Trouble) {
        let is_unacknowledged = trouble.loss() == super::Loss::Unacknowledged;
        self.herald.announce(cx, trouble);
        for engine in &mut self.engines {
            if engine.is_sending {
                // A station that is merely alone must not drive itself off the bus.
                if (!is_unacknowledged || engine.is_error_active()) && engine.failed_to_send(cx.now) {
                    self.herald.announce(cx, &Trouble::BusOff(Arc::clone(&engine.name)));
                }
            } else if engine.is_receiving() && !is_unacknowledged {
                engine.failed_to_receive(
                    engine.bit_rate != attempt.bit_rate && engine.bit_rate != self.bit_rate,
                );
            }
        }
        let problem = text!("can-lost", cause = trouble.cause());
        cx.record(attempt.from, attempt.start, attempt.frame.encode_lost(trouble.loss()), Some(problem));
    }

    fn succeed(&mut self, cx: &mut BusContext<'_>, attempt: &Attempt) {
        let Attempt { from, frame, bit_rate, start, .. } = *attempt;
        let bytes = frame.encode();
        let remark = self.missing_addressee(cx, &frame);
        cx.record(from, start, bytes.clone(), remark);
        // A closed controller drops what it is given, so only an open one has to be left out.
        let hears = |engine: &Engine| engine.is_receiving() && engine.bit_rate == bit_rate;
        let others = || cx.stations().zip(&self.engines).filter(|(station, _)| *station != from);
        if others().all(|(_, engine)| hears(engine) || !engine.is_open) {
            cx.deliver(from, Audience::Everyone, bytes);
        } else {
            for (station, _) in others().filter(|(_, engine)| hears(engine)).collect::<Vec<_>>() {
                cx.deliver(from, Audience::Station(station), bytes.clone());
            }
        }
        for engine in &mut self.engines {
            if hears(engine) {
                engine.received();
            } else if engine.is_receiving() {
                engine.failed_to_receive(false);
            } else if engine.is_sending && engine.next_frame() == Some(&frame) {
                engine.sent();
            } else if engine.is_sending && engine.failed_to_send(cx.now) {
                self.herald.announce(cx, &Trouble::BusOff(Arc::clone(&engine.name)));
            }
        }
    }

    /// Why nobody will act on a frame that is meant for one node.
    fn missing_addressee(&mut self, cx: &mut BusContext<'_>, frame: &Frame) -> Option<Text> {
        let id = match (ids::split(frame.id()), frame.data()) {
            _ if frame.is_extended() => return None,
            ((ids::NMT, 0), &[_, id]) => id,
            ((ids::SDO_REQUEST, id), _) => id,
            ((ids::ERROR_CONTROL, id), _) if frame.is_remote() => id,
            _ => return None,
        };
        match self.engines.iter().find(|engine| engine.node_id == Some(id)) {
            _ if id == 0 => None,
            None if cx.has_bridge() => None,
            Some(engine) if engine.is_on_bus() => None,
            Some(engine) if engine.is_open => Some(Trouble::BusOff(Arc::clone(&engine.name)).cause()),
            Some(engine) => Some(text!("can-node-starting", name = &*engine.name)),
            None => {
                let unpowered = cx.stations().filter(|station| !cx.is_active(*station));
                let names: Vec<&str> = unpowered.map(|station| &**cx.name(station)).collect();
                let trouble = Trouble::NoSuchNode(id, names.join(", "));
                self.herald.announce(cx, &trouble);
                Some(trouble.cause())
            }
        }
    }
}

fn pass_to_links(cx: &mut BusContext<'_>, from: StationId, frame: &Frame) {
    if cx.has_bridge() {
        for link in
            cx.stations().filter(|station| *station != from && cx.is_bridge(*station)).collect::<Vec<_>>()
        {
            cx.deliver(link, Audience::Sender, aside(frame));
        }
    }
}

/// A frame from a link has had its time and its arbitration outside.
fn take_from_link(cx: &mut BusContext<'_>, from: StationId, frame: &Frame) {
    if cx.cable.cut {
        let problem = text!("can-lost", cause = Trouble::Cut.cause());
        return cx.record(from, cx.now, frame.encode_lost(Trouble::Cut.loss()), Some(problem));
    }
    cx.record(from, cx.now, frame.encode(), None);
    pass_to_links(cx, from, frame);
    cx.deliver(from, Audience::Everyone, frame.encode());
}

impl Medium for Segment {
    fn kind(&self) -> Text {
        text!("can-kind", rate = (f64::from(self.bit_rate) / 1000.0).to_string())
    }

    fn send(&mut self, cx: &mut BusContext<'_>, from: StationId, bytes: Bytes) {
        self.take_roll(cx);
        let engine = &mut self.engines[usize::from(from.0)];
        if let Some(setup) = Setup::decode(&bytes) {
            *engine = Engine::new(Arc::clone(&engine.name), setup, self.bit_rate);
            self.on_wire.take_if(|attempt| attempt.from == from);
            self.last_failure = None;
            if let Some(trouble) = self.doubled_node_id() {
                self.herald.announce(cx, &trouble);
            }
        } else if let Some(frame) = read_aside(&bytes) {
            return cx.record(from, cx.now, frame.encode(), None);
        } else if let Some(frame) = Frame::decode(&bytes) {
            if cx.is_bridge(from) {
                return take_from_link(cx, from, &frame);
            }
            engine.enqueue(frame);
        }
        // Waiting for the wake lets all who send at this instant compete.
        self.arbitration = Some(cx.now);
    }

    fn deadline(&self) -> Option<SimTime> {
        let next = self.on_wire.as_ref().map_or(self.arbitration, |attempt| Some(attempt.end));
        self.engines.iter().filter_map(|engine| engine.recovery).chain(next).min()
    }

    fn wake(&mut self, cx: &mut BusContext<'_>) {
        self.take_roll(cx);
        if let Some(attempt) = self.on_wire.take_if(|attempt| attempt.end <= cx.now) {
            match &attempt.failure {
                _ if !cx.is_active(attempt.from) => {}
                Some(trouble) => self.fail(cx, &attempt, trouble),
                None => self.succeed(cx, &attempt),
            }
            self.last_failure = attempt.failure;
            self.arbitration = Some(cx.now);
        } else if self.on_wire.is_none() && self.arbitration.take().is_some() {
            self.arbitrate(cx);
        }
        for (station, engine) in cx.stations().zip(&mut self.engines) {
            engine.recover_if_due(cx.now);
            if let Some(report) = engine.take_report() {
                cx.deliver(station, Audience::Sender, report);
            }
        }
    }

    fn decoder(&self) -> Arc<dyn Decoder> {
        Arc::new(Explainer)
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }

    fn trouble(&self) -> Option<Status> {
        let mut open = self.engines.iter().filter(|engine| engine.is_open);
        let mixed_rates = open.next().and_then(|one| {
            let other = open.find(|other| other.bit_rate != one.bit_rate)?;
            Some(Trouble::BitRates([one, other].map(|engine| (Arc::clone(&engine.name), engine.bit_rate))))
        });
        if let Some(trouble) = self.termination_trouble().or(mixed_rates).or_else(|| self.doubled_node_id()) {
            return Some(Status::new(Health::Fault, trouble.cause()));
        }
        let lonely = self.last_failure.as_ref().filter(|last| matches!(last, Trouble::Unacknowledged(_)));
        lonely.map(|trouble| Status::new(Health::Warning, trouble.cause()))
    }

    tags_from_table!(TAGS);
}
