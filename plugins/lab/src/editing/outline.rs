//! Where the parts of a bracketed RON value lie in the text. RON's own parser finds them.

use std::fmt;
use std::ops::Range;

use ron::value::RawValue;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};

use crate::syntax::{options, whole_value};

/// A field of a struct, an entry of a map or an element of a list.
#[derive(Debug, Clone)]
pub struct Item {
    /// A field's name, or a key without its quotes. Empty in a list, and where the key is no string.
    pub key: String,
    /// The key as written. Empty in a list.
    pub key_span: Range<usize>,
    pub value: Range<usize>,
    /// Just past its comma, if it has one.
    pub comma_end: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Outline {
    /// Between the brackets.
    pub inside: Range<usize>,
    pub items: Vec<Item>,
}

impl Outline {
    /// The file's outermost value.
    pub fn of_file(text: &str) -> Option<Self> {
        Self::of(text, whole_value(text)?)
    }

    /// A struct with or without a name, a map or a list.
    pub fn of(text: &str, value: Range<usize>) -> Option<Self> {
        let written = text[value.clone()].trim_start_matches(is_in_name).trim_start();
        let item = |key: String, key_span: Range<usize>, raw: &RawValue| {
            let after = past_blanks(&text[span(text, raw.get_ron()).end..]);
            let comma_end = after.strip_prefix(',').map(|rest| text.len() - rest.len());
            Item { key, key_span, value: span(text, raw.trim().get_ron()), comma_end }
        };
        let items = match written.chars().next()? {
            '(' => {
                let Fields(fields) = options().from_str(written).ok()?;
                fields
                    .into_iter()
                    .map(|(Name(name), raw)| item(name.to_owned(), span(text, name), raw))
                    .collect()
            }
            '{' => {
                let Pairs(pairs) = options().from_str(written).ok()?;
                let entry = |(key, raw): (&RawValue, _)| {
                    item(key.into_rust().unwrap_or_default(), span(text, key.trim().get_ron()), raw)
                };
                pairs.into_iter().map(entry).collect()
            }
            '[' => {
                let elements: Vec<&RawValue> = options().from_str(written).ok()?;
                let start = |raw: &RawValue| span(text, raw.trim().get_ron()).start;
                elements.into_iter().map(|raw| item(String::new(), start(raw)..start(raw), raw)).collect()
            }
            _ => return None,
        };
        Some(Self { inside: span(text, written).start + 1..value.end - 1, items })
    }

    /// Names ignore letter case.
    pub fn item(&self, key: &str) -> Option<&Item> {
        self.items.iter().find(|item| item.key.eq_ignore_ascii_case(key))
    }

    /// The parts of one of its items.
    pub fn inner(&self, text: &str, key: &str) -> Option<Self> {
        Self::of(text, self.item(key)?.value.clone())
    }
}

pub fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// What follows the blanks and comments with which `rest` begins. Block comments nest.
fn past_blanks(mut rest: &str) -> &str {
    let mut depth = 0;
    loop {
        rest = rest.trim_start();
        let length = match rest.get(..2) {
            Some("//") if depth == 0 => rest.find('\n').unwrap_or(rest.len()),
            Some(mark @ ("/*" | "*/")) if depth > 0 || mark == "/*" => {
                depth += if mark == "/*" { 1 } else { -1 };
                2
            }
            _ if depth == 0 || rest.is_empty() => return rest,
            _ => rest.ceil_char_boundary(1),
        };
        rest = &rest[length..];
    }
}

fn span(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

struct Name<'a>(&'a str);
struct Fields<'a>(Vec<(Name<'a>, &'a RawValue)>);
struct Pairs<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'de> Deserialize<'de> for Name<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Borrower;
        impl<'de> Visitor<'de> for Borrower {
            type Value = Name<'de>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a name")
            }

            fn visit_borrowed_str<E>(self, name: &'de str) -> Result<Name<'de>, E> {
                Ok(Name(name))
            }
        }
        deserializer.deserialize_identifier(Borrower)
    }
}

struct Collector<Key>(std::marker::PhantomData<Key>);

impl<'de, Key: Deserialize<'de>> Visitor<'de> for Collector<Key> {
    type Value = Vec<(Key, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("brackets")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

impl<'de> Deserialize<'de> for Fields<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("", &[], Collector(std::marker::PhantomData)).map(Self)
    }
}

impl<'de> Deserialize<'de> for Pairs<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Collector(std::marker::PhantomData)).map(Self)
    }
}
