//! From datagrams to a serial line and back, one request at a time.

use std::collections::VecDeque;

use labtwin_core::{Bytes, Peer, SimDuration, SimTime};
use labtwin_fdl::{Heard, ReplyGate, Split, Splitter};
use labtwin_text::{Text, text};

use super::Event;
use crate::datagram::Datagram;

const MAX_CLIENTS: usize = 64;
/// So many datagrams of one client wait for the line.
const MAX_WAITING: usize = 8;
/// By then its client has given up, and must not have a stale write carried out.
const LONGEST_WAIT: SimDuration = SimDuration::from_secs(2);

/// How long a gateway waits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct GatewayTimes {
    /// For a reply to begin, once the request has left.
    pub timeout: SimDuration,
    /// For the next byte of a frame that has begun.
    pub read_interval: SimDuration,
    /// One character on the line, or zero where there is no wire.
    pub character: SimDuration,
}

/// Serves its clients in turn, a datagram each. It reads no service, so any passes.
#[derive(Debug, Clone, Hash)]
pub struct Gateway {
    times: GatewayTimes,
    pads_replies: bool,
    /// The client whose turn is next comes first.
    clients: VecDeque<(Peer, VecDeque<(SimTime, Datagram)>)>,
    job: Option<Job>,
    gate: ReplyGate,
    splitter: Splitter,
    /// When the awaited reply is given up.
    reply_ends: SimTime,
    /// When the start of a frame is given up.
    frame_ends: Option<SimTime>,
    /// When the line will have rested for three characters.
    rested: SimTime,
    /// Datagrams answered.
    pub replies: u64,
    /// Requests that the PLC left unanswered.
    pub timeouts: u64,
    /// Datagrams and runs of bytes that went nowhere.
    pub dropped: u64,
}

#[derive(Debug, Clone, Hash)]
struct Job {
    client: Peer,
    requests: VecDeque<Bytes>,
    reply: Datagram,
}

impl Gateway {
    /// An idle gateway.
    pub fn new(times: GatewayTimes, pads_replies: bool) -> Self {
        let (clients, gate, splitter) = Default::default();
        Self {
            times,
            pads_replies,
            clients,
            job: None,
            gate,
            splitter,
            reply_ends: SimTime::ZERO,
            frame_ends: None,
            rested: SimTime::ZERO,
            replies: 0,
            timeouts: 0,
            dropped: 0,
        }
    }

    fn refuse(&mut self, bytes: &[u8], why: Text) -> Event {
        self.dropped += 1;
        Event::Dropped(bytes.to_vec(), why)
    }

    /// A datagram has come from a client.
    pub fn request(&mut self, now: SimTime, client: Peer, bytes: &[u8]) -> Vec<Event> {
        let place = self.clients.iter().position(|(known, _)| *known == client);
        let is_full = place
            .map_or(self.clients.len() == MAX_CLIENTS, |place| self.clients[place].1.len() == MAX_WAITING);
        match (Datagram::decode(bytes), place) {
            (Err(why), _) => return vec![self.refuse(bytes, why.into())],
            (Ok(datagram), _) if !datagram.has_only_requests() => {
                return vec![self.refuse(bytes, text!("link-not-a-request"))];
            }
            _ if is_full => return vec![self.refuse(bytes, text!("gateway-full"))],
            (Ok(datagram), Some(place)) => self.clients[place].1.push_back((now, datagram)),
            (Ok(datagram), None) => self.clients.push_back((client, [(now, datagram)].into())),
        }
        self.wake(now)
    }

    /// Bytes have come from the line.
    pub fn hear(&mut self, now: SimTime, bytes: &[u8]) -> Vec<Event> {
        let pieces = self.splitter.push(bytes);
        self.frame_ends = self.splitter.is_waiting().then(|| now + self.times.read_interval);
        self.rested = now + self.times.character * 3;
        let mut events = self.take(now, pieces);
        events.extend(self.wake(now));
        events
    }

