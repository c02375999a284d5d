//! What a lab gives out as it runs. None of it is state.

use std::collections::VecDeque;

use bevy_ecs::resource::Resource;
use labtwin_text::{Diagnostic, Text};

use crate::{Bytes, NodeId, Peer, PrimitiveRecord, Sample, SimTime};

/// Of each kind, so many outputs wait to be taken. Older ones are dropped.
const WAITING_LIMIT: usize = 1 << 14;

/// One frame, as a bus monitor saw it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FrameRecord {
    /// The bus.
    pub bus: NodeId,
    /// The sender.
    pub from: NodeId,
    /// Its first bit.
    pub start: SimTime,
    /// Its last bit.
    pub end: SimTime,
    /// The bytes as they arrived.
    pub bytes: Bytes,
    /// Why it was lost or ignored, if it was.
    pub problem: Option<Box<Text>>,
}

/// How much a notice matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Good to know.
    Info,
    /// Something has stopped working, and may recover.
    Warning,
    /// A program has faulted. `labtwin run` ends with status 1.
    Fault,
}

/// Something that a device tells the user.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notice {
    /// When.
    pub time: SimTime,
    /// Who.
    pub from: NodeId,
    /// How much it matters.
    pub level: Level,
    /// What, with a place in a program if it has one.
    pub message: Diagnostic,
}

/// Bytes that a link wants sent.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Datagram {
    /// The link.
    pub link: NodeId,
    /// Where to.
    pub peer: Peer,
    /// What.
    pub bytes: Vec<u8>,
    /// There are no bytes: the connection is to end.
    pub hangs_up: bool,
}

/// Everything that has not been taken yet, oldest first.
#[derive(Resource, Default)]
pub struct Outputs {
    /// The traffic of all buses.
    pub frames: VecDeque<FrameRecord>,
    /// The primitives of the devices that are traced.
    pub primitives: VecDeque<PrimitiveRecord>,
    /// The scope's samples.
    pub samples: VecDeque<Sample>,
    /// Messages for the user.
    pub notices: VecDeque<Notice>,
    /// The commands that have been carried out.
    pub commands: VecDeque<crate::Entry>,
    /// Bytes for the outside.
    pub datagrams: VecDeque<Datagram>,
}

pub(crate) fn push_bounded<T>(waiting: &mut VecDeque<T>, output: T) {
    if waiting.len() == WAITING_LIMIT {
        waiting.pop_front();
    }
    waiting.push_back(output);
}
