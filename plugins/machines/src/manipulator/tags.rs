//! The manipulator's tags.

use std::borrow::Cow::Borrowed;

use labtwin_core::settings::Bounded;
use labtwin_core::{Domain, TagDef, Value, ValueType};
use labtwin_epsnet::Area;
use labtwin_text::text;

use super::axes::{ANGLE, DROP, REACH};
use super::{ByteAddress, Manipulator, input, output};

type Row = TagDef<Manipulator>;
const DEGREES: ValueType = ValueType::real(0.0, 360.0);
const TRAVEL: ValueType = ValueType::real(0.0, 100.0);
const AREA: ValueType =
    ValueType::new("STRING", Domain::Choice(Borrowed(&[Borrowed("X"), Borrowed("Y"), Borrowed("R")])));
const BYTE: ValueType = ValueType::integer("UINT", 0, ByteAddress::LAST_INDEX as i128);

macro_rules! axis {
    ($name:literal, $kind:expr, $about:expr, $axis:expr) => {
        Row::new($name, $kind, || $about, |arm| arm.axes.position($axis).into())
            .write(|arm, _, value| arm.axes.set_position($axis, value.real()))
    };
}

macro_rules! signal {
    ($name:literal, $about:expr, $signals:ident, $signal:expr) => {
        Row::new($name, ValueType::BOOL, || $about, |arm| arm.$signals.get($signal).into())
            .write(|arm, _, value| arm.$signals.set($signal, value.is_true()))
    };
}

macro_rules! point {
    ($name:literal, $kind:expr, $sensor:expr) => {
        Row::new($name, $kind, || text!("tag-arm-point", bit = $sensor), |arm| arm.axes.point($sensor).into())
            .write(|arm, _, value| arm.axes.set_point($sensor, value.real()))
    };
}

macro_rules! connection {
    ($name:literal, $kind:expr, $about:expr, $field:ident) => {
        Row::new($name, $kind, || $about, |arm| arm.exchange.connection.$field.get().into())
            .write(|arm, _, value| arm.exchange.connection.$field = value.into())
    };
}

fn area(value: &Value) -> Area {
    value.to_string().chars().next().and_then(Area::from_letter).unwrap_or(Area::R)
}

