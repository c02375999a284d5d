//! Numbers and strings in a program's memory, which is little-endian.

use crate::scalar::{Num, Number};

/// A byte of memory, or one bit of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Spot {
    pub address: u32,
    pub bit: Option<u8>,
}

impl Spot {
    pub fn byte(address: u32) -> Self {
        Self { address, bit: None }
    }

    /// The same spot in something that starts at `base`.
    pub fn from(self, base: u32) -> Self {
        Self { address: self.address.saturating_add(base), ..self }
    }

    fn bytes(self, count: u32) -> std::ops::Range<usize> {
        self.address as usize..self.address as usize + count as usize
    }

    /// Outside the memory it reads zero.
    pub fn read(self, memory: &[u8], num: Num) -> Number {
        let mut bytes = [0; 8];
        if let Some(held) = memory.get(self.bytes(num.bytes())) {
            bytes[..held.len()].copy_from_slice(held);
        }
        let bits = u64::from_le_bytes(bytes);
        match (num, self.bit) {
            (_, Some(bit)) => Number::Int((bits >> bit & 1).into()),
            (Num::F32, _) => Number::Real(f32::from_bits(bits as u32).into()),
            (Num::F64, _) => Number::Real(f64::from_bits(bits)),
            _ => Number::Int(bits.into()).to(num),
        }
    }

    /// Outside the memory it writes nothing.
    pub fn write(self, memory: &mut [u8], num: Num, number: Number) {
        let Some(held) = memory.get_mut(self.bytes(num.bytes())) else { return };
        let bits = match (num, self.bit) {
            (_, Some(bit)) => u64::from(held[0] & !(1 << bit) | u8::from(number.int() != 0) << bit),
            (Num::F32, _) => (number.real() as f32).to_bits().into(),
            (Num::F64, _) => number.real().to_bits(),
            _ => number.to(num).int() as u64,
        };
        held.copy_from_slice(&bits.to_le_bytes()[..held.len()]);
    }
}

/// The bytes of one character.
pub(crate) fn unit_bytes(wide: bool) -> usize {
    1 + usize::from(wide)
}

/// The bytes of the string at the start of `bytes`, without its end mark.
pub(crate) fn string_bytes(bytes: &[u8], wide: bool, longest: u16) -> &[u8] {
    let units = bytes.chunks_exact(unit_bytes(wide)).take(longest.into());
    &bytes[..units.take_while(|unit| unit.iter().any(|byte| *byte != 0)).count() * unit_bytes(wide)]
}

pub(crate) fn read_string(memory: &[u8], address: u32, wide: bool, longest: u16) -> Vec<u16> {
    let bytes = string_bytes(memory.get(address as usize..).unwrap_or_default(), wide, longest);
    let unit = |unit: &[u8]| u16::from_le_bytes([unit[0], unit.get(1).copied().unwrap_or(0)]);
    bytes.chunks(unit_bytes(wide)).map(unit).collect()
}

/// Writes what fits in `longest` characters, and an end mark.
pub(crate) fn write_string(
    memory: &mut [u8],
    address: u32,
    wide: bool,
    longest: u16,
    units: &[u16],
) -> Option<()> {
    let (units, size) = (&units[..units.len().min(longest.into())], unit_bytes(wide));
    let room = memory.get_mut(address as usize..)?.get_mut(..(units.len() + 1) * size)?;
    for (bytes, unit) in room.chunks_mut(size).zip(units.iter().chain(&[0])) {
        bytes.copy_from_slice(&unit.to_le_bytes()[..size]);
    }
    Some(())
}
