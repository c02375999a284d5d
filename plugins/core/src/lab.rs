//! The lab as its users see it: build it, run it, read it, command it.

use std::hash::{Hash, Hasher};

use bevy_app::App;
use bevy_ecs::schedule::{Schedule, Schedules};
use bevy_ecs::system::SystemState;
use labtwin_text::{Diagnostic, did_you_mean, text};

use crate::engine::{Engine, Entities, Shared};
use crate::output::push_bounded;
use crate::tick::{Limit, Tick, TickPlugin};
use crate::{
    Checkpoint, Command, Entry, History, LabPlan, Node, NodeId, Outputs, SimDuration, SimTime, Stamp,
    StateHasher, Stop, TICK, Tag, Value,
};

/// A headless Bevy `App` whose entities are the devices and buses of one scene.
pub struct Lab {
    app: App,
    /// Taken out of the app and run directly, which saves a look-up in every tick.
    schedule: Schedule,
    engine: SystemState<Engine<'static, 'static>>,
    pub(crate) history: Option<History>,
    pub(crate) revision: u64,
}

impl Lab {
    /// Builds a lab, switches it on, and stands at time 0.
    pub fn new(plan: &LabPlan) -> Self {
        Self::new_traced(plan, Vec::new())
    }

    /// The same, with the primitives of these devices given out from their first moment.
    pub fn new_traced(plan: &LabPlan, traced: Vec<NodeId>) -> Self {
        let mut app = App::empty();
        app.init_resource::<Schedules>().add_plugins(TickPlugin);
        let world = app.world_mut();
        world.resource_mut::<Shared>().seed = plan.seed;
        let schedule = world.resource_mut::<Schedules>().remove(Tick).expect("the plugin adds it");
        let engine = SystemState::new(world);
        let mut lab = Self { app, schedule, engine, history: None, revision: 0 };
        lab.trace(traced);

        let devices: Vec<NodeId> =
            plan.devices.iter().map(|device| lab.spawn(Node::of_device(device, plan.seed))).collect();
        for bus in &plan.buses {
            lab.spawn(Node::of_bus(bus, plan.seed));
        }
        devices.iter().zip(&plan.devices).for_each(|(id, device)| lab.plug_in(*id, device));
        devices.iter().zip(&plan.devices).for_each(|(id, device)| lab.switch_on(*id, device));
        lab
    }

    pub(crate) fn spawn(&mut self, node: Node) -> NodeId {
        let world = self.app.world_mut();
        let entity = world.spawn(node).id();
        let entities = &mut world.resource_mut::<Entities>().into_inner().0;
        entities.push(entity);
        NodeId(entities.len() as u16 - 1)
    }

    pub(crate) fn engine(&mut self) -> Engine<'_, '_> {
        self.engine.get_mut(self.app.world_mut()).expect("the plugin adds every resource")
    }

    pub(crate) fn shared(&self) -> &Shared {
        self.app.world().resource()
    }

    /// The time now.
    pub fn now(&self) -> SimTime {
        self.shared().now
    }

    /// Exactly how far the lab has run.
    pub fn stamp(&self) -> Stamp {
        Stamp { tick: self.shared().tick_start, events: self.shared().events }
    }

    /// How many frames all buses have carried.
    pub fn frame_count(&self) -> u64 {
        self.shared().frames
    }

    /// The node that wakes next, and when.
    pub fn next_wake(&mut self) -> Option<(SimTime, NodeId)> {
        self.app.world_mut().resource_mut::<Shared>().queue.next()
    }

