//! `labtwin [SCENE]`.

use labtwin_text::{Diagnostic, text};

use crate::arguments::WindowArguments;
use crate::console::Stopped;

pub fn open(_: WindowArguments) -> Result<(), Stopped> {
    Err(Diagnostic::error(text!("window-not-built")).hint(text!("window-run-hint")).into())
}
