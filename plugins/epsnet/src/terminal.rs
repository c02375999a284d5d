//! A laptop on the line, from which a student sends frames that they have worked out by hand.

use std::hash::Hash;

use labtwin_core::body::Piece;
use labtwin_core::decode::{hex, parse_hex};
use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Context, Device, Model, Port, StateHasher, TagDef, TagKey, Value, ValueType, tags_from_table,
};
use labtwin_text::{Text, text};

const LONGEST_FRAME: usize = 255;

/// Sends any bytes, and keeps the frame that follows them.
#[derive(Debug, Clone, Default, Hash)]
pub struct Terminal {
    sent: Vec<u8>,
    reply: Vec<u8>,
    replies: u64,
}

fn frame_of(value: &Value) -> Option<Vec<u8>> {
    parse_hex(&value.to_string()).filter(|bytes| bytes.len() <= LONGEST_FRAME)
}

static TAGS: &[TagDef<Terminal>] = &[
    TagDef::<Terminal>::new(
        "send",
        ValueType::STRING,
        || text!("tag-terminal-send"),
        |terminal| hex(&terminal.sent).into(),
    )
    .write(|terminal, cx, value| {
        (terminal.sent, terminal.reply) = (frame_of(&value).unwrap_or_default(), Vec::new());
        if !terminal.sent.is_empty() {
            cx.send(Port(0), terminal.sent[..].into());
        }
    }),
    TagDef::<Terminal>::new(
        "reply",
        ValueType::STRING,
        || text!("tag-terminal-reply"),
        |terminal| hex(&terminal.reply).into(),
    ),
    TagDef::<Terminal>::new(
        "replies",
        ValueType::ULINT,
        || text!("tag-terminal-replies"),
        |terminal| terminal.replies.into(),
    ),
];

impl Model for Terminal {
    fn kind(&self) -> Text {
        text!("terminal-kind")
    }

    fn status(&self) -> Status {
        Status::new(Health::Normal, text!("terminal-status", count = self.replies))
    }

    tags_from_table!(TAGS);

    fn check(&self, _: TagKey, value: &Value) -> Result<(), Text> {
        let frame = frame_of(value).ok_or_else(|| text!("terminal-bytes", limit = LONGEST_FRAME))?;
        if labtwin_fdl::is_signal(&frame) { Err(text!("terminal-no-frame")) } else { Ok(()) }
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for Terminal {
    fn receive(&mut self, _: &mut Context<'_>, _: Port, frame: &[u8]) {
        if self.reply.is_empty() && !self.sent.is_empty() {
            (self.reply, self.replies) = (frame.to_vec(), self.replies + 1);
        }
    }

    fn body(&self) -> Vec<Piece> {
        Piece::laptop(!self.reply.is_empty(), "reply")
    }
}