    /// Changes whenever nodes or their tags may have changed. A [`Tag`] must then be found again.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Every node, in the scene's order.
    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.app.world().resource::<Entities>().0.len() as u16).map(NodeId)
    }

    /// A device or a bus.
    pub fn node(&self, id: NodeId) -> &Node {
        let world = self.app.world();
        world.get(world.resource::<Entities>().0[id.index()]).expect("every node has an entity")
    }

    /// Every node, in the scene's order.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.node_ids().map(|id| self.node(id))
    }

    /// Finds a device or a bus by its name, in any letter case.
    pub fn find_node(&self, name: &str) -> Result<NodeId, Diagnostic> {
        self.node_ids().find(|id| self.node(*id).name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<&str> = self.nodes().map(|node| &**node.name()).collect();
            Diagnostic::error(text!("node-unknown", name = name))
                .hint(text!("node-list-hint", names = names.join(", ")))
                .hint(did_you_mean(name, names))
        })
    }

    /// Finds a tag by its full name, in any letter case.
    pub fn find_tag(&self, name: &str) -> Result<Tag, Diagnostic> {
        let name = name.trim();
        let Some(first_dot) = name.find('.') else {
            return Err(
                Diagnostic::error(text!("tag-without-device", tag = name)).hint(text!("tag-list-hint"))
            );
        };
        // A node of an included scene has dots in its own name.
        let mut splits = name.match_indices('.').take(8).map(|(dot, _)| dot);
        let dot = splits.find(|dot| self.find_node(&name[..*dot]).is_ok()).unwrap_or(first_dot);
        let node = self.find_node(&name[..dot])?;
        Ok(Tag { node, info: self.node(node).find_tag(&name[dot + 1..])? })
    }

    /// A tag's name with its node's.
    pub fn full_name(&self, tag: &Tag) -> String {
        format!("{}.{}", self.node(tag.node).name(), tag.info.name)
    }

    /// A tag's value.
    pub fn read(&self, tag: &Tag) -> Value {
        self.node(tag.node).read(tag.info.key)
    }

    /// A tag's value, by its full name.
    pub fn value(&self, name: &str) -> Result<Value, Diagnostic> {
        Ok(self.read(&self.find_tag(name)?))
    }

    /// Carries out a command now, and notes it in the journal.
    pub fn apply(&mut self, command: Command) -> Result<(), Diagnostic> {
        let entry = Entry { stamp: self.stamp(), command };
        self.note(&entry);
        self.carry_out(entry)
    }

    pub(crate) fn carry_out(&mut self, entry: Entry) -> Result<(), Diagnostic> {
        let outcome = self.execute(&entry.command);
        push_bounded(&mut self.outputs().commands, entry);
        outcome
    }

    /// What the lab has given out. Take it every few ticks: only the newest is kept.
    pub fn outputs(&mut self) -> &mut Outputs {
        self.app.world_mut().resource_mut::<Outputs>().into_inner()
    }

    /// Runs on for a time.
    pub fn run_for(&mut self, duration: SimDuration) {
        self.run_until(self.now() + duration, Stop::Never);
    }

    /// Runs every tick that ends by `end`. Returns whether `stop` came first.
    pub fn run_until(&mut self, end: SimTime, stop: Stop) -> bool {
        let mut pause_at = self.repeat_due();
        self.app.world_mut().insert_resource(Limit { stop, pause_at, reached: false, is_paused: false });
        let mut tick_end = self.stamp().tick + TICK;
        while tick_end <= end {
            self.schedule.run(self.app.world_mut());
            let Limit { reached, is_paused, .. } = *self.app.world().resource::<Limit>();
            if self.history.is_some() {
                self.keep_records();
                if std::mem::replace(&mut pause_at, self.repeat_due()) != pause_at {
                    self.app.world_mut().resource_mut::<Limit>().pause_at = pause_at;
                }
            }
            match reached {
                true if !is_paused => return true,
                true => {}
                false => tick_end += TICK,
            }
        }
        false
    }

    /// Runs what is due at this very instant, so that a link's request is answered at once.
    pub(crate) fn settle(&mut self) {
        let mut engine = self.engine();
        while let Some((time, node)) = engine.shared.queue.next()
            && time <= engine.shared.now
        {
            engine.wake(node);
        }
    }

    /// A hash of all state. Two labs with the same hash will go on alike.
    pub fn state_hash(&self) -> u64 {
        let mut hasher = StateHasher::default();
        (self.now(), self.stamp(), self.frame_count(), self.allows_motion()).hash(&mut hasher);
        self.faults().for_each(|(fault, is_on)| (fault.to_string(), is_on).hash(&mut hasher));
        self.nodes().for_each(|node| node.hash_state(&mut hasher));
        hasher.finish()
    }

    /// A copy of all state.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { shared: self.shared().clone(), nodes: self.nodes().cloned().collect() }
    }

    /// Goes to a checkpoint. If it keeps a history, that begins anew there.
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.take_state(checkpoint);
        if self.history.is_some() {
            self.keep_history();
        }
    }

    pub(crate) fn take_state(&mut self, checkpoint: &Checkpoint) {
        let world = self.app.world_mut();
        for entity in std::mem::take(&mut world.resource_mut::<Entities>().0) {
            world.despawn(entity);
        }
        world.insert_resource(checkpoint.shared.clone());
        world.insert_resource(Outputs::default());
        for node in &checkpoint.nodes {
            self.spawn(node.clone());
        }
        self.engine().probes.forget_channels();
        self.revision += 1;
    }
}
