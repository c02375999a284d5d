//! Reading datagrams. Their user's own thread sends them.

use std::net::SocketAddr;
use std::sync::Arc;

use labtwin_core::Peer;
use tokio::net::UdpSocket;

use crate::RECEIVE_BYTES;
use crate::inlet::Inlet;

pub(crate) async fn read(socket: UdpSocket, remote: Option<SocketAddr>, mut inlet: Inlet) {
    let (shared, mut buffer) = (Arc::clone(&inlet.shared), [0; RECEIVE_BYTES]);
    let reading = async {
        loop {
            // An error is a lost datagram. Windows reports an earlier send to a closed port here.
            if let Ok((length, sender)) = socket.recv_from(&mut buffer).await {
                let peer = if Some(sender) == remote { Peer::Remote } else { Peer::Sender(sender) };
                inlet.offer(peer, &buffer[..length]);
            }
        }
    };
    shared.while_open(reading).await;
}
