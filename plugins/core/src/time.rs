//! Simulated time, in whole nanoseconds.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, Sub};
use std::str::FromStr;
use std::time::Duration;

use labtwin_text::{Text, text};

const NANOS_PER_SECOND: u64 = 1_000_000_000;

/// An instant, counted from the lab's start.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SimTime(pub u64);

/// A length of simulated time.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SimDuration(pub u64);

impl SimTime {
    /// The lab's start.
    pub const ZERO: Self = Self(0);
    /// Later than any run.
    pub const NEVER: Self = Self(u64::MAX);

    /// The time since the start.
    pub const fn elapsed(self) -> SimDuration {
        SimDuration(self.0)
    }

    /// Whether this is a whole number of periods from the start.
    pub const fn is_multiple_of(self, period: SimDuration) -> bool {
        self.0.is_multiple_of(period.0)
    }
}

impl SimDuration {
    /// No time.
    pub const ZERO: Self = Self(0);
    /// The longest time that a user can ask for.
    pub const LONGEST: Self = Self::from_secs(365 * 24 * 3600);

    /// So many microseconds.
    pub const fn from_micros(micros: u64) -> Self {
        Self(micros * 1_000)
    }

    /// So many milliseconds.
    pub const fn from_millis(millis: u64) -> Self {
        Self(millis * 1_000_000)
    }

    /// So many seconds.
    pub const fn from_secs(seconds: u64) -> Self {
        Self(seconds * NANOS_PER_SECOND)
    }

    /// The time of so many bits on a line, to the nearest nanosecond.
    pub const fn of_bits(bits: u64, bits_per_second: u32) -> Self {
        let rate = bits_per_second as u64;
        Self((bits * NANOS_PER_SECOND + rate / 2) / rate)
    }

    /// Whole milliseconds.
    pub const fn as_millis(self) -> u64 {
        self.0 / 1_000_000
    }

    /// Seconds.
    pub const fn as_secs_f64(self) -> f64 {
        self.0 as f64 / NANOS_PER_SECOND as f64
    }
}

impl Add<SimDuration> for SimTime {
    type Output = Self;
    fn add(self, duration: SimDuration) -> Self {
        Self(self.0.saturating_add(duration.0))
    }
}

impl AddAssign<SimDuration> for SimTime {
    fn add_assign(&mut self, duration: SimDuration) {
        *self = *self + duration;
    }
}

impl Sub for SimTime {
    type Output = SimDuration;
    fn sub(self, earlier: Self) -> SimDuration {
        SimDuration(self.0.saturating_sub(earlier.0))
    }
}

impl Add for SimDuration {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Mul<u64> for SimDuration {
    type Output = Self;
    fn mul(self, times: u64) -> Self {
        Self(self.0.saturating_mul(times))
    }
}

impl From<SimDuration> for Duration {
    fn from(duration: SimDuration) -> Self {
        Self::from_nanos(duration.0)
    }
}

impl From<Duration> for SimDuration {
    fn from(duration: Duration) -> Self {
        Self(u64::try_from(duration.as_nanos()).unwrap_or(u64::MAX))
    }
}

/// Seconds, cut to the precision asked for, or to milliseconds.
impl fmt::Display for SimTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(3).clamp(1, 9);
        let fraction = self.0 % NANOS_PER_SECOND / 10u64.pow(9 - digits as u32);
        f.pad_integral(true, "", &format!("{}.{fraction:0digits$}", self.0 / NANOS_PER_SECOND))
    }
}

/// Reads `250ms`, `1.5s`, `1,5s`, `2min` or `1h 30min`, in either letter case.
impl FromStr for SimDuration {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let duration = humantime::parse_duration(&written.trim().to_lowercase().replace(',', "."))
            .map_err(|_| text!("time-unreadable", written = written))?;
        let duration = Self::from(duration);
        if duration > Self::LONGEST {
            return Err(text!("time-too-long", written = written));
        }
        Ok(duration)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_read_as_people_type_them() {
        for (written, millis) in
            [("250ms", 250), ("1,5s", 1500), ("2MIN", 120_000), ("1h", 3_600_000), ("0", 0)]
        {
            assert_eq!(written.parse(), Ok(SimDuration::from_millis(millis)), "{written}");
        }
        for wrong in ["10", "-1s", "", "soon", "9999years"] {
            assert!(wrong.parse::<SimDuration>().is_err(), "{wrong}");
        }
    }

    #[test]
    fn times_show_as_seconds() {
        assert_eq!(SimTime(12_034_567_891).to_string(), "12.034");
        assert_eq!(format!("{:10.6}", SimTime(34_567_891)), "  0.034567");
    }

    #[test]
    fn a_character_at_19200_baud_takes_573_microseconds() {
        assert_eq!(SimDuration::of_bits(11, 19_200), SimDuration(572_917));
    }
}
