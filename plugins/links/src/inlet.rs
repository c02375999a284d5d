//! The way in. It is narrow, so that a flood delays and fills nothing else.

use std::sync::Arc;
use std::time::{Duration, Instant};

use labtwin_core::{LinkEvent, Peer};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::state::Shared;

/// So many arrivals of a link may wait for its user.
const LINK_WAITING: usize = 256;
/// And so many of one connection. The rest wait in the system, which slows their sender.
const CONNECTION_WAITING: usize = 8;
/// 2 MB, or 20,000 small messages, a second.
const RATE: (usize, Duration) = (200_000, Duration::from_millis(100));
const LEAST_COST: usize = 100;

/// Something that has happened on a link. It holds a place in the link's queue until it is dropped.
#[derive(Debug)]
pub struct Arrival {
    /// What.
    pub event: LinkEvent,
    /// When.
    pub time: Instant,
    _place: OwnedSemaphorePermit,
}

pub(crate) struct Inlet {
    pub shared: Arc<Shared>,
    arrived: Arc<dyn Fn(Arrival) + Send + Sync>,
    places: Arc<Semaphore>,
    /// When the present period began, and what has come in it.
    spent: (Instant, usize),
}

impl Inlet {
    pub fn new(shared: Arc<Shared>, arrived: Arc<dyn Fn(Arrival) + Send + Sync>) -> Self {
        Self { shared, arrived, places: Arc::new(Semaphore::new(LINK_WAITING)), spent: (Instant::now(), 0) }
    }

    /// Another, with places of its own.
    pub fn for_connection(&self) -> Self {
        let places = Arc::new(Semaphore::new(CONNECTION_WAITING));
        Self { places, ..Self::new(Arc::clone(&self.shared), Arc::clone(&self.arrived)) }
    }

    /// Passes an event on, once there is room.
    pub async fn pass(&mut self, event: LinkEvent) {
        if let LinkEvent::Bytes(_, bytes) = &event {
            self.shared.count_received(bytes.len(), Instant::now());
            if !self.spend(bytes.len()) {
                tokio::time::sleep_until((self.spent.0 + RATE.1).into()).await;
            }
        }
        if let Some(Ok(place)) = self.shared.while_open(Arc::clone(&self.places).acquire_owned()).await {
            (self.arrived)(Arrival { event, time: Instant::now(), _place: place });
        }
    }

    /// Passes a datagram on, or drops it as a PLC's network card would.
    pub fn offer(&mut self, peer: Peer, bytes: &[u8]) {
        let time = Instant::now();
        if peer == Peer::Remote || self.shared.url.scheme.listens() {
            self.shared.count_received(bytes.len(), time);
        }
        match Arc::clone(&self.places).try_acquire_owned() {
            Ok(place) if self.spend(bytes.len()) => {
                (self.arrived)(Arrival {
                    event: LinkEvent::Bytes(peer, bytes.to_vec()),
                    time,
                    _place: place,
                });
            }
            _ => self.shared.count_dropped(),
        }
    }

    /// Waits until the user has taken all that was passed on.
    pub async fn settle(&self) {
        self.shared.while_open(self.places.acquire_many(CONNECTION_WAITING as u32)).await;
    }

    /// Returns whether the rate allows it.
    fn spend(&mut self, bytes: usize) -> bool {
        if self.spent.0.elapsed() >= RATE.1 {
            self.spent = (Instant::now(), 0);
        }
        self.spent.1 += bytes.max(LEAST_COST);
        self.spent.1 <= RATE.0
    }
}
