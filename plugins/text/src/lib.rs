//! Everything that labtwin says to people, and the files that people give it.
//!
//! - [`text!`] names a Fluent message in `assets/locales`. It is translated when shown.
//! - [`Location`] finds a file on disk or in the binary, and reads it as a [`Source`].
//! - A [`Diagnostic`] points into a source and says what to try.

mod archive;
mod catalogue;
mod diagnostic;
mod location;
mod message;
mod save;
mod source;
mod suggest;

pub use archive::{Archive, is_litter};
pub use catalogue::Language;
pub use diagnostic::{Diagnostic, Diagnostics, Place, Severity};
pub use location::{Location, MAX_FILE_BYTES, Reads};
pub use message::{Argument, Text, io_cause};
pub use save::{PendingFile, save_file, save_file_and_folders};
pub use source::{Source, TextFormat};
pub use suggest::{did_you_mean, nearest};
