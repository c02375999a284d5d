//! The PLC image: X, Y, S and R, one after another in one block of bytes.

use std::ops::Range;

use labtwin_core::{TagKey, Value, ValueType};
use labtwin_epsnet::{Address, Area, Width};
use labtwin_st::{Scalar, Slot};
use labtwin_text::{Text, text};

const SMALL_AREA: usize = 8192;
/// The length of an image.
pub const IMAGE_BYTES: usize = 3 * SMALL_AREA + 65536;

/// Where an area lies in the image. It is empty for one that is not there.
pub const fn area(area: Area) -> Range<usize> {
    match area {
        Area::X => 0..SMALL_AREA,
        Area::Y => SMALL_AREA..2 * SMALL_AREA,
        Area::S => 2 * SMALL_AREA..3 * SMALL_AREA,
        Area::R => 3 * SMALL_AREA..IMAGE_BYTES,
        Area::DataBox(_) | Area::Unknown(_) => 0..0,
    }
}

/// X and Y of an image.
pub fn inputs_and_outputs(image: &mut [u8]) -> (&mut [u8], &mut [u8]) {
    image[..2 * SMALL_AREA].split_at_mut(SMALL_AREA)
}

/// Where some bytes of an area lie in the image, if all of them do.
pub fn span(of: Area, index: u16, length: usize) -> Option<Range<usize>> {
    let start = area(of).start + usize::from(index);
    (start + length <= area(of).end).then_some(start..start + length)
}

/// The address of a Structured Text variable of this type, if it lies in the image.
pub fn address_of(slot: Slot, scalar: Option<Scalar>) -> Option<Address> {
    let offset =
        slot.address().checked_sub(labtwin_st::image::ALL.start).filter(|offset| *offset < IMAGE_BYTES)?;
    let width = match (scalar, scalar.map_or(1, Scalar::bytes)) {
        (Some(Scalar::Bool), _) => Width::Bit(slot.bit().unwrap_or(0)),
        (Some(Scalar::Real), _) => Width::Float,
        (_, 1) => Width::Byte,
        (_, 2) => Width::Word,
        (_, 4) => Width::Long,
        _ => Width::Double,
    };
    Some(Cell { offset: offset as u32, width, signed: false }.address())
}

/// One value in the image.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    /// Its first byte.
    pub offset: u32,
    /// How much it covers.
    pub width: Width,
    /// Whether its top bit is a sign.
    pub signed: bool,
}

impl Cell {
    /// The cell at an address, or why there is none.
    pub fn at(address: Address) -> Result<Self, Text> {
        let span = span(address.area, address.index, address.width.bytes()).ok_or_else(|| {
            let last = area(address.area).len().saturating_sub(1);
            text!(
                "address-outside",
                address = address.to_string(),
                area = address.area.to_string(),
                last = last
            )
        })?;
        Ok(Self { offset: span.start as u32, width: address.width, signed: false })
    }

    /// As people write it.
    pub fn address(self) -> Address {
        let offset = self.offset as usize;
        let of = Area::REGISTERS.into_iter().find(|of| area(*of).contains(&offset)).unwrap_or(Area::R);
        Address { area: of, index: (offset - area(of).start) as u16, width: self.width }
    }

    /// The type of its tag.
    pub fn value_type(self) -> ValueType {
        match (self.signed, self.width) {
            (true, Width::Byte) => ValueType::SINT,
            (true, Width::Word) => ValueType::INT,
            (true, Width::Long) => ValueType::DINT,
            (_, width) => width.value_type(),
        }
    }

    /// Its value.
    pub fn read(self, image: &[u8]) -> Value {
        match self.width.read(&image[self.offset as usize..]) {
            Value::Int(bits) if self.signed => {
                let unused = 128 - 8 * self.width.bytes();
                Value::Int(bits << unused >> unused)
            }
            value => value,
        }
    }

    /// Changes its value.
    pub fn write(self, image: &mut [u8], value: &Value) {
        self.width.write(&mut image[self.offset as usize..], value);
    }

    /// Packs it into the low 40 bits of a key.
    pub fn key(self) -> TagKey {
        let width = match self.width {
            Width::Bit(bit) => bit,
            Width::Byte => 8,
            Width::Word => 9,
            Width::Long => 10,
            Width::Float => 11,
            Width::Double => 12,
        };
        TagKey(u64::from(self.offset) << 8 | u64::from(self.signed) << 4 | u64::from(width))
    }

    /// Unpacks what [`Cell::key`] has packed.
    pub fn from_key(key: TagKey) -> Self {
        let width = match key.0 as u8 & 0x0F {
            bit @ 0..=7 => Width::Bit(bit),
            8 => Width::Byte,
            9 => Width::Word,
            10 => Width::Long,
            11 => Width::Float,
            _ => Width::Double,
        };
        Self { offset: (key.0 >> 8) as u32, width, signed: key.0 & 0x10 != 0 }
    }
}
