//! Collects the problems of one compilation.

use std::collections::BTreeSet;
use std::sync::Arc;

use labtwin_text::{Diagnostic, Diagnostics, Place, Severity, Source, Text, did_you_mean};

use crate::dialect::Tolerance;

/// A stretch of one of the sources.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// The index of the source.
    pub file: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// From the start of this to the end of `last`.
    #[must_use]
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    /// The bytes.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub(crate) struct Problem {
    pub severity: Severity,
    pub span: Span,
    pub message: Text,
    hint: Option<Text>,
}

impl Problem {
    pub fn hint(&mut self, hint: impl Into<Option<Text>>) -> &mut Self {
        self.hint = hint.into().or(self.hint.take());
        self
    }

    /// For `return`: the work that found the problem has no result.
    pub fn fail<T>(&self) -> Option<T> {
        None
    }
}

#[derive(Default)]
pub(crate) struct Report {
    pub problems: Vec<Problem>,
    suggestions: usize,
}

impl Report {
    fn add(&mut self, severity: Severity, span: Span, message: Text) -> &mut Problem {
        self.problems.push_mut(Problem { severity, span, message, hint: None })
    }

    pub fn error(&mut self, span: Span, message: Text) -> &mut Problem {
        self.add(Severity::Error, span, message)
    }

    pub fn warning(&mut self, span: Span, message: Text) -> &mut Problem {
        self.add(Severity::Warning, span, message)
    }

    /// Reports as much as the dialect minds.
    pub fn object(&mut self, tolerance: Tolerance, span: Span, message: Text, hint: impl Into<Option<Text>>) {
        match tolerance {
            Tolerance::Accept => {}
            Tolerance::Warn => _ = self.warning(span, message).hint(hint),
            Tolerance::Refuse => _ = self.error(span, message).hint(hint),
        }
    }

    /// A suggestion compares with every name, so only as many are made as can be shown.
    pub fn suggest<'a>(&mut self, word: &str, known: impl Iterator<Item = &'a str>) -> Option<Text> {
        self.suggestions += 1;
        // Any letter is one slip away from any other.
        (self.may_suggest() && word.len() > 1).then(|| did_you_mean(word, known)).flatten()
    }

    pub fn may_suggest(&self) -> bool {
        self.suggestions <= Diagnostics::LIMIT
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.severity == Severity::Error)
    }

    /// The problems in the order of the text, each once. Warnings are kept for the user's own files.
    pub fn finish(mut self, sources: &[Arc<Source>], user_files: usize) -> Diagnostics {
        self.problems.sort_by_key(|problem| (problem.span.file, problem.span.start));
        let mut diagnostics = Diagnostics::default();
        let mut seen = BTreeSet::new();
        let mut accented = None;
        for Problem { severity, span, message, hint } in self.problems {
            // Of what cannot be a name, nothing more is worth saying.
            if accented == Some(span) {
                continue;
            }
            if message.key() == Some("st-name-accented") {
                accented = Some(span);
            }
            let is_wanted = severity == Severity::Error || (span.file as usize) < user_files;
            if is_wanted && seen.insert((span, message.key())) {
                let place = sources.get(span.file as usize).map(|source| Place::new(source, span.range()));
                diagnostics.push(Diagnostic { severity, message, place, hint: hint.map(Box::new) });
            }
        }
        diagnostics
    }
}
