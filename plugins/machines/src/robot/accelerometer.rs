//! A two-axis accelerometer in the robot's middle, after the MMA6260Q.

use bevy_math::DVec2;
use labtwin_core::{StateHasher, hash_reals};

use super::GRAVITY;

const RANGE: f64 = 1.5 * GRAVITY;
const VOLTS_PER_G: f64 = 0.8;
/// Half its supply of 3.3 V.
const VOLTS_AT_REST: f64 = 1.65;
/// A low-pass filter of 50 Hz takes this share of a new value in each tick.
const FILTER: f64 = 0.27;
/// The most that noise adds before the filter, in m/s².
const NOISE: f64 = 0.1;

#[derive(Debug, Clone, Default)]
pub struct Accelerometer {
    /// In m/s², along the robot's axes.
    pub reading: DVec2,
}

impl Accelerometer {
    pub fn sense(&mut self, acceleration: DVec2, random: &mut fastrand::Rng) {
        let noise = (DVec2::new(random.f64(), random.f64()) * 2.0 - 1.0) * NOISE;
        self.reading = self
            .reading
            .lerp((acceleration + noise).clamp(DVec2::splat(-RANGE), DVec2::splat(RANGE)), FILTER);
    }

    pub fn volts(&self) -> DVec2 {
        VOLTS_AT_REST + self.reading / GRAVITY * VOLTS_PER_G
    }

    pub fn hash_state(&self, hasher: &mut StateHasher) {
        hash_reals(hasher, self.reading.to_array());
    }
}
