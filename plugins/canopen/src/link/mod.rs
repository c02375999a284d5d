//! The station that stands for a CAN bus outside, whatever carries its frames.

mod minder;
mod session;
mod slcan;
mod socketcand;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::hash::Hash;

use labtwin_core::describe::{Health, Status, Table};
use labtwin_core::{
    Context, Device, Level, Model, Node, Peer, Port, SimDuration, SimTime, StateHasher, TagDef, ValueType,
    tags_from_table,
};
use labtwin_text::{Diagnostic, Text, text};

use crate::can::{aside, read_aside};
use crate::{CanopenNode, Controller, Frame, Setup, ids};
use minder::{LIFE_PERIOD, Minder, Move, Watch, heartbeat};
pub(crate) use minder::{Profile, Rpdo};
pub use session::{Dialect, Heard, Session};
pub use slcan::BIT_RATES as SLCAN_BIT_RATES;

const BUS: Port = Port(0);

/// Passes frames both ways, and between its clients. What would change a node outside goes through a minder.
#[derive(Debug, Clone, Hash)]
pub struct CanLink {
    url: String,
    dialect: Dialect,
    only_listens: bool,
    latency: SimDuration,
    sessions: BTreeMap<Peer, Session>,
    /// Bit n: the lab plays node n.
    simulated: u128,
    /// Bit n: the scene has node n, and the outside plays it.
    real: u128,
    minders: BTreeMap<u8, Minder>,
    next_life_sign: SimTime,
    sent: u64,
    received: u64,
    damaged: u64,
    withheld: u64,
}

type Row = TagDef<CanLink>;

static TAGS: &[Row] = &[
    Row::new("sent", ValueType::ULINT, || text!("tag-can-link-sent"), |link| link.sent.into()),
    Row::new("received", ValueType::ULINT, || text!("tag-can-link-received"), |link| link.received.into()),
    Row::new("damaged", ValueType::ULINT, || text!("tag-can-link-damaged"), |link| link.damaged.into()),
    Row::new("withheld", ValueType::ULINT, || text!("tag-can-link-withheld"), |link| link.withheld.into()),
];

impl CanLink {
    /// A link with no connection yet.
    pub fn new(url: String, dialect: Dialect, only_listens: bool, latency: SimDuration) -> Self {
        Self {
            url,
            dialect,
            only_listens,
            latency,
            sessions: BTreeMap::new(),
            simulated: 0,
            real: 0,
            minders: BTreeMap::new(),
            next_life_sign: SimTime::ZERO,
            sent: 0,
            received: 0,
            damaged: 0,
            withheld: 0,
        }
    }

    /// The highest node-ID that the scene leaves free. 127 is where new drives start.
    fn own_node(&self) -> u8 {
        (1..127).rfind(|node| (self.simulated | self.real) >> node & 1 == 0).unwrap_or(127)
    }

    fn put_out(&mut self, cx: &mut Context<'_>, frame: &Frame, except: Option<Peer>) {
        for (peer, session) in self.sessions.iter_mut().filter(|(peer, _)| Some(**peer) != except) {
            if let Some(bytes) = session.encode(cx.now, frame) {
                self.sent += 1;
                cx.send_outside(*peer, bytes);
            }
        }
    }

    fn make(&mut self, cx: &mut Context<'_>, moves: Vec<Move>) {
        for step in moves {
            match step {
                Move::Pass(frame) => self.put_out(cx, &frame, None),
                Move::Own(frame) => {
                    cx.send(BUS, aside(&frame));
                    self.put_out(cx, &frame, None);
                }
                Move::Answer(frame) => cx.send(BUS, frame.encode()),
            }
        }
    }

