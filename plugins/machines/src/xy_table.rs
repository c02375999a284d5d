//! An XY table whose pen draws on a sheet. Its axes are kinematic: wires give it the motors' positions.

use std::collections::VecDeque;
use std::hash::Hash;

use bevy_math::Vec3;
use labtwin_core::body::{Finish, Piece, Surface, Trail};
use labtwin_core::describe::{Control, ControlGroup, ControlKind, Health, Status, Tint};
use labtwin_core::{Context, Device, Model, StateHasher, TagDef, ValueType, hash_reals, tags_from_table};
use labtwin_text::{Text, text};

/// Millimetres from the home switches.
const TRAVEL: f64 = 400.0;
const START: f64 = 150.0;
/// The limit switches lie this far outside the travel.
const OVERTRAVEL: f64 = 10.0;
const INCREMENTS_PER_MM: f64 = 1000.0;
const INK_SPACING: f32 = 0.001;
const MOST_INK: usize = 8192;
const SHEET: f32 = 0.031;

/// A gantry with a pen.
#[derive(Debug, Clone, Default)]
pub struct XyTable {
    /// In increments from where it stood at the start.
    motors: [f64; 2],
    is_pen_down: bool,
    /// Each point, and whether a stroke begins there.
    ink: VecDeque<(Vec3, bool)>,
    is_in_stroke: bool,
}

type Row = TagDef<XyTable>;

macro_rules! switch {
    ($name:literal, $about:expr, $axis:literal, $is_on:expr) => {
        Row::new($name, ValueType::BOOL, || $about, |table| $is_on.contains(&table.millimetres($axis)).into())
    };
}

static TAGS: &[Row] = &[
    Row::new("x", ValueType::LREAL, || text!("tag-xy-place"), |table| table.millimetres(0).into()).unit("mm"),
    Row::new("y", ValueType::LREAL, || text!("tag-xy-place"), |table| table.millimetres(1).into()).unit("mm"),
    Row::new("pen", ValueType::BOOL, || text!("tag-xy-pen"), |table| table.is_pen_down.into())
        .write(|table, _, value| table.is_pen_down = value.is_true()),
    Row::new("clear", ValueType::BOOL, || text!("tag-xy-clear"), |_| false.into()).write(
        |table, _, value| {
            if value.is_true() {
                (table.ink, table.is_in_stroke) = Default::default();
            }
        },
    ),
    Row::new("motor_x", ValueType::LREAL, || text!("tag-xy-motor"), |table| table.motors[0].into())
        .write(|table, _, value| table.motors[0] = value.real())
        .unit("inc"),
    Row::new("motor_y", ValueType::LREAL, || text!("tag-xy-motor"), |table| table.motors[1].into())
        .write(|table, _, value| table.motors[1] = value.real())
        .unit("inc"),
    switch!("home_x", text!("tag-xy-home"), 0, ..=0.0),
    switch!("home_y", text!("tag-xy-home"), 1, ..=0.0),
    switch!("low_x", text!("tag-xy-low"), 0, ..=-OVERTRAVEL),
    switch!("low_y", text!("tag-xy-low"), 1, ..=-OVERTRAVEL),
    switch!("high_x", text!("tag-xy-high"), 0, TRAVEL + OVERTRAVEL..),
    switch!("high_y", text!("tag-xy-high"), 1, TRAVEL + OVERTRAVEL..),
];

impl XyTable {
    fn millimetres(&self, axis: usize) -> f64 {
        START + self.motors[axis] / INCREMENTS_PER_MM
    }

    /// Where the pen meets the sheet. The table's y runs away from the viewer.
    fn tip(&self) -> Vec3 {
        let metres = |axis| {
            ((self.millimetres(axis).clamp(-2.0 * OVERTRAVEL, TRAVEL + 2.0 * OVERTRAVEL) - TRAVEL / 2.0)
                / 1000.0) as f32
        };
        Vec3::new(metres(0), SHEET, -metres(1))
    }
}

impl Model for XyTable {
    fn kind(&self) -> Text {
        text!("xy-kind")
    }

