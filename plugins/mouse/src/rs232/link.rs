//! The station that stands for the far end of a real RS-232 cable.

use std::hash::Hash;

use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Context, Device, Model, Peer, Port, SimTime, StateHasher, TagDef, ValueType, tags_from_table,
};
use labtwin_text::{Text, text};

use super::{Format, Uart};

/// Passes characters both ways.
#[derive(Debug, Clone, Hash)]
pub struct Link {
    port_name: String,
    uart: Uart,
    sent: u64,
    received: u64,
}

static TAGS: &[TagDef<Link>] = &[
    TagDef::<Link>::new("sent", ValueType::ULINT, || text!("tag-rs232-link-sent"), |link| link.sent.into()),
    TagDef::<Link>::new(
        "received",
        ValueType::ULINT,
        || text!("tag-rs232-link-received"),
        |link| link.received.into(),
    ),
];

impl Link {
    /// A link to a port that is set to this format.
    pub fn new(port_name: String, format: Format) -> Self {
        Self { port_name, uart: Uart::new(Port(0), format), sent: 0, received: 0 }
    }
}

impl Model for Link {
    fn kind(&self) -> Text {
        text!("serial-kind", port = &self.port_name)
    }

    fn status(&self) -> Status {
        Status::new(Health::Real, text!("serial-status", sent = self.sent, received = self.received))
    }

    tags_from_table!(TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for Link {
    /// The real cable takes the time, so the characters leave as they begin.
    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        self.uart.receive(cx, frame);
        let bytes: Vec<u8> = std::iter::from_fn(|| Some(self.uart.take(SimTime::NEVER)?.byte)).collect();
        self.sent += bytes.len() as u64;
        cx.send_outside(Peer::Remote, bytes);
    }

    fn receive_outside(&mut self, cx: &mut Context<'_>, _: Peer, bytes: &[u8]) {
        self.received += bytes.len() as u64;
        self.uart.send(cx, bytes);
    }
}
