//! Lines of words. Mnemocode has no expressions, so a word is whatever stands between separators.

use std::ops::Range;
use std::sync::Arc;

use labtwin_core::parse_integer;
use labtwin_text::{Diagnostic, Place, Source, Text};

/// A word, and where it was written. After `#def` the two can differ.
#[derive(Debug, Clone)]
pub struct Word {
    pub text: Arc<str>,
    pub place: Place,
}

impl Word {
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    /// The form under which a name is looked up.
    pub fn key(&self) -> String {
        self.text.to_lowercase()
    }

    pub fn error(&self, message: Text) -> Diagnostic {
        Diagnostic::error(message).at(self.place.clone())
    }

    pub fn warning(&self, message: Text) -> Diagnostic {
        Diagnostic::warning(message).at(self.place.clone())
    }

    /// Its value as `12`, `-3`, `$FF`, `%1010` or `'A'`.
    pub fn integer(&self) -> Option<i128> {
        match self.text.as_bytes() {
            [b'\'', letter, b'\''] => Some(i128::from(*letter)),
            [b'%', b'0' | b'1', ..] => i128::from_str_radix(&self.text[1..], 2).ok(),
            _ => parse_integer(&self.text),
        }
    }
}

/// Splits `name[2].bit` into `name` and `[2].bit`.
pub fn split_name(word: &str) -> (&str, &str) {
    word.split_at(word.find(['.', '~', '[']).unwrap_or(word.len()))
}

pub fn is_name(word: &str) -> bool {
    let is_letter = |letter: char| letter.is_alphabetic() || letter == '_';
    word.starts_with(is_letter) && word.chars().all(|letter| is_letter(letter) || letter.is_ascii_digit())
}

/// The spans of one line's words. A comment is not among them.
pub fn word_spans(line: &str) -> Vec<Range<usize>> {
    let is_comparison = |letter: char| matches!(letter, '=' | '<' | '>' | '!');
    let mut spans = Vec::new();
    let mut start = 0;
    while let Some(first) = line[start..].chars().next().filter(|first| *first != ';') {
        let rest = &line[start + first.len_utf8()..];
        let further = match first {
            _ if first.is_whitespace() => Some(0),
            ',' | ':' => Some(0),
            '"' | '\'' => rest.find(first).map(|quote| quote + 1),
            _ if is_comparison(first) => rest.find(|letter| !is_comparison(letter)),
            _ => rest.find(|letter: char| {
                letter.is_whitespace() || is_comparison(letter) || ",:;".contains(letter)
            }),
        };
        let end = start + first.len_utf8() + further.unwrap_or(rest.len());
        spans.extend((!first.is_whitespace()).then_some(start..end));
        start = end;
    }
    spans
}

/// The lines that have words.
pub fn lines(source: &Arc<Source>) -> impl Iterator<Item = Vec<Word>> {
    let mut next_start = 0;
    let words = move |line: &str| -> Vec<Word> {
        let start = next_start;
        next_start += line.len() + 1;
        let word = |span: Range<usize>| Word {
            text: line[span.clone()].into(),
            place: Place::new(source, start + span.start..start + span.end),
        };
        word_spans(line).into_iter().map(word).collect()
    };
    source.text.split('\n').map(words).filter(|words| !words.is_empty())
}