    fn status(&self) -> Status {
        match self.is_pen_down {
            true => Status::new(Health::On, text!("xy-drawing")),
            false => Status::new(Health::Normal, text!("xy-pen-up")),
        }
    }

    tags_from_table!(TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        hash_reals(hasher, self.motors);
        self.is_pen_down.hash(hasher);
    }
}

impl Device for XyTable {
    fn moves(&self) -> bool {
        true
    }

    fn step(&mut self, _: &mut Context<'_>) {
        let (tip, begins) = (self.tip(), !std::mem::replace(&mut self.is_in_stroke, self.is_pen_down));
        if self.is_pen_down
            && (begins || self.ink.back().is_none_or(|(last, _)| last.distance(tip) >= INK_SPACING))
        {
            if self.ink.len() == MOST_INK {
                self.ink.pop_front();
            }
            self.ink.push_back((tip, begins));
        }
    }

    fn body(&self) -> Vec<Piece> {
        let (steel, dark) = (Finish::new(0xC4C9CF, Surface::Metal), Finish::new(0x24272C, Surface::Matt));
        let (blue, tip) = (Finish::new(0x1F4E8C, Surface::Paint), self.tip());
        let lift = if self.is_pen_down { 0.0 } else { 0.014 };
        let mut pieces = vec![
            Piece::block([0.62, 0.028, 0.6], [0.0, 0.014, 0.0], Finish::new(0x4A5058, Surface::Matt)),
            Piece::block(
                [0.42, 0.002, 0.42],
                [0.0, SHEET - 0.002, 0.0],
                Finish::new(0xF4F2EC, Surface::Matt),
            ),
            Piece::block([0.024, 0.03, 0.56], [tip.x - 0.036, 0.092, 0.0], steel).showing("x"),
            Piece::block([0.05, 0.046, 0.05], [tip.x - 0.028, 0.094, tip.z], blue).showing("y"),
            Piece::cylinder(
                0.006,
                0.085,
                tip + Vec3::Y * (0.052 + lift),
                Finish::new(0xD2453B, Surface::Paint),
            )
            .showing("pen"),
            Piece::cylinder(0.002, 0.012, tip + Vec3::Y * (0.006 + lift), dark).showing("pen"),
            Piece::block([0.05, 0.05, 0.07], [0.285, 0.06, -0.325], dark).showing("motor_x"),
            Piece::block([0.046, 0.065, 0.046], [tip.x - 0.036, 0.14, -0.265], dark).showing("motor_y"),
            Piece::block(
                [0.014, 0.012, 0.012],
                [-0.272, 0.066, 0.27],
                Finish::lamp(0xF5B13D, self.millimetres(0) <= 0.0),
            )
            .showing("home_x"),
            Piece::block(
                [0.012, 0.012, 0.014],
                [tip.x - 0.036, 0.113, 0.236],
                Finish::lamp(0xF5B13D, self.millimetres(1) <= 0.0),
            )
            .showing("home_y"),
        ];
        for z in [-0.27, 0.27] {
            pieces.push(Piece::block([0.6, 0.032, 0.03], [0.0, 0.044, z], steel));
            pieces.push(Piece::block([0.056, 0.026, 0.044], [tip.x - 0.036, 0.068, z], blue).showing("x"));
        }
        pieces
    }

    fn trails(&self) -> Vec<Trail> {
        let gaps =
            self.ink.iter().enumerate().filter(|(_, (_, begins))| *begins).map(|(place, _)| place).collect();
        let points = self.ink.iter().map(|(point, _)| *point).collect();
        vec![Trail { label: text!("xy-ink"), colour: 0x2459D6, points, gaps, width: Some(0.0024) }]
    }

    fn controls(&self) -> Vec<ControlGroup> {
        let clear = Control {
            label: text!("xy-new-sheet"),
            tag: "clear",
            kind: ControlKind::Button,
            tint: Tint::Plain,
            key: None,
            on: false,
        };
        vec![ControlGroup { title: text!("xy-kind"), controls: vec![clear] }]
    }
}
