//! Reading RON so that every problem has its place and a message of our own.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use labtwin_text::{Diagnostic, Place, Source, Text, did_you_mean, text};
use ron::error::{Error, SpannedError};
use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};

const MAX_NESTING: usize = 32;

pub fn options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
        .with_recursion_limit(MAX_NESTING)
}

/// Reads `part`, which is a slice of the source's text.
pub fn parse<'a, T: Deserialize<'a>>(source: &Arc<Source>, part: &'a str) -> Result<T, Diagnostic> {
    if source.text.trim().is_empty() {
        let empty = Diagnostic::error(text!("scene-empty-file")).hint(text!("scene-empty-file-hint"));
        return Err(empty.at(Place::new(source, 0..0)));
    }
    options().from_str(part).map_err(|SpannedError { code, span }| {
        let (base, lines) = (span_of(source, part).start, Source::new("", part));
        let [start, end] = [span.start, span.end].map(|at| base + lines.offset(at.line, at.col));
        let span = culprit(&source.text, start..end.max(start), &code);
        explain(code).at(Place::new(source, span))
    })
}

/// Where a file's one value lies, without the blanks and comments around it.
pub fn whole_value(text: &str) -> Option<Range<usize>> {
    // A raw value may not end in a comment, which a file may.
    let ended = format!("{text}\n");
    let value = options().from_str::<&RawValue>(&ended).ok()?.trim().get_ron();
    let start = value.as_ptr().addr() - ended.as_ptr().addr();
    Some(start..start + value.len())
}

/// Where a slice of the source's text lies in it.
pub fn span_of(source: &Source, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - source.text.as_ptr().addr();
    start..start + part.len()
}

/// RON marks what it read last, which may be blank or only the end of the wrong word.
fn culprit(text: &str, span: Range<usize>, error: &Error) -> Range<usize> {
    let word = match error {
        Error::NoSuchEnumVariant { found, .. } | Error::NoSuchStructField { found, .. } => found.as_str(),
        Error::DuplicateStructField { field, .. } => field,
        _ => "",
    };
    if let Some(start) = text[..span.end].rfind(word).filter(|_| !word.is_empty()) {
        return start..start + word.len();
    }
    let marked = text[span.clone()].trim();
    match error {
        Error::Message(_) | Error::InvalidValueForType { .. } if !marked.is_empty() => {
            let start = span.end - text[span].trim_start().len();
            start..start + marked.len()
        }
        _ => {
            let next = text[span.end..].find(|letter: char| !letter.is_whitespace());
            let start = next.map_or(text.trim_end().len(), |skipped| span.end + skipped);
            start..start + 1
        }
    }
}

