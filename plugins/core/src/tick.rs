//! One tick: the systems of the lab's only schedule.

use bevy_app::{App, Plugin};
use bevy_ecs::prelude::*;
use bevy_ecs::schedule::{LogLevel, ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor};

use crate::engine::{Engine, Entities, Scratch, Shared};
use crate::node::Role;
use crate::probe::Probes;
use crate::{Cable, NodeId, Outputs, SimDuration};

/// The step of the physics, and of the wires.
pub const TICK: SimDuration = SimDuration::from_millis(1);

#[derive(ScheduleLabel, Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Tick;

/// The phases of one tick, in order. Commands are applied between events, outside the schedule.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum LabSystems {
    /// Every bus and every device wakes at its true time. The tick can stop here and go on later.
    Events,
    /// Bodies move.
    Physics,
    /// Values cross the wires, and the scope samples.
    Wires,
    /// Statistics are brought up to date.
    Record,
}

/// A reason to stop before the wanted time, even within a tick.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Stop {
    /// None.
    #[default]
    Never,
    /// All buses together have carried this many frames.
    AtFrames(u64),
    /// A primitive waits in the outputs.
    AtPrimitive,
    /// There have been this many wakes.
    AtEvents(u64),
    /// All that is due by this time has run.
    After(crate::SimTime),
    /// One of these nodes is about to wake.
    BeforeWake(Vec<NodeId>),
}

/// How far the schedule may go, and whether it got there.
#[derive(Resource, Default)]
pub(crate) struct Limit {
    pub stop: Stop,
    /// The count of events at which the journal has its next command, in this tick.
    pub pause_at: Option<u64>,
    pub reached: bool,
    /// It was reached only for that command.
    pub is_paused: bool,
}

/// The resources and the schedule of a headless lab.
pub(crate) struct TickPlugin;

impl Plugin for TickPlugin {
    fn build(&self, app: &mut App) {
        use LabSystems::{Events, Physics, Record, Wires};
        let mut schedule = Schedule::new(Tick);
        schedule
            .set_executor(SingleThreadedExecutor::new())
            .set_build_settings(ScheduleBuildSettings {
                ambiguity_detection: LogLevel::Error,
                ..Default::default()
            })
            .configure_sets(
                (Events, (Physics, Wires, Record).chain().run_if(|limit: Res<Limit>| !limit.reached)).chain(),
            )
            .add_systems((
                run_events.in_set(Events),
                move_bodies.in_set(Physics),
                copy_wires.in_set(Wires),
                update_loads.in_set(Record),
            ));
        app.add_schedule(schedule)
            .init_resource::<Shared>()
            .init_resource::<Entities>()
            .init_resource::<Scratch>()
            .init_resource::<Outputs>()
            .init_resource::<Probes>()
            .init_resource::<Limit>();
    }
}

fn run_events(mut engine: Engine, mut limit: ResMut<Limit>) {
    let tick_end = engine.shared.tick_start + TICK;
    loop {
        let next = engine.shared.queue.next().filter(|(time, _)| *time < tick_end);
        limit.reached = match &limit.stop {
            Stop::Never => false,
            Stop::AtFrames(frames) => engine.shared.frames >= *frames,
            Stop::AtPrimitive => !engine.outputs.primitives.is_empty(),
            Stop::AtEvents(events) => engine.shared.events >= *events,
            Stop::After(time) => next.is_none_or(|(next, _)| next > *time),
            Stop::BeforeWake(nodes) => next.is_some_and(|(_, node)| nodes.contains(&node)),
        };
        limit.is_paused =
            !limit.reached && limit.pause_at.is_some_and(|events| engine.shared.events >= events);
        limit.reached |= limit.is_paused;
        match next {
            _ if limit.reached => return,
            Some((time, node)) => {
                engine.shared.now = time;
                engine.wake(node);
            }
            None => break,
        }
    }
    engine.shared.now = tick_end;
    engine.shared.tick_start = tick_end;
}

fn move_bodies(mut engine: Engine) {
    let has_faults = !engine.shared.faults.is_empty();
    if has_faults {
        engine.switch_faults();
        engine.sabotage_bodies(false);
    }
    for index in 0..engine.shared.moving.len() {
        engine.call(engine.shared.moving[index], |device, cx| device.step(cx));
    }
    if has_faults {
        engine.sabotage_bodies(true);
    }
}

fn copy_wires(mut engine: Engine) {
    for index in 0..engine.shared.wires.len() {
        engine.copy_wire(index);
    }
    engine.sample_tick();
}

impl Engine<'_, '_> {
    pub(crate) fn copy_wire(&mut self, index: usize) {
        let wire = &self.shared.wires[index];
        let (from, (node, key)) = ((wire.from.node, wire.from.info.key), (wire.to.node, wire.to.info.key));
        let mut value = self.node(from.0).read(from.1);
        if !self.shared.faults.is_empty() {
            value = self.sabotage_wire([from, (node, key)], value);
        }
        let value = self.shared.wires[index].to.info.kind.convert(value);
        if self.node(node).read(key) != value {
            self.write(node, key, value);
        }
    }
}

fn update_loads(shared: Res<Shared>, mut nodes: Query<&mut crate::Node>) {
    if shared.now.is_multiple_of(Cable::LOAD_PERIOD) {
        for mut node in &mut nodes {
            if let Role::Bus(bus) = &mut node.role {
                bus.cable.close_load_period();
            }
        }
    }
}
