//! Taking TCP clients in.

use labtwin_core::Peer;
use tokio::net::TcpListener;
use tokio::task::JoinSet;

use crate::inlet::Inlet;
use crate::stream::{RETRY_PAUSE, serve};
use crate::tcp;

/// A listener turns more clients than these away.
pub const MAX_CLIENTS: usize = 32;

pub(crate) async fn accept(listener: TcpListener, inlet: Inlet) {
    let (shared, mut clients, mut number) = (&inlet.shared, JoinSet::new(), 0u32);
    while let Some(accepted) = shared.while_open(listener.accept()).await {
        while clients.try_join_next().is_some() {}
        match accepted {
            Ok(_) if clients.len() >= MAX_CLIENTS => shared.count_dropped(),
            Ok((stream, address)) => {
                number = number.wrapping_add(1);
                clients.spawn(serve(
                    tcp::prompt(stream),
                    Peer::Client(number, address),
                    inlet.for_connection(),
                ));
            }
            // The process is out of sockets, for now.
            Err(_) => {
                shared.books().state.errors += 1;
                tokio::time::sleep(RETRY_PAUSE).await;
            }
        }
    }
    drop(listener);
    clients.join_all().await;
}
