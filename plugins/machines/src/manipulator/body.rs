//! How the station looks.

use bevy_math::{Isometry3d, Quat, Vec3};
use labtwin_core::body::{Finish, Handle, Piece, Shape, Surface};

use super::axes::ANGLE;
use super::layout::{
    self, FARTHEST, HIGHEST, LOWEST, NEAREST, PALM, PART, PEDESTAL_SIZE, PICK_UP, TABLE_SIZE, TABLE_TOP,
};
use super::{Manipulator, Material, input, output};

const ORANGE: Finish = Finish::new(0xF26A12, Surface::Paint);
const GRAPHITE: Finish = Finish::new(0x33373D, Surface::Paint);
const BLACK: Finish = Finish::new(0x17181A, Surface::Matt);
const ALUMINIUM: Finish = Finish::new(0xC4C9CF, Surface::Metal);
const STEEL: Finish = Finish::new(0xE2E5E8, Surface::Metal);
const WOOD: Finish = Finish::new(0xC79A5E, Surface::Matt);
const YELLOW: Finish = Finish::new(0xF4C20D, Surface::Paint);
const LIGHT_GREY: Finish = Finish::new(0xD9DCDF, Surface::Paint);
const PLASTIC: Finish = Finish::new(0x1D6FE0, Surface::Paint);
const GREEN: u32 = 0x2BE06A;
const AMBER: u32 = 0xFFB020;
const RED: u32 = 0xFF3B30;

/// The height of the boom's middle.
const BOOM: f32 = HIGHEST + 0.2;
/// The circle on which the angle's sensors stand.
const SENSOR_RING: f32 = 0.2;

pub fn pieces(arm: &Manipulator) -> Vec<Piece> {
    let mut pieces = crate::furniture::table(TABLE_SIZE.x, TABLE_SIZE.z);
    places(arm, &mut pieces);
    base(arm, &mut pieces);
    let turret = Isometry3d::from_rotation(layout::turn(arm.axes.position(ANGLE) as f32));
    let grip_point = turret.inverse_transform_point(arm.axes.grip_frame().translation);
    let moving = column(arm, grip_point.x).into_iter().chain(head(arm, grip_point.into()));
    pieces.extend(moving.map(|piece| piece.on(turret)));
    if arm.has_desk {
        desk(arm, &mut pieces);
    }
    pieces.extend(arm.parts.poses(arm.axes.grip_frame()).map(|(material, pose)| {
        Piece::block(Vec3::splat(PART), Vec3::ZERO, if material == Material::Metal { STEEL } else { PLASTIC })
            .on(pose)
    }));
    pieces
}

/// A proximity switch with its lamp on top. `handle` moves its reference point.
fn sensor(
    arm: &Manipulator,
    signal: u8,
    tag: &'static str,
    centre: Vec3,
    handle: Option<Handle>,
) -> [Piece; 2] {
    let lamp = Finish::lamp(GREEN, arm.inputs.get(signal));
    [
        Piece::block([0.028, 0.026, 0.028], centre, BLACK),
        Piece::new(Shape::Ball(0.012), centre + Vec3::Y * 0.016, lamp),
    ]
    .map(|piece| Piece { handle, ..piece.showing(tag) })
}

fn places(arm: &Manipulator, pieces: &mut Vec<Piece>) {
    let top = PICK_UP.y - PART / 2.0;
    pieces.extend([
        Piece::block([0.16, 0.01, 0.16], [FARTHEST, TABLE_TOP + 0.005, 0.0], GRAPHITE),
        Piece::block(
            [0.08, PEDESTAL_SIZE.y - 0.02, 0.08],
            [FARTHEST, (TABLE_TOP + top) / 2.0, 0.0],
            ALUMINIUM,
        ),
        Piece::block(PEDESTAL_SIZE.with_y(0.016), [FARTHEST, top - 0.008, 0.0], YELLOW),
        Piece::block([0.05, 0.008, 0.08], [FARTHEST + 0.075, top - 0.008, 0.0], GRAPHITE),
    ]);
    for (signal, tag, z) in
        [(input::PART_PRESENT, "part_present", 0.02), (input::PART_METAL, "part_metal", -0.02)]
    {
        pieces.extend(sensor(arm, signal, tag, Vec3::new(FARTHEST + 0.08, top + 0.009, z), None));
    }
    for (angle, tag) in layout::PALLET_ANGLES.into_iter().zip(["pallet_90", "pallet_180", "pallet_270"]) {
        pieces.push(Piece::block(layout::PALLET_SIZE, layout::pallet(angle), WOOD).showing(tag));
    }
}

