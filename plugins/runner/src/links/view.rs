//! How an open link is doing, in words.

use std::time::{Duration, Instant};

use labtwin_core::NodeId;
use labtwin_core::describe::{Health, Status};
use labtwin_links::{Carrier, LineSettings, LinkState, LinkUrl};
use labtwin_text::{Diagnostic, text};

/// A shorter break or silence is not yet a failure.
const GRACE: Duration = Duration::from_secs(2);

/// An open link.
#[derive(Debug, Clone)]
pub struct LinkView {
    /// The device that it is in the lab.
    pub node: NodeId,
    /// The name of its bus, or of the device that it serves.
    pub bus: String,
    /// With the real port.
    pub url: LinkUrl,
    /// How its serial port is set, if it has one.
    pub line: Option<LineSettings>,
    /// Its condition, delay and counts.
    pub state: LinkState,
    /// Whether the permit to move decides what it sends.
    pub can_move: bool,
    pub(super) expects_replies: bool,
}

impl LinkView {
    /// Connected, reconnecting, silent and so on.
    pub fn status(&self) -> Status {
        let state = &self.state;
        let (health, words) = match self.url.scheme.carrier() {
            _ if state.down_since.is_some() && state.connections > 0 => {
                (Health::Fault, text!("link-state-reconnecting"))
            }
            _ if state.down_since.is_some() => (Health::Warning, text!("link-state-connecting")),
            _ if self.is_silent() => (Health::Fault, text!("link-state-silent")),
            Carrier::TcpListener => (Health::Real, text!("link-state-clients", count = state.peers)),
            Carrier::UdpListener => (Health::Real, text!("link-state-listening")),
            Carrier::Tcp => (Health::Real, text!("link-state-connected")),
            _ => (Health::Real, text!("link-status-open")),
        };
        Status::new(health, words)
    }

    fn is_silent(&self) -> bool {
        let is_long = |since: Instant| since.elapsed() > GRACE + self.url.latency();
        self.expects_replies && self.state.unanswered_since.is_some_and(is_long)
    }

    /// Why a run that ends now has failed: the link never worked, or has not for a while.
    pub fn failure(&self) -> Option<Diagnostic> {
        let (state, url) = (&self.state, self.url.to_string());
        if state.down_since.is_some_and(|since| state.connections == 0 || since.elapsed() > GRACE) {
            return Some(state.problem.clone().unwrap_or_else(|| text!("link-never-up", url = url).into()));
        }
        let never_answered = self.expects_replies && state.sent > 0 && state.received == 0;
        (never_answered || self.is_silent())
            .then(|| Diagnostic::error(text!("link-silent", url = url)).hint(text!("link-silent-hint")))
    }
}
