//! The Translator's traffic as text.

use std::str::FromStr;

use labtwin_core::decode::{Decoder, hex};
use labtwin_core::{Bytes, FrameRecord, NodeId, SimTime};
use labtwin_fdl::Frame;
use labtwin_text::{Text, text};
use serde::Deserialize;

use crate::datagram::Datagram;
use crate::explain::Explainer;

/// How the log shows bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum LogStyle {
    /// Each frame's service and meaning.
    #[default]
    Decoded,
    /// `68 0C`.
    Hex,
    /// `104 12`, as the first Translator showed them.
    Decimal,
    /// No traffic.
    Off,
}

impl LogStyle {
    /// Every one.
    pub const ALL: [Self; 4] = [Self::Decoded, Self::Hex, Self::Decimal, Self::Off];

    /// As a file writes it.
    pub fn name(self) -> &'static str {
        ["Decoded", "Hex", "Decimal", "Off"][self as usize]
    }
}

impl FromStr for LogStyle {
    type Err = Text;

    fn from_str(written: &str) -> Result<Self, Text> {
        let word = if written.eq_ignore_ascii_case("hexadecimal") { "hex" } else { written };
        let found = Self::ALL.into_iter().find(|style| style.name().eq_ignore_ascii_case(word));
        found.ok_or_else(|| text!("translator-log-style", written = written))
    }
}

/// Shows the datagrams or the bare frames of one conversation. It remembers the requests, which replies need.
#[derive(Debug, Clone, Default)]
pub struct Log {
    requests: Vec<FrameRecord>,
}

impl Log {
    /// One line for a datagram or a frame.
    pub fn show(&mut self, style: LogStyle, bytes: &[u8]) -> String {
        let frames = match (style, Datagram::decode(bytes)) {
            (LogStyle::Decimal, _) => return bytes.iter().map(u8::to_string).collect::<Vec<_>>().join(" "),
            (LogStyle::Decoded, Ok(datagram)) => datagram.frames,
            (LogStyle::Decoded, _) if Frame::decode(bytes).is_ok() => vec![Bytes::from_slice(bytes)],
            _ => return hex(bytes),
        };
        let is_request = Datagram { number: 0, frames: frames.clone() }.has_only_requests();
        let (node, time) = (NodeId(0), SimTime::ZERO);
        let record =
            |bytes| FrameRecord { bus: node, from: node, start: time, end: time, bytes, problem: None };
        let records: Vec<FrameRecord> = frames.into_iter().map(record).collect();
        let explain = |(place, record): (usize, &FrameRecord)| match Explainer
            .decode(record, self.requests.get(place))
        {
            decoded if decoded.service == "?" => hex(&record.bytes),
            decoded => format!("{}: {}", decoded.service, decoded.summary),
        };
        let line = records.iter().enumerate().map(explain).collect::<Vec<_>>().join("; ");
        if is_request {
            self.requests = records;
        }
        line
    }
}
