//! Which processes run when.

use labtwin_core::{SimDuration, SimTime};
use labtwin_epsnet::Area;

use super::interpreter::Interpreter;
use crate::tecomat::NO_RESTART;
use crate::{Fault, Restart, image};

pub const LAST_PROCESS: u8 = 64;
const INITIALISATION: u8 = 58;
const WARM_RESTART: u8 = 62;
const COLD_RESTART: u8 = 63;
const EVERY_10_MS: u8 = 41;
/// S2.
const MODE: usize = image::area(Area::S).start + 2;
/// S24 to S28. Bit n stands for process n + 1.
const MASKS: usize = image::area(Area::S).start + 24;

/// Whether anything in the lab can run this process. P60 and P61 hold subroutines.
pub fn is_ever_started(process: u8) -> bool {
    matches!(process, 0..=EVERY_10_MS | INITIALISATION | 60..=LAST_PROCESS)
}

pub fn restart(interpreter: &mut Interpreter<'_>, restart: Restart) -> Result<(), Fault> {
    interpreter.run(INITIALISATION)?;
    interpreter.run(if restart == Restart::Warm { WARM_RESTART } else { COLD_RESTART })
}

/// Runs the scan with this number, which follows one that started at `previous`.
pub fn scan(
    interpreter: &mut Interpreter<'_>,
    number: u64,
    previous: SimTime,
    now: SimTime,
) -> Result<(), Fault> {
    let has_resumed = interpreter.image()[MODE] & NO_RESTART != 0;
    let previous = if has_resumed { now } else { previous };
    let periods_ended = |period: SimDuration| now.0 / period.0 - previous.0 / period.0;
    // A scan is atomic, so the interrupts that fell due since the last one run first. After a halt they are not made up for.
    for _ in 0..periods_ended(SimDuration::from_millis(10)).min(256) {
        interpreter.run(EVERY_10_MS)?;
    }
    let in_rotation = 1 << (number % 4);
    // P5 has 0.4 s, and each later one eight times as long.
    let timed = (0..5).filter(|step| periods_ended(SimDuration::from_millis(400 << (3 * step))) > 0);
    let due = timed.fold(in_rotation, |due: u16, step| due | 0x10 << step);
    let masks = &mut interpreter.image()[MASKS..];
    masks[0] = due as u8;
    masks[1] = masks[1] & !1 | (due >> 8) as u8;

    interpreter.run(0)?;
    for bit in 0..40 {
        if interpreter.image()[MASKS + usize::from(bit / 8)] >> (bit % 8) & 1 == 1 {
            interpreter.run(bit + 1)?;
        }
    }
    interpreter.run(LAST_PROCESS)
}
