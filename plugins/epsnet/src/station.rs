//! A master's place on its line: alone, or one of several that pass the token.

use std::collections::VecDeque;

use labtwin_core::{Bytes, Context, Device, Node, Port, SimDuration, SimTime};
use labtwin_fdl::{self as fdl, ActiveStation, Frame, Initiator, Telegram, Turn, control};

use crate::{Master, Reply, Request};

/// How a question has ended.
#[derive(Debug, Clone, Hash)]
pub struct Outcome {
    /// Who was asked.
    pub slave: u8,
    /// What.
    pub request: Request,
    /// The answer, if one came in time.
    pub reply: Option<Reply>,
}

/// Asks its questions in order. On a multimaster line it waits for the token, and keeps it until they are done.
#[derive(Debug, Clone, Hash)]
pub struct MasterStation {
    port: Port,
    ring: Option<ActiveStation>,
    desk: Desk,
}

#[derive(Debug, Clone, Hash)]
struct Desk {
    master: Master,
    queue: VecDeque<(u8, Request, SimDuration)>,
    asked: Option<(u8, Request)>,
    frame: Bytes,
    outcome: Option<Outcome>,
    /// No time-out is shorter than this, while a link is on the line.
    latency: SimDuration,
}

impl Desk {
    fn begin_next(&mut self, now: SimTime) -> Option<&Bytes> {
        let (slave, request, timeout) = self.queue.pop_front()?;
        self.frame = self.master.ask(now, slave, request.clone(), timeout.max(self.latency));
        self.asked = Some((slave, request));
        Some(&self.frame)
    }

    fn end(&mut self, reply: Option<Reply>) {
        self.master.give_up();
        self.outcome = self.asked.take().map(|(slave, request)| Outcome { slave, request, reply });
    }
}

impl Initiator for Desk {
    fn next_request(&mut self, cx: &mut Context<'_>, _: Turn) -> Option<fdl::Request<'_>> {
        let Frame::Addressed(header, data) = Frame::decode(self.begin_next(cx.now)?).ok()? else {
            return None;
        };
        Some(fdl::Request::literal(header.to, header.control, data))
    }

    fn confirm(&mut self, _: &mut Context<'_>, _: u8, reply: Option<fdl::Reply<'_>>) {
        let reply = reply.and_then(|reply| self.master.receive(reply.frame));
        self.end(reply.map(|(_, reply)| reply));
    }
}

impl MasterStation {
    /// An idle station.
    pub fn new(port: Port, address: u8, passes_token: bool) -> Self {
        let desk = Desk {
            master: Master::new(address),
            queue: VecDeque::new(),
            asked: None,
            frame: Bytes::new(),
            outcome: None,
            latency: SimDuration::ZERO,
        };
        Self { port, ring: passes_token.then(|| ActiveStation::new(port, address)), desk }
    }

    /// Its part in the token ring, on a multimaster line.
    pub fn ring(&self) -> Option<&ActiveStation> {
        self.ring.as_ref()
    }

    /// Joins the line.
    pub fn power_on(&mut self, cx: &mut Context<'_>) {
        self.ring.iter_mut().for_each(|ring| ring.power_on(cx));
    }

    /// Forgets its questions.
    pub fn power_off(&mut self) {
        self.ring.iter_mut().for_each(ActiveStation::power_off);
        self.desk.end(None);
        (self.desk.outcome, self.desk.queue) = (None, VecDeque::new());
    }

    /// Learns how long the links on its line may take.
    pub fn meet(&mut self, neighbours: &[Node]) {
        let links = neighbours.iter().filter(|node| node.is_active()).filter_map(Node::device);
        self.desk.latency = links.map(Device::latency).max().unwrap_or_default();
    }

    /// Whether every question has ended.
    pub fn is_idle(&self) -> bool {
        self.desk.asked.is_none() && self.desk.queue.is_empty()
    }

    /// Adds a question. On a multimaster line, the line's slot time takes the place of `timeout`.
    pub fn ask(&mut self, cx: &mut Context<'_>, slave: u8, request: Request, timeout: SimDuration) {
        self.desk.queue.push_back((slave, request, timeout));
        self.go_on(cx);
    }

    fn go_on(&mut self, cx: &mut Context<'_>) {
        if self.ring.is_none()
            && self.desk.asked.is_none()
            && let Some(frame) = self.desk.begin_next(cx.now)
        {
            cx.send(self.port, frame.clone());
        }
    }

    /// When it wants [`MasterStation::wake`].
    pub fn deadline(&self) -> Option<SimTime> {
        self.ring.as_ref().map_or_else(|| self.desk.master.deadline(), ActiveStation::deadline)
    }

    /// Does what is due.
    pub fn wake(&mut self, cx: &mut Context<'_>) -> Option<Outcome> {
        match &mut self.ring {
            Some(ring) => ring.wake(cx),
            None if self.desk.master.deadline().is_some_and(|deadline| deadline <= cx.now) => {
                self.desk.end(None)
            }
            None => {}
        }
        self.go_on(cx);
        self.desk.outcome.take()
    }

    /// Whether a frame is the ring's own business, although it is a request.
    pub fn answers(&self, frame: &[u8]) -> bool {
        self.ring.is_some()
            && Telegram::decode(frame).is_some_and(|request| request.control == control::FDL_STATUS)
    }

    /// Takes what arrives on its port.
    pub fn receive(&mut self, cx: &mut Context<'_>, frame: &[u8]) -> Option<Outcome> {
        let is_request = Telegram::decode(frame).is_some_and(|telegram| telegram.is_request());
        let answers = self.answers(frame);
        match &mut self.ring {
            // A link's visit does not use the wire, so it is no sign of a second token.
            Some(_) if is_request && !answers => {}
            Some(ring) => drop(ring.receive(cx, frame, &mut self.desk)),
            None if let Some((_, reply)) = self.desk.master.receive(frame) => self.desk.end(Some(reply)),
            None => {}
        }
        self.go_on(cx);
        self.desk.outcome.take()
    }
}
