//! Asking an EPSNET PLC and waiting for it, with no lab.

use labtwin_core::{Bytes, SimDuration, SimTime};
use labtwin_epsnet::datagram::Datagram;
use labtwin_epsnet::{Area, Bit, Master, Reply, Request, Stream, USUAL_MASTER};
use labtwin_fdl::{Split, Splitter};
use labtwin_links::{Carrier, Client, LineSettings};
use labtwin_text::{Diagnostic, Text, text};

const TRIES: u16 = 3;
/// %S2.2, by which Teco's own client tells that a PLC runs.
const RUN_BIT: Bit = Bit { area: Area::S, index: 2, bit: 2 };

/// A master over UDP, TCP or a serial port.
pub struct EpsnetClient<'a> {
    client: &'a Client,
    address: u8,
    timeout: SimDuration,
    number: u16,
}

impl<'a> EpsnetClient<'a> {
    /// How a Tecomat's serial channel is usually set.
    pub const LINE: LineSettings = LineSettings::even(19_200);

    /// A master of the PLC at this address.
    pub fn new(client: &'a Client, address: u8, timeout: SimDuration) -> Self {
        Self { client, address, timeout, number: u16::from(address) << 8 }
    }

    /// A refusal is an error, and so is silence after three tries.
    pub fn ask(&mut self, request: &Request) -> Result<Reply, Diagnostic> {
        let mut master = Master::new(USUAL_MASTER);
        let frame = master.ask(SimTime::ZERO, self.address, request.clone(), self.timeout);
        for _ in 0..TRIES {
            match self.exchange(&frame, |frame| master.receive(frame))? {
                Some((_, Reply::Refused(why))) => {
                    return Err(
                        text!("client-refused", service = request.name(), why = Text::from(why)).into()
                    );
                }
                Some((_, reply)) => return Ok(reply),
                None => {}
            }
        }
        let silence = text!(
            "client-no-reply",
            url = self.client.url().to_string(),
            tries = TRIES,
            timeout = self.timeout.as_millis()
        );
        Err(Diagnostic::error(silence).hint(text!("client-no-reply-hint", address = self.address)))
    }

    fn exchange<T>(
        &mut self,
        frame: &Bytes,
        mut accept: impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, Diagnostic> {
        let (carrier, timeout) = (self.client.url().scheme.carrier(), self.timeout.into());
        if carrier == Carrier::Serial {
            let mut splitter = Splitter::default();
            return self.client.ask(frame, timeout, |bytes| {
                splitter
                    .push(bytes)
                    .into_iter()
                    .find_map(|piece| if let Split::Frame(frame) = piece { accept(&frame) } else { None })
            });
        }
        self.number = self.number.wrapping_add(1);
        let (datagram, mut stream) =
            (Datagram { number: self.number, frames: vec![frame.clone()] }, Stream::default());
        self.client.ask(&datagram.encode(true), timeout, |bytes| {
            let messages = if carrier == Carrier::Tcp { stream.push(bytes) } else { vec![bytes.to_vec()] };
            let mut replies = messages.iter().filter_map(|message| Datagram::decode(message).ok());
            accept(&replies.find(|reply| reply.number == datagram.number)?.frames[0])
        })
    }

    /// The master has checked that a read's reply is as long as was asked.
    pub fn read(&mut self, request: &Request) -> Result<Bytes, Diagnostic> {
        Ok(if let Reply::Data(data) = self.ask(request)? { data } else { Bytes::new() })
    }

    /// Whether its program runs.
    pub fn is_running(&mut self) -> Result<bool, Diagnostic> {
        Ok(self.read(&Request::ReadBits { bits: vec![RUN_BIT], clear: false })?.iter().any(|bit| *bit != 0))
    }
}
