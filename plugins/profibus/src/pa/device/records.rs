//! A PA device by slot and index: its directory, and each block's object, parameters and view.

use labtwin_core::Bytes;
use labtwin_text::text;

use super::values::{Values, offset};
use super::{Blocks, PROFILE, analog_input, analog_output};
use crate::dpv1::{ErrorCode, Im0, Records, Refusal};
use crate::pa::{BlockKind, DataType, Directory, Mode, Parameter};

const LISTS: [fn(BlockKind) -> bool; 3] =
    [|kind| kind == BlockKind::Physical, BlockKind::is_transducer, BlockKind::is_function];

impl Blocks {
    fn directory_entries(&self) -> Bytes {
        let (mut lists, mut entries) = (Bytes::new(), Bytes::new());
        for fits in LISTS {
            lists.extend([
                1,
                (LISTS.len() + entries.len() / 4 + 1) as u8,
                0,
                self.places(fits).count() as u8,
            ]);
            for block in self.places(fits).map(|place| &self.directory.blocks[place]) {
                entries.extend(
                    [block.slot, block.index].into_iter().chain(block.parameter_count().to_be_bytes()),
                );
            }
        }
        lists.into_iter().chain(entries).collect()
    }

    fn block_object(&self, place: usize) -> Bytes {
        let block = &self.directory.blocks[place];
        let ([kind, parent, class], [high, low]) =
            (block.kind.classes(), block.parameter_count().to_be_bytes());
        let parent = if block.kind == BlockKind::Physical && self.is_valve() { 2 } else { parent };
        Bytes::from_slice(&[
            0xFA,
            kind,
            parent,
            class,
            0,
            0,
            0,
            0,
            0,
            0,
            0x40,
            0x02,
            0x03,
            0x01,
            0,
            high,
            low,
            block.slot,
            block.index + low,
            1,
        ])
    }

    fn view(&self, place: usize) -> Bytes {
        let own: &[u8] = match self.blocks[place].kind {
            BlockKind::Physical => &[offset::DIAGNOSIS],
            BlockKind::AnalogInput => &[analog_input::OUT],
            BlockKind::AnalogOutput => {
                &[analog_output::READBACK, analog_output::POS_D, analog_output::CHECK_BACK]
            }
            _ => &[],
        };
        [offset::ST_REV, offset::MODE_BLK, offset::ALARM_SUM]
            .iter()
            .chain(own)
            .flat_map(|offset| self.blocks[place].bytes(*offset))
            .copied()
            .collect()
    }

    /// The block at a slot and an index, and the offset in it.
    fn locate(&self, slot: u8, index: u8) -> Result<(usize, u8), Refusal> {
        let blocks = &self.directory.blocks;
        let in_slot = || blocks.iter().enumerate().filter(|(_, block)| block.slot == slot);
        if in_slot().next().is_none() && slot != Directory::SLOT {
            let slots: std::collections::BTreeSet<u8> = blocks.iter().map(|block| block.slot).collect();
            return Err(ErrorCode::BAD_SLOT.because(text!(
                "dp-no-slot",
                slot = slot,
                known = slots.iter().map(u8::to_string).collect::<Vec<_>>().join(", ")
            )));
        }
        let found = in_slot().find_map(|(place, block)| {
            let offset = index.checked_sub(block.index)?;
            let exists = offset == 0
                || u16::from(offset) == block.parameter_count()
                || self.parameter(place, offset).is_some();
            exists.then_some((place, offset))
        });
        found.ok_or_else(|| {
            let known = in_slot().map(|(place, block)| {
                format!(
                    "{} {}-{}",
                    self.directory.block_name(place),
                    block.index,
                    u16::from(block.index) + block.parameter_count()
                )
            });
            ErrorCode::BAD_INDEX.because(text!(
                "dp-no-index",
                slot = slot,
                index = index,
                known = known.collect::<Vec<_>>().join(", ")
            ))
        })
    }

    pub(super) fn parameter(&self, place: usize, offset: u8) -> Option<&Parameter> {
        self.directory.blocks[place].parameters.iter().find(|parameter| parameter.offset == offset)
    }

