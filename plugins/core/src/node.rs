//! The component that holds one device or bus.

use std::any::Any;
use std::hash::Hash;
use std::sync::Arc;

use bevy_ecs::component::Component;
use bevy_math::Isometry3d;
use labtwin_text::{Diagnostic, Text, did_you_mean, text};

use crate::bus::{Directory, Station, StationState};
use crate::decode::Decoder;
use crate::describe::{Health, Status};
use crate::{
    BusPlan, Cable, Device, DevicePlan, Medium, StateHasher, StationId, TagInfo, TagKey, TagTable, Value,
    ValueType, cable,
};

/// A node's place in the scene.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u16);

impl NodeId {
    /// For indexing a list in the scene's order.
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// The key of every device's `power`.
pub(crate) const POWER: TagKey = TagKey(1 << 63);
/// Marks the key of a bus's tag as its medium's.
pub(crate) const MEDIUM_TAG: u64 = 1 << 63;

/// A device or a bus, with all its state.
#[derive(Component, Clone)]
pub struct Node {
    name: Arc<str>,
    pub(crate) random: fastrand::Rng,
    /// Tags that are held, by name and by key.
    pub(crate) forces: Vec<(String, TagKey, Value)>,
    pub(crate) role: Role,
}

#[derive(Clone)]
pub(crate) enum Role {
    Device(DeviceRole),
    Bus(BusRole),
}

#[derive(Clone)]
pub(crate) struct DeviceRole {
    pub model: Box<dyn Device>,
    /// For each port, the bus and the place on it.
    pub ports: Vec<Option<(NodeId, StationId)>>,
    pub place: Isometry3d,
    pub powered: bool,
    pub real: bool,
}

#[derive(Clone)]
pub(crate) struct BusRole {
    pub medium: Box<dyn Medium>,
    pub cable: Cable,
    pub stations: Vec<Station>,
    pub directory: Directory,
}

impl BusRole {
    pub fn change_station(&mut self, station: StationId, change: impl FnOnce(&mut Station)) {
        change(&mut self.stations[usize::from(station.0)]);
        self.directory = Directory::of(&self.stations);
    }
}

impl DeviceRole {
    pub fn state(&self) -> StationState {
        match (self.real, self.powered) {
            (true, _) => StationState::PlayedOutside,
            (false, true) => StationState::Active,
            (false, false) => StationState::Off,
        }
    }
}

impl Node {
    fn new(name: &str, seed: u64, role: Role) -> Self {
        // Seeded by name, a node keeps its noise when the scene gains another.
        let random = fastrand::Rng::with_seed(StateHasher::oneshot(seed, name.as_bytes()));
        Self { name: name.into(), random, forces: Vec::new(), role }
    }

    /// A device with no power and no cables yet.
    pub(crate) fn of_device(plan: &DevicePlan, seed: u64) -> Self {
        let role = DeviceRole {
            model: plan.model.clone(),
            ports: Vec::new(),
            place: plan.place,
            powered: false,
            real: false,
        };
        Self::new(&plan.name, seed, Role::Device(role))
    }

    pub(crate) fn of_bus(plan: &BusPlan, seed: u64) -> Self {
        let role = BusRole {
            medium: plan.medium.clone(),
            cable: Cable::default(),
            stations: Vec::new(),
            directory: Directory::default(),
        };
        Self::new(&plan.name, seed, Role::Bus(role))
    }

    pub(crate) fn device_role(&self) -> Option<&DeviceRole> {
        match &self.role {
            Role::Device(device) => Some(device),
            Role::Bus(_) => None,
        }
    }

    pub(crate) fn bus_role(&self) -> Option<&BusRole> {
        match &self.role {
            Role::Device(_) => None,
            Role::Bus(bus) => Some(bus),
        }
    }

    /// Its name in the scene.
    pub fn name(&self) -> &Arc<str> {
        &self.name
    }

    /// Its model, if it is a device.
    pub fn device(&self) -> Option<&dyn Device> {
        self.device_role().map(|device| &*device.model)
    }

    /// Its model, if it is a device of this type.
    pub fn model<M: Device>(&self) -> Option<&M> {
        (self.device()? as &dyn Any).downcast_ref()
    }

    /// Makes a copy of a node show another state of its device, such as one within a scan.
    pub fn replace_model(&mut self, model: &dyn Device) {
        if let Role::Device(device) = &mut self.role {
            device.model = dyn_clone::clone_box(model);
        }
    }

