//! Minds one node outside. It is written to only with the permit, and only once it would stop by itself on a lost link.

use std::collections::{BTreeMap, VecDeque};

use labtwin_core::{Context, Level, SimDuration, SimTime};
use labtwin_text::{Diagnostic, Text, text};

use crate::dictionary::Address;
use crate::stack::TO_MAPPING;
use crate::stack::sdo_command::{
    self as command, ABORT, DOWNLOAD, DOWNLOAD_SEGMENT, EXPEDITED, KIND, UPLOAD,
};
use crate::{Abort, Frame, Limits, ids};

/// How often the link shows that it is alive.
pub const LIFE_PERIOD: SimDuration = SimDuration::from_millis(100);
/// After so many periods without it, the node stops.
const LIFE_FACTOR: u8 = 5;
const CONSUMERS: u16 = 0x1016;
const GUARD_TIME: u16 = 0x100C;
const GUARD_FACTOR: u16 = 0x100D;
const CONTROLWORD: Address = Address::new(0x6040, 0);
const MAPPED_CONTROLWORD: u32 = 0x6040_0010;
const QUICK_STOP: [u8; 2] = [0x02, 0x00];
const BLOCK_DOWNLOAD: u8 = 0xC0;
const MAX_HELD: usize = 32;
const STOP_TRIES: u8 = 3;

/// What the scene says about a node.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Profile {
    pub limits: Limits,
    /// By the index of its communication parameters.
    pub rpdos: BTreeMap<u16, Rpdo>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Rpdo {
    pub id: Option<u32>,
    pub starts_with_controlword: bool,
}

impl Profile {
    pub fn rpdo(&self, id: u32) -> Option<&Rpdo> {
        self.rpdos.values().find(|rpdo| rpdo.id == Some(id))
    }

    fn has_controlword_first(&self, id: u32) -> bool {
        self.rpdo(id).is_some_and(|rpdo| rpdo.starts_with_controlword)
    }
}

/// Where a frame of the minder's goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Move {
    /// A frame of the lab may leave.
    Pass(Frame),
    /// The link's own frame, for the outside.
    Own(Frame),
    /// For the lab, in the node's name.
    Answer(Frame),
}

/// One step of making a node safe.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    CountConsumers,
    SetConsumer(u8),
    SetGuardTime,
    SetGuardFactor,
    TryGuarding,
    SetLimit(Address, u32),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Watch {
    NotSet,
    /// With the entry of 1016h that is the link's.
    Heartbeat(u8),
    Guarding,
    Neither,
}

#[derive(Debug, Clone, Hash)]
pub struct Minder {
    pub profile: Profile,
    pub watch: Watch,
    node: u8,
    /// The node-ID under which the link sends its heartbeat.
    link: u8,
    timeout: SimDuration,
    tasks: VecDeque<Task>,
    held: Vec<Frame>,
    /// The last data of each RPDO that has left.
    outputs: BTreeMap<u32, Frame>,
    /// It has been written to, and has not confirmed a stop since.
    is_started: bool,
    stop_tries: u8,
    deadline: Option<SimTime>,
    has_complained: bool,
}

fn stops(word: &[u8]) -> bool {
    word.first().is_some_and(|low| low & 0x87 < 0x07)
}

impl Minder {
    pub fn new(node: u8, link: u8, profile: Profile, latency: SimDuration) -> Self {
        let (tasks, held, outputs) = Default::default();
        let timeout = latency + SimDuration::from_millis(250);
        Self {
            profile,
            watch: Watch::NotSet,
            node,
            link,
            timeout,
            tasks,
            held,
            outputs,
            is_started: false,
            stop_tries: 0,
            deadline: None,
            has_complained: false,
        }
    }

    fn id(&self, service: u32) -> u32 {
        service + u32::from(self.node)
    }

    fn request(&self, bytes: [u8; 8]) -> Move {
        Move::Own(Frame::standard(self.id(ids::SDO_REQUEST), &bytes))
    }

    fn write(&self, address: Address, data: &[u8]) -> Move {
        self.request(address.in_sdo(command::expedited(DOWNLOAD, data.len()), data))
    }

    /// The node-ID whose heartbeat the node watches, if it does.
    pub fn watched_node(&self) -> Option<u8> {
        matches!(self.watch, Watch::Heartbeat(_)).then_some(self.link)
    }

    pub fn guarding_request(&self) -> Frame {
        Frame::standard(self.id(ids::ERROR_CONTROL), &[0]).remote()
    }

    fn warn(&self, cx: &mut Context<'_>, message: Text, hint: Text) {
        cx.notice(Level::Warning, Diagnostic::warning(message).hint(hint));
    }

    /// Whether a frame for this node changes anything in it, other than stopping it.
    fn writes(&self, frame: &Frame) -> bool {
        match frame.data() {
            data if frame.id() != self.id(ids::SDO_REQUEST) => {
                !(self.profile.has_controlword_first(frame.id()) && stops(data))
            }
            [first, 0x40, 0x60, 0, word @ ..] if first & (KIND | EXPEDITED) == DOWNLOAD | EXPEDITED => {
                !stops(word)
            }
            [first, ..] => matches!(first & KIND, DOWNLOAD | DOWNLOAD_SEGMENT | BLOCK_DOWNLOAD),
            [] => false,
        }
    }

