//! The tool's tags, by which a script can do all that a panel can.

use labtwin_core::{Context, Level, TagDef, Value, ValueType};
use labtwin_text::{Text, text};

use super::{Order, Tool};
use crate::BitRate;

type Parser = fn(&str) -> Result<Order, Text>;
/// For the first rows of [`TAGS`], which take orders.
pub const PARSERS: [Parser; 3] =
    [|written| written.parse().map(Order::Send), Order::parse_read, Order::parse_write];

type Row = TagDef<Tool>;
pub static TAGS: &[Row] = &[
    Row::new("send", ValueType::STRING, || text!("tag-tool-send"), |tool| tool.typed[0].as_str().into())
        .write(|tool, cx, value| tool.take_typed(cx, 0, &value)),
    Row::new("read", ValueType::STRING, || text!("tag-tool-read"), |tool| tool.typed[1].as_str().into())
        .write(|tool, cx, value| tool.take_typed(cx, 1, &value)),
    Row::new("write", ValueType::STRING, || text!("tag-tool-write"), |tool| tool.typed[2].as_str().into())
        .write(|tool, cx, value| tool.take_typed(cx, 2, &value)),
    Row::new("result", ValueType::STRING, || text!("tag-tool-result"), |tool| tool.result.as_str().into()),
    Row::new(
        "value",
        ValueType::integer("LINT", i64::MIN as i128, i64::MAX as i128),
        || text!("tag-tool-value"),
        |tool| tool.number.into(),
    ),
    Row::new("abort_code", ValueType::UDINT, || text!("tag-tool-abort-code"), |tool| tool.abort_code.into()),
    Row::new(
        "reply",
        ValueType::STRING,
        || text!("tag-tool-reply"),
        |tool| tool.reply.map_or(String::new(), |frame| frame.to_string()).into(),
    ),
    Row::new("busy", ValueType::BOOL, || text!("tag-tool-busy"), |tool| tool.is_busy().into()),
    Row::new(
        "acknowledge",
        ValueType::BOOL,
        || text!("tag-tool-acknowledge"),
        |tool| tool.acknowledges.into(),
    )
    .write(|tool, cx, value| {
        tool.acknowledges = value.is_true();
        tool.set_up(cx);
    }),
    Row::new(
        "bit_rate",
        ValueType::integer("UDINT", 0, 1_000_000),
        || text!("tag-can-bit-rate"),
        |tool| tool.bit_rate.unwrap_or(0).into(),
    )
    .unit("bit/s")
    .write(|tool, cx, value| {
        tool.bit_rate = value.is_true().then(|| BitRate::from(value).get());
        tool.set_up(cx);
    }),
];

impl Tool {
    fn take_typed(&mut self, cx: &mut Context<'_>, tag: usize, value: &Value) {
        self.typed[tag] = value.to_string();
        if value.is_true()
            && let Err(why) = PARSERS[tag](&self.typed[tag]).and_then(|order| self.take_order(cx, order))
        {
            // As a fault, a slip in a script shows in its exit status.
            cx.notice(Level::Fault, why.clone());
            self.note(cx.now, why, true);
        }
    }
}
