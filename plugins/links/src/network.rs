//! UDP sockets, read on tokio's thread.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};
use std::thread;

use labtwin_text::{Diagnostic, io_cause, text};
use tokio::runtime::{Builder, Handle};
use tokio::sync::oneshot;
use tokio::task::AbortHandle;

use crate::{LinkUrl, RECEIVE_BYTES, Role};

/// A socket that is bound, and not yet read.
#[derive(Debug)]
pub struct Endpoint {
    /// With the real port.
    pub url: LinkUrl,
    /// The PLC's address, or the listener's own.
    pub address: SocketAddr,
    pub(crate) socket: UdpSocket,
}

impl Endpoint {
    /// Looks the host up and binds. A name can take seconds, so the lab's thread never calls this.
    pub fn bind(url: &LinkUrl) -> Result<Self, Diagnostic> {
        let found = (url.host.as_str(), url.port).to_socket_addrs().ok();
        // Tecomats speak IPv4.
        let address =
            found.and_then(|addresses| addresses.min_by_key(SocketAddr::is_ipv6)).ok_or_else(|| {
                Diagnostic::error(text!("link-host-unknown", host = &url.host)).hint(text!("link-host-hint"))
            })?;
        let own = match (url.role, address.ip()) {
            (Role::Listen, _) => address,
            (_, ip) if ip.is_loopback() && ip.is_ipv4() => (Ipv4Addr::LOCALHOST, 0).into(),
            (_, ip) if ip.is_loopback() => (ip, 0).into(),
            (_, IpAddr::V4(_)) => (Ipv4Addr::UNSPECIFIED, 0).into(),
            (_, IpAddr::V6(_)) => (Ipv6Addr::UNSPECIFIED, 0).into(),
        };
        let socket = UdpSocket::bind(own).map_err(|error| failure(url, &error))?;
        let address = match url.role {
            Role::Listen => socket.local_addr().map_err(|error| failure(url, &error))?,
            Role::Connect => address,
        };
        Ok(Self { url: LinkUrl { port: address.port(), ..url.clone() }, address, socket })
    }
}

pub(crate) fn failure(url: &LinkUrl, error: &io::Error) -> Diagnostic {
    let (cause, hint) = match error.kind() {
        ErrorKind::AddrInUse => {
            (text!("link-port-in-use", port = url.port.to_string()), Some(text!("link-port-hint")))
        }
        ErrorKind::AddrNotAvailable => (text!("link-not-our-address"), Some(text!("link-address-hint"))),
        _ => (io_cause(error), None),
    };
    Diagnostic::error(text!("link-failed", url = url.to_string(), cause = cause)).hint(hint)
}

/// Tokio's thread. It ends when this is dropped.
#[derive(Debug)]
pub struct Network {
    runtime: Handle,
    _alive: oneshot::Sender<()>,
}

impl Network {
    /// Starts the thread.
    pub fn start() -> io::Result<Self> {
        let runtime = Builder::new_current_thread().enable_io().build()?;
        let (handle, (alive, dropped)) = (runtime.handle().clone(), oneshot::channel());
        thread::Builder::new().name("links".to_owned()).spawn(move || drop(runtime.block_on(dropped)))?;
        Ok(Self { runtime: handle, _alive: alive })
    }

    /// Calls `arrived` for each datagram, on tokio's thread, until the socket is dropped.
    pub fn open(
        &self,
        endpoint: Endpoint,
        arrived: impl Fn(SocketAddr, &[u8]) + Send + 'static,
    ) -> Result<Socket, Diagnostic> {
        let _context = self.runtime.enter();
        let reader = endpoint.socket.set_nonblocking(true).and_then(|()| endpoint.socket.try_clone());
        let reader = reader
            .and_then(tokio::net::UdpSocket::from_std)
            .map_err(|error| failure(&endpoint.url, &error))?;
        let task = self.runtime.spawn(async move {
            let mut buffer = [0; RECEIVE_BYTES];
            loop {
                // An error is a lost datagram. Windows reports an earlier send to a closed port here.
                if let Ok((length, peer)) = reader.recv_from(&mut buffer).await {
                    arrived(peer, &buffer[..length]);
                }
            }
        });
        Ok(Socket { endpoint, task: task.abort_handle() })
    }
}

/// An open link.
#[derive(Debug)]
pub struct Socket {
    endpoint: Endpoint,
    task: AbortHandle,
}

impl Socket {
    /// With the real port.
    pub fn url(&self) -> &LinkUrl {
        &self.endpoint.url
    }

    /// The PLC's address, or the listener's own.
    pub fn address(&self) -> SocketAddr {
        self.endpoint.address
    }

    /// Sends at once from the caller's thread, and never waits. What the system refuses is lost, as on a wire.
    pub fn send(&self, peer: SocketAddr, bytes: &[u8]) {
        let _ = self.endpoint.socket.send_to(bytes, peer);
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        self.task.abort();
    }
}
