//! What a UDP link has passed on, and what it has ignored.

use labtwin_core::{Context, Port, TagDef, ValueType};
use labtwin_text::{Text, text};

use crate::datagram::DatagramError;

/// A link has one port.
pub(crate) const BUS: Port = Port(0);
/// So much of an ignored datagram is shown.
const SHOWN_BYTES: usize = 300;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Ignored {
    Damaged,
    Short,
    Late,
    Repeated,
    Foreign,
}

#[derive(Debug, Clone, Default, Hash)]
pub(crate) struct LinkCounts {
    pub sent: u64,
    pub received: u64,
    ignored: [u64; 5],
}

impl LinkCounts {
    pub fn ignore(&mut self, cx: &mut Context<'_>, bytes: &[u8], kind: Ignored, why: Text) {
        self.ignored[kind as usize] += 1;
        cx.reject(BUS, &bytes[..bytes.len().min(SHOWN_BYTES)], text!("link-ignored", why = why));
    }

    pub fn ignore_invalid(&mut self, cx: &mut Context<'_>, bytes: &[u8], error: DatagramError) {
        let kind = match error {
            DatagramError::Short { .. } => Ignored::Short,
            DatagramError::Mode(_) => Ignored::Foreign,
            _ => Ignored::Damaged,
        };
        self.ignore(cx, bytes, kind, error.into());
    }

    pub fn ignored(&self) -> u64 {
        self.ignored.iter().sum()
    }
}

type Row = TagDef<LinkCounts>;
pub(crate) static TAGS: &[Row] = &[
    Row::new("sent", ValueType::ULINT, || text!("tag-link-sent"), |counts| counts.sent.into()),
    Row::new("received", ValueType::ULINT, || text!("tag-link-received"), |counts| counts.received.into()),
    Row::new(
        "damaged",
        ValueType::ULINT,
        || text!("tag-link-damaged"),
        |counts| counts.ignored[Ignored::Damaged as usize].into(),
    ),
    Row::new(
        "short",
        ValueType::ULINT,
        || text!("tag-link-short"),
        |counts| counts.ignored[Ignored::Short as usize].into(),
    ),
    Row::new(
        "late",
        ValueType::ULINT,
        || text!("tag-link-late"),
        |counts| counts.ignored[Ignored::Late as usize].into(),
    ),
    Row::new(
        "repeated",
        ValueType::ULINT,
        || text!("tag-link-repeated"),
        |counts| counts.ignored[Ignored::Repeated as usize].into(),
    ),
    Row::new(
        "foreign",
        ValueType::ULINT,
        || text!("tag-link-foreign"),
        |counts| counts.ignored[Ignored::Foreign as usize].into(),
    ),
];
