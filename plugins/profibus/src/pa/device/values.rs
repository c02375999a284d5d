//! The parameters of one block, as the bytes that the bus sees.

use labtwin_core::{Bytes, SimTime};

use super::{EVENT_TIME, analog_input, analog_output};
use crate::pa::{Block, BlockKind, Mode};

/// Relative indexes: those of every block, then the physical block's.
pub mod offset {
    pub const ST_REV: u8 = 1;
    pub const TARGET_MODE: u8 = 5;
    pub const MODE_BLK: u8 = 6;
    pub const ALARM_SUM: u8 = 7;
    pub const DEVICE_MAN_ID: u8 = 10;
    pub const DEVICE_ID: u8 = 11;
    pub const DEVICE_SER_NUM: u8 = 12;
    pub const DIAGNOSIS: u8 = 13;
    pub const WRITE_LOCKING: u8 = 18;
    pub const FACTORY_RESET: u8 = 19;
    pub const IDENT_NUMBER_SELECTOR: u8 = 24;
}

pub mod status {
    pub const BAD_CONFIGURATION: u8 = 0x04;
    pub const BAD_SENSOR: u8 = 0x10;
    pub const NO_COMMUNICATION: u8 = 0x14;
    pub const NEVER_COMMUNICATED: u8 = 0x18;
    pub const OUT_OF_SERVICE: u8 = 0x1F;
    pub const UNCERTAIN: u8 = 0x40;
    pub const LAST_USABLE: u8 = 0x44;
    pub const SUBSTITUTE: u8 = 0x48;
    pub const INITIAL: u8 = 0x4C;
    pub const INACCURATE: u8 = 0x50;
    pub const GOOD: u8 = 0x80;
    pub const UPDATE_EVENT: u8 = 0x84;
    pub const LOW: u8 = 1;
    pub const HIGH: u8 = 2;
    pub const CONSTANT: u8 = 3;
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reading {
    pub value: f32,
    pub status: u8,
}

impl Reading {
    pub fn new(value: f32, status: u8) -> Self {
        Self { value, status }
    }

    pub fn is_bad(self) -> bool {
        self.status < status::UNCERTAIN || !self.value.is_finite()
    }
}

#[derive(Debug, Clone, Hash)]
pub struct Values {
    pub kind: BlockKind,
    /// By offset. A gap is empty.
    records: Vec<Bytes>,
    /// Until when the last change of a setting shows.
    pub event_until: SimTime,
    pub has_event: bool,
    /// Whether a good value has come since the start.
    pub has_been_good: bool,
    /// The cycles for which the set point has been bad.
    pub bad_cycles: u32,
}

impl Values {
    pub fn new(block: &Block) -> Self {
        let mut records = vec![Bytes::new(); block.parameter_count().into()];
        for parameter in block.kind.parameters().iter().chain(&block.parameters) {
            records[usize::from(parameter.offset)] = Bytes::from_vec(
                parameter.kind.parse(&parameter.value).unwrap_or_else(|_| vec![0; parameter.kind.size()]),
            );
        }
        let mut values = Self {
            kind: block.kind,
            records,
            event_until: SimTime::ZERO,
            has_event: false,
            has_been_good: false,
            bad_cycles: 0,
        };
        values.show_mode_and_events(SimTime::ZERO);
        values
    }

    /// Settings are kept without power, and the rest is not.
    pub fn restart(&mut self) {
        (self.has_been_good, self.bad_cycles) = (false, u32::MAX);
        if self.kind == BlockKind::AnalogOutput {
            [analog_output::SP, analog_output::RCAS_IN]
                .into_iter()
                .for_each(|offset| self.set_reading(offset, Reading::new(0.0, status::NEVER_COMMUNICATED)));
        }
    }

    /// Whether writing it counts in ST_REV.
    pub fn is_static(&self, offset: u8) -> bool {
        !matches!(
            (self.kind, offset),
            (BlockKind::AnalogInput, analog_input::OUT)
                | (BlockKind::AnalogOutput, analog_output::SP | analog_output::RCAS_IN | analog_output::OUT)
                | (BlockKind::Physical, offset::FACTORY_RESET)
        )
    }

    pub fn bytes(&self, offset: u8) -> &[u8] {
        self.records.get(usize::from(offset)).map_or(&[], |record| record)
    }

    /// Changes the record's first bytes.
    pub fn set_bytes(&mut self, offset: u8, bytes: &[u8]) {
        self.records[usize::from(offset)][..bytes.len()].copy_from_slice(bytes);
    }

    pub fn byte(&self, offset: u8) -> u8 {
        self.bytes(offset)[0]
    }

    pub fn word(&self, offset: u8) -> u16 {
        self.bytes(offset).first_chunk().copied().map_or(0, u16::from_be_bytes)
    }

    fn float_at(&self, offset: u8, at: usize) -> f32 {
        self.bytes(offset)[at..].first_chunk().copied().map_or(0.0, f32::from_be_bytes)
    }

    pub fn float(&self, offset: u8) -> f32 {
        self.float_at(offset, 0)
    }

    pub fn set_float(&mut self, offset: u8, value: f32) {
        self.set_bytes(offset, &value.to_be_bytes());
    }

    pub fn reading(&self, offset: u8) -> Reading {
        Reading::new(self.float(offset), self.bytes(offset)[4])
    }

    pub fn set_reading(&mut self, offset: u8, Reading { value, status }: Reading) {
        let [a, b, c, d] = value.to_be_bytes();
        self.set_bytes(offset, &[a, b, c, d, status]);
    }

    /// Where a value lies in a scale, from 0 to 1.
    pub fn share_of(&self, scale: u8, value: f32) -> f32 {
        (value - self.float_at(scale, 4)) / (self.float(scale) - self.float_at(scale, 4))
    }

    pub fn at_share(&self, scale: u8, share: f32) -> f32 {
        self.float_at(scale, 4) + share * (self.float(scale) - self.float_at(scale, 4))
    }

    /// What a SIMULATE parameter puts in the transducer's place, if it is on.
    pub fn simulated(&self, offset: u8) -> Option<Reading> {
        (self.bytes(offset)[5] != 0).then(|| Reading::new(self.float_at(offset, 1), self.byte(offset)))
    }

    pub fn mode(&self) -> Mode {
        Mode(self.byte(offset::TARGET_MODE))
    }

    pub fn show_mode_and_events(&mut self, now: SimTime) {
        self.has_event = now < self.event_until;
        self.set_bytes(offset::MODE_BLK, &[self.mode().0, self.kind.permitted_modes().0, Mode::AUTO.0]);
        self.set_bytes(
            offset::ALARM_SUM,
            &[self.byte(offset::ALARM_SUM) & 0x7F | u8::from(self.has_event) << 7],
        );
    }

    pub fn note_change(&mut self, now: SimTime) {
        self.set_bytes(offset::ST_REV, &self.word(offset::ST_REV).wrapping_add(1).to_be_bytes());
        self.event_until = now + EVENT_TIME;
        self.show_mode_and_events(now);
    }
}
