//! A servo drive with its motor. It follows its setpoint with a first-order lag.

use std::hash::Hash;

use labtwin_core::body::{Finish, Piece, Surface};
use labtwin_core::describe::{Health, Status};
use labtwin_core::{
    Context, Device, Level, Model, Port, SimDuration, SimTime, StateHasher, TagDef, ValueType, hash_reals,
    tags_from_table,
};
use labtwin_text::{Text, text};

use super::frame::{Answer, BUS_FAULT, DISABLED, ENABLE, ENABLED, FAULT, Order, RESET, SHOW};

const LAG_SECONDS: f64 = 0.002;
const RESOLUTION_BITS: u8 = 16;
/// An enabled drive faults after so long with no order.
const PATIENCE: SimDuration = SimDuration::from_millis(10);

/// The values of `SERVO.Error`.
const FOLLOWING_ERROR: u8 = 1;
const LIMIT_SWITCH: u8 = 2;
const NO_ORDERS: u8 = 3;

/// The bits of `DigitalIn`.
const LOW_LIMIT: u8 = 1 << 1;
const HIGH_LIMIT: u8 = 1 << 2;

/// What a scene can say of a drive.
#[derive(Debug, Clone, Copy)]
pub struct DriveSettings {
    /// Its place in `SERVO[]`.
    pub axis: u8,
    /// In increments a second.
    pub max_speed: f64,
    /// It faults when it lags by more increments than this.
    pub max_following_error: f64,
}

impl Default for DriveSettings {
    fn default() -> Self {
        Self { axis: 0, max_speed: 5e6, max_following_error: 131_072.0 }
    }
}

/// A servo drive.
#[derive(Debug, Clone)]
pub struct Drive {
    settings: DriveSettings,
    position: f64,
    speed: f64,
    setpoint: f64,
    is_enabled: bool,
    is_powered: bool,
    is_blocked: bool,
    error: u8,
    inputs: u8,
    outputs: u8,
    moved_at: SimTime,
    ordered_at: SimTime,
    /// Where it was at that order. Its speed is the mean since then.
    ordered_from: f64,
}

pub(crate) fn status_words(status: i32) -> Text {
    match status {
        BUS_FAULT => text!("tg-servo-bus-fault"),
        FAULT => text!("tg-servo-fault"),
        DISABLED => text!("tg-servo-disabled"),
        ENABLED => text!("tg-servo-enabled"),
        _ => text!("tg-servo-no-reply"),
    }
}

pub(crate) fn error_words(error: i32) -> Text {
    match u8::try_from(error) {
        Ok(0) => text!("tg-error-none"),
        Ok(FOLLOWING_ERROR) => text!("tg-error-following"),
        Ok(LIMIT_SWITCH) => text!("tg-error-limit"),
        Ok(NO_ORDERS) => text!("tg-error-no-orders"),
        _ => Text::verbatim(error),
    }
}

type Row = TagDef<Drive>;

macro_rules! input {
    ($name:literal, $bit:literal, $about:expr) => {
        Row::new($name, ValueType::BOOL, || $about, |drive| (drive.inputs >> $bit & 1 == 1).into()).write(
            |drive, _, value| drive.inputs = drive.inputs & !(1 << $bit) | u8::from(value.is_true()) << $bit,
        )
    };
}

static TAGS: &[Row] = &[
    Row::new("position", ValueType::LREAL, || text!("tg-tag-position"), |drive| drive.position.into())
        .unit("inc"),
    Row::new("speed", ValueType::LREAL, || text!("tg-tag-speed"), |drive| drive.speed.into()).unit("inc/s"),
    Row::new("setpoint", ValueType::LREAL, || text!("tg-tag-setpoint"), |drive| drive.setpoint.into())
        .unit("inc"),
    Row::new(
        "following_error",
        ValueType::LREAL,
        || text!("tg-tag-following"),
        |drive| (drive.setpoint - drive.position).into(),
    )
    .unit("inc"),
    Row::new("enabled", ValueType::BOOL, || text!("tg-tag-enabled"), |drive| drive.is_enabled.into()),
    Row::new("error", ValueType::USINT, || text!("tg-tag-error"), |drive| drive.error.into()),
    input!("home", 0, text!("tg-tag-home")),
    input!("low_limit", 1, text!("tg-tag-low-limit")),
    input!("high_limit", 2, text!("tg-tag-high-limit")),
    input!("input", 3, text!("tg-tag-input")),
    Row::new("outputs", ValueType::USINT, || text!("tg-tag-outputs"), |drive| drive.outputs.into()),
    Row::new("blocked", ValueType::BOOL, || text!("tg-tag-blocked"), |drive| drive.is_blocked.into())
        .write(|drive, _, value| drive.is_blocked = value.is_true()),
];

impl Drive {
    /// A disabled drive at position 0.
    pub fn new(settings: DriveSettings) -> Self {
        let (position, speed, setpoint, is_enabled, is_powered, is_blocked) = Default::default();
        let (error, inputs, outputs, moved_at, ordered_at, ordered_from) = Default::default();
        Self {
            settings,
            position,
            speed,
            setpoint,
            is_enabled,
            is_powered,
            is_blocked,
            error,
            inputs,
            outputs,
            moved_at,
            ordered_at,
            ordered_from,
        }
    }

