//! Holding simulated time against the wall clock.

use std::time::{Duration, Instant};

use labtwin_core::{SimDuration, SimTime};

use crate::Speed;

/// A lab that is further behind, as after a laptop's sleep, gives that time up instead of racing.
const LONGEST_CATCH_UP: Duration = Duration::from_millis(250);
const MEASURING_PERIOD: Duration = Duration::from_millis(500);

pub struct Pace {
    pub speed: Speed,
    /// An instant at which the two clocks agreed.
    anchor: (Instant, SimTime),
    measured_from: (Instant, SimTime),
    /// Simulated seconds in each real one, of late.
    pub achieved: Option<f64>,
}

impl Pace {
    pub fn new(speed: Speed, now: SimTime) -> Self {
        let anchor = (Instant::now(), now);
        Self { speed, anchor, measured_from: anchor, achieved: None }
    }

    /// How far a lab that stands at `now` should have come by `wall`.
    pub fn due(&mut self, wall: Instant, now: SimTime) -> SimTime {
        let Speed::Times(times) = self.speed else { return SimTime::NEVER };
        let due =
            self.anchor.1 + SimDuration::from(wall.saturating_duration_since(self.anchor.0).mul_f64(times));
        let furthest = now + SimDuration::from(LONGEST_CATCH_UP.mul_f64(times.max(1.0)));
        if due > furthest {
            self.anchor = (wall, furthest);
        }
        due.min(furthest)
    }

    /// When the lab should reach `time`.
    pub fn wall_time_of(&self, time: SimTime) -> Instant {
        match self.speed {
            Speed::Times(times) => self.anchor.0 + Duration::from(time - self.anchor.1).div_f64(times),
            Speed::Max => self.anchor.0,
        }
    }

    pub fn measure(&mut self, wall: Instant, now: SimTime) {
        let period = wall.saturating_duration_since(self.measured_from.0);
        if period >= MEASURING_PERIOD {
            self.achieved = Some((now - self.measured_from.1).as_secs_f64() / period.as_secs_f64());
            self.measured_from = (wall, now);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_follows_the_wall_clock_and_a_long_stall_is_given_up() {
        let mut pace = Pace::new(Speed::Times(2.0), SimTime::ZERO);
        let (start, millis) = (pace.anchor.0, |millis| SimTime::ZERO + SimDuration::from_millis(millis));
        assert_eq!(pace.due(start + Duration::from_millis(100), SimTime::ZERO), millis(200));
        assert_eq!(pace.due(start + Duration::from_secs(60), millis(200)), millis(700));
        assert_eq!(pace.wall_time_of(millis(900)), start + Duration::from_millis(60_100));
    }
}
