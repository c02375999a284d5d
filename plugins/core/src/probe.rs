//! Looking inside a running lab: the primitives between a device's layers, and the scope's samples.
//!
//! A probe changes nothing, so it is neither state nor a command.

use bevy_ecs::resource::Resource;
use labtwin_text::{Text, text};

use crate::engine::Engine;
use crate::output::push_bounded;
use crate::{Lab, NodeId, SimTime, Tag, TagKey, Value};

/// A level of a protocol stack, from the top.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Layer {
    /// The application.
    User,
    /// DP or DP-V1.
    Service,
    /// FDL.
    Link,
    /// The cable.
    Wire,
}

impl Layer {
    /// From the top.
    pub const ALL: [Self; 4] = [Self::User, Self::Service, Self::Link, Self::Wire];

    /// What it is called.
    pub fn name(self) -> Text {
        match self {
            Self::User => text!("layer-user"),
            Self::Service => text!("layer-service"),
            Self::Link => text!("layer-link"),
            Self::Wire => text!("layer-wire"),
        }
    }
}

/// A call from one of a device's layers to another. Within one layer it is a remark, such as a timer's expiry.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Primitive {
    /// The caller.
    pub from: Layer,
    /// The layer that is called.
    pub to: Layer,
    /// In the standard's own word, such as `MSAC2_Read.req`.
    pub name: &'static str,
    /// Its arguments.
    pub details: Text,
}

/// A primitive, with its time and place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PrimitiveRecord {
    /// When.
    pub time: SimTime,
    /// In which device.
    pub device: NodeId,
    /// The address of the station whose request it serves.
    pub caller: Option<u8>,
    /// What.
    pub primitive: Primitive,
}

/// The values of some tags at one time. A variable that another program lacks has none.
pub type Sample = (SimTime, Vec<Option<Value>>);

#[derive(Resource, Default)]
pub(crate) struct Probes {
    /// The devices whose primitives are wanted.
    pub traced: Vec<NodeId>,
    channels: Vec<Option<(NodeId, TagKey)>>,
    /// A device's cycle has set the pace in this tick, so the tick's own sample is left out.
    has_sampled: bool,
}

impl Lab {
    /// Makes these devices, and no others, give out their primitives.
    pub fn trace(&mut self, devices: Vec<NodeId>) {
        self.engine().probes.traced = devices;
    }

    /// Samples these tags in every tick, or in every cycle of a device that announces its own.
    ///
    /// Call it again when [`Lab::revision`] has changed.
    pub fn sample(&mut self, channels: &[Option<Tag>]) {
        let channels = channels.iter().map(|tag| tag.as_ref().map(|tag| (tag.node, tag.info.key)));
        self.engine().probes.channels = channels.collect();
    }
}

impl Probes {
    /// Keys go stale when a device gets another program.
    pub fn forget_channels(&mut self) {
        self.channels.fill(None);
    }
}

impl Engine<'_, '_> {
    pub(crate) fn sample_cycle(&mut self) {
        self.probes.has_sampled = true;
        if !self.probes.channels.is_empty() {
            let read = |(node, key)| self.node(node).read(key);
            let values = self.probes.channels.iter().map(|channel| channel.map(read));
            let sample = (self.shared.now, values.collect());
            push_bounded(&mut self.outputs.samples, sample);
        }
    }

    pub(crate) fn sample_tick(&mut self) {
        if !self.probes.has_sampled {
            self.sample_cycle();
        }
        self.probes.has_sampled = false;
    }
}
