//! Tells the lab which tags to sample and which devices to trace, for the window and the files together.

use labtwin_core::{Lab, NodeId, SimTime};

use crate::outputs::Outputs;
use crate::watcher::Watcher;

#[derive(Default)]
pub struct Probing {
    /// The revision of the lab that has been told.
    told: Option<u64>,
}

/// The devices whose primitives someone wants.
pub fn traced(outputs: &Outputs, watcher: Option<&Watcher>) -> Vec<NodeId> {
    outputs.logged().iter().chain(watcher.into_iter().flat_map(|watcher| &watcher.logged)).copied().collect()
}

impl Probing {
    /// The wishes have changed, or the lab is a new one.
    pub fn renew(&mut self) {
        self.told = None;
    }

    /// Hands out what the probes have gathered, and sets them anew if need be.
    /// After a jump, the files already hold what happened up to `written`.
    pub fn attend(
        &mut self,
        lab: &mut Lab,
        outputs: &mut Outputs,
        mut watcher: Option<&mut Watcher>,
        written: Option<SimTime>,
    ) {
        let is_new = |time: SimTime| written.is_none_or(|written| time > written);
        let gathered = lab.outputs();
        for record in gathered.primitives.drain(..) {
            if is_new(record.time) {
                outputs.log(&record);
            }
            if let Some(watcher) = watcher.as_mut().filter(|watcher| watcher.logged.contains(&record.device))
            {
                watcher.primitives.keep(record);
            }
        }
        // The scope's channels come first, and the table's after them.
        let channels = watcher.as_ref().map_or(0, |watcher| watcher.channels().len());
        for (time, mut values) in gathered.samples.drain(..).filter(|_| self.told.is_some()) {
            if values.len() > channels {
                let row = values.split_off(channels);
                if is_new(time) {
                    outputs.keep_row((time, row));
                }
            }
            if let Some(watcher) = watcher.as_mut().filter(|_| channels > 0) {
                watcher.keep_sample((time, values));
            }
        }
        if self.told.replace(lab.revision()) != Some(lab.revision()) {
            let names =
                watcher.iter().flat_map(|watcher| watcher.channels()).chain(outputs.tags_of_each_cycle());
            lab.sample(&names.map(|name| lab.find_tag(name).ok()).collect::<Vec<_>>());
            lab.trace(traced(outputs, watcher.as_deref()));
        }
    }
}
