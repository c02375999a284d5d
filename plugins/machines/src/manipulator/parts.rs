//! The parts under Rapier: fed, gripped, dropped, stacked and taken away.

use std::hash::Hash;

use bevy_math::{Isometry3d, Vec3, Vec3Swizzles};
use labtwin_core::{SimDuration, StateHasher, TICK};
use rapier3d::prelude::{ColliderBuilder, ColliderHandle, RigidBodyBuilder, RigidBodyHandle, RigidBodyType};

use super::layout::{self, FULL_STACK, PALLET_ANGLES, PART, PICK_UP};
use super::{Material, PartsSettings};
use crate::physics::{Physics, rapier_pose};

/// With this many parts lying about, the oldest is taken away for the next.
const MAX_PARTS: usize = 24;
/// The fingers take this many ticks to close or open.
const GRIP_TICKS: u32 = 150;
/// A part whose middle is this near the point between the fingers is gripped.
const GRIP_TOLERANCE: f32 = 0.025;
/// Beyond this distance the gripper cannot touch a part.
const CLEARANCE: f32 = 0.14;
/// How long a full pallet stays before it is emptied.
const FULL_PALLET_WAIT: SimDuration = SimDuration::from_secs(6);
/// How often the pallets and the pick-up place are looked at.
const INSPECTION_TICKS: u64 = 10;

#[derive(Debug, Clone, Copy)]
struct Part {
    body: RigidBodyHandle,
    material: Material,
}

#[derive(Clone)]
pub struct Parts {
    physics: Physics,
    gripper: RigidBodyHandle,
    fingers: [ColliderHandle; 2],
    grip_frame: Isometry3d,
    /// From 0, open, to [`GRIP_TICKS`], closed.
    closure: u32,
    /// Oldest first. The held part is not among them.
    loose: Vec<Part>,
    held: Option<Part>,
    /// Rapier was skipped in the last tick, so its gripper is out of date.
    was_skipped: bool,
    settings: PartsSettings,
    ticks: u64,
    fed: u64,
    waiting: Option<Material>,
    empty_for: SimDuration,
    /// For each pallet: the parts on it, how long it has been full, and the parts taken away.
    pallets: [(usize, SimDuration, u64); 3],
}

fn cuboid(size: Vec3) -> ColliderBuilder {
    ColliderBuilder::cuboid(size.x / 2.0, size.y / 2.0, size.z / 2.0).friction(0.7)
}

