//! The Rapier world of a station's parts. It learns of them through its `in` tags, and tells its barriers through `out`.

use std::hash::Hash;
use std::sync::Arc;

use bevy_math::bounding::{Aabb3d, RayCast3d};
use bevy_math::{Dir3, Isometry3d, Vec3};
use labtwin_core::body::{Piece, Shape};
use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Context, Device, Model, SimDuration, SimTime, StateHasher, TagInfo, TagKey, Value, ValueType, hash_reals,
};
use labtwin_text::{Text, text};
use rapier3d::prelude::{ColliderBuilder, RigidBodyBuilder, RigidBodyHandle};

use super::body::{PLATE, WORKING_HEIGHT, box_finish};
use super::{BELT, Design};
use crate::custom::Mechanism;
use crate::physics::{Physics, rapier_pose};

/// With this many, the oldest box is taken away for the next.
const MAX_BOXES: usize = 48;
/// A fallen box is taken away after this. Otherwise they heap up, which slows the lab and hides them from the count.
const LIES_FOR: SimDuration = SimDuration::from_secs(5);
/// A box this near to the floor has reached it, also on a patch.
const FLOOR_GAP: f32 = 0.005;
/// So many points of a mesh make its hull.
const HULL_POINTS: usize = 256;

/// Something that boxes meet.
#[derive(Clone)]
pub enum Member {
    /// A part.
    Part(Design),
    /// A machine from a model.
    Machine(Arc<Mechanism>),
    /// A fixed block of this size, centred on its place.
    Block(Vec3),
}

