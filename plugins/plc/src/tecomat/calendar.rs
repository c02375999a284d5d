//! The PLC's clock and calendar, which run on simulated time.

use jiff::SignedDuration;
use jiff::civil::{DateTime, date};
use labtwin_core::SimTime;
use labtwin_epsnet::Clock;

/// A date and time, and when the clock showed it.
#[derive(Debug, Clone, Hash)]
pub struct Calendar {
    set_to: DateTime,
    set_at: SimTime,
    /// The weekday is a counter of its own, which SETTID can set against the date.
    weekday_shift: i8,
}

/// Every run starts on the same morning, so that runs repeat.
impl Default for Calendar {
    fn default() -> Self {
        Self { set_to: date(2026, 1, 5).at(8, 0, 0, 0), set_at: SimTime::ZERO, weekday_shift: 0 }
    }
}

impl Calendar {
    /// The calendar that shows `clock` at `now`, if there is such a time.
    pub fn set(now: SimTime, clock: Clock) -> Option<Self> {
        let [month, day, hour, minute, second, weekday] =
            [clock.month, clock.day, clock.hour, clock.minute, clock.second, clock.weekday]
                .map(|field| field as i8);
        let set_to = DateTime::new(2000 + i16::from(clock.year), month, day, hour, minute, second, 0).ok()?;
        let is_valid = clock.year <= 99 && (1..=7).contains(&weekday);
        is_valid.then(|| Self {
            set_to,
            set_at: now,
            weekday_shift: weekday - set_to.weekday().to_monday_one_offset(),
        })
    }

    /// S5 to S12: tens of milliseconds, second, minute, hour, weekday, day, month and year.
    pub fn registers(&self, now: SimTime) -> [u8; 8] {
        let time =
            self.set_to.saturating_add(SignedDuration::from_millis((now - self.set_at).as_millis() as i64));
        let weekday = time.weekday().wrapping_add(self.weekday_shift).to_monday_one_offset();
        let (hundredths, year) = ((time.millisecond() / 10) as i8, (time.year() % 100) as i8);
        [hundredths, time.second(), time.minute(), time.hour(), weekday, time.day(), time.month(), year]
            .map(|field| field as u8)
    }
}
