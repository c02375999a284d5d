//! Asking a device outside one thing at a time, with no lab.

use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use labtwin_core::{LinkEvent, Peer};
use labtwin_text::Diagnostic;

use crate::{Arrival, Carrier, Endpoint, LineSettings, LinkUrl, Transport};

/// A link whose user waits for each answer.
pub struct Client {
    /// Taken only when it is dropped.
    transport: Option<Transport>,
    arrivals: Receiver<Arrival>,
}

impl Client {
    /// Connects, or opens the port. A listener's URL stands for the one that reaches it.
    pub fn open(url: &LinkUrl) -> Result<Self, Diagnostic> {
        Self::open_line(url, LineSettings::default())
    }

    /// The same, with the settings of a serial port that the URL leaves out.
    pub fn open_line(url: &LinkUrl, usual: LineSettings) -> Result<Self, Diagnostic> {
        let (arrived, arrivals) = channel();
        let endpoint = Endpoint::bind_line(&url.clone().counterpart(), usual)?;
        let transport = endpoint.open(move |arrival| drop(arrived.send(arrival)));
        // The first arrival is the connection. A failure brings none.
        while transport.url().scheme.carrier() != Carrier::Udp
            && arrivals.recv_timeout(Duration::from_millis(20)).is_err()
        {
            transport.state().problem.map_or(Ok(()), Err)?;
        }
        Ok(Self { transport: Some(transport), arrivals })
    }

    fn transport(&self) -> &Transport {
        self.transport.as_ref().expect("it is not dropped yet")
    }

    /// Where it is connected.
    pub fn url(&self) -> &LinkUrl {
        self.transport().url()
    }

    /// Sends a datagram, or bytes of the stream.
    pub fn send(&self, bytes: &[u8]) {
        self.transport().send(Peer::Remote, bytes);
    }

    /// The next datagram, or the next piece of the stream, if one comes in time.
    pub fn receive(&self, deadline: Instant) -> Option<Vec<u8>> {
        loop {
            let left = deadline.checked_duration_since(Instant::now())?;
            if let LinkEvent::Bytes(Peer::Remote, bytes) = self.arrivals.recv_timeout(left).ok()?.event {
                return Some(bytes);
            }
        }
    }

    /// Sends, and gives the first thing that `accept` makes in time of what comes. A lost link is an error.
    pub fn ask<T>(
        &self,
        bytes: &[u8],
        timeout: Duration,
        mut accept: impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, Diagnostic> {
        let deadline = Instant::now() + timeout;
        self.send(bytes);
        match std::iter::from_fn(|| self.receive(deadline)).find_map(|bytes| accept(&bytes)) {
            None => self.transport().state().problem.map_or(Ok(None), Err),
            answer => Ok(answer),
        }
    }
}

/// The port is free again when this returns.
impl Drop for Client {
    fn drop(&mut self) {
        self.transport.take().into_iter().for_each(Transport::close);
    }
}
