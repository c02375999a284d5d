//! The trapezoid: where the shaft should be, tick by tick, in Inc and seconds.

use std::hash::{Hash, Hasher};

use labtwin_core::TICK;

pub const STEP: f64 = TICK.as_secs_f64();

/// In Inc/s².
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ramps {
    pub up: u32,
    pub down: u32,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Profile {
    pub position: f64,
    pub speed: f64,
}

impl Hash for Profile {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        [self.position, self.speed].map(f64::to_bits).hash(hasher);
    }
}

impl Profile {
    pub fn at_rest(position: f64) -> Self {
        Self { position, speed: 0.0 }
    }

    /// One tick towards a speed.
    pub fn run(&mut self, wanted: f64, ramps: Ramps) {
        let (goal, ramp) = match self.speed {
            speed if speed * wanted < 0.0 => (0.0, ramps.down),
            speed if speed.abs() > wanted.abs() => (wanted, ramps.down),
            _ => (wanted, ramps.up),
        };
        let change = f64::from(ramp) * STEP;
        self.speed = goal.clamp(self.speed - change, self.speed + change);
        self.position += self.speed * STEP;
    }

    /// One tick towards a position. Returns whether it stands there.
    pub fn approach(&mut self, target: f64, top_speed: f64, ramps: Ramps) -> bool {
        let (distance, change) = (target - self.position, f64::from(ramps.down) * STEP);
        if distance.abs() <= change.min(top_speed) * STEP && self.speed.abs() <= 2.0 * change {
            *self = Self::at_rest(target);
            return true;
        }
        self.run(stoppable_speed(distance.abs(), ramps.down).min(top_speed).copysign(distance), ramps);
        false
    }
}

/// The highest speed for the next tick from which whole ticks of braking end within the distance.
pub fn stoppable_speed(distance: f64, deceleration: u32) -> f64 {
    let deceleration = f64::from(deceleration);
    let half_change = deceleration * STEP / 2.0;
    ((half_change * half_change + 2.0 * deceleration * distance).sqrt() - half_change).min(distance / STEP)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn a_move_takes_the_time_of_its_trapezoid_and_never_overshoots(
            target in -3000..3000,
            top in 20..747,
            up in 50..5000u32,
            down in 50..5000u32,
        ) {
            let (target, top) = (f64::from(target), f64::from(top));
            let lag = (1.0 / f64::from(up) + 1.0 / f64::from(down)) / 2.0;
            let peak = top.min((target.abs() / lag).sqrt()).max(1e-9);
            let expected = target.abs() / peak + peak * lag;

            let (mut profile, mut seconds) = (Profile::default(), 0.0);
            while !profile.approach(target, top, Ramps { up, down }) {
                seconds += STEP;
                prop_assert!(profile.position.abs() <= target.abs() + 0.01 && profile.speed.abs() <= top);
                prop_assert!(seconds < expected + 0.004);
            }
            prop_assert!(seconds > expected - 0.004);
            prop_assert_eq!(profile.position, target);
        }
    }
}
