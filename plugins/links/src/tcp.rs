//! TCP that holds nothing back.

use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use tokio::io::{AsyncRead, ReadBuf};
use tokio::net::TcpStream;
use tokio::net::tcp::OwnedReadHalf;

use crate::stream::Stream;

const CONNECT_TIME: Duration = Duration::from_secs(3);

pub(crate) async fn connect(address: SocketAddr) -> io::Result<Box<dyn Stream>> {
    let stream = tokio::time::timeout(CONNECT_TIME, TcpStream::connect(address)).await??;
    // With nobody listening, the system can pick the very port for our end.
    if stream.local_addr()? == address {
        return Err(ErrorKind::ConnectionRefused.into());
    }
    Ok(prompt(stream))
}

/// Sends and acknowledges at once.
pub(crate) fn prompt(stream: TcpStream) -> Box<dyn Stream> {
    let _ = stream.set_nodelay(true);
    let (reader, writer) = stream.into_split();
    Box::new(tokio::io::join(Acknowledging(reader), writer))
}

/// A peer that leaves Nagle's rule on holds its next frame until the last is acknowledged, 40 ms later.
struct Acknowledging(OwnedReadHalf);

impl AsyncRead for Acknowledging {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        to: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let read = Pin::new(&mut self.0).poll_read(cx, to);
        #[cfg(target_os = "linux")]
        if read.is_ready() {
            let _ = self.0.as_ref().set_quickack(true);
        }
        read
    }
}
