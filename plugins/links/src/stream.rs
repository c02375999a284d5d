//! One connection or port: its bytes both ways, and getting it back when it is lost.

use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use labtwin_core::{LinkEvent, Peer};
use labtwin_text::{Diagnostic, io_cause, text};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, ReadHalf, WriteHalf};
use tokio::sync::mpsc;
use tokio::time::{sleep, timeout, timeout_at};

use crate::endpoint::failure;
use crate::inlet::Inlet;
use crate::state::{Outgoing, Shared};
use crate::{LinkUrl, RECEIVE_BYTES, tcp};

/// So many messages wait for one connection. More are dropped whole.
const WAITING_MESSAGES: usize = 1024;
/// What a port could not take for this long is out of date, and dropped.
const PORT_STALL: Duration = Duration::from_secs(1);
/// A TCP peer that has taken nothing for this long is hung up on.
const TCP_STALL: Duration = Duration::from_secs(5);
pub(crate) const RETRY_PAUSE: Duration = Duration::from_millis(250);
/// Closing a socket with bytes unread would reset it, and could take our last bytes with it.
const LINGER: Duration = Duration::from_millis(100);

/// Anything that carries bytes both ways.
pub(crate) trait Stream: AsyncRead + AsyncWrite + Unpin + Send {}
impl<S: AsyncRead + AsyncWrite + Unpin + Send> Stream for S {}

type OpenPort = dyn Fn(&LinkUrl) -> Result<Box<dyn Stream>, Diagnostic> + Send + Sync;

/// How a stream is made again.
pub(crate) enum Dialler {
    Tcp(SocketAddr),
    Port(Arc<OpenPort>),
    Never,
}

impl Dialler {
    async fn dial(&self, url: &LinkUrl) -> Result<Box<dyn Stream>, Diagnostic> {
        match self {
            Self::Tcp(address) => tcp::connect(*address).await.map_err(|error| failure(url, &error)),
            Self::Port(open) => {
                let (open, url) = (Arc::clone(open), url.clone());
                tokio::task::spawn_blocking(move || open(&url)).await.expect("opening does not panic")
            }
            Self::Never => std::future::pending().await,
        }
    }
}

/// Serves the link's one other end, again and again.
pub(crate) async fn keep_up(dialler: Dialler, mut first: Option<Box<dyn Stream>>, inlet: Inlet) {
    let shared = &inlet.shared;
    loop {
        let dialled = match first.take() {
            Some(stream) => Some(Ok(stream)),
            None => shared.while_open(dialler.dial(&shared.url)).await,
        };
        match dialled {
            None => return,
            Some(Ok(stream)) => serve(stream, Peer::Remote, inlet.for_connection()).await,
            Some(Err(problem)) => shared.go_down(problem),
        }
        shared.while_open(sleep(RETRY_PAUSE)).await;
    }
}

/// Carries one connection's bytes until either side ends it.
pub(crate) async fn serve(stream: Box<dyn Stream>, peer: Peer, mut inlet: Inlet) {
    let shared = Arc::clone(&inlet.shared);
    let (outlet, mut waiting) = mpsc::channel(WAITING_MESSAGES);
    {
        let mut books = shared.books();
        if shared.is_closed() {
            return;
        }
        books.outlets.insert(peer, outlet);
        books.state.connections += 1;
        (books.state.down_since, books.state.problem) = (None, None);
    }
    inlet.pass(LinkEvent::Connected(peer)).await;
    let (mut reader, mut writer) = tokio::io::split(stream);
    let ending = tokio::select! {
        biased;
        written = write(&mut writer, &mut waiting, &shared) => written,
        read = read(&mut reader, peer, &mut inlet) => read,
    };
    {
        let mut books = shared.books();
        books.outlets.remove(&peer);
        books.state.dropped += waiting.len() as u64;
        // A client may leave as it likes.
        let is_error = peer == Peer::Remote || ending.as_ref().is_err_and(|error| !is_farewell(error));
        books.state.errors += u64::from(is_error);
    }
    if peer == Peer::Remote {
        let cause = match &ending {
            Err(error) if !is_farewell(error) => io_cause(error),
            _ => text!("link-ended"),
        };
        shared.go_down(text!("link-lost", url = shared.url.to_string(), cause = cause).into());
    }
    inlet.pass(LinkEvent::Disconnected(peer)).await;
    if ending.is_ok() && shared.url.scheme.is_network() {
        let _ = writer.shutdown().await;
        let _ = timeout(LINGER, tokio::io::copy(&mut reader, &mut tokio::io::sink())).await;
    }
    inlet.settle().await;
}

fn is_farewell(error: &io::Error) -> bool {
    use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    matches!(error.kind(), UnexpectedEof | ConnectionReset | ConnectionAborted | BrokenPipe)
}

async fn read(reader: &mut ReadHalf<Box<dyn Stream>>, peer: Peer, inlet: &mut Inlet) -> io::Result<()> {
    let mut buffer = [0; RECEIVE_BYTES];
    loop {
        let length = reader.read(&mut buffer).await?;
        if length == 0 {
            // One that has only stopped sending still gets its replies.
            inlet.settle().await;
            sleep(Duration::from_millis(2)).await;
            return Err(ErrorKind::UnexpectedEof.into());
        }
        inlet.pass(LinkEvent::Bytes(peer, buffer[..length].to_vec())).await;
    }
}

/// Ends well when the queue has been taken away and is empty.
async fn write(
    writer: &mut WriteHalf<Box<dyn Stream>>,
    waiting: &mut mpsc::Receiver<Outgoing>,
    shared: &Shared,
) -> io::Result<()> {
    while let Some((since, bytes)) = waiting.recv().await {
        if shared.url.scheme.is_network() {
            timeout(TCP_STALL, writer.write_all(&bytes)).await??;
        } else if since.elapsed() >= PORT_STALL {
            shared.count_dropped();
        } else {
            let written = timeout_at((since + PORT_STALL).into(), writer.write_all(&bytes)).await;
            written.inspect_err(|_| shared.count_dropped()).unwrap_or(Ok(()))?;
        }
    }
    Ok(())
}