    /// Says why a parameter cannot take these bytes now.
    pub(super) fn check_write(&self, place: usize, at: u8, data: &[u8]) -> Result<(), Refusal> {
        let (block, physical) = (&self.blocks[place], self.physical());
        let name = self
            .parameter(place, at)
            .map_or(if at == 0 { "BLOCK_OBJECT" } else { "VIEW_1" }, |parameter| &parameter.name);
        if self.parameter(place, at).is_none_or(|parameter| !parameter.writable) {
            return Err(ErrorCode::READ_ONLY.because(text!("dp-read-only", name = name)));
        }
        if data.len() != block.bytes(at).len() {
            return Err(ErrorCode::WRONG_LENGTH.because(text!(
                "dp-wrong-length",
                expected = block.bytes(at).len(),
                got = data.len()
            )));
        }
        if self.blocks[physical].word(offset::WRITE_LOCKING) == 0
            && (place, at) != (physical, offset::WRITE_LOCKING)
        {
            return Err(ErrorCode::ACCESS_DENIED.because(text!("pa-locked")));
        }
        let is_out = matches!(
            (block.kind, at),
            (BlockKind::AnalogInput, analog_input::OUT) | (BlockKind::AnalogOutput, analog_output::OUT)
        );
        if is_out && block.mode() != Mode::MANUAL {
            return Err(
                ErrorCode::STATE_CONFLICT.because(text!("pa-needs-manual", mode = block.mode().to_string()))
            );
        }
        block.kind.check_value(at, data).map_err(|why| ErrorCode::OUT_OF_RANGE.because(why))
    }

    pub(super) fn store(&mut self, place: usize, at: u8, data: &[u8]) {
        if (place, at) == (self.physical(), offset::FACTORY_RESET) {
            let order = u16::from_be_bytes([data[0], data[1]]);
            if order == 1 {
                (self.blocks, self.start_bit, self.started) =
                    (self.directory.blocks.iter().map(Values::new).collect(), 0x10, self.now);
            }
            (self.news.restarts, self.news.forgets_address) = (order == 2506, order == 2712);
            return;
        }
        let block = &mut self.blocks[place];
        block.set_bytes(at, data);
        // What the scene sets at the start is how the device came.
        if block.is_static(at) && self.now > labtwin_core::SimTime::ZERO {
            block.note_change(self.now);
        }
    }
}

impl Records for Blocks {
    fn read(&self, slot: u8, index: u8) -> Result<Bytes, Refusal> {
        match (slot, index) {
            (Directory::SLOT, 0) => {
                return Ok([0, 1, 1, (LISTS.len() + self.blocks.len()) as u16, 1, LISTS.len() as u16]
                    .into_iter()
                    .flat_map(u16::to_be_bytes)
                    .collect());
            }
            (Directory::SLOT, 1) => return Ok(self.directory_entries()),
            _ => {}
        }
        Ok(match self.locate(slot, index)? {
            (place, 0) => self.block_object(place),
            (place, offset) if self.parameter(place, offset).is_none() => self.view(place),
            (place, offset) => Bytes::from_slice(self.blocks[place].bytes(offset)),
        })
    }

    fn write(&mut self, slot: u8, index: u8, data: &[u8]) -> Result<(), Refusal> {
        if slot == Directory::SLOT && index < 2 {
            return Err(ErrorCode::READ_ONLY.because(text!("dp-read-only", name = format!("{slot}/{index}"))));
        }
        let (place, offset) = self.locate(slot, index)?;
        self.check_write(place, offset, data).map(|()| self.store(place, offset, data))
    }

    fn plate(&self) -> Im0 {
        let physical = &self.blocks[self.physical()];
        let [order, serial_number] = [offset::DEVICE_ID, offset::DEVICE_SER_NUM]
            .map(|offset| DataType::Text(16).show(physical.bytes(offset)));
        Im0 {
            manufacturer: physical.word(offset::DEVICE_MAN_ID),
            order,
            serial_number,
            hardware_revision: 1,
            software_revision: [b'V', 1, 0, 0],
            revision_counter: self
                .blocks
                .iter()
                .fold(0, |sum: u16, block| sum.wrapping_add(block.word(offset::ST_REV))),
            profile: PROFILE,
            profile_type: if self.is_valve() { 0x0102 } else { 0x0101 },
        }
    }
}
