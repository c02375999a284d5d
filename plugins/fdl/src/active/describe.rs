//! What a master's data link layer shows in the panels.

use labtwin_core::describe::{self, Health, StateMachine, Status, Table, Timer, Transition};
use labtwin_text::{Text, text};

use super::ring::Membership;
use super::{ActiveStation, State, StationKind};
use crate::MAX_ADDRESS;

impl StationKind {
    /// In a few words.
    pub fn name(self) -> Text {
        match self {
            Self::Slave => text!("fdl-kind-slave"),
            Self::NotReady => text!("fdl-kind-not-ready"),
            Self::Ready => text!("fdl-kind-ready"),
            Self::InRing => text!("fdl-kind-in-ring"),
        }
    }
}

impl ActiveStation {
    /// Why it cannot send, if it cannot.
    pub fn trouble(&self) -> Option<Status> {
        Some(match (self.state, self.ring.membership) {
            (State::Offline, _) => Status::new(Health::Warning, text!("fdl-status-no-cable")),
            (_, Membership::InRing) => return None,
            (_, Membership::Duplicate) => Status::new(Health::Fault, text!("fdl-status-duplicate")),
            _ => Status::new(Health::Warning, text!("fdl-status-listening")),
        })
    }

    /// The addresses of the masters in the ring, as far as it knows.
    pub fn masters(&self) -> impl Iterator<Item = u8> + use<> {
        let masters = self.ring.masters;
        (0..=MAX_ADDRESS).filter(move |address| masters.has(*address))
    }

    /// The diagram of token passing.
    pub fn state_machine(&self) -> StateMachine {
        let states = [
            ("Listen_Token", 0, 0),
            ("Claim_Token", 1, 0),
            ("Active_Idle", 0, 1),
            ("Use_Token", 1, 1),
            ("Await_Data_Response", 2, 1),
            ("Pass_Token", 1, 2),
            ("Await_Status_Response", 2, 2),
        ];
        let transitions = [
            (0, 1, text!("fdl-on-silence")),
            (0, 2, text!("fdl-on-ring-known")),
            (2, 1, text!("fdl-on-silence")),
            (1, 3, text!("fdl-on-token")),
            (2, 3, text!("fdl-on-token")),
            (3, 4, text!("fdl-on-request")),
            (4, 3, text!("fdl-on-reply")),
            (3, 5, text!("fdl-on-done")),
            (3, 6, Text::verbatim("GAP")),
            (6, 5, text!("fdl-on-reply")),
            (5, 2, text!("fdl-on-taken")),
        ];
        let current = match self.state {
            State::Offline => None,
            State::Waiting
                if matches!(self.ring.membership, Membership::Listening | Membership::Duplicate) =>
            {
                Some(0)
            }
            State::Claiming => Some(1),
            State::Waiting => Some(2),
            State::Sending => Some(3),
            State::AwaitingReply { .. } => Some(4),
            State::Passing { .. } => Some(5),
            State::AwaitingStatus(_) => Some(6),
        };
        StateMachine {
            title: text!("fdl-machine"),
            states: states
                .map(|(name, column, row)| describe::State { name: Text::verbatim(name), column, row })
                .into(),
            transitions: transitions.map(|(from, to, label)| Transition { from, to, label }).into(),
            current,
        }
    }

    /// The slot time, the token's hold time, the time-out for a lost token, and the pause between GAP sweeps.
    pub fn timers(&self) -> Vec<Timer> {
        let target = self.parameters.time(self.parameters.target_rotation.into());
        let timer = |name: &str, about, length, expiry| Timer {
            name: Text::verbatim(name),
            owner: text!("layer-link"),
            about,
            length,
            expiry,
        };
        let is_waiting = self.state == State::Waiting;
        let awaits = !is_waiting && self.silence == self.slot_time;
        let sweep =
            Some(self.ring.next_sweep).filter(|_| self.is_in_ring() && self.ring.gap_cursor.is_none());
        vec![
            timer("Tsl", text!("fdl-timer-slot"), self.slot_time, self.deadline.filter(|_| awaits)),
            timer(
                "TTH",
                text!("fdl-timer-hold"),
                target,
                Some(self.ring.hold_until).filter(|_| self.holds_token()),
            ),
            timer("Tto", text!("fdl-timer-time-out"), self.time_out(), self.deadline.filter(|_| is_waiting)),
            timer("Tgud", text!("fdl-timer-gap"), target * self.parameters.gap_factor.into(), sweep),
        ]
    }

    /// The live list: every station that it has heard from.
    pub fn live_list(&self) -> Table {
        let row = |address: u8| {
            let kind = match self.ring.masters.has(address) {
                _ if address == self.address => text!("fdl-kind-self"),
                true => StationKind::InRing.name(),
                false if self.live.has(address) => text!("fdl-kind-passive"),
                false => return None,
            };
            Some(vec![Text::verbatim(address), kind])
        };
        Table {
            title: text!("fdl-live-list"),
            columns: vec![text!("fdl-column-address"), text!("fdl-column-station")],
            rows: (0..=MAX_ADDRESS).filter_map(row).collect(),
        }
    }
}
