//! The gateway between a network and a serial port, on a thread of its own.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, select_biased};
use labtwin_core::{LinkEvent, Peer, SimDuration, SimTime};
use labtwin_epsnet::Stream;
use labtwin_epsnet::translator::{Event, Gateway, GatewayTimes};
use labtwin_links::{Arrival, Endpoint, LinkState, LinkUrl, Scheme, Transport};
use labtwin_text::{Diagnostic, text};

use super::{Tap, Way};
use crate::{EpsnetClient, Failure};

/// How a gateway is set.
#[derive(Debug, Clone)]
pub struct GatewayOptions {
    /// Where its clients reach it.
    pub listen: LinkUrl,
    /// The PLC's line.
    pub serial: LinkUrl,
    /// For a reply to begin.
    pub timeout: SimDuration,
    /// For the next byte of a frame.
    pub read_interval: SimDuration,
}

/// How a gateway is doing.
#[derive(Debug, Clone, Default)]
pub struct GatewayCounts {
    /// Datagrams answered.
    pub replies: u64,
    /// Requests that the PLC left unanswered.
    pub timeouts: u64,
    /// Datagrams and frames that went nowhere.
    pub dropped: u64,
    /// Who has asked last, which is usually the router.
    pub last_client: Option<Peer>,
    /// The serial port's condition.
    pub line: LinkState,
}

/// A running gateway. Dropping it closes its ports.
pub struct GatewayServer {
    /// With the real port.
    pub listen: LinkUrl,
    /// With a pseudo-terminal's path.
    pub serial: LinkUrl,
    counts: Arc<Mutex<GatewayCounts>>,
    running: Option<(Sender<()>, JoinHandle<()>)>,
}

impl GatewayServer {
    /// Opens both ports.
    pub fn start(options: &GatewayOptions, tap: Tap) -> Result<Self, Failure> {
        let GatewayOptions { listen, serial, timeout, read_interval } = options.clone();
        let listen = LinkUrl {
            scheme: if listen.scheme == Scheme::Udp { Scheme::UdpListen } else { listen.scheme },
            ..listen
        };
        for (url, schemes) in
            [(&listen, [Scheme::UdpListen, Scheme::TcpListen]), (&serial, [Scheme::Serial, Scheme::Pty])]
        {
            if !schemes.contains(&url.scheme) {
                let forms = text!("url-forms", forms = schemes.map(Scheme::form).join(", "));
                return Err(Failure::Invalid(
                    Diagnostic::error(text!("gateway-wrong-link", url = url.to_string())).hint(forms).into(),
                ));
            }
        }
        let line = serial.line(EpsnetClient::LINE);
        let character =
            SimDuration::of_bits(if serial.has_wire() { line.character_bits().into() } else { 0 }, line.baud);
        let gateway = Gateway::new(GatewayTimes { timeout, read_interval, character }, listen.options.pad);
        let serial = Endpoint::bind_line(&serial, EpsnetClient::LINE).map_err(Failure::Link)?;
        let (network, requests) = open(Endpoint::bind(&listen).map_err(Failure::Link)?);
        let (line, heard) = open(serial);
        let (listen, serial, counts) = (network.url().clone(), line.url().clone(), Arc::default());
        let worker = Worker {
            gateway,
            network,
            line,
            streams: BTreeMap::new(),
            last_client: None,
            tap,
            start: Instant::now(),
            counts: Arc::clone(&counts),
        };
        let (stop, stopped) = crossbeam_channel::bounded(0);
        let thread = thread::Builder::new()
            .name("gateway".to_owned())
            .spawn(move || worker.run(&stopped, &heard, &requests));
        Ok(Self { listen, serial, counts, running: Some((stop, thread.expect("a thread can start"))) })
    }

    /// How it is doing.
    pub fn counts(&self) -> GatewayCounts {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Says so, if no other computer can reach it.
    pub fn loopback_warning(&self) -> Option<Diagnostic> {
        self.listen
            .is_on_loopback()
            .then(|| Diagnostic::warning(text!("gateway-loopback")).hint(text!("router-loopback-hint")))
    }
}

impl Drop for GatewayServer {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

fn open(endpoint: Endpoint) -> (Transport, Receiver<Arrival>) {
    // A link bounds its own arrivals.
    let (arrived, arrivals) = crossbeam_channel::unbounded();
    (endpoint.open(move |arrival| drop(arrived.send(arrival))), arrivals)
}

struct Worker {
    gateway: Gateway,
    network: Transport,
    line: Transport,
    /// Of the clients that come by TCP.
    streams: BTreeMap<Peer, Stream>,
    last_client: Option<Peer>,
    tap: Tap,
    start: Instant,
    counts: Arc<Mutex<GatewayCounts>>,
}

impl Worker {
    fn now(&self) -> SimTime {
        SimTime::ZERO + self.start.elapsed().into()
    }

    fn run(mut self, stopped: &Receiver<()>, heard: &Receiver<Arrival>, requests: &Receiver<Arrival>) {
        /// The port's condition is looked at so often, with no traffic.
        const IDLE: Duration = Duration::from_millis(250);
        loop {
            let now = self.now();
            let wait =
                self.gateway.deadline().map_or(IDLE, |deadline| IDLE.min((deadline.max(now) - now).into()));
            let mut events = select_biased! {
                recv(stopped) -> _ => break,
                recv(heard) -> arrival => match arrival.map(|arrival| arrival.event) {
                    Ok(LinkEvent::Bytes(_, bytes)) => self.gateway.hear(self.now(), &bytes),
                    Ok(_) => Vec::new(),
                    Err(_) => break,
                },
                recv(requests) -> arrival => match arrival {
                    Ok(arrival) => self.take(arrival.event),
                    Err(_) => break,
                },
                default(wait) => Vec::new(),
            };
            events.extend(self.gateway.wake(self.now()));
            events.into_iter().for_each(|event| self.carry_out(event));
            let Gateway { replies, timeouts, dropped, .. } = self.gateway;
            let counts = GatewayCounts {
                replies,
                timeouts,
                dropped,
                last_client: self.last_client,
                line: self.line.state(),
            };
            *self.counts.lock().unwrap_or_else(PoisonError::into_inner) = counts;
        }
        self.network.close();
        self.line.close();
    }

    fn take(&mut self, event: LinkEvent) -> Vec<Event> {
        match event {
            LinkEvent::Connected(client) => drop(self.streams.insert(client, Stream::default())),
            LinkEvent::Disconnected(client) => drop(self.streams.remove(&client)),
            LinkEvent::Bytes(client, bytes) => {
                let (now, stream) = (self.now(), self.streams.get_mut(&client));
                let messages = if let Some(stream) = stream { stream.push(&bytes) } else { vec![bytes] };
                self.last_client = Some(client);
                return messages
                    .iter()
                    .flat_map(|message| self.gateway.request(now, client, message))
                    .collect();
            }
        }
        Vec::new()
    }

    fn carry_out(&self, event: Event) {
        let (client, way, bytes) = match event {
            Event::Onward(frame) => {
                self.line.send(Peer::Remote, &frame);
                (self.gateway.client(), Way::Onward, frame)
            }
            Event::Back(client, datagram) => {
                self.network.send(client, &datagram);
                (Some(client), Way::Back, datagram)
            }
            Event::Dropped(bytes, why) => (None, Way::Dropped(why), bytes),
        };
        self.tap.note(self.network.url().port, client, way, &bytes);
    }
}
