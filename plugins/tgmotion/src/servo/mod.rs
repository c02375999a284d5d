//! Servo drives, and the bus on which the PLC reaches them.

mod bus;
mod drive;
pub(crate) mod frame;

pub use bus::ServoBus;
pub use drive::{Drive, DriveSettings};
pub(crate) use drive::{error_words, status_words};
