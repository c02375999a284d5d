//! The state machine of CiA 402, and the bits of the two words that work it.

use labtwin_core::describe::{State, StateMachine, Transition};
use labtwin_text::{Text, text};

use PowerState::{
    Fault, FaultReaction, NotReady, OperationEnabled, QuickStop, ReadyToSwitchOn, SwitchOnDisabled,
    SwitchedOn,
};

/// Bits of the controlword.
pub mod control {
    /// A new set-point, or the start of homing.
    pub const START: u16 = 1 << 4;
    pub const AT_ONCE: u16 = 1 << 5;
    pub const RELATIVE: u16 = 1 << 6;
    pub const RESET: u16 = 1 << 7;
    pub const HALT: u16 = 1 << 8;
}

/// Bits of the statusword.
pub mod status {
    pub const VOLTAGE: u16 = 1 << 4;
    pub const WARNING: u16 = 1 << 7;
    pub const REMOTE: u16 = 1 << 9;
    pub const REACHED: u16 = 1 << 10;
    pub const LIMITED: u16 = 1 << 11;
    /// By mode: set-point acknowledged, standing, or homed.
    pub const MODE_DONE: u16 = 1 << 12;
    /// By mode: a following error, or a homing error.
    pub const MODE_ERROR: u16 = 1 << 13;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum PowerState {
    NotReady,
    SwitchOnDisabled,
    ReadyToSwitchOn,
    SwitchedOn,
    OperationEnabled,
    QuickStop,
    FaultReaction,
    Fault,
}

/// What the low bits of a controlword ask for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    DisableVoltage,
    QuickStop,
    Shutdown,
    SwitchOn,
    EnableOperation,
    FaultReset,
}

impl Command {
    pub fn of(controlword: u16) -> Self {
        match controlword {
            word if word & control::RESET != 0 => Self::FaultReset,
            word if word & 0b0010 == 0 => Self::DisableVoltage,
            word if word & 0b0100 == 0 => Self::QuickStop,
            word if word & 0b0001 == 0 => Self::Shutdown,
            word if word & 0b1000 == 0 => Self::SwitchOn,
            _ => Self::EnableOperation,
        }
    }

    pub fn name(self) -> Text {
        match self {
            Self::DisableVoltage => text!("drive-command-disable-voltage"),
            Self::QuickStop => text!("drive-command-quick-stop"),
            Self::Shutdown => text!("drive-command-shutdown"),
            Self::SwitchOn => text!("drive-command-switch-on"),
            Self::EnableOperation => text!("drive-command-enable-operation"),
            Self::FaultReset => text!("drive-command-fault-reset"),
        }
    }
}

impl PowerState {
    const ALL: [Self; 8] = [
        NotReady,
        SwitchOnDisabled,
        ReadyToSwitchOn,
        SwitchedOn,
        OperationEnabled,
        QuickStop,
        FaultReaction,
        Fault,
    ];
    /// As the tag gives them.
    pub const WORDS: [&str; 8] = [
        "NotReady",
        "SwitchOnDisabled",
        "ReadyToSwitchOn",
        "SwitchedOn",
        "OperationEnabled",
        "QuickStopActive",
        "FaultReactionActive",
        "Fault",
    ];

    /// Its bits of the statusword.
    pub fn pattern(self) -> u16 {
        [0x00, 0x40, 0x21, 0x23, 0x27, 0x07, 0x0F, 0x08][self as usize]
    }

    pub fn of(statusword: u16) -> Option<Self> {
        let mask = |state| {
            if matches!(state, NotReady | SwitchOnDisabled | FaultReaction | Fault) { 0x4F } else { 0x6F }
        };
        Self::ALL.into_iter().find(|state| statusword & mask(*state) == state.pattern())
    }

    /// Whether the motor has current.
    pub fn drives(self) -> bool {
        matches!(self, OperationEnabled | QuickStop | FaultReaction)
    }

