//! A slave's tags, status and tables.

use std::borrow::Cow::Borrowed;
use std::hash::Hash;

use labtwin_core::describe::{self, Health, StateMachine, Status, Table, Transition};
use labtwin_core::{
    Context, Domain, Model, SimDuration, StateHasher, TagDef, TagInfo, TagKey, TagTable, Value, ValueType,
};
use labtwin_text::{Text, text};

use super::{Application, Slave, Stack, State};
use crate::dp::{Parameters, sap};
use crate::dpv1::{CLASS_1_SAP, MILLIS, RESOURCE_MANAGER_SAP};

/// Marks the keys of the protocol's tags. The application's lack it.
const OWN: u64 = 1 << 60;
const STATES: [&str; 3] = ["WaitPrm", "WaitCfg", "DataExchange"];
const STATE: ValueType = ValueType::new(
    "STRING",
    Domain::Choice(Borrowed(&[Borrowed(STATES[0]), Borrowed(STATES[1]), Borrowed(STATES[2])])),
);

type Row = TagDef<Stack>;

macro_rules! time {
    ($name:literal, $about:expr, $field:ident) => {
        Row::new($name, MILLIS, || $about, |stack| stack.server.times.$field.as_millis().into())
            .write(|stack, _, value| stack.server.times.$field = SimDuration::from_millis(value.int() as u64))
            .unit("ms")
    };
}

static TAGS: &[Row] = &[
    Row::new("state", STATE, || text!("tag-dp-state"), |stack| STATES[stack.session.state as usize].into()),
    Row::new(
        "address",
        ValueType::integer("USINT", 0, 126),
        || text!("tag-dp-address"),
        |stack| stack.responder.address().into(),
    )
    .write(|stack, cx, value| stack.responder.set_address(cx, value.int() as u8)),
    Row::new("exchanges", ValueType::ULINT, || text!("tag-dp-exchanges"), |stack| stack.exchanges.into()),
    Row::new(
        "connections",
        ValueType::USINT,
        || text!("tag-dp-connections"),
        |stack| (stack.server.connection_count() as u8).into(),
    ),
    time!("answer_ms", text!("tag-dp-answer"), answer),
    time!("least_timeout_ms", text!("tag-dp-least-timeout"), least_timeout),
    time!("u_ms", text!("tag-dp-timer", timer = "U"), user),
    time!("f_ms", text!("tag-dp-timer", timer = "F"), fetch),
    time!("i_ms", text!("tag-dp-timer", timer = "I"), idle),
];

impl<A: Application> Model for Slave<A> {
    fn kind(&self) -> Text {
        text!("dp-slave-kind", kind = self.application.kind(), address = self.address())
    }

    fn status(&self) -> Status {
        let session = &self.stack.session;
        match (&self.stack.fault, session.state) {
            (Some((_, why)), _) => Status::new(Health::Fault, why.clone()),
            _ if let Some(trouble) = self.application.trouble() => trouble,
            (_, State::WaitPrm) => Status::new(Health::Warning, text!("dp-status-wait-prm")),
            (_, State::WaitCfg) => Status::new(Health::Warning, text!("dp-status-wait-cfg")),
            _ if session.is_cleared => Status::new(Health::Warning, Text::verbatim("Clear")),
            _ => Status::new(Health::On, text!("dp-status-exchange")),
        }
    }

    fn tags(&self) -> Vec<TagInfo> {
        let mut tags: Vec<TagInfo> =
            TAGS.infos().into_iter().map(|info| TagInfo { key: TagKey(OWN | info.key.0), ..info }).collect();
        tags.splice(1..1, self.application.tags());
        tags
    }

    fn find_unlisted_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        Ok(self.application.find_tag(name))
    }

    fn read(&self, key: TagKey) -> Value {
        if key.0 & OWN == 0 {
            self.application.read_tag(key)
        } else {
            TAGS.read(&self.stack, TagKey(key.0 & !OWN))
        }
    }

    fn check(&self, key: TagKey, value: &Value) -> Result<(), Text> {
        if key.0 & OWN == 0 { self.application.check_tag(key, value) } else { Ok(()) }
    }

    fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        if key.0 & OWN == 0 {
            self.application.write_tag(cx, key, value);
            self.take_news(cx);
        } else {
            TAGS.write(&mut self.stack, cx, TagKey(key.0 & !OWN), value);
        }
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.stack.hash(hasher);
        self.application.hash_state(hasher);
    }
}

impl Stack {
    pub(super) fn state_machine(&self) -> StateMachine {
        let states = [("WAIT_PRM", 0, 0), ("WAIT_CFG", 2, 0), ("DATA_EXCH", 1, 1)];
        let transitions = [
            (0, 1, Text::verbatim("Set_Prm")),
            (1, 2, Text::verbatim("Chk_Cfg")),
            (1, 0, Text::verbatim("Cfg_Fault")),
            (2, 0, text!("dp-on-watchdog")),
        ];
        StateMachine {
            title: Text::verbatim("DP"),
            states: states
                .map(|(name, column, row)| describe::State { name: Text::verbatim(name), column, row })
                .into(),
            transitions: transitions.map(|(from, to, label)| Transition { from, to, label }).into(),
            current: self.is_on.then_some(self.session.state as usize),
        }
    }
}

impl<A: Application> Slave<A> {
    /// The SAPs that are active now, and who may use each.
    pub(super) fn sap_table(&self) -> Table {
        let (session, gsd) = (&self.stack.session, self.application.gsd());
        let is_exchanging = session.state == State::DataExchange;
        let row = |number: Option<u8>, service: &str, master: Option<u8>| {
            vec![
                number.map_or_else(|| text!("dp-default-sap"), Text::verbatim),
                Text::verbatim(service),
                master.map_or_else(|| text!("dp-any-master"), Text::verbatim),
            ]
        };
        let mut rows = Vec::from_iter(is_exchanging.then(|| row(None, "Data_Exchange", session.master)));
        for number in (sap::SET_SLAVE_ADD..=sap::CHK_CFG).rev() {
            let (is_active, master) = match number {
                sap::SET_SLAVE_ADD => (gsd.features.set_address && session.state == State::WaitPrm, None),
                sap::RD_INP | sap::RD_OUTP => (is_exchanging, None),
                sap::GLOBAL_CONTROL => (is_exchanging, session.master),
                sap::SET_PRM | sap::CHK_CFG => (true, session.master),
                _ => (true, None),
            };
            rows.extend(
                sap::name(number).filter(|_| is_active).map(|service| row(Some(number), service, master)),
            );
        }
        rows.extend(
            (is_exchanging && session.flags[1] & Parameters::DPV1_ENABLE != 0)
                .then(|| row(Some(CLASS_1_SAP), "MSAC1", session.master)),
        );
        rows.extend(self.stack.server.has_room().then(|| row(Some(RESOURCE_MANAGER_SAP), "MSAC2 RM", None)));
        rows.extend(
            self.stack.server.saps().map(|(number, master)| row(Some(number), "MSAC2", Some(master))),
        );
        rows.retain(|_| self.stack.is_on);
        Table {
            title: text!("dp-saps"),
            columns: vec![Text::verbatim("SAP"), text!("dp-column-service"), text!("dp-column-master")],
            rows,
        }
    }
}
