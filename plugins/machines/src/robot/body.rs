//! How the robot looks. Its parts are laid out with x ahead, y up and z to its right.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use bevy_math::{Isometry3d, Quat, Vec3};
use labtwin_core::body::{Finish, Handle, Piece, Shape, Surface};

use super::Robot;
use super::geometry::{self, AXLES, MICE, ROLLERS};
use super::troubles::Trouble;
use super::wheels::Wheel;
use crate::floor::{self, in_room};

const ALUMINIUM: Finish = Finish::new(0xC4C9CF, Surface::Metal);
const STEEL: Finish = Finish::new(0xE2E5E8, Surface::Metal);
const DECK: Finish = Finish::new(0x1F5FA8, Surface::Paint);
const GRAPHITE: Finish = Finish::new(0x33373D, Surface::Paint);
const BLACK: Finish = Finish::new(0x17181A, Surface::Matt);
const WHITE: Finish = Finish::new(0xEDEFF1, Surface::Paint);
const ORANGE: Finish = Finish::new(0xF26A12, Surface::Paint);
const ROLLER: Finish = Finish::new(0xF4C20D, Surface::Matt);
const JAMMED: Finish = Finish::new(0xD91E18, Surface::Paint);
const CABLE: Finish = Finish::new(0x7A3FB8, Surface::Matt);
const IRON: Finish = Finish::new(0x555B63, Surface::Metal);
const GREEN: u32 = 0x2BE06A;
const AMBER: u32 = 0xFFB020;
const RED: u32 = 0xFF3B30;

const CLEARANCE: f32 = 0.035;
const PLATE: f32 = 0.005;
const BASE_TOP: f32 = CLEARANCE + PLATE;
const DECK_TOP: f32 = 0.125;
const AXLE_HEIGHT: f32 = geometry::WHEEL_RADIUS as f32;
const TO_SHORT_SIDE: f32 = geometry::TO_SHORT_SIDE as f32;
const TO_LONG_SIDE: f32 = geometry::TO_LONG_SIDE as f32;
/// The mass that one drawn plate of the load stands for, in kilograms.
const LOAD_PLATE: f64 = 20.0;

pub fn pieces(robot: &Robot) -> Vec<Piece> {
    let mut pieces = Vec::with_capacity(256);
    for (index, wheel) in robot.wheels.iter().enumerate() {
        let first = pieces.len();
        third_of_chassis(&mut pieces);
        drive(wheel, &mut pieces);
        stanford_wheel(wheel, ["wheel1_angle", "wheel2_angle", "wheel3_angle"][index], &mut pieces);
        mount(
            &mut pieces[first..],
            Isometry3d::from_rotation(Quat::from_rotation_y(AXLES[index].to_angle() as f32)),
        );
    }
    batteries(robot, &mut pieces);
    controller(robot, &mut pieces);
    sensors(robot, &mut pieces);
    load(robot, &mut pieces);
    let pose = robot.chassis.pose;
    mount(
        &mut pieces,
        Isometry3d::new(in_room(pose.place, floor::TOP), Quat::from_rotation_y(pose.ahead.to_angle() as f32)),
    );
    pieces
}

fn mount(pieces: &mut [Piece], frame: Isometry3d) {
    pieces.iter_mut().for_each(|piece| piece.pose = frame * piece.pose);
}

/// With the wheel's side towards +x. Three of these overlap to make each six-sided plate.
fn third_of_chassis(pieces: &mut Vec<Piece>) {
    let side = |own: f32, other: f32| (2.0 * other - own) * 2.0 / 3f32.sqrt();
    let (short, long) = (side(TO_SHORT_SIDE, TO_LONG_SIDE), side(TO_LONG_SIDE, TO_SHORT_SIDE));
    for (top, finish) in [(BASE_TOP, ALUMINIUM), (DECK_TOP, DECK)] {
        let y = top - PLATE / 2.0;
        pieces.extend([
            Piece::block([TO_SHORT_SIDE, PLATE, short], [TO_SHORT_SIDE / 2.0, y, 0.0], finish),
            Piece::block([TO_LONG_SIDE + 0.04, PLATE, long], [(0.04 - TO_LONG_SIDE) / 2.0, y, 0.0], finish),
        ]);
    }
    let (height, middle) = (DECK_TOP - BASE_TOP - PLATE, (DECK_TOP + CLEARANCE) / 2.0);
    pieces.push(Piece::block([0.006, height, short - 0.01], [TO_SHORT_SIDE - 0.004, middle, 0.0], ALUMINIUM));
    pieces.push(Piece::block([0.012, 0.016, long - 0.01], [-TO_LONG_SIDE - 0.002, BASE_TOP, 0.0], BLACK));
    for z in [-1.0, 1.0].map(|end| end * (long / 2.0 - 0.016)) {
        pieces.push(Piece::cylinder(0.006, height, [0.014 - TO_LONG_SIDE, middle, z], STEEL));
        pieces.push(Piece::cylinder(0.007, 0.004, [0.014 - TO_LONG_SIDE, DECK_TOP + 0.002, z], STEEL));
    }
}

