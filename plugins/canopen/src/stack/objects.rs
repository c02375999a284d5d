//! Reading and writing entries, with the rules that CiA 301 sets for its own objects.

use labtwin_core::Context;
use smallvec::SmallVec;

use super::emcy::HISTORY;
use super::error_control::{CONSUMER_TIMES, GUARD_TIME, LIFE_TIME_FACTOR, PRODUCER_TIME};
use super::pdo::{SYNC_ID, SYNC_PERIOD, check_cob_id};
use super::{NmtState, Stack};
use crate::dictionary::{Address, DataType, LONGEST_VALUE, Slot, little_endian};
use crate::{Abort, Frame, ids};

const SAVE: u16 = 0x1010;
const RESTORE: u16 = 0x1011;
const EMCY_ID: u16 = 0x1014;

impl Stack {
    pub(super) fn read(&self, address: Address) -> Result<SmallVec<[u8; 8]>, Abort> {
        let slot = self.dictionary.find(address)?;
        let recorded_errors = || self.dictionary.lookup(HISTORY, 0).unwrap_or(0);
        if !self.dictionary.entry(slot).access.is_readable() {
            Err(Abort::WRITE_ONLY)
        } else if address.index == HISTORY && u32::from(address.sub_index) > recorded_errors() {
            Err(Abort::NO_DATA)
        } else {
            Ok(self.dictionary.bytes(slot))
        }
    }

    /// The slot of an entry that the bus may write, if it takes so many bytes.
    pub(super) fn writable(&self, address: Address, length: Option<usize>) -> Result<Slot, Abort> {
        let slot = self.dictionary.find(address)?;
        let entry = self.dictionary.entry(slot);
        // The old drive's speeds and ramps were written with two bytes.
        let takes_two = self.is_legacy && entry.data_type == DataType::U32 && address.index >= 0x6000;
        match (length, entry.data_type.size()) {
            _ if !entry.access.is_writable() => Err(Abort::READ_ONLY),
            (Some(2), _) if takes_two => Ok(slot),
            (Some(length), Some(size)) if length > size => Err(Abort::TOO_LONG),
            (Some(length), Some(size)) if length < size => Err(Abort::TOO_SHORT),
            (Some(length), None) if length > LONGEST_VALUE => Err(Abort::OUT_OF_MEMORY),
            _ => Ok(slot),
        }
    }

    /// Writes bytes whose length fits the entry.
    pub fn write(&mut self, cx: &mut Context<'_>, slot: Slot, bytes: &[u8]) -> Result<(), Abort> {
        let entry = self.dictionary.entry(slot);
        let address = entry.address;
        if entry.data_type.size().is_none() {
            self.dictionary.set_bytes(slot, bytes);
            return Ok(());
        }
        let raw = little_endian(bytes);
        if let SAVE | RESTORE = address.index {
            return self.save_or_restore(address.index, bytes);
        }
        self.check_communication(address, self.dictionary.get(slot) as u32, raw as u32)?;
        self.dictionary.check(slot, raw)?;
        self.dictionary.set(slot, raw);
        match address.index {
            _ if self.state == NmtState::Initialising => {}
            SYNC_ID | SYNC_PERIOD => self.configure_sync(cx.now),
            GUARD_TIME | LIFE_TIME_FACTOR => self.error_control.life_ends = None,
            CONSUMER_TIMES => self.configure_consumers(),
            PRODUCER_TIME => self.configure_heartbeat(cx.now),
            0x1400..0x1C00 => self.configure_pdo(address.index),
            _ => self.events.written.push(slot),
        }
        Ok(())
    }

    /// Saves one entry, so that a reset does not undo it.
    pub fn save(&mut self, slot: Slot) {
        self.saved.insert(slot, self.dictionary.bytes(slot));
    }

    fn check_communication(&self, address: Address, old: u32, new: u32) -> Result<(), Abort> {
        match address.index {
            HISTORY if new != 0 => Err(Abort::INVALID_VALUE),
            SYNC_ID if new & 0x3FFF_F800 != 0 || ids::is_restricted(new & Frame::LAST_STANDARD_ID) => {
                Err(Abort::INVALID_VALUE)
            }
            EMCY_ID => check_cob_id(old, new),
            0x1400..0x1C00 => self.check_pdo_parameter(address, old, new),
            _ => Ok(()),
        }
    }

    fn save_or_restore(&mut self, index: u16, signature: &[u8]) -> Result<(), Abort> {
        match (index, signature) {
            (SAVE, b"save") if self.state == NmtState::Operational => return Err(Abort::WRONG_STATE),
            (SAVE, b"save") => {
                // Commands and the error history are no parameters.
                let is_parameter = |slot: &Slot| {
                    ![HISTORY, 0x6040, 0x607A, 0x60FF].contains(&self.dictionary.entry(*slot).address.index)
                };
                let changed = self.dictionary.changes(self.link.node_id).filter(is_parameter);
                self.saved = changed.map(|slot| (slot, self.dictionary.bytes(slot))).collect();
            }
            (RESTORE, b"load") => self.saved.clear(),
            _ => return Err(Abort::NOT_STORED),
        }
        Ok(())
    }
}