    fn take(&mut self, now: SimTime, pieces: Vec<Split>) -> Vec<Event> {
        let mut events = Vec::new();
        for piece in pieces {
            match piece {
                Split::Rubbish(bytes, why) => events.push(self.refuse(&bytes, why.into())),
                Split::Frame(frame) => match self.gate.hear(&frame) {
                    Heard::Echo => {}
                    Heard::Reply => self.job.iter_mut().for_each(|job| job.reply.frames.push(frame.clone())),
                    Heard::Release(request) => events.push(self.put_out(now, &request)),
                    Heard::Late | Heard::Foreign => events.push(self.refuse(&frame, text!("gateway-late"))),
                },
            }
        }
        events
    }

    /// The longest reply fits in the time, so that a line which never falls silent cannot hold a client.
    fn put_out(&mut self, now: SimTime, frame: &[u8]) -> Event {
        self.reply_ends = now + self.times.character * (frame.len() as u64 + 255) + self.times.timeout;
        Event::Onward(frame.to_vec())
    }

    /// Whose turn it is.
    pub fn client(&self) -> Option<Peer> {
        self.job.as_ref().map(|job| job.client)
    }

    /// When it wants [`Gateway::wake`].
    pub fn deadline(&self) -> Option<SimTime> {
        let has_work = self.job.is_some() || !self.clients.is_empty();
        let next =
            if self.gate.is_waiting() { Some(self.reply_ends) } else { has_work.then_some(self.rested) };
        next.into_iter().chain(self.frame_ends).min()
    }

    /// Does what is due.
    pub fn wake(&mut self, now: SimTime) -> Vec<Event> {
        let mut events = Vec::new();
        if self.frame_ends.take_if(|end| *end <= now).is_some() {
            let pieces = self.splitter.pause();
            events = self.take(now, pieces);
        }
        if self.gate.is_waiting() && self.reply_ends <= now {
            self.gate.give_up();
            self.timeouts += 1;
            // The client matches replies to requests by their order, so none may follow a gap.
            self.job.iter_mut().for_each(|job| job.requests.clear());
            events.push(Event::Dropped(
                Vec::new(),
                text!("gateway-silent", millis = self.times.timeout.as_millis()),
            ));
        }
        while !self.gate.is_waiting() {
            if let Some(Job { client, reply, .. }) = self.job.take_if(|job| job.requests.is_empty()) {
                self.end_turn(client);
                if !reply.frames.is_empty() {
                    self.replies += 1;
                    events.push(Event::Back(client, reply.encode(self.pads_replies)));
                }
            } else if now < self.rested {
                break;
            } else if let Some(request) = self.job.as_mut().and_then(|job| job.requests.pop_front()) {
                let frame = self.gate.send(&request);
                events.push(self.put_out(now, &frame));
            } else if !self.begin_job(now, &mut events) {
                break;
            }
        }
        events
    }

    fn end_turn(&mut self, client: Peer) {
        if let Some(place) = self.clients.iter().position(|(known, _)| *known == client) {
            let served = self.clients.remove(place);
            self.clients.extend(served);
        }
    }

    /// Returns whether a datagram was waiting.
    fn begin_job(&mut self, now: SimTime, events: &mut Vec<Event>) -> bool {
        let Some((client, waiting)) = self.clients.front_mut() else { return false };
        let (client, next) = (*client, waiting.pop_front());
        self.clients.retain(|(_, waiting)| !waiting.is_empty());
        match next {
            Some((since, datagram)) if now - since > LONGEST_WAIT => {
                events.push(self.refuse(&datagram.encode(false), text!("gateway-stale")));
            }
            Some((_, Datagram { number, frames })) => {
                self.job = Some(Job {
                    client,
                    requests: frames.into(),
                    reply: Datagram { number, frames: Vec::new() },
                });
            }
            None => {}
        }
        true
    }
}
