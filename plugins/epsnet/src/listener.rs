//! The station through which masters outside reach the simulated PLCs: `udp-listen://`.

use std::collections::VecDeque;
use std::hash::Hash;

use labtwin_core::describe::{Health, Status};
use labtwin_core::{Bytes, Context, Device, Model, Peer, Port, SimTime, StateHasher, tags_from_table};
use labtwin_fdl::Frame;
use labtwin_text::{Text, text};

use crate::datagram::Datagram;
use crate::link_counts::{BUS, Ignored, LinkCounts, TAGS};

/// Runs a datagram's frames in order, and sends their replies back joined.
#[derive(Debug, Clone, Hash)]
pub struct UdpListener {
    local: String,
    pad_replies: bool,
    /// The datagram in hand. It is done within the instant of its arrival.
    job: Option<Job>,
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

impl UdpListener {
    /// A listener at this address. `pad_replies` makes every reply's length even.
    pub fn new(local: String, pad_replies: bool) -> Self {
        Self { local, pad_replies, job: None, counts: LinkCounts::default() }
    }
}

impl Model for UdpListener {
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

impl Device for UdpListener {
    fn receive_outside(&mut self, cx: &mut Context<'_>, client: Peer, bytes: &[u8]) {
        self.counts.received += 1;
        let is_request = |frame: &Bytes| matches!(Frame::decode(frame), Ok(Frame::Addressed(header, _)) if header.is_request());
        match Datagram::decode(bytes) {
            // A repeated number is served again: some clients never change it.
            Ok(Datagram { number, frames }) if frames.iter().all(is_request) => {
                let reply = Datagram { number, frames: Vec::new() };
                self.job =
                    Some(Job { arrival: cx.now, client, requests: frames.into(), unanswered: None, reply });
            }
            Ok(_) => self.counts.ignore(cx, bytes, Ignored::Foreign, text!("link-not-a-request")),
            Err(error) => self.counts.ignore_invalid(cx, bytes, error),
        }
    }

    fn deadline(&self) -> Option<SimTime> {
        self.job.as_ref().map(|job| job.arrival)
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        let Some(mut job) = self.job.take() else { return };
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
            self.job = Some(Job { unanswered: Some(request), ..job });
        } else if !job.reply.frames.is_empty() {
            self.counts.sent += 1;
            cx.send_outside(job.client, job.reply.encode(self.pad_replies));
        }
    }

    fn receive(&mut self, _: &mut Context<'_>, _: Port, frame: &[u8]) {
        if let Some(job) = &mut self.job
            && job.unanswered.take().is_some()
        {
            job.reply.frames.push(Bytes::from_slice(frame));
        }
    }
}
