//! A machine that a teacher has made from a glTF model, by naming its joints and sensors. Its axes are kinematic.

mod model;

use std::sync::Arc;

use bevy_math::{Isometry3d, Quat, Vec3};
use labtwin_core::body::{Finish, Piece, Surface};
use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Context, Device, Model, StateHasher, TICK, TagInfo, TagKey, Value, ValueType, hash_reals,
};
use labtwin_text::{Text, text};

pub use model::{ModelNode, read_model};

/// One axis with its motor. Its unit is the metre if it slides, and the degree if it turns.
#[derive(Debug, Clone)]
pub struct Joint {
    /// The start of its tags.
    pub name: String,
    /// The node that it moves, with all below it.
    pub node: Option<usize>,
    /// In that node's own frame.
    pub axis: Vec3,
    /// Whether it turns about the axis, or else slides along it.
    pub turns: bool,
    /// Its end stops.
    pub limits: (f64, f64),
    /// Where it stands at first.
    pub start: f64,
    /// Its motor's full speed, in units a second.
    pub speed: f64,
    /// Units for one of the drive whose position is wired to `shaft`.
    pub gear: f64,
}

/// A switch that is on while a joint is within a range.
#[derive(Debug, Clone)]
pub struct Sensor {
    /// Its tag.
    pub name: String,
    /// A place among the joints.
    pub joint: usize,
    /// Both ends count.
    pub range: (f64, f64),
}

/// What never changes about a machine.
#[derive(Debug, Clone, Default)]
pub struct Mechanism {
    /// With none, the model could not be read, and a block stands in its place.
    pub nodes: Vec<ModelNode>,
    /// Its axes.
    pub joints: Vec<Joint>,
    /// Its switches.
    pub sensors: Vec<Sensor>,
}

impl Mechanism {
    /// Its meshes, with the joints at these positions.
    pub fn pieces(&self, positions: &[f64]) -> Vec<Piece> {
        let (mut moved, mut pieces) = (Vec::<(Isometry3d, Option<&Joint>)>::new(), Vec::new());
        for (index, node) in self.nodes.iter().enumerate() {
            let (mut motion, mut mover) =
                node.parent.map_or((Isometry3d::IDENTITY, None), |parent| moved[parent]);
            for (joint, position) in
                self.joints.iter().zip(positions).filter(|(joint, _)| joint.node == Some(index))
            {
                let own = match joint.turns {
                    true => Isometry3d::from_rotation(Quat::from_axis_angle(
                        joint.axis,
                        (position % 360.0).to_radians() as f32,
                    )),
                    false => Isometry3d::from_translation(joint.axis * *position as f32),
                };
                (motion, mover) = (motion * node.frame * own * node.frame.inverse(), Some(joint));
            }
            moved.push((motion, mover));
            let tag = mover.map(|joint| format!("{}.position", joint.name).into());
            pieces.extend(
                node.pieces.iter().map(|piece| Piece { tag: tag.clone(), ..piece.clone().on(motion) }),
            );
        }
        pieces
    }
}

/// A joint's tags, in the order of its values.
const JOINT_TAGS: [&str; 6] = ["position", "forward", "back", "drive", "shaft", "blocked"];
const POSITION: usize = 0;
const SHAFT: usize = 4;

/// A machine from a model.
#[derive(Debug, Clone)]
pub struct Machine {
    /// Its model, joints and sensors.
    pub mechanism: Arc<Mechanism>,
    /// Those of each joint, and then each sensor's.
    values: Vec<f64>,
}

impl Machine {
    /// With every joint at its start.
    pub fn new(mechanism: Mechanism) -> Self {
        let joints = mechanism.joints.iter().flat_map(|joint| [joint.start, 0.0, 0.0, 0.0, 0.0, 0.0]);
        let mut machine = Self {
            values: joints.chain(mechanism.sensors.iter().map(|_| 0.0)).collect(),
            mechanism: Arc::new(mechanism),
        };
        machine.sense();
        machine
    }

    fn sense(&mut self) {
        let (joints, sensors) = self.values.split_at_mut(self.mechanism.joints.len() * JOINT_TAGS.len());
        for (value, Sensor { joint, range, .. }) in sensors.iter_mut().zip(&self.mechanism.sensors) {
            *value = u8::from((range.0..=range.1).contains(&joints[joint * JOINT_TAGS.len()])).into();
        }
    }

