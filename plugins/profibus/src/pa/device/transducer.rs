//! The transducer blocks: from the process to a value with its unit, and from a set point to a valve's stem.

use super::CYCLE_SECONDS;
use super::values::{Reading, Values, status};
use crate::pa::{BlockKind, Mode};

/// The whole travel takes four seconds.
const PERCENT_PER_SECOND: f64 = 25.0;
const POSITIONING_VALUE: u8 = 57;
const FEEDBACK_VALUE: u8 = 58;
const ACTUATOR_ACTION: u8 = 63;

/// From metres, mbar, °C or L/s.
fn convert(value: f32, unit: u16) -> f32 {
    match unit {
        1013 => value * 1000.0,
        1137 => value / 1000.0,
        1133 => value / 10.0,
        1000 => value + 273.15,
        1349 => value * 3.6,
        _ => value,
    }
}

/// The numbers are the profile's relative indexes, as `directory::profile` names them.
pub fn run(block: &mut Values, process: &mut f64, has_fault: bool) {
    let (sensed, is_in_service) = (*process as f32, block.mode() != Mode::OUT_OF_SERVICE);
    let graded = |value: f32, raw: f32, [low, high]: [f32; 2]| match raw {
        _ if !is_in_service => Reading::new(0.0, status::OUT_OF_SERVICE),
        _ if has_fault => Reading::new(0.0, status::BAD_SENSOR),
        _ if raw < low => Reading::new(value, status::INACCURATE | status::LOW),
        _ if raw > high => Reading::new(value, status::INACCURATE | status::HIGH),
        _ => Reading::new(value, status::GOOD),
    };
    match block.kind {
        BlockKind::Level => {
            let sensor = convert(sensed, block.word(13)) + block.float(18);
            let share = (sensor - block.float(20)) / (block.float(21) - block.float(20));
            let level = block.float(22) + share * (block.float(23) - block.float(22)) + block.float(24);
            block.set_float(12, sensor);
            block.set_float(10, level);
            block.set_reading(8, graded(level, share, [-0.1, 1.1]));
        }
        BlockKind::Pressure => {
            let limits = [block.float(10), block.float(9)];
            block.set_float(8, sensed);
            block.set_reading(15, graded(sensed, sensed, limits));
            block.set_reading(18, graded(convert(sensed, block.word(19)), sensed, limits));
        }
        BlockKind::Temperature => {
            let reading = graded(
                convert(sensed, block.word(9)) + block.float(19),
                sensed,
                [block.float(22), block.float(21)],
            );
            block.set_reading(8, reading);
            block.set_reading(10, reading);
            block.set_bytes(25, &[if has_fault { 0x04 } else { 0 }]);
        }
        BlockKind::Flow => {
            let litres = sensed * block.float(8);
            let flow = Some(convert(litres, block.word(18)))
                .filter(|flow| flow.abs() >= block.float(9))
                .unwrap_or(0.0);
            let reading = graded(flow, flow, [block.float(19), block.float(20)]);
            block.set_reading(17, reading);
            block.set_reading(21, Reading { value: litres, ..reading });
        }
        _ => {
            let order = block.reading(POSITIONING_VALUE);
            let target = match order.is_bad() || !is_in_service {
                true => spring_position(block, *process),
                false => order.value.max(block.float(47)).min(block.float(48)).into(),
            };
            approach(process, target, CYCLE_SECONDS.into());
            block.set_reading(FEEDBACK_VALUE, graded(*process as f32, 0.0, [0.0; 2]));
        }
    }
}

fn approach(opening: &mut f64, target: f64, seconds: f64) {
    *opening += (target.clamp(0.0, 100.0) - *opening)
        .clamp(-PERCENT_PER_SECOND * seconds, PERCENT_PER_SECOND * seconds);
}

/// ACTUATOR_ACTION is 1 for a spring that opens, 2 for one that closes, and 3 for none.
fn spring_position(block: &Values, opening: f64) -> f64 {
    match block.byte(ACTUATOR_ACTION) {
        1 => 100.0,
        2 => 0.0,
        _ => opening,
    }
}

/// One millisecond with no power.
pub fn follow_spring(block: &Values, opening: &mut f64) {
    if block.kind == BlockKind::Actuator {
        approach(opening, spring_position(block, *opening), 0.001);
    }
}
