//! Modbus TCP. Nothing here does I/O, and rmodbus reads and writes the messages.
//!
//! - A [`Map`] says which of a device's tags lies at each address of the four [`Table`]s.
//! - [`serve`] answers a request from anything that is [`Registers`], and a [`Question`] is a client's request.
//! - A [`Stream`] cuts a connection's bytes into messages.

mod map;
#[cfg(test)]
mod tests;
mod wire;

pub use map::{Entry, Map, Table};
pub use wire::{Exception, Question, Registers, Stream, serve};
