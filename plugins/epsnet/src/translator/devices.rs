//! The three kinds of computer in a simulated Translator room. Each has its network cable in port 1.

use std::hash::Hash;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, SocketAddrV4};

use labtwin_core::body::Piece;
use labtwin_core::describe::{Health, Status, Table};
use labtwin_core::{
    Bytes, Context, Device, Model, Peer, Port, SimDuration, SimTime, StateHasher, TagDef, TagInfo, TagKey,
    TagTable, Value, ValueType, tags_from_table,
};
use labtwin_text::{Text, text};

use super::network::Packet;
use super::{Event, Gateway, GatewayTimes, Pair, Route};
use crate::{Bridge, UDP_PORT};

const LINE: Port = Port(0);
const NETWORK: Port = Port(1);
/// Where ports that nobody has chosen begin.
const FREE_PORTS: u16 = 50_000;
const GLOW: SimDuration = SimDuration::from_secs(1);

fn send(cx: &mut Context<'_>, from: SocketAddrV4, to: Option<SocketAddr>, data: &[u8]) {
    if let Some(SocketAddr::V4(to)) = to {
        cx.send(NETWORK, Packet { from, to, data }.encode());
    }
}

/// A student's computer, which sends the frames of its machine to the router.
#[derive(Debug, Clone, Hash)]
pub struct StudentPc {
    own: SocketAddrV4,
    router: SocketAddr,
    bridge: Bridge,
}

impl StudentPc {
    /// A computer at `own`.
    pub fn new(own: Ipv4Addr, router: SocketAddr) -> Self {
        let bridge = Bridge::new(router.to_string(), SimDuration::ZERO, false);
        Self { own: SocketAddrV4::new(own, FREE_PORTS), router, bridge }
    }
}

impl Model for StudentPc {
    fn kind(&self) -> Text {
        text!("student-pc-kind", address = self.own.ip().to_string(), router = self.router.to_string())
    }

    fn status(&self) -> Status {
        let status = self.bridge.status();
        Status { health: if status.health == Health::Real { Health::On } else { status.health }, ..status }
    }

    fn tags(&self) -> Vec<TagInfo> {
        self.bridge.tags()
    }

    fn read(&self, key: TagKey) -> Value {
        self.bridge.read(key)
    }

