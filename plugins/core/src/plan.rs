//! The plain description from which a lab is built, on any thread.

use bevy_math::Isometry3d;

use crate::{Device, Medium};

/// How a device is on a bus.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Presence {
    /// On the wire, under an address.
    Addressed(u8),
    /// On the wire, and hears every frame.
    Listening,
    /// A link that stands for the stations that the lab does not simulate.
    Bridge,
    /// A link that reaches the devices on ports of their own, and never uses the wire.
    Visitor,
}

/// One cable from a device to a bus.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Attachment {
    /// The bus's name. A name that no bus has leaves the port empty.
    pub bus: String,
    /// How the device is on it.
    pub presence: Presence,
}

/// A device before it is in a lab.
#[derive(Clone)]
pub struct DevicePlan {
    /// The first part of its tags' names.
    pub name: String,
    /// Its model.
    pub model: Box<dyn Device>,
    /// Its cables, in the order of its ports.
    pub attachments: Vec<Attachment>,
    /// Where its body stands in the room.
    pub place: Isometry3d,
    /// Whether it has power at first.
    pub powered: bool,
    /// Whether the outside plays it at first.
    pub real: bool,
}

impl DevicePlan {
    /// A powered, simulated device at the origin, with no cables.
    pub fn new(name: impl Into<String>, model: impl Device) -> Self {
        Self {
            name: name.into(),
            model: Box::new(model),
            attachments: Vec::new(),
            place: Isometry3d::IDENTITY,
            powered: true,
            real: false,
        }
    }

    /// Plugs its next port into a bus.
    #[must_use]
    pub fn on(mut self, bus: impl Into<String>, presence: Presence) -> Self {
        self.attachments.push(Attachment { bus: bus.into(), presence });
        self
    }
}

/// A bus before it is in a lab.
#[derive(Clone)]
pub struct BusPlan {
    /// The first part of its tags' names.
    pub name: String,
    /// Its model.
    pub medium: Box<dyn Medium>,
}

/// The devices and buses of a lab. At one instant they run in this order, devices first.
#[derive(Clone, Default)]
pub struct LabPlan {
    /// The devices.
    pub devices: Vec<DevicePlan>,
    /// The buses.
    pub buses: Vec<BusPlan>,
    /// Seeds every node's randomness.
    pub seed: u64,
}