fn explain(error: Error) -> Diagnostic {
    let unknown = |message: Text, found: &str, known: &[&str]| {
        Diagnostic::error(message)
            .hint(text!("scene-known-names", names = known.join(", ")))
            .hint(did_you_mean(found, known.iter().copied()))
    };
    let expected = |what: Text| Diagnostic::error(text!("scene-expected", what = what));
    let sign = |sign: &str| expected(Text::verbatim(format!("`{sign}`"))).hint(text!("scene-brackets-hint"));
    match error {
        Error::NoSuchStructField { expected, found, .. } => {
            unknown(text!("scene-unknown-field", name = &found), &found, expected)
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            unknown(text!("scene-unknown-kind", name = &found), &found, expected)
        }
        Error::MissingStructField { field, .. } => {
            Diagnostic::error(text!("scene-missing-field", name = field))
                .hint(text!("scene-missing-field-hint", name = field))
        }
        Error::DuplicateStructField { field, .. } => {
            Diagnostic::error(text!("scene-repeated-field", name = field))
                .hint(text!("scene-repeated-field-hint"))
        }
        Error::Eof | Error::ExpectedStringEnd | Error::UnclosedBlockComment => {
            Diagnostic::error(text!("scene-ends-early")).hint(text!("scene-brackets-hint"))
        }
        Error::ExpectedComma => expected(Text::verbatim("`,`")).hint(text!("scene-comma-hint")),
        Error::ExpectedMapColon => expected(Text::verbatim("`:`")).hint(text!("scene-colon-hint")),
        Error::ExpectedArray => sign("["),
        Error::ExpectedArrayEnd => sign("]"),
        Error::ExpectedMap => sign("{"),
        Error::ExpectedMapEnd => sign("}"),
        Error::ExpectedStructLikeEnd | Error::ExpectedOptionEnd => sign(")"),
        Error::ExpectedStructLike
        | Error::ExpectedNamedStructLike(_)
        | Error::ExpectedDifferentStructName { .. } => sign("("),
        Error::TrailingCharacters => expected(text!("scene-the-end")).hint(text!("scene-brackets-hint")),
        Error::ExpectedString => expected(text!("scene-a-string")).hint(text!("scene-quotes-hint")),
        Error::ExpectedBoolean => expected(text!("scene-a-boolean")).hint(text!("scene-quotes-hint")),
        Error::ExpectedInteger | Error::IntegerOutOfBounds | Error::InvalidIntegerDigit { .. } => {
            expected(text!("scene-an-integer")).hint(text!("scene-number-hint"))
        }
        Error::ExpectedFloat => expected(text!("expected-real")).hint(text!("scene-number-hint")),
        Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_) => {
            expected(text!("scene-a-name")).hint(text!("scene-quotes-hint"))
        }
        Error::UnexpectedChar(letter) => {
            let letter = letter.escape_debug().to_string();
            Diagnostic::error(text!("scene-unexpected", letter = letter)).hint(text!("scene-syntax-hint"))
        }
        Error::InvalidEscape(_) => {
            Diagnostic::error(text!("scene-backslash")).hint(text!("scene-backslash-hint"))
        }
        Error::ExceededRecursionLimit => Diagnostic::error(text!("scene-too-deep", limit = MAX_NESTING)),
        // Our own types have put theirs into words already.
        Error::Message(message) => Diagnostic::error(Text::verbatim(message)).hint(text!("scene-value-hint")),
        other => Diagnostic::error(text!("scene-unreadable", cause = other.to_string()))
            .hint(text!("scene-syntax-hint")),
    }
}

/// A string of the scene that can be found in the file again.
#[derive(Debug, Clone, Default)]
pub struct Written {
    /// What it says.
    pub text: String,
    /// Where it lay in memory. RON copies a string that has escapes, which loses that.
    address: Option<usize>,
}

impl From<&str> for Written {
    /// Its place is wherever the file first says so.
    fn from(text: &str) -> Self {
        Self { text: text.to_owned(), address: None }
    }
}

impl Written {
    /// Where it stands in the file that it was read from.
    pub fn place(&self, source: &Arc<Source>) -> Place {
        let escaped = self.text.replace('\\', "\\\\").replace('"', "\\\"");
        let lent = self.address.and_then(|address| address.checked_sub(source.text.as_ptr().addr()));
        let start = lent.or_else(|| source.text.find(&escaped)).unwrap_or_default();
        Place::new(source, start..start + escaped.len())
    }
}

impl<'de> Deserialize<'de> for Written {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Keeper;
        impl<'de> Visitor<'de> for Keeper {
            type Value = Written;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}", text!("scene-a-string"))
            }

            fn visit_str<E>(self, text: &str) -> Result<Written, E> {
                Ok(Written { text: text.to_owned(), address: None })
            }

            fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Written, E> {
                Ok(Written { text: text.to_owned(), address: Some(text.as_ptr().addr()) })
            }
        }
        deserializer.deserialize_str(Keeper)
    }
}

/// A map that keeps the file's order, and a key that stands twice.
#[derive(Debug)]
pub struct Entries<T, Key = Written>(pub Vec<(Key, T)>);

impl<T, Key> Default for Entries<T, Key> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>, Key: Deserialize<'de>> Deserialize<'de> for Entries<T, Key> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Collector<T, Key>(PhantomData<(T, Key)>);

        impl<'de, T: Deserialize<'de>, Key: Deserialize<'de>> Visitor<'de> for Collector<T, Key> {
            type Value = Entries<T, Key>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("`{`")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Entries)
            }
        }
        deserializer.deserialize_map(Collector(PhantomData))
    }
}

/// A string that is read by its type's `FromStr`, so that an error has its place.
#[derive(Debug, Clone, Copy)]
pub struct Parsed<T>(pub T);

impl<'de, T: FromStr<Err: fmt::Display>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.trim().parse().map(Self).map_err(serde::de::Error::custom)
    }
}
