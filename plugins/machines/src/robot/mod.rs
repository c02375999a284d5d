//! The omni robot: a chassis on three Stanford wheels, with its battery and its accelerometer.
//!
//! It is on no bus. Wires join its shafts to three drives, its mounts to the mice, and it to the floor.

mod accelerometer;
mod battery;
mod body;
mod chassis;
mod geometry;
mod tags;
#[cfg(test)]
mod tests;
mod troubles;
mod wheels;

use std::hash::Hash;

use bevy_math::{DVec2, DVec3};
use labtwin_core::body::{Piece, Track, Trail};
use labtwin_core::describe::{Health, Status};
use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_core::{Context, Device, Model, StateHasher, TICK, hash_reals, tags_from_table};
use labtwin_text::{Text, text};

use crate::floor::{self, Condition, Layout, in_room};
use accelerometer::Accelerometer;
use battery::Battery;
use chassis::Chassis;
use geometry::{AXLES, MICE, Pose, WHEEL_CIRCLE};
use troubles::{Trouble, Troubles};
use wheels::Wheel;

const DT: f64 = TICK.as_secs_f64();
const GRAVITY: f64 = 9.81;
/// Each path has a height of its own, so that the true one is on top where they agree.
const COMMANDED_HEIGHT: f32 = floor::TOP + 0.004;
const ENCODERS_HEIGHT: f32 = floor::TOP + 0.006;
const TRUE_HEIGHT: f32 = floor::TOP + 0.010;

/// How a robot is set up.
#[derive(Debug, Clone, PartialEq)]
pub struct Settings {
    /// What it carries.
    pub load_kg: BoundedReal<0, 180>,
    /// The batteries' charge.
    pub battery_percent: BoundedReal<0, 100>,
    /// Whether the bench's supply takes the batteries' place.
    pub mains: bool,
    /// The wheel that has a jammed roller, or 0.
    pub jammed_wheel: Bounded<0, 3>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            load_kg: BoundedReal(0.0),
            battery_percent: BoundedReal(100.0),
            mains: false,
            jammed_wheel: Bounded::new(0),
        }
    }
}

/// What a mouse's mount has come across.
#[derive(Debug, Clone, Copy, Default)]
struct Mount {
    /// Metres along the robot's own axes.
    travel: DVec2,
    is_over_glass: bool,
}

/// The model of the robot.
#[derive(Clone)]
pub struct Robot {
    chassis: Chassis,
    wheels: [Wheel; 3],
    battery: Battery,
    accelerometer: Accelerometer,
    mounts: [Mount; 2],
    layout: Layout,
    floor: Condition,
    is_switched_on: bool,
    troubles: Troubles,
    /// Where the wheels' turns alone would put it.
    reckoned: Pose,
    /// Where its controller wants it.
    goal: DVec2,
    commanded_track: Track,
    encoders_track: Track,
    true_track: Track,
}

impl Robot {
    /// A robot at rest at the origin of a floor with this layout.
    pub fn new(settings: &Settings, layout: &Layout) -> Self {
        let track = |height| Track::new(in_room(DVec2::ZERO, height));
        let mut robot = Self {
            chassis: Chassis::new(layout, settings.load_kg.0),
            wheels: Default::default(),
            battery: Battery::new(settings.battery_percent.0, settings.mains),
            accelerometer: Accelerometer::default(),
            mounts: Default::default(),
            layout: layout.clone(),
            floor: Condition::default(),
            is_switched_on: true,
            troubles: Troubles::default(),
            reckoned: Pose::START,
            goal: DVec2::ZERO,
            commanded_track: track(COMMANDED_HEIGHT),
            encoders_track: track(ENCODERS_HEIGHT),
            true_track: track(TRUE_HEIGHT),
        };
        robot.jam(settings.jammed_wheel.get() as usize);
        robot
    }

    /// Jams the roller on which a wheel stands, and frees all others. Wheels count from 1.
    fn jam(&mut self, number: usize) {
        for (index, wheel) in self.wheels.iter_mut().enumerate() {
            wheel.jammed_roller = (index + 1 == number).then(|| wheel.roller_on_floor());
        }
    }

    fn volts(&self) -> f64 {
        if self.is_switched_on { self.battery.volts() } else { 0.0 }
    }

