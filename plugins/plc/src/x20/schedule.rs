//! Task classes on one processor: who runs when, and who overruns.
//!
//! A scan takes effect at the instant when its class first gets the processor. The time that it
//! needs is then spent, and more urgent classes interrupt that.

use labtwin_core::{SimDuration, SimTime};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Event {
    Scan(usize),
    /// The class has not finished within its period and its tolerance.
    Overrun(usize),
}

#[derive(Debug, Clone, Hash)]
struct Class {
    period: SimDuration,
    tolerance: SimDuration,
    next_release: SimTime,
    job: Option<Job>,
}

#[derive(Debug, Clone, Copy, Hash)]
struct Job {
    limit: SimTime,
    /// The time that it still needs, once it has been scanned.
    remaining: Option<SimDuration>,
}

/// Always stands at its next event.
#[derive(Debug, Clone, Hash)]
pub struct Schedule {
    /// The most urgent first.
    classes: Vec<Class>,
    pub time: SimTime,
    pub event: Event,
}

impl Schedule {
    /// Classes by their periods and tolerances, all due now. Nothing, if there are none.
    pub fn new(now: SimTime, classes: impl Iterator<Item = (SimDuration, SimDuration)>) -> Option<Self> {
        let classes =
            classes.map(|(period, tolerance)| Class { period, tolerance, next_release: now, job: None });
        let mut schedule = Some(Self { classes: classes.collect(), time: now, event: Event::Scan(0) });
        schedule.take_if(|schedule| schedule.classes.is_empty());
        schedule.iter_mut().for_each(Self::advance);
        schedule
    }

    /// How long a class's cycle may take.
    pub fn allowance(&self, class: usize) -> SimDuration {
        self.classes[class].period + self.classes[class].tolerance
    }

    /// The scan that was due has run, and needs so much time.
    pub fn scanned(&mut self, class: usize, time: SimDuration) {
        self.classes[class].job.iter_mut().for_each(|job| job.remaining = Some(time));
        self.advance();
    }

    fn advance(&mut self) {
        self.event = loop {
            let now = self.time;
            for class in &mut self.classes {
                if class.job.take_if(|job| job.remaining == Some(SimDuration::ZERO)).is_some() {
                    // A cycle that ran into its tolerance loses the starts that it has missed.
                    class.next_release +=
                        class.period * (now - class.next_release).0.div_ceil(class.period.0);
                }
                if class.job.is_none() && class.next_release <= now {
                    class.next_release += class.period;
                    class.job = Some(Job { limit: class.next_release + class.tolerance, remaining: None });
                }
            }
            if let Some(late) =
                self.classes.iter().position(|class| class.job.is_some_and(|job| job.limit <= now))
            {
                break Event::Overrun(late);
            }
            let changes =
                self.classes.iter().map(|class| class.job.map_or(class.next_release, |job| job.limit));
            self.time = changes.min().unwrap_or(SimTime::NEVER);
            match (0..).zip(&mut self.classes).find_map(|(place, class)| Some((place, class.job.as_mut()?))) {
                None => {}
                Some((_, Job { remaining: Some(remaining), .. })) => {
                    self.time = self.time.min(now + *remaining);
                    remaining.0 -= (self.time - now).0;
                }
                Some((place, _)) => {
                    self.time = now;
                    break Event::Scan(place);
                }
            }
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first events of classes given as period, tolerance and need, all in milliseconds.
    fn events(classes: &[[u64; 3]], count: usize) -> Vec<(u64, Event)> {
        let millis = SimDuration::from_millis;
        let times = classes.iter().map(|[period, tolerance, _]| (millis(*period), millis(*tolerance)));
        let mut schedule = Schedule::new(SimTime::ZERO, times).unwrap();
        let next = |_| {
            let (time, event) = (schedule.time.elapsed().as_millis(), schedule.event);
            if let Event::Scan(class) = event {
                schedule.scanned(class, millis(classes[class][2]));
            }
            (time, event)
        };
        (0..count).map(next).collect()
    }

    #[test]
    fn a_slow_class_waits_for_an_urgent_one_and_is_interrupted_by_it() {
        use Event::{Overrun, Scan};
        let fits = [(0, Scan(0)), (6, Scan(1)), (10, Scan(0)), (20, Scan(0)), (26, Scan(1))];
        assert_eq!(events(&[[10, 0, 6], [20, 0, 8]], 5), fits);
        assert_eq!(events(&[[10, 0, 6], [20, 0, 9]], 4)[3], (20, Overrun(1)));
    }

    #[test]
    fn a_cycle_within_its_tolerance_loses_a_start_and_a_longer_one_overruns() {
        assert_eq!(events(&[[10, 10, 15]], 3).iter().map(|event| event.0).collect::<Vec<_>>(), [0, 20, 40]);
        assert_eq!(events(&[[10, 10, 21]], 2)[1], (20, Event::Overrun(0)));
    }
}
