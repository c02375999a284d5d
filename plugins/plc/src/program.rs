//! What every language is to a PLC.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use dyn_clone::DynClone;
use labtwin_core::{Request, SimDuration, SimTime, StateHasher, TagInfo, TagKey, Value};
use labtwin_st::{Position, Until};
use labtwin_text::{Diagnostic, Source, Text};

use crate::LiveValue;

/// How much a program forgets when it starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Restart {
    /// Everything.
    Cold,
    /// All but what it retains.
    Warm,
}

/// The circumstances of one scan.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scan {
    /// When it starts.
    pub now: SimTime,
    /// How long it may take before the watchdog ends it.
    pub watchdog: SimDuration,
}

/// Why a program was stopped.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    /// For the PLC's error code.
    pub kind: FaultKind,
    /// For the user, with the line.
    pub diagnostic: Diagnostic,
}

/// The kinds of fault that a PLC's error codes tell apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FaultKind {
    /// The scan took too long.
    Watchdog,
    /// The program did something impossible.
    Execution,
}

/// A compiled program with its memory. Its variables' keys fit in 60 bits.
pub trait Program: DynClone + Any + Send + Sync {
    /// The user's texts that it was made from.
    fn sources(&self) -> &[Arc<Source>];

    /// The [PLC image](crate::image).
    fn image(&self) -> &[u8];

    /// The [PLC image](crate::image), to change.
    fn image_mut(&mut self) -> &mut [u8];

    /// Gives the variables their first values, and runs the start-up code.
    fn restart(&mut self, restart: Restart, scan: Scan) -> Result<(), Fault>;

    /// Runs one scan, and says how long a real CPU would have needed.
    fn scan(&mut self, scan: Scan) -> Result<SimDuration, Fault>;

    /// Runs a scan up to the first statement that `until` accepts. It cannot be resumed, so call this on a copy.
    fn scan_until(&mut self, scan: Scan, until: &Until) -> Option<Position>;

    /// Takes over the image of the program that it replaces, and the value of every variable whose
    /// name and type are unchanged. It cannot, and says so, if that is in another language.
    fn adopt(&mut self, old: &dyn Program) -> bool;

    /// Something odd that has happened in a scan, and has not stopped it.
    fn take_warning(&mut self) -> Option<Diagnostic> {
        None
    }

    /// The lines of one of the sources where a breakpoint can stand, in order.
    fn statement_lines(&self, file: usize) -> Vec<usize>;

    /// The variables that some lines of one of the sources name. Lines count from 1. Inside a block or
    /// function the values are those of the call paused in, or else of the block's first instance.
    fn live_values(&self, file: usize, lines: Range<usize>) -> Vec<LiveValue>;

    /// The variables that are worth listing.
    fn variables(&self) -> Vec<TagInfo>;

    /// Finds a variable that the list may leave out, such as an array's element.
    fn find_variable(&self, name: &str) -> Result<Option<TagInfo>, Text>;

    /// A variable's value.
    fn read(&self, key: TagKey) -> Value;

    /// Changes a variable.
    fn write(&mut self, key: TagKey, value: &Value);

    /// Major and minor version, where the program states them.
    fn version(&self) -> [u8; 2] {
        [0, 0]
    }

    /// Feeds its memory to the hasher.
    fn hash_state(&self, hasher: &mut StateHasher);
}

dyn_clone::clone_trait_object!(Program);

/// Asks a PLC to run another program, from a cold restart.
pub struct LoadProgram(pub Box<dyn Program>);

impl Request for LoadProgram {}

/// Asks a PLC to go on with a changed program. Variables whose name and type are unchanged keep their values.
/// A PLC that has faulted gets a warm restart, and one that ran another language a cold one.
pub struct ReloadProgram(pub Box<dyn Program>);

impl Request for ReloadProgram {}
