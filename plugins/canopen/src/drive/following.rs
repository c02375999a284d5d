//! Showing a real drive. Its reports are too rare to move a shaft by, so the model runs on and they correct it.

use std::hash::{Hash, Hasher};

use labtwin_core::{SimDuration, SimTime};

use super::power::PowerState;
use super::profile::STEP;
use super::{Drive, Mode};
use crate::dictionary::{Dictionary, Slot};

/// The time constants of the correction and of its speed, in seconds.
const CORRECTION_TIME: f64 = 0.12;
const SMOOTHING_TIME: f64 = 0.03;
/// A count is off by up to half an Inc.
const TOLERANCE: f64 = 0.6;
/// While homing, a larger difference is a new zero and no movement.
const JUMP: f64 = 20.0;
/// A position that comes so soon after a SYNC was sampled at that SYNC.
const SYNC_ANSWER: SimDuration = SimDuration::from_millis(80);

#[derive(Debug, Clone, Default)]
pub struct Following {
    statusword: Option<u16>,
    position: Option<i32>,
    /// The last SYNC, and the demand at that instant.
    sync: Option<(SimTime, f64)>,
    /// What is still to be corrected, in Inc.
    gap: f64,
    speed: f64,
}

impl Hash for Following {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.statusword, self.position, [self.gap, self.speed].map(f64::to_bits)).hash(hasher);
    }
}

impl Drive {
    pub fn note_sync(&mut self, now: SimTime) {
        self.following.get_or_insert_default().sync = Some((now, self.profile.position));
    }

    /// Takes what a frame has reported, after the model has obeyed that frame.
    pub fn follow(&mut self, now: SimTime, dictionary: &mut Dictionary, reported: &[(Slot, u64)]) {
        let mut following = self.following.take().unwrap_or_default();
        for &(slot, value) in reported {
            if slot == self.slots.statusword {
                following.statusword = Some(value as u16);
                PowerState::of(value as u16).into_iter().for_each(|state| self.enter(dictionary, state));
            } else if slot == self.slots.position {
                let sampled = following.sync.filter(|(time, _)| now - *time < SYNC_ANSWER);
                let gap =
                    f64::from(value as i32) - sampled.map_or(self.profile.position, |(_, demand)| demand);
                let is_first = following.position.replace(value as i32).is_none();
                following.gap = gap - gap.clamp(-TOLERANCE, TOLERANCE);
                if is_first || (self.mode == Mode::Homing && gap.abs() > JUMP) {
                    self.assume_position(value as i32);
                    (following.gap, following.sync) = (0.0, None);
                }
            }
        }
        // A command may never have reached the real drive, so only its own word enables the model.
        let said = following.statusword.and_then(PowerState::of).unwrap_or(PowerState::SwitchOnDisabled);
        if self.state == PowerState::OperationEnabled && said != self.state {
            self.enter(dictionary, said);
        }
        self.following = Some(following);
        self.show_reports(dictionary);
    }

    /// One tick, in place of [`Drive::step`]. The real drive watches for its faults itself.
    pub(super) fn step_behind(&mut self, dictionary: &mut Dictionary) {
        let error = self.profile.position - self.shaft.position();
        self.plan(dictionary);
        let Some(following) = &mut self.following else { return };
        following.speed += (following.gap / CORRECTION_TIME - following.speed) * STEP / SMOOTHING_TIME;
        let shift = following.speed * STEP;
        following.gap -= shift;
        following.sync.iter_mut().for_each(|(_, demand)| *demand += shift);
        self.profile.position += shift;
        self.shaft.drive(self.profile.speed + following.speed + super::motion::correction(error), 1.0);
        self.publish(dictionary);
        self.show_reports(dictionary);
    }

    fn show_reports(&self, dictionary: &mut Dictionary) {
        let Some(Following { statusword, position, .. }) = self.following else { return };
        dictionary.set(self.slots.statusword, statusword.unwrap_or(0).into());
        position
            .into_iter()
            .for_each(|position| dictionary.set(self.slots.position, (position as u32).into()));
    }
}
