//! Every way in which the outside can change a lab.

use std::any::Any;
use std::sync::Arc;

use labtwin_text::{Diagnostic, text};

use crate::bus::{Station, StationState};
use crate::engine::Wire;
use crate::node::{POWER, Role};
use crate::{DevicePlan, Fault, Lab, LinkEvent, Node, NodeId, Port, StationId, Tag, Value};

/// Something for one kind of device that no tag can carry, such as a program with its text.
pub trait Request: Any + Send + Sync {}

impl dyn Request {
    /// The request, if it is of this type.
    pub fn downcast<R: Request>(&self) -> Option<&R> {
        (self as &dyn Any).downcast_ref()
    }
}

/// All that a panel, a script or a link may ask for. With its stamp, it is also the replay.
#[derive(Clone)]
pub enum Command {
    /// Writes a tag once.
    Set(String, Value),
    /// Holds a tag against every writer.
    Force(String, Value),
    /// Lets go of a forced tag.
    Release(String),
    /// Lets go of every forced tag.
    ReleaseAll,
    /// Makes the second tag follow the first.
    Connect(String, String),
    /// Lets the outside play a device, or takes it back.
    SetReal(NodeId, bool),
    /// Gives the permit to move real equipment, or withdraws it, which stops what it has allowed.
    AllowMotion(bool),
    /// Withdraws that permit, and stops real equipment whoever has started it.
    StopReal,
    /// Hands a device a request.
    Request(NodeId, Arc<dyn Request>),
    /// Adds a device, which is how a link joins a bus. It replaces a device of the same name.
    Add(Box<DevicePlan>),
    /// Something has happened on a link.
    Link(NodeId, LinkEvent),
    /// Gives the lab a fault, which begins and ends at its own times.
    Break(Fault),
    /// Ends that fault.
    Mend(Fault),
    /// A request or a new device, with the bytes from which a recording can make it again.
    Described(Arc<[u8]>, Box<Command>),
}

impl Lab {
    pub(crate) fn execute(&mut self, command: &Command) -> Result<(), Diagnostic> {
        // A recording from anywhere can name any node.
        if let Command::SetReal(node, _) | Command::Request(node, _) | Command::Link(node, _) = command
            && self.node_ids().nth(node.index()).is_none()
        {
            return Err(text!("node-unknown", name = node.0).into());
        }
        match command {
            Command::Set(name, value) => {
                let tag = self.find_tag_for(name, value)?;
                self.engine().forget_hidden((tag.node, tag.info.key));
                self.engine().write(tag.node, tag.info.key, value.clone());
                if tag.info.key == POWER {
                    self.introduce(tag.node);
                }
            }
            Command::Force(name, value) => {
                let Tag { node, info } = self.find_tag_for(name, value)?;
                let mut engine = self.engine();
                let forces = &mut engine.node_mut(node).forces;
                forces.retain(|(_, key, _)| *key != info.key);
                forces.push((info.name, info.key, value.clone()));
                engine.write_even_if_forced(node, info.key, value.clone());
            }
            Command::Release(name) => {
                let tag = self.find_tag(name)?;
                self.engine().node_mut(tag.node).forces.retain(|(_, key, _)| *key != tag.info.key);
            }
            Command::ReleaseAll => {
                self.node_ids().for_each(|node| self.engine().node_mut(node).forces.clear())
            }
            Command::Connect(from, to) => self.connect(from, to)?,
            Command::SetReal(device, real) => {
                self.engine().change_state(*device, |device| device.real = *real);
                self.introduce(*device);
            }
            Command::AllowMotion(is_allowed) => self.allow_motion(*is_allowed),
            Command::StopReal => self.stop_real(),
            Command::Request(device, request) => self.request(*device, &**request)?,
            Command::Add(plan) => self.add(plan),
            Command::Break(fault) => self.add_fault(fault)?,
            Command::Mend(fault) => self.mend(fault),
            Command::Described(_, command) => self.execute(command)?,
            Command::Link(link, event) => {
                if self.node(*link).is_active() {
                    self.engine().call(*link, |link, cx| match event {
                        LinkEvent::Connected(peer) => link.connected(cx, *peer),
                        LinkEvent::Disconnected(peer) => link.disconnected(cx, *peer),
                        LinkEvent::Bytes(peer, bytes) => link.receive_outside(cx, *peer, bytes),
                    });
                    self.settle();
                }
            }
        }
        Ok(())
    }

    /// Finds a tag that can be set and forced.
    pub fn find_writable_tag(&self, name: &str) -> Result<Tag, Diagnostic> {
        let tag = self.find_tag(name)?;
        if !tag.info.writable {
            return Err(text!("tag-read-only", tag = name).into());
        }
        Ok(tag)
    }

