//! A problem in a user's file or call: what, where, and what to try.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use codespan_reporting::diagnostic::{Diagnostic as Report, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::{self, Chars, Config};

use crate::{Source, Text, text};

/// A longer line is named, but not shown.
const LONGEST_SHOWN_LINE: usize = 500;

/// Whether a problem stops the work.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Probably a mistake.
    Warning,
    /// The file or call cannot be used.
    Error,
}

/// A stretch of a source. It shows as `FILE:LINE:COLUMN`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    /// The file.
    pub source: Arc<Source>,
    /// Byte offsets in its text.
    pub span: Range<usize>,
}

impl Place {
    /// The place of `span`, cut to fit the text.
    pub fn new(source: &Arc<Source>, span: Range<usize>) -> Self {
        let start = source.text.floor_char_boundary(span.start);
        let end = source.text.ceil_char_boundary(span.end).max(start);
        Self { source: Arc::clone(source), span: start..end }
    }

    /// The line on which it starts, counted from 1.
    pub fn line(&self) -> usize {
        self.source.line_and_column(self.span.start).0
    }

    /// `FILE:LINE:COLUMN`, then the first line with the span underlined.
    fn excerpt(&self) -> String {
        let text = &self.source.text;
        let start = self.span.start;
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let line = &text[line_start..line_end];
        let is_printable = !line.chars().any(|letter| letter.is_control() && letter != '\t');
        let label = Label::primary((), start..self.span.end.min(line_end));
        let config = Config { chars: Chars::ascii(), ..Config::default() };
        let file = SimpleFile::new(&self.source.name, &text[..line_end]);
        (is_printable && line.len() <= LONGEST_SHOWN_LINE)
            .then(|| term::emit_into_string(&config, &file, &Report::error().with_label(label)).ok())
            .flatten()
            // The library's own first line cannot be translated.
            .and_then(|report| Some(report.split_once('\n')?.1.trim_end().to_owned()))
            .unwrap_or_else(|| format!("  --> {self}"))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.source.line_and_column(self.span.start);
        write!(f, "{}:{line}:{column}", self.source.name)
    }
}

/// One problem. `Display` gives the form for a terminal.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// What is wrong.
    pub message: Text,
    /// Where, if it is in a file.
    pub place: Option<Place>,
    /// What to try.
    pub hint: Option<Box<Text>>,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(message: Text) -> Self {
        Self { severity: Severity::Error, message, place: None, hint: None }
    }

    /// A warning with no place yet.
    pub fn warning(message: Text) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// Points at a place, unless it points at one already.
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        self.place.get_or_insert(place);
        self
    }

    /// Says what to try. `None` changes nothing.
    #[must_use]
    pub fn hint(mut self, hint: impl Into<Option<Text>>) -> Self {
        self.hint = hint.into().map(Box::new).or(self.hint);
        self
    }
}

impl From<Text> for Diagnostic {
    fn from(message: Text) -> Self {
        Self::error(message)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = self.message.clone();
        match self.severity {
            Severity::Warning => text!("diagnostic-warning", message = message).fmt(f)?,
            Severity::Error => text!("diagnostic-error", message = message).fmt(f)?,
        }
        if let Some(place) = &self.place {
            write!(f, "\n{}", place.excerpt())?;
        }
        if let Some(hint) = &self.hint {
            write!(f, "\n  {}", text!("diagnostic-hint", hint = (**hint).clone()))?;
        }
        Ok(())
    }
}

impl std::error::Error for Diagnostic {}

/// Every problem found in one pass, up to [`Diagnostics::LIMIT`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    left_out: usize,
}

impl Diagnostics {
    /// Past this many, problems are only counted.
    pub const LIMIT: usize = 100;

    /// Adds a problem. In a full list an error takes a warning's place.
    pub fn push(&mut self, problem: Diagnostic) {
        if self.kept.len() == Self::LIMIT {
            self.left_out += 1;
            match self.kept.iter().rposition(|kept| kept.severity < problem.severity) {
                Some(warning) => drop(self.kept.remove(warning)),
                None => return,
            }
        }
        self.kept.push(problem);
    }

    /// Adds all of another list.
    pub fn append(&mut self, other: Self) {
        self.left_out += other.left_out;
        other.kept.into_iter().for_each(|problem| self.push(problem));
    }

    /// The value of a result, or `None` with its problems added.
    pub fn keep<T>(&mut self, result: Result<T, impl Into<Self>>) -> Option<T> {
        result.map_err(|problems| self.append(problems.into())).ok()
    }

    /// Gives a place to the problems that have none: where their file was asked for.
    #[must_use]
    pub fn or_at(mut self, place: Option<Place>) -> Self {
        for problem in self.kept.iter_mut().filter(|problem| problem.place.is_none() && place.is_some()) {
            problem.place.clone_from(&place);
            problem.hint.get_or_insert_with(|| Box::new(text!("file-path-hint")));
        }
        self
    }

    /// Puts the problems in the order of their files and lines.
    pub fn sort(&mut self) {
        self.kept.sort_by_cached_key(|problem| {
            let place = problem.place.as_ref()?;
            Some((place.source.name.clone(), place.span.start))
        });
    }

    /// Whether any problem is an error.
    pub fn has_errors(&self) -> bool {
        self.iter().any(|problem| problem.severity == Severity::Error)
    }

    /// Whether there is no problem at all.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// The problems that were kept.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.kept.iter()
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(problem: Diagnostic) -> Self {
        Self { kept: vec![problem], left_out: 0 }
    }
}

impl From<Text> for Diagnostics {
    fn from(message: Text) -> Self {
        Diagnostic::error(message).into()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut paragraphs: Vec<String> = self.iter().map(Diagnostic::to_string).collect();
        if self.left_out > 0 {
            paragraphs.push(text!("diagnostic-more", count = self.left_out).to_string());
        }
        f.write_str(&paragraphs.join("\n\n"))
    }
}

impl std::error::Error for Diagnostics {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_shows_place_line_and_hint() {
        let source = Arc::new(Source::new("a.mos", "P 0\n  lod %X3.1\n"));
        let problem = Diagnostic::error(Text::verbatim("unknown"))
            .at(Place::new(&source, 6..9))
            .hint(text!("did-you-mean", name = "LD"));
        let expected =
            "error: unknown\n  --> a.mos:2:3\n  |\n2 |   lod %X3.1\n  |   ^^^\n  hint: did you mean `LD`?";
        assert_eq!(problem.to_string(), expected);
    }

    #[test]
    fn a_huge_or_binary_line_is_named_but_not_shown() {
        for line in ["x".repeat(10_000), "x\u{1b}[2J".to_owned()] {
            let place = Place::new(&Arc::new(Source::new("a", &line)), 0..1);
            let shown = Diagnostic::error(Text::verbatim("bad")).at(place).to_string();
            assert_eq!(shown, "error: bad\n  --> a:1:1");
        }
    }

    #[test]
    fn an_error_is_kept_behind_any_number_of_warnings() {
        let mut problems = Diagnostics::default();
        (0..150).for_each(|n| problems.push(Diagnostic::warning(Text::verbatim(n))));
        problems.push(Diagnostic::error(Text::verbatim("bad")));
        assert!(problems.has_errors());
        assert!(problems.to_string().ends_with("error: bad\n\n51 more problems are not shown"));
    }
}
