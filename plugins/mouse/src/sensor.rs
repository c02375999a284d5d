//! The camera: it turns the floor's movement into whole counts.

use std::hash::Hash;

use bevy_math::DVec2;
use labtwin_core::{SimTime, StateHasher, TICK, hash_reals};

#[derive(Debug, Clone)]
pub struct Sensor {
    pub counts_per_cm: f64,
    /// Each reading is off by up to this share of its length, on each axis.
    pub noise_percent: f64,
    pub is_over_glass: bool,
    pub axes: [Travel; 2],
    /// The travel at the last reading.
    read: DVec2,
    /// Fractions of a count, which carry over.
    rest: DVec2,
}

/// Metres along one axis. A wire brings them once a tick, but reports fall between ticks.
#[derive(Debug, Clone, Copy, Default)]
pub struct Travel {
    pub metres: f64,
    before: f64,
    since: SimTime,
}

impl Travel {
    pub fn set(&mut self, now: SimTime, metres: f64) {
        *self = Self { metres, before: self.metres, since: now };
    }

    fn at(self, now: SimTime) -> f64 {
        let share = ((now - self.since).as_secs_f64() / TICK.as_secs_f64()).min(1.0);
        self.metres - (self.metres - self.before) * (1.0 - share)
    }
}

/// What the sensor has seen since its last reading.
pub enum Reading {
    Counts([i32; 2]),
    /// It has moved, but the floor shows no pattern.
    Blind,
}

impl Sensor {
    pub fn new(counts_per_cm: f64, noise_percent: f64) -> Self {
        Self {
            counts_per_cm,
            noise_percent,
            is_over_glass: false,
            axes: Default::default(),
            read: DVec2::ZERO,
            rest: DVec2::ZERO,
        }
    }

    pub fn counts_per_metre(&self) -> f64 {
        self.counts_per_cm * 100.0
    }

    pub fn take_reading(&mut self, now: SimTime, random: &mut fastrand::Rng) -> Reading {
        let travel = DVec2::from(self.axes.map(|axis| axis.at(now)));
        let moved = (travel - std::mem::replace(&mut self.read, travel)) * self.counts_per_metre();
        if moved == DVec2::ZERO {
            return Reading::Counts([0, 0]);
        }
        if self.is_over_glass {
            return Reading::Blind;
        }
        let error =
            (DVec2::new(random.f64(), random.f64()) * 2.0 - 1.0) * moved.length() * self.noise_percent
                / 100.0;
        let seen = self.rest + moved + error;
        self.rest = seen - seen.round();
        Reading::Counts(seen.round().as_ivec2().into())
    }

    pub fn hash_state(&self, hasher: &mut StateHasher) {
        (self.is_over_glass, self.axes.map(|axis| axis.since)).hash(hasher);
        hash_reals(
            hasher,
            [self.counts_per_cm, self.noise_percent, self.read.x, self.read.y, self.rest.x, self.rest.y],
        );
        hash_reals(hasher, self.axes.iter().flat_map(|axis| [axis.metres, axis.before]));
    }
}