fn drive(wheel: &Wheel, pieces: &mut Vec<Piece>) {
    let y = BASE_TOP + 0.034;
    pieces.extend([
        Piece::block([0.036, 0.066, 0.066], [0.18, y, 0.0], STEEL),
        Piece::rod(0.031, [0.1, y, 0.0], [0.162, y, 0.0], BLACK),
        Piece::block([0.036, 0.066, 0.066], [0.084, y, 0.0], GRAPHITE),
        Piece::rod(0.004, [0.085, y, 0.02], [0.085, DECK_TOP + 0.004, 0.02], CABLE),
        Piece::rod(0.006, [0.2, AXLE_HEIGHT, 0.0], [0.288, AXLE_HEIGHT, 0.0], STEEL),
        Piece::block(
            [0.01, 0.004, 0.04],
            [0.19, DECK_TOP + 0.001, 0.0],
            match wheel.is_slipping() {
                true => Finish::lamp(AMBER, true),
                false => Finish::lamp(GREEN, wheel.wanted_speed != 0.0),
            },
        ),
    ]);
}

/// Rolling forwards carries the robot towards −z here, and brings the next roller down.
fn stanford_wheel(wheel: &Wheel, tag: &'static str, pieces: &mut Vec<Piece>) {
    const ORBIT: f32 = (geometry::WHEEL_RADIUS - geometry::ROLLER_RADIUS) as f32;
    const DISC_OFFSET: f32 = geometry::WHEEL_WIDTH as f32 / 4.0;
    /// Cylinders, as radius and length, that add up to a barrel within the wheel's circle.
    const BARREL: [(f32, f32); 4] = [(0.0176, 0.016), (0.0158, 0.034), (0.0132, 0.048), (0.01, 0.06)];
    let hub = Vec3::new(geometry::WHEEL_CIRCLE as f32, AXLE_HEIGHT, 0.0);
    pieces.push(Piece::rod(0.017, hub - Vec3::X * 0.03, hub + Vec3::X * 0.03, GRAPHITE).showing(tag));
    for roller in 0..ROLLERS {
        let first = pieces.len();
        let finish = if wheel.jammed_roller == Some(roller) { JAMMED } else { ROLLER };
        // Drawn at the bottom of the wheel, with its own axle along z.
        let spin = Isometry3d::new(
            Vec3::NEG_Y * ORBIT,
            Quat::from_rotation_z(-wheel.roller_angles[roller]) * Quat::from_rotation_x(FRAC_PI_2),
        );
        pieces.extend(BARREL.map(|(radius, length)| {
            Piece::cylinder(radius, length, Vec3::ZERO, finish).on(spin).showing(tag)
        }));
        pieces.push(Piece::block([0.036, 0.015, 0.005], Vec3::ZERO, BLACK).on(spin));
        pieces.push(Piece::cylinder(0.003, 0.072, Vec3::ZERO, STEEL).on(spin));
        pieces.push(Piece::block([0.012, 0.052, 0.014], Vec3::Y * 0.028, GRAPHITE));
        pieces.push(Piece::block([0.01, 0.01, 0.03], Vec3::Y * 0.05, GRAPHITE));
        let turn = roller as f32 * TAU / ROLLERS as f32 - (wheel.angle % std::f64::consts::TAU) as f32;
        let disc = if roller % 2 == 0 { DISC_OFFSET } else { -DISC_OFFSET };
        mount(&mut pieces[first..], Isometry3d::new(hub + Vec3::X * disc, Quat::from_rotation_x(turn)));
    }
}

fn batteries(robot: &Robot, pieces: &mut Vec<Piece>) {
    for (x, z) in [(-0.075, -0.047), (-0.075, 0.047), (-0.022, -0.047), (-0.022, 0.047)] {
        let at = |along: f32, up: f32| [x, DECK_TOP + up, z + along];
        pieces.extend([
            Piece::block([0.048, 0.056, 0.09], at(0.0, 0.028), BLACK).showing("battery"),
            Piece::block([0.049, 0.018, 0.091], at(0.0, 0.032), WHITE).showing("battery"),
            Piece::cylinder(0.005, 0.006, at(0.03, 0.059), JAMMED),
            Piece::cylinder(0.005, 0.006, at(-0.03, 0.059), DECK),
        ]);
    }
    pieces.push(
        Piece::block([0.018, 0.012, 0.078], [-0.118, DECK_TOP + 0.006, -0.02], GRAPHITE).showing("battery"),
    );
    pieces.extend((0..5u8).map(|bar| {
        let is_lit = robot.is_switched_on && robot.battery.percent > f64::from(bar) * 20.0;
        let lamp = Finish::lamp(if robot.battery.is_low() { RED } else { GREEN }, is_lit);
        Piece::block([0.01, 0.003, 0.01], [-0.118, DECK_TOP + 0.013, f32::from(bar) * 0.014 - 0.048], lamp)
            .showing("battery")
    }));
    let lever = Quat::from_rotation_y(if robot.is_switched_on { 0.0 } else { PI / 2.0 });
    let main_switch = [
        Piece::cylinder(0.015, 0.008, [-0.118, DECK_TOP + 0.004, 0.042], ROLLER),
        Piece::block([0.026, 0.012, 0.007], [-0.118, DECK_TOP + 0.014, 0.042], JAMMED).turned(lever),
    ];
    pieces.extend(main_switch.map(|piece| piece.showing("power").with_handle(Handle::Toggle("power"))));
}

