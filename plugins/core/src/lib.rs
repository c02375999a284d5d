//! The headless lab: clock, events, tags, wires, commands and checkpoints.
