//! Three Stanford wheels between their drives and the floor.
//!
//! In each tick a drive pulls its wheel towards the speed that it wants, with no more than its torque,
//! and the floor pulls rim and chassis towards the same speed, with no more than its friction.

use std::f64::consts::TAU;
use std::hash::Hash;

use bevy_math::DVec3;
use labtwin_core::{StateHasher, hash_reals};

use super::DT;
use super::geometry::{ROLLER_RADIUS, ROLLERS, WHEEL_RADIUS, across, rolling};

/// The inertia of wheel, gear and rotor, as a mass at the rim.
const RIM_MASS: f64 = 1.5;
/// Sliding friction, as a share of static friction.
const SLIDING_SHARE: f64 = 0.85;
/// Above this difference of speeds, in m/s, rim and floor slide on each other.
const SLIDING_SPEED: f64 = 0.005;
/// In newtons.
const NOTICEABLE_DRAG: f64 = 10.0;
/// The passes end when no impulse changes by more than this, in N·s.
const SETTLED: f64 = 1e-6;
const MAX_PASSES: usize = 16;

#[derive(Debug, Clone, Copy, Default)]
pub struct Wheel {
    /// What its drive asks for, in rad/s.
    pub wanted_speed: f64,
    /// What its drive may use, in N·m.
    pub torque_limit: f64,
    /// Radians, unwrapped.
    pub angle: f64,
    pub rim_speed: f64,
    /// The rim's speed over the floor.
    pub slip: f64,
    /// What its drive did use, in N·m.
    pub torque: f64,
    pub jammed_roller: Option<usize>,
    /// Whether a jammed roller is being dragged over the floor.
    is_dragging: bool,
    pub roller_angles: [f32; ROLLERS],
    /// The floor's impulses on the chassis, along the rim and along the axle. The next tick starts from them.
    push: f64,
    drag: f64,
}

impl Wheel {
    pub fn is_slipping(&self) -> bool {
        self.slip.abs() > SLIDING_SPEED
    }

    /// Whether a jammed roller holds the robot back, be it sliding or stuck.
    pub fn is_braking(&self) -> bool {
        self.drag.abs() > NOTICEABLE_DRAG * DT || self.is_dragging
    }

    pub fn roller_on_floor(&self) -> usize {
        ((self.angle * ROLLERS as f64 / TAU).round() as i64).rem_euclid(ROLLERS as i64) as usize
    }

    fn is_on_jammed_roller(&self) -> bool {
        self.jammed_roller.is_some_and(|roller| roller == self.roller_on_floor())
    }

    /// The drive's impulse at the rim while the floor takes `push`.
    fn drive(&self, push: f64) -> f64 {
        let limit = self.torque_limit * (DT / WHEEL_RADIUS);
        (RIM_MASS * (self.wanted_speed * WHEEL_RADIUS - self.rim_speed) + push).clamp(-limit, limit)
    }

    /// The push that leaves no slip, where the chassis has `speed` without it and `mass` against it.
    fn gripping_push(&self, speed: f64, mass: f64) -> f64 {
        let drive = self.drive((self.wanted_speed * WHEEL_RADIUS - speed) * mass);
        (self.rim_speed - speed + drive * (1.0 / RIM_MASS)) * (mass * RIM_MASS / (mass + RIM_MASS))
    }

    pub fn hash_state(&self, hasher: &mut StateHasher) {
        (self.jammed_roller, self.is_dragging).hash(hasher);
        hash_reals(
            hasher,
            [
                self.wanted_speed,
                self.torque_limit,
                self.angle,
                self.rim_speed,
                self.slip,
                self.push,
                self.drag,
            ],
        );
    }
}

/// Finds the floor's impulse on the chassis for one tick, and changes the rims' speeds.
///
/// `mass` is that along x, along y and about the middle. `grips` are the wheels' static friction in newtons.
pub fn exchange_impulses(wheels: &mut [Wheel; 3], mut speed: DVec3, mass: DVec3, grips: [f64; 3]) -> DVec3 {
    let (before, inverse_mass) = (speed, mass.recip());
    let rolling_mass = rolling(0).dot(rolling(0) * inverse_mass).recip();
    let mut limits = [(0.0, 0.0); 3];
    for (index, wheel) in wheels.iter_mut().enumerate() {
        let grip =
            grips[index] * DT * if wheel.is_slipping() || wheel.is_dragging { SLIDING_SHARE } else { 1.0 };
        limits[index] = (grip, if wheel.is_on_jammed_roller() { grip } else { 0.0 });
        wheel.drag = wheel.drag.clamp(-limits[index].1, limits[index].1);
        speed += (rolling(index) * wheel.push + across(index) * wheel.drag) * inverse_mass;
    }
    for _ in 0..MAX_PASSES {
        let mut unrest = 0.0;
        for (index, (wheel, (grip, side_grip))) in wheels.iter_mut().zip(limits).enumerate() {
            let unpushed = rolling(index).dot(speed) - wheel.push / rolling_mass;
            let push = wheel.gripping_push(unpushed, rolling_mass).clamp(-grip, grip);
            let change = push - std::mem::replace(&mut wheel.push, push);
            speed += rolling(index) * inverse_mass * change;
            unrest += change.abs();
            if side_grip > 0.0 {
                let drag = (wheel.drag - across(index).dot(speed) * mass.x).clamp(-side_grip, side_grip);
                let change = drag - std::mem::replace(&mut wheel.drag, drag);
                speed += across(index) * inverse_mass * change;
                unrest += change.abs();
            }
        }
        if unrest < SETTLED {
            break;
        }
    }
    for wheel in wheels {
        let drive = wheel.drive(wheel.push);
        wheel.rim_speed += (drive - wheel.push) / RIM_MASS;
        wheel.torque = drive * (WHEEL_RADIUS / DT);
    }
    (speed - before) * mass
}

/// Turns wheels and rollers by one tick, now that the chassis is known to move at `speed`.
///
/// `expected` is its speed had it touched nothing.
pub fn roll(wheels: &mut [Wheel; 3], speed: DVec3, expected: DVec3) {
    for (index, wheel) in wheels.iter_mut().enumerate() {
        let over_floor = rolling(index).dot(speed);
        let had_grip = (wheel.rim_speed - rolling(index).dot(expected)).abs() < 1e-6;
        // A stalled wheel must not creep on against an obstacle.
        if had_grip && (wheel.rim_speed - over_floor).abs() <= SLIDING_SPEED {
            wheel.rim_speed = over_floor;
        }
        wheel.slip = wheel.rim_speed - over_floor;
        wheel.angle += wheel.rim_speed * (DT / WHEEL_RADIUS);
        let (sideways, roller) = (across(index).dot(speed), wheel.roller_on_floor());
        let is_jammed = wheel.jammed_roller == Some(roller);
        wheel.is_dragging = is_jammed && sideways.abs() > SLIDING_SPEED;
        if !is_jammed {
            wheel.roller_angles[roller] += (sideways * (DT / ROLLER_RADIUS)) as f32;
        }
    }
}

/// Brings wheels that have all but stopped to rest.
pub fn rest(wheels: &mut [Wheel; 3]) {
    for wheel in wheels {
        *wheel = Wheel {
            rim_speed: 0.0,
            slip: 0.0,
            torque: 0.0,
            push: 0.0,
            drag: 0.0,
            is_dragging: false,
            ..*wheel
        };
    }
}
