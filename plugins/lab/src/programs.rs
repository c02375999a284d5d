//! What every device that takes a program has in common, whether that is Structured Text, mnemocode or C.

use std::sync::Arc;

use labtwin_core::{Node, Request};
use labtwin_plc::{Dialect, LoadProgram, Program, Reader, ReloadProgram, as_plc};
use labtwin_text::{Diagnostic, Diagnostics, Location, Source};
use labtwin_tgmotion::{LoadModule, Module, VirtualPlc};

/// How a device's programs are built.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Toolchain {
    /// Structured Text or mnemocode.
    Plc(Dialect),
    /// C or C++, or a module built from them.
    TgMotion,
}

/// A program that has no errors.
#[derive(Clone)]
pub enum Runnable {
    /// For a Tecomat or an X20.
    Plc(Box<dyn Program>),
    /// For a Virtual PLC.
    Module(Module),
}

impl Toolchain {
    /// That of a node, if it takes a program.
    pub fn of(node: &Node) -> Option<Self> {
        as_plc(node)
            .map(|plc| Self::Plc(plc.dialect()))
            .or_else(|| node.model::<VirtualPlc>().map(|_| Self::TgMotion))
    }

    /// Whether a file or a folder is for a Virtual PLC, by its endings.
    pub fn is_tg_motion(location: &Location) -> bool {
        let fits = |file: &Location| Self::TgMotion.endings().contains(&file.ending().as_str());
        let is_other = |file: &Location| labtwin_plc::Language::of(file).is_some();
        fits(location) || (location.entries().iter().any(fits) && !location.entries().iter().any(is_other))
    }

    /// The endings of the files that it loads.
    pub fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Plc(_) => &["st", "mos"],
            Self::TgMotion => &["c", "cpp", "cc", "cxx", "tgm", "dll"],
        }
    }

    /// Builds a file or a folder, and gives its warnings too.
    pub fn load(self, location: &Location, read: Reader<'_>) -> Result<(Runnable, Diagnostics), Diagnostics> {
        match self {
            Self::Plc(dialect) => labtwin_plc::load(location, dialect, read)
                .map(|loaded| (Runnable::Plc(loaded.program), loaded.warnings)),
            Self::TgMotion => Module::load(std::slice::from_ref(location), read)
                .map(|(module, warnings)| (Runnable::Module(module), warnings)),
        }
    }

    /// The problems that [`Toolchain::load`] would find.
    pub fn check(self, location: &Location, read: Reader<'_>) -> Diagnostics {
        match self {
            Self::Plc(dialect) => labtwin_plc::check(location, dialect, read),
            Self::TgMotion => {
                self.load(location, read).map_or_else(|problems| problems, |(_, warnings)| warnings)
            }
        }
    }
}

impl Runnable {
    /// The one that a node holds.
    pub fn of(node: &Node) -> Option<Self> {
        let module = || Some(Self::Module(node.model::<VirtualPlc>()?.module()?.clone()));
        as_plc(node).map(|plc| Self::Plc(dyn_clone::clone_box(plc.program()))).or_else(module)
    }

    /// The user's texts that it was made from.
    pub fn sources(&self) -> &[Arc<Source>] {
        match self {
            Self::Plc(program) => program.sources(),
            Self::Module(module) => module.sources(),
        }
    }

    /// Whether both were made from the same.
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Module(own), Self::Module(other)) if own.sources().is_empty() => {
                own.binary() == other.binary()
            }
            _ => self.sources() == other.sources(),
        }
    }

    /// Asks a device to run it. A module always starts anew.
    pub fn request(self, keeps_values: bool) -> Arc<dyn Request> {
        match self {
            Self::Plc(program) if keeps_values => Arc::new(ReloadProgram(program)),
            Self::Plc(program) => Arc::new(LoadProgram(program)),
            Self::Module(module) => Arc::new(LoadModule(module)),
        }
    }
}

/// What has stopped a node's program, until its next start.
pub fn program_fault(node: &Node) -> Option<&Diagnostic> {
    as_plc(node).and_then(|plc| plc.fault()).or_else(|| node.model::<VirtualPlc>()?.fault())
}
