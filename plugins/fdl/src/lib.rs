//! The data link layer that EPSNET and Profibus share.
//!
//! - A [`Frame`] holds only valid content, and a [`Telegram`] is a frame with its SAPs read.
//!   [`fields`] reads any bytes, for the bus monitor. A [`Splitter`] finds frames in a stream of bytes.
//! - A [`Line`] is the wire on which frames take their time. It also keeps the pause before each.
//! - A master embeds an [`ActiveStation`] and implements [`Initiator`]. A slave embeds a [`Responder`].
//!   Both attach with `Presence::Addressed`.
//! - A [`SerialBridge`] stands for a real line, with a [`ReplyGate`] against late replies.

mod active;
mod bridge;
pub mod control;
mod fields;
mod frame;
mod gate;
mod line;
mod noise;
mod parameters;
mod responder;
mod signal;
mod splitter;
mod telegram;
#[cfg(test)]
mod tests;

pub use active::{ActiveStation, Initiator, Reply, Request, StationKind, Turn};
pub use bridge::{Clearer, SerialBridge};
pub use fields::{DATA_OFFSET, fields};
pub use frame::{BROADCAST, DecodeError, Frame, Header, MAX_ADDRESS, MAX_DATA};
pub use gate::{Heard, ReplyGate};
pub use line::{Coding, Line};
pub use parameters::BusParameters;
pub use responder::{Answer, Responder};
pub use signal::{is_signal, outside_is_busy};
pub use splitter::{Split, Splitter};
pub use telegram::Telegram;