    /// The lab wants to send this SDO request or RPDO.
    pub fn offer(&mut self, cx: &mut Context<'_>, frame: Frame) -> Vec<Move> {
        let writes = self.writes(&frame);
        if writes && !cx.allows_motion {
            if !std::mem::replace(&mut self.has_complained, true) {
                self.warn(cx, text!("minder-only-read", node = self.node), text!("motion-needed-hint"));
            }
            let abort = Address::of_sdo(&frame.padded()).in_sdo(ABORT, &Abort::WRONG_STATE.0.to_le_bytes());
            let is_sdo = frame.id() == self.id(ids::SDO_REQUEST);
            return Vec::from_iter(
                is_sdo.then(|| Move::Answer(Frame::standard(self.id(ids::SDO_REPLY), &abort))),
            );
        }
        let is_busy = !self.tasks.is_empty() || self.stop_tries > 0;
        if !is_busy && (!writes || self.watch != Watch::NotSet) {
            return vec![self.pass(frame, writes)];
        }
        if self.held.len() < MAX_HELD {
            self.held.push(frame);
        }
        if is_busy {
            return Vec::new();
        }
        let Limits { range, speed } = self.profile.limits;
        let range = range.into_iter().flat_map(|[least, most]| [(1, least), (2, most)]);
        self.tasks = [Task::CountConsumers].into();
        self.tasks.extend(range.map(|(end, limit)| Task::SetLimit(Address::new(0x607D, end), limit as u32)));
        self.tasks.extend(speed.map(|speed| Task::SetLimit(Address::new(0x607F, 0), speed)));
        self.go_on(cx)
    }

    fn pass(&mut self, frame: Frame, writes: bool) -> Move {
        self.is_started |= writes;
        self.has_complained &= !writes;
        let (address, value) = (Address::of_sdo(&frame.padded()), command::number(&frame.padded()));
        match (address.index, address.sub_index, self.watch) {
            _ if frame.id() != self.id(ids::SDO_REQUEST) => drop(self.outputs.insert(frame.id(), frame)),
            _ if !writes => {}
            // The program has switched the watch off.
            (CONSUMERS, entry, Watch::Heartbeat(own)) if entry == own && value & 0xFFFF == 0 => {
                self.watch = Watch::NotSet
            }
            (GUARD_TIME | GUARD_FACTOR | 0x1017, _, Watch::Guarding) => self.watch = Watch::NotSet,
            (index @ 0x1400..0x1600, 1, _) => {
                self.profile.rpdos.entry(index).or_default().id = Some(value & Frame::LAST_STANDARD_ID);
            }
            (index @ 0x1600..0x1800, 1, _) => {
                let rpdo = self.profile.rpdos.entry(index - TO_MAPPING).or_default();
                rpdo.starts_with_controlword = value == MAPPED_CONTROLWORD;
            }
            _ => {}
        }
        Move::Pass(frame)
    }

    /// Starts the next task, or lets the held frames go.
    fn go_on(&mut self, cx: &mut Context<'_>) -> Vec<Move> {
        let life = LIFE_PERIOD.as_millis() as u32;
        self.deadline = self.tasks.front().map(|_| cx.now + self.timeout);
        vec![match self.tasks.front() {
            None => {
                return std::mem::take(&mut self.held)
                    .into_iter()
                    .flat_map(|frame| self.offer(cx, frame))
                    .collect();
            }
            Some(Task::CountConsumers) => self.request(Address::new(CONSUMERS, 0).in_sdo(UPLOAD, &[])),
            Some(&Task::SetConsumer(entry)) => {
                let watch = (u32::from(self.link) << 16) | (life * u32::from(LIFE_FACTOR));
                self.write(Address::new(CONSUMERS, entry), &watch.to_le_bytes())
            }
            Some(Task::SetGuardTime) => self.write(Address::new(GUARD_TIME, 0), &(life as u16).to_le_bytes()),
            Some(Task::SetGuardFactor) => self.write(Address::new(GUARD_FACTOR, 0), &[LIFE_FACTOR]),
            Some(Task::TryGuarding) => Move::Own(self.guarding_request()),
            Some(&Task::SetLimit(address, limit)) => self.write(address, &limit.to_le_bytes()),
        }]
    }

