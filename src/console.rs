//! Standard output for results, standard error for messages, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use labtwin_runner::Failure;
use labtwin_text::{Diagnostic, Diagnostics, Text};

/// Writes a line of results. A reader that has gone, such as `head`, is no error.
pub fn print(line: impl Display) {
    let _ = writeln!(io::stdout(), "{line}");
}

/// Writes a message, in one piece so that threads do not mix their lines.
pub fn say(message: impl Display) {
    let lines = format!("{message}\n");
    let _ = io::stderr().write_all(lines.as_bytes());
    crate::log::write(&lines);
}

/// Writes problems, if there are any.
pub fn warn(problems: &Diagnostics) {
    if !problems.is_empty() {
        say(problems);
    }
}

/// Why a command did not succeed.
pub enum Stopped {
    /// Status 1: a program faulted, or a link or an output failed.
    Failed(Diagnostics),
    /// Status 2: a wrong call or an invalid file.
    Invalid(Diagnostics),
}

impl Stopped {
    pub fn failed(problem: impl Into<Diagnostics>) -> Self {
        Self::Failed(problem.into())
    }

    pub fn report(self) -> ExitCode {
        let (Self::Failed(problems) | Self::Invalid(problems)) = &self;
        warn(problems);
        #[cfg(windows)]
        crate::double_click::explain(problems);
        ExitCode::from(if matches!(self, Self::Failed(_)) { 1 } else { 2 })
    }
}

impl From<Diagnostics> for Stopped {
    fn from(problems: Diagnostics) -> Self {
        Self::Invalid(problems)
    }
}

impl From<Diagnostic> for Stopped {
    fn from(problem: Diagnostic) -> Self {
        Self::Invalid(problem.into())
    }
}

impl From<Text> for Stopped {
    fn from(message: Text) -> Self {
        Self::Invalid(message.into())
    }
}

impl From<Failure> for Stopped {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Invalid(problems) => Self::Invalid(problems),
            Failure::Link(problem) => Self::failed(problem),
        }
    }
}

/// Writes results as a table.
pub fn print_columns<const COLUMNS: usize>(rows: Vec<[String; COLUMNS]>) {
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    for row in rows {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  "));
        print(cells.collect::<String>().trim_end());
    }
}
