//! The analog input block: scaling, a lag, the fail-safe value and the limits.

use super::CYCLE_SECONDS;
use super::values::{Reading, Values, offset, status};
use crate::pa::Mode;

pub const OUT: u8 = 10;
const PV_SCALE: u8 = 11;
const OUT_SCALE: u8 = 12;
pub const CHANNEL: u8 = 14;
const PV_FTIME: u8 = 16;
const FSAFE_TYPE: u8 = 17;
const FSAFE_VALUE: u8 = 18;
const ALARM_HYS: u8 = 19;
const SIMULATE: u8 = 34;
/// The limit, its alarm's record, its bit in ALARM_SUM and its status, the most urgent last.
const LIMITS: [(u8, u8, u8, u8); 4] =
    [(25, 32, 0x10, 0x89), (23, 31, 0x04, 0x8A), (27, 33, 0x08, 0x8D), (21, 30, 0x02, 0x8E)];

pub fn run(block: &mut Values, input: Reading) {
    let (input, before) = (block.simulated(SIMULATE).unwrap_or(input), block.reading(OUT));
    let scaled = block.at_share(OUT_SCALE, block.share_of(PV_SCALE, input.value));
    let mut out = match (block.mode(), block.byte(FSAFE_TYPE)) {
        (Mode::OUT_OF_SERVICE, _) => Reading { status: status::OUT_OF_SERVICE, ..before },
        (Mode::MANUAL, _) => Reading { status: before.status | status::CONSTANT, ..before },
        _ if !input.is_bad() && scaled.is_finite() => {
            let is_lagging = std::mem::replace(&mut block.has_been_good, true)
                && block.float(PV_FTIME) > 0.0
                && before.value.is_finite();
            let share = CYCLE_SECONDS / (block.float(PV_FTIME) + CYCLE_SECONDS);
            Reading {
                value: if is_lagging { before.value + (scaled - before.value) * share } else { scaled },
                ..input
            }
        }
        (_, 0) => Reading::new(block.float(FSAFE_VALUE), status::SUBSTITUTE),
        (_, 1) => Reading {
            status: if block.has_been_good { status::LAST_USABLE } else { status::INITIAL },
            ..before
        },
        _ => Reading::new(
            scaled,
            if input.status < status::UNCERTAIN { input.status } else { status::BAD_CONFIGURATION },
        ),
    };
    let is_good = out.status & 0xC0 == status::GOOD && block.mode() == Mode::AUTO;
    if is_good && block.has_event {
        out.status = status::UPDATE_EVENT;
    }
    let (alarms, mut now) = (block.byte(offset::ALARM_SUM), 0);
    for (limit, record, bit, alarmed) in LIMITS {
        let beyond = if alarmed & status::HIGH != 0 {
            out.value - block.float(limit)
        } else {
            block.float(limit) - out.value
        };
        let is_active =
            !out.is_bad() && (beyond >= 0.0 || (alarms & bit != 0 && beyond > -block.float(ALARM_HYS)));
        if is_active {
            now |= bit;
            out.status = if is_good { alarmed } else { out.status };
        }
        block.set_bytes(record, &[0, is_active.into()]);
    }
    block.set_bytes(offset::ALARM_SUM, &[alarms & 0x80 | now]);
    block.set_reading(OUT, out);
}
