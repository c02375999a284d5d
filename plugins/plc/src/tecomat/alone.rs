//! A program that runs with no lab around it.

use std::any::Any;

use labtwin_core::{SimDuration, SimTime, TagInfo, Value};
use labtwin_epsnet::Area;
use labtwin_st::Dialect;
use labtwin_text::{Diagnostic, did_you_mean, text};

use super::{Calendar, System};
use crate::{Fault, Program, Restart, Scan, StructuredText, image};

/// A program on a CPU as fast as a PC's. One for a Tecomat still gets its system registers.
pub struct Alone {
    program: Box<dyn Program>,
    system: Option<System>,
    watchdog: SimDuration,
}

impl Alone {
    /// A program that has not started yet.
    pub fn new(mut program: Box<dyn Program>, watchdog: SimDuration) -> Self {
        let mut is_tecomats = true;
        if let Some(program) = (&mut *program as &mut dyn Any).downcast_mut::<StructuredText>() {
            (program.operation_time, is_tecomats) =
                (SimDuration(1), program.machine.dialect() == Dialect::Mosaic);
        }
        Self { system: is_tecomats.then(|| System::new(&*program)), program, watchdog }
    }

    /// The program, if it is Structured Text.
    pub fn structured_text(&self) -> Option<&StructuredText> {
        (&*self.program as &dyn Any).downcast_ref()
    }

    /// A cold restart at time 0.
    pub fn start(&mut self) -> Result<(), Fault> {
        self.system.iter_mut().for_each(|system| system.enter_run(SimTime::ZERO, Some(Restart::Cold)));
        self.program.restart(Restart::Cold, Scan { now: SimTime::ZERO, watchdog: self.watchdog })
    }

    /// Runs one scan, and gives what the program warns of. A fault clears the outputs.
    pub fn scan(&mut self, now: SimTime) -> Result<Option<Diagnostic>, Fault> {
        if let Some(system) = &mut self.system {
            let registers = &mut self.program.image_mut()[image::area(Area::S)];
            system.begin_scan(registers, now, Calendar::default().registers(now), self.watchdog);
            system.show_mode(registers, true, true, 0);
            system.end_scan();
        }
        let outcome = self.program.scan(Scan { now, watchdog: self.watchdog });
        outcome.inspect_err(|_| self.program.image_mut()[image::area(Area::Y)].fill(0))?;
        Ok(self.program.take_warning())
    }

    /// Finds a variable or an address.
    pub fn find(&self, name: &str) -> Result<TagInfo, Diagnostic> {
        let unknown = || Diagnostic::error(text!("program-variable-unknown", name = name));
        self.program.find_variable(name).map_err(|why| unknown().hint(why))?.ok_or_else(|| {
            let listed = self.program.variables();
            unknown().hint(did_you_mean(name, listed.iter().map(|variable| variable.name.as_str())))
        })
    }

    /// A variable's value.
    pub fn read(&self, variable: &TagInfo) -> Value {
        self.program.read(variable.key)
    }

    /// Changes a variable.
    pub fn write(&mut self, variable: &TagInfo, value: &Value) {
        self.program.write(variable.key, value);
    }
}