    fn shift(joint: &Joint, values: &mut [f64], way: f64) {
        let position = values[POSITION] + if values[5] == 0.0 { way } else { 0.0 };
        // A joint that can turn for ever counts its angle from 0 up to 360.
        let is_endless = joint.turns && joint.limits == (f64::MIN, f64::MAX);
        values[POSITION] = if is_endless {
            position.rem_euclid(360.0)
        } else {
            position.clamp(joint.limits.0, joint.limits.1)
        };
    }

    fn is_switch(&self, key: usize) -> bool {
        key >= self.mechanism.joints.len() * JOINT_TAGS.len() || matches!(key % JOINT_TAGS.len(), 1 | 2 | 5)
    }
}

impl Model for Machine {
    fn kind(&self) -> Text {
        text!("kind-machine")
    }

    fn status(&self) -> Status {
        match self.mechanism.nodes.is_empty() {
            true => Status::new(Health::Warning, text!("machine-no-model")),
            false => {
                Status::new(Health::Normal, text!("machine-status", count = self.mechanism.joints.len()))
            }
        }
    }

    fn tags(&self) -> Vec<TagInfo> {
        let joints = self.mechanism.joints.iter().flat_map(|joint| {
            let rows = [
                (
                    ValueType::real(joint.limits.0.max(-1e9), joint.limits.1.min(1e9)),
                    if joint.turns { "°" } else { "m" },
                    text!("tag-joint-position"),
                ),
                (ValueType::BOOL, "", text!("tag-joint-forward")),
                (ValueType::BOOL, "", text!("tag-joint-back")),
                (ValueType::real(-100.0, 100.0), "%", text!("tag-joint-drive")),
                (ValueType::real(-1e15, 1e15), "", text!("tag-joint-shaft")),
                (ValueType::BOOL, "", text!("tag-part-jammed")),
            ];
            JOINT_TAGS.iter().zip(rows).map(|(word, row)| (format!("{}.{word}", joint.name), row))
        });
        let sensors = self.mechanism.sensors.iter().map(|sensor| {
            (
                sensor.name.clone(),
                (
                    ValueType::BOOL,
                    "",
                    text!("tag-joint-sensor", joint = &self.mechanism.joints[sensor.joint].name),
                ),
            )
        });
        (0..)
            .zip(joints.chain(sensors))
            .map(|(key, (name, (kind, unit, about)))| TagInfo {
                name,
                key: TagKey(key),
                kind,
                unit,
                writable: true,
                about,
            })
            .collect()
    }

    fn read(&self, TagKey(key): TagKey) -> Value {
        let value = self.values[key as usize];
        if self.is_switch(key as usize) { (value != 0.0).into() } else { value.into() }
    }

    fn write(&mut self, _: &mut Context<'_>, TagKey(key): TagKey, value: Value) {
        let (index, before) = (
            key as usize / JOINT_TAGS.len(),
            std::mem::replace(&mut self.values[key as usize], value.real()),
        );
        if let Some(joint) =
            self.mechanism.joints.get(index).filter(|_| key as usize % JOINT_TAGS.len() == SHAFT)
        {
            Self::shift(
                joint,
                &mut self.values[index * JOINT_TAGS.len()..],
                (value.real() - before) * joint.gear,
            );
        }
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        hash_reals(hasher, self.values.iter().copied());
    }
}

impl Device for Machine {
    fn moves(&self) -> bool {
        true
    }

    fn step(&mut self, cx: &mut Context<'_>) {
        for (joint, values) in self
            .mechanism
            .joints
            .iter()
            .zip(self.values.chunks_mut(JOINT_TAGS.len()))
            .filter(|_| cx.is_active)
        {
            let share = (values[1] - values[2] + values[3] / 100.0).clamp(-1.0, 1.0);
            Self::shift(joint, values, share * joint.speed * TICK.as_secs_f64());
        }
        self.sense();
    }

    fn body(&self) -> Vec<Piece> {
        let positions: Vec<f64> = self.values.iter().copied().step_by(JOINT_TAGS.len()).collect();
        match self.mechanism.nodes.is_empty() {
            true => vec![Piece::block([0.2; 3], [0.0, 0.1, 0.0], Finish::new(0xE5483C, Surface::Matt))],
            false => self.mechanism.pieces(&positions),
        }
    }
}
