//! An open link, as its user holds it.

use std::net::{SocketAddr, UdpSocket};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use labtwin_core::Peer;

use crate::state::Shared;
use crate::{LinkState, LinkUrl};

const LONGEST_CLOSING: Duration = Duration::from_secs(1);

/// An open link. Once dropped, it sends what waits and closes.
pub struct Transport {
    shared: Arc<Shared>,
    /// For UDP: the socket, and the address of [`Peer::Remote`].
    socket: Option<(UdpSocket, Option<SocketAddr>)>,
    ended: Mutex<mpsc::Receiver<()>>,
}

impl Transport {
    pub(crate) fn new(
        shared: Arc<Shared>,
        socket: Option<(UdpSocket, Option<SocketAddr>)>,
        ended: mpsc::Receiver<()>,
    ) -> Self {
        Self { shared, socket, ended: Mutex::new(ended) }
    }

    /// With the real port, or the pseudo-terminal's path.
    pub fn url(&self) -> &LinkUrl {
        &self.shared.url
    }

    /// Never waits. What cannot be sent is lost whole, as on a wire, and counted.
    pub fn send(&self, peer: Peer, bytes: &[u8]) {
        let shared = &self.shared;
        // Counted first, or a quick reply would be counted before its request.
        shared.count_sent(bytes.len());
        let is_sent = match &self.socket {
            Some((socket, remote)) => {
                peer.address().or(*remote).is_some_and(|address| socket.send_to(bytes, address).is_ok())
            }
            None => {
                let outlet = shared.books().outlets.get(&peer).cloned();
                outlet.is_some_and(|outlet| outlet.try_send((Instant::now(), bytes.to_vec())).is_ok())
            }
        };
        if !is_sent {
            let state = &mut shared.books().state;
            state.sent -= bytes.len() as u64;
            *if self.socket.is_some() { &mut state.errors } else { &mut state.dropped } += 1;
        }
    }

    /// How many messages wait for this peer, by which a sender of much can pace itself.
    pub fn waiting(&self, peer: Peer) -> usize {
        self.shared.books().outlets.get(&peer).map_or(0, |outlet| outlet.max_capacity() - outlet.capacity())
    }

    /// Ends a connection, after what waits for it. One that the link made is made again.
    pub fn hang_up(&self, peer: Peer) {
        let _outlet = self.shared.books().outlets.remove(&peer);
    }

    /// How it is doing.
    pub fn state(&self) -> LinkState {
        let books = self.shared.books();
        LinkState { peers: books.outlets.len(), ..books.state.clone() }
    }

    /// Closes it, and waits a moment for its last bytes to leave. A program does this before it ends.
    pub fn close(self) {
        self.shared.close();
        let _ = self.ended.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(LONGEST_CLOSING);
    }
}

impl Drop for Transport {
    fn drop(&mut self) {
        self.shared.close();
    }
}
