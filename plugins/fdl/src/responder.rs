//! The answering side of a station: FDL status, the frame count bit, and repeated replies.

use labtwin_core::decode::hex;
use labtwin_core::{Bytes, Context, Layer, Port, Primitive};
use labtwin_text::{Text, text};

use crate::control::{self, FCB, FCV};
use crate::signal::Signal;
use crate::{BROADCAST, Frame, Telegram};

/// What a station says to a request.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Answer<'a> {
    /// Data of low priority. No data is the short acknowledge.
    Data(&'a [u8]),
    /// Data of high priority, or none: how a DP slave announces new diagnosis.
    Urgent(&'a [u8]),
    /// A response code such as [`control::RS`].
    Refuse(u8),
}

/// A passive station. Give it every frame, and [`Responder::answer`] each request that it hands back.
#[derive(Debug, Clone, Hash)]
pub struct Responder {
    port: Port,
    address: u8,
    /// Whether a data unit of 8 bytes goes as SD3.
    pub sends_fixed_frames: bool,
    /// The sender and the FCB of the latest request that was answered.
    latest: Option<(u8, u8)>,
    latest_reply: Bytes,
}

impl Responder {
    /// A station that has heard nothing yet.
    pub fn new(port: Port, address: u8) -> Self {
        Self { port, address, sends_fixed_frames: false, latest: None, latest_reply: Bytes::new() }
    }

    /// Its address.
    pub fn address(&self) -> u8 {
        self.address
    }

    /// Forgets the frame count.
    pub fn power_on(&mut self, cx: &mut Context<'_>) {
        self.latest = None;
        self.set_reply_delay(cx, 0);
        let details = || text!("fdl-passive-at", address = self.address);
        cx.trace(|| Primitive {
            from: Layer::Service,
            to: Layer::Link,
            name: "FDL_RESET.req",
            details: details(),
        });
    }

    /// Answers under another address from now on.
    pub fn set_address(&mut self, cx: &mut Context<'_>, address: u8) {
        (self.address, self.latest) = (address, None);
        cx.set_address(self.port, address);
    }

    /// Waits at least so many bit times before each reply.
    pub fn set_reply_delay(&self, cx: &mut Context<'_>, bits: u8) {
        cx.send(self.port, Signal::ReplyDelay(bits).encode());
    }

    /// The request in a frame, if it is a new one for this station or for all.
    #[inline]
    pub fn receive<'a>(&mut self, cx: &mut Context<'_>, frame: &'a [u8]) -> Option<Telegram<'a>> {
        let request = Telegram::decode(frame).filter(Telegram::is_request)?;
        let is_unanswered = control::is_unanswered(request.control);
        if request.to != self.address && !(request.to == BROADCAST && is_unanswered) {
            return None;
        }
        cx.trace_for(request.from);
        trace_received(cx, frame);
        if control::service(request.control) == control::FDL_STATUS {
            transmit(cx, self.port, request.reply(control::OK, &[]).encode(false));
            return None;
        }
        if !is_unanswered
            && request.control & FCV != 0
            && self.latest == Some((request.from, request.control & FCB))
        {
            remark(cx, "FCB", || text!("fdl-repeats-reply"));
            transmit(cx, self.port, self.latest_reply.clone());
            return None;
        }
        let name = if is_unanswered { "FDL_DATA.ind" } else { "FDL_DATA_REPLY.ind" };
        cx.trace(|| Primitive { from: Layer::Link, to: Layer::Service, name, details: request.details() });
        Some(request)
    }

    /// Replies, unless the request is of a kind that is never answered.
    #[inline]
    pub fn answer(&mut self, cx: &mut Context<'_>, request: &Telegram<'_>, answer: Answer<'_>) {
        if control::is_unanswered(request.control) {
            return;
        }
        let reply = match answer {
            Answer::Data([]) => request.reply(control::NR, &[]),
            Answer::Data(data) => request.reply(control::DL, data),
            Answer::Urgent(data) => request.reply(control::DH, data),
            Answer::Refuse(code) => request.reply(code, &[]),
        };
        let name = "FDL_REPLY_UPDATE.req";
        cx.trace(|| Primitive { from: Layer::Service, to: Layer::Link, name, details: reply.details() });
        self.latest = Some((request.from, request.control & FCB));
        self.latest_reply = match answer {
            Answer::Data([]) => Frame::ShortAck.encode(),
            _ => reply.encode(self.sends_fixed_frames),
        };
        transmit(cx, self.port, Bytes::from_slice(&self.latest_reply));
    }
}

#[inline]
pub(crate) fn transmit(cx: &mut Context<'_>, port: Port, frame: Bytes) {
    trace_sent(cx, &frame);
    cx.send(port, frame);
}

/// A link's request is answered by the way that it came.
pub(crate) fn transmit_reply(cx: &mut Context<'_>, port: Port, frame: Bytes) {
    trace_sent(cx, &frame);
    cx.reply(port, frame);
}

#[inline]
fn trace_sent(cx: &mut Context<'_>, frame: &[u8]) {
    let details = || Text::Verbatim(hex(frame));
    cx.trace(|| Primitive { from: Layer::Link, to: Layer::Wire, name: "PHY_DATA.req", details: details() });
}

#[inline]
pub(crate) fn trace_received(cx: &mut Context<'_>, frame: &[u8]) {
    let details = || Text::Verbatim(hex(frame));
    cx.trace(|| Primitive { from: Layer::Wire, to: Layer::Link, name: "PHY_DATA.ind", details: details() });
}

#[inline]
pub(crate) fn remark(cx: &mut Context<'_>, name: &'static str, details: impl FnOnce() -> Text) {
    cx.trace(|| Primitive { from: Layer::Link, to: Layer::Link, name, details: details() });
}
