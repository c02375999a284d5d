//! What a device's model is to the lab, and what the lab is to it.

use std::any::Any;
use std::hash::Hasher;

use dyn_clone::DynClone;
use labtwin_text::{Diagnostic, Text, text};
use smallvec::SmallVec;

use crate::body::{Piece, Trail};
use crate::describe::{BitField, Capture, ControlGroup, MemoryArea, StateMachine, Status, Table, Timer};
use crate::{Level, Node, Peer, Primitive, Request, SimDuration, SimTime, TagInfo, TagKey, Value};

/// The bytes of one frame.
pub type Bytes = SmallVec<[u8; 24]>;

/// A device's socket for one bus: its place in [`DevicePlan::attachments`](crate::DevicePlan).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Port(pub u8);

/// Gives the same hash for the same state in every run.
pub type StateHasher = twox_hash::XxHash64;

/// Sixteen hex digits that stand for a text. Files are named by it, so it must stay the same.
pub fn fingerprint(text: &str) -> String {
    format!("{:016x}", StateHasher::oneshot(0, text.as_bytes()))
}

/// Hashes reals by their bits.
pub fn hash_reals<R: Into<f64>>(hasher: &mut StateHasher, reals: impl IntoIterator<Item = R>) {
    reals.into_iter().for_each(|real| hasher.write_u64(real.into().to_bits()));
}

/// The state of a device. It never sleeps, reads a clock or opens a port.
pub trait Model: DynClone + Any + Send + Sync {
    /// What kind of thing it is.
    fn kind(&self) -> Text;

    /// How it is doing, in a few words.
    fn status(&self) -> Status;

    /// The tags that are worth listing.
    fn tags(&self) -> Vec<TagInfo>;

    /// Finds a tag that [`Model::tags`] may leave out, such as a memory address.
    /// An error says why a name of the right form is still wrong.
    fn find_unlisted_tag(&self, _name: &str) -> Result<Option<TagInfo>, Text> {
        Ok(None)
    }

    /// A tag's value.
    fn read(&self, key: TagKey) -> Value;