    fn status_code(&self) -> i32 {
        if self.error != 0 { FAULT } else { DISABLED + i32::from(self.is_enabled) }
    }

    fn disable(&mut self) {
        (self.is_enabled, self.setpoint, self.speed) = (false, self.position, 0.0);
    }

    fn fail(&mut self, cx: &mut Context<'_>, error: u8) {
        self.error = error;
        self.disable();
        let problem =
            labtwin_text::Diagnostic::warning(text!("tg-servo-failed", cause = error_words(error.into())));
        cx.notice(Level::Warning, problem.hint(text!("tg-servo-failed-hint")));
    }

    fn move_on(&mut self, cx: &mut Context<'_>) {
        let seconds = (cx.now - std::mem::replace(&mut self.moved_at, cx.now)).as_secs_f64();
        let lag = self.setpoint - self.position;
        if !self.is_enabled || seconds == 0.0 {
            return;
        }
        if lag.is_nan() || lag.abs() > self.settings.max_following_error {
            self.fail(cx, FOLLOWING_ERROR);
        } else if lag.abs() > 1e-6 && self.inputs & if lag < 0.0 { LOW_LIMIT } else { HIGH_LIMIT } != 0 {
            self.fail(cx, LIMIT_SWITCH);
        } else if cx.now - self.ordered_at > PATIENCE {
            self.fail(cx, NO_ORDERS);
        } else if !self.is_blocked {
            let most = self.settings.max_speed * seconds;
            // The last millionth of an increment would take for ever.
            let way = if lag.abs() < 1e-6 { lag } else { lag * (1.0 - libm::exp(-seconds / LAG_SECONDS)) };
            self.position += way.clamp(-most, most);
        }
    }
}

impl Model for Drive {
    fn kind(&self) -> Text {
        text!("tg-drive-kind", axis = self.settings.axis)
    }

    fn status(&self) -> Status {
        match self.status_code() {
            FAULT => Status::new(Health::Fault, error_words(self.error.into())),
            ENABLED => Status::new(Health::On, status_words(ENABLED)),
            other => Status::new(Health::Normal, status_words(other)),
        }
    }

    tags_from_table!(TAGS);

    fn hash_state(&self, hasher: &mut StateHasher) {
        hash_reals(hasher, [self.position, self.speed, self.setpoint, self.ordered_from]);
        (
            self.is_enabled,
            self.is_blocked,
            self.error,
            self.inputs,
            self.outputs,
            self.moved_at,
            self.ordered_at,
        )
            .hash(hasher);
    }
}

impl Device for Drive {
    fn power_on(&mut self, _: &mut Context<'_>) {
        self.is_powered = true;
    }

    fn power_off(&mut self, _: &mut Context<'_>) {
        self.disable();
        (self.is_powered, self.error, self.outputs) = (false, 0, 0);
    }

    fn receive(&mut self, cx: &mut Context<'_>, port: Port, frame: &[u8]) {
        let Some(order) = Order::decode(frame) else { return };
        if order.kind == SHOW {
            (self.position, self.setpoint, self.ordered_at) =
                (order.setpoint, order.setpoint, SimTime::NEVER);
            self.is_enabled = order.flags & ENABLE != 0;
            return;
        }
        self.move_on(cx);
        let seconds = (cx.now - std::mem::replace(&mut self.ordered_at, cx.now)).as_secs_f64();
        let way = self.position - std::mem::replace(&mut self.ordered_from, self.position);
        self.speed = if seconds > 0.0 { way / seconds } else { 0.0 };
        self.outputs = order.outputs;
        self.error = if order.flags & RESET != 0 { 0 } else { self.error };
        match order.flags & ENABLE != 0 && self.error == 0 {
            true => (self.is_enabled, self.setpoint) = (true, order.setpoint),
            false => self.disable(),
        }
        let Self { position, speed, error, inputs, .. } = *self;
        let status = self.status_code() as u8;
        cx.reply(
            port,
            Answer { axis: order.axis, status, error, inputs, resolution: RESOLUTION_BITS, position, speed }
                .encode(),
        );
    }

    fn moves(&self) -> bool {
        true
    }

    fn step(&mut self, cx: &mut Context<'_>) {
        self.move_on(cx);
    }

    fn body(&self) -> Vec<Piece> {
        let (case, lamp) =
            (Finish::new(0x2B2F36, Surface::Paint), if self.error == 0 { 0x3FD06A } else { 0xE5483C });
        let fins = (0..5).map(|fin| {
            Piece::block(
                [0.004, 0.15, 0.03],
                [0.012 * fin as f32 - 0.024, 0.08, -0.07],
                Finish::new(0xB4BAC1, Surface::Metal),
            )
        });
        let front = [
            Piece::block([0.06, 0.16, 0.11], [0.0, 0.08, 0.0], case),
            Piece::block([0.044, 0.022, 0.002], [0.0, 0.135, 0.055], Finish::lamp(0x3D7FD6, self.is_powered))
                .showing("position"),
            Piece::block(
                [0.012, 0.008, 0.004],
                [-0.014, 0.108, 0.055],
                Finish::lamp(lamp, self.is_enabled || self.error != 0),
            )
            .showing("enabled"),
            Piece::block([0.016, 0.05, 0.012], [0.012, 0.045, 0.058], Finish::new(0x3E9B57, Surface::Matt)),
        ];
        fins.chain(front).collect()
    }
}
