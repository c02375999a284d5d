//! Commands as plain data.

use std::net::SocketAddr;

use labtwin_core::decode::{hex, parse_hex};
use labtwin_core::{Command, Entry, Fault, Lab, LinkEvent, NodeId, Peer, SimTime, Stamp, Value};
use labtwin_lab::{Setup, Toolchain};
use labtwin_text::{Diagnostics, Location, Text, text};
use serde::{Deserialize, Serialize};

use super::files::{self, ProgramFiles};
use crate::Link;

/// How a program or a link's station is made again.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Recipe {
    Program {
        plc: u16,
        keeps_values: bool,
        path: String,
        zip: String,
    },
    Station {
        name: String,
        target: String,
        url: String,
    },
    /// Why it could not be noted.
    Lost(String),
}

impl Recipe {
    pub fn program(plc: NodeId, keeps_values: bool, files: &ProgramFiles) -> Self {
        match files::pack(&files.reads, &[&files.location]) {
            Ok((zip, paths)) => {
                Self::Program { plc: plc.0, keeps_values, path: paths.concat(), zip: hex(&zip) }
            }
            Err(why) => Self::Lost(why.in_english()),
        }
    }

    pub fn describe(&self, command: Command) -> Command {
        Command::Described(
            serde_json::to_vec(self).expect("it holds only numbers and text").into(),
            command.into(),
        )
    }

    fn follow(&self, setup: &Setup, lab: &Lab) -> Result<Command, Diagnostics> {
        Ok(self.describe(match self {
            Self::Program { plc, keeps_values, path, zip } => {
                let toolchain =
                    lab.nodes().nth(usize::from(*plc)).and_then(Toolchain::of).ok_or_else(damaged)?;
                let location = files::unpack(&parse_hex(zip).ok_or_else(damaged)?)?.join(path);
                Command::Request(
                    NodeId(*plc),
                    toolchain.load(&location, &Location::read_source)?.0.request(*keeps_values),
                )
            }
            Self::Station { name, target, url } => {
                Command::Add(Link::plan(setup, target, &url.parse()?, name)?.into())
            }
            Self::Lost(why) => return Err(Text::verbatim(why.escape_debug()).into()),
        }))
    }
}

fn damaged() -> Text {
    text!("recording-damaged")
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Plain {
    Bool(bool),
    Int(String),
    /// By its bits, so that it comes back exactly.
    Real(u64),
    Single(u32),
    Text(String),
}

impl Plain {
    fn of(value: &Value) -> Self {
        match value {
            Value::Bool(bit) => Self::Bool(*bit),
            Value::Int(number) => Self::Int(number.to_string()),
            Value::Real(number) => Self::Real(number.to_bits()),
            Value::Single(number) => Self::Single(number.to_bits()),
            Value::Text(text) => Self::Text(text.to_string()),
        }
    }

    fn value(&self) -> Value {
        match self {
            Self::Bool(bit) => (*bit).into(),
            Self::Int(digits) => Value::Int(digits.parse().unwrap_or(0)),
            Self::Real(bits) => f64::from_bits(*bits).into(),
            Self::Single(bits) => f32::from_bits(*bits).into(),
            Self::Text(text) => text.as_str().into(),
        }
    }
}

/// A client's number and address. With neither it is the link's one other end.
type Who = (Option<u32>, Option<SocketAddr>);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Deed {
    Set(String, Plain),
    Force(String, Plain),
    Release(String),
    ReleaseAll,
    Connect(String, String),
    SetReal(u16, bool),
    AllowMotion(bool),
    StopReal,
    Make(Recipe),
    Connected(u16, Who),
    Disconnected(u16, Who),
    Bytes(u16, Who, String),
    Break(String, bool),
    Mend(String, bool),
}

/// A command with its tick and its count of events.
#[derive(Serialize, Deserialize)]
pub struct Done(u64, u64, Deed);

impl Done {
    pub fn of(Entry { stamp, command }: &Entry) -> Self {
        let who = |peer: &Peer| {
            (if let Peer::Client(number, _) = peer { Some(*number) } else { None }, peer.address())
        };
        let lost = || Recipe::Lost(damaged().in_english());
        Self(
            stamp.tick.0,
            stamp.events,
            match command {
                Command::Set(tag, value) => Deed::Set(tag.clone(), Plain::of(value)),
                Command::Force(tag, value) => Deed::Force(tag.clone(), Plain::of(value)),
                Command::Release(tag) => Deed::Release(tag.clone()),
                Command::ReleaseAll => Deed::ReleaseAll,
                Command::Connect(from, to) => Deed::Connect(from.clone(), to.clone()),
                Command::SetReal(device, is_real) => Deed::SetReal(device.0, *is_real),
                Command::AllowMotion(is_allowed) => Deed::AllowMotion(*is_allowed),
                Command::StopReal => Deed::StopReal,
                Command::Described(recipe, _) => {
                    Deed::Make(serde_json::from_slice(recipe).unwrap_or_else(|_| lost()))
                }
                Command::Request(..) | Command::Add(_) => Deed::Make(lost()),
                Command::Link(link, LinkEvent::Connected(peer)) => Deed::Connected(link.0, who(peer)),
                Command::Link(link, LinkEvent::Disconnected(peer)) => Deed::Disconnected(link.0, who(peer)),
                Command::Link(link, LinkEvent::Bytes(peer, bytes)) => {
                    Deed::Bytes(link.0, who(peer), hex(bytes))
                }
                Command::Break(fault) => Deed::Break(fault.to_string(), fault.is_hidden),
                Command::Mend(fault) => Deed::Mend(fault.to_string(), fault.is_hidden),
            },
        )
    }

    /// `lab` is the scene at its start.
    pub fn entry(&self, setup: &Setup, lab: &Lab) -> Result<Entry, Diagnostics> {
        let peer = |who: &Who| match *who {
            (Some(number), Some(address)) => Peer::Client(number, address),
            (_, address) => address.map_or(Peer::Remote, Peer::Sender),
        };
        let fault =
            |written: &str, is_hidden: bool| written.parse().map(|fault| Fault { is_hidden, ..fault });
        let command = match &self.2 {
            Deed::Set(tag, value) => Command::Set(tag.clone(), value.value()),
            Deed::Force(tag, value) => Command::Force(tag.clone(), value.value()),
            Deed::Release(tag) => Command::Release(tag.clone()),
            Deed::ReleaseAll => Command::ReleaseAll,
            Deed::Connect(from, to) => Command::Connect(from.clone(), to.clone()),
            Deed::SetReal(device, is_real) => Command::SetReal(NodeId(*device), *is_real),
            Deed::AllowMotion(is_allowed) => Command::AllowMotion(*is_allowed),
            Deed::StopReal => Command::StopReal,
            Deed::Make(recipe) => recipe.follow(setup, lab)?,
            Deed::Connected(link, who) => Command::Link(NodeId(*link), LinkEvent::Connected(peer(who))),
            Deed::Disconnected(link, who) => Command::Link(NodeId(*link), LinkEvent::Disconnected(peer(who))),
            Deed::Bytes(link, who, bytes) => Command::Link(
                NodeId(*link),
                LinkEvent::Bytes(peer(who), parse_hex(bytes).ok_or_else(damaged)?),
            ),
            Deed::Break(written, is_hidden) => Command::Break(fault(written, *is_hidden)?),
            Deed::Mend(written, is_hidden) => Command::Mend(fault(written, *is_hidden)?),
        };
        Ok(Entry { stamp: Stamp { tick: SimTime(self.0), events: self.1 }, command })
    }
}
