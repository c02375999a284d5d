//! The station's measures, in metres, which the physics and the looks share. The origin is on
//! the floor under the arm, and angle 0 points along +x.

use bevy_math::{Quat, Vec3};

use crate::furniture::TABLE_BOARD;
pub use crate::furniture::TABLE_TOP;

pub const TABLE_SIZE: Vec3 = Vec3::new(1.7, TABLE_BOARD, 1.7);

/// The gripper's distance from the column at reach 0 and 100.
pub const NEAREST: f32 = 0.30;
pub const FARTHEST: f32 = 0.62;

/// The edge of a part.
pub const PART: f32 = 0.06;

pub const PALLET_SIZE: Vec3 = Vec3::new(0.16, 0.012, 0.16);
/// The degrees at which a pallet lies, at full reach.
pub const PALLET_ANGLES: [f32; 3] = [90.0, 180.0, 270.0];
/// A pallet with this many parts is full. The last of them is level with the gripper.
pub const FULL_STACK: usize = 4;

/// The pick-up place is as high as a stack that lacks its last part, and a little more.
pub const PEDESTAL_SIZE: Vec3 = Vec3::new(0.11, PALLET_SIZE.y + (FULL_STACK - 1) as f32 * PART + 0.004, 0.11);
/// The middle of a part that waits there.
pub const PICK_UP: Vec3 = Vec3::new(FARTHEST, TABLE_TOP + PEDESTAL_SIZE.y + PART / 2.0, 0.0);

/// The height of the point between the fingers at drop 100 and 0.
pub const LOWEST: f32 = PICK_UP.y;
pub const HIGHEST: f32 = LOWEST + 0.2;

pub const FINGER_SIZE: Vec3 = Vec3::new(0.03, 0.062, 0.008);
/// The height of the underside of the gripper's housing over the point between the fingers.
pub const PALM: f32 = 0.046;

/// A turn about the vertical, anticlockwise from above.
pub fn turn(degrees: f32) -> Quat {
    Quat::from_rotation_y(degrees.to_radians())
}

/// The middle of the pallet at this angle.
pub fn pallet(degrees: f32) -> Vec3 {
    turn(degrees) * Vec3::new(FARTHEST, TABLE_TOP + PALLET_SIZE.y / 2.0, 0.0)
}

/// The middle of a finger, from the point between the two. `closed` runs from 0 to 1.
pub fn finger(side: f32, closed: f32) -> Vec3 {
    let half_gap = 0.052 + (PART / 2.0 - 0.052) * closed;
    Vec3::new(0.0, PALM - FINGER_SIZE.y / 2.0, side * (half_gap + FINGER_SIZE.z / 2.0))
}
