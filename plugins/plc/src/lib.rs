//! PLCs, and the programs that they run.
//!
//! A [`Program`] owns its memory and runs one scan at a time. [`load`] makes one from a user's
//! files. A [`Plc`] such as the [`Tecomat`] or the [`X20`] gives it a clock, a watchdog and a place on a bus.

mod cpu;
mod debug;
pub mod editing;
pub mod image;
mod loading;
mod mnemocode;
mod program;
mod structured_text;
mod tecomat;
#[cfg(test)]
mod tests;
mod x20;

pub use debug::{LiveValue, Pause, Plc, as_plc};
pub use labtwin_st::{Dialect, Line, Position, Reader, Until};
pub use loading::{Language, Loaded, check, load, load_all};
pub use program::{Fault, FaultKind, LoadProgram, Program, ReloadProgram, Restart, Scan};
pub use structured_text::StructuredText;
pub use tecomat::{Alone, Tecomat, TecomatSettings, Transfer};
pub use x20::{X20, X20Settings};
