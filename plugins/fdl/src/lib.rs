//! The data link layer that EPSNET and Profibus share.
//!
//! A [`Frame`] holds only valid content. [`fields`] reads any bytes, for the bus monitor.
//! A [`Line`] is the RS-485 wire on which frames take their time.

mod fields;
mod frame;
mod line;

pub use fields::{DATA_OFFSET, fields};
pub use frame::{DecodeError, Frame, Header, MAX_ADDRESS, MAX_DATA};
pub use line::Line;
