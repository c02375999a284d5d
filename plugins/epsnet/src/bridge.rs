//! The station that stands for a PLC outside: `udp://` and `tcp://`.

use std::hash::Hash;

use labtwin_core::describe::{Health, Status};
use labtwin_core::{Bytes, Context, Device, Model, Peer, Port, SimDuration, StateHasher, tags_from_table};
use labtwin_fdl::{Frame, Header, outside_is_busy};
use labtwin_text::{Text, text};

use crate::Stream;
use crate::datagram::Datagram;
use crate::link_counts::{BUS, Ignored, LinkCounts, TAGS};

/// Sends each request in a numbered datagram, and passes on only the reply with that number.
#[derive(Debug, Clone, Hash)]
pub struct Bridge {
    url: String,
    latency: SimDuration,
    /// Over TCP, what has come of the next reply.
    stream: Option<Stream>,
    /// The number and header of the request that has no reply yet.
    awaited: Option<(u16, Header)>,
    /// Bit n says that the request n before the newest was answered.
    answered: u128,
    counts: LinkCounts,
}

impl Bridge {
    /// A bridge to the PLC at this URL, which may take `latency` to answer.
    pub fn new(url: String, latency: SimDuration, is_stream: bool) -> Self {
        let stream = is_stream.then(Stream::default);
        Self { url, latency, stream, awaited: None, answered: 0, counts: LinkCounts::default() }
    }

    /// The datagram for a frame of the bus, if that is a request.
    pub(crate) fn wrap(&mut self, frame: &[u8]) -> Option<Vec<u8>> {
        let Ok(Frame::Addressed(header, _)) = Frame::decode(frame) else { return None };
        header.is_request().then(|| {
            self.counts.sent += 1;
            self.answered <<= 1;
            let number = self.counts.sent as u16;
            self.awaited = Some((number, header));
            Datagram { number, frames: vec![Bytes::from_slice(frame)] }.encode(true)
        })
    }

    /// Puts the reply in a datagram on the bus.
    pub(crate) fn unwrap(&mut self, cx: &mut Context<'_>, bytes: &[u8]) {
        self.counts.received += 1;
        match Datagram::decode(bytes).map(|datagram| self.judge(datagram)) {
            Ok(Ok(frame)) => cx.send(BUS, frame),
            Ok(Err((kind, why))) => self.counts.ignore(cx, bytes, kind, why),
            Err(error) => self.counts.ignore_invalid(cx, bytes, error),
        }
    }

    /// The frame to pass on, or why the datagram is ignored.
    fn judge(&mut self, mut datagram: Datagram) -> Result<Bytes, (Ignored, Text)> {
        let number = datagram.number;
        let age = (self.counts.sent as u16).wrapping_sub(number);
        let age_bit = 1u128.checked_shl(age.into()).filter(|_| u64::from(age) < self.counts.sent);
        let request = match (self.awaited, age_bit) {
            (Some((awaited, request)), _) if awaited == number => request,
            (_, None) => return Err((Ignored::Foreign, text!("link-unasked", number = number))),
            (_, Some(bit)) if self.answered & bit != 0 => {
                return Err((Ignored::Repeated, text!("link-repeated", number = number)));
            }
            _ => return Err((Ignored::Late, text!("link-late", number = number))),
        };
        let is_reply = |frame: &Bytes| match Frame::decode(frame) {
            Ok(Frame::Addressed(header, _)) => {
                header == request.reply(header.control) && !header.is_request()
            }
            other => other == Ok(Frame::ShortAck),
        };
        let frame = datagram.frames.pop().filter(|frame| datagram.frames.is_empty() && is_reply(frame));
        let frame = frame.ok_or_else(|| (Ignored::Foreign, text!("link-not-the-reply", number = number)))?;
        self.awaited = None;
        self.answered |= 1;
        Ok(frame)
    }
}

impl Model for Bridge {
    fn kind(&self) -> Text {
        text!("link-kind-bridge", plc = &self.url)
    }

    fn status(&self) -> Status {
        // The newest request may just be on its way.
        match self.answered & 0b11 != 0 {
            true => Status::new(Health::Real, text!("link-status-answering")),
            false => Status::new(Health::Warning, text!("link-status-silent")),
        }
    }

    tags_from_table!(TAGS, counts);

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for Bridge {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        cx.send(BUS, outside_is_busy(self.latency));
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        if let Some(datagram) = self.wrap(frame) {
            cx.send_outside(Peer::Remote, datagram);
        }
    }

    fn receive_outside(&mut self, cx: &mut Context<'_>, peer: Peer, bytes: &[u8]) {
        match &mut self.stream {
            _ if peer != Peer::Remote => {
                self.counts.received += 1;
                self.counts.ignore(
                    cx,
                    bytes,
                    Ignored::Foreign,
                    text!("link-stranger", peer = peer.to_string()),
                );
            }
            Some(stream) => stream.push(bytes).iter().for_each(|piece| self.unwrap(cx, piece)),
            None => self.unwrap(cx, bytes),
        }
    }

    fn disconnected(&mut self, _: &mut Context<'_>, _: Peer) {
        self.stream.iter_mut().for_each(|stream| *stream = Stream::default());
    }

    fn latency(&self) -> SimDuration {
        self.latency
    }
}
