//! The segment coupler, which has no address.

use std::hash::Hash;

use labtwin_core::body::{Finish, Piece, Surface};
use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Bytes, Context, Device, Model, Port, SimTime, StateHasher, TagDef, ValueType, tags_from_table,
};
use labtwin_fdl::{Frame, Telegram};
use labtwin_text::{Text, text};

use super::segment::time_of;

const DP: Port = Port(0);
const PA: Port = Port(1);

/// Passes each request to the segment once it has heard all of it, and each reply back.
#[derive(Debug, Clone, Default, Hash)]
pub struct Coupler {
    /// Until when its last request keeps the slower segment.
    busy_until: SimTime,
    /// A newer request takes its place: the master has gone on.
    waiting: Option<Bytes>,
    requests: u64,
    replies: u64,
    is_on: bool,
}

static TAGS: &[TagDef<Coupler>] = &[
    TagDef::<Coupler>::new(
        "requests",
        ValueType::ULINT,
        || text!("tag-coupler-requests"),
        |coupler| coupler.requests.into(),
    ),
    TagDef::<Coupler>::new(
        "replies",
        ValueType::ULINT,
        || text!("tag-coupler-replies"),
        |coupler| coupler.replies.into(),
    ),
];

impl Model for Coupler {
    fn kind(&self) -> Text {
        text!("pa-coupler-kind")
    }

    fn status(&self) -> Status {
        Status::new(Health::On, text!("pa-coupler-status"))
    }

    tags_from_table!(TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for Coupler {
    fn power_on(&mut self, _: &mut Context<'_>) {
        self.is_on = true;
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        (self.is_on, self.waiting) = (false, None);
    }

    fn deadline(&self) -> Option<SimTime> {
        self.waiting.as_ref().map(|_| self.busy_until)
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        if let Some(request) = self.waiting.take_if(|_| self.busy_until <= cx.now) {
            (self.busy_until, self.requests) = (cx.now + time_of(&request), self.requests + 1);
            cx.send(PA, request);
        }
    }

    fn receive(&mut self, cx: &mut Context<'_>, port: Port, frame: &[u8]) {
        let is_request = Telegram::decode(frame).is_some_and(|telegram| telegram.is_request());
        if port == DP && is_request {
            self.waiting = Some(Bytes::from_slice(frame));
            self.wake(cx);
        } else if port == PA
            && !is_request
            && !matches!(Frame::decode(frame), Ok(Frame::Token { .. }) | Err(_))
        {
            (self.busy_until, self.replies) = (cx.now, self.replies + 1);
            cx.send(DP, Bytes::from_slice(frame));
        }
    }

    fn body(&self) -> Vec<Piece> {
        let plug = |x, colour| {
            Piece::block([0.022, 0.04, 0.03], [x, 0.04, 0.05], Finish::new(colour, Surface::Matt))
        };
        vec![
            Piece::block([0.08, 0.13, 0.08], [0.0, 0.065, 0.0], Finish::new(0x3B4654, Surface::Matt)),
            plug(-0.02, 0x7B3FA0),
            plug(0.02, 0x2F7BD9),
            Piece::block([0.012, 0.012, 0.004], [0.0, 0.11, 0.041], Finish::lamp(0x43D17A, self.is_on))
                .showing("replies"),
        ]
    }
}