    fn surface_under(&self, own_point: DVec2) -> (f64, bool) {
        self.floor.surface_at(&self.layout, self.chassis.pose.on_floor(own_point))
    }

    fn is_at_rest(&self) -> bool {
        self.chassis.is_at_rest()
            && self.wheels.iter().all(|wheel| wheel.wanted_speed == 0.0 && wheel.rim_speed.abs() < 1e-5)
    }

    /// Moves for one tick, and returns by how much its speed has changed.
    fn drive(&mut self) -> DVec3 {
        let (before, mass) = (self.chassis.speed, self.chassis.mass());
        let grips = AXLES.map(|axle| self.surface_under(axle * WHEEL_CIRCLE).0 * mass.x * (GRAVITY / 3.0));
        let impulse = wheels::exchange_impulses(&mut self.wheels, before, mass, grips);
        let speed = self.chassis.step(impulse);
        wheels::roll(&mut self.wheels, speed, before + impulse / mass);

        self.reckoned.advance(geometry::motion_of(self.wheels.each_ref().map(|wheel| wheel.rim_speed * DT)));
        for (mount, place) in self.mounts.iter_mut().zip(MICE) {
            mount.travel += (speed.truncate() + place.perp() * speed.z) * DT;
        }
        self.encoders_track.follow(in_room(self.reckoned.place, ENCODERS_HEIGHT));
        self.true_track.follow(in_room(self.chassis.pose.place, TRUE_HEIGHT));
        speed - before
    }

    fn watch(&mut self, cx: &mut Context<'_>) {
        self.troubles.now = cx.now;
        let seen = [
            (Trouble::Obstacle, self.chassis.is_touching.then_some(0)),
            (Trouble::JammedRoller, self.wheels.iter().position(Wheel::is_braking)),
            (Trouble::Slip, self.wheels.iter().position(Wheel::is_slipping)),
            (Trouble::LowBattery, self.battery.is_low().then_some(0)),
        ];
        for (trouble, wheel) in seen {
            if let Some(wheel) = wheel {
                self.troubles.note(cx, trouble, wheel);
            }
        }
    }
}

impl Model for Robot {
    fn kind(&self) -> Text {
        text!("robot-kind")
    }

    fn status(&self) -> Status {
        self.troubles.status().unwrap_or_else(|| match self.chassis.speed.abs().max_element() > 1e-3 {
            true => Status::new(Health::On, text!("robot-status-moving")),
            false => Status::new(Health::Normal, text!("robot-status-standing")),
        })
    }

    tags_from_table!(tags::TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        (self.is_switched_on, &self.troubles, self.mounts.map(|mount| mount.is_over_glass)).hash(hasher);
        let points = [
            self.reckoned.place,
            self.reckoned.ahead,
            self.goal,
            self.mounts[0].travel,
            self.mounts[1].travel,
        ];
        hash_reals(hasher, points.into_iter().flat_map(<[f64; 2]>::from));
        self.chassis.hash_state(hasher);
        self.wheels.iter().for_each(|wheel| wheel.hash_state(hasher));
        self.battery.hash_state(hasher);
        self.accelerometer.hash_state(hasher);
        self.floor.hash_state(hasher);
    }
}

impl Device for Robot {
    fn moves(&self) -> bool {
        true
    }

    fn step(&mut self, cx: &mut Context<'_>) {
        self.is_switched_on = cx.is_active;
        let change = if self.is_at_rest() {
            self.chassis.rest();
            wheels::rest(&mut self.wheels);
            DVec3::ZERO
        } else {
            self.drive()
        };
        self.accelerometer.sense(change.truncate() / DT, cx.random);
        self.battery.supply(&self.wheels, self.is_switched_on);
        for (index, place) in MICE.into_iter().enumerate() {
            self.mounts[index].is_over_glass = self.surface_under(place).1;
        }
        self.commanded_track.follow(in_room(self.goal, COMMANDED_HEIGHT));
        self.watch(cx);
    }

    fn body(&self) -> Vec<Piece> {
        body::pieces(self)
    }

    fn trails(&self) -> Vec<Trail> {
        vec![
            self.commanded_track.trail(text!("robot-trail-commanded"), 0xF2F4F7),
            self.encoders_track.trail(text!("robot-trail-encoders"), 0xFFB020),
            self.true_track.trail(text!("robot-trail-true"), 0x22D3EE),
        ]
    }
}
