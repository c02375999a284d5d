//! Asking one thing at a time, and waiting for the answer.

use labtwin_core::{Bytes, SimDuration, SimTime};
use labtwin_fdl::Frame;

use crate::{Reply, Request};

/// The asking side of a station.
#[derive(Debug, Clone, Hash)]
pub struct Master {
    address: u8,
    waiting: Option<Question>,
}

#[derive(Debug, Clone, Hash)]
struct Question {
    slave: u8,
    request: Request,
    deadline: SimTime,
}

impl Master {
    /// An idle master with this address.
    pub fn new(address: u8) -> Self {
        Self { address, waiting: None }
    }

    /// Starts waiting, and gives the frame to send. An earlier question is given up.
    pub fn ask(&mut self, now: SimTime, slave: u8, request: Request, timeout: SimDuration) -> Bytes {
        let frame = request.encode(slave, self.address);
        self.waiting = Some(Question { slave, request, deadline: now + timeout });
        frame
    }

    /// The request and its reply, if this frame is the one that is awaited.
    pub fn receive(&mut self, frame: &[u8]) -> Option<(Request, Reply)> {
        let question = self.waiting.as_ref()?;
        let frame =
            Frame::decode(frame).ok().filter(|frame| frame.receiver().is_none_or(|to| to == self.address))?;
        let reply = Reply::decode(frame, &question.request, question.slave)?;
        Some((self.waiting.take()?.request, reply))
    }

    /// When the wait runs out.
    pub fn deadline(&self) -> Option<SimTime> {
        self.waiting.as_ref().map(|question| question.deadline)
    }

    /// Stops waiting. Returns whether it was.
    pub fn give_up(&mut self) -> bool {
        self.waiting.take().is_some()
    }
}
