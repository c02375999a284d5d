//! A simulated room's network, which carries UDP.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::hash::Hash;
use std::net::{Ipv4Addr, SocketAddrV4};
use std::sync::Arc;

use labtwin_core::decode::{Decoded, Decoder, Field, hex};
use labtwin_core::{
    Audience, BusContext, Bytes, FrameRecord, Medium, SimDuration, SimTime, StateHasher, StationId,
};
use labtwin_text::{Text, text};

use super::{Log, LogStyle};
use crate::datagram::HEADER_LENGTH;

/// `LINKTYPE_IPV4`.
const LINK_TYPE: u32 = 228;
const ENDS: usize = 12;
const MAX_ON_THE_WAY: usize = 256;

/// A datagram between two addresses. On the bus it is both addresses with their ports, then its data.
pub(super) struct Packet<'a> {
    pub from: SocketAddrV4,
    pub to: SocketAddrV4,
    pub data: &'a [u8],
}

impl<'a> Packet<'a> {
    pub fn encode(&self) -> Bytes {
        let (from, to) = (self.from, self.to);
        let ports = [from.port(), to.port()].map(u16::to_be_bytes).concat();
        [&from.ip().octets()[..], &to.ip().octets(), &ports, self.data].concat().into()
    }

    pub fn decode(bytes: &'a [u8]) -> Option<Self> {
        let (ends, data) = bytes.split_first_chunk::<ENDS>()?;
        let end = |ip: usize, port: usize| {
            let address = Ipv4Addr::new(ends[ip], ends[ip + 1], ends[ip + 2], ends[ip + 3]);
            SocketAddrV4::new(address, u16::from_be_bytes([ends[port], ends[port + 1]]))
        };
        Some(Self { from: end(0, 8), to: end(4, 10), data })
    }
}

/// Switched Ethernet: datagrams never collide, and each takes the same time.
#[derive(Debug, Clone, Hash)]
pub struct Network {
    delay: SimDuration,
    on_the_way: VecDeque<(SimTime, StationId, Bytes)>,
}

impl Network {
    /// An idle network.
    pub fn new(delay: SimDuration) -> Self {
        Self { delay, on_the_way: VecDeque::new() }
    }
}

impl Medium for Network {
    fn kind(&self) -> Text {
        text!("network-kind")
    }

    fn send(&mut self, cx: &mut BusContext<'_>, from: StationId, frame: Bytes) {
        match self.on_the_way.len() {
            MAX_ON_THE_WAY => cx.record(from, cx.now, frame, Some(text!("network-full"))),
            _ => self.on_the_way.push_back((cx.now + self.delay, from, frame)),
        }
    }

    fn deadline(&self) -> Option<SimTime> {
        self.on_the_way.front().map(|(arrival, ..)| *arrival)
    }

    fn wake(&mut self, cx: &mut BusContext<'_>) {
        let Some((_, from, frame)) = self.on_the_way.pop_front() else { return };
        let survives = (1.0 - cx.cable.noise).powi(8 * frame.len() as i32);
        let problem = match cx.cable.cut {
            true => Some(text!("line-cut")),
            false => (cx.cable.noise > 0.0 && cx.random.f64() >= survives).then(|| text!("network-noise")),
        };
        if problem.is_none() {
            cx.deliver(from, Audience::Everyone, frame.clone());
        }
        cx.record(from, cx.now, frame, problem);
    }

    fn decoder(&self) -> Arc<dyn Decoder> {
        Arc::new(Explainer)
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

struct Explainer;

impl Decoder for Explainer {
    fn decode(&self, record: &FrameRecord, _: Option<&FrameRecord>) -> Decoded {
        let Some(Packet { from, to, data }) = Packet::decode(&record.bytes) else {
            return Decoded { service: "?", summary: Text::Verbatim(hex(&record.bytes)), fields: Vec::new() };
        };
        let field =
            |name, value: &dyn ToString, bytes| Field::new(name, Text::Verbatim(value.to_string()), bytes);
        let (header, frames) = data.split_at(data.len().min(HEADER_LENGTH));
        let fields = vec![
            field(text!("network-field-from"), from.ip(), 0..4),
            field(text!("network-field-to"), to.ip(), 4..8),
            field(text!("network-field-ports"), &format!("{} → {}", from.port(), to.port()), 8..ENDS),
            field(text!("network-field-header"), &hex(header), ENDS..ENDS + header.len()),
            field(text!("network-field-frames"), &hex(frames), ENDS + header.len()..record.bytes.len()),
        ];
        let summary = format!("{}  ({from} → {to})", Log::default().show(LogStyle::Decoded, data));
        Decoded { service: "UDP", summary: Text::Verbatim(summary), fields }
    }

    fn link_type(&self) -> u32 {
        LINK_TYPE
    }

    /// With the IP and UDP headers, which have no checksums here.
    fn packet<'a>(&self, record: &'a FrameRecord) -> Cow<'a, [u8]> {
        let Some((ends, data)) = record.bytes.split_at_checked(ENDS) else {
            return Cow::Borrowed(&record.bytes);
        };
        let length = |headers: usize| ((headers + data.len()) as u16).to_be_bytes();
        [&[0x45, 0][..], &length(28), &[0, 0, 0, 0, 64, 17, 0, 0], ends, &length(8), &[0, 0], data]
            .concat()
            .into()
    }
}
