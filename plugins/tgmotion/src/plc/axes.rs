//! The host's work on each `SERVO` structure: inputs in slot 0, outputs in slot 1, the setpoint in slot 2.

use std::hash::Hash;

use labtwin_core::{StateHasher, hash_reals};

use super::generator::{Phase, Ramp};
use crate::layout::{servo, servo_at};
use crate::memory::Bytes;
use crate::servo::frame::{Answer, BUS_FAULT, DISABLED, ENABLE, NO_REPLY, ORDER, Order, RESET};

/// One lost frame is no fault yet.
const MOST_MISSED: u8 = 3;
const OPERATIONAL: i32 = 8;
const WITHOUT_TORQUE: i32 = 2;

/// A drive that the scene has on the PLC's bus.
#[derive(Debug, Clone)]
pub struct Axis {
    pub index: u8,
    pub answer: Option<Answer>,
    missed: u8,
    /// As the drive has said it. The program can overwrite the register.
    status: i32,
}

impl Axis {
    pub fn new(index: u8) -> Self {
        Self { index, answer: None, missed: 0, status: NO_REPLY }
    }

    fn base(&self) -> u32 {
        servo_at(self.index.into())
    }

    fn is_wanted(&self, memory: &Bytes<'_>) -> bool {
        matches!(memory.int(self.base() + servo::MODE), 1 | 3 | 9)
            && memory.int(self.base() + servo::CONTROL) & WITHOUT_TORQUE == 0
    }

    pub fn take_inputs(&mut self, memory: &mut Bytes<'_>) {
        let base = self.base();
        match self.answer.take() {
            Some(answer) => {
                // A drive that has moved unseen must not be pulled back.
                if self.status <= NO_REPLY && answer.position != memory.real(base + servo::POSITION) {
                    memory.set_real(base + servo::WRITE_POSITION, answer.position);
                    memory.set_real(base + servo::PG_POSITION, answer.position);
                }
                (self.missed, self.status) = (0, answer.status.into());
                memory.set_int(base + servo::ERROR, answer.error.into());
                memory.set_int(base + servo::DIGITAL_IN, answer.inputs.into());
                memory.set_int(base + servo::RESOLUTION, 1 << answer.resolution.min(30));
                memory.set_real(base + servo::POSITION, answer.position);
                memory.set_real(base + servo::SPEED, answer.speed);
                let lag = memory.real(base + servo::WRITE_POSITION) - answer.position;
                memory.set_real(base + servo::POSITION_ERROR, lag);
            }
            None if self.missed < MOST_MISSED => self.missed += 1,
            None if self.status > NO_REPLY => self.status = BUS_FAULT,
            None => {}
        }
        memory.set_int(base + servo::STATUS, self.status);
        memory.set_int(base + servo::BUS_STATE, if self.status > NO_REPLY { OPERATIONAL } else { 0 });
    }

    pub fn order(&self, memory: &mut Bytes<'_>) -> Order {
        let (base, control) = (self.base(), memory.int(self.base() + servo::CONTROL));
        // The reset is a pulse, or a program that leaves the bit set would hide every fault.
        memory.set_int(base + servo::CONTROL, control & !1);
        let flags = if control & 1 == 1 {
            RESET
        } else {
            ENABLE * u8::from(self.is_wanted(memory) && self.status >= DISABLED)
        };
        let (outputs, setpoint) =
            (memory.int(base + servo::DIGITAL_OUT) as u8, memory.real(base + servo::WRITE_POSITION));
        Order { kind: ORDER, axis: self.index, flags, outputs, setpoint }
    }

    pub fn generate(&self, memory: &mut Bytes<'_>, seconds: f64) {
        let base = self.base();
        let can_follow = self.is_wanted(memory) && (self.status >= DISABLED || self.status == NO_REPLY);
        let (setpoint, speed) = match memory.int(base + servo::MODE) {
            _ if !can_follow => (memory.real(base + servo::POSITION), 0.0),
            3 => run_generator(memory, base, seconds),
            9 => (memory.real(base + servo::TRANSFORMED), 0.0),
            _ => (memory.real(base + servo::WRITE_POSITION), 0.0),
        };
        memory.set_real(base + servo::WRITE_POSITION, setpoint);
        memory.set_real(base + servo::PG_POSITION, setpoint);
        memory.set_real(base + servo::PG_SPEED, speed);
    }

    pub fn hash_state(&self, hasher: &mut StateHasher) {
        (self.missed, self.status, self.answer.map(|answer| (answer.status, answer.error, answer.inputs)))
            .hash(hasher);
        hash_reals(hasher, self.answer.iter().flat_map(|answer| [answer.position, answer.speed]));
    }
}

fn run_generator(memory: &mut Bytes<'_>, base: u32, seconds: f64) -> (f64, f64) {
    let real = |offset| memory.real(base + offset);
    let (position, speed) = (real(servo::PG_POSITION), real(servo::PG_SPEED));
    let mut ramp =
        Ramp { position, speed, acceleration: real(servo::PG_ACC), deceleration: real(servo::PG_DEC) };
    let is_positioning = memory.int(base + servo::PG_MODE) != 0;
    let phase = match is_positioning {
        _ if !ramp.is_sound() => {
            ramp.speed = 0.0;
            Phase::Moving
        }
        true => ramp.run_to(real(servo::PG_TARGET), real(servo::PG_SPEED_LIMIT), seconds),
        false => ramp.run_at(real(servo::PG_TARGET_SPEED), seconds),
    };
    memory.set_int(base + servo::PG_MODE, i32::from(is_positioning) + i32::from(phase == Phase::Braking));
    memory.set_int(base + servo::PG_READY, (phase == Phase::Ready).into());
    (ramp.position, ramp.speed)
}
