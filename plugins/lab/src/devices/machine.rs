//! `Machine(…)` in a scene: a glTF model with its joints and sensors.

use bevy_math::Vec3;
use labtwin_core::DevicePlan;
use labtwin_core::settings::BoundedReal;
use labtwin_machines::custom::{Joint, Machine, Mechanism, Sensor, read_model};
use labtwin_text::{Diagnostic, did_you_mean, text};
use serde::Deserialize;

use crate::file::Placement;
use crate::site::Site;
use crate::syntax::{Entries, Written};

const MAX_JOINTS: usize = 32;
const MAX_SENSORS: usize = 128;

type Position = BoundedReal<-100_000, 100_000>;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Entry {
    at: Placement,
    model: Written,
    scale: Option<BoundedReal<0, 1000>>,
    joints: Entries<JointEntry>,
    sensors: Entries<SensorEntry>,
}

#[derive(Deserialize, Clone, Copy)]
enum Motion {
    SlidesX,
    SlidesY,
    SlidesZ,
    TurnsX,
    TurnsY,
    TurnsZ,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct JointEntry {
    node: Written,
    motion: Motion,
    limits: Option<(Position, Position)>,
    start: Option<Position>,
    speed: Option<Position>,
    gear: Option<Position>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SensorEntry {
    joint: Written,
    between: (Position, Position),
}

fn ordered((first, second): (Position, Position)) -> (f64, f64) {
    (first.0.min(second.0), first.0.max(second.0))
}

impl Entry {
    pub fn build(self, site: &mut Site<'_>) -> DevicePlan {
        let (file, source) = (site.file(&self.model), site.scope.source);
        let nodes =
            read_model(&file, self.scale.map_or(1.0, |scale| scale.0 as f32)).unwrap_or_else(|cause| {
                let problem =
                    Diagnostic::warning(text!("model-unreadable", path = file.to_string(), cause = cause));
                site.report(problem.at(self.model.place(source)).hint(text!("model-unreadable-hint")));
                Vec::new()
            });
        let names: Vec<&Written> = self
            .joints
            .0
            .iter()
            .map(|(name, _)| name)
            .chain(self.sensors.0.iter().map(|(name, _)| name))
            .collect();
        if self.joints.0.len() > MAX_JOINTS || self.sensors.0.len() > MAX_SENSORS {
            site.report(text!("machine-too-many", joints = MAX_JOINTS, sensors = MAX_SENSORS).into());
            return site.plan(Machine::new(Mechanism::default()), self.at);
        }
        for (index, name) in names.iter().enumerate() {
            let is_taken = names[..index]
                .iter()
                .map(|other| other.text.as_str())
                .chain(["power"])
                .any(|other| other.eq_ignore_ascii_case(&name.text));
            if is_taken || !crate::builder::is_name(&name.text) {
                site.report(Diagnostic::error(text!("machine-name")).at(name.place(source)));
            }
        }
        let mut find = |written: &Written, known: &[&str], problem: fn(_) -> Diagnostic, message| {
            let found = known.iter().position(|name| name.eq_ignore_ascii_case(&written.text));
            if found.is_none() && !known.is_empty() {
                let list = text!("scene-known-names", names = known[..known.len().min(30)].join(", "));
                site.report(
                    problem(message)
                        .at(written.place(source))
                        .hint(list)
                        .hint(did_you_mean(&written.text, known.iter().copied())),
                );
            }
            found
        };
        let node_names: Vec<&str> = nodes.iter().map(|node| node.name.as_str()).collect();
        let mut joints = Vec::new();
        for (name, entry) in &self.joints.0 {
            let (turns, limits) =
                (entry.motion as usize >= 3, entry.limits.map_or((f64::MIN, f64::MAX), ordered));
            joints.push(Joint {
                name: name.text.clone(),
                node: find(
                    &entry.node,
                    &node_names,
                    Diagnostic::warning,
                    text!("machine-no-node", name = &entry.node.text),
                ),
                axis: Vec3::AXES[entry.motion as usize % 3],
                turns,
                limits,
                start: entry.start.map_or(0.0, |start| start.0).clamp(limits.0, limits.1),
                speed: entry.speed.map_or(if turns { 45.0 } else { 0.1 }, |speed| speed.0),
                gear: entry.gear.map_or(1.0, |gear| gear.0),
            });
        }
        let joint_names: Vec<&str> = joints.iter().map(|joint| joint.name.as_str()).collect();
        let sensor = |(name, entry): &(Written, SensorEntry)| {
            let joint = find(
                &entry.joint,
                &joint_names,
                Diagnostic::error,
                text!("machine-no-joint", name = &entry.joint.text),
            )?;
            Some(Sensor { name: name.text.clone(), joint, range: ordered(entry.between) })
        };
        let sensors = self.sensors.0.iter().filter_map(sensor).collect();
        site.plan(Machine::new(Mechanism { nodes, joints, sensors }), self.at)
    }
}
