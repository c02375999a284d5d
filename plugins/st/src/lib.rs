//! Structured Text, compiled to WebAssembly.
//!
//! A [`Project`] is a program's files. [`compile`] parses them (`syntax`), checks them and places
//! their variables (`check`), and generates a module (`codegen`) that a [`Machine`] runs.
//! What differs between vendors is data in `dialect`.
//!
//! ```
//! use std::sync::Arc;
//! use labtwin_st::{Cycle, Dialect, Entry, Project, Value, compile};
//! use labtwin_text::Source;
//!
//! let text = "PROGRAM Main VAR count : INT; END_VAR count := count + 2; END_PROGRAM";
//! let project = Project::of_sources(vec![Arc::new(Source::new("main.st", text))]);
//! let (mut machine, _warnings) = compile(&project, Dialect::Iec.into()).unwrap();
//! machine.run(Entry::Task(0), Cycle { now_ns: 0, fuel: 1000 }).unwrap();
//! let count = machine.find("count").unwrap().unwrap();
//! assert_eq!(machine.read(count.slot), Value::Int(2));
//! ```

mod check;
mod codegen;
mod counters;
mod dialect;
pub mod editing;
mod fold;
pub mod image;
mod inspect;
mod ir;
pub mod limits;
mod memory;
mod model;
mod project;
mod report;
mod runtime;
mod scalar;
pub mod syntax;
#[cfg(test)]
mod tests;

use labtwin_text::Diagnostics;

pub use dialect::Dialect;
pub use inspect::{Domain, Line, LiveValue, Slot, Value, VariableInfo};
pub use project::{PROJECT_ENDINGS, Project, Reader, SOURCE_ENDINGS};
pub use runtime::{Cycle, Entry, Host, Machine, NativeCall, Position, Stop, Until};
pub use scalar::Scalar;

/// The PLC that a program is compiled for.
#[derive(Debug, Clone, Copy, Default)]
pub struct Target<'a> {
    /// Its dialect.
    pub dialect: Dialect,
    /// Structured Text that it adds to the library: types, constants, global variables and blocks.
    /// A block with no statements is native: calling it calls the [`Host`]. The user's names hide these.
    pub declarations: &'a str,
}

impl From<Dialect> for Target<'_> {
    fn from(dialect: Dialect) -> Self {
        Self { dialect, declarations: "" }
    }
}

/// Programs that run together, one after another.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Task {
    /// As the configuration calls it, or nothing.
    pub name: String,
    /// With none, it runs in every scan.
    pub period_ns: Option<u64>,
    /// How far it may overrun its period, where the project says.
    pub tolerance_ns: Option<u64>,
    /// A lower number is more urgent.
    pub priority: u32,
}

fn analyse(project: &Project, target: Target<'_>) -> (model::Model, Diagnostics) {
    let (model, report) = check::check(project, target);
    let mut problems = project.warnings.clone();
    problems.append(report.finish(&model.sources, model.user_files));
    (model, problems)
}

/// Every error and warning, without generating code.
pub fn check(project: &Project, target: Target<'_>) -> Diagnostics {
    limits::on_deep_stack(|| analyse(project, target).1)
}

/// A machine as it stands after a cold restart, and the warnings. Or else every problem.
pub fn compile(project: &Project, target: Target<'_>) -> Result<(Machine, Diagnostics), Diagnostics> {
    limits::on_deep_stack(|| match analyse(project, target) {
        (_, problems) if problems.has_errors() => Err(problems),
        (model, warnings) => Ok((Machine::new(model)?, warnings)),
    })
}