    /// Where a command leads, or nothing if this state refuses it. Fault reset is not judged here.
    pub fn after(self, command: Command, quick_stop_holds: bool) -> Option<Self> {
        match (self, command) {
            (_, Command::FaultReset)
            | (NotReady | FaultReaction | Fault, Command::DisableVoltage | Command::QuickStop) => Some(self),
            (NotReady | FaultReaction | Fault, _) => None,
            (OperationEnabled | QuickStop, Command::QuickStop) => Some(QuickStop),
            (_, Command::DisableVoltage | Command::QuickStop) => Some(SwitchOnDisabled),
            (QuickStop, Command::EnableOperation) if quick_stop_holds => Some(OperationEnabled),
            (QuickStop, _) | (SwitchOnDisabled, Command::SwitchOn | Command::EnableOperation) => None,
            (_, Command::Shutdown) => Some(ReadyToSwitchOn),
            (_, Command::SwitchOn) => Some(SwitchedOn),
            (_, Command::EnableOperation) => Some(OperationEnabled),
        }
    }

    /// What to send in place of a command that this state refuses.
    pub fn way_out(self) -> Text {
        match self {
            SwitchOnDisabled => text!("drive-way-from-disabled"),
            QuickStop => text!("drive-way-from-quick-stop"),
            _ => text!("drive-way-from-fault"),
        }
    }

    pub fn name(self) -> Text {
        match self {
            NotReady => text!("drive-state-not-ready"),
            SwitchOnDisabled => text!("drive-state-switch-on-disabled"),
            ReadyToSwitchOn => text!("drive-state-ready"),
            SwitchedOn => text!("drive-state-switched-on"),
            OperationEnabled => text!("drive-state-operation-enabled"),
            QuickStop => text!("drive-state-quick-stop"),
            FaultReaction => text!("drive-state-fault-reaction"),
            Fault => text!("drive-state-fault"),
        }
    }

    pub fn diagram(current: Option<Self>) -> StateMachine {
        let places = [(1, 0), (1, 1), (1, 2), (1, 3), (1, 4), (0, 4), (2, 4), (2, 1)];
        let states = Self::ALL.iter().zip(places).map(|(state, (column, row))| State {
            name: state.name(),
            column,
            row,
        });
        let word = Text::verbatim;
        let transitions = [
            (NotReady, SwitchOnDisabled, text!("drive-transition-start")),
            (SwitchOnDisabled, ReadyToSwitchOn, word("06")),
            (ReadyToSwitchOn, SwitchedOn, word("07")),
            (SwitchedOn, OperationEnabled, word("0F")),
            (OperationEnabled, SwitchedOn, word("07")),
            (SwitchedOn, ReadyToSwitchOn, word("06")),
            (ReadyToSwitchOn, SwitchOnDisabled, word("00")),
            (OperationEnabled, ReadyToSwitchOn, word("06")),
            (OperationEnabled, SwitchOnDisabled, word("00")),
            (SwitchedOn, SwitchOnDisabled, word("00")),
            (OperationEnabled, QuickStop, word("02")),
            (QuickStop, SwitchOnDisabled, word("00")),
            (OperationEnabled, FaultReaction, text!("drive-transition-error")),
            (FaultReaction, Fault, text!("drive-transition-stopped")),
            (Fault, SwitchOnDisabled, word("80")),
            (QuickStop, OperationEnabled, word("0F")),
        ];
        let transitions =
            transitions.map(|(from, to, label)| Transition { from: from as usize, to: to as usize, label });
        StateMachine {
            title: text!("drive-state-title"),
            states: states.collect(),
            transitions: transitions.into(),
            current: current.map(|state| state as usize),
        }
    }
}

pub fn control_bits() -> Vec<(u8, Text)> {
    let names = [
        text!("drive-control-switch-on"),
        text!("drive-control-voltage"),
        text!("drive-control-quick-stop"),
        text!("drive-control-operation"),
        text!("drive-control-start"),
        text!("drive-control-at-once"),
        text!("drive-control-relative"),
        text!("drive-control-reset"),
        text!("drive-control-halt"),
    ];
    (0..).zip(names).collect()
}

pub fn status_bits() -> Vec<(u8, Text)> {
    vec![
        (0, text!("drive-state-ready")),
        (1, text!("drive-state-switched-on")),
        (2, text!("drive-state-operation-enabled")),
        (3, text!("drive-state-fault")),
        (4, text!("drive-status-voltage")),
        (5, text!("drive-control-quick-stop")),
        (6, text!("drive-state-switch-on-disabled")),
        (7, text!("drive-status-warning")),
        (9, text!("drive-status-remote")),
        (10, text!("drive-status-reached")),
        (11, text!("drive-status-limited")),
        (12, text!("drive-status-mode-done")),
        (13, text!("drive-status-mode-error")),
    ]
}
