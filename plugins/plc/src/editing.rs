//! Colouring and completion in both languages, for text that need not be right.

use std::ops::Range;
use std::sync::Arc;

use labtwin_st::Dialect;
pub use labtwin_st::editing::{Class, Completion};
use labtwin_text::Source;

use crate::structured_text::target;
use crate::{Language, mnemocode};

/// The byte ranges of a text's words and comments, in order, each with its class.
pub fn highlight(language: Language, text: &str) -> Vec<(Range<usize>, Class)> {
    match language {
        Language::Mnemocode => mnemocode::editing::highlight(text),
        Language::StructuredText => labtwin_st::editing::highlight(text),
    }
}

/// The words that could stand at a byte offset in one of the sources, and the range that they would replace.
/// They start with what has been typed of the word there. After a dot they are the members.
pub fn complete(
    language: Language,
    dialect: Dialect,
    sources: &[Arc<Source>],
    file: usize,
    offset: usize,
) -> (Range<usize>, Vec<Completion>) {
    match language {
        Language::Mnemocode => mnemocode::editing::complete(sources, file, offset),
        Language::StructuredText => labtwin_st::editing::complete(target(dialect), sources, file, offset),
    }
}
