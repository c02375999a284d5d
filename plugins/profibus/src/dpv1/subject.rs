//! What a read or a write is about, as a user writes it.

use std::str::FromStr;

use labtwin_core::decode::parse_hex_pairs;
use labtwin_text::{Text, text};

use super::MAX_RECORD;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Subject {
    /// `1/26`, or with a length `1/26/4`.
    Place { slot: u8, index: u8, length: u8 },
    /// `AI.OUT`.
    Name(String),
    /// `IM0`.
    Plate,
}

impl FromStr for Subject {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let written = written.trim();
        let numbers: Option<Vec<u8>> = written
            .split('/')
            .map(|part| labtwin_core::parse_integer(part.trim())?.try_into().ok())
            .collect();
        match numbers.as_deref() {
            Some(&[slot, index]) => Ok(Self::Place { slot, index, length: MAX_RECORD as u8 }),
            Some(&[slot, index, length]) => Ok(Self::Place { slot, index, length }),
            _ if ["IM0", "I&M0"].iter().any(|name| name.eq_ignore_ascii_case(written)) => Ok(Self::Plate),
            _ if written.starts_with(char::is_alphabetic) && written.contains('.') => {
                Ok(Self::Name(written.to_uppercase()))
            }
            _ => Err(text!("dp-order-form", written = written, form = "1/26, 1/26/4, AI.OUT, IM0")),
        }
    }
}

pub fn parse_record(written: &str) -> Result<Vec<u8>, Text> {
    parse_hex_pairs(written)
        .filter(|bytes| bytes.len() <= MAX_RECORD)
        .ok_or_else(|| text!("dp-record-form", written = written, limit = MAX_RECORD))
}
