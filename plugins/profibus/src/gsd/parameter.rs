//! User parameters: named values at fixed places in the bytes of Set_Prm.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use labtwin_text::{Diagnostic, text};
use serde::de::{self, Deserialize, Deserializer, Visitor};

use super::statement::{number, tidy};

/// How many choices a hint lists.
const LISTED_CHOICES: usize = 12;

/// The user parameters of a station or of one module.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct ParameterBlock {
    /// The bytes before any value is put in.
    pub bytes: Vec<u8>,
    /// The values that the user can choose.
    pub fields: Vec<Field>,
}

impl ParameterBlock {
    /// The name of each field in a scene. Where a name repeats, the second is `NAME#2`.
    pub fn names(&self) -> Vec<String> {
        let mut seen: BTreeMap<String, usize> = BTreeMap::new();
        let name = |field: &Field| {
            let name = &field.parameter.name;
            let count = seen.entry(name.to_lowercase()).or_default();
            *count += 1;
            if *count == 1 { name.clone() } else { format!("{name}#{count}") }
        };
        self.fields.iter().map(name).collect()
    }
}

/// A parameter at its place in a block.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Field {
    /// Its first byte.
    pub offset: usize,
    /// What it is. Many modules can share one.
    pub parameter: Arc<Parameter>,
}

impl Field {
    /// Puts a value into its block's bytes, which grow if they must.
    pub fn put(&self, value: i64, bytes: &mut Vec<u8>) {
        let size = self.parameter.kind.bytes();
        bytes.resize(bytes.len().max(self.offset + size), 0);
        let place = &mut bytes[self.offset..][..size];
        match self.parameter.kind {
            Kind::Bits { first, last } => {
                let mask = (0xFF >> (7 - last)) & (0xFF << first);
                place[0] = place[0] & !mask | (value << first) as u8 & mask;
            }
            Kind::Unsigned(_) | Kind::Signed(_) => place.copy_from_slice(&value.to_be_bytes()[8 - size..]),
        }
    }
}

/// One value that the user can choose.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Parameter {
    /// Its name, with runs of blanks made one.
    pub name: String,
    /// How it is stored.
    pub kind: Kind,
    /// Its value if none is chosen.
    pub default: i64,
    /// The values that the device takes.
    pub allowed: Allowed,
    /// The words for some of those values.
    pub texts: Arc<BTreeMap<i64, String>>,
}

/// How a parameter is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Some bits of one byte.
    Bits {
        /// The least significant.
        first: u8,
        /// The most significant.
        last: u8,
    },
    /// 1, 2 or 4 bytes, high byte first.
    Unsigned(u8),
    /// The same in two's complement.
    Signed(u8),
}

impl Kind {
    /// How many bytes it touches.
    pub fn bytes(self) -> usize {
        match self {
            Self::Bits { .. } => 1,
            Self::Unsigned(bytes) | Self::Signed(bytes) => bytes.into(),
        }
    }

    /// The values that fit.
    pub fn range(self) -> RangeInclusive<i64> {
        match self {
            Self::Bits { first, last } => 0..=(2 << (last - first)) - 1,
            Self::Unsigned(bytes) => 0..=(1 << (8 * bytes)) - 1,
            Self::Signed(bytes) => -(1 << (8 * bytes - 1))..=(1 << (8 * bytes - 1)) - 1,
        }
    }
}

/// The values that a device takes for a parameter.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Allowed {
    /// All from one to another.
    Range(RangeInclusive<i64>),
    /// Only these.
    List(Vec<i64>),
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Range(run) => text!("gsd-range", low = *run.start(), high = *run.end()).fmt(f),
            Self::List(values) => f.pad(&values.iter().map(i64::to_string).collect::<Vec<_>>().join(", ")),
        }
    }
}

impl Parameter {
    /// Whether the device takes this value.
    pub fn allows(&self, value: i64) -> bool {
        let is_listed = match &self.allowed {
            Allowed::Range(run) => run.contains(&value),
            Allowed::List(values) => values.contains(&value),
        };
        value == self.default || (is_listed && self.kind.range().contains(&value))
    }

    /// The allowed values that have words.
    pub fn choices(&self) -> impl Iterator<Item = (i64, &str)> {
        let all = self.texts.iter().map(|(value, text)| (*value, text.as_str()));
        all.filter(|(value, _)| self.allows(*value))
    }

    /// Whether it holds its module's slot, which a configuration tool fills in.
    pub fn is_slot_number(&self) -> bool {
        self.name.eq_ignore_ascii_case("[SlotNumber]")
    }

    /// The number that a setting stands for.
    pub fn value(&self, setting: &Setting) -> Result<i64, Diagnostic> {
        let value = match setting {
            Setting::Number(value) => Some(*value),
            Setting::Text(words) => {
                let words = tidy(words).to_lowercase();
                let named = self.choices().find(|(_, text)| text.to_lowercase() == words);
                named.map(|(value, _)| value).or_else(|| number(&words))
            }
        };
        value.filter(|value| self.allows(*value)).ok_or_else(|| {
            let mut choices: Vec<_> =
                self.choices().map(|(value, text)| format!("{value} \"{text}\"")).collect();
            if choices.len() > LISTED_CHOICES {
                choices.truncate(LISTED_CHOICES);
                choices.push("…".to_owned());
            }
            let values = if choices.is_empty() { self.allowed.to_string() } else { choices.join(", ") };
            Diagnostic::error(text!("gsd-bad-value", name = &self.name, value = setting.to_string()))
                .hint(text!("gsd-takes", values = values))
        })
    }
}

/// A value as a user gives it: a number, or the GSD's words for one.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Setting {
    /// The number itself.
    Number(i64),
    /// Its words, or else its digits.
    Text(String),
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => value.fmt(f),
            Self::Text(words) => words.fmt(f),
        }
    }
}

impl<'de> Deserialize<'de> for Setting {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SettingVisitor)
    }
}

struct SettingVisitor;

impl Visitor<'_> for SettingVisitor {
    type Value = Setting;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", text!("gsd-setting"))
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Setting, E> {
        Ok(Setting::Number(value.into()))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Setting, E> {
        Ok(Setting::Number(value))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Setting, E> {
        Ok(i64::try_from(value).map_or_else(|_| Setting::Text(value.to_string()), Setting::Number))
    }

    fn visit_str<E: de::Error>(self, words: &str) -> Result<Setting, E> {
        Ok(Setting::Text(words.to_owned()))
    }
}
