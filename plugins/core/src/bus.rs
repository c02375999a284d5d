//! What a bus's model is to the lab, and what the lab is to it.

use std::sync::Arc;

use dyn_clone::DynClone;
use labtwin_text::{Diagnostic, Text};
use smallvec::SmallVec;

use crate::decode::Decoder;
use crate::describe::Status;
use crate::{
    Bytes, Cable, Context, Level, NodeId, Port, Presence, SimTime, StateHasher, TagInfo, TagKey, Value,
};

/// A place on one bus, counted in the order of attaching.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StationId(pub u16);

/// Owns wire time, arbitration and collisions.
pub trait Medium: DynClone + Send + Sync {
    /// What kind of bus it is, with its speed.
    fn kind(&self) -> Text;

    /// A station wants to send a frame.
    fn send(&mut self, cx: &mut BusContext<'_>, from: StationId, frame: Bytes);

    /// When it next wants [`Medium::wake`]. Asked again after every call.
    fn deadline(&self) -> Option<SimTime>;

    /// Its deadline has come.
    fn wake(&mut self, cx: &mut BusContext<'_>);

    /// Explains this bus's frames.
    fn decoder(&self) -> Arc<dyn Decoder>;

    /// Feeds everything that decides its future to the hasher.
    fn hash_state(&self, hasher: &mut StateHasher);

    /// What is wrong with it, apart from its cable.
    fn trouble(&self) -> Option<Status> {
        None
    }

    /// Its tags, beside those that every bus has.
    fn tags(&self) -> Vec<TagInfo> {
        Vec::new()
    }

    /// The value of one of [`Medium::tags`].
    fn read(&self, _key: TagKey) -> Value {
        false.into()
    }

    /// Changes one of [`Medium::tags`]. Its deadline must stay as it is.
    fn write(&mut self, _cx: &mut Context<'_>, _key: TagKey, _value: Value) {}
}

dyn_clone::clone_trait_object!(Medium);

/// Who gets a frame. A device played by the outside always overhears what others send.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// Every other station on the wire.
    Everyone,
    /// The stations with this address or, if there are none, the bridges to the outside.
    Address(u8),
    /// One station.
    Station(StationId),
    /// Only the station that it comes from: how a medium answers a controller.
    Sender,
}

#[derive(Debug, Clone)]
pub(crate) struct Station {
    pub device: NodeId,
    pub name: Arc<str>,
    pub port: Port,
    pub presence: Presence,
    pub state: StationState,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum StationState {
    Active,
    Off,
    PlayedOutside,
}

impl Station {
    pub fn is_active(&self, presence: Presence) -> bool {
        self.state == StationState::Active && self.presence == presence
    }
}

/// Finds the stations that a frame may concern, so that the others cost nothing.
#[derive(Debug, Clone, Default)]
pub(crate) struct Directory {
    /// The active stations, by address.
    addressed: Vec<SmallVec<[StationId; 2]>>,
    /// Those that may hear frames for any address.
    pub unaddressed: Vec<StationId>,
}

impl Directory {
    pub fn of(stations: &[Station]) -> Self {
        let mut directory = Self::default();
        for (id, station) in (0..).map(StationId).zip(stations) {
            match (station.state, station.presence) {
                (StationState::Off, _) => {}
                (StationState::Active, Presence::Addressed(address)) => {
                    let address = usize::from(address);
                    directory.addressed.resize(directory.addressed.len().max(address + 1), SmallVec::new());
                    directory.addressed[address].push(id);
                }
                _ => directory.unaddressed.push(id),
            }
        }
        directory
    }

    pub fn at(&self, address: u8) -> &[StationId] {
        self.addressed.get(usize::from(address)).map_or(&[], |stations| stations)
    }
}

/// What a medium asked for during one call.
#[derive(Debug, Clone)]
pub(crate) enum BusAction {
    Deliver { from: StationId, audience: Audience, frame: Bytes },
    Record { from: StationId, start: SimTime, frame: Bytes, problem: Option<Text> },
    Notice(Level, Diagnostic),
}

/// The time of a call, the bus's cable and stations, and the ways in which a medium can act.
pub struct BusContext<'a> {
    /// The time now.
    pub now: SimTime,
    /// Whether the bus is cut or noisy.
    pub cable: &'a Cable,
    /// The bus's own seeded randomness.
    pub random: &'a mut fastrand::Rng,
    pub(crate) stations: &'a [Station],
    pub(crate) directory: &'a Directory,
    pub(crate) actions: &'a mut Vec<BusAction>,
}

impl BusContext<'_> {
    /// Hands a frame to those who listen.
    pub fn deliver(&mut self, from: StationId, audience: Audience, frame: Bytes) {
        self.actions.push(BusAction::Deliver { from, audience, frame });
    }

    /// Counts and shows a frame that was on the wire from `start` until now.
    pub fn record(&mut self, from: StationId, start: SimTime, frame: Bytes, problem: Option<Text>) {
        self.actions.push(BusAction::Record { from, start, frame, problem });
    }

    /// Tells the user something.
    pub fn notice(&mut self, level: Level, message: impl Into<Diagnostic>) {
        self.actions.push(BusAction::Notice(level, message.into()));
    }

    /// Every station, with power or without.
    pub fn stations(&self) -> impl Iterator<Item = StationId> + use<> {
        (0..self.stations.len() as u16).map(StationId)
    }

    /// The name of the station's device.
    pub fn name(&self, station: StationId) -> &Arc<str> {
        &self.stations[usize::from(station.0)].name
    }

    /// Whether the station has power and the lab plays it.
    pub fn is_active(&self, station: StationId) -> bool {
        self.stations[usize::from(station.0)].state == StationState::Active
    }

    /// Whether the station is a link, whose bytes have had their time on a real wire.
    pub fn is_bridge(&self, station: StationId) -> bool {
        self.stations[usize::from(station.0)].presence == Presence::Bridge
    }

    /// Whether a link stands for the stations that the lab does not simulate.
    pub fn has_bridge(&self) -> bool {
        self.directory
            .unaddressed
            .iter()
            .any(|id| self.stations[usize::from(id.0)].is_active(Presence::Bridge))
    }

    /// Whether a station that the lab simulates has this address.
    pub fn simulates(&self, address: u8) -> bool {
        !self.directory.at(address).is_empty()
    }
}
