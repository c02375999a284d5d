//! One station's Rapier world, which can be cloned and hashed.

use std::ops::{Deref, DerefMut};

use bevy_math::Isometry3d;
use labtwin_core::{StateHasher, TICK, hash_reals};
use rapier3d::prelude::*;

/// Rapier's world, set up for the lab's tick.
pub struct Physics(PhysicsWorld);

impl Default for Physics {
    fn default() -> Self {
        let mut world = PhysicsWorld::new();
        let parameters = &mut world.integration_parameters;
        parameters.dt = TICK.as_secs_f64() as f32;
        // Rapier's defaults suit steps of 17 ms. Ours are short enough for one pass and no sweeps.
        parameters.num_solver_iterations = 1;
        parameters.max_ccd_substeps = 0;
        Self(world)
    }
}

impl Clone for Physics {
    fn clone(&self) -> Self {
        Self(PhysicsWorld {
            gravity: self.gravity,
            integration_parameters: self.integration_parameters,
            // Only work space, which Rapier's own snapshots leave out too.
            physics_pipeline: PhysicsPipeline::new(),
            islands: self.islands.clone(),
            broad_phase: self.broad_phase.clone(),
            narrow_phase: self.narrow_phase.clone(),
            bodies: self.bodies.clone(),
            colliders: self.colliders.clone(),
            impulse_joints: self.impulse_joints.clone(),
            multibody_joints: self.multibody_joints.clone(),
            ccd_solver: self.ccd_solver.clone(),
        })
    }
}

impl Physics {
    /// Where a body stands.
    pub fn pose(&self, body: RigidBodyHandle) -> Isometry3d {
        let pose = self.bodies[body].position();
        Isometry3d::new(pose.translation, pose.rotation)
    }

    /// Wakes the loose bodies at or near a driven one. A heap elsewhere sleeps on.
    pub fn wake_neighbours(&mut self, body: RigidBodyHandle) {
        let PhysicsWorld { bodies, colliders, narrow_phase, .. } = &mut self.0;
        let Some(&own) = bodies[body].colliders().first() else { return };
        for pair in narrow_phase.contact_pairs_with(own) {
            let other = if pair.collider1 == own { pair.collider2 } else { pair.collider1 };
            if let Some(other) = colliders[other].parent().filter(|other| bodies[*other].is_dynamic()) {
                bodies[other].wake_up(true);
            }
        }
    }

    /// Feeds every body's place and speed to the hasher.
    pub fn hash_state(&self, hasher: &mut StateHasher) {
        for (_, body) in self.bodies.iter() {
            hash_reals(
                hasher,
                [body.translation(), body.linvel(), body.angvel()].into_iter().flat_map(<[f32; 3]>::from),
            );
            hash_reals(hasher, body.rotation().to_array());
        }
    }
}

/// Bevy's isometry as Rapier's.
pub fn rapier_pose(isometry: Isometry3d) -> Pose {
    Pose::from_parts(isometry.translation.into(), isometry.rotation)
}

impl Deref for Physics {
    type Target = PhysicsWorld;
    fn deref(&self) -> &PhysicsWorld {
        &self.0
    }
}

impl DerefMut for Physics {
    fn deref_mut(&mut self) -> &mut PhysicsWorld {
        &mut self.0
    }
}
