//! The states and commands of network management.

use labtwin_core::describe::{State, StateMachine, Transition};
use labtwin_text::{Text, text};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum NmtState {
    Initialising,
    PreOperational,
    Operational,
    Stopped,
}

impl NmtState {
    const ALL: [Self; 4] = [Self::Initialising, Self::PreOperational, Self::Operational, Self::Stopped];
    /// As the tag gives them.
    pub const WORDS: [&str; 4] = ["Initialising", "PreOperational", "Operational", "Stopped"];

    /// As a heartbeat gives it.
    pub fn byte(self) -> u8 {
        [0x00, 0x7F, 0x05, 0x04][self as usize]
    }

    pub fn of(byte: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|state| state.byte() == byte)
    }

    pub fn name(self) -> Text {
        match self {
            Self::Initialising => text!("nmt-initialising"),
            Self::PreOperational => text!("nmt-pre-operational"),
            Self::Operational => text!("nmt-operational"),
            Self::Stopped => text!("nmt-stopped"),
        }
    }

    pub fn diagram(current: Option<Self>) -> StateMachine {
        use NmtState::{Initialising, Operational, PreOperational, Stopped};
        let places = [(1, 0), (1, 1), (0, 2), (2, 2)];
        let states = Self::ALL.iter().zip(places).map(|(state, (column, row))| State {
            name: state.name(),
            column,
            row,
        });
        let mut transitions = vec![(Initialising, PreOperational, text!("nmt-boot-up"))];
        for from in [PreOperational, Operational, Stopped] {
            let ways =
                [(Operational, "01"), (Stopped, "02"), (PreOperational, "80"), (Initialising, "81, 82")];
            let ways = ways.into_iter().filter(|(to, _)| *to != from);
            transitions.extend(ways.map(|(to, code)| (from, to, Text::verbatim(code))));
        }
        let transitions = transitions.into_iter().map(|(from, to, label)| Transition {
            from: from as usize,
            to: to as usize,
            label,
        });
        StateMachine {
            title: text!("nmt-title"),
            states: states.collect(),
            transitions: transitions.collect(),
            current: current.map(|state| state as usize),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NmtCommand {
    Start,
    Stop,
    EnterPreOperational,
    ResetNode,
    ResetCommunication,
}

impl NmtCommand {
    pub fn of(code: u8) -> Option<Self> {
        match code {
            0x01 => Some(Self::Start),
            0x02 => Some(Self::Stop),
            0x80 => Some(Self::EnterPreOperational),
            0x81 => Some(Self::ResetNode),
            0x82 => Some(Self::ResetCommunication),
            _ => None,
        }
    }

    pub fn name(self) -> Text {
        match self {
            Self::Start => text!("nmt-start"),
            Self::Stop => text!("nmt-stop"),
            Self::EnterPreOperational => text!("nmt-enter-pre-operational"),
            Self::ResetNode => text!("nmt-reset-node"),
            Self::ResetCommunication => text!("nmt-reset-communication"),
        }
    }
}
