//! The robot's measures and kinematics. In its own frame x is ahead and y is to the left.
//!
//! A motion is a `DVec3` of x, y and an anticlockwise turn in radians: a speed, or a small step.

use bevy_math::{DVec2, DVec3};

const HALF_ROOT_3: f64 = 0.866_025_403_784_438_6;

/// The circle on which the wheels stand.
pub const WHEEL_CIRCLE: f64 = 0.25;
pub const WHEEL_RADIUS: f64 = 0.06;
pub const WHEEL_WIDTH: f64 = 0.07;
/// Two discs of three, so each roller carries the wheel for a sixth of a turn.
pub const ROLLERS: usize = 6;
pub const ROLLER_RADIUS: f64 = 0.018;
/// From the middle towards wheels 1, 2 and 3, at 270°, 150° and 30°.
pub const AXLES: [DVec2; 3] =
    [DVec2::new(0.0, -1.0), DVec2::new(-HALF_ROOT_3, 0.5), DVec2::new(HALF_ROOT_3, 0.5)];
/// The chassis is a triangle without its corners. From the middle to the sides with and without a wheel.
pub const TO_SHORT_SIDE: f64 = 0.205;
pub const TO_LONG_SIDE: f64 = 0.165;
/// Where the two mice sit. The difference of their sideways travel gives the heading.
pub const MICE: [DVec2; 2] = [DVec2::ZERO, DVec2::new(0.16, 0.0)];

/// Its dot product with a motion is the travel of a wheel's rim.
pub fn rolling(wheel: usize) -> DVec3 {
    AXLES[wheel].perp().extend(WHEEL_CIRCLE)
}

/// Its dot product with a motion is the travel along a wheel's axle, which the rollers take.
pub fn across(wheel: usize) -> DVec3 {
    AXLES[wheel].extend(0.0)
}

/// The motion that three rims' travel means if no wheel slips.
pub fn motion_of([first, second, third]: [f64; 3]) -> DVec3 {
    DVec3::new(
        (2.0 * first - second - third) / 3.0,
        (third - second) / (2.0 * HALF_ROOT_3),
        (first + second + third) / (3.0 * WHEEL_CIRCLE),
    )
}

/// Where something stands on the floor.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pose {
    pub place: DVec2,
    /// Its x axis, of length 1.
    pub ahead: DVec2,
}

impl Pose {
    pub const START: Self = Self { place: DVec2::ZERO, ahead: DVec2::X };

    pub fn heading_degrees(self) -> f64 {
        self.ahead.to_angle().to_degrees()
    }

    pub fn on_floor(self, own_point: DVec2) -> DVec2 {
        self.place + self.ahead.rotate(own_point)
    }

    /// A direction on the floor, in its own frame.
    pub fn own(self, direction: DVec2) -> DVec2 {
        DVec2::new(self.ahead.dot(direction), self.ahead.perp_dot(direction))
    }

    /// Adds one tick's step, in which it turns so little that two terms give the tangent.
    pub fn advance(&mut self, step: DVec3) {
        self.place = self.on_floor(step.truncate());
        self.ahead = self.ahead.rotate(DVec2::new(1.0, step.z + step.z.powi(3) / 3.0)).normalize();
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, TAU};

    use super::*;

    const INC: f64 = TAU * WHEEL_RADIUS * 3.0 / 640.0;

    #[test]
    fn the_worked_corners_and_the_quarter_turn_convert_both_ways() {
        for (motion, wheels) in [
            (DVec3::new(1065.0 * INC, 0.0, 0.0), [1065.0, -532.5, -532.5]),
            (DVec3::new(1065.0 * INC, -1065.0 * INC, 0.0), [1065.0, 389.8, -1454.8]),
            (DVec3::new(536.0 * INC, 1302.0 * INC, 0.0), [536.0, -1395.6, 859.6]),
            (DVec3::new(0.0, 0.0, FRAC_PI_2), [222.2; 3]),
        ] {
            assert_eq!(
                [0, 1, 2].map(|wheel| (rolling(wheel).dot(motion) / INC * 10.0).round() / 10.0),
                wheels
            );
            assert!(motion_of(wheels.map(|inc| inc * INC)).abs_diff_eq(motion, 2e-4));
        }
    }
}