    fn for_each_minder(
        &mut self,
        cx: &mut Context<'_>,
        act: impl Fn(u8, &mut Minder, &mut Context<'_>) -> Vec<Move>,
    ) {
        let moves = self.minders.iter_mut().flat_map(|(node, minder)| act(*node, minder, cx)).collect();
        self.make(cx, moves);
    }

    /// The node outside whose SDO request or RPDO this is.
    fn addressee(&self, frame: &Frame) -> Option<u8> {
        let (service, node) = ids::split(frame.id());
        let mapped = self.minders.iter().find(|(_, minder)| minder.profile.rpdo(frame.id()).is_some());
        let is_usual = node != 0 && (service == ids::SDO_REQUEST || ids::rpdo_number(service).is_some());
        let node = mapped.map(|(node, _)| *node).or(is_usual.then_some(node))?;
        (!frame.is_extended() && !frame.is_remote() && self.simulated >> node & 1 == 0).then_some(node)
    }

    fn offer(&mut self, cx: &mut Context<'_>, frame: Frame) {
        let moves = match self.addressee(&frame) {
            // LSS reaches every node at once.
            None if frame.id() == ids::LSS_REQUEST && self.real != 0 && !cx.allows_motion => Vec::new(),
            None => vec![Move::Pass(frame)],
            Some(node) => {
                let (link, latency) = (self.own_node(), self.latency);
                let unknown = || Minder::new(node, link, Profile::default(), latency);
                self.minders.entry(node).or_insert_with(unknown).offer(cx, frame)
            }
        };
        self.withheld += u64::from(!cx.allows_motion && !moves.contains(&Move::Pass(frame)));
        self.note_reset(&frame);
        self.make(cx, moves);
    }

    fn note_reset(&mut self, frame: &Frame) {
        if let (ids::NMT, &[0x81 | 0x82, which]) = (frame.id(), frame.data()) {
            let reset = self.minders.iter_mut().filter(|(node, _)| which == 0 || which == **node);
            reset.for_each(|(_, minder)| minder.forget_watch());
        }
    }

    fn take(&mut self, cx: &mut Context<'_>, peer: Peer, frame: &Frame) {
        self.received += 1;
        self.note_reset(frame);
        self.put_out(cx, frame, Some(peer));
        let minder = self
            .minders
            .get_mut(&ids::split(frame.id()).1)
            .filter(|_| !frame.is_extended() && !frame.is_remote());
        match minder.and_then(|minder| minder.hear(cx, frame)) {
            // A program must not take the answer to the link's own request for that to its own.
            Some(moves) => {
                cx.send(BUS, aside(frame));
                self.make(cx, moves);
            }
            None => cx.send(BUS, frame.encode()),
        }
    }

    fn is_watched(&self) -> bool {
        self.minders.values().any(|minder| matches!(minder.watch, Watch::Heartbeat(_) | Watch::Guarding))
    }

    fn send_life_signs(&mut self, cx: &mut Context<'_>) {
        self.next_life_sign = cx.now + LIFE_PERIOD;
        let beats = self.minders.values().find_map(Minder::watched_node).map(heartbeat);
        let guarded = self.minders.values().filter(|minder| minder.watch == Watch::Guarding);
        self.make(cx, guarded.map(Minder::guarding_request).chain(beats).map(Move::Own).collect());
    }

    /// A stop that could not be sent before goes as soon as it can.
    fn catch_up(&mut self, cx: &mut Context<'_>) {
        if !cx.allows_motion {
            self.for_each_minder(
                cx,
                |_, minder, cx| if minder.is_started() { minder.stop(cx) } else { Vec::new() },
            );
        }
    }
}

impl Model for CanLink {
    fn kind(&self) -> Text {
        text!("can-link-kind", url = &self.url)
    }

    fn status(&self) -> Status {
        match self.sessions.values().any(Session::is_open) {
            true => {
                Status::new(Health::Real, text!("serial-status", sent = self.sent, received = self.received))
            }
            false => Status::new(Health::Warning, text!("can-link-alone")),
        }
    }

