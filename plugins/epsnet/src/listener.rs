//! The station through which masters outside reach the simulated PLCs: `udp-listen://` and `tcp-listen://`.

use std::collections::{BTreeMap, VecDeque};
use std::hash::Hash;

use labtwin_core::describe::{Health, Status};
use labtwin_core::{Bytes, Context, Device, Model, Peer, Port, SimTime, StateHasher, tags_from_table};
use labtwin_fdl::Frame;
use labtwin_text::{Text, text};

use crate::Stream;
use crate::datagram::Datagram;
use crate::link_counts::{BUS, Ignored, LinkCounts, TAGS};

/// Runs a datagram's frames in order, and sends their replies back joined.
#[derive(Debug, Clone, Hash)]
pub struct Listener {
    local: String,
    pad_replies: bool,
    /// The datagrams in hand. Each is done within the instant of its arrival.
    jobs: VecDeque<Job>,
    /// For each TCP client, what has come of its next message.
    streams: BTreeMap<Peer, Stream>,
    counts: LinkCounts,
}

#[derive(Debug, Clone, Hash)]
struct Job {
    arrival: SimTime,
    client: Peer,
    requests: VecDeque<Bytes>,
    unanswered: Option<Bytes>,
    reply: Datagram,
}

impl Listener {
    /// A listener at this address. `pad_replies` makes every reply's length even.
    pub fn new(local: String, pad_replies: bool) -> Self {
        Self {
            local,
            pad_replies,
            jobs: VecDeque::new(),
            streams: BTreeMap::new(),
            counts: LinkCounts::default(),
        }
    }

    fn take(&mut self, cx: &mut Context<'_>, client: Peer, bytes: &[u8]) {
        self.counts.received += 1;
        match Datagram::decode(bytes) {
            // A repeated number is served again: some clients never change it.
            Ok(datagram) if datagram.has_only_requests() => {
                let reply = Datagram { number: datagram.number, frames: Vec::new() };
                let requests = datagram.frames.into();
                self.jobs.push_back(Job { arrival: cx.now, client, requests, unanswered: None, reply });
            }
            Ok(_) => self.counts.ignore(cx, bytes, Ignored::Foreign, text!("link-not-a-request")),
            Err(error) => self.counts.ignore_invalid(cx, bytes, error),
        }
    }
}

impl Model for Listener {
    fn kind(&self) -> Text {
        text!("link-kind-listener", address = &self.local)
    }

    fn status(&self) -> Status {
        let (answered, ignored) = (self.counts.sent, self.counts.ignored());
        Status::new(Health::Real, text!("link-status-listening", answered = answered, ignored = ignored))
    }

    tags_from_table!(TAGS, counts);

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for Listener {
    fn connected(&mut self, _: &mut Context<'_>, client: Peer) {
        self.streams.insert(client, Stream::default());
    }

    fn disconnected(&mut self, _: &mut Context<'_>, client: Peer) {
        self.streams.remove(&client);
    }

    fn receive_outside(&mut self, cx: &mut Context<'_>, client: Peer, bytes: &[u8]) {
        match self.streams.get_mut(&client) {
            Some(stream) => stream.push(bytes).iter().for_each(|piece| self.take(cx, client, piece)),
            None => self.take(cx, client, bytes),
        }
    }

    fn deadline(&self) -> Option<SimTime> {
        self.jobs.front().map(|job| job.arrival)
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        let Some(mut job) = self.jobs.pop_front() else { return };
        if let Some(request) = job.unanswered.take() {
            let address = Frame::decode(&request).ok().and_then(|frame| frame.receiver()).unwrap_or_default();
            self.counts.ignore(
                cx,
                &request,
                Ignored::Foreign,
                text!("link-nobody-answers", address = address),
            );
        }
        if let Some(request) = job.requests.pop_front() {
            cx.send(BUS, request.clone());
            self.jobs.push_front(Job { unanswered: Some(request), ..job });
        } else if !job.reply.frames.is_empty() {
            self.counts.sent += 1;
            cx.send_outside(job.client, job.reply.encode(self.pad_replies));
        }
    }

    fn receive(&mut self, _: &mut Context<'_>, _: Port, frame: &[u8]) {
        if let Some(job) = self.jobs.front_mut()
            && job.unanswered.take().is_some()
        {
            job.reply.frames.push(Bytes::from_slice(frame));
        }
    }
}
