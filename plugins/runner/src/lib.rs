//! The lab's thread: pacing, links, outputs and snapshots.
