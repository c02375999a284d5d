//! A CiA 402 drive on top of a node's services. This file has its state, its faults and its statusword.

mod commands;
mod following;
mod motion;
pub mod objects;
pub mod power;
mod profile;
mod shaft;
mod slots;

use std::hash::{Hash, Hasher};

use labtwin_core::{Context, Level};
use labtwin_text::{Diagnostic, Text, text};
use serde::Deserialize;

use crate::dictionary::Dictionary;
use crate::stack::{Stack, emergency_meaning};
use power::{PowerState, status};
use profile::{Profile, Ramps};
pub use shaft::{Coupling, INC_PER_RADIAN, Shaft};
use slots::Slots;

const LOWEST_SUPPLY: f64 = 19.2;
const HIGHEST_SUPPLY: f64 = 28.8;
const HIGHEST_TEMPERATURE: f64 = 90.0;

/// Which CANopen the drive speaks.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Deserialize)]
pub enum Personality {
    /// CiA 301 version 4 and CiA 402.
    #[default]
    Standard,
    /// The older and laxer one that the first robot's program expects.
    IclaLegacy,
}

/// What stops the drive until a fault reset. Each is its emergency code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u16)]
enum Fault {
    Overvoltage = 0x3210,
    Undervoltage = 0x3220,
    Overheated = 0x4310,
    Blocked = 0x7121,
    MasterLost = 0x8100,
    Following = 0x8611,
    EmergencyStop = 0xFF01,
    RampTooSteep = 0xFF02,
}

/// What the drive reports and carries on. Each is its emergency code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u16)]
enum Warning {
    OutOfRange = 0x8612,
    StillMoving = 0xFF03,
    TurnedWithoutPower = 0xFF04,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    Manual,
    Position,
    Velocity,
    Homing,
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Move {
    target: i64,
    speed: u32,
    ramps: Ramps,
}

/// What reaches the drive by wires of its own.
#[derive(Debug, Clone)]
pub struct Inputs {
    pub jog_forward: bool,
    pub jog_backward: bool,
    pub emergency_stop: bool,
    pub supply: f64,
    pub temperature: f64,
}

impl Hash for Inputs {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Self { jog_forward, jog_backward, emergency_stop, supply, temperature } = *self;
        (jog_forward, jog_backward, emergency_stop, supply.to_bits(), temperature.to_bits()).hash(hasher);
    }
}

#[derive(Debug, Clone, Hash)]
pub struct Drive {
    pub shaft: Shaft,
    pub inputs: Inputs,
    pub slots: Slots,
    is_legacy: bool,
    state: PowerState,
    mode: Mode,
    controlword: u16,
    profile: Profile,
    current: Option<Move>,
    queued: Option<Move>,
    /// The ramp on which it comes to rest when it has no move.
    braking: u32,
    is_acknowledged: bool,
    /// Whether homing has worked, once it has been tried.
    homing: Option<bool>,
    is_jogging: bool,
    is_limited: bool,
    /// For how many ticks in a row the shaft has not kept up.
    ticks_behind: u32,
    fault: Option<Fault>,
    warning: Option<Warning>,
    /// The position that the old drive keeps while it has no power.
    kept_position: Option<i32>,
    /// The outside plays it.
    following: Option<following::Following>,
}

impl Drive {
    pub fn new(dictionary: &mut Dictionary, personality: Personality, coupling: Coupling) -> Self {
        let inputs = Inputs {
            jog_forward: false,
            jog_backward: false,
            emergency_stop: false,
            supply: 24.0,
            temperature: 25.0,
        };
        let slots = Slots::new(dictionary, coupling == Coupling::Ideal);
        Self::unready(Shaft::new(coupling), inputs, slots, personality == Personality::IclaLegacy)
    }

    fn unready(shaft: Shaft, inputs: Inputs, slots: Slots, is_legacy: bool) -> Self {
        Self {
            profile: Profile::at_rest(shaft.position()),
            shaft,
            inputs,
            slots,
            is_legacy,
            state: PowerState::NotReady,
            mode: Mode::Other,
            controlword: 0,
            current: None,
            queued: None,
            braking: u32::MAX,
            is_acknowledged: false,
            homing: None,
            is_jogging: false,
            is_limited: false,
            ticks_behind: 0,
            fault: None,
            warning: None,
            kept_position: None,
            following: None,
        }
    }

    fn forget(&mut self) {
        self.shaft.release();
        *self = Self::unready(self.shaft.clone(), self.inputs.clone(), self.slots, self.is_legacy);
    }

    pub fn state(&self) -> PowerState {
        self.state
    }

    pub fn is_legacy(&self) -> bool {
        self.is_legacy
    }

    /// Why it is in Fault.
    pub fn fault(&self) -> Option<Text> {
        self.fault.map(|fault| emergency_meaning(fault as u16))
    }

    pub fn power_off(&mut self, dictionary: &mut Dictionary) {
        let kept = self.kept_position.unwrap_or(count(self.shaft.position()));
        self.forget();
        self.kept_position = Some(kept);
        [self.slots.statusword, self.slots.speed].into_iter().for_each(|slot| dictionary.set(slot, 0));
    }

    fn start(&mut self, cx: &mut Context<'_>, stack: &mut Stack) {
        let now_at = count(self.shaft.position());
        let position = if self.is_legacy { self.kept_position.unwrap_or(now_at) } else { 0 };
        self.forget();
        self.state = PowerState::SwitchOnDisabled;
        self.assume_position(position);
        self.take_mode(&mut stack.dictionary);
        if self.is_legacy && position != now_at {
            self.warn(cx, stack, Warning::TurnedWithoutPower);
        }
    }

