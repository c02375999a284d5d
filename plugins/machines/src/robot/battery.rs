//! Four lead batteries of 12 V and 7 Ah, two by two, and the bench's mains supply.

use std::hash::Hash;

use labtwin_core::{StateHasher, hash_reals};

use super::DT;
use super::wheels::Wheel;

const CAPACITY_AH: f64 = 14.0;
const RESISTANCE: f64 = 0.06;
const MAINS_VOLTS: f64 = 24.0;
/// The charge in percent, and the voltage with no load.
const CURVE: [(f64, f64); 4] = [(0.0, 17.0), (3.0, 21.0), (10.0, 23.2), (100.0, 25.6)];
/// The PLC, the mice and three drives on standby.
const IDLE_AMPERES: f64 = 0.35;
/// A drive takes 3.9 A at its rated 2.8 N·m, and 0.5 A unloaded at its rated 22 rad/s.
const AMPERES_PER_NEWTON_METRE: f64 = 3.4 / 2.8;
const AMPERES_PER_RADIAN_A_SECOND: f64 = 0.45 / 22.0;
/// Current and voltage are means over this many ticks.
const PERIOD_TICKS: u32 = 100;

#[derive(Debug, Clone)]
pub struct Battery {
    pub percent: f64,
    pub is_on_mains: bool,
    pub amperes: f64,
    ticks: u32,
    summed_amperes: f64,
}

impl Battery {
    pub fn new(percent: f64, is_on_mains: bool) -> Self {
        Self { percent, is_on_mains, amperes: IDLE_AMPERES, ticks: 0, summed_amperes: 0.0 }
    }

    pub fn volts(&self) -> f64 {
        if self.is_on_mains {
            return MAINS_VOLTS;
        }
        let upper = CURVE[1..3].iter().filter(|(percent, _)| *percent < self.percent).count() + 1;
        let ((from, low), (to, high)) = (CURVE[upper - 1], CURVE[upper]);
        low + (high - low) * (self.percent - from) / (to - from) - RESISTANCE * self.amperes
    }

    pub fn is_low(&self) -> bool {
        !self.is_on_mains && self.percent < CURVE[2].0
    }

    /// Supplies one tick, unless the main switch is off.
    pub fn supply(&mut self, wheels: &[Wheel; 3], is_switched_on: bool) {
        let drive = |wheel: &Wheel| {
            wheel.torque.abs() * AMPERES_PER_NEWTON_METRE
                + wheel.wanted_speed.abs() * AMPERES_PER_RADIAN_A_SECOND
        };
        if is_switched_on {
            self.summed_amperes += IDLE_AMPERES + wheels.iter().map(drive).sum::<f64>();
        }
        self.ticks += 1;
        if self.ticks == PERIOD_TICKS {
            let summed = std::mem::take(&mut self.summed_amperes);
            (self.ticks, self.amperes) = (0, summed / f64::from(PERIOD_TICKS));
            if !self.is_on_mains {
                self.percent = (self.percent - summed * DT / 3600.0 / CAPACITY_AH * 100.0).max(0.0);
            }
        }
    }

    pub fn hash_state(&self, hasher: &mut StateHasher) {
        (self.is_on_mains, self.ticks).hash(hasher);
        hash_reals(hasher, [self.percent, self.amperes, self.summed_amperes]);
    }
}