    /// What explains its frames, if it is a bus.
    pub fn decoder(&self) -> Option<Arc<dyn Decoder>> {
        self.bus_role().map(|bus| bus.medium.decoder())
    }

    /// The buses that a device is plugged into.
    pub fn buses(&self) -> Vec<NodeId> {
        let ports = self.device_role().into_iter().flat_map(|device| &device.ports);
        ports.flatten().map(|(bus, _)| *bus).collect()
    }

    /// Where its body stands in the room.
    pub fn place(&self) -> Isometry3d {
        self.device_role().map_or(Isometry3d::IDENTITY, |device| device.place)
    }

    /// Whether the outside plays it.
    pub fn is_real(&self) -> bool {
        self.device_role().is_some_and(|device| device.real)
    }

    /// Whether it is a device that the lab plays, and has power.
    pub fn is_active(&self) -> bool {
        self.device_role().is_some_and(|device| device.state() == StationState::Active)
    }

    /// What kind of thing it is.
    pub fn kind(&self) -> Text {
        match &self.role {
            Role::Device(device) => device.model.kind(),
            Role::Bus(bus) => bus.medium.kind(),
        }
    }

    /// How it is doing.
    pub fn status(&self) -> Status {
        match &self.role {
            Role::Bus(bus) if bus.cable.cut => bus.cable.status(),
            Role::Bus(bus) => bus.medium.trouble().unwrap_or_else(|| bus.cable.status()),
            Role::Device(device) => match device.state() {
                StationState::Active => device.model.status(),
                StationState::Off => Status::new(Health::Warning, text!("device-status-off")),
                StationState::PlayedOutside => Status::new(Health::Real, text!("device-status-real")),
            },
        }
    }

    /// The tags that are worth listing.
    pub fn tags(&self) -> Vec<TagInfo> {
        let Some(device) = self.device() else {
            let own = self.bus_role().into_iter().flat_map(|bus| bus.medium.tags());
            let own = own.map(|info| TagInfo { key: TagKey(MEDIUM_TAG | info.key.0), ..info });
            return cable::TAGS.infos().into_iter().chain(own).collect();
        };
        let power = TagInfo {
            name: "power".to_owned(),
            key: POWER,
            kind: ValueType::BOOL,
            unit: "",
            writable: true,
            about: text!("tag-power"),
        };
        [power].into_iter().chain(device.tags()).collect()
    }

    /// Finds a tag by its name without the node's, in any letter case.
    pub fn find_tag(&self, name: &str) -> Result<TagInfo, Diagnostic> {
        let mut tags = self.tags();
        if let Some(found) = tags.iter().position(|tag| tag.name.eq_ignore_ascii_case(name)) {
            return Ok(tags.swap_remove(found));
        }
        let unlisted = self.device().map_or(Ok(None), |device| device.find_unlisted_tag(name));
        let unknown = || Diagnostic::error(text!("tag-unknown", node = &*self.name, tag = name));
        unlisted.map_err(|why| unknown().hint(why))?.ok_or_else(|| {
            let suggestion = did_you_mean(name, tags.iter().map(|tag| tag.name.as_str()));
            unknown().hint(text!("tag-list-hint")).hint(suggestion)
        })
    }

    /// A tag's value.
    pub fn read(&self, key: TagKey) -> Value {
        match &self.role {
            Role::Device(device) if key == POWER => device.powered.into(),
            Role::Device(device) => device.model.read(key),
            Role::Bus(bus) if key.0 & MEDIUM_TAG != 0 => bus.medium.read(TagKey(key.0 & !MEDIUM_TAG)),
            Role::Bus(bus) => cable::TAGS.read(&bus.cable, key),
        }
    }

    /// The names of its forced tags, and the values that they are held at.
    pub fn forces(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.forces.iter().map(|(name, _, value)| (name.as_str(), value))
    }

    /// Whether a tag is forced.
    pub fn is_forced(&self, key: TagKey) -> bool {
        self.forces.iter().any(|(_, forced, _)| *forced == key)
    }

    pub(crate) fn hash_state(&self, hasher: &mut StateHasher) {
        self.random.get_seed().hash(hasher);
        self.forces().for_each(|(name, value)| (name, value.to_string()).hash(hasher));
        match &self.role {
            Role::Device(device) => {
                device.state().hash(hasher);
                device.model.hash_state(hasher);
            }
            Role::Bus(bus) => {
                bus.cable.hash_state(hasher);
                bus.medium.hash_state(hasher);
            }
        }
    }
}