pub static TAGS: &[Row] = &[
    axis!("angle", DEGREES, text!("tag-arm-angle"), ANGLE).unit("°"),
    axis!("reach", TRAVEL, text!("tag-arm-reach"), REACH).unit("%"),
    axis!("drop", TRAVEL, text!("tag-arm-drop"), DROP).unit("%"),
    signal!("holding", text!("tag-arm-holding"), inputs, input::HOLDING),
    Row::new("online", ValueType::BOOL, || text!("tag-arm-online"), |arm| arm.exchange.is_online().into()),
    signal!("at_270", text!("tag-arm-at-angle", degrees = 270, bit = 0), inputs, input::AT_270),
    signal!("at_0", text!("tag-arm-at-angle", degrees = 0, bit = 1), inputs, input::AT_0),
    signal!("at_90", text!("tag-arm-at-angle", degrees = 90, bit = 2), inputs, input::AT_90),
    signal!("at_180", text!("tag-arm-at-angle", degrees = 180, bit = 3), inputs, input::AT_180),
    signal!("at_in", text!("tag-arm-at-in"), inputs, input::AT_IN),
    signal!("at_out", text!("tag-arm-at-out"), inputs, input::AT_OUT),
    signal!("at_top", text!("tag-arm-at-top"), inputs, input::AT_TOP),
    signal!("at_bottom", text!("tag-arm-at-bottom"), inputs, input::AT_BOTTOM),
    signal!("start", text!("tag-arm-start"), inputs, input::START),
    signal!("stop", text!("tag-arm-stop"), inputs, input::STOP),
    Row::new(
        "emergency_stop",
        ValueType::BOOL,
        || text!("tag-arm-emergency-stop"),
        |arm| (!arm.inputs.get(input::SAFE)).into(),
    )
    .write(|arm, _, value| arm.inputs.set(input::SAFE, !value.is_true())),
    signal!("part_present", text!("tag-arm-part-present"), inputs, input::PART_PRESENT),
    signal!("part_metal", text!("tag-arm-part-metal"), inputs, input::PART_METAL),
    signal!("motor_left", text!("tag-arm-motor-left"), outputs, output::LEFT),
    signal!("motor_right", text!("tag-arm-motor-right"), outputs, output::RIGHT),
    signal!("motor_out", text!("tag-arm-motor-out"), outputs, output::OUT),
    signal!("motor_in", text!("tag-arm-motor-in"), outputs, output::IN),
    signal!("motor_up", text!("tag-arm-motor-up"), outputs, output::UP),
    signal!("motor_down", text!("tag-arm-motor-down"), outputs, output::DOWN),
    signal!("grip", text!("tag-arm-grip"), outputs, output::GRIP),
    signal!("lamp_green", text!("tag-arm-lamp", bit = 0), outputs, output::GREEN),
    signal!("lamp_amber", text!("tag-arm-lamp", bit = 1), outputs, output::AMBER),
    signal!("lamp_red", text!("tag-arm-lamp", bit = 2), outputs, output::RED),
    signal!("jog_left", text!("tag-arm-jog"), jog, output::LEFT),
    signal!("jog_right", text!("tag-arm-jog"), jog, output::RIGHT),
    signal!("jog_out", text!("tag-arm-jog"), jog, output::OUT),
    signal!("jog_in", text!("tag-arm-jog"), jog, output::IN),
    signal!("jog_up", text!("tag-arm-jog"), jog, output::UP),
    signal!("jog_down", text!("tag-arm-jog"), jog, output::DOWN),
    signal!("jog_grip", text!("tag-arm-jog"), jog, output::GRIP),
    Row::new(
        "pallet_90",
        ValueType::ULINT,
        || text!("tag-arm-pallet", degrees = 90),
        |arm| arm.parts.delivered(0).into(),
    ),
    Row::new(
        "pallet_180",
        ValueType::ULINT,
        || text!("tag-arm-pallet", degrees = 180),
        |arm| arm.parts.delivered(1).into(),
    ),
    Row::new(
        "pallet_270",
        ValueType::ULINT,
        || text!("tag-arm-pallet", degrees = 270),
        |arm| arm.parts.delivered(2).into(),
    ),
    point!("point_270", DEGREES, input::AT_270).unit("°"),
    point!("point_0", DEGREES, input::AT_0).unit("°"),
    point!("point_90", DEGREES, input::AT_90).unit("°"),
    point!("point_180", DEGREES, input::AT_180).unit("°"),
    point!("point_in", TRAVEL, input::AT_IN).unit("%"),
    point!("point_out", TRAVEL, input::AT_OUT).unit("%"),
    point!("point_top", TRAVEL, input::AT_TOP).unit("%"),
    point!("point_bottom", TRAVEL, input::AT_BOTTOM).unit("%"),
    connection!("plc_address", Bounded::<0, 126>::TYPE, text!("tag-arm-plc-address"), plc_address),
    connection!("period_ms", Bounded::<1, 10_000>::TYPE, text!("tag-arm-period"), period_ms).unit("ms"),
    connection!("timeout_ms", Bounded::<1, 60_000>::TYPE, text!("tag-arm-timeout"), timeout_ms).unit("ms"),
    Row::new(
        "input_area",
        AREA,
        || text!("tag-arm-input-area"),
        |arm| arm.exchange.connection.inputs.area.to_string().into(),
    )
    .write(|arm, _, value| arm.exchange.connection.inputs.area = area(&value)),
    Row::new(
        "input_byte",
        BYTE,
        || text!("tag-arm-input-byte"),
        |arm| arm.exchange.connection.inputs.index.into(),
    )
    .write(|arm, _, value| arm.exchange.connection.inputs.index = value.int() as u16),
    Row::new(
        "output_area",
        AREA,
        || text!("tag-arm-output-area"),
        |arm| arm.exchange.connection.outputs.area.to_string().into(),
    )
    .write(|arm, _, value| arm.exchange.connection.outputs.area = area(&value)),
    Row::new(
        "output_byte",
        BYTE,
        || text!("tag-arm-output-byte"),
        |arm| arm.exchange.connection.outputs.index.into(),
    )
    .write(|arm, _, value| arm.exchange.connection.outputs.index = value.int() as u16),
];