fn base(arm: &Manipulator, pieces: &mut Vec<Piece>) {
    pieces.extend([
        Piece::cylinder(SENSOR_RING + 0.03, 0.012, [0.0, TABLE_TOP + 0.006, 0.0], ALUMINIUM),
        Piece::cylinder(0.15, 0.06, [0.0, TABLE_TOP + 0.042, 0.0], GRAPHITE),
    ]);
    let sensors = [
        (input::AT_0, "at_0", "point_0"),
        (input::AT_90, "at_90", "point_90"),
        (input::AT_180, "at_180", "point_180"),
        (input::AT_270, "at_270", "point_270"),
    ];
    for (signal, tag, point) in sensors {
        let centre = Vec3::Y * (TABLE_TOP + 0.025);
        let around = Isometry3d::from_rotation(layout::turn(arm.axes.point(signal) as f32));
        let handle = Some(Handle::Turn { tag: point, centre });
        pieces.extend(
            sensor(arm, signal, tag, centre.with_x(SENSOR_RING), handle).map(|piece| piece.on(around)),
        );
    }
}

/// The two sensors of a straight axis, on a rail from `start` to `end`, in the turret's frame.
fn rail_sensors(
    arm: &Manipulator,
    sensors: [(u8, &'static str, &'static str); 2],
    start: Vec3,
    end: Vec3,
) -> impl Iterator<Item = Piece> {
    let turn = layout::turn(arm.axes.position(ANGLE) as f32);
    sensors.into_iter().flat_map(move |(signal, tag, point)| {
        let handle = Handle::Slide { tag: point, start: turn * start, end: turn * end };
        sensor(arm, signal, tag, start.lerp(end, arm.axes.point(signal) as f32 / 100.0), Some(handle))
    })
}

/// The turret, the column and the boom, with the gripper `radius` from the middle.
fn column(arm: &Manipulator, radius: f32) -> Vec<Piece> {
    let foot = TABLE_TOP + 0.1;
    let travel = FARTHEST - NEAREST;
    let flag = radius - NEAREST - 0.16;
    let mut pieces = vec![
        Piece::cylinder(0.135, 0.03, [0.0, foot - 0.013, 0.0], ORANGE).showing("angle"),
        Piece::block([0.07, 0.008, 0.022], [0.155, foot - 0.018, 0.0], YELLOW),
        Piece::block([0.13, BOOM - foot, 0.13], [0.0, (BOOM + foot) / 2.0, 0.0], ORANGE).showing("angle"),
        Piece::block([0.07, BOOM - foot - 0.14, 0.134], [0.0, (BOOM + foot) / 2.0 - 0.02, 0.0], GRAPHITE),
        Piece::cylinder(0.036, 0.12, [-0.098, foot + 0.06, 0.0], BLACK),
        Piece::cylinder(0.037, 0.016, [-0.098, foot + 0.1, 0.0], ALUMINIUM),
        Piece::block([0.44, 0.11, 0.14], [0.0, BOOM, 0.0], ORANGE).showing("reach"),
        Piece::block([travel + 0.06, 0.008, 0.03], [0.0, BOOM + 0.059, 0.045], ALUMINIUM),
        Piece::block([0.012, 0.03, 0.03], [flag, BOOM + 0.07, 0.01], YELLOW),
        Piece::block([travel + 0.04, 0.002, 0.012], [0.0, BOOM + 0.055, 0.005], BLACK),
        Piece::rod(0.04, [-0.34, BOOM, 0.0], [-0.22, BOOM, 0.0], BLACK),
        Piece::rod(0.041, [-0.325, BOOM, 0.0], [-0.305, BOOM, 0.0], ALUMINIUM),
        Piece::block([0.48, 0.05, 0.05], [radius - 0.27, BOOM, 0.0], ALUMINIUM).showing("reach"),
    ];
    pieces.extend(
        [-0.046, 0.046].map(|z| Piece::rod(0.009, [radius - 0.5, BOOM, z], [radius, BOOM, z], STEEL)),
    );
    let start = Vec3::new(-0.16, BOOM + 0.076, 0.045);
    let sensors = [(input::AT_IN, "at_in", "point_in"), (input::AT_OUT, "at_out", "point_out")];
    pieces.extend(rail_sensors(arm, sensors, start, start + Vec3::X * travel));
    pieces
}