    fn assume_position(&mut self, position: i32) {
        let shift = f64::from(position) - self.shaft.position();
        self.shaft.zero += shift;
        self.profile.position += shift;
    }

    /// Acts on what the services have done. An error says why a command has no effect.
    pub fn react(&mut self, cx: &mut Context<'_>, stack: &mut Stack) -> Result<(), Text> {
        let events = std::mem::take(&mut stack.events);
        if events.has_started {
            self.start(cx, stack);
        } else if events.has_lost_master && self.state == PowerState::OperationEnabled {
            self.trip(cx, stack, Fault::MasterLost);
        } else if events.written.is_empty() || self.state == PowerState::NotReady {
            return Ok(());
        }
        if events.written.contains(&self.slots.mode) {
            self.take_mode(&mut stack.dictionary);
        }
        let mut outcome = Ok(());
        if events.written.contains(&self.slots.controlword) {
            outcome = self.obey(cx, stack);
            if self.is_legacy {
                stack.announce(self.slots.statusword);
            }
        }
        self.publish(&mut stack.dictionary);
        outcome
    }

    /// The fault whose cause is there now.
    fn input_fault(&self) -> Option<Fault> {
        match self.inputs {
            Inputs { supply: ..LOWEST_SUPPLY, .. } => Some(Fault::Undervoltage),
            Inputs { supply, .. } if supply > HIGHEST_SUPPLY => Some(Fault::Overvoltage),
            Inputs { temperature, .. } if temperature > HIGHEST_TEMPERATURE => Some(Fault::Overheated),
            Inputs { emergency_stop: true, .. } => Some(Fault::EmergencyStop),
            _ => None,
        }
    }

    /// Brakes first where the motor is still fit to.
    fn trip(&mut self, cx: &mut Context<'_>, stack: &mut Stack, fault: Fault) {
        let can_brake = matches!(fault, Fault::MasterLost | Fault::EmergencyStop | Fault::RampTooSteep);
        let brakes = can_brake && (self.state.drives() || self.is_jogging);
        self.enter(&stack.dictionary, if brakes { PowerState::FaultReaction } else { PowerState::Fault });
        if self.fault.is_none() {
            self.fault = Some(fault);
            stack.dictionary.set(self.slots.error_code, fault as u64);
            stack.raise_error(cx, fault as u16);
            let message = text!(
                "drive-tripped",
                code = format!("{:04X}", fault as u16),
                cause = emergency_meaning(fault as u16)
            );
            cx.notice(Level::Warning, Diagnostic::warning(message));
        }
    }

    fn warn(&mut self, cx: &mut Context<'_>, stack: &mut Stack, warning: Warning) {
        self.clear_warning(cx, stack);
        self.warning = Some(warning);
        stack.dictionary.set(self.slots.error_code, warning as u64);
        stack.raise_error(cx, warning as u16);
    }

    fn clear_warning(&mut self, cx: &mut Context<'_>, stack: &mut Stack) {
        if let Some(warning) = self.warning.take() {
            stack.dictionary.set(self.slots.error_code, self.fault.map_or(0, |fault| fault as u64));
            stack.clear_error(cx, warning as u16);
        }
    }

    fn publish(&self, dictionary: &mut Dictionary) {
        let position = self.shaft.position();
        let counts = [
            (self.slots.position, position),
            (self.slots.demand, self.profile.position),
            (self.slots.following_error, self.profile.position - position),
            (self.slots.speed, self.shaft.velocity()),
            (self.slots.supply, self.inputs.supply * 1000.0),
        ];
        for (slot, real) in counts {
            dictionary.set(slot, (count(real) as u32).into());
        }
        dictionary.set(self.slots.temperature, (count(self.inputs.temperature) as u16).into());
        dictionary.set(self.slots.statusword, self.statusword(dictionary).into());
    }

    fn statusword(&self, dictionary: &Dictionary) -> u16 {
        let bit = |mask: u16, is_set: bool| if is_set { mask } else { 0 };
        // The old drive is said to show a fault with the pattern of its reaction.
        let shown = if self.is_legacy && self.state == PowerState::Fault {
            PowerState::FaultReaction
        } else {
            self.state
        };
        let (is_done, has_failed) = match self.mode {
            Mode::Position => {
                (self.is_acknowledged || self.queued.is_some(), self.fault == Some(Fault::Following))
            }
            Mode::Velocity => (self.shaft.velocity().abs() < 0.5, false),
            Mode::Homing => (self.homing == Some(true), self.homing == Some(false)),
            Mode::Manual | Mode::Other => (false, false),
        };
        shown.pattern()
            | bit(status::VOLTAGE, !self.is_legacy && self.inputs.supply >= LOWEST_SUPPLY)
            | bit(status::WARNING, self.warning.is_some())
            | bit(status::REMOTE, !self.is_jogging)
            | bit(status::REACHED, self.has_reached_target(dictionary))
            | bit(status::LIMITED, self.is_limited || self.warning == Some(Warning::OutOfRange))
            | bit(status::MODE_DONE, is_done)
            | bit(status::MODE_ERROR, has_failed)
    }
}

/// The state that a statusword shows.
pub fn state_name(statusword: u16) -> Option<Text> {
    PowerState::of(statusword).map(PowerState::name)
}

/// The nearest count of a 32-bit counter that wraps.
fn count(real: f64) -> i32 {
    // Quicker than `round`, which is a call into the maths library on plain x86-64.
    (real + 0.5f64.copysign(real)) as i64 as i32
}