    /// The task in hand has worked with this value, or has been refused.
    fn finish_task(&mut self, cx: &mut Context<'_>, value: Option<u32>) -> Vec<Move> {
        let mut moves = Vec::new();
        match (self.tasks.pop_front(), value) {
            // The last entry, because programs take the first.
            (Some(Task::CountConsumers), Some(count)) if count as u8 > 0 => {
                self.tasks.push_front(Task::SetConsumer(count as u8))
            }
            (Some(Task::SetConsumer(entry)), Some(_)) => {
                self.watch = Watch::Heartbeat(entry);
                // The watch begins with the first heartbeat.
                moves.push(Move::Own(heartbeat(self.link)));
            }
            (Some(Task::CountConsumers | Task::SetConsumer(_)), _) => {
                self.tasks.push_front(Task::SetGuardTime)
            }
            (Some(Task::SetGuardTime), Some(_)) => self.tasks.push_front(Task::SetGuardFactor),
            (Some(Task::SetGuardFactor), Some(_)) => self.tasks.push_front(Task::TryGuarding),
            (Some(Task::TryGuarding), Some(_)) => self.watch = Watch::Guarding,
            (Some(Task::SetGuardTime | Task::SetGuardFactor | Task::TryGuarding), None) => {
                self.watch = Watch::Neither;
                self.warn(cx, text!("minder-neither", node = self.node), text!("minder-neither-hint"));
            }
            (Some(Task::SetLimit(address, _)), None) => {
                let message = text!("minder-limit-refused", node = self.node, address = address.to_string());
                self.warn(cx, message, text!("minder-limit-hint"));
            }
            _ => {}
        }
        moves.extend(self.go_on(cx));
        moves
    }

    /// The node has lost its settings, or may have.
    pub fn forget_watch(&mut self) {
        (self.watch, self.tasks, self.held) = (Watch::NotSet, VecDeque::new(), Vec::new());
        self.deadline = self.deadline.filter(|_| self.stop_tries > 0);
    }

    /// A frame of the node has come. Gives nothing if it is not the answer to one of the minder's own.
    pub fn hear(&mut self, cx: &mut Context<'_>, frame: &Frame) -> Option<Vec<Move>> {
        let (service, bytes) = (ids::split(frame.id()).0, frame.padded());
        let awaited = match self.tasks.front() {
            _ if matches!((service, frame.data()), (ids::ERROR_CONTROL, [0]) | (ids::EMCY, [])) => {
                self.forget_watch();
                return None;
            }
            Some(Task::TryGuarding) if service == ids::ERROR_CONTROL => {
                return Some(self.finish_task(cx, Some(0)));
            }
            _ if service != ids::SDO_REPLY => return None,
            _ if self.stop_tries > 0 => CONTROLWORD.index,
            Some(Task::CountConsumers | Task::SetConsumer(_)) => CONSUMERS,
            Some(Task::SetGuardTime) => GUARD_TIME,
            Some(Task::SetGuardFactor) => GUARD_FACTOR,
            Some(Task::SetLimit(address, _)) => address.index,
            _ => return None,
        };
        if Address::of_sdo(&bytes).index != awaited {
            return None;
        }
        if std::mem::take(&mut self.stop_tries) > 0 {
            self.is_started = false;
            return Some(self.go_on(cx));
        }
        Some(self.finish_task(cx, (bytes[0] != ABORT).then(|| command::number(&bytes))))
    }

    pub fn is_started(&self) -> bool {
        self.is_started
    }

    pub fn is_stopping(&self) -> bool {
        self.stop_tries > 0
    }

    /// Sends a quick stop. An RPDO that waits for a SYNC would undo it, so each is replaced first.
    pub fn stop(&mut self, cx: &mut Context<'_>) -> Vec<Move> {
        if !self.tasks.is_empty() {
            self.forget_watch();
        }
        (self.stop_tries, self.held) = (STOP_TRIES, Vec::new());
        self.send_stop(cx)
    }

    fn send_stop(&mut self, cx: &mut Context<'_>) -> Vec<Move> {
        self.deadline = Some(cx.now + self.timeout);
        let cleared = |(id, last): (&u32, &Frame)| {
            let mut data = [0; 8];
            if self.profile.has_controlword_first(*id) {
                data = last.padded();
                data[..2].copy_from_slice(&QUICK_STOP);
            }
            Move::Own(Frame::standard(*id, &data[..last.data().len()]))
        };
        self.outputs.iter().map(cleared).chain([self.write(CONTROLWORD, &QUICK_STOP)]).collect()
    }

    pub fn deadline(&self) -> Option<SimTime> {
        self.deadline
    }

    pub fn wake(&mut self, cx: &mut Context<'_>) -> Vec<Move> {
        if self.deadline.take_if(|deadline| *deadline <= cx.now).is_none() {
            return Vec::new();
        }
        match (self.stop_tries, self.tasks.front()) {
            (2.., _) => {
                self.stop_tries -= 1;
                return self.send_stop(cx);
            }
            (1, _) => {
                (self.stop_tries, self.held) = (0, Vec::new());
                self.warn(cx, text!("minder-stop-unconfirmed", node = self.node), text!("minder-stop-hint"));
            }
            (_, Some(Task::TryGuarding)) => return self.finish_task(cx, None),
            _ => {
                self.forget_watch();
                if !std::mem::replace(&mut self.has_complained, true) {
                    self.warn(cx, text!("minder-silent", node = self.node), text!("link-silent-hint"));
                }
            }
        }
        Vec::new()
    }
}

/// Says Operational.
pub fn heartbeat(node: u8) -> Frame {
    Frame::standard(ids::ERROR_CONTROL + u32::from(node), &[0x05])
}
