//! PLCs, and the programs that they run.
//!
//! A [`Program`] owns its memory and runs one scan at a time. [`load`] makes one from a user's
//! files. A PLC such as the [`Tecomat`] gives it a clock, a watchdog and a place on a bus.

pub mod image;
mod loading;
mod mnemocode;
mod program;
mod tecomat;

pub use loading::{Language, Loaded, Reader, load};
pub use program::{Fault, FaultKind, LoadProgram, Program, Restart, Scan};
pub use tecomat::{Tecomat, TecomatSettings};
