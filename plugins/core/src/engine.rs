//! Calls models, and carries what they ask for from one to the next.

use std::collections::VecDeque;

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;
use labtwin_text::{Text, text};

use crate::bus::{BusAction, StationState};
use crate::device::Action;
use crate::node::{BusRole, DeviceRole, MEDIUM_TAG, POWER, Role};
use crate::output::push_bounded;
use crate::probe::Probes;
use crate::queue::EventQueue;
use crate::{
    Audience, BusContext, Bytes, Context, Datagram, Device, FrameRecord, Medium, Node, NodeId, Notice,
    Outputs, Presence, PrimitiveRecord, SimTime, StationId, Tag, TagKey, TagTable, Value, cable,
};

/// The state that belongs to no node.
#[derive(Resource, Clone, Default)]
pub(crate) struct Shared {
    pub now: SimTime,
    /// When the tick in progress began.
    pub tick_start: SimTime,
    /// How many wakes there have been.
    pub events: u64,
    /// How many frames all buses have carried.
    pub frames: u64,
    pub queue: EventQueue,
    pub wires: Vec<Wire>,
    /// The devices that have bodies to move.
    pub moving: Vec<NodeId>,
    pub faults: Vec<crate::sabotage::Sabotage>,
    pub seed: u64,
    pub allows_motion: bool,
}

#[derive(Clone)]
pub(crate) struct Wire {
    pub from: Tag,
    pub to: Tag,
}

/// Each node's entity, in the scene's order.
#[derive(Resource, Default)]
pub(crate) struct Entities(pub Vec<Entity>);

/// Buffers that are empty between calls.
#[derive(Resource, Default)]
pub(crate) struct Scratch {
    actions: Vec<Action>,
    bus_actions: Vec<BusAction>,
    work: VecDeque<Work>,
}

/// A call that an earlier call has caused, at the same instant.
enum Work {
    Send {
        bus: NodeId,
        from: StationId,
        frame: Bytes,
    },
    Deliver {
        bus: NodeId,
        from: StationId,
        audience: Audience,
        frame: Bytes,
    },
    /// A frame between a visiting link and a device's own port.
    Visit {
        bus: NodeId,
        from: StationId,
        audience: Audience,
        frame: Bytes,
    },
    Reject {
        bus: NodeId,
        from: StationId,
        bytes: Bytes,
        why: Text,
    },
    Ignore {
        bus: NodeId,
        by: NodeId,
        why: Text,
    },
    SetAddress {
        bus: NodeId,
        station: StationId,
        address: u8,
    },
    Sample,
}

#[derive(SystemParam)]
pub(crate) struct Engine<'w, 's> {
    nodes: Query<'w, 's, &'static mut Node>,
    pub entities: Res<'w, Entities>,
    pub shared: ResMut<'w, Shared>,
    pub outputs: ResMut<'w, Outputs>,
    pub probes: ResMut<'w, Probes>,
    scratch: ResMut<'w, Scratch>,
}

impl Engine<'_, '_> {
    pub fn node(&self, id: NodeId) -> &Node {
        self.nodes.get(self.entities.0[id.index()]).expect("every node has an entity")
    }

    pub fn node_mut(&mut self, id: NodeId) -> &mut Node {
        self.nodes.get_mut(self.entities.0[id.index()]).expect("every node has an entity").into_inner()
    }

    /// Runs the node whose deadline has come.
    pub fn wake(&mut self, id: NodeId) {
        self.shared.events += 1;
        self.shared.queue.schedule(id, None);
        if self.node(id).device_role().is_some() {
            self.call(id, |device, cx| device.wake(cx));
        } else {
            let now = self.shared.now;
            let Role::Bus(bus) = &mut self.node_mut(id).role else { return };
            let is_due =
                bus.cable.delayed.is_empty() || bus.medium.deadline().is_some_and(|deadline| deadline <= now);
            if let Some((_, from, audience, frame)) =
                bus.cable.delayed.pop_front_if(|(time, ..)| *time <= now)
            {
                self.scratch.work.push_back(Work::Deliver { bus: id, from, audience, frame });
            }
            self.call_medium(id, |medium, cx| {
                if is_due {
                    medium.wake(cx);
                }
            });
            self.finish_work();
        }
    }

