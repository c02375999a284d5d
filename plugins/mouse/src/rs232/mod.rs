//! A full-duplex serial line between two devices.
//!
//! As on a real cable, the line has no speed of its own. Each end has a [`Uart`] with a [`Format`],
//! and where the two differ the receiver samples the sender's bits wrongly and reads garbage.
//!
//! A device attaches with `Presence::Listening` and keeps one [`Uart`] for the port:
//!
//! 1. [`Uart::new`] opens it, and [`Uart::send`] sends bytes.
//! 2. `Device::receive` hands every frame to [`Uart::receive`]. Frames are the line's own business:
//!    one comes when a run of characters *begins*, and holds their bits.
//! 3. [`Uart::take`] gives each [`Character`] once its time has come, so a device may simply poll.
//!    One that must react at once returns [`Uart::next_arrival`] as its deadline.
//!
//! A character says when it was complete, so the silence before it is the time since the previous
//! one, less [`Format::character_time`].
//!
//! A device with several ports has a `Uart` for each. The robot's PLC has two, one for each mouse.

mod burst;
mod format;
mod line;
mod link;
mod uart;

pub use format::{Format, Parity};
pub use line::Line;
pub use link::Link;
pub use uart::{Character, CharacterError, Uart};

/// The bytes in a frame of the line, as their sender meant them.
pub(crate) fn bytes_of(frame: &[u8]) -> labtwin_core::Bytes {
    burst::Burst::decode(frame).map(burst::Burst::bytes).unwrap_or_default()
}
