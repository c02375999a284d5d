//! What the controlword and the mode make the drive do.

use labtwin_core::Context;
use labtwin_text::{Text, text};

use super::power::{Command, PowerState, control};
use super::profile::Ramps;
use super::{Drive, Fault, Mode, Move, Warning, count};
use crate::dictionary::{Dictionary, Slot};
use crate::stack::{Stack, emergency_meaning};

/// Stands for no limit, in Inc/s or Inc/s².
const UNLIMITED: u32 = 1 << 30;

/// A limit, of which 0 means none.
fn limit(dictionary: &Dictionary, slot: Slot) -> u32 {
    Some(dictionary.get(slot) as u32).filter(|limit| *limit > 0).unwrap_or(UNLIMITED)
}

/// A ramp, of which 0 means the steepest that is allowed.
fn ramp(dictionary: &Dictionary, slot: Slot, steepest: Slot) -> u32 {
    Some(dictionary.get(slot) as u32).filter(|ramp| *ramp > 0).unwrap_or_else(|| limit(dictionary, steepest))
}

impl Drive {
    pub(super) fn ramps(&self, dictionary: &Dictionary) -> Ramps {
        Ramps {
            up: ramp(dictionary, self.slots.acceleration, self.slots.steepest_acceleration),
            down: ramp(dictionary, self.slots.deceleration, self.slots.steepest_deceleration),
        }
    }

    pub(super) fn is_too_steep(&self, dictionary: &Dictionary, ramps: Ramps) -> bool {
        ramps.up > limit(dictionary, self.slots.steepest_acceleration)
            || ramps.down > limit(dictionary, self.slots.steepest_deceleration)
    }

    pub(super) fn top_speed(&self, dictionary: &Dictionary) -> u32 {
        limit(dictionary, self.slots.fastest)
    }

    /// The working range. Limits that are equal or crossed are none.
    pub(super) fn range(&self, dictionary: &Dictionary) -> [i32; 2] {
        let [least, most] = self.slots.range.map(|slot| dictionary.get(slot) as i32);
        if least < most { [least, most] } else { [i32::MIN, i32::MAX] }
    }

    fn quick_stop_option(&self, dictionary: &Dictionary) -> i16 {
        dictionary.get(self.slots.quick_stop_option) as i16
    }

    /// Whether the drive stays in Quick stop active once it stands.
    pub(super) fn quick_stop_holds(&self, dictionary: &Dictionary) -> bool {
        (5..=8).contains(&self.quick_stop_option(dictionary))
    }

    pub(super) fn take_mode(&mut self, dictionary: &mut Dictionary) {
        let number = dictionary.get(self.slots.mode);
        dictionary.set(self.slots.mode_display, number);
        let mode = match number as i8 {
            -1 => Mode::Manual,
            1 => Mode::Position,
            2 if self.is_legacy => Mode::Position,
            3 => Mode::Velocity,
            6 => Mode::Homing,
            _ => Mode::Other,
        };
        if std::mem::replace(&mut self.mode, mode) != mode {
            self.drop_moves();
        }
    }

    fn drop_moves(&mut self) {
        (self.current, self.queued, self.is_acknowledged, self.is_limited) = (None, None, false, false);
    }

    pub(super) fn enter(&mut self, dictionary: &Dictionary, state: PowerState) {
        if std::mem::replace(&mut self.state, state) == state {
            return;
        }
        self.drop_moves();
        self.is_jogging = false;
        let quick = ramp(dictionary, self.slots.quick_deceleration, self.slots.steepest_deceleration);
        match (state, self.quick_stop_option(dictionary)) {
            (PowerState::QuickStop, 0) => self.state = PowerState::SwitchOnDisabled,
            (PowerState::QuickStop, 1 | 5) => self.braking = self.ramps(dictionary).down,
            (PowerState::QuickStop | PowerState::FaultReaction, _) => self.braking = quick,
            _ => {}
        }
    }

