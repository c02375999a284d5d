//! The Tecomat as EPSNET's services see it.

use labtwin_core::Context;
use labtwin_epsnet::{Area, Block, Clock, Identity, Plc, STATUS_ERROR, STATUS_OUTPUTS_BLOCKED, STATUS_RUN};

use super::system::FIRMWARE;
use super::{Calendar, Mode, Tecomat};
use crate::cpu::Cpu;
use crate::{Plc as _, Restart, image};

const DATA_BOX_BYTES: usize = 128 << 10;
/// Set in the one status word that is known from a real PLC. Its meaning is not known.
const STATUS_ALWAYS: u16 = 0x2000;

/// Bits of the control word that act once.
mod command {
    pub const CLEAR_OUTPUTS: u16 = 0x2000;
    pub const RESTART: u16 = 0x1000;
    pub const COLD: u16 = 0x0800;
    pub const CLEAR_ERRORS: u16 = 0x0100;
}

/// A Tecomat during one request.
pub struct Served<'a, 'b> {
    pub plc: &'a mut Tecomat,
    pub cx: &'a mut Context<'b>,
}

impl Plc for Served<'_, '_> {
    fn block(&mut self, block: Block) -> Option<&mut [u8]> {
        let length = usize::from(block.count);
        let Area::DataBox(page) = block.area else {
            return self.plc.program.image_mut().get_mut(image::span(block.area, block.index, length)?);
        };
        let start = usize::from(page) << 16 | usize::from(block.index);
        let data_box = &mut self.plc.data_box;
        if (data_box.len()..=DATA_BOX_BYTES).contains(&(start + length)) {
            data_box.resize(start + length, 0);
        }
        data_box.get_mut(start..start + length)
    }

    fn identity(&self) -> Identity {
        Identity(["LABTWIN  ".into(), "B".into(), "2.7".into(), format!("{}.{}", FIRMWARE[0], FIRMWARE[1])])
    }

    fn status_word(&self) -> u16 {
        STATUS_ALWAYS | self.control_word() | if self.plc.fault().is_some() { STATUS_ERROR } else { 0 }
    }

    fn control_word(&self) -> u16 {
        let run = if self.plc.is_running() { STATUS_RUN } else { 0 };
        run | if self.plc.outputs_blocked { STATUS_OUTPUTS_BLOCKED } else { 0 }
    }

    fn set_control_word(&mut self, word: u16) {
        let Self { plc, cx } = self;
        let has = |bit: u16| word & bit != 0;
        plc.outputs_blocked = has(STATUS_OUTPUTS_BLOCKED);
        if has(command::CLEAR_ERRORS) {
            plc.errors = [0; 8];
            if plc.fault().is_some() {
                plc.mode = Mode::Halt;
            }
        }
        if has(command::CLEAR_OUTPUTS) {
            plc.area_mut(Area::Y).fill(0);
        }
        if has(command::RESTART) || has(command::COLD) {
            plc.restart(cx, if has(command::COLD) { Restart::Cold } else { Restart::Warm });
        }
        plc.set_running(cx, has(STATUS_RUN));
        plc.show_mode();
    }

    fn errors(&self) -> [u32; 8] {
        self.plc.errors
    }

    fn set_clock(&mut self, clock: Clock) -> bool {
        Calendar::set(self.cx.now, clock).map(|calendar| self.plc.calendar = calendar).is_some()
    }
}
