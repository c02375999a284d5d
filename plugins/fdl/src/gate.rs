//! Keeps a late reply from the next request, on a line whose frames have no numbers.

use labtwin_core::Bytes;

use crate::{BROADCAST, Frame, Header, control};

/// What a frame from the line is to those who have asked.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Heard {
    /// The awaited reply.
    Reply,
    /// A request, a token, or a reply to a master outside.
    Foreign,
    /// An adapter's echo of what was sent.
    Echo,
    /// A reply that nobody waits for any more.
    Late,
    /// The station has caught up, so this request may now go.
    Release(Bytes),
}

/// A station that owes a reply is first asked for its status. It answers in order, so all before that answer is late.
#[derive(Debug, Clone, Default, Hash)]
pub struct ReplyGate {
    awaited: Option<Header>,
    held: Option<Bytes>,
    /// Bit n: station n has left a request unanswered.
    owing: u128,
    /// The latest request came from the line, so its reply is not ours to judge.
    is_foreign_turn: bool,
    last_sent: Bytes,
}

fn asks_status(header: Header) -> bool {
    control::service(header.control) == control::FDL_STATUS
}

impl ReplyGate {
    /// What goes on the line for this frame: itself, or a status request before it.
    pub fn send(&mut self, frame: &[u8]) -> Bytes {
        self.last_sent = Bytes::from_slice(frame);
        let Ok(Frame::Addressed(header, _)) = Frame::decode(frame) else { return self.last_sent.clone() };
        if !header.is_request() {
            return self.last_sent.clone();
        }
        self.give_up();
        self.is_foreign_turn = false;
        let (to, from) = (header.to & BROADCAST, header.from & BROADCAST);
        if to != BROADCAST && !control::is_unanswered(header.control) {
            self.awaited = Some(Header { to, from, ..header });
            if self.owing >> to & 1 == 1 && !asks_status(header) {
                let status = Header { to, from, control: control::FDL_STATUS };
                self.awaited = Some(status);
                self.held =
                    Some(std::mem::replace(&mut self.last_sent, Frame::Addressed(status, &[]).encode()));
            }
        }
        self.last_sent.clone()
    }

    /// Whether a reply is awaited.
    pub fn is_waiting(&self) -> bool {
        self.awaited.is_some()
    }

    /// The time for the reply has run out.
    pub fn give_up(&mut self) {
        self.held = None;
        if let Some(request) = self.awaited.take().filter(|request| !asks_status(*request)) {
            self.owing |= 1 << request.to;
        }
    }

    /// Judges a valid frame from the line.
    pub fn hear(&mut self, frame: &[u8]) -> Heard {
        if std::mem::take(&mut self.last_sent)[..] == *frame {
            return Heard::Echo;
        }
        let reply = match Frame::decode(frame) {
            Ok(Frame::ShortAck) => None,
            Ok(Frame::Addressed(header, data)) if !header.is_request() => Some((header, data)),
            _ => {
                self.give_up();
                self.is_foreign_turn = true;
                return Heard::Foreign;
            }
        };
        let Some(request) = self.awaited else {
            return if self.is_foreign_turn { Heard::Foreign } else { Heard::Late };
        };
        let is_status = reply.is_some_and(|(header, data)| {
            header.control & control::FUNCTION == control::OK && data.is_empty()
        });
        let is_for_another = reply.is_some_and(|(header, _)| {
            (header.from & BROADCAST, header.to & BROADCAST) != (request.to, request.from)
        });
        if is_for_another || is_status != asks_status(request) {
            return Heard::Late;
        }
        self.awaited = None;
        self.owing &= !(1 << request.to);
        self.held.take().map_or(Heard::Reply, |held| Heard::Release(self.send(&held)))
    }
}

#[cfg(test)]
mod tests {
    use labtwin_core::decode::{hex, parse_hex};

    use super::*;

    #[test]
    fn a_late_reply_is_not_taken_for_that_of_the_next_request() {
        const READ: &str = "68 08 08 68 00 7E 6C 0B 01 03 00 01 FA 16";
        const DATA: &str = "68 04 04 68 7E 00 08 21 A7 16";
        let (mut gate, bytes) = (ReplyGate::default(), |written| parse_hex(written).unwrap());
        assert_eq!(hex(&gate.send(&bytes(READ))), READ);
        assert_eq!(gate.hear(&bytes(READ)), Heard::Echo);
        assert_eq!(hex(&gate.send(&bytes(READ))), "10 00 7E 49 C7 16");
        assert_eq!(gate.hear(&bytes(DATA)), Heard::Late);
        assert_eq!(gate.hear(&bytes("10 7E 00 00 7E 16")), Heard::Release(bytes(READ).into()));
        assert_eq!(gate.hear(&bytes("10 7E 00 00 7E 16")), Heard::Late);
        assert_eq!(gate.hear(&bytes(DATA)), Heard::Reply);
        assert_eq!(gate.hear(&bytes("E5")), Heard::Late);
        assert_eq!([READ, DATA].map(|frame| gate.hear(&bytes(frame))), [Heard::Foreign, Heard::Foreign]);
    }
}
