//! The data types of CiA 301, and their values as bits, bytes and words.

use labtwin_core::decode::hex;
use labtwin_core::{Domain, Value, ValueType, parse_integer};
use labtwin_text::{Text, text};

use crate::can::parse_bytes;

/// A data type, by its index in the dictionary.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct DataType(pub u16);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Unsigned(u32),
    Signed(u32),
    Real(u32),
    Letters,
    Bytes,
}

impl DataType {
    pub(crate) const BOOLEAN: Self = Self(0x01);
    pub(crate) const I8: Self = Self(0x02);
    pub(crate) const I16: Self = Self(0x03);
    pub(crate) const I32: Self = Self(0x04);
    pub(crate) const U8: Self = Self(0x05);
    pub(crate) const U16: Self = Self(0x06);
    pub(crate) const U32: Self = Self(0x07);
    pub(crate) const REAL32: Self = Self(0x08);
    pub(crate) const STRING: Self = Self(0x09);
    pub(crate) const OCTETS: Self = Self(0x0A);
    pub(crate) const DOMAIN: Self = Self(0x0F);
    pub(crate) const REAL64: Self = Self(0x11);
    pub(crate) const I64: Self = Self(0x15);
    pub(crate) const U64: Self = Self(0x1B);

    pub(crate) fn form(self) -> Form {
        let code = u32::from(self.0);
        match self.0 {
            0x01 => Form::Unsigned(1),
            0x02..=0x04 => Form::Signed(8 << (code - 0x02)),
            0x05..=0x07 => Form::Unsigned(8 << (code - 0x05)),
            0x08 => Form::Real(32),
            0x09 => Form::Letters,
            0x0C | 0x0D => Form::Unsigned(48),
            0x10 => Form::Signed(24),
            0x11 => Form::Real(64),
            0x12..=0x15 => Form::Signed(40 + 8 * (code - 0x12)),
            0x16 => Form::Unsigned(24),
            0x18..=0x1B => Form::Unsigned(40 + 8 * (code - 0x18)),
            _ => Form::Bytes,
        }
    }

    /// Its width, if it is a number.
    pub(crate) fn bits(self) -> Option<u32> {
        match self.form() {
            Form::Unsigned(bits) | Form::Signed(bits) | Form::Real(bits) => Some(bits),
            Form::Letters | Form::Bytes => None,
        }
    }

    /// Its size in bytes, if it is a number.
    pub(crate) fn size(self) -> Option<usize> {
        self.bits().map(|bits| bits.div_ceil(8) as usize)
    }

    /// As CiA 301 calls it.
    pub fn name(self) -> String {
        match (self.0, self.form()) {
            (0x01, _) => "BOOLEAN".to_owned(),
            (0x0A, _) => "OCTET_STRING".to_owned(),
            (0x0B, _) => "UNICODE_STRING".to_owned(),
            (0x0C, _) => "TIME_OF_DAY".to_owned(),
            (0x0D, _) => "TIME_DIFFERENCE".to_owned(),
            (0x0F, _) => "DOMAIN".to_owned(),
            (_, Form::Unsigned(bits)) => format!("UNSIGNED{bits}"),
            (_, Form::Signed(bits)) => format!("INTEGER{bits}"),
            (_, Form::Real(bits)) => format!("REAL{bits}"),
            (_, Form::Letters) => "VISIBLE_STRING".to_owned(),
            (code, Form::Bytes) => format!("{code:04X}h"),
        }
    }

    /// The bits of a whole number, cut to this width.
    pub(crate) fn cut(self, number: i128) -> u64 {
        number as u64 & u64::MAX >> (64 - self.bits().unwrap_or(64))
    }

    /// The whole number that these bits stand for.
    pub(crate) fn integer(self, raw: u64) -> i128 {
        match self.form() {
            Form::Signed(bits) => (((raw << (64 - bits)) as i64) >> (64 - bits)).into(),
            _ => raw.into(),
        }
    }

    pub(crate) fn value(self, raw: u64) -> Value {
        match self.form() {
            Form::Real(32) => f32::from_bits(raw as u32).into(),
            Form::Real(_) => f64::from_bits(raw).into(),
            _ => Value::Int(self.integer(raw)),
        }
    }

    pub(crate) fn raw(self, value: &Value) -> u64 {
        match self.form() {
            Form::Real(32) => (value.real() as f32).to_bits().into(),
            Form::Real(_) => value.real().to_bits(),
            _ => self.cut(value.int()),
        }
    }

    /// The type of a tag that shows it.
    pub(crate) fn value_type(self) -> ValueType {
        let domain = match self.form() {
            Form::Unsigned(bits) => Domain::Int(0, (1 << bits) - 1),
            Form::Signed(bits) => Domain::Int(-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
            Form::Real(32) => Domain::Single,
            Form::Real(_) => ValueType::LREAL.domain,
            Form::Letters | Form::Bytes => Domain::Text,
        };
        ValueType { name: self.name().into(), domain }
    }

    /// The value of these bytes: a number, letters, or bytes in hex.
    pub(crate) fn decode(self, bytes: &[u8]) -> Value {
        match self.form() {
            Form::Letters => String::from_utf8_lossy(bytes).trim_end_matches('\0').into(),
            _ if self.size() == Some(bytes.len()) => self.value(little_endian(bytes)),
            _ => hex(bytes).into(),
        }
    }

    /// These bytes for people. Unsigned numbers are often bits or identifiers, so they come in hex too.
    pub fn show(self, bytes: &[u8]) -> String {
        match (self.form(), self.decode(bytes)) {
            (Form::Unsigned(_), Value::Int(number @ 10..)) => {
                format!("{number} ({number:0digits$X}h)", digits = 2 * bytes.len())
            }
            (_, value) => value.to_string(),
        }
    }

    /// The bytes of a value as a user writes it.
    pub fn parse(self, written: &str) -> Result<Vec<u8>, Text> {
        let Some(size) = self.size() else {
            return match self.form() {
                Form::Letters => Ok(written.into()),
                _ => parse_bytes(written).ok_or_else(|| text!("canopen-not-bytes", written = written)),
            };
        };
        let in_hex =
            written.trim().strip_suffix(['h', 'H']).and_then(|digits| parse_integer(&format!("0x{digits}")));
        let raw = match (in_hex, self.form()) {
            (Some(bits), Form::Signed(_) | Form::Unsigned(_)) if i128::from(self.cut(bits)) == bits => {
                self.cut(bits)
            }
            _ => self.raw(&self.value_type().parse(written)?),
        };
        Ok(raw.to_le_bytes()[..size].to_vec())
    }
}

/// The number in up to 8 bytes.
pub(crate) fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, byte| number << 8 | u64::from(*byte))
}