impl Parts {
    pub fn new(settings: &PartsSettings, grip_frame: Isometry3d) -> Self {
        let mut physics = Physics::default();
        // Rapier's tolerances are meant for things of a metre.
        physics.integration_parameters.length_unit = 0.1;
        let pallets = PALLET_ANGLES.map(|angle| (layout::PALLET_SIZE, layout::pallet(angle)));
        let under = |size: Vec3, top: Vec3| (size, top - Vec3::Y * size.y / 2.0);
        let fixtures = [
            under(Vec3::new(40.0, 1.0, 40.0), Vec3::ZERO),
            under(layout::TABLE_SIZE, Vec3::Y * layout::TABLE_TOP),
            under(layout::PEDESTAL_SIZE, PICK_UP - Vec3::Y * PART / 2.0),
        ];
        for (size, centre) in fixtures.into_iter().chain(pallets) {
            physics.insert_collider(cuboid(size).translation(centre), None);
        }
        let gripper =
            physics.insert_body(RigidBodyBuilder::kinematic_position_based().pose(rapier_pose(grip_frame)));
        let finger = |side| cuboid(layout::FINGER_SIZE).friction(0.0).translation(layout::finger(side, 0.0));
        let fingers = [-1.0, 1.0].map(|side| physics.insert_collider(finger(side), Some(gripper)));
        let mut parts = Self {
            physics,
            gripper,
            fingers,
            grip_frame,
            closure: 0,
            loose: Vec::new(),
            held: None,
            was_skipped: true,
            settings: settings.clone(),
            ticks: 0,
            fed: 0,
            waiting: None,
            empty_for: SimDuration::ZERO,
            pallets: Default::default(),
        };
        parts.feed();
        parts.inspect();
        parts
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// The part that waits at the pick-up place.
    pub fn at_pick_up(&self) -> Option<Material> {
        self.waiting
    }

    /// How far the fingers have closed, from 0 to 1.
    pub fn closure(&self) -> f32 {
        self.closure as f32 / GRIP_TICKS as f32
    }

    /// How many parts have been put on a pallet, those taken away included.
    pub fn delivered(&self, pallet: usize) -> u64 {
        let (lying, _, taken_away) = self.pallets[pallet];
        lying as u64 + taken_away
    }

    /// Every part, and where it is.
    pub fn poses(&self, grip_frame: Isometry3d) -> impl Iterator<Item = (Material, Isometry3d)> {
        let loose = self.loose.iter().map(|part| (part.material, self.physics.pose(part.body)));
        loose.chain(self.held.map(|part| (part.material, grip_frame)))
    }

    fn centre(&self, part: &Part) -> Vec3 {
        self.physics.bodies[part.body].translation()
    }

    /// Moves the fingers for one tick. They take a part as they meet, and let go as they part.
    pub fn work_gripper(&mut self, close: bool) {
        let closure = if close { (self.closure + 1).min(GRIP_TICKS) } else { self.closure.saturating_sub(1) };
        if std::mem::replace(&mut self.closure, closure) == closure {
            return;
        }
        for (finger, side) in self.fingers.into_iter().zip([-1.0, 1.0]) {
            let place = layout::finger(side, self.closure());
            self.physics.colliders[finger].set_translation_wrt_parent(place);
        }
        if closure == GRIP_TICKS {
            let grip_point = Vec3::from(self.grip_frame.translation);
            let between =
                self.loose.iter().position(|part| self.centre(part).distance(grip_point) < GRIP_TOLERANCE);
            self.held = between.map(|index| self.loose.remove(index));
            self.retype(self.held, RigidBodyType::KinematicPositionBased);
        } else if let Some(part) = self.held.take() {
            self.retype(Some(part), RigidBodyType::Dynamic);
            self.loose.push(part);
        }
    }

    fn retype(&mut self, part: Option<Part>, body_type: RigidBodyType) {
        let Some(part) = part else { return };
        let body = &mut self.physics.bodies[part.body];
        body.set_body_type(body_type, true);
        body.set_position(rapier_pose(self.grip_frame), true);
        body.set_vels(Default::default(), true);
        self.physics.wake_up_all(true);
    }

    pub fn step(&mut self, grip_frame: Isometry3d) {
        let has_moved = std::mem::replace(&mut self.grip_frame, grip_frame) != grip_frame;
        let is_working = has_moved || (1..GRIP_TICKS).contains(&self.closure);
        let needs_rapier = self.loose.iter().any(|part| {
            let body = &self.physics.bodies[part.body];
            !body.is_sleeping()
                || (is_working && body.translation().distance(grip_frame.translation.into()) < CLEARANCE)
        });
        if needs_rapier {
            for body in [self.gripper].into_iter().chain(self.held.map(|part| part.body)) {
                let body = &mut self.physics.bodies[body];
                // A jump, also one made by writing a position tag, must not count as speed.
                if self.was_skipped || body.translation().distance(grip_frame.translation.into()) > 0.01 {
                    body.set_position(rapier_pose(grip_frame), true);
                }
                body.set_next_kinematic_position(rapier_pose(grip_frame));
            }
            self.physics.step();
        }
        self.was_skipped = !needs_rapier;
        self.ticks += 1;
        if self.ticks.is_multiple_of(INSPECTION_TICKS) {
            self.inspect();
            self.serve(TICK * INSPECTION_TICKS);
        }
    }

    fn is_on_pallet(&self, part: &Part, pallet: usize) -> bool {
        let offset = self.centre(part) - layout::pallet(PALLET_ANGLES[pallet]);
        offset.y > 0.0 && offset.xz().abs().max_element() < layout::PALLET_SIZE.x / 2.0
    }

    fn inspect(&mut self) {
        let waiting = self
            .poses(self.grip_frame)
            .find(|(_, pose)| PICK_UP.distance(pose.translation.into()) < PART / 2.0);
        self.waiting = waiting.map(|(material, _)| material);
        for pallet in 0..PALLET_ANGLES.len() {
            self.pallets[pallet].0 = self.loose.iter().filter(|part| self.is_on_pallet(part, pallet)).count();
        }
    }

    /// What the feeder and the people around the station do in this much time.
    fn serve(&mut self, time: SimDuration) {
        let is_clear = |centre: Vec3| centre.distance(PICK_UP) > 1.6 * PART;
        let has_room = is_clear(self.grip_frame.translation.into())
            && self.loose.iter().all(|part| is_clear(self.centre(part)));
        self.empty_for = if self.waiting.is_some() { SimDuration::ZERO } else { self.empty_for + time };
        if has_room && self.empty_for > self.settings.feed_delay_ms.millis() {
            self.feed();
        }
        for pallet in 0..PALLET_ANGLES.len() {
            let (lying, full_for, taken_away) = self.pallets[pallet];
            self.pallets[pallet].1 = if lying >= FULL_STACK { full_for + time } else { SimDuration::ZERO };
            if full_for >= FULL_PALLET_WAIT {
                while let Some(index) = self.loose.iter().position(|part| self.is_on_pallet(part, pallet)) {
                    self.take_away(index);
                }
                self.pallets[pallet] = (0, SimDuration::ZERO, taken_away + lying as u64);
            }
        }
    }

    fn feed(&mut self) {
        let Some(turn) = self.fed.checked_rem(self.settings.feed.len() as u64) else { return };
        if self.loose.len() >= MAX_PARTS {
            self.take_away(0);
        }
        let material = self.settings.feed[turn as usize];
        let density = if material == Material::Metal { 2700.0 } else { 1000.0 };
        let (body, _) = self.physics.insert(
            RigidBodyBuilder::dynamic().translation(PICK_UP),
            cuboid(Vec3::splat(PART)).density(density),
        );
        self.loose.push(Part { body, material });
        self.fed += 1;
    }

    fn take_away(&mut self, index: usize) {
        self.physics.remove_body(self.loose.remove(index).body);
        self.physics.wake_up_all(true);
    }

    pub fn hash_state(&self, hasher: &mut StateHasher) {
        (self.closure, self.is_holding(), self.ticks, self.fed, self.waiting, self.empty_for, self.pallets)
            .hash(hasher);
        self.physics.hash_state(hasher);
    }
}
