//! How a link is doing, as both its task and its user see it.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use labtwin_core::Peer;
use labtwin_text::Diagnostic;
use tokio::sync::{mpsc, watch};

use crate::{Carrier, LinkUrl};

/// What comes later than this is no reply.
const LONGEST_DELAY: Duration = Duration::from_secs(2);

/// A link's condition and counts, since it was opened.
#[derive(Debug, Clone, Default)]
pub struct LinkState {
    /// Since when it has had no connection or no port. A listener and UDP are never down.
    pub down_since: Option<Instant>,
    /// Why it is down, with what to try.
    pub problem: Option<Diagnostic>,
    /// How many connections it has now.
    pub peers: usize,
    /// How many it has had.
    pub connections: u64,
    /// Bytes sent.
    pub sent: u64,
    /// Bytes received.
    pub received: u64,
    /// Connections and ports that broke, and sends that the system refused.
    pub errors: u64,
    /// Messages lost to a full queue or a missing connection, and clients turned away.
    pub dropped: u64,
    /// From a request to its reply, smoothed. For a listener, the reply is ours.
    pub delay: Option<Duration>,
    /// The first send after which nothing has come.
    pub unanswered_since: Option<Instant>,
}

/// Bytes that wait for a stream, and since when.
pub(crate) type Outgoing = (Instant, Vec<u8>);

/// The lock is held for a few assignments, and never over a call of the system.
pub(crate) struct Shared {
    pub url: LinkUrl,
    books: Mutex<Books>,
    closing: watch::Sender<bool>,
}

#[derive(Default)]
pub(crate) struct Books {
    pub state: LinkState,
    /// The queue of each connection. One whose queue is taken away ends.
    pub outlets: BTreeMap<Peer, mpsc::Sender<Outgoing>>,
    asked: Option<Instant>,
}

impl Books {
    fn time(&mut self, is_request: bool, now: Instant) {
        if is_request {
            self.asked = Some(now);
        } else if let Some(delay) = self.asked.take().map(|asked| now.saturating_duration_since(asked))
            && delay < LONGEST_DELAY
        {
            self.state.delay = Some(self.state.delay.map_or(delay, |before| (before * 7 + delay) / 8));
        }
    }
}

impl Shared {
    pub fn new(url: LinkUrl) -> Self {
        let mut books = Books::default();
        books.state.down_since = (url.scheme.carrier() == Carrier::Tcp).then(Instant::now);
        Self { url, books: Mutex::new(books), closing: watch::Sender::new(false) }
    }

    pub fn books(&self) -> MutexGuard<'_, Books> {
        self.books.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn count_sent(&self, bytes: usize) {
        let (mut books, now) = (self.books(), Instant::now());
        books.state.sent += bytes as u64;
        books.state.unanswered_since.get_or_insert(now);
        books.time(!self.url.scheme.listens(), now);
    }

    pub fn count_received(&self, bytes: usize, now: Instant) {
        let mut books = self.books();
        books.state.received += bytes as u64;
        books.state.unanswered_since = None;
        books.time(self.url.scheme.listens(), now);
    }

    pub fn count_dropped(&self) {
        self.books().state.dropped += 1;
    }

    pub fn go_down(&self, problem: Diagnostic) {
        let state = &mut self.books().state;
        state.down_since.get_or_insert_with(Instant::now);
        state.problem = Some(problem);
    }

    /// Every connection sends what waits, and ends.
    pub fn close(&self) {
        self.closing.send_replace(true);
        self.books().outlets.clear();
    }

    pub fn is_closed(&self) -> bool {
        *self.closing.borrow()
    }

    /// Does the work, unless the link is closed first.
    pub async fn while_open<T>(&self, work: impl Future<Output = T>) -> Option<T> {
        let mut closing = self.closing.subscribe();
        tokio::select! {
            biased;
            _ = closing.wait_for(|is_closed| *is_closed) => None,
            done = work => Some(done),
        }
    }
}