/// The vertical axis and the gripper, whose fingers meet at `grip_point`.
fn head(arm: &Manipulator, grip_point: Vec3) -> Vec<Piece> {
    let x = grip_point.x;
    let travel = HIGHEST - LOWEST;
    let wrist = grip_point.y + PALM + 0.04;
    let top = wrist + travel + 0.2;
    let mut pieces = vec![
        Piece::block([0.09, 0.14, 0.13], [x, BOOM, 0.0], ORANGE).showing("drop"),
        Piece::block([0.034, top - wrist, 0.034], [x, (top + wrist) / 2.0, 0.0], STEEL).showing("drop"),
        Piece::block([0.05, 0.01, 0.07], [x, top, 0.01], YELLOW),
        Piece::block([0.03, travel + 0.07, 0.008], [x, BOOM + 0.075 + travel / 2.0, 0.056], ALUMINIUM),
        Piece::rod(0.028, [x, BOOM, -0.14], [x, BOOM, -0.06], BLACK),
        Piece::cylinder(0.03, 0.012, [x, wrist + 0.004, 0.0], ALUMINIUM),
        Piece::block([0.05, 0.04, 0.135], [x, wrist - 0.02, 0.0], GRAPHITE).showing("grip"),
        Piece::new(
            Shape::Ball(0.008),
            [x + 0.024, wrist - 0.02, 0.0],
            Finish::lamp(GREEN, arm.inputs.get(input::HOLDING)),
        )
        .showing("holding"),
    ];
    let finger = |side| {
        Piece::block(layout::FINGER_SIZE, grip_point + layout::finger(side, arm.parts.closure()), STEEL)
            .showing("grip")
    };
    pieces.extend([-1.0, 1.0].map(finger));
    let start = Vec3::new(x, top + HIGHEST - grip_point.y, 0.074);
    let sensors = [(input::AT_TOP, "at_top", "point_top"), (input::AT_BOTTOM, "at_bottom", "point_bottom")];
    pieces.extend(rail_sensors(arm, sensors, start, start - Vec3::Y * travel));
    pieces
}

fn desk(arm: &Manipulator, pieces: &mut Vec<Piece>) {
    let face = Isometry3d::new(Vec3::new(0.6, TABLE_TOP + 0.06, 0.7), Quat::from_rotation_x(0.4));
    let sunk = |is_pressed: bool| if is_pressed { -0.007 } else { 0.0 };
    let button = |x: f32, signal: u8, tag: &'static str, colour: u32| {
        let cap = Piece::cylinder(
            0.017,
            0.016,
            [x, 0.036 + sunk(arm.inputs.get(signal)), 0.0],
            Finish::new(colour, Surface::Paint),
        );
        [Piece::cylinder(0.022, 0.01, [x, 0.03, 0.0], STEEL), cap]
            .map(|piece| piece.showing(tag).with_handle(Handle::Press(tag)))
    };
    let mushroom = Piece::cylinder(
        0.026,
        0.018,
        [0.085, 0.052 + 2.0 * sunk(!arm.inputs.get(input::SAFE)), 0.0],
        Finish::new(0xD91E18, Surface::Paint),
    );
    let emergency = [
        Piece::cylinder(0.038, 0.004, [0.085, 0.027, 0.0], YELLOW),
        Piece::cylinder(0.013, 0.02, [0.085, 0.035, 0.0], BLACK),
        mushroom,
    ];
    let panel = [Piece::block([0.3, 0.05, 0.12], Vec3::ZERO, LIGHT_GREY)]
        .into_iter()
        .chain(button(-0.1, input::START, "start", 0x18A84A))
        .chain(button(-0.03, input::STOP, "stop", 0x202124))
        .chain(
            emergency
                .map(|piece| piece.showing("emergency_stop").with_handle(Handle::Toggle("emergency_stop"))),
        );
    pieces.extend(panel.map(|piece| piece.on(face)));
    pieces.push(Piece::block([0.26, 0.05, 0.08], [0.6, TABLE_TOP + 0.025, 0.69], GRAPHITE));

    let tower = |height: f32| Vec3::new(0.74, TABLE_TOP + height, -0.74);
    pieces.extend([
        Piece::cylinder(0.04, 0.016, tower(0.008), GRAPHITE),
        Piece::cylinder(0.009, 0.3, tower(0.15), ALUMINIUM),
        Piece::cylinder(0.031, 0.04, tower(0.31), GRAPHITE),
        Piece::cylinder(0.031, 0.012, tower(0.486), GRAPHITE),
    ]);
    let lamps = [
        (output::GREEN, "lamp_green", GREEN, 0.355),
        (output::AMBER, "lamp_amber", AMBER, 0.405),
        (output::RED, "lamp_red", RED, 0.455),
    ];
    pieces.extend(lamps.map(|(signal, tag, colour, height)| {
        Piece::cylinder(0.03, 0.048, tower(height), Finish::lamp(colour, arm.outputs.get(signal)))
            .showing(tag)
    }));
}
