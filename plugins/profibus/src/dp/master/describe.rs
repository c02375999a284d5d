//! A master's tags, status and tables.

use labtwin_core::describe::{Health, StateMachine, Status, Table, Timer};
use labtwin_core::{Context, Level, TagDef, TagInfo, TagKey, TagTable, Value, ValueType};
use labtwin_text::{Diagnostic, Text, text};

use super::peer::Peer;
use super::{Master, acyclic};
use crate::dp::command;

type Row = TagDef<Master>;

/// The first three take orders.
static TAGS: &[Row] = &[
    Row::new(
        "dp_control",
        ValueType::STRING,
        || text!("tag-dp-control"),
        |master| master.cycle.typed_control.as_str().into(),
    )
    .write(|master, cx, value| {
        master.cycle.typed_control = value.to_string();
        master.cycle.order = parse_control(&master.cycle.typed_control)
            .inspect_err(|why| cx.notice(Level::Warning, Diagnostic::warning(why.clone())))
            .ok();
    }),
    Row::new(
        "dp_read",
        ValueType::STRING,
        || text!("tag-dp-read"),
        |master| master.cycle.acyclic.typed[0].as_str().into(),
    )
    .write(|master, cx, value| master.cycle.acyclic.order(cx, value.to_string(), false)),
    Row::new(
        "dp_write",
        ValueType::STRING,
        || text!("tag-dp-write"),
        |master| master.cycle.acyclic.typed[1].as_str().into(),
    )
    .write(|master, cx, value| master.cycle.acyclic.order(cx, value.to_string(), true)),
    Row::new(
        "dp_result",
        ValueType::STRING,
        || text!("tag-dp-result"),
        |master| master.cycle.acyclic.result.as_str().into(),
    ),
    Row::new(
        "dp_online",
        ValueType::USINT,
        || text!("tag-dp-online"),
        |master| (master.online() as u8).into(),
    ),
    Row::new(
        "dp_cycle_ms",
        ValueType::LREAL,
        || text!("tag-dp-cycle"),
        |master| (master.cycle.length.0 as f64 / 1e6).into(),
    )
    .unit("ms"),
    Row::new(
        "dp_alarms",
        ValueType::ULINT,
        || text!("tag-dp-alarms"),
        |master| master.cycle.acyclic.alarms.into(),
    ),
    Row::new(
        "dp_retries",
        ValueType::ULINT,
        || text!("tag-dp-retries"),
        |master| master.station.retry_count().into(),
    ),
    Row::new(
        "dp_masters",
        ValueType::USINT,
        || text!("tag-dp-masters"),
        |master| (master.station.masters().count() as u8).into(),
    ),
    Row::new("dp_lose_token", ValueType::BOOL, || text!("tag-dp-lose-token"), |_| false.into()).write(
        |master, _, value| {
            if value.is_true() {
                master.station.lose_token();
            }
        },
    ),
];

/// `Sync+Freeze`, with `:GROUPS` for some slaves only.
fn parse_control(written: &str) -> Result<[u8; 2], Text> {
    let (names, groups) = written.split_once(':').unwrap_or((written, "0"));
    let bit = |name: &str| {
        command::NAMES[..4].iter().find(|(_, own)| own.eq_ignore_ascii_case(name.trim())).map(|(bit, _)| *bit)
    };
    let order = names.split('+').try_fold(0, |order, name| Some(order | bit(name)?));
    let groups = labtwin_core::parse_integer(groups.trim()).and_then(|groups| groups.try_into().ok());
    order.zip(groups).map(Into::into).ok_or_else(|| {
        text!("dp-order-form", written = written, form = "Sync, Unsync, Freeze, Unfreeze, Sync+Freeze:1")
    })
}

#[allow(missing_docs, reason = "they are those of `Model` and `Device`, for the PLC to pass on")]
impl Master {
    fn online(&self) -> usize {
        self.cycle.peers.iter().filter(|peer| peer.is_online()).count()
    }

    pub fn tags(&self) -> Vec<TagInfo> {
        TAGS.infos()
    }

    pub fn read(&self, key: TagKey) -> Value {
        TAGS.read(self, key)
    }

    pub fn check(&self, key: TagKey, value: &Value) -> Result<(), Text> {
        match key.0 {
            0 => parse_control(&value.to_string()).map(drop),
            1 | 2 => acyclic::parse(&value.to_string(), key.0 == 2).map(drop),
            _ => Ok(()),
        }
    }

    pub fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        TAGS.write(self, cx, key, value);
    }

    /// What is wrong on its bus, if anything is.
    pub fn trouble(&self) -> Option<Status> {
        let (online, all) = (self.online(), self.cycle.peers.len());
        self.station.trouble().or_else(|| {
            (online < all)
                .then(|| Status::new(Health::Warning, text!("dp-status-online", online = online, all = all)))
        })
    }

    pub fn state_machine(&self) -> StateMachine {
        self.station.state_machine()
    }

    pub fn timers(&self) -> Vec<Timer> {
        self.station.timers()
    }

    pub fn tables(&self) -> Vec<Table> {
        let place = |area: char, bytes: std::ops::Range<usize>| match bytes.len() {
            0 => "–".to_owned(),
            1 => format!("%{area}{}", bytes.start),
            _ => format!("%{area}{}…{}", bytes.start, bytes.end - 1),
        };
        let row = |peer: &Peer| {
            let setup = &peer.setup;
            let state = peer.problem.clone().unwrap_or_else(|| {
                if peer.is_online() { text!("dp-status-exchange") } else { text!("dp-status-starting") }
            });
            let cells = [
                setup.address.to_string(),
                format!("{:04X}h", setup.ident),
                place('X', setup.inputs()),
                place('Y', setup.outputs()),
            ];
            cells.into_iter().map(Text::Verbatim).chain([state]).collect()
        };
        let columns = vec![
            text!("fdl-column-address"),
            text!("dp-column-ident"),
            text!("dp-column-inputs"),
            text!("dp-column-outputs"),
            text!("dp-column-state"),
        ];
        vec![
            Table { title: text!("dp-slaves"), columns, rows: self.cycle.peers.iter().map(row).collect() },
            self.station.live_list(),
        ]
    }
}
