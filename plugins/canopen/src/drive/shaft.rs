//! The gear's output shaft, in radians, seconds and newton metres.

use std::f64::consts::TAU;
use std::hash::{Hash, Hasher};

use super::profile::STEP;

/// 12 Inc for each turn of the motor, through a gear of 160:9.
pub const INC_PER_RADIAN: f64 = 12.0 * 160.0 / 9.0 / TAU;
const RATED_TORQUE: f64 = 2.8;
/// What it takes to turn the gear backwards. There is no brake.
const HOLDING_TORQUE: f64 = 0.7;
/// A little above the rated 210 rpm, so that the position loop can catch up.
const TOP_SPEED: f64 = 240.0 / 60.0 * TAU;
/// Of the rotor, seen through the gear, in kg·m².
const INERTIA: f64 = 0.01;

/// What decides how the shaft turns.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Coupling {
    /// Its own inertia, against a friction.
    Free,
    /// A machine, which writes the angle.
    Loaded,
    /// Nothing: a vendor's motor is unknown, so it turns just as it is asked to.
    Ideal,
}

#[derive(Debug, Clone)]
pub struct Shaft {
    pub coupling: Coupling,
    pub angle: f64,
    pub asked_speed: f64,
    pub torque: f64,
    /// The torque that a brake on a free shaft takes.
    pub friction: f64,
    speed: f64,
    previous_angle: f64,
    /// The encoder's count at angle 0.
    pub zero: f64,
    pub inc_per_radian: f64,
}

impl Hash for Shaft {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Self { coupling, angle, asked_speed, torque, friction, speed, previous_angle, zero, .. } = *self;
        (coupling, [angle, asked_speed, torque, friction, speed, previous_angle, zero].map(f64::to_bits))
            .hash(hasher);
    }
}

impl Shaft {
    pub fn new(coupling: Coupling) -> Self {
        let torque = HOLDING_TORQUE;
        Self {
            coupling,
            angle: 0.0,
            asked_speed: 0.0,
            torque,
            friction: 0.0,
            speed: 0.0,
            previous_angle: 0.0,
            zero: 0.0,
            inc_per_radian: INC_PER_RADIAN,
        }
    }

    /// In Inc.
    pub fn position(&self) -> f64 {
        self.angle * self.inc_per_radian + self.zero
    }

    /// In Inc/s.
    pub fn velocity(&self) -> f64 {
        self.speed * self.inc_per_radian
    }

    /// Asks for a speed in Inc/s, with a share of the rated torque.
    pub fn drive(&mut self, velocity: f64, share: f64) {
        let top = if self.coupling == Coupling::Ideal { f64::MAX } else { TOP_SPEED };
        (self.asked_speed, self.torque) =
            ((velocity / self.inc_per_radian).clamp(-top, top), RATED_TORQUE * share);
    }

    pub fn release(&mut self) {
        (self.asked_speed, self.torque) = (0.0, HOLDING_TORQUE);
    }

    /// Lets one tick pass.
    pub fn turn(&mut self) {
        self.speed = match self.coupling {
            Coupling::Loaded => (self.angle - self.previous_angle) / STEP,
            Coupling::Ideal => self.asked_speed,
            Coupling::Free => {
                let (push, drag) = (self.torque / INERTIA * STEP, self.friction / INERTIA * STEP);
                let wanted =
                    self.asked_speed + drag.copysign(self.asked_speed) * f64::from(self.asked_speed != 0.0);
                let pushed = wanted.clamp(self.speed - push, self.speed + push);
                pushed - pushed.clamp(-drag, drag)
            }
        };
        if self.coupling != Coupling::Loaded {
            self.angle += self.speed * STEP;
        }
        self.previous_angle = self.angle;
    }
}
