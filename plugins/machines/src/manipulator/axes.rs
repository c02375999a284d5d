//! The three axes, their end stops and their reference sensors.

use bevy_math::{FloatExt, Isometry3d, Vec3};
use labtwin_core::TICK;

use super::{Settings, layout};

pub const ANGLE: usize = 0;
pub const REACH: usize = 1;
pub const DROP: usize = 2;

/// Positions are counted in millionths, so that steps add up exactly.
const UNIT: i64 = 1_000_000;
const FULL_TURN: i64 = 360 * UNIT;
const FULL_TRAVEL: i64 = 100 * UNIT;
/// A sensor is true this far to either side of its point.
const WINDOW: i64 = UNIT;

#[derive(Debug, Clone, Hash)]
pub struct Axes {
    positions: [i64; 3],
    steps: [i64; 3],
    /// In the order of the sensors' bits.
    points: [i64; 8],
}

/// The axis that a sensor watches.
pub fn axis_of(sensor: u8) -> usize {
    [ANGLE, ANGLE, ANGLE, ANGLE, REACH, REACH, DROP, DROP][usize::from(sensor)]
}

/// The angle wraps, and the other axes stop at their ends.
fn confine(axis: usize, position: i64) -> i64 {
    if axis == ANGLE { position.rem_euclid(FULL_TURN) } else { position.clamp(0, FULL_TRAVEL) }
}

fn millionths(units: f64) -> i64 {
    (units * UNIT as f64).round() as i64
}

impl Axes {
    pub fn new(settings: &Settings) -> Self {
        let (turn, travel, points) = (settings.turn_speed.0, settings.travel_speed.0, &settings.points);
        let angles = [points.at_270, points.at_0, points.at_90, points.at_180].map(|point| point.0);
        let travels = [points.at_in, points.at_out, points.at_top, points.at_bottom].map(|point| point.0);
        let steps = [turn, travel, travel].map(|speed| millionths(speed * TICK.as_secs_f64()));
        let mut axes = Self { positions: [0; 3], steps, points: [0; 8] };
        (0..)
            .zip(angles.into_iter().chain(travels))
            .for_each(|(sensor, point)| axes.set_point(sensor, point));
        axes
    }

    pub fn position(&self, axis: usize) -> f64 {
        self.positions[axis] as f64 / UNIT as f64
    }

    pub fn set_position(&mut self, axis: usize, position: f64) {
        self.positions[axis] = confine(axis, millionths(position));
    }

    pub fn point(&self, sensor: u8) -> f64 {
        self.points[usize::from(sensor)] as f64 / UNIT as f64
    }

    pub fn set_point(&mut self, sensor: u8, point: f64) {
        self.points[usize::from(sensor)] = confine(axis_of(sensor), millionths(point));
    }

    /// Moves each axis for one tick: forwards for 1, backwards for -1.
    pub fn step(&mut self, directions: [i64; 3]) {
        for (axis, direction) in directions.into_iter().enumerate() {
            self.positions[axis] = confine(axis, self.positions[axis] + direction * self.steps[axis]);
        }
    }

    /// The byte of the eight sensors.
    pub fn sensors(&self) -> u8 {
        let sees = |sensor: u8| {
            let distance = (self.positions[axis_of(sensor)] - self.points[usize::from(sensor)]).abs();
            distance.min(FULL_TURN - distance) <= WINDOW
        };
        (0..8).fold(0, |byte, sensor| byte | u8::from(sees(sensor)) << sensor)
    }

    /// A real arm shows its position only by its sensors. Goes where these have just fired.
    pub fn snap_to_sensors(&mut self, fired: u8) {
        let missed = fired & !self.sensors();
        for sensor in (0..8).filter(|sensor| missed >> sensor & 1 == 1) {
            self.positions[axis_of(sensor)] = self.points[usize::from(sensor)];
        }
    }

    /// The point between the fingers, with x pointing away from the column.
    pub fn grip_frame(&self) -> Isometry3d {
        let [angle, reach, drop] = [ANGLE, REACH, DROP].map(|axis| self.position(axis) as f32);
        let (radius, height) = (
            layout::NEAREST.lerp(layout::FARTHEST, reach / 100.0),
            layout::HIGHEST.lerp(layout::LOWEST, drop / 100.0),
        );
        let turn = layout::turn(angle);
        Isometry3d::new(turn * Vec3::new(radius, height, 0.0), turn)
    }
}
