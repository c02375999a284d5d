//! The CAN data link: frames, controllers and the wire.

mod controller;
mod engine;
mod frame;
mod segment;
mod trouble;

pub use controller::{Controller, ErrorState, SendError, Setup};
pub(crate) use controller::{aside, read_aside};
pub(crate) use frame::parse_bytes;
pub use frame::{Frame, Loss};
pub use segment::Segment;

/// Bits in a second.
pub type BitRate = labtwin_core::settings::Bounded<10_000, 1_000_000>;
