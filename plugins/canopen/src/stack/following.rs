//! Keeping up with a real node. The stack hears what the real one hears, and what that one says wins.

use labtwin_core::Context;
use smallvec::SmallVec;

use super::sdo::command::{self, EXPEDITED, KIND, UPLOAD_REPLY};
use super::{NmtState, Stack};
use crate::dictionary::{Address, Slot, little_endian};
use crate::{Frame, ids};

impl Stack {
    /// Gives the values that the real node has reported in this frame.
    pub fn follow(&mut self, cx: &mut Context<'_>, frame: &Frame) -> SmallVec<[(Slot, u64); 4]> {
        if self.state == NmtState::Initialising {
            self.opens_at = None;
            self.reset_node(cx);
        }
        let ((service, node), bytes) = (ids::split(frame.id()), frame.padded());
        match (service, frame.data()) {
            _ if frame.is_extended() || frame.is_remote() => {}
            _ if let Some(values) = self.read_tpdo(frame) => {
                self.enter(NmtState::Operational);
                return values;
            }
            (ids::ERROR_CONTROL, [0]) | (ids::EMCY, []) if node == self.link.node_id => self.reset_node(cx),
            (ids::ERROR_CONTROL, [state]) if node == self.link.node_id => {
                NmtState::of(state & 0x7F).into_iter().for_each(|state| self.enter(state));
            }
            (ids::SDO_REPLY, [first, ..])
                if node == self.link.node_id && first & (KIND | EXPEDITED) == UPLOAD_REPLY | EXPEDITED =>
            {
                let slot = self.dictionary.find(Address::of_sdo(&bytes)).ok();
                let size = slot.and_then(|slot| self.dictionary.entry(slot).data_type.size());
                let length = size.map(|size| command::expedited_length(*first).unwrap_or(4).min(size));
                return slot
                    .zip(length)
                    .map(|(slot, length)| (slot, little_endian(&bytes[4..][..length])))
                    .into_iter()
                    .collect();
            }
            _ => drop(self.dispatch(cx, frame)),
        }
        SmallVec::new()
    }
}
