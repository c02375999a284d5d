//! All that can go wrong in opening a link.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};
use std::pin::Pin;
use std::sync::{Arc, LazyLock, mpsc};
use std::thread;

use labtwin_text::{Diagnostic, Text, io_cause, text};
use tokio::net::TcpListener;
use tokio::runtime::{Builder, Handle};

use crate::inlet::Inlet;
use crate::serial::Pty;
use crate::state::Shared;
use crate::stream::{Dialler, Stream};
use crate::{Arrival, Carrier, LineSettings, LinkUrl, Transport, listener, serial, socket_can, stream, udp};

/// One thread serves every link, from the first one on.
pub(crate) static RUNTIME: LazyLock<Handle> = LazyLock::new(|| {
    let runtime = Builder::new_current_thread().enable_all().build().expect("the system gives a poller");
    let handle = runtime.handle().clone();
    let serve = move || runtime.block_on(std::future::pending::<()>());
    thread::Builder::new().name("links".to_owned()).spawn(serve).expect("a thread can start");
    handle
});

/// A link that is bound or whose port is open, and is not yet read.
pub struct Endpoint {
    /// With the real port, or the pseudo-terminal's path.
    pub url: LinkUrl,
    bound: Bound,
}

enum Bound {
    /// With the address of the other end, unless it listens.
    Udp(UdpSocket, tokio::net::UdpSocket, Option<SocketAddr>),
    Listener(TcpListener),
    Stream(Dialler, Option<Box<dyn Stream>>),
    Pty(Pty),
}

impl Endpoint {
    /// Looks the host up and binds, or opens the port. That can take seconds, so the lab's thread never does it.
    ///
    /// A server that is not there is no error: the link keeps trying.
    pub fn bind(url: &LinkUrl) -> Result<Self, Diagnostic> {
        Self::bind_line(url, LineSettings::default())
    }

    /// The same, with the settings of a serial port that the URL leaves out.
    pub fn bind_line(url: &LinkUrl, usual: LineSettings) -> Result<Self, Diagnostic> {
        let _context = RUNTIME.enter();
        let (mut ready, failed) = (url.clone(), |error| failure(url, &error));
        let bound = match url.scheme.carrier() {
            Carrier::Udp | Carrier::UdpListener => {
                let address = look_up(url)?;
                let remote = (!url.scheme.listens()).then_some(address);
                let socket = UdpSocket::bind(remote.map_or(address, own_address)).map_err(failed)?;
                ready.port = remote.map_or_else(|| socket.local_addr(), Ok).map_err(failed)?.port();
                let reader = socket.set_nonblocking(true).and_then(|()| socket.try_clone());
                Bound::Udp(socket, reader.and_then(tokio::net::UdpSocket::from_std).map_err(failed)?, remote)
            }
            Carrier::TcpListener => {
                let listener = std::net::TcpListener::bind(look_up(url)?).map_err(failed)?;
                ready.port = listener.local_addr().map_err(failed)?.port();
                let listener = listener.set_nonblocking(true).and_then(|()| TcpListener::from_std(listener));
                Bound::Listener(listener.map_err(failed)?)
            }
            Carrier::Tcp => Bound::Stream(Dialler::Tcp(look_up(url)?), None),
            Carrier::Serial => {
                let line = url.line(usual);
                let open = Arc::new(move |url: &LinkUrl| serial::open(url, line));
                Bound::Stream(Dialler::Port(open), Some(serial::open(url, line)?))
            }
            Carrier::SocketCan => {
                Bound::Stream(Dialler::Port(Arc::new(socket_can::open)), Some(socket_can::open(url)?))
            }
            Carrier::Pty => {
                let pty = serial::open_pty(url)?;
                ready.path.clone_from(&pty.path);
                Bound::Pty(pty)
            }
        };
        Ok(Self { url: ready, bound })
    }

    /// Calls `arrived` on tokio's thread, which it must not keep waiting, until the transport is dropped.
    ///
    /// Only so many [`Arrival`]s of one peer exist at a time, so a queue of them needs no bound of its own.
    pub fn open(self, arrived: impl Fn(Arrival) + Send + Sync + 'static) -> Transport {
        let shared = Arc::new(Shared::new(self.url));
        let inlet = Inlet::new(Arc::clone(&shared), Arc::new(arrived));
        let (running, ended) = mpsc::channel::<()>();
        let mut socket = None;
        let task: Pin<Box<dyn Future<Output = ()> + Send>> = match self.bound {
            Bound::Udp(writer, reader, remote) => {
                socket = Some((writer, remote));
                Box::pin(udp::read(reader, remote, inlet))
            }
            Bound::Listener(listener) => Box::pin(listener::accept(listener, inlet)),
            Bound::Stream(dialler, first) => Box::pin(stream::keep_up(dialler, first, inlet)),
            Bound::Pty(Pty { near, far, .. }) => Box::pin(async move {
                stream::keep_up(Dialler::Never, Some(near), inlet).await;
                drop(far);
            }),
        };
        RUNTIME.spawn(async move {
            task.await;
            drop(running);
        });
        Transport::new(shared, socket, ended)
    }
}

fn look_up(url: &LinkUrl) -> Result<SocketAddr, Diagnostic> {
    let found = (url.host.as_str(), url.port).to_socket_addrs().ok();
    // Tecomats speak IPv4.
    found.and_then(|addresses| addresses.min_by_key(SocketAddr::is_ipv6)).ok_or_else(|| {
        Diagnostic::error(text!("link-host-unknown", host = &url.host)).hint(text!("link-host-hint"))
    })
}

/// Where to bind for talking to `remote`: on loopback, if that is enough.
fn own_address(remote: SocketAddr) -> SocketAddr {
    match remote.ip() {
        ip if ip.is_loopback() && ip.is_ipv4() => (Ipv4Addr::LOCALHOST, 0).into(),
        ip if ip.is_loopback() => (ip, 0).into(),
        IpAddr::V4(_) => (Ipv4Addr::UNSPECIFIED, 0).into(),
        IpAddr::V6(_) => (Ipv6Addr::UNSPECIFIED, 0).into(),
    }
}

pub(crate) fn cannot_open(url: &LinkUrl, cause: Text) -> Diagnostic {
    Diagnostic::error(text!("link-failed", url = url.to_string(), cause = cause))
}

pub(crate) fn failure(url: &LinkUrl, error: &io::Error) -> Diagnostic {
    let (cause, hint) = match error.kind() {
        ErrorKind::AddrInUse => {
            (text!("link-port-in-use", port = url.port.to_string()), Some(text!("link-port-hint")))
        }
        ErrorKind::AddrNotAvailable => (text!("link-not-our-address"), Some(text!("link-address-hint"))),
        ErrorKind::PermissionDenied if url.scheme.listens() => {
            (io_cause(error), Some(text!("link-low-port-hint")))
        }
        ErrorKind::ConnectionRefused => (text!("link-refused"), Some(text!("link-refused-hint"))),
        ErrorKind::TimedOut | ErrorKind::HostUnreachable | ErrorKind::NetworkUnreachable => {
            (text!("link-unreachable"), Some(text!("link-unreachable-hint")))
        }
        _ => (io_cause(error), None),
    };
    cannot_open(url, cause).hint(hint)
}
