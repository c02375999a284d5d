//! Reading the same tags over and over.

use labtwin_core::{Lab, Sample, SimDuration, SimTime, Tag};

/// Takes a sample at every multiple of its period. With no tags it never does.
pub struct Sampler {
    names: Vec<String>,
    period: SimDuration,
    next: SimTime,
    /// The tags, as of this revision of the lab.
    found: Option<(u64, Vec<Option<Tag>>)>,
}

impl Sampler {
    pub fn new(names: Vec<String>, period: SimDuration, now: SimTime) -> Self {
        let mut sampler = Self { names, period, next: now, found: None };
        sampler.start_at(now);
        sampler
    }

    /// For a lab that has been built anew, too.
    pub fn start_at(&mut self, now: SimTime) {
        self.found = None;
        self.next = if self.names.is_empty() {
            SimTime::NEVER
        } else {
            SimTime(now.0.next_multiple_of(self.period.0))
        };
    }

    pub fn next_time(&self) -> SimTime {
        self.next
    }

    pub fn take_if_due(&mut self, lab: &Lab) -> Option<Sample> {
        let time = Some(self.next).filter(|next| *next <= lab.now())?;
        self.next += self.period;
        self.found.take_if(|(revision, _)| *revision != lab.revision());
        let find = || (lab.revision(), self.names.iter().map(|name| lab.find_tag(name).ok()).collect());
        Some((
            time,
            self.found.get_or_insert_with(find).1.iter().map(|tag| Some(lab.read(tag.as_ref()?))).collect(),
        ))
    }
}
