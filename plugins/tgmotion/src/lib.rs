//! The TG Motion Virtual PLC and its servos.
//!
//! A [`Module`] is a user's C, compiled to WebAssembly and rewritten so that its calls can be suspended.
//! The [`VirtualPlc`] runs it in slots, and talks to each [`Drive`] over a [`ServoBus`].
//! The [`observer`] protocol shows a PLC in a second lab.

mod ini;
mod layout;
mod memory;
mod module;
pub mod observer;
mod plc;
mod register;
mod servo;
#[cfg(test)]
mod tests;

pub use ini::{CycleTime, Settings, read_ini};
pub use layout::{AREAS, Area, MAX_CHANNELS, MAX_SERVOS, Number};
pub use module::{HEADER, MAX_MODULE_BYTES, Module, PROGRAMS, Reader, SOURCE_ENDINGS, build};
pub use plc::{Account, Console, ConsoleLine, Load, LoadModule, VirtualPlc};
pub use register::Register;
pub use servo::{Drive, DriveSettings, ServoBus};