    fn write(&mut self, _: &mut Context<'_>, _: TagKey, _: Value) {}

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for StudentPc {
    fn receive(&mut self, cx: &mut Context<'_>, port: Port, frame: &[u8]) {
        if port == LINE {
            self.bridge.wrap(frame).iter().for_each(|data| send(cx, self.own, Some(self.router), data));
        } else if let Some(packet) = Packet::decode(frame).filter(|packet| packet.to == self.own) {
            self.bridge.unwrap(cx, packet.data);
        }
    }

    fn body(&self) -> Vec<Piece> {
        Piece::laptop(self.status().health == Health::On, "received")
    }
}

/// The teacher's computer.
#[derive(Debug, Clone, Hash)]
pub struct RouterPc {
    own: Ipv4Addr,
    routes: Vec<Route>,
}

/// Marks the key of a pair's tag. The rest is twice its place, plus one for the student.
const PAIR: u64 = 1 << 32;

static ROUTER_TAGS: &[TagDef<RouterPc>] = &[
    TagDef::<RouterPc>::new(
        "pairs",
        ValueType::UINT,
        || text!("tag-router-pairs"),
        |router| router.paired().into(),
    ),
    TagDef::<RouterPc>::new(
        "replies",
        ValueType::ULINT,
        || text!("tag-router-replies"),
        |router| router.routes.iter().map(|route| route.replies).sum::<u64>().into(),
    ),
    TagDef::<RouterPc>::new(
        "dropped",
        ValueType::ULINT,
        || text!("tag-translator-dropped"),
        |router| router.routes.iter().map(|route| route.dropped).sum::<u64>().into(),
    ),
];

impl RouterPc {
    /// A router at `own`.
    pub fn new(own: Ipv4Addr, pairs: &[Pair]) -> Self {
        Self { own, routes: pairs.iter().copied().map(Route::new).collect() }
    }

    fn paired(&self) -> u16 {
        self.routes.iter().filter(|route| route.pair().gateway.is_some()).count() as u16
    }

    /// The pair that a tag belongs to, as it would be with this value.
    fn changed(&self, key: TagKey, value: &Value) -> Result<(usize, Pair), Text> {
        let (place, written) = ((key.0 & !PAIR) as usize / 2, value.to_string());
        let (pair, written) = (self.routes[place].pair(), written.trim());
        let address = (!written.is_empty()).then(|| written.parse::<IpAddr>()).transpose();
        let address = address.map_err(|_| text!("translator-not-an-ip", written = written))?;
        Ok((
            place,
            match key.0 % 2 {
                0 => Pair { gateway: address.map(|address| (address, UDP_PORT).into()), ..pair },
                _ => Pair { student: address, ..pair },
            },
        ))
    }
}

impl Model for RouterPc {
    fn kind(&self) -> Text {
        text!("router-kind", address = self.own.to_string())
    }

    fn status(&self) -> Status {
        let health = if self.paired() > 0 { Health::On } else { Health::Warning };
        Status::new(health, text!("router-status", count = self.paired()))
    }

    fn tags(&self) -> Vec<TagInfo> {
        let of_pair = |key: u64| {
            let (number, port) = (key / 2 + 1, self.routes[key as usize / 2].pair().port.to_string());
            let (name, about) = match key % 2 {
                0 => (format!("gateway{number}"), text!("tag-router-gateway", port = port)),
                _ => (format!("student{number}"), text!("tag-router-student", port = port)),
            };
            TagInfo {
                name,
                key: TagKey(PAIR | key),
                kind: ValueType::STRING,
                unit: "",
                writable: true,
                about,
            }
        };
        ROUTER_TAGS.infos().into_iter().chain((0..2 * self.routes.len() as u64).map(of_pair)).collect()
    }

    fn read(&self, key: TagKey) -> Value {
        if key.0 & PAIR == 0 {
            return ROUTER_TAGS.read(self, key);
        }
        let pair = self.routes[(key.0 & !PAIR) as usize / 2].pair();
        let address = [pair.gateway.map(|gateway| gateway.ip()), pair.student][key.0 as usize % 2];
        address.map_or_else(String::new, |address| address.to_string()).into()
    }

    fn check(&self, key: TagKey, value: &Value) -> Result<(), Text> {
        self.changed(key, value).map(drop)
    }

    fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value) {
        match self.changed(key, &value) {
            Ok((place, pair)) => self.routes[place].change(pair),
            Err(why) => cx.notice(labtwin_core::Level::Warning, why),
        }
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for RouterPc {
    fn receive(&mut self, cx: &mut Context<'_>, _: Port, frame: &[u8]) {
        let Some(packet) = Packet::decode(frame).filter(|packet| *packet.to.ip() == self.own) else { return };
        for (outlet, route) in (FREE_PORTS..).zip(&mut self.routes) {
            let Pair { port, gateway, .. } = route.pair();
            let event = match packet.to.port() {
                to if to == port => route.request(Peer::Sender(packet.from.into()), packet.data),
                to if to == outlet && gateway == Some(packet.from.into()) => route.reply(packet.data),
                _ => continue,
            };
            match event {
                Event::Onward(data) => send(cx, SocketAddrV4::new(self.own, outlet), gateway, &data),
                Event::Back(student, data) => {
                    send(cx, SocketAddrV4::new(self.own, port), student.address(), &data)
                }
                Event::Dropped(_, why) => cx.ignore(NETWORK, why),
            }
        }
    }

    fn tables(&self) -> Vec<Table> {
        let or_dash = |address: Option<String>| address.unwrap_or_else(|| "–".to_owned());
        let row = |route: &Route| {
            let Pair { port, student, gateway } = route.pair();
            let ends = [student.map(|ip| ip.to_string()), gateway.map(|at| at.to_string())].map(or_dash);
            let counts = [route.requests, route.replies, route.dropped].map(|count| count.to_string());
            [port.to_string()].into_iter().chain(ends).chain(counts).map(Text::Verbatim).collect()
        };
        vec![Table {
            title: text!("router-pairs"),
            columns: Route::columns(),
            rows: self.routes.iter().map(row).collect(),
        }]
    }

    fn body(&self) -> Vec<Piece> {
        Piece::laptop(self.paired() > 0, "pairs")
    }
}

impl Route {
    /// The headings of a table of pairs.
    pub fn columns() -> Vec<Text> {
        vec![
            text!("router-column-port"),
            text!("router-column-student"),
            text!("router-column-gateway"),
            text!("router-column-requests"),
            text!("router-column-replies"),
            text!("router-column-dropped"),
        ]
    }
}

/// The computer beside a PLC. Its serial line is in port 0.
#[derive(Debug, Clone, Hash)]
pub struct GatewayPc {
    own: SocketAddrV4,
    gateway: Gateway,
    /// Until when it counts as answering.
    glows_until: Option<SimTime>,
}

static GATEWAY_TAGS: &[TagDef<Gateway>] = &[
    TagDef::<Gateway>::new(
        "replies",
        ValueType::ULINT,
        || text!("tag-gateway-replies"),
        |it| it.replies.into(),
    ),
    TagDef::<Gateway>::new(
        "timeouts",
        ValueType::ULINT,
        || text!("tag-gateway-timeouts"),
        |it| it.timeouts.into(),
    ),
    TagDef::<Gateway>::new(
        "dropped",
        ValueType::ULINT,
        || text!("tag-translator-dropped"),
        |it| it.dropped.into(),
    ),
];

impl GatewayPc {
    /// A gateway at `own`. The simulated line keeps its own pauses.
    pub fn new(own: Ipv4Addr, timeout: SimDuration) -> Self {
        let times = GatewayTimes { timeout, read_interval: timeout, character: SimDuration::ZERO };
        Self { own: SocketAddrV4::new(own, UDP_PORT), gateway: Gateway::new(times, false), glows_until: None }
    }

    fn carry_out(&mut self, cx: &mut Context<'_>, events: Vec<Event>) {
        for event in events {
            match event {
                Event::Onward(frame) => cx.send(LINE, Bytes::from_vec(frame)),
                Event::Back(client, data) => {
                    self.glows_until = Some(cx.now + GLOW);
                    send(cx, self.own, client.address(), &data);
                }
                Event::Dropped(..) => {}
            }
        }
    }
}

impl Model for GatewayPc {
    fn kind(&self) -> Text {
        text!("gateway-kind", address = self.own.ip().to_string())
    }

    fn status(&self) -> Status {
        match self.glows_until {
            Some(_) => Status::new(Health::On, text!("link-status-answering")),
            None => Status::new(Health::Normal, text!("gateway-status-idle")),
        }
    }

    tags_from_table!(GATEWAY_TAGS, gateway);

    fn hash_state(&self, hasher: &mut StateHasher) {
        self.hash(hasher);
    }
}

impl Device for GatewayPc {
    fn deadline(&self) -> Option<SimTime> {
        self.gateway.deadline().into_iter().chain(self.glows_until).min()
    }

    fn wake(&mut self, cx: &mut Context<'_>) {
        self.glows_until.take_if(|until| *until <= cx.now);
        let events = self.gateway.wake(cx.now);
        self.carry_out(cx, events);
    }

    fn receive(&mut self, cx: &mut Context<'_>, port: Port, frame: &[u8]) {
        let events = match Packet::decode(frame) {
            _ if port == LINE => self.gateway.hear(cx.now, frame),
            Some(packet) if packet.to == self.own => {
                self.gateway.request(cx.now, Peer::Sender(packet.from.into()), packet.data)
            }
            _ => return,
        };
        self.carry_out(cx, events);
    }

    fn body(&self) -> Vec<Piece> {
        Piece::laptop(self.glows_until.is_some(), "replies")
    }
}
