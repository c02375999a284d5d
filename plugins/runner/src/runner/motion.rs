//! When real equipment may move, and getting its stop out before a link goes.

use std::time::{Duration, Instant};

use labtwin_core::{Command, LinkEvent, Node, Peer, SimTime, TICK};
use labtwin_text::{Diagnostic, text};

use super::Runner;
use crate::script::Script;
use crate::{Control, Report};

/// How long a stop may take to be sent and confirmed.
const LONGEST_STOP: Duration = Duration::from_secs(2);

impl Runner {
    /// With no link there is nothing to allow, and a link that comes later must be allowed by itself.
    pub(super) fn allow_motion(&mut self, is_allowed: bool) {
        if !self.links.is_empty() {
            self.apply(Command::AllowMotion(is_allowed));
        }
    }

    /// What the user allowed was the lab as it stood, so the permit goes before that changes.
    pub(super) fn make_safe_for(&mut self, control: &Control) {
        if let Control::LoadProgram { .. }
        | Control::Connect(..)
        | Control::Disconnect(_)
        | Control::Command(Command::SetReal(..) | Command::Add(_)) = control
        {
            self.withdraw_motion();
            self.await_stop();
        }
    }

    /// Whether real equipment may have gone with a connection. A listener's client can be a bridge to it.
    pub(super) fn is_loss(&self, event: &LinkEvent) -> bool {
        matches!(event, LinkEvent::Disconnected(peer) if *peer == Peer::Remote || self.lab.nodes().any(Node::is_real))
    }

    pub(super) fn withdraw_motion(&mut self) {
        if self.lab.allows_motion() {
            self.allow_motion(false);
            self.warn(Diagnostic::warning(text!("motion-withdrawn")).hint(text!("motion-withdrawn-hint")));
        }
    }

    /// The run is over: only the stop and its captured frames come after it.
    pub(super) fn wind_down(&mut self) {
        (self.end, self.script) = (SimTime::NEVER, Script::default());
        self.outputs.stop_sampling();
        self.allow_motion(false);
        self.await_stop();
    }

    fn await_stop(&mut self) {
        if self.links.is_empty() {
            return;
        }
        self.attend();
        let limit = Instant::now() + LONGEST_STOP;
        while self.lab.is_stopping() && self.lab.now() < self.end {
            if Instant::now() > limit {
                return self.warn(Diagnostic::warning(text!("motion-stop-unconfirmed")));
            }
            match self.arrivals.recv_deadline(self.pace.wall_time_of(self.lab.stamp().tick + TICK)) {
                Ok(arrival) => self.receive(arrival),
                Err(_) => {
                    let due = self.pace.due(Instant::now(), self.lab.now());
                    self.run_to(due);
                }
            }
        }
    }

    fn warn(&self, warning: Diagnostic) {
        (self.report)(Report::Refusal(warning));
    }
}
