//! One tick of the drive: the profile, the position loop, and the watch on both.

use labtwin_core::Context;

use super::power::{PowerState, control};
use super::profile::{Profile, Ramps, stoppable_speed};
use super::{Coupling, Drive, Fault, Mode};
use crate::dictionary::Dictionary;
use crate::stack::Stack;

/// The position loop's gain, in 1/s.
const GAIN: f64 = 30.0;
/// A large error is worked off no faster than this ramp could stop, so that a heavy load does not swing.
const CATCH_UP_RAMP: f64 = 600.0;
/// While it runs at a speed, the demand stays so many Inc from the shaft at most.
const SLACK: f64 = 20.0;
const BLOCKED_TICKS: u32 = 1000;
/// In Inc/s.
const SPEED_WINDOW: f64 = 10.0;

/// The speed that the position loop adds.
pub(super) fn correction(error: f64) -> f64 {
    (GAIN * error.abs()).min((2.0 * CATCH_UP_RAMP * error.abs()).sqrt()).copysign(error)
}

impl Drive {
    pub fn step(&mut self, cx: &mut Context<'_>, stack: &mut Stack) {
        self.shaft.turn();
        if self.state == PowerState::NotReady {
            return;
        }
        if self.following.is_some() {
            return self.step_behind(&mut stack.dictionary);
        }
        if let Some(fault) = self.input_fault().filter(|_| self.state != PowerState::Fault) {
            self.trip(cx, stack, fault);
        }
        let error = self.profile.position - self.shaft.position();
        if let Some(fault) = self.plan(&stack.dictionary).or_else(|| self.watch(&stack.dictionary, error)) {
            self.trip(cx, stack, fault);
        }
        if self.state.drives() || self.is_jogging {
            let share = f64::from(stack.dictionary.get(self.slots.torque_limit) as u16) / 1000.0;
            self.shaft.drive(self.profile.speed + correction(error), share);
        } else {
            self.profile = Profile::at_rest(self.shaft.position());
            self.shaft.release();
        }
        self.publish(&mut stack.dictionary);
    }

    fn is_halted(&self) -> bool {
        self.controlword & control::HALT != 0
    }

    fn runs_at_a_speed(&self) -> bool {
        self.is_jogging || (self.state == PowerState::OperationEnabled && self.mode == Mode::Velocity)
    }

    /// The speed that the velocity mode is asked for.
    fn target_speed(&self, dictionary: &Dictionary) -> f64 {
        if self.is_halted() { 0.0 } else { f64::from(dictionary.get(self.slots.target_speed) as i32) }
    }

    /// Moves the demand on by one tick.
    pub(super) fn plan(&mut self, dictionary: &Dictionary) -> Option<Fault> {
        let jog = i8::from(self.inputs.jog_forward) - i8::from(self.inputs.jog_backward);
        let may_jog = match self.state {
            PowerState::SwitchOnDisabled => true,
            PowerState::ReadyToSwitchOn | PowerState::SwitchedOn | PowerState::OperationEnabled => {
                self.mode == Mode::Manual
            }
            _ => false,
        };
        self.is_jogging = may_jog && (jog != 0 || (self.is_jogging && self.profile.speed != 0.0));
        if self.runs_at_a_speed() {
            let jog_speed = f64::from(jog) * dictionary.get(self.slots.jog_speed) as f64;
            let wanted = if self.is_jogging { jog_speed } else { self.target_speed(dictionary) };
            return self.run_within_limits(dictionary, wanted);
        }
        match self.current {
            Some(current) => {
                self.braking = current.ramps.down;
                if self.is_halted() {
                    self.profile.run(0.0, current.ramps);
                } else if self.profile.approach(current.target as f64, current.speed.into(), current.ramps) {
                    (self.current, self.is_limited) = (self.queued.take(), false);
                }
            }
            None if self.profile.speed != 0.0 => self.profile.run(0.0, Ramps { up: 0, down: self.braking }),
            None if self.state == PowerState::FaultReaction => self.enter(dictionary, PowerState::Fault),
            None if self.state == PowerState::QuickStop && !self.quick_stop_holds(dictionary) => {
                self.enter(dictionary, PowerState::SwitchOnDisabled);
            }
            None => {}
        }
        None
    }

    /// Runs at a speed, but brakes in time for the end of the working range.
    fn run_within_limits(&mut self, dictionary: &Dictionary, wanted: f64) -> Option<Fault> {
        let ramps = self.ramps(dictionary);
        if wanted != 0.0 && self.is_too_steep(dictionary, ramps) {
            return Some(Fault::RampTooSteep);
        }
        let room = match self.range(dictionary) {
            [_, most] if wanted > 0.0 && most < i32::MAX => f64::from(most) - self.profile.position,
            [least, _] if wanted < 0.0 && least > i32::MIN => self.profile.position - f64::from(least),
            _ => f64::from(u32::MAX),
        };
        let allowed = stoppable_speed(room.max(0.0), ramps.down).min(self.top_speed(dictionary).into());
        self.is_limited = allowed < wanted.abs();
        self.braking = ramps.down;
        self.profile.run(wanted.clamp(-allowed, allowed), ramps);
        None
    }

    /// The fault, if the shaft has lagged for too long.
    fn watch(&mut self, dictionary: &Dictionary, error: f64) -> Option<Fault> {
        let (window, patience, fault) = match self.runs_at_a_speed() {
            _ if self.shaft.coupling == Coupling::Ideal => return None,
            true => {
                self.profile.position -= error - error.clamp(-SLACK, SLACK);
                (SLACK, BLOCKED_TICKS, Fault::Blocked)
            }
            false => {
                let window = dictionary.get(self.slots.following_window) as f64;
                (window, dictionary.get(self.slots.following_time) as u32, Fault::Following)
            }
        };
        let is_behind = error.abs() > window && (self.state.drives() || self.is_jogging);
        self.ticks_behind = if is_behind { self.ticks_behind + 1 } else { 0 };
        (self.ticks_behind > patience).then_some(fault)
    }

    pub(super) fn has_reached_target(&self, dictionary: &Dictionary) -> bool {
        let stands = self.profile.speed == 0.0;
        match (self.state, self.mode) {
            (PowerState::QuickStop, _) | (_, Mode::Homing) => stands,
            (PowerState::OperationEnabled, Mode::Velocity) => {
                let wanted = self.target_speed(dictionary);
                self.profile.speed == wanted && (self.shaft.velocity() - wanted).abs() <= SPEED_WINDOW
            }
            (PowerState::OperationEnabled, _) => {
                let window = (dictionary.get(self.slots.position_window) as f64).max(0.5);
                let is_near = (self.profile.position - self.shaft.position()).abs() <= window;
                stands && is_near && (self.current.is_none() || self.is_halted())
            }
            _ => false,
        }
    }
}
