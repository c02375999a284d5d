//! CAN and CANopen.
//!
//! - A [`Segment`] is the wire, with the protocol engines of all controllers on it. A device talks
//!   to its own engine through a [`Controller`].
//! - A [`CanopenNode`] is a dictionary with the services of CiA 301 and 305. If it is a drive, it
//!   also has the state machine and the motion of CiA 402.
//! - A [`Description`] is a dictionary's layout, built in or read from an EDS or DCF file.
//! - A [`Tool`] sends frames and reads and writes objects for the user.
//! - A [`CanLink`] stands for a bus outside, with a [`Session`] for each connection.

mod abort;
mod can;
mod dictionary;
mod drive;
mod eds;
mod explain;
mod ids;
mod link;
mod node;
mod stack;
#[cfg(test)]
mod tests;
mod tool;

pub use abort::Abort;
pub use can::{BitRate, Controller, ErrorState, Frame, Segment, SendError, Setup};
pub use dictionary::{Access, Address, DataType, Description, Row};
pub use drive::{INC_PER_RADIAN, Personality, state_name};
pub use eds::{read_eds, write_eds};
pub use link::{CanLink, Dialect, Heard, SLCAN_BIT_RATES, Session};
pub use node::{CanopenNode, DriveSettings, Limits, NodeNumber};
pub use tool::{LogLine, Order, Tool};