    /// Calls a device's model, and everything that follows from it at this instant.
    pub fn call<R>(
        &mut self,
        id: NodeId,
        call: impl FnOnce(&mut dyn Device, &mut Context<'_>) -> R,
    ) -> Option<R> {
        let result = self.call_device(id, None, call);
        self.finish_work();
        result
    }

    /// Writes a tag, unless it is forced.
    pub fn write(&mut self, id: NodeId, key: TagKey, value: Value) {
        if !self.node(id).is_forced(key) {
            self.write_even_if_forced(id, key, value);
        }
    }

    pub fn write_even_if_forced(&mut self, id: NodeId, key: TagKey, value: Value) {
        let now = self.shared.now;
        let node = self.node_mut(id);
        match &mut node.role {
            Role::Bus(bus) => {
                let mut cx = Context {
                    caller: None,
                    now,
                    is_active: true,
                    allows_motion: false,
                    is_traced: false,
                    random: &mut node.random,
                    actions: &mut Vec::new(),
                };
                match key.0 & MEDIUM_TAG {
                    0 => cable::TAGS.write(&mut bus.cable, &mut cx, key, value),
                    _ => bus.medium.write(&mut cx, TagKey(key.0 & !MEDIUM_TAG), value),
                }
            }
            Role::Device(_) if key == POWER => {
                self.change_state(id, |device| device.powered = value.is_true())
            }
            Role::Device(_) => drop(self.call(id, |device, cx| device.write(cx, key, value))),
        }
    }

    /// Switches a device's power or who plays it, and tells the model and its buses.
    pub fn change_state(&mut self, id: NodeId, change: impl FnOnce(&mut DeviceRole)) {
        let Role::Device(device) = &mut self.node_mut(id).role else { return };
        let before = device.state();
        change(device);
        let after = device.state();
        for (bus, station) in device.ports.clone().into_iter().flatten() {
            if let Role::Bus(bus) = &mut self.node_mut(bus).role {
                bus.change_station(station, |station| station.state = after);
            }
        }
        match (before == StationState::Active, after == StationState::Active) {
            (false, true) => drop(self.call(id, |device, cx| device.power_on(cx))),
            (true, false) => drop(self.call(id, |device, cx| device.power_off(cx))),
            _ => {}
        }
    }

    /// One call of a model. `visitor` is the link to which a reply goes back.
    fn call_device<R>(
        &mut self,
        id: NodeId,
        visitor: Option<StationId>,
        call: impl FnOnce(&mut dyn Device, &mut Context<'_>) -> R,
    ) -> Option<R> {
        let now = self.shared.now;
        let node = self.nodes.get_mut(self.entities.0[id.index()]).ok()?.into_inner();
        let Role::Device(device) = &mut node.role else { return None };
        let Scratch { actions, work, .. } = &mut *self.scratch;
        let is_active = device.state() == StationState::Active;
        let is_traced = self.probes.traced.contains(&id);
        let allows_motion = self.shared.allows_motion;
        let mut cx = Context {
            now,
            is_active,
            allows_motion,
            is_traced,
            caller: None,
            random: &mut node.random,
            actions,
        };
        let result = call(&mut *device.model, &mut cx);
        // Forces are restored after every call, so they also hold before the next.
        for (_, key, value) in &node.forces {
            if *key != POWER && device.model.read(*key) != *value {
                device.model.write(&mut cx, *key, value.clone());
            }
        }
        let deadline = device.model.deadline().filter(|_| is_active);
        self.shared.queue.schedule(id, deadline.map(|deadline| deadline.max(now)));

        let plugged = |port: crate::Port| {
            device.ports.get(usize::from(port.0)).copied().flatten().filter(|_| is_active)
        };
        for action in actions.drain(..) {
            match action {
                Action::Reply(port, frame) if let Some(visitor) = visitor => {
                    let audience = Audience::Station(visitor);
                    work.extend(plugged(port).map(|(bus, from)| Work::Visit { bus, from, audience, frame }));
                }
                Action::Send(port, frame) | Action::Reply(port, frame) => {
                    work.extend(plugged(port).map(|(bus, from)| Work::Send { bus, from, frame }));
                }
                Action::Reject(port, bytes, why) => {
                    work.extend(plugged(port).map(|(bus, from)| Work::Reject { bus, from, bytes, why }));
                }
                Action::Ignore(port, why) => {
                    work.extend(plugged(port).map(|(bus, _)| Work::Ignore { bus, by: id, why }));
                }
                Action::SetAddress(port, address) => {
                    work.extend(plugged(port).map(|(bus, station)| Work::SetAddress {
                        bus,
                        station,
                        address,
                    }));
                }
                Action::SendOutside(peer, bytes) => {
                    let (hangs_up, bytes) = (bytes.is_none(), bytes.unwrap_or_default());
                    push_bounded(&mut self.outputs.datagrams, Datagram { link: id, peer, bytes, hangs_up });
                }
                Action::Trace(primitive, caller) => {
                    let record = PrimitiveRecord { time: now, device: id, caller, primitive: *primitive };
                    push_bounded(&mut self.outputs.primitives, record);
                }
                Action::Sample => work.push_back(Work::Sample),
                Action::Notice(level, message) => {
                    push_bounded(&mut self.outputs.notices, Notice { time: now, from: id, level, message });
                }
            }
        }
        Some(result)
    }

    fn call_medium(&mut self, id: NodeId, call: impl FnOnce(&mut dyn Medium, &mut BusContext<'_>)) {
        let now = self.shared.now;
        let mut actions = std::mem::take(&mut self.scratch.bus_actions);
        let node = self.node_mut(id);
        if let Role::Bus(bus) = &mut node.role {
            let (cable, stations, directory) = (&bus.cable, &bus.stations, &bus.directory);
            call(
                &mut *bus.medium,
                &mut BusContext {
                    now,
                    cable,
                    random: &mut node.random,
                    stations,
                    directory,
                    actions: &mut actions,
                },
            );
            if bus.cable.delay_ms > 0 {
                bus.cable.hold_back(now, &mut actions);
            }
            let deadline = bus
                .medium
                .deadline()
                .into_iter()
                .chain(bus.cable.delayed.front().map(|(time, ..)| *time))
                .min();
            self.shared.queue.schedule(id, deadline.map(|deadline| deadline.max(now)));
        }
        for action in actions.drain(..) {
            match action {
                BusAction::Record { from, start, frame, problem } => {
                    self.record(id, from, start, frame, problem)
                }
                BusAction::Notice(level, message) => {
                    push_bounded(&mut self.outputs.notices, Notice { time: now, from: id, level, message });
                }
                BusAction::Deliver { from, audience, frame } => {
                    self.scratch.work.push_back(Work::Deliver { bus: id, from, audience, frame });
                }
            }
        }
        self.scratch.bus_actions = actions;
    }

    fn finish_work(&mut self) {
        while let Some(work) = self.scratch.work.pop_front() {
            let now = self.shared.now;
            match work {
                Work::Send { bus, from, frame } if self.presence(bus, from) == Presence::Visitor => {
                    self.scratch.work.push_front(Work::Visit {
                        bus,
                        from,
                        audience: Audience::Everyone,
                        frame,
                    });
                }
                Work::Send { bus, from, frame } => {
                    self.call_medium(bus, |medium, cx| medium.send(cx, from, frame))
                }
                Work::Deliver { bus, from, audience, frame } => self.deliver(bus, from, audience, &frame),
                Work::Visit { bus, from, audience, frame } => {
                    self.deliver(bus, from, audience, &frame);
                    self.record(bus, from, now, frame, None);
                }
                Work::Reject { bus, from, bytes, why } => self.record(bus, from, now, bytes, Some(why)),
                Work::Ignore { bus, by, why } => self.mark_ignored(bus, by, why),
                Work::SetAddress { bus, station, address } => {
                    if let Role::Bus(bus) = &mut self.node_mut(bus).role {
                        bus.change_station(station, |station| {
                            station.presence = Presence::Addressed(address)
                        });
                    }
                }
                Work::Sample => self.sample_cycle(),
            }
        }
    }

    fn stations(&self, bus: NodeId) -> &[crate::bus::Station] {
        self.node(bus).bus_role().map_or(&[], |bus| &bus.stations)
    }

    fn presence(&self, bus: NodeId, station: StationId) -> Presence {
        self.stations(bus)[usize::from(station.0)].presence
    }

    fn deliver(&mut self, bus: NodeId, from: StationId, audience: Audience, frame: &[u8]) {
        let Some(BusRole { stations, directory, .. }) = self.node(bus).bus_role() else { return };
        let visitor = (stations[usize::from(from.0)].presence == Presence::Visitor).then_some(from);
        if audience == Audience::Sender {
            let sender = &stations[usize::from(from.0)];
            if sender.state == StationState::Active {
                let (device, port) = (sender.device, sender.port);
                self.call_device(device, None, |model, cx| model.receive(cx, port, frame));
            }
            return;
        }
        let mut near = smallvec::SmallVec::<[StationId; 8]>::new();
        match audience {
            Audience::Address(address) => directory.at(address).iter().for_each(|id| near.push(*id)),
            Audience::Station(only) => near.push(only),
            _ => near.extend((0..stations.len() as u16).map(StationId)),
        }
        if !directory.unaddressed.is_empty() {
            near.extend_from_slice(&directory.unaddressed);
            near.sort_unstable();
            near.dedup();
        }
        let mut hearers = smallvec::SmallVec::<[_; 8]>::new();
        for &id in near.iter().filter(|id| **id != from) {
            let station = &stations[usize::from(id.0)];
            let is_meant = match (audience, station.presence) {
                (Audience::Station(only), _) => only == id,
                (Audience::Sender, _) | (_, Presence::Visitor) => false,
                (Audience::Everyone, Presence::Bridge) => visitor.is_none(),
                (Audience::Everyone, _) | (_, Presence::Listening) => true,
                (Audience::Address(address), Presence::Addressed(own)) => address == own,
                (Audience::Address(address), Presence::Bridge) => directory.at(address).is_empty(),
            };
            match station.state {
                StationState::Active if is_meant => hearers.push((station.device, station.port, false)),
                StationState::PlayedOutside => hearers.push((station.device, station.port, true)),
                _ => {}
            }
        }
        for (device, port, overhears) in hearers {
            self.call_device(device, visitor, |model, cx| match overhears {
                true => model.overhear(cx, port, frame),
                false => model.receive(cx, port, frame),
            });
        }
    }

    /// Adds the reason to the record of the frame that has just ended on the bus.
    fn mark_ignored(&mut self, bus: NodeId, by: NodeId, why: Text) {
        let remark = text!("frame-ignored", node = &**self.node(by).name(), why = why);
        let now = self.shared.now;
        let mut recent = self.outputs.frames.iter_mut().rev().take_while(|record| record.end == now);
        let Some(record) = recent.find(|record| record.bus == bus) else { return };
        let earlier = record.problem.take();
        let is_first = earlier.is_none();
        record.problem = Some(Box::new(match earlier {
            Some(earlier) => text!("frame-problems", first = *earlier, second = remark),
            None => remark,
        }));
        if let Role::Bus(role) = &mut self.node_mut(bus).role {
            role.cable.errors += u64::from(is_first);
        }
    }

    fn record(&mut self, bus: NodeId, from: StationId, start: SimTime, bytes: Bytes, problem: Option<Text>) {
        let end = self.shared.now;
        let Role::Bus(role) = &mut self.node_mut(bus).role else { return };
        role.cable.frames += 1;
        role.cable.errors += u64::from(problem.is_some());
        role.cable.occupy(end - start);
        let from = role.stations[usize::from(from.0)].device;
        self.shared.frames += 1;
        let record = FrameRecord { bus, from, start, end, bytes, problem: problem.map(Box::new) };
        push_bounded(&mut self.outputs.frames, record);
    }
}
