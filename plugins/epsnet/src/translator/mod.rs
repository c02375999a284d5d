//! The EPSNET Translator: a [`Route`] passes a student's datagrams to a [`Gateway`], which puts them on a serial line.
//!
//! Both only turn bytes into [`Event`]s. The commands give them real sockets, and `devices` a simulated network.

mod devices;
mod gateway;
mod log;
mod network;
mod route;
#[cfg(test)]
mod tests;

use labtwin_core::Peer;
use labtwin_text::Text;

pub use devices::{GatewayPc, RouterPc, StudentPc};
pub use gateway::{Gateway, GatewayTimes};
pub use log::{Log, LogStyle};
pub use network::Network;
pub use route::{MAX_PAIRS, Pair, Route};

/// What a router or a gateway wants done.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    /// Send this towards the PLC.
    Onward(Vec<u8>),
    /// Send this to a client.
    Back(Peer, Vec<u8>),
    /// These bytes go nowhere, for this reason.
    Dropped(Vec<u8>, Text),
}
