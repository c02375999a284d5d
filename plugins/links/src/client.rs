//! Asking a PLC outside one thing at a time, with no lab.

use std::io::ErrorKind;
use std::time::{Duration, Instant};

use labtwin_text::Diagnostic;

use crate::network::failure;
use crate::{Endpoint, LinkUrl, RECEIVE_BYTES};

/// A socket that waits for each answer.
#[derive(Debug)]
pub struct Client(Endpoint);

impl Client {
    /// Opens a socket towards the PLC. Nothing is sent yet.
    pub fn open(url: &LinkUrl) -> Result<Self, Diagnostic> {
        Endpoint::bind(url).map(Self)
    }

    /// Sends a datagram, and gives the first answer of the PLC that `accept` takes in time.
    pub fn ask<T>(
        &self,
        datagram: &[u8],
        timeout: Duration,
        mut accept: impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, Diagnostic> {
        let Endpoint { url, address, socket } = &self.0;
        let deadline = Instant::now() + timeout;
        socket.send_to(datagram, address).map_err(|error| failure(url, &error))?;
        let mut buffer = [0; RECEIVE_BYTES];
        while let Some(left) = deadline.checked_duration_since(Instant::now()).filter(|left| !left.is_zero())
        {
            match socket.set_read_timeout(Some(left)).and_then(|()| socket.recv_from(&mut buffer)) {
                Ok((length, peer)) if peer == *address => {
                    if let Some(answer) = accept(&buffer[..length]) {
                        return Ok(Some(answer));
                    }
                }
                Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => break,
                _ => {}
            }
        }
        Ok(None)
    }
}