    tags_from_table!(TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for CanLink {
    /// The bus outside acknowledges for itself, so here the link always does.
    fn power_on(&mut self, cx: &mut Context<'_>) {
        Controller::new(BUS).set_up(cx, Setup { is_open: true, ..Setup::default() });
    }

    fn power_off(&mut self, cx: &mut Context<'_>) {
        for (peer, session) in self.sessions.iter().filter(|(_, session)| !session.farewell().is_empty()) {
            cx.send_outside(*peer, session.farewell().into());
        }
    }

    fn meet(&mut self, _: &mut Context<'_>, neighbours: &[Node]) {
        let nodes = || neighbours.iter().filter_map(|node| Some((node, node.model::<CanopenNode>()?)));
        let nodes = || nodes().filter(|(_, model)| model.node_id() < 128);
        let set = |fits: fn(&Node) -> bool| {
            nodes().filter(|(node, _)| fits(node)).fold(0, |set, (_, model)| set | 1 << model.node_id())
        };
        (self.simulated, self.real) = (set(Node::is_active) & !set(Node::is_real), set(Node::is_real));
        // A node with no power in the scene may well stand on the real bus.
        for (_, model) in nodes().filter(|(node, _)| !node.is_active()) {
            let minder = Minder::new(model.node_id(), self.own_node(), model.profile(), self.latency);
            self.minders.entry(model.node_id()).or_insert(minder);
        }
    }

    fn deadline(&self) -> Option<SimTime> {
        let life = self.is_watched().then_some(self.next_life_sign);
        let sessions = self.sessions.values().filter_map(Session::deadline);
        self.minders.values().filter_map(Minder::deadline).chain(sessions).chain(life).min()
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        for (peer, session) in &mut self.sessions {
            let due = session.wake(cx.now);
            if !due.is_empty() {
                cx.send_outside(*peer, due);
            }
        }
        self.for_each_minder(cx, |_, minder, cx| minder.wake(cx));
        if self.next_life_sign <= cx.now {
            self.send_life_signs(cx);
        }
    }

    fn receive(&mut self, cx: &mut Context<'_>, _: Port, bytes: &[u8]) {
        if let Some(frame) =
            read_aside(bytes).filter(|_| !self.only_listens && self.sessions.values().any(Session::is_open))
        {
            self.offer(cx, frame);
        }
    }

    fn connected(&mut self, cx: &mut Context<'_>, peer: Peer) {
        let (session, greeting) = Session::open(self.dialect.clone(), cx.now);
        let is_open = session.is_open();
        self.sessions.insert(peer, session);
        if !greeting.is_empty() {
            cx.send_outside(peer, greeting);
        }
        if is_open {
            self.catch_up(cx);
        }
    }

    fn disconnected(&mut self, _: &mut Context<'_>, peer: Peer) {
        self.sessions.remove(&peer);
        if self.sessions.is_empty() {
            self.minders.values_mut().for_each(Minder::forget_watch);
        }
    }

    fn receive_outside(&mut self, cx: &mut Context<'_>, peer: Peer, bytes: &[u8]) {
        let Some(session) = self.sessions.get_mut(&peer) else { return };
        let (was_open, heard) = (session.is_open(), session.push(cx.now, bytes));
        let has_opened = session.is_open() && !was_open;
        for piece in heard {
            match piece {
                Heard::Frame(frame) => self.take(cx, peer, &frame),
                Heard::Answer(bytes) if bytes.is_empty() => {}
                Heard::Answer(bytes) => cx.send_outside(peer, bytes),
                Heard::Rubbish(_) => self.damaged += 1,
                Heard::Refusal(why) => {
                    // The link dials again and again.
                    if std::mem::replace(&mut self.damaged, 1) == 0 {
                        cx.notice(
                            Level::Fault,
                            Diagnostic::error(why).hint(text!("socketcand-refused-hint")),
                        );
                    }
                }
            }
        }
        if has_opened {
            self.catch_up(cx);
        }
    }

    fn stop_real(&mut self, cx: &mut Context<'_>) {
        let (real, may_send) = (self.real, !self.only_listens);
        self.for_each_minder(cx, |node, minder, cx| {
            match may_send && (minder.is_started() || real >> node & 1 == 1) {
                true => minder.stop(cx),
                false => Vec::new(),
            }
        });
    }

    fn is_stopping(&self) -> bool {
        self.minders.values().any(Minder::is_stopping)
    }

    fn tables(&self) -> Vec<Table> {
        let row = |(node, minder): (&u8, &Minder)| {
            let watch = match minder.watch {
                Watch::NotSet => text!("minder-watch-not-set"),
                Watch::Heartbeat(_) => text!("minder-watch-heartbeat"),
                Watch::Guarding => text!("minder-watch-guarding"),
                Watch::Neither => text!("minder-watch-neither"),
            };
            vec![Text::verbatim(node), watch]
        };
        let columns = vec![text!("minder-column-node"), text!("minder-column-watch")];
        vec![Table { title: text!("minder-title"), columns, rows: self.minders.iter().map(row).collect() }]
    }
}
