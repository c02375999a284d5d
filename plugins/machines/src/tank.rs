//! A water tank with an inlet valve and a drain.

use labtwin_core::body::{Finish, Piece, Surface};
use labtwin_core::describe::{Health, Status};
use labtwin_core::{Context, Device, Model, StateHasher, TagDef, ValueType, hash_reals, tags_from_table};
use labtwin_text::{Text, text};

/// It is a metre high, so a percent of its level is a centimetre and two litres.
const LITRES_PER_PERCENT: f64 = 2.0;
const MOST_INFLOW: f64 = 10.0;
/// In L/s, when it is full and the drain is open.
const MOST_OUTFLOW: f64 = 8.0;
const MBAR_PER_PERCENT: f64 = 0.981;
const TICK_SECONDS: f64 = 0.001;
const PERCENT: ValueType = ValueType::real(0.0, 100.0);

/// Its level rises with the inlet's opening, and drains by Torricelli's law.
#[derive(Debug, Clone)]
pub struct Tank {
    level: f64,
    inlet: f64,
    drain: f64,
    temperature: f64,
    supply_temperature: f64,
    spilled: f64,
}

impl Default for Tank {
    fn default() -> Self {
        Self {
            level: 0.0,
            inlet: 0.0,
            drain: 60.0,
            temperature: 21.5,
            supply_temperature: 21.5,
            spilled: 0.0,
        }
    }
}

type Row = TagDef<Tank>;

macro_rules! setting {
    ($field:ident, $about:expr, $unit:literal) => {
        Row::new(stringify!($field), PERCENT, || $about, |tank| tank.$field.into())
            .write(|tank, _, value| tank.$field = value.real())
            .unit($unit)
    };
}

static TAGS: &[Row] = &[
    setting!(level, text!("tag-tank-level"), "%"),
    setting!(inlet, text!("tag-tank-inlet"), "%"),
    setting!(drain, text!("tag-tank-drain"), "%"),
    Row::new("height", ValueType::LREAL, || text!("tag-tank-height"), |tank| (tank.level / 100.0).into())
        .unit("m"),
    Row::new(
        "pressure",
        ValueType::LREAL,
        || text!("tag-tank-pressure"),
        |tank| (tank.level * MBAR_PER_PERCENT).into(),
    )
    .unit("mbar"),
    Row::new("inflow", ValueType::LREAL, || text!("tag-tank-inflow"), |tank| tank.inflow().into())
        .unit("L/s"),
    Row::new("outflow", ValueType::LREAL, || text!("tag-tank-outflow"), |tank| tank.outflow().into())
        .unit("L/s"),
    setting!(temperature, text!("tag-tank-temperature"), "°C"),
    setting!(supply_temperature, text!("tag-tank-supply"), "°C"),
    Row::new("spilled", ValueType::LREAL, || text!("tag-tank-spilled"), |tank| tank.spilled.into()).unit("L"),
];

impl Tank {
    fn inflow(&self) -> f64 {
        MOST_INFLOW * self.inlet / 100.0
    }

    fn outflow(&self) -> f64 {
        MOST_OUTFLOW * self.drain / 100.0 * (self.level / 100.0).sqrt()
    }
}

impl Model for Tank {
    fn kind(&self) -> Text {
        text!("tank-kind")
    }

    fn status(&self) -> Status {
        match self.level >= 100.0 {
            true => Status::new(Health::Fault, text!("tank-overflows")),
            false => Status::new(Health::Normal, text!("tank-status", percent = self.level.round() as u32)),
        }
    }

    tags_from_table!(TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        hash_reals(
            hasher,
            [self.level, self.inlet, self.drain, self.temperature, self.supply_temperature, self.spilled],
        );
    }
}

impl Device for Tank {
    fn moves(&self) -> bool {
        true
    }

    fn step(&mut self, _: &mut Context<'_>) {
        let (added, litres) = (self.inflow() * TICK_SECONDS, self.level * LITRES_PER_PERCENT);
        self.temperature += (self.supply_temperature - self.temperature) * added / (litres + added).max(1.0);
        let level = self.level + (added - self.outflow() * TICK_SECONDS) / LITRES_PER_PERCENT;
        self.spilled += (level - 100.0).max(0.0) * LITRES_PER_PERCENT;
        self.level = level.clamp(0.0, 100.0);
    }

    /// Its wall is only a frame, so that the water shows.
    fn body(&self) -> Vec<Piece> {
        const FLOOR: f32 = 0.4;
        const RADIUS: f32 = 0.252;
        let (steel, water) = (Finish::new(0xB4BAC1, Surface::Metal), Finish::new(0x2E8FD8, Surface::Matt));
        let height = (self.level as f32 / 100.0).max(0.002);
        let on_wall = |step: u8, y: f32| {
            let (sine, cosine) = (f32::from(step) * std::f32::consts::TAU / 24.0).sin_cos();
            [(RADIUS + 0.012) * cosine, y, (RADIUS + 0.012) * sine]
        };
        let mut pieces = vec![
            Piece::cylinder(RADIUS + 0.03, 0.03, [0.0, FLOOR - 0.015, 0.0], steel),
            Piece::cylinder(RADIUS, height, [0.0, FLOOR + height / 2.0, 0.0], water).showing("level"),
            Piece::block([0.12, 0.012, 2.0 * RADIUS + 0.04], [0.1, FLOOR + 1.006, 0.0], steel),
            // The inlet, and the drain with its hand wheel.
            Piece::rod(0.03, [-1.15, 0.0, 0.0], [-1.15, 1.58, 0.0], steel),
            Piece::rod(0.03, [-1.18, 1.55, 0.0], [-0.08, 1.55, 0.0], steel).showing("inflow"),
            Piece::rod(0.03, [-0.11, 1.55, 0.0], [-0.11, 1.45, 0.0], steel),
            Piece::rod(0.028, [0.0, FLOOR, 0.0], [0.0, 0.172, 0.0], steel),
            Piece::rod(0.028, [0.0, 0.2, 0.0], [0.85, 0.2, 0.0], steel).showing("outflow"),
            Piece::cylinder(0.01, 0.1, [0.7, 0.26, 0.0], steel),
            Piece::cylinder(
                0.06,
                0.014,
                [0.7, 0.26 + 0.0006 * self.drain as f32, 0.0],
                Finish::new(0xD2453B, Surface::Matt),
            )
            .showing("drain"),
            Piece::cylinder(0.12, 0.01, [0.88, 0.005, 0.0], Finish::new(0x30343A, Surface::Matt)),
        ];
        pieces.extend(
            [3, 9, 15, 21]
                .map(|step| Piece::rod(0.012, on_wall(step, 0.0), on_wall(step, FLOOR + 1.0), steel)),
        );
        for (y, radius) in
            [(FLOOR + 0.25, 0.003), (FLOOR + 0.5, 0.003), (FLOOR + 0.75, 0.003), (FLOOR + 1.0, 0.01)]
        {
            pieces.extend(
                (0..24).map(|step| Piece::rod(radius, on_wall(step, y), on_wall(step + 1, y), steel)),
            );
        }
        for (flow, from, to) in [
            (self.inflow(), [-0.11, 1.45, 0.0], [-0.11, FLOOR, 0.0]),
            (self.outflow(), [0.86, 0.2, 0.0], [0.89, 0.0, 0.0]),
        ] {
            pieces.extend((flow > 0.02).then(|| Piece::rod(0.008 * flow.sqrt() as f32, from, to, water)));
        }
        pieces
    }
}
