//! Who is at the other end of a link, and what they do.

use std::fmt;
use std::net::SocketAddr;

use labtwin_text::text;

/// Someone outside the lab.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Peer {
    /// The one other end that the link's URL names: a server, a serial port or a CAN interface.
    Remote,
    /// Anyone else who sends a datagram.
    Sender(SocketAddr),
    /// A listener's client. Its number is never used again, so a late reply cannot reach the next client.
    Client(u32, SocketAddr),
}

impl Peer {
    /// Where it is, unless the link's URL says so.
    pub fn address(self) -> Option<SocketAddr> {
        match self {
            Self::Remote => None,
            Self::Sender(address) | Self::Client(_, address) => Some(address),
        }
    }
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.address() {
            Some(address) => address.fmt(f),
            None => text!("peer-remote").fmt(f),
        }
    }
}

/// What happens on a link. Datagrams come with no connection.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LinkEvent {
    /// A connection is made or a port is open, for the first time or again.
    Connected(Peer),
    /// It is gone, with whatever waited to be sent.
    Disconnected(Peer),
    /// One datagram, or a piece of a stream that may be cut anywhere.
    Bytes(Peer, Vec<u8>),
}
