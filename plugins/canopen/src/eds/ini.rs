//! Sections and keys, with their places in the file.

use std::ops::Range;
use std::sync::Arc;

use labtwin_text::{Diagnostic, Diagnostics, Place, Source, text};

/// A stretch of the file, without the spaces around it.
#[derive(Debug, Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    start: usize,
}

impl<'a> Word<'a> {
    pub fn place(&self, source: &Arc<Source>) -> Place {
        Place::new(source, self.start..self.start + self.text.len())
    }

    fn part(&self, range: Range<usize>) -> Self {
        let text = &self.text[range.clone()];
        Self { text: text.trim(), start: self.start + range.start + text.len() - text.trim_start().len() }
    }

    /// What stands before a comment.
    pub fn uncommented(&self) -> Word<'a> {
        self.part(0..self.text.find(';').unwrap_or(self.text.len()))
    }
}

pub struct Section<'a> {
    pub name: Word<'a>,
    /// Keys and their values.
    pub pairs: Vec<(Word<'a>, Word<'a>)>,
}

impl<'a> Section<'a> {
    /// The key's value, unless it is empty.
    pub fn text(&self, key: &str) -> Option<Word<'a>> {
        let (_, value) = self.pairs.iter().rfind(|(name, _)| name.text.eq_ignore_ascii_case(key))?;
        Some(*value).filter(|value| !value.text.is_empty())
    }

    /// The value of a key that is no free text, so that a comment may follow it.
    pub fn word(&self, key: &str) -> Option<Word<'a>> {
        self.text(key).map(|value| value.uncommented()).filter(|value| !matches!(value.text, "" | "-"))
    }
}

pub fn sections<'a>(source: &'a Arc<Source>, problems: &mut Diagnostics) -> Vec<Section<'a>> {
    let file = Word { text: &source.text, start: 0 };
    let mut sections = Vec::<Section<'a>>::new();
    let mut start = 0;
    for whole in source.text.split_inclusive('\n') {
        let line = file.part(start..start + whole.len());
        start += whole.len();
        let mut refuse = |message| problems.push(Diagnostic::error(message).at(line.place(source)));
        if line.text.is_empty() || line.text.starts_with([';', '#']) {
            continue;
        }
        if line.text.starts_with('[') {
            let end = line.text.find(']').unwrap_or_else(|| {
                refuse(text!("eds-section-unclosed"));
                line.text.len()
            });
            sections.push(Section { name: line.part(1..end), pairs: Vec::new() });
            continue;
        }
        match (line.text.find('='), sections.last_mut()) {
            (Some(at), Some(section)) => {
                section.pairs.push((line.part(0..at), line.part(at + 1..line.text.len())))
            }
            (None, Some(section)) if section.name.text.eq_ignore_ascii_case("Comments") => {}
            (None, Some(_)) => refuse(text!("eds-line-unreadable")),
            (_, None) => {
                // Whatever this file is, more errors would only bury this one.
                refuse(text!("eds-no-section-yet"));
                break;
            }
        }
    }
    sections
}
