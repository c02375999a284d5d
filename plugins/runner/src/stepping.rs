//! Going on from a pause by a little.

use labtwin_core::{SimDuration, Stop, TICK};

use crate::Step;
use crate::runner::Runner;

/// A step that waits for a silent bus or a halted PLC ends after this long.
const LONGEST_STEP: SimDuration = SimDuration::from_secs(5);

impl Runner {
    pub(crate) fn step(&mut self, step: Step) {
        self.is_running = false;
        let (tick_end, limit) = (self.lab.stamp().tick + TICK, self.lab.now() + LONGEST_STEP);
        match step {
            Step::Tick => self.run_until(tick_end, &Stop::Never),
            Step::Frame => self.run_until(limit, &Stop::AtFrames(self.lab.frame_count() + 1)),
            Step::Scan(plc) => {
                self.run_until(limit, &Stop::BeforeWake(vec![plc]))
                    && self.run_until(limit, &Stop::AtEvents(self.lab.stamp().events + 1))
            }
        };
    }
}
