//! The headless lab: one clock, one event queue, and the devices and buses on them.
//!
//! - A [`Device`] or a [`Medium`] is a model with no I/O. It takes frames and times, and says when
//!   it next wants to wake.
//! - A [`Node`] is the entity that holds a model, with its name, power and cables.
//! - A [`Lab`] runs the nodes in ticks of 1 ms. Everything in it is read as a tag and changed by a
//!   [`Command`], and all of it can be cloned as a [`Checkpoint`].

pub mod body;
mod bus;
mod cable;
mod command;
pub mod decode;
pub mod describe;
mod device;
mod engine;
mod fault;
mod history;
mod lab;
mod motion;
mod node;
mod output;
mod peer;
mod plan;
mod probe;
mod queue;
mod sabotage;
pub mod settings;
mod tag;
mod tick;
mod time;
mod value;
pub mod waveform;

pub use bus::{Audience, BusContext, Medium, StationId};
pub use cable::Cable;
pub use command::{Command, Request};
pub use device::{Bytes, Context, Device, Model, Port, StateHasher, fingerprint, hash_reals};
pub use fault::{Fault, Trouble};
pub use history::{Checkpoint, Entry, History, Stamp};
pub use lab::Lab;
pub use node::{Node, NodeId};
pub use output::{Datagram, FrameRecord, Level, Notice, Outputs};
pub use peer::{LinkEvent, Peer};
pub use plan::{Attachment, BusPlan, DevicePlan, LabPlan, Presence};
pub use probe::{Layer, Primitive, PrimitiveRecord, Sample};
pub use tag::{Tag, TagDef, TagInfo, TagKey, TagTable};
pub use tick::{LabSystems, Stop, TICK};
pub use time::{SimDuration, SimTime};
pub use value::{Domain, Value, ValueType, parse_integer};
