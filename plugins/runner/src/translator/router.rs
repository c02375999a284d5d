//! The routing server: a socket for each pair's student, and another for its gateway.

use std::net::{IpAddr, SocketAddr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use labtwin_core::{LinkEvent, Peer};
use labtwin_epsnet::translator::{Event, Pair, Route};
use labtwin_links::{Endpoint, LinkUrl, Transport};
use labtwin_text::{Diagnostic, text};

use super::{Tap, Way};

/// One of a running router's ports.
#[derive(Debug, Clone)]
pub struct RouterPort {
    /// With the real port.
    pub url: LinkUrl,
    /// Its pair as it was asked for, and its counts.
    pub route: Route,
}

struct Lane {
    port: RouterPort,
    students: Option<Transport>,
    gateway: Option<Transport>,
    tap: Tap,
}

impl Lane {
    fn pass(&mut self, from: Peer, bytes: &[u8]) {
        let RouterPort { url, route } = &mut self.port;
        let student = from.address();
        match if student.is_some() { route.request(from, bytes) } else { route.reply(bytes) } {
            Event::Onward(passed) => {
                self.gateway.iter().for_each(|gateway| gateway.send(Peer::Remote, &passed));
                self.tap.note(url.port, student, Way::Onward, bytes);
            }
            Event::Back(to, passed) => {
                self.students.iter().for_each(|students| students.send(to, &passed));
                self.tap.note(url.port, to.address(), Way::Back, &passed);
            }
            Event::Dropped(_, why) => self.tap.note(url.port, student, Way::Dropped(why), bytes),
        }
    }
}

/// Datagrams are passed on the links' own thread, as they come.
struct SharedLane(Arc<Mutex<Lane>>);

impl SharedLane {
    fn lock(&self) -> MutexGuard<'_, Lane> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self, endpoint: Endpoint) -> Transport {
        let (lane, listens) = (Arc::downgrade(&self.0), endpoint.url.scheme.listens());
        endpoint.open(move |arrival| {
            // Only the gateway may write to the gateway's socket.
            if let (LinkEvent::Bytes(from, bytes), Some(lane)) = (&arrival.event, lane.upgrade())
                && (*from != Peer::Remote) == listens
            {
                lane.lock().unwrap_or_else(PoisonError::into_inner).pass(*from, bytes);
            }
        })
    }

    fn open(host: IpAddr, pair: Pair, tap: &Tap) -> Result<Self, Diagnostic> {
        let endpoint = bind("udp-listen", (host, pair.port).into())?;
        let port =
            RouterPort { url: endpoint.url.clone(), route: Route::new(Pair { gateway: None, ..pair }) };
        let lane = Self(Arc::new(Mutex::new(Lane { port, students: None, gateway: None, tap: tap.clone() })));
        let mut opened = lane.lock();
        opened.students = Some(lane.serve(endpoint));
        drop(opened);
        Ok(lane)
    }

    fn pair(&self, pair: Pair) -> Result<(), Diagnostic> {
        let is_new = self.lock().port.route.pair().gateway != pair.gateway;
        let bound = pair.gateway.filter(|_| is_new).map(|gateway| bind("udp", gateway)).transpose();
        let mut lane = self.lock();
        // A port whose new gateway cannot be reached must not go on to the old one.
        lane.port.route.change(if bound.is_ok() { pair } else { Pair { gateway: None, ..pair } });
        if is_new {
            lane.gateway = bound?.map(|endpoint| self.serve(endpoint));
        }
        Ok(())
    }
}

/// The port is free again when this returns.
impl Drop for SharedLane {
    fn drop(&mut self) {
        let students = self.lock().students.take();
        students.into_iter().for_each(Transport::close);
    }
}

fn bind(scheme: &str, address: SocketAddr) -> Result<Endpoint, Diagnostic> {
    Endpoint::bind(&format!("{scheme}://{address}").parse()?)
}

/// A running router. Dropping it closes its ports.
pub struct Router {
    host: Option<IpAddr>,
    lanes: Vec<SharedLane>,
    tap: Tap,
}

impl Router {
    /// A router with no port yet.
    pub fn new(tap: Tap) -> Self {
        Self { host: None, lanes: Vec::new(), tap }
    }

    /// Makes these its pairs. A port that stays is not disturbed. Gives each port that it opens, and each failure.
    pub fn set(&mut self, host: IpAddr, pairs: &[Pair]) -> Vec<Result<LinkUrl, Diagnostic>> {
        let is_same_host = self.host.replace(host) == Some(host);
        let mut before = std::mem::take(&mut self.lanes);
        before.retain(|lane| {
            is_same_host && pairs.iter().any(|pair| pair.port == lane.lock().port.route.pair().port)
        });
        let mut news = Vec::new();
        for pair in pairs {
            let lane = match before.iter().position(|lane| lane.lock().port.route.pair().port == pair.port) {
                Some(place) => Ok(before.remove(place)),
                None => SharedLane::open(host, *pair, &self.tap)
                    .inspect(|lane| news.push(Ok(lane.lock().port.url.clone()))),
            };
            let paired = lane.and_then(|lane| {
                let paired = lane.pair(*pair);
                self.lanes.push(lane);
                paired
            });
            news.extend(paired.err().map(Err));
        }
        news
    }

    /// Its open ports.
    pub fn ports(&self) -> Vec<RouterPort> {
        self.lanes.iter().map(|lane| lane.lock().port.clone()).collect()
    }

    /// Says so, if no other computer can reach it.
    pub fn loopback_warning(&self) -> Option<Diagnostic> {
        let warning = Diagnostic::warning(text!("router-loopback")).hint(text!("router-loopback-hint"));
        self.host.filter(IpAddr::is_loopback).map(|_| warning)
    }
}
