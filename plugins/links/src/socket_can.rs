//! CAN interfaces of Linux.

use labtwin_text::{Diagnostic, text};

use crate::LinkUrl;
use crate::endpoint::cannot_open;
use crate::stream::Stream;

/// Opens the interface, at first and after it has been lost. Each read and each write is one frame.
pub(crate) fn open(url: &LinkUrl) -> Result<Box<dyn Stream>, Diagnostic> {
    Err(cannot_open(url, text!("socketcan-not-here")))
}