impl Member {
    /// Its tags that the world must follow, in the order of the world's inputs.
    pub fn sources(&self) -> Vec<String> {
        match self {
            Self::Part(Design::Box { .. }) => vec!["count".into()],
            Self::Part(Design::Conveyor { .. }) => vec!["speed".into()],
            Self::Part(Design::Pusher { .. }) => vec!["position".into()],
            Self::Machine(mechanism) => {
                mechanism.joints.iter().map(|joint| format!("{}.position", joint.name)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Its tag that follows the world's next output.
    pub fn target(&self) -> Option<&'static str> {
        matches!(self, Self::Part(Design::LightBarrier { .. })).then_some("interrupted")
    }
}

struct Standing {
    member: Member,
    place: Isometry3d,
    first_input: usize,
    bodies: Vec<RigidBodyHandle>,
}

#[derive(Clone, Copy)]
struct Loose {
    body: RigidBodyHandle,
    size: Vec3,
    is_metal: bool,
    /// One that appears on the floor cannot fall, and stays.
    can_fall: bool,
    fell_at: Option<SimTime>,
}

fn reaches_floor(pose: Isometry3d, size: Vec3) -> bool {
    let up = pose.rotation.inverse() * Vec3::Y;
    pose.translation.y - up.abs().dot(size / 2.0) < FLOOR_GAP
}

/// Moves the boxes.
#[derive(Clone)]
pub struct World {
    physics: Physics,
    members: Arc<[Standing]>,
    inputs: Vec<f64>,
    /// The inputs as the last step has seen them. For a place of boxes, how many it has put down.
    seen: Vec<f64>,
    outputs: Vec<bool>,
    boxes: Vec<Loose>,
    fallen: u16,
}

fn cuboid(size: Vec3) -> ColliderBuilder {
    ColliderBuilder::cuboid(size.x / 2.0, size.y / 2.0, size.z / 2.0).friction(0.6)
}

fn raised(place: Isometry3d, y: f32, z: f32) -> Isometry3d {
    place * Isometry3d::from_xyz(0.0, y, z)
}

impl World {
    /// The members stand in the room, whose floor is at height 0.
    pub fn new(members: Vec<(Member, Isometry3d)>) -> Self {
        let (mut physics, mut inputs) = (Physics::default(), Vec::new());
        physics.integration_parameters.length_unit = 0.1;
        physics.insert_collider(cuboid(Vec3::new(400.0, 1.0, 400.0)).translation(Vec3::NEG_Y / 2.0), None);
        let outputs = members.iter().filter_map(|(member, _)| member.target().map(|_| false)).collect();
        let mut stand = |(member, place): (Member, Isometry3d)| {
            let mut insert = |body: RigidBodyBuilder, at: Isometry3d, collider| {
                vec![physics.insert(body.pose(rapier_pose(at)), collider).0]
            };
            let (fixed, first_input) = (RigidBodyBuilder::fixed(), inputs.len());
            let bodies = match &member {
                Member::Block(size) => insert(fixed, place, cuboid(*size)),
                Member::Part(Design::Wall { size }) => {
                    insert(fixed, raised(place, size.y / 2.0, 0.0), cuboid(*size).friction(0.1))
                }
                Member::Part(Design::Patch { length, width, friction }) => {
                    let patch = cuboid(Vec3::new(*length, 0.002, *width)).friction(*friction);
                    insert(
                        fixed,
                        place,
                        patch.friction_combine_rule(rapier3d::prelude::CoefficientCombineRule::Min),
                    )
                }
                Member::Part(Design::Conveyor { length, width, .. }) => insert(
                    RigidBodyBuilder::kinematic_velocity_based(),
                    raised(place, BELT / 2.0, 0.0),
                    cuboid(Vec3::new(*length, BELT, *width)),
                ),
                Member::Part(Design::Pusher { .. }) => insert(
                    RigidBodyBuilder::kinematic_position_based(),
                    raised(place, WORKING_HEIGHT, 0.0),
                    cuboid(PLATE).friction(0.1),
                ),
                Member::Part(_) => Vec::new(),
                Member::Machine(mechanism) => {
                    inputs.extend(mechanism.joints.iter().map(|joint| joint.start));
                    let solid = |piece: Piece| {
                        let body = physics.insert_body(
                            RigidBodyBuilder::kinematic_position_based()
                                .pose(rapier_pose(place * piece.pose)),
                        );
                        if let Shape::Mesh(mesh) = piece.shape {
                            let points: Vec<Vec3> = mesh
                                .corners
                                .iter()
                                .copied()
                                .step_by(mesh.corners.len().div_ceil(HULL_POINTS).max(1))
                                .collect();
                            // A flat mesh has no hull.
                            let hull = (mesh.half_size.min_element() > 1e-4)
                                .then(|| ColliderBuilder::convex_hull(&points))
                                .flatten();
                            physics.insert_collider(
                                hull.unwrap_or_else(|| cuboid(2.0 * mesh.half_size.max(Vec3::splat(1e-4))))
                                    .friction(0.6),
                                Some(body),
                            );
                        }
                        body
                    };
                    mechanism.pieces(&inputs[first_input..]).into_iter().map(solid).collect()
                }
            };
            inputs.resize(first_input + member.sources().len(), 0.0);
            Standing { member, place, first_input, bodies }
        };
        let members = members.into_iter().map(&mut stand).collect();
        let mut world =
            Self { physics, members, seen: inputs.clone(), inputs, outputs, boxes: Vec::new(), fallen: 0 };
        for standing in Arc::clone(&world.members)
            .iter()
            .filter(|standing| matches!(standing.member, Member::Part(Design::Box { .. })))
        {
            world.inputs[standing.first_input] = 1.0;
            world.follow(standing);
        }
        world
    }

    /// Brings one member up to date. Returns whether it moves.
    fn follow(&mut self, Standing { member, place, first_input, bodies }: &Standing) -> bool {
        let Some(&input) = self.inputs.get(*first_input) else { return false };
        match member {
            Member::Part(Design::Box { size, is_metal, .. }) if input > self.seen[*first_input] => {
                let at = raised(*place, size.y / 2.0, 0.0);
                let is_in_the_way = |other: &Loose| {
                    let offset = at.inverse_transform_point(self.physics.bodies[other.body].translation());
                    Vec3::from(offset).abs().cmplt((*size + other.size) / 2.0).all()
                };
                if !self.boxes.iter().any(is_in_the_way) {
                    if self.boxes.len() == MAX_BOXES {
                        self.physics.remove_body(self.boxes.remove(0).body);
                    }
                    let (body, _) = self.physics.insert(
                        RigidBodyBuilder::dynamic().pose(rapier_pose(at)),
                        cuboid(*size).density(if *is_metal { 2000.0 } else { 500.0 }),
                    );
                    let can_fall = !reaches_floor(at, *size);
                    self.boxes.push(Loose {
                        body,
                        size: *size,
                        is_metal: *is_metal,
                        can_fall,
                        fell_at: None,
                    });
                    self.seen[*first_input] = input;
                }
                false
            }
            // The belt's body moves for one step, and is then put back.
            Member::Part(Design::Conveyor { .. }) if input != 0.0 || self.seen[*first_input] != 0.0 => {
                let belt = &mut self.physics.bodies[bodies[0]];
                belt.set_position(rapier_pose(raised(*place, BELT / 2.0, 0.0)), true);
                belt.set_linvel(place.rotation * Vec3::X * input as f32, true);
                self.seen[*first_input] = input;
                true
            }
            Member::Part(Design::Pusher { .. }) if input != self.seen[*first_input] => {
                self.physics.bodies[bodies[0]].set_next_kinematic_position(rapier_pose(raised(
                    *place,
                    WORKING_HEIGHT,
                    input as f32,
                )));
                self.seen[*first_input] = input;
                true
            }
            Member::Machine(mechanism) => {
                let own = *first_input..first_input + mechanism.joints.len();
                let has_moved = self.inputs[own.clone()] != self.seen[own.clone()];
                if has_moved {
                    for (body, piece) in bodies.iter().zip(mechanism.pieces(&self.inputs[own.clone()])) {
                        self.physics.bodies[*body]
                            .set_next_kinematic_position(rapier_pose(*place * piece.pose));
                    }
                    self.seen[own.clone()].copy_from_slice(&self.inputs[own]);
                }
                has_moved
            }
            _ => false,
        }
    }

    /// Counts the boxes that have just fallen, and takes away those that have lain long enough.
    fn clear_floor(&mut self, now: SimTime) {
        self.boxes.retain_mut(|loose| {
            if loose.can_fall
                && loose.fell_at.is_none()
                && reaches_floor(self.physics.pose(loose.body), loose.size)
            {
                loose.fell_at = Some(now);
                self.fallen = self.fallen.saturating_add(1);
            }
            let stays = loose.fell_at.is_none_or(|fell_at| now < fell_at + LIES_FOR);
            if !stays {
                self.physics.remove_body(loose.body);
            }
            stays
        });
    }

    fn look_along_beams(&mut self) {
        let beams = self.members.iter().filter_map(|standing| match standing.member {
            Member::Part(Design::LightBarrier { length, only_metal }) => {
                Some((raised(standing.place, WORKING_HEIGHT, -length / 2.0), length, only_metal))
            }
            _ => None,
        });
        for (output, (from, length, only_metal)) in self.outputs.iter_mut().zip(beams) {
            *output = self.boxes.iter().filter(|loose| loose.is_metal || !only_metal).any(|loose| {
                let beam = self.physics.pose(loose.body).inverse_mul(from);
                RayCast3d::new(beam.translation, beam.rotation * Dir3::Z, length)
                    .aabb_intersection_at(&Aabb3d::new(Vec3::ZERO, loose.size / 2.0))
                    .is_some()
            });
        }
    }
}

impl Model for World {
    fn kind(&self) -> Text {
        text!("world-kind")
    }

    fn status(&self) -> Status {
        Status::new(Health::Normal, text!("world-status", count = self.boxes.len()))
    }

    fn tags(&self) -> Vec<TagInfo> {
        let info = |(key, name): (u64, &str), about| TagInfo {
            name: name.into(),
            key: TagKey(key),
            kind: ValueType::UINT,
            unit: "",
            writable: false,
            about,
        };
        vec![info((0, "boxes"), text!("tag-world-boxes")), info((1, "on_floor"), text!("tag-world-fallen"))]
    }

    fn find_unlisted_tag(&self, name: &str) -> Result<Option<TagInfo>, Text> {
        let number = |prefix: &str, count: usize| {
            name.strip_prefix(prefix)?.parse().ok().filter(|number: &usize| *number < count)
        };
        let input = number("in", self.inputs.len()).map(|number| (2 + 2 * number, ValueType::LREAL, true));
        let found = input
            .or(number("out", self.outputs.len()).map(|number| (3 + 2 * number, ValueType::BOOL, false)));
        Ok(found.map(|(key, kind, writable)| TagInfo {
            name: name.into(),
            key: TagKey(key as u64),
            kind,
            unit: "",
            writable,
            about: self.kind(),
        }))
    }

    fn read(&self, TagKey(key): TagKey) -> Value {
        match key as usize {
            0 => (self.boxes.len() as u16).into(),
            1 => self.fallen.into(),
            key if key % 2 == 0 => self.inputs[key / 2 - 1].into(),
            key => self.outputs[key / 2 - 1].into(),
        }
    }

    fn write(&mut self, _: &mut Context<'_>, TagKey(key): TagKey, value: Value) {
        self.inputs[key as usize / 2 - 1] = value.real().clamp(-1e9, 1e9);
    }

    fn hash_state(&self, hasher: &mut StateHasher) {
        hash_reals(hasher, self.inputs.iter().chain(&self.seen).copied());
        self.outputs.hash(hasher);
        self.boxes.iter().filter_map(|loose| loose.fell_at).for_each(|time| time.hash(hasher));
        self.physics.hash_state(hasher);
    }
}

impl Device for World {
    fn moves(&self) -> bool {
        true
    }

    fn step(&mut self, context: &mut Context<'_>) {
        let (members, before) = (Arc::clone(&self.members), self.boxes.len());
        self.clear_floor(context.now);
        // What lay on a box that has gone must come down.
        let mut is_moving = self.boxes.len() < before;
        for standing in members.iter() {
            if self.follow(standing) {
                is_moving = true;
                standing.bodies.iter().for_each(|body| self.physics.wake_neighbours(*body));
            }
        }
        if is_moving || self.boxes.iter().any(|loose| !self.physics.bodies[loose.body].is_sleeping()) {
            self.physics.step();
            self.look_along_beams();
        }
    }

    fn body(&self) -> Vec<Piece> {
        self.boxes
            .iter()
            .map(|loose| {
                Piece::block(loose.size, Vec3::ZERO, box_finish(loose.is_metal))
                    .on(self.physics.pose(loose.body))
            })
            .collect()
    }
}
