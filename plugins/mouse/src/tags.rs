//! The mouse's tags.

use std::borrow::Cow::{self, Borrowed};

use labtwin_core::settings::{Bounded, BoundedReal};
use labtwin_core::{Domain, TagDef, Value, ValueType};
use labtwin_text::text;

use crate::protocol::converter::Plugged;
use crate::{Mouse, Protocol};

type Row = TagDef<Mouse>;
const COUNTS: ValueType = ValueType::integer("LINT", i64::MIN as i128, i64::MAX as i128);
const TRAVEL: ValueType = ValueType::real(-1e9, 1e9);

const PROTOCOLS: [Protocol; 4] =
    [Protocol::Converter, Protocol::Microsoft, Protocol::MouseSystems, Protocol::Ps2];
const PROTOCOL_NAMES: &[Cow<'static, str>] =
    &[Borrowed("Converter"), Borrowed("Microsoft"), Borrowed("MouseSystems"), Borrowed("Ps2")];
const PLUGGED_NAMES: &[Cow<'static, str>] = &[
    Borrowed("Microsoft"),
    Borrowed("MouseSystems"),
    Borrowed("Keyboard"),
    Borrowed("Unknown"),
    Borrowed("Nothing"),
];

/// The item of `to` that has the place of `item` in `from`.
fn counterpart<A: PartialEq, B: Clone>(item: A, from: &[A], to: &[B]) -> B {
    to[from.iter().position(|other| *other == item).unwrap_or(0)].clone()
}

macro_rules! choice {
    ($name:literal, $about:expr, $field:ident, $choices:expr, $names:expr) => {
        Row::new(
            $name,
            ValueType::new("STRING", Domain::Choice(Borrowed($names))),
            || $about,
            |mouse| Value::from(&*counterpart(mouse.$field, &$choices, $names)),
        )
        .write(|mouse, cx, value| {
            mouse.$field = counterpart(value.to_string().into(), $names, &$choices);
            mouse.restart(cx);
        })
    };
}

macro_rules! button {
    ($name:literal, $field:ident) => {
        Row::new($name, ValueType::BOOL, || text!("tag-mouse-button"), |mouse| mouse.buttons.$field.into())
            .write(|mouse, _, value| mouse.buttons.$field = value.is_true())
    };
}

macro_rules! travel {
    ($name:literal, $axis:literal, $index:literal) => {
        Row::new(
            $name,
            TRAVEL,
            || text!("tag-mouse-travel", axis = $axis),
            |mouse| mouse.sensor.axes[$index].metres.into(),
        )
        .write(|mouse, cx, value| mouse.sensor.axes[$index].set(cx.now, value.real()))
        .unit("m")
    };
}

pub static TAGS: &[Row] = &[
    Row::new("x", COUNTS, || text!("tag-mouse-total", axis = "x"), |mouse| mouse.totals[0].into())
        .unit("counts"),
    Row::new("y", COUNTS, || text!("tag-mouse-total", axis = "y"), |mouse| mouse.totals[1].into())
        .unit("counts"),
    Row::new("lost", ValueType::ULINT, || text!("tag-mouse-lost"), |mouse| mouse.lost_counts.into())
        .unit("counts"),
    choice!("protocol", text!("tag-mouse-protocol"), protocol, PROTOCOLS, PROTOCOL_NAMES),
    choice!("plugged", text!("tag-mouse-plugged"), plugged, Plugged::ALL, PLUGGED_NAMES),
    Row::new(
        "baud",
        Bounded::<300, 115_200>::TYPE,
        || text!("tag-mouse-baud"),
        |mouse| mouse.baud.get().into(),
    )
    .write(|mouse, cx, value| {
        mouse.baud = value.into();
        mouse.restart(cx);
    })
    .unit("Bd"),
    Row::new("rts", ValueType::BOOL, || text!("tag-mouse-rts"), |mouse| mouse.rts.into()).write(
        |mouse, cx, value| {
            let was_high = std::mem::replace(&mut mouse.rts, value.is_true());
            if mouse.rts && !was_high && mouse.protocol == Protocol::Microsoft {
                mouse.restart(cx);
            }
        },
    ),
    Row::new(
        "counts_per_cm",
        BoundedReal::<1, 1000>::TYPE,
        || text!("tag-mouse-resolution"),
        |mouse| mouse.sensor.counts_per_cm.into(),
    )
    .write(|mouse, _, value| mouse.sensor.counts_per_cm = value.real()),
    Row::new(
        "noise",
        BoundedReal::<0, 50>::TYPE,
        || text!("tag-mouse-noise"),
        |mouse| mouse.sensor.noise_percent.into(),
    )
    .write(|mouse, _, value| mouse.sensor.noise_percent = value.real())
    .unit("%"),
    button!("left", left),
    button!("middle", middle),
    button!("right", right),
    travel!("travel_x", "x", 0),
    travel!("travel_y", "y", 1),
    Row::new(
        "over_glass",
        ValueType::BOOL,
        || text!("tag-mouse-over-glass"),
        |mouse| mouse.sensor.is_over_glass.into(),
    )
    .write(|mouse, _, value| mouse.sensor.is_over_glass = value.is_true()),
];
