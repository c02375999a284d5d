//! The chassis under Rapier: one dynamic body that the wheels push and the obstacles stop.

use std::hash::Hash;

use bevy_math::{DVec2, DVec3, Vec3};
use labtwin_core::StateHasher;
use rapier3d::prelude::{ColliderBuilder, ColliderHandle, MassProperties, RigidBodyBuilder, RigidBodyHandle};

use super::DT;
use super::geometry::{AXLES, Pose, WHEEL_CIRCLE, WHEEL_RADIUS, WHEEL_WIDTH};
use crate::floor::{Layout, in_room, pair};
use crate::physics::Physics;

const EMPTY_MASS: f64 = 20.0;
const EMPTY_INERTIA: f64 = 0.6;
/// The load is a block of 0.26 m by 0.26 m. This is its inertia for each kilogram.
const LOAD_INERTIA: f64 = 0.26 * 0.26 / 6.0;
/// Far taller than anything is wide, so that every contact pushes sideways.
const OBSTACLE_HALF_HEIGHT: f32 = 100.0;
/// Well beyond the farthest corner of a wheel.
const REACH: f64 = 0.35;

#[derive(Clone)]
pub struct Chassis {
    physics: Physics,
    body: RigidBodyHandle,
    hull: ColliderHandle,
    obstacles: Vec<ColliderHandle>,
    /// Around each obstacle that is there, the rectangle in which the robot's middle may mean a contact.
    zones: Vec<(DVec2, DVec2)>,
    load_kg: f64,
    /// The obstacles have changed, so Rapier must look even if nothing moves.
    is_disturbed: bool,
    pub pose: Pose,
    /// In its own frame.
    pub speed: DVec3,
    pub is_touching: bool,
}

impl Chassis {
    pub fn new(layout: &Layout, load_kg: f64) -> Self {
        let mut physics = Physics::default();
        physics.gravity = Vec3::ZERO;
        physics.integration_parameters.length_unit = 0.1;
        let obstacles = layout.obstacles.0.iter().map(|obstacle| {
            let half = (pair(obstacle.size_m) / 2.0).as_vec2();
            let shape = ColliderBuilder::cuboid(half.x, OBSTACLE_HALF_HEIGHT, half.y);
            physics.insert_collider(shape.translation(in_room(pair(obstacle.centre_m), 0.0)), None)
        });
        let obstacles = obstacles.collect();
        // The wheels stand outside the chassis, so their outer corners span its outline.
        let corners = AXLES.into_iter().flat_map(|axle| {
            [-WHEEL_RADIUS, WHEEL_RADIUS]
                .map(|side| axle.rotate(DVec2::new(WHEEL_CIRCLE + WHEEL_WIDTH / 2.0, side)))
        });
        let corners: Vec<Vec3> =
            corners.flat_map(|corner| [-0.1, 0.1].map(|height| in_room(corner, height))).collect();
        let hull = ColliderBuilder::convex_hull(&corners)
            .expect("the corners span a volume")
            .density(0.0)
            .friction(0.2);
        let body = RigidBodyBuilder::dynamic()
            .enabled_translations(true, false, true)
            .enabled_rotations(false, true, false)
            .can_sleep(false);
        let (body, hull) = physics.insert(body, hull);
        let mut chassis = Self {
            physics,
            body,
            hull,
            obstacles,
            zones: Vec::new(),
            load_kg,
            is_disturbed: true,
            pose: Pose::START,
            speed: DVec3::ZERO,
            is_touching: false,
        };
        chassis.set_load(load_kg);
        chassis.place_obstacles(layout, true);
        chassis
    }

    pub fn load_kg(&self) -> f64 {
        self.load_kg
    }

    pub fn set_load(&mut self, load_kg: f64) {
        self.load_kg = load_kg;
        let (mass, physics) = (self.mass().as_vec3(), &mut *self.physics);
        let body = &mut physics.bodies[self.body];
        body.set_additional_mass_properties(
            MassProperties::new(Vec3::ZERO, mass.x, Vec3::splat(mass.z)),
            true,
        );
        body.recompute_mass_properties_from_colliders(&physics.colliders);
    }

    /// Along x, along y and about the middle.
    pub fn mass(&self) -> DVec3 {
        DVec2::splat(EMPTY_MASS + self.load_kg).extend(EMPTY_INERTIA + self.load_kg * LOAD_INERTIA)
    }

    pub fn place_obstacles(&mut self, layout: &Layout, are_there: bool) {
        let present = layout.obstacles.0.iter().filter(|_| are_there);
        self.zones =
            present.map(|obstacle| (pair(obstacle.centre_m), pair(obstacle.size_m) / 2.0 + REACH)).collect();
        for obstacle in &self.obstacles {
            self.physics.colliders[*obstacle].set_enabled(are_there);
        }
        self.is_disturbed = true;
    }

    pub fn is_at_rest(&self) -> bool {
        !self.is_disturbed && self.speed.abs().max_element() < 1e-5
    }

    pub fn rest(&mut self) {
        if std::mem::take(&mut self.speed) != DVec3::ZERO {
            self.physics.bodies[self.body].set_vels(Default::default(), true);
        }
    }

    /// Moves by one tick under an impulse in its own frame, and returns its speed in that same frame.
    pub fn step(&mut self, impulse: DVec3) -> DVec3 {
        let before = self.pose;
        let body = &mut self.physics.bodies[self.body];
        body.apply_impulse(in_room(before.ahead.rotate(impulse.truncate()), 0.0), false);
        body.apply_torque_impulse(Vec3::Y * impulse.z as f32, false);
        (self.is_touching, self.is_disturbed) = (false, false);
        if self.zones.iter().any(|(centre, half)| (before.place - centre).abs().cmplt(*half).all()) {
            self.step_among_obstacles();
        } else {
            // With nothing to touch, the pipeline would only integrate, at a third of the whole scene's cost.
            let mut next = body.predict_position_using_velocity(DT as f32);
            next.rotation = next.rotation.normalize();
            body.set_position(next, false);
        }

        let body = &self.physics.bodies[self.body];
        let on_floor = |vector: Vec3| DVec2::new(vector.x.into(), (-vector.z).into());
        self.pose = Pose {
            place: on_floor(body.translation()),
            ahead: on_floor(*body.rotation() * Vec3::X).normalize(),
        };
        let speed_in = |frame: Pose| frame.own(on_floor(body.linvel())).extend(body.angvel().y.into());
        self.speed = speed_in(self.pose);
        speed_in(before)
    }

    fn step_among_obstacles(&mut self) {
        self.physics.step();
        let (mut deepest, mut push) = (f32::MAX, 0.0);
        for pair in self.physics.contact_pairs_with(self.hull) {
            deepest = pair.find_deepest_contact().map_or(deepest, |(_, contact)| deepest.min(contact.dist));
            push += pair.total_impulse_magnitude();
        }
        self.is_touching = push > 0.0 || deepest < 0.001;
        // An obstacle that was put down on the robot pushes it out.
        self.is_disturbed = deepest < -0.002;
    }

    pub fn hash_state(&self, hasher: &mut StateHasher) {
        (self.load_kg.to_bits(), self.is_disturbed, self.is_touching).hash(hasher);
        self.physics.hash_state(hasher);
    }
}