    /// Reads a value, as a user writes it, for a tag that can be set to it.
    pub fn parse_value(&self, name: &str, written: &str) -> Result<Value, Diagnostic> {
        let Tag { node, info } = self.find_writable_tag(name)?;
        let value = info.kind.parse(written)?;
        if let Some(model) = self.node(node).device().filter(|_| info.key != POWER) {
            model.check(info.key, &value)?;
        }
        Ok(value)
    }

    fn find_tag_for(&self, name: &str, value: &Value) -> Result<Tag, Diagnostic> {
        let tag = self.find_writable_tag(name)?;
        if !tag.info.kind.allows(value) {
            return Err(tag.info.kind.refusal(&value.to_string()).into());
        }
        Ok(tag)
    }

    fn connect(&mut self, from_name: &str, to_name: &str) -> Result<(), Diagnostic> {
        let (from, to) = (self.find_tag(from_name)?, self.find_writable_tag(to_name)?);
        if !to.info.kind.takes(&from.info.kind) {
            let (from, to) = (&*from.info.kind.name, &*to.info.kind.name);
            return Err(text!("wire-types-differ", from = from, to = to).into());
        }
        let mut engine = self.engine();
        if engine.shared.wires.iter().any(|wire| (wire.to.node, wire.to.info.key) == (to.node, to.info.key)) {
            return Err(text!("wire-target-taken", tag = to_name).into());
        }
        engine.shared.wires.push(Wire { from, to });
        engine.copy_wire(engine.shared.wires.len() - 1);
        Ok(())
    }

    /// A request may change the device's tags, so its forces and wires are found again by name.
    fn request(&mut self, device: NodeId, request: &dyn Request) -> Result<(), Diagnostic> {
        let faults = self.lift_faults(device);
        let mut engine = self.engine();
        let forces = std::mem::take(&mut engine.node_mut(device).forces);
        let wires = std::mem::take(&mut engine.shared.wires);
        engine.probes.forget_channels();
        let outcome = engine.call(device, |model, cx| model.request(cx, request));
        let mut outcome =
            outcome.unwrap_or_else(|| Err(text!("request-not-understood"))).map_err(Diagnostic::from);
        self.revision += 1;
        for Wire { from, to } in wires {
            let (from, to) = (self.full_name(&from), self.full_name(&to));
            if self.connect(&from, &to).is_err() {
                outcome = Err(Diagnostic::warning(text!("wire-lost", from = from, to = to)));
            }
        }
        for (name, _, value) in forces {
            let name = format!("{}.{name}", self.node(device).name());
            if self.execute(&Command::Force(name.clone(), value)).is_err() {
                outcome = Err(Diagnostic::warning(text!("force-lost", tag = name)));
            }
        }
        // One on a variable that has gone goes with it.
        faults.iter().for_each(|fault| _ = self.add_fault(fault));
        outcome
    }

    fn add(&mut self, plan: &DevicePlan) {
        let node = Node::of_device(plan, self.shared().seed);
        let id = match self.find_node(&plan.name) {
            Ok(id) => {
                self.lift_faults(id);
                let mut engine = self.engine();
                engine.change_state(id, |device| (device.powered, device.real) = (false, false));
                engine.probes.forget_channels();
                engine.shared.moving.retain(|moving| *moving != id);
                engine.shared.wires.retain(|wire| wire.from.node != id && wire.to.node != id);
                *engine.node_mut(id) = node;
                id
            }
            Err(_) => self.spawn(node),
        };
        self.plug_in(id, plan);
        self.switch_on(id, plan);
        self.introduce(id);
        self.revision += 1;
    }

    pub(crate) fn plug_in(&mut self, device: NodeId, plan: &DevicePlan) {
        for (port, attachment) in (0..).map(Port).zip(&plan.attachments) {
            let bus = self.find_node(&attachment.bus).ok();
            let name = Arc::clone(self.node(device).name());
            let mut engine = self.engine();
            let plugged = bus.and_then(|bus| {
                let Role::Bus(role) = &mut engine.node_mut(bus).role else { return None };
                let presence = attachment.presence;
                role.stations.push(Station { device, name, port, presence, state: StationState::Off });
                Some((bus, StationId(role.stations.len() as u16 - 1)))
            });
            if let Role::Device(role) = &mut engine.node_mut(device).role {
                role.ports.push(plugged);
            }
        }
    }

    pub(crate) fn switch_on(&mut self, device: NodeId, plan: &DevicePlan) {
        let mut engine = self.engine();
        if plan.model.moves() {
            engine.shared.moving.push(device);
        }
        engine.change_state(device, |role| (role.powered, role.real) = (plan.powered, plan.real));
    }
}
