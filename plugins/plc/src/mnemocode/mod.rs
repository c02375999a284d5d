//! Tecomat mnemocode: an assembler and a small interpreter.
//!
//! `lexer` splits lines into words, `preprocessor` handles `#def`, `#if` and `#usefile`,
//! `symbols` places `#reg`, `#struct` and `#table`, and `assembler` makes the [`Code`] that
//! `interpreter` runs. `processes` decides which processes a scan runs.

mod assembler;
mod debugging;
pub mod editing;
mod instruction;
mod interpreter;
mod lexer;
mod preprocessor;
mod processes;
mod symbols;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

use labtwin_core::{SimDuration, SimTime, StateHasher, TagInfo, TagKey, Value};
use labtwin_epsnet::Area;
use labtwin_text::{Diagnostics, Location, Source, Text};

use crate::image::{self, Cell, IMAGE_BYTES};
use crate::{Fault, LiveValue, Loaded, Position, Program, Reader, Restart, Scan, Until};
use assembler::Code;
use debugging::Watch;
use interpreter::{Interpreter, Latch};

/// Assembles files as one program.
pub fn assemble(files: &[Location], read: Reader<'_>) -> Result<Loaded, Diagnostics> {
    let mut problems = Diagnostics::default();
    let listing = preprocessor::preprocess(files, read, &mut problems);
    let code = assembler::assemble(listing, &mut problems);
    problems.sort();
    if problems.has_errors() {
        return Err(problems);
    }
    Ok(Loaded { program: Box::new(Mnemocode::new(code)), warnings: problems })
}

/// An assembled program and its memory.
#[derive(Clone)]
pub struct Mnemocode {
    code: Arc<Code>,
    image: Vec<u8>,
    /// What each timer and counter instruction remembers.
    latches: Vec<Latch>,
    scans: u64,
    last_scan: SimTime,
}

/// The program of a PLC that has been given none.
impl Default for Mnemocode {
    fn default() -> Self {
        Self::new(Code::default())
    }
}

impl Mnemocode {
    fn new(code: Code) -> Self {
        let latches = vec![Latch::default(); code.latch_count];
        Self {
            code: Arc::new(code),
            image: vec![0; IMAGE_BYTES],
            latches,
            scans: 0,
            last_scan: SimTime::ZERO,
        }
    }

    fn interpreter(&mut self, scan: Scan) -> Interpreter<'_> {
        Interpreter::new(&self.code, &mut self.image, &mut self.latches, scan)
    }
}

impl Program for Mnemocode {
    fn sources(&self) -> &[Arc<Source>] {
        &self.code.sources
    }

    fn image(&self) -> &[u8] {
        &self.image
    }

    fn image_mut(&mut self) -> &mut [u8] {
        &mut self.image
    }

    fn restart(&mut self, restart: Restart, scan: Scan) -> Result<(), Fault> {
        if restart == Restart::Cold {
            self.image[image::area(Area::R)].fill(0);
        }
        self.latches.fill(Latch::default());
        (self.scans, self.last_scan) = (0, scan.now);
        processes::restart(&mut self.interpreter(scan), restart)
    }

    fn scan(&mut self, scan: Scan) -> Result<SimDuration, Fault> {
        let (number, previous) = (self.scans, self.last_scan);
        (self.scans, self.last_scan) = (number + 1, scan.now);
        let mut interpreter = self.interpreter(scan);
        processes::scan(&mut interpreter, number, previous, scan.now)?;
        Ok(interpreter.time_used())
    }

    fn scan_until(&mut self, scan: Scan, until: &Until) -> Option<Position> {
        let (number, previous) = (self.scans, self.last_scan);
        let mut interpreter = self.interpreter(scan);
        interpreter.watch = Some(Watch { until, found: None });
        processes::scan(&mut interpreter, number, previous, scan.now).ok();
        interpreter.watch?.found
    }

    fn adopt(&mut self, old: &dyn Program) -> bool {
        (old as &dyn Any).downcast_ref().map(|old| self.take_over(old)).is_some()
    }

    fn statement_lines(&self, file: usize) -> Vec<usize> {
        let mut lines: Vec<usize> =
            self.code.lines().iter().filter(|line| line.file == file).map(|line| line.line).collect();
        lines.dedup();
        lines
    }

    fn live_values(&self, file: usize, lines: Range<usize>) -> Vec<LiveValue> {
        self.values_on(file, lines)
    }

    fn variables(&self) -> Vec<TagInfo> {
        self.code.symbols.tags()
    }

    fn find_variable(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        self.code.symbols.find_tag(name)
    }

    fn read(&self, key: TagKey) -> Value {
        Cell::from_key(key).read(&self.image)
    }

    fn write(&mut self, key: TagKey, value: &Value) {
        Cell::from_key(key).write(&mut self.image, value);
    }

    fn version(&self) -> [u8; 2] {
        self.code.version
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        (&self.image, &self.latches, self.scans, self.last_scan).hash(hasher);
    }
}
