//! The profile generator: trapezoidal ramps, exact within each cycle.

/// Limits that are not above 0 would divide by zero. They stop the generator instead.
#[derive(Debug, Clone, Copy)]
pub struct Ramp {
    pub position: f64,
    pub speed: f64,
    pub acceleration: f64,
    pub deceleration: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Moving,
    Braking,
    Ready,
}

impl Ramp {
    pub fn is_sound(&self) -> bool {
        let is_rate = |rate: f64| rate > 0.0 && rate.is_finite();
        is_rate(self.acceleration) && is_rate(self.deceleration) && (self.position + self.speed).is_finite()
    }

    /// Changes the speed towards `wanted` at one rate, and returns the time that is left.
    fn approach(&mut self, wanted: f64, rate: f64, seconds: f64) -> f64 {
        let needed = (wanted - self.speed).abs() / rate;
        let speed = if needed <= seconds {
            wanted
        } else {
            self.speed + (rate * seconds).copysign(wanted - self.speed)
        };
        self.position += (self.speed + speed) / 2.0 * needed.min(seconds);
        self.speed = speed;
        (seconds - needed).max(0.0)
    }

    pub fn run_at(&mut self, wanted: f64, mut seconds: f64) -> Phase {
        let wanted = if wanted.is_finite() { wanted } else { 0.0 };
        if wanted * self.speed < 0.0 {
            seconds = self.approach(0.0, self.deceleration, seconds);
        }
        seconds = self.approach(
            wanted,
            if wanted.abs() > self.speed.abs() { self.acceleration } else { self.deceleration },
            seconds,
        );
        self.position += self.speed * seconds;
        if self.speed == wanted { Phase::Ready } else { Phase::Moving }
    }

    pub fn run_to(&mut self, target: f64, limit: f64, mut seconds: f64) -> Phase {
        let (up, down) = (self.acceleration, self.deceleration);
        if limit.is_nan() || limit <= 0.0 || !target.is_finite() {
            self.run_at(0.0, seconds);
            return if (self.position, self.speed) == (target, 0.0) { Phase::Ready } else { Phase::Moving };
        }
        // At the most it turns round, speeds up, cruises and brakes.
        for _ in 0..5 {
            let (direction, way) = (1f64.copysign(target - self.position), (target - self.position).abs());
            let speed = self.speed * direction;
            let (spare, rounding) = (way - speed * speed / (2.0 * down), 1e-6 + 1e-12 * target.abs());
            if spare.abs() <= rounding && (speed >= 0.0 || way <= rounding) {
                self.approach(0.0, down, seconds);
                self.position = target - self.speed * self.speed.abs() / (2.0 * down);
                return if self.speed == 0.0 { Phase::Ready } else { Phase::Braking };
            }
            let peak = ((2.0 * up * down * way + down * speed * speed) / (up + down)).sqrt();
            seconds = match speed {
                _ if seconds == 0.0 => break,
                _ if speed < 0.0 || spare < 0.0 => self.approach(0.0, down, seconds),
                _ if speed > limit => self.approach(limit * direction, down, seconds),
                _ if speed < limit => self.approach(limit.min(peak) * direction, up, seconds),
                _ => {
                    let cruise = seconds.min(spare / speed);
                    self.position += self.speed * cruise;
                    seconds - cruise
                }
            };
        }
        Phase::Moving
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn a_short_move_is_a_triangle() {
        // 1000 increments at 1e5 inc/s² both ways take 2 × 0.1 s.
        let mut ramp = Ramp { position: 0.0, speed: 0.0, acceleration: 1e5, deceleration: 1e5 };
        assert_eq!(ramp.run_to(-1000.0, 1e6, 0.15), Phase::Braking);
        assert!((ramp.position + 875.0).abs() < 1e-6 && (ramp.speed + 5000.0).abs() < 1e-6);
        assert_eq!((ramp.run_to(-1000.0, 1e6, 0.051), ramp.position), (Phase::Ready, -1000.0));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn from_any_speed_it_reaches_the_target_within_its_limits(speed in -2e5..2e5f64, target in -1e5..1e5f64, limit in 5e4..2e5f64, up in 1e5..1e7f64, down in 1e5..1e7f64) {
            let mut ramp = Ramp { position: 0.0, speed, acceleration: up, deceleration: down };
            for _ in 0..20_000 {
                let before = ramp;
                if ramp.run_to(target, limit, 0.001) == Phase::Ready {
                    break;
                }
                prop_assert!((ramp.speed - before.speed).abs() <= up.max(down) * 0.001001);
                prop_assert!((ramp.position - before.position).abs() <= limit.max(speed.abs()) * 0.001001);
            }
            prop_assert_eq!((ramp.position, ramp.speed), (target, 0.0));
        }
    }
}
