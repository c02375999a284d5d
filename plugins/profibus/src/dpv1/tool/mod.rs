//! A class 2 master, such as an engineer's laptop: it connects to slaves, and reads and writes their parameters.

mod connection;
mod directory;
mod errand;
mod tags;

use std::collections::{BTreeMap, VecDeque};
use std::hash::Hash;

use labtwin_core::body::Piece;
use labtwin_core::describe::{Health, StateMachine, Status, Table, Timer};
use labtwin_core::{
    Bytes, Context, Device, Level, Model, Node, Port, SimDuration, SimTime, StateHasher, TagKey, Value,
    tags_from_table,
};
use labtwin_fdl::{ActiveStation, Initiator, Reply, Request, SerialBridge, Turn, control};
use labtwin_text::{Diagnostic, Text, text};

use super::CLASS_2_SAP;
use crate::dp::sap;
use connection::{Connection, Job};
pub use directory::FoundBlock;
use errand::Errand;

const BUS: Port = Port(0);
const LOG_LENGTH: usize = 50;
const MOST_ORDERS: usize = 256;

/// The outcome of one order.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct LogLine {
    /// When it ended.
    pub time: SimTime,
    /// What was asked.
    pub order: String,
    /// What came of it.
    pub outcome: Result<Text, Text>,
}

/// One connection, for a panel.
#[derive(Debug, Clone, Copy)]
pub struct ConnectionView<'a> {
    /// The slave's address.
    pub slave: u8,
    /// Whether the slave has accepted it.
    pub is_open: bool,
    /// The slave's blocks, once its directory has been walked.
    pub blocks: &'a [FoundBlock],
    /// What has been read, by slot and index.
    pub records: &'a BTreeMap<(u8, u8), Bytes>,
}

#[derive(Debug, Clone, Default, Hash)]
struct Log {
    lines: VecDeque<LogLine>,
    /// Of the last read.
    number: Option<u64>,
}

impl Log {
    fn note(&mut self, cx: &mut Context<'_>, order: String, outcome: Result<Text, Text>) {
        if let Err(why) = &outcome {
            cx.notice(
                Level::Warning,
                Diagnostic::warning(text!("dpv1-order-failed", order = &order, why = why.clone())),
            );
        }
        if self.lines.len() == LOG_LENGTH {
            self.lines.pop_front();
        }
        self.lines.push_back(LogLine { time: cx.now, order, outcome });
    }
}

/// What the next Initiate asks for. A timer of length zero is derived from `timeout`.
#[derive(Debug, Clone, Copy, Default, Hash)]
struct Settings {
    api: u8,
    scl: u8,
    timeout: SimDuration,
    send: SimDuration,
    response: SimDuration,
}

#[derive(Debug, Clone, Default, Hash)]
struct Desk {
    /// By C_ref, which is local and in no PDU.
    connections: BTreeMap<u8, Connection>,
    /// The services of DP-V0, which need no connection.
    errands: VecDeque<Errand>,
    /// Each connection has one request for each token. This one had the last.
    asked: Option<u8>,
    has_done_errand: bool,
    is_errand_asked: bool,
    settings: Settings,
    log: Log,
    buffer: Bytes,
}

/// The model of a class 2 master.
#[derive(Debug, Clone, Hash)]
pub struct Tool {
    station: ActiveStation,
    desk: Desk,
    /// The connection that orders go to.
    reference: u8,
    /// What was last written to each tag that takes an order.
    typed: [String; 6],
    is_linked: bool,
}

impl Tool {
    /// With `sends_fixed_frames`, a data unit of 8 bytes goes as SD3.
    pub fn new(address: u8, sends_fixed_frames: bool) -> Self {
        let mut station = ActiveStation::new(BUS, address);
        station.sends_fixed_frames = sends_fixed_frames;
        let settings = Settings { timeout: SimDuration::from_secs(4), ..Settings::default() };
        Self {
            station,
            desk: Desk { settings, ..Desk::default() },
            reference: 1,
            typed: Default::default(),
            is_linked: false,
        }
    }

    /// The last 50 outcomes, oldest first.
    pub fn log(&self) -> impl DoubleEndedIterator<Item = &LogLine> {
        self.desk.log.lines.iter()
    }

    /// The connection that orders go to.
    pub fn connection(&self) -> Option<ConnectionView<'_>> {
        self.desk.connections.get(&self.reference).map(Connection::view)
    }

    fn is_busy(&self) -> bool {
        !self.desk.errands.is_empty() || self.desk.connections.values().any(Connection::is_busy)
    }

    fn connect(&mut self, cx: &mut Context<'_>, slave: u8) -> Result<(), Text> {
        if self.desk.connections.contains_key(&self.reference) {
            return Err(text!("dpv1-reference-taken", reference = self.reference));
        }
        self.desk
            .connections
            .insert(self.reference, Connection::new(cx, self.reference, slave, self.desk.settings));
        Ok(())
    }

    fn queue(&mut self, cx: &mut Context<'_>, job: Job) -> Result<(), Text> {
        if job.writes() && self.is_linked && !cx.allows_motion {
            return Err(text!("dp-write-needs-permit"));
        }
        let connection = self
            .desk
            .connections
            .get_mut(&self.reference)
            .ok_or_else(|| text!("dpv1-not-connected", reference = self.reference))?;
        if connection.jobs.len() == MOST_ORDERS {
            return Err(text!("dp-too-many-orders", limit = MOST_ORDERS));
        }
        connection.jobs.push_back(job);
        Ok(())
    }

    fn run_errand(&mut self, errand: Errand) -> Result<(), Text> {
        if self.desk.errands.len() == MOST_ORDERS {
            return Err(text!("dp-too-many-orders", limit = MOST_ORDERS));
        }
        self.desk.errands.push_back(errand);
        Ok(())
    }
}

