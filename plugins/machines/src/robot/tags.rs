//! The robot's tags.

use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_core::{TagDef, ValueType};
use labtwin_text::text;

use super::Robot;
use super::wheels::Wheel;
use crate::floor::Friction;

type Row = TagDef<Robot>;
const DEGREES: ValueType = ValueType::real(-180.0, 180.0);
const PLACE: ValueType = ValueType::real(-1e6, 1e6);
const SHAFT_SPEED: ValueType = ValueType::real(-1000.0, 1000.0);
const SHAFT_TORQUE: ValueType = ValueType::real(0.0, 1000.0);

/// Rapier's reals have seven digits, so more would only be noise.
fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

macro_rules! measure {
    ($name:expr, $unit:literal, $about:expr, |$robot:ident| $value:expr) => {
        Row::new($name, ValueType::LREAL, || $about, |$robot| rounded($value).into()).unit($unit)
    };
}

macro_rules! input {
    ($name:expr, $kind:expr, $about:expr, |$robot:ident| $field:expr) => {
        Row::new($name, $kind, || $about, |$robot| $field.into())
            .write(|$robot, _, value| $field = value.real())
    };
}

macro_rules! switch {
    ($name:literal, $about:expr, |$robot:ident| $field:expr) => {
        Row::new($name, ValueType::BOOL, || $about, |$robot| $field.into())
            .write(|$robot, _, value| $field = value.is_true())
    };
}

/// The rows that every wheel and every mouse has come after the others.
macro_rules! table {
    (wheels: $($wheel:literal),*; mice: $($mouse:literal),*; $($row:expr,)*) => {&[
        $($row,)*
        $(
            Row::new(concat!("wheel", $wheel, "_angle"), ValueType::LREAL, || text!("tag-robot-wheel-angle", wheel = $wheel), |robot| robot.wheels[$wheel - 1].angle.into()).unit("rad"),
            measure!(concat!("wheel", $wheel, "_slip"), "m/s", text!("tag-robot-wheel-slip", wheel = $wheel), |robot| robot.wheels[$wheel - 1].slip),
            measure!(concat!("wheel", $wheel, "_load"), "N·m", text!("tag-robot-wheel-load", wheel = $wheel), |robot| robot.wheels[$wheel - 1].torque),
            input!(concat!("wheel", $wheel, "_speed"), SHAFT_SPEED, text!("tag-robot-wheel-speed", wheel = $wheel), |robot| robot.wheels[$wheel - 1].wanted_speed).unit("rad/s"),
            input!(concat!("wheel", $wheel, "_torque"), SHAFT_TORQUE, text!("tag-robot-wheel-torque", wheel = $wheel), |robot| robot.wheels[$wheel - 1].torque_limit).unit("N·m"),
        )*
        $(
            Row::new(concat!("mount", $mouse, "_x"), ValueType::LREAL, || text!("tag-robot-mount-travel", mount = $mouse, axis = "x"), |robot| robot.mounts[$mouse - 1].travel.x.into()).unit("m"),
            Row::new(concat!("mount", $mouse, "_y"), ValueType::LREAL, || text!("tag-robot-mount-travel", mount = $mouse, axis = "y"), |robot| robot.mounts[$mouse - 1].travel.y.into()).unit("m"),
            Row::new(concat!("mount", $mouse, "_glass"), ValueType::BOOL, || text!("tag-robot-mount-glass", mount = $mouse), |robot| robot.mounts[$mouse - 1].is_over_glass.into()),
        )*
    ]};
}

pub static TAGS: &[Row] = table![
    wheels: 1, 2, 3;
    mice: 1, 2;
    measure!("x", "m", text!("tag-robot-x"), |robot| robot.chassis.pose.place.x),
    measure!("y", "m", text!("tag-robot-y"), |robot| robot.chassis.pose.place.y),
    Row::new("heading", DEGREES, || text!("tag-robot-heading"), |robot| rounded(robot.chassis.pose.heading_degrees()).into()).unit("°"),
    measure!("speed", "m/s", text!("tag-robot-speed"), |robot| robot.chassis.speed.truncate().length()),
    measure!("encoder_x", "m", text!("tag-robot-reckoned", axis = "x"), |robot| robot.reckoned.place.x),
    measure!("encoder_y", "m", text!("tag-robot-reckoned", axis = "y"), |robot| robot.reckoned.place.y),
    measure!("encoder_heading", "°", text!("tag-robot-reckoned-heading"), |robot| robot.reckoned.heading_degrees()),
    Row::new("slipping", ValueType::BOOL, || text!("tag-robot-slipping"), |robot| robot.wheels.iter().any(Wheel::is_slipping).into()),
    Row::new("touching", ValueType::BOOL, || text!("tag-robot-touching"), |robot| robot.chassis.is_touching.into()),
    Row::new("load", BoundedReal::<0, 180>::TYPE, || text!("tag-robot-load"), |robot| robot.chassis.load_kg().into())
        .write(|robot, _, value| robot.chassis.set_load(value.real()))
        .unit("kg"),
    Row::new("jammed_wheel", Bounded::<0, 3>::TYPE, || text!("tag-robot-jammed-wheel"), |robot| {
        robot.wheels.iter().position(|wheel| wheel.jammed_roller.is_some()).map_or(0, |index| index as u8 + 1).into()
    })
    .write(|robot, _, value| robot.jam(value.int() as usize)),
    input!("battery", BoundedReal::<0, 100>::TYPE, text!("tag-robot-battery"), |robot| robot.battery.percent).unit("%"),
    switch!("mains", text!("tag-robot-mains"), |robot| robot.battery.is_on_mains),
    Row::new("voltage", ValueType::LREAL, || text!("tag-robot-voltage"), |robot| robot.volts().into()).unit("V"),
    measure!("current", "A", text!("tag-robot-current"), |robot| robot.battery.amperes),
    measure!("accel_x", "m/s²", text!("tag-robot-accel", axis = "x"), |robot| robot.accelerometer.reading.x),
    measure!("accel_y", "m/s²", text!("tag-robot-accel", axis = "y"), |robot| robot.accelerometer.reading.y),
    measure!("accel_x_volts", "V", text!("tag-robot-accel-volts", axis = "x"), |robot| robot.accelerometer.volts().x),
    measure!("accel_y_volts", "V", text!("tag-robot-accel-volts", axis = "y"), |robot| robot.accelerometer.volts().y),
    input!("goal_x", PLACE, text!("tag-robot-goal", axis = "x"), |robot| robot.goal.x).unit("m"),
    input!("goal_y", PLACE, text!("tag-robot-goal", axis = "y"), |robot| robot.goal.y).unit("m"),
    input!("floor_friction", Friction::TYPE, text!("tag-floor-friction"), |robot| robot.floor.friction.0),
    switch!("floor_glass", text!("tag-floor-glass"), |robot| robot.floor.glass),
    switch!("floor_patches", text!("tag-floor-patches"), |robot| robot.floor.has_patches),
    Row::new("floor_obstacles", ValueType::BOOL, || text!("tag-floor-obstacles"), |robot| robot.floor.has_obstacles.into())
        .write(|robot, _, value| {
            robot.floor.has_obstacles = value.is_true();
            robot.chassis.place_obstacles(&robot.layout, value.is_true());
        }),
];