    pub(super) fn obey(&mut self, cx: &mut Context<'_>, stack: &mut Stack) -> Result<(), Text> {
        let word = stack.dictionary.get(self.slots.controlword) as u16;
        let rising = word & !std::mem::replace(&mut self.controlword, word);
        self.is_acknowledged &= word & control::START != 0;
        if rising & control::RESET != 0 {
            return self.reset_fault(cx, stack);
        }
        let starts = rising & control::START != 0;
        let (before, command) = (self.state, Command::of(word));
        if starts && self.is_legacy && self.mode == Mode::Homing && before == PowerState::SwitchOnDisabled {
            return self.home(cx, stack);
        }
        let Some(state) = before.after(command, self.quick_stop_holds(&stack.dictionary)) else {
            return Err(text!(
                "drive-ignored-command",
                command = command.name(),
                state = before.name(),
                way = before.way_out()
            ));
        };
        self.enter(&stack.dictionary, state);
        match self.mode {
            _ if state == PowerState::Fault && command == Command::FaultReset => {
                Err(text!("drive-ignored-reset-edge"))
            }
            _ if command != Command::EnableOperation || word & control::START == 0 => Ok(()),
            Mode::Position if !starts && self.has_another_target(&stack.dictionary) => {
                Err(text!("drive-ignored-no-edge"))
            }
            Mode::Velocity => Ok(()),
            _ if !starts => Ok(()),
            _ if before != PowerState::OperationEnabled => Err(text!("drive-ignored-start-early")),
            Mode::Position => self.take_set_point(cx, stack),
            Mode::Homing => self.home(cx, stack),
            Mode::Manual | Mode::Other => {
                Err(text!("drive-ignored-mode", mode = stack.dictionary.get(self.slots.mode) as i8))
            }
        }
    }

    /// Whether a controlword that only keeps bit 4 high was probably meant to start a move.
    fn has_another_target(&self, dictionary: &Dictionary) -> bool {
        let target = dictionary.get(self.slots.target) as i32;
        match self.queued.or(self.current) {
            Some(last) => self.controlword & control::RELATIVE == 0 && last.target != target.into(),
            None => self.controlword & control::RELATIVE != 0 || count(self.profile.position) != target,
        }
    }

    fn reset_fault(&mut self, cx: &mut Context<'_>, stack: &mut Stack) -> Result<(), Text> {
        if let Some(cause) = self.input_fault() {
            return Err(text!("drive-ignored-reset", cause = emergency_meaning(cause as u16)));
        }
        if self.state == PowerState::FaultReaction {
            return Err(text!("drive-ignored-reset-braking"));
        }
        self.clear_warning(cx, stack);
        if let Some(fault) = self.fault.take() {
            stack.dictionary.set(self.slots.error_code, 0);
            stack.clear_error(cx, fault as u16);
            self.enter(&stack.dictionary, PowerState::SwitchOnDisabled);
        }
        Ok(())
    }

    fn take_set_point(&mut self, cx: &mut Context<'_>, stack: &mut Stack) -> Result<(), Text> {
        let dictionary = &stack.dictionary;
        let last_target =
            self.queued.or(self.current).map_or(count(self.profile.position).into(), |last| last.target);
        let origin = if self.controlword & control::RELATIVE != 0 { last_target } else { 0 };
        let target = origin + i64::from(dictionary.get(self.slots.target) as i32);
        let (asked_speed, top_speed) =
            (dictionary.get(self.slots.profile_speed) as u32, self.top_speed(dictionary));
        let next = Move { target, speed: asked_speed.min(top_speed), ramps: self.ramps(dictionary) };
        let at_once = self.controlword & control::AT_ONCE != 0;
        let [least, most] = self.range(dictionary);

        if self.is_too_steep(dictionary, next.ramps) {
            self.trip(cx, stack, Fault::RampTooSteep);
            return Err(emergency_meaning(Fault::RampTooSteep as u16));
        }
        if !(i64::from(least)..=most.into()).contains(&target) {
            self.warn(cx, stack, Warning::OutOfRange);
            return Err(text!("drive-ignored-range", target = target, least = least, most = most));
        }
        if self.current.is_some() && (self.is_legacy || (self.queued.is_some() && !at_once)) {
            self.warn(cx, stack, Warning::StillMoving);
            return Err(emergency_meaning(Warning::StillMoving as u16));
        }
        if asked_speed == 0 && target != last_target {
            return Err(text!("drive-ignored-no-speed"));
        }
        self.clear_warning(cx, stack);
        (self.is_acknowledged, self.is_limited) = (true, asked_speed > top_speed);
        let next = Move { speed: next.speed.max(1), ..next };
        match self.current {
            Some(_) if !at_once => self.queued = Some(next),
            _ => (self.current, self.queued) = (Some(next), None),
        }
        Ok(())
    }

    /// There is no reference switch, so every method takes the place where the shaft stands.
    fn home(&mut self, cx: &mut Context<'_>, stack: &mut Stack) -> Result<(), Text> {
        let method = stack.dictionary.get(self.slots.homing_method) as i8;
        self.homing = Some(matches!(method, -1 | 35 | 37));
        let source = match method {
            -1 => self.slots.position_to_assume,
            35 | 37 => self.slots.home_offset,
            _ => return Err(text!("drive-ignored-homing-method", method = method)),
        };
        self.assume_position(stack.dictionary.get(source) as i32);
        self.clear_warning(cx, stack);
        Ok(())
    }
}
