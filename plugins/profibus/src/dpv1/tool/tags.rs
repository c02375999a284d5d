//! The class 2 master's tags. Writing one of the first gives an order.

use labtwin_core::{Context, SimDuration, TagDef, Value, ValueType};
use labtwin_text::{Text, text};

use super::Tool;
use super::connection::{Job, Task};
use super::errand::Errand;
use crate::dpv1::{MILLIS, Subject, parse_record};

pub enum Order {
    Connect(u8),
    Job(Task),
    Errand(Errand),
}

/// The order that a text is for the tag in this row, if that tag takes one.
pub fn parse(row: usize, written: &str) -> Option<Result<Order, Text>> {
    let assignment = || {
        let wrong = || text!("dp-order-form", written = written, form = "AI.HI_LIM=80, 1/21=10");
        let (subject, value) = written.split_once('=').ok_or_else(wrong)?;
        match subject.parse()? {
            Subject::Plate => Err(wrong()),
            place @ Subject::Place { .. } => parse_record(value).map(|_| (place, value.to_owned())),
            name => Ok((name, value.to_owned())),
        }
    };
    Some(match row {
        0 => written
            .trim()
            .parse()
            .ok()
            .filter(|address| *address < 127)
            .map(Order::Connect)
            .ok_or_else(|| text!("dp-order-form", written = written, form = "0 … 126")),
        1 => written.parse().map(|subject| Order::Job(Task::Read(subject))),
        2 => assignment().map(|(subject, value)| Order::Job(Task::Write(subject, value))),
        3 => assignment().map(|(subject, value)| Order::Job(Task::Transport(subject, value))),
        4 | 5 => Errand::parse(written, row == 5).map(Order::Errand),
        _ => return None,
    })
}

impl Tool {
    fn obey(&mut self, cx: &mut Context<'_>, written: String, order: Result<Order, Text>) {
        let taken = order.and_then(|order| match order {
            _ if !cx.is_active => Err(text!("tool-no-power")),
            Order::Connect(slave) => self.connect(cx, slave),
            Order::Job(task) => self.queue(cx, Job { written: written.clone(), task }),
            Order::Errand(errand) if errand.writes() && self.is_linked && !cx.allows_motion => {
                Err(text!("dp-write-needs-permit"))
            }
            Order::Errand(errand) => self.run_errand(errand),
        });
        taken.unwrap_or_else(|why| self.desk.log.note(cx, written, Err(why)));
    }

    fn take_text(&mut self, cx: &mut Context<'_>, row: usize, value: &Value) {
        self.typed[row] = value.to_string();
        parse(row, &value.to_string()).into_iter().for_each(|order| self.obey(cx, value.to_string(), order));
    }
}

type Row = TagDef<Tool>;

macro_rules! order {
    ($row:literal, $name:literal, $about:expr) => {
        Row::new($name, ValueType::STRING, || $about, |tool| tool.typed[$row].as_str().into())
            .write(|tool, cx, value| tool.take_text(cx, $row, &value))
    };
}

macro_rules! button {
    ($name:literal, $about:expr, $task:expr) => {
        Row::new($name, ValueType::BOOL, || $about, |_| false.into()).write(|tool, cx, value| {
            if value.is_true() {
                tool.obey(cx, $name.to_owned(), Ok(Order::Job($task)));
            }
        })
    };
}

macro_rules! time {
    ($name:literal, $kind:expr, $about:expr, $field:ident) => {
        Row::new($name, $kind, || $about, |tool| tool.desk.settings.$field.as_millis().into())
            .write(|tool, _, value| tool.desk.settings.$field = SimDuration::from_millis(value.int() as u64))
            .unit("ms")
    };
}

pub static TAGS: &[Row] = &[
    order!(0, "connect", text!("tag-c2-connect")),
    order!(1, "read", text!("tag-c2-read")),
    order!(2, "write", text!("tag-c2-write")),
    order!(3, "transport", text!("tag-c2-transport")),
    order!(4, "ask", text!("tag-c2-ask")),
    order!(5, "set_address", text!("tag-c2-set-address")),
    button!("walk", text!("tag-c2-walk"), Task::Walk),
    button!("abort", text!("tag-c2-abort"), Task::Abort),
    Row::new(
        "result",
        ValueType::STRING,
        || text!("tag-c2-result"),
        |tool| {
            tool.log()
                .next_back()
                .map_or_else(String::new, |line| line.outcome.as_ref().unwrap_or_else(|why| why).in_english())
                .into()
        },
    ),
    Row::new(
        "value",
        ValueType::LREAL,
        || text!("tag-c2-value"),
        |tool| tool.desk.log.number.map_or(0.0, f64::from_bits).into(),
    ),
    Row::new(
        "failed",
        ValueType::BOOL,
        || text!("tag-c2-failed"),
        |tool| tool.log().next_back().is_some_and(|line| line.outcome.is_err()).into(),
    ),
    Row::new("busy", ValueType::BOOL, || text!("tag-c2-busy"), |tool| tool.is_busy().into()),
    Row::new(
        "connections",
        ValueType::UINT,
        || text!("tag-dp-connections"),
        |tool| {
            (tool.desk.connections.values().filter(|connection| connection.view().is_open).count() as u16)
                .into()
        },
    ),
    Row::new("c_ref", ValueType::USINT, || text!("tag-c2-reference"), |tool| tool.reference.into())
        .write(|tool, _, value| tool.reference = value.int() as u8),
    Row::new("api", ValueType::USINT, || text!("tag-c2-api"), |tool| tool.desk.settings.api.into())
        .write(|tool, _, value| tool.desk.settings.api = value.int() as u8),
    Row::new("scl", ValueType::USINT, || text!("tag-c2-scl"), |tool| tool.desk.settings.scl.into())
        .write(|tool, _, value| tool.desk.settings.scl = value.int() as u8),
    time!("timeout_ms", ValueType::integer("UDINT", 10, 655_350), text!("tag-c2-timeout"), timeout),
    time!("s_ms", MILLIS, text!("tag-dp-timer", timer = "S"), send),
    time!("r_ms", MILLIS, text!("tag-dp-timer", timer = "R"), response),
];