/// The PLC's slices on their rail, and the beacon.
fn controller(robot: &Robot, pieces: &mut Vec<Piece>) {
    let at = |up: f32, z: f32| [0.062, DECK_TOP + up, z];
    pieces.push(Piece::block([0.035, 0.006, 0.16], at(0.003, 0.0), STEEL));
    pieces.push(Piece::block([0.085, 0.05, 0.04], at(0.031, 0.045), GRAPHITE));
    pieces.push(Piece::block([0.05, 0.003, 0.034], at(0.057, 0.045), ORANGE));
    for z in [0.017, 0.002, -0.013, -0.028] {
        pieces.push(Piece::block([0.085, 0.05, 0.0135], at(0.031, z), GRAPHITE));
        pieces.push(Piece::block([0.045, 0.006, 0.011], [0.078, DECK_TOP + 0.058, z], BLACK));
        pieces.push(Piece::block([0.022, 0.003, 0.011], [0.035, DECK_TOP + 0.057, z], ORANGE));
    }
    let is_stuck = robot.troubles.shows(Trouble::Obstacle) || robot.troubles.shows(Trouble::JammedRoller);
    let beacon = match (is_stuck, robot.troubles.shows(Trouble::Slip)) {
        (true, _) => Finish::lamp(RED, robot.is_switched_on),
        (_, true) => Finish::lamp(AMBER, robot.is_switched_on),
        _ => Finish::lamp(GREEN, robot.is_switched_on),
    };
    pieces.extend([
        Piece::cylinder(0.016, 0.03, [0.0, DECK_TOP + 0.015, 0.15], GRAPHITE),
        Piece::cylinder(0.014, 0.022, [0.0, DECK_TOP + 0.041, 0.15], beacon).showing("slipping"),
        Piece::new(Shape::Ball(0.014), [0.0, DECK_TOP + 0.052, 0.15], beacon).showing("slipping"),
    ]);
}

fn sensors(robot: &Robot, pieces: &mut Vec<Piece>) {
    for (place, tag) in MICE.into_iter().zip(["mount1_x", "mount2_x"]) {
        pieces.extend([
            Piece::block([0.095, 0.026, 0.056], in_room(place, 0.016), WHITE).showing(tag),
            Piece::block([0.034, 0.004, 0.002], in_room(place, 0.028) + Vec3::X * 0.031, GRAPHITE),
            Piece::block(
                [0.099, 0.003, 0.06],
                in_room(place, 0.0025),
                Finish::lamp(RED, robot.is_switched_on),
            )
            .showing(tag),
        ]);
    }
    pieces.push(
        Piece::block(
            [0.024, 0.003, 0.024],
            [0.062, DECK_TOP + 0.002, -0.105],
            Finish::new(0x1E7A46, Surface::Paint),
        )
        .showing("accel_x"),
    );
    pieces.push(
        Piece::block([0.008, 0.003, 0.008], [0.062, DECK_TOP + 0.005, -0.105], BLACK).showing("accel_x"),
    );
    // An arrow shows which way is ahead.
    for side in [-1.0, 1.0] {
        pieces.push(
            Piece::block([0.04, 0.001, 0.009], [0.138, DECK_TOP + 0.0005, side * 0.011], WHITE)
                .turned(Quat::from_rotation_y(side * 0.7)),
        );
    }
}

/// Iron plates on a rack above the deck.
fn load(robot: &Robot, pieces: &mut Vec<Piece>) {
    const RACK: f32 = DECK_TOP + 0.085;
    let plates = robot.chassis.load_kg() / LOAD_PLATE;
    if plates > 0.0 {
        let legs = AXLES.map(|axle| {
            Piece::rod(0.008, in_room(axle * 0.125, DECK_TOP), in_room(axle * 0.125, RACK), STEEL)
        });
        pieces.extend(legs);
    }
    pieces.extend((0..plates.ceil() as u8).map(|plate| {
        let thickness = 0.004 + 0.033 * (plates - f64::from(plate)).min(1.0) as f32;
        Piece::block(
            [0.26, thickness, 0.26],
            Vec3::Y * (RACK + f32::from(plate) * 0.038 + thickness / 2.0),
            IRON,
        )
        .showing("load")
    }));
}
