//! How a node looks: a drive on a bracket with a dial on its shaft, facing +z, or a small box.

use std::f32::consts::TAU;

use bevy_math::{Isometry3d, Quat, Vec3};
use labtwin_core::body::{Finish, Handle, Piece, Surface};

use super::CanopenNode;
use crate::drive::power::PowerState;
use crate::drive::{Coupling, Drive};
use crate::stack::NmtState;

const STAND: Finish = Finish::new(0xB9BEC4, Surface::Paint);
const STEEL: Finish = Finish::new(0xC8CCD0, Surface::Metal);
const MOTOR: Finish = Finish::new(0x23272C, Surface::Paint);
const CASE: Finish = Finish::new(0x2F5D8A, Surface::Paint);
const DIAL: Finish = Finish::new(0xE9EBEC, Surface::Paint);
const MARK: Finish = Finish::new(0x30343A, Surface::Matt);
const POINTER: Finish = Finish::new(0xE8590C, Surface::Paint);
const YELLOW: Finish = Finish::new(0xF2C200, Surface::Paint);
const MUSHROOM: Finish = Finish::new(0xD0281E, Surface::Paint);
const GREEN: u32 = 0x2BE06A;
const AMBER: u32 = 0xFFB020;
const RED: u32 = 0xFF3B30;
const SHAFT_HEIGHT: f32 = 0.1;

pub fn pieces(node: &CanopenNode) -> Vec<Piece> {
    let (mut pieces, top) = match &node.drive {
        Some(drive) if drive.shaft.coupling == Coupling::Loaded => return Vec::new(),
        Some(drive) => (on_bracket(drive), SHAFT_HEIGHT + 0.05),
        None => (vec![Piece::block([0.07, 0.04, 0.16], [0.0, 0.02, -0.05], CASE)], 0.04),
    };
    let lamp = |x: f32, colour, on| {
        Piece::block([0.01, 0.004, 0.01], [x, top + 0.001, -0.1], Finish::lamp(colour, on))
    };
    pieces.push(lamp(-0.02, GREEN, node.stack.state() == NmtState::Operational).showing("nmt"));
    if let Some(drive) = &node.drive {
        pieces.push(lamp(0.0, AMBER, drive.state() == PowerState::OperationEnabled).showing("state"));
        pieces.push(lamp(0.02, RED, drive.fault().is_some()).showing("error_code"));
    }
    pieces
}

fn on_bracket(drive: &Drive) -> Vec<Piece> {
    let along = |radius, from: f32, to: f32, finish| {
        Piece::rod(radius, [0.0, SHAFT_HEIGHT, from], [0.0, SHAFT_HEIGHT, to], finish)
    };
    let about_shaft = |angle: f32| Isometry3d::new(Vec3::Y * SHAFT_HEIGHT, Quat::from_rotation_z(angle));
    let shaft = about_shaft(drive.shaft.angle.rem_euclid(std::f64::consts::TAU) as f32);
    let button = |x: f32, tag: &'static str, is_pressed: bool| {
        let height = if is_pressed { 0.004 } else { 0.01 };
        Piece::cylinder(0.011, height, [x, 0.012 + height / 2.0, 0.11], MARK)
            .showing(tag)
            .with_handle(Handle::Press(tag))
    };
    let mushroom_height = if drive.inputs.emergency_stop { 0.024 } else { 0.032 };
    let mut pieces = vec![
        Piece::block([0.2, 0.012, 0.3], [0.0, 0.006, 0.0], STAND),
        Piece::block([0.16, 0.168, 0.008], [0.0, 0.096, 0.034], STAND),
        Piece::block([0.066, 0.08, 0.04], [0.0, SHAFT_HEIGHT - 0.007, 0.01], STEEL),
        along(0.033, -0.08, -0.01, MOTOR),
        Piece::block([0.07, 0.085, 0.045], [0.0, SHAFT_HEIGHT + 0.0075, -0.1], CASE),
        along(0.07, 0.038, 0.04, DIAL),
        along(0.006, 0.04, 0.07, STEEL),
        along(0.014, 0.046, 0.06, STEEL),
        Piece::block([0.008, 0.056, 0.004], [0.0, 0.03, 0.052], POINTER).on(shaft).showing("position"),
        button(-0.07, "jog_backward", drive.inputs.jog_backward),
        button(-0.035, "jog_forward", drive.inputs.jog_forward),
        Piece::cylinder(0.022, 0.008, [0.06, 0.016, 0.11], YELLOW),
        Piece::cylinder(0.016, 0.012, [0.06, mushroom_height, 0.11], MUSHROOM)
            .showing("emergency_stop")
            .with_handle(Handle::Toggle("emergency_stop")),
    ];
    pieces.extend((0..12u8).map(|hour| {
        let length = if hour == 0 { 0.014 } else { 0.007 };
        Piece::block([0.002, length, 0.001], [0.0, 0.068 - length / 2.0, 0.0405], MARK)
            .on(about_shaft(f32::from(hour) * TAU / 12.0))
    }));
    pieces
}
