//! Frames explained as data, so that one bus monitor serves every protocol.

use std::borrow::Cow;
use std::ops::Range;

use labtwin_text::Text;

use crate::FrameRecord;
use crate::waveform::Waveform;

/// Explains the frames of one bus. It is asked only for rows on screen and lines of a log.
pub trait Decoder: Send + Sync {
    /// Explains any bytes. `previous` is the frame before on this bus, which a reply needs.
    fn decode(&self, frame: &FrameRecord, previous: Option<&FrameRecord>) -> Decoded;

    /// The link type of this bus in a pcapng file.
    fn link_type(&self) -> u32;

    /// The frame as that link type holds it.
    fn packet<'a>(&self, frame: &'a FrameRecord) -> Cow<'a, [u8]> {
        Cow::Borrowed(&frame.bytes)
    }

    /// The frame as a line of a `.log` file, where this kind of bus has a format of its own.
    fn log_line(&self, _bus_name: &str, _frame: &FrameRecord) -> Option<String> {
        None
    }

    /// The frame's levels on the cable, where this kind of bus shows them.
    fn waveform(&self, _frame: &FrameRecord) -> Option<Waveform> {
        None
    }
}

/// What a frame means, and which bytes say so.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decoded {
    /// The service, in the standard's own word.
    pub service: &'static str,
    /// The meaning, in one line.
    pub summary: Text,
    /// The fields, in the order of their bytes.
    pub fields: Vec<Field>,
}

/// A named part of a frame.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Field {
    /// What it is.
    pub name: Text,
    /// What it says.
    pub value: Text,
    /// Where it is in the frame.
    pub bytes: Range<usize>,
    /// Its own parts.
    pub children: Vec<Field>,
}

impl Field {
    /// A field with no parts.
    pub fn new(name: Text, value: Text, bytes: Range<usize>) -> Self {
        Self { name, value, bytes, children: Vec::new() }
    }
}

/// Bytes as `68 0C 0C`.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<String>>().join(" ")
}

/// Reads pairs of hex digits, with or without blanks between the pairs.
pub fn parse_hex_pairs(written: &str) -> Option<Vec<u8>> {
    let digit = |letter: Option<&u8>| char::from(*letter?).to_digit(16);
    let pairs = written.split_whitespace().flat_map(|word| word.as_bytes().chunks(2));
    pairs.map(|pair| Some((digit(pair.first())? << 4 | digit(pair.get(1))?) as u8)).collect()
}

/// Reads what [`hex`] writes.
pub fn parse_hex(written: &str) -> Option<Vec<u8>> {
    written.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).ok()).collect()
}
