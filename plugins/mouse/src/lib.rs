//! An optical mouse as a position sensor, and the serial line that it reports on.
//!
//! - [`rs232`] is the line, and the [`Uart`](rs232::Uart) by which any device uses it.
//! - [`protocol`] holds the packets: PS/2, Microsoft, Mouse Systems and the converter's.
//! - [`Mouse`] is the device, and [`MouseDecoder`] explains its packets.

mod device;
mod explain;
pub mod protocol;
pub mod rs232;
mod sensor;
mod tags;

pub use device::{Mouse, Protocol, Settings};
pub use explain::MouseDecoder;
