//! A message that keeps its key and arguments until someone shows it.

use std::{fmt, io};

use crate::{Language, catalogue};

/// Makes a [`Text`] from a key in `assets/locales` and its named arguments.
///
/// The key must be a literal, so that a test can hold the code against the catalogue.
#[macro_export]
macro_rules! text {
    ($key:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::Text::Message {
            key: $key,
            arguments: vec![$((stringify!($name), $crate::Argument::from($value))),*],
        }
    };
}

/// Words for people. `Display` gives them in the user's language.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Text {
    /// A Fluent message. Make it with [`text!`].
    Message {
        /// The message's identifier.
        key: &'static str,
        /// The values of its variables.
        arguments: Vec<(&'static str, Argument)>,
    },
    /// What reads the same in every language: a name, an address, a user's own words.
    Verbatim(String),
}

impl Text {
    /// Text that needs no translation.
    pub fn verbatim(text: impl fmt::Display) -> Self {
        Self::Verbatim(text.to_string())
    }

    /// Its words in one language, whichever the user has chosen.
    pub fn in_language(&self, language: Language) -> String {
        match self {
            Self::Message { key, arguments } => catalogue::format(language, key, arguments),
            Self::Verbatim(text) => text.clone(),
        }
    }

    /// For the value of a tag, which scripts read and a replay must repeat.
    pub fn in_english(&self) -> String {
        self.in_language(Language::English)
    }

    /// The Fluent key, by which a test can tell messages apart in any language.
    pub fn key(&self) -> Option<&'static str> {
        match self {
            Self::Message { key, .. } => Some(key),
            Self::Verbatim(_) => None,
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Message { key, arguments } => {
                f.pad(&catalogue::format(Language::current(), key, arguments))
            }
            Self::Verbatim(text) => f.pad(text),
        }
    }
}

impl std::error::Error for Text {}

/// The value of one Fluent variable.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Argument {
    /// A whole number, which can select a plural form.
    Number(i128),
    /// Anything else.
    Text(Text),
}

macro_rules! numbers_are_arguments {
    ($($number:ty),*) => {$(
        impl From<$number> for Argument {
            fn from(number: $number) -> Self {
                Self::Number(number as i128)
            }
        }
    )*};
}
numbers_are_arguments!(u8, u16, u32, u64, usize, i8, i16, i32, i64, i128);

macro_rules! strings_are_arguments {
    ($($string:ty),*) => {$(
        impl From<$string> for Argument {
            fn from(string: $string) -> Self {
                Self::Text(Text::Verbatim(string.into()))
            }
        }
    )*};
}
strings_are_arguments!(&str, String, &String, char);

impl From<Text> for Argument {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

/// Why the system refused, in plain words where the cause is a common one.
pub fn io_cause(error: &io::Error) -> Text {
    match error.kind() {
        io::ErrorKind::NotFound => text!("io-not-found"),
        io::ErrorKind::PermissionDenied => text!("io-permission-denied"),
        io::ErrorKind::StorageFull => text!("io-disk-full"),
        io::ErrorKind::IsADirectory => text!("io-is-folder"),
        _ => Text::verbatim(error),
    }
}
