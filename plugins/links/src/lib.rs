//! The only code that opens a socket.
//!
//! A [`LinkUrl`] is what a user types. [`Network::open`] turns it into a [`Socket`], whose datagrams
//! arrive on tokio's thread. A [`Client`] asks and waits, for the command line.

mod client;
mod network;
mod url;

pub use client::Client;
pub use network::{Endpoint, Network, Socket};
pub use url::{LinkUrl, Role};

/// Longer than any EPSNET datagram, so that one which is too long is seen to be.
const RECEIVE_BYTES: usize = 2048;