impl Initiator for Desk {
    fn next_request(&mut self, cx: &mut Context<'_>, turn: Turn) -> Option<Request<'_>> {
        self.has_done_errand &= !turn.is_first;
        self.is_errand_asked =
            !std::mem::replace(&mut self.has_done_errand, true) && !self.errands.is_empty();
        if let Some(errand) = self.errands.front().filter(|_| self.is_errand_asked) {
            let service;
            (service, self.buffer) = errand.request();
            return Some(Request::between(
                errand.slave,
                control::SRD_LOW,
                service,
                sap::MASTER,
                &self.buffer,
            ));
        }
        // A turn that the token cut short goes on where it stopped.
        let rest = self.connections.iter_mut().filter(|(reference, _)| Some(**reference) > self.asked);
        let next = rest.into_iter().find_map(|(reference, connection)| {
            Some((*reference, connection.slave, connection.next_request(cx, &self.settings, &mut self.log)?))
        });
        self.asked = next.as_ref().map(|(reference, ..)| *reference);
        let (_, slave, (to_sap, pdu)) = next?;
        self.buffer = pdu;
        Some(Request::between(slave, control::SRD_LOW, to_sap, CLASS_2_SAP, &self.buffer))
    }

    fn confirm(&mut self, cx: &mut Context<'_>, _: u8, reply: Option<Reply<'_>>) {
        if self.is_errand_asked {
            if let Some(outcome) = self.errands.front_mut().and_then(|errand| errand.confirm(reply)) {
                self.errands
                    .pop_front()
                    .into_iter()
                    .for_each(|errand| self.log.note(cx, errand.written, outcome.clone()));
            }
        } else if let Some(connection) = self.asked.and_then(|reference| self.connections.get_mut(&reference))
        {
            connection.confirm(cx, reply, &self.settings, &mut self.log);
            self.connections.retain(|_, connection| !connection.has_ended());
        }
    }
}

impl Model for Tool {
    fn kind(&self) -> Text {
        text!("dpv1-tool-kind", address = self.station.address())
    }

    fn status(&self) -> Status {
        let count = self.desk.connections.len();
        self.station.trouble().unwrap_or_else(|| {
            Status::new(
                if count > 0 { Health::On } else { Health::Normal },
                text!("dpv1-tool-status", count = count),
            )
        })
    }

    tags_from_table!(tags::TAGS);

    fn check(&self, key: TagKey, value: &Value) -> Result<(), Text> {
        tags::parse(key.0 as usize, &value.to_string()).map_or(Ok(()), |order| order.map(drop))
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for Tool {
    fn power_on(&mut self, cx: &mut Context<'_>) {
        crate::trace_down(cx, "MSAC2_Init.req", || Text::Verbatim(format!("SAP {CLASS_2_SAP}")));
        self.station.power_on(cx);
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        self.station.power_off();
        self.desk =
            Desk { settings: self.desk.settings, log: std::mem::take(&mut self.desk.log), ..Desk::default() };
    }

    fn deadline(&self) -> Option<SimTime> {
        self.desk.connections.values().filter_map(Connection::deadline).chain(self.station.deadline()).min()
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        let Desk { connections, settings, log, .. } = &mut self.desk;
        connections.values_mut().for_each(|connection| connection.wake(cx, settings, log));
        self.station.wake(cx);
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        if let Some(request) = self
            .station
            .receive(cx, frame, &mut self.desk)
            .filter(|request| !control::is_unanswered(request.control))
        {
            cx.reply(BUS, request.reply(control::RS | 0x30, &[]).encode(false));
        }
    }

    fn meet(&mut self, _: &mut Context<'_>, neighbours: &[Node]) {
        self.is_linked =
            neighbours.iter().any(|node| node.is_active() && node.model::<SerialBridge>().is_some());
    }

    fn body(&self) -> Vec<Piece> {
        Piece::laptop(!self.desk.connections.is_empty(), "connections")
    }

    fn state_machines(&self) -> Vec<StateMachine> {
        vec![self.station.state_machine()]
    }

    fn timers(&self) -> Vec<Timer> {
        self.desk
            .connections
            .values()
            .flat_map(|connection| connection.timers(&self.desk.settings))
            .chain(self.station.timers())
            .collect()
    }

    fn tables(&self) -> Vec<Table> {
        let columns = vec![
            Text::verbatim("C_ref"),
            text!("dp-column-slave"),
            Text::verbatim("SAP"),
            Text::verbatim("API"),
            Text::verbatim("SCL"),
            text!("dp-column-state"),
        ];
        let rows = self.desk.connections.values().map(Connection::row).collect();
        vec![Table { title: text!("dpv1-connections"), columns, rows }, self.station.live_list()]
    }
}
