//! The types of parameters, and how people write their values.

use std::fmt;

use labtwin_core::decode::{hex, parse_hex_pairs};
use labtwin_core::{Value, ValueType, parse_integer};
use labtwin_text::{Text, text};
use serde::{Deserialize, Serialize};

const UNITS: [(u16, &str); 10] = [
    (1000, "K"),
    (1001, "°C"),
    (1010, "m"),
    (1013, "mm"),
    (1133, "kPa"),
    (1137, "bar"),
    (1138, "mbar"),
    (1342, "%"),
    (1349, "m³/h"),
    (1351, "L/s"),
];

/// A block's mode, as its bit in TARGET_MODE and MODE_BLK.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mode(pub u8);

#[allow(missing_docs, reason = "they are the profile's modes")]
impl Mode {
    pub const OUT_OF_SERVICE: Self = Self(0x80);
    pub const MANUAL: Self = Self(0x10);
    pub const AUTO: Self = Self(0x08);
    pub const REMOTE_CASCADE: Self = Self(0x02);
    /// Every mode's bit and name.
    pub const NAMES: [(u8, &str); 5] =
        [(0x80, "OS"), (0x20, "LO"), (0x10, "Man"), (0x08, "Auto"), (0x02, "RCas")];
}

/// The names of its bits, with `+` between them.
impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let set: Vec<_> = Self::NAMES.into_iter().filter(|(bit, _)| self.0 & bit != 0).collect();
        match set.iter().map(|(bit, _)| bit).sum::<u8>() == self.0 && self.0 != 0 {
            true => f.write_str(&set.into_iter().map(|(_, name)| name).collect::<Vec<_>>().join("+")),
            false => write!(f, "16#{:02X}", self.0),
        }
    }
}

/// What a parameter's bytes mean. The parts of a value are written with blanks between them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum DataType {
    /// `255`.
    U8,
    /// `65535`.
    U16,
    /// `4294967295`.
    U32,
    /// `21.5`.
    Float,
    /// So many characters, padded with blanks.
    Text(u8),
    /// So many bytes: `01 0A`.
    Bytes(u8),
    /// A unit's code or sign: `mbar`.
    Unit,
    /// `Auto`.
    Mode,
    /// The actual, the permitted and the normal mode: `Auto OS+Man+Auto Auto`.
    Modes,
    /// A value and its status: `21.5 16#80`. Without a status it is good.
    Value,
    /// The values at 100 % and at 0 %: `100 0`.
    Range,
    /// The same, a unit and the decimals: `100 0 % 1`.
    Scale,
    /// A status, a value, and 1 to use them: `16#80 50 1`.
    Simulate,
}

/// One number within a value.
#[derive(Clone, Copy)]
enum Part {
    Whole(usize),
    Signed,
    Float,
    Status,
    Unit,
    Mode,
}

impl Part {
    fn size(self) -> usize {
        match self {
            Self::Whole(size) => size,
            Self::Float => 4,
            Self::Unit => 2,
            Self::Signed | Self::Status | Self::Mode => 1,
        }
    }

    fn parse(self, word: &str) -> Result<Vec<u8>, Text> {
        let plain = |sign: &str| sign.replace('°', "").replace('³', "3").to_lowercase();
        let number = match self {
            Self::Float => {
                let infinite = [("inf", f32::INFINITY), ("-inf", f32::NEG_INFINITY)];
                let infinite = infinite.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
                // The sum makes a plain zero of `-0`, which is shown as one.
                let finite = || ValueType::REAL.parse(word).map(|value| value.real() as f32 + 0.0);
                infinite.map_or_else(finite, |(_, number)| Ok(number))?.to_bits().into()
            }
            Self::Signed => ValueType::SINT.parse(word)?.int(),
            Self::Unit if parse_integer(word).is_none() => {
                let unit = UNITS.into_iter().find(|(_, sign)| plain(sign) == plain(word));
                let known = || UNITS.map(|(_, sign)| sign).join(", ");
                unit.ok_or_else(|| text!("pa-value-unknown", written = word, known = known()))?.0.into()
            }
            Self::Mode if parse_integer(word).is_none() => word.split('+').try_fold(0, |bits, word| {
                let mode = Mode::NAMES.into_iter().find(|(_, name)| name.eq_ignore_ascii_case(word));
                let known = || Mode::NAMES.map(|(_, name)| name).join(", ");
                mode.map(|(bit, _)| bits | i128::from(bit))
                    .ok_or_else(|| text!("pa-value-unknown", written = word, known = known()))
            })?,
            _ => ValueType::integer("UDINT", 0, (1 << (8 * self.size())) - 1).parse(word)?.int(),
        };
        Ok(number.to_be_bytes()[16 - self.size()..].to_vec())
    }

    fn show(self, bytes: &[u8]) -> String {
        let number = bytes.iter().fold(0, |number, byte| number << 8 | u32::from(*byte));
        match self {
            Self::Whole(_) => number.to_string(),
            Self::Signed => (number as i8).to_string(),
            Self::Float => Value::from(f32::from_bits(number)).to_string(),
            Self::Status => format!("16#{number:02X}"),
            Self::Mode => Mode(number as u8).to_string(),
            Self::Unit => {
                let unit = UNITS.into_iter().find(|(code, _)| u32::from(*code) == number);
                unit.map_or_else(|| number.to_string(), |(_, sign)| sign.to_owned())
            }
        }
    }
}

