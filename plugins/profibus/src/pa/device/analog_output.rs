//! The analog output block: from the set point to the actuator, with its fail-safe.

use super::CYCLE_SECONDS;
use super::values::{Reading, Values, status};
use crate::pa::Mode;

pub const SP: u8 = 9;
const PV_SCALE: u8 = 11;
pub const READBACK: u8 = 12;
pub const RCAS_IN: u8 = 14;
pub const IN_CHANNEL: u8 = 21;
pub const OUT_CHANNEL: u8 = 22;
const FSAFE_TIME: u8 = 23;
const FSAFE_TYPE: u8 = 24;
const FSAFE_VALUE: u8 = 25;
pub const RCAS_OUT: u8 = 27;
pub const POS_D: u8 = 31;
const SETP_DEVIATION: u8 = 32;
pub const CHECK_BACK: u8 = 33;
const SIMULATE: u8 = 35;
const INCREASE_CLOSE: u8 = 36;
pub const OUT: u8 = 37;
const OUT_SCALE: u8 = 38;

const INITIATE_FAIL_SAFE: [u8; 2] = [0xA0, 0xE0];
const CASCADE_GOOD: u8 = 0xC0;
const NOT_INVITED: u8 = 0xCC;
/// Of the travel.
const TOLERANCE: f32 = 0.005;

pub fn is_fail_safe(block: &Values) -> bool {
    block.byte(CHECK_BACK) & 1 == 1
}

/// Gives the actuator's set point. A bad one leaves the valve to its spring.
pub fn run(block: &mut Values, feedback: Reading) -> Reading {
    let (mode, simulated) = (block.mode(), block.simulated(SIMULATE));
    let feedback = simulated.unwrap_or(feedback);
    let asked = block.reading(if mode == Mode::REMOTE_CASCADE { RCAS_IN } else { SP });
    let is_unusable = asked.is_bad() || INITIATE_FAIL_SAFE.contains(&(asked.status & 0xFC));
    block.bad_cycles = if is_unusable { block.bad_cycles.saturating_add(1) } else { 0 };
    let follows = matches!(mode, Mode::AUTO | Mode::REMOTE_CASCADE);
    let is_safe =
        follows && is_unusable && block.bad_cycles as f32 * CYCLE_SECONDS >= block.float(FSAFE_TIME);

    let mirrored = |share: f32| if block.byte(INCREASE_CLOSE) == 1 { 1.0 - share } else { share };
    let travel =
        |value: f32| block.at_share(OUT_SCALE, mirrored(block.share_of(PV_SCALE, value).clamp(0.0, 1.0)));
    let before = block.reading(OUT);
    let out = match block.byte(FSAFE_TYPE) {
        _ if mode == Mode::OUT_OF_SERVICE => Reading { status: status::OUT_OF_SERVICE, ..before },
        _ if follows && !is_unusable => Reading::new(travel(asked.value), status::GOOD),
        _ if !is_safe => before,
        0 => Reading::new(travel(block.float(FSAFE_VALUE)), status::SUBSTITUTE),
        1 => Reading { status: status::LAST_USABLE, ..before },
        _ => Reading { status: 0, ..before },
    };
    let opening = block.share_of(OUT_SCALE, feedback.value);
    let readback = Reading { value: block.at_share(PV_SCALE, mirrored(opening)), ..feedback };
    let ahead = if out.is_bad() { 0.0 } else { block.share_of(OUT_SCALE, out.value) - opening };
    let motion =
        u8::from(ahead > TOLERANCE) | u8::from(ahead < -TOLERANCE) << 1 | u8::from(simulated.is_some()) << 3;
    let position = if opening <= TOLERANCE {
        1
    } else if opening >= 1.0 - TOLERANCE {
        2
    } else {
        3
    };

    block.set_reading(OUT, out);
    block.set_reading(READBACK, readback);
    block.set_reading(
        RCAS_OUT,
        Reading::new(asked.value, if mode == Mode::REMOTE_CASCADE { CASCADE_GOOD } else { NOT_INVITED }),
    );
    block.set_float(SETP_DEVIATION, asked.value - readback.value);
    block.set_bytes(POS_D, &[position, feedback.status]);
    block.set_bytes(CHECK_BACK, &[is_safe.into(), motion, 0]);
    out
}
