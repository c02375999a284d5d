//! The station that stands for a PLC outside: `udp://`.

use std::hash::Hash;

use labtwin_core::describe::{Health, Status};
use labtwin_core::{Bytes, Context, Device, Model, Peer, Port, StateHasher, tags_from_table};
use labtwin_fdl::{Frame, Header};
use labtwin_text::{Text, text};

use crate::datagram::Datagram;
use crate::link_counts::{BUS, Ignored, LinkCounts, TAGS};

/// Sends each request in a numbered datagram, and passes on only the reply with that number.
#[derive(Debug, Clone, Hash)]
pub struct UdpBridge {
    plc: String,
    /// The number and header of the request that has no reply yet.
    awaited: Option<(u16, Header)>,
    /// Bit n says that the request n before the newest was answered.
    answered: u128,
    counts: LinkCounts,
}

impl UdpBridge {
    /// A bridge to the PLC at this address.
    pub fn new(plc: String) -> Self {
        Self { plc, awaited: None, answered: 0, counts: LinkCounts::default() }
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

impl Model for UdpBridge {
    fn kind(&self) -> Text {
        text!("link-kind-bridge", plc = &self.plc)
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

impl Device for UdpBridge {
    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        if let Ok(Frame::Addressed(header, _)) = Frame::decode(frame)
            && header.is_request()
        {
            self.counts.sent += 1;
            self.answered <<= 1;
            let number = self.counts.sent as u16;
            self.awaited = Some((number, header));
            cx.send_outside(
                Peer::Remote,
                Datagram { number, frames: vec![Bytes::from_slice(frame)] }.encode(true),
            );
        }
    }

    fn receive_outside(&mut self, cx: &mut Context<'_>, peer: Peer, bytes: &[u8]) {
        self.counts.received += 1;
        if peer != Peer::Remote {
            return self.counts.ignore(
                cx,
                bytes,
                Ignored::Foreign,
                text!("link-stranger", peer = peer.to_string()),
            );
        }
        match Datagram::decode(bytes).map(|datagram| self.judge(datagram)) {
            Ok(Ok(frame)) => cx.send(BUS, frame),
            Ok(Err((kind, why))) => self.counts.ignore(cx, bytes, kind, why),
            Err(error) => self.counts.ignore_invalid(cx, bytes, error),
        }
    }
}