impl DataType {
    /// One of each kind, for a list to choose from.
    pub const ALL: [Self; 13] = [
        Self::U8,
        Self::U16,
        Self::U32,
        Self::Float,
        Self::Text(16),
        Self::Bytes(4),
        Self::Unit,
        Self::Mode,
        Self::Modes,
        Self::Value,
        Self::Range,
        Self::Scale,
        Self::Simulate,
    ];

    fn parts(self) -> &'static [Part] {
        match self {
            Self::U8 => &[Part::Whole(1)],
            Self::U16 => &[Part::Whole(2)],
            Self::U32 => &[Part::Whole(4)],
            Self::Float => &[Part::Float],
            Self::Text(_) | Self::Bytes(_) => &[],
            Self::Unit => &[Part::Unit],
            Self::Mode => &[Part::Mode],
            Self::Modes => &[Part::Mode; 3],
            Self::Value => &[Part::Float, Part::Status],
            Self::Range => &[Part::Float; 2],
            Self::Scale => &[Part::Float, Part::Float, Part::Unit, Part::Signed],
            Self::Simulate => &[Part::Status, Part::Float, Part::Whole(1)],
        }
    }

    /// In bytes.
    pub fn size(self) -> usize {
        match self {
            Self::Text(size) | Self::Bytes(size) => size.into(),
            _ => self.parts().iter().map(|part| part.size()).sum(),
        }
    }

    /// Where its floats begin.
    pub fn floats(self) -> &'static [usize] {
        match self {
            Self::Float | Self::Value => &[0],
            Self::Range | Self::Scale => &[0, 4],
            Self::Simulate => &[1],
            _ => &[],
        }
    }

    /// How to write a value of it.
    pub fn form(self) -> Text {
        match self {
            Self::U8 | Self::U16 | Self::U32 | Self::Float => text!("pa-form-number"),
            Self::Text(size) => text!("pa-form-text", size = size),
            Self::Bytes(size) => text!("pa-form-bytes", size = size),
            Self::Unit => text!("pa-form-unit"),
            Self::Mode => text!("pa-form-mode"),
            Self::Modes => text!("pa-form-modes"),
            Self::Value => text!("pa-form-value"),
            Self::Range => text!("pa-form-range"),
            Self::Scale => text!("pa-form-scale"),
            Self::Simulate => text!("pa-form-simulate"),
        }
    }

    /// The bytes of a written value. Nothing means zeros or blanks.
    pub fn parse(self, written: &str) -> Result<Vec<u8>, Text> {
        let wrong = || text!("value-refused", written = written, expected = self.form());
        let mut words: Vec<&str> = written.split_whitespace().collect();
        let bytes = match self {
            Self::Text(size) if written.bytes().all(|letter| matches!(letter, b' '..=b'~')) => {
                format!("{:1$}", written.trim_end(), size.into()).into_bytes()
            }
            Self::Text(_) => return Err(wrong()),
            _ if words.is_empty() => vec![0; self.size()],
            Self::Bytes(_) => parse_hex_pairs(written).ok_or_else(wrong)?,
            _ => {
                if self == Self::Value && words.len() == 1 {
                    words.push("16#80");
                }
                if words.len() != self.parts().len() {
                    return Err(wrong());
                }
                let parts = self.parts().iter().zip(words).map(|(part, word)| part.parse(word));
                parts.collect::<Result<Vec<_>, _>>()?.concat()
            }
        };
        if bytes.len() == self.size() { Ok(bytes) } else { Err(wrong()) }
    }

    /// What [`DataType::parse`] reads. Bytes of another length show in hex.
    pub fn show(self, mut bytes: &[u8]) -> String {
        match self {
            _ if bytes.len() != self.size() => hex(bytes),
            Self::Bytes(_) => hex(bytes),
            Self::Text(_) => {
                let shown = |byte: &u8| if byte.is_ascii_graphic() { char::from(*byte) } else { ' ' };
                bytes.iter().map(shown).collect::<String>().trim_end().to_owned()
            }
            _ => {
                let shown = |part: &Part| part.show(bytes.split_off(..part.size()).unwrap_or_default());
                self.parts().iter().map(shown).collect::<Vec<_>>().join(" ")
            }
        }
    }

    /// The number in a value: its first float, or else its bytes as one whole number.
    pub fn number(self, bytes: &[u8]) -> f64 {
        match self.floats().first().and_then(|at| bytes.get(*at..)?.first_chunk()) {
            Some(float) => f32::from_be_bytes(*float).into(),
            None if bytes.len() <= 4 => bytes.iter().fold(0.0, |sum, byte| sum * 256.0 + f64::from(*byte)),
            None => 0.0,
        }
    }
}

/// As a file writes it: `Float`, `Text(16)`.
impl fmt::Display for DataType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}
