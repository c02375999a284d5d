//! The only code that opens a socket, a port or a database. It carries bytes, and knows nothing of frames.
//!
//! A [`LinkUrl`] is what a user types. [`Endpoint::bind`] does all that can fail, and [`Endpoint::open`]
//! makes a [`Transport`], which reconnects by itself and whose [`Arrival`]s come on tokio's thread.
//! A [`Client`] asks and waits, for commands that have no lab.

mod client;
pub mod database;
mod endpoint;
mod inlet;
mod listener;
mod serial;
mod socket_can;
mod state;
mod stream;
mod tcp;
#[cfg(test)]
mod tests;
mod transport;
mod udp;
mod url;

pub use client::Client;
pub use endpoint::Endpoint;
pub use inlet::Arrival;
pub use listener::MAX_CLIENTS;
pub use serial::{LineSettings, Parity, SerialPortInfo, serial_ports};
pub use state::LinkState;
pub use transport::Transport;
pub use url::{Carrier, LinkOptions, LinkUrl, Scheme, Token};

/// Longer than any EPSNET datagram, so that one which is too long is seen to be.
const RECEIVE_BYTES: usize = 2048;
