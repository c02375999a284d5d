//! What a debugger needs of a PLC.
//!
//! A scan is atomic, so the lab never stands in the middle of one. The debugger holds the lab before
//! the scan, and looks at a copy of the PLC that has run up to the wanted statement.

use labtwin_core::{Device, Node, SimTime, Value};
use labtwin_st::{Dialect, Line, Position, Until};
use labtwin_text::Diagnostic;

use crate::{Program, Tecomat, X20};

/// A device that runs a user's program.
pub trait Plc: Device {
    /// The program that it holds.
    fn program(&self) -> &dyn Program;

    /// What stopped the program, until the next restart.
    fn fault(&self) -> Option<&Diagnostic>;

    /// The Structured Text that it speaks.
    fn dialect(&self) -> Dialect;

    /// Runs, on a copy, what the PLC's next wake at `now` would run, up to the first statement that
    /// `until` accepts, stopping before it. `None`: the scan ends first.
    fn preview(&self, now: SimTime, until: &Until) -> Option<Pause>;
}

dyn_clone::clone_trait_object!(Plc);

/// A node's model, if it is a PLC.
pub fn as_plc(node: &Node) -> Option<&dyn Plc> {
    node.model::<Tecomat>().map(|plc| plc as &dyn Plc).or_else(|| Some(node.model::<X20>()?))
}

/// A PLC in the middle of a scan.
#[derive(Clone)]
pub struct Pause {
    /// How many statements of this scan have run.
    pub step: u64,
    /// The statement that would run next.
    pub line: Line,
    /// The calls that lead there, outermost first. It is never empty.
    pub stack: Vec<String>,
    /// The copy as it stands there. Its tags and live values can be read.
    pub plc: Box<dyn Plc>,
}

impl Pause {
    /// `plc` is the copy whose program has stopped at `position`.
    pub fn new(Position { step, line, stack }: Position, plc: impl Plc) -> Self {
        Self { step, line, stack, plc: Box::new(plc) }
    }
}

/// A variable that a line names, and its value now.
#[derive(Debug, Clone, PartialEq)]
pub struct LiveValue {
    /// Counted from 1.
    pub line: usize,
    /// As it is written there.
    pub name: String,
    /// Its value.
    pub value: Value,
    /// Its tag, without the device's name. A function's variable, or what a reference points at, has none.
    pub tag: Option<String>,
}