    /// Changes a writable tag to a value that its type allows.
    fn write(&mut self, cx: &mut Context<'_>, key: TagKey, value: Value);

    /// Says why a writable tag can never take a value that its type allows, such as a mistyped order.
    fn check(&self, _key: TagKey, _value: &Value) -> Result<(), Text> {
        Ok(())
    }

    /// Feeds everything that decides its future to the hasher.
    fn hash_state(&self, hasher: &mut StateHasher);
}

/// A machine, a PLC, a drive or a link. Only the calls that it needs are overridden.
pub trait Device: Model {
    /// Power has come: at the start, and after every [`Device::power_off`].
    fn power_on(&mut self, _cx: &mut Context<'_>) {}

    /// Power has gone, or the outside has taken its place.
    fn power_off(&mut self, _cx: &mut Context<'_>) {}

    /// When it next wants [`Device::wake`]. Asked again after every call.
    fn deadline(&self) -> Option<SimTime> {
        None
    }

    /// Its deadline has come.
    fn wake(&mut self, _cx: &mut Context<'_>) {}

    /// A frame has arrived. It may be damaged.
    fn receive(&mut self, _cx: &mut Context<'_>, _port: Port, _frame: &[u8]) {}

    /// The outside plays this device, and this frame passed by. Follow it, and send nothing.
    fn overhear(&mut self, _cx: &mut Context<'_>, _port: Port, _frame: &[u8]) {}

    /// A link has a new connection, or its port is open again.
    fn connected(&mut self, _cx: &mut Context<'_>, _peer: Peer) {}

    /// A link has lost a connection or its port.
    fn disconnected(&mut self, _cx: &mut Context<'_>, _peer: Peer) {}

    /// Bytes have come from outside the lab. Only links get them.
    fn receive_outside(&mut self, _cx: &mut Context<'_>, _peer: Peer, _bytes: &[u8]) {}

    /// A link has joined or left one of its buses, or a device there has been swapped. These are the others.
    fn meet(&mut self, _cx: &mut Context<'_>, _neighbours: &[Node]) {}

    /// The permit to move has gone, or the user has pressed Stop. A link stops real drives and clears real outputs.
    fn stop_real(&mut self, _cx: &mut Context<'_>) {}

    /// Whether that stop is still on its way. A run that ends, or closes a link, waits a while for it.
    fn is_stopping(&self) -> bool {
        false
    }

    /// For a link: the least time that a station behind it gets to answer.
    fn latency(&self) -> SimDuration {
        SimDuration::ZERO
    }

    /// Whether it needs [`Device::step`]. Asked once.
    fn moves(&self) -> bool {
        false
    }

    /// Moves its bodies by one [`TICK`](crate::TICK), with or without power.
    fn step(&mut self, _cx: &mut Context<'_>) {}

    /// Takes something that no tag can carry, such as a program.
    fn request(&mut self, _cx: &mut Context<'_>, _request: &dyn Request) -> Result<(), Text> {
        Err(text!("request-not-understood"))
    }

    /// Its shapes, as they stand now.
    fn body(&self) -> Vec<Piece> {
        Vec::new()
    }

    /// The lines that it draws.
    fn trails(&self) -> Vec<Trail> {
        Vec::new()
    }

    /// Its buttons, switches and lamps.
    fn controls(&self) -> Vec<ControlGroup> {
        Vec::new()
    }

    /// Its state diagrams.
    fn state_machines(&self) -> Vec<StateMachine> {
        Vec::new()
    }

    /// Its words whose bits have names.
    fn bit_fields(&self) -> Vec<BitField> {
        Vec::new()
    }

    /// Its time-outs, running or not.
    fn timers(&self) -> Vec<Timer> {
        Vec::new()
    }

    /// The lists that it keeps.
    fn tables(&self) -> Vec<Table> {
        Vec::new()
    }

    /// What its own oscilloscope has recorded, if it has one.
    fn capture(&self) -> Option<Capture> {
        None
    }

    /// Its memory, if people address it by bytes.
    fn memory(&self) -> Vec<MemoryArea<'_>> {
        Vec::new()
    }
}

dyn_clone::clone_trait_object!(Device);

/// What a device asked for during one call.
#[derive(Debug, Clone)]
pub(crate) enum Action {
    Send(Port, Bytes),
    Reply(Port, Bytes),
    SendOutside(Peer, Option<Vec<u8>>),
    Reject(Port, Bytes, Text),
    Ignore(Port, Text),
    SetAddress(Port, u8),
    Notice(Level, Diagnostic),
    Trace(Box<Primitive>, Option<u8>),
    Sample,
}

/// The time of a call, and the ways in which a device can act on the lab.
pub struct Context<'a> {
    /// The time now.
    pub now: SimTime,
    /// Whether the device has power and the lab plays it. If not, it sends nothing and never wakes.
    pub is_active: bool,
    /// Whether real drives may be enabled and real outputs set. If not, a link only reads them.
    pub allows_motion: bool,
    /// The device's own seeded randomness.
    pub random: &'a mut fastrand::Rng,
    pub(crate) is_traced: bool,
    pub(crate) caller: Option<u8>,
    pub(crate) actions: &'a mut Vec<Action>,
}

impl Context<'_> {
    /// Puts a frame on a bus. Without a cable in that port it is lost.
    pub fn send(&mut self, port: Port, frame: Bytes) {
        self.actions.push(Action::Send(port, frame));
    }

    /// Answers the frame being received, by the way that it came.
    pub fn reply(&mut self, port: Port, frame: Bytes) {
        self.actions.push(Action::Reply(port, frame));
    }

    /// Sends bytes out of the lab. Only links may.
    pub fn send_outside(&mut self, peer: Peer, bytes: Vec<u8>) {
        self.actions.push(Action::SendOutside(peer, Some(bytes)));
    }

    /// Ends a link's connection, after what has been sent on it. One that the link made is made again.
    pub fn hang_up(&mut self, peer: Peer) {
        self.actions.push(Action::SendOutside(peer, None));
    }

    /// Shows ignored bytes from outside in the bus's monitor, and counts them as its error.
    pub fn reject(&mut self, port: Port, bytes: &[u8], why: Text) {
        self.actions.push(Action::Reject(port, Bytes::from_slice(bytes), why));
    }

    /// Says in the bus's monitor why the frame being received is ignored, and counts it as an error.
    pub fn ignore(&mut self, port: Port, why: Text) {
        self.actions.push(Action::Ignore(port, why));
    }

    /// From now on, the frames for this address reach the port.
    pub fn set_address(&mut self, port: Port, address: u8) {
        self.actions.push(Action::SetAddress(port, address));
    }

    /// Notes a call between the device's layers. It is only made while someone looks: see [`Lab::trace`](crate::Lab::trace).
    #[inline]
    pub fn trace(&mut self, primitive: impl FnOnce() -> Primitive) {
        if self.is_traced {
            self.actions.push(Action::Trace(Box::new(primitive()), self.caller));
        }
    }

    /// The primitives from here to the end of this call serve the station with this address.
    pub fn trace_for(&mut self, caller: u8) {
        self.caller = Some(caller);
    }

    /// The device's cycle has ended, so the scope samples its channels after this call.
    pub fn sample(&mut self) {
        self.actions.push(Action::Sample);
    }

    /// Tells the user something.
    pub fn notice(&mut self, level: Level, message: impl Into<Diagnostic>) {
        self.actions.push(Action::Notice(level, message.into()));
    }
}
